//! What `LOAD` and `SERVICE` may reach, and how.

use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::Dataset;
use crate::store::{Fetch, ReasoningStore};
use crate::syntax::{Format, Label, read_document};
use oxigraph::model::NamedNode;
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsParser, ReaderQueryResultsParserOutput};
use oxiri::Iri;
use spareval::{DefaultServiceHandler, QueryEvaluationError, QuerySolutionIter};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use std::fmt::Display;
use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use ureq::http::{Response, header};
use ureq::{Agent, Body};
use url::Url;

const DOCUMENTS: &str = "text/turtle, application/n-triples, application/rdf+xml, application/ld+json;q=0.8, */*;q=0.1";
const RESULTS: &str = "application/sparql-results+json, application/sparql-results+xml";
/// How long another host may take, where the request has no time limit.
const PATIENCE: Duration = Duration::from_secs(300);
const MAX_REDIRECTS: usize = 5;

#[derive(Debug, Default)]
pub(crate) struct Outside {
    pub hosts: Vec<String>,
    pub folders: Vec<PathBuf>,
}

/// The outside, for one request.
#[derive(Clone)]
struct Reach {
    outside: Arc<Outside>,
    budget: Budget,
}

fn fault(iri: &NamedNode, cause: impl Display) -> Error {
    InputError::new(iri, None, cause).into()
}

fn media_type(response: &Response<Body>) -> &str {
    response.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or("")
}

impl Outside {
    /// Lets the store's next request reach what is allowed.
    pub fn open_to(self: &Arc<Self>, store: &mut ReasoningStore) {
        let reach = Reach { outside: self.clone(), budget: store.settings.start_budget() };
        store.evaluator = store.evaluator.clone().with_default_service_handler(reach.clone());
        store.fetch = Some(Arc::new(reach));
    }

    fn allows(&self, url: &Url) -> bool {
        let (Some(host), Some(port)) = (url.host_str(), url.port_or_known_default()) else { return false };
        let is_named =
            |name: &String| name.eq_ignore_ascii_case(host) || name.eq_ignore_ascii_case(&format!("{host}:{port}"));
        matches!(url.scheme(), "http" | "https") && self.hosts.iter().any(is_named)
    }

    /// Links are followed first. The error does not tell whether a file outside the folders exists.
    fn file(&self, url: &Url) -> Option<PathBuf> {
        let path = url.to_file_path().ok()?.canonicalize().ok().filter(|path| path.is_file())?;
        self.folders
            .iter()
            .filter_map(|folder| folder.canonicalize().ok())
            .any(|folder| path.starts_with(folder))
            .then_some(path)
    }
}

impl Reach {
    /// Gets the URL, or posts a query to it. A redirect is followed only to a host that is allowed too.
    fn call(&self, iri: &NamedNode, accept: &str, query: Option<&str>) -> Result<Response<Body>, Error> {
        let timeout = Some(self.budget.remaining().unwrap_or(PATIENCE));
        let agent: Agent = Agent::config_builder().max_redirects(0).timeout_global(timeout).build().into();
        let mut url = Url::parse(iri.as_str()).map_err(|error| fault(iri, error))?;
        for _ in 0..=MAX_REDIRECTS {
            if !self.outside.allows(&url) {
                return Err(fault(iri, format!("{url} may not be reached: see --allow-host")));
            }
            let response = match query {
                Some(query) => agent.post(url.as_str()).header(header::ACCEPT, accept).send_form([("query", query)]),
                None => agent.get(url.as_str()).header(header::ACCEPT, accept).call(),
            };
            self.budget.check()?;
            let response = response.map_err(|error| fault(iri, error))?;
            let location = response.headers().get(header::LOCATION).and_then(|value| value.to_str().ok());
            let Some(next) = location.filter(|_| response.status().is_redirection()) else { return Ok(response) };
            url = url.join(next).map_err(|error| fault(iri, error))?;
        }
        Err(fault(iri, "it redirects too often"))
    }
}

impl Fetch for Reach {
    fn document(&self, iri: &NamedNode, budget: &Budget) -> Result<Dataset, Error> {
        let (url, name) = (Url::parse(iri.as_str()).map_err(|error| fault(iri, error))?, iri.to_string());
        if url.scheme() == "file" {
            let path = self.outside.file(&url);
            let path = path.ok_or_else(|| fault(iri, "no folder that LOAD may read has this file: see --allow-dir"))?;
            let file = File::open(&path).map_err(|error| fault(iri, error))?;
            return read_document(file, &name, Label::Promised(Format::promised_by(&path)), Some(iri.as_str()), budget);
        }
        let response = self.call(iri, DOCUMENTS, None)?;
        let format = Format::promised_by(url.path().as_ref()).or(Format::from_media_type(media_type(&response)));
        read_document(response.into_body().into_reader(), &name, Label::Promised(format), Some(iri.as_str()), budget)
    }
}

impl DefaultServiceHandler for Reach {
    type Error = Error;

    fn handle(
        &self,
        name: &NamedNode,
        pattern: &GraphPattern,
        base: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>, Error> {
        let query = Query::Select { dataset: None, pattern: pattern.clone(), base_iri: base.cloned() };
        let response = self.call(name, RESULTS, Some(&query.to_string()))?;
        let format = QueryResultsFormat::from_media_type(media_type(&response));
        let parser = QueryResultsParser::from_format(format.ok_or_else(|| fault(name, "it sent no SPARQL results"))?);
        let results = parser.for_reader(response.into_body().into_reader()).map_err(|error| fault(name, error))?;
        let ReaderQueryResultsParserOutput::Solutions(solutions) = results else {
            return Err(fault(name, "it sent a boolean, not solutions"));
        };
        let (variables, name) = (solutions.variables().into(), name.clone());
        let fail = move |error| QueryEvaluationError::Service(fault(&name, error).into());
        Ok(QuerySolutionIter::new(variables, solutions.map(move |solution| solution.map_err(&fail))))
    }
}
