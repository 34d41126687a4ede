//! Takes a [`Program`] and facts to their closure.
//!
//! A row of a table is true of *all* elements of its nodes, which makes any Datalog rule sound over
//! rows. That a node has *some* successor is a link instead, and only steps cross links.

mod anonymous;
mod by_concept;
mod column_index;
mod demand;
mod entanglement;
mod equality;
mod insert;
mod join;
mod node;
mod program;
mod propagate;
mod roles;
mod successors;
mod suppose;
mod table;
mod triggers;
mod types;
mod upkeep;
mod witnesses;
mod worker;

pub(crate) use demand::{Demand, Goal, Supply, Want};
pub(crate) use entanglement::Entanglement;
pub(crate) use node::Node;
pub(crate) use program::*;
pub(crate) use roles::upward_closure;
pub(crate) use table::Table;
pub(crate) use upkeep::Given;
pub(crate) use worker::Batch;

use crate::budget::{Budget, Interrupted, Progress};
use crate::limits::Limit;
use equality::Equality;
use node::NodeMap;
use rayon::prelude::*;
use roles::LinkRoles;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use suppose::Change;
use triggers::Triggers;
use types::Types;
use upkeep::Upkeep;
use witnesses::{Conditional, Key, Link, Witnesses};
use worker::Worker;

/// The facts that one wave starts from. It bounds the duplicates that pile up before they are merged.
const WAVE: usize = 1 << 17;
/// The facts that one task starts from. It is fixed, so that results never depend on the threads.
const TASK: usize = 1 << 10;
/// Not every fact becomes a triple. Those are counted at the end, unless the facts outnumber their limit by this far.
const FACTS_PER_TRIPLE: usize = 10;
const SPARE_FACTS: usize = 10_000_000;

enum Task<'a> {
    Types(&'a [(Node, Concept)]),
    Rows(TableId, Range<u32>),
    Successors(&'a [Node]),
}

pub(crate) struct Engine {
    program: Program,
    triggers: Triggers,
    roles: LinkRoles,

    types: NodeMap<Types>,
    /// The members of the concepts that joins list.
    members: FxHashMap<Concept, Vec<Node>>,
    /// That goes for every concept, later ones too.
    lists_all: bool,
    tables: Vec<Table>,
    witnesses: Witnesses,
    equality: Equality,
    fact_count: usize,

    // What still has to be looked at.
    new_types: Vec<(Node, Concept)>,
    grown_tables: Vec<TableId>,
    unsettled: Vec<Node>,
    released: Vec<Conditional>,

    trail: Option<Vec<Change>>,
    upkeep: Option<Upkeep>,
}

impl Engine {
    /// An engine with no facts, for named nodes below `named_count`.
    pub fn new(program: Program, named_count: usize) -> Self {
        let roles = LinkRoles::new(&program);
        let triggers = Triggers::new(&program, &roles);
        let table = |shape: &TableShape| {
            Table::new(shape.arity, shape.arity - usize::from(matches!(shape.last, LastColumn::Clashes(_))))
        };
        let mut tables: Vec<Table> = program.tables.iter().map(table).collect();
        // Links are never rewritten: a merged node's parents choose again.
        tables[TableId::LINKS.index()] = Table::new(3, 0);
        for (table, _) in tables.iter_mut().zip(&program.tables).filter(|(_, shape)| shape.last != LastColumn::Free) {
            table.ensure_index(table.arity());
        }
        for &(table, column) in &triggers.indexed {
            tables[table.index()].ensure_index(column);
        }
        let mut engine = Self {
            roles,
            program,
            triggers,
            types: NodeMap { named: vec![Types::default(); named_count], unnamed: Vec::new() },
            members: FxHashMap::default(),
            lists_all: false,
            tables,
            witnesses: Witnesses::default(),
            equality: Equality::default(),
            fact_count: 0,
            new_types: Vec::new(),
            grown_tables: Vec::new(),
            unsettled: Vec::new(),
            released: Vec::new(),
            trail: None,
            upkeep: None,
        };
        (0..engine.program.marker_count).for_each(|_| _ = engine.new_constant());
        engine
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Makes room for named nodes below `named_count`.
    pub fn admit(&mut self, named_count: usize) {
        self.types.named.resize(named_count.max(self.types.named.len()), Types::default());
    }

    /// The witness for each concept: it stands for any member, and does not claim that there is one.
    pub fn witnesses_for(&mut self, concepts: impl Iterator<Item = Concept>) -> Vec<Node> {
        let mut batch = Batch::default();
        let mut witness_for = |concept| {
            let mut key = Key::default();
            key.concepts.extend([Concept::THING, concept]);
            key.normalize();
            self.witness_with(key, &mut batch)
        };
        let witnesses = concepts.map(&mut witness_for).collect();
        self.insert(vec![batch]);
        witnesses
    }

    /// The witness that stands for whatever has all these concepts.
    pub fn witness_for(&mut self, concepts: &[Concept]) -> Node {
        let (mut key, mut batch) = (Key { concepts: concepts.into(), ..Key::default() }, Batch::default());
        key.normalize();
        let witness = self.witness_with(key, &mut batch);
        self.insert(vec![batch]);
        witness
    }

    /// Whether a link by the one role is a link by the other.
    pub fn implies(&self, sub: Role, sup: Role) -> bool {
        self.roles.get(sub).implies(sup)
    }

    /// Draws every consequence. Rules run out first, so that a node chooses its successors from as
    /// many universals as possible at once.
    pub fn saturate(&mut self, budget: &Budget) -> Result<(), Interrupted> {
        let given = self.fact_count;
        loop {
            budget.allows(Limit::Witnesses, self.witnesses.all.len() as u64)?;
            budget.allows(
                Limit::InferredTriples,
                (self.fact_count.saturating_sub(given.saturating_mul(1 + FACTS_PER_TRIPLE) + SPARE_FACTS)
                    / FACTS_PER_TRIPLE) as u64,
            )?;
            let batches = if !self.released.is_empty() {
                vec![Batch { conditionals: std::mem::take(&mut self.released), ..Batch::default() }]
            } else if !self.new_types.is_empty() || !self.grown_tables.is_empty() {
                self.apply_rules(budget)
            } else if !self.unsettled.is_empty() {
                self.choose_successors(budget)
            } else {
                return Ok(());
            };
            budget.advance(Progress::Reasoning(self.fact_count))?;
            self.insert(batches);
        }
    }

    fn apply_rules(&mut self, budget: &Budget) -> Vec<Batch> {
        let types = self.new_types.split_off(self.new_types.len().saturating_sub(WAVE));
        self.new_types.shrink_to(2 * self.new_types.len() + WAVE);
        let mut tasks: Vec<Task<'_>> = types.chunks(TASK).map(Task::Types).collect();
        let mut room = (WAVE - types.len()) as u32;
        for &id in &self.grown_tables {
            let table = &mut self.tables[id.index()];
            table.current = table.len().min(table.old + room);
            room -= table.current - table.old;
            let starts = (table.old..table.current).step_by(TASK);
            tasks.extend(starts.map(|start| Task::Rows(id, start..table.current.min(start + TASK as u32))));
        }
        let batches = self.run(&tasks, WAVE - room as usize, budget);
        self.grown_tables.retain(|id| {
            let table = &mut self.tables[id.index()];
            table.old = table.current;
            table.old < table.len()
        });
        batches
    }

    fn choose_successors(&mut self, budget: &Budget) -> Vec<Batch> {
        let mut nodes = std::mem::take(&mut self.unsettled);
        nodes.iter_mut().for_each(|node| *node = self.equality.find(*node));
        nodes.par_sort_unstable();
        nodes.dedup();
        let tasks: Vec<Task<'_>> = nodes.chunks(TASK / 4).map(Task::Successors).collect();
        self.run(&tasks, nodes.len(), budget)
    }

    fn run(&self, tasks: &[Task<'_>], size: usize, budget: &Budget) -> Vec<Batch> {
        let perform = |tasks: &[Task<'_>]| {
            let mut worker = Worker::new(self, budget);
            for task in tasks {
                match task {
                    Task::Types(facts) => worker.propagate_types(facts),
                    Task::Rows(table, numbers) => worker.propagate_rows(*table, numbers.clone()),
                    Task::Successors(nodes) => nodes.iter().for_each(|&node| worker.choose_successors(node)),
                }
            }
            worker.batch
        };
        if size < TASK / 2 { vec![perform(tasks)] } else { tasks.par_chunks(1).map(perform).collect() }
    }

    pub fn equality(&self) -> &Equality {
        &self.equality
    }

    pub fn table(&self, table: TableId) -> &Table {
        &self.tables[table.index()]
    }

    /// The concepts of a representative, sorted.
    pub fn types(&self, node: Node) -> &[Concept] {
        &self.types[node]
    }

    /// Whether the node may stand for many elements.
    pub fn is_witness(&self, node: Node) -> bool {
        !self.witnesses.is_constant(node)
    }

    pub fn is_inhabited(&self, node: Node) -> bool {
        self.witnesses.is_inhabited(node)
    }

    pub fn has_type(&self, node: Node, concept: Concept) -> bool {
        self.types[node].binary_search(&concept).is_ok()
    }

    /// Whether the row has been copied for the representatives of its nodes.
    pub fn is_outdated(&self, table: &Table, row: &[Node]) -> bool {
        !self.equality.is_trivial() && row[..table.node_columns()].iter().any(|&node| self.equality.is_replaced(node))
    }

    pub fn holds(&self, fact: &Fact) -> bool {
        match fact {
            Atom::Is(concept, node) => self.has_type(*node, *concept),
            Atom::Row(table, row) => self.table(*table).contains(row),
            Atom::Same([a, b]) => self.witnesses.is_constant(*a) && self.equality.find(*a) == self.equality.find(*b),
        }
    }

    /// The values of the variables under which `predicate` holds of `node`.
    fn bindings(&self, predicate: Predicate, node: Node) -> impl Iterator<Item = &[Node]> {
        let plain = (predicate.bindings.is_none() && self.has_type(node, predicate.concept)).then_some(&[][..]);
        let rows = predicate.bindings.into_iter().flat_map(move |table| {
            let table = self.table(table);
            table.rows_with(0, node).filter(|row| !self.is_outdated(table, row)).map(|row| &row[1..])
        });
        plain.into_iter().chain(rows)
    }

    fn links_to(&self, child: Node) -> impl Iterator<Item = Link> {
        let rows = (!child.is_named()).then(|| self.table(TableId::LINKS).rows_with(Link::CHILD, child));
        rows.into_iter().flatten().map(Link::from_row)
    }

    fn links_from(&self, parent: Node) -> impl Iterator<Item = Link> {
        self.table(TableId::LINKS).rows_with(Link::PARENT, parent).map(Link::from_row)
    }

    /// The nodes that must have an element and cannot, named ones first.
    pub fn clashed_nodes(&self) -> impl Iterator<Item = Node> {
        let named = (0..self.types.named.len() as u32).map(Node::named);
        named.chain((0..self.types.unnamed.len()).map(Node::unnamed)).filter(|&node| {
            self.has_type(node, Concept::NOTHING)
                && self.witnesses.is_inhabited(node)
                && !self.equality.is_replaced(node)
        })
    }

    /// The clashed `node`, then the clashed witnesses below it, nearest first.
    pub fn clashed_below(&self, node: Node) -> impl Iterator<Item = Node> {
        let (mut seen, mut open) = (FxHashSet::from_iter([node]), std::collections::VecDeque::from([node]));
        std::iter::from_fn(move || {
            let next = open.pop_front()?;
            let children =
                self.equality.members(next).flat_map(|member| self.links_from(member)).map(|link| link.child);
            open.extend(children.filter(|&child| self.has_type(child, Concept::NOTHING) && seen.insert(child)));
            Some(next)
        })
    }
}
