//! Visits the basic graph patterns and paths of a query.

use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};
use spargebra::term::Variable;

pub(crate) fn pattern_of(query: &mut Query) -> &mut GraphPattern {
    match query {
        Query::Select { pattern, .. }
        | Query::Construct { pattern, .. }
        | Query::Describe { pattern, .. }
        | Query::Ask { pattern, .. } => pattern,
    }
}

pub(super) fn variables_of(pattern: &GraphPattern) -> Vec<Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| variables.push(variable.clone()));
    variables
}

/// The patterns directly below `pattern`, those of `EXISTS` last. What a `SERVICE` holds is another store's business.
pub(super) fn children(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    let (mut patterns, mut expressions): (Vec<&mut GraphPattern>, Vec<&mut Expression>) = match pattern {
        GraphPattern::Bgp { .. }
        | GraphPattern::Path { .. }
        | GraphPattern::Values { .. }
        | GraphPattern::Service { .. } => {
            return Vec::new();
        }
        GraphPattern::Join { left, right }
        | GraphPattern::Lateral { left, right }
        | GraphPattern::Union { left, right }
        | GraphPattern::Minus { left, right } => (vec![left, right], Vec::new()),
        GraphPattern::LeftJoin { left, right, expression } => (vec![left, right], expression.iter_mut().collect()),
        GraphPattern::Filter { inner, expr: expression } | GraphPattern::Extend { inner, expression, .. } => {
            (vec![inner], vec![expression])
        }
        GraphPattern::OrderBy { inner, expression } => (
            vec![inner],
            expression.iter_mut().map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key).collect(),
        ),
        GraphPattern::Group { inner, aggregates, .. } => {
            let arguments = aggregates.iter_mut().filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            });
            (vec![inner], arguments.collect())
        }
        GraphPattern::Graph { inner, .. }
        | GraphPattern::Project { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner }
        | GraphPattern::Slice { inner, .. } => (vec![inner], Vec::new()),
    };
    while let Some(expression) = expressions.pop() {
        match expression {
            Expression::Exists(pattern) => patterns.push(pattern),
            Expression::NamedNode(_) | Expression::Literal(_) | Expression::Variable(_) | Expression::Bound(_) => {}
            Expression::Or(a, b)
            | Expression::And(a, b)
            | Expression::Equal(a, b)
            | Expression::SameTerm(a, b)
            | Expression::Greater(a, b)
            | Expression::GreaterOrEqual(a, b)
            | Expression::Less(a, b)
            | Expression::LessOrEqual(a, b)
            | Expression::Add(a, b)
            | Expression::Subtract(a, b)
            | Expression::Multiply(a, b)
            | Expression::Divide(a, b) => expressions.extend([&mut **a, &mut **b]),
            Expression::UnaryPlus(a) | Expression::UnaryMinus(a) | Expression::Not(a) => expressions.push(a),
            Expression::If(a, b, c) => expressions.extend([&mut **a, &mut **b, &mut **c]),
            Expression::In(a, list) => expressions.extend(list.iter_mut().chain([&mut **a])),
            Expression::Coalesce(list) | Expression::FunctionCall(_, list) => expressions.extend(list),
        }
    }
    patterns
}
