//! Text to trees.

use crate::model::TermId;
use crate::syntax::sniff::skip_comments;
use crate::syntax::structure::{Fault, Item, Kind, Suffix, Translator, check_depth, constructor, find_constructor};

/// Whether a question starts as only functional syntax does.
pub(crate) fn is_functional(text: &str) -> bool {
    let is_constructor = |name: &str| {
        let is_camel_case = name.matches(char::is_uppercase).count() > 1 && name.chars().all(char::is_alphabetic);
        find_constructor(name).is_some() || is_camel_case && !matches!(name, "SameAs" | "DifferentFrom")
    };
    let before_literals = text.split(['"', '\'']).next().unwrap_or(text);
    let has_variable = before_literals.contains("(?");
    !has_variable
        && text.split_once('(').is_some_and(|(name, _)| is_constructor(name.trim()) && name.trim() != "ObjectVariable")
}

/// The content and the length of the string that `text` starts with, in whatever quotes those are.
pub(crate) fn unquote(text: &str) -> Option<(String, usize)> {
    let mut characters = text.char_indices().peekable();
    let (quote, mut content) = (characters.next()?.1, String::new());
    loop {
        content.push(match characters.next()? {
            (end, character) if character == quote => return Some((content, end + 1)),
            (_, '\\') => characters.next_if(|&(_, next)| next == quote || next == '\\').map_or('\\', |(_, next)| next),
            (_, character) => character,
        });
    }
}

pub(crate) struct Parser<'t, 'p, 's, 'a> {
    text: &'t str,
    rest: &'t str,
    translator: &'p mut Translator<'s, 'a>,
}

impl<'t, 'p, 's, 'a> Parser<'t, 'p, 's, 'a> {
    pub fn new(text: &'t str, translator: &'p mut Translator<'s, 'a>) -> Self {
        let mut parser = Self { text, rest: text, translator };
        parser.advance(0);
        parser
    }

    pub fn document(mut self) -> Result<(), Fault> {
        while self.enter("Prefix") {
            let fault = self.fault("expected a prefix declaration such as Prefix(ex:=<http://example.org/>)");
            let name = self.word().strip_suffix(':').filter(|_| self.take("=")).ok_or_else(|| fault.clone())?;
            let namespace = self.iri()?;
            self.take(")").then(|| self.translator.declare_prefix(name, namespace)).ok_or(fault)?;
        }
        if !self.enter("Ontology") {
            return Err(self.fault("expected Prefix( or Ontology("));
        }
        if let Some(name) = self.optional_name()? {
            let version = self.optional_name()?;
            self.translator.name_ontology(name, version);
        }
        while !self.take(")") {
            let member = self.item(0)?;
            self.translator.member(&member)?;
        }
        self.end()
    }

    /// One or more, and nothing else.
    pub fn axioms(mut self) -> Result<(), Fault> {
        loop {
            let axiom = self.item(0)?;
            self.translator.axiom(&axiom)?;
            if self.rest.is_empty() {
                return Ok(());
            }
        }
    }

    /// One, and nothing else.
    pub fn class(mut self) -> Result<Item, Fault> {
        let class = self.item(0)?;
        self.end().map(|()| class)
    }

    /// Moves past `length` bytes and the white space and comments after them, and returns the bytes.
    fn advance(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = skip_comments(rest);
        taken
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn fault(&self, cause: &str) -> Fault {
        (self.offset(), cause.to_owned())
    }

    fn take(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.advance(token.len()).is_empty()
    }

    fn end(&self) -> Result<(), Fault> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.fault("expected the end of the text")) }
    }

    /// Moves past `name(`, if that is next.
    fn enter(&mut self, name: &str) -> bool {
        self.rest.strip_prefix(name).is_some_and(|rest| skip_comments(rest).starts_with('('))
            && self.take(name)
            && self.take("(")
    }

    fn word_length(&self) -> usize {
        self.rest.find(|c: char| c.is_whitespace() || "()<>=\"^@#".contains(c)).unwrap_or(self.rest.len())
    }

    fn word(&mut self) -> &'t str {
        self.advance(self.word_length())
    }

    fn iri(&mut self) -> Result<&'t str, Fault> {
        let end =
            self.rest.find(['>', '\n']).filter(|&end| self.rest.starts_with('<') && self.rest[end..].starts_with('>'));
        let end = end.ok_or_else(|| self.fault("expected an IRI between < and >"))?;
        Ok(&self.advance(end + 1)[1..end])
    }

    fn optional_name(&mut self) -> Result<Option<TermId>, Fault> {
        let is_name = self.rest.starts_with('<') || self.rest[..self.word_length()].contains(':');
        is_name.then(|| self.name()).transpose()
    }

    fn name(&mut self) -> Result<TermId, Fault> {
        let offset = self.offset();
        if self.rest.starts_with('<') {
            let iri = self.iri()?;
            return self.translator.resolve(iri, offset);
        }
        let word = self.word();
        self.translator.expand(word, offset)
    }

    fn item(&mut self, depth: usize) -> Result<Item, Fault> {
        let offset = self.offset();
        check_depth(depth, offset)?;
        // A class may stand before a key's list.
        if let Some(name) = self.optional_name()? {
            return Ok(Kind::Term(name).at(offset));
        }
        let kind = match self.rest.chars().next() {
            None => return Err(self.fault("the text ends too soon; a ) may be missing")),
            Some('"') => Kind::Term(self.literal()?),
            Some(first) => match self.word() {
                name if self.take("(") => {
                    let name = if name.is_empty() { "" } else { constructor(name, offset)? };
                    let mut arguments = Vec::new();
                    while !self.take(")") {
                        arguments.push(self.item(depth + 1)?);
                    }
                    Kind::Call(name, arguments)
                }
                "" => return Err(self.fault(&format!("unexpected {first}"))),
                word => Kind::Number(word.parse().map_err(|_| {
                    (offset, format!("expected an IRI, a prefixed name or a whole number, found {word}"))
                })?),
            },
        };
        Ok(kind.at(offset))
    }

    fn literal(&mut self) -> Result<TermId, Fault> {
        let offset = self.offset();
        let (text, length) = unquote(self.rest).ok_or_else(|| self.fault("this string never ends"))?;
        self.advance(length);
        let suffix = if self.take("^^") {
            Suffix::Datatype(self.name()?)
        } else {
            Suffix::Language(if self.take("@") { self.word() } else { "" })
        };
        self.translator.make_literal(&text, suffix, offset)
    }
}
