//! The `oxowl` command.

mod arguments;
mod classify;
#[cfg(feature = "cluster")]
mod cluster;
mod console;
mod convert;
mod explain;
mod failure;
mod job;
mod lint;
mod location;
mod manual;
mod materialize;
mod ontology_output;
mod output;
mod query;
mod questions;
mod results;
mod rewrite;
mod rules;
mod serve;
mod supervisor;
mod terminal;
mod triple_output;
mod update;

pub use supervisor::give_up;

use crate::Answer;
use crate::budget::Budget;
use crate::sparql::STACK_BYTES;
use crate::syntax::read_text;
use arguments::{Action, Arguments, Command};
use clap::Parser;
use console::{Console, Summary};
use failure::Failure;
use job::Job;
use std::path::PathBuf;
use std::process::ExitCode;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let command = match Arguments::parse().action {
        Action::Job(command) => command,
        Action::Manual(request) => {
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

/// Generous, since pages that are not touched cost nothing.
fn stack_for_nesting() -> usize {
    (crate::limits::nesting() * (64 << 10)).max(8 << 20)
}

/// What to call a query or an update in messages, and its text.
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
    let console = Console::new(command.shared().quiet);
    let mut job = Job::new(command, &console);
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
