//! The hierarchy of roles, and then the clauses for each kind of axiom.

use super::automata::Chain;
use super::form::{Form, Shape, Usable};
use super::{Clausifier, Draft, Label, X};
use crate::model::vocabulary::*;
use crate::model::{Axiom, Bound, Characteristic, Class, Polarity, Property, PropertyKind, sorted_body};
use crate::tableau::program::{Atom, Meaning, Reading, Role, Slot, Template};

const Y: Slot = 1;
const NOT_SIMPLE: &str = "OWL 2 DL allows only a simple property here";
const RESERVED: &str = "it concludes triples of OWL's own vocabulary, which is not done in case splits";

impl Clausifier<'_> {
    /// The role for its individual values, and for its literal ones if it can have any.
    pub(super) fn roles_of(&mut self, property: Property) -> Vec<Role> {
        let kinds = &self.ontology.kinds;
        let has_literals =
            !property.is_inverse && (kinds.literal_valued.contains(property.name) || kinds.is_data(property));
        let has_individuals = !kinds.is_data(property) || kinds.individual_valued.contains(property.name);
        let objects = has_individuals.then(|| self.object_role(property));
        objects.into_iter().chain(has_literals.then(|| self.role(property.name, true))).collect()
    }

    fn include(&mut self, sub: Property, sup: Property) {
        for sub in self.roles_of(sub) {
            let sup = match self.is_data(sub) {
                true if sup.is_inverse || sup.name == TOP_DATA_PROPERTY => continue,
                false if sup.name == TOP_OBJECT_PROPERTY => continue,
                true => self.role(sup.name, true),
                false => self.object_role(sup),
            };
            for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
                self.program.roles[sub.index()].supers.push(sup);
                self.hierarchy.subs.entry(sup).or_default().push(sub);
            }
        }
    }

    fn add_chain(&mut self, links: &[Property], head: Property) {
        let (links, head): (Vec<Role>, _) =
            (links.iter().map(|&it| self.object_role(it)).collect(), self.object_role(head));
        let mirrored = (links.iter().rev().map(|link| link.inverse()).collect(), head.inverse());
        for (links, head) in [(links, head), mirrored] {
            self.hierarchy.chains.entry(head).or_default().push(Chain { links, origin: self.origin });
        }
    }

    /// What makes the hierarchy of roles, which everything else needs whole.
    fn read_hierarchy(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::SubPropertyOf(sub, sup) => self.include(sub, sup),
            Axiom::EquivalentProperties(first, second) => {
                [(first, second), (second, first)].into_iter().for_each(|it| self.include(it.0, it.1))
            }
            Axiom::InverseProperties(first, second) => {
                self.read_hierarchy(&Axiom::EquivalentProperties(first, second.inverse()))
            }
            Axiom::Characteristic(Characteristic::Symmetric, it) => self.include(it, it.inverse()),
            Axiom::Characteristic(Characteristic::Transitive, it) if it.name != TOP_OBJECT_PROPERTY => {
                self.add_chain(&[it, it], it)
            }
            Axiom::PropertyChain(ref links, head) if links.len() == 1 => self.include(links[0], head),
            Axiom::PropertyChain(ref links, head) if head.name != TOP_OBJECT_PROPERTY => self.add_chain(links, head),
            _ => {}
        }
    }

    pub(super) fn read_axioms(&mut self, axioms: &[(u32, Axiom)]) {
        let mut has_top = false;
        for (origin, axiom) in axioms {
            self.origin = Some(*origin);
            self.read_hierarchy(axiom);
            let is_above_all = matches!(axiom, Axiom::SubPropertyOf(sub, _) if sub.name != TOP_OBJECT_PROPERTY);
            let mut properties =
                self.ontology.parts_of(axiom).filter_map(|it| it.0.property()).chain(axiom.properties());
            has_top |= !is_above_all && properties.any(|property| property.name == TOP_OBJECT_PROPERTY);
        }
        if has_top {
            self.link_to_hub();
        }
        self.hierarchy.non_simple = self.above(self.hierarchy.chains.keys().copied()).into_iter().collect();
        // Only an individual can be known, so with none an axiom with variables has no instances.
        let has_individuals = self.ontology.kinds.individuals.iter().next().is_some();
        for (origin, axiom) in axioms {
            self.origin = Some(*origin);
            if has_individuals || !self.ontology.parts_of(axiom).any(|it| matches!(it.0, Class::Variable(_))) {
                self.check_simple(axiom);
                let states_axiom =
                    |(class, _): (&Class, _)| matches!(class, Class::Named(it) if AXIOM_TYPES.contains(it));
                if axiom.properties().iter().any(|property| is_reserved_property(property.name))
                    || self.ontology.parts_of(axiom).any(states_axiom)
                {
                    self.leave_out(RESERVED);
                }
                self.read(axiom).unwrap_or_else(|reason| self.leave_out(reason));
            }
        }
        self.origin = None;
        for key in [(BOTTOM_OBJECT_PROPERTY, false), (BOTTOM_DATA_PROPERTY, true)] {
            if let Some(&role) = self.program.properties.get(&key) {
                let has_value = self.forms.some(role, Form::TOP);
                self.state(!has_value);
            }
        }
    }

    /// Notes where a property must be simple and is not: only its direct edges are then counted and compared.
    fn check_simple(&mut self, axiom: &Axiom) {
        use Characteristic::{Asymmetric, Functional, InverseFunctional};
        let restricted = |(class, polarity): (&Class, _)| match *class {
            Class::Cardinality(Bound::Min, 0 | 1, ..) | Class::Cardinality(_, 0, ..) => None,
            Class::Cardinality(Bound::Min, ..) | Class::HasSelf(_) if polarity == Polarity::Positive => None,
            Class::Cardinality(_, _, property, _) => Some(property),
            Class::HasSelf(property) => Some(property).filter(|it| it.name != TOP_OBJECT_PROPERTY),
            _ => None,
        };
        let mut properties: Vec<Property> = self.ontology.parts_of(axiom).filter_map(restricted).collect();
        if matches!(
            axiom,
            Axiom::DisjointProperties(_)
                | Axiom::Characteristic(Functional | InverseFunctional | Asymmetric | Characteristic::Irreflexive, _)
        ) {
            properties.extend(axiom.properties());
        }
        let is_complex = |it: &Property| {
            self.program.properties.get(&(it.name, false)).is_some_and(|role| self.hierarchy.non_simple.contains(role))
        };
        if properties.iter().any(is_complex) {
            self.leave_out(NOT_SIMPLE);
        }
    }

    /// Every individual is in the form.
    pub(super) fn state(&mut self, form: Form) {
        self.require(vec![Template::THING.into()], form);
    }

    fn state_inclusion(&mut self, sub: Form, sup: Form) {
        for outside in self.forms.conjuncts(!sub) {
            // With nothing on the left to wait for, the conjuncts on the right may have something.
            let parts = if self.guard(!outside).is_exact && outside != Form::BOTTOM {
                vec![sup]
            } else {
                self.forms.conjuncts(sup)
            };
            for part in parts {
                let either = self.forms.any([outside, part]);
                self.state(either);
            }
        }
    }

    /// The two halves are kept apart, and so on within each. Returns the union.
    fn state_disjoint(&mut self, forms: &[Form]) -> Form {
        let [_, _, ..] = forms else { return forms.first().copied().unwrap_or(Form::BOTTOM) };
        let (first, second) = forms.split_at(forms.len() / 2);
        let (first, second) = (self.state_disjoint(first), self.state_disjoint(second));
        self.state_inclusion(first, !second);
        self.forms.any([first, second])
    }

    fn keep_apart(&mut self, first: Role, second: Role) {
        let mut draft = Draft::with_nodes(3);
        let other = if self.is_data(first) { Y + 1 } else { Y };
        draft.clause.body.extend([Atom::Edge(first, X, Y), Atom::Edge(second, X, other)]);
        draft.clause.head.extend((other != Y).then_some(Atom::Different(Y, other)));
        self.add(draft);
    }

    fn state_characteristic(&mut self, characteristic: Characteristic, property: Property) {
        use Characteristic::*;
        let roles = match characteristic {
            Symmetric | Transitive => return,
            Reflexive if property.name == TOP_OBJECT_PROPERTY => return,
            Functional | InverseFunctional => {
                let forwards = if characteristic == Functional { property } else { property.inverse() };
                self.read_literal_key(forwards.inverse());
                self.roles_of(forwards)
            }
            _ => vec![self.object_role(property)],
        };
        for role in roles {
            let form = match characteristic {
                Asymmetric => return self.keep_apart(role, role.inverse()),
                Reflexive => self.forms.of(Shape::Loop(role)),
                Irreflexive => !self.forms.of(Shape::Loop(role)),
                _ => !self.forms.of(Shape::AtLeast(2, role, Form::TOP)),
            };
            self.state(form);
        }
    }

    fn read(&mut self, axiom: &Axiom) -> Usable<()> {
        let forms: Vec<Form> = axiom.classes().into_iter().map(|(class, _)| self.form(class)).collect::<Usable<_>>()?;
        if !matches!(axiom, Axiom::SubPropertyOf(sub, _) if sub.name != TOP_DATA_PROPERTY) {
            axiom
                .properties()
                .iter()
                .filter(|it| it.name == TOP_DATA_PROPERTY)
                .try_for_each(|it| self.data_role(&[it.name]).map(drop))?;
        }
        match *axiom {
            Axiom::SubClassOf(..) => self.state_inclusion(forms[0], forms[1]),
            Axiom::EquivalentClasses(..) => (0..2).for_each(|side| self.state_inclusion(forms[side], forms[1 - side])),
            Axiom::DisjointClasses(_) => _ = self.state_disjoint(&forms),
            Axiom::DisjointUnion(..) => {
                let union = self.state_disjoint(&forms[1..]);
                self.state_inclusion(forms[0], union);
                self.state_inclusion(union, forms[0]);
            }
            Axiom::Domain(property, _) | Axiom::Range(property, _) => {
                for role in
                    self.roles_of(if matches!(axiom, Axiom::Domain(..)) { property } else { property.inverse() })
                {
                    let has_value = self.forms.some(role, Form::TOP);
                    self.state_inclusion(has_value, forms[0]);
                }
            }
            // An annotation's value is not part of any model.
            Axiom::DataPropertyRange(name, range)
                if self.ontology.kinds.of_property(name) != PropertyKind::Annotation =>
            {
                let (role, range) = (self.role(name, true), self.range(range)?);
                let has_other = self.forms.some(role, !range);
                self.state(!has_other);
            }
            Axiom::DatatypeDefinition(name, range) if self.definitions.get(&name) == Some(&range) => {
                _ = self.resolved(range)?
            }
            Axiom::DatatypeDefinition(..) => return Err("the datatype is defined already"),
            Axiom::Characteristic(characteristic, property) => self.state_characteristic(characteristic, property),
            Axiom::DisjointProperties(ref properties) => {
                let roles: Vec<Vec<Role>> = properties.iter().map(|&property| self.roles_of(property)).collect();
                for (position, &first) in
                    roles.iter().enumerate().flat_map(|(at, roles)| roles.iter().map(move |it| (at, it)))
                {
                    let others: Vec<Role> = roles[..position]
                        .concat()
                        .into_iter()
                        .filter(|&it| self.is_data(it) == self.is_data(first))
                        .collect();
                    others.into_iter().for_each(|second| self.keep_apart(first, second));
                }
            }
            Axiom::ClassAssertion(_, member) => {
                let member = self.individual(member);
                self.require(vec![member.into()], forms[0])
            }
            Axiom::NegativeAssertion(property, source, target) => {
                let has_target = match self.terms.is_literal(target) {
                    true => self.has_value(property.name, target)?,
                    false => {
                        let class = self.ontology.intern_class(Class::HasValue(property, target));
                        self.form(class)?
                    }
                };
                let source = self.individual(source);
                self.require(vec![source.into()], !has_target)
            }
            Axiom::DifferentIndividuals(ref individuals) => self.program.differences.push(individuals.clone()),
            Axiom::HasKey(_, ref properties) => self.read_key(forms[0], properties),
            Axiom::Rule(ref body, ref head) => self.read_rule(&sorted_body(body, head, self.terms)?, head)?,
            _ => {}
        }
        Ok(())
    }

    /// For each property, a template that carries the names among an individual's values.
    pub(super) fn read_values(&mut self) {
        self.program.reads_names = true;
        let (has_inverses, kinds) = (self.has_inverses, &self.ontology.kinds);
        let names: Vec<_> = kinds
            .properties
            .iter()
            .filter(|&name| !is_built_in(name) && kinds.of_property(name) != PropertyKind::Annotation)
            .collect();
        for name in names {
            for role in self.roles_of(Property::named(name)) {
                let (own, mut draft) = (Label(Template::NAME, [name][..].into()), Draft::with_nodes(2));
                let has_value = Label(self.fresh(Meaning::Plain), own.1.clone());
                if self.hierarchy.non_simple.contains(&role) {
                    draft.test(&self.values_of(own, role.inverse()), X);
                } else {
                    draft.clause.body.push(Atom::Edge(role, X, Y));
                    draft.test(&own, Y);
                }
                draft.test(&Template::NAMED.into(), X);
                draft.allow(&has_value, X);
                self.add(draft);
                self.info(has_value.0).reading = Some(Reading::Property(name));
                self.program.values.insert((name, self.is_data(role)), has_value.0);
            }
        }
        self.has_inverses = has_inverses;
    }
}
