//! Ways into a query's algebra, and what can be read off it.

use crate::model::Dictionary;
use crate::reasoner::is_schema_question;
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

/// Whether a pattern asks for domains, ranges or disjoint classes.
pub(super) fn asks_about_schema(pattern: &mut GraphPattern) -> bool {
    let (mut names, mut open) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = open.pop() {
        match pattern {
            GraphPattern::Bgp { patterns } => names.extend(patterns.iter().map(|it| it.predicate.to_string())),
            GraphPattern::Path { path, .. } => names.push(path.to_string()),
            GraphPattern::Values { bindings, .. } => {
                names.extend(bindings.iter().flatten().flatten().map(ToString::to_string))
            }
            _ => open.extend(children(pattern)),
        }
    }
    let terms = Dictionary::default();
    let iris = names.iter().flat_map(|text| text.split_inclusive('>')).filter_map(|it| Some(&it[it.find('<')?..]));
    iris.filter_map(|iri| terms.find_text(iri)).any(is_schema_question)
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
