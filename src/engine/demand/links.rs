//! What links and equality depend on, said as clauses. Nothing runs these forwards.

use super::goal::stage;
use crate::engine::{Atom, Concept, Engine, LastColumn, Predicate, Role, TableId, Target, Var};
use smallvec::SmallVec;

const X: Var = Var::SUBJECT;
const Y: Var = Var(1);

/// A head, and the atoms that it may depend on.
pub(super) type Dependency = (Atom, SmallVec<[Atom; 2]>);

/// All links of a node.
pub(super) fn all_links(node: Var) -> Atom {
    Atom::Is(stage(0), node)
}

/// All links of a node that at-most-one can merge.
fn merged_links(node: Var) -> Atom {
    Atom::Is(stage(1), node)
}

/// The same, and those of every node that counts it.
fn counted(node: Var) -> Atom {
    Atom::Is(stage(2), node)
}

/// A node's links by the role or one below it.
fn links(role: Role, node: Var) -> Atom {
    Atom::Is(stage(3 + 2 * role.index()), node)
}

/// What a node forces on a child that it links to by the role.
fn forced(role: Role, node: Var) -> Atom {
    Atom::Is(stage(4 + 2 * role.index()), node)
}

struct Dependencies<'a> {
    engine: &'a Engine,
    all: Vec<Dependency>,
}

pub(super) fn dependencies(engine: &Engine) -> Vec<Dependency> {
    let mut dependencies = Dependencies { engine, all: Vec::new() };
    dependencies.add_links();
    dependencies.add_merged_links();
    dependencies.add_keys();
    dependencies.all
}

impl Dependencies<'_> {
    fn add<const N: usize>(&mut self, head: Atom, body: [Atom; N]) {
        self.all.push((head, body.into_iter().collect()));
    }

    /// A row from `first` to `last`, with variables of its own in the other columns.
    fn row(&self, table: TableId, first: Option<Var>, last: Option<Var>) -> Atom {
        let arity = self.engine.program.tables[table.index()].arity;
        let cell = |column: usize| {
            let end = last.filter(|_| column + 1 == arity).or(first.filter(|_| column == 0));
            end.unwrap_or(Var(2 + column as u32))
        };
        Atom::Row(table, (0..arity).map(cell).collect())
    }

    fn holds(&self, predicate: Predicate, node: Var) -> Atom {
        predicate.bindings.map_or(Atom::Is(predicate.concept, node), |table| self.row(table, Some(node), None))
    }

    /// An edge, in the table that rules conclude it in.
    fn edge(&self, role: Role, source: Var, target: Var) -> Atom {
        let table = self.engine.program.tables[role.table().index()].basis.unwrap_or(role.table());
        Atom::Row(table, SmallVec::from_slice(&role.row(source, target)))
    }

    fn add_links(&mut self) {
        let program = &self.engine.program;
        for existential in &program.existentials {
            let (role, trigger) = (existential.role, self.holds(existential.trigger, X));
            self.add(all_links(X), [links(role, X)]);
            match existential.target {
                Target::Itself => self.add(self.edge(role, X, X), [trigger.clone()]),
                Target::Witness { sort: Concept::LITERAL, filler } => {
                    self.add(self.edge(role, X, Y), [links(role, X)]);
                    self.add(self.holds(filler, Y), [links(role, X)]);
                }
                Target::Witness { .. } => {}
            }
            self.add(links(role, X), [trigger, forced(role, X)]);
        }
        for &(sub, sup) in &program.role_inclusions {
            for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
                self.add(links(sup, X), [links(sub, X)]);
                self.add(forced(sub, X), [forced(sup, X)]);
            }
        }
        for step in &program.steps {
            self.add(self.holds(step.to, X), [links(step.role, X)]);
            if step.from.concept != Concept::THING {
                self.add(forced(step.role.inverse(), X), [self.holds(step.from, X)]);
            }
        }
    }

    /// A merged link can end at the node itself or at a counted neighbour, which then gets the witness's key.
    fn add_merged_links(&mut self) {
        let (program, roles) = (&self.engine.program, &self.engine.roles);
        let (mut merged, mut keys) = (Vec::new(), Vec::new());
        for existential in program.existentials.iter().filter(|existential| roles.can_merge(existential.role)) {
            merged.extend([existential.role, existential.role.inverse()]);
            keys.extend(if let Target::Witness { filler, .. } = existential.target { Some(filler) } else { None });
        }
        merged.sort_unstable();
        merged.dedup();
        if merged.is_empty() {
            return;
        }
        let narrows = |role: Role| merged.iter().any(|&other| roles.get(other).implies(role));
        keys.extend(program.steps.iter().filter(|step| narrows(step.role)).map(|step| step.to));
        keys.into_iter().for_each(|key| self.add(self.holds(key, X), [counted(X)]));

        self.add(counted(X), [merged_links(X)]);
        for &role in &merged {
            self.add(merged_links(X), [links(role, X)]);
            self.add(links(role, X), [merged_links(X)]);
            self.add(self.edge(role, X, X), [merged_links(X)]);
        }
        for at_most in &program.at_most_ones {
            let neighbour = self.row(at_most.neighbours, Some(X), Some(Y));
            for condition in [self.holds(at_most.guard, X), self.holds(at_most.filler, X), neighbour.clone()] {
                self.add(merged_links(X), [condition]);
            }
            let is_data = program.tables[at_most.neighbours.index()].last == LastColumn::Free;
            let edges = merged.iter().map(|&role| self.edge(role, X, Y));
            let heads: Vec<Atom> = edges.chain([counted(Y)]).chain((!is_data).then_some(Atom::Same([X, Y]))).collect();
            heads.into_iter().for_each(|head| self.add(head, [neighbour.clone(), merged_links(X)]));
        }
        // A link that was turned around is narrowed from the other side.
        merged.iter().for_each(|&role| self.add(merged_links(X), [forced(role, X)]));
    }

    /// T(k, a), T(k, b)  ⟹  a = b
    fn add_keys(&mut self) {
        for (table, shape) in (0..).map(TableId).zip(&self.engine.program.tables) {
            if shape.last == LastColumn::Merges {
                self.add(Atom::Same([X, Y]), [X, Y].map(|value| self.row(table, None, Some(value))));
            }
        }
    }
}
