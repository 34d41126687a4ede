//! Works out, from the program alone, where an unnamed node can stand.

use crate::engine::{Atom, Concept, Predicate, Program, Rule, Symbol, Target, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Predicates with an argument position.
pub(super) struct Anonymous(FxHashSet<(Symbol, usize)>);

fn subjects(predicate: Predicate) -> impl Iterator<Item = (Symbol, usize)> {
    [Symbol::Concept(predicate.concept)].into_iter().chain(predicate.bindings.map(Symbol::Table)).map(|it| (it, 0))
}

impl Anonymous {
    pub fn new(program: &Program) -> Self {
        let mut open: Vec<(Symbol, usize)> = subjects(Concept::THING.into()).collect();
        for existential in &program.existentials {
            if let Target::Witness { sort, filler } = existential.target {
                open.extend(subjects(sort.into()).chain(subjects(filler)));
                // A value witness that turns out to be a literal becomes a row.
                open.extend((sort == Concept::LITERAL).then_some((Symbol::Table(existential.role.table()), 0)));
            }
        }
        open.extend(program.steps.iter().flat_map(|step| subjects(step.to)));
        open.extend(program.loop_tests.iter().map(|&(_, concept)| (Symbol::Concept(concept), 0)));

        let mut readers: FxHashMap<Symbol, Vec<&Rule>> = FxHashMap::default();
        for rule in &program.rules {
            rule.body.iter().for_each(|atom| readers.entry(atom.symbol()).or_default().push(rule));
        }
        let mut found = Self(FxHashSet::default());
        while let Some(place) = open.pop() {
            if found.0.insert(place) {
                for rule in readers.get(&place.0).into_iter().flatten() {
                    let columns = rule.head.arguments().iter().enumerate();
                    let reached = columns.filter(|(_, variable)| found.admits(&rule.body, **variable));
                    open.extend(reached.map(|(column, _)| (rule.head.symbol(), column)));
                }
            }
        }
        found
    }

    pub fn occurs_in(&self, symbol: Symbol, column: usize) -> bool {
        self.0.contains(&(symbol, column))
    }

    /// Whether the body can match with an unnamed node for the variable.
    pub fn admits(&self, body: &[Atom], variable: Var) -> bool {
        body.iter().all(|atom| {
            let mut columns = atom.arguments().iter().enumerate();
            columns.all(|(column, &other)| other != variable || self.occurs_in(atom.symbol(), column))
        })
    }
}
