//! Times `oxowl materialize` on generated universities of about 100,000 triples each.
//!
//! ```sh
//! cargo bench --bench university                          # 1, 10 and 50 universities
//! cargo bench --bench university -- 200                   # any other sizes
//! cargo bench --bench university -- generate 5 > data.nt  # only the data
//! cargo bench --bench university -- explain 10            # proofs, against materializing
//! ```

mod generate;
mod proofs;

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const ONTOLOGY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/university/ontology.ttl");
const RUNS: usize = 5;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Measurement {
    time: Duration,
    /// Known on Linux only.
    peak_kilobytes: Option<u64>,
    report: serde_json::Value,
}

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
            let runs = (0..RUNS).map(|_| measure(&data, threads)).collect::<Result<Vec<_>>>()?;
            let Measurement { time, peak_kilobytes, report } =
                runs.into_iter().min_by_key(|run| run.time).ok_or("no runs")?;
            let [load, reason, write] =
                ["load", "reason", "write"].map(|phase| report["seconds"][phase].as_f64().unwrap_or(f64::NAN));
            let (read, inferred, seconds) = (&report["input_triples"], &report["inferred_triples"], time.as_secs_f64());
            let peak = peak_kilobytes.map_or_else(|| "?".to_owned(), |peak| (peak / 1024).to_string());
            println!(
                "| {size} | {read} | {inferred} | {threads} | {seconds:.2} | {load:.2} | {reason:.2} | {write:.2} | {peak} |"
            );
        }
    }
    Ok(())
}

fn measure(data: &Path, threads: usize) -> Result<Measurement> {
    let report = data.with_extension("json");
    let started = Instant::now();
    let mut process = Command::new(env!("CARGO_BIN_EXE_oxowl"))
        .args(["materialize", "--quiet", "--strict", "--threads", &threads.to_string(), ONTOLOGY])
        .args([data, Path::new("--report"), &report])
        .stdout(Stdio::null())
        .spawn()?;
    let mut peak_kilobytes = None;
    let status = loop {
        peak_kilobytes = peak_so_far(process.id()).or(peak_kilobytes);
        match process.try_wait()? {
            Some(status) => break status,
            None => std::thread::sleep(Duration::from_millis(2)),
        }
    };
    if !status.success() {
        return Err(format!("oxowl ended with {status}").into());
    }
    Ok(Measurement { time: started.elapsed(), peak_kilobytes, report: serde_json::from_slice(&fs::read(report)?)? })
}

fn peak_so_far(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
