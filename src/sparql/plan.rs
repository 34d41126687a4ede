//! Orders the triples of each basic graph pattern, and joins them by index lookups.
//!
//! The planner runs the join on a sample. At each step it counts, in the index, how many matches each remaining
//! triple has for the sampled solutions, and takes the one with the fewest.

use super::algebra::{children, variables_of};
use super::source::Source;
use crate::model::{Interner, Pattern, TermId, stored_term};
use spargebra::algebra::GraphPattern;
use spargebra::term::{Term, TermPattern, TriplePattern, Variable};

const SAMPLE: usize = 24;
/// A plan that makes fewer solutions than this on its way is not worth improving.
const CHEAP: f64 = 2000.0;
/// In a longer pattern, only the rarest triple is tried as the start.
const MAX_STARTS: usize = 12;
/// A longer pattern stays in the order in which it is written.
const MAX_PLANNED: usize = 64;

#[derive(Clone, Copy)]
enum Slot {
    Term(TermId),
    Variable(usize),
}

type Solution = Vec<Option<TermId>>;

/// `bound` are the variables that will have values whenever the pattern is evaluated.
pub(super) fn plan(pattern: &mut GraphPattern, bound: &[Variable], source: &dyn Source) {
    match pattern {
        GraphPattern::Bgp { patterns } => *pattern = chain(std::mem::take(patterns), bound, source),
        GraphPattern::Join { left, right } if leads(left, right) || leads(right, left) => {
            let (left, right) = if leads(left, right) { (left, right) } else { (right, left) };
            *pattern = GraphPattern::Lateral { left: std::mem::take(left), right: std::mem::take(right) };
            plan(pattern, bound, source);
        }
        _ => {
            let (own_inputs, outer) = match pattern {
                GraphPattern::Join { .. } | GraphPattern::Union { .. } | GraphPattern::Minus { .. } => (2, bound),
                GraphPattern::Project { .. } => (1, &[][..]),
                _ => (1, bound),
            };
            let mut children = children(pattern);
            let mut inner = outer.to_vec();
            if children.len() > own_inputs {
                inner.extend(variables_of(children[0]));
            }
            for (position, child) in children.iter_mut().enumerate() {
                plan(child, if position < own_inputs { outer } else { &inner }, source);
            }
        }
    }
}

/// Whether `second` is best looked up for each solution of `first`, which is short and written out.
fn leads(first: &GraphPattern, second: &GraphPattern) -> bool {
    let is_written_out = match first {
        GraphPattern::Values { .. } => true,
        GraphPattern::Extend { inner, .. } => **inner == GraphPattern::default(),
        _ => false,
    };
    is_written_out
        && matches!(second, GraphPattern::Bgp { .. })
        && variables_of(second).iter().any(|variable| variables_of(first).contains(variable))
}

fn chain(triples: Vec<TriplePattern>, bound: &[Variable], source: &dyn Source) -> GraphPattern {
    let order = match triples.len() {
        2..=MAX_PLANNED => Planner::new(&triples, bound, source).best_order(),
        _ => (0..triples.len()).collect(),
    };
    let steps = order.into_iter().map(|position| GraphPattern::Bgp { patterns: vec![triples[position].clone()] });
    steps.reduce(|left, right| GraphPattern::Lateral { left: left.into(), right: right.into() }).unwrap_or_default()
}

struct Planner<'a> {
    source: &'a dyn Source,
    triples: Vec<[Slot; 3]>,
    /// Typical values for the variables that are bound from outside.
    start: Solution,
}

impl<'a> Planner<'a> {
    fn new(triples: &[TriplePattern], bound: &[Variable], source: &'a dyn Source) -> Self {
        let mut variables: Interner<TermPattern> = Interner::default();
        let mut slot = |term: TermPattern| match term {
            TermPattern::Variable(_) | TermPattern::BlankNode(_) => Slot::Variable(variables.insert_full(term).0),
            _ => Term::try_from(term).map_or(Slot::Variable(0), |term| Slot::Term(source.intern(&stored_term(term)))),
        };
        let triples: Vec<[Slot; 3]> = triples
            .iter()
            .map(|triple| {
                [triple.subject.clone(), triple.predicate.clone().into(), triple.object.clone()].map(&mut slot)
            })
            .collect();
        let mut planner = Self { source, triples, start: vec![None; variables.len()] };
        for variable in bound.iter().filter_map(|variable| variables.get_index_of(&TermPattern::from(variable.clone())))
        {
            let has_it = |triple: &usize| {
                planner.triples[*triple].iter().any(|slot| matches!(slot, Slot::Variable(v) if *v == variable))
            };
            let open = vec![vec![None; variables.len()]];
            let example =
                (0..planner.triples.len()).filter(has_it).find_map(|triple| planner.extend(&open, triple).pop());
            planner.start[variable] = example.and_then(|solution| solution[variable]);
        }
        planner
    }

    fn pattern(&self, solution: &Solution, triple: usize) -> Pattern {
        self.triples[triple].map(|slot| match slot {
            Slot::Term(term) => Some(term),
            Slot::Variable(variable) => solution[variable],
        })
    }

    /// How many matches the triple has for an average solution.
    fn fan_out(&self, solutions: &[Solution], triple: usize) -> f64 {
        let total: usize = solutions.iter().map(|solution| self.source.count(self.pattern(solution, triple))).sum();
        // A sample without a match only shows that they are rare.
        (total as f64).max(0.5) / solutions.len() as f64
    }

    fn extend(&self, solutions: &[Solution], triple: usize) -> Vec<Solution> {
        let mut extended = Vec::new();
        let extend = |extended: &mut Vec<Solution>, solution: &Solution, pattern: Pattern| {
            for found in self.source.sample(pattern, SAMPLE.div_ceil(solutions.len())) {
                let mut solution = solution.clone();
                for (slot, term) in self.triples[triple].into_iter().zip(found.terms()) {
                    if let Slot::Variable(variable) = slot {
                        solution[variable].get_or_insert(term);
                    }
                }
                extended.push(solution);
            }
        };
        solutions.iter().for_each(|solution| extend(&mut extended, solution, self.pattern(solution, triple)));
        if extended.is_empty() {
            // The steps that follow still need typical values for the triple's variables.
            let alone = self.pattern(&vec![None; self.start.len()], triple);
            solutions.iter().for_each(|solution| extend(&mut extended, solution, alone));
        }
        extended.truncate(2 * SAMPLE);
        extended
    }

    /// The order that goes on greedily from `first`, and how many solutions it makes on its way.
    fn greedy(&self, first: Option<usize>) -> (f64, Vec<usize>) {
        let (mut open, mut order): (Vec<usize>, _) = ((0..self.triples.len()).collect(), Vec::new());
        let (mut solutions, mut size, mut cost) = (vec![self.start.clone()], 1.0, 0.0);
        while !solutions.is_empty() {
            let allowed = open.iter().filter(|&&triple| !order.is_empty() || first.is_none_or(|first| first == triple));
            let choices = allowed.map(|&triple| (self.fan_out(&solutions, triple), triple));
            let Some((fan_out, next)) = choices.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            size *= fan_out;
            cost += size;
            open.retain(|&triple| triple != next);
            order.push(next);
            solutions = self.extend(&solutions, next);
        }
        order.extend(open);
        (cost, order)
    }

    fn best_order(&self) -> Vec<usize> {
        let greedy = self.greedy(None);
        let starts = if greedy.0 < CHEAP || self.triples.len() > MAX_STARTS { 0 } else { self.triples.len() };
        let others = (0..starts).map(|first| self.greedy(Some(first)));
        others.fold(greedy, |best, other| if other.0 < best.0 { other } else { best }).1
    }
}
