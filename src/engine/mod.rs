//! Takes a [`Program`] and facts to their closure.
//!
//! A row of a table is true of *all* elements of its nodes, which makes any Datalog rule sound over
//! rows. That a node has *some* successor is a link instead, and only steps cross links.

mod anonymous;
mod batch;
mod by_concept;
mod column_index;
mod demand;
mod entanglement;
mod equality;
mod insert;
mod join;
mod lists;
mod node;
mod program;
mod propagate;
mod roles;
mod saturate;
mod successors;
mod suppose;
mod table;
mod triggers;
mod types;
mod upkeep;
mod witnesses;
mod worker;

pub(crate) use batch::Batch;
pub(crate) use demand::{Demand, Goal, Supply, Want};
pub(crate) use entanglement::Entanglement;
pub(crate) use node::Node;
pub(crate) use program::*;
pub(crate) use roles::upward_closure;
pub(crate) use table::Table;
pub(crate) use upkeep::Given;

use equality::Equality;
use node::NodeMap;
use roles::LinkRoles;
use rustc_hash::{FxHashMap, FxHashSet};
use suppose::Change;
use triggers::Triggers;
use types::Types;
use upkeep::Upkeep;
use witnesses::{Conditional, Key, Link, Witnesses};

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
    /// Whether any row has had its consequences drawn.
    has_old_rows: bool,

    // What still has to be looked at.
    /// In the pieces that they were found in. None is empty.
    new_types: Vec<Vec<(Node, Concept)>>,
    grown_tables: Vec<TableId>,
    unsettled: Vec<Node>,
    /// Unsettled nodes whose turn has come, each once.
    choosers: Vec<Node>,
    released: Vec<Conditional>,

    trail: Option<Vec<Change>>,
    upkeep: Option<Upkeep>,
}

impl Engine {
    /// An engine with no facts, for named nodes below `named_count`.
    pub fn new(program: Program, named_count: usize) -> Self {
        let roles = LinkRoles::new(&program);
        let (triggers, indexed) = Triggers::new(&program, &roles);
        let table = |shape: &TableShape| {
            Table::new(shape.arity, shape.arity - usize::from(matches!(shape.last, LastColumn::Clashes(_))))
        };
        let mut tables: Vec<Table> = program.tables.iter().map(table).collect();
        // Links are never rewritten: a merged node's parents choose again.
        tables[TableId::LINKS.index()] = Table::new(3, 0);
        for (table, _) in tables.iter_mut().zip(&program.tables).filter(|(_, shape)| shape.last != LastColumn::Free) {
            table.ensure_index(table.arity());
        }
        for (table, column) in indexed {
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
            has_old_rows: false,
            new_types: Vec::new(),
            grown_tables: Vec::new(),
            unsettled: Vec::new(),
            choosers: Vec::new(),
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
        let witnesses = concepts.map(|it| self.witness_with(Key::of(&[Concept::THING, it]), &mut batch)).collect();
        self.insert(vec![batch]);
        witnesses
    }

    /// The witness that stands for whatever has all these concepts.
    pub fn witness_for(&mut self, concepts: &[Concept]) -> Node {
        let mut batch = Batch::default();
        let witness = self.witness_with(Key::of(concepts), &mut batch);
        self.insert(vec![batch]);
        witness
    }

    /// Frees what only reasoning needs. Afterwards, types, rows and equalities can be listed and nothing else.
    pub fn drop_indexes(&mut self) {
        self.tables.iter_mut().for_each(Table::drop_indexes);
        self.tables[TableId::LINKS.index()] = Table::default();
    }

    /// Whether a link by the one role is a link by the other.
    pub fn implies(&self, sub: Role, sup: Role) -> bool {
        self.roles.get(sub).implies(sup)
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
