//! Bytes to model and back.

mod catalog;
mod decode;
mod format;
mod functional;
mod input;
mod loader;
mod mapping;
mod rdf;

pub(crate) use decode::read_text;
pub(crate) use format::Format;
pub(crate) use functional::{Fragment, Printer};
pub(crate) use input::Input;
pub(crate) use loader::{Loader, ReadOptions, read_document};
pub(crate) use mapping::{Mapping, Statement, Use, is_constructor, map_to_owl, takes_list};
pub(crate) use rdf::{TripleWriter, fit, serializer};
