//! What `LOAD` and `SERVICE` may reach, and how.

use crate::budget::Budget;
use crate::error::{Error, InputError};
use crate::model::Dataset;
use crate::store::{Fetch, ReasoningStore};
use crate::syntax::{Format, Label, read_document};
use oxigraph::model::NamedNode;
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};
use oxiri::Iri;
use quick_xml::events::Event;
use spareval::{DefaultServiceHandler, QuerySolutionIter};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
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
/// How much of a response is read between two looks at the limits.
const CHUNK_BYTES: u64 = 1 << 16;
const BROKEN_OFF: &str = "its results break off";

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

/// Whether it is a page for people, such as a login form.
fn is_page(response: &Response<Body>) -> bool {
    let essence = media_type(response).split(';').next().unwrap_or_default().trim();
    ["text/html", "application/xhtml+xml"].iter().any(|page| essence.eq_ignore_ascii_case(page))
}

impl Outside {
    /// Lets the store's next request reach what is allowed.
    pub fn open_to(self: &Arc<Self>, store: &mut ReasoningStore) {
        let reach = Reach { outside: self.clone(), budget: store.settings.start_budget() };
        store.services = Some(Arc::new(reach.clone()));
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
    /// Gets the URL, or posts a query to it, and gives the response with the URL that a redirect has led to. A redirect
    /// is followed only to a host that is allowed too.
    fn call(
        &self,
        iri: &NamedNode,
        accept: &str,
        mut query: Option<&str>,
    ) -> Result<(Response<Body>, Option<Url>), Error> {
        let mut url = Url::parse(iri.as_str()).map_err(|error| fault(iri, error))?;
        for redirects in 0..=MAX_REDIRECTS {
            if !self.outside.allows(&url) {
                return Err(fault(iri, format!("{url} may not be reached: see --allow-host")));
            }
            let timeout = Some(self.budget.remaining().unwrap_or(PATIENCE));
            let config = Agent::config_builder().max_redirects(0).http_status_as_error(false).timeout_global(timeout);
            let agent: Agent = config.build().into();
            let response = match query {
                Some(query) => agent.post(url.as_str()).header(header::ACCEPT, accept).send_form([("query", query)]),
                None => agent.get(url.as_str()).header(header::ACCEPT, accept).call(),
            };
            self.budget.check()?;
            let response = response.map_err(|error| fault(iri, error))?;
            let location = response.headers().get(header::LOCATION).and_then(|value| value.to_str().ok());
            match (response.status().as_u16(), location) {
                (200 | 203 | 204, _) if is_page(&response) => return Err(fault(iri, "it sent an HTML page")),
                (200 | 203 | 204, _) => return Ok((response, (redirects > 0).then_some(url))),
                (status @ (301 | 302 | 303 | 307 | 308), Some(next)) => {
                    url = url.join(next).map_err(|error| fault(iri, error))?;
                    // 303 names where the results are, and the others where to ask.
                    query = query.filter(|_| status != 303);
                }
                _ => return Err(fault(iri, format!("it answered with status {}", response.status()))),
            }
        }
        Err(fault(iri, "it redirects too often"))
    }

    /// All of a response's body.
    fn read_to_end(&self, iri: &NamedNode, response: Response<Body>) -> Result<Vec<u8>, Error> {
        let (mut reader, mut bytes) = (response.into_body().into_reader(), Vec::new());
        loop {
            let count = (&mut reader).take(CHUNK_BYTES).read_to_end(&mut bytes);
            self.budget.check()?;
            if count.map_err(|error| fault(iri, format!("{BROKEN_OFF}: {error}")))? == 0 {
                return Ok(bytes);
            }
        }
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
        let (response, redirected) = self.call(iri, DOCUMENTS, None)?;
        let by_name = |url: &Url| Format::promised_by(url.path().as_ref());
        let format = by_name(redirected.as_ref().unwrap_or(&url)).or(Format::from_media_type(media_type(&response)));
        let base = redirected.as_ref().map_or(iri.as_str(), Url::as_str);
        let label = Label::Promised(format.or(by_name(&url)));
        // The time limit also shows as a failure to read, which `SILENT` would hide.
        read_document(response.into_body().into_reader(), &name, label, Some(base), budget)
            .or_else(|error| budget.check().map_err(Error::from).and(Err(error)))
    }
}

/// Whether the results go on to their end. Oxigraph's parsers take the end of the bytes for that.
fn are_whole(results: &[u8], format: QueryResultsFormat) -> bool {
    match format {
        QueryResultsFormat::Xml => {
            let (mut reader, mut depth) = (quick_xml::Reader::from_reader(results), 0);
            loop {
                match reader.read_event() {
                    Ok(Event::Start(_)) => depth += 1,
                    Ok(Event::End(_)) if depth == 1 => return true,
                    Ok(Event::End(_)) => depth -= 1,
                    Ok(Event::Eof) | Err(_) => return false,
                    Ok(_) => {}
                }
            }
        }
        // The JSON parser itself fails on a bracket that stays open.
        QueryResultsFormat::Json => true,
        _ => results.ends_with(b"\n"),
    }
}

impl DefaultServiceHandler for Reach {
    type Error = Error;

    /// Reads all solutions before it gives any: `SILENT`, `LIMIT` and `EXISTS` would take a part for the whole.
    fn handle(
        &self,
        name: &NamedNode,
        pattern: &GraphPattern,
        base: Option<&Iri<String>>,
    ) -> Result<QuerySolutionIter<'static>, Error> {
        let query = Query::Select { dataset: None, pattern: pattern.clone(), base_iri: base.cloned() };
        let (response, _) = self.call(name, RESULTS, Some(&query.to_string()))?;
        let format = QueryResultsFormat::from_media_type(media_type(&response));
        let format = format.ok_or_else(|| fault(name, "it sent no SPARQL results"))?;
        let bytes = self.read_to_end(name, response)?;
        if !are_whole(&bytes, format) {
            return Err(fault(name, BROKEN_OFF));
        }
        let results = QueryResultsParser::from_format(format).for_slice(&bytes).map_err(|error| fault(name, error))?;
        let SliceQueryResultsParserOutput::Solutions(solutions) = results else {
            return Err(fault(name, "it sent a boolean, not solutions"));
        };
        let variables = solutions.variables().into();
        let solutions: Vec<_> = solutions.collect::<Result<_, _>>().map_err(|error| fault(name, error))?;
        Ok(QuerySolutionIter::new(variables, solutions.into_iter().map(Ok)))
    }
}
