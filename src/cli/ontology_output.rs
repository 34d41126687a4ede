//! Where `convert` and `rules` write, and how they refuse.

use super::arguments::Destination;
use super::output::Output;
use super::{Failure, Job, Summary};
use crate::model::{Dataset, Document};
use crate::rewrite::Refusal;
use crate::syntax::{Format, Input, Prepared, Syntax, describe_axiom};
use crate::{Report, Skipped};

pub(super) struct OntologyOutput {
    output: Output,
    pub syntax: Syntax,
    packing: Option<&'static str>,
}

impl OntologyOutput {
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

    /// Writes `preface` as it is and then the ontology, and gives the job its report.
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
