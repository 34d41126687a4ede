//! The start and the end that all commands share, and the ways in which they read their sources.

use super::arguments::{Command, Shared};
use super::console::{Console, Summary};
use super::failure::{self, Failure};
use super::location::{self, Access};
use super::output::Output;
use super::{stack_for_nesting, supervisor};
use crate::budget::Budget;
use crate::model::Dataset;
use crate::store::{Direct, Target};
use crate::syntax::Input;
use crate::{Answer, Reasoner, ReasoningStore, Report};
use oxigraph::store::Store;
use std::path::PathBuf;

/// What every command works with, and what it leaves behind.
pub(super) struct Job<'a> {
    pub shared: &'a Shared,
    pub reasoner: Reasoner,
    pub budget: Budget,
    pub console: &'a Console,
    /// The files that no output may replace.
    pub inputs: Vec<PathBuf>,
    /// Set as soon as there is one, so that it is written even if a later step fails.
    pub report: Option<Report>,
    pub summary: Summary,
    pub answer: Answer,
}

impl<'a> Job<'a> {
    pub fn new(command: &'a Command, console: &'a Console) -> Self {
        let shared = command.shared();
        let reasoner = shared.reasoner().on_progress(console.observer());
        let (budget, inputs) = (reasoner.start_budget(), command.inputs());
        Self { shared, reasoner, budget, console, inputs, report: None, summary: Summary::Triples, answer: Answer::Yes }
    }

    /// Does what could fail before any long work starts, and opens the report.
    pub fn prepare(&self, command: &Command) -> Result<Option<Output>, Failure> {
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
        // Exit code 3 promises that a store is unchanged, so work on one is never ended from outside.
        if !is_server && self.shared.location.is_none() {
            supervisor::enforce(self.budget.clone());
        }
        let mut pool = rayon::ThreadPoolBuilder::new().num_threads(self.shared.threads.map_or(0, usize::from));
        // Handing each wave to sleeping threads takes time. But a server's main thread only waits.
        if matches!(command, Command::Materialize(_) | Command::Classify(_)) {
            pool = pool.use_current_thread();
        }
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
    pub fn read_as_stored(&mut self) -> Result<Input, Failure> {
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
    pub fn read(&mut self) -> Result<Input, Failure> {
        if self.shared.location.is_some() {
            return self.read_as_stored();
        }
        let Shared { files, .. } = self.shared;
        let input = self.reasoner.read_files(Dataset::default(), files, &self.shared.read_options(), &self.budget)?;
        self.inputs.extend_from_slice(&input.files);
        Ok(input)
    }

    /// Holds a store and the files, to be written to `target`. Nothing follows from them until the first write.
    pub fn load(&mut self, stored: Option<&Store>, target: Option<&Store>) -> Result<ReasoningStore, Failure> {
        let (files, options) = (&self.shared.files, self.shared.read_options());
        let (input, stored_runs) = self.reasoner.read_as_stored(stored, files, &options, &self.budget)?;
        self.inputs.extend_from_slice(&input.files);
        let target = target.map(|store| Target::new(store, true));
        Ok(ReasoningStore::load(&self.reasoner, input, stored_runs, stored, target)?)
    }

    /// Uses a store as it is, together with the files. The input has the files' prefixes and warnings.
    pub fn open_directly(&mut self, store: Store, writes: bool) -> Result<(Direct, Input), Failure> {
        let mut direct = Direct::new(&self.reasoner, store)?;
        let input = direct.add_files(&self.shared.files, &self.shared.read_options(), writes, &self.budget)?;
        self.inputs.extend_from_slice(&input.files);
        Ok((direct, input))
    }

    /// Prints the summary and writes the report, also after a failure.
    pub fn conclude(&mut self, outcome: Result<(), Failure>, report_file: Option<Output>) -> Result<(), Failure> {
        let report = outcome.as_ref().err().and_then(Failure::report).or(self.report.as_ref());
        if let Some(report) = report {
            self.console.summarize(
                report,
                if outcome.is_ok() { self.summary } else { Summary::WarningsOnly },
                report_file.is_some(),
            );
        }
        let is_bad_input = outcome.as_ref().is_err_and(|failure| failure.exit_code() == failure::BAD_INPUT);
        if let Some(file) = report_file.filter(|_| !is_bad_input) {
            file.spare(&self.inputs)?;
            // A limit ends the work before there is a report. Say which.
            let stopped = Report {
                warnings: outcome.as_ref().err().and_then(Failure::stop_reason).into_iter().collect(),
                ..Report::default()
            };
            file.write_all(report.unwrap_or(&stopped).to_json())?;
        }
        outcome
    }
}
