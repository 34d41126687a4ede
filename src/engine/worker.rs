//! One thread's view of the engine: it reads the facts and collects what follows.

use super::propagate::Crossing;
use super::successors::{Cause, Successors};
use super::witnesses::Conditional;
use super::{Atom, Batch, Concept, Engine, Fact, LastColumn, Node, Predicate, Role};
use crate::budget::Budget;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) struct Worker<'a> {
    pub engine: &'a Engine,
    pub budget: &'a Budget,
    pub batch: Batch,
    /// Counts join steps, so that the clock is read rarely.
    pub effort: u32,
    pub is_interrupted: bool,
    /// Concludes what is known already too, to find what depends on a fact.
    pub repeats_itself: bool,
    /// Concludes only what depends on this witness having elements.
    pub awaiting: Option<Node>,
    /// By a link's role and child, which many parents share.
    pub crossings: FxHashMap<(Role, Node), Crossing>,
    /// The choices that every node with the same cause makes.
    pub choices: FxHashMap<Cause<'a>, Successors>,
}

impl<'a> Worker<'a> {
    pub fn new(engine: &'a Engine, budget: &'a Budget) -> Self {
        Self {
            engine,
            budget,
            batch: Batch::default(),
            effort: 0,
            is_interrupted: false,
            repeats_itself: false,
            awaiting: None,
            crossings: FxHashMap::default(),
            choices: FxHashMap::default(),
        }
    }

    /// Concludes `fact` from facts about `premises`, and says whether other ways to it can be ignored.
    ///
    /// A witness may stand for an empty class. What is said of all its elements is true regardless,
    /// but what they would mean for any other node has to wait until the witness is inhabited.
    pub fn conclude(&mut self, fact: Fact, premises: &[Node]) -> bool {
        let engine = self.engine;
        if !self.repeats_itself && engine.holds(&fact) {
            return true;
        }
        let subjects = match &fact {
            Atom::Same(_) => &[],
            Atom::Row(table, row) if engine.program.tables[table.index()].last == LastColumn::Merges => {
                let (value, key) = (row[row.len() - 1], &row[..row.len() - 1]);
                if engine.witnesses.is_inhabited(value) { key } else { &[] }
            }
            _ => fact.arguments(),
        };
        if self.awaiting.is_some_and(|witness| !premises.contains(&witness) || subjects.contains(&witness)) {
            return false;
        }
        let is_awaited = |node: &Node| !engine.witnesses.is_inhabited(*node) && !subjects.contains(node);
        if !premises.iter().any(is_awaited) {
            self.batch.push(&fact);
            return !self.repeats_itself && self.awaiting.is_none();
        }
        let witnesses = premises.iter().copied().filter(is_awaited).collect();
        self.batch.conditionals.push(Conditional { fact, witnesses });
        false
    }

    /// Concludes a type of `node` from its edge to `neighbour`.
    pub fn conclude_across(&mut self, node: Node, concept: Concept, neighbour: Node) {
        if neighbour.is_named() {
            self.conclude_type(node, concept);
        } else {
            self.conclude(Atom::Is(concept, node), &[neighbour]);
        }
    }

    #[inline]
    pub fn conclude_type(&mut self, node: Node, concept: Concept) {
        let is_wanted = self.repeats_itself || !self.engine.has_type(node, concept);
        if is_wanted && self.awaiting.is_none() && self.batch.types.last() != Some(&(node, concept)) {
            self.batch.push_type(node, concept);
        }
    }

    pub fn conclude_predicate(&mut self, node: Node, predicate: Predicate, values: &[Node]) {
        match predicate.bindings {
            None => self.conclude_type(node, predicate.concept),
            Some(table) => _ = self.conclude(Atom::Row(table, row_at(node, values)), &[]),
        }
    }
}

pub(super) fn row_at(node: Node, values: &[Node]) -> SmallVec<[Node; 4]> {
    std::iter::once(node).chain(values.iter().copied()).collect()
}
