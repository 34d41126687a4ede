//! What follows from one new fact and those before it.

use super::witnesses::Link;
use super::worker::Worker;
use super::{Atom, Concept, Engine, Fact, LastColumn, Node, Predicate, Role, TableId};
use smallvec::SmallVec;
use std::ops::Range;

/// What a parent gains by a link.
#[derive(Default)]
pub(super) struct Crossing {
    concepts: SmallVec<[Concept; 8]>,
    /// The positions of the steps that carry bindings.
    carrying_steps: Vec<u32>,
}

impl Crossing {
    fn new(engine: &Engine, role: Role, child: Node) -> Self {
        let mut crossing = Self::default();
        engine.roles.get(role).steps.for_each_in(engine.types(child), |position| {
            let step = engine.program.steps[position as usize];
            match step.from.bindings {
                None => crossing.concepts.push(step.to.concept),
                Some(_) => crossing.carrying_steps.push(position),
            }
        });
        crossing.concepts.extend(engine.has_type(child, Concept::NOTHING).then_some(Concept::NOTHING));
        crossing
    }
}

impl Worker<'_> {
    /// Draws what follows from a fact that the engine has, other than further types of the same node.
    pub(super) fn propagate(&mut self, fact: &Fact) {
        match fact {
            Atom::Is(concept, node) => self.propagate_types(&[(*node, *concept)]),
            Atom::Row(table, row) => {
                let number = self.engine.table(*table).number_of(row);
                number.into_iter().for_each(|number| self.propagate_rows(*table, number..number + 1));
            }
            Atom::Same(_) => {}
        }
    }

    /// `facts` has each node's concepts together.
    pub(super) fn propagate_types(&mut self, facts: &[(Node, Concept)]) {
        let engine = self.engine;
        for facts in facts.chunk_by(|a, b| a.0 == b.0).filter(|facts| !engine.equality.is_replaced(facts[0].0)) {
            facts.iter().for_each(|&(node, concept)| self.propagate_type(node, concept));
            if !facts[0].0.is_named() {
                let concepts = facts
                    .iter()
                    .map(|fact| fact.1)
                    .filter(|concept| engine.triggers.concepts[concept.index()].links.steps);
                self.step_up(facts[0].0, &concepts.collect::<SmallVec<[Concept; 16]>>(), &[]);
            }
        }
    }

    fn propagate_type(&mut self, node: Node, concept: Concept) {
        let engine = self.engine;
        let reach = engine.triggers.concepts[concept.index()];
        if reach.has_rules {
            self.apply_rules(node, concept);
        }
        if reach.has_prompt_existentials && self.repeats_itself {
            self.unsettle(node, 1);
        } else if reach.has_prompt_existentials && self.awaiting.is_none() {
            self.link_promptly(node, concept);
        }
        self.unsettle(node, reach.links.generations);
    }

    fn apply_rules(&mut self, node: Node, concept: Concept) {
        let engine = self.engine;
        // A(y), R(x, y)  ⟹  B(x)
        for &(role, head) in engine.triggers.edge_steps.get(concept) {
            let (table, column) = (engine.table(role.table()), role.target_column());
            if table.old > 0 {
                for number in table.matches(column, node).filter(|&number| number < table.old) {
                    self.conclude_across(table.row(number)[1 - column], head, node);
                }
            }
        }
        for &occurrence in engine.triggers.joins.get(concept) {
            self.join(occurrence, [&[node][..]]);
        }
    }

    pub(super) fn propagate_rows(&mut self, id: TableId, numbers: Range<u32>) {
        let engine = self.engine;
        let table = engine.table(id);
        if id == TableId::LINKS {
            return table.rows(numbers).for_each(|row| self.propagate_link(Link::from_row(row)));
        }
        let triggers = &engine.triggers.tables[id.index()];
        // Rule by rule, so that conclusions for one table stay together.
        for &occurrence in triggers.joins.iter().filter(|&&occurrence| engine.can_match(occurrence)) {
            self.join(occurrence, table.rows(numbers.clone()));
        }
        for number in numbers {
            let row = table.row(number);
            if engine.is_outdated(table, row) {
                continue;
            }
            for (joins, &node) in triggers.guarded_joins.iter().zip(row).filter(|(joins, _)| !joins.is_empty()) {
                joins.for_each_in(engine.types(node), |occurrence| self.join(occurrence, [row]));
            }
            if let [source, target] = *row {
                self.propagate_edge(Role::of(id), source, target);
                self.propagate_edge(Role::of(id).inverse(), target, source);
            }
            if triggers.is_excluded {
                row.iter().for_each(|&node| self.unsettle_parents(node, 1));
            }
            if let Some(concept) = engine.program.tables[id.index()].refines.filter(|_| triggers.links.steps) {
                self.step_up(row[0], &[concept], &row[1..]);
            }
            if triggers.links.generations > 0 {
                self.unsettle(row[0], triggers.links.generations);
            }
            self.compare_last_column(id, number);
        }
    }

    /// R(x, y), A(y)  ⟹  B(x)
    fn propagate_edge(&mut self, role: Role, source: Node, target: Node) {
        let engine = self.engine;
        let triggers = &engine.triggers.edges[role.index()];
        for &head in &triggers.domains {
            self.conclude_across(source, head, target);
        }
        triggers.steps.for_each_in(engine.types(target), |head| self.conclude_across(source, head, target));
    }

    /// T(k, a), T(k, b)  ⟹  a = b
    ///
    /// One earlier row is enough, since it was compared with the one before it. A witness counts
    /// against itself: all its elements are then the same one.
    fn compare_last_column(&mut self, id: TableId, number: u32) {
        let (table, last) = (self.engine.table(id), self.engine.program.tables[id.index()].last);
        let row = table.row(number);
        let Some((&value, key)) = row.split_last().filter(|_| last != LastColumn::Free) else { return };
        let earlier = table.rows_like(number).find(|other| other.starts_with(key));
        match (last, earlier) {
            (LastColumn::Clashes(clash), _) if earlier.is_some() || self.repeats_itself => {
                self.conclude_type(row[0], clash)
            }
            (LastColumn::Merges, _) => {
                self.conclude(Atom::Same([value, earlier.map_or(value, |other| other[key.len()])]), key);
            }
            _ => {}
        }
    }

    /// What a witness has learnt flows up to a new parent.
    ///
    /// x ─R→ w, A(w), ∃R.A ⊑ B  ⟹  B(x)
    fn propagate_link(&mut self, link: Link) {
        let engine = self.engine;
        let (role, child) = (engine.roles.get(link.role), engine.equality.find(link.child));
        // Taken out, since concluding needs the whole worker.
        let mut crossings = std::mem::take(&mut self.crossings);
        let crossing = crossings.entry((link.role, child)).or_insert_with(|| Crossing::new(engine, link.role, child));
        crossing.concepts.iter().for_each(|&concept| self.conclude_type(link.parent, concept));
        for step in crossing.carrying_steps.iter().map(|&position| engine.program.steps[position as usize]) {
            engine.bindings(step.from, child).for_each(|values| self.conclude_predicate(link.parent, step.to, values));
        }
        self.crossings = crossings;
        // The child may have become a constant while the link was being made.
        if !link.is_loop && engine.witnesses.is_constant(link.child) {
            self.batch.unsettled.push(link.parent);
        }
        if link.is_loop {
            role.loop_concepts.iter().for_each(|&concept| self.conclude_type(link.parent, concept));
        }
        if !role.counted_by.is_empty() {
            let counts_its_parent = |above: &Link| !engine.roles.get(above.role.inverse()).counted_by.is_empty();
            self.batch
                .unsettled
                .extend(engine.links_to(link.parent).filter(counts_its_parent).map(|above| above.parent));
        }
    }

    /// What a witness learns flows up to the parents that it had already. New ones see all that it is.
    ///
    /// A(w), x ─R→ w, ∃R.A ⊑ B  ⟹  B(x)
    fn step_up(&mut self, witness: Node, concepts: &[Concept], values: &[Node]) {
        if concepts.is_empty() || witness.is_named() || self.awaiting.is_some() {
            return;
        }
        let (engine, links) = (self.engine, self.engine.table(TableId::LINKS));
        // Many parents share a few roles.
        let mut by_role: SmallVec<[(Role, SmallVec<[Predicate; 4]>); 4]> = SmallVec::new();
        for number in links.matches(Link::CHILD, witness).filter(|&number| number < links.old) {
            let link = Link::from_row(links.row(number));
            let position = by_role.iter().position(|(role, _)| *role == link.role).unwrap_or_else(|| {
                let steps = concepts.iter().flat_map(|&concept| engine.roles.get(link.role).steps.get(concept));
                let clash = concepts.contains(&Concept::NOTHING).then(|| Concept::NOTHING.into());
                by_role.push((
                    link.role,
                    steps.map(|&step| engine.program.steps[step as usize].to).chain(clash).collect(),
                ));
                by_role.len() - 1
            });
            by_role[position].1.iter().for_each(|&head| self.conclude_predicate(link.parent, head, values));
        }
    }

    /// Makes this many generations, from `node` upwards, choose their successors again.
    fn unsettle(&mut self, node: Node, generations: u8) {
        if generations > 0 && self.awaiting.is_none() {
            if self.batch.unsettled.last() != Some(&node) {
                self.batch.unsettled.push(node);
            }
            self.unsettle_parents(node, generations - 1);
        }
    }

    fn unsettle_parents(&mut self, node: Node, generations: u8) {
        if generations > 0 && self.awaiting.is_none() {
            for link in self.engine.links_to(node) {
                self.batch.unsettled.push(link.parent);
                self.unsettle_parents(link.parent, generations - 1);
            }
        }
    }
}
