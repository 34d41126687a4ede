//! What users see: the command and the library, from RDF in to triples, reports and messages out.

#![cfg(feature = "cli")]

mod commands;
mod data_values;
mod endpoint;
mod field_notes;
mod functional_syntax;
mod ingestion;
mod kinds;
mod live_store;
mod location;
mod mappings;
mod query_time;
mod questions;
mod rdf_mapping;
mod reading;
mod reasoning;
mod rewriting;
mod rules;
mod store;
mod support;
