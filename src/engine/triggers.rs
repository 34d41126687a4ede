//! The program, indexed by what can set each part of it off.

use super::by_concept::ByConcept;
use super::lists::Lists;
use super::roles::LinkRoles;
use super::witnesses::Link;
use super::{Atom, Concept, Node, Predicate, Program, Role, Rule, TableId, Target};

/// Which atom of which rule a fact may match.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    pub rule: u32,
    pub atom: u32,
}

/// What a node's new concept means beyond the node's own concepts.
#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    /// A rule over tables tests for it.
    pub has_rules: bool,
    /// One of those rules has no row in its body.
    pub has_rowless_rules: bool,
    /// Some of its existentials depend on nothing else that the node is, and so need not wait for it.
    pub has_prompt_existentials: bool,
    pub links: LinkEffects,
    /// A join may have to list the concept's members.
    pub is_listed: bool,
}

/// What a new concept, or a new row of bindings, means for the links at its node.
#[derive(Clone, Copy, Default)]
pub(super) struct LinkEffects {
    /// A step may carry it across a link.
    pub steps: bool,
    /// How many generations, from the node upwards, must choose their successors again.
    pub generations: u8,
}

impl Reach {
    /// Whether a worker has to look at the fact. A row that is still new will find it from its own side.
    pub fn has_consequences(self, node: Node, has_old_rows: bool) -> bool {
        let joins = if has_old_rows { self.has_rules } else { self.has_rowless_rules };
        joins || self.has_prompt_existentials || self.links.generations > 0 || self.links.steps && !node.is_named()
    }
}

/// What a new row sets off.
#[derive(Default)]
pub(super) struct TableTriggers {
    pub joins: Vec<Occurrence>,
    /// The joins that need a concept of the node in some column, by column. A table may occur in
    /// thousands of rules, of which a row can match few.
    pub guarded_joins: Vec<ByConcept<Occurrence>>,
    pub links: LinkEffects,
    /// The table's role is disjoint with some role.
    pub is_excluded: bool,
}

/// What a new edge by one role `R` sets off.
#[derive(Default)]
pub(super) struct EdgeTriggers {
    /// `∃R.⊤ ⊑ B`
    pub domains: Vec<Concept>,
    /// `∃R.A ⊑ B`, as `B` under `A`.
    pub steps: ByConcept<Concept>,
}

pub(super) struct Triggers {
    /// `A ⊑ B`
    pub implies: Lists<Concept>,
    /// `A ⊓ B ⊑ C` as `(B, C)`, sorted.
    pub conjunctions: Lists<(Concept, Concept)>,
    /// `∃R.A ⊑ B` over tables, as `(R, B)`.
    pub edge_steps: Lists<(Role, Concept)>,
    pub joins: Lists<Occurrence>,
    pub existentials: Lists<u32>,
    pub concepts: Vec<Reach>,
    pub tables: Vec<TableTriggers>,
    pub edges: Vec<EdgeTriggers>,
}

/// [`Triggers`] under construction.
#[derive(Default)]
struct Draft {
    implies: Vec<(Concept, Concept)>,
    conjunctions: Vec<(Concept, (Concept, Concept))>,
    edge_steps: Vec<(Concept, (Role, Concept))>,
    joins: Vec<(Concept, Occurrence)>,
    existentials: Vec<(Concept, u32)>,
    concepts: Vec<Reach>,
    tables: Vec<TableTriggers>,
    edges: Vec<EdgeTriggers>,
    indexed: Vec<(TableId, usize)>,
}

impl Triggers {
    /// The triggers, and the columns that they look up.
    pub fn new(program: &Program, roles: &LinkRoles) -> (Self, Vec<(TableId, usize)>) {
        fn defaults<T: Default>(count: usize) -> Vec<T> {
            std::iter::repeat_with(T::default).take(count).collect()
        }
        let mut draft = Draft {
            concepts: defaults(program.concept_count()),
            tables: defaults(program.tables.len()),
            edges: defaults(program.tables.len() * 2),
            indexed: vec![(TableId::LINKS, Link::PARENT), (TableId::LINKS, Link::CHILD)],
            ..Draft::default()
        };
        for (position, rule) in program.rules.iter().enumerate() {
            if !draft.add_shortcut(rule) {
                draft.add_join(position as u32, rule, program);
            }
        }
        draft.add_link_statements(program, roles);
        program.listed.iter().for_each(|concept| draft.concepts[concept.index()].is_listed = true);
        let triggers = Self {
            implies: Lists::new(&draft.implies),
            conjunctions: Lists::new(&draft.conjunctions).sorted(),
            edge_steps: Lists::new(&draft.edge_steps),
            joins: Lists::new(&draft.joins),
            existentials: Lists::new(&draft.existentials),
            concepts: draft.concepts,
            tables: draft.tables,
            edges: draft.edges,
        };
        (triggers, draft.indexed)
    }

    /// A join that starts from the head has to list a concept if nothing else binds its variable.
    pub fn list_for_backward_joins(&mut self, rule: &Rule) {
        let rows = || rule.body.iter().filter(|atom| matches!(atom, Atom::Row(..)));
        for atom in &rule.body {
            if let Atom::Is(concept, variable) = atom {
                let is_bound = rows().chain([&rule.head]).any(|other| other.arguments().contains(variable));
                self.concepts[concept.index()].is_listed |= !is_bound;
            }
        }
    }
}

impl Draft {
    /// Files a rule of one of the four shapes that large ontologies consist of, if it has one.
    /// Thousands of them may share a predicate, so trying each in turn would not do.
    fn add_shortcut(&mut self, rule: &Rule) -> bool {
        let Atom::Is(head, x) = rule.head else { return false };
        let edge_from_x = |table: TableId, columns: &[_]| match *columns {
            [source, y] if source == x && y != x => Some((Role::of(table), y)),
            [y, source] if source == x && y != x => Some((Role::of(table).inverse(), y)),
            _ => None,
        };
        match rule.body.as_slice() {
            [Atom::Is(a, _)] => self.implies.push((*a, head)),
            [Atom::Is(a, first), Atom::Is(b, second)] if first == second => {
                self.conjunctions.extend([(*a, (*b, head)), (*b, (*a, head))]);
            }
            [Atom::Row(table, columns)] => {
                let Some((role, _)) = edge_from_x(*table, columns) else { return false };
                self.edges[role.index()].domains.push(head);
            }
            [Atom::Row(table, columns), Atom::Is(a, at)] | [Atom::Is(a, at), Atom::Row(table, columns)] => {
                let Some((role, _)) = edge_from_x(*table, columns).filter(|(_, y)| y == at) else { return false };
                self.edges[role.index()].steps.push(*a, head);
                self.edge_steps.push((*a, (role, head)));
                self.concepts[a.index()].has_rules = true;
                self.indexed.push((*table, role.target_column()));
            }
            _ => return false,
        }
        true
    }

    fn add_join(&mut self, position: u32, rule: &Rule, program: &Program) {
        for (atom_position, atom) in rule.body.iter().enumerate() {
            let occurrence = Occurrence { rule: position, atom: atom_position as u32 };
            let others = || rule.body.iter().enumerate().filter(move |(other, _)| *other != atom_position);
            match atom {
                Atom::Is(concept, variable) => {
                    self.joins.push((*concept, occurrence));
                    let reach = &mut self.concepts[concept.index()];
                    reach.has_rules = true;
                    reach.has_rowless_rules |= others().all(|(_, other)| !matches!(other, Atom::Row(..)));
                    reach.is_listed |= others().any(|(_, other)| !other.arguments().contains(variable));
                }
                Atom::Row(table, variables) => {
                    let guards = others().filter_map(|(_, other)| {
                        let concept = match other {
                            Atom::Is(concept, _) => *concept,
                            Atom::Row(table, _) => program.tables[table.index()].refines?,
                            Atom::Same(_) => return None,
                        };
                        Some((concept, variables.iter().position(|variable| *variable == other.arguments()[0])?))
                    });
                    let triggers = &mut self.tables[table.index()];
                    match guards.max().filter(|&(concept, _)| concept > Concept::LITERAL) {
                        Some((concept, column)) => {
                            triggers.guarded_joins.resize_with(variables.len(), ByConcept::default);
                            triggers.guarded_joins[column].push(concept, occurrence);
                        }
                        None => triggers.joins.push(occurrence),
                    }
                    let is_shared = |variable| others().any(|(_, other)| other.arguments().contains(variable));
                    let shared = variables.iter().enumerate().filter(|(_, variable)| is_shared(variable));
                    self.indexed.extend(shared.map(|(column, _)| (*table, column)));
                }
                Atom::Same(_) => {}
            }
        }
    }

    fn add_link_statements(&mut self, program: &Program, roles: &LinkRoles) {
        let mut leads_down = vec![false; self.edges.len()];
        for (position, existential) in program.existentials.iter().enumerate() {
            self.existentials.push((existential.trigger.concept, position as u32));
            if roles.is_prompt(existential) {
                self.concepts[existential.trigger.concept.index()].has_prompt_existentials = true;
            } else {
                self.watch(existential.trigger, false, 1);
            }
            leads_down[existential.role.index()] |= matches!(existential.target, Target::Witness { .. });
        }
        let leads_down = super::roles::upward_closure(leads_down, &program.role_inclusions);
        for step in &program.steps {
            // At-most-one can turn a link around.
            let can_narrow = leads_down[step.role.inverse().index()] || !program.at_most_ones.is_empty();
            self.watch(step.from, true, u8::from(can_narrow));
        }
        for at_most in &program.at_most_ones {
            self.watch(at_most.guard, false, 2);
            // Every node has its sort from the start.
            if ![Concept::THING, Concept::LITERAL].contains(&at_most.filler.concept) {
                self.watch(at_most.filler, false, 3);
            }
            self.indexed.push((at_most.neighbours, 0));
            self.tables[at_most.neighbours.index()].links.generations = 2;
        }
        for (first, second, _) in &program.disjoint_roles {
            self.tables[first.table().index()].is_excluded = true;
            self.tables[second.table().index()].is_excluded = true;
        }
        self.watch(Concept::NOTHING.into(), true, 0);
    }

    fn watch(&mut self, predicate: Predicate, steps: bool, generations: u8) {
        let effects = match predicate.bindings {
            None => &mut self.concepts[predicate.concept.index()].links,
            Some(table) => {
                self.indexed.push((table, 0));
                &mut self.tables[table.index()].links
            }
        };
        effects.steps |= steps;
        effects.generations = effects.generations.max(generations);
    }
}
