//! Writes a query's results in the standard formats, as they come.

use crate::error::Error;
use crate::model::Prefixes;
use crate::model::characters::is_forbidden_in_xml;
use crate::model::triple_term::{innermost, triple_term_text};
use crate::syntax::{QuadSerializer, cannot_hold};
use oxigraph::io::RdfFormat;
use oxigraph::model::{GraphName, Literal, Term};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{QueryEvaluationError, QuerySolutionIter, QueryTripleIter};
use std::io::{self, Write};

#[derive(Debug)]
pub(crate) enum Unwritten {
    Query(Error),
    Output(io::Error),
}

impl From<io::Error> for Unwritten {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Error> for Unwritten {
    fn from(error: Error) -> Self {
        Self::Query(error)
    }
}

impl From<QueryEvaluationError> for Unwritten {
    fn from(error: QueryEvaluationError) -> Self {
        Self::Query(error.into())
    }
}

/// XML reads a bare carriage return as a line feed. The serializer writes none but those of literals.
struct CarriageReturns<W> {
    writer: W,
    are_escaped: bool,
}

impl<W: Write> Write for CarriageReturns<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.are_escaped.then(|| memchr::memchr(b'\r', bytes)).flatten() {
            Some(0) => self.writer.write_all(b"&#13;").map(|()| 1),
            position => self.writer.write(&bytes[..position.unwrap_or(bytes.len())]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn check_xml(term: &Term) -> io::Result<()> {
    match &*innermost(term) {
        Term::Literal(literal) if literal.value().contains(is_forbidden_in_xml) => Err(cannot_hold("XML", literal)),
        _ => Ok(()),
    }
}

/// The serializer of CSV puts only literals in quotes, though an IRI or a triple term may have a comma too.
fn needs_quotes(term: &Term) -> bool {
    match term {
        Term::NamedNode(iri) => iri.as_str().contains(','),
        other => !other.is_literal() && !other.is_blank_node(),
    }
}

fn csv_cell(term: &Term) -> Term {
    match term {
        Term::NamedNode(iri) => Literal::from(iri.as_str()).into(),
        other => triple_term_text(other).map_or_else(|| other.clone(), |text| Literal::from(text).into()),
    }
}

pub(crate) fn write_solutions(
    solutions: QuerySolutionIter<'_>,
    format: QueryResultsFormat,
    writer: impl Write,
) -> Result<(), Unwritten> {
    let variables = solutions.variables().to_vec();
    let writer = CarriageReturns { writer, are_escaped: format == QueryResultsFormat::Xml };
    let mut serializer =
        QueryResultsSerializer::from_format(format).serialize_solutions_to_writer(writer, variables)?;
    for solution in solutions {
        let solution = solution?;
        if format == QueryResultsFormat::Xml {
            solution.iter().try_for_each(|(_, term)| check_xml(term))?;
        }
        if format == QueryResultsFormat::Csv && solution.iter().any(|(_, term)| needs_quotes(term)) {
            let cells = Vec::from_iter(solution.iter().map(|(variable, term)| (variable, csv_cell(term))));
            serializer.serialize(cells.iter().map(|(variable, term)| (*variable, term)))?;
        } else {
            serializer.serialize(&solution)?;
        }
    }
    Ok(serializer.finish().map(drop)?)
}

pub(crate) fn write_boolean(answer: bool, format: QueryResultsFormat, writer: impl Write) -> Result<(), Unwritten> {
    Ok(QueryResultsSerializer::from_format(format).serialize_boolean_to_writer(writer, answer).map(drop)?)
}

pub(crate) fn write_triples(
    triples: QueryTripleIter<'_>,
    format: RdfFormat,
    prefixes: &Prefixes,
    writer: impl Write,
) -> Result<(), Unwritten> {
    let mut serializer = QuadSerializer::new(prefixes, format, writer);
    for triple in triples {
        serializer.write(&triple?.in_graph(GraphName::DefaultGraph))?;
    }
    Ok(serializer.finish().map(drop)?)
}
