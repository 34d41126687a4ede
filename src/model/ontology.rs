//! Axioms, with the expressions that they share.

use super::{Axiom, Characteristic, Class, ClassId, DataRange, Interner, Kinds, PropertyKind, RangeId, TermSet};
use rustc_hash::FxHashMap;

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

    /// The properties that cannot be undeclared annotation properties: those that are declared or used as object or data
    /// properties, here or in `further` axioms, and their subproperties.
    pub fn logical_properties(&self, further: &Interner<Axiom>) -> TermSet {
        let mut logical = self.kinds.object_properties.clone().union(self.kinds.data_properties.clone());
        let mut downwards = Vec::new();
        for axiom in self.axioms.iter().chain(further) {
            match *axiom {
                Axiom::SubPropertyOf(sub, sup) if !sub.is_inverse && !sup.is_inverse => {
                    downwards.push((sup.name, sub.name))
                }
                Axiom::Domain(_, class) | Axiom::Range(_, class) if matches!(self.class(class), Class::Named(_)) => {}
                Axiom::DataPropertyRange(_, range) if matches!(self.range(range), DataRange::Datatype(_)) => {}
                _ => logical.extend(axiom.properties().into_iter().map(|property| property.name)),
            }
        }
        logical.spread(&downwards);
        logical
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

    /// Makes room for this many class expressions.
    pub fn reserve(&mut self, classes: usize) {
        self.classes.reserve(classes);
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
