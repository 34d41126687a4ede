//! Parts of an ontology as a line of Manchester syntax, for people to read.

use super::manchester;
use super::structure::Builder;
use crate::model::{ClassId, Content, Dataset, Ontology, RangeId, TermId};

/// Nobody reads more expressions than this in one line.
const MAX_EXPRESSIONS: usize = 500;

#[derive(Clone, Copy)]
pub(crate) enum Phrase<'a> {
    Content(&'a Content),
    Class(ClassId),
    Range(RangeId),
}

pub(crate) fn in_words(
    phrase: Phrase<'_>,
    ontology: &Ontology,
    dataset: &Dataset,
    names: &dyn Fn(TermId) -> String,
) -> String {
    let builder = Builder::new(ontology, &dataset.terms, MAX_EXPRESSIONS);
    let item = match phrase {
        Phrase::Content(content) => builder.content(content),
        Phrase::Class(class) => builder.class(class),
        Phrase::Range(range) => builder.range(range),
    };
    let line = manchester::line(&item, matches!(phrase, Phrase::Content(_)), dataset, names);
    if builder.is_exhausted() { line + " (cut short)" } else { line }
}
