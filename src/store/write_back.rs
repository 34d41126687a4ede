//! Reads a store, and writes the consequences back into it, once.

use super::changes::{Changes, Target};
use super::meta::{self, Digest};
use super::stored_form;
use crate::budget::{Budget, Progress};
use crate::error::Error;
use crate::model::vocabulary::{INFERRED_GRAPH, META_GRAPH};
use crate::model::{Dataset, Dictionary, IdQuad, Run};
use crate::reasoner::Reasoner;
use crate::report::Report;
use crate::syntax::{Input, Loader, ReadOptions};
use oxigraph::store::Store;
use rayon::prelude::*;
use std::path::PathBuf;
use std::time::Instant;

/// Writes the consequences of all graphs of `store` into its [`INFERRED_GRAPH`](super::INFERRED_GRAPH).
///
/// This is [`Reasoner::materialize`] with the default settings.
pub fn materialize(store: &Store) -> Result<Report, Error> {
    Reasoner::new().materialize(store)
}

/// What a store lacks, and should not have.
pub(crate) struct WriteBack {
    changes: Changes,
    terms: Dictionary,
    pub files: Vec<PathBuf>,
}

impl WriteBack {
    pub fn apply(&self, target: &Target, budget: &Budget, report: &mut Report) -> Result<(), Error> {
        let started = Instant::now();
        self.changes.write(target, &self.terms, budget)?;
        report.write_time = started.elapsed();
        Ok(())
    }
}

impl Reasoner {
    /// Makes the store's [`INFERRED_GRAPH`](super::INFERRED_GRAPH) hold exactly the consequences that are not asserted.
    ///
    /// Only the difference is written, in one transaction, and no other graph but [`META_GRAPH`](super::META_GRAPH)
    /// changes. Writes by others during the call are not reasoned over.
    pub fn materialize(&self, store: &Store) -> Result<Report, Error> {
        let budget = self.start_budget();
        let (write_back, mut report) = self.plan_write_back(Some(store), &[], &ReadOptions::default(), &budget)?;
        write_back.apply(&Target::new(store, false), &budget, &mut report)?;
        Ok(report)
    }

    /// Whether the store's inferred graph was written with these settings, and no quad has changed since.
    ///
    /// It reads the whole store, and does no reasoning.
    pub fn is_current(&self, store: &Store) -> Result<bool, Error> {
        let mut dataset = scan(store, &self.start_budget())?;
        let quads = distinct_quads(&dataset, &dataset.runs);
        Ok(meta::is_current(&quads, Digest::of(&quads, &dataset.terms), self, &mut dataset.terms) == Some(true))
    }

    /// Reads the store, then the files in the form that the store would give them. Says how many runs the store had.
    pub(crate) fn read_as_stored(
        &self,
        store: Option<&Store>,
        files: &[PathBuf],
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<(Input, usize), Error> {
        let started = Instant::now();
        let dataset = store.map(|store| scan(store, budget)).transpose()?.unwrap_or_default();
        let stored_runs = dataset.runs.len();
        let mut input = self.read_files(dataset, files, options, budget)?;
        stored_form::store_literals(&mut input.dataset, stored_runs, crate::model::stored_term);
        if store.is_some() {
            stored_form::store_blank_nodes(&mut input.dataset, stored_runs);
        }
        input.load_time = started.elapsed();
        Ok((input, stored_runs))
    }

    /// Adds the files and what they import to the dataset.
    pub(crate) fn read_files(
        &self,
        dataset: Dataset,
        files: &[PathBuf],
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<Input, Error> {
        let started = Instant::now();
        let mut loader = Loader::new(Dataset { prefixes: self.prefixes.clone(), ..dataset }, options, budget);
        files.iter().try_for_each(|file| loader.read(file))?;
        let mut input = loader.finish(self.graphs.as_deref())?;
        input.load_time = started.elapsed();
        Ok(input)
    }

    /// Works out what to write so that the store has the files and the consequences. `None` is a new store.
    pub(crate) fn plan_write_back(
        &self,
        store: Option<&Store>,
        files: &[PathBuf],
        options: &ReadOptions,
        budget: &Budget,
    ) -> Result<(WriteBack, Report), Error> {
        let empty = Store::new()?;
        let (mut input, stored_runs) = self.read_as_stored(Some(store.unwrap_or(&empty)), files, options, budget)?;
        let (closure, report) = self.reason(&mut input, budget)?;

        let mut dataset = input.dataset;
        let old = distinct_quads(&dataset, &dataset.runs[..stored_runs]);
        let mut new = distinct_quads(&dataset, &dataset.runs);
        new.retain(|(_, graph)| !matches!(*graph, Some(INFERRED_GRAPH | META_GRAPH)));
        new.extend(closure.triples(self.same_as)?.map(|triple| (triple, Some(INFERRED_GRAPH))));
        new.extend(meta::describe(Digest::of(&new, &dataset.terms), self, &mut dataset.terms));
        new.par_sort_unstable();
        let mut changes = Changes::default();
        changes.replace(old.into_iter(), new.into_iter());
        Ok((WriteBack { changes, terms: dataset.terms, files: input.files }, report))
    }
}

/// Sorted.
pub(super) fn distinct_quads(dataset: &Dataset, runs: &[Run]) -> Vec<IdQuad> {
    let mut quads: Vec<IdQuad> =
        runs.iter().flat_map(|run| dataset.triples_of(run).iter().map(|&triple| (triple, run.graph))).collect();
    quads.par_sort_unstable();
    quads.dedup();
    quads
}

fn scan(store: &Store, budget: &Budget) -> Result<Dataset, Error> {
    meta::check_version(store)?;
    let mut dataset = Dataset::of_the_store();
    for (count, quad) in store.iter().enumerate() {
        dataset.push(quad?.as_ref());
        if count % 4096 == 0 {
            budget.advance(Progress::Reading(count))?;
        }
    }
    Ok(dataset)
}
