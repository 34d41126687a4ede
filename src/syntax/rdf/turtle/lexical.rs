//! Looks at Turtle and its relatives line by line, before the parser does.
//!
//! It mends language tags in place, and finds what the parser must not be given or would recover badly from.

use crate::error::needs_rdf_12;
use crate::syntax::flaws::Flaws;
use memchr::{memchr, memchr2};

/// What is open at the start of the next line.
#[derive(Default)]
pub(in crate::syntax::rdf) struct Lexer {
    /// The quote of a long string.
    long_quote: Option<u8>,
    triple_terms: usize,
}

#[derive(Default)]
pub(in crate::syntax::rdf) struct Findings {
    /// Where a string or an IRI starts that does not end on its line. After a stray quote, that is the first string.
    pub unclosed: Option<usize>,
    pub opens_graph: bool,
    /// A column that ends the reading, and the cause.
    pub refusal: Option<(u64, String)>,
}

/// How much of `text` it takes to get past `end`.
fn length_until(end: &[u8], text: &[u8]) -> Option<usize> {
    let mut position = 0;
    loop {
        position += memchr2(end[0], b'\\', text.get(position..)?)?;
        if text[position..].starts_with(end) {
            return Some(position + end.len());
        }
        position += if text[position] == b'\\' { 2 } else { 1 };
    }
}

/// Mends the tag that `rest` starts with, and pads it so that columns stay. Says whether it has a base direction.
fn mend_tag(rest: &mut [u8], flaws: &mut Flaws) -> bool {
    let [b'@', b'a'..=b'z' | b'A'..=b'Z', ..] = rest else { return false };
    let length = rest[1..].iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)).count();
    let token = str::from_utf8(&rest[1..=length]).unwrap_or_default();
    let (tag, direction) = token.split_at(token.find("--").unwrap_or(length));
    let has_direction = !direction.is_empty();
    // No space is needed before the next term, as in `"a"@en_:b` or `("a"@en1)`.
    let runs_on = rest.get(1 + length) == Some(&b':')
        || tag.trim_start_matches(char::is_alphabetic).starts_with(char::is_numeric);
    if !runs_on {
        let mended = match flaws.mend_language(tag) {
            Some(mended) if mended == tag => return has_direction,
            Some(mended) => format!("@{mended}{direction}"),
            None => String::new(),
        };
        rest[..=length].fill(b' ');
        rest[..mended.len()].copy_from_slice(mended.as_bytes());
    }
    has_direction
}

/// Whether the line starts with the keyword, in either of Turtle's spellings.
pub(crate) fn is_directive(line: &[u8], keyword: &str) -> bool {
    let text = line.trim_ascii_start();
    let parts = text.strip_prefix(b"@").unwrap_or(text).split_at_checked(keyword.len());
    parts.is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case(keyword.as_bytes())
            && (text[0] == b'@' || rest.first().is_some_and(|byte| b" \t<\"'".contains(byte)))
    })
}

impl Lexer {
    pub fn is_in_long_string(&self) -> bool {
        self.long_quote.is_some()
    }

    pub fn scan(&mut self, line: &mut [u8], flaws: &mut Flaws) -> Findings {
        let (mut findings, mut rdf_12) = (Findings::default(), None);
        if !self.is_in_long_string() && is_directive(line, "version") {
            rdf_12 = Some((0, "a version directive"));
        }
        let (mut position, mut first_string, mut too_deep) = (0, None, None);
        while let Some(&byte) = line.get(position) {
            let start = position;
            let (length, ends_string) = match (self.long_quote, &line[position..]) {
                (Some(quote), rest) => {
                    let Some(length) = length_until(&[quote; 3], rest) else { break };
                    self.long_quote = None;
                    (Some(length), true)
                }
                (_, [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..]) => {
                    self.long_quote = Some(byte);
                    (Some(3), false)
                }
                (_, [b'"' | b'\'', rest @ ..]) => {
                    first_string.get_or_insert(start);
                    (length_until(&[byte], rest).map(|length| length + 1), true)
                }
                (_, [b'<', b'<', rest @ ..]) => {
                    rdf_12.get_or_insert((start, "a triple in << >>"));
                    self.triple_terms += usize::from(rest.starts_with(b"("));
                    too_deep = too_deep.or((self.triple_terms > crate::limits::nesting()).then_some(start));
                    (Some(2), false)
                }
                (_, [b')', b'>', b'>', ..]) => {
                    self.triple_terms = self.triple_terms.saturating_sub(1);
                    (Some(3), false)
                }
                (_, [b'{', b'|', ..] | [b'~', ..]) => {
                    rdf_12.get_or_insert((start, "an annotation or a reifier"));
                    (Some(1), false)
                }
                (_, rest @ [b'<', ..]) => (length_until(b">", rest), false),
                (_, rest @ [b'#', ..]) => (Some(memchr(b'\r', rest).unwrap_or(rest.len())), false),
                _ => {
                    findings.opens_graph |= byte == b'{';
                    (Some(if byte == b'\\' { 2 } else { 1 }), false)
                }
            };
            let Some(length) = length else {
                findings.unclosed = first_string.or(Some(start));
                break;
            };
            position += length;
            if ends_string && mend_tag(&mut line[position..], flaws) {
                rdf_12.get_or_insert((position, "a base direction"));
            }
        }
        let missing = rdf_12.filter(|_| !cfg!(feature = "rdf-12")).map(|(at, what)| (at, needs_rdf_12(what)));
        let refusal = missing.or_else(|| too_deep.map(|at| (at, crate::limits::too_deep())));
        let column = |offset| String::from_utf8_lossy(&line[..offset]).chars().count() as u64 + 1;
        Findings { refusal: refusal.map(|(offset, cause)| (column(offset), cause)), ..findings }
    }
}
