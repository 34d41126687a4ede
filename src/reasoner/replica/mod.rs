//! What every process of a cluster has: the engine, with the axioms and next to no data.
//!
//! It tells what follows for a node from its concepts alone, witnesses included. That is all that witnesses can add, unless
//! there are [obstacles](Replica::obstacles).

mod obstacles;
mod program;

use super::facts::{fact_of, term};
use super::hierarchy::is_ordinary;
use super::values::{self, Doubts, MAX_GENERATIONS};
use super::{Reasoner, Session, Taxonomy, clashes};
use crate::budget::Budget;
use crate::compile::{DataPlan, Symbols};
use crate::engine::{Atom, Batch, Concept, Fact, Node, Symbol, TableId, Target};
use crate::error::Error;
use crate::model::{Dictionary, Interner, Kinds, TermId, Triple, Unsolved, Value};
use crate::report::Report;
use crate::syntax::Input;
use rustc_hash::FxHashMap;

/// A set of concepts that is closed. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Profile(u32);

/// A literal that a node must have, since the ranges leave no other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ForcedValue {
    pub table: TableId,
    pub literal: String,
    /// What is known of the literal.
    pub concepts: Vec<Concept>,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct Traits {
    /// Sorted.
    concepts: Vec<Concept>,
    values: Vec<ForcedValue>,
    /// The axiom that no node with these concepts can satisfy.
    clash: Option<String>,
}

pub(crate) struct Replica {
    session: Session<'static>,
    profiles: Interner<Traits>,
    extensions: FxHashMap<(Profile, Concept), Profile>,
    /// The tables that a value witness can end up in.
    value_tables: Vec<TableId>,
    /// In how many rounds built-ins have made values.
    generations: u32,
    /// The first rule that has made a value in this round.
    generator: Option<u32>,
}

impl Replica {
    pub fn new(input: Input, settings: &Reasoner, budget: &Budget) -> Result<Self, Error> {
        let session = Session::start_owning(input, budget)?;
        session.require_consistent(settings)?;
        let existentials = session.engine.program().existentials.iter();
        let of_values = existentials.filter(|it| matches!(it.target, Target::Witness { sort: Concept::LITERAL, .. }));
        let value_tables = Interner::from_iter(of_values.map(|it| it.role.table())).into_iter().collect();
        let profiles = Interner::from_iter([Traits::default()]);
        Ok(Self { session, profiles, extensions: FxHashMap::default(), value_tables, generations: 0, generator: None })
    }

    pub fn input(&self) -> &Input {
        &self.session.input
    }

    pub fn symbols(&self) -> &Symbols {
        &self.session.symbols
    }

    pub fn kinds(&self) -> &Kinds {
        &self.session.mapping.ontology.kinds
    }

    pub fn data_plan(&self) -> &DataPlan {
        &self.session.values.plan
    }

    pub fn doubts(&mut self) -> &mut Doubts {
        &mut self.session.values.doubts
    }

    pub fn has_global_reach(&self) -> bool {
        self.session.witnesses_reach_names
    }

    pub fn report(&self) -> Report {
        self.session.report()
    }

    pub fn ordinary_property(&self, table: TableId) -> Option<TermId> {
        self.symbols().property_names.get(&table).copied().filter(|&name| is_ordinary(name))
    }

    /// What a triple says, and whether it shows its subject and its object to be individuals.
    pub fn read(&self, triple: Triple) -> (Option<Fact>, [bool; 2]) {
        let Session { symbols, mapping, input, .. } = &self.session;
        (fact_of(triple, symbols, mapping), mapping.has_individuals(triple, &input.dataset.terms))
    }

    /// The class hierarchy and the property hierarchy, as far as the axioms alone tell.
    pub fn hierarchies(&mut self) -> Result<(Taxonomy, Taxonomy), Error> {
        self.session.values.heed_output_doubts();
        let properties = self.session.property_hierarchy()?;
        Ok((self.session.class_hierarchy()?, properties))
    }

    pub fn concepts(&self, profile: Profile) -> &[Concept] {
        &self.profiles[profile.0 as usize].concepts
    }

    pub fn values(&self, profile: Profile) -> &[ForcedValue] {
        &self.profiles[profile.0 as usize].values
    }

    pub fn clash(&self, profile: Profile) -> Option<&str> {
        self.profiles[profile.0 as usize].clash.as_deref()
    }

    pub fn with_concept(&mut self, profile: Profile, concept: Concept) -> Result<Profile, Error> {
        if self.concepts(profile).binary_search(&concept).is_ok() {
            return Ok(profile);
        } else if let Some(&known) = self.extensions.get(&(profile, concept)) {
            return Ok(known);
        }
        let (given, tables) = ([self.concepts(profile), &[concept]].concat(), &self.value_tables);
        let traits = self.session.suppose(|session| {
            let node = session.engine.new_constant();
            session.engine.insert(vec![Batch::of(given.iter().map(|&concept| Atom::Is(concept, node)))]);
            session.saturate().map(|()| traits_of(session.engine.equality().find(node), tables, session))
        })?;
        let extended = Profile(self.profiles.insert_full(traits).0 as u32);
        self.extensions.insert((profile, concept), extended);
        Ok(extended)
    }

    /// The facts about a value of a watched table, with their terms as text.
    pub fn examine(&mut self, table: TableId, text: &str) -> Vec<(Symbol, Vec<String>)> {
        let mut scratch = Dictionary::empty();
        let literal = scratch.intern_text(text);
        let Some(value) = scratch.literal(literal).map(Value::of) else { return Vec::new() };
        let values = &mut self.session.values;
        let (plan, watch) = (&values.plan, &values.plan.watches[&table]);
        let mut facts =
            Vec::from_iter(values::passed(&value, watch).map(|it| (Symbol::Concept(it), vec![text.to_owned()])));
        if watch.is_compared {
            let identity = value.to_literal().to_string();
            facts.push((Symbol::Table(plan.identities), vec![text.to_owned(), identity.clone()]));
            facts.extend((!value.is_opaque()).then_some((Symbol::Concept(plan.is_distinct), vec![identity])));
        }
        // No process sees all the values of a subject, so any opaque one that may be counted is in doubt.
        let may_be_counted = value.is_opaque() && watch.is_compared;
        let counting = plan.counted.iter().filter_map(|&(_, origin)| origin.filter(|_| may_be_counted));
        values.doubts.extend(counting.take(1).map(|origin| (origin, values::OPAQUE_COUNTED)));
        if values::is_suspect(&value, watch) {
            values.look_into(&value, table);
        }
        facts
    }

    /// For each way in which the call at this position holds, the values after those of the request.
    pub fn solve(&mut self, position: usize, request: &[String]) -> Result<Vec<Vec<String>>, Error> {
        let (call, mut scratch) = (&self.session.values.plan.calls[position], Dictionary::empty());
        let nodes = Vec::from_iter(request.iter().map(|text| Node::named(scratch.intern_text(text).0)));
        let (origin, arity) = (call.origin, self.session.engine.program().tables[call.answer.index()].arity);
        match values::solve(call, &nodes, arity, &scratch) {
            Ok(answers) => {
                self.generator = self.generator.or(answers.iter().any(|it| !it.is_empty()).then_some(origin));
                Ok(answers)
            }
            Err(Unsolved::TooLarge) => Err(Error::EndlessRule(self.session.print(origin))),
            Err(failure) => {
                self.doubts().insert(origin, values::reason_for(failure));
                Ok(Vec::new())
            }
        }
    }

    /// Notes that the answers so far are about to be fed back.
    pub fn count_generation(&mut self) -> Result<(), Error> {
        let Some(origin) = self.generator.take() else { return Ok(()) };
        self.generations += 1;
        if self.generations > MAX_GENERATIONS { Err(Error::EndlessRule(self.session.print(origin))) } else { Ok(()) }
    }
}

fn traits_of(node: Node, value_tables: &[TableId], session: &Session<'_>) -> Traits {
    let (engine, dataset) = (&session.engine, &session.input.dataset);
    let values = value_tables.iter().flat_map(|&table| {
        let rows = engine.table(table).rows(0..engine.table(table).len()).filter(move |row| row[0] == node);
        rows.filter_map(move |row| {
            let literal = dataset.terms.text(term(row[1])?).to_owned();
            let is_claim = |concept: &Concept| session.values.plan.claims.contains_key(concept);
            Some(ForcedValue {
                table,
                literal,
                concepts: engine.types(row[1]).iter().copied().filter(is_claim).collect(),
            })
        })
    });
    let clash = engine.is_refuted().then(|| clashes::find(engine, &session.symbols, dataset, |it| session.print(it)));
    let clash = clash.map(|(all, _)| all.into_iter().next().map(|first| first.axiom).unwrap_or_default());
    Traits { concepts: engine.types(node).to_vec(), values: values.collect(), clash }
}
