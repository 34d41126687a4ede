//! The RDF syntaxes.

mod entities;
mod json_depth;
mod lines;
mod scanner;
mod sink;
mod turtle;
mod write;
mod xml;
mod xml_repair;

pub(super) use sink::{BadLines, Sink};
pub(super) use turtle::write as write_turtle;
pub(crate) use write::{TripleWriter, fit, serializer};
pub(super) use xml_repair::repair as repair_xml;

use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;
use oxigraph::io::{RdfFormat, RdfParseError, RdfParser};
use std::io::{Cursor, Read};

/// Reads one document. With no `format` it may be Turtle, TriG, N-Triples or N-Quads.
pub(super) fn read(
    mut reader: impl Read + Send,
    format: Option<RdfFormat>,
    base: Option<&str>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let line_format = match format {
        Some(RdfFormat::RdfXml) => return xml::read(reader, base, sink),
        Some(format @ RdfFormat::JsonLd { .. }) => {
            return read_stream(json_depth::Guarded::new(reader), format, base, 0, sink);
        }
        Some(RdfFormat::NQuads) | None => RdfFormat::NQuads,
        Some(_) => RdfFormat::NTriples,
    };
    // Dumps are often one triple a line whatever they are called, so every text starts on the fast path.
    let skips_lines = sink.bad_lines.is_some() && format == Some(line_format);
    let Some(stop) = lines::read(&mut reader, line_format, skips_lines, sink)? else { return Ok(()) };
    if format == Some(line_format) {
        return Err(InputError::of_rdf(sink.name(), stop.error.into(), stop.line).into());
    }
    read_stream(Cursor::new(stop.unread).chain(reader), format.unwrap_or(RdfFormat::TriG), base, stop.line, sink)
}

fn read_stream(
    reader: impl Read,
    format: RdfFormat,
    base: Option<&str>,
    lines_before: u64,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let mut parser = RdfParser::from_format(format);
    if let Some(base) = base {
        parser = parser
            .with_base_iri(base)
            .map_err(|error| sink.error(None, format!("the base <{base}> is no IRI: {error}")))?;
    }
    let mut quads = parser.for_reader(reader);
    // After a fault the parser goes on at the next full stop, in the default graph.
    let (mut can_recover, mut bad_line) = (matches!(format, RdfFormat::Turtle | RdfFormat::TriG), None);
    for quad in &mut quads {
        match quad {
            Ok(quad) => {
                can_recover &= quad.graph_name.is_default_graph();
                sink.push(quad.as_ref())?
            }
            Err(RdfParseError::Io(error)) => return Err(read_error(sink.name(), error)),
            Err(RdfParseError::Syntax(error)) => {
                let line = error.location().map(|place| place.start.line);
                let fault = InputError::of_rdf(sink.name(), error.into(), lines_before);
                if !can_recover {
                    return Err(fault.into());
                } else if bad_line.replace(line) != Some(line) {
                    sink.skip(fault)?;
                }
            }
        }
    }
    quads.prefixes().for_each(|(name, namespace)| sink.dataset.prefixes.declare(name, namespace));
    Ok(())
}
