//! The part of a document that one process of a cluster reads.

use super::Format;
use super::sniff::Start;
use crate::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Take};
use std::path::Path;

/// How many quads in a row go to one process.
const BLOCK: usize = 16;

/// Deals out what a parser finds. Every process sees the same pieces and quads in the same order.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    process: usize,
    count: usize,
    /// The process that gets what cannot be dealt out.
    home: usize,
    pieces: usize,
    quads: usize,
}

impl Share {
    pub fn new(process: usize, count: usize, home: usize) -> Self {
        Self { process, count, home, pieces: home, quads: 0 }
    }

    pub(super) fn is_home(&self) -> bool {
        self.process == self.home
    }

    pub(super) fn takes_piece(&mut self) -> bool {
        self.pieces += 1;
        self.pieces % self.count == self.process
    }

    pub(super) fn takes_quad(&mut self) -> bool {
        self.quads += 1;
        self.quads / BLOCK % self.count == self.process
    }

    /// Counts the line of a fault from the start of the file, and not from the byte `start`. Only a fault is worth
    /// reading what the others have read.
    pub(super) fn place_in_file(error: Error, path: &Path, start: u64) -> Error {
        let count = |file: File| BufReader::new(file.take(start)).split(b'\n').map_while(Result::ok).count();
        match (error, File::open(path)) {
            (Error::Input(error), Ok(file)) => error.moved(path.display(), count(file) as u64).into(),
            (error, _) => error,
        }
    }

    /// If the file is plain N-Triples or N-Quads: its format, and this process's lines with where they start.
    pub(super) fn lines_of(
        &self,
        mut file: File,
        given: Option<Format>,
        promised: Option<Format>,
    ) -> io::Result<Option<(Format, u64, Take<File>)>> {
        let mut bytes = Vec::new();
        file.by_ref().take(1 << 14).read_to_end(&mut bytes)?;
        let start = Start::new(&bytes);
        let format = given.or_else(|| start.format(promised));
        let is_plain = matches!(bytes[..], [b'<' | b'_' | b'#' | b'\n', 1..=255, ..]) && start.impostor().is_none();
        let Some(format @ (Format::NTriples | Format::NQuads)) = format.filter(|_| is_plain) else { return Ok(None) };
        let length = file.metadata()?.len();
        let mut boundary = |process: usize| match length / self.count as u64 * process as u64 {
            _ if process == self.count => Ok(length),
            0 => Ok(0),
            at => file.seek(SeekFrom::Start(at)).and_then(|_| Ok(at + BufReader::new(&file).skip_until(b'\n')? as u64)),
        };
        let (first, end) = (boundary(self.process)?, boundary(self.process + 1)?);
        file.seek(SeekFrom::Start(first))?;
        Ok(Some((format, first, file.take(end - first))))
    }
}
