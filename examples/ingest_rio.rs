//! Streams a Turtle document through `rio_turtle`, and prints the new consequences of each batch.
//!
//! Run it with `cargo run --features rio --example ingest_rio`.

use oxowl::{Error, Ingestion};
use rio_turtle::TurtleParser;

fn main() -> Result<(), Error> {
    let parser = TurtleParser::new(&include_bytes!("pizzas.ttl")[..], None);
    for (number, consequences) in Ingestion::new().stream_rio(parser, 5).enumerate() {
        consequences?.iter().for_each(|triple| println!("batch {number}: {triple}"));
    }
    Ok(())
}
