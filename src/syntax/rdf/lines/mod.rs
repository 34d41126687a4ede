//! N-Triples and N-Quads, in parallel.

mod scanner;

use super::Sink;
use crate::error::{Error, InputError};
use crate::syntax::decode::read_error;
use oxigraph::io::RdfFormat;
use rayon::prelude::*;
use scanner::Chunk;
use std::io::{self, Read};

const CHUNK_BYTES: usize = 1 << 19;

/// The first line that is not in the format.
pub(super) struct Stop {
    /// How many lines come before it.
    pub line: u64,
    /// As if that line were the first.
    pub fault: InputError,
    /// That line and whatever else has been taken from the reader.
    pub unread: Vec<u8>,
}

struct Chunks<R> {
    reader: R,
    has_ended: bool,
    /// The start of a line that the last chunk did not finish.
    partial: Vec<u8>,
    /// Buffers to use again.
    spare: Vec<Vec<u8>>,
    groups_read: usize,
}

impl<R: Read> Chunks<R> {
    fn next(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.has_ended {
            return Ok(None);
        }
        // A buffer keeps its old bytes, since a reader has to be given initialized ones.
        let mut chunk = self.spare.pop().unwrap_or_else(|| vec![0; CHUNK_BYTES]);
        let mut filled = self.partial.len();
        chunk.resize(CHUNK_BYTES.max(2 * filled), 0);
        chunk[..filled].copy_from_slice(&self.partial);
        self.partial.clear();
        while !self.has_ended {
            match self.reader.read(&mut chunk[filled..]) {
                Ok(count) => (filled, self.has_ended) = (filled + count, count == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
            if filled < chunk.len() {
                continue;
            } else if let Some(newline) = memchr::memrchr(b'\n', &chunk) {
                self.partial.extend(chunk.drain(newline + 1..));
                return Ok(Some(chunk));
            }
            chunk.resize(filled + filled.min(64 * CHUNK_BYTES), 0);
        }
        chunk.truncate(filled);
        Ok((filled > 0).then_some(chunk))
    }

    fn next_group(&mut self) -> io::Result<Vec<Vec<u8>>> {
        // Large groups keep threads busier, but fresh memory for them would cost a small file more than that gains.
        let per_thread = (1 + self.groups_read / 20).min(4);
        self.groups_read += 1;
        std::iter::from_fn(|| self.next().transpose()).take(per_thread * rayon::current_num_threads()).collect()
    }
}

pub(super) fn read(
    reader: impl Read + Send,
    format: RdfFormat,
    is_lenient: bool,
    sink: &mut Sink<'_>,
) -> Result<Option<Stop>, Error> {
    let mut chunks = Chunks { reader, has_ended: false, partial: Vec::new(), spare: Vec::new(), groups_read: 0 };
    let mut texts = chunks.next_group().map_err(|error| read_error(sink.name(), error))?;
    let (mut scanned, mut lines) = (Vec::new(), 0);
    while !texts.is_empty() {
        // While one group is scanned, the one before is merged and the one after is read.
        let ((merged, next), current) = rayon::join(
            || rayon::join(|| merge(&scanned, sink), || chunks.next_group()),
            || texts.par_iter().with_max_len(1).map(|text| Chunk::scan(text, format, is_lenient)).collect::<Vec<_>>(),
        );
        merged?;
        let next = next.map_err(|error| read_error(sink.name(), error))?;
        scanned = current;
        for position in 0..scanned.len() {
            for (line, fault) in std::mem::take(&mut scanned[position].bad_lines) {
                let fault = fault.moved(sink.name(), lines + line);
                sink.skip(|| fault)?;
            }
            lines += scanned[position].lines;
            if let Some((offset, fault)) = scanned[position].stop.take() {
                merge(&scanned[..=position], sink)?;
                texts[position].drain(..offset);
                let unread = [texts[position..].concat(), next.concat(), chunks.partial].concat();
                return Ok(Some(Stop { line: lines, fault, unread }));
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
