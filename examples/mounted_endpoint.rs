//! Mounts the endpoint in an application of its own, and asks it one query.
//!
//! Run it with `cargo run --example mounted_endpoint`.

use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::store::Store;
use oxowl::server::Endpoint;
use oxowl::server::axum::{self, Router, routing::get};
use oxowl::{Mode, ReasoningStore};
use std::error::Error;
use tokio::net::TcpListener;

const QUERY: &str = "SELECT ?pizza { ?pizza a <http://example.org/VegetarianPizza> }";

fn main() -> Result<(), Box<dyn Error>> {
    let store = ReasoningStore::new(Store::new()?, Mode::Materialized)?;
    store.load_from_reader(RdfFormat::Turtle, &include_bytes!("pizzas.ttl")[..])?;
    let application =
        Router::new().route("/", get("Welcome")).nest("/kg", Endpoint::new(store).read_only().into_router());

    let runtime = tokio::runtime::Runtime::new()?;
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0"))?;
    let url = format!("http://{}/kg/query", listener.local_addr()?);
    runtime.spawn(axum::serve(listener, application).into_future());

    let response = ureq::get(url).query("query", QUERY).header("Accept", "text/csv").call()?;
    print!("{}", response.into_body().read_to_string()?);
    Ok(())
}
