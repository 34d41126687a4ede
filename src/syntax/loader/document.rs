//! Reads one document, in whatever syntax it has.

use crate::budget::Budget;
use crate::error::Error;
use crate::model::{Dataset, Prefixes};
use crate::syntax::decode::{decode_utf8, read_error, unpack};
use crate::syntax::rdf::{self, Sink};
use crate::syntax::sniff::Start;
use crate::syntax::structure::Translator;
use crate::syntax::{Format, functional, manchester, owl_xml};
use std::io::{Cursor, Read};

/// What is said of a document's format.
#[derive(Clone, Copy)]
pub(crate) enum Label {
    /// By the user, who is believed.
    Given(Format),
    /// By a name or a media type, which may be wrong.
    Promised(Option<Format>),
}

/// Says whether there was anything to read.
pub(super) fn read_into(
    sink: &mut Sink<'_>,
    reader: impl Read + Send,
    label: Label,
    base: Option<&str>,
) -> Result<bool, Error> {
    let (bytes, rest) = unpack(reader, sink.budget).map_err(|error| read_error(sink.name(), error))?;
    if bytes.trim_ascii().is_empty() && bytes.len() < 1000 {
        return Ok(false);
    }
    let start = Start::new(&bytes);
    if let Some(cause) = start.impostor() {
        return Err(sink.error(None, cause).into());
    }
    let mut format = match label {
        Label::Given(format) => Some(format),
        Label::Promised(format) => start.format(format),
    };
    // Skipping a line loses less than skipping to the next full stop.
    if sink.bad_lines.is_some() && matches!(format, None | Some(Format::TriG)) && start.is_by_line() {
        format = Some(Format::NQuads);
    }
    let mut reader = Cursor::new(bytes).chain(rest);
    let Some(format) = format.filter(|format| format.rdf().is_none()) else {
        return rdf::read(reader, format.and_then(Format::rdf), base, sink).map(|()| true);
    };
    if sink.share.is_some_and(|share| !share.is_home()) {
        return Ok(true);
    }
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| read_error(sink.name(), error))?;
    let (text, root) = match format {
        Format::OwlXml => rdf::repair_xml(bytes, sink.name(), sink.budget)?,
        _ => (decode_utf8(bytes, sink.name())?, 0),
    };
    Translator::new(sink, &Prefixes::default(), base).run(&text, |translator| match format {
        Format::OwlXml => owl_xml::read(&text, root, translator),
        Format::Manchester => manchester::Parser::new(&text, Default::default(), translator)?.document(),
        _ => functional::Parser::new(&text, translator).document(),
    })?;
    Ok(true)
}

/// Reads one document and nothing that it imports. What was mended or dropped goes to the endpoint's log.
pub(crate) fn read_document(
    reader: impl Read + Send,
    name: &str,
    label: Label,
    base: Option<&str>,
    budget: &Budget,
) -> Result<Dataset, Error> {
    let mut dataset = Dataset::default();
    let mut sink = Sink::new(&mut dataset, name.to_owned(), None, budget);
    read_into(&mut sink, reader, label, base)?;
    #[cfg(feature = "server")]
    sink.flaws.warnings(name).for_each(|warning| tracing::warn!(?warning, "a document has a flaw"));
    Ok(dataset)
}
