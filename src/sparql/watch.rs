//! Keeps a failure from passing for an answer.
//!
//! `spareval` drops the errors that it meets under `OFFSET`, `MINUS`, `ASK` and any expression, and takes one inside
//! `EXISTS` for a match. So the first failure is kept here, and nothing that the evaluator gives after it is believed.

use crate::budget::Budget;
use crate::error::Error;
use spareval::{QueryEvaluationError, QueryResults, QuerySolutionIter, QueryTripleIter};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// How many steps pass between two looks at the clock.
const STEPS_UNCHECKED: u32 = 1024;

/// What the evaluator gets in place of the failure that the [`Watch`] keeps.
#[derive(Debug, thiserror::Error)]
#[error("the evaluation has failed")]
pub(super) struct Failed;

/// Watches one evaluation.
#[derive(Clone)]
pub(super) struct Watch(Rc<State>);

struct State {
    budget: Budget,
    steps: Cell<u32>,
    has_failed: Cell<bool>,
    failure: RefCell<Option<Error>>,
}

impl Watch {
    pub fn new(budget: &Budget) -> Self {
        let budget = budget.clone();
        Self(Rc::new(State { budget, steps: Cell::new(0), has_failed: Cell::new(false), failure: RefCell::new(None) }))
    }

    /// Does a piece of work, unless the budget has run out or an earlier piece has failed.
    pub fn step<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Failed> {
        let state = &*self.0;
        if state.has_failed.get() {
            return Err(Failed);
        }
        let is_due = state.steps.replace((state.steps.get() + 1) % STEPS_UNCHECKED) == 0;
        let allowed = if is_due { state.budget.check().map_err(Error::from) } else { Ok(()) };
        allowed.and_then(|()| work()).map_err(|error| {
            state.has_failed.set(true);
            state.failure.replace(Some(error));
            Failed
        })
    }

    /// The evaluator's outcome, unless a step on the way to it has failed.
    pub fn confirm<T>(&self, outcome: Result<T, QueryEvaluationError>) -> Result<T, Error> {
        self.0.failure.take().map_or_else(|| Ok(outcome?), Err)
    }

    /// The same for results that are found as they are read. They end with their first error.
    pub fn guard_results(
        self,
        results: Result<QueryResults<'static>, QueryEvaluationError>,
    ) -> Result<QueryResults<'static>, Error> {
        Ok(match self.confirm(results)? {
            QueryResults::Solutions(solutions) => {
                QuerySolutionIter::new(solutions.variables().into(), self.guard(solutions)).into()
            }
            QueryResults::Graph(triples) => QueryTripleIter::new(self.guard(triples)).into(),
            answer @ QueryResults::Boolean(_) => answer,
        })
    }

    fn guard<T>(
        self,
        mut results: impl Iterator<Item = Result<T, QueryEvaluationError>>,
    ) -> impl Iterator<Item = Result<T, QueryEvaluationError>> {
        let mut has_ended = false;
        std::iter::from_fn(move || {
            if has_ended {
                return None;
            }
            let next = results.next();
            let failure = self.0.failure.take().map(|error| Err(QueryEvaluationError::Dataset(error.into())));
            failure.or(next).inspect(|result| has_ended = result.is_err())
        })
    }
}
