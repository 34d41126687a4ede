//! The notations of logic, which are written and never read.

mod first_order;
mod notation;

pub(super) use first_order::tptp;
pub(crate) use notation::Notation;
