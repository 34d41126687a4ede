//! Times proofs of each kind of consequence, on a store that is loaded.

use crate::{ONTOLOGY, RUNS, Result, generate, measure};
use oxigraph::io::RdfFormat;
use oxigraph::model::{Triple, vocab::rdf};
use oxigraph::store::Store;
use oxowl::{INFERRED_GRAPH, Inquiry, Mode, ReasoningStore};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufWriter;
use std::time::{Duration, Instant};

/// How many consequences of each class and property are proved.
const SAMPLES: usize = 10;

pub fn run(size: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let data = folder.path().join("data.nt");
    generate::write(size, BufWriter::new(File::create(&data)?))?;
    let materializing = Duration::from_secs_f64(measure(&["materialize", ONTOLOGY], &data, RUNS)?.seconds);

    let plain = Store::new()?;
    plain.load_from_reader(RdfFormat::Turtle, File::open(ONTOLOGY)?)?;
    plain.load_from_reader(RdfFormat::NTriples, File::open(&data)?)?;
    let store = ReasoningStore::new(plain.clone(), Mode::Materialized)?;
    let mut by_kind: BTreeMap<String, Vec<Triple>> = BTreeMap::new();
    for quad in plain.quads_for_pattern(None, None, None, Some(INFERRED_GRAPH.into())) {
        let triple = Triple::from(quad?);
        let kind = if triple.predicate == rdf::TYPE { triple.object.to_string() } else { triple.predicate.to_string() };
        by_kind.entry(kind).or_default().push(triple);
    }
    let mut times = Vec::new();
    for triple in by_kind.values().flat_map(|all| all.iter().step_by(all.len().div_ceil(SAMPLES))) {
        let started = Instant::now();
        if store.explain(&Inquiry::triple(triple))?.proofs.is_empty() {
            return Err(format!("{triple} has no proof").into());
        }
        times.push((started.elapsed(), triple));
    }
    times.sort_by_key(|timed| timed.0);
    let (median, (slowest, triple)) = (times[times.len() / 2].0, times.last().ok_or("no consequences")?);
    println!("Materializing: {materializing:.2?}. {} proofs of {} kinds:", times.len(), by_kind.len());
    println!(
        "median {median:.1?}, slowest {slowest:.1?}, 1/{:.0}, for {triple}",
        materializing.div_duration_f64(*slowest)
    );
    Ok(())
}
