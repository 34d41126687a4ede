//! Removes what overdeletion found, and starts off whatever brings some of it back.

use super::Given;
use super::overdelete::Damage;
use crate::budget::{Budget, Interrupted};
use crate::engine::worker::Worker;
use crate::engine::{Atom, Concept, Engine, Fact, LastColumn, Node, TableId};
use crate::model::Interner;
use rustc_hash::{FxHashMap, FxHashSet};

impl Engine {
    /// Returns the members of the groups that are taken apart.
    pub(super) fn remove(&mut self, damage: &Damage) -> Vec<Node> {
        let members = |groups: &Interner<Node>| -> Vec<Node> {
            groups.iter().flat_map(|&group| self.equality.members(group)).collect()
        };
        let (choosers, separated) = (members(&damage.choosers), members(&damage.groups));
        if let Some(upkeep) = &mut self.upkeep {
            choosers.into_iter().for_each(|chooser| upkeep.choices.forget(chooser));
        }
        let mut types: Vec<(Node, Concept)> = Vec::new();
        for fact in &damage.facts {
            match *fact {
                Atom::Is(concept, node) => types.push((node, concept)),
                _ => self.remove_row(fact),
            }
        }
        for &node in separated.iter().filter(|&&node| self.equality.is_replaced(node)) {
            types.extend(self.types[node].iter().map(|&concept| (node, concept)));
        }
        self.remove_types(types);
        damage.groups.iter().for_each(|&group| self.equality.dissolve(group));
        for witness in separated.iter().filter(|node| !node.is_named()) {
            self.witnesses.all[witness.index()].is_constant = false;
        }
        damage.emptied.iter().for_each(|witness| self.witnesses.all[witness.index()].is_inhabited = false);
        damage.awaited.iter().for_each(|witness| self.witnesses.all[witness.index()].waiting.clear());
        separated
    }

    fn remove_types(&mut self, mut types: Vec<(Node, Concept)>) {
        self.fact_count -= types.len();
        self.types.remove(&mut types);
        let mut leavers: FxHashMap<Concept, FxHashSet<Node>> = FxHashMap::default();
        for (node, concept) in types.into_iter().filter(|(_, concept)| self.members.contains_key(concept)) {
            leavers.entry(concept).or_default().insert(node);
        }
        for (concept, mut leavers) in leavers {
            let Some(members) = self.members.get_mut(&concept) else { continue };
            // What came last tends to go first.
            for position in (0..members.len()).rev() {
                if leavers.remove(&members[position]) {
                    members.swap_remove(position);
                } else if leavers.is_empty() {
                    break;
                }
            }
        }
    }

    pub(super) fn rederive(
        &mut self,
        damage: &Damage,
        separated: &[Node],
        given: &dyn Given,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let Some(upkeep) = &self.upkeep else { return Ok(()) };
        let mut worker = Worker::new(self, budget);
        // Nothing is left about these, so all that is true of them will follow from what is given.
        for &node in separated.iter().filter(|node| node.is_named()) {
            let own = upkeep.program_facts.get(&node).into_iter().flatten();
            given.about(node).iter().chain(own).for_each(|fact| worker.batch.push(fact));
        }
        let is_whole = |fact: &&Fact| !self.nodes_of(fact).iter().any(|node| damage.groups.contains(node));
        for (count, fact) in damage.facts.iter().filter(|fact| !fact.is_link()).filter(is_whole).enumerate() {
            if count % 256 == 0 {
                budget.check()?;
            }
            if upkeep.is_given(fact, self, given) {
                worker.batch.push(fact);
            } else {
                upkeep.rules_for(fact).iter().any(|&rule| worker.join_backwards(rule, fact));
            }
        }
        let subjects = damage.facts.iter().filter_map(|fact| self.nodes_of(fact).first());
        let subjects: Interner<Node> = subjects.chain(separated).copied().collect();
        subjects.iter().for_each(|&node| self.restate(node, &mut worker));
        self.restate_clashes(damage, &mut worker);
        for &witness in &damage.awaited {
            worker.awaiting = Some(witness);
            self.facts_about(witness).for_each(|fact| worker.propagate(&fact));
        }
        budget.check()?;
        let batch = worker.batch;
        self.unsettled.extend(damage.choosers.iter().chain(&damage.supporters).chain(&damage.awaited).chain(separated));
        let is_reached = |witness: &Node| self.links_to(*witness).any(|link| self.witnesses.is_inhabited(link.parent));
        self.inhabit(damage.emptied.iter().copied().filter(is_reached).collect());
        self.insert(vec![batch]);
        Ok(())
    }

    /// What a node has from its key and from the witnesses below it.
    fn restate(&self, node: Node, worker: &mut Worker<'_>) {
        for member in self.equality.members(node) {
            if !member.is_named() {
                self.witnesses.all[member.index()].key.facts(member).for_each(|fact| worker.batch.push(&fact));
            }
            self.links_from(member).for_each(|link| worker.propagate(&link.fact()));
        }
    }

    /// The clashes between two rows that are both still there.
    fn restate_clashes(&self, damage: &Damage, worker: &mut Worker<'_>) {
        for fact in &damage.facts {
            let Atom::Is(concept, node) = *fact else { continue };
            if !self.triggers.implies.get(concept).contains(&Concept::NOTHING) && concept != Concept::NOTHING {
                continue;
            }
            let tables = (0..).map(TableId).zip(&self.program.tables);
            for (id, _) in tables.filter(|(_, shape)| shape.last == LastColumn::Clashes(concept)) {
                self.table(id).matches(0, node).for_each(|number| worker.propagate_rows(id, number..number + 1));
            }
        }
    }
}
