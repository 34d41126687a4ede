//! Tells what each term is: from its declaration if it has one, and from its use.

use super::graph::SyntaxGraph;
use super::individuals::Marks;
use super::property_kinds::{self, told_inclusions};
use super::{Landmarks, Statement, gather};
use crate::model::vocabulary::*;
use crate::model::{Dataset, Kinds, Ontology, TermId, Triple};

/// What has to be known before expressions can be read.
pub(super) fn infer(
    mut kinds: Kinds,
    dataset: &Dataset,
    graph: &SyntaxGraph,
    landmarks: &Landmarks,
    slices: &[&[Triple]],
    warnings: &mut Vec<String>,
) -> Kinds {
    kinds.datatypes.extend((RDF_DATATYPES.start().0..=RDF_DATATYPES.end().0).map(TermId));
    kinds.annotation_properties.extend((ANNOTATION_PROPERTIES.start().0..=ANNOTATION_PROPERTIES.end().0).map(TermId));
    kinds.datatypes.extend(dataset.terms.iris_in(XSD));
    kinds.data_properties.extend([TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY]);
    for &Triple { subject, predicate, object } in graph.triples() {
        if predicate == TYPE && (dataset.terms.is_iri(subject) || matches!(object, DATATYPE | DATA_RANGE)) {
            declare(&mut kinds, subject, object);
        }
    }
    for property in kinds.properties.iter() {
        let declared = [
            (&kinds.object_properties, "an object"),
            (&kinds.data_properties, "a data"),
            (&kinds.annotation_properties, "an annotation"),
        ];
        let declared: Vec<_> =
            declared.into_iter().filter(|(set, _)| set.contains(property)).map(|(_, kind)| kind).collect();
        if declared.len() > 1 {
            warnings.push(format!(
                "{} is declared as {} property; it is read as each",
                dataset.short_name(property),
                declared.join(" and ")
            ));
        }
    }
    kinds.literal_valued.extend(kinds.data_properties.iter());
    let [classes, individual_valued, literal_valued] =
        gather(slices, |[classes, individual_valued, literal_valued], triple| match landmarks.statement(triple) {
            Statement::Type if triple.object != RESOURCE => _ = classes.insert(triple.object),
            Statement::ObjectValue => _ = individual_valued.insert(triple.predicate),
            Statement::DataValue => _ = literal_valued.insert(triple.predicate),
            _ => {}
        });
    kinds.classes.extend(classes.iter());
    kinds.individual_valued.extend(individual_valued.iter());
    kinds.literal_valued.extend(literal_valued.iter());
    kinds.properties.extend(kinds.individual_valued.iter());
    find_datatypes(&mut kinds, dataset, graph);
    property_kinds::infer(&mut kinds, dataset, graph, landmarks);
    kinds
}

/// A name that is defined as a data range is a datatype, and may define another in turn.
fn find_datatypes(kinds: &mut Kinds, dataset: &Dataset, graph: &SyntaxGraph) {
    let mut synonyms = Vec::new();
    let defines = |triple: &&Triple| {
        matches!(
            triple.predicate,
            ON_DATATYPE | DATATYPE_COMPLEMENT_OF | EQUIVALENT_CLASS | ONE_OF | UNION_OF | INTERSECTION_OF
        )
    };
    for &Triple { subject, predicate, object } in graph.triples().iter().filter(defines) {
        // Unions, intersections and enumerations are spelt alike for classes and data, so the first member decides.
        match (predicate, graph.first(object, FIRST)) {
            (ON_DATATYPE | DATATYPE_COMPLEMENT_OF, _) => _ = kinds.datatypes.insert(subject),
            (EQUIVALENT_CLASS, _) => synonyms.extend([(subject, object), (object, subject)]),
            (ONE_OF, first) => {
                kinds.datatypes.extend(first.filter(|&first| dataset.terms.is_literal(first)).map(|_| subject))
            }
            (_, first) => synonyms.extend(first.map(|first| (first, subject))),
        }
    }
    synonyms.retain(|&(_, name)| !(dataset.terms.is_iri(name) && (is_built_in(name) || graph.has_type(name, CLASS))));
    kinds.datatypes.spread(&synonyms);
}

fn declare(kinds: &mut Kinds, name: TermId, class: TermId) {
    let set = match class {
        CLASS | RDFS_CLASS | DEPRECATED_CLASS if !is_built_in(name) => &mut kinds.classes,
        DATATYPE | DATA_RANGE => &mut kinds.datatypes,
        OBJECT_PROPERTY => &mut kinds.object_properties,
        DATATYPE_PROPERTY => &mut kinds.data_properties,
        ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY => &mut kinds.annotation_properties,
        RDF_PROPERTY | DEPRECATED_PROPERTY => &mut kinds.properties,
        _ => return,
    };
    set.insert(name);
    if matches!(class, OBJECT_PROPERTY | DATATYPE_PROPERTY | ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY) {
        kinds.properties.insert(name);
    }
}

/// Adds what is known once the axioms are read.
pub(super) fn complete(ontology: &mut Ontology, graph: &SyntaxGraph) -> Marks {
    ontology.spread_literal_values();
    let kinds = &mut ontology.kinds;
    kinds.properties.extend(kinds.literal_valued.iter().filter(|&name| name != TOP_DATA_PROPERTY));
    kinds.ontologies.extend(graph.subjects_of_type(ONTOLOGY).iter());
    Marks::new(ontology, &told_inclusions(graph))
}
