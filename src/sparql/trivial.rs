//! The consequences that every ontology has. They are never written, but a query that names their
//! property gets them, as the [entailment regime](https://www.w3.org/TR/sparql11-entailment/) asks.

use crate::model::vocabulary::*;
use crate::model::{Pattern, TermId, TermSet, Triple};
use crate::reasoner::{Signature, is_schema_question};
use oxigraph::model::NamedNode;

fn among(set: &TermSet, wanted: Option<TermId>) -> impl Iterator<Item = TermId> {
    let all = wanted.is_none().then(|| set.iter());
    wanted.filter(|&term| set.contains(term)).into_iter().chain(all.into_iter().flatten())
}

pub(super) fn may_match([_, predicate, object]: Pattern) -> bool {
    matches!(
        (predicate, object),
        (Some(TYPE), Some(THING))
            | (Some(SAME_AS | SUB_PROPERTY_OF | EQUIVALENT_PROPERTY | EQUIVALENT_CLASS | SUB_CLASS_OF), _)
    )
}

/// Whether a pattern that spells out the name can have matches that a scan does not list: trivial ones, or the domains,
/// ranges and disjoint classes that follow.
pub(super) fn brings_unlisted_answers(name: &NamedNode) -> bool {
    let is_name = |text: &&str| &text[1..text.len() - 1] == name.as_str();
    let term = TERMS.iter().position(is_name).map(|position| TermId(position as u32));
    term.is_some_and(|term| matches!(term, TYPE | THING | SAME_AS) || is_hierarchy(term) || is_schema_question(term))
}

/// The trivial triples that match, each once. With an open predicate there are none.
pub(super) fn matches(signature: &Signature, [subject, predicate, object]: Pattern) -> Vec<Triple> {
    predicate.into_iter().flat_map(|predicate| with_predicate(signature, subject, predicate, object)).collect()
}

fn with_predicate(
    signature: &Signature,
    subject: Option<TermId>,
    predicate: TermId,
    object: Option<TermId>,
) -> Box<dyn Iterator<Item = Triple> + '_> {
    let triple = move |subject, object| Triple::new(subject, predicate, object);
    let is_wanted = move |found: &Triple| {
        subject.is_none_or(|term| term == found.subject) && object.is_none_or(|term| term == found.object)
    };
    let reflexive = |set| among(set, subject.or(object)).map(move |term| triple(term, term)).filter(is_wanted);
    let Signature { individuals, classes, unsatisfiable, properties, data_properties, empty_properties } = signature;
    let from_empty = move |targets| {
        among(unsatisfiable, subject).flat_map(move |empty| {
            among(targets, object).filter(move |&class| class != empty).map(move |class| triple(empty, class))
        })
    };
    let from_empty_property = move |targets| {
        among(empty_properties, subject).flat_map(move |empty| {
            let is_alike = move |&other: &TermId| data_properties.contains(other) == data_properties.contains(empty);
            among(targets, object)
                .filter(move |&other| other != empty)
                .filter(is_alike)
                .map(move |it| triple(empty, it))
        })
    };
    match predicate {
        TYPE if object == Some(THING) => {
            Box::new(among(individuals, subject).map(move |individual| triple(individual, THING)))
        }
        SAME_AS => Box::new(reflexive(individuals)),
        SUB_PROPERTY_OF => Box::new(reflexive(properties).chain(from_empty_property(properties))),
        EQUIVALENT_PROPERTY => Box::new(reflexive(properties).chain(from_empty_property(empty_properties))),
        EQUIVALENT_CLASS => Box::new(reflexive(classes).chain(from_empty(unsatisfiable))),
        SUB_CLASS_OF => {
            let below_thing = object.is_none_or(|class| class == THING).then(|| among(classes, subject));
            let below_thing =
                below_thing.into_iter().flatten().filter(|&class| class != THING && !unsatisfiable.contains(class));
            Box::new(
                reflexive(classes).chain(from_empty(classes)).chain(below_thing.map(move |class| triple(class, THING))),
            )
        }
        _ => Box::new(std::iter::empty()),
    }
}
