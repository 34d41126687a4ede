//! The flags that bound a job.

use crate::limits::{DEFAULT_NESTING, installed_bytes};
use crate::{Limit, Reasoner};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitFlags {
    /// Exit with 3 past this much memory [default: nine tenths of what the machine or container has]
    #[arg(long, value_name = "N")]
    max_memory_mb: Option<u64>,
    /// Exit with 3 if one search for a model takes this much memory [default: 2048]
    #[arg(long, value_name = "N")]
    search_memory_mb: Option<usize>,
    /// Exit with 3 if more triples follow [default: as many as fit in memory]
    #[arg(long, value_name = "N")]
    max_inferred: Option<u64>,
    /// Exit with 3 if reasoning needs more kinds of unnamed individuals [default: 50000000]
    #[arg(long, value_name = "N")]
    max_witnesses: Option<u64>,
    /// Exit with 3 if a compressed file unpacks to more [default: 1048576]
    #[arg(long, value_name = "N")]
    max_unpacked_mb: Option<u64>,
    /// Exit with 3 if entities add more to an XML file, beyond ten times its size [default: 64]
    #[arg(long, value_name = "N")]
    max_entity_mb: Option<u64>,
    /// How deep class expressions, JSON and SPARQL may be nested
    #[arg(long, value_name = "N", default_value_t = DEFAULT_NESTING as u16, value_parser = clap::value_parser!(u16).range(10..=2000))]
    pub max_depth: u16,
}

/// The flag that sets a limit.
pub(crate) fn flag_for(limit: Limit) -> &'static str {
    match limit {
        Limit::InferredTriples => "--max-inferred",
        Limit::Witnesses => "--max-witnesses",
        Limit::MemoryBytes => "--max-memory-mb",
        Limit::UnpackedBytes => "--max-unpacked-mb",
        Limit::EntityBytes => "--max-entity-mb",
    }
}

impl LimitFlags {
    pub fn apply(&self, mut reasoner: Reasoner) -> Reasoner {
        let bytes = |megabytes: Option<u64>| megabytes.map(|it| it.saturating_mul(1 << 20));
        for (limit, value) in [
            (Limit::MemoryBytes, bytes(self.max_memory_mb).or_else(|| Some(installed_bytes()? / 10 * 9))),
            (Limit::InferredTriples, self.max_inferred),
            (Limit::Witnesses, self.max_witnesses),
            (Limit::UnpackedBytes, bytes(self.max_unpacked_mb)),
            (Limit::EntityBytes, bytes(self.max_entity_mb)),
        ] {
            if let Some(value) = value {
                reasoner = reasoner.with_limit(limit, value);
            }
        }
        if let Some(megabytes) = self.search_memory_mb {
            reasoner = reasoner.with_search_memory(megabytes.saturating_mul(1 << 20));
        }
        reasoner
    }
}
