//! A closure that follows changes to the input.

mod given;
mod inferred;
mod reading;

use super::facts::{fact_of, node};
use super::session::Session;
use super::{Closure, Reasoner, Signature};
use crate::budget::Budget;
use crate::engine::{Atom, Batch, Concept, Fact, Symbol};
use crate::error::Error;
use crate::model::{Dictionary, Pattern, TermId, Triple};
use crate::report::Report;
use crate::syntax::{Input, Mapping};
use given::GivenFacts;
use inferred::Candidates;
pub(super) use inferred::WrittenValues;
use reading::Reading;
use std::sync::Arc;
use std::time::Instant;

/// Past this share of the input, it is quicker to start afresh than to work out what a deletion takes with it.
const MAX_DELETED_SHARE: f64 = 0.25;
const FEW_TRIPLES: usize = 10_000;

/// The triples that are stored, by the part that they play.
pub(crate) trait Stored {
    /// Those of the graphs that are reasoned over, each once.
    fn asserted(&self, pattern: Pattern) -> Box<dyn Iterator<Item = Triple> + '_>;
    fn inferred(&self, pattern: Pattern) -> Box<dyn Iterator<Item = Triple> + '_>;

    fn is_asserted(&self, triple: Triple) -> bool {
        self.asserted(triple.terms().map(Some)).next().is_some()
    }
}

#[derive(Default)]
pub(crate) struct Difference {
    pub added: Vec<Triple>,
    pub removed: Vec<Triple>,
}

pub(crate) enum Outcome {
    /// This is how the inferred triples change.
    Followed(Difference),
    /// The change cannot be followed, and has left no trace.
    Declined,
    /// The same, found too late: the closure is of no use any more.
    Spoilt,
}

pub(crate) struct LiveClosure {
    session: Session<'static>,
    reading: Reading,
    /// The predicates whose facts may be further axioms.
    reserved: Vec<Symbol>,
    /// The triples of both hierarchies, asserted or not, sorted.
    hierarchies: Vec<Triple>,
    /// Whether the report tells of `owl:sameAs` between classes or properties.
    has_unused_equivalences: bool,
    pub signature: Arc<Signature>,
    pub report: Report,
}

/// The terms that become individuals, and those that cease to be.
struct Turnover {
    arrived: Vec<TermId>,
    left: Vec<TermId>,
}

impl LiveClosure {
    /// Reasons from scratch. An inconsistent input is no error here: the report tells.
    pub fn start(
        settings: &Reasoner,
        input: Input,
        stored: &dyn Stored,
        budget: &Budget,
    ) -> Result<(Self, Closure), Error> {
        let mut session = Session::start_for_updates(input, budget)?;
        session.allow_cases_if(settings.is_complete, settings);
        let (mut closure, hierarchies, report) = session.read_off(settings, |_| ())?;
        session.engine.begin_updates();
        session.values.resume(&session.engine, &session.input.dataset.terms);
        session.input.dataset.terms.freeze();
        let reading = Reading::new(&session.mapping, stored);
        session.input.dataset.triples = Default::default();
        session.input.dataset.runs.clear();
        let signature = Arc::new(std::mem::take(&mut closure.signature));
        let has_unused_equivalences = !session.unused_equivalences().is_empty();
        let reserved = session.symbols.reserved().collect();
        Ok((Self { session, reading, reserved, hierarchies, has_unused_equivalences, signature, report }, closure))
    }

    /// It may have terms that rules made.
    pub fn terms(&self) -> &Dictionary {
        &self.session.input.dataset.terms
    }

    /// Takes on a dictionary that extends its own.
    pub fn admit(&mut self, terms: &Dictionary) {
        let first_new = self.terms().len();
        self.session.mapping.admit(terms, first_new);
        self.session.input.dataset.terms = terms.clone();
    }

    /// Follows a change of the asserted triples, which `stored` has already. `terms` must extend [`Self::terms`].
    /// After an error the closure is of no use.
    pub fn follow(
        &mut self,
        change: &Difference,
        terms: &Dictionary,
        stored: &dyn Stored,
        budget: &Budget,
    ) -> Result<Outcome, Error> {
        let started = Instant::now();
        self.session.budget = budget.clone();
        self.admit(terms);
        let Some(remapped) =
            self.is_followable(change, stored).then(|| self.reading.after(change, &self.session)).flatten()
        else {
            return Ok(Outcome::Declined);
        };
        let turnover = self.turnover(change, remapped.as_ref().unwrap_or(&self.session.mapping), stored);
        if self.reading.has_variables && self.changes_whether_any_individual(&turnover) {
            return Ok(Outcome::Declined);
        }
        let (has_new_names, doubts) = (remapped.is_some(), self.session.values.doubts.len());
        self.adopt(change, remapped, &turnover);

        let mut candidates = Candidates::default();
        let has_clash = self.revise(change, &turnover, stored, &mut candidates)?;
        if candidates.mention(&self.reserved) {
            return Ok(Outcome::Spoilt);
        }
        let mut is_warning_stale = false;
        if has_new_names || !candidates.renamed.is_empty() || !candidates.separated.is_empty() {
            let has_unused = !self.session.unused_equivalences().is_empty();
            if has_unused && self.session.input.dataset.same_as_terms {
                return Ok(Outcome::Spoilt);
            }
            is_warning_stale = std::mem::replace(&mut self.has_unused_equivalences, has_unused) || has_unused;
        }
        if has_new_names || self.session.witnesses_reach_names {
            self.revise_hierarchies(&mut candidates)?;
        }
        if self.session.needs_cases() {
            return Ok(Outcome::Spoilt);
        }
        let difference = candidates.settle(change, &self.session, &self.hierarchies, stored)?;

        let (input_triples, inferred_triples) = (self.report.input_triples, self.report.inferred_triples);
        let is_in_doubt = self.report.consistent == Some(false) || doubts != self.session.values.doubts.len();
        if self.session.input.revise_ill_typed(&change.added, &change.removed)
            || has_clash
            || has_new_names
            || is_in_doubt
            || is_warning_stale
        {
            self.report = self.session.report();
        }
        self.report.input_triples = input_triples + change.added.len() as u64 - change.removed.len() as u64;
        self.report.inferred_triples =
            inferred_triples + difference.added.len() as u64 - difference.removed.len() as u64;
        self.report.reason_time = started.elapsed();
        self.session.input.dataset.terms.freeze();
        Ok(Outcome::Followed(difference))
    }

    fn is_followable(&self, change: &Difference, stored: &dyn Stored) -> bool {
        let Session { mapping, input, concluded, values, .. } = &self.session;
        let limit = FEW_TRIPLES.max((self.report.input_triples as f64 * MAX_DELETED_SHARE) as usize);
        concluded.is_empty()
            && self.session.split.is_none()
            && change.removed.len() <= if values.has_conditional_values { 0 } else { limit }
            && change.added.iter().chain(&change.removed).all(|&triple| mapping.is_data(triple, &input.dataset.terms))
            && (change.removed.is_empty() || self.session.are_equivalences_asserted(stored))
    }

    fn turnover(&self, change: &Difference, mapping: &Mapping, stored: &dyn Stored) -> Turnover {
        let (before, terms) = (&self.session.mapping, self.terms());
        let individuals = |triples: &[Triple], mapping: &Mapping| {
            let mut found: Vec<TermId> =
                triples.iter().flat_map(|&triple| mapping.individuals_in(triple, terms)).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        let (mut arrived, mut left) = (individuals(&change.added, mapping), individuals(&change.removed, before));
        arrived.retain(|&term| !before.ontology.kinds.individuals.contains(term));
        left.retain(|&term| {
            let mut mentions =
                stored.asserted([Some(term), None, None]).chain(stored.asserted([None, None, Some(term)]));
            !mapping.individuals_in_axioms.contains(term)
                && !mentions.any(|triple| mapping.individuals_in(triple, terms).any(|other| other == term))
        });
        Turnover { arrived, left }
    }

    fn changes_whether_any_individual(&self, Turnover { arrived, left }: &Turnover) -> bool {
        let individuals = &self.session.mapping.ontology.kinds.individuals;
        let has_any = !arrived.is_empty() || individuals.iter().any(|term| left.binary_search(&term).is_err());
        has_any != individuals.iter().next().is_some()
    }

    /// Makes room for the change's names.
    fn adopt(&mut self, change: &Difference, remapped: Option<Mapping>, Turnover { arrived, left }: &Turnover) {
        let Session { mapping, symbols, engine, input, .. } = &mut self.session;
        self.reading.count(change, mapping);
        if let Some(mut remapped) = remapped {
            remapped.ontology.kinds.individuals = std::mem::take(&mut mapping.ontology.kinds.individuals);
            remapped.warnings = std::mem::take(&mut mapping.warnings);
            *mapping = remapped;
            symbols.admit(&mapping.ontology.kinds, engine);
        }
        engine.admit(input.dataset.terms.len());
        if !arrived.is_empty() || !left.is_empty() {
            for individuals in
                [&mut mapping.ontology.kinds.individuals, &mut Arc::make_mut(&mut self.signature).individuals]
            {
                individuals.extend(arrived.iter().copied());
                left.iter().for_each(|&term| individuals.remove(term));
            }
        }
    }

    /// Takes the engine to the new closure, and says whether that has a new clash.
    fn revise(
        &mut self,
        change: &Difference,
        turnover: &Turnover,
        stored: &dyn Stored,
        candidates: &mut Candidates,
    ) -> Result<bool, Error> {
        let Session { engine, symbols, mapping, values, input, budget, .. } = &mut self.session;
        let facts = |triples: &[Triple], individuals: &[TermId]| -> Vec<Fact> {
            let known = individuals.iter().map(|&individual| Atom::Is(Concept::KNOWN, node(individual)));
            triples.iter().filter_map(|&triple| fact_of(triple, symbols, mapping)).chain(known).collect()
        };
        if !change.removed.is_empty() {
            let mut lost = facts(&change.removed, &turnover.left);
            // That two individuals differ was found by trial, and may rest on anything.
            let differences = engine.table(values.plan.differences);
            lost.extend(
                differences.rows(0..differences.len()).map(|row| Atom::Row(values.plan.differences, row.into())),
            );
            let given = GivenFacts { stored, symbols, mapping, values, terms: &input.dataset.terms };
            let losses = engine.retract(lost, &given, budget)?;
            candidates.facts = losses.facts;
            candidates.separated = losses.separated;
            values.resume(engine, &input.dataset.terms);
        }
        engine.insert(vec![Batch::of(facts(&change.added, &turnover.arrived))]);
        self.session.saturate()?;
        self.session.values.heed_output_doubts();
        Ok(self.take_gains(candidates))
    }

    fn take_gains(&mut self, candidates: &mut Candidates) -> bool {
        let Session { engine, values, input, .. } = &mut self.session;
        let gains = engine.take_gains();
        values.resume(engine, &input.dataset.terms);
        candidates.facts.extend(gains.facts);
        candidates.renamed.extend(gains.renamed);
        gains.has_clash
    }

    fn revise_hierarchies(&mut self, candidates: &mut Candidates) -> Result<(), Error> {
        let (hierarchies, signature) = self.session.hierarchies()?;
        self.take_gains(candidates);
        for (some, others) in [(&hierarchies, &self.hierarchies), (&self.hierarchies, &hierarchies)] {
            candidates.triples.extend(some.iter().filter(|triple| others.binary_search(triple).is_err()));
        }
        (self.hierarchies, self.signature) = (hierarchies, Arc::new(signature));
        Ok(())
    }
}
