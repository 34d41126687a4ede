//! `oxowl query`

use super::arguments::{Query, ResultsFormat};
use super::location::{self, Access};
use super::output::Output;
use super::{Failure, Job, Summary, results};
use crate::sparql::results::Unwritten;
use crate::sparql::{Evaluation, Snapshot, SnapshotSource, Text, pattern_of};
use crate::syntax::Input;
use crate::{Mode, Reasoner, Report};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use std::time::Instant;

pub(super) fn run(arguments: &Query, job: &mut Job<'_>) -> Result<(), Failure> {
    let (name, text) =
        super::read_request("the query", &arguments.request.query, &arguments.request.query_file, &job.budget)?;
    let mode = arguments.view.mode_for(&text)?;
    let (mut input, direct) = match &job.shared.location {
        Some(path) if mode != Mode::Materialized => {
            let (direct, input) = job.open_directly(location::open_existing(path, Access::Read)?, false)?;
            (input, Some(direct))
        }
        _ => (job.read_as_stored()?, None),
    };
    let (base, prefixes) = (job.shared.read_options().base, input.dataset.prefixes.clone());
    let mut query = Text { name: &name, text: &text, base: base.as_deref(), prefixes: &prefixes }.query()?;
    let format = results::format_for(&query, arguments.results_format)?;
    if arguments.spreadsheet_safe && !matches!(format, ResultsFormat::Csv | ResultsFormat::Tsv) {
        return Err(Failure::Usage("--spreadsheet-safe goes with --results-format csv or tsv".to_owned()));
    }

    let (snapshot, report) = if mode == Mode::Materialized {
        let (closure, report) = job.reasoner.reason(&mut input, &job.budget)?;
        (Snapshot::of_closure(&mut input, closure), report)
    } else {
        (Snapshot::of(&mut input), unreasoned(&input))
    };
    if mode == Mode::None {
        job.summary = Summary::WarningsOnly;
    } else if mode == Mode::QueryTime {
        job.reasoner.accept(report.clone())?;
    }
    let (report, started) = (job.report.insert(report), Instant::now());
    let evaluation = Evaluation {
        settings: Reasoner { prefixes, ..job.reasoner.clone() },
        mode,
        shows_report: true,
        unions_all_graphs: arguments.view.union_default_graph,
        budget: job.budget.clone(),
        evaluator: crate::sparql::evaluator(),
        services: None,
    };
    let source = direct.map_or_else(|| Ok(Rc::new(SnapshotSource::new(snapshot)) as _), |it| it.source(&job.budget))?;
    let source = evaluation.reason(pattern_of(&mut query), source)?;
    let answer = evaluation.answer(query, source.clone())?;
    let answer = if arguments.spreadsheet_safe { results::disarm(answer) } else { answer };
    job.console.stop_progress();
    Output::standard().fill(|writer| match results::write(answer, format, &input.dataset, writer) {
        Ok(()) => Ok(Ok(())),
        Err(Unwritten::Query(error)) => Ok(Err(error.into())),
        Err(Unwritten::Output(error)) => Err(error),
    })?;
    match source.report() {
        Some(found) if mode == Mode::QueryTime => {
            let skipped = [found.skipped, std::mem::take(&mut report.skipped)].concat();
            let warnings = [std::mem::take(&mut report.warnings), found.warnings].concat();
            *report = Report {
                skipped,
                warnings,
                skipped_lines: report.skipped_lines,
                load_time: report.load_time,
                reason_time: started.elapsed(),
                ..found
            };
        }
        // Only the query's class expressions are new.
        Some(found) => {
            report.complete &= found.complete;
            let new: Vec<_> = found.skipped.into_iter().filter(|entry| !report.skipped.contains(entry)).collect();
            report.skipped.extend(new);
        }
        None => report.write_time = started.elapsed(),
    }
    Ok(())
}

fn unreasoned(input: &Input) -> Report {
    let input_triples = input.slices().into_iter().flatten().collect::<FxHashSet<_>>().len() as u64;
    Report {
        input_triples,
        warnings: input.warnings.clone(),
        skipped: input.skipped.clone(),
        skipped_lines: input.skipped_lines,
        load_time: input.load_time,
        ..Report::default()
    }
}
