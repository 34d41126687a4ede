//! Writes a query's results in the standard formats, as they come.

use crate::error::Error;
use crate::model::Prefixes;
use crate::syntax::{fit, serializer};
use oxigraph::io::RdfFormat;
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

pub(crate) fn write_solutions(
    solutions: QuerySolutionIter<'_>,
    format: QueryResultsFormat,
    writer: impl Write,
) -> Result<(), Unwritten> {
    let variables = solutions.variables().to_vec();
    let mut serializer =
        QueryResultsSerializer::from_format(format).serialize_solutions_to_writer(writer, variables)?;
    for solution in solutions {
        serializer.serialize(&solution?)?;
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
    let mut serializer = serializer(prefixes, format).for_writer(writer);
    for triple in triples {
        serializer.serialize_triple(&fit(triple?, format)?)?;
    }
    Ok(serializer.finish().map(drop)?)
}
