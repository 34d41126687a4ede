//! Walks over the tokens, and reads names and literals.

use super::lexer::{Token, tokens};
use super::mistakes::advice;
use super::{Lexicon, is_heading, is_reserved};
use crate::model::TermId;
use crate::model::vocabulary::{DATATYPE, NOTHING, OWL, RDF_DATATYPES, THING, XSD};
use crate::syntax::functional::unquote;
use crate::syntax::structure::{Fault, Item, Kind, Suffix, Translator};

pub(crate) struct Parser<'t, 'p, 's, 'a> {
    pub(super) text: &'t str,
    pub(super) tokens: Vec<(usize, Token<'t>)>,
    pub(super) position: usize,
    pub(super) translator: &'p mut Translator<'s, 'a>,
    pub(super) lexicon: Lexicon,
    /// In a question, a section's keyword needs no colon.
    pub(super) is_question: bool,
    pub(super) depth: usize,
}

/// The datatype of a literal that has no quotes.
fn datatype_of(word: &str) -> Option<&'static str> {
    let is_number = |text: &str| text.contains(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    Some(match word.strip_suffix(['f', 'F']) {
        _ if matches!(word, "true" | "false") => "boolean",
        Some(number) if is_number(number) => "float",
        _ if !is_number(word) => return None,
        _ if word.contains(['e', 'E']) => "double",
        _ if word.contains('.') => "decimal",
        _ => "integer",
    })
}

impl<'t, 'p, 's, 'a> Parser<'t, 'p, 's, 'a> {
    pub fn new(text: &'t str, lexicon: Lexicon, translator: &'p mut Translator<'s, 'a>) -> Result<Self, Fault> {
        translator.is_typed = false;
        Ok(Self { text, tokens: tokens(text)?, position: 0, translator, lexicon, is_question: true, depth: 0 })
    }

    pub(super) fn ahead(&self, distance: usize) -> Token<'t> {
        self.tokens.get(self.position + distance).map_or(Token::End, |token| token.1)
    }

    pub(super) fn offset(&self) -> usize {
        self.tokens.get(self.position).or(self.tokens.last()).map_or(0, |token| token.0)
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let found = self.ahead(0);
        (self.offset(), format!("expected {expected}, found {}{}", found.describe(), advice(found)))
    }

    pub(super) fn take(&mut self, token: Token<'_>) -> bool {
        let is_next = self.ahead(0) == token;
        self.position += usize::from(is_next);
        is_next
    }

    pub(super) fn expect(&mut self, token: Token<'_>) -> Result<(), Fault> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected(&token.describe())) }
    }

    /// One or more, with one of the `separators` between each two.
    pub(super) fn separated<T>(
        &mut self,
        separators: &[Token<'_>],
        mut read: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut all = vec![read(self)?];
        while separators.iter().any(|&separator| self.take(separator)) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    /// The keyword of a frame or a section, if one is next.
    pub(super) fn heading(&self) -> Option<&'t str> {
        match self.ahead(0) {
            Token::Heading(word) => Some(word),
            Token::Word("Type") if self.is_question && self.position > 0 => Some("Types"),
            Token::Word(word) if self.is_question && self.position > 0 && is_heading(word) => {
                Some(word).filter(|_| !self.lexicon.by_local_name.contains_key(word) && self.depth == 0)
            }
            _ => None,
        }
    }

    pub(super) fn is_at_literal(&self) -> bool {
        matches!(self.ahead(0), Token::Text(_))
            || matches!(self.ahead(0), Token::Word(word) if datatype_of(word).is_some())
    }

    pub(super) fn is_at_name(&self) -> bool {
        match self.ahead(0) {
            Token::Word(word) => !is_reserved(word) && !self.is_at_literal(),
            token => matches!(token, Token::Iri(_) | Token::Label(_)),
        }
    }

    /// The one candidate, if there is any. Two are a fault.
    fn only(&self, candidates: Option<&Vec<TermId>>, name: &str) -> Result<Option<TermId>, Fault> {
        match candidates.map_or(&[][..], Vec::as_slice) {
            [first, second, ..] => {
                let [first, second] = [first, second].map(|&term| self.translator.sink.dataset.short_name(term));
                Err((self.offset(), format!("{name} could be {first} or {second}")))
            }
            rest => Ok(rest.first().copied()),
        }
    }

    /// A name with no prefix is in the default namespace, unless it is nothing there and something elsewhere.
    fn simple_name(&mut self, word: &str) -> Result<TermId, Fault> {
        let offset = self.offset();
        let default = self.translator.expand(&format!(":{word}"), offset);
        if default.as_ref().is_ok_and(|&name| super::FRAMES.iter().any(|frame| self.is(frame.1, name))) {
            return default;
        }
        let known = self.lexicon.by_local_name.get(word).or(self.lexicon.by_label.get(word));
        match (self.only(known, word)?, word) {
            (Some(name), _) => Ok(name),
            (None, "integer" | "decimal" | "float" | "string") => {
                self.translator.resolve(&[XSD, word].concat(), offset)
            }
            (None, "Thing" | "Nothing") => self.translator.resolve(&[OWL, word].concat(), offset),
            _ => default.map_err(|_| (offset, format!("{word} is no known name, and the prefix : is not declared"))),
        }
    }

    pub(super) fn name(&mut self, expected: &str) -> Result<Item, Fault> {
        let offset = self.offset();
        let name = match self.ahead(0) {
            Token::Iri(iri) => self.translator.resolve(iri, offset)?,
            Token::Label(quoted) => {
                let label = unquote(quoted).unwrap_or_default().0;
                let known = self.lexicon.by_label.get(&label).or(self.lexicon.by_local_name.get(&label));
                self.only(known, quoted)?.ok_or_else(|| (offset, format!("nothing has the label {quoted}")))?
            }
            Token::Word("⊤") if self.is_question => THING,
            Token::Word("⊥") if self.is_question => NOTHING,
            Token::Word(word) if self.is_at_name() && word.contains(':') => self.translator.expand(word, offset)?,
            Token::Word(word) if self.is_at_name() => self.simple_name(word)?,
            _ => return Err(self.unexpected(expected)),
        };
        self.position += 1;
        Ok(Kind::Term(name).at(offset))
    }

    pub(super) fn literal(&mut self) -> Result<Item, Fault> {
        let (offset, token) = (self.offset(), self.ahead(0));
        let (text, suffix) = match token {
            Token::Word(word) if self.is_at_literal() => {
                let datatype = datatype_of(word).unwrap_or_default();
                self.position += 1;
                let suffix = Suffix::Datatype(self.translator.resolve(&[XSD, datatype].concat(), offset)?);
                (word.trim_end_matches(['f', 'F']).to_owned(), suffix)
            }
            Token::Text(quoted) => {
                self.position += 1;
                (unquote(quoted).unwrap_or_default().0, self.suffix()?)
            }
            _ => return Err(self.unexpected("a literal")),
        };
        Ok(Kind::Term(self.translator.make_literal(&text, suffix, offset)?).at(offset))
    }

    fn suffix(&mut self) -> Result<Suffix<'t>, Fault> {
        if self.take(Token::Sign("^^")) {
            return Ok(self.name("a datatype")?.term().map_or(Suffix::Language(""), Suffix::Datatype));
        } else if !self.take(Token::Sign("@")) {
            return Ok(Suffix::Language(""));
        }
        let Token::Word(tag) = self.ahead(0) else { return Err(self.unexpected("a language tag")) };
        self.position += 1;
        Ok(Suffix::Language(tag))
    }

    pub(super) fn name_or_literal(&mut self, expected: &str) -> Result<Item, Fault> {
        if self.is_at_literal() { self.literal() } else { self.name(expected) }
    }

    pub(super) fn is(&self, sort: TermId, name: TermId) -> bool {
        let is_xsd = || self.translator.sink.dataset.terms.iri(name).is_some_and(|iri| iri.starts_with(XSD));
        self.lexicon.sorts.contains(&(sort, name)) || sort == DATATYPE && (RDF_DATATYPES.contains(&name) || is_xsd())
    }

    /// What `read` would find, without moving on.
    pub(super) fn peek<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let position = self.position;
        let found = read(self);
        self.position = position;
        found
    }
}
