//! Checks and interns the terms of a piece. The parser is lenient, since only then does it take a repeated `rdf:ID`.

use crate::model::{TermId, spell, text_hash};
use crate::syntax::rdf::piece::{Piece, is_ordinary_iri};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{NamedNodeRef, TermRef};

/// `spelt` is a buffer.
pub(super) fn intern(piece: &mut Piece, term: TermRef<'_>, spelt: &mut String) -> Result<TermId, String> {
    let mended = if let TermRef::Literal(literal) = term { piece.flaws.mend_literal(literal) } else { None };
    let term = mended.as_ref().map_or(term, TermRef::from);
    spell(term, spelt);
    // An XML name may end in a dot, and a blank node's label may not. `a._` makes way for `a.`.
    spelt.extend((term.is_blank_node() && spelt.trim_end_matches('_').ends_with('.')).then_some('_'));
    let hash = text_hash(spelt.as_bytes());
    if let Some(known) = piece.terms.find(spelt.as_bytes(), hash) {
        return Ok(known);
    }
    match term {
        TermRef::NamedNode(iri) => check_iri(iri.as_str())?,
        TermRef::Literal(literal) if literal.datatype() != xsd::STRING => check_iri(literal.datatype().as_str())?,
        _ => {}
    }
    Ok(piece.push(spelt, hash))
}

pub(super) fn check_iri(iri: &str) -> Result<(), String> {
    if is_ordinary_iri(iri) {
        return Ok(());
    }
    NamedNodeRef::new(iri).map(drop).map_err(|error| format!("<{iri}> is no IRI: {error}"))
}
