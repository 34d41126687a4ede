//! [Triple terms](https://www.w3.org/TR/rdf12-concepts/#section-triple-terms), taken apart as N-Triples text.
//!
//! Another crate may turn Oxigraph's `rdf-12` on without ours. `Term` then has a variant that our code cannot name, so
//! working on the text keeps such terms whole in every build.

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Term;

const OPEN: &str = "<<( ";
const CLOSE: &str = " )>>";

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

/// Any term that this build of Oxigraph has, from its N-Triples text. Slow, but blind to the features.
pub(crate) fn parse_term(text: &str) -> Option<Term> {
    let line = format!("_:s <x:p> {text} .\n");
    Some(RdfParser::from_format(RdfFormat::NTriples).lenient().for_slice(&line).next()?.ok()?.object)
}

/// The term's text if it is a triple term.
pub(crate) fn triple_term_text(term: &Term) -> Option<String> {
    (!term.is_named_node() && !term.is_blank_node() && !term.is_literal()).then(|| term.to_string())
}
