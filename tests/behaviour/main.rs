//! What users see: the command and the library, from RDF in to triples, reports and messages out.

#![cfg(feature = "cli")]

mod case_splits;
mod cluster;
mod commands;
mod convert;
mod data_values;
mod endpoint;
mod explaining;
mod faults;
mod features;
mod field_notes;
mod files;
mod functional_syntax;
mod imports;
mod ingestion;
mod installing;
mod kills;
mod kinds;
mod limits;
mod lint;
mod live_store;
mod location;
mod manchester_syntax;
mod manual;
mod mappings;
mod other_readers;
mod other_tools;
mod owl_xml;
mod plain;
mod query_time;
mod questions;
mod rdf_12;
mod rdf_mapping;
mod reading;
mod reasoning;
mod rewriting;
mod rule_translation;
mod rules;
mod self_reference;
mod sparql;
mod store;
mod support;
mod text;
mod value_sets;
