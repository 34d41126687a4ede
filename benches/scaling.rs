//! Times `oxowl materialize` on inputs of awkward shapes, at one and at ten times a size.
//!
//! ```sh
//! cargo bench --bench scaling
//! cargo bench --bench scaling -- 100    # at a hundredth of the sizes
//! ```

mod common;

use common::{Measurement, Result, measure};

const PREFIXES: &str = "@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

/// A name, the smaller size, and the TriG of any size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 8] = [
    ("A list: the members of a class", 100_000, |size| {
        format!("[ owl:oneOf ( {} ) ] rdfs:subClassOf :A .", each(size, |n| format!(":n{n}")))
    }),
    ("A list: individuals that all differ", 100_000, |size| {
        format!(
            ":n0 owl:sameAs :other . [] a owl:AllDifferent ; owl:members ( {} ) .",
            each(size, |n| format!(":n{n}"))
        )
    }),
    ("A deep hierarchy", 1_000, |size| each(size, |n| format!(":C{n} rdfs:subClassOf :C{} .", n + 1)) + ":a a :C0 ."),
    ("A transitive chain", 500, |size| {
        each(size, |n| format!(":n{n} :r :n{} .", n + 1)) + ":r a owl:TransitiveProperty ."
    }),
    ("A hub", 1_000_000, |size| {
        each(size, |n| format!(":hub :r :n{n} ."))
            + ":r owl:inverseOf :s . :hub a [ owl:onProperty :r ; owl:allValuesFrom :A ] .
               [ owl:onProperty :r ; owl:someValuesFrom :A ] rdfs:subClassOf :B ."
    }),
    ("A line of `owl:sameAs`", 100_000, |size| each(size, |n| format!(":n{n} owl:sameAs :n{} ; :r :m{n} .", n + 1))),
    // Every pair of spokes is a path, and none closes.
    ("A triangle schema on a hub", 100_000, |size| {
        each(size, |n| format!(":hub :r :n{n} . :n{n} :r :hub ."))
            + "[ owl:intersectionOf ( _:x [ owl:onProperty :r ; owl:someValuesFrom [ owl:onProperty :r ; owl:someValuesFrom
                   [ owl:onProperty :r ; owl:someValuesFrom _:x ] ] ] ) ] rdfs:subClassOf :InTriangle .
               _:x a owl:ObjectVariable ; owl:variableId 'x' ."
    }),
    ("Small named graphs", 100_000, |size| {
        each(size, |n| format!(":g{n} {{ :n{n} a :A ; :r :m{n} }}")) + ":A rdfs:subClassOf :B ."
    }),
];

fn each(size: usize, line: fn(usize) -> String) -> String {
    (0..size).map(|n| line(n) + "\n").collect()
}

fn main() -> Result<()> {
    let divisor: usize = std::env::args().skip(1).find(|it| it != "--bench").map_or(Ok(1), |it| it.parse())?;
    let folder = tempfile::tempdir()?;
    let data = folder.path().join("data.trig");
    println!("| Shape | Size | Triples | Seconds | µs a triple | Peak MB |\n|---{}|", "|--:".repeat(5));
    for (name, size, text) in SHAPES {
        for (name, size) in [(name, size / divisor), ("", 10 * size / divisor)] {
            std::fs::write(&data, PREFIXES.to_owned() + &text(size))?;
            let run = measure(&["materialize", "--same-as", "representatives", "--timeout-s", "120"], &data, 2)?;
            let (triples, Measurement { seconds, peak_megabytes, .. }) = (run.triples(), run);
            let each = 1e6 * seconds / triples as f64;
            println!("| {name} | {size} | {triples} | {seconds:.2} | {each:.2} | {peak_megabytes} |");
        }
    }
    Ok(())
}
