//! Boils OWL's class constructors down to a few, and pushes negation through them.

use super::Relation;
use crate::model::vocabulary::{NOTHING, SELF_BINDER, SELF_REFERENCE, THING, TOP_OBJECT_PROPERTY};
use crate::model::{Bound, Class, ClassId, Ontology, Property, RangeId, TermId};
use smallvec::{SmallVec, smallvec};

/// A class expression or its complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Signed {
    class: ClassId,
    is_negated: bool,
}

impl From<ClassId> for Signed {
    fn from(class: ClassId) -> Self {
        Self { class, is_negated: false }
    }
}

impl std::ops::Not for Signed {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

/// A filler of a restriction.
#[derive(Clone, Copy)]
pub(super) enum Filler {
    Class(Signed),
    Range(RangeId, bool),
    Term(TermId),
}

/// An expression with its negation pushed one level in.
pub(super) enum Shape<'a> {
    And(SmallVec<[Part; 2]>),
    Or(SmallVec<[Part; 2]>),
    Named(TermId),
    OneOf(&'a [TermId]),
    Variable(TermId),
    Loop(Property),
    /// The complement of one of the four above.
    Not(Signed),
    Witnessed(Property, ClassId, ClassId),
    Unusable(&'static str),
}

/// An operand, which need not be an expression of the ontology.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Class(Signed),
    AtLeast(u64, Relation, Filler),
    AtMost(u64, Relation, Filler),
}

impl std::ops::Not for Part {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Class(class) => Self::Class(!class),
            Self::AtLeast(count, relation, filler) => Self::AtMost(count - 1, relation, filler),
            Self::AtMost(count, relation, filler) => Self::AtLeast(count.saturating_add(1), relation, filler),
        }
    }
}

impl Signed {
    /// A name is quicker to read again than to remember.
    pub fn is_name(self, ontology: &Ontology) -> bool {
        matches!(ontology.class(self.class), Class::Named(_))
    }

    pub fn shape(self, ontology: &Ontology) -> Shape<'_> {
        let class = |id: ClassId| Filler::Class(id.into());
        let counted = |bound, count, relation, filler| {
            let at_least = (bound != Bound::Max && count > 0).then_some(Part::AtLeast(count, relation, filler));
            Shape::And(
                at_least
                    .into_iter()
                    .chain((bound != Bound::Min).then_some(Part::AtMost(count, relation, filler)))
                    .collect(),
            )
        };
        let parts = |operands: &[ClassId]| operands.iter().map(|&operand| Part::Class(operand.into())).collect();
        let shape = match *ontology.class(self.class) {
            _ if !ontology.meanings.is_empty() && ontology.meanings.contains_key(&self.class) => {
                Shape::And(parts(&[ontology.meanings[&self.class]]))
            }
            Class::Named(SELF_REFERENCE)
            | Class::SomeValuesFrom(Property { name: SELF_BINDER, .. }, _)
            | Class::AllValuesFrom(Property { name: SELF_BINDER, .. }, _) => Shape::Unusable(
                "its self-reference is no self restriction, and so is decided only with no individuals, nominals or chains",
            ),
            Class::Named(THING) => Shape::And(SmallVec::new()),
            Class::Named(NOTHING) => Shape::Or(SmallVec::new()),
            Class::Named(name) => Shape::Named(name),
            Class::IntersectionOf(ref operands) => Shape::And(parts(operands)),
            Class::UnionOf(ref operands) => Shape::Or(parts(operands)),
            Class::ComplementOf(operand) => Shape::And(smallvec![Part::Class(!Signed::from(operand))]),
            Class::OneOf(ref individuals) => Shape::OneOf(individuals),
            Class::Variable(name) => Shape::Variable(name),
            Class::HasSelf(property) if property.name == TOP_OBJECT_PROPERTY => Shape::And(SmallVec::new()),
            Class::HasSelf(property) => Shape::Loop(property),
            Class::SomeValuesFrom(property, filler) => {
                counted(Bound::Min, 1, Relation::Object(property), class(filler))
            }
            Class::AllValuesFrom(property, filler) => {
                counted(Bound::Max, 0, Relation::Object(property), Filler::Class(!Signed::from(filler)))
            }
            Class::HasValue(property, value) => counted(Bound::Min, 1, Relation::Object(property), Filler::Term(value)),
            Class::Cardinality(bound, count, property, filler) => {
                counted(bound, count, Relation::Object(property), class(filler))
            }
            Class::SomeAllValuesFrom(property, some, only) if !self.is_negated => {
                Shape::Witnessed(property, some, only)
            }
            Class::SomeAllValuesFrom(property, some, only) => Shape::And(some_and_only(property, some, only)),
            Class::DataHasValue(property, value) => {
                counted(Bound::Min, 1, Relation::Data(property), Filler::Term(value))
            }
            Class::DataCardinality(bound, count, property, range) => {
                counted(bound, count, Relation::Data(property), Filler::Range(range, false))
            }
            Class::DataSomeValuesFrom(ref properties, _) | Class::DataAllValuesFrom(ref properties, _)
                if properties.len() != 1 =>
            {
                Shape::Unusable("a data range over several properties")
            }
            Class::DataSomeValuesFrom(ref properties, range) => {
                counted(Bound::Min, 1, Relation::Data(properties[0]), Filler::Range(range, false))
            }
            Class::DataAllValuesFrom(ref properties, range) => {
                counted(Bound::Max, 0, Relation::Data(properties[0]), Filler::Range(range, true))
            }
        };
        match shape {
            _ if !self.is_negated => shape,
            Shape::And(parts) => Shape::Or(parts.into_iter().map(|part| !part).collect()),
            Shape::Or(parts) => Shape::And(parts.into_iter().map(|part| !part).collect()),
            Shape::Unusable(_) => shape,
            _ => Shape::Not(!self),
        }
    }
}

impl Part {
    /// Whether this disjunct is the complement of something that the axiom tests for.
    pub fn is_from_the_left(self) -> bool {
        match self {
            Self::Class(class) => class.is_negated,
            Self::AtLeast(_, _, Filler::Class(filler)) => filler.is_negated,
            Self::AtLeast(_, _, Filler::Range(_, is_negated)) => is_negated,
            Self::AtMost(_, _, Filler::Class(filler)) => !filler.is_negated,
            Self::AtMost(_, _, Filler::Range(_, is_negated)) => !is_negated,
            Self::AtLeast(..) | Self::AtMost(..) => false,
        }
    }
}

pub(super) fn some_and_only(property: Property, some: ClassId, only: ClassId) -> SmallVec<[Part; 2]> {
    let relation = Relation::Object(property);
    smallvec![
        Part::AtLeast(1, relation, Filler::Class(some.into())),
        Part::AtMost(0, relation, Filler::Class(!Signed::from(only)))
    ]
}
