//! The page at `/`, and the files that it loads.

use super::Service;
use super::refusal::Refusal;
use crate::Mode;
use axum::Router;
use axum::extract::{OriginalUri, Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, LazyLock};

/// The hash is that of `text-decoration:underline`, the one style attribute in the editor's tooltips.
const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'; \
    style-src 'self' 'unsafe-hashes' 'sha256-EntWS0hFrz2vH7susM+dPUxvHlL6sBswmM8K80E5oUk='; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// What has a meaning in HTML, or is a slash to browsers.
const MARKUP: &AsciiSet = &CONTROLS.add(b'"').add(b'\'').add(b'<').add(b'>').add(b'&').add(b'\\');

macro_rules! embed {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embed![
    "classes.js",
    "dom.js",
    "editor.css",
    "editor.js",
    "endpoint.js",
    "examples.js",
    "explanation.js",
    "expressions.js",
    "find.js",
    "hierarchy.js",
    "icon.svg",
    "labels.js",
    "links.js",
    "main.js",
    "manchester.js",
    "page.css",
    "proof.js",
    "query.js",
    "report.js",
    "resource.js",
    "terms.js",
    "token.js",
    "upload.js",
    "vendor/LICENSES.txt",
    "vendor/yasqe.css",
    "vendor/yasqe.js",
    "why.js",
];

static ENTITY_TAG: LazyLock<String> =
    LazyLock::new(|| format!("\"{:x}\"", BuildHasherDefault::<DefaultHasher>::default().hash_one(FILES)));

pub(super) fn routes() -> Router<Arc<Service>> {
    Router::new().route("/", get(index)).route("/page/settings", get(settings)).route("/page/{*file}", get(file))
}

async fn index(OriginalUri(uri): OriginalUri) -> impl IntoResponse {
    // Nested at `/kg`, the page has no slash at its end, so relative URLs must repeat `kg`.
    let root = match uri.path().rsplit('/').next().unwrap_or_default() {
        "" => "./".to_owned(),
        segment => format!("./{}/", utf8_percent_encode(segment, MARKUP)),
    };
    ([(header::CONTENT_SECURITY_POLICY, POLICY)], Html(include_str!("page/index.html").replace("{root}", &root)))
}

async fn settings(State(service): State<Arc<Service>>) -> impl IntoResponse {
    let prefixes = service.store.settings.prefixes.iter();
    let prefixes: Map<String, Value> = prefixes.map(|(name, namespace)| (name.into(), namespace.into())).collect();
    let reasoning = match service.store.mode {
        Mode::Materialized => "materialized",
        Mode::QueryTime => "query-time",
        Mode::None => "none",
    };
    let settings = json!({ "prefixes": prefixes, "read_only": service.guard.is_read_only, "reasoning": reasoning });
    ([(header::CONTENT_TYPE, "application/json")], settings.to_string())
}

/// The path that the router is nested at may have parameters too, and they come first.
async fn file(Path(parameters): Path<Vec<String>>, headers: HeaderMap) -> Result<Response, Refusal> {
    let found = FILES.iter().find(|(name, _)| parameters.last().is_some_and(|wanted| wanted == name));
    let &(name, content) = found.ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "the page has no such file"))?;
    // Browsers ask each time, so that they never mix the files of two versions.
    let caching = [(header::CACHE_CONTROL, "no-cache"), (header::ETAG, ENTITY_TAG.as_str())];
    if headers.get(header::IF_NONE_MATCH).is_some_and(|tag| tag == ENTITY_TAG.as_str()) {
        return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
    }
    let media_type = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    Ok((caching, [(header::CONTENT_TYPE, media_type)], content).into_response())
}
