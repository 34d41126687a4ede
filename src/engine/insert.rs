//! Takes in what the workers found. Only this changes the engine's facts.

use super::suppose::Change;
use super::types::{Closer, Types};
use super::witnesses::{Conditional, Key, Link};
use super::{Batch, Concept, Engine, Node, Table, TableId};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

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
        let mut types = Vec::with_capacity(batches.iter().map(|batch| batch.types.len()).sum());
        self.insert_rows(&batches, &mut types);
        batches.into_iter().for_each(|batch| types.extend(batch.types));
        self.insert_types(types);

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

    /// Appends to `types` the concepts that new rows of bindings give.
    fn insert_rows(&mut self, batches: &[Batch], types: &mut Vec<(Node, Concept)>) {
        let mut runs: FxHashMap<TableId, Vec<(&[Node], usize)>> = FxHashMap::default();
        for batch in batches {
            for run in &batch.runs {
                let basis = self.program.tables[run.table.index()].basis.filter(|_| !run.is_closing);
                for table in basis.into_iter().chain([run.table]) {
                    runs.entry(table).or_default().push((&batch.cells[run.cells.clone()], run.count));
                }
            }
        }
        let mut jobs: Vec<_> =
            runs.into_iter().map(|(id, runs)| (id, std::mem::take(&mut self.tables[id.index()]), runs)).collect();
        jobs.sort_unstable_by_key(|(id, ..)| *id);
        let lengths: Vec<u32> = jobs.iter().map(|(_, table, _)| table.len()).collect();
        let equality = &self.equality;
        let fill = |(_, table, runs): &mut (TableId, Table, Vec<(&[Node], usize)>)| {
            table.reserve(runs.iter().map(|run| run.1).sum());
            for &(cells, count) in runs.iter() {
                if equality.is_trivial() {
                    table.extend(cells, count);
                } else {
                    let holds_nodes = (0..table.arity()).cycle().map(|column| column < table.node_columns());
                    let current = cells
                        .iter()
                        .zip(holds_nodes)
                        .map(|(&cell, is_node)| if is_node { equality.find(cell) } else { cell });
                    table.extend(&current.collect::<Vec<_>>(), count);
                }
            }
        };
        if batches.iter().map(|batch| batch.cells.len()).sum::<usize>() < PARALLEL_CELLS {
            jobs.iter_mut().for_each(fill);
        } else {
            jobs.par_iter_mut().with_max_len(1).for_each(fill);
        }
        for ((id, table, _), length) in jobs.into_iter().zip(lengths) {
            if table.len() > length {
                self.fact_count += (table.len() - length) as usize;
                self.record(Change::Rows(id, length));
                if let Some(concept) = self.program.tables[id.index()].refines {
                    types.extend(
                        table
                            .rows(length..table.len())
                            .map(|row| (row[0], concept))
                            .filter(|&(node, _)| !self.has_type(node, concept)),
                    );
                }
                if table.old == length {
                    self.grown_tables.push(id);
                }
            }
            self.tables[id.index()] = table;
        }
    }

    fn insert_types(&mut self, mut facts: Vec<(Node, Concept)>) {
        if !self.equality.is_trivial() {
            facts.iter_mut().for_each(|fact| fact.0 = self.equality.find(fact.0));
        }
        // The stable sort makes use of the runs that batches bring.
        facts.par_sort_by_key(|fact| fact.0);
        let (named, unnamed) = facts.split_at(facts.partition_point(|fact| fact.0.is_named()));
        let closer = Closer { triggers: &self.triggers.concepts, reports_all: self.is_recording() };
        let mut additions = closer.add(&mut self.types.named, 0, named);
        additions.extend(closer.add(&mut self.types.unnamed, 0, unnamed));
        for (added, count) in additions {
            self.fact_count += count;
            for (node, concept) in added {
                self.record(Change::Type(node, concept));
                let triggers = &self.triggers.concepts[concept.index()];
                if triggers.is_listed {
                    self.members.entry(concept).or_default().push(node);
                }
                if triggers.reaches_out() {
                    self.new_types.push((node, concept));
                }
            }
        }
    }
}
