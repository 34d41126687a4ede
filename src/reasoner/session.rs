//! An input's closure, held in the engine, ready for questions.

use super::cases::Split;
use super::facts::{self, Asserted};
use super::values::{Stop, ValueReasoner};
use super::{OnInconsistent, Reasoner, clashes, shacl};
use crate::budget::Budget;
use crate::compile::{Compiled, Symbols, compile};
use crate::engine::{Atom, Batch, Engine, Node, Program};
use crate::error::Error;
use crate::model::vocabulary::DIFFERENT_FROM;
use crate::model::{Ontology, Triple};
use crate::report::{Report, Skipped};
use crate::rewrite::define_self_reference;
use crate::syntax::{Input, Mapping, describe_axiom, map_to_owl};
use std::collections::BTreeMap;
use std::ops::DerefMut;
use std::time::Instant;

/// An input that is borrowed for one job, or owned for as long as updates are followed.
type HeldInput<'a> = Box<dyn DerefMut<Target = Input> + Send + Sync + 'a>;

/// Takes the number of terms, and whether witnesses can reach named individuals.
type NewEngine = fn(Program, usize, bool) -> Engine;

fn plain_engine(program: Program, named_count: usize, _: bool) -> Engine {
    Engine::new(program, named_count)
}

pub(super) struct Session<'a> {
    pub input: HeldInput<'a>,
    pub budget: Budget,
    pub mapping: Mapping,
    pub symbols: Symbols,
    pub engine: Engine,
    pub values: ValueReasoner,
    pub asserted: Asserted,
    /// Consequences in OWL's own vocabulary, which have been read as input.
    pub concluded: Vec<Triple>,
    /// The equivalences that `owl:sameAs` between classes or properties has given, likewise. Sorted.
    pub equivalences: Vec<Triple>,
    /// How many of the axioms are the input's. The others belong to a question.
    pub own_axioms: u32,
    pub weakened: Vec<(u32, &'static str)>,
    pub witnesses_reach_names: bool,
    /// The memory that a search for a model may take, if there may be any.
    pub search_bytes: Option<usize>,
    pub split: Option<Split>,
    left_out: BTreeMap<u32, &'static str>,
    pub started: Instant,
}

impl<'a> Session<'a> {
    /// Draws every consequence about individuals. `prepare` may add axioms for a question.
    pub fn start<T>(
        input: &'a mut Input,
        budget: &Budget,
        prepare: impl FnMut(&mut Ontology, &mut Input) -> Result<T, Error>,
    ) -> Result<(Self, T), Error> {
        Self::start_on(Box::new(input), budget, prepare, plain_engine)
    }

    pub fn start_owning(input: Input, budget: &Budget) -> Result<Self, Error> {
        Self::start_with(input, budget, plain_engine)
    }

    pub fn start_for_updates(input: Input, budget: &Budget) -> Result<Self, Error> {
        Self::start_with(input, budget, Engine::for_updates)
    }

    pub fn start_on_demand(input: Input, budget: &Budget) -> Result<Self, Error> {
        Self::start_with(input, budget, Engine::for_demand)
    }

    fn start_with(input: Input, budget: &Budget, new_engine: NewEngine) -> Result<Self, Error> {
        Ok(Self::start_on(Box::new(Box::new(input)), budget, |_, _| Ok(()), new_engine)?.0)
    }

    fn start_on<T>(
        mut input: HeldInput<'a>,
        budget: &Budget,
        mut prepare: impl FnMut(&mut Ontology, &mut Input) -> Result<T, Error>,
        new_engine: NewEngine,
    ) -> Result<(Self, T), Error> {
        let (started, mut concluded, mut equivalences) = (Instant::now(), Vec::new(), Vec::new());
        loop {
            let slices = [&input.slices()[..], &[&concluded[..], &equivalences[..]]].concat();
            let mut mapping = map_to_owl(Ontology::default(), &input.dataset, &slices);
            define_self_reference(&mut mapping.ontology, true);
            let own_axioms = mapping.ontology.axioms.len() as u32;
            let prepared = prepare(&mut mapping.ontology, &mut input)?;
            define_self_reference(&mut mapping.ontology, false);
            budget.check()?;
            let terms = &input.dataset.terms;
            let Compiled { program, symbols, data, weakened, left_out } = compile(&mapping.ontology, terms);
            let witnesses_reach_names = mapping.ontology.has_global_reach();
            let mut engine = new_engine(program, terms.len(), witnesses_reach_names);
            let asserted = Asserted::load(&mut engine, &symbols, &mapping, &input.slices(), &concluded);
            engine.inhabit_anything();
            let values = ValueReasoner::new(data, terms);
            input.dataset.triples.pack();
            let mut session = Self {
                input,
                budget: budget.clone(),
                mapping,
                symbols,
                engine,
                values,
                asserted,
                concluded,
                equivalences,
                own_axioms,
                weakened,
                witnesses_reach_names,
                search_bytes: None,
                split: None,
                left_out,
                started,
            };
            session.saturate()?;
            // Axioms can conclude triples of OWL's own vocabulary, as a subproperty of rdf:type does.
            // Those are input to another round.
            let missing = session.missing_equivalences();
            if !facts::collect_reserved(&session.engine, &session.symbols, &mut session.concluded) && missing.is_empty()
            {
                return Ok((session, prepared));
            }
            (input, concluded, equivalences) =
                (session.input, session.concluded, [session.equivalences, missing].concat());
            equivalences.sort_unstable();
        }
    }

    pub fn saturate(&mut self) -> Result<(), Error> {
        loop {
            self.saturate_values()?;
            let differences = self.find_differences()?;
            if differences.is_empty() {
                return Ok(());
            }
            self.engine.insert(vec![differences]);
        }
    }

    pub fn saturate_values(&mut self) -> Result<(), Error> {
        loop {
            self.engine.saturate(&self.budget)?;
            let answers = self.values.answer(&self.engine, &mut self.input.dataset.terms, &self.budget);
            let answers = answers.map_err(|stop| match stop {
                Stop::Runaway(rule) => Error::EndlessRule(self.print(rule)),
                Stop::Interrupted(late) => late.into(),
            })?;
            if answers.is_empty() {
                return Ok(());
            }
            self.engine.admit(self.input.dataset.terms.len());
            self.engine.insert(vec![answers]);
        }
    }

    /// The pairs that rules ask about and that cannot be one individual.
    fn find_differences(&mut self) -> Result<Batch, Error> {
        const UNDECIDED: &str =
            "it asks whether two individuals are different, and for some the input leaves that open";
        let (mut found, mut open) = (Batch::default(), Vec::new());
        let (engine, plan) = (&self.engine, &self.values.plan);
        let (answers, stated) = (plan.differences, engine.table(self.symbols.properties[&DIFFERENT_FROM].individuals));
        for &(request, origin) in &plan.difference_requests {
            let table = engine.table(request);
            // What was open before a supposition has been doubted already.
            let rows = table.rows(engine.rows_before_supposition(request)..table.len());
            for row in rows.filter(|row| {
                row[0] != row[1] && !engine.is_outdated(table, row) && !engine.table(answers).contains(row)
            }) {
                let is_listed = |&list| row.iter().all(|&member| engine.table(list).has_key(member));
                if stated.contains(row)
                    || stated.contains(&[row[1], row[0]])
                    || plan.different_lists.iter().any(is_listed)
                {
                    found.push_row(answers, row);
                } else {
                    open.push(([row[0], row[1]], origin));
                }
            }
        }
        let mut doubted = Vec::new();
        for (pair, origin) in open.into_iter().filter(|_| found.is_empty()).collect::<Vec<([Node; 2], u32)>>() {
            let is_refuted = self.suppose(|session| {
                session.engine.insert(vec![Batch::of([Atom::Same(pair)])]);
                session.saturate_values().map(|()| session.engine.is_refuted())
            })?;
            if is_refuted { found.push_row(answers, &pair) } else { doubted.push((origin, UNDECIDED)) }
        }
        if found.is_empty() {
            self.values.doubts.extend(doubted);
        }
        Ok(found)
    }

    /// Runs `experiment`, then undoes all that it did to the engine.
    pub fn suppose<T>(&mut self, experiment: impl FnOnce(&mut Self) -> T) -> T {
        let (supposition, position) = (self.engine.suppose(), self.values.position.clone());
        let result = experiment(self);
        self.engine.take_back(supposition);
        self.values.position = position;
        result
    }

    pub fn print(&self, position: u32) -> String {
        let ontology = &self.mapping.ontology;
        describe_axiom(ontology, &self.input.dataset, &ontology.axioms[position as usize])
    }

    /// Whether all of the input is OWL that means something.
    fn is_well_formed(&self) -> bool {
        self.mapping.skipped.is_empty() && self.mapping.misfits.is_empty()
    }

    /// Whether the engine has missed nothing that follows from the axioms, in all that was tried so far.
    pub fn has_used_every_axiom(&self) -> bool {
        self.weakened.is_empty() && self.left_out.is_empty() && self.values.doubts.is_empty()
    }

    /// Whether it may have missed something that follows from the input alone, with no question's axioms.
    pub fn has_gaps(&self) -> bool {
        let is_weakened = self.weakened.first().is_some_and(|&(position, _)| position < self.own_axioms);
        is_weakened || !self.left_out.is_empty() || !self.values.doubts.is_empty()
    }

    pub fn is_engine_complete(&self) -> bool {
        self.is_well_formed() && !self.has_gaps()
    }

    pub fn is_complete(&self) -> bool {
        let is_exact =
            |split: &Split| split.left_out.range(..self.own_axioms).next().is_none() && !split.has_doubtful_values;
        self.split.as_ref().map_or_else(|| self.is_engine_complete(), |split| self.is_well_formed() && is_exact(split))
    }

    pub fn is_inconsistent(&self) -> bool {
        self.split.as_ref().is_some_and(|split| split.clash.is_some()) || self.engine.clashed_nodes().next().is_some()
    }

    pub fn report(&self) -> Report {
        let mut reasons: BTreeMap<u32, &str> =
            self.split.as_ref().map_or(&self.values.doubts, |it| &it.left_out).clone();
        reasons.extend(self.mapping.misfits.iter().map(|(position, reason)| (*position, reason.as_str())));
        if self.split.is_none() {
            reasons.extend(self.left_out.iter().map(|(&position, &reason)| (position, reason)));
            reasons.extend(self.weakened.iter().copied());
        }
        let doubt = self.split.as_ref().filter(|split| split.has_doubtful_values).map(|_| Skipped {
            axiom: "the data ranges".to_owned(),
            reason: "it cannot be told whether they have the values that a model needs".to_owned(),
        });
        let left_out = reasons
            .range(..self.own_axioms)
            .map(|(&position, &reason)| Skipped { axiom: self.print(position), reason: reason.to_owned() });
        let (mut clashes, found) =
            clashes::find(&self.engine, &self.symbols, &self.input.dataset, |position| self.print(position));
        let by_cases = self.split.as_ref().and_then(|split| split.clash.clone());
        let clash_count = found + u64::from(by_cases.is_some());
        clashes.extend(by_cases);
        let shapes = shacl::warning(&self.mapping.ontology.kinds, &self.input.dataset.terms);
        let mut report = Report {
            consistent: if clashes.is_empty() { self.is_complete().then_some(true) } else { Some(false) },
            complete: self.is_complete(),
            input_triples: self.asserted.count,
            skipped: self
                .mapping
                .skipped
                .iter()
                .cloned()
                .chain(left_out)
                .chain(doubt)
                .chain(self.input.skipped.iter().cloned())
                .collect(),
            warnings: [shapes.as_slice(), &self.input.warnings, &self.mapping.warnings].concat(),
            clashes,
            clash_count,
            skipped_lines: self.input.skipped_lines,
            load_time: self.input.load_time,
            reason_time: self.started.elapsed(),
            ..Report::default()
        };
        self.report_unused_equivalences(&mut report);
        report
    }

    /// Stops work on an inconsistent input, unless the settings say to go on.
    pub fn require_consistent(&self, settings: &Reasoner) -> Result<(), Error> {
        if settings.on_inconsistent == OnInconsistent::Fail && self.is_inconsistent() {
            // No case is left to try.
            let (report, is_settled) = (self.report(), self.search_bytes.is_some() && self.is_well_formed());
            return Err(Error::Inconsistent(Box::new(Report { complete: report.complete || is_settled, ..report })));
        }
        Ok(())
    }

    /// The report, unless the settings allow nothing to be skipped and something was.
    pub fn final_report(&self, settings: &Reasoner) -> Result<Report, Error> {
        let report = self.report();
        if settings.is_strict && !report.skipped.is_empty() {
            Err(Error::Skipped(Box::new(report)))
        } else {
            Ok(report)
        }
    }
}
