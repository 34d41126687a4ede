//! The [SPARQL 1.1 Protocol](https://www.w3.org/TR/sparql11-protocol/).

use super::refusal::Refusal;
use super::request::Head;
use super::work::Outlet;
use super::{Service, description, negotiate, work};
use crate::sparql::{Text, results};
use crate::{InputError, Mode, ReasoningStore};
use axum::body::Body;
use axum::extract::State;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use spareval::QueryResults;
use spargebra::algebra::QueryDataset;
use spargebra::{GraphUpdateOperation, Query};
use std::sync::Arc;

pub(super) async fn query(State(service): State<Arc<Service>>, head: Head, body: Body) -> Result<Response, Refusal> {
    serve(&service, &["query"], head, body).await
}

pub(super) async fn update(State(service): State<Arc<Service>>, head: Head, body: Body) -> Result<Response, Refusal> {
    serve(&service, &["update"], head, body).await
}

pub(super) async fn either(State(service): State<Arc<Service>>, head: Head, body: Body) -> Result<Response, Refusal> {
    serve(&service, &["query", "update"], head, body).await
}

async fn serve(service: &Service, operations: &[&str], mut head: Head, body: Body) -> Result<Response, Refusal> {
    let is_post = head.method == Method::POST;
    if is_post {
        add_body(service, &mut head, operations, body).await?;
    }
    match (head.has("query"), head.has("update")) {
        (true, true) => Err(Refusal::bad("the request has both a query and an update")),
        (true, _) if operations.contains(&"query") => {
            work::stream(service, move |store, out| answer(store, &head, out)).await
        }
        (_, true) if operations.contains(&"update") && is_post => {
            service.guard.admit_write(&head)?;
            work::write(service, move |store| apply(store, &head)).await?;
            Ok(StatusCode::NO_CONTENT.into_response())
        }
        (true, _) => Err(Refusal::bad("a query goes to /query or /sparql")),
        (_, true) => Err(Refusal::bad("an update goes to /update or /sparql, by POST")),
        _ if is_post => Err(Refusal::bad(format!("the request has no {}", operations.join(" or ")))),
        _ => description::respond(service, operations, &head),
    }
}

/// Makes the body look as if it had been parameters.
async fn add_body(service: &Service, head: &mut Head, operations: &[&str], body: Body) -> Result<(), Refusal> {
    let operation = match head.media_type().as_str() {
        "application/x-www-form-urlencoded" => None,
        "application/sparql-query" => Some("query"),
        "application/sparql-update" => Some("update"),
        _ => {
            let types: String = operations.iter().map(|name| format!("application/sparql-{name} or ")).collect();
            let message = format!("the Content-Type must be {types}application/x-www-form-urlencoded");
            return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        }
    };
    head.require_utf8()?;
    let bytes = service.capacity.read_body(body).await?;
    let Some(operation) = operation else { return head.add_parameters(&bytes) };
    let text = str::from_utf8(&bytes).map_err(|error| {
        InputError::at(format!("the {operation}"), &bytes, error.valid_up_to(), "this is not UTF-8")
    })?;
    head.add_parameter(operation, text.trim_start_matches('\u{feff}').to_owned());
    Ok(())
}

/// The store as this request wants it. The parameter `reasoning` outranks a first line `# reasoning: …`.
fn configure(
    mut store: ReasoningStore,
    head: &Head,
    text: &str,
    union_parameter: &str,
) -> Result<ReasoningStore, Refusal> {
    store.unions_all_graphs |= head.has(union_parameter);
    let Some(name) = head.only("reasoning")?.filter(|name| !name.is_empty()).or(Mode::named_in(text)) else {
        return Ok(store);
    };
    Ok(store.with_mode(Mode::from_name(name)?))
}

fn dataset(head: &Head, default: &str, named: &str) -> Result<Option<QueryDataset>, Refusal> {
    let (default, named) = (head.iris(default)?, head.iris(named)?);
    Ok((!default.is_empty() || !named.is_empty()).then_some(QueryDataset { default, named: Some(named) }))
}

fn answer(store: ReasoningStore, head: &Head, out: &mut Outlet) -> Result<(), Refusal> {
    let text = head.only("query")?.unwrap_or_default();
    let store = configure(store, head, text, "union-default-graph")?;
    let mut query = Text { base: Some(head.url.as_str()), ..store.text("the query", text) }.query()?;
    let (Query::Select { dataset: own, .. }
    | Query::Construct { dataset: own, .. }
    | Query::Describe { dataset: own, .. }
    | Query::Ask { dataset: own, .. }) = &mut query;
    *own = dataset(head, "default-graph-uri", "named-graph-uri")?.or(own.take());

    match store.answer(query)? {
        QueryResults::Graph(triples) => {
            let format = negotiate::graph_format(head)?;
            out.media_type = format.media_type();
            results::write_triples(triples, format, &store.settings.prefixes, out)?
        }
        QueryResults::Solutions(solutions) => {
            let format = negotiate::results_format(head)?;
            out.media_type = format.media_type();
            results::write_solutions(solutions, format, out)?
        }
        QueryResults::Boolean(answer) => {
            let format = negotiate::results_format(head)?;
            out.media_type = format.media_type();
            results::write_boolean(answer, format, out)?
        }
    }
    Ok(())
}

fn apply(store: ReasoningStore, head: &Head) -> Result<(), Refusal> {
    let text = head.only("update")?.unwrap_or_default();
    let store = configure(store, head, text, "using-union-graph")?;
    let mut parsed = Text { base: Some(head.url.as_str()), ..store.text("the update", text) }.update()?;
    if let Some(dataset) = dataset(head, "using-graph-uri", "using-named-graph-uri")? {
        for operation in &mut parsed.update.operations {
            if let GraphUpdateOperation::DeleteInsert { using, .. } = operation
                && using.replace(dataset.clone()).is_some()
            {
                return Err(Refusal::bad(
                    "an update with USING or WITH takes no using-graph-uri or using-named-graph-uri",
                ));
            }
        }
    }
    Ok(store.run_update(parsed)?)
}
