//! `oxowl materialize --cluster`

use super::arguments::Materialize;
use super::output::Output;
use super::{Failure, Job, supervisor};
use crate::cluster::{Hosts, Peers, Stop, Task, Verdict, materialize};
use std::path::Path;

impl Stop {
    fn into_failure(self, output: &Path) -> Failure {
        match self {
            Self::Error(error) => error.into(),
            Self::Refused(message) => Failure::Limit(message),
            Self::Output(error) => Failure::Output(output.display().to_string(), error),
            Self::Elsewhere(Verdict { process, exit_code, message }) => {
                Failure::Elsewhere(exit_code, format!("process {process}: {message}"))
            }
        }
    }
}

pub(super) fn run(hosts: &Path, arguments: &Materialize, job: &mut Job<'_>) -> Result<(), Failure> {
    let (Some(process), Some(folder)) = (arguments.process, &arguments.output) else {
        return Err(Failure::Usage("--cluster needs --process N and -o DIR".to_owned()));
    };
    let hosts = Hosts::read(hosts, process, arguments.peer_timeout, &job.budget)?;
    let part = folder.join(format!("part-{process}.nt"));
    let mut peers =
        Peers::connect(&hosts, &job.budget, supervisor::give_up).map_err(|stop| stop.into_failure(&part))?;
    write_part(folder, &part, arguments, &mut peers, job).map_err(|failure| {
        if matches!(failure, Failure::Elsewhere(..)) {
            return failure;
        }
        let first = peers.give_up(Verdict { process, exit_code: failure.exit_code(), message: failure.message() });
        if first.exit_code == failure.exit_code() { failure } else { Stop::Elsewhere(first).into_failure(&part) }
    })
}

fn write_part(
    folder: &Path,
    part: &Path,
    arguments: &Materialize,
    peers: &mut Peers,
    job: &mut Job<'_>,
) -> Result<(), Failure> {
    let fail = |stop: Stop| stop.into_failure(part);
    prepare(folder)?;
    let (output, options) = (Output::create(part, &job.inputs)?, job.shared.read_options());
    let (settings, files, with_input) = (&job.reasoner, &job.shared.files, arguments.with_input);
    let task = Task { settings, files, options: &options, with_input, budget: &job.budget };
    // Even a finished part is a draft until every process has finished its own.
    supervisor::note_draft(part);
    let mut report = None;
    output.fill(|writer| Ok(materialize(&task, peers, writer).map(|whole| report = Some(whole)).map_err(fail)))?;
    peers.gather(&()).map_err(fail).inspect_err(|_| _ = std::fs::remove_file(part))?;
    job.report = report;
    Ok(())
}

/// Parts of two runs must never pass for one result.
fn prepare(folder: &Path) -> Result<(), Failure> {
    let entries = std::fs::create_dir_all(folder).and_then(|()| folder.read_dir());
    let entries = entries.map_err(|error| Failure::Output(folder.display().to_string(), error))?;
    let mut names = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
    match names.find(|name| name.starts_with("part-") && name.ends_with(".nt")) {
        Some(name) => Err(Failure::input(
            folder.display(),
            format!("{name} is from an earlier run: remove the parts, or choose another folder"),
        )),
        None => Ok(()),
    }
}
