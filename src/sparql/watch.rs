//! Keeps a failure from passing for an answer.
//!
//! `spareval` drops the errors that it meets under `OFFSET`, `MINUS`, `ASK` and any expression, and takes one inside
//! `EXISTS` for a match. So the first failure is kept here, and nothing that the evaluator gives after it is believed.

use super::algebra::{UNLIMITED, children, filter, unit, unlimited_slice};
use crate::budget::Budget;
use crate::error::Error;
use oxiri::Iri;
use spareval::{
    DefaultServiceHandler, QueryEvaluationError, QueryEvaluator, QueryResults, QuerySolutionIter, QueryTripleIter,
};
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::{Literal, NamedNode, Term, Variable};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// How many steps pass between two looks at the clock.
const STEPS_UNCHECKED: u32 = 1024;
/// A function that takes a step, and has a value unless that fails. No query can spell its name.
const STEP: &str = "-step";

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
    has_failed: AtomicBool,
    failure: Mutex<Option<Error>>,
}

/// What answers a `SERVICE`.
pub(crate) type Services = Arc<dyn DefaultServiceHandler<Error = Error>>;

/// Tells the watch when a `SERVICE` fails that is not `SILENT`, or when any meets a limit.
struct WatchedServices {
    services: Option<Services>,
    watch: Watch,
}

/// Lets the watch see what the evaluator would do out of its sight.
pub(super) fn instrument(plan: &mut GraphPattern) {
    instrument_from(plan, &mut 0);
}

fn instrument_from(pattern: &mut GraphPattern, join_count: &mut usize) {
    children(pattern).into_iter().for_each(|child| instrument_from(child, join_count));
    match pattern {
        // The evaluator does not tell its handler which call is `SILENT`, so the pattern that is sent has to.
        GraphPattern::Service { inner, silent: true, .. } => {
            **inner = unlimited_slice(std::mem::take(inner));
        }
        GraphPattern::LeftJoin { left, .. } if **left == unit() => {}
        // A hash join gives solutions without reading a triple, so each is a step of its own. The variable keeps the
        // optimizer from pushing the filter below the join.
        GraphPattern::Join { .. } | GraphPattern::LeftJoin { .. } => {
            *join_count += 1;
            let variable = Variable::new_unchecked(format!("{STEP}{join_count}"));
            let expression = Expression::FunctionCall(Function::Custom(NamedNode::new_unchecked(STEP)), Vec::new());
            let has_stepped = Expression::Bound(variable.clone());
            let inner = std::mem::take(pattern).into();
            *pattern = filter(GraphPattern::Extend { inner, variable, expression }, has_stepped);
        }
        _ => {}
    }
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
    pub fn new(budget: &Budget) -> Self {
        let (steps, has_failed, failure) = Default::default();
        Self(Arc::new(State { budget: budget.clone(), steps, has_failed, failure }))
    }

    /// The evaluator for a plan that has been through [`instrument`].
    pub fn over(&self, evaluator: QueryEvaluator, services: Option<Services>) -> QueryEvaluator {
        let watch = self.clone();
        let step = move |_: &[Term]| watch.step(|| Ok(Literal::from(true).into())).ok();
        evaluator
            .with_custom_function(NamedNode::new_unchecked(STEP), step)
            .with_default_service_handler(WatchedServices { services, watch: self.clone() })
    }

    /// Does a piece of work, unless the budget has run out or an earlier piece has failed.
    pub fn step<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Failed> {
        let (state, steps) = (&*self.0, self.0.steps.load(Relaxed));
        if state.has_failed.load(Relaxed) {
            return Err(Failed);
        }
        state.steps.store((steps + 1) % STEPS_UNCHECKED, Relaxed);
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
