//! One thread's view of the engine: it reads the facts and collects what follows.

use super::upkeep::Note;
use super::witnesses::{Conditional, Key};
use super::{Atom, Concept, Engine, Fact, LastColumn, Node, Predicate, Role, TableId};
use crate::budget::Budget;
use smallvec::SmallVec;

/// Consecutive rows for one table.
pub(super) struct Run {
    pub table: TableId,
    pub is_closing: bool,
    pub count: usize,
    pub cells: std::ops::Range<usize>,
}

/// Facts on their way into the engine.
#[derive(Default)]
pub(crate) struct Batch {
    pub(super) types: Vec<(Node, Concept)>,
    pub(super) runs: Vec<Run>,
    /// The rows pushed now come from a closing rule.
    pub(super) is_closing: bool,
    pub(super) cells: Vec<Node>,
    pub(super) equalities: Vec<[Node; 2]>,
    pub(super) conditionals: Vec<Conditional>,
    /// Links to witnesses that do not exist yet.
    pub(super) new_children: Vec<(Node, SmallVec<[Role; 2]>, Key)>,
    /// Nodes that must choose their successors again.
    pub(super) unsettled: Vec<Node>,
    pub(super) notes: Vec<(Node, Note)>,
}

impl Batch {
    pub fn of(facts: impl IntoIterator<Item = Fact>) -> Self {
        let mut batch = Self::default();
        facts.into_iter().for_each(|fact| batch.push(&fact));
        batch
    }

    /// A fact that holds only if the witness has an element.
    pub fn push_if_inhabited(&mut self, fact: Fact, witness: Node) {
        self.conditionals.push(Conditional { fact, witnesses: smallvec::smallvec![witness] });
    }

    pub fn has_conditionals(&self) -> bool {
        !self.conditionals.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.types.is_empty() && self.runs.is_empty() && self.equalities.is_empty() && self.conditionals.is_empty()
    }

    /// The facts that hold outright.
    pub(super) fn facts(&self) -> impl Iterator<Item = Fact> {
        let rows = self.runs.iter().flat_map(|run| {
            let (cells, arity) = (&self.cells[run.cells.clone()], run.cells.len() / run.count);
            (0..run.count).map(move |row| Atom::Row(run.table, cells[row * arity..][..arity].into()))
        });
        let types = self.types.iter().map(|&(node, concept)| Atom::Is(concept, node));
        types.chain(rows).chain(self.equalities.iter().copied().map(Atom::Same))
    }

    pub fn push(&mut self, fact: &Fact) {
        match fact {
            Atom::Is(concept, node) => self.push_type(*node, *concept),
            Atom::Row(table, row) => self.push_row(*table, row),
            Atom::Same(pair) => self.equalities.push(*pair),
        }
    }

    pub fn push_type(&mut self, node: Node, concept: Concept) {
        self.types.push((node, concept));
    }

    pub fn take_types(&mut self, other: &mut Self) {
        self.types.append(&mut other.types);
    }

    pub fn push_row(&mut self, table: TableId, row: &[Node]) {
        let (start, is_closing) = (self.cells.len(), self.is_closing);
        self.cells.extend_from_slice(row);
        match self.runs.last_mut() {
            Some(run) if run.table == table && run.is_closing == is_closing => {
                (run.count, run.cells.end) = (run.count + 1, self.cells.len())
            }
            _ => self.runs.push(Run { table, is_closing, count: 1, cells: start..self.cells.len() }),
        }
    }
}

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
