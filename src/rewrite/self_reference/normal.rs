//! From ALCHIQ with self-reference to inclusions between concepts of ALCQme₂, which has no inverses and no role axioms.

use super::concept::{ConceptId, Concepts};
use crate::model::vocabulary::{LITERAL, THING};
use crate::model::{Axiom, Characteristic, Class, ClassId, DataRange, Property, PropertyKind, TermId};
use crate::rewrite::workshop::Workshop;
use indexmap::IndexMap;

#[derive(Default)]
pub(super) struct Normalizer {
    pub concepts: Concepts,
    /// The role that stands for each property's inverse.
    inverses: IndexMap<TermId, Property>,
    /// How many of those have their axioms.
    defined: usize,
}

type Inclusion = [ConceptId; 2];

impl Normalizer {
    fn role(&mut self, property: Property, workshop: &mut Workshop<'_>) -> Property {
        if property.is_inverse {
            *self.inverses.entry(property.name).or_insert_with(|| workshop.fresh_property("inverse"))
        } else {
            property
        }
    }

    fn concept(&mut self, class: ClassId, workshop: &mut Workshop<'_>) -> ConceptId {
        let assertion = Axiom::ClassAssertion(class, THING);
        let properties: Vec<Property> =
            workshop.ontology.parts_of(&assertion).filter_map(|it| it.0.property()).collect();
        properties.into_iter().for_each(|property| _ = self.role(property, workshop));
        let inverses = &self.inverses;
        self.concepts.read(class, workshop.ontology, &mut |it| if it.is_inverse { inverses[&it.name] } else { it })
    }

    /// `⊤ ⊑ I.∀R.∃S⁻.me` says that every `R` is an `S`, and with `¬∃` that none is.
    fn implication(&mut self, pair: [Property; 2], holds: bool, workshop: &mut Workshop<'_>) -> Inclusion {
        let [first, second] = pair.map(|property| if pair[0].is_inverse { property.inverse() } else { property });
        let back = self.role(second.inverse(), workshop);
        let back = self.concepts.at_least(1, back, ConceptId::ME);
        let every = self.concepts.only(first, if holds { back } else { !back });
        [ConceptId::TOP, self.concepts.bind(every)]
    }

    fn characteristic(
        &mut self,
        characteristic: Characteristic,
        property: Property,
        workshop: &mut Workshop<'_>,
    ) -> Option<Inclusion> {
        use Characteristic::*;
        Some(match characteristic {
            Transitive => return None,
            Symmetric | Asymmetric => {
                self.implication([property, property.inverse()], characteristic == Symmetric, workshop)
            }
            Functional | InverseFunctional => {
                let role =
                    self.role(if characteristic == Functional { property } else { property.inverse() }, workshop);
                [ConceptId::TOP, !self.concepts.at_least(2, role, ConceptId::TOP)]
            }
            Reflexive | Irreflexive => {
                let to_me = self.concepts.at_least(1, Property::named(property.name), ConceptId::ME);
                [ConceptId::TOP, self.concepts.bind(if characteristic == Reflexive { to_me } else { !to_me })]
            }
        })
    }

    /// What the axiom says, unless it is about neither classes nor the roles of ALCHIQ.
    pub fn inclusions(&mut self, axiom: &Axiom, workshop: &mut Workshop<'_>) -> Option<Vec<Inclusion>> {
        let concepts: Vec<ConceptId> = axiom.classes().into_iter().map(|it| self.concept(it.0, workshop)).collect();
        let disjoint = |all: &[ConceptId]| -> Vec<Inclusion> {
            (0..all.len()).flat_map(|at| all[at + 1..].iter().map(move |&other| [all[at], !other])).collect()
        };
        let mut inclusions = match (axiom, workshop.ontology.kind_of(axiom)) {
            (Axiom::Domain(property, _), PropertyKind::Data) => {
                let any = workshop.ontology.intern_range(DataRange::Datatype(LITERAL));
                let has_value = workshop.ontology.intern_class(Class::DataSomeValuesFrom(vec![property.name], any));
                vec![[self.concepts.atom(has_value), concepts[0]]]
            }
            (_, PropertyKind::Data | PropertyKind::Annotation) => return None,
            (Axiom::SubClassOf(..), _) => vec![[concepts[0], concepts[1]]],
            (Axiom::EquivalentClasses(..), _) => vec![[concepts[0], concepts[1]], [concepts[1], concepts[0]]],
            (Axiom::DisjointClasses(_), _) => disjoint(&concepts),
            (Axiom::DisjointUnion(..), _) => {
                let union = self.concepts.any(concepts[1..].to_vec());
                [vec![[concepts[0], union], [union, concepts[0]]], disjoint(&concepts[1..])].concat()
            }
            (&Axiom::Domain(property, _), _) => {
                let role = self.role(property, workshop);
                vec![[self.concepts.at_least(1, role, ConceptId::TOP), concepts[0]]]
            }
            (&Axiom::Range(property, _), _) => {
                let role = self.role(property, workshop);
                vec![[ConceptId::TOP, self.concepts.only(role, concepts[0])]]
            }
            (&Axiom::SubPropertyOf(sub, sup), _) => vec![self.implication([sub, sup], true, workshop)],
            (&Axiom::EquivalentProperties(first, second), _) => {
                [[first, second], [second, first]].map(|pair| self.implication(pair, true, workshop)).to_vec()
            }
            (&Axiom::InverseProperties(first, second), _) => {
                return self.inclusions(&Axiom::EquivalentProperties(first, second.inverse()), workshop);
            }
            (Axiom::DisjointProperties(all), _) => {
                let pairs = (0..all.len()).flat_map(|at| all[at + 1..].iter().map(move |&other| [all[at], other]));
                pairs.map(|pair| self.implication(pair, false, workshop)).collect()
            }
            (&Axiom::Characteristic(characteristic, it), _) => {
                vec![self.characteristic(characteristic, it, workshop)?]
            }
            _ => return None,
        };
        inclusions.extend(self.define_inverses(workshop));
        Some(inclusions)
    }

    /// Section 3.2, for the inverses that are new.
    fn define_inverses(&mut self, workshop: &mut Workshop<'_>) -> Vec<Inclusion> {
        let new: Vec<_> =
            self.inverses.iter().skip(self.defined).map(|(&name, &role)| [Property::named(name), role]).collect();
        self.defined = self.inverses.len();
        let pairs =
            new.into_iter().flat_map(|[property, role]| [[property, role.inverse()], [role, property.inverse()]]);
        pairs.map(|pair| self.implication(pair, true, workshop)).collect()
    }

    pub fn normalize(&mut self, axiom: &Axiom, workshop: &mut Workshop<'_>) -> Vec<Axiom> {
        let (mut axioms, mut kept) = (Vec::new(), axiom.clone());
        let inclusions = match self.inclusions(axiom, workshop) {
            Some(inclusions) if !matches!(axiom, Axiom::EquivalentClasses(..)) => inclusions,
            found => {
                for (class, _) in kept.classes_mut() {
                    let concept = self.concept(*class, workshop);
                    *class = self.concepts.write(concept, workshop.ontology);
                }
                axioms.push(kept);
                found.map_or_else(|| self.define_inverses(workshop), |mut inclusions| inclusions.split_off(2))
            }
        };
        let sides = inclusions.into_iter().map(|sides| sides.map(|side| self.concepts.write(side, workshop.ontology)));
        axioms.extend(sides.map(|[sub, sup]| Axiom::SubClassOf(sub, sup)));
        axioms
    }
}
