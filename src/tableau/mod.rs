//! Decides SROIQ(D) with nominal schemas, keys and rules: the hypertableau calculus of Motik, Shearer and Horrocks,
//! ["Hypertableau Reasoning for Description Logics"](https://doi.org/10.1613/jair.2811) (2009).
//!
//! `clauses` turns axioms into a [`Program`], and `search` looks for a model of that and some [`Claim`]s.

mod clauses;
mod program;
mod search;

pub(crate) use clauses::clausify;
pub(crate) use program::Program;
pub(crate) use search::{Claim, Limits, Stop, Tableau, Verdict};
