//! Data values, data ranges and built-ins in a chase.

use super::{Chase, Fact, Match};
use crate::explain::case::Case;
use crate::model::{
    Argument, Axiom, BuiltIn, Content, Formula, Modality, RangeId, ResolvedRange, TermId, Value, ValueSet,
};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

pub(super) struct Values {
    definitions: FxHashMap<TermId, RangeId>,
    /// The literal that stands for each value.
    literals: RefCell<FxHashMap<Value, TermId>>,
    /// Results of built-ins that have no term yet.
    unspelt: RefCell<Vec<Value>>,
}

fn value_of(term: TermId, case: &Case<'_>) -> Option<Value> {
    case.dataset.terms.literal(term).map(Value::of)
}

impl Values {
    pub fn new<'p>(premises: impl Iterator<Item = &'p Content>) -> Self {
        let definitions = premises.filter_map(|premise| match *premise {
            Content::Axiom(Axiom::DatatypeDefinition(name, range)) => Some((name, range)),
            _ => None,
        });
        Self { definitions: definitions.collect(), literals: RefCell::default(), unspelt: RefCell::default() }
    }

    pub fn canonical(&self, term: TermId, case: &Case<'_>) -> TermId {
        value_of(term, case).map_or(term, |value| *self.literals.borrow_mut().entry(value).or_insert(term))
    }

    /// Whether two nodes are literals that cannot be one value.
    pub fn differ(&self, a: TermId, b: TermId, case: &Case<'_>) -> bool {
        a != b && [a, b].iter().all(|&it| value_of(it, case).is_some_and(|it| !it.is_opaque()))
    }
}

impl Chase<'_, '_> {
    fn set_of(&self, range: RangeId) -> Option<ResolvedRange> {
        ResolvedRange::of(range, &self.case.ontology, &self.values.definitions, &self.case.dataset.terms).ok()
    }

    /// A minimal set of steps by which the node is in the set, which with `None` is the empty one.
    fn confinement(&self, node: TermId, target: Option<&ResolvedRange>) -> Option<Vec<usize>> {
        let mut ranges =
            Vec::from_iter(self.facts.about(node).iter().filter_map(|&step| match self.facts.get(step).0 {
                Fact::InRange(_, range) => Some((step, self.set_of(range)?)),
                _ => None,
            }));
        let value = value_of(node, self.case);
        let suffice = |ranges: &[(usize, ResolvedRange)]| match &value {
            Some(value) => {
                target.is_some_and(|target| target.contains(value) == Some(true))
                    || ranges.iter().any(|(_, range)| range.contains(value) == Some(false))
            }
            None => {
                let parts = ranges.iter().map(|(_, range)| (range, false)).chain(target.map(|target| (target, true)));
                let sets = parts.map(|(range, is_negated)| range.values(is_negated, Modality::Possibly, &|_| None));
                let outside = ValueSet::intersection_of(sets);
                outside.and_then(|outside| outside.is_empty()) == Ok(true)
            }
        };
        if !self.burn() || !suffice(&ranges) {
            return None;
        }
        for position in (0..ranges.len()).rev() {
            let dropped = ranges.remove(position);
            if !suffice(&ranges) {
                ranges.insert(position, dropped);
            }
        }
        Some(ranges.into_iter().map(|it| it.0).collect())
    }

    pub(super) fn in_range(&self, node: TermId, range: RangeId, given: &Match) -> Option<Match> {
        let steps = self
            .nodes
            .get(&node)
            .is_none_or(|it| it.is_value())
            .then(|| self.confinement(node, Some(&self.set_of(range)?)));
        let steps = steps.flatten().or_else(|| Some(vec![self.facts.find(Fact::InRange(node, range))?]));
        steps.map(|steps| given.with(steps))
    }

    pub(super) fn has_value(&self, node: TermId, literal: TermId, given: &Match) -> Option<Match> {
        if node == self.values.canonical(literal, self.case) {
            return Some(given.clone());
        }
        let only = Formula::one_of(value_of(literal, self.case)).into();
        self.confinement(node, Some(&only)).map(|steps| given.with(steps))
    }

    /// The steps that leave the node no value.
    pub(super) fn impossibility(&self, node: TermId) -> Option<Vec<usize>> {
        self.confinement(node, None)
    }

    /// A result with no term yet is noted, and matches once it has one.
    pub(super) fn solve(&self, name: TermId, arguments: &[Argument], given: &Match) -> Vec<Match> {
        let values = Vec::from_iter(arguments.iter().map(|&it| value_of(given.value_of(it)?, self.case)));
        let is_bound = Vec::from_iter(values.iter().map(Option::is_some));
        let built_in = self.case.dataset.terms.iri(name).and_then(BuiltIn::from_iri);
        let built_in = built_in.filter(|it| self.burn() && it.takes(arguments.len()) && it.can_solve(&is_bound));
        let bind = |solution: Vec<Value>| {
            let mut open = arguments.iter().zip(solution).zip(&is_bound).filter(|(_, is_bound)| !**is_bound);
            open.try_fold(given.clone(), |it, ((&argument, value), _)| {
                let literal = self.values.literals.borrow().get(&value).copied();
                self.values.unspelt.borrow_mut().extend(literal.is_none().then_some(value));
                it.bind(argument, literal?)
            })
        };
        built_in.and_then(|it| it.solve(&values).ok()).into_iter().flatten().filter_map(bind).collect()
    }

    pub(super) fn spell_results(&mut self) {
        for value in self.values.unspelt.take() {
            let literal = self.case.dataset.terms.intern(&value.to_literal());
            self.node(literal);
        }
    }
}
