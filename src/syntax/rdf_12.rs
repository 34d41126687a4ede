//! Takes out of a document what OWL 2 has no way to say: triple terms, and texts with a base direction.

use super::describe_entry;
use super::structure::{Builder, Item, MAX_EXPRESSIONS};
use crate::model::{Annotation, Content, Dataset, Document, Entry, TermSet};
use crate::report::Skipped;

const REASON: &str = "OWL 2 has no triple terms and no base directions: write an RDF syntax";

struct Filter<'a> {
    dataset: &'a Dataset,
    terms: TermSet,
    skipped: &'a mut Vec<Skipped>,
}

impl Filter<'_> {
    fn mentions(&self, item: &Item) -> bool {
        item.term().is_some_and(|term| self.terms.contains(term)) || item.parts().1.iter().any(|it| self.mentions(it))
    }

    fn skip(&mut self, axiom: String) {
        self.skipped.push(Skipped { axiom, reason: REASON.to_owned() });
    }

    fn annotations(&mut self, annotations: &mut Vec<Annotation>) {
        annotations.retain_mut(|Annotation { property, value, annotations }| {
            self.annotations(annotations);
            let is_kept = !self.terms.contains(*value);
            if !is_kept {
                let [property, value] = [*property, *value].map(|term| self.dataset.short_name(term));
                self.skip(format!("Annotation({property} {value})"));
            }
            is_kept
        });
    }
}

/// Moves them to `skipped`. An axiom stays if only an annotation of it has one.
pub(super) fn skip_rdf_12(document: &mut Document, dataset: &Dataset, skipped: &mut Vec<Skipped>) {
    let terms = dataset.terms.select(|term| dataset.terms.is_rdf_12(term));
    if terms.is_empty() {
        return;
    }
    let (mut filter, ontology) = (Filter { dataset, terms: terms.into_iter().collect(), skipped }, &document.ontology);
    filter.annotations(&mut document.annotations);
    document.entries.retain_mut(|entry: &mut Entry| {
        filter.annotations(&mut entry.annotations);
        let is_kept = !filter.mentions(&Builder::new(ontology, &dataset.terms, MAX_EXPRESSIONS).entry(entry));
        match entry.content {
            _ if is_kept => {}
            Content::Fact(triple) => filter.skip(dataset.short_triple(triple)),
            _ => filter.skip(describe_entry(ontology, dataset, entry)),
        }
        is_kept
    });
}
