//! Times `oxowl materialize` on generated universities of about 100,000 triples each.
//!
//! ```sh
//! cargo bench --bench university                          # 1, 10 and 50 universities
//! cargo bench --bench university -- 200                   # any other sizes
//! cargo bench --bench university -- generate 5 > data.nt  # only the data
//! cargo bench --bench university -- explain 10            # proofs, against materializing
//! ```

#[path = "../common/mod.rs"]
mod common;
mod generate;
mod proofs;

use common::{Measurement, Result, measure};
use std::fs::File;
use std::io::{self, BufWriter};

const ONTOLOGY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/university/ontology.ttl");
const RUNS: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let sizes: Vec<usize> = match &arguments[..] {
        [] => vec![1, 10, 50],
        [command, size] if command == "generate" => {
            return Ok(generate::write(size.parse()?, BufWriter::new(io::stdout().lock()))?);
        }
        [command, size] if command == "explain" => return proofs::run(size.parse()?),
        sizes => sizes.iter().map(|size| size.parse()).collect::<std::result::Result<_, _>>()?,
    };
    let folder = tempfile::tempdir()?;
    let data = folder.path().join("data.nt");
    println!(
        "| Universities | Read | Inferred | Threads | Seconds | Load | Reason | Write | Peak MB |\n{}|",
        "|--:".repeat(9)
    );
    for size in sizes {
        generate::write(size, BufWriter::new(File::create(&data)?))?;
        let mut thread_counts = vec![1, std::thread::available_parallelism()?.get()];
        thread_counts.dedup();
        for threads in thread_counts {
            let arguments = ["materialize", "--threads", &threads.to_string(), ONTOLOGY];
            let Measurement { seconds, peak_megabytes: peak, report } = measure(&arguments, &data, RUNS)?;
            let [load, reason, write] =
                ["load", "reason", "write"].map(|phase| report["seconds"][phase].as_f64().unwrap_or(f64::NAN));
            let (read, inferred) = (&report["input_triples"], &report["inferred_triples"]);
            println!(
                "| {size} | {read} | {inferred} | {threads} | {seconds:.2} | {load:.2} | {reason:.2} | {write:.2} | {peak} |"
            );
        }
    }
    Ok(())
}
