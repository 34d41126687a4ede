//! Chooses the order and the method of every join, knowing what is bound before it.
//!
//! The plan is algebra again. A lookup for each solution is a `LATERAL`, which the evaluator never reorders. Every other
//! join is by hashing, with each side evaluated on its own.

mod estimate;
mod join_order;

use super::algebra::{filter, lateral, not_exists, parts_mut, subpatterns, tested_by_mut, unit};
use super::features::is_triple_pattern;
use super::scope::{Bindings, accepts_bindings, always_overlap, certain, in_scope};
use super::source::Source;
use estimate::{Estimate, Estimator};
use join_order::Condition;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};

/// After this many estimates, the rest of a query is planned without comparing alternatives.
const EFFORT: usize = 20_000;
/// `VALUES` with more rows are worth a hash table.
const FEW_ROWS: usize = 16;
/// A guess at how many solutions a `SERVICE` gives.
const REMOTE_SIZE: f64 = 1000.0;

/// The pattern must be one that [`conform`](super::conform::conform) gave.
pub(super) fn plan(pattern: &GraphPattern, source: &dyn Source) -> GraphPattern {
    Planner { estimator: Estimator::new(source), effort_left: EFFORT }.plan(pattern, &Estimate::start()).pattern
}

struct Plan {
    pattern: GraphPattern,
    estimate: Estimate,
}

struct Planner<'a> {
    estimator: Estimator<'a>,
    effort_left: usize,
}

impl Planner<'_> {
    fn spend(&mut self, effort: usize) {
        self.effort_left = self.effort_left.saturating_sub(effort);
    }

    fn may_compare(&self) -> bool {
        self.effort_left > 0
    }

    /// The plan for evaluating the pattern with each solution of `input`.
    fn plan(&mut self, pattern: &GraphPattern, input: &Estimate) -> Plan {
        self.spend(1);
        let as_written = |estimate| Plan { pattern: pattern.clone(), estimate };
        match pattern {
            GraphPattern::Bgp { .. } | GraphPattern::Join { .. } => self.join(pattern, &[], input),
            GraphPattern::Path { subject, path, object } => {
                as_written(self.estimator.closure(subject, path, object, input))
            }
            GraphPattern::Values { variables, bindings } => {
                self.spend(bindings.len() / FEW_ROWS);
                as_written(self.estimator.values(variables, bindings, input))
            }
            GraphPattern::Service { .. } => {
                let mut estimate = input.joined(&Estimate::start(), input.size * REMOTE_SIZE);
                in_scope(pattern).into_iter().for_each(|variable| self.estimator.bind(variable, None, &mut estimate));
                as_written(estimate)
            }
            GraphPattern::Lateral { left, right } => {
                let left = self.plan(left, input);
                let right = self.plan(right, &left.estimate);
                Plan { pattern: lateral(left.pattern, right.pattern), estimate: right.estimate }
            }
            GraphPattern::Union { left, right } => {
                let (left, right) = (self.plan(left, input), self.plan(right, input));
                Plan {
                    pattern: GraphPattern::Union { left: left.pattern.into(), right: right.pattern.into() },
                    estimate: left.estimate.union(right.estimate, input),
                }
            }
            GraphPattern::LeftJoin { left, right, expression } => self.optional(left, right, expression, input),
            GraphPattern::Minus { left, right } => self.minus(left, right, input),
            GraphPattern::Filter { inner, expr } => {
                let inner = self.join(inner, &Condition::all_of(expr), input);
                self.above(inner, |inner| GraphPattern::Filter { inner, expr: expr.clone() })
            }
            GraphPattern::Extend { inner, variable, expression } => {
                let inner = self.plan(inner, input);
                let extend =
                    |inner| GraphPattern::Extend { inner, variable: variable.clone(), expression: expression.clone() };
                let mut plan = self.above(inner, extend);
                let constant = match expression {
                    Expression::NamedNode(name) => Some(name.clone().into()),
                    Expression::Literal(literal) => Some(literal.clone().into()),
                    _ => None,
                };
                self.estimator.bind(variable, constant, &mut plan.estimate);
                plan
            }
            GraphPattern::Graph { name, inner } => {
                let mut inner = self.plan(inner, input);
                if let NamedNodePattern::Variable(name) = name {
                    self.estimator.bind(name, None, &mut inner.estimate);
                }
                self.above(inner, |inner| GraphPattern::Graph { name: name.clone(), inner })
            }
            GraphPattern::Project { inner, variables } => {
                let visible = self.estimator.project(variables, &input.given());
                let mut inner = self.plan(inner, &visible);
                let projected = self.estimator.project(variables, &inner.estimate);
                inner.estimate = input.joined(&projected, projected.size);
                self.above(inner, |inner| GraphPattern::Project { inner, variables: variables.clone() })
            }
            GraphPattern::Group { inner, variables, aggregates } => {
                let inner = self.plan(inner, input);
                let group =
                    |inner| GraphPattern::Group { inner, variables: variables.clone(), aggregates: aggregates.clone() };
                let mut plan = self.above(inner, group);
                aggregates.iter().for_each(|(variable, _)| self.estimator.bind(variable, None, &mut plan.estimate));
                plan.estimate.size = if variables.is_empty() { input.size } else { plan.estimate.size / 2.0 };
                plan
            }
            &GraphPattern::Slice { ref inner, start, length } => {
                let mut inner = self.plan(inner, input);
                let most = length.map_or(f64::INFINITY, |length| input.size * length.max(1) as f64);
                inner.estimate.size = inner.estimate.size.min(most);
                self.above(inner, |inner| GraphPattern::Slice { inner, start, length })
            }
            GraphPattern::OrderBy { inner, expression } => {
                let inner = self.plan(inner, input);
                self.above(inner, |inner| GraphPattern::OrderBy { inner, expression: expression.clone() })
            }
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => {
                let inner = self.plan(inner, input);
                self.above(inner, |inner| GraphPattern::Distinct { inner })
            }
        }
    }

    /// Puts an operator above a plan, and plans the `EXISTS` in its expressions for that plan's solutions.
    fn above(&mut self, inner: Plan, operator: impl FnOnce(Box<GraphPattern>) -> GraphPattern) -> Plan {
        let (mut pattern, mut estimate) = (operator(inner.pattern.into()), inner.estimate);
        for tested in parts_mut(&mut pattern).1.into_iter().flat_map(tested_by_mut) {
            let plan = self.plan(tested, &estimate);
            (*tested, estimate.cost) = (plan.pattern, plan.estimate.cost);
        }
        Plan { pattern, estimate }
    }

    /// Plans the right side of a join whose left side has `bindings` and gives `left`. The estimate is the join's,
    /// and the flag says whether the right side is looked up for each solution.
    fn right_side(
        &mut self,
        right: &GraphPattern,
        bindings: &Bindings<'_>,
        left: &Estimate,
        input: &Estimate,
    ) -> (Plan, bool) {
        let is_connected = !in_scope(right).is_disjoint(&bindings.possible);
        let may_look_up = is_connected && accepts_bindings(right, &bindings.possible);
        if may_look_up && !is_costly_to_repeat(right) {
            return (self.plan(right, left), true);
        }
        let lookup = (may_look_up && self.may_compare()).then(|| self.plan(right, left));
        let Plan { pattern, estimate: alone } = self.plan(right, &input.given());
        let size = if is_connected { left.size } else { left.size * alone.size / input.size };
        let mut hashed = Plan { pattern, estimate: left.joined(&alone, size) };
        // Only a variable that both sides always bind is a key. With none, every pair is compared.
        if certain(right).is_disjoint(&bindings.certain) {
            hashed.estimate.cost += left.size * alone.size / input.size;
        }
        lookup.filter(|plan| plan.estimate.cost <= hashed.estimate.cost).map_or((hashed, false), |plan| (plan, true))
    }

    fn optional(
        &mut self,
        left: &GraphPattern,
        right: &GraphPattern,
        condition: &Option<Expression>,
        input: &Estimate,
    ) -> Plan {
        let first = self.plan(left, input);
        let (mut second, is_lookup) = self.right_side(right, &Bindings::of(left), &first.estimate, input);
        second.estimate.keep_unmatched(&first.estimate);
        let left_join = |left: GraphPattern| {
            move |right| GraphPattern::LeftJoin { left: left.into(), right, expression: condition.clone() }
        };
        if is_lookup {
            let Plan { pattern, estimate } = self.above(second, left_join(unit()));
            Plan { pattern: lateral(first.pattern, pattern), estimate }
        } else {
            self.above(Plan { pattern: sealed(second.pattern), ..second }, left_join(first.pattern))
        }
    }

    /// `MINUS` is `NOT EXISTS` where the sides always overlap, and that is cheaper after a small left side.
    fn minus(&mut self, left: &GraphPattern, right: &GraphPattern, input: &Estimate) -> Plan {
        let (first, variables) = (self.plan(left, input), in_scope(left));
        let may_look_up = always_overlap(left, right)
            && (&variables & &in_scope(right)).is_subset(&certain(left))
            && accepts_bindings(right, &variables);
        let lookup = (may_look_up && self.may_compare()).then(|| self.plan(right, &first.estimate.given()));
        let alone = self.plan(right, &input.given());
        let mut estimate = first.estimate;
        let pattern = match lookup.filter(|plan| estimate.size + plan.estimate.cost < alone.estimate.cost) {
            Some(lookup) => {
                estimate.cost += estimate.size + lookup.estimate.cost;
                filter(first.pattern, not_exists(lookup.pattern))
            }
            None => {
                estimate.cost += alone.estimate.cost;
                GraphPattern::Minus { left: first.pattern.into(), right: alone.pattern.into() }
            }
        };
        Plan { pattern, estimate }
    }
}

/// Whether a lookup in the pattern can take much longer than its matches do.
fn is_costly_to_repeat(pattern: &GraphPattern) -> bool {
    subpatterns(pattern).any(|part| match part {
        GraphPattern::Path { subject: TermPattern::Variable(_), object: TermPattern::Variable(_), .. } => false,
        GraphPattern::Path { .. } | GraphPattern::Minus { .. } | GraphPattern::Project { .. } => true,
        GraphPattern::Values { bindings, .. } => bindings.len() > FEW_ROWS,
        GraphPattern::Bgp { patterns } => patterns.iter().any(|triple| is_triple_pattern(&triple.object)),
        _ => false,
    })
}

fn hash_join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    GraphPattern::Join { left: sealed(left).into(), right: sealed(right).into() }
}

/// The same solutions, as `pattern MINUS nothing`. The evaluator's own optimizer never makes a lookup of a `MINUS`,
/// so it cannot repeat a pattern that was planned to run once. It still pushes filters into it.
fn sealed(pattern: GraphPattern) -> GraphPattern {
    let nothing = GraphPattern::Slice { inner: unit().into(), start: 0, length: Some(0) };
    GraphPattern::Minus { left: pattern.into(), right: nothing.into() }
}
