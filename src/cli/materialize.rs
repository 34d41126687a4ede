//! `oxowl materialize`

use super::arguments::Materialize;
use super::location::{self, Access};
use super::output::Output;
use super::{Failure, Job};
use crate::budget::Budget;
use crate::model::vocabulary::INFERRED_GRAPH;
use crate::model::{Dataset, Graph, Triple};
use crate::syntax::{Format, Input, TripleWriter};
use crate::{Progress, store};
use oxigraph::io::RdfFormat;
use rayon::prelude::*;
use std::io::{self, IsTerminal, Write};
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
    let (changes, report) =
        job.reasoner.plan_write_back(store.as_ref(), &job.shared.files, &job.shared.read_options(), &job.budget)?;
    job.inputs.extend_from_slice(&changes.files);
    let store = store.map_or_else(|| location::open(path, Access::Write), Ok)?;
    changes.apply(&store::Target::new(&store, true), &job.budget, job.report.insert(report))?;
    location::flush(&store, job.console);
    Ok(())
}

fn into_file(arguments: &Materialize, job: &mut Job<'_>) -> Result<(), Failure> {
    let target = Target::new(arguments.output.as_deref(), job)?;
    let mut input = job.read()?;
    target.output.spare(&job.inputs)?;
    let (closure, report) = job.reasoner.reason(&mut input, &job.budget)?;
    let report = job.report.insert(report);

    let started = Instant::now();
    let has_graphs = matches!(target.format, RdfFormat::NQuads | RdfFormat::TriG);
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

/// An output for triples.
pub(super) struct Target {
    pub output: Output,
    format: RdfFormat,
    packing: Option<&'static str>,
}

impl Target {
    pub fn new(path: Option<&Path>, job: &Job<'_>) -> Result<Self, Failure> {
        let Some(path) = path else {
            return Ok(Self { output: Output::standard(), format: RdfFormat::NTriples, packing: None });
        };
        let (extension, packing) = Format::extension_of(path);
        let format = if extension.is_empty() { Some(Format::NTriples) } else { Format::from_name(&extension) };
        let format = format.and_then(Format::rdf);
        let format = format.ok_or_else(|| {
            Failure::Usage(format!(
                "cannot write {}: use .nt, .ttl, .nq, .trig, .rdf or .jsonld, with or without .gz, .bz2 or .zst",
                path.display()
            ))
        })?;
        Ok(Self { output: Output::create(path, &job.inputs)?, format, packing })
    }

    pub fn write(
        self,
        dataset: &Dataset,
        quads: impl Iterator<Item = (Graph, Triple)>,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let write = |writer: &mut dyn Write| {
            let mut writer = TripleWriter::new(dataset, self.format, writer);
            for (count, (graph, triple)) in quads.enumerate() {
                if count % 4096 == 0
                    && let Err(late) = budget.advance(Progress::Writing(count))
                {
                    return Ok(Err(late.into()));
                }
                writer.write(triple, graph)?;
            }
            writer.finish().map(Ok)
        };
        self.output.fill_packed(self.packing, write)
    }
}
