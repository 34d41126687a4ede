//! Times `oxowl materialize` on generated universities of about 100,000 triples each.
//!
//! ```sh
//! cargo bench --bench university                          # 1, 10 and 50 universities, and docs/speed.svg
//! cargo bench --bench university -- 200                   # any other sizes
//! cargo bench --bench university -- generate 5 > data.nt  # only the data
//! cargo bench --bench university -- pipe 936              # from the generator, with no file
//! cargo bench --bench university -- cluster 20            # on one, two and four processes
//! cargo bench --bench university -- explain 10            # proofs, against materializing
//! ```

mod chart;
mod cluster;
#[path = "../common/mod.rs"]
mod common;
mod generate;
mod proofs;

use common::{Measurement, Result, measure};
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

const ONTOLOGY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/university/ontology.ttl");
const RUNS: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        [] => chart::draw(&table(&[1, 10, 50])?),
        ["generate", size] => Ok(generate::write(size.parse()?, BufWriter::new(io::stdout().lock()))?),
        ["pipe", size] => pipe(size.parse()?),
        ["cluster", size] => cluster::run(size.parse()?),
        ["explain", size] => proofs::run(size.parse()?),
        ref sizes => {
            table(&sizes.iter().map(|size| size.parse()).collect::<std::result::Result<Vec<_>, _>>()?).map(drop)
        }
    }
}

/// Returns each run after its number of threads.
fn table(sizes: &[usize]) -> Result<Vec<(usize, Measurement)>> {
    let (folder, mut runs) = (tempfile::tempdir()?, Vec::new());
    let data = folder.path().join("data.nt");
    println!("| Read | Inferred | Threads | Seconds | Load | Reason | Write | Peak MB |\n{}|", "|--:".repeat(8));
    for &size in sizes {
        generate::write(size, BufWriter::new(File::create(&data)?))?;
        for threads in std::collections::BTreeSet::from([1, std::thread::available_parallelism()?.get()]) {
            let run = measure(&["materialize", "--threads", &threads.to_string(), ONTOLOGY], &data, RUNS)?;
            let Measurement { seconds, peak_megabytes: peak, report } = &run;
            let [load, reason, write] = ["load", "reason", "write"].map(|phase| run.seconds_to(phase));
            let (read, inferred) = (&report["input_triples"], &report["inferred_triples"]);
            println!(
                "| {read} | {inferred} | {threads} | {seconds:.2} | {load:.2} | {reason:.2} | {write:.2} | {peak} |"
            );
            runs.push((threads, run));
        }
    }
    Ok(runs)
}

fn pipe(size: usize) -> Result<()> {
    let mut process = common::Process::start(&["materialize", ONTOLOGY], Path::new("-"))?;
    let input = process.child.stdin.take().ok_or("no pipe")?;
    let generator = std::thread::spawn(move || generate::write(size, BufWriter::with_capacity(1 << 16, input)));
    let run = process.finish()?;
    generator.join().map_err(|_| "the generator failed")??;
    let bytes = (run.peak_megabytes << 20) / run.triples();
    println!(
        "{} triples in the closure: {:.0} s, {} MB, {bytes} bytes each",
        run.triples(),
        run.seconds,
        run.peak_megabytes
    );
    Ok(())
}

impl Measurement {
    fn seconds_to(&self, phase: &str) -> f64 {
        self.report["seconds"][phase].as_f64().unwrap_or(f64::NAN)
    }
}
