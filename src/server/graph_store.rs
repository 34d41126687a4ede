//! The [Graph Store Protocol](https://www.w3.org/TR/sparql11-http-rdf-update/): graphs as they are stored.

use super::refusal::Refusal;
use super::request::Head;
use super::work::Outlet;
use super::{Service, negotiate, work};
use crate::model::{Dataset, Graph, Graphs};
use crate::sparql::Source;
use crate::sparql::results::Unwritten;
use crate::store::{Draft, check_writable};
use crate::syntax::{Format, Label, QuadSerializer, read_document};
use crate::{Error, InputError, ReasoningStore};
use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::{Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use oxigraph::io::RdfFormat;
use oxigraph::model::{BlankNode, GraphName, NamedNode, NamedOrBlankNode, Triple};
use std::convert::Infallible;
use std::sync::Arc;

/// One graph, or with `None` all of the user's.
type Target = Option<GraphName>;

struct Document {
    name: String,
    format: Option<Format>,
    bytes: Bytes,
}

pub(super) async fn direct(State(service): State<Arc<Service>>, head: Head, body: Body) -> Result<Response, Refusal> {
    serve(&service, Some(head.url.clone().into()), head, body).await
}

pub(super) async fn indirect(State(service): State<Arc<Service>>, head: Head, body: Body) -> Result<Response, Refusal> {
    let target = match (head.only("graph")?, head.has("default")) {
        (Some(_), true) => return Err(Refusal::bad("the request names both a graph and the default graph")),
        (Some(name), false) => Some(head.resolve("graph", name)?.into()),
        (None, is_default) => is_default.then_some(GraphName::DefaultGraph),
    };
    serve(&service, target, head, body).await
}

async fn serve(service: &Service, target: Target, head: Head, body: Body) -> Result<Response, Refusal> {
    if matches!(head.method, Method::GET | Method::HEAD) {
        return work::stream(service, move |store, out| get(&store, target, &head, out)).await;
    } else if !matches!(head.method, Method::PUT | Method::POST | Method::DELETE) {
        return Ok((StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET, HEAD, PUT, POST, DELETE")]).into_response());
    }
    service.guard.admit_write(&head)?;
    target.iter().try_for_each(|graph| check_writable(graph.as_ref()))?;
    if head.method == Method::DELETE {
        return work::write(service, move |store| delete(&store, target)).await;
    }
    let documents = documents(&head, service.capacity.read_body(body).await?).await?;
    work::write(service, move |store| put_or_post(&store, target, &head, documents)).await
}

fn not_found(error: Error) -> Refusal {
    if let Error::NoSuchGraph(_) = error { Refusal::new(StatusCode::NOT_FOUND, error) } else { error.into() }
}

fn get(store: &ReasoningStore, target: Target, head: &Head, out: &mut Outlet) -> Result<(), Refusal> {
    let is_inferred = target == Some(crate::INFERRED_GRAPH.into());
    let source = if is_inferred { store.source_with_consequences()? } else { store.source()? };
    let graphs: Vec<Graph> = match &target {
        Some(GraphName::NamedNode(name)) => {
            let id = source.intern(&name.clone().into());
            if name != &crate::INFERRED_GRAPH && !source.has_graph(id)? {
                return Err(not_found(Error::NoSuchGraph(name.clone())));
            }
            vec![Some(id)]
        }
        Some(_) => vec![None],
        None => {
            let named = source.graph_names()?.into_iter().map(Some);
            [None].into_iter().chain(named.filter(|&graph| Graphs::AllOfTheUsers.contains(graph))).collect()
        }
    };
    let format = if target.is_some() { negotiate::graph_format(head)? } else { negotiate::dataset_format(head)? };
    out.media_type = format.media_type();
    let graphs = if head.method == Method::HEAD { &[] } else { &graphs[..] };
    Ok(write_graphs(store, &*source, graphs, target.is_none(), format, out)?)
}

fn write_graphs(
    store: &ReasoningStore,
    source: &dyn Source,
    graphs: &[Graph],
    keeps_names: bool,
    format: RdfFormat,
    out: &mut Outlet,
) -> Result<(), Unwritten> {
    let (budget, mut serializer) =
        (store.settings.start_budget(), QuadSerializer::new(&store.settings.prefixes, format, out));
    for &graph in graphs {
        let name = graph.filter(|_| keeps_names).and_then(|name| NamedOrBlankNode::try_from(source.term(name)).ok());
        let name = name.map_or(GraphName::DefaultGraph, GraphName::from);
        for triple in source.stored_in(graph)? {
            budget.check().map_err(Error::from)?;
            let [subject, predicate, object] = triple?.terms().map(|id| source.term(id));
            if let Ok(triple) = Triple::from_terms(subject, predicate, object) {
                serializer.write(&triple.in_graph(name.clone()))?;
            }
        }
    }
    Ok(serializer.finish().map(drop)?)
}

fn delete(store: &ReasoningStore, target: Target) -> Result<Response, Refusal> {
    let deleted = store.write(|draft| match target {
        Some(GraphName::NamedNode(name)) if !draft.has_graph(name.as_ref().into())? => Err(Error::NoSuchGraph(name)),
        _ => clear(draft, &target, true),
    });
    deleted.map(|()| StatusCode::NO_CONTENT.into_response()).map_err(not_found)
}

fn clear(draft: &mut dyn Draft, target: &Target, drops: bool) -> Result<(), Error> {
    let graphs = target.clone().map_or_else(|| draft.users_graphs(true), |graph| Ok(vec![graph]))?;
    draft.clear(graphs, drops)
}

async fn documents(head: &Head, bytes: Bytes) -> Result<Vec<Document>, Refusal> {
    let media_type = head.media_type();
    if media_type != "multipart/form-data" {
        let format = Format::from_media_type(&media_type).ok_or_else(|| {
            let message = "the Content-Type must name an RDF syntax, such as text/turtle or application/n-quads";
            Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message)
        })?;
        return Ok(vec![Document { name: "the body".to_owned(), format: Some(format), bytes }]);
    }
    let malformed = |error| Refusal::bad(format!("the form data is malformed: {error}"));
    let boundary = multer::parse_boundary(head.header(header::CONTENT_TYPE).unwrap_or("")).map_err(malformed)?;
    let mut parts = multer::Multipart::new(futures_util::stream::iter([Ok::<_, Infallible>(bytes)]), boundary);
    let mut documents = Vec::new();
    while let Some(part) = parts.next_field().await.map_err(malformed)? {
        let name = part.file_name().or(part.name()).unwrap_or("a part").to_owned();
        let declared = part.content_type().and_then(|media_type| Format::from_media_type(media_type.as_ref()));
        let format = Format::promised_by(name.as_ref()).or(declared);
        documents.push(Document { name, format, bytes: part.bytes().await.map_err(malformed)? });
    }
    Ok(documents)
}

fn put_or_post(
    store: &ReasoningStore,
    target: Target,
    head: &Head,
    documents: Vec<Document>,
) -> Result<Response, Refusal> {
    let has_graphs =
        |document: &Document| matches!(document.format, Some(Format::NQuads | Format::TriG | Format::JsonLd));
    // Triples that are posted to the store itself become a new graph.
    let minted = (target.is_none() && head.method == Method::POST && !documents.iter().any(has_graphs)).then(|| {
        NamedNode::new_unchecked(format!(
            "{}/{}",
            head.url.as_str().trim_end_matches('/'),
            BlankNode::default().as_str()
        ))
    });
    let target = minted.clone().map(GraphName::from).or(target);
    let name = if let Some(GraphName::NamedNode(name)) = &target { Some(name) } else { None };
    let (budget, base) = (store.settings.start_budget(), name.unwrap_or(&head.url).as_str());
    let read = |Document { name, format, bytes }: Document| {
        let dataset =
            read_document(&bytes[..], &name, format.map_or(Label::Promised(None), Label::Given), Some(base), &budget)?;
        if target.is_some() && dataset.runs.iter().any(|run| run.graph.is_some() && !run.triples.is_empty()) {
            return Err(InputError::new(name, None, "it has named graphs: send it to /store, with no graph").into());
        }
        Ok(dataset)
    };
    let datasets: Vec<Dataset> = documents.into_iter().map(read).collect::<Result<_, Error>>()?;
    let is_new = store.write(|draft| {
        let is_new = name.map(|name| draft.has_graph(name.into())).transpose()? == Some(false);
        if head.method == Method::PUT {
            clear(draft, &target, target.is_none())?;
        }
        draft.set_graphs(name.cloned().map(NamedOrBlankNode::from).as_slice(), true)?;
        datasets
            .iter()
            .try_for_each(|dataset| draft.load(dataset, target.as_ref().unwrap_or(&GraphName::DefaultGraph)))?;
        Ok(is_new)
    })?;
    Ok(match minted {
        Some(name) => (StatusCode::CREATED, [(header::LOCATION, name.into_string())]).into_response(),
        None => if is_new { StatusCode::CREATED } else { StatusCode::NO_CONTENT }.into_response(),
    })
}
