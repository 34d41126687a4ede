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

/// Defines the two steps down the algebra, for shared or for mutable references.
macro_rules! steps_down {
    ($parts:ident, $operands:ident $(, $mutable:tt)?) => {
        /// The patterns and expressions directly below `pattern`. What a `SERVICE` holds is another store's business.
        pub(super) fn $parts(
            pattern: &$($mutable)? GraphPattern,
        ) -> (Vec<&$($mutable)? GraphPattern>, Vec<&$($mutable)? Expression>) {
            match pattern {
                GraphPattern::Bgp { .. }
                | GraphPattern::Path { .. }
                | GraphPattern::Values { .. }
                | GraphPattern::Service { .. } => (Vec::new(), Vec::new()),
                GraphPattern::Join { left, right }
                | GraphPattern::Lateral { left, right }
                | GraphPattern::Union { left, right }
                | GraphPattern::Minus { left, right } => (vec![left, right], Vec::new()),
                GraphPattern::LeftJoin { left, right, expression } => (vec![left, right], Vec::from_iter(expression)),
                GraphPattern::Filter { inner, expr: expression } | GraphPattern::Extend { inner, expression, .. } => {
                    (vec![inner], vec![expression])
                }
                GraphPattern::OrderBy { inner, expression } => {
                    let keys = IntoIterator::into_iter(expression);
                    (vec![inner], keys.map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key).collect())
                }
                GraphPattern::Group { inner, aggregates, .. } => {
                    let arguments = IntoIterator::into_iter(aggregates).filter_map(|(_, aggregate)| match aggregate {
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
            }
        }

        pub(super) fn $operands(expression: &$($mutable)? Expression) -> Vec<&$($mutable)? Expression> {
            match expression {
                Expression::NamedNode(_)
                | Expression::Literal(_)
                | Expression::Variable(_)
                | Expression::Bound(_)
                | Expression::Exists(_) => Vec::new(),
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
                | Expression::Divide(a, b) => vec![a, b],
                Expression::UnaryPlus(a) | Expression::UnaryMinus(a) | Expression::Not(a) => vec![a],
                Expression::If(a, b, c) => vec![a, b, c],
                Expression::In(a, list) => IntoIterator::into_iter(list).chain([&$($mutable)? **a]).collect(),
                Expression::Coalesce(list) | Expression::FunctionCall(_, list) => Vec::from_iter(list),
            }
        }
    };
}

steps_down!(parts, operands);
steps_down!(parts_mut, operands_mut, mut);

/// The expression and all below it, but not what an `EXISTS` holds.
pub(super) fn subexpressions(expression: &Expression) -> impl Iterator<Item = &Expression> {
    let mut open = vec![expression];
    std::iter::from_fn(move || open.pop().inspect(|next| open.extend(operands(next))))
}

/// The patterns of an expression's `EXISTS`.
pub(super) fn tested_by(expression: &Expression) -> impl Iterator<Item = &GraphPattern> {
    subexpressions(expression).filter_map(|part| match part {
        Expression::Exists(pattern) => Some(&**pattern),
        _ => None,
    })
}

pub(super) fn tested_by_mut(expression: &mut Expression) -> Vec<&mut GraphPattern> {
    let (mut patterns, mut open) = (Vec::new(), vec![expression]);
    while let Some(expression) = open.pop() {
        match expression {
            Expression::Exists(pattern) => patterns.push(&mut **pattern),
            other => open.extend(operands_mut(other)),
        }
    }
    patterns
}

/// The patterns directly below `pattern`, those of `EXISTS` last.
pub(super) fn children(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    let (mut patterns, expressions) = parts_mut(pattern);
    patterns.extend(expressions.into_iter().flat_map(tested_by_mut));
    patterns
}

/// The pattern and all below it, those of `EXISTS` too.
pub(super) fn subpatterns(pattern: &GraphPattern) -> impl Iterator<Item = &GraphPattern> {
    let mut open = vec![pattern];
    std::iter::from_fn(move || {
        open.pop().inspect(|next| {
            let (patterns, expressions) = parts(next);
            open.extend(patterns.into_iter().chain(expressions.into_iter().flat_map(tested_by)));
        })
    })
}

/// One solution that binds nothing. Unlike `{}`, it does not ask whether the graph around it exists.
pub(super) fn unit() -> GraphPattern {
    GraphPattern::Values { variables: Vec::new(), bindings: vec![Vec::new()] }
}

/// Whether it is `{}`.
pub(super) fn is_empty(pattern: &GraphPattern) -> bool {
    matches!(pattern, GraphPattern::Bgp { patterns } if patterns.is_empty())
}

/// `right` is evaluated for each solution of `left`, with its bindings.
pub(super) fn lateral(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    GraphPattern::Lateral { left: left.into(), right: right.into() }
}

/// The length of a slice that keeps every solution.
pub(super) const UNLIMITED: Option<usize> = Some(usize::MAX);

/// The same solutions, in a slice that the evaluator's optimizer leaves alone.
pub(super) fn unlimited_slice(inner: GraphPattern) -> GraphPattern {
    GraphPattern::Slice { inner: inner.into(), start: 0, length: UNLIMITED }
}

pub(super) fn filter(inner: GraphPattern, expr: Expression) -> GraphPattern {
    GraphPattern::Filter { inner: inner.into(), expr }
}

pub(super) fn not_exists(pattern: GraphPattern) -> Expression {
    Expression::Not(Expression::Exists(pattern.into()).into())
}
