//! Undoes what a file marks at its start: gzip, and a byte-order mark.

use crate::error::InputError;
use encoding_rs::{Encoding, UTF_8};
use flate2::read::MultiGzDecoder;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

const SNIFFED_BYTES: u64 = 1 << 14;

/// Returns the first bytes, and a reader for the rest.
pub(super) fn unpack<'a>(mut reader: impl Read + Send + 'a) -> io::Result<(Vec<u8>, Box<dyn Read + Send + 'a>)> {
    let mut start = Vec::new();
    reader.by_ref().take(SNIFFED_BYTES).read_to_end(&mut start)?;
    let mut rest: Box<dyn Read + Send> = Box::new(reader);
    if start.starts_with(&[0x1F, 0x8B]) {
        rest = Box::new(MultiGzDecoder::new(Cursor::new(std::mem::take(&mut start)).chain(rest)));
        rest.by_ref().take(SNIFFED_BYTES).read_to_end(&mut start)?;
    }
    if let Some((encoding, mark)) = Encoding::for_bom(&start) {
        start.drain(..mark);
        if encoding != UTF_8 {
            rest.read_to_end(&mut start)?;
            let text = encoding.decode_without_bom_handling_and_without_replacement(&start);
            start = text
                .ok_or_else(|| io::Error::other(format!("it starts as {}, but is not", encoding.name())))?
                .into_owned()
                .into_bytes();
            rest = Box::new(Cursor::new(start.split_off(start.len().min(SNIFFED_BYTES as usize))));
        }
    }
    Ok((start, rest))
}

/// The text of a small file, such as a query.
pub(crate) fn read_text(path: &Path) -> Result<String, InputError> {
    let read = |(mut bytes, mut rest): (Vec<u8>, Box<dyn Read + Send>)| rest.read_to_end(&mut bytes).map(|_| bytes);
    let bytes = File::open(path)
        .and_then(unpack)
        .and_then(read)
        .map_err(|error| InputError::new(path.display(), None, error))?;
    decode_utf8(bytes, &path.display().to_string())
}

pub(super) fn decode_utf8(bytes: Vec<u8>, name: &str) -> Result<String, InputError> {
    String::from_utf8(bytes)
        .map_err(|error| InputError::at(name, error.as_bytes(), error.utf8_error().valid_up_to(), "this is not UTF-8"))
}
