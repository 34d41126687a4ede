//! Which variables a pattern binds or reads, and when bindings may be passed into it.

use super::algebra::{is_empty, parts, subexpressions, subpatterns, tested_by};
use rustc_hash::FxHashSet;
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function, GraphPattern};
use spargebra::term::{NamedNodePattern, Variable};

pub(super) type Variables<'a> = FxHashSet<&'a Variable>;

/// The variables that some solution may bind.
pub(super) fn in_scope(pattern: &GraphPattern) -> Variables<'_> {
    let mut variables = Variables::default();
    pattern.on_in_scope_variable(|variable| _ = variables.insert(variable));
    variables
}

/// The variables that every solution binds.
pub(super) fn certain(pattern: &GraphPattern) -> Variables<'_> {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => in_scope(pattern),
        GraphPattern::Values { variables, bindings } => {
            let is_full = |column: usize| bindings.iter().all(|row| row[column].is_some());
            variables.iter().enumerate().filter(|(column, _)| is_full(*column)).map(|(_, name)| name).collect()
        }
        GraphPattern::Service { .. } => Variables::default(),
        GraphPattern::Join { left, right } | GraphPattern::Lateral { left, right } => {
            let mut variables = certain(left);
            variables.extend(certain(right));
            variables
        }
        GraphPattern::Union { left, right } => &certain(left) & &certain(right),
        GraphPattern::Graph { name: NamedNodePattern::Variable(name), inner } => {
            certain(inner).into_iter().chain([name]).collect()
        }
        GraphPattern::Project { inner, variables } | GraphPattern::Group { inner, variables, .. } => {
            &certain(inner) & &variables.iter().collect()
        }
        GraphPattern::LeftJoin { left: inner, .. }
        | GraphPattern::Minus { left: inner, .. }
        | GraphPattern::Graph { inner, .. }
        | GraphPattern::Filter { inner, .. }
        | GraphPattern::Extend { inner, .. }
        | GraphPattern::OrderBy { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner }
        | GraphPattern::Slice { inner, .. } => certain(inner),
    }
}

/// The variables that occur anywhere in the pattern.
pub(super) fn mentioned(pattern: &GraphPattern) -> Variables<'_> {
    let mut variables = Variables::default();
    for part in subpatterns(pattern) {
        let (below, expressions) = parts(part);
        variables.extend(expressions.into_iter().flat_map(read_directly));
        match part {
            GraphPattern::Extend { variable, .. }
            | GraphPattern::Graph { name: NamedNodePattern::Variable(variable), .. } => variables.extend([variable]),
            GraphPattern::Project { variables: listed, .. } | GraphPattern::Group { variables: listed, .. } => {
                variables.extend(listed);
            }
            _ if below.is_empty() => variables.extend(in_scope(part)),
            _ => {}
        }
    }
    variables
}

fn read_directly(expression: &Expression) -> impl Iterator<Item = &Variable> {
    subexpressions(expression).filter_map(|part| match part {
        Expression::Variable(variable) | Expression::Bound(variable) => Some(variable),
        _ => None,
    })
}

/// The variables that occur anywhere in the expression.
pub(super) fn read_by(expression: &Expression) -> Variables<'_> {
    read_directly(expression).chain(tested_by(expression).flat_map(mentioned)).collect()
}

/// What the left side of a join binds.
#[derive(Default)]
pub(super) struct Bindings<'a> {
    pub possible: Variables<'a>,
    pub certain: Variables<'a>,
}

impl<'a> Bindings<'a> {
    pub fn of(pattern: &'a GraphPattern) -> Self {
        Self { possible: in_scope(pattern), certain: certain(pattern) }
    }
}

/// Whether every solution of the one has a variable in common with every solution of the other.
pub(super) fn always_overlap(left: &GraphPattern, right: &GraphPattern) -> bool {
    !certain(left).is_disjoint(&certain(right))
}

/// Whether evaluating the pattern with values for some of `outer` gives just those of its own solutions that agree
/// with them. Then a join with it can be a lookup for each solution of the other side.
pub(super) fn accepts_bindings(pattern: &GraphPattern, outer: &Variables<'_>) -> bool {
    // What `inner` always binds has the same value with and without the bindings.
    let is_unaffected = |read: Variables<'_>, inner: &GraphPattern| {
        let mut shared = read.into_iter().filter(|variable| outer.contains(variable)).peekable();
        shared.peek().is_none() || shared.collect::<Variables<'_>>().is_subset(&certain(inner))
    };
    let evaluates_alike =
        |expression: &Expression, inner| !is_volatile(expression) && is_unaffected(read_by(expression), inner);
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Values { .. } => true,
        GraphPattern::Join { left, right } | GraphPattern::Union { left, right } => {
            accepts_bindings(left, outer) && accepts_bindings(right, outer)
        }
        GraphPattern::Graph { inner, .. } => accepts_bindings(inner, outer),
        GraphPattern::Filter { inner, expr } => evaluates_alike(expr, inner) && accepts_bindings(inner, outer),
        GraphPattern::Extend { inner, variable, expression } => {
            !outer.contains(variable) && evaluates_alike(expression, inner) && accepts_bindings(inner, outer)
        }
        GraphPattern::LeftJoin { left, right, expression } => {
            is_unaffected(mentioned(right), left)
                && expression.iter().all(|condition| evaluates_alike(condition, left))
                && accepts_bindings(right, outer)
                && accepts_bindings(left, outer)
        }
        GraphPattern::Minus { left, right } => {
            is_unaffected(mentioned(right), left)
                && always_overlap(left, right)
                && accepts_bindings(right, outer)
                && accepts_bindings(left, outer)
        }
        // The evaluator's optimizer would take a variable that a subquery hides for the outer one of that name.
        GraphPattern::Project { inner, variables } => {
            (&mentioned(inner) & outer).iter().all(|shared| variables.contains(shared))
                && accepts_bindings(inner, outer)
        }
        GraphPattern::Group { inner, variables, aggregates } => {
            let (shared, always) = (&mentioned(pattern) & outer, certain(inner));
            shared.iter().all(|shared| variables.contains(shared) && always.contains(shared))
                && !parts(pattern).1.into_iter().any(is_volatile)
                && !aggregates.iter().any(|(_, aggregate)| depends_on_order(aggregate))
                && accepts_bindings(inner, outer)
        }
        GraphPattern::OrderBy { inner, .. } | GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => {
            accepts_bindings(inner, outer)
        }
        GraphPattern::Lateral { left, right } => is_empty(right) && accepts_bindings(left, outer),
        GraphPattern::Service { .. } | GraphPattern::Slice { .. } => false,
    }
}

/// Whether the expression has a new value each time.
fn is_volatile(expression: &Expression) -> bool {
    use Function::{BNode, Rand, StrUuid, Uuid};
    subexpressions(expression).any(|part| matches!(part, Expression::FunctionCall(Rand | Uuid | StrUuid | BNode, _)))
}

/// Whether the aggregate could come out differently under another plan.
fn depends_on_order(aggregate: &AggregateExpression) -> bool {
    use AggregateFunction::{Custom, GroupConcat, Sample};
    matches!(aggregate, AggregateExpression::FunctionCall { name: Sample | GroupConcat { .. } | Custom(_), .. })
}
