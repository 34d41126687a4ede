//! Tells what kind an undeclared property is, from the axioms that it is in and the properties that they relate it to.

use super::Landmarks;
use super::graph::SyntaxGraph;
use crate::model::vocabulary::*;
use crate::model::{Dataset, Kinds, TermId, TermSet, Triple};

/// Pairs of a property and one that is said to be above it.
pub(super) fn told_inclusions(graph: &SyntaxGraph) -> Vec<(TermId, TermId)> {
    let pairs = |triple: &Triple| match triple.predicate {
        SUB_PROPERTY_OF => [Some((triple.subject, triple.object)), None],
        EQUIVALENT_PROPERTY => [Some((triple.subject, triple.object)), Some((triple.object, triple.subject))],
        _ => [None, None],
    };
    graph.triples().iter().flat_map(pairs).flatten().collect()
}

/// Pairs of properties that are said to be disjoint, enough to connect all that one axiom names.
fn told_disjointness(graph: &SyntaxGraph, dataset: &Dataset) -> Vec<(TermId, TermId)> {
    let mut pairs = Vec::new();
    for &Triple { subject, predicate, object } in graph.triples() {
        if predicate == PROPERTY_DISJOINT_WITH {
            pairs.push((subject, object));
        } else if predicate == MEMBERS && graph.has_type(subject, ALL_DISJOINT_PROPERTIES) {
            pairs.extend(graph.list(object, dataset).unwrap_or_default().windows(2).map(|pair| (pair[0], pair[1])));
        }
    }
    pairs
}

/// The properties that stand where only a data property can, and those that stand where only an object property can.
fn by_position(kinds: &Kinds, dataset: &Dataset, graph: &SyntaxGraph, landmarks: &Landmarks) -> [TermSet; 2] {
    let [mut data, mut objects] = [TermSet::default(), TermSet::default()];
    for &Triple { subject, predicate, object } in graph.triples() {
        let restricted = || {
            let parts = [ON_PROPERTY, PROPERTY_PREDICATE, ASSERTION_PROPERTY];
            parts.into_iter().find_map(|part| graph.first(subject, part))
        };
        let members = || graph.list(object, dataset).unwrap_or_default();
        let is_data_range = kinds.datatypes.contains(object);
        match (predicate, object) {
            (RANGE, _) if is_data_range => data.extend([subject]),
            (RANGE, THING | RESOURCE) => {}
            (RANGE, _) => objects.extend([subject]),
            (SOME_VALUES_FROM | ALL_VALUES_FROM | ON_CLASS, _) if is_data_range => data.extend(restricted()),
            (HAS_VALUE | ARGUMENT2 | TARGET_VALUE, _) if landmarks.literals.contains(object) => {
                data.extend(restricted())
            }
            (ON_DATA_RANGE, _) | (TYPE, DATAVALUED_PROPERTY_ATOM) => data.extend(restricted()),
            (ON_PROPERTIES, _) => data.extend(members()),
            (SOME_VALUES_FROM | ALL_VALUES_FROM | SOME_ALL_VALUES_FROM | ON_CLASS, _)
            | (HAS_VALUE | HAS_SELF | TARGET_INDIVIDUAL, _)
            | (TYPE, INDIVIDUAL_PROPERTY_ATOM) => objects.extend(restricted()),
            (INVERSE_OF, _) => objects.extend([subject, object]),
            (PROPERTY_CHAIN_AXIOM, _) => objects.extend(members().into_iter().chain([subject])),
            (
                TYPE,
                REFLEXIVE_PROPERTY | IRREFLEXIVE_PROPERTY | SYMMETRIC_PROPERTY | ASYMMETRIC_PROPERTY
                | TRANSITIVE_PROPERTY,
            ) => objects.extend([subject]),
            _ => {}
        }
    }
    [data.iter().filter(|&property| dataset.terms.is_iri(property)).collect(), objects]
}

/// Completes the sets of properties that can have literals and individuals as values.
pub(super) fn infer(kinds: &mut Kinds, dataset: &Dataset, graph: &SyntaxGraph, landmarks: &Landmarks) {
    let [data, mut objects] = by_position(kinds, dataset, graph, landmarks);
    let upwards = told_inclusions(graph);
    let downwards = Vec::from_iter(upwards.iter().map(|&(sub, sup)| (sup, sub)));
    // A value that a subproperty has is one that its superproperty has.
    kinds.literal_valued.extend(data.iter());
    kinds.individual_valued.spread(&upwards);
    kinds.literal_valued.spread(&upwards);
    // A data property's subproperties are data properties.
    let mut below_data = kinds.data_properties.clone();
    below_data.spread(&downwards);
    kinds.literal_valued.extend(below_data.iter());

    // OWL relates only properties of one kind, so one that nothing shows to have individuals takes the kind of the
    // data properties that it is related to. Annotation properties relate to both kinds, unless a range says otherwise.
    objects.extend(kinds.object_properties.iter().chain(kinds.individual_valued.iter()));
    objects.extend([TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY]);
    objects.spread(&upwards);
    let mut below_objects = kinds.object_properties.clone();
    below_objects.spread(&downwards);
    let may_be_data = |name| {
        !objects.contains(name)
            && !below_objects.contains(name)
            && dataset.terms.is_iri(name)
            && (!is_built_in(name) || matches!(name, TOP_DATA_PROPERTY | BOTTOM_DATA_PROPERTY) || data.contains(name))
            && (!kinds.annotation_properties.contains(name) || data.contains(name))
    };
    let related = upwards.into_iter().chain(told_disjointness(graph, dataset));
    let related = related.filter(|&(first, second)| may_be_data(first) && may_be_data(second));
    let links = Vec::from_iter(related.flat_map(|(first, second)| [(first, second), (second, first)]));
    kinds.literal_valued.spread(&links);
}
