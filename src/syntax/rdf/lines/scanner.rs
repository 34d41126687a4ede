//! Splits lines into terms without building them.
//!
//! Most lines are canonical already, so their terms can be looked up as they stand and need checking
//! only when they are new. Any other line goes to Oxigraph's parser.

use crate::error::InputError;
use crate::model::{TermId, Triple, text_hash};
use crate::syntax::rdf::piece::{Piece, is_ordinary_iri};
use crate::syntax::rdf::turtle::Lexer;
use memchr::{memchr, memchr2};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{GraphName, NamedNodeRef};

pub(super) struct Chunk {
    pub piece: Piece,
    /// How many lines were read.
    pub lines: u64,
    /// Where a line begins that is not in the format.
    pub stop: Option<(usize, InputError)>,
    /// The lines that were skipped instead, each after its number.
    pub bad_lines: Vec<(u64, InputError)>,
}

/// The last term in a position, which the next line often repeats, with the space after it.
type Recent<'a> = Option<(&'a [u8], TermId)>;

impl Chunk {
    pub fn scan(text: &[u8], format: RdfFormat, is_lenient: bool) -> Self {
        let mut chunk = Self { piece: Piece::for_bytes(text.len()), lines: 0, stop: None, bad_lines: Vec::new() };
        let (mut rest, mut recent) = (text, [None; 4]);
        while !rest.is_empty() {
            rest = match chunk.scan_line(rest, format, &mut recent) {
                Some(next) => next,
                None => {
                    let (line, next) = rest.split_at(line_length(rest));
                    if let Err(fault) = chunk.read_unusual_line(line, format, is_lenient) {
                        chunk.stop = Some((text.len() - rest.len(), fault));
                        break;
                    }
                    next
                }
            };
            chunk.lines += 1;
        }
        chunk
    }

    /// Reads a canonical line, and returns what follows it.
    fn scan_line<'a>(&mut self, text: &'a [u8], format: RdfFormat, recent: &mut [Recent<'a>; 4]) -> Option<&'a [u8]> {
        let (subject, text) = self.scan_term(&mut recent[0], text, b"<_")?;
        let (predicate, text) = self.scan_term(&mut recent[1], text, b"<")?;
        let (object, text) = self.scan_term(&mut recent[2], text, b"<_\"")?;
        let (graph, text) = match text.first()? {
            b'.' => (None, text),
            _ if format == RdfFormat::NQuads => {
                self.scan_term(&mut recent[3], text, b"<_").map(|(graph, text)| (Some(graph), text))?
            }
            _ => return None,
        };
        let next = text.strip_prefix(b".\n").or_else(|| text.strip_prefix(b".\r\n"))?;
        self.piece.quads.push((Triple::new(subject, predicate, object), graph));
        Some(next)
    }

    /// Reads a term that begins with one of `starts`, and the space after it.
    #[inline(always)]
    fn scan_term<'a>(&mut self, recent: &mut Recent<'a>, text: &'a [u8], starts: &[u8]) -> Option<(TermId, &'a [u8])> {
        // Terms that differ mostly do so near their ends.
        if let Some((spelt, id)) = *recent
            && let Some((start, rest)) = text.split_at_checked(spelt.len())
            && start.last_chunk::<3>() == spelt.last_chunk()
            && start == spelt
        {
            return Some((id, rest));
        }
        let first = *text.first().filter(|first| starts.contains(first))?;
        let closing = if first == b'"' { closing_quote(text)? } else { 0 };
        let (spelt, rest) = text.split_at(closing + memchr(b' ', &text[closing..])? + 1);
        let term = &spelt[..spelt.len() - 1];
        let hash = text_hash(term);
        let id = self.piece.terms.find(term, hash).or_else(|| self.add_term(term, hash, closing))?;
        *recent = Some((spelt, id));
        Some((id, rest))
    }

    fn add_term(&mut self, term: &[u8], hash: u32, closing_quote: usize) -> Option<TermId> {
        let term = str::from_utf8(term).ok().filter(|term| is_canonical(term, closing_quote))?;
        Some(self.piece.push(term, hash))
    }

    fn read_unusual_line(&mut self, line: &[u8], format: RdfFormat, is_lenient: bool) -> Result<(), InputError> {
        // Files that were joined leave their byte-order marks.
        let mut line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).to_vec();
        let findings = Lexer::default().scan(&mut line, &mut self.piece.flaws);
        let outcome = match findings.refusal {
            Some((column, cause)) => Err(InputError::new("", Some((1, column)), cause)),
            None => self.parse_line(&line, format),
        };
        match outcome {
            Err(fault) if is_lenient => self.bad_lines.push((self.lines, fault)),
            outcome => outcome?,
        }
        Ok(())
    }

    fn parse_line(&mut self, line: &[u8], format: RdfFormat) -> Result<(), InputError> {
        let quads: Result<Vec<_>, _> = RdfParser::from_format(format).for_slice(line).collect();
        for quad in quads.map_err(|error| InputError::of_rdf("", error.into(), 0))? {
            let mut intern = |text: String| self.piece.intern(&text);
            let triple = Triple::new(
                intern(quad.subject.to_string()),
                intern(quad.predicate.to_string()),
                intern(quad.object.to_string()),
            );
            let graph = (quad.graph_name != GraphName::DefaultGraph).then(|| intern(quad.graph_name.to_string()));
            self.piece.quads.push((triple, graph));
        }
        Ok(())
    }
}

fn line_length(text: &[u8]) -> usize {
    memchr2(b'\n', b'\r', text).map_or(text.len(), |end| end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 })
}

/// The position of the quote that ends a literal with canonical escapes only.
fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut position = 1;
    loop {
        position += memchr2(b'"', b'\\', &text[position..])?;
        match text[position..] {
            [b'"', ..] => return Some(position),
            [_, b'"' | b'\\' | b'n' | b'r' | b't', ..] => position += 2,
            _ => return None,
        }
    }
}

/// Whether the term is valid, and spelt as Oxigraph would write it. It may say no when in doubt.
fn is_canonical(term: &str, closing_quote: usize) -> bool {
    if let Some(label) = term.strip_prefix("_:") {
        return !label.is_empty()
            && label.bytes().fold(true, |is_valid, byte| is_valid & (byte.is_ascii_alphanumeric() | (byte == b'_')));
    }
    if !term.starts_with('"') {
        return is_iri(term);
    }
    let (text, suffix) = term.split_at(closing_quote + 1);
    let is_letters = |part: &str, longest: usize| {
        (2..=longest).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    let has_valid_suffix = match (suffix.strip_prefix('@'), suffix.strip_prefix("^^")) {
        (Some(tag), _) => tag
            .split_once('-')
            .map_or(is_letters(tag, 3), |(language, region)| is_letters(language, 3) && is_letters(region, 2)),
        (_, Some(datatype)) => is_iri(datatype) && !datatype.ends_with("#string>") && !datatype.ends_with("angString>"),
        _ => suffix.is_empty(),
    };
    let is_printable_ascii = text.bytes().fold(true, |is_printable, byte| is_printable & matches!(byte, b' '..=b'~'));
    has_valid_suffix
        && (is_printable_ascii || !text.contains(|c| matches!(c, '\0'..='\x1f' | '\x7f' | '\u{FFFE}' | '\u{FFFF}')))
}

fn is_iri(term: &str) -> bool {
    let iri = term.strip_prefix('<').and_then(|term| term.strip_suffix('>'));
    iri.is_some_and(|iri| is_ordinary_iri(iri) || NamedNodeRef::new(iri).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_full_parser_on_damaged_lines() {
        let lines = [
            "<http://e.org/a#x> <http://e.org/p> \"a \\\"b\\\" \\n é\"@en-gb .\n",
            "_:b1 <urn:p> \"1\"^^<http://www.w3.org/2001/XMLSchema#integer> <http://e.org/g> .\r\n",
            "<http://e.org/a> <http://e.org/p> \"x\"^^<http://www.w3.org/2001/XMLSchema#string> .\n",
            "<http://e.org/a> <http://e.org/p> _:o .\n",
        ];
        let pieces =
            ["", " ", "\t", "\"", "\\", "<", ">", "#", "%", ":", "@", "A", "\\u0041", ".", "-", "_", "\x7f", "^", "\r"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let mut line: Vec<String> = lines[random.usize(..lines.len())].chars().map(String::from).collect();
            for _ in 0..random.usize(..3) {
                let position = random.usize(..line.len() - 1);
                line[position] = pieces[random.usize(..pieces.len())].to_owned();
            }
            let text = line.concat();
            let expected: Result<Vec<_>, _> = RdfParser::from_format(RdfFormat::NQuads)
                .for_slice(&text)
                .map(|quad| quad.map(|quad| quad.to_string()))
                .collect();
            let chunk = Chunk::scan(text.as_bytes(), RdfFormat::NQuads, false);
            let found = chunk.piece.quads.iter().map(|(triple, graph)| {
                triple.terms().iter().chain(graph).map(|&id| chunk.piece.terms.text(id)).collect::<Vec<_>>().join(" ")
            });
            let is_mended = chunk.piece.flaws.warnings("").next().is_some();
            let found = (chunk.stop.is_none() && !is_mended).then(|| found.collect::<Vec<_>>());
            assert_eq!(found, expected.ok(), "{text:?}");
        }
    }
}
