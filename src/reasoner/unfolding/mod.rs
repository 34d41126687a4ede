//! Says what follows about named individuals in terms of the asserted triples alone, with no recursion but paths.
//!
//! The compiled program is read as Datalog, with rules that stand for its witnesses. Its predicates are then solved
//! for, as the unknowns of a system of equations are.

mod clause;
mod elimination;
mod links;
mod path;
mod recursion;
mod rules;
mod subsumption;

pub(crate) use clause::{Arg, Args, Atom, Clause, Name, Relation, variables};
pub(crate) use path::Path;
pub(crate) use rules::{EQUALITY, Test};

use super::session::Session;
use super::{Reasoner, Signature};
use crate::budget::Budget;
use crate::engine::Symbol;
use crate::error::Error;
use crate::model::{Dataset, Interner, TermId, Triple};
use crate::report::Report;
use crate::syntax::{Input, Mapping};
use rules::Rules;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::rc::Rc;
use subsumption::Implications;

const HIERARCHY: &str = "with nominals, variables or the top property, the hierarchies can depend on the data";

/// Longer bodies are left nested.
const MAX_INLINED_ATOMS: usize = 16;
const MAX_PATH_EDGES: usize = 1000;

/// Why some facts are out of reach, and the positions of the axioms that are to blame.
type Obstacle = (&'static str, BTreeSet<u32>);

pub(crate) struct Unfolding<'a> {
    session: Session<'a>,
    rules: Rules,
    implications: Implications,
    obstacles: Interner<Obstacle>,
    unsolved: FxHashMap<Name, Vec<Clause>>,
    /// Each uses only names that were solved before it.
    solved: FxHashMap<Name, Rc<[Clause]>>,
    flattened: FxHashMap<Name, Rc<[Clause]>>,
    paths: FxHashMap<Name, Option<Path>>,
    /// How many clauses have been worked on to undo recursion.
    effort: usize,
}

impl<'a> Unfolding<'a> {
    /// With `unique_names`, what would follow from two names being one individual is left out.
    pub fn new(input: &'a mut Input, settings: &Reasoner, unique_names: bool, budget: &Budget) -> Result<Self, Error> {
        let (session, ()) = Session::start(input, budget, |ontology, input| {
            // With no individuals, an axiom with variables says nothing. The data will have some.
            if ontology.kinds.individuals.iter().next().is_none() {
                ontology.kinds.individuals.insert(input.dataset.terms.intern_text("<urn:oxowl:someone>"));
            }
            Ok(())
        })?;
        session.require_consistent(settings)?;
        let (implications, obstacles, unsolved, solved, flattened, paths) = Default::default();
        let rules = Rules::new(&session);
        let this = Self { session, rules, implications, obstacles, unsolved, solved, flattened, paths, effort: 0 };
        match this.rules.general_obstacle(&this.session, unique_names) {
            Some((reason, origins)) => Err(this.refuse(reason, &origins)),
            None => Ok(this),
        }
    }

    pub fn dataset(&mut self) -> &mut Dataset {
        &mut self.session.input.dataset
    }

    pub fn mapping(&self) -> &Mapping {
        &self.session.mapping
    }

    pub fn hierarchies(&mut self) -> Result<(Vec<Triple>, Signature), Error> {
        self.session.hierarchies()
    }

    /// Refuses if what is said of a named individual can bear on the hierarchies.
    pub fn require_fixed_hierarchies(&self) -> Result<(), Error> {
        if self.session.witnesses_reach_names { Err(self.refuse(HIERARCHY, &BTreeSet::new())) } else { Ok(()) }
    }

    /// It speaks of the ontology, and so not of whether any data is consistent.
    pub fn report(&mut self) -> Report {
        self.session.values.heed_output_doubts();
        let report = self.session.report();
        Report { consistent: report.consistent.filter(|&is_consistent| !is_consistent), ..report }
    }

    pub fn test(&self, position: usize) -> &Test {
        &self.rules.tests[position]
    }

    pub fn refuse(&self, reason: &str, origins: &BTreeSet<u32>) -> Error {
        Error::NoRewriting {
            reason: reason.to_owned(),
            axioms: origins.iter().map(|&origin| self.session.print(origin)).collect(),
        }
    }

    pub fn refuse_for(&self, obstacle: usize) -> Error {
        self.refuse(self.obstacles[obstacle].0, &self.obstacles[obstacle].1)
    }

    fn obstacle(&mut self, reason: &'static str, origins: impl IntoIterator<Item = u32>) -> Relation {
        Relation::Obstacle(self.obstacles.insert_full((reason, origins.into_iter().collect())).0)
    }

    /// The name for the members of a class, if the ontology has it.
    pub fn class(&self, class: TermId) -> Option<Name> {
        self.session.symbols.classes.get(&class).map(|&concept| Name::Of(Symbol::Concept(concept)))
    }

    /// The names for the two kinds of value that a property of the ontology has.
    pub fn property(&self, property: TermId) -> Option<[Name; 2]> {
        let tables = self.session.symbols.properties.get(&property).filter(|_| super::facts::is_written(property))?;
        Some([tables.individuals, tables.literals].map(|table| Name::Of(Symbol::Table(table))))
    }

    /// The clauses that together hold where these do. None of them only renames another name.
    pub fn flatten(&mut self, clauses: Vec<Clause>) -> Result<Vec<Clause>, Error> {
        self.solve(clauses.iter().flat_map(Clause::names).collect())?;
        Ok(self.flatten_solved(clauses))
    }

    fn flatten_solved(&self, mut open: Vec<Clause>) -> Vec<Clause> {
        let (mut seen, mut flat) = (FxHashSet::default(), Vec::new());
        open.reverse();
        while let Some(clause) = open.pop() {
            match &clause.body[..] {
                _ if !seen.insert((clause.head.clone(), clause.body.clone())) => {}
                [Atom { relation: Relation::Defined(name), .. }] => {
                    let unfolded = self.solved[name].iter().rev().filter_map(|inner| clause.unfold(0, inner));
                    open.extend(unfolded.map(|clause| self.implications.minimize(clause)))
                }
                _ => flat.push(clause),
            }
        }
        self.implications.prune(flat, |name| self.solved.contains_key(&name))
    }

    /// The flattened clauses of a solved name, as is any that [`Self::flatten`] has returned in a clause.
    pub fn alternatives(&mut self, name: Name) -> Rc<[Clause]> {
        if !self.flattened.contains_key(&name) {
            let flat = self.flatten_solved(self.solved[&name].to_vec());
            self.flattened.insert(name, flat.into());
        }
        self.flattened[&name].clone()
    }

    /// The path that connects the same pairs as the clauses do.
    pub fn path_of(&mut self, clauses: &[Clause]) -> Option<Path> {
        let chain = |clause: &Clause| match clause.head[..] {
            [from, to] => self.chain(&clause.body, from, to),
            _ => None,
        };
        let path = Path::either(clauses.iter().map(chain).collect::<Option<Vec<_>>>()?);
        (path.edges().len() <= MAX_PATH_EDGES).then_some(path)
    }

    /// The path that the atoms make, if they lead from one variable to another and say nothing else.
    fn chain(&mut self, atoms: &[Atom], mut from: Arg, to: Arg) -> Option<Path> {
        let (mut open, mut steps): (Vec<&Atom>, Vec<Path>) = (atoms.iter().collect(), Vec::new());
        while from != to {
            let touching: Vec<&Atom> = open.extract_if(.., |atom| atom.args.contains(&from)).collect();
            let [Atom { relation, args }] = touching[..] else { return None };
            let [source @ Arg::Var(_), target @ Arg::Var(_)] = args[..] else { return None };
            let path = match *relation {
                Relation::Path(ref path) => path.clone(),
                Relation::Defined(name) if self.solved.contains_key(&name) => self.path_of_name(name)?,
                _ => return None,
            };
            steps.push(if source == from { path } else { path.inverse() });
            from = if source == from { target } else { source };
        }
        (open.is_empty() && !steps.is_empty()).then(|| Path::sequence(steps))
    }

    fn path_of_name(&mut self, name: Name) -> Option<Path> {
        if !self.paths.contains_key(&name) {
            let clauses = self.alternatives(name);
            let path = self.path_of(&clauses);
            self.paths.insert(name, path);
        }
        self.paths[&name].clone()
    }

    /// Clauses that give `name` the same facts: shorter ones, and fewer.
    fn simplify(&self, name: Name, clauses: Vec<Clause>) -> Vec<Clause> {
        let is_idle = |clause: &Clause| clause.body.iter().any(|it| it.name() == Some(name) && it.args == clause.head);
        let clauses = clauses.into_iter().filter(|clause| !is_idle(clause)).filter_map(|clause| self.inline(clause));
        let clauses = clauses.filter(|clause| !is_idle(clause)).map(|clause| self.implications.minimize(clause));
        self.implications.prune(clauses.collect(), |name| self.solved.contains_key(&name))
    }

    /// Unfolds the solved names that have no alternatives to choose from.
    fn inline(&self, mut clause: Clause) -> Option<Clause> {
        for position in (0..clause.body.len()).rev() {
            match clause.body[position].name().and_then(|name| self.solved.get(&name)).map(|it| &it[..]) {
                Some([]) => return None,
                Some([only]) if clause.body.len() + only.body.len() <= MAX_INLINED_ATOMS => {
                    clause = clause.unfold(position, only)?
                }
                _ => {}
            }
        }
        Some(clause)
    }

    fn settle(&mut self, name: Name, clauses: Vec<Clause>) {
        clauses.iter().for_each(|clause| self.implications.add(name, clause));
        self.solved.insert(name, clauses.into());
    }
}
