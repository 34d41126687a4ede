//! Drops the atoms and the clauses that others make redundant.
//!
//! One conjunctive query contains another if it maps into it (Chandra and Merlin, 1977). Here the other is first
//! closed under the rules that have one atom in their body, which takes in the hierarchies, domains and ranges.

use super::{Arg, Atom, Clause, Name, Path, Relation};
use crate::model::Interner;
use rustc_hash::{FxHashMap, FxHashSet};

/// Containment is NP-complete. To give up only leaves something redundant in.
const MAX_TRIES: u32 = 2000;

/// A relation, and its second argument if that is a term, as the class after `rdf:type` is.
type Key = (Relation, Option<Arg>);

fn key(atom: &Atom) -> Key {
    (atom.relation.clone(), atom.args.get(1).copied().filter(|arg| matches!(arg, Arg::Term(_))))
}

fn keys(atom: &Atom) -> impl Iterator<Item = Key> {
    let (relation, object) = key(atom);
    object.map(|_| (relation.clone(), None)).into_iter().chain([(relation, object)])
}

/// Values for the variables of one clause.
#[derive(Clone, Default)]
struct Assignment(Vec<(Arg, Arg)>);

impl Assignment {
    fn get(&self, arg: Arg) -> Option<Arg> {
        if let Arg::Term(_) = arg { Some(arg) } else { self.0.iter().find(|pair| pair.0 == arg).map(|pair| pair.1) }
    }

    fn with<'a>(&self, args: &[Arg], values: impl IntoIterator<Item = &'a Arg>) -> Option<Self> {
        let mut extended = self.clone();
        for (&arg, &value) in args.iter().zip(values) {
            match extended.get(arg) {
                None => extended.0.push((arg, value)),
                Some(earlier) if earlier != value => return None,
                Some(_) => {}
            }
        }
        Some(extended)
    }

    fn maps(&self, atoms: &[Atom], facts: &[Atom], tries: &mut u32) -> bool {
        let Some((atom, rest)) = atoms.split_first() else { return true };
        *tries += 1;
        *tries < MAX_TRIES
            && facts.iter().any(|fact| {
                let (forward, backward) = match (&atom.relation, &fact.relation) {
                    (Relation::Path(path), Relation::Path(other)) => {
                        (path.includes(other), path.includes(&other.inverse()))
                    }
                    (relation, other) => (relation == other, false),
                };
                let mut goes_on = |next: Option<Self>| next.is_some_and(|next| next.maps(rest, facts, tries));
                forward && goes_on(self.with(&atom.args, &fact.args))
                    || backward && goes_on(self.with(&atom.args, fact.args.iter().rev()))
            })
    }
}

fn contains(general: &Clause, head: &[Arg], facts: &[Atom]) -> bool {
    Assignment::default().with(&general.head, head).is_some_and(|start| start.maps(&general.body, facts, &mut 0))
}

/// The rules with one atom in their body.
#[derive(Default)]
pub(super) struct Implications(FxHashMap<Key, Interner<(Atom, Atom)>>);

impl Implications {
    pub fn add(&mut self, name: Name, clause: &Clause) {
        if let [atom] = &clause.body[..] {
            let head = Atom::new(Relation::Defined(name), clause.head.clone());
            self.0.entry(key(atom)).or_default().insert((atom.clone(), head));
        }
    }

    /// The atoms, followed by all that they imply.
    pub fn closure(&self, atoms: &[Atom]) -> Vec<Atom> {
        let mut all: Interner<Atom> = atoms.iter().cloned().collect();
        for atom in atoms.iter().filter(|atom| !matches!(atom.relation, Relation::Test(_))) {
            let variables = atom.args.iter().filter(|arg| matches!(arg, Arg::Var(_)));
            all.extend(variables.map(|&variable| Atom::new(Relation::Known, [variable])));
        }
        for next in 0.. {
            let Some(fact) = all.get_index(next).cloned() else { break };
            for (body, head) in keys(&fact).filter_map(|key| self.0.get(&key)).flatten() {
                let Some(values) = Assignment::default().with(&body.args, &fact.args) else { continue };
                let args = head.args.iter().map(|&arg| values.get(arg)).collect::<Option<_>>();
                all.extend(args.map(|args| Atom { relation: head.relation.clone(), args }));
            }
        }
        all.into_iter().collect()
    }

    pub fn minimize(&self, mut clause: Clause) -> Clause {
        clause.body.sort();
        clause.body.dedup();
        clause.body.retain(|atom| atom.relation != Relation::Known || matches!(atom.args[0], Arg::Var(_)));
        for position in (0..clause.body.len()).rev() {
            let mut rest = clause.body.clone();
            rest.remove(position);
            if !rest.is_empty() && contains(&clause, &clause.head, &self.closure(&rest)) {
                clause.body = rest;
            }
        }
        clause.renumbered()
    }

    /// Of two clauses that contain each other, the earlier stays. A name that is not yet solved may owe its facts to
    /// the very clause in question, so only its own atoms count as having it.
    pub fn prune(&self, clauses: Vec<Clause>, is_solved: impl Fn(Name) -> bool) -> Vec<Clause> {
        let mut seen = FxHashSet::default();
        let mut clauses: Vec<Clause> =
            clauses.into_iter().filter(|clause| seen.insert((clause.head.clone(), clause.body.clone()))).collect();
        if clauses.len() < 2 {
            return clauses;
        }
        // A clause is filed under an atom that any other must match exactly to be contained in it.
        let is_exact = |atom: &&Atom| match &atom.relation {
            Relation::Path(path) => matches!(path, Path::Forward(_)),
            _ => true,
        };
        let mut filed: FxHashMap<Option<Key>, Vec<usize>> = FxHashMap::default();
        for (position, clause) in clauses.iter().enumerate() {
            filed.entry(clause.body.iter().find(is_exact).map(key)).or_default().push(position);
        }
        let mut is_kept = vec![true; clauses.len()];
        for (position, clause) in clauses.iter().enumerate().rev() {
            let mut facts = self.closure(&clause.body);
            facts.retain(|fact| fact.name().is_none_or(&is_solved) || clause.body.contains(fact));
            let places: FxHashSet<Option<Key>> = facts.iter().flat_map(keys).map(Some).chain([None]).collect();
            let mut others = places.iter().filter_map(|place| filed.get(place)).flatten();
            is_kept[position] = !others
                .any(|&other| other != position && is_kept[other] && contains(&clauses[other], &clause.head, &facts));
        }
        let mut is_kept = is_kept.into_iter();
        clauses.retain(|_| is_kept.next() == Some(true));
        clauses
    }
}
