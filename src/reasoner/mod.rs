//! The questions that users ask, answered by the engine.

mod cases;
mod clashes;
mod closure;
mod data_hierarchy;
mod demand;
mod entailment;
mod facts;
mod goals;
mod hierarchy;
mod live;
mod open_tests;
#[cfg(feature = "cluster")]
mod replica;
mod roll_up;
mod same_as_terms;
mod schema;
mod session;
mod settings;
mod shacl;
mod taxonomy;
mod trials;
mod unfolding;
mod value_witnesses;
mod values;

pub(crate) use clashes::MAX_CLASHES;
pub(crate) use closure::{Closure, Signature};
pub(crate) use demand::{LazyClosure, Lookup, Matches, Shelf};
pub use entailment::{Answer, Decision};
pub(crate) use facts::is_written;
pub(crate) use hierarchy::hierarchy_triples;
pub(crate) use live::{Difference, LiveClosure, Outcome, Stored};
#[cfg(feature = "cluster")]
pub(crate) use replica::{ForcedValue, Profile, Replica};
pub(crate) use schema::is_schema_question;
pub use settings::{OnInconsistent, Reasoner, SameAs};
pub(crate) use taxonomy::Taxonomy;
pub(crate) use unfolding::{Arg, Args, Atom, Clause, EQUALITY, Name, Path, Relation, Test, Unfolding, variables};

use crate::budget::Budget;
use crate::engine::Engine;
use crate::error::Error;
use crate::limits::Limit;
use crate::model::Triple;
use crate::report::Report;
use crate::syntax::Input;
use cases::Wanted;
use session::Session;

impl Reasoner {
    /// Draws every consequence of the input.
    pub(crate) fn reason(&self, input: &mut Input, budget: &Budget) -> Result<(Closure, Report), Error> {
        let attempt = |input| {
            let (mut session, ()) = Session::start(input, budget, |_, _| Ok(()))?;
            session.allow_cases_if(self.is_complete, self);
            session.require_consistent(self)?;
            let (closure, _, report) = session.read_off(self, Engine::drop_indexes)?;
            session.free_in_the_background();
            Ok((closure, self.accept(report)?))
        };
        attempt(input).map_err(|error| self.justified_by(error, input, budget))
    }

    /// The report, unless it tells of something that the settings do not allow.
    pub(crate) fn accept(&self, report: Report) -> Result<Report, Error> {
        if self.on_inconsistent == OnInconsistent::Fail && report.consistent == Some(false) {
            Err(Error::Inconsistent(Box::new(report)))
        } else if self.is_strict && !report.skipped.is_empty() {
            Err(Error::Skipped(Box::new(report)))
        } else {
            self.start_budget().allows(Limit::InferredTriples, report.inferred_triples)?;
            Ok(report)
        }
    }

    /// Finds the class hierarchy.
    pub(crate) fn taxonomy(&self, input: &mut Input, budget: &Budget) -> Result<(Taxonomy, Report), Error> {
        let (mut session, ()) = Session::start(input, budget, |_, _| Ok(()))?;
        session.allow_cases_if(true, self);
        session.require_consistent(self)?;
        let mut taxonomy = session.class_hierarchy()?;
        session.split_cases(Wanted { classes: Some(&mut taxonomy), ..Wanted::default() })?;
        session.require_consistent(self)?;
        let result = (taxonomy, session.final_report(self)?);
        session.free_in_the_background();
        Ok(result)
    }
}

impl Session<'_> {
    /// The consequences, the triples of the hierarchies, and the report. `make_room` is run once reasoning is over.
    fn read_off(
        &mut self,
        settings: &Reasoner,
        make_room: fn(&mut Engine),
    ) -> Result<(Closure, Vec<Triple>, Report), Error> {
        self.values.heed_output_doubts();
        let (hierarchies, signature) = self.hierarchies()?;
        let report = self.report();
        make_room(&mut self.engine);
        let schema = [&self.concluded[..], &hierarchies].concat();
        let closure = facts::read_closure(&self.engine, &self.symbols, &self.asserted, schema, signature, &self.input);
        let (inferred_triples, reason_time) = (closure.len(settings.same_as), self.started.elapsed());
        Ok((closure, hierarchies, Report { inferred_triples, reason_time, ..report }))
    }

    /// Freeing a large engine takes as long as writing the result, so the two happen together.
    fn free_in_the_background(self) {
        let leftovers = (self.engine, self.mapping, self.symbols);
        if rayon::current_num_threads() > 1 {
            rayon::spawn(move || drop(leftovers));
        }
    }
}
