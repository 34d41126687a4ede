//! Rule bodies under construction.

use super::Compiler;
use crate::engine::{Atom, Concept, LastColumn, Predicate, Role, Rule, Var};
use crate::model::TermId;
use smallvec::SmallVec;

/// Where the variables of a nominal schema stand in a rule, in the order of their columns.
pub(super) type Arguments = SmallVec<[Var; 3]>;

#[derive(Clone, Default)]
pub(super) struct Body {
    pub atoms: SmallVec<[Atom; 2]>,
    /// The rule's variable for each schema variable that it binds.
    bound: Vec<(TermId, Var)>,
    /// Pairs of variables that have turned out to be one.
    aliases: Vec<(Var, Var)>,
    last_variable: u32,
}

/// `predicate(subject; arguments)`
pub(super) fn atom(predicate: Predicate, subject: Var, arguments: &[Var]) -> Atom {
    match predicate.bindings {
        None => Atom::Is(predicate.concept, subject),
        Some(table) => Atom::Row(table, std::iter::once(subject).chain(arguments.iter().copied()).collect()),
    }
}

/// For rules that number their variables themselves.
impl FromIterator<Atom> for Body {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        Self { atoms: atoms.into_iter().collect(), ..Self::default() }
    }
}

impl Body {
    /// The body that holds when `predicate` holds of [`Var::SUBJECT`] and the named variables.
    pub fn of(predicate: Predicate, names: &[TermId]) -> Self {
        let mut body = Self::default();
        body.require(predicate, Var::SUBJECT, names);
        body
    }

    pub fn require(&mut self, predicate: Predicate, subject: Var, names: &[TermId]) {
        let arguments: Arguments =
            names.iter().map(|&name| self.variable(name).unwrap_or_else(|| self.bind_fresh(name))).collect();
        self.atoms.push(atom(predicate, subject, &arguments));
    }

    pub fn fresh(&mut self) -> Var {
        self.last_variable += 1;
        Var(self.last_variable)
    }

    fn bind_fresh(&mut self, name: TermId) -> Var {
        let variable = self.fresh();
        self.bound.push((name, variable));
        variable
    }

    pub fn variable(&self, name: TermId) -> Option<Var> {
        self.bound.iter().find(|(other, _)| *other == name).map(|(_, variable)| *variable)
    }

    /// `subject` is the known individual that the schema variable stands for.
    pub fn identify(&mut self, subject: Var, name: TermId) {
        self.atoms.push(Atom::Is(Concept::KNOWN, subject));
        match self.variable(name) {
            Some(earlier) => self.unify(subject, earlier),
            None => self.bound.push((name, subject)),
        }
    }

    pub fn unify(&mut self, first: Var, second: Var) {
        self.aliases.push((first, second));
    }

    /// The rule's variable for a schema variable. One that nothing binds ranges over all known individuals.
    pub fn ground(&mut self, name: TermId) -> Var {
        self.variable(name).unwrap_or_else(|| {
            let variable = self.bind_fresh(name);
            self.atoms.push(Atom::Is(Concept::KNOWN, variable));
            variable
        })
    }

    /// A variable for the one member of `singleton`.
    pub fn constant(&mut self, singleton: Concept) -> Var {
        let variable = self.fresh();
        self.atoms.push(Atom::Is(singleton, variable));
        variable
    }

    /// The distinct ones among `names` that the body binds.
    pub fn bound_among(&self, names: &[TermId]) -> Vec<TermId> {
        self.bound.iter().map(|(name, _)| *name).filter(|name| names.contains(name)).collect()
    }

    /// Makes the atoms and `head` a rule with no aliases and no idle test for `⊤`.
    fn finish(mut self, mut head: Atom) -> (SmallVec<[Atom; 2]>, Atom) {
        while let Some((from, to)) = self.aliases.pop() {
            let rename = |variable| if variable == from { to } else { variable };
            self.atoms.iter_mut().chain([&mut head]).for_each(|atom| *atom = atom.map(rename));
            self.aliases.iter_mut().for_each(|pair| *pair = (rename(pair.0), rename(pair.1)));
        }
        self.atoms.retain(|atom| !matches!(atom, Atom::Is(Concept::THING, _)));
        // Only value witnesses carry their sort. Whatever a data property's table holds is a literal anyway.
        if self.atoms.iter().any(|atom| matches!(atom, Atom::Row(..))) {
            self.atoms.retain(|atom| !matches!(atom, Atom::Is(Concept::LITERAL, _)));
        }
        for &variable in head.arguments() {
            if !self.atoms.iter().any(|atom| atom.arguments().contains(&variable)) {
                self.atoms.push(Atom::Is(Concept::THING, variable));
            }
        }
        if self.atoms.is_empty() {
            self.atoms.push(Atom::Is(Concept::THING, Var::SUBJECT));
        }
        // Aliases leave gaps, and the engine keeps a slot for every number.
        let mut seen = SmallVec::<[Var; 8]>::new();
        for variable in self.atoms.iter_mut().chain([&mut head]).flat_map(Atom::arguments_mut) {
            let position = seen.iter().position(|other| other == variable).unwrap_or(seen.len());
            seen.extend((position == seen.len()).then_some(*variable));
            *variable = Var(position as u32);
        }
        (self.atoms, head)
    }
}

impl Compiler<'_> {
    pub(super) fn add_rule(&mut self, body: Body, head: Atom) {
        let (mut body, head) = body.finish(head);
        // The engine finds pairs of concepts quickly, so longer conjunctions are built from pairs.
        if body.len() > 2 {
            let mut tests: Vec<(Var, Concept)> = body
                .iter()
                .filter_map(|atom| if let Atom::Is(concept, at) = *atom { Some((at, concept)) } else { None })
                .collect();
            body.retain(|atom| !matches!(atom, Atom::Is(..)));
            tests.sort_unstable();
            tests.dedup();
            for tests in tests.chunk_by(|a, b| a.0 == b.0) {
                let (at, last) = tests[tests.len() - 1];
                body.push(Atom::Is(last, at));
                let others = tests[..tests.len() - 1].iter().map(|test| test.1);
                body.extend(others.reduce(|a, b| self.conjunction(a, b)).map(|concept| Atom::Is(concept, at)));
            }
        }
        let origin = self.origin;
        self.program().rules.push(Rule { body, head, is_closing: false, origin });
    }

    pub(super) fn add_closing_rule(&mut self, body: Body, head: Atom) {
        self.add_rule(body, head);
        self.program().rules.last_mut().into_iter().for_each(|rule| rule.is_closing = true);
    }

    /// The edges whose transitive closure the role is, if it is transitive.
    pub(super) fn basis(&self, role: Role) -> Option<Role> {
        let basis = Role::of(self.symbols.program.tables[role.table().index()].basis?);
        Some(if role == Role::of(role.table()) { basis } else { basis.inverse() })
    }

    fn conjunction(&mut self, first: Concept, second: Concept) -> Concept {
        if let Some(&both) = self.conjunctions.get(&(first, second)) {
            return both;
        }
        let both = self.program().new_concept();
        self.conjunctions.insert((first, second), both);
        let mut body = Body::of(first.into(), &[]);
        body.require(second.into(), Var::SUBJECT, &[]);
        self.add_rule(body, Atom::Is(both, Var::SUBJECT));
        both
    }

    pub(super) fn new_predicate(&mut self, variables: usize) -> Predicate {
        let concept = self.program().new_concept();
        let bindings = (variables > 0).then(|| self.program().new_table(variables + 1, LastColumn::Free));
        if let Some(table) = bindings {
            self.program().tables[table.index()].refines = Some(concept);
        }
        Predicate { concept, bindings }
    }

    pub(super) fn variable_count(&self, predicate: Predicate) -> usize {
        predicate.bindings.map_or(0, |table| self.symbols.program.tables[table.index()].arity - 1)
    }

    /// `predicate(SUBJECT; arguments)`, for any arguments.
    pub(super) fn general_body(&self, predicate: Predicate) -> (Body, Arguments) {
        if self.implicit_end == Some(predicate) {
            return (Body::of(Concept::ENDPOINT.into(), &[]), Arguments::from_slice(&[Var::SUBJECT]));
        }
        let mut body = Body::default();
        let arguments: Arguments = (0..self.variable_count(predicate)).map(|_| body.fresh()).collect();
        body.atoms.push(atom(predicate, Var::SUBJECT, &arguments));
        (body, arguments)
    }

    /// `body ⟹ predicate(subject; names)`
    pub(super) fn derive(&mut self, mut body: Body, predicate: Predicate, subject: Var, names: &[TermId]) {
        let arguments: Arguments = names.iter().map(|&name| body.ground(name)).collect();
        self.add_rule(body, atom(predicate, subject, &arguments));
    }

    /// A predicate that holds of `subject` and the named variables wherever `body` does.
    pub(super) fn predicate_for(&mut self, body: Body, subject: Var, names: &[TermId]) -> Predicate {
        match body.atoms[..] {
            [] if names.is_empty() => Concept::THING.into(),
            [Atom::Is(concept, at)] if at == subject && names.is_empty() => concept.into(),
            _ => {
                let predicate = self.new_predicate(names.len());
                self.derive(body, predicate, subject, names);
                predicate
            }
        }
    }
}
