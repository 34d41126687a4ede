//! The axioms that would not be read back as they are.

use crate::model::vocabulary::SWRLB;
use crate::model::{Dataset, Document};
use crate::report::Skipped;
use crate::syntax::functional::describe_entry;
use crate::syntax::structure::{Builder, Item, MAX_EXPRESSIONS, Outline};

const SEVERAL_PROPERTIES: &str = "Manchester syntax has no restriction on several properties";
const NO_ARGUMENTS: &str = "Manchester syntax has no built-in without arguments";
const AMBIGUOUS: &str = "in Manchester syntax, its built-in would be read as a class or a property";

fn obstacle(item: &Item, dataset: &Dataset) -> Option<&'static str> {
    let is_standard =
        |name: &Item| name.term().and_then(|it| dataset.terms.iri(it)).is_some_and(|iri| iri.starts_with(SWRLB));
    let is_literal = |argument: &Item| argument.term().is_some_and(|it| dataset.terms.is_literal(it));
    match item.parts() {
        ("DataSomeValuesFrom" | "DataAllValuesFrom", [_, _, _, ..]) => Some(SEVERAL_PROPERTIES),
        ("BuiltInAtom", [_]) => Some(NO_ARGUMENTS),
        ("BuiltInAtom", [name, first] | [name, first, _]) if !is_standard(name) && !is_literal(first) => {
            Some(AMBIGUOUS)
        }
        (_, arguments) => arguments.iter().find_map(|argument| obstacle(argument, dataset)),
    }
}

pub(crate) fn can_write(outline: &Outline, dataset: &Dataset) -> bool {
    outline.members.iter().all(|member| obstacle(member, dataset).is_none())
}

/// Moves them from the document to `skipped`.
pub(crate) fn skip_unwritable(document: &mut Document, dataset: &Dataset, skipped: &mut Vec<Skipped>) {
    let ontology = &document.ontology;
    document.entries.retain(|entry| {
        let item = Builder::new(ontology, &dataset.terms, MAX_EXPRESSIONS).entry(entry);
        let Some(reason) = obstacle(&item, dataset) else { return true };
        skipped.push(Skipped { axiom: describe_entry(ontology, dataset, entry), reason: reason.to_owned() });
        false
    });
}
