//! [OWL/XML](https://www.w3.org/TR/owl2-xml-serialization/), with both extensions and SWRL rules.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
