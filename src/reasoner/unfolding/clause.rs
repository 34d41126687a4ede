//! Conjunctive queries over the asserted triples and over each other.

use super::Path;
use crate::engine::Symbol;
use crate::model::{Interner, TermId};
use smallvec::SmallVec;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Arg {
    Var(u32),
    Term(TermId),
}

pub(crate) type Args = SmallVec<[Arg; 3]>;

/// A relation that clauses define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Name {
    Of(Symbol),
    /// Some of another name's clauses, so that unfolding need not copy them.
    Part(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    /// Through asserted triples.
    Path(Path),
    Defined(Name),
    /// Holds of every individual.
    Known,
    /// A position among the tests of values.
    Test(usize),
    /// A position among the reasons why some facts are out of reach.
    Obstacle(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom {
    pub relation: Relation,
    pub args: Args,
}

impl Atom {
    pub fn new(relation: Relation, args: impl IntoIterator<Item = Arg>) -> Self {
        Self { relation, args: args.into_iter().collect() }
    }

    /// Of `path` and its inverse it takes the lesser, so that equal atoms are spelt alike.
    pub fn path(path: Path, from: Arg, to: Arg) -> Self {
        let inverse = path.inverse();
        if inverse < path {
            Self::new(Relation::Path(inverse), [to, from])
        } else {
            Self::new(Relation::Path(path), [from, to])
        }
    }

    pub fn name(&self) -> Option<Name> {
        if let Relation::Defined(name) = self.relation { Some(name) } else { None }
    }
}

/// The head holds wherever the body does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clause {
    pub head: Args,
    pub body: Vec<Atom>,
    /// The positions of the axioms that it stems from.
    pub origins: BTreeSet<u32>,
}

pub(crate) fn variables(count: usize) -> impl Iterator<Item = Arg> + Clone {
    (0..count as u32).map(Arg::Var)
}

impl Clause {
    pub fn new(head: impl IntoIterator<Item = Arg>, body: impl IntoIterator<Item = Atom>) -> Self {
        Self { head: head.into_iter().collect(), body: body.into_iter().collect(), origins: BTreeSet::new() }
    }

    /// It holds wherever the relation does.
    pub fn of(relation: Relation, arity: usize) -> Self {
        Self::new(variables(arity), [Atom::new(relation, variables(arity))])
    }

    pub fn args(&self) -> impl Iterator<Item = Arg> {
        self.head.iter().chain(self.body.iter().flat_map(|atom| &atom.args)).copied()
    }

    pub fn args_mut(&mut self) -> impl Iterator<Item = &mut Arg> {
        self.head.iter_mut().chain(self.body.iter_mut().flat_map(|atom| &mut atom.args))
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.body.iter().filter_map(Atom::name)
    }

    pub fn uses(&self, name: Name) -> bool {
        self.names().any(|other| other == name)
    }

    /// One more than the greatest number of a variable.
    pub fn unused_variable(&self) -> u32 {
        self.args()
            .filter_map(|arg| if let Arg::Var(number) = arg { Some(number + 1) } else { None })
            .max()
            .unwrap_or(0)
    }

    /// `None` if two terms would have to be one.
    pub fn unify(mut self, mut pairs: Vec<[Arg; 2]>) -> Option<Self> {
        while let Some(pair) = pairs.pop() {
            match pair {
                [variable @ Arg::Var(_), value] | [value, variable @ Arg::Var(_)] => {
                    let all = self.args_mut().chain(pairs.iter_mut().flatten());
                    all.filter(|arg| **arg == variable).for_each(|arg| *arg = value);
                }
                [first, second] if first != second => return None,
                _ => {}
            }
        }
        Some(self)
    }

    /// Replaces the atom at `position` by the body of one of its clauses.
    pub fn unfold(&self, position: usize, definition: &Self) -> Option<Self> {
        let (mut result, mut inner, offset) = (self.clone(), definition.clone(), self.unused_variable());
        for arg in inner.args_mut() {
            if let Arg::Var(number) = arg {
                *number += offset;
            }
        }
        let atom = result.body.remove(position);
        result.body.splice(position..position, inner.body);
        result.origins.extend(inner.origins);
        Some(result.unify(inner.head.into_iter().zip(atom.args).map(Into::into).collect())?.renumbered())
    }

    /// With its variables numbered as they occur.
    pub fn renumbered(mut self) -> Self {
        let mut seen = Interner::default();
        for arg in self.args_mut().filter(|arg| matches!(arg, Arg::Var(_))) {
            *arg = Arg::Var(seen.insert_full(*arg).0 as u32);
        }
        self
    }
}
