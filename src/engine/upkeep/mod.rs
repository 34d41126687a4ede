//! Keeps the closure right when given facts go away.
//!
//! The method is Forward/Backward/Forward (Motik, Nenov, Piro and Horrocks, *Maintenance of datalog
//! materialisations revisited*, 2019). Whatever a lost fact helped to derive is suspected. A short search
//! backwards clears a suspect that still has a proof. The others are removed, and derived again where they can
//! be. Beside rows and types, three more things can be lost: a node's choice of successors, a group's
//! equalities, and a witness's elements.

mod choices;
mod overdelete;
mod prove;
mod rederive;

pub(super) use choices::Note;

use super::suppose::Change;
use super::triggers::Reach;
use super::{Atom, Concept, Engine, Fact, LastColumn, Node, Program, Role, Rule, Symbol, TableId, Var};
use crate::budget::{Budget, Interrupted};
use choices::Choices;
use overdelete::Overdeletion;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// The facts that the engine was given from outside and that still stand, as they were given.
pub(crate) trait Given {
    fn contains(&self, fact: &Fact) -> bool;
    /// Those that mention the individual.
    fn about(&self, node: Node) -> Vec<Fact>;
    /// The nodes that it is said to be, or that are said to be it.
    fn same_as(&self, node: Node) -> Vec<Node>;
    /// Whether the node is a data value. What it equals does not depend on any fact.
    fn is_value(&self, node: Node) -> bool;
}

#[derive(Default)]
pub(super) struct Upkeep {
    /// Whether a witness's elements can mean anything for an individual that is not above them.
    witnesses_reach_names: bool,
    /// The positions of the rules that conclude each predicate.
    rules_for: FxHashMap<Symbol, Vec<u32>>,
    /// The transitive table of each basis.
    closures: FxHashMap<TableId, TableId>,
    /// The program's own facts, under each node that they mention.
    program_facts: FxHashMap<Node, Vec<Fact>>,
    /// The witnesses that have elements whatever the facts are.
    roots: Vec<Node>,
    pub(super) choices: Choices,
    /// What has been added since it was last asked for.
    pub(super) journal: Option<Vec<Change>>,
}

/// What a retraction removed. Some of it may come back.
pub(crate) struct Losses {
    pub facts: Vec<Fact>,
    /// The members of the groups that were taken apart.
    pub separated: Vec<Node>,
}

pub(crate) struct Gains {
    pub facts: Vec<Fact>,
    /// The nodes that have a new representative.
    pub renamed: Vec<Node>,
    pub has_clash: bool,
}

/// Turns what the engine does on the side into rules, so that it can be followed in both directions.
fn spell_out(program: &mut Program) {
    for rule in program.rules.iter_mut().filter(|rule| !rule.is_closing) {
        if let Atom::Row(table, _) = &mut rule.head {
            *table = program.tables[table.index()].basis.unwrap_or(*table);
        }
    }
    for (table, shape) in (0..).map(TableId).zip(&program.tables) {
        let row = |table| Atom::Row(table, (0..shape.arity as u32).map(Var).collect());
        let rule = |body, head| Rule { body: smallvec![body], head, is_closing: true, origin: None };
        program.rules.extend(shape.basis.map(|basis| rule(row(basis), row(table))));
        program.rules.extend(shape.refines.map(|concept| rule(row(table), Atom::Is(concept, Var::SUBJECT))));
    }
}

impl Engine {
    /// As [`Self::new`], for an engine that will have facts retracted.
    pub fn for_updates(mut program: Program, named_count: usize, witnesses_reach_names: bool) -> Self {
        spell_out(&mut program);
        let mut engine = Self::new(program, named_count);
        let (program, mut upkeep) = (&engine.program, Upkeep { witnesses_reach_names, ..Upkeep::default() });
        for (position, rule) in (0..).zip(&program.rules) {
            upkeep.rules_for.entry(rule.head.symbol()).or_default().push(position);
            engine.triggers.list_for_backward_joins(rule);
        }
        let tables = (0..).map(TableId).zip(&program.tables);
        upkeep.closures = tables.filter_map(|(table, shape)| Some((shape.basis?, table))).collect();
        for fact in &program.facts {
            engine
                .nodes_of(fact)
                .iter()
                .for_each(|&node| upkeep.program_facts.entry(node).or_default().push(fact.clone()));
        }
        engine.upkeep = Some(upkeep);
        engine
    }

    /// No model is empty.
    pub fn inhabit_anything(&mut self) {
        let anything = self.witnesses_for(std::iter::once(Concept::THING));
        self.upkeep.iter_mut().for_each(|upkeep| upkeep.roots.extend(&anything));
        self.inhabit(anything);
    }

    /// The concepts that every element has.
    pub fn types_of_anything(&self) -> impl Iterator<Item = Concept> {
        let roots = self.upkeep.iter().flat_map(|upkeep| &upkeep.roots);
        roots.flat_map(|&root| self.types(self.equality.find(root))).copied()
    }

    /// The transitive table that has this one as its basis, or else the table itself.
    pub fn closure_of(&self, table: TableId) -> TableId {
        self.upkeep.as_ref().and_then(|upkeep| upkeep.closures.get(&table).copied()).unwrap_or(table)
    }

    /// Ends the first saturation. From now on gains are noted, and facts can be retracted.
    pub fn begin_updates(&mut self) {
        use rayon::prelude::*;
        self.tables.par_iter_mut().for_each(super::Table::prepare_removal);
        self.upkeep.iter_mut().for_each(|upkeep| upkeep.journal = Some(Vec::new()));
        let replaced = self.equality.groups().flat_map(|group| self.equality.members(group).skip(1));
        self.drop_outdated_rows(&replaced.collect::<Vec<_>>());
    }

    /// A concept that no rule mentions.
    pub fn new_concept(&mut self) -> Concept {
        self.triggers.concepts.push(Reach { is_listed: self.lists_all, ..Default::default() });
        self.program.new_concept()
    }

    /// A binary table that no rule mentions.
    pub fn new_role(&mut self) -> Role {
        let mut table = super::Table::new(2, 2);
        if self.upkeep.is_some() {
            table.prepare_removal();
        }
        self.tables.push(table);
        self.triggers.tables.push(Default::default());
        self.triggers.edges.extend([Default::default(), Default::default()]);
        Role::of(self.program.new_table(2, LastColumn::Free))
    }

    /// Removes all that depended on the facts, from a saturated engine. [`Self::saturate`] then brings back what
    /// follows in another way.
    pub fn retract(&mut self, facts: Vec<Fact>, given: &dyn Given, budget: &Budget) -> Result<Losses, Interrupted> {
        let Some(upkeep) = &self.upkeep else { unreachable!("only an engine for updates is asked to retract") };
        let damage = Overdeletion::new(self, upkeep, given, budget).run(facts)?;
        let separated = self.remove(&damage);
        self.rederive(&damage, &separated, given, budget)?;
        Ok(Losses { facts: damage.facts.into_iter().collect(), separated })
    }

    /// What a saturated engine has gained since the last call.
    pub fn take_gains(&mut self) -> Gains {
        let journal = self.upkeep.as_mut().and_then(|upkeep| upkeep.journal.replace(Vec::new())).unwrap_or_default();
        let has_clash = journal.iter().any(|change| self.is_clash(change));
        let mut gains = Gains { facts: Vec::new(), renamed: Vec::new(), has_clash };
        let mut first_new_rows = FxHashMap::default();
        for change in journal {
            match change {
                Change::Type(node, concept) => gains.facts.push(Atom::Is(concept, node)),
                Change::Rows(table, length) => _ = first_new_rows.entry(table).or_insert(length),
                Change::Merged(node) => gains.renamed.extend(self.equality.members(node)),
                _ => {}
            }
        }
        for (id, first) in first_new_rows {
            gains.facts.extend(self.table(id).rows(first..self.table(id).len()).map(|row| Atom::Row(id, row.into())));
        }
        gains.renamed.sort_unstable();
        gains.renamed.dedup();
        self.drop_outdated_rows(&gains.renamed);
        gains
    }

    /// Nothing would tell such a row when its copy is lost.
    fn drop_outdated_rows(&mut self, replaced: &[Node]) {
        for &node in replaced {
            for fact in self.rows_about(node).map(|(table, number)| self.row_fact(table, number)).collect::<Vec<_>>() {
                self.remove_row(&fact);
            }
        }
    }

    fn remove_row(&mut self, fact: &Fact) {
        if let Atom::Row(table, row) = fact {
            self.fact_count -= usize::from(self.tables[table.index()].remove(row));
        }
    }

    /// The types and rows of a representative.
    pub fn facts_about(&self, node: Node) -> impl Iterator<Item = Fact> {
        let types = self.types(node).iter().map(move |&concept| Atom::Is(concept, node));
        types.chain(self.rows_about(node).map(|(table, number)| self.row_fact(table, number)))
    }

    fn rows_about(&self, node: Node) -> impl Iterator<Item = (TableId, u32)> {
        (0..).map(TableId).zip(&self.tables).filter(|(_, table)| table.len() > 0).flat_map(move |(id, table)| {
            (0..table.node_columns())
                .flat_map(move |column| table.matches(column, node))
                .map(move |number| (id, number))
        })
    }

    fn row_fact(&self, table: TableId, number: u32) -> Fact {
        Atom::Row(table, self.table(table).row(number).into())
    }

    /// The arguments that are not plain numbers.
    fn nodes_of<'f>(&self, fact: &'f Fact) -> &'f [Node] {
        match fact {
            Atom::Row(table, row) => &row[..self.table(*table).node_columns()],
            _ => fact.arguments(),
        }
    }

    /// The fact about the representatives.
    pub fn represented(&self, fact: &Fact) -> Fact {
        let (mut column, node_columns) = (0, self.nodes_of(fact).len());
        fact.map(|node| {
            column += 1;
            if column <= node_columns { self.equality.find(node) } else { node }
        })
    }
}

impl Upkeep {
    /// Whether the fact is given for some choice among its nodes' names.
    fn is_given(&self, fact: &Fact, engine: &Engine, given: &dyn Given) -> bool {
        let stated = match fact {
            Atom::Row(table, row) => Atom::Row(self.closures.get(table).copied().unwrap_or(*table), row.clone()),
            _ => fact.clone(),
        };
        let names = |node: Node| engine.equality.members(node).filter(|name| name.is_named());
        let Some(&first) = engine.nodes_of(fact).first() else { return false };
        let mut own = engine.equality.members(first).filter_map(|name| self.program_facts.get(&name)).flatten();
        own.any(|own| engine.represented(own) == stated)
            || match stated {
                Atom::Is(concept, node) => names(node).any(|name| given.contains(&Atom::Is(concept, name))),
                Atom::Row(table, ref row) if row.len() == 2 => names(row[0]).any(|source| {
                    names(row[1]).any(|target| given.contains(&Atom::edge(Role::of(table), source, target)))
                }),
                _ => given.contains(&stated),
            }
    }

    fn rules_for(&self, fact: &Fact) -> &[u32] {
        self.rules_for.get(&fact.symbol()).map_or(&[], Vec::as_slice)
    }
}
