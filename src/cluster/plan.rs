//! A program as steps of one or two atoms. They are data, so one join runs them all, however many there are.

use super::terms::Id;
use crate::engine::{Atom, Concept, LastColumn, Program, Symbol, TableId, Var};
use crate::model::Interner;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};
use std::hash::BuildHasher;

/// Concepts come first, then tables, then what the plan adds.
pub(super) type Relation = u32;
pub(super) type Cells = SmallVec<[Id; 2]>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Fact {
    pub relation: Relation,
    pub cells: Cells,
}

impl Fact {
    pub fn member(concept: Concept, node: Id) -> Self {
        Self { relation: concept.0, cells: smallvec![node] }
    }

    /// The node whose holder has the fact.
    pub fn home(&self) -> Id {
        self.cells.first().copied().unwrap_or(0)
    }
}

/// A fact under the hash of what it is joined on. On the right, it has a step's number in place of its relation.
pub(super) type Entry = (u64, Fact);

#[derive(Default)]
pub(super) struct Entries {
    pub left: Vec<Entry>,
    pub right: Vec<Entry>,
    /// What follows with no join.
    pub derived: Vec<Fact>,
}

impl Entries {
    pub fn len(&self) -> usize {
        self.left.len() + self.right.len() + self.derived.len()
    }
}

#[derive(Clone)]
struct Pattern {
    relation: Relation,
    variables: SmallVec<[u32; 4]>,
}

type Bindings = SmallVec<[Option<Id>; 8]>;
type Columns = SmallVec<[usize; 2]>;

impl Pattern {
    fn new(relation: Relation, variables: impl IntoIterator<Item = u32>) -> Self {
        Self { relation, variables: variables.into_iter().collect() }
    }

    fn bind(&self, cells: &[Id], bindings: &mut Bindings) -> bool {
        self.variables.iter().zip(cells).all(|(&variable, &cell)| {
            bindings.resize(bindings.len().max(variable as usize + 1), None);
            *bindings[variable as usize].get_or_insert(cell) == cell
        })
    }

    fn fact(&self, bindings: &Bindings) -> Option<Fact> {
        let cells = self.variables.iter().map(|&variable| bindings[variable as usize]).collect::<Option<_>>()?;
        Some(Fact { relation: self.relation, cells })
    }
}

struct Join {
    left: Pattern,
    right: Pattern,
    head: Pattern,
    /// Joins that read the same columns of one relation on the left share its entries.
    channel: usize,
    right_columns: Columns,
    /// The last columns of the two sides must differ.
    tells_apart: bool,
}

/// Where the facts of a relation go.
#[derive(Default)]
struct Uses {
    /// A pattern, and what follows from it alone.
    projections: Vec<(Pattern, Pattern)>,
    channels: Vec<usize>,
    joins: Vec<u32>,
}

/// Which steps a fact is given to. Those for equality wait until there is some, since they index every fact.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Rules,
    Equality,
}

pub(super) struct Plan {
    concept_count: u32,
    relation_count: u32,
    /// Pairs that have been found to be the same, both ways. Facts are copied along them.
    pub same: Relation,
    /// Their transitive closure.
    pub equal: Relation,
    bases: FxHashMap<TableId, TableId>,
    joins: Vec<Join>,
    channels: Interner<(Relation, Columns)>,
    uses: [FxHashMap<Relation, Uses>; 2],
    /// How many pieces the left side of a cross product is cut into.
    pieces: u64,
}

impl Plan {
    pub fn new(program: &Program, processes: usize) -> Self {
        let concept_count = program.concept_count() as u32;
        let same = concept_count + program.tables.len() as u32;
        let tables = || (0..).map(TableId).zip(&program.tables);
        let mut plan = Self {
            concept_count,
            relation_count: same + 2,
            same,
            equal: same + 1,
            bases: tables().filter_map(|(table, shape)| Some((table, shape.basis?))).collect(),
            joins: Vec::new(),
            channels: Interner::default(),
            uses: Default::default(),
            pieces: 8 * (processes as u64 - 1) + 1,
        };
        let constants: FxHashSet<Symbol> = program.facts.iter().map(Atom::symbol).collect();
        let is_at = |atom: &Atom, variable: Var| matches!(*atom, Atom::Is(_, other) if other == variable);
        for rule in &program.rules {
            // The replica draws what follows among one node's concepts.
            if !matches!(rule.head, Atom::Is(_, at) if rule.body.iter().all(|atom| is_at(atom, at))) {
                let mut body = rule.body.to_vec();
                body.sort_by_key(|atom| (constants.contains(&atom.symbol()), matches!(atom, Atom::Is(..))));
                let pattern = |relation, atom: &Atom| Pattern::new(relation, atom.arguments().iter().map(|it| it.0));
                let body = body.iter().map(|atom| pattern(plan.relation(atom.symbol()), atom)).collect();
                let head =
                    if rule.is_closing { plan.relation(rule.head.symbol()) } else { plan.entrance(rule.head.symbol()) };
                plan.add_rule(body, pattern(head, &rule.head));
            }
        }
        for (table, shape) in tables() {
            let (relation, arity) = (plan.relation(Symbol::Table(table)), shape.arity as u32);
            let row = Pattern::new(relation, 0..arity);
            let like = Pattern::new(relation, (0..arity.saturating_sub(1)).chain([arity]));
            match shape.last {
                LastColumn::Free => {}
                LastColumn::Merges => {
                    plan.add_join(Part::Rules, row.clone(), like, Pattern::new(same, [arity - 1, arity]), true)
                }
                LastColumn::Clashes(clash) => {
                    plan.add_join(Part::Rules, row.clone(), like, Pattern::new(clash.0, [0]), true)
                }
            }
            if let Some(basis) = shape.basis {
                plan.add_rule(vec![Pattern::new(plan.relation(Symbol::Table(basis)), 0..arity)], row.clone());
            }
            if let Some(concept) = shape.refines {
                plan.add_rule(vec![row.clone()], Pattern::new(concept.0, [0]));
            }
            (0..arity - u32::from(matches!(shape.last, LastColumn::Clashes(_))))
                .for_each(|at| plan.add_copies(&row, at));
        }
        (0..concept_count).for_each(|concept| plan.add_copies(&Pattern::new(concept, [0]), 0));
        plan.add_copies(&Pattern::new(plan.equal, [0, 1]), 0);
        plan.add_rule(vec![Pattern::new(same, [0, 1])], Pattern::new(same, [1, 0]));
        plan.add_rule(vec![Pattern::new(same, [0, 1])], Pattern::new(plan.equal, [0, 1]));
        plan
    }

    pub fn relation(&self, symbol: Symbol) -> Relation {
        match symbol {
            Symbol::Concept(concept) => concept.0,
            Symbol::Table(table) => self.concept_count + table.0,
            Symbol::Equality => self.same,
        }
    }

    /// Where a new fact of the symbol goes: a transitive table gets it through its basis.
    pub fn entrance(&self, symbol: Symbol) -> Relation {
        let basis = if let Symbol::Table(table) = symbol { self.bases.get(&table) } else { None };
        self.relation(basis.map_or(symbol, |&basis| Symbol::Table(basis)))
    }

    pub fn concept(&self, relation: Relation) -> Option<Concept> {
        (relation < self.concept_count).then_some(Concept(relation))
    }

    pub fn table(&self, relation: Relation) -> Option<TableId> {
        (self.concept_count..self.same).contains(&relation).then(|| TableId(relation - self.concept_count))
    }

    /// Joins from the left, taking next what binds the fewest new variables, and keeps only those that are still needed.
    fn add_rule(&mut self, mut body: Vec<Pattern>, head: Pattern) {
        let mut left = body.remove(0);
        if body.is_empty() {
            return self.uses[Part::Rules as usize].entry(left.relation).or_default().projections.push((left, head));
        }
        let unbound =
            |atom: &Pattern, left: &Pattern| atom.variables.iter().filter(|it| !left.variables.contains(it)).count();
        let cost = |atom: &Pattern, left: &Pattern| (unbound(atom, left) == atom.variables.len(), unbound(atom, left));
        while let Some(next) = (0..body.len()).min_by_key(|&position| cost(&body[position], &left)) {
            let right = body.remove(next);
            let is_needed = |it: &u32| body.iter().chain([&head]).any(|atom| atom.variables.contains(it));
            let kept: Interner<u32> =
                left.variables.iter().chain(&right.variables).copied().filter(is_needed).collect();
            let result = if body.is_empty() { head.clone() } else { Pattern::new(self.relation_count, kept) };
            self.relation_count += u32::from(!body.is_empty());
            self.add_join(Part::Rules, std::mem::replace(&mut left, result.clone()), right, result, false);
        }
    }

    /// x = y, R(…, x, …)  ⟹  R(…, y, …)
    fn add_copies(&mut self, row: &Pattern, column: u32) {
        let (other, mut copy) = (row.variables.len() as u32, row.clone());
        copy.variables[column as usize] = other;
        self.add_join(Part::Equality, Pattern::new(self.same, [column, other]), row.clone(), copy, false);
    }

    fn add_join(&mut self, part: Part, left: Pattern, right: Pattern, head: Pattern, tells_apart: bool) {
        let shared = left.variables.iter().enumerate();
        let shared = shared.filter_map(|(at, it)| Some((at, right.variables.iter().position(|other| other == it)?)));
        let (left_columns, right_columns): (Columns, Columns) = shared.unzip();
        let (channel, is_new) = self.channels.insert_full((left.relation, left_columns));
        let uses = &mut self.uses[part as usize];
        uses.entry(left.relation).or_default().channels.extend(is_new.then_some(channel));
        uses.entry(right.relation).or_default().joins.push(self.joins.len() as u32);
        self.joins.push(Join { left, right, head, channel, right_columns, tells_apart });
    }

    pub fn enter(&self, fact: &Fact, part: Part, entries: &mut Entries) {
        let Some(uses) = self.uses[part as usize].get(&fact.relation) else { return };
        // The two halves are swapped, since the exchange reads the low bits and they are the weaker ones.
        let hash = |channel: usize, cells: Cells| FxBuildHasher.hash_one((channel, cells)).rotate_left(32);
        let pick = |columns: &Columns| columns.iter().map(|&column| fact.cells[column]).collect();
        for (pattern, head) in &uses.projections {
            let mut bindings = Bindings::new();
            entries.derived.extend(pattern.bind(&fact.cells, &mut bindings).then(|| head.fact(&bindings)).flatten());
        }
        for &channel in &uses.channels {
            let columns = &self.channels[channel].1;
            let key =
                if columns.is_empty() { smallvec![hash(0, fact.cells.clone()) % self.pieces] } else { pick(columns) };
            entries.left.push((hash(channel, key), fact.clone()));
        }
        for &number in &uses.joins {
            let Join { channel, right_columns, .. } = &self.joins[number as usize];
            let entry = |key| (hash(*channel, key), Fact { relation: number, cells: fact.cells.clone() });
            if right_columns.is_empty() {
                entries.right.extend((0..self.pieces).map(|piece| entry(smallvec![piece])));
            } else {
                entries.right.push(entry(pick(right_columns)));
            }
        }
    }

    /// What follows from two entries. That they have one hash is not relied on.
    pub fn join(&self, left: &Fact, right: &Fact) -> Option<Fact> {
        let (join, mut bindings) = (&self.joins[right.relation as usize], Bindings::new());
        let is_match = left.relation == join.left.relation
            && !(join.tells_apart && left.cells.last() == right.cells.last())
            && join.left.bind(&left.cells, &mut bindings)
            && join.right.bind(&right.cells, &mut bindings);
        is_match.then(|| join.head.fact(&bindings)).flatten()
    }
}
