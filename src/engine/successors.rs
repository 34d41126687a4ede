//! Chooses the witnesses that a node links to.
//!
//! The choice starts afresh each time, from the facts alone. Links of earlier choices stay, since
//! they are still true.

use super::types::Types;
use super::upkeep::Note;
use super::witnesses::{Key, Link};
use super::worker::{Worker, row_at};
use super::{AtMostOne, Atom, Concept, Engine, Existential, Fact, Node, Predicate, Role, TableId, Target};
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;

type Roles = SmallVec<[Role; 2]>;

/// What a node chooses successors for.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Cause<'a> {
    /// The prompt existentials of one concept of an individual.
    Prompt(Concept),
    /// The existentials of all its concepts.
    All(&'a Types),
}

pub(super) type Successors = SmallVec<[(Role, Node); 2]>;

/// One element below the node.
struct Child {
    roles: Roles,
    /// The fillers of the existentials that it satisfies.
    fillers: Key,
    /// The witness that stands for it, or the key of one that has yet to be made.
    witness: Result<Node, Key>,
}

struct Choice<'w, 'a> {
    worker: &'w mut Worker<'a>,
    engine: &'a Engine,
    node: Node,
    children: SmallVec<[Child; 2]>,
    /// The roles that lead from the node to itself, each with its inverse.
    loops: Roles,
    /// More than the node's concepts has had a say, or more than links has come of it.
    is_particular: Cell<bool>,
}

impl<'a> Worker<'a> {
    pub(super) fn choose_successors(&mut self, node: Node) {
        let engine = self.engine;
        // No two witnesses are alike.
        let cause = node.is_named().then(|| Cause::All(&engine.types[node]));
        self.choose(node, cause, |choice| {
            choice.gather(engine.types(node).iter().flat_map(|&concept| engine.existentials_of(concept)));
            if !engine.program.at_most_ones.is_empty() {
                while choice.count_below() | choice.count_above() {}
            }
        });
    }

    /// Satisfies those existentials of a new concept that no later fact about the node can affect.
    pub(super) fn link_promptly(&mut self, node: Node, concept: Concept) {
        let engine = self.engine;
        // Only `⊤` can force anything on such a witness.
        let cause = (engine.types(node).first() == Some(&Concept::THING)).then_some(Cause::Prompt(concept));
        self.choose(node, cause, |choice| {
            choice.gather(engine.existentials_of(concept).filter(|existential| engine.roles.is_prompt(existential)));
        });
    }

    /// Runs `decide`, unless another node has chosen for the same cause.
    fn choose(&mut self, node: Node, cause: Option<Cause<'a>>, decide: impl FnOnce(&mut Choice<'_, 'a>)) {
        if let Some(successors) = cause.as_ref().and_then(|cause| self.choices.get(cause)) {
            for &(role, child) in successors {
                self.batch.push_row(TableId::LINKS, &Link { parent: node, child, role, is_loop: false }.row());
            }
            return;
        }
        let (engine, (children, loops, is_particular)) = (self.engine, Default::default());
        let mut choice = Choice { worker: self, engine, node, children, loops, is_particular };
        decide(&mut choice);
        if let Some((cause, successors)) = cause.zip(choice.commit()) {
            self.choices.insert(cause, successors);
        }
    }
}

impl<'a> Choice<'_, 'a> {
    /// The values of the variables under which `predicate` holds of the node.
    fn bindings(&self, predicate: Predicate) -> impl Iterator<Item = &'a [Node]> + use<'a> {
        self.mark_particular(predicate.bindings.is_some());
        self.engine.bindings(predicate, self.node)
    }

    fn mark_particular(&self, is_particular: bool) {
        self.is_particular.set(self.is_particular.get() | is_particular);
    }

    fn note(&mut self, note: impl FnOnce() -> Note) {
        if self.engine.upkeep.is_some() && self.engine.trail.is_none() {
            self.worker.batch.notes.push((self.node, note()));
        }
    }

    fn conclude(&mut self, fact: Fact, premises: &[Node]) {
        self.mark_particular(true);
        self.note(|| Note::Concluded(fact.clone()));
        self.worker.conclude(fact, premises);
    }

    /// Takes out a child that turns out to be some other element.
    fn take_child(&mut self, position: usize) -> Child {
        let child = self.children.swap_remove(position);
        child.witness.iter().for_each(|&witness| self.note(|| Note::Consulted(witness)));
        child
    }

    /// A(x), A ⊑ ∃R.B  ⟹  x ─R→ w[B]
    fn gather(&mut self, existentials: impl Iterator<Item = Existential>) {
        for existential in existentials {
            let Target::Witness { sort, filler } = existential.target else {
                self.add_loops(&[existential.role]);
                continue;
            };
            for values in self.bindings(existential.trigger) {
                let mut fillers = Key { concepts: smallvec![sort], bindings: Vec::new() };
                fillers.add(filler, values);
                fillers.normalize();
                self.add_child(smallvec![existential.role], fillers);
            }
        }
    }

    fn add_loops(&mut self, roles: &[Role]) {
        self.loops.extend(roles.iter().flat_map(|&role| [role, role.inverse()]));
        self.loops.sort_unstable();
        self.loops.dedup();
    }

    fn add_child(&mut self, mut roles: Roles, fillers: Key) {
        roles.sort_unstable();
        roles.dedup();
        match self.narrow(&roles, &fillers) {
            // Rules take over from here.
            Ok(constant) if self.engine.witnesses.is_constant(constant) => self.add_edges(&roles, constant),
            witness => self.children.push(Child { roles, fillers, witness }),
        }
    }

    fn add_edges(&mut self, roles: &[Role], target: Node) {
        for &role in roles {
            self.conclude(Atom::edge(role, self.node, target), &[]);
        }
    }

    /// What a parent forces on its child gives the parent a narrower witness.
    ///
    /// x ─R→ w[K]  ⟹  x ─R→ w[K ∪ {B : A(x), A ⊑ ∀R.B}]
    fn narrow(&self, roles: &[Role], fillers: &Key) -> Result<Node, Key> {
        let engine = self.engine;
        let find = |key: &Key| engine.witnesses.find(key).map(|witness| engine.equality.find(witness));
        let widest = find(fillers);
        if let Some(constant) = widest.filter(|&witness| engine.witnesses.is_constant(witness)) {
            return Ok(constant);
        }
        let mut forced = Key::default();
        for role in roles {
            engine.roles.get(role.inverse()).steps.for_each_in(engine.types(self.node), |position| {
                let step = engine.program.steps[position as usize];
                for values in self.bindings(step.from) {
                    // What the fillers imply anyway would only split one witness into equal ones.
                    if !widest.is_some_and(|widest| engine.satisfies(widest, step.to, values)) {
                        forced.add(step.to, values);
                    }
                }
            });
        }
        if let Some(widest) = widest.filter(|_| forced == Key::default()) {
            return Ok(widest);
        }
        forced.absorb(fillers.clone());
        find(&forced).ok_or(forced)
    }

    /// The child turns out to be `target`: a constant, or the node itself.
    fn give(&mut self, fillers: &Key, target: Node) {
        for fact in fillers.facts(target) {
            self.conclude(fact, &[self.node]);
        }
    }

    fn any_implies(&self, roles: &[Role], role: Role) -> bool {
        roles.iter().any(|&own| self.engine.roles.get(own).implies(role))
    }

    fn at_most_ones(&self, roles: impl Iterator<Item = Role>) -> SmallVec<[u32; 8]> {
        let mut positions: SmallVec<[u32; 8]> =
            roles.flat_map(|role| &self.engine.roles.get(role).counted_by).copied().collect();
        positions.sort_unstable();
        positions.dedup();
        self.mark_particular(!positions.is_empty());
        positions
    }

    /// Applies the node's own at-most-ones, and says whether the children changed.
    fn count_below(&mut self) -> bool {
        let engine = self.engine;
        let roles = self.children.iter().flat_map(|child| &child.roles).chain(&self.loops);
        let mut changed = false;
        for position in self.at_most_ones(roles.copied()) {
            let at_most = engine.program.at_most_ones[position as usize];
            for values in engine.bindings(at_most.guard, self.node) {
                changed |= self.merge_counted(at_most, values);
            }
        }
        changed
    }

    /// ≤1 R.B(x): the R-children that are B are one child, or x's named value, or x itself.
    fn merge_counted(&mut self, at_most: AtMostOne, values: &[Node]) -> bool {
        let (engine, node) = (self.engine, self.node);
        let constant = engine.counted_neighbour(at_most, node, values);
        let is_itself = self.any_implies(&self.loops, at_most.role) && engine.satisfies(node, at_most.filler, values);
        if let Some(constant) = constant.filter(|_| is_itself) {
            self.conclude(Atom::Same([node, constant]), &[node]);
        }
        let is_counted = |child: &Child| {
            self.any_implies(&child.roles, at_most.role)
                && match &child.witness {
                    Ok(witness) => engine.satisfies(*witness, at_most.filler, values),
                    Err(key) => at_most.filler.bindings.is_none() && key.concepts.contains(&at_most.filler.concept),
                }
        };
        let counted: SmallVec<[usize; 4]> =
            (0..self.children.len()).filter(|&i| is_counted(&self.children[i])).collect();
        if counted.len() < if constant.is_some() || is_itself { 1 } else { 2 } {
            return false;
        }
        let (mut roles, mut fillers) = (Roles::new(), Key::default());
        for &position in counted.iter().rev() {
            let child = self.take_child(position);
            roles.extend(child.roles);
            fillers.absorb(child.fillers);
        }
        if let Some(constant) = constant {
            self.add_edges(&roles, constant);
            self.give(&fillers, constant);
        } else if is_itself {
            self.add_loops(&roles);
            self.give(&fillers, node);
        } else {
            self.add_child(roles, fillers);
        }
        true
    }

    /// Applies the children's at-most-ones that count the node, and says whether the children changed.
    fn count_above(&mut self) -> bool {
        let mut changed = false;
        for position in (0..self.children.len()).rev() {
            let Ok(witness) = self.children[position].witness else { continue };
            let roles = self.children[position].roles.clone();
            let (mut gained, mut is_itself) = (Roles::new(), false);
            for at_most in self.at_most_ones(roles.iter().map(|role| role.inverse())) {
                let at_most = self.engine.program.at_most_ones[at_most as usize];
                for values in self.engine.bindings(at_most.guard, witness) {
                    if self.engine.satisfies(self.node, at_most.filler, values) {
                        is_itself |= self.become_counted(witness, at_most, values, &mut gained);
                    }
                }
            }
            gained.retain(|role| !self.any_implies(&roles, *role));
            if is_itself || !gained.is_empty() {
                changed = true;
                let child = self.take_child(position);
                gained.extend(roles);
                if is_itself {
                    self.add_loops(&gained);
                    self.give(&child.fillers, self.node);
                } else {
                    self.add_child(gained, child.fillers);
                }
            }
        }
        changed
    }

    /// x ─R⁻→ w, B(x), ≤1 R.B(w): whatever else w counts is x.
    ///
    /// Collects the roles that the link gains by it, and says whether w counts itself.
    fn become_counted(&mut self, witness: Node, at_most: AtMostOne, values: &[Node], gained: &mut Roles) -> bool {
        let engine = self.engine;
        if let Some(constant) = engine.counted_neighbour(at_most, witness, values) {
            self.conclude(Atom::Same([self.node, constant]), &[self.node]);
        }
        let mut is_itself = false;
        for link in engine.links_from(witness) {
            if engine.roles.get(link.role).implies(at_most.role) && engine.satisfies(link.child, at_most.filler, values)
            {
                if link.is_loop {
                    is_itself = true;
                } else {
                    gained.push(link.role.inverse());
                    self.note(|| Note::Consulted(link.child));
                    self.give(&engine.witnesses.all[link.child.index()].key, self.node);
                }
            }
        }
        is_itself
    }

    /// Returns the links, if any node with the same cause would end with those and nothing else.
    fn commit(mut self) -> Option<Successors> {
        let (node, loops) = (self.node, std::mem::take(&mut self.loops));
        self.mark_particular(!loops.is_empty());
        if self.engine.witnesses.is_constant(node) {
            self.add_edges(&loops, node);
        } else {
            self.add_links(&loops, node, true);
        }
        let mut successors = Successors::new();
        for child in std::mem::take(&mut self.children) {
            match child.witness {
                Ok(witness) => {
                    self.add_links(&child.roles, witness, false);
                    successors.extend(child.roles.iter().map(|&role| (role, witness)));
                }
                Err(key) => {
                    self.mark_particular(true);
                    self.check_disjointness(&child.roles, None);
                    self.worker.batch.new_children.push((node, child.roles, key));
                }
            }
        }
        (!self.is_particular.get()).then_some(successors)
    }

    fn add_links(&mut self, roles: &[Role], child: Node, is_loop: bool) {
        self.check_disjointness(roles, Some(child));
        for &role in roles {
            self.worker.conclude(Link { parent: self.node, child, role, is_loop }.fact(), &[]);
        }
    }

    /// x ─R,S→ w with R and S disjoint  ⟹  ⊥(x). S may also come from an edge of w back to x.
    fn check_disjointness(&mut self, roles: &[Role], child: Option<Node>) {
        let engine = self.engine;
        for &(other, clash) in roles.iter().flat_map(|&role| &engine.roles.get(role).disjoint_with) {
            self.mark_particular(true);
            let has_edge = |child| engine.table(other.table()).contains(&other.row(self.node, child));
            if self.any_implies(roles, other) || child.is_some_and(has_edge) {
                self.conclude(Atom::Is(clash, self.node), &[]);
            }
        }
    }
}

impl Engine {
    fn existentials_of(&self, concept: Concept) -> impl Iterator<Item = Existential> {
        self.triggers.existentials.get(concept).iter().map(|&position| self.program.existentials[position as usize])
    }

    fn satisfies(&self, node: Node, predicate: Predicate, values: &[Node]) -> bool {
        match predicate.bindings {
            None => self.has_type(node, predicate.concept),
            Some(table) => self.table(table).contains(&row_at(node, values)),
        }
    }

    /// A neighbour of `node` in the tables that the at-most-one counts.
    fn counted_neighbour(&self, at_most: AtMostOne, node: Node, values: &[Node]) -> Option<Node> {
        let row = self.table(at_most.neighbours).rows_with(0, node).find(|row| row[1..].starts_with(values))?;
        row.last().map(|&neighbour| self.equality.find(neighbour))
    }
}
