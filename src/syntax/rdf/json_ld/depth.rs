//! Bounds the nesting of JSON before a parser that recurses sees it.

use rustc_hash::FxHashSet;
use std::io::{self, Read};

/// The parser also recurses along a context's terms that are defined by each other.
const MAX_DEFINING_TERMS: usize = 1000;

pub(super) struct Guarded<R> {
    reader: R,
    depth: usize,
    line: u64,
    is_in_string: bool,
    is_escaped: bool,
    /// The start of the latest string.
    string: Vec<u8>,
    /// The last byte outside strings that is not white space.
    mark: u8,
    /// The depth of the object whose context is being read.
    context: Option<usize>,
    /// What the context's values start with.
    defining_terms: FxHashSet<Vec<u8>>,
}

impl<R> Guarded<R> {
    pub fn new(reader: R) -> Self {
        let (string, defining_terms) = Default::default();
        let (is_in_string, is_escaped) = (false, false);
        Self { reader, depth: 0, line: 1, is_in_string, is_escaped, string, mark: 0, context: None, defining_terms }
    }

    fn take_in(&mut self, byte: u8) {
        match byte {
            _ if std::mem::take(&mut self.is_escaped) => {}
            b'\n' => self.line += 1,
            b'"' if self.is_in_string => {
                self.is_in_string = false;
                if self.context.is_some() && self.mark == b':' {
                    self.defining_terms.extend(self.string.split(|&byte| byte == b':').next().map(Vec::from));
                }
            }
            b'"' => {
                self.is_in_string = true;
                self.string.clear();
            }
            _ if self.is_in_string => {
                self.is_escaped = byte == b'\\';
                self.string.extend((self.string.len() < 256).then_some(byte));
            }
            b' ' | b'\t' | b'\r' => {}
            _ => self.take_in_mark(byte),
        }
    }

    fn take_in_mark(&mut self, mark: u8) {
        self.mark = mark;
        if matches!(mark, b',' | b'}') && self.context.take_if(|depth| *depth == self.depth).is_some() {
            self.defining_terms.clear();
        }
        match mark {
            b':' if self.string == b"@context" => _ = self.context.get_or_insert(self.depth),
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

impl<R: Read> Read for Guarded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, limit) = (self.reader.read(buffer)?, crate::limits::nesting());
        for &byte in &buffer[..count] {
            self.take_in(byte);
            // Each node may be in an array.
            let cause = if self.depth > 2 * limit {
                format!("is nested more than {limit} deep: see --max-depth")
            } else if self.defining_terms.len() > MAX_DEFINING_TERMS {
                format!("is in a context that defines its terms by more than {MAX_DEFINING_TERMS} others")
            } else {
                continue;
            };
            return Err(io::Error::other(format!("line {} {cause}", self.line)));
        }
        Ok(count)
    }
}
