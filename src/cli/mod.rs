//! The `oxowl` command.

mod arguments;
mod classify;
#[cfg(feature = "cluster")]
mod cluster;
mod console;
mod convert;
mod explain;
mod failure;
mod lint;
mod location;
mod manual;
mod materialize;
mod output;
mod query;
mod questions;
mod results;
mod rewrite;
mod rules;
mod serve;
mod supervisor;
mod terminal;
mod update;

pub use supervisor::give_up;

use crate::budget::Budget;
use crate::model::Dataset;
use crate::sparql::STACK_BYTES;
use crate::store::{Direct, Target};
use crate::syntax::{Input, read_text};
use crate::{Answer, Reasoner, ReasoningStore, Report};
use arguments::{Arguments, Command, Request, Shared};
use clap::Parser;
use console::{Console, Summary};
use failure::Failure;
use location::Access;
use output::Output;
use oxigraph::store::Store;
use std::path::PathBuf;
use std::process::ExitCode;

/// What every command works with, and what it leaves behind.
struct Job<'a> {
    shared: &'a Shared,
    reasoner: Reasoner,
    budget: Budget,
    console: &'a Console,
    /// The files that no output may replace.
    inputs: Vec<PathBuf>,
    /// Set as soon as there is one, so that it is written even if a later step fails.
    report: Option<Report>,
    summary: Summary,
    answer: Answer,
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let command = match Arguments::parse().request {
        Request::Job(command) => command,
        Request::Manual(request) => {
            return manual::run(&request).map_or_else(|failure| failure.announce(&Console::new(false)), |()| 0).into();
        }
    };
    crate::limits::set_nesting(command.shared().limits.max_depth.into());
    let takes_sparql = matches!(*command, Command::Query(_) | Command::Update(_) | Command::Rewrite(_));
    let stack = if takes_sparql { STACK_BYTES } else { stack_for_nesting() };
    match std::thread::Builder::new().stack_size(stack).spawn(move || run(&command)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => give_up(&format!("the system has no room for a stack of {} MB: {error}", stack >> 20)),
    }
}

/// Pages that are not touched cost nothing.
fn stack_for_nesting() -> usize {
    (crate::limits::nesting() * (64 << 10)).max(8 << 20)
}

/// A query or an update, after what to call it.
fn read_request(
    name: &str,
    text: &Option<String>,
    file: &Option<PathBuf>,
    budget: &Budget,
) -> Result<(String, String), Failure> {
    Ok(match file {
        Some(path) => (path.display().to_string(), read_text(path, budget)?),
        None => (name.to_owned(), text.clone().unwrap_or_default()),
    })
}

fn run(command: &Command) -> ExitCode {
    let shared = command.shared();
    let console = Console::new(shared.quiet);
    let reasoner = shared.reasoner().on_progress(console.observer());
    let (budget, inputs) = (reasoner.start_budget(), command.inputs());
    let mut job = Job {
        shared,
        reasoner,
        budget,
        console: &console,
        inputs,
        report: None,
        summary: Summary::Triples,
        answer: Answer::Yes,
    };
    let outcome = job.prepare(command).and_then(|report_file| {
        let outcome = match command {
            Command::Materialize(arguments) => materialize::run(arguments, &mut job),
            Command::Query(arguments) => query::run(arguments, &mut job),
            Command::Update(arguments) => update::run(arguments, &mut job),
            Command::Serve(arguments) => serve::run(arguments, &mut job),
            Command::Rewrite(arguments) => rewrite::run(arguments, &mut job),
            Command::Classify(arguments) => classify::run(arguments, &mut job),
            Command::Check(arguments) => questions::check(arguments, &mut job),
            Command::Entails(arguments) => questions::entails(arguments, &mut job),
            Command::Explain(arguments) => explain::run(arguments, &mut job),
            Command::Lint(arguments) => lint::run(arguments, &mut job),
            Command::Convert(arguments) => convert::run(arguments, &mut job),
            Command::Rules(arguments) => rules::run(arguments, &mut job),
        };
        job.conclude(outcome, report_file)
    });
    ExitCode::from(match (outcome, job.answer) {
        // A closed pipe is no failure, and changes no answer.
        (Err(failure), _) if failure.exit_code() != 0 => failure.announce(&console),
        (_, Answer::Yes) => 0,
        (_, Answer::No) => failure::NO,
        (_, Answer::Undecided) => failure::UNDECIDED,
    })
}

impl Job<'_> {
    /// Does what could fail before any long work starts, and opens the report.
    fn prepare(&self, command: &Command) -> Result<Option<Output>, Failure> {
        if self.shared.files.is_empty() && self.shared.location.is_none() && command.needs_source() {
            return Err(Failure::Usage("there is nothing to read: give a FILE or --location DIR".to_owned()));
        }
        if let Some(store) = &self.shared.location {
            command
                .output()
                .into_iter()
                .chain(&self.shared.report)
                .try_for_each(|path| location::keep_out(path, store))?;
        }
        let is_server = matches!(command, Command::Serve(_));
        supervisor::handle_signals(!is_server);
        // Exit code 3 says that a store is as it was, which only the work itself can know.
        if !is_server && self.shared.location.is_none() {
            supervisor::enforce(self.budget.clone());
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.shared.threads.map_or(0, usize::from));
        let started = pool.stack_size(stack_for_nesting()).build_global();
        started.map_err(|error| Failure::Limit(format!("cannot start threads, see --threads: {error}")))?;
        let report = self.shared.report.as_deref().map(|path| Output::create(path, &self.inputs)).transpose()?;
        match (&report, command.output()) {
            (Some(report), Some(output)) if report.replaces(output) => {
                Err(Failure::Usage(format!("{} is named for both the output and the report", output.display())))
            }
            _ => Ok(report),
        }
    }

    /// Reads the sources as a store would hold them.
    fn read_as_stored(&mut self) -> Result<Input, Failure> {
        let store =
            self.shared.location.as_deref().map(|path| location::open_existing(path, Access::Read)).transpose()?;
        let (input, _) = self.reasoner.read_as_stored(
            store.as_ref(),
            &self.shared.files,
            &self.shared.read_options(),
            &self.budget,
        )?;
        self.inputs.extend_from_slice(&input.files);
        Ok(input)
    }

    /// Reads the sources. With files alone, literals keep their spelling.
    fn read(&mut self) -> Result<Input, Failure> {
        if self.shared.location.is_some() {
            return self.read_as_stored();
        }
        let Shared { files, .. } = self.shared;
        let input = self.reasoner.read_files(Dataset::default(), files, &self.shared.read_options(), &self.budget)?;
        self.inputs.extend_from_slice(&input.files);
        Ok(input)
    }

    /// Holds a store and the files, to be written to `target`. Nothing follows from them until the first write.
    fn load(&mut self, stored: Option<&Store>, target: Option<&Store>) -> Result<ReasoningStore, Failure> {
        let (files, options) = (&self.shared.files, self.shared.read_options());
        let (input, stored_runs) = self.reasoner.read_as_stored(stored, files, &options, &self.budget)?;
        self.inputs.extend_from_slice(&input.files);
        let target = target.map(|store| Target::new(store, true));
        Ok(ReasoningStore::load(&self.reasoner, input, stored_runs, stored, target)?)
    }

    /// Uses a store as it is, together with the files. The input has what is to be said about those.
    fn open_directly(&mut self, store: Store, writes: bool) -> Result<(Direct, Input), Failure> {
        let mut direct = Direct::new(&self.reasoner, store)?;
        let input = direct.add_files(&self.shared.files, &self.shared.read_options(), writes, &self.budget)?;
        self.inputs.extend_from_slice(&input.files);
        Ok((direct, input))
    }

    fn conclude(&mut self, outcome: Result<(), Failure>, report_file: Option<Output>) -> Result<(), Failure> {
        let report = outcome.as_ref().err().and_then(Failure::report).or(self.report.as_ref());
        if let Some(report) = report {
            self.console.summarize(
                report,
                if outcome.is_ok() { self.summary } else { Summary::None },
                report_file.is_some(),
            );
        }
        let is_bad_input = outcome.as_ref().is_err_and(|failure| failure.exit_code() == failure::BAD_INPUT);
        if let Some(file) = report_file.filter(|_| !is_bad_input) {
            file.spare(&self.inputs)?;
            // A limit ends the work before there is a report. Say which.
            let stopped = Report {
                warnings: outcome.as_ref().err().and_then(Failure::limit).into_iter().collect(),
                ..Report::default()
            };
            file.write_report(report.unwrap_or(&stopped))?;
        }
        outcome
    }
}
