//! A hierarchy: what is above a name is among the classes of its member in any one model.

use super::bounds::Ceilings;
use super::problem::Tests;
use super::{Data, Problem};
use crate::error::Error;
use crate::model::TermId;
use crate::model::vocabulary::THING;
use crate::reasoner::Taxonomy;
use crate::tableau::{Claim, Tableau, Verdict};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// A test starts from a model of the data, so that only its own member is left to do. If a choice in that model is in
/// the way, it starts again from the data alone.
#[derive(Clone)]
struct Bench<'a> {
    problem: &'a Problem,
    starts: [Tableau<'a>; 2],
}

fn member_of(class: TermId) -> Claim {
    Claim::Type(Claim::SUBJECT, class)
}

impl<'a> Bench<'a> {
    fn new(problem: &'a Problem, data: &Data) -> Result<Self, Error> {
        let mut unsolved = data.tableau(problem, if problem.program.reaches_names { &[0] } else { &[] }, &[]);
        unsolved.propagate().map_err(|stop| problem.error(stop))?;
        let mut solved = unsolved.clone();
        problem.solve(&mut solved)?;
        Ok(Self { problem, starts: [solved, unsolved] })
    }

    /// What `read` sees in a model with a member of `class` that is not in `outside`, if there is one.
    fn test<T>(
        &mut self,
        class: TermId,
        outside: Option<TermId>,
        doubted: &[Claim],
        read: impl FnOnce(&mut Tableau<'_>) -> T,
    ) -> Result<Option<T>, Error> {
        let mut read = Some(read);
        for tableau in &mut self.starts {
            let base = tableau.mark();
            tableau.assume(&member_of(class));
            outside.into_iter().for_each(|other| tableau.deny(&member_of(other)));
            tableau.doubt(doubted);
            let verdict = self.problem.solve(tableau)?;
            let seen = read.take_if(|_| verdict == Verdict::Model).map(|read| read(tableau));
            tableau.restore(base);
            if verdict != Verdict::Open {
                return Ok(seen);
            }
        }
        Ok(None)
    }

    /// The classes above `class` for which `is_open` holds. `None` if `class` can have no member.
    fn classes_above(&mut self, class: TermId, is_open: impl Fn(TermId) -> bool) -> Result<Option<Vec<TermId>>, Error> {
        let Some(findings) = self.test(class, None, &[], |model| model.findings(Claim::SUBJECT))? else {
            return Ok(None);
        };
        let (mut above, mut open) = (Vec::new(), Vec::new());
        for (claim, is_certain) in findings {
            if let Claim::Type(_, other) = claim
                && is_open(other)
            {
                if is_certain { &mut above } else { &mut open }.push(other);
            }
        }
        while let Some(other) = open.pop() {
            let doubted: Vec<Claim> = open.iter().copied().map(member_of).collect();
            let prune = |model: &mut Tableau<'_>| {
                open.retain(|&other| model.shows(&member_of(other)));
                if open.is_empty() {
                    return;
                }
                for classes in model.class_sets().filter(|it| it.contains(&class)) {
                    open.retain(|other| classes.contains(other));
                }
            };
            if self.test(class, Some(other), &doubted, prune)?.is_none() {
                above.push(other);
            }
        }
        Ok(Some(above))
    }
}

/// The whole hierarchy, of which `known` is a part. An empty name gets its `bottom` above it.
pub(super) fn complete(
    problem: &Problem,
    data: &Data,
    known: &Taxonomy,
    ceilings: &Ceilings,
    tests: &Tests,
    bottom: impl Fn(TermId) -> TermId + Sync,
) -> Result<Taxonomy, Error> {
    let is_settled = |name: TermId| {
        known.supers(name) == [bottom(name)] || ceilings.get(&name).is_some_and(|it| it == known.supers(name))
    };
    let open: Vec<TermId> = known.names().filter(|&name| tests.contains_key(&name) && !is_settled(name)).collect();
    if open.is_empty() {
        return Ok(known.clone());
    }
    let bench = Bench::new(problem, data)?;
    let names: FxHashMap<TermId, TermId> = tests.iter().map(|(&name, classes)| (classes[1], name)).collect();
    let supers = |bench: &mut Bench<'_>, &name: &TermId| {
        let is_possible = |sup: &TermId| ceilings.get(&name).is_none_or(|it| it.binary_search(sup).is_ok());
        let is_open = |class| {
            names
                .get(&class)
                .is_some_and(|sup| known.supers(name).binary_search(sup).is_err() && is_possible(sup) && *sup != THING)
        };
        let Some(above) = bench.classes_above(tests[&name][0], is_open)? else { return Ok((name, vec![bottom(name)])) };
        let mut supers: Vec<TermId> =
            above.iter().map(|class| names[class]).chain(known.supers(name).iter().copied()).collect();
        supers.sort_unstable();
        Ok((name, supers))
    };
    let mut found: FxHashMap<TermId, Vec<TermId>> =
        open.par_iter().map_with(bench, supers).collect::<Result<_, Error>>()?;
    Ok(known.names().map(|name| (name, found.remove(&name).unwrap_or_else(|| known.supers(name).to_vec()))).collect())
}
