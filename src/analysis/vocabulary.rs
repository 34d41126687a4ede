//! What OWL 2 DL asks of names, and what it has no constructor for.

use super::{Code, Finding, uses_self_reference};
use crate::model::vocabulary::*;
use crate::model::{Axiom, Class, Content, Dataset, Document, PropertyKind, TermId, TermSet};

pub(super) fn check(document: &Document, dataset: &Dataset) -> Vec<Finding> {
    let (ontology, kinds, terms) = (&document.ontology, &document.ontology.kinds, &dataset.terms);
    let is_reserved = |name: TermId| {
        let is_allowed =
            matches!(name, THING | NOTHING) || (TOP_OBJECT_PROPERTY..=BOTTOM_DATA_PROPERTY).contains(&name);
        !is_allowed && terms.iri(name).is_some_and(|iri| [OWL, RDF, RDFS, XSD].iter().any(|it| iri.starts_with(it)))
    };
    let is_punned = |name: TermId| {
        let is_object = kinds.object_properties.contains(name) || kinds.individual_valued.contains(name);
        let is_data = kinds.data_properties.contains(name) || kinds.literal_valued.contains(name);
        let declared = [&kinds.object_properties, &kinds.data_properties, &kinds.annotation_properties];
        declared.into_iter().filter(|set| set.contains(name)).count() > 1
            || is_object && is_data && !kinds.annotation_properties.contains(name)
            || kinds.classes.contains(name) && kinds.datatypes.contains(name)
    };
    let (mut findings, mut seen) = (Vec::new(), TermSet::default());
    for (position, entry) in document.entries.iter().enumerate() {
        let names = match entry.content {
            Content::Declaration(CLASS | OBJECT_PROPERTY | DATATYPE_PROPERTY, name) => vec![name],
            Content::Fact(fact) if fact.predicate == TYPE => vec![fact.object],
            Content::Fact(fact) if matches!(fact.predicate, SAME_AS | DIFFERENT_FROM) => continue,
            Content::Fact(fact) if kinds.of_fact(fact, terms) != PropertyKind::Annotation => vec![fact.predicate],
            Content::Axiom(ref axiom) if ontology.kind_of(axiom) != PropertyKind::Annotation => {
                if matches!(axiom, Axiom::Rule(..)) {
                    findings.push(Code::Rule.at(position, "OWL 2 has no rules"));
                } else if uses_self_reference(axiom, ontology) {
                    findings.push(Code::SelfReference.at(position, "OWL 2 has no `I` and `me`"));
                }
                let name = |(class, _): (&Class, _)| {
                    if let Class::Named(name) = *class { Some(name) } else { Some(class.property()?.name) }
                };
                axiom
                    .properties()
                    .into_iter()
                    .map(|it| it.name)
                    .chain(ontology.parts_of(axiom).filter_map(name))
                    .collect()
            }
            _ => continue,
        };
        for name in names.into_iter().filter(|&name| seen.insert(name)) {
            if is_reserved(name) {
                let message = format!("{} is reserved, and cannot be a class or a property", dataset.short_name(name));
                findings.push(Code::ReservedName.at(position, message));
            } else if is_punned(name) {
                let message =
                    format!("{} is several kinds of property, or a class and a datatype", dataset.short_name(name));
                findings.push(Code::Punning.at(position, message));
            }
        }
    }
    findings
}
