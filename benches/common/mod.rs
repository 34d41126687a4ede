//! Times a run of the binary.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub struct Measurement {
    pub seconds: f64,
    /// Zero except on Linux.
    pub peak_megabytes: u64,
    pub report: serde_json::Value,
}

impl Measurement {
    /// Read and inferred.
    pub fn triples(&self) -> u64 {
        ["input_triples", "inferred_triples"].iter().filter_map(|field| self.report[field].as_u64()).sum()
    }
}

/// The fastest of some runs on the data, with the output discarded.
pub fn measure(arguments: &[&str], data: &Path, runs: usize) -> Result<Measurement> {
    let runs = (0..runs).map(|_| Process::start(arguments, data)?.finish()).collect::<Result<Vec<_>>>()?;
    Ok(runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no runs")?)
}

pub struct Process {
    pub child: Child,
    started: Instant,
    report: tempfile::TempPath,
}

impl Process {
    pub fn start(arguments: &[&str], data: &Path) -> Result<Self> {
        let (report, started) = (tempfile::NamedTempFile::new()?.into_temp_path(), Instant::now());
        let mut command = Command::new(env!("CARGO_BIN_EXE_oxowl"));
        command.args(arguments).arg(data).args(["--quiet", "--strict", "--report"]).arg(&report);
        Ok(Self { child: command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?, started, report })
    }

    pub fn finish(mut self) -> Result<Measurement> {
        let mut peak_kilobytes = 0;
        let status = loop {
            peak_kilobytes = peak_so_far(self.child.id()).unwrap_or(peak_kilobytes);
            match self.child.try_wait()? {
                Some(status) => break status,
                None => std::thread::sleep(Duration::from_millis(2)),
            }
        };
        if !status.success() {
            return Err(format!("oxowl ended with {status}").into());
        }
        let (seconds, peak_megabytes) = (self.started.elapsed().as_secs_f64(), peak_kilobytes / 1024);
        Ok(Measurement { seconds, peak_megabytes, report: serde_json::from_slice(&fs::read(&self.report)?)? })
    }
}

fn peak_so_far(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
