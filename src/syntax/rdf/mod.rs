//! The RDF syntaxes.

mod json_depth;
mod lines;
mod piece;
mod sink;
mod turtle;
mod unclosed;
mod write;
mod xml;

pub(super) use sink::{BadLines, Sink};
pub(super) use turtle::write as write_turtle;
pub(crate) use write::{TripleWriter, fit, serializer};
pub(super) use xml::repair as repair_xml;

use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;
use oxigraph::io::{RdfFormat, RdfParseError, RdfParser};
use std::cell::RefCell;
use std::io::{BufReader, Cursor, Read};
use unclosed::{Closing, Hazards};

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
            return read_stream(json_depth::Guarded::new(reader), format, base, 0, None, sink);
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
    let (rest, format) = (Cursor::new(stop.unread).chain(reader), format.unwrap_or(RdfFormat::TriG));
    if sink.bad_lines.is_none() {
        return read_stream(rest, format, base, stop.line, None, sink);
    }
    let hazards = RefCell::default();
    read_stream(Closing::new(BufReader::new(rest), &hazards), format, base, stop.line, Some(&hazards), sink)
}

/// With `hazards`, it goes on after a fault, at the next full stop.
fn read_stream(
    reader: impl Read,
    format: RdfFormat,
    base: Option<&str>,
    lines_before: u64,
    hazards: Option<&RefCell<Hazards>>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let mut parser = RdfParser::from_format(format);
    if let Some(base) = base {
        parser = parser
            .with_base_iri(base)
            .map_err(|error| sink.error(None, format!("the base <{base}> is no IRI: {error}")))?;
    }
    let mut quads = parser.for_reader(reader);
    let mut bad_line = None;
    for quad in &mut quads {
        match quad {
            Ok(quad) => sink.push(quad.as_ref())?,
            Err(RdfParseError::Io(error)) => return Err(read_error(sink.name(), error)),
            Err(RdfParseError::Syntax(error)) => {
                // A long string that never ends takes many lines.
                let line = error.location().filter(|it| it.start.line == it.end.line).map(|it| it.start.line);
                let fault = InputError::of_rdf(sink.name(), error.into(), lines_before);
                if !hazards.zip(line).is_some_and(|(hazards, line)| hazards.borrow().is_safe(line)) {
                    return Err(fault.into());
                } else if std::mem::replace(&mut bad_line, line) != line {
                    sink.skip(fault)?;
                }
            }
        }
    }
    quads.prefixes().for_each(|(name, namespace)| sink.dataset.prefixes.declare(name, namespace));
    Ok(())
}
