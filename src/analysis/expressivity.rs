//! The name of the description logic that an ontology uses.

use super::datatypes::DataUse;
use super::uses_self_reference;
use crate::model::vocabulary::{SELF_BINDER, THING, TOP_OBJECT_PROPERTY};
use crate::model::{Axiom, Characteristic, Class, Dataset, Document, Ontology, Polarity, Property, PropertyKind};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Feature {
    Intersection,
    Union,
    Complement,
    Universal,
    /// On the right.
    Existential,
    Hierarchy,
    Transitivity,
    /// Chains, and whatever else SROIQ can say of roles.
    ComplexRoles,
    Loop,
    Nominal,
    Inverse,
    Functionality,
    Counting,
    QualifiedCounting,
    Schema,
    SelfReference,
    Data,
}

use Feature::*;

pub(super) struct Features(FxHashSet<Feature>);

fn of_property(property: Property) -> impl Iterator<Item = Feature> {
    property
        .is_inverse
        .then_some(Inverse)
        .into_iter()
        .chain((property.name == TOP_OBJECT_PROPERTY).then_some(ComplexRoles))
}

fn of_class(class: &Class, polarity: Polarity, ontology: &Ontology) -> Vec<Feature> {
    let mut features = match *class {
        _ if class.property().is_some_and(|property| property.name == SELF_BINDER) => vec![],
        Class::IntersectionOf(_) => vec![Intersection],
        Class::UnionOf(_) => vec![Union],
        Class::ComplementOf(_) => vec![Complement],
        Class::OneOf(ref members) if members.len() > 1 => vec![Nominal, Union],
        Class::OneOf(_) | Class::HasValue(..) => vec![Nominal],
        Class::SomeValuesFrom(..) => vec![Existential],
        Class::AllValuesFrom(..) | Class::DataAllValuesFrom(..) => vec![Universal],
        Class::SomeAllValuesFrom(..) => vec![Existential, Universal, Intersection],
        Class::HasSelf(_) => vec![Loop, ComplexRoles],
        Class::Cardinality(.., filler) if *ontology.class(filler) != Class::Named(THING) => {
            vec![Existential, QualifiedCounting]
        }
        Class::Cardinality(..) => vec![Existential, Counting],
        Class::DataCardinality(..) => vec![Counting],
        Class::Variable(_) => vec![Schema, Nominal],
        Class::Named(_) | Class::DataSomeValuesFrom(..) | Class::DataHasValue(..) => vec![],
    };
    features.retain(|&feature| feature != Existential || polarity != Polarity::Negative);
    features.extend(class.property().into_iter().flat_map(of_property));
    features
}

fn of_axiom(axiom: &Axiom) -> &'static [Feature] {
    match axiom {
        Axiom::DisjointUnion(..) => &[Union, Complement],
        Axiom::DisjointClasses(_) => &[Intersection],
        Axiom::SubPropertyOf(..) | Axiom::EquivalentProperties(..) => &[Hierarchy],
        Axiom::InverseProperties(..) | Axiom::Characteristic(Characteristic::Symmetric, _) => &[Inverse],
        Axiom::Characteristic(Characteristic::Functional, _) => &[Functionality],
        Axiom::Characteristic(Characteristic::InverseFunctional, _) => &[Functionality, Inverse],
        Axiom::Characteristic(Characteristic::Transitive, _) => &[Transitivity],
        Axiom::PropertyChain(..) | Axiom::DisjointProperties(_) | Axiom::Characteristic(..) => &[ComplexRoles],
        _ => &[],
    }
}

impl Features {
    pub fn of(document: &Document, dataset: &Dataset) -> Self {
        let (mut features, ontology) = (FxHashSet::default(), &document.ontology);
        for axiom in document.axioms().filter(|axiom| ontology.kind_of(axiom) != PropertyKind::Annotation) {
            features.extend(of_axiom(axiom));
            features.extend(axiom.properties().into_iter().flat_map(of_property));
            features.extend(ontology.parts_of(axiom).flat_map(|(class, polarity)| of_class(class, polarity, ontology)));
            features.extend(uses_self_reference(axiom, ontology).then_some(SelfReference));
        }
        let has_data =
            document.entries.iter().any(|it| !DataUse::of(&it.content, ontology, dataset).properties.is_empty());
        features.extend(has_data.then_some(Data));
        Self(features)
    }

    /// The letters of the first of the features that is there.
    fn first(&self, choices: &[(Feature, &'static str)]) -> Option<&'static str> {
        choices.iter().find(|choice| self.0.contains(&choice.0)).map(|choice| choice.1)
    }

    pub fn name(&self) -> String {
        let is_light =
            ![Union, Complement, Universal, Counting, QualifiedCounting].iter().any(|it| self.0.contains(it));
        let base = match is_light {
            true => self.first(&[(ComplexRoles, "ELR"), (Transitivity, "ELR")]).unwrap_or("EL"),
            false => self.first(&[(ComplexRoles, "SR"), (Transitivity, "S")]).unwrap_or("ALC"),
        };
        let letters: [&[_]; 7] = [
            &[(Hierarchy, if base.ends_with('R') { "" } else { "H" })],
            &[(Nominal, "O")],
            &[(Inverse, "I")],
            &[(QualifiedCounting, "Q"), (Counting, "N"), (Functionality, "F")],
            &[(Schema, "V")],
            &[(SelfReference, "me")],
            &[(Data, "(D)")],
        ];
        [base].into_iter().chain(letters.into_iter().filter_map(|choices| self.first(choices))).collect()
    }

    /// What is undecidable here if chains are not regular, after chapter 3 of Carral's thesis (2012).
    pub fn undecidable_fragment(&self) -> Option<String> {
        let fragments: [(&[Feature], _, _); 5] = [
            (&[Complement], "complements", "ERI¬"),
            (&[Intersection, Union], "intersections and unions", "ERI(⊓,⊔)"),
            (&[Intersection, Universal], "intersections and universals", "ERIA(⊓)"),
            (&[Intersection, Nominal], "intersections and nominals", "ERIO(⊓)"),
            (&[Loop], "self restrictions", "ERISelf"),
        ];
        let is_used =
            |features: &[Feature]| features.iter().chain(&[Existential, Inverse]).all(|it| self.0.contains(it));
        let (_, words, name) = fragments.into_iter().find(|fragment| is_used(fragment.0))?;
        Some(format!("irregular chains with existentials, inverses and {words} make {name}, which is undecidable"))
    }
}
