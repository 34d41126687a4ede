//! N-Triples and N-Quads, in parallel.

use super::Sink;
use super::scanner::Chunk;
use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;
use oxigraph::io::{RdfFormat, RdfSyntaxError};
use rayon::prelude::*;
use std::io::{self, Read};

const CHUNK_BYTES: u64 = 1 << 19;

/// The first line that is not in the format.
pub(super) struct Stop {
    /// How many lines come before it.
    pub line: u64,
    pub error: RdfSyntaxError,
    /// That line and whatever else has been taken from the reader.
    pub unread: Vec<u8>,
}

struct Chunks<R> {
    reader: R,
    /// The start of a line that the last chunk did not finish.
    partial: Vec<u8>,
    /// Buffers to use again.
    spare: Vec<Vec<u8>>,
}

impl<R: Read> Chunks<R> {
    fn next(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut chunk = self.spare.pop().unwrap_or_default();
        chunk.clear();
        chunk.append(&mut self.partial);
        loop {
            let start = chunk.len();
            chunk.reserve(CHUNK_BYTES as usize);
            if self.reader.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk)? == 0 {
                return Ok((!chunk.is_empty()).then_some(chunk));
            }
            if let Some(newline) = memchr::memrchr(b'\n', &chunk[start..]) {
                self.partial.extend(chunk.drain(start + newline + 1..));
                return Ok(Some(chunk));
            }
        }
    }

    fn next_group(&mut self) -> io::Result<Vec<Vec<u8>>> {
        std::iter::from_fn(|| self.next().transpose()).take(4 * rayon::current_num_threads()).collect()
    }
}

pub(super) fn read(
    reader: impl Read + Send,
    format: RdfFormat,
    is_lenient: bool,
    sink: &mut Sink<'_>,
) -> Result<Option<Stop>, Error> {
    let mut chunks = Chunks { reader, partial: Vec::new(), spare: Vec::new() };
    let mut texts = chunks.next_group().map_err(|error| read_error(sink.name(), error))?;
    let (mut scanned, mut lines) = (Vec::new(), 0);
    while !texts.is_empty() {
        // While one group is scanned, the one before is merged and the one after is read.
        let ((merged, next), current) = rayon::join(
            || (merge(&scanned, sink), chunks.next_group()),
            || texts.par_iter().with_max_len(1).map(|text| Chunk::scan(text, format, is_lenient)).collect::<Vec<_>>(),
        );
        merged?;
        let next = next.map_err(|error| read_error(sink.name(), error))?;
        scanned = current;
        for position in 0..scanned.len() {
            for (line, error) in std::mem::take(&mut scanned[position].bad_lines) {
                sink.skip(InputError::of_rdf(sink.name(), error.into(), lines + line))?;
            }
            lines += scanned[position].lines;
            if let Some((offset, error)) = scanned[position].stop.take() {
                merge(&scanned[..=position], sink)?;
                texts[position].drain(..offset);
                let unread = [texts[position..].concat(), next.concat(), chunks.partial].concat();
                return Ok(Some(Stop { line: lines, error, unread }));
            }
        }
        chunks.spare = std::mem::replace(&mut texts, next);
    }
    merge(&scanned, sink)?;
    Ok(None)
}

fn merge(chunks: &[Chunk], sink: &mut Sink<'_>) -> Result<(), Error> {
    Ok(chunks.iter().try_for_each(|chunk| sink.merge(&chunk.piece))?)
}
