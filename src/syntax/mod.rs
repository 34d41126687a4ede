//! Bytes to model and back.

mod catalog;
mod decode;
mod extract;
mod flaws;
mod folder;
mod format;
mod functional;
mod input;
mod loader;
mod logic;
mod manchester;
mod mapping;
mod owl_xml;
mod phrase;
mod question;
mod rdf;
mod rdf_12;
mod share;
mod sniff;
mod structure;
mod target;

pub(crate) use decode::read_text;
pub(crate) use folder::files_in;
pub(crate) use format::Format;
pub(crate) use functional::{describe_axiom, describe_entry, in_full};
pub(crate) use input::Input;
pub(crate) use loader::{Label, Loader, ReadOptions, read_document};
pub(crate) use logic::Notation;
pub(crate) use mapping::{
    Mapping, Statement, Use, declares_individual, is_constructor, map_to_owl, may_be_syntax, takes_list,
};
pub(crate) use phrase::{Phrase, in_words};
pub(crate) use question::{Fragment, read_turtle_question};
pub(crate) use rdf::{QuadSerializer, TripleWriter, cannot_hold};
pub(crate) use share::Share;
pub(crate) use structure::to_triples;
pub(crate) use target::{Prepared, Syntax};
