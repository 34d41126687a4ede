//! Interned terms, literal values, and the OWL 2 structural model with our extensions.

mod axiom;
mod builtin;
pub(crate) mod characters;
mod dataset;
mod dictionary;
mod document;
mod expression;
mod graphs;
mod kinds;
mod ontology;
mod prefixes;
mod rebuild;
mod rule;
mod segment;
mod term;
mod term_set;
mod triple_list;
pub(crate) mod triple_term;
mod value;
pub(crate) mod vocabulary;
mod walk;

pub(crate) use axiom::{Argument, Axiom, Characteristic, RuleAtom};
pub(crate) use builtin::{BuiltIn, MAX_VALUE_BYTES, Unsolved};
pub(crate) use dataset::{Dataset, Graph, IdQuad, Pattern, Place, Run, Triple};
pub(crate) use dictionary::Dictionary;
pub(crate) use document::{Annotation, Content, Document, Entry};
pub(crate) use expression::{Bound, Class, ClassId, DataRange, Interner, Property, RangeId};
pub(crate) use graphs::Graphs;
pub(crate) use kinds::{Kinds, PropertyKind};
pub(crate) use ontology::Ontology;
pub(crate) use prefixes::Prefixes;
pub(crate) use rule::sorted_body;
pub(crate) use segment::Segment;
pub(crate) use term::{TermId, canonical_term, has_direction, is_right_to_left, spell, stored_term, text_hash};
pub(crate) use term_set::TermSet;
pub(crate) use value::{
    Assumption, Datatype, Formula, INFINITE, Modality, ResolvedRange, Spellings, StringKind, TooLarge, Unknown, Value,
    ValueSet,
};
pub(crate) use walk::Polarity;
