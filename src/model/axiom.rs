//! Axioms and rules. Plain facts are not axioms: they stay triples.

use super::{ClassId, Property, RangeId, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// An axiom about properties is the same for object, data and annotation properties, as in RDF.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Axiom {
    SubClassOf(ClassId, ClassId),
    EquivalentClasses(ClassId, ClassId),
    DisjointClasses(Vec<ClassId>),
    DisjointUnion(ClassId, Vec<ClassId>),
    SubPropertyOf(Property, Property),
    PropertyChain(Vec<Property>, Property),
    EquivalentProperties(Property, Property),
    DisjointProperties(Vec<Property>),
    InverseProperties(Property, Property),
    Domain(Property, ClassId),
    Range(Property, ClassId),
    DataPropertyRange(TermId, RangeId),
    Characteristic(Characteristic, Property),
    DatatypeDefinition(TermId, RangeId),
    HasKey(ClassId, Vec<Property>),
    /// Only for a class expression.
    ClassAssertion(ClassId, TermId),
    /// The target is an individual or a literal.
    NegativeAssertion(Property, TermId, TermId),
    DifferentIndividuals(Vec<TermId>),
    /// A DL-safe SWRL rule: its body, then its head.
    Rule(Vec<RuleAtom>, Vec<RuleAtom>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Variable(TermId),
    /// An individual or a literal.
    Term(TermId),
}

impl Argument {
    pub fn variable(self) -> Option<TermId> {
        if let Self::Variable(name) = self { Some(name) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleAtom {
    Class(ClassId, Argument),
    DataRange(RangeId, Argument),
    ObjectProperty(Property, Argument, Argument),
    DataProperty(TermId, Argument, Argument),
    Same(Argument, Argument),
    Different(Argument, Argument),
    BuiltIn(TermId, Vec<Argument>),
}

impl RuleAtom {
    pub fn arguments(&self) -> Vec<Argument> {
        match *self {
            Self::Class(_, x) | Self::DataRange(_, x) => vec![x],
            Self::ObjectProperty(_, x, y) | Self::DataProperty(_, x, y) | Self::Same(x, y) | Self::Different(x, y) => {
                vec![x, y]
            }
            Self::BuiltIn(_, ref arguments) => arguments.clone(),
        }
    }

    pub fn arguments_mut(&mut self) -> Vec<&mut Argument> {
        match self {
            Self::Class(_, x) | Self::DataRange(_, x) => vec![x],
            Self::ObjectProperty(_, x, y) | Self::DataProperty(_, x, y) | Self::Same(x, y) | Self::Different(x, y) => {
                vec![x, y]
            }
            Self::BuiltIn(_, arguments) => arguments.iter_mut().collect(),
        }
    }
}
