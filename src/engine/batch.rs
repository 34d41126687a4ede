//! Facts on their way into the engine.

use super::upkeep::Note;
use super::witnesses::{Conditional, Key};
use super::{Atom, Concept, Fact, Node, Role, TableId};
use smallvec::SmallVec;

/// Consecutive rows for one table.
pub(super) struct Run {
    pub table: TableId,
    pub is_closing: bool,
    pub count: usize,
    pub cells: std::ops::Range<usize>,
}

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

    #[inline]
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
