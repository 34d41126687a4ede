//! OWL 2 reasoning for the [Oxigraph](oxigraph) triple store.
//!
//! [`materialize`] writes the consequences of a store's triples into its [`INFERRED_GRAPH`], where
//! ordinary SPARQL finds them. A [`ReasoningStore`] keeps them current under updates, or finds them at query time. An
//! [`Ingestion`] takes triples in batches, with no store. [`Reasoner`] has the settings.
//!
//! ```
//! use oxigraph::io::RdfFormat;
//! use oxigraph::sparql::{QueryResults, SparqlEvaluator};
//! use oxigraph::store::Store;
//!
//! let store = Store::new()?;
//! store.load_from_slice(
//!     RdfFormat::Turtle,
//!     "@prefix : <http://example.org/> .
//!      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
//!      :hasTopping rdfs:domain :Pizza .
//!      :lunch :hasTopping :basil .",
//! )?;
//!
//! let report = oxowl::materialize(&store)?;
//! assert!(report.complete);
//!
//! let mut query = SparqlEvaluator::new().parse_query("PREFIX : <http://example.org/> ASK { :lunch a :Pizza }")?;
//! query.dataset_mut().set_default_graph_as_union();
//! assert!(matches!(query.on_store(&store).execute()?, QueryResults::Boolean(true)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]
// Converting, linting and some ways to read files are reached from the full command line only.
#![cfg_attr(not(feature = "cluster"), allow(dead_code, unused_imports))]

#[cfg(any(feature = "rio", feature = "sophia"))]
mod adapters;
mod analysis;
mod budget;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cluster")]
mod cluster;
mod compile;
mod engine;
mod error;
mod explain;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod limits;
mod model;
mod reasoner;
mod report;
mod rewrite;
#[cfg(feature = "server")]
pub mod server;
mod sparql;
mod store;
mod syntax;
mod tableau;

pub use budget::Progress;
pub use error::{Error, InputError};
pub use explain::{Binding, Explanation, Inquiry, NearMiss, Proof, Reason, Statement, Step};
pub use limits::Limit;
/// The version of Oxigraph whose types this crate's interface uses.
pub use oxigraph;
pub use reasoner::{Answer, Decision, OnInconsistent, Reasoner, SameAs};
pub use report::{Clash, Report, Skipped};
/// The version of Rio whose parsers an [`Ingestion`] takes.
#[cfg(feature = "rio")]
pub use rio_api;
/// The version of Sophia whose types this crate's interface uses.
#[cfg(feature = "sophia")]
pub use sophia_api;
pub use sparql::Rewriting;
pub use store::{Hierarchy, INFERRED_GRAPH, Ingestion, META_GRAPH, Mode, ReasoningStore, materialize};
