//! Turns each kind of axiom into assumptions that clash exactly if the axiom follows.
//!
//! The assumptions are memberships in fresh classes. The axioms that give those their meaning are
//! added to the ontology, where they do nothing until a class gets a member.

use crate::model::vocabulary::{LITERAL, NOTHING, THING, TOP_DATA_PROPERTY};
use crate::model::{
    Argument, Axiom, Bound, Characteristic, Class, ClassId, DataRange, Dictionary, Interner, Ontology, Property,
    PropertyKind, RangeId, RuleAtom, TermId, TermSet, Triple,
};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Default)]
pub(super) struct Refutation {
    /// Each fresh class with its member: a term, or else an arbitrary individual.
    pub members: Vec<(TermId, Option<TermId>)>,
    /// Fresh individuals that keys and rules apply to.
    pub known: Vec<TermId>,
    /// Fresh individuals that each stand for a variable. There must be a clash for all their values.
    pub variables: Vec<TermId>,
    /// The positions of the axioms about the fresh classes.
    pub axioms: Range<u32>,
    /// The absence of a clash proves nothing.
    pub is_partial: bool,
    /// The absence of a clash proves nothing if there can be individuals without a name.
    pub matches_names_only: bool,
    /// A literal of an unknown datatype stands for any value, which is too weak if ranges matter.
    pub has_opaque_values: bool,
}

pub(super) enum Goal {
    /// A type, an object property value or an equality, between terms of the input.
    Fact(Triple),
    /// No two of these can be one.
    Different(Vec<TermId>),
    Refutation(Refutation),
    /// We know of no way to show it.
    Unknown,
}

pub(super) struct GoalBuilder<'a> {
    pub ontology: &'a mut Ontology,
    pub terms: &'a mut Dictionary,
    pub goals: Vec<Goal>,
    /// The individuals that the premise does not have.
    pub strangers: TermSet,
}

impl GoalBuilder<'_> {
    fn fresh(&mut self, spell: fn(usize) -> String) -> TermId {
        let text = (self.terms.len()..).map(spell).find(|text| self.terms.find_text(text).is_none());
        self.terms.intern_text(&text.unwrap_or_default())
    }

    fn fresh_name(&mut self) -> TermId {
        self.fresh(|number| format!("<urn:oxowl:fresh:{number}>"))
    }

    fn fresh_individual(&mut self) -> TermId {
        let individual = self.fresh_name();
        self.strangers.insert(individual);
        individual
    }

    pub(super) fn class(&mut self, class: Class) -> ClassId {
        self.ontology.intern_class(class)
    }

    pub(super) fn not(&mut self, class: ClassId) -> ClassId {
        self.class(Class::ComplementOf(class))
    }

    /// Replaces each variable by a fresh individual, and notes whether an individual is a blank node.
    fn ground(
        &mut self,
        id: ClassId,
        variables: &mut IndexMap<TermId, TermId>,
        done: &mut FxHashMap<ClassId, ClassId>,
        has_blank: &mut bool,
    ) -> ClassId {
        if let Some(&ground) = done.get(&id) {
            return ground;
        }
        let mut class = self.ontology.class(id).clone();
        match &class {
            Class::Variable(name) => {
                class = Class::OneOf(vec![*variables.entry(*name).or_insert_with(|| self.fresh_individual())])
            }
            Class::OneOf(individuals) => {
                *has_blank |= individuals.iter().any(|&individual| self.terms.is_blank(individual))
            }
            Class::HasValue(_, individual) => *has_blank |= self.terms.is_blank(*individual),
            _ => {}
        }
        class.operands_mut().for_each(|operand| *operand = self.ground(*operand, variables, done, has_blank));
        let ground = self.class(class);
        done.insert(id, ground);
        ground
    }

    pub(super) fn has_variables(&mut self, class: ClassId) -> bool {
        let mut variables = IndexMap::new();
        self.ground(class, &mut variables, &mut FxHashMap::default(), &mut false);
        !variables.is_empty()
    }

    /// A refutation of these memberships, with their variables left as they are.
    pub(super) fn refutation(&mut self, members: &[(ClassId, Option<TermId>)]) -> Refutation {
        let start = self.ontology.axioms.len() as u32;
        let mut name = |&(class, member): &(ClassId, Option<TermId>)| {
            let name = self.fresh_name();
            self.ontology.kinds.classes.insert(name);
            let axiom = Axiom::SubClassOf(self.class(Class::Named(name)), class);
            self.ontology.axioms.insert(axiom);
            (name, member)
        };
        let members = members.iter().map(&mut name).collect();
        Refutation { members, axioms: start..self.ontology.axioms.len() as u32, ..Refutation::default() }
    }

    /// A refutation of these memberships, for each value of their variables.
    fn ground_refutation(&mut self, members: &[(ClassId, Option<TermId>)]) -> Refutation {
        let (mut variables, mut done) = (IndexMap::new(), FxHashMap::default());
        let mut is_partial = members.iter().any(|(_, member)| member.is_some_and(|member| self.terms.is_blank(member)));
        let members: Vec<_> = members
            .iter()
            .map(|&(class, member)| (self.ground(class, &mut variables, &mut done, &mut is_partial), member))
            .collect();
        Refutation { variables: variables.into_values().collect(), is_partial, ..self.refutation(&members) }
    }

    fn show_empty(&mut self, class: Class) {
        let class = self.class(class);
        let refutation = self.ground_refutation(&[(class, None)]);
        self.goals.push(Goal::Refutation(refutation));
    }

    fn conjuncts(&mut self, class: ClassId, found: &mut Interner<ClassId>) {
        let parts = match self.ontology.class(class).clone() {
            Class::IntersectionOf(parts) => parts,
            Class::Cardinality(Bound::Exact, count, property, filler) => [Bound::Min, Bound::Max]
                .map(|bound| self.class(Class::Cardinality(bound, count, property, filler)))
                .to_vec(),
            Class::DataCardinality(Bound::Exact, count, property, range) => [Bound::Min, Bound::Max]
                .map(|bound| self.class(Class::DataCardinality(bound, count, property, range)))
                .to_vec(),
            _ => Vec::new(),
        };
        // The whole is noted too, so that shared operands are opened once.
        if found.insert(class) {
            parts.into_iter().for_each(|part| self.conjuncts(part, found));
        }
    }

    /// The classes whose intersection is `class`. The complement of each is likelier to be Horn.
    fn split_intersection(&mut self, class: ClassId) -> Vec<ClassId> {
        let mut found = Interner::default();
        self.conjuncts(class, &mut found);
        let is_whole = |class: &Class| {
            matches!(
                class,
                Class::IntersectionOf(_)
                    | Class::Cardinality(Bound::Exact, ..)
                    | Class::DataCardinality(Bound::Exact, ..)
            )
        };
        found.into_iter().filter(|&part| !is_whole(self.ontology.class(part))).collect()
    }

    fn show_inclusion(&mut self, sub: ClassId, sup: ClassId) {
        let cases = match self.ontology.class(sub).clone() {
            Class::UnionOf(cases) => cases,
            Class::OneOf(individuals) => {
                individuals.into_iter().map(|individual| self.class(Class::OneOf(vec![individual]))).collect()
            }
            _ => vec![sub],
        };
        for sup in self.split_intersection(sup) {
            let outside = self.not(sup);
            cases.iter().for_each(|&case| self.show_empty(Class::IntersectionOf(vec![case, outside])));
        }
    }

    fn show_disjoint(&mut self, classes: &[ClassId]) {
        for (position, &first) in classes.iter().enumerate() {
            for &second in &classes[..position] {
                let outside = self.not(second);
                self.show_inclusion(first, outside);
            }
        }
    }

    pub(super) fn show_member(&mut self, class: ClassId, individual: TermId) {
        for part in self.split_intersection(class) {
            let outside = self.not(part);
            let refutation = self.ground_refutation(&[(outside, Some(individual))]);
            self.goals.push(Goal::Refutation(refutation));
        }
    }

    fn is_data(&self, property: Property) -> bool {
        self.ontology.kinds.of_property(property.name) == PropertyKind::Data
    }

    /// Whether there is both a data property and an inverse. No class expression reads a data property backwards.
    fn mixes_data_with_inverses(&self, properties: &[Property]) -> bool {
        properties.iter().any(|it| it.is_inverse) && properties.iter().any(|&it| self.is_data(it))
    }

    /// `≥count property`, which must not be the inverse of a data property.
    fn at_least(&mut self, count: u64, property: Property) -> Class {
        if self.is_data(property) {
            Class::DataCardinality(
                Bound::Min,
                count,
                property.name,
                self.ontology.intern_range(DataRange::Datatype(LITERAL)),
            )
        } else {
            Class::Cardinality(Bound::Min, count, property, self.class(Class::Named(THING)))
        }
    }

    /// Nothing has a value outside the range.
    fn show_range(&mut self, property: TermId, range: RangeId) {
        let outside = self.ontology.intern_range(DataRange::ComplementOf(range));
        self.show_empty(Class::DataSomeValuesFrom(vec![property], outside));
    }

    /// A fresh property below those given.
    fn fresh_property(&mut self, supers: &[Property], is_data: bool) -> Property {
        let property = Property::named(self.fresh_name());
        if is_data {
            self.ontology.kinds.data_properties.insert(property.name);
        }
        self.ontology.axioms.extend(supers.iter().map(|&sup| Axiom::SubPropertyOf(property, sup)));
        property
    }

    /// ∃R₁. … ∃Rₙ.N ⊓ ∀S.¬N is empty, for a fresh class or datatype N.
    fn show_chain(&mut self, links: &[Property], head: Property) {
        if self.mixes_data_with_inverses(&[links, &[head]].concat()) {
            return self.goals.push(Goal::Unknown);
        }
        let marker = self.fresh_name();
        let both = match *links {
            [sub] if self.is_data(sub) || self.is_data(head) => {
                let marker = self.ontology.intern_range(DataRange::Datatype(marker));
                [sub, head].map(|property| self.class(Class::DataSomeValuesFrom(vec![property.name], marker)))
            }
            _ => {
                let marker = self.class(Class::Named(marker));
                [links, &[head]].map(|path| {
                    path.iter().rev().fold(marker, |rest, &link| self.class(Class::SomeValuesFrom(link, rest)))
                })
            }
        };
        self.show_inclusion(both[0], both[1]);
    }

    fn show_apart(&mut self, first: Property, second: Property) {
        if self.mixes_data_with_inverses(&[first, second]) {
            return self.goals.push(Goal::Unknown);
        }
        let common = self.fresh_property(&[first, second], self.is_data(first));
        let has_value = self.at_least(1, common);
        self.show_empty(has_value);
    }

    fn show_domain(&mut self, property: Property, class: ClassId) {
        if *self.ontology.class(class) == Class::Named(THING) {
            return;
        }
        if self.mixes_data_with_inverses(&[property]) {
            return self.goals.push(Goal::Unknown);
        }
        let has_value = self.at_least(1, property);
        let has_value = self.class(has_value);
        self.show_inclusion(has_value, class);
    }

    fn show_functional(&mut self, property: Property) {
        if self.mixes_data_with_inverses(&[property]) {
            return self.goals.push(Goal::Unknown);
        }
        let two = self.at_least(2, property);
        self.show_empty(two);
    }

    fn show_characteristic(&mut self, characteristic: Characteristic, property: Property) {
        match characteristic {
            Characteristic::Functional => self.show_functional(property),
            Characteristic::InverseFunctional => self.show_functional(property.inverse()),
            Characteristic::Reflexive => self.show_chain(&[], property),
            Characteristic::Irreflexive => self.show_empty(Class::HasSelf(property)),
            Characteristic::Symmetric => self.show_chain(&[property], property.inverse()),
            Characteristic::Asymmetric => self.show_apart(property, property.inverse()),
            Characteristic::Transitive => self.show_chain(&[property, property], property),
        }
    }

    /// C(x), C(y), P(x, v), P(y, v), … ⟹ x = y
    fn show_key(&mut self, class: ClassId, properties: &[Property]) {
        if properties.iter().any(|&it| self.mixes_data_with_inverses(&[it])) {
            return self.goals.push(Goal::Unknown);
        }
        let pair = [(); 2].map(|()| Argument::Variable(self.fresh_name()));
        let mut body = pair.map(|x| RuleAtom::Class(class, x)).to_vec();
        for &property in properties {
            let (value, is_data) = (Argument::Variable(self.fresh_name()), self.is_data(property));
            body.extend(pair.map(|x| {
                if is_data {
                    RuleAtom::DataProperty(property.name, x, value)
                } else {
                    RuleAtom::ObjectProperty(property, x, value)
                }
            }));
        }
        self.show_rule(&body, &[RuleAtom::Same(pair[0], pair[1])]);
    }

    /// Gives each variable a fresh known individual or value, assumes the body, and denies a head atom.
    fn show_rule(&mut self, body: &[RuleAtom], head: &[RuleAtom]) {
        let mut frozen: [IndexMap<TermId, TermId>; 2] = Default::default();
        let assumed: Vec<_> = body.iter().map(|atom| self.membership(atom, &mut frozen)).collect();
        let mut denied: Vec<_> = head.iter().map(|atom| self.membership(atom, &mut frozen)).collect();
        if head.is_empty() {
            denied.push(Some((self.class(Class::Named(NOTHING)), None)));
        }
        for atom in denied {
            let goal = atom.map_or(Goal::Unknown, |(class, member)| {
                let members: Vec<_> = assumed.iter().flatten().copied().chain([(self.not(class), member)]).collect();
                let refutation = self.ground_refutation(&members);
                let is_partial = refutation.is_partial || assumed.contains(&None);
                Goal::Refutation(Refutation {
                    known: frozen[0].values().copied().collect(),
                    has_opaque_values: !frozen[1].is_empty(),
                    is_partial,
                    ..refutation
                })
            });
            self.goals.push(goal);
        }
    }

    /// The atom as the membership of its first argument in a class, if it is about an individual.
    fn membership(
        &mut self,
        atom: &RuleAtom,
        [individuals, values]: &mut [IndexMap<TermId, TermId>; 2],
    ) -> Option<(ClassId, Option<TermId>)> {
        let mut individual = |builder: &mut Self, argument| match argument {
            Argument::Variable(name) => *individuals.entry(name).or_insert_with(|| builder.fresh_individual()),
            Argument::Term(term) => term,
        };
        let (class, subject) = match *atom {
            RuleAtom::Class(class, x) => (self.ontology.class(class).clone(), x),
            RuleAtom::ObjectProperty(property, x, y) => (Class::HasValue(property, individual(self, y)), x),
            RuleAtom::DataProperty(property, x, Argument::Term(literal)) => (Class::DataHasValue(property, literal), x),
            RuleAtom::DataProperty(property, x, Argument::Variable(name)) => (
                Class::DataHasValue(
                    property,
                    *values
                        .entry(name)
                        .or_insert_with(|| self.fresh(|number| format!("\"{number}\"^^<urn:oxowl:fresh>"))),
                ),
                x,
            ),
            RuleAtom::Same(x, y) => (Class::OneOf(vec![individual(self, y)]), x),
            RuleAtom::Different(x, y) => {
                let other = Class::OneOf(vec![individual(self, y)]);
                (Class::ComplementOf(self.class(other)), x)
            }
            RuleAtom::DataRange(..) | RuleAtom::BuiltIn(..) => return None,
        };
        Some((self.class(class), Some(individual(self, subject))))
    }

    pub(super) fn show(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::SubClassOf(sub, sup) => self.show_inclusion(sub, sup),
            Axiom::EquivalentClasses(first, second) => {
                [(first, second), (second, first)].into_iter().for_each(|(sub, sup)| self.show_inclusion(sub, sup))
            }
            Axiom::DisjointClasses(ref classes) => self.show_disjoint(classes),
            Axiom::DisjointUnion(class, ref parts) => {
                let union = self.class(Class::UnionOf(parts.clone()));
                self.show(&Axiom::EquivalentClasses(class, union));
                self.show_disjoint(parts);
            }
            Axiom::SubPropertyOf(_, Property { name: TOP_DATA_PROPERTY, .. }) => {}
            Axiom::SubPropertyOf(sub, sup) => self.show_chain(&[sub], sup),
            Axiom::PropertyChain(ref links, head) => self.show_chain(links, head),
            Axiom::EquivalentProperties(first, second) => {
                [(first, second), (second, first)].into_iter().for_each(|(sub, sup)| self.show_chain(&[sub], sup))
            }
            Axiom::InverseProperties(first, second) => self.show(&Axiom::EquivalentProperties(first, second.inverse())),
            Axiom::DisjointProperties(ref properties) => {
                for (position, &first) in properties.iter().enumerate() {
                    properties[..position].iter().for_each(|&second| self.show_apart(first, second));
                }
            }
            Axiom::Domain(property, class) => self.show_domain(property, class),
            Axiom::Range(property, class) => self.show_domain(property.inverse(), class),
            Axiom::DataPropertyRange(property, range) => self.show_range(property, range),
            Axiom::Characteristic(characteristic, property) => self.show_characteristic(characteristic, property),
            Axiom::DatatypeDefinition(name, range) => {
                let datatype = self.ontology.intern_range(DataRange::Datatype(name));
                for (sub, sup) in [(datatype, range), (range, datatype)] {
                    let property = self.fresh_property(&[], true).name;
                    self.ontology.axioms.insert(Axiom::DataPropertyRange(property, sub));
                    self.show_range(property, sup);
                }
            }
            Axiom::HasKey(class, ref properties) => self.show_key(class, properties),
            Axiom::ClassAssertion(class, individual) => self.show_member(class, individual),
            Axiom::NegativeAssertion(property, _, target) if property.is_inverse && self.terms.is_literal(target) => {
                self.goals.push(Goal::Unknown)
            }
            Axiom::NegativeAssertion(property, source, target) => {
                let has_target = self.class(if self.terms.is_literal(target) {
                    Class::DataHasValue(property.name, target)
                } else {
                    Class::HasValue(property, target)
                });
                let lacks_target = self.not(has_target);
                self.show_member(lacks_target, source);
            }
            Axiom::DifferentIndividuals(ref individuals)
                if individuals.iter().any(|&individual| self.terms.is_blank(individual)) =>
            {
                self.goals.push(Goal::Unknown)
            }
            Axiom::DifferentIndividuals(ref individuals) => self.goals.push(Goal::Different(individuals.clone())),
            Axiom::Rule(ref body, ref head) => self.show_rule(body, head),
        }
    }
}
