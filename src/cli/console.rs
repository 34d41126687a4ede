//! Standard error: progress, warnings and the closing summary.

use super::terminal::printable;
use crate::{Progress, Report, Skipped};
use indexmap::IndexMap;
use indicatif::{HumanCount, ProgressBar};
use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Short work shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
/// How many warnings, clashes or reasons are listed. The report has more.
const LISTED: usize = 10;
const MAX_AXIOM_CHARACTERS: usize = 300;

/// What the closing lines speak of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Summary {
    Silent,
    WarningsOnly,
    Triples,
    Classes {
        all: usize,
        unsatisfiable: usize,
    },
    /// What was read and the verdict, with no count of consequences.
    Question,
    /// What was skipped, with no verdict, since nothing was reasoned about.
    Translation,
}

pub(super) struct Console {
    is_quiet: bool,
    spinner: ProgressBar,
    started: Instant,
}

fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { "s" })
}

fn abridged(text: &str) -> String {
    text.char_indices()
        .nth(MAX_AXIOM_CHARACTERS)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// Appends up to [`LISTED`] lines, and the number of the others.
fn list(text: &mut String, lines: impl ExactSizeIterator<Item = String>) {
    let more = lines.len().saturating_sub(LISTED);
    lines.take(LISTED).for_each(|line| _ = write!(text, "\n  {line}"));
    if more > 0 {
        _ = write!(text, "\n  and {more} more");
    }
}

pub(super) fn describe_clashes(report: &Report) -> String {
    let mut text = "the input is inconsistent:".to_owned();
    list(&mut text, report.clashes.iter().take(LISTED).map(|clash| abridged(&clash.to_string())));
    text + &report.unlisted_clashes_text(LISTED) + &report.justification_text()
}

fn describe_skipped(skipped: &[Skipped]) -> String {
    let mut by_reason: IndexMap<&str, Vec<&str>> = IndexMap::new();
    skipped.iter().for_each(|entry| by_reason.entry(&entry.reason).or_default().push(&entry.axiom));
    let mut text = format!("Skipped {}, in whole or in part:", counted(skipped.len() as u64, "axiom"));
    let describe = |(reason, axioms): (&&str, &Vec<&str>)| match axioms[..] {
        [only] => format!("{reason}\n      {}", abridged(only)),
        _ => format!(
            "{reason} ({} times), such as\n      {}",
            axioms.len(),
            abridged(axioms.iter().min_by_key(|axiom| axiom.len()).unwrap_or(&""))
        ),
    };
    list(&mut text, by_reason.iter().map(describe));
    text
}

/// A sentence for the summary's last line, if any import was not found.
fn describe_missing_imports(report: &Report) -> Option<String> {
    match report.skipped.iter().filter(|entry| entry.is_missing_import()).count() {
        0 => None,
        1 => Some("1 import is missing.".to_owned()),
        count => Some(format!("{} imports are missing.", HumanCount(count as u64))),
    }
}

impl Console {
    pub fn new(is_quiet: bool) -> Self {
        let spinner =
            if is_quiet || !io::stderr().is_terminal() { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        Self { is_quiet, spinner, started: Instant::now() }
    }

    pub fn observer(&self) -> impl Fn(Progress) + Send + Sync + use<> {
        let (spinner, next) = (self.spinner.clone(), Mutex::new(self.started + PATIENCE));
        move |progress| {
            if spinner.is_hidden() || spinner.is_finished() {
                return;
            }
            if let Some(mut next) = next.try_lock().ok().filter(|next| Instant::now() >= **next) {
                *next = Instant::now() + Duration::from_millis(100);
                spinner.set_message(match progress {
                    Progress::Reading(triples) => format!("Reading: {}", counted(triples as u64, "triple")),
                    Progress::Reasoning(facts) => format!("Reasoning: {}", counted(facts as u64, "fact")),
                    Progress::Writing(triples) => format!("Writing: {}", counted(triples as u64, "triple")),
                });
                spinner.enable_steady_tick(Duration::from_millis(100));
            }
        }
    }

    /// Clears the spinner for good, before results go to the same terminal.
    pub fn stop_progress(&self) {
        self.spinner.finish_and_clear();
    }

    fn print(&self, text: &str) {
        self.stop_progress();
        // With standard error closed there is nobody left to tell.
        _ = writeln!(io::stderr(), "{}", printable(text));
    }

    pub fn error(&self, message: &str) {
        self.print(&format!("error: {message}"));
    }

    pub fn note(&self, note: &str) {
        if !self.is_quiet {
            self.print(note);
        }
    }

    pub fn warn(&self, warnings: &[String]) {
        if !self.is_quiet {
            warnings.iter().take(LISTED).for_each(|warning| self.print(&format!("warning: {warning}")));
            if warnings.len() > LISTED {
                self.print(&format!("warning: and {} more", warnings.len() - LISTED));
            }
        }
    }

    pub fn summarize(&self, report: &Report, summary: Summary, is_report_saved: bool) {
        if summary != Summary::Silent {
            self.warn(&report.warnings);
        }
        if self.is_quiet || matches!(summary, Summary::Silent | Summary::WarningsOnly) {
            return;
        }
        if !report.clashes.is_empty() {
            self.print(&format!("warning: {}", describe_clashes(report)));
        }
        if !report.skipped.is_empty() {
            self.print(&describe_skipped(&report.skipped));
        }
        let missing_imports = describe_missing_imports(report);
        if summary == Summary::Translation {
            return missing_imports.iter().for_each(|sentence| self.print(sentence));
        }
        let verdict = match (report.consistent, report.complete) {
            (Some(false), _) => "Inconsistent.",
            (None, true) => "Complete, if the data is consistent.",
            (_, true) if !report.skipped.is_empty() => "Consistent and complete, for what could be read.",
            (_, true) => "Consistent and complete.",
            _ if is_report_saved => "No clash found, but consequences may be missing.",
            _ => "No clash found, but consequences may be missing: --report lists all that was skipped.",
        };
        let (read, seconds) = (counted(report.input_triples, "triple"), self.started.elapsed().as_secs_f64());
        let result = match summary {
            Summary::Triples => format!(" and inferred {}", HumanCount(report.inferred_triples)),
            Summary::Classes { all, unsatisfiable } => {
                format!(
                    " and placed {} class{}, {unsatisfiable} unsatisfiable,",
                    HumanCount(all as u64),
                    if all == 1 { "" } else { "es" }
                )
            }
            _ => String::new(),
        };
        let imports = missing_imports.map(|sentence| format!(" {sentence}")).unwrap_or_default();
        self.print(&format!("Read {read}{result} in {seconds:.2} s. {verdict}{imports}"));
    }
}
