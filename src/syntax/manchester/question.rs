//! What a user types: axioms on one line, as Protégé shows them.

use super::expressions::{Domain, call};
use super::lexer::Token::{self, Heading, Word};
use super::lexer::tokens;
use super::{CHARACTERISTICS, Parser};
use crate::model::vocabulary::{CLASS, DATATYPE_PROPERTY, NAMED_INDIVIDUAL, OBJECT_PROPERTY};
use crate::syntax::structure::Fault;

/// Whether the text has an arrow, outside its literals and IRIs.
pub(crate) fn is_rule(text: &str) -> bool {
    tokens(text).is_ok_and(|tokens| tokens.iter().any(|token| token.1.is_arrow()))
}

impl Parser<'_, '_, '_, '_> {
    /// Frames, or one axiom such as `Margherita SubClassOf hasTopping some Basil`, or one rule.
    pub fn question(mut self) -> Result<(), Fault> {
        let (offset, first) = (self.offset(), self.ahead(0).describe());
        let characteristic = Some(first.trim_end_matches(':')).filter(|word| CHARACTERISTICS.contains(word));
        let has_frames = matches!(self.ahead(0), Heading(_));
        if !has_frames && self.tokens.iter().any(|token| token.1.is_arrow()) {
            return self.only_rule();
        }
        self.refuse_false_names()?;
        if has_frames {
            return self.frames();
        } else if let Some(characteristic) = characteristic.filter(|_| self.tokens.len() == 3) {
            self.position += 1;
            let property = self.property()?;
            let domain = self.declared_domain(&property).filter(|_| characteristic == "Functional");
            self.state(
                &format!("{characteristic}{:?}Property", domain.unwrap_or(Domain::Object)),
                vec![property],
                offset,
            )?;
        } else {
            self.infix_axiom()?;
        }
        self.expect(Token::End)
    }

    pub fn only_rule(mut self) -> Result<(), Fault> {
        // A formula may end a sentence.
        if let [.., (_, Word(".")), _] = self.tokens[..] {
            self.tokens.remove(self.tokens.len() - 2);
        }
        self.refuse_false_names()?;
        self.take(Heading("Rule"));
        let (offset, parts) = (self.offset(), self.rule()?);
        self.state("DLSafeRule", parts, offset)?;
        self.expect(Token::End)
    }

    fn infix_axiom(&mut self) -> Result<(), Fault> {
        let offset = self.offset();
        let links = self.peek(|parser| {
            let links = parser.separated(&[Word("o")], Self::property).ok()?;
            let is_class = links[0].term().is_some_and(|name| parser.is(CLASS, name));
            let is_property = links.len() > 1 || parser.declared_domain(&links[0]).is_some() && !is_class;
            let section = parser.heading()?;
            (is_property || ["SubPropertyOf", "InverseOf", "Domain", "Range", "Characteristics"].contains(&section))
                .then_some((links, parser.position))
        });
        let (sort, subject) = match links {
            Some((links, end)) if links.len() > 1 => {
                self.position = end;
                self.heading().filter(|&it| it == "SubPropertyOf").ok_or_else(|| self.unexpected("SubPropertyOf"))?;
                self.position += 1;
                let parts = vec![call("ObjectPropertyChain", links, offset)?, self.property()?];
                return self.state("SubObjectPropertyOf", parts, offset);
            }
            Some((mut links, end)) => {
                self.position = end;
                let is_data = self.declared_domain(&links[0]) == Some(Domain::Data);
                (if is_data { DATATYPE_PROPERTY } else { OBJECT_PROPERTY }, links.remove(0))
            }
            None => {
                let subject = self.expression(Domain::Object)?;
                match self.heading() {
                    None if subject.term().is_some()
                        && self.ahead(1) != Token::End
                        && self.ahead(2) != Word("some") =>
                    {
                        self.require_property()?;
                        let (name, arguments) = self.fact(&subject)?;
                        return self.state(&name, arguments, offset);
                    }
                    Some("Types" | "Facts" | "SameAs" | "DifferentFrom") => (NAMED_INDIVIDUAL, subject),
                    _ => (CLASS, subject),
                }
            }
        };
        if self.section(sort, &subject)? { Ok(()) } else { Err(self.unexpected("SubClassOf, Type or the like")) }
    }
}
