//! How large a job may get.

use std::sync::Once;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

/// Something that [`Reasoner::with_limit`](crate::Reasoner::with_limit) can bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The consequences that are not asserted. By default, as many as fit in memory.
    InferredTriples,
    /// The kinds of unnamed individuals that reasoning tells apart. By default, 50 million.
    Witnesses,
    /// The resident memory of the whole process, on Linux. By default there is no limit.
    MemoryBytes,
    /// What one compressed document unpacks to. By default, a terabyte.
    UnpackedBytes,
    /// What entities add to one XML document, beyond ten times its size. By default, 64 MiB.
    EntityBytes,
}

impl Limit {
    pub(crate) fn describe(self, value: u64) -> String {
        let size = size_text(value);
        match self {
            Self::InferredTriples => format!("more than {value} triples follow"),
            Self::Witnesses => format!("reasoning needs more than {value} witnesses"),
            Self::MemoryBytes => format!("the work needs more than {size} of memory"),
            Self::UnpackedBytes => format!("it unpacks to more than {size}"),
            Self::EntityBytes => format!("entities expand to more than {size}"),
        }
    }
}

/// In megabytes, as the command line takes it, unless it is small.
pub(crate) fn size_text(bytes: u64) -> String {
    if bytes < 1 << 20 { format!("{bytes} bytes") } else { format!("{} MB", bytes >> 20) }
}

/// By the position of each [`Limit`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits([u64; 5]);

impl Default for Limits {
    fn default() -> Self {
        Self([u64::MAX, 50_000_000, u64::MAX, 1 << 40, 64 << 20])
    }
}

impl Limits {
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, value: u64) {
        self.0[limit as usize] = value;
        if limit == Limit::MemoryBytes {
            watch_memory();
        }
    }
}

pub(crate) const DEFAULT_NESTING: usize = 200;
/// Stacks belong to the process, and so does this limit.
static NESTING: AtomicUsize = AtomicUsize::new(DEFAULT_NESTING);
static RESIDENT_BYTES: AtomicU64 = AtomicU64::new(0);

/// How deep expressions and brackets may be nested.
pub(crate) fn nesting() -> usize {
    NESTING.load(Relaxed)
}

/// Every thread that works must have a stack to match.
pub(crate) fn set_nesting(depth: usize) {
    NESTING.store(depth, Relaxed);
}

/// As last seen, once a memory limit has been set.
pub(crate) fn resident_bytes() -> u64 {
    RESIDENT_BYTES.load(Relaxed)
}

/// A field of a file in `/proc` that counts kilobytes.
fn bytes_in(path: &str, field: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    Some(text.split_once(field)?.1.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// Asking the system costs too much for the loops that check their budget.
fn watch_memory() {
    static START: Once = Once::new();
    let watch = || {
        while let Some(bytes) = bytes_in("/proc/self/status", "VmRSS:") {
            RESIDENT_BYTES.store(bytes, Relaxed);
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    START.call_once(|| _ = std::thread::Builder::new().name("memory".to_owned()).stack_size(1 << 16).spawn(watch));
}

/// What the machine has, or the container if that is less.
pub(crate) fn installed_bytes() -> Option<u64> {
    let groups = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let allowed = groups.into_iter().filter_map(|path| std::fs::read_to_string(path).ok()?.trim().parse().ok());
    allowed.chain(bytes_in("/proc/meminfo", "MemTotal:")).min()
}

/// The cause of an error at a place that is deeper than [`nesting`].
pub(crate) fn too_deep() -> String {
    format!("this is nested more than {} deep: see --max-depth", nesting())
}
