//! Checks and interns the terms of a piece. The parser is lenient, since only then does it take a repeated `rdf:ID`.

use crate::model::{TermId, spell};
use crate::syntax::rdf::piece::{Piece, is_ordinary_iri};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, LiteralRef, NamedNodeRef, TermRef};

/// `spelt` is a buffer.
pub(super) fn intern(piece: &mut Piece, term: TermRef<'_>, spelt: &mut String) -> Result<TermId, String> {
    let term = match term {
        TermRef::Literal(literal) if literal.language() == Some("") => {
            LiteralRef::new_simple_literal(literal.value()).into()
        }
        other => other,
    };
    spell(term, spelt);
    // An XML name may end in a dot, and a blank node's label may not. `a._` makes way for `a.`.
    spelt.extend((term.is_blank_node() && spelt.trim_end_matches('_').ends_with('.')).then_some('_'));
    let known = piece.terms.len();
    let id = piece.intern(spelt);
    match term {
        TermRef::NamedNode(iri) if id.index() == known => check_iri(iri.as_str())?,
        TermRef::Literal(literal) if id.index() == known => check_literal(literal)?,
        _ => {}
    }
    Ok(id)
}

pub(super) fn check_iri(iri: &str) -> Result<(), String> {
    if is_ordinary_iri(iri) {
        return Ok(());
    }
    NamedNodeRef::new(iri).map(drop).map_err(|error| format!("<{iri}> is no IRI: {error}"))
}

fn check_literal(literal: LiteralRef<'_>) -> Result<(), String> {
    match literal.language() {
        Some(tag) => Literal::new_language_tagged_literal("", tag)
            .map(drop)
            .map_err(|error| format!("\"{tag}\" is no language tag: {error}")),
        None if literal.datatype() == xsd::STRING => Ok(()),
        None => check_iri(literal.datatype().as_str()),
    }
}
