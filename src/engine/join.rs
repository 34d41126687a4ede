//! Matches the rest of a rule's body around one new fact.
//!
//! There is no plan. At each level the atom with the fewest candidates, under the bindings so far,
//! goes next, so that a hub in the data is entered from its narrow side.

use super::column_index::Matches;
use super::triggers::Occurrence;
use super::worker::Worker;
use super::{Atom, Engine, Fact, Node, Rule, Table, Var};
use smallvec::{SmallVec, smallvec};

const UNBOUND: Node = Node(u32::MAX);

enum Candidates<'a> {
    /// Every argument is bound, and the fact holds.
    Satisfied,
    Members(Var, &'a [Node]),
    Matching(&'a Table, Matches<'a>),
    Every(&'a Table),
}

struct Join<'w, 'a> {
    worker: &'w mut Worker<'a>,
    rule: &'a Rule,
    /// The atoms from this position on may match rows that are new in this wave. Those before it see
    /// old rows only, so that no match is found twice.
    first_current: usize,
    bindings: SmallVec<[Node; 8]>,
    /// Where to put the matched bodies instead of concluding anything, and how many are wanted.
    premises: Option<(Vec<Vec<Fact>>, usize)>,
}

impl Engine {
    /// Whether every table of the rule has a row. It spares trying each new fact in vain.
    pub(super) fn can_match(&self, occurrence: Occurrence) -> bool {
        self.program.rules[occurrence.rule as usize]
            .body
            .iter()
            .all(|atom| !matches!(atom, Atom::Row(table, _) if self.table(*table).len() == 0))
    }
}

impl Worker<'_> {
    /// Draws what follows from the rule when each of `facts` matches the atom of `occurrence`.
    pub(super) fn join<'f>(&mut self, occurrence: Occurrence, facts: impl IntoIterator<Item = &'f [Node]>) {
        let rule = &self.engine.program.rules[occurrence.rule as usize];
        let position = occurrence.atom as usize;
        let first_current = if matches!(rule.body[position], Atom::Row(..)) { position } else { usize::MAX };
        let mut open: SmallVec<[usize; 8]> = (0..rule.body.len()).filter(|&other| other != position).collect();
        self.batch.is_closing = rule.is_closing;
        let mut join = Join::new(self, rule, first_current);
        for fact in facts {
            join.descend(rule.body[position].arguments(), fact, &mut open, false);
        }
        self.batch.is_closing = false;
    }

    /// Concludes `head` if the rule does, and says whether that is outright. All rows must be old.
    pub(super) fn join_backwards(&mut self, rule: u32, head: &Fact) -> bool {
        let rule = &self.engine.program.rules[rule as usize];
        self.batch.is_closing = rule.is_closing;
        let holds = Join::new(self, rule, 0).search_from(head);
        self.batch.is_closing = false;
        holds
    }

    /// Up to `limit` matches of the rule's body that give `head`. All rows must be old.
    pub(super) fn premises(&mut self, rule: u32, head: &Fact, limit: usize) -> Vec<Vec<Fact>> {
        let rule = &self.engine.program.rules[rule as usize];
        let mut join = Join { premises: Some((Vec::new(), limit)), ..Join::new(self, rule, 0) };
        join.search_from(head);
        join.premises.unwrap_or_default().0
    }
}

impl<'w, 'a> Join<'w, 'a> {
    fn new(worker: &'w mut Worker<'a>, rule: &'a Rule, first_current: usize) -> Self {
        let variables = rule.body.iter().flat_map(Atom::arguments).map(|variable| variable.0 as usize + 1).max();
        Self { worker, rule, first_current, bindings: smallvec![UNBOUND; variables.unwrap_or(0)], premises: None }
    }

    fn search_from(&mut self, head: &Fact) -> bool {
        let mut open: SmallVec<[usize; 8]> = (0..self.rule.body.len()).collect();
        self.bind(self.rule.head.arguments(), head.arguments(), &mut SmallVec::new()) && self.search(&mut open, true)
    }

    fn value(&self, variable: Var) -> Node {
        self.bindings[variable.0 as usize]
    }

    fn is_bound(&self, atom: &Atom) -> bool {
        atom.arguments().iter().all(|&variable| self.value(variable) != UNBOUND)
    }

    fn bind(&mut self, variables: &[Var], nodes: &[Node], bound: &mut SmallVec<[Var; 4]>) -> bool {
        variables.iter().zip(nodes).all(|(&variable, &node)| {
            let slot = &mut self.bindings[variable.0 as usize];
            if *slot == UNBOUND && !self.worker.engine.equality.is_replaced(node) {
                *slot = node;
                bound.push(variable);
            }
            *slot == node
        })
    }

    fn visible_rows(&self, position: usize, table: &Table) -> u32 {
        if position < self.first_current { table.old } else { table.current }
    }

    /// The ways to match one atom and how many they are at most, or `None` if there is no way.
    fn candidates(&self, position: usize) -> Option<(usize, Candidates<'a>)> {
        let engine = self.worker.engine;
        match &self.rule.body[position] {
            Atom::Is(concept, variable) if self.value(*variable) == UNBOUND => {
                if !engine.triggers.concepts[concept.index()].is_listed {
                    // Another atom will bind the variable.
                    return Some((usize::MAX, Candidates::Members(*variable, &[])));
                }
                let members = engine.members.get(concept)?;
                Some((members.len(), Candidates::Members(*variable, members)))
            }
            Atom::Is(concept, variable) => {
                engine.has_type(self.value(*variable), *concept).then_some((0, Candidates::Satisfied))
            }
            Atom::Row(table, variables) => {
                let table = engine.table(*table);
                let visible = self.visible_rows(position, table);
                if visible == 0 {
                    return None;
                }
                let row: SmallVec<[Node; 4]> = variables.iter().map(|&variable| self.value(variable)).collect();
                if !row.contains(&UNBOUND) {
                    return (table.number_of(&row)? < visible).then_some((0, Candidates::Satisfied));
                }
                let bound = row.iter().enumerate().filter(|(_, node)| **node != UNBOUND);
                match bound.map(|(column, &node)| table.matches(column, node)).min_by_key(|matches| matches.total) {
                    Some(matches) if matches.total == 0 => None,
                    Some(matches) => Some((matches.total, Candidates::Matching(table, matches))),
                    None => Some((visible as usize, Candidates::Every(table))),
                }
            }
            Atom::Same(_) => None,
        }
    }

    /// Matches the `open` atoms. Once the head is bound one match is enough, and the result says
    /// that the caller can stop looking.
    fn search(&mut self, open: &mut [usize], head_was_bound: bool) -> bool {
        if open.is_empty() {
            if let Some((bodies, limit)) = &mut self.premises {
                let value = |variable: Var| self.bindings[variable.0 as usize];
                bodies.push(self.rule.body.iter().map(|atom| atom.map(value)).collect());
                return bodies.len() >= *limit;
            }
            let fact = self.rule.head.map(|variable| self.value(variable));
            return self.worker.conclude(fact, &self.bindings) && head_was_bound;
        }
        self.worker.effort = self.worker.effort.wrapping_add(1);
        if self.worker.effort == 1 << 16 {
            self.worker.effort = 0;
            self.worker.is_interrupted = self.worker.budget.check().is_err();
        }
        if self.worker.is_interrupted {
            return true;
        }
        let mut best: Option<(usize, usize, Candidates<'a>)> = None;
        for (slot, &position) in open.iter().enumerate() {
            let Some((count, candidates)) = self.candidates(position) else { return false };
            if best.as_ref().is_none_or(|(fewest, ..)| count < *fewest) {
                best = Some((count, slot, candidates));
                if count == 0 {
                    break;
                }
            }
        }
        let Some((_, slot, candidates)) = best else { return false };
        open.swap(0, slot);
        let (position, rest) = (open[0], &mut open[1..]);
        let head_is_bound = head_was_bound || self.is_bound(&self.rule.head);
        let variables = self.rule.body[position].arguments();
        let stopped = match candidates {
            Candidates::Satisfied => self.search(rest, head_is_bound),
            Candidates::Members(variable, members) => {
                members.iter().any(|&member| self.descend(&[variable], &[member], rest, head_is_bound))
            }
            Candidates::Matching(table, matches) => {
                let visible = self.visible_rows(position, table);
                let mut numbers = matches.filter(|&number| number < visible);
                numbers.any(|number| self.descend(variables, table.row(number), rest, head_is_bound))
            }
            Candidates::Every(table) => {
                let mut rows = table.rows(0..self.visible_rows(position, table));
                rows.any(|row| self.descend(variables, row, rest, head_is_bound))
            }
        };
        stopped && (head_was_bound || self.worker.is_interrupted)
    }

    fn descend(&mut self, variables: &[Var], nodes: &[Node], open: &mut [usize], head_was_bound: bool) -> bool {
        let mut bound = SmallVec::new();
        let stopped = self.bind(variables, nodes, &mut bound) && self.search(open, head_was_bound);
        for variable in bound {
            self.bindings[variable.0 as usize] = UNBOUND;
        }
        stopped
    }
}
