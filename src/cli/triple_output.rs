//! Where `materialize` and `classify` write, in the RDF syntax that the file's name asks for.

use super::output::Output;
use super::{Failure, Job};
use crate::Progress;
use crate::budget::Budget;
use crate::model::{Dataset, Graph, Triple};
use crate::syntax::{Format, TripleWriter};
use oxigraph::io::RdfFormat;
use std::io::Write;
use std::path::Path;

pub(super) struct TripleOutput {
    pub output: Output,
    format: RdfFormat,
    packing: Option<&'static str>,
}

impl TripleOutput {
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

    pub fn has_graphs(&self) -> bool {
        matches!(self.format, RdfFormat::NQuads | RdfFormat::TriG)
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
