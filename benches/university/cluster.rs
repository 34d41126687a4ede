//! The same job on one, two and four processes on loopback.

use crate::common::Process;
use crate::{Measurement, ONTOLOGY, Result, generate, measure};
use std::fs::{self, File};
use std::io::BufWriter;
use std::net::TcpListener;

/// Of the whole machine, and on Linux only.
fn loopback_bytes() -> u64 {
    fs::read_to_string("/sys/class/net/lo/statistics/tx_bytes").ok().and_then(|it| it.trim().parse().ok()).unwrap_or(0)
}

pub fn run(size: usize) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let [data, hosts, parts, ontology] = ["data.nt", "hosts", "parts", "in.ttl"].map(|name| folder.path().join(name));
    // A cluster refuses to count unnamed individuals. The consequences are the same without it.
    fs::write(&ontology, fs::read_to_string(ONTOLOGY)?.replace("; a owl:InverseFunctionalProperty", ""))?;
    let ontology = &*ontology.to_string_lossy();
    generate::write(size, BufWriter::new(File::create(&data)?))?;
    let triples = measure(&["materialize", ontology], &data, 1)?.triples();
    println!("{triples} triples in the closure.\n");
    println!(
        "| Processes | Seconds | Largest peak, MB | Bytes held a triple | Bytes sent a triple |\n{}|",
        "|--:".repeat(5)
    );
    for count in [1, 2, 4] {
        let ports: Vec<_> = (0..count).map(|_| TcpListener::bind("127.0.0.1:0")).collect::<std::io::Result<_>>()?;
        let lines = ports.into_iter().map(|port| Ok(format!("{}\n", port.local_addr()?)));
        fs::write(&hosts, lines.collect::<Result<String>>()?)?;
        let (before, [hosts, output]) = (loopback_bytes(), [&hosts, &parts].map(|path| path.to_string_lossy()));
        let run = |process: usize| {
            let arguments =
                ["materialize", ontology, "--cluster", &hosts, "--process", &process.to_string(), "-o", &output];
            Process::start(&arguments, &data).and_then(Process::finish).map_err(|error| error.to_string())
        };
        let runs: std::result::Result<Vec<Measurement>, String> = std::thread::scope(|scope| {
            let threads = Vec::from_iter((0..count).map(|process| scope.spawn(move || run(process))));
            threads.into_iter().map(|thread| thread.join().map_err(|_| "a run failed")?).collect()
        });
        let runs = runs?;
        if runs[0].triples() != triples {
            return Err(format!("{count} processes found {} triples", runs[0].triples()).into());
        }
        let peaks = || runs.iter().map(|run| run.peak_megabytes);
        let [held, sent] = [peaks().sum::<u64>() << 20, loopback_bytes() - before].map(|bytes| bytes / triples);
        println!("| {count} | {:.1} | {} | {held} | {sent} |", runs[0].seconds, peaks().max().unwrap_or(0));
        fs::remove_dir_all(&parts)?;
    }
    Ok(())
}
