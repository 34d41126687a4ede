//! [Manchester syntax](https://www.w3.org/TR/owl2-manchester-syntax/), with both extensions and SWRL rules.

mod expressions;
mod frames;
mod lexer;
mod lexicon;
mod mistakes;
mod parser;
mod question;
mod rules;
mod unwritable;
mod variables;
mod write;

pub(super) use lexicon::Lexicon;
pub(super) use parser::Parser;
pub(super) use question::is_rule;
pub(super) use unwritable::{can_write, skip_unwritable};
pub(super) use write::{line, write};

use crate::model::TermId;
use crate::model::vocabulary::*;

/// The keyword of each sort of entity's frame.
const FRAMES: [(&str, TermId); 6] = [
    ("AnnotationProperty", ANNOTATION_PROPERTY),
    ("Datatype", DATATYPE),
    ("ObjectProperty", OBJECT_PROPERTY),
    ("DataProperty", DATATYPE_PROPERTY),
    ("Class", CLASS),
    ("Individual", NAMED_INDIVIDUAL),
];

/// The sections in which each entry is one axiom about the frame's subject: the frame, the section and the axiom.
const SECTIONS: [(TermId, &str, &str); 21] = [
    (CLASS, "EquivalentTo", "EquivalentClasses"),
    (CLASS, "SubClassOf", "SubClassOf"),
    (CLASS, "DisjointWith", "DisjointClasses"),
    (OBJECT_PROPERTY, "EquivalentTo", "EquivalentObjectProperties"),
    (OBJECT_PROPERTY, "SubPropertyOf", "SubObjectPropertyOf"),
    (OBJECT_PROPERTY, "DisjointWith", "DisjointObjectProperties"),
    (OBJECT_PROPERTY, "InverseOf", "InverseObjectProperties"),
    (OBJECT_PROPERTY, "Domain", "ObjectPropertyDomain"),
    (OBJECT_PROPERTY, "Range", "ObjectPropertyRange"),
    (DATATYPE_PROPERTY, "EquivalentTo", "EquivalentDataProperties"),
    (DATATYPE_PROPERTY, "SubPropertyOf", "SubDataPropertyOf"),
    (DATATYPE_PROPERTY, "DisjointWith", "DisjointDataProperties"),
    (DATATYPE_PROPERTY, "Domain", "DataPropertyDomain"),
    (DATATYPE_PROPERTY, "Range", "DataPropertyRange"),
    (ANNOTATION_PROPERTY, "SubPropertyOf", "SubAnnotationPropertyOf"),
    (ANNOTATION_PROPERTY, "Domain", "AnnotationPropertyDomain"),
    (ANNOTATION_PROPERTY, "Range", "AnnotationPropertyRange"),
    (DATATYPE, "EquivalentTo", "DatatypeDefinition"),
    (NAMED_INDIVIDUAL, "SameAs", "SameIndividual"),
    (NAMED_INDIVIDUAL, "DifferentFrom", "DifferentIndividuals"),
    (NAMED_INDIVIDUAL, "Types", "ClassAssertion"),
];

const FACET_WORDS: [(&str, TermId); 11] = [
    (">=", MIN_INCLUSIVE),
    ("<=", MAX_INCLUSIVE),
    (">", MIN_EXCLUSIVE),
    ("<", MAX_EXCLUSIVE),
    ("length", LENGTH),
    ("minLength", MIN_LENGTH),
    ("maxLength", MAX_LENGTH),
    ("pattern", PATTERN),
    ("totalDigits", TOTAL_DIGITS),
    ("fractionDigits", FRACTION_DIGITS),
    ("langRange", LANG_RANGE),
];

/// The word of each restriction, and its name after `Object` or `Data`.
const RESTRICTIONS: [(&str, &str); 8] = [
    ("some", "SomeValuesFrom"),
    ("only", "AllValuesFrom"),
    ("someall", "SomeAllValuesFrom"),
    ("value", "HasValue"),
    ("Self", "HasSelf"),
    ("min", "MinCardinality"),
    ("max", "MaxCardinality"),
    ("exactly", "ExactCardinality"),
];

const CHARACTERISTICS: [&str; 7] =
    ["Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive"];

/// What a rule's `?x` is short for, as in the OWL API.
const VARIABLES: &str = "urn:swrl:var#";

/// The end of a comment that marks a frame as no declaration. Such a frame is a place for annotations, which only an
/// entity can have here, or tells other parsers the sort of a name.
const UNDECLARED: &str = "but not declared:";

/// Whether the word starts a frame or a section when a colon follows it.
fn is_heading(word: &str) -> bool {
    const OTHERS: &str = "Prefix Ontology Import Annotations Characteristics SubPropertyChain DisjointUnionOf HasKey \
        Facts Rule EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties SameIndividual \
        DifferentIndividuals Individuals";
    word.starts_with(char::is_uppercase)
        && (FRAMES.iter().any(|frame| frame.0 == word)
            || SECTIONS.iter().any(|section| section.1 == word)
            || OTHERS.split(' ').any(|other| other == word))
}

/// Whether the word cannot be a name.
fn is_reserved(word: &str) -> bool {
    matches!(word, "and" | "or" | "not" | "that" | "inverse") || RESTRICTIONS.iter().any(|it| it.0 == word)
}
