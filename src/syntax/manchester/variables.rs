//! Tells a typed rule's variables from its individuals. Protégé writes `?x`, and first-order logic plain `x`.

use super::Parser;
use super::lexer::Token::{Sign, Word};
use crate::model::vocabulary::NAMED_INDIVIDUAL;
use crate::syntax::structure::Fault;
use std::ops::RangeInclusive;

/// The letters that logic uses by convention, as Carral's thesis does.
const VARIABLE_LETTERS: RangeInclusive<char> = 't'..='z';
const CONSTANT_LETTERS: RangeInclusive<char> = 'a'..='e';

/// How one rule marks its variables.
pub(super) enum Variables<'t> {
    QuestionMarks,
    /// `∀x, y(…)`
    Quantified(Vec<&'t str>),
    ByLetter,
}

/// Whether the word is one of these letters, with any index or primes.
fn is_letter(word: &str, letters: &RangeInclusive<char>) -> bool {
    let mut characters = word.chars();
    characters.next().is_some_and(|first| letters.contains(&first))
        && characters.all(|character| character.is_numeric() || "_'′".contains(character))
}

impl<'t> Parser<'t, '_, '_, '_> {
    /// For the rule that is next. Moves past its quantifiers and their opening bracket, if it has any.
    pub(super) fn variables(&mut self) -> Result<Variables<'t>, Fault> {
        let mut quantified = Vec::new();
        while self.take(Sign("∀")) {
            quantified.extend(self.separated(&[Sign(",")], |parser| {
                let Word(name) = parser.ahead(0) else { return Err(parser.unexpected("a variable's name")) };
                parser.position += 1;
                Ok(name)
            })?);
        }
        if !quantified.is_empty() {
            self.expect(Sign("(")).map(|()| Variables::Quantified(quantified))
        } else if !self.is_question || self.tokens.iter().any(|token| token.1 == Sign("?")) {
            Ok(Variables::QuestionMarks)
        } else {
            Ok(Variables::ByLetter)
        }
    }

    /// Whether the argument that is next is a variable, although it has no `?`. Where that is in doubt, it is a fault.
    pub(super) fn is_at_plain_variable(&mut self, variables: &Variables<'_>) -> Result<bool, Fault> {
        let (offset, Word(word)) = (self.offset(), self.ahead(0)) else { return Ok(false) };
        if matches!(variables, Variables::Quantified(names) if names.contains(&word)) {
            return Ok(true);
        } else if !self.is_question || word.contains(':') || !self.is_at_name() {
            return Ok(false);
        }
        let name = self.peek(|parser| parser.name("").ok()?.term());
        let is_individual = name.is_some_and(|name| self.is(NAMED_INDIVIDUAL, name));
        match (variables, is_letter(word, &VARIABLE_LETTERS), is_individual) {
            (Variables::ByLetter, true, false) => Ok(true),
            (Variables::ByLetter, false, false) if is_letter(word, &CONSTANT_LETTERS) => Ok(false),
            (Variables::ByLetter, true, true) | (Variables::ByLetter, false, false) | (_, true, false) => {
                Err((offset, format!("{word} could be a variable or an individual: write ?{word} or :{word}")))
            }
            _ => Ok(false),
        }
    }
}
