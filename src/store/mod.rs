//! The public calls on an Oxigraph store: questions, write-back, updates and ingestion.

mod changes;
mod direct;
mod draft;
mod hierarchy;
mod ingestion;
mod live;
mod meta;
mod questions;
mod reading;
mod reasoning_store;
mod stored_form;
mod update;
mod write_back;

pub use crate::sparql::Mode;
pub(crate) use changes::Target;
pub(crate) use direct::Direct;
pub(crate) use draft::{Draft, check_writable};
pub use hierarchy::Hierarchy;
pub use ingestion::Ingestion;
pub use reasoning_store::ReasoningStore;
pub(crate) use update::Fetch;
pub use write_back::materialize;

use oxigraph::model::NamedNodeRef;

/// The graph that holds the consequences.
pub const INFERRED_GRAPH: NamedNodeRef<'static> = NamedNodeRef::new_unchecked("urn:oxowl:inferred");
/// The graph that holds oxowl's own state.
pub const META_GRAPH: NamedNodeRef<'static> = NamedNodeRef::new_unchecked("urn:oxowl:meta");
