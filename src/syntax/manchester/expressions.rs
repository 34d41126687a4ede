//! Class expressions, data ranges and the atoms of rules.

use super::lexer::Token::{self, Sign, Word};
use super::{FACET_WORDS, Parser, RESTRICTIONS, VARIABLES};
use crate::model::BuiltIn;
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

    fn primary(&mut self, domain: Domain) -> Result<Item, Fault> {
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
            (.., Domain::Data) => self.name("a data range"),
        }
    }

    fn facets(&mut self) -> Result<Item, Fault> {
        let (offset, datatype) = (self.offset(), self.name("a datatype")?);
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

    fn argument(&mut self) -> Result<Item, Fault> {
        let offset = self.offset();
        if !self.take(Sign("?")) {
            return self.name_or_literal("a variable, an individual or a literal");
        }
        let name = match self.ahead(0) {
            Word(word) if !word.contains(':') => {
                self.position += 1;
                Kind::Term(self.translator.resolve(&[VARIABLES, word].concat(), offset)?).at(offset)
            }
            _ => self.name("a variable's name")?,
        };
        call("Variable", vec![name], offset)
    }

    /// The next name, if it is a built-in's with no prefix, or with `swrlb:` left undeclared.
    fn built_in(&mut self) -> Result<Option<Item>, Fault> {
        let (offset, Word(word)) = (self.offset(), self.ahead(0)) else { return Ok(None) };
        let local =
            word.strip_prefix("swrlb:").filter(|_| self.translator.namespace("swrlb").is_none()).unwrap_or(word);
        let iri = [SWRLB, local].concat();
        let own = self.peek(|parser| parser.name("").ok()?.term());
        if BuiltIn::from_iri(&iri).is_none() || own.is_some_and(|name| self.lexicon.sorts.iter().any(|it| it.1 == name))
        {
            return Ok(None);
        }
        Ok(Some(Kind::Term(self.translator.resolve(&iri, offset)?).at(offset)))
    }

    fn atom(&mut self) -> Result<Item, Fault> {
        let offset = self.offset();
        let comparison = match self.ahead(0) {
            Word("SameAs" | "sameAs") => Some("SameIndividualAtom"),
            Word("DifferentFrom" | "differentFrom") => Some("DifferentIndividualsAtom"),
            _ => None,
        };
        let is_inverse = self.peek(|it| it.property().is_ok_and(|it| it.term().is_none()) && it.ahead(0) == Sign("("));
        let (domain, built_in) = (self.evident_domain().unwrap_or(Domain::Object), self.built_in()?);
        let predicate = match comparison {
            Some(_) => (None, self.position += 1).0,
            None if built_in.is_some() => (built_in, self.position += 1).0,
            None if is_inverse => Some(self.property()?),
            None => Some(self.primary(domain)?),
        };
        self.expect(Sign("("))?;
        let arguments = self.separated(&[Sign(",")], Self::argument)?;
        self.expect(Sign(")"))?;
        let Some(predicate) = predicate else { return call(comparison.unwrap_or_default(), arguments, offset) };
        let terms = &self.translator.sink.dataset.terms;
        let is_built_in = predicate.term().and_then(|name| terms.iri(name)).is_some_and(|iri| iri.starts_with(SWRLB));
        let is_literal = |argument: &Item| argument.term().is_some_and(|term| terms.is_literal(term));
        let name = match &arguments[..] {
            _ if is_built_in => "BuiltInAtom",
            [_] if domain == Domain::Data => "DataRangeAtom",
            [first, ..] if is_literal(first) => "BuiltInAtom",
            [_] => "ClassAtom",
            [_, second] if is_literal(second) => "DataPropertyAtom",
            [_, _] if self.declared_domain(&predicate) == Some(Domain::Data) => "DataPropertyAtom",
            [_, _] => "ObjectPropertyAtom",
            _ => "BuiltInAtom",
        };
        call(name, [vec![predicate], arguments].concat(), offset)
    }

    /// A rule's body and head.
    pub(super) fn rule(&mut self) -> Result<Vec<Item>, Fault> {
        let (offset, arrows, ands) = (self.offset(), [Sign("->"), Sign("→")], [Sign(","), Sign("^"), Sign("∧")]);
        let mut body = if arrows.contains(&self.ahead(0)) { Vec::new() } else { self.separated(&ands, Self::atom)? };
        if !arrows.into_iter().any(|arrow| self.take(arrow)) {
            return Err(self.unexpected("-> or another atom"));
        }
        let is_empty = matches!(self.ahead(0), Token::End | Token::Heading(_));
        let mut head = if is_empty { Vec::new() } else { self.separated(&ands, Self::atom)? };
        mark_data_properties(&mut body, &mut head);
        Ok(vec![call("Body", body, offset)?, call("Head", head, offset)?])
    }
}

/// A property that is not declared has literals for values if the rule treats one of them as such.
fn mark_data_properties(body: &mut [Item], head: &mut [Item]) {
    let variable = |argument: &Item| argument.parts().1.first()?.term().filter(|_| argument.parts().0 == "Variable");
    let mut values = Vec::new();
    for (name, arguments) in body.iter().chain(&*head).map(Item::parts) {
        match name {
            "BuiltInAtom" | "DataRangeAtom" => values.extend(arguments.iter().filter_map(variable)),
            "DataPropertyAtom" => values.extend(arguments.last().and_then(variable)),
            _ => {}
        }
    }
    for atom in body.iter_mut().chain(head) {
        if let Kind::Call(name @ "ObjectPropertyAtom", arguments) = &mut atom.kind
            && arguments.last().and_then(variable).is_some_and(|last| values.contains(&last))
        {
            *name = "DataPropertyAtom";
        }
    }
}
