//! Standard OWL 2 that has the same consequences over the original names.
//!
//! A witnessed universal that is tested goes by Definition 1 of Carral, Krisnadhi, Rudolph and Hitzler, "All But Not
//! Nothing", with fresh X, Y and Z for each occurrence:
//!
//! ```text
//! A ⊓ ∃R.C ⊓ ∀R.D ⊑ B    becomes    ∃R.C ⊑ X    A ⊓ X ⊑ Y    Y ⊑ ∃Z.⊤    Z ⊑ R    ∃Z.D ⊑ B
//! ```

use super::workshop::{Refusal, Workshop, translate_axioms};
use super::{grounding, self_reference};
use crate::model::vocabulary::THING;
use crate::model::{Axiom, Bound, Class, ClassId, Dictionary, Document, Polarity};
use rustc_hash::FxHashMap;

/// `limit` is how many axioms grounding may make.
pub(crate) fn make_plain(document: &mut Document, terms: &mut Dictionary, limit: u64) -> Result<(), Refusal> {
    grounding::ground(document, terms, limit)?;
    self_reference::remove(document, terms)?;
    let has_witnessed = document.ontology.classes_with(|class| matches!(class, Class::SomeAllValuesFrom(..)));
    translate_axioms(document, terms, |workshop, axiom, _| {
        if !axiom.classes().iter().any(|(class, _)| has_witnessed[class.0 as usize]) {
            return Ok(vec![axiom.clone()]);
        }
        let mut axioms = one_way(axiom, workshop);
        let mut expansion = Expansion { workshop, has_witnessed: &has_witnessed, known: FxHashMap::default() };
        for (class, polarity) in axioms.iter_mut().flat_map(Axiom::classes_mut) {
            *class = expansion.class(*class, polarity);
        }
        Ok(axioms)
    })
}

/// The same, in axioms that either test or conclude each of their classes.
fn one_way(axiom: &Axiom, workshop: &mut Workshop<'_>) -> Vec<Axiom> {
    match *axiom {
        Axiom::EquivalentClasses(first, second) => {
            vec![Axiom::SubClassOf(first, second), Axiom::SubClassOf(second, first)]
        }
        Axiom::DisjointUnion(whole, ref parts) => {
            let union = workshop.ontology.union(parts.iter().copied());
            vec![
                Axiom::SubClassOf(whole, union),
                Axiom::SubClassOf(union, whole),
                Axiom::DisjointClasses(parts.clone()),
            ]
        }
        _ => vec![axiom.clone()],
    }
}

struct Expansion<'a, 'w> {
    workshop: &'a mut Workshop<'w>,
    /// By class. Those that are made on the way may have some.
    has_witnessed: &'a [bool],
    known: FxHashMap<(ClassId, Polarity), ClassId>,
}

impl Expansion<'_, '_> {
    fn class(&mut self, class: ClassId, polarity: Polarity) -> ClassId {
        if self.has_witnessed.get(class.0 as usize) == Some(&false) {
            return class;
        } else if let Some(&known) = self.known.get(&(class, polarity)) {
            return known;
        }
        let ontology = &mut *self.workshop.ontology;
        let expanded = match (ontology.class(class).clone(), polarity) {
            (Class::SomeAllValuesFrom(..), Polarity::Negative) => self.tested(&[class]),
            (Class::IntersectionOf(operands), Polarity::Negative) => self.tested(&operands),
            (Class::SomeAllValuesFrom(property, some, only), _) => {
                let parts = [Class::SomeValuesFrom(property, some), Class::AllValuesFrom(property, only)];
                self.both(parts, polarity)
            }
            (Class::Cardinality(Bound::Exact, count, property, filler), _) => {
                self.both([Bound::Min, Bound::Max].map(|it| Class::Cardinality(it, count, property, filler)), polarity)
            }
            (mut other, _) => {
                let inner = polarity.around(other.operand_polarity());
                other.operands_mut().for_each(|operand| *operand = self.class(*operand, inner));
                self.workshop.ontology.intern_class(other)
            }
        };
        self.known.insert((class, polarity), expanded);
        expanded
    }

    fn both(&mut self, parts: [Class; 2], polarity: Polarity) -> ClassId {
        let parts = parts.map(|part| self.workshop.ontology.intern_class(part)).map(|part| self.class(part, polarity));
        self.workshop.ontology.intersection(parts)
    }

    /// An intersection on the left.
    fn tested(&mut self, operands: &[ClassId]) -> ClassId {
        let (mut witnessed, mut others) = (Vec::new(), Vec::new());
        for &operand in operands {
            match *self.workshop.ontology.class(operand) {
                Class::SomeAllValuesFrom(property, some, only) => witnessed.push((property, [some, only])),
                _ => others.push(self.class(operand, Polarity::Negative)),
            }
        }
        let mut result = self.workshop.ontology.intersection(others);
        for (property, fillers) in witnessed {
            let [some, only] = fillers.map(|filler| self.class(filler, Polarity::Negative));
            let workshop = &mut *self.workshop;
            let (x, y, z) = (workshop.fresh_class("X"), workshop.fresh_class("Y"), workshop.fresh_property("Z"));
            let thing = workshop.ontology.named(THING);
            let (has_value, has_arbitrary) = (workshop.some(property, some), workshop.some(z, thing));
            let rest = workshop.ontology.intersection([result, x]);
            workshop.define(has_value, x);
            workshop.define(rest, y);
            workshop.define(y, has_arbitrary);
            workshop.definitions.push(Axiom::SubPropertyOf(z, property));
            result = workshop.some(z, only);
        }
        result
    }
}
