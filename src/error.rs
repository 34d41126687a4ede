//! What can go wrong.

use crate::budget::Interrupted;
use crate::{Limit, Report};
use oxigraph::io::RdfParseError;
use oxigraph::model::NamedNode;
use oxigraph::sparql::QueryEvaluationError;
use oxigraph::store::StorageError;
use std::time::Duration;
use std::{fmt, io};

/// Why a job did not finish. The store is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, a query or an update could not be read.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The input contradicts itself. The report has the clashes.
    #[error("the input is inconsistent{}", .0.clashes.first().map(|clash| format!(": {clash}")).unwrap_or_default())]
    Inconsistent(Box<Report>),
    /// Something was skipped, and [`Reasoner::strict`](crate::Reasoner::strict) was asked for. Or it is a class
    /// expression of the query, whose answers would be incomplete.
    #[error("not all of it can be reasoned about{}", .0.skipped.first().map(|it| format!(": {}: {}", it.axiom, it.reason)).unwrap_or_default())]
    Skipped(Box<Report>),
    /// The time limit was reached.
    #[error("the time limit of {} s was reached", .0.as_secs_f64())]
    TimedOut(Duration),
    /// A search for a model needs more than this many bytes.
    /// See [`Reasoner::with_search_memory`](crate::Reasoner::with_search_memory).
    #[error("a search for a model reached the memory limit of {}", crate::limits::size_text(*.0 as u64))]
    OutOfMemory(usize),
    /// A limit was reached. See [`Reasoner::with_limit`](crate::Reasoner::with_limit).
    #[error("{}{}", document.iter().flat_map(|name| [name, ": "]).collect::<String>(), limit.describe(*value))]
    #[non_exhaustive]
    Exceeded {
        /// Which one.
        limit: Limit,
        /// What it is set to.
        value: u64,
        /// The name of the document that is too large, if one is.
        document: Option<String>,
    },
    /// The job's [`CancellationToken`](oxigraph::sparql::CancellationToken) was cancelled.
    #[error("the work was cancelled")]
    Cancelled,
    /// Writing every fact for every name of each individual would take this many triples.
    /// See [`SameAs::Representatives`](crate::SameAs::Representatives).
    #[error("owl:sameAs multiplies the consequences to {0} triples, which is too many to write")]
    TooManyCopies(u64),
    /// This rule does not stop making new values.
    #[error("a rule makes values without end, or ever larger ones: {0}")]
    EndlessRule(String),
    /// No plain SPARQL was found that gives the query's answers.
    #[error("the query cannot be rewritten: {reason}{}", axioms.iter().flat_map(|axiom| ["\n  ", axiom]).collect::<String>())]
    #[non_exhaustive]
    NoRewriting {
        /// What stands in the way.
        reason: String,
        /// The axioms that do, in functional syntax.
        axioms: Vec<String>,
    },
    /// The store has this format version, which only a later oxowl can read.
    #[error("the store has format version {0}, which needs a later oxowl")]
    NewerFormat(String),
    /// A write named a graph that only oxowl writes.
    #[error("{0} is oxowl's own graph, and follows from the others: change those instead")]
    OwnGraph(NamedNode),
    /// `CREATE` named a graph that is there already.
    #[error("the graph {0} exists already")]
    GraphExists(NamedNode),
    /// `CLEAR` or `DROP` named a graph that is not there.
    #[error("the graph {0} does not exist")]
    NoSuchGraph(NamedNode),
    /// A query could not be evaluated.
    #[error(transparent)]
    Evaluation(QueryEvaluationError),
    /// The store could not be read or written.
    #[error(transparent)]
    Storage(StorageError),
}

impl Error {
    pub(crate) fn exceeded(limit: Limit, value: u64, document: Option<&str>) -> Self {
        Self::Exceeded { limit, value, document: document.map(str::to_owned) }
    }
}

/// Without its feature `rdf-12`, Oxigraph takes a store with such terms to be corrupt.
impl From<StorageError> for Error {
    fn from(error: StorageError) -> Self {
        match error {
            StorageError::Corruption(cause)
                if !cfg!(feature = "rdf-12") && cause.to_string().contains("invalid type id") =>
            {
                let cause = needs_rdf_12("the store has a term that cannot be read. Unless the store is damaged, it");
                Self::Storage(io::Error::new(io::ErrorKind::InvalidData, cause).into())
            }
            other => Self::Storage(other),
        }
    }
}

impl From<Interrupted> for Error {
    fn from(interruption: Interrupted) -> Self {
        match interruption {
            Interrupted::TimedOut(limit) => Self::TimedOut(limit),
            Interrupted::Cancelled => Self::Cancelled,
            Interrupted::Exceeded(limit, value) => Self::exceeded(limit, value, None),
        }
    }
}

const GEOSPARQL_FUNCTIONS: &str = "http://www.opengis.net/def/function/geosparql/";

/// Results that are read lazily have our errors wrapped in Oxigraph's. This takes them out again.
impl From<QueryEvaluationError> for Error {
    fn from(error: QueryEvaluationError) -> Self {
        match error {
            QueryEvaluationError::Dataset(inner) => {
                inner.downcast().map_or_else(|other| Self::Evaluation(QueryEvaluationError::Dataset(other)), |own| *own)
            }
            QueryEvaluationError::Service(inner) => {
                inner.downcast().map_or_else(|other| Self::Evaluation(QueryEvaluationError::Service(other)), |own| *own)
            }
            QueryEvaluationError::UnsupportedCustomFunction(name)
                if !cfg!(feature = "geosparql") && name.as_str().starts_with(GEOSPARQL_FUNCTIONS) =>
            {
                let cause =
                    format!("{name} is GeoSPARQL, which this build lacks: build oxowl with the feature geosparql");
                InputError::new("the request", None, cause).into()
            }
            other => Self::Evaluation(other),
        }
    }
}

/// The cause of an error in a build that has no RDF 1.2.
pub(crate) fn needs_rdf_12(what: &str) -> String {
    format!("{what} is RDF 1.2, which this build lacks: build oxowl with the feature rdf-12")
}

/// How many characters are shown on each side of a fault.
const EXCERPT_REACH: usize = 60;

/// A fault in a file, with its place.
#[derive(Debug, thiserror::Error)]
pub struct InputError {
    source_name: String,
    /// Line and column, counted from 1.
    place: Option<(u64, u64)>,
    pub(crate) cause: String,
    /// The text around the place, and a line that points at it.
    excerpt: String,
}

impl InputError {
    /// What has the fault: a file's path, or a description such as `the query`.
    pub fn source_name(&self) -> &str {
        &self.source_name
    }

    /// The line, counted from 1, if the fault has a place.
    pub fn line(&self) -> Option<u64> {
        self.place.map(|(line, _)| line)
    }

    /// The column, counted from 1, if the fault has a place.
    pub fn column(&self) -> Option<u64> {
        self.place.map(|(_, column)| column)
    }

    /// What is wrong, without the name and the place. The wording may change in any release.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn new(source_name: impl fmt::Display, place: Option<(u64, u64)>, cause: impl fmt::Display) -> Self {
        Self { source_name: source_name.to_string(), place, cause: cause.to_string(), excerpt: String::new() }
    }

    /// The same fault in a source that has more lines before it.
    pub(crate) fn moved(self, source_name: impl fmt::Display, lines: u64) -> Self {
        let place = self.place.map(|(line, column)| (lines + line, column));
        Self { source_name: source_name.to_string(), place, ..self }
    }

    /// A fault that an RDF parser found after starting at the given line.
    pub(crate) fn of_rdf(source_name: &str, error: RdfParseError, lines_before: u64) -> Self {
        let RdfParseError::Syntax(error) = error else { return Self::new(source_name, None, error) };
        let place = error.location().map(|range| (lines_before + range.start.line + 1, range.start.column + 1));
        let message = error.to_string();
        // The parser's own text starts with the place, counted from where it began.
        let cause = message.split_once(": ").filter(|(start, _)| start.starts_with("Parser error"));
        let cause = cause.map_or(message.as_str(), |(_, cause)| cause);
        let cause = if cause.contains("No scheme found") {
            "this IRI is relative, and there is no base for it: N-Triples and N-Quads take none, and for others see --base"
        } else if cause.contains("LoadDocumentCallback") {
            "its @context is a URL, and nothing is fetched: put the context itself in its place"
        } else {
            cause
        };
        Self::new(source_name, place, cause)
    }

    /// A fault at a byte of `text`.
    pub(crate) fn at(source_name: impl fmt::Display, text: &[u8], offset: usize, cause: impl fmt::Display) -> Self {
        let before = &text[..offset.min(text.len())];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        let start = String::from_utf8_lossy(&before[line_start..]);
        let column = start.chars().count() + 1;
        let rest = String::from_utf8_lossy(&text[before.len()..text.len().min(before.len() + 4 * EXCERPT_REACH)]);
        let shown: String =
            start.trim_start().chars().skip(start.trim_start().chars().count().saturating_sub(EXCERPT_REACH)).collect();
        let after = rest.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(EXCERPT_REACH);
        let excerpt: String = shown.chars().chain(after).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let excerpt = format!("\n  | {excerpt}\n  | {}^", " ".repeat(shown.chars().count()));
        Self { excerpt, ..Self::new(source_name, Some((line as u64, column as u64)), cause) }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some((line, column)) => write!(f, "{}:{line}:{column}: {}{}", self.source_name, self.cause, self.excerpt),
            None => write!(f, "{}: {}", self.source_name, self.cause),
        }
    }
}
