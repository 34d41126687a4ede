//! Why a command ends early, and with which exit code.

use super::Console;
use crate::{Error, InputError, Report};
use std::io;

pub(super) const NO: u8 = 1;
pub(super) const BAD_INPUT: u8 = 2;
pub(super) const UNDECIDED: u8 = 3;

pub(super) enum Failure {
    Reasoning(Error),
    Usage(String),
    /// What was asked for is too large, or beyond what is known to be right.
    Limit(String),
    /// The name of what could not be written, and why.
    Output(String, io::Error),
    /// The exit code and the message of another process of the cluster.
    Elsewhere(u8, String),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Reasoning(error.into())
    }
}

impl Failure {
    pub fn input(name: impl std::fmt::Display, cause: impl std::fmt::Display) -> Self {
        InputError::new(name, None, cause).into()
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Reasoning(Error::Inconsistent(_)) => NO,
            Self::Reasoning(
                Error::Skipped(_)
                | Error::TimedOut(_)
                | Error::OutOfMemory(_)
                | Error::Exceeded { .. }
                | Error::EndlessRule(_)
                | Error::TooManyCopies(_)
                | Error::NoRewriting { .. },
            )
            | Self::Limit(_) => UNDECIDED,
            Self::Elsewhere(code, _) => *code,
            // Whoever reads our output has seen enough.
            Self::Output(_, error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            _ => BAD_INPUT,
        }
    }

    /// What the report says of work that stopped before it had one.
    pub fn stop_reason(&self) -> Option<String> {
        match self {
            Self::Reasoning(error) => Some(error.to_string()),
            Self::Limit(message) | Self::Elsewhere(_, message) => Some(message.clone()),
            _ => None,
        }
    }

    pub fn report(&self) -> Option<&Report> {
        match self {
            Self::Reasoning(Error::Inconsistent(report) | Error::Skipped(report)) => Some(report),
            _ => None,
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Reasoning(Error::Inconsistent(report)) => super::console::describe_clashes(report),
            Self::Reasoning(Error::Skipped(report)) => {
                let first = report.skipped.first().map(|first| format!(", first {}: {}", first.axiom, first.reason));
                format!("--strict: {} skipped{}", report.skipped.len(), first.unwrap_or_default())
            }
            Self::Reasoning(error @ Error::TooManyCopies(_)) => {
                format!("{error}; --same-as representatives writes each fact for one name only")
            }
            Self::Reasoning(error @ Error::OutOfMemory(_)) => format!("{error}; --search-memory-mb sets it"),
            Self::Reasoning(error @ Error::Exceeded { limit, .. }) => {
                format!("{error}; {} sets this limit", super::arguments::flag_for(*limit))
            }
            Self::Reasoning(error @ Error::NoRewriting { reason, .. }) => {
                let flag =
                    if reason == crate::reasoner::EQUALITY { "--unique-names leaves that aside, and " } else { "" };
                format!("{error}\n{flag}`oxowl query --reasoning query-time` can answer it")
            }
            Self::Reasoning(error) => error.to_string(),
            Self::Usage(message) | Self::Limit(message) | Self::Elsewhere(_, message) => message.clone(),
            Self::Output(name, error) => format!("cannot write {name}: {error}"),
        }
    }

    /// Tells the user, and returns the exit code.
    pub fn announce(&self, console: &Console) -> u8 {
        if self.exit_code() != 0 {
            console.error(&self.message());
        }
        self.exit_code()
    }
}
