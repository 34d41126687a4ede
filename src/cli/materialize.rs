//! `oxowl materialize`

use super::arguments::Materialize;
use super::location::{self, Access};
use super::triple_output::TripleOutput;
use super::{Failure, Job};
use crate::model::vocabulary::INFERRED_GRAPH;
use crate::model::{Graph, Triple};
use crate::store::Target;
use crate::syntax::Input;
use rayon::prelude::*;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Instant;

pub(super) fn run(arguments: &Materialize, job: &mut Job<'_>) -> Result<(), Failure> {
    job.reasoner.same_as = arguments.same_as();
    match (&arguments.cluster, &job.shared.location) {
        #[cfg(feature = "cluster")]
        (Some(hosts), _) => super::cluster::run(hosts, arguments, job),
        #[cfg(not(feature = "cluster"))]
        (Some(_), _) => Err(Failure::Usage("--cluster needs a build with the feature `cluster`".to_owned())),
        (None, Some(path)) => into_store(path, job),
        (None, None) => into_file(arguments, job),
    }
}

fn into_store(path: &Path, job: &mut Job<'_>) -> Result<(), Failure> {
    // A new store is not created until there is something to put in it.
    let is_new = !location::exists(path)? && !job.shared.files.is_empty();
    let store = (!is_new).then(|| location::open_existing(path, Access::Write)).transpose()?;
    let (write_back, report) =
        job.reasoner.plan_write_back(store.as_ref(), &job.shared.files, &job.shared.read_options(), &job.budget)?;
    job.inputs.extend_from_slice(&write_back.files);
    let store = store.map_or_else(|| location::open(path, Access::Write), Ok)?;
    write_back.apply(&Target::new(&store, true), &job.budget, job.report.insert(report))?;
    location::flush(&store, job.console);
    Ok(())
}

fn into_file(arguments: &Materialize, job: &mut Job<'_>) -> Result<(), Failure> {
    let target = TripleOutput::new(arguments.output.as_deref(), job)?;
    let mut input = job.read()?;
    target.output.spare(&job.inputs)?;
    let (closure, report) = job.reasoner.reason(&mut input, &job.budget)?;
    let report = job.report.insert(report);

    let started = Instant::now();
    let has_graphs = target.has_graphs();
    let asserted = if arguments.with_input { asserted(&input, has_graphs) } else { Vec::new() };
    let inferred = closure.triples(arguments.same_as())?.map(|triple| (has_graphs.then_some(INFERRED_GRAPH), triple));
    if arguments.output.is_none() && io::stdout().is_terminal() {
        job.console.stop_progress();
    }
    target.write(&input.dataset, asserted.into_iter().chain(inferred), &job.budget)?;
    report.write_time = started.elapsed();
    Ok(())
}

/// What was read, each triple once. Where graphs are lost, only those that were reasoned over.
fn asserted(input: &Input, has_graphs: bool) -> Vec<(Graph, Triple)> {
    let runs = input.dataset.runs.iter().filter(|run| has_graphs || input.is_read(run));
    let mut quads: Vec<_> = runs
        .flat_map(|run| input.dataset.triples_of(run).iter().map(|&triple| (run.graph.filter(|_| has_graphs), triple)))
        .collect();
    quads.par_sort_unstable();
    quads.dedup();
    quads
}
