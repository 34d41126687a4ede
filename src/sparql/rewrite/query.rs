//! Prints the query's algebra, with its triple patterns and paths rewritten.

use super::Rewriter;
use super::layout::{Lines, block, subquery, union, values};
use crate::error::Error;
use crate::sparql::algebra::variables_of;
use crate::sparql::features::is_triple_pattern;
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern, Variable};

const DESCRIBE: &str = "what DESCRIBE gives is up to the store: ask with CONSTRUCT instead";

/// An expression has more than one line where it has an `EXISTS`. A line break in a literal is escaped.
fn lines_of(text: &str) -> impl Iterator<Item = String> {
    text.split('\n').map(str::to_owned)
}

fn is_select(pattern: &GraphPattern) -> bool {
    use GraphPattern::*;
    matches!(pattern, Project { .. } | Distinct { .. } | Reduced { .. } | Slice { .. } | OrderBy { .. })
}

/// Whether `SELECT *` would show a variable that the rewriting of this pattern makes up.
fn gains_variables(pattern: &GraphPattern) -> bool {
    use GraphPattern::*;
    let is_hidden = |term: &TermPattern| matches!(term, TermPattern::BlankNode(_)) || is_triple_pattern(term);
    match pattern {
        Bgp { patterns } => patterns.iter().any(|it| is_hidden(&it.subject) || is_hidden(&it.object)),
        Path { subject, path, object } => is_hidden(subject) || is_hidden(object) || needs_variable(path),
        Join { left, right } | LeftJoin { left, right, .. } | Lateral { left, right } | Union { left, right } => {
            gains_variables(left) || gains_variables(right)
        }
        Minus { left: inner, .. }
        | Filter { inner, .. }
        | Extend { inner, .. }
        | Graph { inner, .. }
        | Service { inner, .. }
        | OrderBy { inner, .. }
        | Project { inner, .. }
        | Distinct { inner }
        | Reduced { inner }
        | Slice { inner, .. } => gains_variables(inner),
        Values { .. } | Group { .. } => false,
    }
}

/// A sequence needs one between its steps, and a negated set for its property, unless they are repeated.
fn needs_variable(path: &PropertyPathExpression) -> bool {
    match path {
        PropertyPathExpression::Sequence(..) | PropertyPathExpression::NegatedPropertySet(_) => true,
        PropertyPathExpression::Reverse(inner) => needs_variable(inner),
        PropertyPathExpression::Alternative(left, right) => needs_variable(left) || needs_variable(right),
        _ => false,
    }
}

impl Rewriter<'_> {
    pub(super) fn query(&mut self, query: &Query) -> Result<Lines, Error> {
        let mut dataset = String::new();
        if let Some(graphs) = query.dataset() {
            let named = graphs.named.iter().flatten().map(|graph| (" FROM NAMED ", graph));
            for (keyword, graph) in graphs.default.iter().map(|graph| (" FROM ", graph)).chain(named) {
                dataset.extend([keyword, &self.names.term(&graph.to_string())]);
            }
        }
        let base = query.base_iri().map(|base| format!("BASE <{base}>"));
        let lines = match query {
            // SPARQL cannot project onto no variable. `EXISTS` hides ours, at the price of repeated empty rows.
            Query::Select { pattern, .. } if variables_of(pattern).is_empty() && gains_variables(pattern) => {
                let exists = block("FILTER EXISTS", subquery(self.select(pattern, None, "")?));
                block(&format!("SELECT *{dataset} WHERE"), exists)
            }
            Query::Select { pattern, .. } => self.select(pattern, None, &dataset)?,
            Query::Ask { pattern, .. } => self.select(pattern, Some("ASK".to_owned()), &dataset)?,
            Query::Construct { template, pattern, .. } => {
                let template = template.iter().map(|triple| self.template(triple)).collect();
                self.select(pattern, Some(block("CONSTRUCT", template).join("\n")), &dataset)?
            }
            Query::Describe { .. } => return Err(self.unfolding.refuse(DESCRIBE, &Default::default())),
        };
        Ok(base.into_iter().chain(lines).collect())
    }

    fn template(&mut self, TriplePattern { subject, predicate, object }: &TriplePattern) -> String {
        let [subject, object] = [subject, object].map(|term| match term {
            TermPattern::Variable(_) | TermPattern::BlankNode(_) => term.to_string(),
            _ => self.names.term(&term.to_string()),
        });
        let predicate = match predicate {
            NamedNodePattern::NamedNode(name) => self.names.predicate(&name.to_string()),
            NamedNodePattern::Variable(variable) => variable.to_string(),
        };
        format!("{subject} {predicate} {object} .")
    }

    fn variables(&mut self, variables: &[Variable]) -> Vec<String> {
        variables.iter().map(|variable| self.names.variable(variable)).collect()
    }

    /// A pattern with its solution modifiers. `form` takes the place of `SELECT`.
    fn select(&mut self, mut pattern: &GraphPattern, form: Option<String>, dataset: &str) -> Result<Lines, Error> {
        let (mut select, mut projection, mut modifiers) = ("SELECT", "*".to_owned(), Lines::new());
        if let GraphPattern::Slice { inner, start, length } = pattern {
            modifiers.extend(length.map(|length| format!("LIMIT {length}")));
            modifiers.extend((*start > 0).then(|| format!("OFFSET {start}")));
            pattern = inner;
        }
        match pattern {
            GraphPattern::Distinct { inner } => (select, pattern) = ("SELECT DISTINCT", inner),
            GraphPattern::Reduced { inner } => (select, pattern) = ("SELECT REDUCED", inner),
            _ => {}
        }
        if let GraphPattern::Project { inner, variables } = pattern {
            if !variables.is_empty() {
                projection = self.variables(variables).join(" ");
            } else if form.is_none() && gains_variables(inner) {
                // It is never bound, so the rows stay empty.
                projection = self.names.fresh();
            }
            pattern = inner;
        }
        if let GraphPattern::OrderBy { inner, expression } = pattern {
            let mut order = "ORDER BY".to_owned();
            for key in expression {
                order += &match key {
                    OrderExpression::Asc(key @ Expression::Variable(_)) => format!(" {}", self.expression(key)?),
                    OrderExpression::Asc(key) => format!(" ASC({})", self.expression(key)?),
                    OrderExpression::Desc(key) => format!(" DESC({})", self.expression(key)?),
                };
            }
            modifiers.insert(0, order);
            pattern = inner;
        }
        let form = form.unwrap_or_else(|| format!("{select} {projection}"));
        let mut lines = block(&format!("{form}{dataset} WHERE"), self.group(pattern)?);
        lines.extend(modifiers);
        Ok(lines.iter().flat_map(|line| lines_of(line)).collect())
    }

    fn filter(&mut self, expression: &Expression) -> Result<Lines, Error> {
        Ok(lines_of(&format!("FILTER({})", self.expression(expression)?)).collect())
    }

    /// What goes between braces.
    pub(super) fn group(&mut self, pattern: &GraphPattern) -> Result<Lines, Error> {
        match pattern {
            GraphPattern::Filter { expr, inner } => Ok([self.group(inner)?, self.filter(expr)?].concat()),
            _ => self.elements(pattern),
        }
    }

    fn unreasoned(&mut self, keyword: &str, name: &NamedNodePattern, inner: &GraphPattern) -> Result<Lines, Error> {
        let (name, was_reasoning) = (self.names.term(&name.to_string()), std::mem::take(&mut self.is_reasoning));
        let lines = block(&format!("{keyword} {name}"), self.group(inner)?);
        self.is_reasoning = was_reasoning;
        Ok(lines)
    }

    fn branches(&mut self, pattern: &GraphPattern) -> Result<Vec<Lines>, Error> {
        match pattern {
            GraphPattern::Union { left, right } => Ok([self.branches(left)?, self.branches(right)?].concat()),
            _ => Ok(vec![self.group(pattern)?]),
        }
    }

    /// The start of a group. It has no filter, which would reach over whatever comes after.
    fn elements(&mut self, pattern: &GraphPattern) -> Result<Lines, Error> {
        use GraphPattern::*;
        Ok(match pattern {
            Bgp { patterns } => {
                patterns.iter().map(|it| self.triple_pattern(it)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            Path { subject, path, object } => self.path_pattern(subject, path, object)?,
            Join { left, right } => {
                let (left, joined) = (self.elements(left)?, self.elements(right)?);
                let reaches_back =
                    matches!(**right, Join { .. } | LeftJoin { .. } | Lateral { .. } | Minus { .. } | Extend { .. });
                [left, if reaches_back { block("", joined) } else { joined }].concat()
            }
            LeftJoin { left, right, expression } => {
                let (left, mut optional) = (self.elements(left)?, self.elements(right)?);
                optional.extend(expression.as_ref().map(|it| self.filter(it)).transpose()?.into_iter().flatten());
                [left, block("OPTIONAL", optional)].concat()
            }
            Lateral { left, right } => [self.elements(left)?, block("LATERAL", self.group(right)?)].concat(),
            Minus { left, right } => [self.elements(left)?, block("MINUS", self.group(right)?)].concat(),
            Extend { inner, variable, expression } => {
                let inner = self.elements(inner)?;
                let bind = format!("BIND({} AS {})", self.expression(expression)?, self.names.variable(variable));
                inner.into_iter().chain(lines_of(&bind)).collect()
            }
            Union { .. } => union(self.branches(pattern)?),
            Graph { name, inner } => self.unreasoned("GRAPH", name, inner)?,
            Service { name, inner, silent } => {
                self.unreasoned(if *silent { "SERVICE SILENT" } else { "SERVICE" }, name, inner)?
            }
            Values { variables, bindings } => {
                let variables = self.variables(variables);
                let mut cell = |term: &Option<_>| match term {
                    Some(term) => self.names.term(&spargebra::term::GroundTerm::to_string(term)),
                    None => "UNDEF".to_owned(),
                };
                values(&variables, bindings.iter().map(|row| row.iter().map(&mut cell).collect()))
            }
            Group { inner, variables, aggregates } => {
                let keys = self.variables(variables);
                let mut projection = keys.clone();
                for (variable, aggregate) in aggregates {
                    projection.push(format!("({} AS {})", self.aggregate(aggregate)?, self.names.variable(variable)));
                }
                let mut lines = block(&format!("SELECT {} WHERE", projection.join(" ")), self.group(inner)?);
                lines.extend((!keys.is_empty()).then(|| format!("GROUP BY {}", keys.join(" "))));
                subquery(lines)
            }
            _ if is_select(pattern) => subquery(self.select(pattern, None, "")?),
            _ => block("", self.group(pattern)?),
        })
    }
}
