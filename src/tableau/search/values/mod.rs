//! Whether there are data values for the *open* nodes, which are the made-up ones and those of opaque literals: in
//! their ranges, and different where they must be.
//!
//! A node with values to spare stays open. Any other is merged with one of its values, as a choice.

mod hall;
mod rivals;

use super::graph::{Concept, Node};
use super::reasons::Because;
use super::{Choice, Choices, Name, Tableau};
use crate::model::{INFINITE, Modality, ResolvedRange, TooLarge, Value, ValueSet};
use crate::tableau::program::{MAX_TRIED_VALUES, Meaning, Template};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The values that a node can have.
pub(super) struct Extent {
    values: ValueSet,
    count: u128,
}

impl Extent {
    fn of(values: ValueSet) -> Result<Arc<Self>, TooLarge> {
        Ok(Arc::new(Self { count: values.count()?, values }))
    }
}

impl<'a> Tableau<'a> {
    pub(super) fn is_open_value(&self, node: Node) -> bool {
        self.graph[node].is_data && self.graph.is_active(node) && self.value_of(node).is_none_or(Value::is_opaque)
    }

    /// Each with its range, and whether it is the complement that is meant.
    fn range_labels(&self, node: Node) -> impl Iterator<Item = (Concept, Because, (&'a ResolvedRange, bool))> {
        let program = self.program;
        self.graph[node].labels.iter().filter(|label| !label.0.is_denial()).filter_map(move |&(concept, because)| {
            let Meaning::Range(range, is_negated, _) = &program.info(self.template(concept)).meaning else {
                return None;
            };
            Some((concept, because, (&**range, *is_negated)))
        })
    }

    /// Why the node exists and is in its ranges.
    fn grounds(&self, node: Node) -> Vec<Because> {
        self.range_labels(node).map(|label| label.1).chain(self.graph[node].labels.first().map(|it| it.1)).collect()
    }

    fn extent(&mut self, node: Node) -> Result<Arc<Extent>, TooLarge> {
        let (mut key, ranges): (Vec<Concept>, Vec<_>) = self.range_labels(node).map(|it| (it.0, it.2)).unzip();
        key.sort_unstable();
        let intersect = || {
            let sets =
                ranges.iter().map(|(range, is_negated)| range.values(*is_negated, Modality::Possibly, &|_| None));
            Extent::of(ValueSet::intersection_of(sets)?)
        };
        self.extents.entry(key).or_insert_with(intersect).clone()
    }

    /// One choice for each value, first those that no node has yet.
    fn choices_of(&mut self, node: Node, values: &ValueSet) -> Result<Choices, TooLarge> {
        let values = values.members(MAX_TRIED_VALUES)?.filter(|_| self.graph[node].weight == 1).ok_or(TooLarge)?;
        let mut names: Vec<u32> = values.into_iter().map(|value| self.name(Name::Value(value))).collect();
        names.sort_by_key(|&name| self.graph.root(name).is_some());
        Ok(names.into_iter().map(|name| Choice::Root(node, name)).collect())
    }

    pub(super) fn check_values(&mut self, node: Node) {
        if self.is_open_value(node) && self.find_room(node).is_err() {
            self.has_doubtful_values = true;
        }
    }

    fn find_room(&mut self, node: Node) -> Result<(), TooLarge> {
        let extent = self.extent(node)?;
        if extent.count < self.graph[node].weight.into() {
            let because = self.reasons.all(self.grounds(node));
            self.fail(because);
        } else if extent.count == 1 {
            let (choices, because) = (self.choices_of(node, &extent.values)?, self.reasons.all(self.grounds(node)));
            self.branch(choices, because);
        } else if extent.count < INFINITE {
            self.separate_from_rivals(node)?;
        }
        Ok(())
    }

    /// Where more is said of values than their ranges, an open node needs a value that nothing else has. This asks for
    /// a choice of value for each that may lack one, and says whether there is any such.
    pub(super) fn settle_marked_values(&mut self) -> bool {
        let before = self.disjunctions.items.len();
        if self.program.marks_values && self.require_unshared_values().is_err() {
            self.has_doubtful_values = true;
        }
        let is_settled = self.disjunctions.items.len() == before;
        self.has_doubtful_values |= is_settled && self.has_unnamed_key_holder();
        !is_settled
    }

    fn require_unshared_values(&mut self) -> Result<(), TooLarge> {
        let mut finite = Vec::new();
        for node in Vec::from_iter(self.graph.active().filter(|&node| self.is_open_value(node))) {
            finite.extend(Some((node, self.extent(node)?)).filter(|(_, extent)| extent.count < INFINITE));
        }
        let demand: u128 = finite.iter().map(|(node, _)| u128::from(self.graph[*node].weight)).sum();
        let constants = self.graph.active().filter_map(|node| self.value_of(node)).filter(|value| !value.is_opaque());
        let constants: Vec<Value> = constants.filter(|_| demand > 0).cloned().collect();
        let read = if finite.is_empty() { FxHashSet::default() } else { self.values_read_by_rules() };
        for (node, extent) in finite {
            let taken = || constants.iter().filter(|value| extent.values.contains(value)).count() as u128;
            let may_share = extent.count < demand + constants.len() as u128 && extent.count < demand + taken();
            if may_share || read.contains(&node) && extent.count <= MAX_TRIED_VALUES as u128 {
                let (choices, because) = (self.choices_of(node, &extent.values)?, self.reasons.all(self.grounds(node)));
                self.disjunctions.items.push((choices, because));
            }
        }
        Ok(())
    }

    /// A rule holds for every literal, so for whichever of a few values such a node has.
    fn values_read_by_rules(&self) -> FxHashSet<Node> {
        let named = self.graph.active().filter(|&node| self.graph.label(node, Template::NAMED.into()).is_some());
        let roles = &self.program.roles_read_by_rules;
        let edges = named.flat_map(|node| roles.iter().flat_map(move |&role| self.graph.neighbours(node, role)));
        edges.map(|(value, _)| value).collect()
    }

    /// Whether an unnamed individual has a literal for an inverse-functional property, which only names are merged by.
    fn has_unnamed_key_holder(&self) -> bool {
        let lacks = |node: Node, template: Template| self.graph.label(node, template.into()).is_none();
        self.program.identifying_roles.iter().any(|&role| {
            let unnamed = self.graph.active().filter(|&node| lacks(node, Template::NAMED));
            unnamed.flat_map(|node| self.graph.neighbours(node, role)).any(|(value, _)| self.value_of(value).is_some())
        })
    }
}
