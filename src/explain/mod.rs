//! Why something follows, and why not.
//!
//! The reasoner gives the answer, on as small an excerpt of the sources as will do. A chase over the user's own axioms
//! then finds the argument, so reasoning has nothing to record.

mod case;
mod chase;
mod display;
mod excerpt;
mod explanation;
mod inquiry;
#[cfg(feature = "server")]
mod json;
mod justify;
mod proof;
mod relevance;
mod rules;
mod why_not;
mod wording;

pub use explanation::{Binding, Explanation, NearMiss, Proof, Reason, Statement, Step};
pub use inquiry::Inquiry;

use crate::budget::Budget;
use crate::error::Error;
use crate::reasoner::{Answer, Decision, Reasoner};
use crate::report::Report;
use crate::sparql::{Snapshot, SnapshotSource, Source};
use crate::syntax::Input;
use case::Case;
use excerpt::Excerpt;
use inquiry::Topic;
use std::rc::Rc;
use std::time::Duration;

/// How many triples of data the first excerpt has. Each further one has eight times as many.
const FIRST_REACH: usize = 400;
/// A refusal should not keep its reader waiting for the reason.
const PATIENCE: Duration = Duration::from_secs(5);
const EX_FALSO: &str = "the sources are inconsistent, so everything follows from them";

impl Reasoner {
    /// `report` is from reasoning over all of the source, if that has been done. The source then has its consequences.
    pub(crate) fn explain_in(
        &self,
        source: Rc<dyn Source>,
        inquiry: &Inquiry,
        report: Option<&Report>,
        budget: &Budget,
    ) -> Result<Explanation, Error> {
        let mut excerpt = Excerpt::new(source, &inquiry.topic, self, budget)?;
        let mut verdict = report.map(|report| excerpt.known_verdict(report)).transpose()?.flatten();
        if verdict.is_none() && matches!(inquiry.topic, Topic::Inconsistency) {
            verdict = Some(excerpt.decide_all()?);
        }
        verdict.iter().for_each(|verdict| excerpt.start_at_clash(&verdict.report));
        // Any triple may be in a further justification.
        let mut reach = if inquiry.justifications > 1 { usize::MAX } else { FIRST_REACH };
        loop {
            let extent = excerpt.widen(reach)?;
            let mut case = Case::new(&excerpt)?;
            let relevant = relevance::select(&case);
            let local = case.decide(&relevant)?;
            if local.answer == Answer::Yes {
                return case.why(&relevant, &local, inquiry);
            }
            if reach > FIRST_REACH || extent.is_exhausted {
                let whole = verdict.take().map_or_else(|| excerpt.decide_all(), Ok)?;
                if whole.answer != Answer::Yes {
                    return case.why_not(&relevant, whole);
                } else if extent.is_all {
                    return case.why(&Vec::from_iter(0..case.premises.len()), &whole, inquiry);
                }
                verdict = Some(whole);
            }
            reach = if extent.is_exhausted { usize::MAX } else { reach.saturating_mul(8) };
        }
    }

    /// [`Self::explain_in`], for what was read.
    pub(crate) fn explain_input(
        &self,
        input: &mut Input,
        inquiry: &Inquiry,
        budget: &Budget,
    ) -> Result<Explanation, Error> {
        let (settings, source) = self.for_input(input);
        settings.explain_in(source, inquiry, None, budget)
    }

    fn for_input(&self, input: &mut Input) -> (Self, Rc<dyn Source>) {
        let settings = Self { prefixes: input.dataset.prefixes.clone(), ..self.clone() };
        (settings, Rc::new(SnapshotSource::new(Snapshot::of(input))))
    }

    /// [`Self::justified`], for what was read.
    pub(crate) fn justified_by(&self, error: Error, input: &mut Input, budget: &Budget) -> Error {
        if !matches!(error, Error::Inconsistent(_)) {
            return error;
        }
        let (settings, source) = self.for_input(input);
        settings.justified(error, source, budget)
    }

    /// Gives an inconsistency its justification, if one is found soon.
    pub(crate) fn justified(&self, error: Error, source: Rc<dyn Source>, budget: &Budget) -> Error {
        let Error::Inconsistent(mut report) = error else { return error };
        let inquiry = Inquiry::inconsistency().justify();
        let found = self.explain_in(source, &inquiry, Some(&report), &budget.within(PATIENCE));
        report.justification = found.ok().and_then(|mut it| it.justifications.pop()).unwrap_or_default();
        Error::Inconsistent(report)
    }
}

impl Case<'_> {
    /// The question follows from the `premises`.
    fn why(&mut self, premises: &[usize], decision: &Decision, inquiry: &Inquiry) -> Result<Explanation, Error> {
        let mut explanation = self.explanation(Answer::Yes);
        let mut found = self.prove(premises, proof::Effort::Brief)?;
        if found.is_none() || inquiry.justifications > 0 {
            let hint = found.as_ref().map(|found| &found.premises[..]);
            let sets = justify::find(self, premises, hint, inquiry.justifications.max(1))?;
            if let Some(first) = sets.first().filter(|_| found.is_none()) {
                found = self.prove(first, proof::Effort::Thorough)?;
            }
            explanation.justifications = sets.iter().map(|set| self.statements(set)).collect();
        }
        explanation.proofs = found.map(|found| found.proofs).unwrap_or_default();
        if decision.report.consistent == Some(false) && !self.claims.is_empty() {
            explanation.warnings.push(EX_FALSO.to_owned());
        }
        Ok(explanation)
    }

    fn why_not(&mut self, premises: &[usize], decision: Decision) -> Result<Explanation, Error> {
        let mut explanation = self.explanation(decision.answer);
        explanation.near_misses = self.near_misses(premises)?;
        explanation.warnings = decision.report.warnings;
        let skipped = decision.report.skipped.iter().filter(|_| decision.answer == Answer::Undecided);
        explanation.warnings.extend(skipped.take(10).map(|it| format!("{} was skipped: {}", it.axiom, it.reason)));
        Ok(explanation)
    }
}
