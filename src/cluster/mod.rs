//! Materializing on several processes.
//!
//! Each process has the axioms, and its share of the terms. A fact lives where its first term does. Rules run as joins in
//! differential dataflow. Every process makes the same calls on [`Peers`] in the same order.

mod closure;
mod hierarchies;
mod hosts;
mod joins;
mod output;
mod peers;
mod plan;
mod requests;
mod sources;
mod terms;

pub(crate) use hosts::Hosts;
pub(crate) use peers::{Peers, Verdict};

use crate::budget::Budget;
use crate::reasoner::Replica;
use crate::syntax::ReadOptions;
use crate::{Clash, Error, Limit, Reasoner, Report, Skipped};
use closure::Closure;
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use sources::Sources;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

/// Why a process gives up.
pub(crate) enum Stop {
    Error(Error),
    /// The ontology cannot be distributed, or a peer cannot be reached.
    Refused(String),
    Output(io::Error),
    /// Another process has given up, and all know.
    Elsewhere(Verdict),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

pub(crate) struct Task<'a> {
    pub settings: &'a Reasoner,
    pub files: &'a [PathBuf],
    pub options: &'a ReadOptions,
    pub with_input: bool,
    pub budget: &'a Budget,
}

/// What one process adds to the report.
#[derive(Serialize, Deserialize)]
struct Findings {
    is_complete: bool,
    input_triples: u64,
    skipped_lines: u64,
    skipped: Vec<(String, String)>,
    warnings: Vec<String>,
    clashes: Vec<(Vec<String>, String)>,
    clash_count: u64,
}

/// Writes this process's part, and returns the report on the whole.
pub(crate) fn materialize(task: &Task<'_>, peers: &mut Peers, writer: &mut dyn Write) -> Result<Report, Stop> {
    let mut outcome = reason_and_write(task, peers, writer);
    if let Err(Stop::Error(Error::Inconsistent(report))) = &mut outcome {
        report
            .warnings
            .insert(0, "a cluster stops at its first clashes, so there may be more than it counts".to_owned());
    }
    outcome
}

fn reason_and_write(task: &Task<'_>, peers: &mut Peers, writer: &mut dyn Write) -> Result<Report, Stop> {
    let started = Instant::now();
    let mut sources = Sources::read(task, peers)?;
    let replica = Replica::new(sources.replicate(task, peers)?, task.settings, task.budget)?;
    let obstacles = replica.obstacles();
    if !obstacles.is_empty() {
        return Err(Stop::Refused(format!("the ontology cannot be distributed:\n  {}", obstacles.join("\n  "))));
    }
    let mut closure = Closure::new(replica, task.budget, peers)?;
    let (asserted, notes) = sources.hand_over(&mut closure, peers)?;
    let load_time = started.elapsed();

    let hierarchies = if closure.saturate(peers)? { hierarchies::find(&mut closure, peers)? } else { Vec::new() };
    let own = closure.replica.report();
    let findings = Findings {
        is_complete: own.complete,
        input_triples: asserted.len() as u64,
        skipped_lines: notes.skipped_lines,
        skipped: own.skipped.into_iter().chain(notes.skipped).map(|entry| (entry.axiom, entry.reason)).collect(),
        warnings: [notes.warnings, own.warnings].concat(),
        clashes: closure.clashes(),
        clash_count: closure.clash_count(),
    };
    let report = Report { load_time, reason_time: started.elapsed() - load_time, ..combine(peers.gather(&findings)?) };
    let mut report = task.settings.accept(report)?;

    let started = Instant::now();
    let inferred = output::write(&closure, &asserted, hierarchies, task.with_input, peers, writer)?;
    report.inferred_triples = peers.gather(&inferred)?.into_iter().sum();
    task.budget.allows(Limit::InferredTriples, report.inferred_triples)?;
    report.write_time = started.elapsed();
    Ok(report)
}

fn combine(all: Vec<Findings>) -> Report {
    let skipped: IndexSet<_> = all.iter().flat_map(|one| one.skipped.clone()).collect();
    let warnings: IndexSet<_> = all.iter().flat_map(|one| one.warnings.clone()).collect();
    let clashes = all.iter().flat_map(|one| one.clashes.clone()).take(crate::reasoner::MAX_CLASHES);
    let clashes = Vec::from_iter(clashes.map(|(individuals, axiom)| Clash { individuals, axiom, terms: Vec::new() }));
    let complete = all.iter().all(|one| one.is_complete);
    Report {
        consistent: if clashes.is_empty() { complete.then_some(true) } else { Some(false) },
        complete,
        input_triples: all.iter().map(|one| one.input_triples).sum(),
        skipped_lines: all.iter().map(|one| one.skipped_lines).sum(),
        skipped: skipped.into_iter().map(|(axiom, reason)| Skipped { axiom, reason }).collect(),
        warnings: warnings.into_iter().collect(),
        clashes,
        clash_count: all.iter().map(|one| one.clash_count).sum(),
        ..Report::default()
    }
}
