//! Undoes what a file shows at its start: compression, and an encoding other than UTF-8.

use crate::budget::{Budget, Interrupted};
use crate::error::{Error, InputError};
use crate::limits::Limit;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

const SNIFFED_BYTES: u64 = 1 << 14;

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// Lets the budget stop a reader, even in the middle of an endless line.
struct Metered<'a> {
    reader: Stream<'a>,
    budget: &'a Budget,
    /// How much has come so far, if it is unpacked.
    unpacked: Option<u64>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1 << 20);
        let count = self.reader.read(&mut buffer[..length])?;
        self.unpacked = self.unpacked.map(|so_far| so_far + count as u64);
        let outcome = self.budget.allows(Limit::UnpackedBytes, self.unpacked.unwrap_or(0));
        outcome.and_then(|()| self.budget.check()).map(|()| count).map_err(io::Error::other)
    }
}

/// Why the named source could not be read on.
pub(super) fn read_error(name: &str, error: io::Error) -> Error {
    match error.downcast::<Interrupted>() {
        Ok(Interrupted::Exceeded(limit @ Limit::UnpackedBytes, value)) => Error::exceeded(limit, value, Some(name)),
        Ok(interruption) => interruption.into(),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            InputError::new(name, None, format!("it ends too early, and may have been cut short: {error}")).into()
        }
        Err(error) => InputError::new(name, None, error).into(),
    }
}

fn first_bytes(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    reader.take(SNIFFED_BYTES).read_to_end(&mut start).map(|_| start)
}

fn decompress<'a>(start: &[u8], whole: Stream<'a>) -> io::Result<Result<Stream<'a>, Stream<'a>>> {
    let refuse = |what| Err(io::Error::other(format!("this is {what}: unpack it first, or use gzip, bzip2 or zstd")));
    Ok(Ok(match start {
        [0x1F, 0x8B, ..] => Box::new(flate2::read::MultiGzDecoder::new(whole)),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
            Box::new(bzip2::read::MultiBzDecoder::new(whole))
        }
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            // Dumps are often packed with `--long`.
            let mut decoder = zstd::Decoder::new(whole)?;
            decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 }).map(|()| Box::new(decoder))?
        }
        [0xFD, b'7', b'z', b'X', b'Z', ..] => return refuse("an xz file"),
        [b'P', b'K', 3, 4, ..] => return refuse("a zip archive"),
        _ => return Ok(Err(whole)),
    }))
}

/// Returns the first bytes, and a reader for the rest.
pub(super) fn unpack<'a>(mut reader: impl Read + Send + 'a, budget: &'a Budget) -> io::Result<(Vec<u8>, Stream<'a>)> {
    let start = first_bytes(&mut reader)?;
    let mut rest = match decompress(&start, Box::new(Cursor::new(start.clone()).chain(reader)))? {
        Ok(reader) => Metered { reader, budget, unpacked: Some(0) },
        Err(reader) => Metered { reader, budget, unpacked: None },
    };
    let mut start = first_bytes(&mut rest)?;
    let (encoding, mark) = match start[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(io::Error::other("this is UTF-32: save it as UTF-8"));
        }
        _ if start.get(257..262) == Some(b"ustar") && start.contains(&0) => {
            return Err(io::Error::other("this is a tar archive: unpack it first, and give its folder"));
        }
        // Every syntax starts in ASCII, and none with a zero.
        [1..0x80, 0, 1..0x80, 0, ..] => (UTF_16LE, 0),
        [0, 1..0x80, 0, 1..0x80, ..] => (UTF_16BE, 0),
        _ => Encoding::for_bom(&start).unwrap_or((UTF_8, 0)),
    };
    start.drain(..mark);
    if encoding == UTF_8 {
        return Ok((start, Box::new(rest)));
    }
    rest.read_to_end(&mut start)?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(&start);
    let text = text.ok_or_else(|| io::Error::other(format!("it starts as {}, but is not", encoding.name())))?;
    let mut rest = Cursor::new(text.into_owned().into_bytes());
    Ok((first_bytes(&mut rest)?, Box::new(rest)))
}

/// A small file, unpacked.
pub(super) fn read_bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>, Error> {
    let read = |(mut bytes, mut rest): (Vec<u8>, Stream<'_>)| rest.read_to_end(&mut bytes).map(|_| bytes);
    let bytes = File::open(path).and_then(|file| unpack(file, budget)).and_then(read);
    bytes.map_err(|error| read_error(&path.display().to_string(), error))
}

/// The text of a small file, such as a query.
pub(crate) fn read_text(path: &Path, budget: &Budget) -> Result<String, Error> {
    Ok(decode_utf8(read_bytes(path, budget)?, &path.display().to_string())?)
}

pub(super) fn decode_utf8(bytes: Vec<u8>, name: &str) -> Result<String, InputError> {
    String::from_utf8(bytes)
        .map_err(|error| InputError::at(name, error.as_bytes(), error.utf8_error().valid_up_to(), "this is not UTF-8"))
}
