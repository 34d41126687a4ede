//! Takes in what the workers found. Only this changes the engine's facts.

use super::equality::Equality;
use super::suppose::Change;
use super::types::{Additions, Closer, Types};
use super::witnesses::{Conditional, Key, Link};
use super::{Batch, Engine, Node, Table, TableId};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Fewer rows than this are not worth waking other threads for.
const PARALLEL_CELLS: usize = 4096;

impl Engine {
    /// Adds the batches' facts. What follows from them is drawn by [`Engine::saturate`].
    pub fn insert(&mut self, mut batches: Vec<Batch>) {
        let mut own = Batch::default();
        for batch in &mut batches {
            self.unsettled.append(&mut batch.unsettled);
            for (parent, roles, key) in batch.new_children.drain(..) {
                let child = self.witness_with(key, &mut own);
                roles.iter().for_each(|&role| own.push(&Link { parent, child, role, is_loop: false }.fact()));
            }
            if let Some(upkeep) = &mut self.upkeep {
                batch.notes.drain(..).for_each(|(chooser, note)| upkeep.choices.note(chooser, note));
            }
            batch.conditionals.drain(..).for_each(|conditional| self.defer(conditional, &mut own));
        }
        batches.push(own);
        let equalities: Vec<_> = batches.iter_mut().flat_map(|batch| batch.equalities.drain(..)).collect();
        batches.push(self.merge(&equalities));

        let first_new_link = self.table(TableId::LINKS).len();
        self.insert_facts(&batches);

        let links = self.table(TableId::LINKS);
        let new_links = links.rows(first_new_link..links.len()).map(Link::from_row);
        let reached = new_links
            .filter(|link| self.witnesses.is_inhabited(link.parent) && !self.witnesses.is_inhabited(link.child));
        self.inhabit(reached.map(|link| link.child).collect());
    }

    pub(super) fn witness_with(&mut self, key: Key, batch: &mut Batch) -> Node {
        self.witnesses.find(&key).unwrap_or_else(|| {
            let witness = self.new_unnamed(key);
            self.witnesses.all[witness.index()].key.facts(witness).for_each(|fact| batch.push(&fact));
            witness
        })
    }

    pub(super) fn new_unnamed(&mut self, key: Key) -> Node {
        self.record(Change::Witness);
        self.types.unnamed.push(Types::default());
        self.witnesses.push(key)
    }

    /// Files a fact under a witness that it waits for, or lets it through.
    fn defer(&mut self, conditional: Conditional, batch: &mut Batch) {
        match conditional.witnesses.iter().find(|&&witness| !self.witnesses.is_inhabited(witness)) {
            None => batch.push(&conditional.fact),
            Some(&witness) => {
                self.record(Change::Waiting(witness));
                self.witnesses.all[witness.index()].waiting.push(conditional);
            }
        }
    }

    /// The witnesses have elements, and so has everything below them.
    pub fn inhabit(&mut self, mut open: Vec<Node>) {
        while let Some(node) = open.pop() {
            if !self.witnesses.is_inhabited(node) {
                self.record(Change::Inhabited(node));
                let witness = &mut self.witnesses.all[node.index()];
                witness.is_inhabited = true;
                self.released.extend_from_slice(&witness.waiting);
                open.extend(self.links_from(node).map(|link| link.child));
            }
        }
    }

    /// Merges the pairs, and returns the replaced nodes' facts for their representatives to take over.
    fn merge(&mut self, pairs: &[[Node; 2]]) -> Batch {
        let mut replaced = Vec::new();
        for pair in pairs {
            let [a, b] = pair.map(|node| self.equality.find(node));
            self.make_constant(a);
            self.make_constant(b);
            if a != b {
                let node = self.equality.merge(a, b);
                self.record(Change::Merged(node));
                replaced.push(node);
            }
        }
        // A basis is copied by itself.
        let mut batch = Batch { is_closing: true, ..Batch::default() };
        if !replaced.is_empty() {
            for &node in &replaced {
                self.types[node].iter().for_each(|&concept| batch.push_type(node, concept));
            }
            self.copy_rows_of(&replaced, &mut batch);
        }
        batch
    }

    /// A witness that equals anything, even itself, has one element. Links to it become edges.
    pub(super) fn make_constant(&mut self, node: Node) {
        if !self.witnesses.is_constant(node) {
            self.record(Change::Constant(node));
            self.witnesses.all[node.index()].is_constant = true;
            let parents: Vec<Node> = self.links_to(node).map(|link| link.parent).collect();
            self.unsettled.extend(parents);
            self.unsettled.push(node);
        }
    }

    fn copy_rows_of(&mut self, nodes: &[Node], batch: &mut Batch) {
        let set: FxHashSet<Node> = nodes.iter().copied().collect();
        for (id, table) in (0..).map(TableId).zip(&mut self.tables) {
            // A scan spares the indexes, but many small merges must not each pay for one.
            if table.len() as usize <= 32 * nodes.len() {
                let is_affected = |row: &&[Node]| row[..table.node_columns()].iter().any(|node| set.contains(node));
                table.rows(0..table.len()).filter(is_affected).for_each(|row| batch.push_row(id, row));
            } else {
                for column in 0..table.node_columns() {
                    table.ensure_index(column);
                    nodes
                        .iter()
                        .flat_map(|&node| table.rows_with(column, node))
                        .for_each(|row| batch.push_row(id, row));
                }
            }
        }
    }

    /// Tables are filled side by side, and while the nodes get their concepts.
    fn insert_facts(&mut self, batches: &[Batch]) {
        let mut fillings = self.take_tables(batches);
        let closer =
            Closer { triggers: &self.triggers, reports_all: self.is_recording(), has_old_rows: self.has_old_rows };
        let (equality, types) = (&self.equality, &mut self.types);
        let mut add_types = || {
            let mut facts = Vec::from_iter(batches.iter().map(|batch| &batch.types[..])).concat();
            if !equality.is_trivial() {
                facts.iter_mut().for_each(|fact| fact.0 = equality.find(fact.0));
            }
            closer.add_all(types, facts)
        };
        let mut additions = if batches.iter().map(|batch| batch.cells.len()).sum::<usize>() < PARALLEL_CELLS {
            fillings.iter_mut().for_each(|filling| filling.fill(equality));
            add_types()
        } else {
            let fill = || fillings.par_iter_mut().with_max_len(1).for_each(|filling| filling.fill(equality));
            rayon::join(fill, add_types).1
        };
        // A node's first row of bindings gives it a concept.
        let refined = fillings.iter().flat_map(|Filling { id, table, length, .. }| {
            let concept = self.program.tables[id.index()].refines.into_iter();
            concept.flat_map(|concept| table.rows(*length..table.len()).map(move |row| (row[0], concept)))
        });
        let refined = refined.filter(|&(node, concept)| !self.has_type(node, concept)).collect();
        additions.extend(closer.add_all(&mut self.types, refined));
        fillings.into_iter().for_each(|filling| self.put_back(filling));
        additions.into_iter().for_each(|additions| self.note_types(additions));
    }

    fn take_tables<'a>(&mut self, batches: &'a [Batch]) -> Vec<Filling<'a>> {
        let mut runs: BTreeMap<TableId, Vec<(&[Node], usize)>> = BTreeMap::new();
        for batch in batches {
            for run in &batch.runs {
                let basis = self.program.tables[run.table.index()].basis.filter(|_| !run.is_closing);
                for table in basis.into_iter().chain([run.table]) {
                    runs.entry(table).or_default().push((&batch.cells[run.cells.clone()], run.count));
                }
            }
        }
        let take = |(id, runs): (TableId, _)| {
            let table = std::mem::take(&mut self.tables[id.index()]);
            Filling { id, length: table.len(), table, runs }
        };
        let mut fillings: Vec<_> = runs.into_iter().map(take).collect();
        // A large one that starts last would keep the other threads waiting.
        fillings.sort_by_cached_key(|filling| Reverse(filling.offered_rows()));
        fillings
    }

    fn put_back(&mut self, Filling { id, table, length, .. }: Filling<'_>) {
        if table.len() > length {
            self.fact_count += (table.len() - length) as usize;
            self.record(Change::Rows(id, length));
            if table.old == length {
                self.grown_tables.push(id);
            }
        }
        self.tables[id.index()] = table;
    }

    fn note_types(&mut self, (mut added, count): Additions) {
        self.fact_count += count;
        if self.is_recording() {
            added.iter().for_each(|&(node, concept)| self.record(Change::Type(node, concept)));
        }
        added.retain(|&(node, concept)| {
            let reach = self.triggers.concepts[concept.index()];
            if reach.is_listed {
                self.members.entry(concept).or_default().push(node);
            }
            reach.has_consequences(node, self.has_old_rows)
        });
        if !added.is_empty() {
            self.new_types.push(added);
        }
    }
}

/// A table that is out of the engine, to take in rows.
struct Filling<'a> {
    id: TableId,
    table: Table,
    /// How many rows it had.
    length: u32,
    /// Cells, and how many rows they make.
    runs: Vec<(&'a [Node], usize)>,
}

impl Filling<'_> {
    fn offered_rows(&self) -> usize {
        self.runs.iter().map(|run| run.1).sum()
    }

    fn fill(&mut self, equality: &Equality) {
        // Tables that lie side by side would share a cache line while they grow.
        let mut table = std::mem::take(&mut self.table);
        table.reserve(self.offered_rows());
        for &(cells, count) in &self.runs {
            if equality.is_trivial() {
                table.extend(cells, count);
            } else {
                let holds_nodes = (0..table.arity()).cycle().map(|column| column < table.node_columns());
                let represent = |(&cell, is_node)| if is_node { equality.find(cell) } else { cell };
                table.extend(&cells.iter().zip(holds_nodes).map(represent).collect::<Vec<_>>(), count);
            }
        }
        self.table = table;
    }
}
