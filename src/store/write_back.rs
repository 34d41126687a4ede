//! Writes a store's consequences back into it, once.

use super::changes::{Changes, Target};
use super::meta::{self, Digest};
use super::reading::{distinct_quads, scan};
use crate::budget::Budget;
use crate::error::Error;
use crate::model::Dictionary;
use crate::model::vocabulary::{INFERRED_GRAPH, META_GRAPH};
use crate::reasoner::Reasoner;
use crate::report::Report;
use crate::syntax::ReadOptions;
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

/// What a store lacks, and what it should no longer have.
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
