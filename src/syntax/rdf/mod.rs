//! The RDF syntaxes.

mod json_ld;
mod lines;
mod piece;
mod serializer;
mod sink;
mod turtle;
mod write;
mod xml;

pub(super) use serializer::check_json_ld;
pub(crate) use serializer::{QuadSerializer, cannot_hold};
pub(super) use sink::{BadLines, Sink};
pub(super) use turtle::{is_directive, write as write_turtle};
pub(crate) use write::TripleWriter;
pub(super) use xml::{Expansions, repair as repair_xml};

use crate::error::Error;
use oxigraph::io::RdfFormat;
use std::io::{BufReader, Cursor, Read};

/// Reads one document. With no `format` it may be Turtle, TriG, N-Triples or N-Quads.
pub(super) fn read(
    mut reader: impl Read + Send,
    format: Option<RdfFormat>,
    base: Option<&str>,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let line_format = match format {
        Some(RdfFormat::RdfXml) => return xml::read(reader, base, sink),
        Some(RdfFormat::JsonLd { .. }) => return json_ld::read(reader, base, sink),
        Some(RdfFormat::NQuads) | None => RdfFormat::NQuads,
        Some(_) => RdfFormat::NTriples,
    };
    // Dumps are often one triple a line whatever they are called, so every text starts on the fast path.
    let skips_lines = sink.bad_lines.is_some() && format == Some(line_format);
    let Some(stop) = lines::read(&mut reader, line_format, skips_lines, sink)? else { return Ok(()) };
    if format == Some(line_format) {
        return Err(stop.fault.moved(sink.name(), stop.line).into());
    }
    let rest = BufReader::with_capacity(1 << 16, Cursor::new(stop.unread).chain(reader));
    turtle::read(rest, format.unwrap_or(RdfFormat::TriG), base, stop.line, sink)
}
