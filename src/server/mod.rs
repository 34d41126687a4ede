//! The SPARQL endpoint, as an [axum] router.

pub(crate) mod address;
mod capacity;
mod description;
mod explain;
mod graph_store;
mod guard;
mod metrics;
mod negotiate;
mod outside;
mod page;
mod protocol;
mod refusal;
mod request;
mod work;

/// The version of axum whose router this module gives.
pub use axum;

use crate::{InputError, ReasoningStore};
use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::{any, get};
use capacity::Capacity;
use guard::Guard;
use metrics::Metrics;
pub(crate) use outside::Outside;
use refusal::Refusal;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Semaphore;
use tower_http::cors::CorsLayer;

/// Serves a [`ReasoningStore`] by the SPARQL 1.1 [Protocol](https://www.w3.org/TR/sparql11-protocol/) and
/// [Graph Store Protocol](https://www.w3.org/TR/sparql11-http-rdf-update/).
///
/// ```
/// use oxigraph::store::Store;
/// use oxowl::{Mode, ReasoningStore};
/// use oxowl::server::{Endpoint, axum::Router};
///
/// let endpoint = Endpoint::new(ReasoningStore::new(Store::new()?, Mode::Materialized)?).read_only();
/// let application: Router = Router::new().nest("/kg", endpoint.into_router());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Endpoint {
    store: ReasoningStore,
    guard: Guard,
    outside: Outside,
    has_cors: bool,
    capacity: Capacity,
}

/// What every request is served with.
struct Service {
    store: ReasoningStore,
    guard: Guard,
    outside: Arc<Outside>,
    metrics: Metrics,
    capacity: Capacity,
    readers: Arc<Semaphore>,
    /// One permit, so that waiting writers hold no thread.
    writer: Arc<Semaphore>,
}

impl Endpoint {
    /// An endpoint for clients on this machine, which reaches no file and no other host.
    pub fn new(store: ReasoningStore) -> Self {
        Self {
            store,
            guard: Guard::default(),
            outside: Outside::default(),
            has_cors: false,
            capacity: Capacity::default(),
        }
    }

    /// Refuses every write.
    pub fn read_only(mut self) -> Self {
        self.guard.is_read_only = true;
        self
    }

    /// Refuses a write that lacks this bearer token.
    pub fn with_token(mut self, token: impl Into<String>) -> Self {
        self.guard.token = Some(token.into());
        self
    }

    /// Takes writes whatever their `Host` is, for a server that listens beyond the loopback address.
    pub fn with_any_host(mut self) -> Self {
        self.guard.takes_any_host = true;
        self
    }

    /// Takes writes from pages of this origin, such as `https://example.org`, and those addressed to its host.
    ///
    /// Fails unless it has a scheme and a host. There are no wildcards.
    pub fn allow_origin(mut self, origin: impl Into<String>) -> Result<Self, InputError> {
        let origin = origin.into();
        self.guard.origins.push(address::origin(&origin).map_err(|cause| InputError::new(origin, None, cause))?);
        Ok(self)
    }

    /// Lets pages of any origin read.
    pub fn with_cors(mut self) -> Self {
        self.has_cors = true;
        self
    }

    /// Lets `LOAD` and `SERVICE` reach this `host` or `host:port`.
    ///
    /// Fails on anything else, such as a URL. There are no wildcards.
    pub fn allow_host(mut self, host: impl Into<String>) -> Result<Self, InputError> {
        let host = host.into();
        self.outside.hosts.push(address::host(&host).map_err(|cause| InputError::new(host, None, cause))?);
        Ok(self)
    }

    /// Lets `LOAD` read the files in and below this folder.
    pub fn allow_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.outside.folders.push(folder.into());
        self
    }

    /// Adds the graphs that reasoning does not read to the default graph.
    pub fn with_union_default_graph(mut self) -> Self {
        self.store.unions_all_graphs = true;
        self
    }

    /// Stops the work on a request after this long.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.store.settings.timeout = Some(timeout);
        self
    }

    /// Answers 413 to a request with a larger body. The default is 1 GiB.
    pub fn with_max_request_bytes(mut self, bytes: usize) -> Self {
        self.capacity.body_bytes = bytes;
        self
    }

    /// Answers 503 while this many requests are at work or waiting. The default is 1024.
    pub fn with_max_requests(mut self, count: usize) -> Self {
        self.capacity.places = Semaphore::new(count.min(Semaphore::MAX_PERMITS));
        self
    }

    /// The routes, to serve as they are or nested in others. The runtime needs its time driver.
    pub fn into_router<S: Clone + Send + Sync + 'static>(self) -> Router<S> {
        let service = Arc::new(Service {
            store: self.store,
            guard: self.guard,
            outside: Arc::new(self.outside),
            metrics: Metrics::default(),
            capacity: self.capacity,
            readers: Arc::new(Semaphore::new(work::MAX_READERS)),
            writer: Arc::new(Semaphore::new(1)),
        });
        let router = Router::new()
            .merge(page::routes())
            .route("/query", get(protocol::query).post(protocol::query))
            .route("/update", get(protocol::update).post(protocol::update))
            .route("/sparql", get(protocol::either).post(protocol::either))
            .route("/store", any(graph_store::indirect))
            .route("/store/", any(graph_store::indirect))
            .route("/store/{*graph}", any(graph_store::direct))
            .route("/explain", get(explain::serve).post(explain::serve))
            .route("/health", get("ok\n"))
            .route("/report", get(report))
            .route("/metrics", get(metrics::show))
            .fallback(async || {
                Refusal::new(StatusCode::NOT_FOUND, "there is no such route: try /query, /update or /store")
            })
            .layer(axum::middleware::from_fn_with_state(service.clone(), capacity::admit))
            .layer(axum::middleware::from_fn_with_state(service.clone(), metrics::observe))
            .with_state(service);
        // A bearer token is a header that `*` does not cover.
        let cors = CorsLayer::permissive().allow_headers(tower_http::cors::AllowHeaders::mirror_request());
        if self.has_cors { router.layer(cors) } else { router }
    }
}

async fn report(State(service): State<Arc<Service>>) -> Result<impl IntoResponse, Refusal> {
    let json = work::read(&service, |store| Ok(store.report()?.to_json())).await?;
    Ok(([(header::CONTENT_TYPE, "application/json")], json))
}
