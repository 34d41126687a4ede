//! Feeds Oxigraph's parser whole lines, since a token that it has to fetch for itself must be under 16 MB.

use super::lexical::{Lexer, is_directive};
use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;
use crate::syntax::rdf::Sink;
use oxigraph::io::{RdfFormat, RdfSyntaxError};
use oxttl::trig::{LowLevelTriGParser, TriGParser};
use std::io::BufRead;

const BATCH_BYTES: usize = 1 << 16;

struct Reader<'s, 'a> {
    sink: &'s mut Sink<'a>,
    parser: LowLevelTriGParser,
    lexer: Lexer,
    allows_graphs: bool,
    /// The lines of the document that another reader has taken.
    lines_before: u64,
    /// How many lines have been scanned. The other line numbers count from 0, as the parser's do.
    lines: u64,
    /// Going on after a fault in one of these would misread the names that follow.
    directives: Vec<u64>,
    /// From here on, the parser would go on in the default graph after a fault.
    first_graph: Option<u64>,
    last_bad_line: Option<u64>,
}

/// Where bad lines are skipped, it goes on after a fault, at the next full stop.
pub(in crate::syntax::rdf) fn read(
    mut input: impl BufRead,
    format: RdfFormat,
    base: Option<&str>,
    lines_before: u64,
    sink: &mut Sink<'_>,
) -> Result<(), Error> {
    let parser = sink.with_base(TriGParser::new(), base, |parser, base| parser.with_base_iri(base))?.low_level();
    let (lexer, lines, directives, first_graph, last_bad_line) = Default::default();
    let allows_graphs = format.supports_datasets();
    let mut reader =
        Reader { sink, parser, lexer, allows_graphs, lines_before, lines, directives, first_graph, last_bad_line };
    let mut batch = Vec::new();
    loop {
        let start = batch.len();
        if input.read_until(b'\n', &mut batch).map_err(|error| read_error(reader.sink.name(), error))? == 0 {
            break;
        }
        if let Err(refusal) = reader.prepare_line(&mut batch, start) {
            // An earlier fault comes first, and may be the cause of this one.
            reader.parse(&batch[..start])?;
            return Err(refusal.into());
        }
        // The parser would scan an unfinished string again with each batch.
        if batch.len() >= BATCH_BYTES && !reader.lexer.is_in_long_string() {
            reader.parse(&batch)?;
            batch.clear();
        }
    }
    reader.parser.end();
    reader.parse(&batch)?;
    reader.parser.prefixes().for_each(|(name, namespace)| reader.sink.dataset.prefixes.declare(name, namespace));
    Ok(())
}

impl Reader<'_, '_> {
    /// The line runs from `start` to the end of the batch.
    fn prepare_line(&mut self, batch: &mut Vec<u8>, start: usize) -> Result<(), InputError> {
        let (line, number) = (&mut batch[start..], self.lines);
        self.lines += 1;
        let findings = self.lexer.scan(line, &mut self.sink.flaws);
        if let Some((column, cause)) = findings.refusal {
            return Err(self.sink.error(Some((self.lines_before + self.lines, column)), cause));
        }
        if findings.opens_graph && !self.allows_graphs {
            let cause = "Turtle has no graphs in braces: read this as TriG";
            return Err(self.sink.error(Some((self.lines_before + self.lines, 1)), cause));
        } else if self.sink.bad_lines.is_none() {
            return Ok(());
        }
        self.directives.extend((is_directive(line, "prefix") || is_directive(line, "base")).then_some(number));
        self.first_graph = self.first_graph.or(findings.opens_graph.then_some(number));
        // The parser would look for the end on the lines that follow. A backtick is a fault that stays on this one.
        if let Some(unclosed) = findings.unclosed {
            let rest: &[u8] = if line.trim_ascii_end().ends_with(b".") { b"` .\n" } else { b"`\n" };
            batch.truncate(start + unclosed);
            batch.extend(rest);
        }
        Ok(())
    }

    fn parse(&mut self, batch: &[u8]) -> Result<(), Error> {
        self.parser.extend_from_slice(batch);
        while let Some(quad) = self.parser.parse_next() {
            match quad {
                Ok(quad) => self.sink.push(quad.as_ref())?,
                Err(error) => self.skip(error.into())?,
            }
        }
        Ok(())
    }

    fn skip(&mut self, error: RdfSyntaxError) -> Result<(), InputError> {
        // A long string that never ends takes many lines.
        let line = error.location().filter(|it| it.start.line == it.end.line).map(|it| it.start.line);
        let fault = InputError::of_rdf(self.sink.name(), error.into(), self.lines_before);
        let is_safe =
            |line| self.first_graph.is_none_or(|first| line < first) && self.directives.binary_search(&line).is_err();
        if !line.is_some_and(is_safe) {
            Err(fault)
        } else if std::mem::replace(&mut self.last_bad_line, line) != line {
            self.sink.skip(|| fault)
        } else {
            Ok(())
        }
    }
}
