//! Prints a query's results.

use super::Failure;
use super::arguments::ResultsFormat;
use super::terminal::printable;
use crate::model::Dataset;
use crate::model::triple_term::rename_blank_nodes;
use crate::sparql::results::{self, Unwritten};
use oxigraph::io::RdfFormat;
use oxigraph::model::{BlankNode, Literal, NamedOrBlankNode, Term, vocab::xsd};
use oxigraph::sparql::results::QueryResultsFormat;
use rustc_hash::FxHashMap;
use spareval::{QueryResults, QuerySolutionIter, QueryTripleIter};
use spargebra::Query;
use std::io::{BufWriter, Write};

type Outcome = Result<(), Unwritten>;

pub(super) fn format_for(query: &Query, asked: Option<ResultsFormat>) -> Result<ResultsFormat, Failure> {
    use ResultsFormat::{Csv, Nt, Table, Tsv, Ttl};
    match (matches!(query, Query::Construct { .. } | Query::Describe { .. }), asked) {
        (true, Some(Csv | Tsv)) => {
            Err(Failure::Usage("this query gives triples: use --results-format nt, ttl, xml, json or table".to_owned()))
        }
        (false, Some(Nt | Ttl)) => Err(Failure::Usage(
            "this query gives no triples: use --results-format table, csv, tsv, json or xml".to_owned(),
        )),
        (gives_triples, asked) => Ok(asked.unwrap_or(if gives_triples { Nt } else { Table })),
    }
}

/// Puts an apostrophe before each literal that a spreadsheet would run. Numbers stay as they are.
pub(super) fn disarm(results: QueryResults<'_>) -> QueryResults<'_> {
    let QueryResults::Solutions(solutions) = results else { return results };
    let disarm = |term: &Term| match term {
        Term::Literal(literal) if is_formula(literal) => Literal::from(format!("'{}", literal.value())).into(),
        other => other.clone(),
    };
    let variables: std::sync::Arc<[_]> = solutions.variables().into();
    let row = {
        let variables = variables.clone();
        move |row: spareval::QuerySolution| {
            (variables.clone(), Vec::from_iter(row.values().iter().map(|value| value.as_ref().map(disarm)))).into()
        }
    };
    QuerySolutionIter::new(variables, solutions.map(move |solution| solution.map(&row))).into()
}

fn is_formula(literal: &Literal) -> bool {
    let text = literal.value();
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number
}

pub(super) fn write(
    results: QueryResults<'_>,
    format: ResultsFormat,
    dataset: &Dataset,
    writer: &mut dyn Write,
) -> Outcome {
    let mut writer = BufWriter::with_capacity(1 << 16, writer);
    let standard = match format {
        ResultsFormat::Csv => Some(QueryResultsFormat::Csv),
        ResultsFormat::Tsv => Some(QueryResultsFormat::Tsv),
        ResultsFormat::Json => Some(QueryResultsFormat::Json),
        ResultsFormat::Xml => Some(QueryResultsFormat::Xml),
        _ => None,
    };
    let ends_open =
        matches!(format, ResultsFormat::Json | ResultsFormat::Xml) || matches!(results, QueryResults::Boolean(_));
    match (results, standard) {
        (QueryResults::Graph(triples), _) => write_triples(triples, format, dataset, &mut writer)?,
        (QueryResults::Boolean(answer), Some(format)) => results::write_boolean(answer, format, &mut writer)?,
        (QueryResults::Boolean(answer), None) => write!(writer, "{answer}")?,
        (QueryResults::Solutions(solutions), Some(format)) => results::write_solutions(solutions, format, &mut writer)?,
        (QueryResults::Solutions(solutions), None) => tabulate(solutions, dataset, &mut writer)?,
    }
    if ends_open {
        writeln!(writer)?;
    }
    Ok(writer.flush()?)
}

fn write_triples(
    triples: QueryTripleIter<'_>,
    format: ResultsFormat,
    dataset: &Dataset,
    writer: &mut impl Write,
) -> Outcome {
    // The evaluator labels a template's blank nodes at random.
    let mut labels: FxHashMap<BlankNode, BlankNode> = FxHashMap::default();
    let mut relabel = |node: &mut BlankNode| {
        if dataset.terms.find_text(&node.to_string()).is_none() {
            let next = (labels.len()..)
                .map(|number| format!("new{number}x{}", labels.len()))
                .find(|label| dataset.terms.find_text(&format!("_:{label}")).is_none());
            *node = labels
                .entry(node.clone())
                .or_insert_with(|| BlankNode::new_unchecked(next.unwrap_or_default()))
                .clone();
        }
    };
    let triples = triples.map(|triple| {
        let mut triple = triple?;
        if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
            relabel(node);
        }
        rename_blank_nodes(&mut triple.object, &mut relabel);
        Ok(triple)
    });
    let format = match format {
        ResultsFormat::Table => {
            let row = |triple: oxigraph::model::Triple| {
                [triple.subject.into(), triple.predicate.into(), triple.object]
                    .iter()
                    .map(|term| cell(term, dataset))
                    .collect()
            };
            let rows = triples.map(|triple| triple.map(row)).collect::<Result<_, _>>()?;
            return write_table(["subject", "predicate", "object"].map(String::from).to_vec(), rows, writer);
        }
        ResultsFormat::Ttl => RdfFormat::Turtle,
        ResultsFormat::Xml => RdfFormat::RdfXml,
        ResultsFormat::Json => RdfFormat::JsonLd { profile: oxigraph::io::JsonLdProfileSet::empty() },
        _ => RdfFormat::NTriples,
    };
    results::write_triples(QueryTripleIter::new(triples), format, &dataset.prefixes, writer)
}

fn tabulate(solutions: QuerySolutionIter<'_>, dataset: &Dataset, writer: &mut impl Write) -> Outcome {
    let header = solutions.variables().iter().map(ToString::to_string).collect();
    let row = |solution: spareval::QuerySolution| {
        solution
            .values()
            .iter()
            .map(|value| value.as_ref().map(|term| cell(term, dataset)).unwrap_or_default())
            .collect()
    };
    let rows = solutions.map(|solution| solution.map(row)).collect::<Result<_, _>>()?;
    write_table(header, rows, writer)
}

/// Whether Turtle would read the literal back from its text alone.
fn is_bare(literal: &Literal) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = literal.value().strip_prefix('-').unwrap_or(literal.value());
    match literal.datatype() {
        xsd::INTEGER => is_digits(unsigned),
        xsd::DECIMAL => {
            unsigned.split_once('.').is_some_and(|(whole, fraction)| is_digits(whole) && is_digits(fraction))
        }
        xsd::BOOLEAN => matches!(literal.value(), "true" | "false"),
        _ => false,
    }
}

fn cell(term: &Term, dataset: &Dataset) -> String {
    printable(&match term {
        Term::Literal(literal) if is_bare(literal) => literal.value().to_owned(),
        _ => dataset.prefixes.shorten(&term.to_string()),
    })
}

fn write_table(header: Vec<String>, rows: Vec<Vec<String>>, writer: &mut impl Write) -> Outcome {
    /// One long literal should not push the other rows off the screen.
    const MAX_PADDING: usize = 100;
    let width = |column: usize| {
        rows.iter().chain([&header]).map(|row| row[column].chars().count().min(MAX_PADDING)).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
    for row in [header, rule].into_iter().chain(rows) {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        writeln!(writer, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
