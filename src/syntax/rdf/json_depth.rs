//! Bounds the nesting of JSON before a parser that recurses sees it.

use std::io::{self, Read};

pub(super) struct Guarded<R> {
    reader: R,
    depth: usize,
    line: u64,
    is_in_string: bool,
    is_escaped: bool,
}

impl<R> Guarded<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, depth: 0, line: 1, is_in_string: false, is_escaped: false }
    }
}

impl<R: Read> Read for Guarded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, limit) = (self.reader.read(buffer)?, crate::limits::nesting());
        for &byte in &buffer[..count] {
            match byte {
                _ if std::mem::take(&mut self.is_escaped) => {}
                b'\n' => self.line += 1,
                b'"' => self.is_in_string ^= true,
                _ if self.is_in_string => self.is_escaped = byte == b'\\',
                b'{' | b'[' => self.depth += 1,
                b'}' | b']' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            // Each node may be in an array.
            if self.depth > 2 * limit {
                return Err(io::Error::other(format!(
                    "line {} is nested more than {limit} deep: see --max-depth",
                    self.line
                )));
            }
        }
        Ok(count)
    }
}
