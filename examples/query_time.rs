//! Asks for the members of a class expression, and writes nothing to the store.
//!
//! Run it with `cargo run --example query_time`.

use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::sparql::QueryResults;
use oxowl::oxigraph::store::Store;
use oxowl::{Mode, ReasoningStore};
use std::error::Error;

const QUERY: &str = "PREFIX : <http://example.org/>
    SELECT ?pizza { ?pizza a [ owl:onProperty :hasTopping ; owl:someAllValuesFrom ( :Vegetable :Vegetarian ) ] }";

fn main() -> Result<(), Box<dyn Error>> {
    let store = Store::new()?;
    store.load_from_slice(RdfFormat::Turtle, include_str!("pizzas.ttl"))?;

    if let QueryResults::Solutions(solutions) = ReasoningStore::new(store, Mode::QueryTime)?.query(QUERY)? {
        for solution in solutions {
            println!("{} has vegetables, and nothing else but vegetarian toppings", solution?["pizza"]);
        }
    }
    Ok(())
}
