//! The time and room that a job may take, and who watches it run.

use crate::limits::{self, Limit, Limits};
use spareval::CancellationToken;
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How far a job has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// This many triples have been read.
    Reading(usize),
    /// This many facts are known.
    Reasoning(usize),
    /// This many triples have been written.
    Writing(usize),
}

/// Why work has to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", crate::Error::from(*self))]
pub(crate) enum Interrupted {
    TimedOut(Duration),
    Cancelled,
    Exceeded(Limit, u64),
}

pub(crate) type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// What every long loop consults, so that it can be watched and stopped.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    deadline: Option<(Instant, Duration)>,
    observer: Option<Observer>,
    token: Option<CancellationToken>,
    limits: Limits,
}

impl Budget {
    pub fn starting_now(
        timeout: Option<Duration>,
        observer: Option<Observer>,
        token: Option<CancellationToken>,
        limits: Limits,
    ) -> Self {
        let deadline = timeout.and_then(|limit| Some((Instant::now().checked_add(limit)?, limit)));
        Self { deadline, observer, token, limits }
    }

    /// The same, unless this limit comes first.
    pub fn within(&self, limit: Duration) -> Self {
        let deadline = Instant::now().checked_add(limit).map(|deadline| (deadline, limit));
        Self { deadline: self.deadline.into_iter().chain(deadline).min(), ..self.clone() }
    }

    pub fn check(&self) -> Result<(), Interrupted> {
        match self.deadline {
            Some((deadline, limit)) if Instant::now() >= deadline => Err(Interrupted::TimedOut(limit)),
            _ if self.token.as_ref().is_some_and(CancellationToken::is_cancelled) => Err(Interrupted::Cancelled),
            _ => self.allows(Limit::MemoryBytes, limits::resident_bytes()),
        }
    }

    pub fn allows(&self, limit: Limit, amount: u64) -> Result<(), Interrupted> {
        let most = self.limits.get(limit);
        if amount > most { Err(Interrupted::Exceeded(limit, most)) } else { Ok(()) }
    }

    #[cfg(feature = "server")]
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|(deadline, _)| deadline.saturating_duration_since(Instant::now()))
    }

    /// Tells the observer, then checks the deadline.
    pub fn advance(&self, progress: Progress) -> Result<(), Interrupted> {
        if let Some(observer) = &self.observer {
            observer(progress);
        }
        self.check()
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
