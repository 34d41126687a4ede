//! Where witnesses and the data depend on each other.
//!
//! Most witnesses are what their key makes them, whatever the data says, so that what a parent gains from one can be
//! worked out beforehand. This finds the predicates for which that may fail.

use super::anonymous::{Anonymous, symbols_of};
use super::{Atom, Concept, Engine, Role, Rule, Symbol, Target};
use rustc_hash::{FxHashMap, FxHashSet};

/// Predicates, each with the position of an axiom that is to blame.
type Blamed = FxHashMap<Symbol, Option<u32>>;

pub(crate) struct Entanglement {
    /// Named nodes may have facts of these that no rule and no single witness accounts for.
    pub symbols: Blamed,
    /// A witness can be equal to an individual, and pass anything on to it.
    pub escapes: Vec<Symbol>,
    /// The axioms through which the data has a say in a witness, whether or not a parent gains from that.
    pub dependences: Vec<Option<u32>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Facts(Symbol),
    Links(Role),
}

struct Analysis<'a> {
    engine: &'a Engine,
    anonymous: Anonymous,
    origins: FxHashMap<Symbol, u32>,
    entangled: Blamed,
    /// What depends on the data at some witness, and what then does too.
    dependent: Vec<(Place, Option<u32>)>,
    effects: FxHashMap<Place, Vec<Place>>,
}

impl Engine {
    /// `is_fixed` says which predicates have the same facts whatever the data is.
    pub fn entanglement(&self, is_fixed: impl Fn(Symbol) -> bool) -> Entanglement {
        let (rules, tables) = (&self.program.rules, &self.program.tables);
        // Bindings that only steps conclude belong to the axiom that reads them.
        let is_bindings = |atom: &Atom| matches!(atom, Atom::Row(table, _) if tables[table.index()].refines.is_some());
        let read =
            rules.iter().flat_map(|rule| rule.body.iter().filter(|it| is_bindings(it)).map(|it| (it, rule.origin)));
        let atoms = read.chain(rules.iter().map(|rule| (&rule.head, rule.origin)));
        let origins = atoms.filter_map(|(atom, origin)| Some((atom.symbol(), origin?))).collect();
        let (entangled, dependent, effects) = Default::default();
        let anonymous = Anonymous::new(self);
        let mut analysis = Analysis { engine: self, anonymous, origins, entangled, dependent, effects };
        self.program.rules.iter().for_each(|rule| analysis.add_rule(rule, &is_fixed));
        analysis.add_links();
        analysis.add_merges();
        let dependences = analysis.dependent.iter().map(|&(_, origin)| origin).collect();
        analysis.spread();
        Entanglement {
            dependences,
            escapes: analysis.anonymous.escapes(&self.program).collect(),
            symbols: analysis.entangled,
        }
    }
}

impl Analysis<'_> {
    fn affect(&mut self, cause: Place, effects: impl IntoIterator<Item = Symbol>) {
        self.effects.entry(cause).or_default().extend(effects.into_iter().map(Place::Facts));
    }

    fn depend(&mut self, symbol: Symbol, blamed: Symbol) {
        self.dependent.push((Place::Facts(symbol), self.origins.get(&blamed).copied()));
    }

    fn add_rule(&mut self, rule: &Rule, is_fixed: impl Fn(Symbol) -> bool) {
        let variables = rule.body.iter().flat_map(Atom::arguments).copied();
        let unnamed: FxHashSet<_> = variables.filter(|&it| self.anonymous.admits(&rule.body, it)).collect();
        let head = rule.head.symbol();
        for variable in unnamed {
            let (near, far): (Vec<&Atom>, Vec<&Atom>) =
                rule.body.iter().partition(|atom| atom.arguments().contains(&variable));
            let reads_data = |atom: &&Atom| match atom {
                Atom::Is(Concept::KNOWN, other) => !near.iter().any(|atom| atom.arguments().contains(other)),
                _ => !is_fixed(atom.symbol()),
            };
            if !rule.head.arguments().contains(&variable) {
                self.entangled.entry(head).or_insert(rule.origin);
            } else if far.iter().any(reads_data) {
                self.dependent.push((Place::Facts(head), rule.origin));
            }
            near.iter().for_each(|atom| self.affect(Place::Facts(atom.symbol()), [head]));
        }
    }

    fn add_links(&mut self) {
        let (program, roles) = (&self.engine.program, &self.engine.roles);
        for (table, shape) in (0..).map(super::TableId).zip(&program.tables) {
            let implied = shape.refines.map(Symbol::Concept).into_iter().chain(shape.basis.map(Symbol::Table));
            self.affect(Place::Facts(Symbol::Table(table)), implied);
        }
        let mut labels = FxHashSet::default();
        for existential in &program.existentials {
            let (trigger, role) = (Symbol::Concept(existential.trigger.concept), existential.role);
            let is_loop = matches!(existential.target, Target::Itself);
            for role in [role].into_iter().chain(is_loop.then(|| role.inverse())) {
                self.effects.entry(Place::Facts(trigger)).or_default().push(Place::Links(role));
                labels.insert(role);
            }
            match existential.target {
                Target::Witness { filler, .. } if filler.bindings.is_some() => {
                    let blamed = existential.trigger.bindings.map_or(trigger, Symbol::Table);
                    symbols_of(filler).for_each(|symbol| self.depend(symbol, blamed))
                }
                Target::Witness { sort: Concept::LITERAL, .. } => {
                    self.affect(Place::Links(role), [Symbol::Table(role.table())])
                }
                _ => {}
            }
        }
        for role in labels {
            let steps = program.steps.iter().filter(|step| roles.get(role).implies(step.role));
            self.affect(Place::Links(role), steps.flat_map(|step| symbols_of(step.to)));
            self.affect(Place::Links(role), roles.get(role).loop_concepts.iter().copied().map(Symbol::Concept));
        }
        for step in &program.steps {
            self.affect(Place::Facts(Symbol::Concept(step.from.concept)), symbols_of(step.to));
            if self.anonymous.leads_down(step.role.inverse()) {
                step.to.bindings.into_iter().for_each(|it| self.depend(Symbol::Table(it), Symbol::Table(it)));
                // Only the range of a value decides whether it is some literal.
                let narrowed = program.existentials.iter().filter(|it| {
                    matches!(it.target, Target::Witness { sort: Concept::LITERAL, .. })
                        && roles.get(it.role).implies(step.role.inverse())
                });
                let tables = narrowed.map(|it| Symbol::Table(it.role.table()));
                self.affect(Place::Facts(Symbol::Concept(step.from.concept)), tables);
            }
        }
    }

    /// A link that at-most-one merges hands its roles and its witness's key to some other node.
    fn add_merges(&mut self) {
        let (program, roles) = (&self.engine.program, &self.engine.roles);
        let merged = || program.existentials.iter().filter(|existential| roles.can_merge(existential.role));
        let has_loops = merged().any(|existential| matches!(existential.target, Target::Itself));
        let mut seen = FxHashSet::default();
        for existential in merged() {
            let role = existential.role;
            let counting = |role: Role| roles.get(role).counted_by.iter().map(|&it| program.at_most_ones[it as usize]);
            let Some(blamed) = counting(role).chain(counting(role.inverse())).next() else { continue };
            let gains_roles = has_loops || counting(role).any(|at_most| !roles.get(at_most.role).implies(role));
            let mut gained = Vec::from_iter(gains_roles.then_some(Symbol::Table(role.table())));
            if let Target::Witness { sort, filler } = existential.target {
                gained.extend(symbols_of(filler).filter(|_| filler.concept != sort));
                // Together, two ranges may leave one value.
                gained.extend(
                    (sort == Concept::LITERAL && filler.concept != sort).then_some(Symbol::Table(role.table())),
                );
            }
            if seen.insert(role) {
                let is_crossed = |by: Role| roles.get(role).implies(by) || roles.get(role.inverse()).implies(by);
                let steps = program.steps.iter().filter(|step| is_crossed(step.role));
                let is_plain = |from| matches!(from, Concept::THING | Concept::LITERAL);
                let steps = steps.filter(|step| gains_roles || !is_plain(step.from.concept));
                gained.extend(steps.flat_map(|step| symbols_of(step.to)));
                let loops = roles.get(role).loop_concepts.iter().chain(&roles.get(role.inverse()).loop_concepts);
                gained.extend(loops.copied().map(Symbol::Concept).filter(|_| has_loops));
            }
            let blamed = Symbol::Table(blamed.neighbours);
            for symbol in gained {
                self.entangled.entry(symbol).or_insert(self.origins.get(&blamed).copied());
                self.depend(symbol, blamed);
            }
        }
    }

    /// What depends on the data at a witness is out of reach in its parents.
    fn spread(&mut self) {
        let mut dependent: FxHashMap<Place, Option<u32>> = FxHashMap::default();
        while let Some((place, origin)) = self.dependent.pop() {
            if let std::collections::hash_map::Entry::Vacant(entry) = dependent.entry(place) {
                entry.insert(origin);
                self.dependent.extend(self.effects.get(&place).into_iter().flatten().map(|&effect| (effect, origin)));
            }
        }
        for step in self.engine.program.steps.iter().filter(|step| self.anonymous.leads_down(step.role)) {
            let from = step.from.bindings.map_or(Symbol::Concept(step.from.concept), Symbol::Table);
            let carried = step.from.bindings.map(|_| self.origins.get(&from).copied());
            let origin = dependent.get(&Place::Facts(from)).copied().or(carried);
            if let Some(origin) = origin.filter(|_| self.anonymous.occurs_in(from, 0)) {
                symbols_of(step.to).for_each(|symbol| _ = self.entangled.entry(symbol).or_insert(origin));
            }
        }
    }
}
