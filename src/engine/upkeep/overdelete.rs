//! Finds all that may have depended on some lost facts. It reads the engine as it was before.

use super::prove::Prover;
use super::{Given, Upkeep};
use crate::budget::{Budget, Interrupted};
use crate::engine::witnesses::Link;
use crate::engine::worker::Worker;
use crate::engine::{Atom, Engine, Fact, Node, TableId};
use crate::model::Interner;
use rustc_hash::FxHashSet;

/// What has to go.
#[derive(Default)]
pub(super) struct Damage {
    pub facts: Interner<Fact>,
    /// The representatives whose choice of successors is void.
    pub choosers: Interner<Node>,
    /// The nodes whose choice stands, and concluded one of `facts`.
    pub supporters: Vec<Node>,
    /// The representatives of the groups to take apart.
    pub groups: Interner<Node>,
    /// The witnesses that may have no elements any more.
    pub emptied: Interner<Node>,
    /// The witnesses under which something waits that may no longer follow.
    pub awaited: Interner<Node>,
}

enum Suspect {
    Fact(Fact),
    Choice(Node),
    Group(Node),
}

pub(super) struct Overdeletion<'a> {
    engine: &'a Engine,
    upkeep: &'a Upkeep,
    budget: &'a Budget,
    prover: Prover<'a>,
    open: Vec<Suspect>,
    /// The witnesses that have lost a link from above.
    orphans: Interner<Node>,
    /// The witnesses that have lost a fact.
    weakened: FxHashSet<Node>,
    damage: Damage,
}

impl<'a> Overdeletion<'a> {
    pub fn new(engine: &'a Engine, upkeep: &'a Upkeep, given: &'a dyn Given, budget: &'a Budget) -> Self {
        Self {
            engine,
            upkeep,
            budget,
            prover: Prover::new(engine, upkeep, given, budget),
            open: Vec::new(),
            orphans: Interner::default(),
            weakened: FxHashSet::default(),
            damage: Damage::default(),
        }
    }

    pub fn run(mut self, lost: Vec<Fact>) -> Result<Damage, Interrupted> {
        lost.iter().for_each(|fact| self.suspect_with_basis(fact));
        for count in 0u64.. {
            if count % 256 == 0 {
                self.budget.check()?;
            }
            match self.open.pop() {
                Some(Suspect::Fact(fact)) => self.examine(&fact),
                Some(Suspect::Choice(node)) => self.void_choice(self.engine.equality.find(node)),
                Some(Suspect::Group(node)) => self.dissolve(self.engine.equality.find(node)),
                None => {
                    let Some(witness) = self.orphans.pop() else { break };
                    self.empty(witness);
                }
            }
        }
        // A join that ran out of time has left suspects out.
        self.budget.check()?;
        self.find_supporters();
        Ok(self.damage)
    }

    /// What is given to a transitive table goes into its basis too.
    fn suspect_with_basis(&mut self, fact: &Fact) {
        if let Atom::Row(table, row) = fact {
            let basis = self.engine.program.tables[table.index()].basis;
            self.open.extend(basis.map(|basis| Suspect::Fact(Atom::Row(basis, row.clone()))));
        }
        self.open.push(Suspect::Fact(fact.clone()));
    }

    fn examine(&mut self, fact: &Fact) {
        let (engine, fact) = (self.engine, self.engine.represented(fact));
        if let Atom::Same(pair) = fact {
            return self.open.extend(pair.map(Suspect::Group));
        }
        if !engine.holds(&fact) || self.damage.facts.contains(&fact) || self.prover.proves(&fact, &self.damage.facts) {
            return;
        }
        self.suspect_consequences(None, |worker| worker.propagate(&fact));
        match &fact {
            Atom::Is(concept, node) => {
                let conjunctions = engine
                    .triggers
                    .conjunctions
                    .get(*concept)
                    .iter()
                    .filter(|(partner, _)| engine.has_type(*node, *partner));
                let heads = engine.triggers.implies.get(*concept).iter().chain(conjunctions.map(|(_, head)| head));
                self.open.extend(heads.map(|&head| Suspect::Fact(Atom::Is(head, *node))));
            }
            Atom::Row(TableId::LINKS, row) => {
                let link = Link::from_row(row);
                self.orphans.extend((!link.is_loop).then_some(link.child));
            }
            _ => {}
        }
        // Links to a merged witness still carry what it knew before, so it must not outlive any of that.
        let has_witness = |node: &&Node| engine.witnesses.is_constant(**node) && engine.equality.has_unnamed(**node);
        self.open.extend(engine.nodes_of(&fact).iter().filter(has_witness).map(|&node| Suspect::Group(node)));
        if let Some(&subject) = fact.arguments().first().filter(|subject| !subject.is_named()) {
            self.weaken(subject);
        }
        self.damage.facts.insert(fact);
    }

    fn suspect_consequences(&mut self, awaiting: Option<Node>, propagate: impl FnOnce(&mut Worker<'_>)) {
        let mut worker = Worker { repeats_itself: true, awaiting, ..Worker::new(self.engine, self.budget) };
        propagate(&mut worker);
        let batch = worker.batch;
        self.open.extend(batch.facts().map(Suspect::Fact).chain(batch.unsettled.iter().copied().map(Suspect::Choice)));
        self.damage.awaited.extend(batch.conditionals.into_iter().flat_map(|conditional| conditional.witnesses));
    }

    /// A parent may have relied on what the witness has lost, or now need a narrower one.
    fn weaken(&mut self, witness: Node) {
        if self.weakened.insert(witness) {
            let parents = self.engine.links_to(witness).map(|link| link.parent);
            self.open.extend(parents.chain(self.upkeep.choices.dependents(witness)).map(Suspect::Choice));
        }
    }

    fn void_choice(&mut self, node: Node) {
        if self.damage.choosers.insert(node) {
            for member in self.engine.equality.members(node) {
                self.open.extend(self.engine.links_from(member).map(|link| Suspect::Fact(link.fact())));
                self.suspect_conclusions_of(member);
            }
        }
    }

    fn suspect_conclusions_of(&mut self, chooser: Node) {
        for fact in self.upkeep.choices.conclusions(chooser) {
            self.suspect_with_basis(fact);
            self.damage.awaited.extend((!self.engine.witnesses.is_inhabited(chooser)).then_some(chooser));
        }
    }

    /// All that is known of a group may have been known through an equality that is lost.
    fn dissolve(&mut self, group: Node) {
        if self.prover.rests_on_inference(group) && self.damage.groups.insert(group) {
            self.open.extend(self.engine.facts_about(group).map(Suspect::Fact).chain([Suspect::Choice(group)]));
            for member in self.engine.equality.members(group) {
                self.weaken(member);
                self.damage.awaited.extend((!member.is_named()).then_some(member));
            }
        }
    }

    fn empty(&mut self, witness: Node) {
        let engine = self.engine;
        let stands = |link: Link| link.parent.is_named() && !self.damage.facts.contains(&link.fact());
        // Otherwise that link may itself be owed to the witness's elements.
        let is_held = !self.upkeep.witnesses_reach_names && engine.links_to(witness).any(stands);
        let is_inhabited = !witness.is_named() && engine.witnesses.is_inhabited(witness);
        if !is_inhabited || is_held || self.upkeep.roots.contains(&witness) || !self.damage.emptied.insert(witness) {
            return;
        }
        self.damage.awaited.insert(witness);
        self.orphans.extend(engine.links_from(witness).map(|link| link.child));
        self.suspect_conclusions_of(witness);
        if engine.witnesses.is_constant(witness) {
            self.open.push(Suspect::Group(witness));
        }
        if !engine.equality.is_replaced(witness) {
            self.suspect_consequences(Some(witness), |worker| {
                engine.facts_about(witness).for_each(|fact| worker.propagate(&fact));
            });
        }
    }

    fn find_supporters(&mut self) {
        let (engine, choices, facts) = (self.engine, &self.upkeep.choices, &self.damage.facts);
        // Any one node of a fact leads to those who concluded it.
        let nodes: Interner<Node> = facts.iter().filter_map(|fact| engine.nodes_of(fact).first().copied()).collect();
        let names = nodes.into_iter().flat_map(|node| engine.equality.members(node));
        let choosers: Interner<Node> = names.flat_map(|name| choices.dependents(name)).collect();
        let is_hit =
            |&chooser: &Node| choices.conclusions(chooser).any(|fact| facts.contains(&engine.represented(fact)));
        self.damage.supporters = choosers.into_iter().filter(is_hit).collect();
    }
}
