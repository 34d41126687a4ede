//! Rewrites the algebra where `spareval` would not give the answers of the
//! [specification](https://www.w3.org/TR/sparql11-query/#sparqlAlgebraEval).

use super::algebra::{
    children, filter, is_empty, lateral, not_exists, operands_mut, parts, parts_mut, tested_by, unit, unlimited_slice,
};
use super::scope::{always_overlap, in_scope, mentioned};
use oxigraph::model::Literal;
use rustc_hash::FxHashMap;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{BlankNode, NamedNodePattern, TermPattern, TriplePattern, Variable};

/// Afterwards no blank node is left in a pattern, and every path is a closure: `*`, `+` or `?`.
pub(super) fn conform(pattern: &mut GraphPattern) {
    Rewriter::default().rewrite(pattern);
}

#[derive(Default)]
struct Rewriter {
    blank_nodes: FxHashMap<BlankNode, Variable>,
    helper_count: usize,
}

impl Rewriter {
    /// No query can spell its name.
    fn helper_variable(&mut self) -> Variable {
        self.helper_count += 1;
        Variable::new_unchecked(format!("-{}", self.helper_count))
    }

    fn rewrite(&mut self, pattern: &mut GraphPattern) {
        hide_helpers_from_count(pattern);
        children(pattern).into_iter().for_each(|child| self.rewrite(child));
        parts_mut(pattern).1.into_iter().for_each(decide_empty_lists);
        match pattern {
            GraphPattern::Bgp { patterns } => {
                for triple in patterns {
                    self.name_blank_node(&mut triple.subject);
                    self.name_blank_node(&mut triple.object);
                }
            }
            GraphPattern::Path { subject, path, object } => {
                self.name_blank_node(subject);
                self.name_blank_node(object);
                *pattern = self.translate(subject, path, object);
            }
            GraphPattern::Graph { name, inner } if !matches!(**inner, GraphPattern::Bgp { .. }) => {
                *pattern = self.graph_by_graph(name.clone(), std::mem::take(inner));
            }
            _ => {}
        }
    }

    fn name_blank_node(&mut self, term: &mut TermPattern) {
        #[cfg(feature = "rdf-12")]
        if let TermPattern::Triple(triple) = term {
            self.name_blank_node(&mut triple.subject);
            self.name_blank_node(&mut triple.object);
        }
        if let TermPattern::BlankNode(node) = term {
            let unused = self.helper_variable();
            *term = self.blank_nodes.entry(node.clone()).or_insert(unused).clone().into();
        }
    }

    /// Outside a closure, a path has a solution for each way to match it. The evaluator would give each pair once.
    fn translate(&mut self, subject: &TermPattern, path: &Path, object: &TermPattern) -> GraphPattern {
        let triple = |predicate| GraphPattern::Bgp {
            patterns: vec![TriplePattern { subject: subject.clone(), predicate, object: object.clone() }],
        };
        match path {
            Path::NamedNode(predicate) => triple(predicate.clone().into()),
            Path::Reverse(path) => self.translate(object, path, subject),
            Path::Sequence(first, second) => {
                let middle = self.helper_variable().into();
                let (left, right) = (self.translate(subject, first, &middle), self.translate(&middle, second, object));
                GraphPattern::Join { left: left.into(), right: right.into() }
            }
            Path::Alternative(left, right) => {
                let [left, right] = [left, right].map(|path| self.translate(subject, path, object).into());
                GraphPattern::Union { left, right }
            }
            Path::NegatedPropertySet(excluded) => {
                let predicate = self.helper_variable();
                excluded.iter().fold(triple(predicate.clone().into()), |triples, name| {
                    filter(triples, Expression::Not(same_term(predicate.clone(), name.clone()).into()))
                })
            }
            Path::ZeroOrMore(_) | Path::OneOrMore(_) | Path::ZeroOrOne(_) => closure(subject, path, object),
        }
    }

    /// `GRAPH ?g { P }` evaluates `P` in each graph on its own, and only then binds `?g`.
    fn graph_by_graph(&mut self, name: NamedNodePattern, mut inner: GraphPattern) -> GraphPattern {
        // The evaluator puts the name on each triple. Where that does not find the graphs, they are listed first.
        let is_listed = !always_reads_graph(&inner);
        let each = |name: NamedNodePattern, inner: GraphPattern| {
            let graphs = GraphPattern::Graph { name: name.clone(), inner: Box::default() };
            let within = GraphPattern::Graph { name, inner: inner.into() };
            if is_listed { lateral(graphs, within) } else { within }
        };
        let NamedNodePattern::Variable(variable) = name else { return each(name, inner) };
        if !mentioned(&inner).contains(&variable) {
            self.keep_in_graph(&mut inner, &variable, is_listed);
            return each(variable.into(), inner);
        }
        let active = self.helper_variable();
        self.keep_in_graph(&mut inner, &active, is_listed);
        let agreeing = filter(each(active.clone().into(), inner), are_compatible(&variable, &active));
        GraphPattern::Extend { inner: agreeing.into(), variable, expression: active.into() }
    }

    /// Carries the variable that holds the active graph into subqueries, and keeps it from counting in a `MINUS`.
    fn keep_in_graph(&mut self, pattern: &mut GraphPattern, active: &Variable, is_listed: bool) {
        children(pattern).into_iter().for_each(|child| self.keep_in_graph(child, active, is_listed));
        match pattern {
            GraphPattern::Project { variables, .. } => variables.push(active.clone()),
            GraphPattern::Group { variables, .. } if !is_listed => variables.push(active.clone()),
            // A group forgets the bindings that it was given, and a projection puts them back. The slice keeps filters
            // from being pushed in between the two.
            GraphPattern::Group { .. } => {
                let variables = in_scope(pattern).into_iter().chain([active]).cloned().collect();
                let restored = GraphPattern::Project { inner: std::mem::take(pattern).into(), variables };
                *pattern = unlimited_slice(restored);
            }
            GraphPattern::Minus { left, right } if !always_overlap(left, right) => {
                *pattern = self.minus_as_filter(std::mem::take(left), std::mem::take(right), active);
            }
            _ => {}
        }
    }

    /// Spells out when a solution of `right` removes one of `left`: they are compatible, and share a variable.
    fn minus_as_filter(&mut self, left: GraphPattern, mut right: GraphPattern, active: &Variable) -> GraphPattern {
        let shared: Vec<Variable> = (&in_scope(&left) & &in_scope(&right)).into_iter().cloned().collect();
        let (mut copies, mut compatible, mut overlap) = (vec![active.clone()], truth(true), truth(false));
        for variable in shared.into_iter().filter(|variable| variable != active) {
            let copy = self.helper_variable();
            compatible = Expression::And(compatible.into(), are_compatible(&variable, &copy).into());
            overlap = Expression::Or(overlap.into(), same_term(variable.clone(), copy.clone()).into());
            right = GraphPattern::Extend { inner: right.into(), variable: copy.clone(), expression: variable.into() };
            copies.push(copy);
        }
        let right = GraphPattern::Project { inner: right.into(), variables: copies };
        filter(left, not_exists(filter(right, Expression::And(compatible.into(), overlap.into()))))
    }
}

/// `COUNT(DISTINCT *)` tells solutions apart by the query's own variables only.
fn hide_helpers_from_count(pattern: &mut GraphPattern) {
    if let GraphPattern::Group { inner, aggregates, .. } = pattern
        && aggregates.iter().any(|(_, it)| matches!(it, AggregateExpression::CountSolutions { distinct: true }))
    {
        let variables = in_scope(inner).into_iter().cloned().collect();
        **inner = GraphPattern::Project { inner: std::mem::take(inner), variables };
    }
}

/// `x IN ()` is false whatever `x` is. The evaluator would fail on an `x` that is no truth value.
fn decide_empty_lists(expression: &mut Expression) {
    match expression {
        Expression::In(_, list) if list.is_empty() => *expression = truth(false),
        _ => operands_mut(expression).into_iter().for_each(decide_empty_lists),
    }
}

/// A path of length zero leads from a term that the query spells out to itself, even if no triple has that term.
fn closure(subject: &TermPattern, path: &Path, object: &TermPattern) -> GraphPattern {
    let matches = GraphPattern::Path { subject: subject.clone(), path: path.clone(), object: object.clone() };
    let (variable, end) = match (subject, object) {
        _ if !may_be_empty(path) => return matches,
        (TermPattern::Variable(variable), end) | (end, TermPattern::Variable(variable)) => (variable, end),
        _ if subject == object => return unit(),
        _ => return matches,
    };
    let (term, is_itself) = match end {
        TermPattern::NamedNode(name) => (name.clone().into(), same_term(variable.clone(), name.clone())),
        TermPattern::Literal(literal) => (literal.clone().into(), same_term(variable.clone(), literal.clone())),
        _ => return matches,
    };
    let itself = GraphPattern::Values { variables: vec![variable.clone()], bindings: vec![vec![Some(term)]] };
    // Inside `GRAPH ?g`, the empty pattern has a solution for each graph.
    let itself = lateral(itself, GraphPattern::default());
    GraphPattern::Union { left: itself.into(), right: filter(matches, Expression::Not(is_itself.into())).into() }
}

/// A sequence does not count, because its middle is a variable, which matches only terms of the graph.
fn may_be_empty(path: &Path) -> bool {
    match path {
        Path::ZeroOrMore(_) | Path::ZeroOrOne(_) => true,
        Path::OneOrMore(path) | Path::Reverse(path) => may_be_empty(path),
        Path::Alternative(left, right) => may_be_empty(left) || may_be_empty(right),
        Path::NamedNode(_) | Path::NegatedPropertySet(_) | Path::Sequence(..) => false,
    }
}

/// Whether each solution of each operator comes from a triple of the active graph, and so has that graph's name.
fn always_reads_graph(pattern: &GraphPattern) -> bool {
    let (below, expressions) = parts(pattern);
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => true,
        GraphPattern::Join { left, right } => match (&**left, &**right) {
            (GraphPattern::Values { .. }, other) | (other, GraphPattern::Values { .. }) => always_reads_graph(other),
            _ => below.into_iter().all(always_reads_graph),
        },
        GraphPattern::Minus { left, right } => always_overlap(left, right) && below.into_iter().all(always_reads_graph),
        GraphPattern::Lateral { left, right } => matches!(**left, GraphPattern::Values { .. }) && is_empty(right),
        GraphPattern::Group { variables, .. } if variables.is_empty() => false,
        GraphPattern::Union { .. }
        | GraphPattern::Project { .. }
        | GraphPattern::Distinct { .. }
        | GraphPattern::Reduced { .. }
        | GraphPattern::OrderBy { .. }
        | GraphPattern::Group { .. }
        | GraphPattern::LeftJoin { .. }
        | GraphPattern::Filter { .. }
        | GraphPattern::Extend { .. } => {
            below.into_iter().chain(expressions.into_iter().flat_map(tested_by)).all(always_reads_graph)
        }
        _ => false,
    }
}

fn truth(value: bool) -> Expression {
    Literal::from(value).into()
}

fn same_term(left: impl Into<Expression>, right: impl Into<Expression>) -> Expression {
    Expression::SameTerm(Box::new(left.into()), Box::new(right.into()))
}

/// The two have the same value, or one has none.
fn are_compatible(left: &Variable, right: &Variable) -> Expression {
    Expression::Coalesce(vec![same_term(left.clone(), right.clone()), truth(true)])
}
