//! Other RDF libraries' terms, in and out.

#[cfg(feature = "rio")]
mod rio;
#[cfg(feature = "sophia")]
mod sophia;

use crate::error::{Error, InputError};
use oxigraph::model::{Literal, NamedNode, Term, Triple};
use std::fmt::Display;

fn fault(cause: impl Display) -> Error {
    InputError::new("the triples", None, cause).into()
}

fn iri(text: &str) -> Result<NamedNode, Error> {
    NamedNode::new(text).map_err(|error| fault(format!("<{text}> is no absolute IRI: {error}")))
}

fn tagged(text: &str, language: &str) -> Result<Term, Error> {
    Ok(Literal::new_language_tagged_literal(text, language)
        .map_err(|error| fault(format!("@{language}: {error}")))?
        .into())
}

fn triple([subject, predicate, object]: [Result<Term, Error>; 3]) -> Result<Triple, Error> {
    Triple::from_terms(subject?, predicate?, object?).map_err(fault)
}
