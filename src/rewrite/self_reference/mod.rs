//! Bounded self-reference, after Wißmann, "Transforming OWL ontologies with bounded self-reference to plain OWL
//! ontologies": `I.C` remembers an element, and `me` holds of it alone.

mod concept;
mod loops;
mod normal;
mod reduction;

pub(crate) use loops::define_self_reference;

use super::workshop::{Refusal, Workshop, translate_axioms};
use crate::analysis::{Roles, binding_fault, uses_self_reference};
use crate::model::vocabulary::{BOTTOM_OBJECT_PROPERTY, SELF_BINDER, SELF_REFERENCE, TOP_OBJECT_PROPERTY, TYPE};
use crate::model::{
    Axiom, Characteristic, Class, ClassId, Content, Dictionary, Document, Entry, Ontology, PropertyKind, Triple,
};
use normal::Normalizer;

fn refuse(entry: &Entry, axiom: &Axiom, reason: String, is_malformed: bool) -> Refusal {
    Refusal { axiom: axiom.clone(), origin: entry.origin, reason, is_malformed }
}

pub(crate) fn check_bindings(document: &Document) -> Result<(), Refusal> {
    let fault = |entry: &Entry| {
        Some(refuse(entry, entry.axiom()?, format!("{} in", binding_fault(entry.axiom()?, &document.ontology)?), true))
    };
    document.entries.iter().find_map(fault).map_or(Ok(()), Err)
}

/// What the axiom has that an ALCHIQ TBox does not. Data values do no harm, as each belongs to one element.
fn beyond_tbox(axiom: &Axiom, ontology: &Ontology) -> Option<&'static str> {
    match axiom {
        Axiom::ClassAssertion(..) | Axiom::NegativeAssertion(..) | Axiom::DifferentIndividuals(_) => Some("assertions"),
        Axiom::PropertyChain(..) | Axiom::Characteristic(Characteristic::Transitive, _) => {
            Some("chains or transitivity")
        }
        Axiom::HasKey(..) | Axiom::Rule(..) => Some("keys or rules"),
        _ => {
            let mut properties =
                ontology.parts_of(axiom).filter_map(|(class, _)| class.property()).chain(axiom.properties());
            let has_nominals = ontology
                .parts_of(axiom)
                .any(|it| matches!(it.0, Class::OneOf(_) | Class::HasValue(..) | Class::Variable(_)));
            let has_extremes = properties.any(|it| matches!(it.name, TOP_OBJECT_PROPERTY | BOTTOM_OBJECT_PROPERTY));
            has_nominals.then_some("nominals").or(has_extremes.then_some("the top or bottom property"))
        }
    }
}

fn beyond_reduction(entry: &Entry, document: &Document, terms: &Dictionary) -> Option<&'static str> {
    let ontology = &document.ontology;
    match entry.content {
        Content::Fact(it) if it.predicate != TYPE && ontology.kinds.of_fact(it, terms) == PropertyKind::Annotation => {
            None
        }
        Content::Fact(_) => Some("assertions"),
        Content::Axiom(ref axiom) => beyond_tbox(axiom, ontology),
        Content::Declaration(..) => None,
    }
}

/// Applies the reduction if it is needed and holds, and says whether it did.
/// Each new axiom keeps the number of the one that it comes from.
pub(crate) fn reduce_self_reference(
    axioms: &mut Vec<(u32, Axiom)>,
    ontology: &mut Ontology,
    terms: &mut Dictionary,
) -> bool {
    let is_explained =
        |(id, class): (ClassId, &Class)| class.binder_body().is_none() || ontology.meanings.contains_key(&id);
    if (0..).map(ClassId).zip(ontology.classes()).all(is_explained)
        || ontology.kinds.individuals.iter().next().is_some()
        || axioms.iter().any(|(_, axiom)| beyond_tbox(axiom, ontology).is_some())
    {
        return false;
    }
    let (mut workshop, mut reduction) =
        (Workshop { ontology, terms, definitions: Vec::new() }, reduction::Reduction::default());
    for (number, axiom) in std::mem::take(axioms) {
        let reduced = reduction.reduce(&axiom, &mut workshop);
        axioms.extend(reduced.into_iter().chain(workshop.definitions.drain(..)).map(|axiom| (number, axiom)));
    }
    reduction.finish(&mut workshop);
    axioms.extend(workshop.definitions.into_iter().map(|axiom| (u32::MAX, axiom)));
    true
}

/// Definition 3.5, with inverses and the role hierarchy said by `I` and `me`, as in sections 3.2 and 3.3.
pub(crate) fn normalize(document: &mut Document, terms: &mut Dictionary) -> Result<(), Refusal> {
    check_bindings(document)?;
    let mut normalizer = Normalizer::default();
    translate_axioms(document, terms, |workshop, axiom, _| Ok(normalizer.normalize(axiom, workshop)))
}

/// Leaves no `I` and no `me`: by the reduction if this is a TBox that it holds for, or else by self restrictions.
pub(super) fn remove(document: &mut Document, terms: &mut Dictionary) -> Result<(), Refusal> {
    check_bindings(document)?;
    let is_used = document.axioms().any(|axiom| uses_self_reference(axiom, &document.ontology));
    document.entries.retain(|entry| match entry.content {
        Content::Declaration(_, name) | Content::Fact(Triple { subject: name, .. }) => {
            !matches!(name, SELF_BINDER | SELF_REFERENCE)
        }
        Content::Axiom(_) => true,
    });
    match document.entries.iter().find_map(|entry| beyond_reduction(entry, document, terms)) {
        _ if !is_used => Ok(()),
        None => {
            let mut reduction = reduction::Reduction::default();
            let mut left = document.axioms().count();
            translate_axioms(document, terms, |workshop, axiom, _| {
                left -= 1;
                let axioms = reduction.reduce(axiom, workshop);
                if left == 0 {
                    reduction.finish(workshop);
                }
                Ok(axioms)
            })
        }
        Some(obstacle) => {
            let (non_simple, mut loops) = (Roles::of(document).non_simple(), loops::Loops::default());
            translate_axioms(document, terms, |workshop, axiom, entry| {
                let plain = loops.axiom(axiom, workshop.ontology).filter(|plain| {
                    let mut roles = Roles::default();
                    plain.iter().filter(|&it| it != axiom).for_each(|it| roles.add(0, it, workshop.ontology));
                    roles.restricted().all(|name| !non_simple.contains_key(&name))
                });
                let reason = || {
                    format!(
                        "the ontology has {obstacle}, for which the reduction of self-reference does not hold, and OWL 2 has no other way to say"
                    )
                };
                plain.ok_or_else(|| refuse(entry, axiom, reason(), false))
            })
        }
    }
}
