//! How many requests are taken, and how large.

use super::Service;
use super::refusal::Refusal;
use crate::limits::size_text;
use axum::body::{Body, Bytes};
use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use std::sync::Arc;
use tokio::sync::Semaphore;

#[derive(Debug)]
pub(super) struct Capacity {
    pub body_bytes: usize,
    pub places: Semaphore,
}

impl Default for Capacity {
    fn default() -> Self {
        Self { body_bytes: 1 << 30, places: Semaphore::new(1024) }
    }
}

impl Capacity {
    fn check_size(&self, bytes: usize) -> Result<(), Refusal> {
        if bytes <= self.body_bytes {
            return Ok(());
        }
        let message = format!("the body is over {}: see --max-request-mb", size_text(self.body_bytes as u64));
        Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message))
    }

    pub async fn read_body(&self, body: Body) -> Result<Bytes, Refusal> {
        self.check_size(axum::body::HttpBody::size_hint(&body).lower().try_into().unwrap_or(usize::MAX))?;
        let (mut chunks, mut bytes) = (body.into_data_stream(), Vec::new());
        while let Some(chunk) = chunks.next().await {
            bytes.extend_from_slice(&chunk.map_err(|error| Refusal::bad(format!("the body broke off: {error}")))?);
            self.check_size(bytes.len())?;
        }
        Ok(bytes.into())
    }
}

/// A request keeps its place until its response starts. `/health` needs none: a busy server is a healthy one.
pub(super) async fn admit(State(service): State<Arc<Service>>, request: Request, next: Next) -> Response {
    let is_probe = request.extensions().get::<MatchedPath>().is_some_and(|route| route.as_str().ends_with("/health"));
    let place = service.capacity.places.try_acquire();
    if place.is_err() && !is_probe {
        let refusal =
            Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "too many requests are in progress: see --max-requests");
        return ([(header::RETRY_AFTER, HeaderValue::from_static("1"))], refusal).into_response();
    }
    next.run(request).await
}
