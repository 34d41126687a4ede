//! The [service description](https://www.w3.org/TR/sparql11-service-description/).

use super::refusal::Refusal;
use super::request::Head;
use super::{Service, negotiate};
use crate::Mode;
use crate::model::Prefixes;
use crate::sparql::results::write_triples;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use oxigraph::io::RdfFormat;
use oxigraph::model::{BlankNode, NamedNode, Triple, vocab::rdf};
use oxigraph::sparql::results::QueryResultsFormat;
use spareval::QueryTripleIter;

const SD: &str = "http://www.w3.org/ns/sparql-service-description#";

pub(super) fn respond(service: &Service, operations: &[&str], head: &Head) -> Result<Response, Refusal> {
    let sd = |name: &str| format!("{SD}{name}");
    let regime = if service.store.mode == Mode::None { "Simple" } else { "OWL-Direct" };
    let mut values = vec![
        ("endpoint", head.url.as_str().to_owned()),
        ("defaultEntailmentRegime", format!("http://www.w3.org/ns/entailment/{regime}")),
        ("feature", sd("EmptyGraphs")),
    ];
    if service.store.mode != Mode::None {
        let profiles = ["EL", "QL", "RL"].map(|name| format!("http://www.w3.org/ns/owl-profile/{name}"));
        values.extend(profiles.map(|profile| ("defaultSupportedEntailmentProfile", profile)));
    }
    if service.store.settings.graphs.is_none() || service.store.unions_all_graphs {
        values.push(("feature", sd("UnionDefaultGraph")));
    }
    if !service.outside.hosts.is_empty() {
        values.push(("feature", sd("BasicFederatedQuery")));
    }
    let graphs = [RdfFormat::NTriples, RdfFormat::Turtle, RdfFormat::RdfXml].map(RdfFormat::iri);
    if operations.contains(&"query") {
        use QueryResultsFormat::{Csv, Json, Tsv, Xml};
        let formats = [Json, Xml, Csv, Tsv].map(QueryResultsFormat::iri).into_iter().chain(graphs);
        values.push(("supportedLanguage", sd("SPARQL11Query")));
        values.extend(formats.map(|format| ("resultFormat", format.to_owned())));
    }
    if operations.contains(&"update") && !service.guard.is_read_only {
        values.push(("supportedLanguage", sd("SPARQL11Update")));
        values.extend(graphs.map(|format| ("inputFormat", format.to_owned())));
    }

    let (node, iri) = (BlankNode::new_unchecked("service"), NamedNode::new_unchecked);
    let values = values.into_iter().map(|(property, value)| Triple::new(node.clone(), iri(sd(property)), iri(value)));
    let triples = std::iter::once(Triple::new(node.clone(), rdf::TYPE, iri(sd("Service")))).chain(values);
    let (format, mut prefixes, mut body) = (negotiate::graph_format(head)?, Prefixes::default(), Vec::new());
    prefixes.declare("sd", SD);
    write_triples(QueryTripleIter::new(triples.map(Ok)), format, &prefixes, &mut body)?;
    Ok(([(header::CONTENT_TYPE, format.media_type()), (header::VARY, "accept")], body).into_response())
}
