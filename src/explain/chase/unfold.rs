//! What it means for its neighbours that an individual is in a class expression.

use super::{Chase, Fact, Match, Origin, Why};
use crate::explain::Reason;
use crate::model::vocabulary::NOTHING;
use crate::model::{Bound, Class, ClassId, Property, TermId};

impl Chase<'_, '_> {
    /// What follows from a standing step and the facts of each match.
    pub(super) fn unfold(&self, step: usize) -> Vec<(usize, Fact, Match)> {
        let (Fact::Is(node, class), none) = (self.facts.get(step).0, Match::default()) else { return Vec::new() };
        let each_value = |property, fact: &dyn Fn(TermId) -> Fact| -> Vec<(Fact, Match)> {
            let values = self.successors(node, property).into_iter().filter(|_| self.burn());
            values.map(|(value, edge)| (fact(value), none.with(edge))).collect()
        };
        // Two values that both count are one, and one is too many where none is allowed.
        let at_most = |count, property, counts: &dyn Fn(TermId, &Match) -> Option<Match>| {
            let values = self.successors(node, property).into_iter();
            let mut counted = values.filter_map(|(value, edge)| Some((value, edge, counts(value, &none.with(edge))?)));
            let Some((first, _, it)) = counted.next() else { return Vec::new() };
            match count {
                0 => vec![(Fact::Clash, it)],
                _ => counted
                    .filter_map(|(value, edge, _)| Some((Fact::Same(first, value), counts(value, &it.with(edge))?)))
                    .collect(),
            }
        };
        let mut found = match *self.case.ontology.class(class) {
            Class::AllValuesFrom(property, filler) => each_value(property, &|value| Fact::Is(value, filler)),
            Class::DataAllValuesFrom(ref names, range) if names.len() == 1 => {
                each_value(Property::named(names[0]), &|value| Fact::InRange(value, range))
            }
            Class::Cardinality(Bound::Max, count @ ..=1, property, filler) => {
                at_most(count, property, &|value, given| self.memberships(value, filler, given).pop())
            }
            Class::DataCardinality(Bound::Max, count @ ..=1, name, range) => {
                at_most(count, Property::named(name), &|value, given| self.in_range(value, range, given))
            }
            Class::ComplementOf(operand) => match *self.case.ontology.class(operand) {
                Class::ComplementOf(inner) => vec![(Fact::Is(node, inner), none)],
                _ => Vec::from_iter(self.refutation(node, class, &none).map(|it| (Fact::Clash, it))),
            },
            Class::UnionOf(ref operands) => {
                let (mut open, mut refuted) = (Vec::new(), none);
                for &operand in operands {
                    self.refutation(node, operand, &refuted).map_or_else(|| open.push(operand), |it| refuted = it);
                }
                match open[..] {
                    [] => vec![(Fact::Clash, refuted)],
                    [last] => vec![(Fact::Is(node, last), refuted)],
                    _ => Vec::new(),
                }
            }
            _ => Vec::new(),
        };
        found.retain(|it| self.facts.find(it.0).is_none());
        found.into_iter().map(|(fact, it)| (step, fact, it)).collect()
    }

    /// The facts that keep the node out of the class.
    fn refutation(&self, node: TermId, class: ClassId, given: &Match) -> Option<Match> {
        match *self.case.ontology.class(class) {
            Class::Named(NOTHING) => Some(given.clone()),
            Class::ComplementOf(operand) => self.memberships(node, operand, given).pop(),
            Class::AllValuesFrom(property, filler) => (self.successors(node, property).into_iter())
                .find_map(|(value, edge)| self.refutation(value, filler, &given.with(edge))),
            _ => None,
        }
    }

    /// Names the values that must exist and those that a universal can be tested on. Says whether there were any.
    pub(super) fn name_values(&mut self) -> bool {
        let before = self.nodes.len();
        for (parent, property) in self.universals.take() {
            if let Some((value, edge)) = self.successors(parent, property).into_iter().next() {
                let is_value = self.nodes[&value].is_value();
                let value = self.new_node(Origin::Arbitrary { parent, property, is_value });
                let step = self.keep(Fact::edge(parent, property, value), &Why::new(Reason::Arbitrary, edge));
                self.arbitrary.insert((parent, property), (value, step));
            }
        }
        for position in std::mem::replace(&mut self.witnessed, self.standing.len())..self.standing.len() {
            self.name_witnesses(self.standing[position]);
        }
        self.nodes.len() > before
    }

    fn name_witnesses(&mut self, step: usize) {
        let Fact::Is(parent, class) = self.facts.get(step).0 else { return };
        let (count, property, filler, range) = match *self.case.ontology.class(class) {
            Class::SomeValuesFrom(property, filler) => (1, property, Some(filler), None),
            Class::Cardinality(Bound::Min, count @ 1.., property, filler) => (count, property, Some(filler), None),
            Class::DataSomeValuesFrom(ref names, range) if names.len() == 1 => {
                (1, Property::named(names[0]), None, Some(range))
            }
            Class::DataCardinality(Bound::Min, count @ 1.., name, range) => {
                (count, Property::named(name), None, Some(range))
            }
            _ => return,
        };
        if !self.burn() || !self.memberships_by_parts(parent, class, &Match::default()).is_empty() {
            return;
        }
        let why = Why { reason: Reason::Witness, ..self.why_after(step, Match::default()) };
        // With no case splits, nothing tells two values from more.
        let origin = Origin::Witness { parent, property, filler, is_value: range.is_some() };
        let values = Vec::from_iter((0..count.min(2)).map(|_| self.new_node(origin)));
        for &value in &values {
            let facts = [
                Some(Fact::edge(parent, property, value)),
                filler.map(|it| Fact::Is(value, it)),
                range.map(|it| Fact::InRange(value, it)),
            ];
            facts.into_iter().flatten().for_each(|fact| self.add(fact, &why));
        }
        if let [first, second] = values[..] {
            self.add(Fact::Different(first, second), &why);
        }
    }
}
