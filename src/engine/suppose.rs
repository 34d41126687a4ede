//! Reasoning under an assumption, and taking it back.

use super::witnesses::Key;
use super::{Concept, Engine, Node, TableId};
use rustc_hash::FxHashSet;

/// One entry of the trail that a supposition leaves.
pub(super) enum Change {
    Type(Node, Concept),
    /// The table grew from this length.
    Rows(TableId, u32),
    Witness,
    Waiting(Node),
    Inhabited(Node),
    Constant(Node),
    Merged(Node),
}

#[must_use = "a supposition has to be taken back"]
pub(crate) struct Supposition {
    outer_trail: Option<Vec<Change>>,
    fact_count: usize,
}

impl Engine {
    /// Begins to note every change to a saturated engine. Suppositions may nest.
    pub fn suppose(&mut self) -> Supposition {
        Supposition { outer_trail: self.trail.replace(Vec::new()), fact_count: self.fact_count }
    }

    /// Undoes all that was done under the latest supposition, at the same cost.
    pub fn take_back(&mut self, supposition: Supposition) {
        let trail = std::mem::replace(&mut self.trail, supposition.outer_trail).unwrap_or_default();
        let types = trail.iter().filter_map(|change| match *change {
            Change::Type(node, concept) => Some((node, concept)),
            _ => None,
        });
        self.types.remove(&mut types.collect::<Vec<_>>());
        trail.into_iter().rev().for_each(|change| self.undo(change));
        self.fact_count = supposition.fact_count;
        self.new_types.clear();
        self.grown_tables.clear();
        self.unsettled.clear();
        self.choosers.clear();
        self.released.clear();
    }

    pub(super) fn record(&mut self, change: Change) {
        if let Some(changes) = self.trail.as_mut().or(self.upkeep.as_mut().and_then(|upkeep| upkeep.journal.as_mut())) {
            changes.push(change);
        }
    }

    pub(super) fn is_recording(&self) -> bool {
        self.trail.is_some() || self.upkeep.as_ref().is_some_and(|upkeep| upkeep.journal.is_some())
    }

    fn undo(&mut self, change: Change) {
        match change {
            Change::Type(_, concept) => _ = self.members.get_mut(&concept).and_then(Vec::pop),
            Change::Rows(table, length) => self.tables[table.index()].truncate(length),
            Change::Witness => {
                self.witnesses.pop();
                self.types.unnamed.pop();
            }
            Change::Waiting(node) => _ = self.witnesses.all[node.index()].waiting.pop(),
            Change::Inhabited(node) => self.witnesses.all[node.index()].is_inhabited = false,
            Change::Constant(node) => self.witnesses.all[node.index()].is_constant = false,
            Change::Merged(node) => self.equality.split(node),
        }
    }

    /// Makes a node for one more individual, or value, that has no name.
    pub fn new_constant(&mut self) -> Node {
        let node = self.new_unnamed(Key::default());
        self.inhabit(vec![node]);
        self.make_constant(node);
        node
    }

    fn changes(&self) -> impl Iterator<Item = &Change> {
        self.trail.iter().flatten()
    }

    /// Whether the running supposition has led to a clash.
    pub fn is_refuted(&self) -> bool {
        self.changes().any(|change| self.is_clash(change))
    }

    pub(super) fn is_clash(&self, change: &Change) -> bool {
        match *change {
            Change::Type(node, Concept::NOTHING) => self.witnesses.is_inhabited(node),
            Change::Inhabited(node) => self.has_type(node, Concept::NOTHING),
            _ => false,
        }
    }

    /// The tables that the running supposition has added rows to, some more than once.
    pub fn changed_tables(&self) -> impl Iterator<Item = TableId> {
        self.changes().filter_map(|change| if let Change::Rows(table, _) = change { Some(*table) } else { None })
    }

    /// How many rows the table had when the running supposition began, or 0 if there is none.
    pub fn rows_before_supposition(&self, table: TableId) -> u32 {
        let grown = self.changes().find_map(|change| {
            if let Change::Rows(other, length) = *change { (other == table).then_some(length) } else { None }
        });
        if self.trail.is_some() { grown.unwrap_or_else(|| self.table(table).len()) } else { 0 }
    }

    /// The witnesses of which more would follow if they were inhabited. For any other, its types are
    /// all that its key implies.
    pub fn conditional_witnesses(&self) -> FxHashSet<Node> {
        let waits = |node: &Node| {
            let witness = &self.witnesses.all[node.index()];
            !witness.is_inhabited
                && witness
                    .waiting
                    .iter()
                    .any(|conditional| !self.holds(&conditional.fact.map(|n| self.equality.find(n))))
        };
        let mut open: Vec<Node> = (0..self.witnesses.all.len()).map(Node::unnamed).filter(waits).collect();
        let mut found: FxHashSet<Node> = open.iter().copied().collect();
        while let Some(node) = open.pop() {
            open.extend(self.links_to(node).map(|link| link.parent).filter(|&parent| found.insert(parent)));
        }
        found
    }
}
