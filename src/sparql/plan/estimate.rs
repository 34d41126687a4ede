//! Foresees what a pattern gives, by evaluating it on a sample and counting in the index.

use crate::model::{Interner, Pattern, TermId, stored_term};
use crate::sparql::scope::Variables;
use crate::sparql::source::Source;
use spargebra::algebra::PropertyPathExpression as Path;
use spargebra::term::{GroundTerm, Term, TermPattern, TriplePattern, Variable};

const SAMPLE: usize = 24;
/// How many steps of a closure are sampled.
const WALK: usize = 6;
/// In a sample, the value of a variable that is bound, but to something that takes evaluating to know.
const UNKNOWN: TermId = TermId(u32::MAX);

/// The values by the number of their variable. Those past its end are unbound.
#[derive(Clone, Default)]
struct Solution(Vec<Option<TermId>>);

impl Solution {
    fn get(&self, slot: Slot) -> Option<TermId> {
        match slot {
            Slot::Term(term) => Some(term),
            Slot::Variable(variable) => self.0.get(variable).copied().flatten(),
        }
    }

    /// Keeps a value that is known.
    fn bind(&mut self, slot: Slot, term: TermId) {
        if let (Slot::Variable(variable), None | Some(UNKNOWN)) = (slot, self.get(slot)) {
            self.0.resize(self.0.len().max(variable + 1), None);
            self.0[variable] = Some(term);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    Term(TermId),
    Variable(usize),
}

/// The solutions at some point of a plan.
#[derive(Clone)]
pub(super) struct Estimate {
    /// Never empty.
    sample: Vec<Solution>,
    pub size: f64,
    /// How many solutions were made on the way.
    pub cost: f64,
}

impl Estimate {
    /// What a query starts from: one solution that binds nothing.
    pub fn start() -> Self {
        Self { sample: vec![Solution::default()], size: 1.0, cost: 0.0 }
    }

    /// The same solutions, with nothing spent on them.
    pub fn given(&self) -> Self {
        Self { cost: 0.0, ..self.clone() }
    }

    pub fn binds_nothing(&self) -> bool {
        self.sample.iter().all(|solution| solution.0.is_empty())
    }

    pub fn union(mut self, other: Self, input: &Self) -> Self {
        self.sample.truncate(SAMPLE);
        self.sample.extend(other.sample.into_iter().take(SAMPLE));
        Self { sample: self.sample, size: self.size + other.size, cost: self.cost + other.cost - input.cost }
    }

    /// Makes a join's estimate that of an `OPTIONAL`, after which its variables may still be unbound.
    pub fn keep_unmatched(&mut self, left: &Self) {
        self.sample.truncate(SAMPLE);
        self.sample.extend(left.sample.iter().take(SAMPLE / 4).cloned());
        self.size = self.size.max(left.size);
    }

    /// A join with solutions that were found apart. Its size is the caller's guess.
    pub fn joined(&self, other: &Self, size: f64) -> Self {
        let count = self.sample.len().max(other.sample.len());
        let pairs = self.sample.iter().cycle().zip(other.sample.iter().cycle()).take(count);
        let sample = pairs.map(|(own, other)| {
            let mut both = own.clone();
            let values = other.0.iter().enumerate().filter_map(|(variable, term)| Some((variable, (*term)?)));
            values.for_each(|(variable, term)| both.bind(Slot::Variable(variable), term));
            both
        });
        Self { sample: sample.collect(), size, cost: self.cost + other.cost + size }
    }

    fn binds(&self, slot: Slot) -> bool {
        self.sample.iter().all(|solution| solution.get(slot).is_some())
    }

    fn followed_by(&self, sample: Vec<Solution>, fan_out: f64) -> Self {
        Self { sample, size: self.size * fan_out, cost: self.cost + self.size * fan_out }
    }
}

pub(super) struct Estimator<'a> {
    source: &'a dyn Source,
    variables: Interner<Variable>,
}

impl<'a> Estimator<'a> {
    pub fn new(source: &'a dyn Source) -> Self {
        Self { source, variables: Interner::default() }
    }

    fn variable(&mut self, variable: &Variable) -> Slot {
        Slot::Variable(self.variables.insert_full(variable.clone()).0)
    }

    fn slot(&mut self, term: TermPattern) -> Slot {
        match term {
            TermPattern::Variable(variable) => self.variable(&variable),
            _ => Slot::Term(Term::try_from(term).map_or(UNKNOWN, |term| self.source.intern(&stored_term(term)))),
        }
    }

    pub fn slots(&mut self, triple: &TriplePattern) -> [Slot; 3] {
        [triple.subject.clone(), triple.predicate.clone().into(), triple.object.clone()].map(|term| self.slot(term))
    }

    /// The triple for a lookup after `input`. A triple term in it has a value only once all its `variables` have.
    pub fn after(&mut self, triple: [Slot; 3], variables: &Variables<'_>, input: &Estimate) -> [Slot; 3] {
        let is_triple_term = |slot| matches!(slot, Slot::Term(UNKNOWN));
        let is_settled = |estimator: &mut Self, variable| {
            let slot = estimator.variable(variable);
            triple.contains(&slot) || input.binds(slot)
        };
        if !triple.into_iter().any(is_triple_term) || variables.iter().all(|variable| is_settled(self, variable)) {
            return triple;
        }
        let open = self.variable(&Variable::new_unchecked(format!("<<{}>>", self.variables.len())));
        triple.map(|slot| if is_triple_term(slot) { open } else { slot })
    }

    pub fn is_bound(&mut self, variable: &Variable, input: &Estimate) -> bool {
        input.binds(self.variable(variable))
    }

    /// Binds the variable to the term, or to something unknown.
    pub fn bind(&mut self, variable: &Variable, term: Option<Term>, solutions: &mut Estimate) {
        let (slot, term) = (self.variable(variable), term.map_or(UNKNOWN, |it| self.source.intern(&stored_term(it))));
        solutions.sample.iter_mut().for_each(|solution| solution.bind(slot, term));
    }

    /// The solutions with these variables only.
    pub fn project(&mut self, variables: &[Variable], solutions: &Estimate) -> Estimate {
        let slots: Vec<Slot> = variables.iter().map(|variable| self.variable(variable)).collect();
        let sample = solutions.sample.iter().map(|solution| {
            let mut kept = Solution::default();
            slots
                .iter()
                .filter_map(|&slot| Some((slot, solution.get(slot)?)))
                .for_each(|(at, term)| kept.bind(at, term));
            kept
        });
        Estimate { sample: sample.collect(), ..*solutions }
    }

    /// Every row is compared with every solution.
    pub fn values(&mut self, variables: &[Variable], rows: &[Vec<Option<GroundTerm>>], input: &Estimate) -> Estimate {
        let slots: Vec<Slot> = variables.iter().map(|variable| self.variable(variable)).collect();
        let mut table = Estimate::start();
        for (position, row) in rows.iter().step_by(rows.len().div_ceil(SAMPLE).max(1)).enumerate() {
            table.sample.resize(position + 1, Solution::default());
            for (&slot, term) in slots.iter().zip(row).filter_map(|(slot, term)| Some((slot, term.clone()?))) {
                table.sample[position].bind(slot, self.source.intern(&stored_term(term.into())));
            }
        }
        let pairs = input.size * rows.len() as f64;
        let size = if slots.iter().any(|&slot| input.binds(slot)) { input.size / 2.0 } else { pairs };
        Estimate { cost: input.cost + pairs, ..input.joined(&table, size) }
    }

    /// What the triple asks of the index for a solution. An unknown value is taken to be a typical one.
    fn lookup(&self, triple: [Slot; 3], solution: &Solution) -> Pattern {
        let pattern = triple.map(|slot| solution.get(slot));
        if !pattern.contains(&Some(UNKNOWN)) {
            return pattern;
        }
        let open = pattern.map(|term| term.filter(|&term| term != UNKNOWN));
        let Some(example) = self.source.sample(open, 2).pop() else { return open };
        std::array::from_fn(|place| pattern[place].map(|_| example.terms()[place]))
    }

    /// How many matches the triple has for an average solution.
    pub fn fan_out(&self, triple: [Slot; 3], input: &Estimate) -> f64 {
        let total: usize = input.sample.iter().map(|solution| self.source.count(self.lookup(triple, solution))).sum();
        // A sample without a match only shows that they are rare.
        (total as f64).max(0.5) / input.sample.len() as f64
    }

    pub fn triple(&self, triple: [Slot; 3], fan_out: f64, input: &Estimate) -> Estimate {
        let extend = |lookup: &dyn Fn(&Solution) -> Pattern| {
            let mut extended = Vec::new();
            for solution in &input.sample {
                for found in self.source.sample(lookup(solution), SAMPLE.div_ceil(input.sample.len())) {
                    let mut solution = solution.clone();
                    triple.into_iter().zip(found.terms()).for_each(|(slot, term)| solution.bind(slot, term));
                    extended.push(solution);
                }
            }
            extended.truncate(2 * SAMPLE);
            extended
        };
        let mut sample = extend(&|solution| self.lookup(triple, solution));
        if sample.is_empty() {
            // The steps that follow still need typical values for the triple's variables.
            sample = extend(&|_| self.lookup(triple, &Solution::default()));
        }
        if sample.is_empty() {
            sample.push(input.sample[0].clone());
            triple.into_iter().for_each(|slot| sample[0].bind(slot, UNKNOWN));
        }
        input.followed_by(sample, fan_out)
    }

    /// The evaluator walks a closure from its subject if that is bound, else from its object, else from every node.
    pub fn closure(&mut self, subject: &TermPattern, path: &Path, object: &TermPattern, input: &Estimate) -> Estimate {
        let (subject, object) = (self.slot(subject.clone()), self.slot(object.clone()));
        let (from, to) = if input.binds(subject) { (subject, object) } else { (object, subject) };
        let mut edges = Vec::new();
        self.collect_edges(path, !input.binds(subject), &mut edges);
        let edge_count: usize = edges.iter().map(|&(predicate, _)| self.source.count([None, predicate, None])).sum();
        let (reached, ends) = match input.binds(from) {
            true => self.walk(input.sample.iter().filter_map(|it| it.get(from)).collect(), &edges, edge_count as f64),
            false if matches!(path, Path::OneOrMore(_)) => ((WALK * edge_count) as f64, Vec::new()),
            false => ((WALK * edge_count + self.source.count([None; 3])) as f64, Vec::new()),
        };
        let solutions = input.sample.iter().cycle().take(input.sample.len().max(ends.len()));
        let sample = solutions.enumerate().map(|(position, solution)| {
            let mut solution = solution.clone();
            solution.bind(from, UNKNOWN);
            solution.bind(to, ends.get(position).copied().unwrap_or(UNKNOWN));
            solution
        });
        let walked = input.followed_by(sample.collect(), reached);
        if input.binds(to) { Estimate { size: input.size / 2.0, ..walked } } else { walked }
    }

    /// The predicates of a path, each with whether it is followed backwards.
    fn collect_edges(&self, path: &Path, is_inverse: bool, edges: &mut Vec<(Option<TermId>, bool)>) {
        match path {
            Path::NamedNode(name) => edges.push((Some(self.source.intern(&name.clone().into())), is_inverse)),
            Path::NegatedPropertySet(_) => edges.push((None, is_inverse)),
            Path::Reverse(path) => self.collect_edges(path, !is_inverse, edges),
            Path::ZeroOrMore(path) | Path::OneOrMore(path) | Path::ZeroOrOne(path) => {
                self.collect_edges(path, is_inverse, edges);
            }
            Path::Sequence(left, right) | Path::Alternative(left, right) => {
                [left, right].into_iter().for_each(|path| self.collect_edges(path, is_inverse, edges));
            }
        }
    }

    /// How many nodes an average one of `frontier` reaches, and some of them.
    fn walk(&self, mut frontier: Vec<TermId>, edges: &[(Option<TermId>, bool)], most: f64) -> (f64, Vec<TermId>) {
        let (mut level, mut reached, mut ends) = (1.0, 1.0, Vec::new());
        for _ in 0..WALK {
            let (mut count, mut next) = (0, Vec::new());
            for (&node, &(predicate, is_inverse)) in frontier.iter().flat_map(|it| edges.iter().map(move |e| (it, e))) {
                let (near, far) = (Slot::Term(node), Slot::Variable(0));
                let (subject, object) = if is_inverse { (far, near) } else { (near, far) };
                let pattern = self.lookup([subject, predicate.map_or(far, Slot::Term), object], &Solution::default());
                count += self.source.count(pattern);
                let found = self.source.sample(pattern, SAMPLE.div_ceil(frontier.len()));
                next.extend(found.into_iter().map(|edge| if is_inverse { edge.subject } else { edge.object }));
            }
            level *= count as f64 / frontier.len() as f64;
            reached += level;
            next.truncate(SAMPLE);
            if next.is_empty() {
                return (reached.min(most + 1.0), ends);
            }
            ends.clone_from(&next);
            frontier = next;
        }
        // A walk that goes on may be along a long chain, so it is taken to be halfway between this and everything.
        ((reached.min(most) * most).sqrt() + 1.0, ends)
    }
}
