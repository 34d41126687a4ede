//! Solves for names that depend on each other, by Gaussian elimination.

use super::{Atom, Clause, Name, Relation, Unfolding, variables};
use crate::error::Error;
use crate::model::Interner;
use rustc_hash::{FxHashMap, FxHashSet};

const RECURSIVE: &str = "these axioms are recursive in a way that no property path can follow";
const TOO_INVOLVED: &str = "these axioms are recursive, and the search for a way around that was given up";

/// How many clauses one elimination may make, how many all of them may work on, and how long each may grow.
const MAX_UNFOLDED: usize = 2000;
const MAX_EFFORT: usize = 200_000;
const MAX_ATOMS: usize = 32;

/// The strongly connected components, each after those that it depends on (Tarjan, 1972).
fn components(names: &[Name], clauses: &FxHashMap<Name, Vec<Clause>>) -> Vec<Vec<Name>> {
    let mut is_open: FxHashSet<Name> = names.iter().copied().collect();
    let (mut stack, mut found) = (Interner::<Name>::default(), Vec::new());
    for &root in names {
        // For each name on the way: its place in the stack, the names it has yet to visit, the lowest place it reaches.
        let mut way: Vec<(usize, Vec<Name>, usize)> = Vec::new();
        let mut next = Some(root);
        loop {
            match next.filter(|name| is_open.contains(name)).map(|name| (name, stack.insert_full(name))) {
                Some((name, (at, true))) => way.push((at, clauses[&name].iter().flat_map(Clause::names).collect(), at)),
                Some((_, (at, false))) => way.last_mut().into_iter().for_each(|last| last.2 = last.2.min(at)),
                None => {}
            }
            let Some((at, successors, lowest)) = way.last_mut() else { break };
            let (at, lowest) = (*at, *lowest);
            next = successors.pop();
            if next.is_none() {
                way.pop();
                way.last_mut().into_iter().for_each(|last| last.2 = last.2.min(lowest));
                if lowest == at {
                    let component: Vec<Name> = stack.drain(at..).collect();
                    component.iter().for_each(|name| _ = is_open.remove(name));
                    found.push(component);
                }
            }
        }
    }
    found
}

/// The clauses with `name` replaced by its definition, which does not use it. `None` if they are too many.
pub(super) fn substitute(clauses: &[Clause], name: Name, definition: &[Clause]) -> Option<Vec<Clause>> {
    let (mut open, mut done): (Vec<Clause>, Vec<Clause>) = (clauses.iter().rev().cloned().collect(), Vec::new());
    while let Some(clause) = open.pop() {
        match clause.body.iter().position(|atom| atom.name() == Some(name)) {
            _ if clause.body.len() > MAX_ATOMS => return None,
            Some(position) => open.extend(definition.iter().rev().filter_map(|inner| clause.unfold(position, inner))),
            None if done.len() >= clauses.len() + MAX_UNFOLDED => return None,
            None => done.push(clause),
        }
    }
    Some(done)
}

impl Unfolding<'_> {
    /// Solves for the names, and for all that they depend on.
    pub(super) fn solve(&mut self, mut wanted: Vec<Name>) -> Result<(), Error> {
        let mut names = Vec::new();
        while let Some(name) = wanted.pop() {
            if let Name::Of(symbol) = name
                && !self.solved.contains_key(&name)
                && !self.unsolved.contains_key(&name)
            {
                let clauses = self.clauses_for(symbol)?;
                clauses.iter().for_each(|clause| self.implications.add(name, clause));
                wanted.extend(clauses.iter().flat_map(Clause::names));
                self.unsolved.insert(name, clauses);
                names.push(name);
            }
        }
        let mut systems = components(&names, &self.unsolved);
        systems.reverse();
        while let Some(mut system) = systems.pop() {
            self.session.budget.check()?;
            for &name in &system {
                let clauses = self.take(name);
                self.unsolved.insert(name, self.simplify(name, clauses));
            }
            let parts = components(&system, &self.unsolved);
            if parts.len() > 1 {
                systems.extend(parts.into_iter().rev());
            } else if let [name] = system[..]
                && !self.is_recursive(name)
            {
                let clauses = self.take(name);
                self.settle(name, clauses);
            } else {
                self.effort += system.iter().map(|name| self.unsolved[name].len()).sum::<usize>();
                match self.reduce(&mut system) {
                    Ok(eliminated) => systems.extend(eliminated.into_iter().map(|name| vec![name]).chain([system])),
                    Err(reason) => self.give_up(&system, reason),
                }
            }
        }
        Ok(())
    }

    fn take(&mut self, name: Name) -> Vec<Clause> {
        self.unsolved.remove(&name).unwrap_or_default()
    }

    fn is_recursive(&self, name: Name) -> bool {
        self.unsolved[&name].iter().any(|clause| clause.uses(name))
    }

    fn arity(&self, name: Name) -> usize {
        self.unsolved[&name].first().map_or(0, |clause| clause.head.len())
    }

    /// Makes some progress, and returns the names that the rest of the system no longer uses.
    fn reduce(&mut self, system: &mut Vec<Name>) -> Result<Vec<Name>, &'static str> {
        if self.effort > MAX_EFFORT {
            return Err(TOO_INVOLVED);
        }
        let merged = self.merge_equivalents(system);
        if !merged.is_empty() {
            return Ok(merged);
        }
        let mut uses: FxHashMap<Name, usize> = FxHashMap::default();
        let clauses = system.iter().flat_map(|name| &self.unsolved[name]);
        clauses.flat_map(Clause::names).for_each(|name| *uses.entry(name).or_default() += 1);
        let cost = |name: &Name| uses[name] * self.unsolved[name].iter().filter(|it| self.is_open(it)).count();
        if let Some(name) = system.iter().copied().filter(|&name| !self.is_recursive(name)).min_by_key(cost) {
            let clauses = self.take(name);
            let clauses = self.factor(name, clauses);
            self.unsolved.insert(name, clauses);
            return self.eliminate(name, system).map(|()| vec![name]).ok_or(TOO_INVOLVED);
        }
        let (name, clauses) =
            system.iter().find_map(|&name| Some((name, self.without_recursion(name)?))).ok_or(RECURSIVE)?;
        self.unsolved.insert(name, clauses);
        Ok(Vec::new())
    }

    fn is_open(&self, clause: &Clause) -> bool {
        clause.names().any(|name| !self.solved.contains_key(&name))
    }

    /// Folds those of the name's clauses that use only solved names into one.
    pub(super) fn factor(&mut self, name: Name, mut clauses: Vec<Clause>) -> Vec<Clause> {
        let mut closed: Vec<Clause> = clauses.extract_if(.., |clause| !self.is_open(clause)).collect();
        if let [first, _, ..] = &closed[..] {
            let part = Name::Part(self.solved.len() as u32);
            let folded = Clause::of(Relation::Defined(part), first.head.len());
            self.implications.add(name, &folded);
            self.settle(part, std::mem::replace(&mut closed, vec![folded]));
        }
        closed.into_iter().chain(clauses).collect()
    }

    fn eliminate(&mut self, name: Name, system: &mut Vec<Name>) -> Option<()> {
        for &other in system.iter().filter(|&&other| other != name) {
            if self.unsolved[&other].iter().any(|clause| clause.uses(name)) {
                let clauses = substitute(&self.unsolved[&other], name, &self.unsolved[&name])?;
                self.unsolved.insert(other, clauses);
            }
        }
        system.retain(|&other| other != name);
        Some(())
    }

    /// Of names with the same facts, in whatever order of arguments, one takes over the clauses of all.
    fn merge_equivalents(&mut self, system: &mut Vec<Name>) -> Vec<Name> {
        let mut merged = Vec::new();
        for name in system.clone() {
            let own = Atom::new(Relation::Defined(name), variables(self.arity(name)));
            let is_twin = |other: &Atom| {
                other.name().is_some_and(|other| other != name && system.contains(&other))
                    && other.args.len() == own.args.len()
                    && self.implications.closure(std::slice::from_ref(other)).contains(&own)
            };
            let twin = self.implications.closure(std::slice::from_ref(&own)).into_iter().find(is_twin);
            let Some((other, twin)) = twin.and_then(|twin| Some((twin.name()?, twin))) else { continue };
            let handed_over = Clause::new(twin.args.clone(), [own.clone()]);
            let clauses = self.take(name).into_iter().filter_map(|clause| handed_over.unfold(0, &clause));
            self.unsolved.entry(other).or_default().extend(clauses);
            self.unsolved.insert(name, vec![Clause::new(own.args, [twin])]);
            merged.extend(self.eliminate(name, system).map(|()| name));
        }
        merged
    }

    fn give_up(&mut self, system: &[Name], reason: &'static str) {
        let clauses = system.iter().flat_map(|name| &self.unsolved[name]).filter(|clause| self.is_open(clause));
        let origins: Vec<u32> = clauses.flat_map(|clause| &clause.origins).copied().collect();
        let obstacle = self.obstacle(reason, origins);
        for &name in system {
            let clause = Clause::of(obstacle.clone(), self.arity(name));
            self.take(name);
            self.solved.insert(name, [clause].into());
        }
    }
}
