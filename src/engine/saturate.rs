//! Draws consequences in waves. Threads read the engine as it stands, and what they find is inserted between waves.

use super::worker::Worker;
use super::{Batch, Concept, Engine, Node, TableId};
use crate::budget::{Budget, Interrupted, Progress};
use crate::limits::Limit;
use rayon::prelude::*;
use std::ops::Range;

/// The facts that one wave starts from. It bounds the duplicates that pile up before they are merged.
const WAVE: usize = 1 << 17;
/// The facts that one task starts from. It is fixed, so that results never depend on the threads.
const TASK: usize = 1 << 10;
/// Not every fact becomes a triple. Those are counted at the end, unless the facts outnumber their limit by this far.
const FACTS_PER_TRIPLE: usize = 10;
const SPARE_FACTS: usize = 10_000_000;

enum Task<'a> {
    Types(&'a [(Node, Concept)]),
    Rows(TableId, Range<u32>),
    Successors(&'a [Node]),
}

impl Engine {
    /// Draws every consequence. Rules run out first, so that a node chooses its successors from as
    /// many universals as possible at once.
    pub fn saturate(&mut self, budget: &Budget) -> Result<(), Interrupted> {
        let given = self.fact_count;
        loop {
            budget.allows(Limit::Witnesses, self.witnesses.all.len() as u64)?;
            budget.allows(
                Limit::InferredTriples,
                (self.fact_count.saturating_sub(given.saturating_mul(1 + FACTS_PER_TRIPLE) + SPARE_FACTS)
                    / FACTS_PER_TRIPLE) as u64,
            )?;
            let batches = if !self.released.is_empty() {
                vec![Batch { conditionals: std::mem::take(&mut self.released), ..Batch::default() }]
            } else if !self.new_types.is_empty() || !self.grown_tables.is_empty() {
                self.apply_rules(budget)
            } else if !self.unsettled.is_empty() || !self.choosers.is_empty() {
                self.choose_successors(budget)
            } else {
                return Ok(());
            };
            budget.advance(Progress::Reasoning(self.fact_count))?;
            self.insert(batches);
        }
    }

    fn apply_rules(&mut self, budget: &Budget) -> Vec<Batch> {
        let (mut types, mut room) = (Vec::new(), WAVE as u32);
        while let Some(mut piece) = self.new_types.pop_if(|_| room > 0) {
            if let Some(kept) = piece.len().checked_sub(room as usize).filter(|&kept| kept > 0) {
                let taken = piece.split_off(kept);
                self.new_types.push(std::mem::replace(&mut piece, taken));
            }
            room -= piece.len() as u32;
            types.push(piece);
        }
        let mut tasks: Vec<Task<'_>> =
            types.iter().rev().flat_map(|piece| piece.chunks(TASK)).map(Task::Types).collect();
        for &id in &self.grown_tables {
            let table = &mut self.tables[id.index()];
            table.current = table.len().min(table.old + room);
            room -= table.current - table.old;
            self.has_old_rows |= table.current > 0;
            let starts = (table.old..table.current).step_by(TASK);
            tasks.extend(starts.map(|start| Task::Rows(id, start..table.current.min(start + TASK as u32))));
        }
        let batches = self.run(&tasks, WAVE - room as usize, budget);
        self.grown_tables.retain(|id| {
            let table = &mut self.tables[id.index()];
            table.old = table.current;
            table.old < table.len()
        });
        batches
    }

    fn choose_successors(&mut self, budget: &Budget) -> Vec<Batch> {
        if self.choosers.is_empty() {
            self.choosers = std::mem::take(&mut self.unsettled);
            self.choosers.iter_mut().for_each(|node| *node = self.equality.find(*node));
            self.choosers.par_sort_unstable();
            self.choosers.dedup();
        }
        let mut nodes = self.choosers.split_off(self.choosers.len().saturating_sub(WAVE / 4));
        nodes.iter_mut().for_each(|node| *node = self.equality.find(*node));
        let tasks: Vec<Task<'_>> = nodes.chunks(TASK / 4).map(Task::Successors).collect();
        self.run(&tasks, nodes.len(), budget)
    }

    fn run(&self, tasks: &[Task<'_>], size: usize, budget: &Budget) -> Vec<Batch> {
        let perform = |worker: &mut Worker<'_>, tasks: &[Task<'_>]| {
            for task in tasks {
                match task {
                    Task::Types(facts) => worker.propagate_types(facts),
                    Task::Rows(table, numbers) => worker.propagate_rows(*table, numbers.clone()),
                    Task::Successors(nodes) => nodes.iter().for_each(|&node| worker.choose_successors(node)),
                }
            }
            std::mem::take(&mut worker.batch)
        };
        let new_worker = || Worker::new(self, budget);
        if size < TASK / 2 {
            vec![perform(&mut new_worker(), tasks)]
        } else {
            tasks.par_chunks(1).map_init(new_worker, perform).collect()
        }
    }
}
