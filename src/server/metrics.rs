//! What is counted and logged of each request.

use super::refusal::Refusal;
use super::{Service, work};
use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;
use std::sync::Arc;
use std::time::Instant;

type Labels = Vec<(&'static str, String)>;

pub(super) struct Metrics {
    requests: Family<Labels, Counter>,
    seconds: Family<Labels, Histogram>,
}

impl Default for Metrics {
    fn default() -> Self {
        let seconds = Family::<_, _>::new_with_constructor(|| Histogram::new(exponential_buckets(0.001, 4.0, 9)));
        Self { requests: Family::default(), seconds }
    }
}

/// It wraps every route, and so is also where browsers are told not to guess a media type.
pub(super) async fn observe(State(service): State<Arc<Service>>, request: Request, next: Next) -> Response {
    // The route and not the path, so that clients cannot make up labels, and no query gets into the log.
    let route = request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str).to_owned();
    let (method, started) = (request.method().clone(), Instant::now());
    let mut response = next.run(request).await;
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    let (status, elapsed) = (response.status().as_u16(), started.elapsed());
    tracing::info!(%method, %route, status, milliseconds = elapsed.as_micros() as f64 / 1000.0);
    service.metrics.seconds.get_or_create(&vec![("route", route.clone())]).observe(elapsed.as_secs_f64());
    service.metrics.requests.get_or_create(&vec![("route", route), ("status", status.to_string())]).inc();
    response
}

pub(super) async fn show(State(service): State<Arc<Service>>) -> Result<impl IntoResponse, Refusal> {
    let (Metrics { requests, seconds }, mut registry) = (&service.metrics, Registry::with_prefix("oxowl"));
    registry.register("requests", "Requests that were answered", requests.clone());
    registry.register("request_duration_seconds", "Time until a response starts", seconds.clone());
    let working: Gauge = Gauge::default();
    working
        .set((work::MAX_READERS + 1 - service.readers.available_permits() - service.writer.available_permits()) as i64);
    registry.register("requests_at_work", "Requests that have a thread", working);
    let report = work::read(&service, |store| Ok(store.report()?)).await?;
    for (name, help, value) in [
        ("input_triples", "Distinct triples that are reasoned over", report.input_triples),
        ("inferred_triples", "Triples in the inferred graph", report.inferred_triples),
        ("skipped_axioms", "Axioms that are not used in full", report.skipped.len() as u64),
        ("clashes", "Contradictions that were found", report.clash_count),
        ("complete", "Whether every consequence has been found", report.complete.into()),
    ] {
        registry.register(name, help, ConstGauge::new(value as i64));
    }
    let mut text = String::new();
    encode(&mut text, &registry).map_err(Refusal::internal)?;
    Ok(([(header::CONTENT_TYPE, "application/openmetrics-text; version=1.0.0; charset=utf-8")], text))
}
