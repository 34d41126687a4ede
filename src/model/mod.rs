//! Interned terms, literal values, and the OWL 2 structural model with our extensions.

mod axiom;
mod builtin;
mod dataset;
mod document;
mod expression;
mod graphs;
mod prefixes;
mod segment;
mod term;
mod triple_list;
mod value;
pub(crate) mod vocabulary;
mod walk;

pub(crate) use axiom::{Argument, Axiom, Characteristic, Kinds, Ontology, PropertyKind, RuleAtom};
pub(crate) use builtin::{BuiltIn, MAX_VALUE_BYTES, Unsolved};
pub(crate) use dataset::{Dataset, Graph, IdQuad, Pattern, Place, Run, Triple};
pub(crate) use document::{Annotation, Content, Document, Entry};
pub(crate) use expression::{Bound, Class, ClassId, DataRange, Interner, Property, RangeId};
pub(crate) use graphs::Graphs;
pub(crate) use prefixes::Prefixes;
pub(crate) use term::{Dictionary, TermId, TermSet, canonical_term, spell, stored_term, text_hash};
pub(crate) use value::{Datatype, Sample, StringKind, Value, ValueSet, samples};
pub(crate) use walk::Polarity;
