//! OWL 2's [functional syntax](https://www.w3.org/TR/owl2-syntax/), with both extensions and SWRL rules.

mod read;
mod write;

pub(super) use read::{Parser, is_functional, unquote};
pub(crate) use write::{describe_axiom, describe_entry, in_full};
pub(super) use write::{spell, write};
