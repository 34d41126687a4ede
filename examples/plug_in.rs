//! Switches reasoning on for a store that exists already, and goes on using it.
//!
//! Run it with `cargo run --example plug_in`.

use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::sparql::QueryResults;
use oxowl::oxigraph::store::Store;
use oxowl::{Mode, ReasoningStore};
use std::error::Error;

const PREFIX: &str = "PREFIX : <http://example.org/>";

fn main() -> Result<(), Box<dyn Error>> {
    let store = Store::new()?;
    store.load_from_slice(RdfFormat::Turtle, include_str!("pizzas.ttl"))?;

    let store = ReasoningStore::new(store, Mode::Materialized)?;
    store.update(&format!("{PREFIX} INSERT DATA {{ :leek a :Vegetable }}"))?;
    if let QueryResults::Solutions(solutions) = store.query(&format!("{PREFIX} SELECT ?x {{ ?x a :Vegetarian }}"))? {
        for solution in solutions {
            println!("{} is vegetarian", solution?["x"]);
        }
    }
    Ok(())
}
