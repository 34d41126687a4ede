//! [Triple terms](https://www.w3.org/TR/rdf12-concepts/#section-triple-terms), taken apart as N-Triples text.
//!
//! Another crate may turn Oxigraph's `rdf-12` on without ours. `Term` then has a variant that our code cannot name, so
//! working on the text keeps such terms whole in every build.

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{BlankNode, Literal, NamedNode, Term};
use std::borrow::Cow;

const OPEN: &str = "<<( ";
const CLOSE: &str = " )>>";
/// The datatype of [`as_value`]. It is no IRI, so no literal of a user's has it.
const DATATYPE: &str = "triple term";

#[inline]
pub(crate) fn is_triple_term(text: &str) -> bool {
    text.starts_with(OPEN)
}

/// The term's text if it is a triple term.
pub(crate) fn triple_term_text(term: &Term) -> Option<String> {
    (!term.is_named_node() && !term.is_blank_node() && !term.is_literal()).then(|| term.to_string())
}

/// The subject, predicate and object of a triple term. Only the object can have a space, or be a triple term.
pub(crate) fn parts_of(text: &str) -> Option<[&str; 3]> {
    let mut parts = text.strip_prefix(OPEN)?.strip_suffix(CLOSE)?.splitn(3, ' ');
    Some([parts.next()?, parts.next()?, parts.next()?])
}

/// The IRIs, blank nodes and literals in a triple term, at any depth. Any other term is its own only leaf.
pub(crate) fn leaves_of(text: &str) -> Vec<&str> {
    let (mut leaves, mut innermost) = (Vec::new(), text);
    while let Some([subject, predicate, object]) = parts_of(innermost) {
        leaves.extend([subject, predicate]);
        innermost = object;
    }
    leaves.push(innermost);
    leaves
}

/// The term with each leaf replaced, unless `replace` gives `None`.
pub(crate) fn map_leaves(text: &str, mut replace: impl FnMut(&str) -> Option<String>) -> Cow<'_, str> {
    if !is_triple_term(text) {
        return replace(text).map_or(text.into(), Cow::from);
    }
    let leaves = Vec::from_iter(leaves_of(text).into_iter().map(|leaf| replace(leaf).map_or(leaf.into(), Cow::from)));
    let mut result = String::with_capacity(text.len());
    for pair in leaves.chunks(2) {
        match pair {
            [subject, predicate] => result.extend([OPEN, subject, " ", predicate, " "]),
            innermost => result.extend(innermost.iter().map(|leaf| &**leaf)),
        }
    }
    (result + &CLOSE.repeat(leaves.len() / 2)).into()
}

/// Any term that this build of Oxigraph has, from its N-Triples text. Slow, but blind to the features.
pub(crate) fn parse_term(text: &str) -> Option<Term> {
    let line = format!("_:s <x:p> {text} .\n");
    Some(RdfParser::from_format(RdfFormat::NTriples).lenient().for_slice(&line).next()?.ok()?.object)
}

/// The term, or the object at the bottom of it if it is a triple term.
pub(crate) fn innermost(term: &Term) -> Cow<'_, Term> {
    let inner = triple_term_text(term).and_then(|text| parse_term(leaves_of(&text).last()?));
    inner.map_or(Cow::Borrowed(term), Cow::Owned)
}

/// Lets `rename` change the term if it is a blank node, or each blank node in it if it is a triple term.
pub(crate) fn rename_blank_nodes(term: &mut Term, mut rename: impl FnMut(&mut BlankNode)) {
    if let Term::BlankNode(node) = term {
        rename(node);
    } else if let Some(text) = triple_term_text(term) {
        let renamed = map_leaves(&text, |leaf| {
            let mut node = BlankNode::new_unchecked(leaf.strip_prefix("_:")?);
            rename(&mut node);
            Some(node.to_string())
        });
        parse_term(&renamed).into_iter().for_each(|renamed| *term = renamed);
    }
}

/// What a triple term is to reasoning: a literal of an unknown datatype, and so an opaque value.
pub(super) fn as_value(text: &str) -> Literal {
    Literal::new_typed_literal(text, NamedNode::new_unchecked(DATATYPE))
}

/// The triple term, if the text spells a literal that [`as_value`] has made of it.
#[inline]
pub(super) fn from_value(text: &str) -> Option<String> {
    let quoted = text.strip_suffix('>')?.strip_suffix(DATATYPE)?.strip_suffix("\"^^<")?;
    Some(super::term::unescape(quoted.strip_prefix('"')?))
}
