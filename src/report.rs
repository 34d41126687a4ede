//! What a run found, and how far it can be trusted.

use crate::explain::Statement;
use crate::model::{Dataset, TermId};
use oxigraph::model::Term;
use std::fmt;
use std::time::Duration;

/// What a run found, and how far it can be trusted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// `None` if no clash was found but one cannot be ruled out.
    pub consistent: Option<bool>,
    /// Whether every consequence of what was read has been found.
    pub complete: bool,
    /// The distinct triples that were reasoned over.
    pub input_triples: u64,
    /// The consequences that are not among them.
    pub inferred_triples: u64,
    /// What was not used, or not in full.
    pub skipped: Vec<Skipped>,
    /// The bad lines that the command line was asked to skip.
    pub(crate) skipped_lines: u64,
    /// What looks like a mistake in the input.
    pub warnings: Vec<String>,
    /// The contradictions, up to a hundred.
    pub clashes: Vec<Clash>,
    /// How many contradictions were found, listed or not. An individual that violates several axioms counts once.
    pub clash_count: u64,
    /// With [`Error::Inconsistent`](crate::Error::Inconsistent), axioms and triples that contradict each other and of
    /// which none can be left out. None, if finding them takes more than five seconds.
    pub justification: Vec<Statement>,
    /// The time spent reading.
    pub load_time: Duration,
    /// The time spent reasoning.
    pub reason_time: Duration,
    /// The time spent writing.
    pub write_time: Duration,
}

/// An axiom or import that was not used in full.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The axiom in functional syntax, or its triple in Turtle if it is malformed.
    pub axiom: String,
    /// Why it was not used.
    pub reason: String,
}

/// A contradiction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// The individuals, as Turtle terms. None, if the axioms contradict each other without any.
    pub individuals: Vec<String>,
    /// The axiom that they violate, in functional syntax.
    pub axiom: String,
    pub(crate) terms: Vec<Term>,
}

impl Skipped {
    pub(crate) fn is_missing_import(&self) -> bool {
        self.axiom.starts_with("Import(")
    }
}

impl Clash {
    pub(crate) fn new(names: &[TermId], axiom: String, dataset: &Dataset) -> Self {
        let individuals = names.iter().map(|&name| dataset.short_name(name)).collect();
        Self { individuals, axiom, terms: names.iter().map(|&name| dataset.terms.term(name)).collect() }
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.individuals[..] {
            [] => write!(f, "any individual at all would violate {}", self.axiom),
            [only] => write!(f, "{only} violates {}", self.axiom),
            [others @ .., last] => write!(f, "{} and {last} violate {}", others.join(", "), self.axiom),
        }
    }
}

#[cfg(feature = "server")]
impl Report {
    /// A line to follow the first `listed` clashes, if there are more.
    pub(crate) fn unlisted_clashes_text(&self, listed: usize) -> String {
        match self.clash_count.saturating_sub(listed.min(self.clashes.len()) as u64) {
            0 => String::new(),
            more => format!("\n  and {more} more"),
        }
    }

    /// The justification as lines to follow the clashes.
    pub(crate) fn justification_text(&self) -> String {
        let members: String = self.justification.iter().flat_map(|member| ["\n  ", &member.text]).collect();
        if members.is_empty() {
            members
        } else {
            format!("\nThese contradict each other, and none can be left out:{members}")
        }
    }

    pub(crate) fn to_json(&self) -> String {
        use serde_json::json;
        let skipped = self.skipped.iter().map(|entry| json!({ "axiom": entry.axiom, "reason": entry.reason }));
        let clashes =
            self.clashes.iter().map(|clash| json!({ "individuals": clash.individuals, "axiom": clash.axiom }));
        let [load, reason, write] = [self.load_time, self.reason_time, self.write_time].map(|time| time.as_secs_f64());
        let json = json!({
            "consistent": self.consistent,
            "complete": self.complete,
            "input_triples": self.input_triples,
            "inferred_triples": self.inferred_triples,
            "skipped": skipped.collect::<Vec<_>>(),
            "skipped_lines": self.skipped_lines,
            "clashes": clashes.collect::<Vec<_>>(),
            "clash_count": self.clash_count,
            "justification": self.justification.iter().map(Statement::to_json).collect::<Vec<_>>(),
            "warnings": self.warnings,
            "seconds": { "load": load, "reason": reason, "write": write },
        });
        format!("{json:#}\n")
    }
}
