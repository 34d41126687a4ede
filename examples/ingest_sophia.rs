//! Reasons over a Sophia graph, and adds the consequences to it.
//!
//! Run it with `cargo run --features sophia --example ingest_sophia`.

use oxowl::Ingestion;
use sophia_api::graph::{Graph, MutableGraph};
use sophia_api::ns::{Namespace, rdf, rdfs};
use sophia_api::term::SimpleTerm;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let (names, mut graph) = (Namespace::new("http://example.org/")?, Vec::<[SimpleTerm<'_>; 3]>::new());
    MutableGraph::insert(&mut graph, names.get("hasTopping")?, rdfs::domain, names.get("Pizza")?)?;
    MutableGraph::insert(&mut graph, names.get("lunch")?, names.get("hasTopping")?, names.get("basil")?)?;

    let consequences = Ingestion::new().push_sophia(graph.triples())?;
    graph.extend(consequences);
    println!("lunch is a pizza: {}", Graph::contains(&graph, names.get("lunch")?, rdf::type_, names.get("Pizza")?)?);
    Ok(())
}
