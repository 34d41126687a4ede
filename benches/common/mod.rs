//! Times a run of the binary.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub struct Measurement {
    pub seconds: f64,
    /// Zero except on Linux.
    pub peak_megabytes: u64,
    pub report: serde_json::Value,
}

/// The fastest of some runs on the data, with the output discarded.
pub fn measure(arguments: &[&str], data: &Path, runs: usize) -> Result<Measurement> {
    let runs = (0..runs).map(|_| measure_once(arguments, data)).collect::<Result<Vec<_>>>()?;
    Ok(runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no runs")?)
}

fn measure_once(arguments: &[&str], data: &Path) -> Result<Measurement> {
    let report = data.with_extension("json");
    let started = Instant::now();
    let mut process = Command::new(env!("CARGO_BIN_EXE_oxowl"))
        .args(arguments)
        .args(["--quiet", "--strict"])
        .args([data, Path::new("--report"), &report])
        .stdout(Stdio::null())
        .spawn()?;
    let mut peak_kilobytes = 0;
    let status = loop {
        peak_kilobytes = peak_so_far(process.id()).unwrap_or(peak_kilobytes);
        match process.try_wait()? {
            Some(status) => break status,
            None => std::thread::sleep(Duration::from_millis(2)),
        }
    };
    if !status.success() {
        return Err(format!("oxowl ended with {status}").into());
    }
    let (seconds, peak_megabytes) = (started.elapsed().as_secs_f64(), peak_kilobytes / 1024);
    Ok(Measurement { seconds, peak_megabytes, report: serde_json::from_slice(&fs::read(report)?)? })
}

fn peak_so_far(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
