//! Cuts a document between the children of its root.

use memchr::{memchr, memmem};
use quick_xml::Reader;
use quick_xml::events::Event;
use std::ops::Range;

const PIECE_BYTES: usize = 1 << 20;

/// What stands around every piece.
#[derive(Clone, Copy)]
pub(super) struct Outline<'a> {
    pub text: &'a str,
    /// The prolog and the root's start tag.
    pub head: &'a str,
    pub root_name: &'a str,
}

/// Gives the pieces in turn. The last one runs to the end of the text, and so has the root's end tag.
pub(super) struct Cutter<'a> {
    outline: Outline<'a>,
    start: Option<usize>,
    /// A piece ends with the first child that makes it this long.
    piece_bytes: usize,
    /// How many elements are open there.
    pub depth: usize,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str, root: usize) -> Self {
        let mut words = text[root..]
            .strip_prefix('<')
            .unwrap_or(&text[root..])
            .split(|c: char| c.is_whitespace() || c == '/' || c == '>');
        let head = tag_length(&text.as_bytes()[root..], |byte| byte == b'>').map_or(text.len(), |length| root + length);
        Self { text, head: &text[..head], root_name: words.next().unwrap_or_default() }
    }

    pub fn cut(self) -> Cutter<'a> {
        let depth = usize::from(!self.root_name.is_empty() && !self.head.ends_with("/>"));
        Cutter { outline: self, start: Some(self.head.len()), piece_bytes: PIECE_BYTES, depth }
    }

    /// Cuts a piece again, after each child.
    pub fn children(self, piece: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let cutter = Cutter { start: Some(piece.start), piece_bytes: 0, ..self.cut() };
        cutter.take_while(move |child| child.start < piece.end)
    }

    /// Whether each start tag in the range has its end tag there. If not, a cut may have put a property for a node.
    pub fn is_balanced(self, range: Range<usize>) -> bool {
        let (mut reader, mut depth) = (Reader::from_str(&self.text[range]), 0);
        loop {
            match reader.read_event() {
                Ok(Event::Start(_)) => depth += 1,
                Ok(Event::End(_)) => depth -= 1,
                Ok(Event::Eof) => return depth == 0,
                Ok(_) => {}
                Err(_) => return false,
            }
        }
    }
}

impl Iterator for Cutter<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let (text, start) = (self.outline.text.as_bytes(), self.start.take()?);
        let mut position = start;
        while let Some(open) = memchr(b'<', &text[position..]).filter(|_| self.depth > 0) {
            let rest = &text[position + open..];
            let until = |end: &[u8]| memmem::find(rest, end).map(|at| at + end.len());
            let length = match rest.get(1) {
                Some(b'!') => until(if rest.starts_with(b"<![") { b"]]>" } else { b"-->" }),
                Some(b'?') => until(b"?>"),
                Some(b'/') => memchr(b'>', rest).map(|at| at + 1).inspect(|_| self.depth -= 1),
                _ => tag_length(rest, |byte| byte == b'>')
                    .inspect(|&length| self.depth += usize::from(!rest[..length].ends_with(b"/>"))),
            };
            position = length.map_or(text.len(), |length| position + open + length);
            // Any other root describes a resource itself.
            if self.depth == 1 && position - start >= self.piece_bytes && self.outline.root_name.ends_with("RDF") {
                self.start = Some(position);
                return Some(start..position);
            }
        }
        Some(start..text.len())
    }
}

/// Up to the first byte outside quotes that ends it.
pub(super) fn tag_length(tag: &[u8], is_end: impl Fn(u8) -> bool) -> Option<usize> {
    let mut position = 0;
    loop {
        position += tag[position..].iter().position(|&byte| is_end(byte) || byte == b'"' || byte == b'\'')? + 1;
        match tag[position - 1] {
            quote @ (b'"' | b'\'') => position += memchr(quote, &tag[position..])? + 1,
            _ => return Some(position),
        }
    }
}
