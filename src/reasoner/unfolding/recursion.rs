//! Takes the recursion out of a name that uses itself.

use super::elimination::substitute;
use super::{Arg, Atom, Clause, Name, Path, Unfolding};
use std::collections::BTreeMap;

/// How deep, and how wide, recursion is unrolled in the hope that it comes to an end.
const MAX_ROUNDS: usize = 6;
const MAX_UNROLLED: usize = 64;
const MAX_UNROLLED_ATOMS: usize = 12;
/// Each argument that recursion moves doubles the clauses.
const MAX_MOVING_ARGUMENTS: usize = 4;

fn are_distinct_variables(args: &[Arg]) -> bool {
    args.iter().enumerate().all(|(at, arg)| matches!(arg, Arg::Var(_)) && !args[..at].contains(arg))
}

fn are_all_of(name: Name, atoms: &[Atom]) -> bool {
    atoms.iter().all(|atom| atom.name() == Some(name))
}

/// R(y, x)  ⟹  R(x, y)
fn is_symmetry(name: Name, clause: &Clause) -> bool {
    matches!((&clause.head[..], &clause.body[..]), (&[x, y], [atom]) if atom.args[..] == [y, x])
        && are_all_of(name, &clause.body)
        && are_distinct_variables(&clause.head)
}

/// R(x, y), R(y, z)  ⟹  R(x, z)
fn is_transitivity(name: Name, clause: &Clause) -> bool {
    let (&[x, z], [a, b]) = (&clause.head[..], &clause.body[..]) else { return false };
    are_all_of(name, &clause.body)
        && [[a, b], [b, a]].into_iter().any(|[first, second]| {
            let y = first.args[1];
            first.args[0] == x && second.args[..] == [y, z] && are_distinct_variables(&[x, y, z])
        })
}

/// Symmetry is not needed where every other clause also holds in the mirror.
fn without_symmetry(name: Name, mut clauses: Vec<Clause>) -> Vec<Clause> {
    if clauses.extract_if(.., |clause| is_symmetry(name, clause)).count() > 0 {
        for mut clause in clauses.clone() {
            clause.head.reverse();
            clause.body.iter_mut().filter(|atom| atom.name() == Some(name)).for_each(|atom| atom.args.reverse());
            clauses.push(clause.renumbered());
        }
    }
    clauses
}

impl Unfolding<'_> {
    pub(super) fn without_recursion(&mut self, name: Name) -> Option<Vec<Clause>> {
        let clauses = without_symmetry(name, self.unsolved[&name].clone());
        self.repeat(name, &clauses).or_else(|| self.unroll(name, &clauses)).or_else(|| {
            let expanded = self.expand_steps(name, clauses)?;
            self.repeat(name, &expanded).or_else(|| self.unroll(name, &expanded))
        })
    }

    /// Gives each alternative of a step its own clause, since those that are no paths often add nothing.
    fn expand_steps(&mut self, name: Name, clauses: Vec<Clause>) -> Option<Vec<Clause>> {
        let (mut recursive, base): (Vec<_>, Vec<_>) = clauses.into_iter().partition(|clause| clause.uses(name));
        let atoms = recursive.iter().flat_map(|clause| &clause.body).filter(|atom| atom.args.len() > 1);
        for step in atoms.filter_map(Atom::name).filter(|it| self.solved.contains_key(it)).collect::<Vec<_>>() {
            recursive = substitute(&recursive, step, &self.alternatives(step))?;
        }
        Some(self.simplify(name, [base, recursive].concat()))
    }

    /// Applies the recursive clauses until all that they add is contained in what is there.
    fn unroll(&mut self, name: Name, clauses: &[Clause]) -> Option<Vec<Clause>> {
        let (recursive, base): (Vec<_>, Vec<_>) = clauses.iter().cloned().partition(|clause| clause.uses(name));
        let mut known = self.factor(name, base);
        known = self.simplify(name, known);
        for _ in 0..MAX_ROUNDS {
            let new = substitute(&recursive, name, &known)?;
            if new.len() > MAX_UNROLLED || new.iter().any(|clause| clause.body.len() > MAX_UNROLLED_ATOMS) {
                return None;
            }
            self.effort += new.len();
            let all = self.simplify(name, [known.clone(), new].concat());
            if all.iter().all(|clause| known.iter().any(|old| (&old.head, &old.body) == (&clause.head, &clause.body))) {
                return Some(all);
            }
            known = all;
        }
        None
    }

    /// P(x, y), R(…y…)  ⟹  R(…x…): the argument's position, and P.
    fn step(&mut self, name: Name, clause: &Clause) -> Option<(usize, Path)> {
        let (own, rest): (Vec<Atom>, Vec<Atom>) = clause.body.iter().cloned().partition(|it| it.name() == Some(name));
        let ([Atom { args, .. }], head) = (&own[..], &clause.head) else { return None };
        let [moved] = (0..head.len()).filter(|&at| head[at] != args[at]).collect::<Vec<_>>()[..] else { return None };
        let touches_others = |arg: &Arg| *arg != head[moved] && head.contains(arg);
        if !are_distinct_variables(&[&head[..], &[args[moved]]].concat())
            || rest.iter().flat_map(|atom| &atom.args).any(touches_others)
        {
            return None;
        }
        Some((moved, self.chain(&rest, head[moved], args[moved])?))
    }

    /// Arden's rule: the least solution of X = P·X ∪ B is P*·B.
    fn repeat(&mut self, name: Name, clauses: &[Clause]) -> Option<Vec<Clause>> {
        let (mut recursive, base): (Vec<_>, Vec<_>) = clauses.iter().cloned().partition(|clause| clause.uses(name));
        let is_transitive = recursive.extract_if(.., |clause| is_transitivity(name, clause)).count() > 0;
        let mut steps: BTreeMap<usize, Path> = BTreeMap::new();
        for clause in &recursive {
            let (position, path) = self.step(name, clause)?;
            let path = Path::either(steps.remove(&position).into_iter().chain([path]));
            steps.insert(position, path);
        }
        let mut solution = match self.as_one_path(&base, &steps, is_transitive) {
            Some(solution) => solution,
            None if is_transitive || steps.len() > MAX_MOVING_ARGUMENTS => return None,
            None => steps.into_iter().fold(self.factor(name, base), |clauses, (position, path)| {
                let moved = clauses.iter().cloned().map(|mut clause| {
                    let start = Arg::Var(clause.unused_variable());
                    let end = std::mem::replace(&mut clause.head[position], start);
                    clause.body.push(Atom::path(path.clone().repeated(), start, end));
                    clause
                });
                clauses.iter().cloned().chain(moved.filter(|_| !path.is_empty())).collect()
            }),
        };
        let origins = || clauses.iter().filter(|clause| clause.uses(name)).flat_map(|clause| &clause.origins);
        solution.iter_mut().for_each(|clause| clause.origins.extend(origins()));
        Some(solution)
    }

    /// The solution as a single path, if the base is one: the steps before it, the base, and the steps after it.
    fn as_one_path(
        &mut self,
        base: &[Clause],
        steps: &BTreeMap<usize, Path>,
        is_transitive: bool,
    ) -> Option<Vec<Clause>> {
        if base.iter().any(|clause| clause.head.len() != 2 || clause.names().any(|it| !self.solved.contains_key(&it))) {
            return None;
        }
        // Transitivity makes nothing of a loop.
        let mut base = self.flatten_solved(base.to_vec());
        let mut solution: Vec<Clause> =
            base.extract_if(.., |it| steps.is_empty() && it.head[0] == it.head[1]).collect();
        let before = steps.get(&0).and_then(|path| path.clone().optionally_repeated());
        let after = steps.get(&1).and_then(|path| path.inverse().optionally_repeated());
        let path = Path::sequence(before.into_iter().chain([self.path_of(&base)?]).chain(after));
        let (path, ends) = (if is_transitive { path.repeated() } else { path }, [Arg::Var(0), Arg::Var(1)]);
        solution.extend((!path.is_empty()).then(|| Clause::new(ends, [Atom::path(path, ends[0], ends[1])])));
        Some(solution)
    }
}
