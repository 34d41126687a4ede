//! Model to model: from OWL's class axioms to the Horn statements that they imply, and from extensions and rules to OWL.

mod grounding;
mod horn;
mod plain;
mod polarity;
mod rules;
mod self_reference;
mod shape;
mod statements;
mod strengthen;
mod witnessed;
mod workshop;

pub(crate) use grounding::MAX_INSTANCES;
pub(crate) use horn::{Condition, ConditionId, Consequence, ConsequenceId, Horn, Relation, SignedRange};
pub(crate) use plain::make_plain;
pub(crate) use rules::{Outcome, Step, Translation, translate_rules};
pub(crate) use self_reference::{check_bindings, define_self_reference, normalize, reduce_self_reference};
pub(crate) use statements::horn_part;
pub(crate) use strengthen::{Pick, strengthen};
pub(crate) use workshop::Refusal;
