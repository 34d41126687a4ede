//! Class expressions, property expressions and data ranges.

use super::lexer::Token::{self, Sign, Word};
use super::{FACET_WORDS, Parser, RESTRICTIONS};
use crate::model::vocabulary::*;
use crate::syntax::structure::{Fault, Item, Kind, check_depth, constructor};

/// Class expressions and data ranges have one grammar, and their constructors differ in how they start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Object,
    Data,
}

pub(super) fn call(name: &str, arguments: Vec<Item>, offset: usize) -> Result<Item, Fault> {
    Ok(Kind::Call(constructor(name, offset)?, arguments).at(offset))
}

impl Parser<'_, '_, '_, '_> {
    /// One class expression, and nothing else.
    pub fn class(mut self) -> Result<Item, Fault> {
        self.refuse_false_names()?;
        let class = self.expression(Domain::Object)?;
        self.expect(Token::End).map(|()| class)
    }

    fn joined(
        &mut self,
        name: String,
        words: &[Token<'_>],
        read: impl FnMut(&mut Self) -> Result<Item, Fault>,
    ) -> Result<Item, Fault> {
        let (offset, mut operands) = (self.offset(), self.separated(words, read)?);
        if operands.len() == 1 { Ok(operands.remove(0)) } else { call(&name, operands, offset) }
    }

    pub(super) fn expression(&mut self, domain: Domain) -> Result<Item, Fault> {
        self.joined(format!("{domain:?}UnionOf"), &[Word("or")], |parser| {
            parser.joined(format!("{domain:?}IntersectionOf"), &[Word("and"), Word("that")], |it| it.primary(domain))
        })
    }

    pub(super) fn primary(&mut self, domain: Domain) -> Result<Item, Fault> {
        self.depth += 1;
        let primary = check_depth(self.depth, self.offset()).and_then(|()| self.nested_primary(domain));
        self.depth -= 1;
        primary
    }

    fn nested_primary(&mut self, domain: Domain) -> Result<Item, Fault> {
        let offset = self.offset();
        let is_restriction = |token| RESTRICTIONS.iter().any(|it| token == Word(it.0));
        match (self.ahead(0), self.ahead(1), self.ahead(2), domain) {
            (Word("not"), ..) => {
                self.position += 1;
                call(&format!("{domain:?}ComplementOf"), vec![self.primary(domain)?], offset)
            }
            (Word("inverse"), .., Domain::Object) => self.restriction(),
            (Sign("("), Word("inverse"), _, Domain::Object) if self.peek(|it| it.property().is_ok()) => {
                self.restriction()
            }
            (Sign("("), ..) => {
                self.position += 1;
                let inner = self.expression(domain)?;
                self.expect(Sign(")")).map(|()| inner)
            }
            (Sign("{"), ..) => {
                self.position += 1;
                let members =
                    self.separated(&[Sign(",")], |parser| parser.name_or_literal("an individual or a literal"))?;
                self.expect(Sign("}"))?;
                call(&format!("{domain:?}OneOf"), members, offset)
            }
            (Word("Variable" | "ObjectVariable"), Token::Text(_), ..)
            | (Word("Variable" | "ObjectVariable"), Sign("("), Token::Text(_), _) => {
                self.position += 1;
                let (has_brackets, id) = (self.take(Sign("(")), self.literal()?);
                has_brackets.then(|| self.expect(Sign(")"))).transpose()?;
                call("ObjectVariable", vec![id], offset)
            }
            (_, next, _, Domain::Object) if is_restriction(next) => self.restriction(),
            (_, Sign("["), _, Domain::Data) => self.facets(),
            (.., Domain::Object) => self.name("a class expression"),
            (.., Domain::Data) => self.datatype(),
        }
    }

    fn facets(&mut self) -> Result<Item, Fault> {
        let (offset, datatype) = (self.offset(), self.datatype()?);
        self.position += 1;
        let facets = self.separated(&[Sign(",")], |parser| {
            let facet = FACET_WORDS.into_iter().find(|facet| [Word(facet.0), Sign(facet.0)].contains(&parser.ahead(0)));
            let facet = Kind::Term(facet.ok_or_else(|| parser.unexpected("a facet, such as >= or pattern"))?.1);
            parser.position += 1;
            Ok([facet.at(offset), parser.literal()?])
        })?;
        self.expect(Sign("]"))?;
        call("DatatypeRestriction", [datatype].into_iter().chain(facets.into_iter().flatten()).collect(), offset)
    }

    pub(super) fn property(&mut self) -> Result<Item, Fault> {
        let offset = self.offset();
        let (is_bracketed, is_inverse) = (self.take(Sign("(")), self.take(Word("inverse")));
        let is_name_bracketed = is_inverse && self.take(Sign("("));
        let name = self.name("a property")?;
        (0..u8::from(is_bracketed) + u8::from(is_name_bracketed)).try_for_each(|_| self.expect(Sign(")")))?;
        if is_inverse { call("ObjectInverseOf", vec![name], offset) } else { Ok(name) }
    }

    /// What the property is declared to have for values, if that is one thing.
    pub(super) fn declared_domain(&self, property: &Item) -> Option<Domain> {
        let Some(name) = property.term() else { return Some(Domain::Object) };
        match [OBJECT_PROPERTY, DATATYPE_PROPERTY].map(|sort| self.is(sort, name)) {
            _ if matches!(name, TOP_DATA_PROPERTY | BOTTOM_DATA_PROPERTY) => Some(Domain::Data),
            [true, false] => Some(Domain::Object),
            [false, true] => Some(Domain::Data),
            _ => None,
        }
    }

    /// Goes by the first name or literal of what is next.
    pub(super) fn evident_domain(&mut self) -> Option<Domain> {
        self.peek(|parser| {
            while [Sign("("), Sign("{"), Word("not")].into_iter().any(|token| parser.take(token)) {}
            if parser.is_at_literal() || parser.ahead(1) == Sign("[") {
                return Some(Domain::Data);
            }
            let name = parser.name("").ok()?.term()?;
            match [CLASS, DATATYPE].map(|sort| parser.is(sort, name)) {
                [false, true] => Some(Domain::Data),
                [true, false] => Some(Domain::Object),
                _ => None,
            }
        })
    }

    fn restriction(&mut self) -> Result<Item, Fault> {
        let (offset, property) = (self.offset(), self.property()?);
        let restriction = RESTRICTIONS.into_iter().find(|restriction| self.take(Word(restriction.0)));
        let (mut word, mut name) = restriction.ok_or_else(|| self.unexpected("some, only, value or the like"))?;
        if word == "some" && self.take(Word("Self")) {
            (word, name) = ("Self", "HasSelf");
        }
        let mut arguments = Vec::new();
        if name.ends_with("Cardinality") {
            let count = if let Word(digits) = self.ahead(0) { digits.parse().ok() } else { None };
            arguments.push(Kind::Number(count.ok_or_else(|| self.unexpected("a whole number"))?).at(offset));
            self.position += 1;
        }
        let domain = match word {
            "Self" | "someall" => Domain::Object,
            "value" if self.is_at_literal() => Domain::Data,
            "value" => Domain::Object,
            _ => self.evident_domain().or(self.declared_domain(&property)).unwrap_or(Domain::Object),
        };
        arguments.push(property);
        let has_filler = self.is_at_name() && self.heading().is_none()
            || [Sign("("), Sign("{"), Word("not"), Word("inverse")].contains(&self.ahead(0));
        match word {
            "Self" => {}
            "value" => arguments.push(self.name_or_literal("an individual or a literal")?),
            "someall" => arguments.extend([self.primary(domain)?, self.primary(domain)?]),
            "min" | "max" | "exactly" if !has_filler => {}
            _ => arguments.push(self.primary(domain)?),
        }
        call(&format!("{domain:?}{name}"), arguments, offset)
    }
}
