//! Finds out which given facts a goal depends on.
//!
//! The method is query-subquery with tabling (Vieille, *Recursive query processing: the power of logic*, 1989). Goals
//! go backwards through the rules and pass their bindings sideways, but they derive nothing themselves. They only say
//! what to read, and the engine runs its unchanged program on what has been read.
//!
//! No goal is about an unnamed node. A witness that exists gets all its facts: whenever a rule could match it together
//! with named nodes, goals for those are posed.

mod goal;
mod links;
mod plan;

pub(crate) use goal::{Goal, Want};
pub(crate) use plan::Supply;

use super::upkeep::Gains;
use super::{Atom, Concept, Engine, Fact, Node, Program, Symbol, Var};
use goal::is_stage;
use plan::{Clause, Plan};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// A clause of which some atoms have been matched.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Partial {
    clause: u32,
    open: SmallVec<[u16; 4]>,
    values: SmallVec<[Want; 4]>,
    /// The goal that it serves, if one match settles that.
    until: Option<Goal>,
}

/// Waits for matches of one atom, which is no longer among the open ones.
type Consumer = (Partial, u16);

pub(crate) struct Demand {
    plan: Plan,
    posed: FxHashSet<Goal>,
    /// By the exhaustive goal.
    consumers: FxHashMap<Goal, Vec<Consumer>>,
    /// Which arguments are bound, in the goals of each predicate so far.
    shapes: FxHashMap<Symbol, SmallVec<[Atom<bool>; 2]>>,
    /// The goals that name each representative.
    by_node: FxHashMap<Node, Vec<Goal>>,
    seen: FxHashSet<Partial>,
    unread: Vec<Goal>,
    unexpanded: Vec<Goal>,
    ready: Vec<Partial>,
}

impl Engine {
    /// As [`Self::new`], for an engine that is given its facts on demand.
    pub fn for_demand(program: Program, named_count: usize, witnesses_reach_names: bool) -> Self {
        let mut engine = Self::for_updates(program, named_count, witnesses_reach_names);
        engine.triggers.concepts.iter_mut().for_each(|concept| concept.is_listed = true);
        engine.lists_all = true;
        engine.begin_updates();
        engine
    }

    fn represented_goal(&self, goal: &Goal) -> Goal {
        goal.map(|want| want.node().map_or(want, |node| Want::Just(self.equality.find(node))))
    }
}

impl Demand {
    pub fn new(engine: &Engine, supply: impl Fn(Symbol) -> Supply, has_stated_equalities: bool) -> Self {
        let mut plan = Plan::new(engine, supply);
        plan.can_merge |= has_stated_equalities;
        let (posed, consumers, shapes, by_node, seen, unread, unexpanded, ready) = Default::default();
        let mut demand = Self { plan, posed, consumers, shapes, by_node, seen, unread, unexpanded, ready };
        if demand.plan.has_escapes {
            demand.pose(&links::all_links(Var::SUBJECT).map(|_| Want::Every), engine);
        }
        demand
    }

    /// Whether more than given facts can match a goal for the predicate.
    pub fn can_derive(&self, symbol: Symbol) -> bool {
        self.plan.by_head.contains_key(&symbol)
    }

    pub fn is_settled(&self) -> bool {
        self.unread.is_empty()
    }

    /// The goals whose given facts the engine needs before the next [`Self::advance`], under all their nodes' names.
    pub fn take_unread(&mut self) -> Vec<Goal> {
        self.unexpanded.extend_from_slice(&self.unread);
        std::mem::take(&mut self.unread)
    }

    pub fn pose(&mut self, goal: &Goal, engine: &Engine) {
        let goal = engine.represented_goal(goal);
        if goal.symbol() != Symbol::Equality {
            goal.nodes().for_each(|node| self.identify(node, engine));
        }
        let mut wider = self.shapes.get(&goal.symbol()).into_iter().flatten().filter_map(|shape| goal.widened(shape));
        let is_covered = self.posed.contains(&goal) || wider.any(|wider| self.posed.contains(&wider));
        if !is_covered && !goal.nodes().any(|node| engine.is_anonymous(node)) && !engine.meets(&goal) {
            self.file(&goal);
            self.posed.insert(goal.clone());
            self.unread.push(goal);
        }
    }

    /// Asks for all names of the node.
    pub fn identify(&mut self, node: Node, engine: &Engine) {
        if self.plan.can_merge && node.is_named() {
            self.pose(&Atom::Same([Want::Just(node), Want::Every]), engine);
        }
    }

    fn file(&mut self, goal: &Goal) {
        let (shapes, shape) = (self.shapes.entry(goal.symbol()).or_default(), goal.shape());
        if !shapes.contains(&shape) {
            shapes.push(shape);
        }
        if self.plan.can_merge {
            goal.nodes().for_each(|node| self.by_node.entry(node).or_default().push(goal.clone()));
        }
    }

    /// Goes on from what a saturated engine has gained.
    pub fn advance(&mut self, gains: &Gains, engine: &Engine) {
        self.follow_merges(&gains.renamed, engine);
        for fact in gains.facts.iter().filter(|fact| !fact.is_link() && engine.represented(fact) == **fact) {
            self.feed(fact, engine);
        }
        for goal in std::mem::take(&mut self.unexpanded) {
            if !engine.meets(&goal) {
                self.expand(&engine.represented_goal(&goal));
            }
        }
        while let Some(partial) = self.ready.pop() {
            self.proceed(partial, engine);
        }
    }

    /// The goals about a group are read again for its new names, and move to its representative.
    fn follow_merges(&mut self, renamed: &[Node], engine: &Engine) {
        let members = renamed.iter().flat_map(|&node| [node, engine.equality.find(node)]);
        let goals: indexmap::IndexSet<Goal> = members.filter_map(|node| self.by_node.remove(&node)).flatten().collect();
        for goal in goals {
            let moved = engine.represented_goal(&goal);
            self.file(&moved);
            if self.posed.contains(&goal) {
                self.posed.insert(moved.clone());
                self.unread.push(moved.clone());
            }
            if moved != goal {
                for consumer in self.consumers.remove(&goal).into_iter().flatten() {
                    self.subscribe(consumer, &moved, engine);
                }
            }
        }
    }

    fn feed(&mut self, fact: &Fact, engine: &Engine) {
        let (exact, mut fed) = (fact.map(Want::Just), Vec::new());
        for goal in self.shapes.get(&fact.symbol()).into_iter().flatten().filter_map(|shape| exact.widened(shape)) {
            fed.extend(self.consumers.get(&goal).into_iter().flatten().cloned());
        }
        for &(clause, atom, column) in self.plan.crossings.get(&fact.symbol()).into_iter().flatten() {
            if engine.is_anonymous(fact.arguments()[column]) {
                let Clause { body, variable_count, .. } = &self.plan.clauses[clause as usize];
                let open = (0..body.len() as u16).filter(|&other| other != atom).collect();
                fed.push((
                    Partial { clause, open, values: smallvec![Want::Every; *variable_count], until: None },
                    atom,
                ));
            }
        }
        fed.iter().for_each(|consumer| self.resume(consumer, fact.arguments(), engine));
    }

    fn expand(&mut self, goal: &Goal) {
        for &position in self.plan.by_head.get(&goal.symbol()).into_iter().flatten() {
            let Clause { head, body, variable_count, kept } = &self.plan.clauses[position as usize];
            let mut values: SmallVec<[Want; 4]> = smallvec![Want::Any; *variable_count];
            for variable in kept {
                if let Some(value) = values.get_mut(variable.0 as usize) {
                    *value = Want::Every;
                }
            }
            let fits = head.arguments().iter().zip(goal.arguments()).all(|(variable, &want)| {
                let value = &mut values[variable.0 as usize];
                if *value == Want::Any || want.node().is_some() && *value == Want::Every {
                    *value = want;
                }
                want.node().is_none() || *value == want
            });
            if fits {
                let until = (goal.is_boolean() && !is_stage(goal.symbol())).then(|| goal.clone());
                self.ready.push(Partial { clause: position, open: (0..body.len() as u16).collect(), values, until });
            }
        }
    }

    /// Poses a goal for the open atom that promises the fewest matches.
    fn proceed(&mut self, mut partial: Partial, engine: &Engine) {
        let body = &self.plan.clauses[partial.clause as usize].body;
        let goal_for = |atom: u16| body[atom as usize].map(|variable| partial.values[variable.0 as usize]);
        let next = (0..partial.open.len()).min_by_key(|&slot| self.breadth(&goal_for(partial.open[slot])));
        let Some(next) = next.filter(|_| !partial.until.as_ref().is_some_and(|goal| engine.meets(goal))) else {
            return;
        };
        let position = partial.open.remove(next);

        let atom = &body[position as usize];
        let occurrences = |atom: &Atom, variable| atom.arguments().iter().filter(|&&other| other == variable).count();
        let is_repeated = atom.arguments().iter().any(|&variable| occurrences(atom, variable) > 1);
        let is_joined = |variable| partial.open.iter().any(|&other| occurrences(&body[other as usize], variable) > 0);
        let goal = atom.map(|variable| match partial.values[variable.0 as usize] {
            Want::Any if is_repeated || is_joined(variable) => Want::Every,
            want => want,
        });
        let goal = engine.represented_goal(&if goal.is_boolean() { goal } else { goal.exhaustive() });
        self.pose(&goal, engine);
        // The engine draws the conclusion by itself. A repeated variable may still need two names to be one.
        if !partial.open.is_empty() || is_repeated {
            self.subscribe((partial, position), &goal, engine);
        }
    }

    /// A rank by how many matches the goal is likely to have, and whether they must be read.
    fn breadth(&self, goal: &Goal) -> u8 {
        let (symbol, bound) = (goal.symbol(), goal.nodes().count());
        match goal {
            _ if is_stage(symbol) => 8,
            _ if self.plan.constants.contains(&symbol) => 0,
            _ if bound == goal.arguments().len() => 1 + u8::from(self.plan.stored.contains(&symbol)),
            _ if bound > 0 => 3,
            Atom::Is(Concept::THING | Concept::KNOWN | Concept::ENDPOINT, _) => 7,
            Atom::Is(..) => 4 + u8::from(self.plan.stored.contains(&symbol)),
            _ => 6,
        }
    }

    fn subscribe(&mut self, consumer: Consumer, goal: &Goal, engine: &Engine) {
        for row in engine.matching(goal).take(if goal.is_boolean() { 1 } else { usize::MAX }) {
            self.resume(&consumer, &row, engine);
        }
        let goal = goal.exhaustive();
        if !self.consumers.contains_key(&goal) {
            self.file(&goal);
        }
        self.consumers.entry(goal).or_default().push(consumer);
    }

    fn resume(&mut self, (partial, atom): &Consumer, row: &[Node], engine: &Engine) {
        row.iter().for_each(|&node| self.identify(node, engine));
        let (body, mut next) = (&self.plan.clauses[partial.clause as usize].body, partial.clone());
        let fits = body[*atom as usize].arguments().iter().zip(row).all(|(variable, &node)| {
            let earlier = std::mem::replace(&mut next.values[variable.0 as usize], Want::Just(node));
            earlier.node().is_none_or(|earlier| engine.equality.find(earlier) == node)
        });
        // Matches that differ only in what no open atom needs are one.
        for (variable, value) in (0..).map(Var).zip(&mut next.values) {
            if !next.open.iter().any(|&other| body[other as usize].arguments().contains(&variable)) {
                *value = Want::Any;
            }
        }
        if fits && !next.open.is_empty() && self.seen.insert(next.clone()) {
            self.ready.push(next);
        }
    }
}
