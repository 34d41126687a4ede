//! A term as a number, and as text.

use super::triple_term::innermost;
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{LiteralRef, Term, TermRef};
use rustc_hash::FxHasher;
use std::fmt::Write;
use std::hash::Hasher;

/// A term's position in its [`Dictionary`](super::Dictionary).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub u32);

impl TermId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[inline]
pub(crate) fn text_hash(text: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(text);
    (hasher.finish() >> 16) as u32
}

/// Oxigraph keeps numbers, booleans and dates as values, and forgets how they were spelt.
pub(crate) fn canonical_term(term: Term) -> Term {
    spareval::ExpressionTerm::from(term).into()
}

/// The same, except that it would read `"300"^^xsd:byte` as an integer. We report that, and must not use its value.
pub(crate) fn stored_term(term: Term) -> Term {
    let is_ill_typed = matches!(&*innermost(&term), Term::Literal(literal) if super::Value::is_ill_typed(literal));
    if is_ill_typed { term } else { canonical_term(term) }
}

/// Whether the literal's base direction is `rtl`, if it has one. Only its text tells in every build.
pub(crate) fn is_right_to_left(literal: LiteralRef<'_>) -> Option<bool> {
    has_direction(literal).then(|| literal.to_string().ends_with("rtl"))
}

/// Whether the literal has a base direction. Asking for that takes the feature `rdf-12`, and having one does not.
#[inline]
pub(crate) fn has_direction(literal: LiteralRef<'_>) -> bool {
    literal.language().is_some() && literal.datatype() != rdf::LANG_STRING
}

/// Replaces `text` by the term's canonical N-Triples, as `Display` would, only faster.
pub(crate) fn spell(term: TermRef<'_>, text: &mut String) {
    // 0xEF starts the two non-characters that are escaped.
    let is_plain = |value: &str| {
        value.bytes().fold(true, |is_plain, byte| is_plain & !matches!(byte, ..0x20 | b'"' | b'\\' | 0x7F | 0xEF))
    };
    text.clear();
    match term {
        TermRef::NamedNode(iri) => text.extend(["<", iri.as_str(), ">"]),
        TermRef::Literal(literal) if is_plain(literal.value()) && !has_direction(literal) => {
            text.extend(["\"", literal.value(), "\""]);
            match literal.language() {
                Some(language) => text.extend(["@", language]),
                None if literal.datatype() == xsd::STRING => {}
                None => text.extend(["^^<", literal.datatype().as_str(), ">"]),
            }
        }
        _ => _ = write!(text, "{term}"),
    }
}

/// Undoes the escapes that canonical N-Triples has.
pub(super) fn unescape(mut escaped: &str) -> String {
    let mut text = String::with_capacity(escaped.len());
    while let Some((plain, rest)) = escaped.split_once('\\') {
        text.push_str(plain);
        let mut characters = rest.chars();
        text.extend(match characters.next() {
            Some('b') => Some('\u{8}'),
            Some('t') => Some('\t'),
            Some('n') => Some('\n'),
            Some('f') => Some('\u{c}'),
            Some('r') => Some('\r'),
            Some('u') => characters
                .by_ref()
                .take(4)
                .try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))
                .and_then(char::from_u32),
            other => other,
        });
        escaped = characters.as_str();
    }
    text + escaped
}
