//! A store and files as one input.

use super::{meta, stored_form};
use crate::budget::{Budget, Progress};
use crate::error::Error;
use crate::model::{Dataset, IdQuad, Run};
use crate::reasoner::Reasoner;
use crate::syntax::{Input, Loader, ReadOptions};
use oxigraph::store::Store;
use rayon::prelude::*;
use std::path::PathBuf;
use std::time::Instant;

impl Reasoner {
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
        input.dataset.same_as_terms = self.same_as_terms;
        input.load_time = started.elapsed();
        Ok(input)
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

pub(super) fn scan(store: &Store, budget: &Budget) -> Result<Dataset, Error> {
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
