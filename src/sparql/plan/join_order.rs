//! Orders the operands of a join: greedily, from each promising start.

use super::estimate::{Estimate, Slot};
use super::{Plan, Planner, hash_join};
use crate::sparql::algebra::lateral;
use crate::sparql::scope::{Bindings, Variables, certain, in_scope, read_by};
use crate::sparql::trivial::brings_unlisted_answers;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::GroundTerm;

/// A plan that makes fewer solutions than this on its way is not worth improving.
const CHEAP: f64 = 2000.0;
/// Among more operands, only the rarest is tried as the start.
const MAX_STARTS: usize = 12;
/// More operands stay in the order in which they are written, as far as that keeps them connected.
const MAX_ORDERED: usize = 64;

struct Operand<'q> {
    pattern: &'q GraphPattern,
    variables: Variables<'q>,
    /// `Some` for a single triple.
    triple: Option<[Slot; 3]>,
    must_lead: bool,
}

/// A filter around the join. The evaluator applies it as soon as its variables are bound.
pub(super) struct Condition<'q> {
    variables: Variables<'q>,
    selectivity: f64,
}

impl<'q> Condition<'q> {
    pub fn all_of(expression: &'q Expression) -> Vec<Self> {
        let selectivity = match expression {
            Expression::And(left, right) => return [left, right].into_iter().flat_map(|it| Self::all_of(it)).collect(),
            Expression::Equal(..) | Expression::SameTerm(..) | Expression::In(..) => 0.01,
            Expression::Not(_) => 0.9,
            _ => 0.3,
        };
        vec![Self { variables: read_by(expression), selectivity }]
    }
}

/// The join of some operands.
struct Prefix<'q> {
    /// In order, each with whether it is looked up for each solution of those before it.
    steps: Vec<(GraphPattern, bool)>,
    bindings: Bindings<'q>,
    estimate: Estimate,
}

impl Prefix<'_> {
    fn into_plan(self) -> Plan {
        let mut steps = self.steps.into_iter();
        let first = steps.next().map(|(pattern, _)| pattern).unwrap_or_default();
        let join = |left, (right, is_lookup)| if is_lookup { lateral(left, right) } else { hash_join(left, right) };
        Plan { pattern: steps.fold(first, join), estimate: self.estimate }
    }
}

/// One way to go on from a prefix.
enum Step {
    Triple { slots: [Slot; 3], fan_out: f64 },
    Other { plan: Plan, is_lookup: bool },
}

impl Planner<'_> {
    pub(super) fn join(&mut self, pattern: &GraphPattern, conditions: &[Condition<'_>], input: &Estimate) -> Plan {
        let (mut triples, mut others) = (Vec::new(), Vec::new());
        flatten(pattern, &mut triples, &mut others);
        let operands: Vec<Operand<'_>> = triples.iter().chain(others).map(|it| self.operand(it)).collect();
        // With bindings from outside, the parts are small, and a lookup costs less than a hash table.
        let parts = if input.binds_nothing() { independent_parts(&operands) } else { vec![operands.iter().collect()] };
        let mut plans: Vec<Plan> = parts.iter().map(|part| self.best_order(part, conditions, input)).collect();
        let last = plans.pop().unwrap_or_else(|| Plan { pattern: GraphPattern::default(), estimate: input.clone() });
        plans.into_iter().fold(last, |left, right| Plan {
            estimate: left.estimate.joined(&right.estimate, left.estimate.size * right.estimate.size / input.size),
            pattern: hash_join(left.pattern, right.pattern),
        })
    }

    fn operand<'q>(&mut self, pattern: &'q GraphPattern) -> Operand<'q> {
        let triple = match pattern {
            GraphPattern::Bgp { patterns } => patterns.first().map(|triple| self.estimator.slots(triple)),
            _ => None,
        };
        Operand { pattern, variables: in_scope(pattern), triple, must_lead: must_lead(pattern) }
    }

    fn best_order(&mut self, operands: &[&Operand<'_>], conditions: &[Condition<'_>], input: &Estimate) -> Plan {
        let mut best = self.greedy(operands, None, conditions, input);
        if (2..=MAX_STARTS).contains(&operands.len()) && !operands.iter().any(|operand| operand.must_lead) {
            for first in 0..operands.len() {
                if best.estimate.cost - input.cost < CHEAP || !self.may_compare() {
                    break;
                }
                let other = self.greedy(operands, Some(first), conditions, input);
                if other.estimate.cost < best.estimate.cost {
                    best = other;
                }
            }
        }
        best.into_plan()
    }

    /// Goes on from `first`, always with the operand that makes the fewest solutions.
    fn greedy<'q>(
        &mut self,
        operands: &[&Operand<'q>],
        mut first: Option<usize>,
        conditions: &[Condition<'_>],
        input: &Estimate,
    ) -> Prefix<'q> {
        let (mut open, mut conditions) = (operands.to_vec(), Vec::from_iter(conditions));
        let mut prefix = Prefix { steps: Vec::new(), bindings: Bindings::default(), estimate: input.clone() };
        loop {
            let mut forced = first.take().or_else(|| open.iter().position(|operand| operand.must_lead));
            if forced.is_none() && !open.is_empty() && (open.len() > MAX_ORDERED || !self.may_compare()) {
                forced = Some(open.iter().position(|it| self.is_connected(it, &prefix)).unwrap_or(0));
            }
            let candidates = forced.map_or(0..open.len(), |position| position..position + 1);
            let steps = candidates.map(|position| (position, self.step(open[position], &prefix, input)));
            let Some((position, (_, step))) = steps.min_by(|a, b| a.1.0.total_cmp(&b.1.0)) else { return prefix };
            let operand = open.remove(position);
            let (plan, is_lookup) = match step {
                Step::Other { plan, is_lookup } => (plan, is_lookup),
                Step::Triple { slots, fan_out } => {
                    let estimate = self.matches(operand, slots, fan_out, &prefix.estimate);
                    (Plan { pattern: operand.pattern.clone(), estimate }, true)
                }
            };
            prefix.steps.push((plan.pattern, is_lookup));
            prefix.bindings.possible.extend(&operand.variables);
            prefix.bindings.certain.extend(certain(operand.pattern));
            prefix.estimate = plan.estimate;
            for applied in
                conditions.extract_if(.., |condition| condition.variables.is_subset(&prefix.bindings.possible))
            {
                prefix.estimate.size *= applied.selectivity;
            }
        }
    }

    /// The solutions after looking a triple up for each of `input`.
    fn matches(&mut self, triple: &Operand<'_>, slots: [Slot; 3], fan_out: f64, input: &Estimate) -> Estimate {
        let mut estimate = self.estimator.triple(slots, fan_out, input);
        // The variables in a triple term have no slots.
        for variable in &triple.variables {
            if !self.estimator.is_bound(variable, &estimate) {
                self.estimator.bind(variable, None, &mut estimate);
            }
        }
        estimate
    }

    fn is_connected(&mut self, operand: &Operand<'_>, prefix: &Prefix<'_>) -> bool {
        operand.variables.iter().any(|variable| self.estimator.is_bound(variable, &prefix.estimate))
    }

    /// The step, and what it adds to the cost.
    fn step(&mut self, operand: &Operand<'_>, prefix: &Prefix<'_>, input: &Estimate) -> (f64, Step) {
        let before = &prefix.estimate;
        if let Some(slots) = operand.triple {
            self.spend(1);
            let (written, slots) = (slots, self.estimator.after(slots, &operand.variables, before));
            let fan_out = self.estimator.fan_out(slots, before);
            // No index has the parts of triple terms, so each lookup by a part would read them all.
            if slots != written && !operand.variables.is_disjoint(&prefix.bindings.possible) {
                let alone = self.matches(operand, slots, self.estimator.fan_out(slots, input), &input.given());
                let estimate = before.joined(&alone, before.size);
                if estimate.cost - before.cost < before.size * fan_out {
                    let plan = Plan { pattern: operand.pattern.clone(), estimate };
                    return (plan.estimate.cost - before.cost, Step::Other { plan, is_lookup: false });
                }
            }
            return (before.size * fan_out, Step::Triple { slots, fan_out });
        }
        let (plan, is_lookup) = match prefix.steps.is_empty() {
            true => (self.plan(operand.pattern, input), true),
            false => self.right_side(operand.pattern, &prefix.bindings, before, input),
        };
        (plan.estimate.cost - before.cost, Step::Other { plan, is_lookup })
    }
}

/// Takes a tree of joins apart, with each triple as a pattern of its own.
fn flatten<'q>(pattern: &'q GraphPattern, triples: &mut Vec<GraphPattern>, others: &mut Vec<&'q GraphPattern>) {
    match pattern {
        GraphPattern::Bgp { patterns } => {
            triples.extend(patterns.iter().map(|triple| GraphPattern::Bgp { patterns: vec![triple.clone()] }));
        }
        GraphPattern::Join { left, right } => [left, right].into_iter().for_each(|it| flatten(it, triples, others)),
        _ => others.push(pattern),
    }
}

/// Sets of operands that share no variable. Lone operands stay with another set, where they cost only their matches.
fn independent_parts<'a, 'q>(operands: &'a [Operand<'q>]) -> Vec<Vec<&'a Operand<'q>>> {
    if operands.len() > MAX_ORDERED {
        return vec![operands.iter().collect()];
    }
    let mut parts: Vec<Vec<&Operand<'_>>> = Vec::new();
    for operand in operands {
        let touches =
            |part: &mut Vec<&Operand<'_>>| part.iter().any(|it| !it.variables.is_disjoint(&operand.variables));
        let joined = parts.extract_if(.., touches).flatten().chain([operand]).collect();
        parts.push(joined);
    }
    let lone: Vec<_> = parts.extract_if(.., |part| part.len() == 1).flatten().collect();
    match parts.first_mut() {
        Some(first) => first.extend(lone),
        None => parts.push(lone),
    }
    parts
}

/// `VALUES` or `BIND` that spell out a term such as `owl:sameAs`. Only a lookup with it finds all its answers.
fn must_lead(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Values { bindings, .. } => {
            let mut terms = bindings.iter().flatten().flatten();
            terms.any(|term| matches!(term, GroundTerm::NamedNode(name) if brings_unlisted_answers(name)))
        }
        GraphPattern::Extend { inner, expression: Expression::NamedNode(name), .. } => {
            brings_unlisted_answers(name) || must_lead(inner)
        }
        _ => false,
    }
}
