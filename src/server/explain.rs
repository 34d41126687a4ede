//! `/explain`

use super::refusal::Refusal;
use super::request::Head;
use super::{Service, work};
use crate::Inquiry;
use axum::body::Body;
use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use std::num::NonZeroUsize;
use std::sync::Arc;

/// How many justifications `all` asks for, unless it has a number.
const MANY: usize = 10;

fn inquiry(head: &Head) -> Result<Inquiry, Refusal> {
    let inquiry = match (head.only("triple")?, head.only("axiom")?, head.has("inconsistency")) {
        (Some(triple), None, false) => Inquiry::turtle(triple),
        (None, Some(axiom), false) => Inquiry::axiom(axiom),
        (None, None, true) => Inquiry::inconsistency(),
        _ => return Err(Refusal::bad("give one of the parameters triple, axiom and inconsistency")),
    };
    Ok(inquiry.with_justifications(match head.only("all")? {
        None => usize::from(head.has("justify")),
        Some("") => MANY,
        Some(count) => count
            .parse()
            .map(NonZeroUsize::get)
            .map_err(|_| Refusal::bad(format!("all takes a number from 1 up, not {count:?}")))?,
    }))
}

pub(super) async fn serve(
    State(service): State<Arc<Service>>,
    mut head: Head,
    body: Body,
) -> Result<Response, Refusal> {
    head.add_parameters(&service.capacity.read_body(body).await?)?;
    let inquiry = inquiry(&head)?;
    let explanation = work::read(&service, move |store| Ok(store.explain(&inquiry)?)).await?;
    let (media_type, body) =
        match head.header(header::ACCEPT).is_some_and(|accepted| accepted.starts_with("text/plain")) {
            true => ("text/plain; charset=utf-8", explanation.to_string()),
            false => ("application/json", explanation.to_json()),
        };
    Ok(([(header::CONTENT_TYPE, media_type), (header::VARY, "accept")], body).into_response())
}
