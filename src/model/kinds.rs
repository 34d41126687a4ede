//! Which terms are classes, properties, individuals or datatypes.

use super::{Dictionary, Property, TermId, TermSet, Triple};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PropertyKind {
    Object,
    Data,
    Annotation,
}

/// What each term is, by declaration or by use. A term may be several things.
#[derive(Clone, Default)]
pub(crate) struct Kinds {
    pub classes: TermSet,
    pub datatypes: TermSet,
    pub individuals: TermSet,
    pub ontologies: TermSet,
    /// Properties of any kind.
    pub properties: TermSet,
    pub object_properties: TermSet,
    pub data_properties: TermSet,
    pub annotation_properties: TermSet,
    /// The properties, of whatever kind, that can have a literal as a value.
    pub literal_valued: TermSet,
    /// The properties that the data gives an individual as a value.
    pub individual_valued: TermSet,
}

impl Kinds {
    pub fn of_property(&self, name: TermId) -> PropertyKind {
        if self.object_properties.contains(name) {
            PropertyKind::Object
        } else if self.data_properties.contains(name) {
            PropertyKind::Data
        } else if self.annotation_properties.contains(name) {
            PropertyKind::Annotation
        } else if self.literal_valued.contains(name) {
            PropertyKind::Data
        } else {
            PropertyKind::Object
        }
    }

    /// Whether the term is a class, a property or an ontology. What an undeclared property says of those is an annotation.
    pub fn is_vocabulary(&self, name: TermId) -> bool {
        self.classes.contains(name) || self.properties.contains(name) || self.ontologies.contains(name)
    }

    /// For a place where only an object property or a data property can stand.
    pub fn is_data(&self, Property { name, is_inverse }: Property) -> bool {
        !is_inverse
            && match self.of_property(name) {
                PropertyKind::Annotation => {
                    self.literal_valued.contains(name) && !self.individual_valued.contains(name)
                }
                kind => kind == PropertyKind::Data,
            }
    }

    /// What a triple of data uses its predicate as.
    pub fn of_fact(&self, triple: Triple, terms: &Dictionary) -> PropertyKind {
        let (kind, declared) = match terms.is_literal(triple.object) {
            true => (PropertyKind::Data, &self.data_properties),
            false => (PropertyKind::Object, &self.object_properties),
        };
        let is_annotation =
            self.annotation_properties.contains(triple.predicate) && !declared.contains(triple.predicate);
        if is_annotation { PropertyKind::Annotation } else { kind }
    }
}
