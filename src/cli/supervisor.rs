//! Ends the process in good order when the work cannot: on a signal, or past a limit that it does not notice.

use super::failure::UNDECIDED;
use crate::budget::{Budget, Interrupted};
use crate::limits::Limit;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// The output files that are not finished.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn remove_drafts() {
    // Whoever holds the lock may be the one that ran out of memory.
    DRAFTS.try_lock().iter().flat_map(|drafts| drafts.iter()).for_each(|draft| _ = std::fs::remove_file(draft));
}

pub(super) fn note_draft(path: &Path) {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).push(path.to_owned());
}

/// Removes the unfinished files and exits with 3. It allocates nothing, so the allocator may call it.
pub fn give_up(message: &str) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    // A second caller waits for the first to end the process.
    while IS_ENDING.swap(true, Ordering::Relaxed) {
        std::thread::sleep(Duration::from_secs(1));
    }
    remove_drafts();
    _ = writeln!(io::stderr(), "error: {message}");
    std::process::exit(UNDECIDED.into())
}

fn in_background(work: impl FnOnce() + Send + 'static) {
    // The job can do without it.
    _ = std::thread::Builder::new().name("supervisor".to_owned()).stack_size(1 << 17).spawn(work);
}

/// Ends the process past its time or memory limit, after a moment for the work to stop and write its report.
pub(super) fn enforce(budget: Budget) {
    in_background(move || {
        let mut was_over = false;
        loop {
            std::thread::sleep(Duration::from_millis(500));
            match budget.check() {
                Err(reason @ Interrupted::Exceeded(Limit::MemoryBytes, _)) if was_over => {
                    give_up(&super::Failure::from(reason).message())
                }
                Err(reason @ Interrupted::TimedOut(_)) => {
                    std::thread::sleep(Duration::from_secs(2));
                    give_up(&super::Failure::from(reason).message())
                }
                outcome => was_over = outcome.is_err(),
            }
        }
    });
}

#[cfg(unix)]
pub(super) fn handle_signals(ends_at_once: bool) {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    // A write past the limit on file sizes then fails like any other.
    _ = signal_hook::flag::register(SIGXFSZ, Default::default());
    if ends_at_once && let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) {
        in_background(move || {
            for signal in &mut signals {
                remove_drafts();
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}

#[cfg(not(unix))]
pub(super) fn handle_signals(_: bool) {}
