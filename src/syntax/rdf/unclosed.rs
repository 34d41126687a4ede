//! Keeps a bad line of Turtle from taking the good ones after it along.
//!
//! The parser would look for the end of a string or an IRI on the lines that follow.

use std::cell::RefCell;
use std::io::{self, BufRead, Cursor, Read};

/// Where the parser cannot go on after a fault without misreading what follows. Lines count from 0.
#[derive(Default)]
pub(super) struct Hazards {
    directives: Vec<u64>,
    /// It would go on in the default graph.
    first_graph: Option<u64>,
}

impl Hazards {
    pub fn is_safe(&self, line: u64) -> bool {
        self.first_graph.is_none_or(|first| line < first) && self.directives.binary_search(&line).is_err()
    }
}

/// Replaces what is left open at the end of a line by one character that Turtle does not have.
pub(super) struct Closing<'a, R> {
    reader: R,
    hazards: &'a RefCell<Hazards>,
    line: Cursor<Vec<u8>>,
    number: u64,
    /// The quote of the long string that the next line starts in.
    long_quote: Option<u8>,
}

/// How much of `text` it takes to get past `end`.
fn length_until(end: &[u8], text: &[u8]) -> Option<usize> {
    let mut position = 0;
    while !text.get(position..)?.starts_with(end) {
        position += if *text.get(position)? == b'\\' { 2 } else { 1 };
    }
    Some(position + end.len())
}

impl<'a, R> Closing<'a, R> {
    pub fn new(reader: R, hazards: &'a RefCell<Hazards>) -> Self {
        Self { reader, hazards, line: Cursor::default(), number: 0, long_quote: None }
    }

    /// Where the line stops making sense, if it does. A stray quote casts doubt on the strings before it too.
    fn find_unclosed(&mut self) -> Option<usize> {
        let (line, mut position, mut first_string) = (self.line.get_ref(), 0, None);
        loop {
            if let Some(quote) = self.long_quote {
                position += length_until(&[quote; 3], &line[position..])?;
                self.long_quote = None;
            }
            let start = position;
            position += 1;
            let end = match *line.get(start..)? {
                [] | [b'#', ..] => return None,
                [quote @ (b'"' | b'\''), second, third, ..] if [second, third] == [quote; 2] => {
                    (self.long_quote, position) = (Some(quote), start + 3);
                    continue;
                }
                [quote @ (b'"' | b'\''), ..] => {
                    first_string.get_or_insert(start);
                    quote
                }
                [b'<', ..] => b'>',
                [other, ..] => {
                    position += usize::from(other == b'\\');
                    if other == b'{' {
                        self.hazards.borrow_mut().first_graph.get_or_insert(self.number);
                    }
                    continue;
                }
            };
            let Some(length) = length_until(&[end], &line[position..]) else { return first_string.or(Some(start)) };
            position += length;
        }
    }

    fn mend_line(&mut self) {
        let text = self.line.get_ref().trim_ascii_start();
        let starts_with =
            |word: &str| text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()));
        if ["@prefix", "@base", "prefix ", "base "].into_iter().any(starts_with) {
            self.hazards.borrow_mut().directives.push(self.number);
        }
        if let Some(start) = self.find_unclosed() {
            let line = self.line.get_mut();
            let rest: &[u8] = if line.trim_ascii_end().ends_with(b".") { b"` .\n" } else { b"`\n" };
            line.truncate(start);
            line.extend(rest);
        }
    }
}

impl<R: BufRead> Read for Closing<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.fill_buf()?.is_empty() {
            self.line.set_position(0);
            self.line.get_mut().clear();
            self.reader.read_until(b'\n', self.line.get_mut())?;
            self.mend_line();
            self.number += 1;
        }
        self.line.read(buffer)
    }
}
