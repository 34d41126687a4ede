//! Keeps a failure from passing for an answer.
//!
//! `spareval` drops the errors that it meets under `OFFSET`, `MINUS`, `ASK` and any expression, and takes one inside
//! `EXISTS` for a match. So the first failure is kept here, and nothing that the evaluator gives after it is believed.

use super::algebra::{children, subpatterns};
use crate::budget::Budget;
use crate::error::Error;
use oxiri::Iri;
use spareval::{DefaultServiceHandler, QueryEvaluationError, QueryResults, QuerySolutionIter, QueryTripleIter};
use spargebra::algebra::GraphPattern;
use spargebra::term::NamedNode;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// How many steps pass between two looks at the clock, where each is little work.
const STEPS_UNCHECKED: u32 = 1024;
/// A slice of this length keeps every solution, and so can serve as a mark.
const UNLIMITED: Option<usize> = Some(usize::MAX);

/// What the evaluator gets in place of the failure that the [`Watch`] keeps.
#[derive(Debug, thiserror::Error)]
#[error("the evaluation has failed")]
pub(super) struct Failed;

/// Watches one evaluation.
#[derive(Clone)]
pub(super) struct Watch(Arc<State>);

/// Only one thread uses it, but the evaluator wants a handler for `SERVICE` that could be shared.
struct State {
    budget: Budget,
    steps: AtomicU32,
    steps_per_check: u32,
    has_failed: AtomicBool,
    failure: Mutex<Option<Error>>,
}

/// What answers a `SERVICE`.
pub(crate) type Services = Arc<dyn DefaultServiceHandler<Error = Error>>;

/// Tells the watch when a `SERVICE` fails that is not `SILENT`, or when any meets a limit.
pub(super) struct WatchedServices {
    services: Option<Services>,
    watch: Watch,
}

/// The evaluator does not tell its handler which call is `SILENT`, so the pattern that is sent has to.
pub(super) fn mark_silent_services(pattern: &mut GraphPattern) {
    if let GraphPattern::Service { inner, silent: true, .. } = pattern {
        **inner = GraphPattern::Slice { inner: std::mem::take(inner), start: 0, length: UNLIMITED };
    }
    children(pattern).into_iter().for_each(mark_silent_services);
}

impl DefaultServiceHandler for WatchedServices {
    type Error = Failed;

    fn handle(
        &self,
        name: &NamedNode,
        pattern: &GraphPattern,
        base: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>, Failed> {
        let (pattern, is_silent) = match pattern {
            GraphPattern::Slice { inner, start: 0, length: UNLIMITED } => (&**inner, true),
            unmarked => (unmarked, false),
        };
        let unsupported = || Err(QueryEvaluationError::UnsupportedService(name.clone()).into());
        let call = || match self.services.as_ref().map_or_else(unsupported, |it| it.handle(name, pattern, base)) {
            Err(_) if is_silent => Ok(self.watch.0.budget.check().map(|()| None)?),
            outcome => outcome.map(Some),
        };
        self.watch.step(call)?.ok_or(Failed)
    }
}

impl Watch {
    pub fn new(budget: &Budget, plan: &GraphPattern) -> Self {
        // The plan has a `MINUS` at each hash join, where one triple can meet a whole table without another step.
        let joins_by_hashing = subpatterns(plan).any(|part| matches!(part, GraphPattern::Minus { .. }));
        let steps_per_check = if joins_by_hashing { 1 } else { STEPS_UNCHECKED };
        let (steps, has_failed, failure) = Default::default();
        Self(Arc::new(State { budget: budget.clone(), steps, steps_per_check, has_failed, failure }))
    }

    /// For a pattern that has been through [`mark_silent_services`].
    pub fn over_services(&self, services: Option<Services>) -> WatchedServices {
        WatchedServices { services, watch: self.clone() }
    }

    /// Does a piece of work, unless the budget has run out or an earlier piece has failed.
    pub fn step<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Failed> {
        let (state, steps) = (&*self.0, self.0.steps.load(Relaxed));
        if state.has_failed.load(Relaxed) {
            return Err(Failed);
        }
        state.steps.store(if steps + 1 < state.steps_per_check { steps + 1 } else { 0 }, Relaxed);
        let allowed = if steps == 0 { state.budget.check().map_err(Error::from) } else { Ok(()) };
        allowed.and_then(|()| work()).map_err(|error| {
            state.has_failed.store(true, Relaxed);
            *state.failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
            Failed
        })
    }

    fn take_failure(&self) -> Option<Error> {
        self.0.has_failed.load(Relaxed).then(|| self.0.failure.lock().unwrap_or_else(PoisonError::into_inner).take())?
    }

    /// The evaluator's outcome, unless a step on the way to it has failed.
    pub fn confirm<T>(&self, outcome: Result<T, QueryEvaluationError>) -> Result<T, Error> {
        self.take_failure().map_or_else(|| Ok(outcome?), Err)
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
            let failure = self.take_failure().map(|error| match error {
                Error::Evaluation(own) => Err(own),
                other => Err(QueryEvaluationError::Dataset(other.into())),
            });
            failure.or(next).inspect(|result| has_ended = result.is_err())
        })
    }
}
