//! Consistency and entailment.

mod question;

use super::cases::Wanted;
use super::facts::node;
use super::trials::Problems;
use super::{Reasoner, Session};
use crate::budget::Budget;
use crate::engine::{Atom, Batch, Concept};
use crate::error::Error;
use crate::report::Report;
use crate::syntax::Input;
use question::{Form, Question};

/// The answer to a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It is so.
    Yes,
    /// It is not so.
    No,
    /// Reasoning was incomplete, and what it found does not settle the question.
    Undecided,
}

impl std::ops::Not for Answer {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Yes => Self::No,
            Self::No => Self::Yes,
            Self::Undecided => Self::Undecided,
        }
    }
}

impl Answer {
    /// Whether all are so. It looks no further than the first that is not.
    pub(super) fn all(answers: impl Iterator<Item = Result<Self, Error>>) -> Result<Self, Error> {
        let mut all = Self::Yes;
        for answer in answers {
            match answer? {
                Self::No => return Ok(Self::No),
                Self::Undecided => all = Self::Undecided,
                Self::Yes => {}
            }
        }
        Ok(all)
    }
}

/// An answer, with what it rests on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// The answer.
    pub answer: Answer,
    /// For an entailment that was not shown, the axiom or triple that stands in the way.
    pub unproven: Option<String>,
    /// The report on the premises.
    pub report: Report,
}

impl Decision {
    /// The decision on the opposite question.
    pub(crate) fn negated(self) -> Self {
        Self { answer: !self.answer, unproven: None, ..self }
    }
}

impl Reasoner {
    pub(crate) fn decide_consistency(&self, input: &mut Input, budget: &Budget) -> Result<Decision, Error> {
        let (mut session, ()) = Session::start(input, budget, |_, _| Ok(()))?;
        session.allow_cases_if(true, self);
        session.split_cases(Wanted::default())?;
        let report = session.final_report(self)?;
        let answer = report
            .consistent
            .map_or(Answer::Undecided, |is_consistent| if is_consistent { Answer::Yes } else { Answer::No });
        Ok(Decision { answer, unproven: None, report })
    }

    /// Whether the input's conclusion follows from the rest of it.
    pub(crate) fn decide_entailment(&self, input: &mut Input, budget: &Budget) -> Result<Decision, Error> {
        self.decide_conclusion(input, Form::Document, budget)
    }

    /// The same, for a conclusion that a user has typed.
    pub(crate) fn decide_question(&self, input: &mut Input, budget: &Budget) -> Result<Decision, Error> {
        self.decide_conclusion(input, Form::Typed, budget)
    }

    fn decide_conclusion(&self, input: &mut Input, form: Form, budget: &Budget) -> Result<Decision, Error> {
        let (mut session, question) =
            Session::start(input, budget, |ontology, input| Question::new(ontology, input, form))?;
        session.mapping.warnings.extend_from_slice(&question.warnings);
        let (mut answer, mut unproven) = (Answer::Yes, None);
        session.allow_cases_if(true, self);
        session.split_cases(Wanted::default())?;
        if !session.is_inconsistent() {
            let problems = Problems::default();
            session.engine.insert(vec![Batch::of(
                question.strangers.iter().map(|stranger| Atom::Is(Concept::ENDPOINT, node(stranger))),
            )]);
            session.saturate()?;
            for (claim, goals) in &question.claims {
                let found = Answer::all(goals.iter().map(|goal| session.decide(goal, &problems)))?;
                if found != Answer::Yes && (unproven.is_none() || found == Answer::No) {
                    (answer, unproven) = (found, Some(claim.describe(&session)));
                }
                if found == Answer::No {
                    break;
                }
            }
        }
        Ok(Decision { answer, unproven, report: session.final_report(self)? })
    }

    /// Whether the input and its conclusion follow from each other.
    pub(crate) fn decide_equivalence(&self, input: &mut Input, budget: &Budget) -> Result<Decision, Error> {
        let forwards = self.decide_entailment(input, budget)?;
        if forwards.answer == Answer::No {
            return Ok(forwards);
        }
        input.swap_sides();
        let backwards = self.decide_entailment(input, budget)?;
        Ok(if backwards.answer == Answer::Yes { forwards } else { backwards })
    }
}
