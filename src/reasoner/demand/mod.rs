//! Consequences that are drawn when they are asked for, from no more triples than they need.

mod answers;
mod reading;
mod shelf;

pub(crate) use shelf::{Lookup, Matches, Shelf};

use super::facts::{self, fact_of, node};
use super::session::Session;
use super::{Reasoner, Signature};
use crate::budget::{Budget, Progress};
use crate::engine::{Atom, Batch, Concept, Demand, Goal, Supply, Symbol, Want};
use crate::error::Error;
use crate::model::vocabulary::{SAME_AS, is_stand_in};
use crate::model::{Class, Dataset, Dictionary, Ontology, Pattern, TermSet, Triple};
use crate::report::{Report, Skipped};
use crate::syntax::{Input, Use, map_to_owl};
use rustc_hash::FxHashSet;

/// Both hierarchies, and the names that they were worked out for.
struct Hierarchies {
    /// Sorted.
    triples: Vec<Triple>,
    signature: Signature,
}

pub(crate) struct LazyClosure {
    session: Session<'static>,
    demand: Demand,
    shelf: Shelf,
    /// The axioms that a query brings along.
    extra: Vec<Triple>,
    /// The terms of the axioms. How the data uses them may change how those are read.
    mentioned: TermSet,
    uses: FxHashSet<Use>,
    /// How many terms the mapping and the engine have room for.
    admitted: usize,
    hierarchies: Option<Hierarchies>,
    /// Whether all triples had been read when goals were last told of the engine's gains, if they ever were.
    had_everything: Option<bool>,
    /// How many sessions there have been.
    starts: u32,
    /// The memory for one search for a model, if complete answers are asked for.
    search_bytes: Option<usize>,
    /// An answer that may be incomplete is an error.
    is_strict: bool,
}

fn input_of(mut dataset: Dataset, shelf: &Shelf, extra: &[Triple]) -> Input {
    (dataset.triples, dataset.runs) = Default::default();
    dataset.extend(None, shelf.triples.iter().chain(extra).copied());
    Input::of(dataset)
}

fn demand_for(session: &Session<'_>, shelf: &Shelf) -> Demand {
    let (symbols, plan) = (&session.symbols, &session.values.plan);
    let answers = plan.calls.iter().map(|call| call.answer).chain([plan.identities]).map(Symbol::Table);
    let computed: FxHashSet<Symbol> = plan.computed_concepts().map(Symbol::Concept).chain(answers).collect();
    let supply = |symbol| match symbol {
        _ if computed.contains(&symbol) => Supply::Computed,
        Symbol::Concept(concept) if symbols.class_names.get(concept.index()).is_some_and(Option::is_some) => {
            Supply::Stored
        }
        Symbol::Table(table) if symbols.property_names.contains_key(&table) => Supply::Stored,
        _ => Supply::None,
    };
    Demand::new(&session.engine, supply, shelf.triples.iter().any(|triple| triple.predicate == SAME_AS))
}

impl LazyClosure {
    /// Reads the ontology. The triples of `extra` count as axioms too.
    pub fn start(lookup: Lookup, mut extra: Dataset, settings: &Reasoner, budget: &Budget) -> Result<Self, Error> {
        let (mut shelf, axioms) = (Shelf::new(lookup, budget), std::mem::take(&mut *extra.triples));
        extra.same_as_terms = settings.same_as_terms;
        shelf.read_ontology(&mut extra.terms)?;
        let mentioned: TermSet = shelf.triples.iter().chain(&axioms).flat_map(|triple| triple.terms()).collect();

        // Whether a property has individuals or literals as values decides how its axioms are read.
        let Input { mut dataset, .. } = input_of(extra, &shelf, &axioms);
        let mut mapping = map_to_owl(Ontology::default(), &dataset, &[&dataset.triples]);
        for property in mapping.ontology.kinds.properties.iter().chain([SAME_AS]) {
            shelf.read_until([None, Some(property), None], &mut dataset.terms, |_, _| true)?;
        }
        reading::read_causes_of_warnings(&mut shelf, &mapping.ontology.kinds, &mut dataset.terms)?;
        // An axiom with a variable says nothing unless there is some individual.
        if mapping.ontology.classes().any(|class| matches!(class, Class::Variable(_))) {
            reading::read_any_individual(&mut shelf, &mut mapping, &mut dataset.terms)?;
        }

        let session = Session::start_on_demand(input_of(dataset, &shelf, &axioms), budget)?;
        let (demand, uses) = (demand_for(&session, &shelf), FxHashSet::default());
        let mut closure = Self {
            session,
            demand,
            shelf,
            extra: axioms,
            mentioned,
            uses,
            admitted: 0,
            hierarchies: None,
            had_everything: None,
            starts: 0,
            search_bytes: settings.is_complete.then(|| settings.search_bytes()),
            is_strict: settings.is_strict,
        };
        closure.begin();
        closure.solve(&[])?;
        if settings.same_as_terms {
            closure.find_equivalences()?;
        }
        // A class expression in a query is answered in full, even if other axioms need not be.
        let query_needs_cases = closure.session.weakened.iter().any(|&(position, _)| closure.is_from_query(position));
        if query_needs_cases || closure.awaits_cases() {
            closure.split_cases(settings.search_bytes())?;
        }
        Ok(closure)
    }

    /// Any equality may be between classes or properties, and so be an axiom. This finds them all.
    fn find_equivalences(&mut self) -> Result<(), Error> {
        loop {
            let starts = self.starts;
            self.solve(&[Atom::Same([Want::Every; 2])])?;
            self.read_uses_of_equal_names()?;
            self.solve(&[])?;
            if !self.session.missing_equivalences().is_empty() {
                self.restart()?;
            } else if self.starts == starts {
                return Ok(());
            }
        }
    }

    /// Whether the axiom at this position defines a stand-in for a class expression of the query.
    fn is_from_query(&self, position: u32) -> bool {
        let (ontology, terms) = (&self.session.mapping.ontology, &self.session.input.dataset.terms);
        let is_query_class =
            |(class, _)| matches!(*ontology.class(class), Class::Named(it) if is_stand_in(terms.text(it)));
        ontology.axioms[position as usize].classes().into_iter().any(is_query_class)
    }

    /// The report's entries on the class expressions of the query.
    pub fn skipped_expressions(&self) -> Vec<Skipped> {
        let positions = (0..self.session.own_axioms).filter(|&position| self.is_from_query(position));
        let axioms: Vec<String> = positions.map(|position| self.session.print(position)).collect();
        self.report().skipped.into_iter().filter(|entry| axioms.contains(&entry.axiom)).collect()
    }

    /// Whether complete answers are asked for, and what has been read so far takes case splits that were not made.
    fn awaits_cases(&self) -> bool {
        self.search_bytes.is_some() && self.session.search_bytes.is_none() && self.session.has_gaps()
    }

    /// Any fact may rule out a case, so this reads them all.
    fn split_cases(&mut self, search_bytes: usize) -> Result<(), Error> {
        self.read([None; 3])?;
        self.restart()?;
        self.solve(&[])?;
        self.session.search_bytes = Some(search_bytes);
        self.hierarchies = Some(self.classify()?);
        Ok(())
    }

    fn classify(&mut self) -> Result<Hierarchies, Error> {
        let (triples, signature) = self.session.hierarchies()?;
        self.pass_on_gains();
        Ok(Hierarchies { triples, signature })
    }

    /// All that has been read, for a new session.
    fn input(&self) -> Input {
        input_of(self.session.input.dataset.clone(), &self.shelf, &self.extra)
    }

    /// The domains, ranges or disjoint classes that match.
    fn schema_matches(&mut self, pattern: Pattern) -> Result<Vec<Triple>, Error> {
        if self.session.witnesses_reach_names {
            self.read([None; 3])?;
        }
        super::schema::matches(self.input(), pattern, self.search_bytes, &self.session.budget)
    }

    pub fn terms(&mut self) -> &mut Dictionary {
        &mut self.session.input.dataset.terms
    }

    /// It speaks of what has been read.
    pub fn report(&self) -> Report {
        let report = self.session.report();
        let consistent = report.consistent.filter(|&is_consistent| !is_consistent);
        Report { consistent, input_triples: self.shelf.triples.len() as u64, ..report }
    }

    /// Takes over from a session that was started on all that has been read.
    fn begin(&mut self) {
        self.shelf.fresh.clear();
        self.uses = self.shelf.triples.iter().filter_map(|&triple| self.session.mapping.use_in(triple)).collect();
        (self.hierarchies, self.had_everything, self.starts) = (None, None, self.starts + 1);
        let Session { engine, symbols, .. } = &self.session;
        // Conclusions in OWL's own vocabulary are input, and so must be known first.
        for symbol in Vec::from_iter(symbols.reserved().filter(|&symbol| self.demand.can_derive(symbol))) {
            match symbol {
                Symbol::Table(table) => {
                    self.demand.pose(&Atom::Row(table, [Want::Every; 2].into_iter().collect()), engine)
                }
                Symbol::Concept(concept) => self.demand.pose(&Atom::Is(concept, Want::Every), engine),
                Symbol::Equality => {}
            }
        }
    }

    fn restart(&mut self) -> Result<(), Error> {
        self.session = Session::start_on_demand(self.input(), &self.session.budget)?;
        self.demand = demand_for(&self.session, &self.shelf);
        self.begin();
        Ok(())
    }

    fn has_everything(&self) -> bool {
        self.shelf.has_all([None; 3])
    }

    /// Reads and derives until the engine has every match of the goals. If it had to start afresh on the way, the
    /// goals' predicates are void, and it says so with `false`.
    fn solve(&mut self, goals: &[Goal]) -> Result<bool, Error> {
        let starts = self.starts;
        self.make_room();
        if !self.has_everything() {
            goals.iter().for_each(|goal| self.demand.pose(goal, &self.session.engine));
        }
        while self.had_everything != Some(self.has_everything())
            || !self.demand.is_settled()
            || !self.shelf.fresh.is_empty()
        {
            self.demand.take_unread().iter().try_for_each(|goal| self.read_for(goal))?;
            self.session.budget.advance(Progress::Reading(self.shelf.triples.len()))?;
            if self.take_in()? {
                self.pass_on_gains();
            } else {
                self.restart()?;
            }
            if self.demand.is_settled() && self.has_new_input() {
                self.restart()?;
            }
        }
        Ok(self.starts == starts)
    }

    fn make_room(&mut self) {
        let Session { engine, mapping, input, .. } = &mut self.session;
        engine.admit(input.dataset.terms.len());
        mapping.admit(&input.dataset.terms, std::mem::replace(&mut self.admitted, input.dataset.terms.len()));
    }

    fn pass_on_gains(&mut self) {
        let Session { engine, values, input, .. } = &mut self.session;
        let gains = engine.take_gains();
        values.resume(engine, &input.dataset.terms);
        if !*self.had_everything.insert(self.shelf.has_all([None; 3])) {
            self.demand.advance(&gains, engine);
        }
    }

    fn has_new_input(&self) -> bool {
        let Session { engine, symbols, concluded, .. } = &self.session;
        facts::collect_reserved(engine, symbols, &mut concluded.clone())
    }

    /// Gives the engine the fresh triples. `false` if they change how the axioms are read, which takes a restart.
    fn take_in(&mut self) -> Result<bool, Error> {
        self.make_room();
        let Session { engine, symbols, mapping, input, .. } = &mut self.session;
        let (terms, mut batch) = (&input.dataset.terms, Batch::default());
        for triple in std::mem::take(&mut self.shelf.fresh) {
            if !mapping.is_data(triple, terms) {
                continue;
            }
            match mapping.use_in(triple).filter(|&usage| self.uses.insert(usage)) {
                Some(Use::ObjectProperty(name) | Use::DataProperty(name)) if self.mentioned.contains(name) => {
                    return Ok(false);
                }
                Some(usage) => {
                    mapping.admit_use(usage);
                    match usage {
                        Use::Class(name) => _ = symbols.admit_class(name, engine),
                        Use::ObjectProperty(name) | Use::DataProperty(name) => _ = symbols.admit_property(name, engine),
                    }
                    self.hierarchies = None;
                }
                None => {}
            }
            for individual in mapping.individuals_in(triple, terms) {
                if mapping.ontology.kinds.individuals.insert(individual) {
                    batch.push_type(node(individual), Concept::KNOWN);
                }
            }
            fact_of(triple, symbols, mapping).iter().for_each(|fact| batch.push(fact));
        }
        engine.insert(vec![batch]);
        // Trying whether two individuals can be one makes sense only with all facts.
        if self.has_everything() {
            self.session.saturate()?
        } else {
            self.session.saturate_values()?
        }
        self.session.values.heed_output_doubts();
        Ok(true)
    }
}
