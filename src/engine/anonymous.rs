//! Works out, from the program alone, where an unnamed node can stand.

use super::{Atom, Concept, Engine, LastColumn, Predicate, Program, Role, Rule, Symbol, TableId, Target, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Predicates with an argument position.
pub(super) struct Anonymous {
    places: FxHashSet<(Symbol, usize)>,
    /// The roles that can lead from a parent to its witness, or around a loop.
    downward: FxHashSet<Role>,
}

pub(super) fn symbols_of(predicate: Predicate) -> impl Iterator<Item = Symbol> {
    [Symbol::Concept(predicate.concept)].into_iter().chain(predicate.bindings.map(Symbol::Table))
}

fn subjects(predicate: Predicate) -> impl Iterator<Item = (Symbol, usize)> {
    symbols_of(predicate).map(|symbol| (symbol, 0))
}

impl Anonymous {
    pub fn new(engine: &Engine) -> Self {
        let (program, roles) = (&engine.program, &engine.roles);
        let mut open: Vec<(Symbol, usize)> = subjects(Concept::THING.into()).collect();
        let mut labels = FxHashSet::default();
        for existential in &program.existentials {
            let can_turn = matches!(existential.target, Target::Itself) || roles.can_merge(existential.role);
            labels.extend([existential.role].into_iter().chain(can_turn.then(|| existential.role.inverse())));
            if let Target::Witness { sort, filler } = existential.target {
                open.extend(subjects(sort.into()).chain(subjects(filler)));
                // A value witness that turns out to be a literal becomes a row.
                open.extend((sort == Concept::LITERAL).then_some((Symbol::Table(existential.role.table()), 0)));
            }
        }
        open.extend(program.loop_tests.iter().map(|&(_, concept)| (Symbol::Concept(concept), 0)));

        let downward = labels.into_iter().flat_map(|role| roles.get(role).supers()).copied().collect();
        let mut found = Self { places: FxHashSet::default(), downward };
        let mut steps_up: FxHashMap<Symbol, Vec<Predicate>> = FxHashMap::default();
        for step in &program.steps {
            if found.leads_down(step.role.inverse()) {
                open.extend(subjects(step.to));
            } else if found.leads_down(step.role) {
                symbols_of(step.from).for_each(|from| steps_up.entry(from).or_default().push(step.to));
            }
        }
        let mut readers: FxHashMap<Symbol, Vec<&Rule>> = FxHashMap::default();
        for rule in &program.rules {
            rule.body.iter().for_each(|atom| readers.entry(atom.symbol()).or_default().push(rule));
        }
        while let Some(place) = open.pop() {
            if found.places.insert(place) {
                open.extend(steps_up.get(&place.0).into_iter().flatten().copied().flat_map(subjects));
                if let (Symbol::Table(table), 0) = place {
                    open.extend(program.tables[table.index()].refines.map(|concept| (Symbol::Concept(concept), 0)));
                }
                for rule in readers.get(&place.0).into_iter().flatten() {
                    let columns = rule.head.arguments().iter().enumerate();
                    for (column, _) in columns.filter(|(_, variable)| found.admits(&rule.body, **variable)) {
                        open.push((rule.head.symbol(), column));
                        if let Symbol::Table(table) = rule.head.symbol() {
                            open.extend(program.tables[table.index()].basis.map(|it| (Symbol::Table(it), column)));
                        }
                    }
                }
            }
        }
        found
    }

    pub fn leads_down(&self, role: Role) -> bool {
        self.downward.contains(&role)
    }

    pub fn occurs_in(&self, symbol: Symbol, column: usize) -> bool {
        self.places.contains(&(symbol, column))
    }

    /// Whether the body can match with an unnamed node for the variable.
    pub fn admits(&self, body: &[Atom], variable: Var) -> bool {
        body.iter().all(|atom| {
            let mut columns = atom.arguments().iter().enumerate();
            columns.all(|(column, &other)| other != variable || self.occurs_in(atom.symbol(), column))
        })
    }

    /// The predicates through which a witness can turn out to be any individual.
    pub fn escapes(&self, program: &Program) -> impl Iterator<Item = Symbol> {
        let tables = (0..).map(TableId).zip(&program.tables).filter(|(_, shape)| shape.last == LastColumn::Merges);
        let merging = tables.map(|(table, shape)| (Symbol::Table(table), shape.arity)).chain([(Symbol::Equality, 2)]);
        merging.filter(|&(symbol, arity)| (0..arity).any(|column| self.occurs_in(symbol, column))).map(|it| it.0)
    }
}
