//! Reads each axiom about classes or individuals as statements that hold of every individual.

use super::polarity::{Reader, TOP_PROPERTY};
use super::shape::Signed;
use super::{Condition, ConditionId, Consequence, ConsequenceId, Horn, Relation};
use crate::analysis::binding_fault;
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY};
use crate::model::{
    Axiom, Characteristic, ClassId, Datatype, Dictionary, Ontology, Property, PropertyKind, RuleAtom, TermId,
};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub(crate) fn horn_part(ontology: &Ontology, terms: &Dictionary) -> Horn {
    let mut horn = Horn::with_capacity(ontology.axioms.len());
    let definitions = ontology.axioms.iter().rev().filter_map(|axiom| match *axiom {
        Axiom::DatatypeDefinition(name, range) if terms.iri(name).and_then(Datatype::from_iri).is_none() => {
            Some((name, range))
        }
        _ => None,
    });
    let mut reader = Reader {
        ontology,
        terms,
        definitions: definitions.collect(),
        horn: &mut horn,
        origin: None,
        loss: None,
        has_variables: false,
        conditions: FxHashMap::default(),
        consequences: FxHashMap::default(),
    };
    for bottom in [Relation::Object(Property::named(BOTTOM_OBJECT_PROPERTY)), Relation::Data(BOTTOM_DATA_PROPERTY)] {
        let has_value = reader.horn.when(Condition::Some(bottom, ConditionId::ALWAYS));
        reader.state_impossible(has_value);
    }
    let has_individuals = ontology.kinds.individuals.iter().next().is_some();
    for (position, axiom) in (0..).zip(&ontology.axioms) {
        let first_statement = reader.horn.statements.len();
        // A clash names its axiom, so readings are not shared between axioms.
        reader.origin = Some(position);
        reader.conditions.clear();
        reader.conditions.shrink_to(64);
        reader.consequences.clear();
        reader.consequences.shrink_to(64);
        match binding_fault(axiom, ontology) {
            Some(fault) => reader.lose(fault, ()),
            None => reader.read(axiom, position),
        }
        let loss = reader.loss.take();
        if std::mem::take(&mut reader.has_variables) && !has_individuals {
            // With nothing for a variable to stand for, the axiom has no instances.
            reader.horn.statements.truncate(first_statement);
        } else if let Some(reason) = loss {
            reader.horn.weakened.push((position, reason));
        }
    }
    horn
}

impl Reader<'_> {
    fn state(&mut self, statement: ConsequenceId) {
        self.state_if(ConditionId::ALWAYS, statement);
    }

    fn state_if(&mut self, condition: ConditionId, then: ConsequenceId) {
        if condition != ConditionId::NEVER && then != ConsequenceId::TRIVIAL {
            self.horn.statements.push((condition, then, self.origin));
        }
    }

    fn state_impossible(&mut self, condition: ConditionId) {
        let clash = self.clash();
        self.state_if(condition, clash);
    }

    fn state_inclusion(&mut self, sub: impl Into<Signed>, sup: impl Into<Signed>) {
        let (condition, then) = self.inclusion(sub.into(), sup.into());
        self.state_if(condition, then);
    }

    fn read(&mut self, axiom: &Axiom, position: u32) {
        match *axiom {
            Axiom::Domain(Property { name: TOP_DATA_PROPERTY, .. }, _)
            | Axiom::DataPropertyRange(TOP_DATA_PROPERTY, _)
            | Axiom::Characteristic(_, Property { name: TOP_DATA_PROPERTY, .. })
            | Axiom::NegativeAssertion(Property { name: TOP_DATA_PROPERTY, .. }, ..) => self.lose(TOP_PROPERTY, ()),
            Axiom::SubClassOf(sub, sup) => self.state_inclusion(sub, sup),
            Axiom::EquivalentClasses(first, second) => {
                self.state_inclusion(first, second);
                self.state_inclusion(second, first);
            }
            Axiom::DisjointClasses(ref classes) => self.state_disjoint(classes),
            Axiom::DisjointUnion(class, ref parts) => {
                let covering = self.covering(class, parts);
                self.state(covering);
                parts.iter().for_each(|&part| self.state_inclusion(part, class));
                self.state_disjoint(parts);
            }
            Axiom::Domain(property, class) => self.state_domain(property, class),
            Axiom::Range(property, class) => self.state_domain(property.inverse(), class),
            // An annotation's value is not part of any model, so it cannot contradict one.
            Axiom::DataPropertyRange(property, range)
                if self.ontology.kinds.of_property(property) != PropertyKind::Annotation =>
            {
                let filler = self.in_range(range, false, 1);
                let statement = self.horn.then(Consequence::Only(Relation::Data(property), filler));
                self.state(statement);
            }
            Axiom::DatatypeDefinition(name, range) if self.definitions.get(&name) == Some(&range) => {
                _ = self.is_usable(range)
            }
            Axiom::DatatypeDefinition(..) => self.lose("the datatype is defined already", ()),
            Axiom::HasKey(class, _) => self.read_tested(class, position),
            Axiom::Rule(ref body, ref head) => {
                for atom in body {
                    match *atom {
                        RuleAtom::Class(class, _) => self.read_tested(class, position),
                        RuleAtom::DataRange(range, _) => _ = self.is_usable(range),
                        _ => {}
                    }
                }
                for atom in head {
                    if let RuleAtom::Class(class, _) = *atom {
                        let consequence = self.consequence(class.into());
                        self.horn.concluded.insert((position, class), consequence);
                    }
                }
            }
            Axiom::Characteristic(characteristic, property) => self.state_characteristic(characteristic, property),
            Axiom::ClassAssertion(class, individual) => {
                let (subject, then) =
                    (self.horn.when(Condition::Individual(individual)), self.consequence(class.into()));
                self.state_if(subject, then);
            }
            Axiom::NegativeAssertion(property, source, target) => self.state_negative(property, source, target),
            _ => {}
        }
    }

    fn read_tested(&mut self, class: ClassId, position: u32) {
        let condition = self.condition(class.into());
        self.horn.tested.insert((position, class), condition);
    }

    fn state_disjoint(&mut self, classes: &[ClassId]) {
        if let [first, second] = *classes {
            self.state_inclusion(first, !Signed::from(second));
        } else if !classes.is_empty() {
            self.state_halves_disjoint(classes);
        }
    }

    /// Keeps the two halves apart, and so on within each: n statements where pairs would take n².
    /// Returns the union.
    fn state_halves_disjoint(&mut self, classes: &[ClassId]) -> ConditionId {
        if let [only] = *classes {
            return self.condition(only.into());
        }
        let (first, second) = classes.split_at(classes.len() / 2);
        let halves: SmallVec<_> = smallvec![self.state_halves_disjoint(first), self.state_halves_disjoint(second)];
        let both = self.horn.when(Condition::All(halves.clone()));
        self.state_impossible(both);
        self.horn.when(Condition::Any(halves))
    }

    fn state_domain(&mut self, property: Property, class: ClassId) {
        let then = self.consequence(class.into());
        let has_literals = !property.is_inverse && self.ontology.kinds.literal_valued.contains(property.name);
        for relation in
            std::iter::once(Relation::Object(property)).chain(has_literals.then_some(Relation::Data(property.name)))
        {
            let has_value = self.horn.when(Condition::Some(relation, ConditionId::ALWAYS));
            self.state_if(has_value, then);
        }
    }

    fn state_characteristic(&mut self, characteristic: Characteristic, property: Property) {
        let relation = Relation::Object(property);
        let statement = match characteristic {
            Characteristic::Functional | Characteristic::InverseFunctional => {
                if characteristic == Characteristic::Functional
                    && !property.is_inverse
                    && self.ontology.kinds.literal_valued.contains(property.name)
                {
                    let statement = self.at_most_one(Relation::Data(property.name), ConditionId::ALWAYS);
                    self.state(statement);
                }
                let property = if characteristic == Characteristic::Functional { property } else { property.inverse() };
                self.at_most_one(Relation::Object(property), ConditionId::ALWAYS)
            }
            Characteristic::Reflexive if property.name == TOP_OBJECT_PROPERTY => return,
            Characteristic::Irreflexive if property.name == TOP_OBJECT_PROPERTY => self.clash(),
            Characteristic::Reflexive => self.horn.then(Consequence::Loop(relation)),
            Characteristic::Irreflexive => {
                let has_loop = self.horn.when(Condition::Loop(relation));
                self.forbid(has_loop)
            }
            Characteristic::Symmetric | Characteristic::Asymmetric | Characteristic::Transitive => return,
        };
        self.state(statement);
    }

    fn state_negative(&mut self, property: Property, source: TermId, target: TermId) {
        let relation =
            if self.terms.is_literal(target) { Relation::Data(property.name) } else { Relation::Object(property) };
        let [source, target] = [source, target].map(|term| self.horn.when(Condition::Individual(term)));
        let has_target = self.horn.when(Condition::Some(relation, target));
        let both = self.horn.when(Condition::All(smallvec![source, has_target]));
        self.state_impossible(both);
    }
}
