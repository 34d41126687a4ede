//! SWRL rules, as Protégé writes them, or as formulas of first-order logic.

use super::expressions::{Domain, call};
use super::lexer::Token::{self, Sign, Word};
use super::variables::Variables;
use super::{Parser, VARIABLES};
use crate::model::BuiltIn;
use crate::model::vocabulary::SWRLB;
use crate::syntax::structure::{Fault, Item, Kind};

impl Parser<'_, '_, '_, '_> {
    fn argument(&mut self, variables: &Variables<'_>) -> Result<Item, Fault> {
        let offset = self.offset();
        if !self.take(Sign("?")) && !self.is_at_plain_variable(variables)? {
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

    fn atom(&mut self, variables: &Variables<'_>) -> Result<Item, Fault> {
        let offset = self.offset();
        let comparison = match self.ahead(0) {
            Word("SameAs" | "sameAs") => Some("SameIndividualAtom"),
            Word("DifferentFrom" | "differentFrom") => Some("DifferentIndividualsAtom"),
            _ => None,
        };
        let is_inverse = self.peek(|it| it.property().is_ok_and(|it| it.term().is_none()) && it.ahead(0) == Sign("("));
        let (domain, built_in) = (self.evident_domain().unwrap_or(Domain::Object), self.built_in()?);
        let predicate = if comparison.is_some() {
            self.position += 1;
            None
        } else if built_in.is_some() {
            self.position += 1;
            built_in
        } else if is_inverse {
            Some(self.property()?)
        } else {
            Some(self.primary(domain)?)
        };
        self.expect(Sign("("))?;
        let arguments = self.separated(&[Sign(",")], |parser| parser.argument(variables))?;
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
        let (offset, variables) = (self.offset(), self.variables()?);
        let atoms =
            |parser: &mut Self| parser.separated(&[Sign(","), Sign("^"), Sign("∧")], |it| it.atom(&variables));
        let mut body = if self.ahead(0).is_arrow() { Vec::new() } else { atoms(self)? };
        if !self.ahead(0).is_arrow() {
            return Err(self.unexpected("-> or another atom"));
        }
        self.position += 1;
        let is_empty = matches!(self.ahead(0), Token::End | Token::Heading(_))
            || self.ahead(1) != Sign("(") && self.take(Word("⊥"));
        let mut head = if is_empty { Vec::new() } else { atoms(self)? };
        if matches!(variables, Variables::Quantified(_)) {
            self.expect(Sign(")"))?;
        }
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
