//! `oxowl query`

use super::arguments::Query;
use super::output::Output;
use super::{Failure, Job, Summary, results};
use crate::sparql::results::Unwritten;
use crate::sparql::{Evaluation, Snapshot, SnapshotSource, Text};
use crate::syntax::Input;
use crate::{Mode, Report};
use rustc_hash::FxHashSet;
use spareval::QueryEvaluator;
use std::rc::Rc;
use std::time::Instant;

pub(super) fn run(arguments: &Query, job: &mut Job<'_>) -> Result<(), Failure> {
    let (name, text) = super::read_request("the query", &arguments.query, &arguments.query_file)?;
    let mode = arguments.view.mode_for(&text)?;
    let (mut input, base) = (job.read_as_stored()?, job.shared.read_options().base);
    let query = Text { name: &name, text: &text, base: base.as_deref(), prefixes: &input.dataset.prefixes }.query()?;
    let format = results::format_for(&query, arguments.results_format)?;

    let (snapshot, report) = if mode == Mode::None {
        job.summary = Summary::None;
        (Snapshot::of(&mut input), unreasoned(&input))
    } else {
        let (closure, report) = job.reasoner.reason(&mut input, &job.budget)?;
        (Snapshot::of_closure(&mut input, closure), report)
    };
    let (report, started) = (job.report.insert(report), Instant::now());
    let evaluation = Evaluation {
        is_reasoning: mode != Mode::None,
        unions_all_graphs: arguments.view.union_default_graph,
        budget: job.budget.clone(),
        evaluator: QueryEvaluator::new(),
    };
    let answer = evaluation.query(query, Rc::new(SnapshotSource::new(snapshot)))?;
    job.console.stop_progress();
    Output::standard().fill(|writer| match results::write(answer, format, &input.dataset, writer) {
        Ok(()) => Ok(Ok(())),
        Err(Unwritten::Query(error)) => Ok(Err(error.into())),
        Err(Unwritten::Output(error)) => Err(error),
    })?;
    report.write_time = started.elapsed();
    Ok(())
}

fn unreasoned(input: &Input) -> Report {
    let input_triples = input.slices().into_iter().flatten().collect::<FxHashSet<_>>().len() as u64;
    Report { input_triples, warnings: input.warnings.clone(), load_time: input.load_time, ..Report::default() }
}
