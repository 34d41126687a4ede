//! How to reason.

use crate::budget::{Budget, Observer, Progress};
use crate::limits::{Limit, Limits};
use crate::model::Prefixes;
use oxigraph::model::GraphName;
use spareval::CancellationToken;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

const DEFAULT_SEARCH_BYTES: usize = 2 << 30;

/// What to do when the input contradicts itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnInconsistent {
    /// Change nothing, and return [`Error::Inconsistent`](crate::Error::Inconsistent).
    #[default]
    Fail,
    /// Report the clashes, and write what follows without using them.
    Continue,
}

/// What to write about an individual that has several names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SameAs {
    /// Every fact for every name. With n names that is n² `owl:sameAs` triples.
    #[default]
    Expand,
    /// Every fact for the alphabetically first name, and `owl:sameAs` between that and each other one.
    Representatives,
}

/// The settings for reasoning. Configure it, then call [`materialize`](Self::materialize).
///
/// ```
/// use oxigraph::model::GraphName;
/// use oxigraph::store::Store;
/// use oxowl::Reasoner;
/// use std::time::Duration;
///
/// let store = Store::new()?;
/// let report = Reasoner::new()
///     .with_graphs([GraphName::DefaultGraph])
///     .with_timeout(Duration::from_secs(60))
///     .materialize(&store)?;
/// assert_eq!(report.consistent, Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Reasoner {
    pub(crate) graphs: Option<Vec<GraphName>>,
    pub(crate) on_inconsistent: OnInconsistent,
    pub(crate) same_as: SameAs,
    pub(crate) same_as_terms: bool,
    pub(crate) is_strict: bool,
    pub(crate) is_complete: bool,
    pub(crate) search_bytes: Option<usize>,
    pub(crate) limits: Limits,
    pub(crate) prefixes: Prefixes,
    pub(crate) timeout: Option<Duration>,
    pub(crate) observer: Option<Observer>,
    pub(crate) token: Option<CancellationToken>,
}

impl Reasoner {
    /// A reasoner that reads every graph and has no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads only these graphs, and those that they import.
    pub fn with_graphs(mut self, graphs: impl IntoIterator<Item = impl Into<GraphName>>) -> Self {
        self.graphs = Some(graphs.into_iter().map(Into::into).collect());
        self
    }

    /// Declares a prefix, for questions in functional syntax and for the terms in reports.
    pub fn with_prefix(mut self, name: &str, namespace: &str) -> Self {
        self.prefixes.declare(name, namespace);
        self
    }

    /// Sets what to do when the input contradicts itself.
    pub fn on_inconsistent(mut self, policy: OnInconsistent) -> Self {
        self.on_inconsistent = policy;
        self
    }

    /// Sets what to write about an individual that has several names.
    pub fn with_same_as(mut self, same_as: SameAs) -> Self {
        self.same_as = same_as;
        self
    }

    /// Lets `owl:sameAs` between two classes or two properties also make them equivalent, as OWL 2 RL/RDF does.
    ///
    /// Without it they are equal only as individuals, and the report has a warning.
    pub fn same_as_terms(mut self) -> Self {
        self.same_as_terms = true;
        self
    }

    /// Fails with [`Error::Skipped`](crate::Error::Skipped) instead of skipping anything.
    pub fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }

    /// Draws the consequences that take case splits too, and so all of OWL 2 DL. That can take very long.
    ///
    /// Questions such as [`is_consistent`](Self::is_consistent) and [`classify`](Self::classify) always do.
    pub fn complete(mut self) -> Self {
        self.is_complete = true;
        self
    }

    /// Gives up with [`Error::OutOfMemory`](crate::Error::OutOfMemory) if one search for a model takes about this many
    /// bytes. The default is 2 GiB, and each thread runs one search at a time.
    pub fn with_search_memory(mut self, bytes: usize) -> Self {
        self.search_bytes = Some(bytes);
        self
    }

    /// Gives up with [`Error::Exceeded`](crate::Error::Exceeded) past this amount.
    pub fn with_limit(mut self, limit: Limit, value: u64) -> Self {
        self.limits.set(limit, value);
        self
    }

    /// Gives up with [`Error::TimedOut`](crate::Error::TimedOut) after this long.
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Gives up with [`Error::Cancelled`](crate::Error::Cancelled) once the token is cancelled.
    pub fn with_cancellation_token(mut self, token: CancellationToken) -> Self {
        self.token = Some(token);
        self
    }

    /// Calls `observer` often while a job runs, from any thread.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    pub(crate) fn search_bytes(&self) -> usize {
        self.search_bytes.unwrap_or(DEFAULT_SEARCH_BYTES)
    }

    pub(crate) fn start_budget(&self) -> Budget {
        Budget::starting_now(self.timeout, self.observer.clone(), self.token.clone(), self.limits)
    }
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reasoner").field("graphs", &self.graphs).field("timeout", &self.timeout).finish_non_exhaustive()
    }
}
