//! `oxowl convert`, and what `oxowl rules` shares with it.

use super::arguments::{Convert, Destination};
use super::output::Output;
use super::{Failure, Job, Summary};
use crate::model::{Dataset, Document};
use crate::rewrite::{Refusal, check_bindings, make_plain, normalize};
use crate::syntax::{Format, Input, Prepared, Syntax, describe_axiom};
use crate::{Report, Skipped};

/// An output for an ontology.
pub(super) struct Target {
    output: Output,
    pub syntax: Syntax,
    packing: Option<&'static str>,
}

impl Target {
    pub fn new(destination: &Destination, default: Format, job: &Job<'_>) -> Result<Self, Failure> {
        let Some(path) = &destination.output else {
            let syntax = destination.to.unwrap_or(Syntax::Readable(default));
            return Ok(Self { output: Output::standard(), syntax, packing: None });
        };
        let (extension, packing) = Format::extension_of(path);
        let implied =
            if extension.is_empty() { Some(Syntax::Readable(default)) } else { Syntax::from_name(&extension) };
        let syntax = destination.to.or(implied).ok_or_else(|| {
            Failure::Usage(format!("{} has no extension that names a syntax: say which with --to", path.display()))
        })?;
        Ok(Self { output: Output::create(path, &job.inputs)?, syntax, packing })
    }

    /// `preface` comes first, as it is.
    pub fn write(
        self,
        preface: &str,
        prepared: &Prepared,
        input: &Input,
        skipped: Vec<Skipped>,
        job: &mut Job<'_>,
    ) -> Result<(), Failure> {
        self.output.spare(&job.inputs)?;
        let report =
            Report { complete: skipped.is_empty(), skipped, warnings: input.warnings.clone(), ..Report::default() };
        (job.report, job.summary) = (Some(job.reasoner.accept(report)?), Summary::Translation);
        job.console.stop_progress();
        self.output.fill_packed(self.packing, |writer| {
            writer.write_all(preface.as_bytes())?;
            prepared.write(&input.dataset, writer).map(Ok)
        })
    }
}

pub(super) fn refusal(refusal: Refusal, document: &Document, dataset: &Dataset) -> Failure {
    let axiom = describe_axiom(&document.ontology, dataset, &refusal.axiom);
    let message = format!("{}: {}\n  {axiom}", dataset.locate(refusal.origin), refusal.reason);
    if refusal.is_malformed { Failure::Usage(message) } else { Failure::Limit(message) }
}

pub(super) fn run(arguments: &Convert, job: &mut Job<'_>) -> Result<(), Failure> {
    let target = Target::new(&arguments.destination, Format::Turtle, job)?;
    let mut input = job.read()?;
    let merges = arguments.merge_imports || arguments.plain || target.syntax == Syntax::Tptp;
    if let Some(format) = target.syntax.rdf().filter(|_| !arguments.plain && !arguments.normalize) {
        let prepared = Prepared::Quads(format, input.own_quads(merges));
        return target.write("", &prepared, &input, Vec::new(), job);
    }
    input.dataset.set_helpers_apart();
    input.name_blank_nodes(arguments.plain);
    let (mut document, mut skipped) = input.document(merges);
    let dataset = &mut input.dataset;
    let translated = match (arguments.plain, arguments.normalize) {
        (true, _) => make_plain(&mut document, &mut dataset.terms, arguments.destination.max_axioms),
        (_, true) => normalize(&mut document, &mut dataset.terms),
        _ if target.syntax == Syntax::Tptp => check_bindings(&document),
        _ => Ok(()),
    };
    translated.map_err(|cause| refusal(cause, &document, dataset))?;
    dataset.declare_helpers();
    let prepared = Prepared::new(&mut document, target.syntax, dataset, &mut skipped, &job.budget)?;
    target.write("", &prepared, &input, skipped, job)
}
