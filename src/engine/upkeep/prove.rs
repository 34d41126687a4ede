//! A short search for a proof of a suspect from what is still given.
//!
//! It uses rules only, over named nodes only, and may give up. A suspect that it fails to clear is removed and
//! derived again, which costs time and nothing else.

use super::{Given, Upkeep};
use crate::budget::Budget;
use crate::engine::worker::Worker;
use crate::engine::{Engine, Fact, Node};
use crate::model::Interner;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many rules are tried for one suspect.
const MAX_EFFORT: u32 = 2000;
const MAX_DEPTH: u32 = 40;
/// How many of one rule's matches are tried for one fact.
const MAX_MATCHES: usize = 4;

pub(super) struct Prover<'a> {
    engine: &'a Engine,
    upkeep: &'a Upkeep,
    given: &'a dyn Given,
    budget: &'a Budget,
    proved: FxHashSet<Fact>,
    inferred_groups: FxHashMap<Node, bool>,
    // For the suspect in hand.
    visited: FxHashSet<Fact>,
    effort: u32,
}

impl<'a> Prover<'a> {
    pub fn new(engine: &'a Engine, upkeep: &'a Upkeep, given: &'a dyn Given, budget: &'a Budget) -> Self {
        let (proved, inferred_groups, visited) = Default::default();
        Self { engine, upkeep, given, budget, proved, inferred_groups, visited, effort: 0 }
    }

    pub fn proves(&mut self, suspect: &Fact, condemned: &Interner<Fact>) -> bool {
        self.visited.clear();
        self.effort = 0;
        self.search(suspect, condemned, 0)
    }

    /// Whether it takes more than given equalities to make the node one individual with all its names.
    pub fn rests_on_inference(&mut self, group: Node) -> bool {
        let (engine, given) = (self.engine, self.given);
        let is_alone = engine.equality.members(group).nth(1).is_none();
        if !group.is_named() {
            // A constant without a key was made as one.
            return engine.witnesses.is_constant(group) && !engine.witnesses.all[group.index()].key.concepts.is_empty();
        } else if is_alone || given.is_value(group) {
            return false;
        }
        *self.inferred_groups.entry(group).or_insert_with(|| {
            let (mut reached, mut next) = (Interner::from_iter([group]), 0);
            while let Some(&node) = reached.get_index(next) {
                reached.extend(given.same_as(node).into_iter().filter(|&other| engine.equality.find(other) == group));
                next += 1;
            }
            reached.len() < engine.equality.members(group).count()
        })
    }

    fn is_in_scope(&mut self, fact: &Fact) -> bool {
        let nodes = self.engine.nodes_of(fact);
        !fact.is_link() && nodes.iter().all(|&node| node.is_named() && !self.rests_on_inference(node))
    }

    fn is_evident(&mut self, fact: &Fact) -> bool {
        self.proved.contains(fact) || self.is_in_scope(fact) && self.upkeep.is_given(fact, self.engine, self.given)
    }

    fn search(&mut self, fact: &Fact, condemned: &Interner<Fact>, depth: u32) -> bool {
        if self.is_evident(fact) {
            return true;
        }
        let is_spent = depth > MAX_DEPTH || self.effort > MAX_EFFORT;
        if is_spent || condemned.contains(fact) || !self.is_in_scope(fact) || !self.visited.insert(fact.clone()) {
            return false;
        }
        let mut worker = Worker::new(self.engine, self.budget);
        let rules = self.upkeep.rules_for(fact);
        self.effort += rules.len() as u32;
        let bodies: Vec<Vec<Fact>> = rules.iter().flat_map(|&rule| worker.premises(rule, fact, MAX_MATCHES)).collect();
        let is_proved = bodies.iter().any(|body| body.iter().all(|premise| self.is_evident(premise)))
            || bodies.iter().any(|body| body.iter().all(|premise| self.search(premise, condemned, depth + 1)));
        if is_proved {
            self.proved.insert(fact.clone());
        }
        is_proved
    }
}
