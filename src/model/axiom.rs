//! Axioms, and the ontology that holds them. Plain facts are not axioms: they stay triples.

use super::{Class, ClassId, DataRange, Dictionary, Interner, Property, RangeId, TermId, TermSet, Triple};
use rustc_hash::FxHashMap;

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

#[derive(Clone, Default)]
pub(crate) struct Ontology {
    pub axioms: Interner<Axiom>,
    pub kinds: Kinds,
    /// What expressions with self-reference are in OWL 2, given the axioms.
    pub meanings: FxHashMap<ClassId, ClassId>,
    classes: Interner<Class>,
    ranges: Interner<DataRange>,
}

impl Ontology {
    /// A literal that a subproperty can have is one that its superproperty can.
    pub fn spread_literal_values(&mut self) {
        let inclusions = self.axioms.iter().flat_map(|axiom| match *axiom {
            Axiom::SubPropertyOf(sub, sup) => [Some((sub.name, sup.name)), None],
            Axiom::EquivalentProperties(first, second) => {
                [Some((first.name, second.name)), Some((second.name, first.name))]
            }
            _ => [None, None],
        });
        self.kinds.literal_valued.spread(&inclusions.flatten().collect::<Vec<_>>());
    }

    /// The kind of property that an axiom about properties is written for.
    pub fn kind_of(&self, axiom: &Axiom) -> PropertyKind {
        let (first, can_annotate, can_be_data) = match *axiom {
            Axiom::SubPropertyOf(sub, sup) => (sub, !sub.is_inverse && !sup.is_inverse, !sup.is_inverse),
            Axiom::EquivalentProperties(first, second) => (first, false, !second.is_inverse),
            Axiom::DisjointProperties(ref all) if !all.is_empty() => {
                (all[0], false, all.iter().all(|it| !it.is_inverse))
            }
            Axiom::Characteristic(characteristic, it) => (it, false, characteristic == Characteristic::Functional),
            Axiom::Domain(it, class) | Axiom::Range(it, class) => {
                let is_named = matches!(self.class(class), Class::Named(_));
                (it, is_named && !it.is_inverse, matches!(axiom, Axiom::Domain(..)))
            }
            Axiom::DataPropertyRange(name, range) => {
                let is_named = matches!(self.range(range), DataRange::Datatype(_));
                let annotates = is_named && self.kinds.of_property(name) == PropertyKind::Annotation;
                return if annotates { PropertyKind::Annotation } else { PropertyKind::Data };
            }
            _ => return PropertyKind::Object,
        };
        match self.kinds.of_property(first.name) {
            PropertyKind::Annotation if can_annotate => PropertyKind::Annotation,
            _ if can_be_data && self.kinds.is_data(first) => PropertyKind::Data,
            _ => PropertyKind::Object,
        }
    }

    pub fn intern_class(&mut self, class: Class) -> ClassId {
        ClassId(self.classes.insert_full(class).0 as u32)
    }

    pub fn intern_range(&mut self, range: DataRange) -> RangeId {
        RangeId(self.ranges.insert_full(range).0 as u32)
    }

    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter()
    }

    /// Whether both have the same axioms in the same positions.
    pub fn has_axioms_of(&self, other: &Self) -> bool {
        self.axioms.iter().eq(&other.axioms)
            && self.classes().eq(other.classes())
            && self.ranges.iter().eq(&other.ranges)
    }

    /// Whether an axiom can relate an unnamed individual to a named one that it does not hang from. If none can,
    /// the hierarchies do not depend on the data.
    pub fn has_global_reach(&self) -> bool {
        self.kinds.properties.contains(super::vocabulary::TOP_OBJECT_PROPERTY)
            || self.classes().any(|class| matches!(class, Class::OneOf(_) | Class::HasValue(..) | Class::Variable(_)))
    }

    pub fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.0 as usize]
    }

    pub fn range(&self, id: RangeId) -> &DataRange {
        &self.ranges[id.0 as usize]
    }
}
