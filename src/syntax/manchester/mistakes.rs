//! Refuses what a question only seems to say. Almost any word can be a name, so another notation's symbol or a misspelt
//! keyword would be read as a new entity, and get a firm answer.

use super::lexer::Token::{self, Sign, Word};
use super::{CHARACTERISTICS, Parser, RESTRICTIONS, SECTIONS};
use crate::model::TermId;
use crate::model::vocabulary::{ANNOTATION_PROPERTY, DATATYPE, DATATYPE_PROPERTY, OBJECT_PROPERTY, is_built_in};
use crate::syntax::structure::{Fault, Item};

/// Symbols of other notations, and how Manchester syntax says each.
const SYMBOLS: [(&str, &str); 13] = [
    ("⊑⊆⊂", "SubClassOf or SubPropertyOf"),
    ("≡", "EquivalentTo"),
    ("⊓∩&", "and"),
    ("⊔∪∨|", "or"),
    ("¬!~", "not"),
    ("∃", "some, as in `r some C`"),
    ("∀", "only, as in `r only C`"),
    ("≥", "min, as in `r min 2 C`"),
    ("≤", "max, as in `r max 2 C`"),
    ("⁻", "inverse, as in `inverse r`"),
    ("∘", "o"),
    ("∈", "Type"),
    ("≈", "SameAs"),
];

/// The keywords that are in none of the other tables.
const KEYWORDS: [&str; 11] = [
    "and",
    "or",
    "not",
    "that",
    "inverse",
    "Type",
    "Facts",
    "HasKey",
    "DisjointUnionOf",
    "Characteristics",
    "SubPropertyChain",
];

/// ASCII operators, and Unicode's blocks of arrows and mathematical operators.
fn is_symbol(character: char) -> bool {
    matches!(character, '\u{2190}'..='\u{22FF}' | '\u{27C0}'..='\u{27FF}' | '\u{2A00}'..='\u{2AFF}')
        || "¬⁻!&|=~*;".contains(character)
}

/// The keyword that differs from the word in case, if at all.
fn keyword_like(word: &str) -> Option<&'static str> {
    let keywords = SECTIONS.iter().map(|it| it.1).chain(RESTRICTIONS.iter().map(|it| it.0));
    keywords.chain(CHARACTERISTICS).chain(KEYWORDS).find(|keyword| keyword.eq_ignore_ascii_case(word))
}

fn local_name(word: &str) -> &str {
    word.rsplit(['#', '/', ':']).next().unwrap_or(word)
}

/// What to add to the message about an unexpected token.
pub(super) fn advice(token: Token<'_>) -> String {
    let (Word(text) | Sign(text)) = token else { return String::new() };
    let by_symbol = || SYMBOLS.iter().find(|symbol| text.contains(|it| symbol.0.contains(it))).map(|it| it.1);
    let spelling = keyword_like(text.trim_end_matches(':')).filter(|&keyword| keyword != text).or_else(by_symbol);
    spelling.map(|spelling| format!("; Manchester syntax writes {spelling}")).unwrap_or_default()
}

impl Parser<'_, '_, '_, '_> {
    fn is_known(&self, word: &str) -> bool {
        let unprefixed = word.split_once(':').map_or(word, |(_, rest)| rest);
        self.lexicon.by_local_name.contains_key(unprefixed) || self.lexicon.by_label.contains_key(word)
    }

    /// Refuses the first word that names nothing in the sources, and is not meant as a new name either.
    pub(super) fn refuse_false_names(&self) -> Result<(), Fault> {
        for &(offset, token) in &self.tokens {
            let Word(word) = token else { continue };
            let is_like = |name: &&str| name.eq_ignore_ascii_case(word) && word[1..] != name[1..];
            let built_in = match word {
                "thing" => Some("Thing"),
                "nothing" => Some("Nothing"),
                _ => ["Thing", "Nothing", "SameAs", "DifferentFrom"].into_iter().find(is_like),
            };
            let cause = if self.is_known(word) || matches!(word, "⊤" | "⊥") || word.parse::<f64>().is_ok() {
                continue;
            } else if let Some(symbol) = word.chars().find(|&it| is_symbol(it)).or(word.starts_with('-').then_some('-'))
            {
                format!("{symbol} is no part of a name or a keyword{}", advice(token))
            } else if let Some(name) = built_in {
                format!("{word} is no known name; Manchester syntax writes {name}")
            } else if word.ends_with('.') {
                "no full stop belongs here".to_owned()
            } else {
                continue;
            };
            return Err((offset, cause));
        }
        Ok(())
    }

    /// A new name with no prefix would be read as a class, and is most often a datatype that lacks its `xsd:`.
    pub(super) fn datatype(&mut self) -> Result<Item, Fault> {
        let (token, name) = (self.ahead(0), self.name("a data range")?);
        match token {
            Word(word)
                if self.is_question && !word.contains(':') && !name.term().is_some_and(|it| self.is(DATATYPE, it)) =>
            {
                Err((name.offset, format!("{word} is no known datatype; write it with its prefix, as in xsd:int")))
            }
            _ => Ok(name),
        }
    }

    /// Any three words have the shape of a fact. So the second, which is next, must be a property of the sources, or
    /// else be spelt as an IRI that is like no keyword.
    pub(super) fn require_property(&mut self) -> Result<(), Fault> {
        let skipped = usize::from(self.ahead(0) == Word("not"));
        let Some(&(offset, Word(word))) = self.tokens.get(self.position + skipped) else { return Ok(()) };
        let is_property = |name: TermId, parser: &Self| {
            is_built_in(name)
                || [OBJECT_PROPERTY, DATATYPE_PROPERTY, ANNOTATION_PROPERTY].iter().any(|&sort| parser.is(sort, name))
        };
        let name = self.peek(|parser| {
            parser.position += skipped;
            parser.name("").ok()?.term()
        });
        let keyword = keyword_like(local_name(word));
        let is_new_iri = word.contains(':') && !word.ends_with(':') && keyword.is_none();
        if word == "inverse" || is_new_iri || name.is_some_and(|name| is_property(name, self)) {
            return Ok(());
        }
        let advice = match keyword.or_else(|| keyword_like(word.trim_end_matches(':'))) {
            Some(keyword) if keyword != word => format!("Manchester syntax writes {keyword}"),
            _ => "expected SubClassOf, Type or the like, or a new property with its prefix".to_owned(),
        };
        Err((offset, format!("{word} is no property of the sources; {advice}")))
    }
}
