//! Keeps text from the input from steering the terminal.

use std::io::{self, Write};

pub(super) fn printable(text: &str) -> String {
    text.chars().fold(String::new(), |mut safe, c| {
        if c.is_control() && c != '\n' {
            safe.extend(c.escape_default())
        } else {
            safe.push(c)
        }
        safe
    })
}

/// Writes [`printable`] text. Tabs stay, and so do the line ends of CSV.
pub(super) struct Terminal<W> {
    writer: W,
    /// A character may be split between two writes.
    unfinished: Vec<u8>,
}

impl<W: Write> Terminal<W> {
    pub fn new(writer: W) -> Self {
        Self { writer, unfinished: Vec::new() }
    }

    fn release(&mut self, length: usize) -> io::Result<()> {
        let text = String::from_utf8_lossy(&self.unfinished[..length]).replace("\r\n", "\n");
        self.unfinished.drain(..length);
        self.writer.write_all(Vec::from_iter(text.split('\t').map(printable)).join("\t").as_bytes())
    }
}

impl<W: Write> Write for Terminal<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let before = self.unfinished.len();
        self.unfinished.extend_from_slice(bytes);
        memchr::memrchr(b'\n', bytes).map_or(Ok(()), |end| self.release(before + end + 1)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.release(self.unfinished.len())?;
        self.writer.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped_however_they_are_split() {
        let mut terminal = Terminal::new(Vec::new());
        "é\t\u{1b}[2J\u{9b}\r!\r\nend".bytes().for_each(|byte| terminal.write_all(&[byte]).unwrap());
        terminal.flush().unwrap();
        assert_eq!(String::from_utf8(terminal.writer).unwrap(), "é\t\\u{1b}[2J\\u{9b}\\r!\nend");
    }
}
