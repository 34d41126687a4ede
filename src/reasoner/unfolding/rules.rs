//! Reads the compiled program as clauses about named nodes.

use super::links::Links;
use super::{Arg, Atom, Clause, Name, Obstacle, Path, Relation, Unfolding};
use crate::compile::{Operation, Slot};
use crate::engine::{self, Concept, Entanglement, LastColumn, Symbol, TableId};
use crate::error::Error;
use crate::model::vocabulary::{SAME_AS, TYPE, is_stand_in};
use crate::model::{ResolvedRange, TermId, Value};
use crate::reasoner::facts::term;
use crate::reasoner::session::Session;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) const EQUALITY: &str = "two names can turn out to be one individual";
const EQUAL_TERMS: &str = "--same-as-terms leaves equal classes and properties equal as individuals too: \
    --unique-names keeps only their equivalence";
const ESCAPE: &str = "an unnamed individual can turn out to be a named one";
const RESERVED: &str = "triples of OWL's own vocabulary follow, which may be further axioms";
const ENTANGLED: &str = "what holds of an unnamed individual depends on the data here, or the data on it";
const COMPUTED: &str = "a rule computes a value, or asks whether two individuals are different";

/// A condition on literals.
pub(crate) enum Test {
    /// The values, and whether the literal is to be outside them.
    InRange(Arc<ResolvedRange>, bool),
    Is(Value),
    SameValue,
    /// A built-in's name, and its arguments.
    BuiltIn(String, Vec<Slot>),
}

const SAME_VALUE: usize = 0;

/// What a predicate is, if no rules define it.
#[derive(Clone, Copy)]
enum Meaning {
    Known,
    Constant(Arg),
    Test(usize),
    Computed(Option<u32>),
}

pub(super) struct Rules {
    pub tests: Vec<Test>,
    pub links: Links,
    meanings: FxHashMap<Symbol, Meaning>,
    by_head: FxHashMap<Symbol, Vec<usize>>,
    /// The table of bindings that a concept abridges.
    refinements: FxHashMap<Concept, TableId>,
    /// A transitive table can stand in for its basis.
    closures: FxHashMap<Symbol, Symbol>,
    entanglement: Entanglement,
}

impl Rules {
    pub fn new(session: &Session<'_>) -> Self {
        let (program, plan) = (session.engine.program(), &session.values.plan);
        let known = [Concept::THING, Concept::KNOWN, Concept::ENDPOINT].map(Symbol::Concept);
        let mut meanings: FxHashMap<Symbol, Meaning> = known.into_iter().map(|it| (it, Meaning::Known)).collect();
        let mut tests = vec![Test::SameValue];
        let mut add = |test| {
            tests.push(test);
            Meaning::Test(tests.len() - 1)
        };
        for watch in plan.watches.values() {
            for test in &watch.tests {
                let in_range = Test::InRange(test.values.range.clone(), test.values.id.is_negated);
                meanings.insert(Symbol::Concept(test.concept), add(in_range));
            }
            meanings
                .extend(watch.constants.iter().map(|(value, &it)| (Symbol::Concept(it), add(Test::Is(value.clone())))));
        }
        for call in &plan.calls {
            let [given, all] = [call.request, call.answer].map(|table| program.tables[table.index()].arity);
            let meaning = match &call.operation {
                Operation::InRange(set) if given == 1 => add(Test::InRange(set.clone(), false)),
                Operation::BuiltIn(it) if given == all => add(Test::BuiltIn(it.name.clone(), call.arguments.clone())),
                _ => Meaning::Computed(Some(call.origin)),
            };
            meanings.insert(Symbol::Table(call.answer), meaning);
        }
        meanings.insert(Symbol::Table(plan.differences), Meaning::Computed(None));
        for fact in &program.facts {
            if let engine::Atom::Is(_, node) = *fact {
                // A marker is only ever handed to witnesses, and nothing about those is read here.
                meanings.extend(term(node).map(|term| (fact.symbol(), Meaning::Constant(Arg::Term(term)))));
            }
        }
        let is_fixed = |symbol| {
            symbol == Symbol::Table(plan.identities)
                || matches!(meanings.get(&symbol), Some(Meaning::Constant(_) | Meaning::Test(_)))
        };
        let mut entanglement = session.engine.entanglement(is_fixed);

        let tables = || (0..).map(TableId).zip(&program.tables);
        let closure =
            |(table, shape): (_, &engine::TableShape)| Some((Symbol::Table(shape.basis?), Symbol::Table(table)));
        let closures: FxHashMap<Symbol, Symbol> = tables().filter_map(closure).collect();
        for (basis, closure) in &closures {
            let origin = entanglement.symbols.remove(basis);
            entanglement.symbols.extend(origin.map(|origin| (*closure, origin)));
        }
        let mut by_head: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        for (position, head) in program.rules.iter().map(|rule| rule.head.symbol()).enumerate() {
            by_head.entry(closures.get(&head).copied().unwrap_or(head)).or_default().push(position);
        }
        let refinements = tables().filter_map(|(table, shape)| Some((shape.refines?, table))).collect();
        Self { tests, links: Links::new(session), meanings, by_head, refinements, closures, entanglement }
    }

    /// What stands in the way of any query.
    pub fn general_obstacle(&self, session: &Session<'_>, unique_names: bool) -> Option<Obstacle> {
        let (engine, program) = (&session.engine, session.engine.program());
        let origins = |symbols: &[Symbol]| -> BTreeSet<u32> {
            let rules = symbols.iter().filter_map(|symbol| self.by_head.get(symbol)).flatten();
            rules.filter_map(|&position| program.rules[position].origin).collect()
        };
        let same = session.symbols.properties.get(&SAME_AS).map(|tables| Symbol::Table(tables.individuals));
        let reserved = Vec::from_iter(session.symbols.reserved());
        let keys = (0..).map(TableId).zip(&program.tables).filter(|(_, shape)| shape.last == LastColumn::Merges);
        let merging: Vec<Symbol> = keys.map(|it| Symbol::Table(it.0)).chain([Symbol::Equality]).chain(same).collect();
        let has_synonyms =
            engine.equality().groups().any(|it| engine.equality().members(it).filter_map(term).count() > 1);
        if !self.entanglement.escapes.is_empty() {
            Some((ESCAPE, origins(&self.entanglement.escapes)))
        } else if !origins(&reserved).is_empty() {
            Some((RESERVED, origins(&reserved)))
        } else if !unique_names && !session.equivalences.is_empty() {
            Some((EQUAL_TERMS, origins(&merging)))
        } else {
            Some((EQUALITY, origins(&merging))).filter(|it| !unique_names && (has_synonyms || !it.1.is_empty()))
        }
    }
}

impl Unfolding<'_> {
    /// The clauses that give a predicate its facts about named nodes.
    pub(super) fn clauses_for(&mut self, symbol: Symbol) -> Result<Vec<Clause>, Error> {
        let (symbols, program) = (&self.session.symbols, self.session.engine.program());
        let (x, y) = (Arg::Var(0), Arg::Var(1));
        let (arity, mut clauses) = match symbol {
            // The data is taken to be consistent.
            Symbol::Concept(Concept::NOTHING) | Symbol::Equality => return Ok(Vec::new()),
            Symbol::Concept(Concept::THING) => return Ok(vec![Clause::of(Relation::Known, 1)]),
            Symbol::Concept(concept) => {
                let class = symbols.class_names[concept.index()].filter(|&it| !self.is_stand_in(it));
                let asserted = class.map(|class| Atom::path(Path::Forward(TYPE), x, Arg::Term(class)));
                let refined = self.rules.refinements.get(&concept).map(|&table| {
                    let arity = program.tables[table.index()].arity;
                    Atom::new(Relation::Defined(Name::Of(Symbol::Table(table))), super::variables(arity))
                });
                (1, asserted.into_iter().chain(refined).map(|atom| Clause::new([x], [atom])).collect())
            }
            Symbol::Table(table) => {
                let asserted = symbols.property_names.get(&table).map(|&it| Atom::path(Path::Forward(it), x, y));
                (program.tables[table.index()].arity, Vec::from_iter(asserted.map(|atom| Clause::new([x, y], [atom]))))
            }
        };
        for position in self.rules.by_head.get(&symbol).cloned().into_iter().flatten() {
            let engine::Rule { head, body, origin, .. } = self.session.engine.program().rules[position].clone();
            let head = head.arguments().iter().map(|variable| Arg::Var(variable.0));
            clauses.extend(self.translate(head.collect(), &body, origin));
        }
        clauses.extend(self.clauses_through_links(symbol)?);
        if let Some(&origin) = self.rules.entanglement.symbols.get(&symbol) {
            clauses.push(Clause::of(self.obstacle(ENTANGLED, origin), arity));
        }
        Ok(clauses)
    }

    fn is_stand_in(&self, class: TermId) -> bool {
        is_stand_in(self.session.input.dataset.terms.text(class))
    }

    pub(super) fn translate(&mut self, head: Vec<Arg>, body: &[engine::Atom], origin: Option<u32>) -> Option<Clause> {
        let mut clause = Clause { origins: origin.into_iter().collect(), ..Clause::new(head, []) };
        let (mut equal, mut spellings) = (Vec::new(), FxHashMap::default());
        for atom in body {
            let (symbol, args) = (atom.symbol(), atom.arguments().iter().map(|variable| Arg::Var(variable.0)));
            let mut args: Vec<Arg> = args.collect();
            let relation = match self.rules.meanings.get(&symbol).copied() {
                // The first literal with a value stands for it.
                _ if symbol == Symbol::Table(self.session.values.plan.identities) => {
                    args[1] = *spellings.entry(args[1]).or_insert(args[0]);
                    if args[0] == args[1] {
                        continue;
                    }
                    Relation::Test(SAME_VALUE)
                }
                Some(Meaning::Constant(constant)) => {
                    equal.push([args[0], constant]);
                    continue;
                }
                Some(Meaning::Known) => Relation::Known,
                Some(Meaning::Test(position)) => Relation::Test(position),
                Some(Meaning::Computed(blamed)) => self.obstacle(COMPUTED, blamed.or(origin)),
                None => Relation::Defined(Name::Of(self.rules.closures.get(&symbol).copied().unwrap_or(symbol))),
            };
            clause.body.push(Atom::new(relation, args));
        }
        equal.extend(spellings.into_iter().map(<[Arg; 2]>::from));
        clause.unify(equal).map(Clause::renumbered)
    }
}
