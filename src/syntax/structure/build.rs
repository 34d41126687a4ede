//! From the model to trees.

use super::{Item, Kind, find_constructor};
use crate::model::vocabulary::*;
use crate::model::{
    Annotation, Argument, Axiom, Characteristic, Class, ClassId, Content, DataRange, Dictionary, Entry, Ontology,
    Property, PropertyKind, RangeId, RuleAtom, TermId, Triple,
};
use std::cell::Cell;

pub(crate) struct Builder<'a> {
    ontology: &'a Ontology,
    terms: &'a Dictionary,
    /// How many more expressions may be written out. A few nodes that share operands can stand for astronomically many.
    fuel: Cell<usize>,
}

fn call(name: &'static str, arguments: impl IntoIterator<Item = Item>) -> Item {
    Kind::Call(name, arguments.into_iter().collect()).at(0)
}

/// For a name that is put together.
fn compound(name: String, arguments: impl IntoIterator<Item = Item>) -> Item {
    call(find_constructor(&name).unwrap_or_default(), arguments)
}

fn term(term: TermId) -> Item {
    Kind::Term(term).at(0)
}

fn entity(sort: TermId, name: TermId) -> Item {
    Kind::Entity(sort, name).at(0)
}

fn property(kind: PropertyKind, property: Property) -> Item {
    match kind {
        _ if property.is_inverse => call("ObjectInverseOf", [entity(OBJECT_PROPERTY, property.name)]),
        PropertyKind::Object => entity(OBJECT_PROPERTY, property.name),
        PropertyKind::Data => entity(DATATYPE_PROPERTY, property.name),
        PropertyKind::Annotation => entity(ANNOTATION_PROPERTY, property.name),
    }
}

fn object(name: Property) -> Item {
    property(PropertyKind::Object, name)
}

fn data(name: TermId) -> Item {
    entity(DATATYPE_PROPERTY, name)
}

impl<'a> Builder<'a> {
    pub fn new(ontology: &'a Ontology, terms: &'a Dictionary, fuel: usize) -> Self {
        Self { ontology, terms, fuel: Cell::new(fuel) }
    }

    /// Whether some expression has been cut short, with `…` in its place.
    pub fn is_exhausted(&self) -> bool {
        self.fuel.get() == 0
    }

    fn has_fuel(&self) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(1));
        !self.is_exhausted()
    }

    pub fn annotation(annotation: &Annotation) -> Item {
        let own = [entity(ANNOTATION_PROPERTY, annotation.property), term(annotation.value)];
        call("Annotation", annotation.annotations.iter().map(Self::annotation).chain(own))
    }

    pub fn content(&self, content: &Content) -> Item {
        match content {
            Content::Axiom(axiom) => self.axiom(axiom),
            Content::Declaration(sort, name) => call("Declaration", [entity(*sort, *name)]),
            Content::Fact(triple) => self.fact(*triple),
        }
    }

    pub fn entry(&self, entry: &Entry) -> Item {
        let mut item = self.content(&entry.content);
        if let Kind::Call(_, arguments) = &mut item.kind {
            arguments.splice(..0, entry.annotations.iter().map(Self::annotation));
        }
        item
    }

    fn individual(&self, name: TermId) -> Item {
        if self.terms.is_iri(name) { entity(NAMED_INDIVIDUAL, name) } else { term(name) }
    }

    fn individuals(&self, names: &[TermId]) -> Vec<Item> {
        names.iter().map(|&name| self.individual(name)).collect()
    }

    fn fact(&self, triple @ Triple { subject, predicate, object }: Triple) -> Item {
        let (kind, ends) = (self.ontology.kinds.of_fact(triple, self.terms), self.individuals(&[subject, object]));
        match predicate {
            TYPE => call("ClassAssertion", [entity(CLASS, object), self.individual(subject)]),
            SAME_AS => call("SameIndividual", ends),
            DIFFERENT_FROM if kind == PropertyKind::Object => call("DifferentIndividuals", ends),
            _ if kind == PropertyKind::Annotation => {
                call("AnnotationAssertion", [entity(ANNOTATION_PROPERTY, predicate), term(subject), term(object)])
            }
            _ => {
                let name = property(kind, Property::named(predicate));
                compound(format!("{kind:?}PropertyAssertion"), [name].into_iter().chain(ends))
            }
        }
    }

    /// An axiom about properties, for which `name` has the place of their kind marked by `*`.
    fn about(&self, name: &str, kind: PropertyKind, properties: &[Property], rest: Option<Item>) -> Item {
        compound(name.replace('*', &format!("{kind:?}")), properties.iter().map(|&it| property(kind, it)).chain(rest))
    }

    pub fn axiom(&self, axiom: &Axiom) -> Item {
        let kinds = &self.ontology.kinds;
        let kind = self.ontology.kind_of(axiom);
        let filler = |class: ClassId| match *self.ontology.class(class) {
            Class::Named(name) if kind == PropertyKind::Annotation => Some(term(name)),
            _ => Some(self.class(class)),
        };
        match *axiom {
            Axiom::SubClassOf(sub, sup) => call("SubClassOf", self.classes(&[sub, sup])),
            Axiom::EquivalentClasses(first, second) => call("EquivalentClasses", self.classes(&[first, second])),
            Axiom::DisjointClasses(ref classes) => call("DisjointClasses", self.classes(classes)),
            Axiom::DisjointUnion(class, ref parts) => {
                call("DisjointUnion", self.classes(&[&[class], &parts[..]].concat()))
            }
            Axiom::SubPropertyOf(sub, sup) => self.about("Sub*PropertyOf", kind, &[sub, sup], None),
            Axiom::PropertyChain(ref links, head) => {
                let links: Vec<Item> = links.iter().copied().map(object).collect();
                let chain = if links.len() == 1 { links } else { vec![call("ObjectPropertyChain", links)] };
                call("SubObjectPropertyOf", chain.into_iter().chain([object(head)]))
            }
            Axiom::EquivalentProperties(first, second) => {
                self.about("Equivalent*Properties", kind, &[first, second], None)
            }
            Axiom::DisjointProperties(ref properties) => self.about("Disjoint*Properties", kind, properties, None),
            Axiom::InverseProperties(first, second) => call("InverseObjectProperties", [first, second].map(object)),
            Axiom::Domain(property, class) => self.about("*PropertyDomain", kind, &[property], filler(class)),
            Axiom::Range(property, class) => self.about("*PropertyRange", kind, &[property], filler(class)),
            Axiom::DataPropertyRange(name, range) => {
                let range = self.range(range);
                let range = range.term().filter(|_| kind == PropertyKind::Annotation).map_or(range, term);
                self.about("*PropertyRange", kind, &[Property::named(name)], Some(range))
            }
            Axiom::Characteristic(Characteristic::Functional, property) => {
                self.about("Functional*Property", kind, &[property], None)
            }
            Axiom::Characteristic(it, property) => compound(format!("{it:?}ObjectProperty"), [object(property)]),
            Axiom::DatatypeDefinition(name, range) => {
                call("DatatypeDefinition", [entity(DATATYPE, name), self.range(range)])
            }
            Axiom::HasKey(class, ref properties) => {
                let (values, objects): (Vec<Property>, Vec<_>) = properties.iter().partition(|&&it| kinds.is_data(it));
                let values = call("", values.iter().map(|it| data(it.name)));
                call("HasKey", [self.class(class), call("", objects.into_iter().map(object)), values])
            }
            Axiom::ClassAssertion(class, member) => {
                call("ClassAssertion", [self.class(class), self.individual(member)])
            }
            Axiom::NegativeAssertion(name, source, target) => {
                let kind = if self.terms.is_literal(target) { PropertyKind::Data } else { PropertyKind::Object };
                let parts = [property(kind, name), self.individual(source), self.individual(target)];
                compound(format!("Negative{kind:?}PropertyAssertion"), parts)
            }
            Axiom::DifferentIndividuals(ref individuals) => call("DifferentIndividuals", self.individuals(individuals)),
            Axiom::Rule(ref body, ref head) => {
                let part = |(name, atoms): (_, &Vec<RuleAtom>)| call(name, atoms.iter().map(|atom| self.atom(atom)));
                call("DLSafeRule", [("Body", body), ("Head", head)].map(part))
            }
        }
    }

    fn atom(&self, atom: &RuleAtom) -> Item {
        let (name, predicate) = match *atom {
            RuleAtom::Class(class, _) => ("ClassAtom", Some(self.class(class))),
            RuleAtom::DataRange(range, _) => ("DataRangeAtom", Some(self.range(range))),
            RuleAtom::ObjectProperty(property, ..) => ("ObjectPropertyAtom", Some(object(property))),
            RuleAtom::DataProperty(name, ..) => ("DataPropertyAtom", Some(data(name))),
            RuleAtom::Same(..) => ("SameIndividualAtom", None),
            RuleAtom::Different(..) => ("DifferentIndividualsAtom", None),
            RuleAtom::BuiltIn(name, _) => ("BuiltInAtom", Some(term(name))),
        };
        let arguments = atom.arguments().into_iter().map(|argument| match argument {
            Argument::Variable(name) => call("Variable", [term(name)]),
            Argument::Term(name) => self.individual(name),
        });
        call(name, predicate.into_iter().chain(arguments))
    }

    fn classes(&self, classes: &[ClassId]) -> Vec<Item> {
        classes.iter().map(|&class| self.class(class)).collect()
    }

    /// A list that is too short for any syntax but RDF is replaced by what it means.
    pub fn class(&self, class: ClassId) -> Item {
        let on = |name, property: Property, fillers: &[ClassId]| {
            call(name, [object(property)].into_iter().chain(self.classes(fillers)))
        };
        let on_data = |name, properties: &[TermId], range: RangeId| {
            call(name, properties.iter().copied().map(data).chain([self.range(range)]))
        };
        match *self.ontology.class(class) {
            Class::Named(name) => entity(CLASS, name),
            _ if !self.has_fuel() => call("…", []),
            Class::IntersectionOf(ref all) | Class::UnionOf(ref all) if all.len() == 1 => self.class(all[0]),
            Class::IntersectionOf(ref operands) if operands.is_empty() => entity(CLASS, THING),
            Class::UnionOf(ref operands) if operands.is_empty() => entity(CLASS, NOTHING),
            Class::OneOf(ref individuals) if individuals.is_empty() => entity(CLASS, NOTHING),
            Class::IntersectionOf(ref operands) => call("ObjectIntersectionOf", self.classes(operands)),
            Class::UnionOf(ref operands) => call("ObjectUnionOf", self.classes(operands)),
            Class::ComplementOf(operand) => call("ObjectComplementOf", [self.class(operand)]),
            Class::OneOf(ref individuals) => call("ObjectOneOf", self.individuals(individuals)),
            Class::SomeValuesFrom(property, filler) => on("ObjectSomeValuesFrom", property, &[filler]),
            Class::AllValuesFrom(property, filler) => on("ObjectAllValuesFrom", property, &[filler]),
            Class::SomeAllValuesFrom(property, some, only) => on("ObjectSomeAllValuesFrom", property, &[some, only]),
            Class::HasSelf(property) => on("ObjectHasSelf", property, &[]),
            Class::HasValue(property, value) => call("ObjectHasValue", [object(property), self.individual(value)]),
            Class::Cardinality(bound, count, property, filler) => {
                let filler = Some(self.class(filler)).filter(|filler| filler.term() != Some(THING));
                let parts = [Kind::Number(count).at(0), object(property)];
                compound(format!("Object{bound:?}Cardinality"), parts.into_iter().chain(filler))
            }
            Class::DataSomeValuesFrom(ref properties, range) => on_data("DataSomeValuesFrom", properties, range),
            Class::DataAllValuesFrom(ref properties, range) => on_data("DataAllValuesFrom", properties, range),
            Class::DataHasValue(property, value) => call("DataHasValue", [data(property), term(value)]),
            Class::DataCardinality(bound, count, property, range) => {
                let range = Some(self.range(range)).filter(|range| range.term() != Some(LITERAL));
                let parts = [Kind::Number(count).at(0), data(property)];
                compound(format!("Data{bound:?}Cardinality"), parts.into_iter().chain(range))
            }
            Class::Variable(name) => call("ObjectVariable", [term(name)]),
        }
    }

    pub fn range(&self, range: RangeId) -> Item {
        let ranges = |name, operands: &[RangeId]| call(name, operands.iter().map(|&operand| self.range(operand)));
        let no_value = || call("DataComplementOf", [entity(DATATYPE, LITERAL)]);
        match *self.ontology.range(range) {
            DataRange::Datatype(name) => entity(DATATYPE, name),
            _ if !self.has_fuel() => call("…", []),
            DataRange::IntersectionOf(ref all) | DataRange::UnionOf(ref all) if all.len() == 1 => self.range(all[0]),
            DataRange::IntersectionOf(ref operands) if operands.is_empty() => entity(DATATYPE, LITERAL),
            DataRange::UnionOf(ref operands) if operands.is_empty() => no_value(),
            DataRange::OneOf(ref values) if values.is_empty() => no_value(),
            DataRange::Restriction(name, ref facets) if facets.is_empty() => entity(DATATYPE, name),
            DataRange::IntersectionOf(ref operands) => ranges("DataIntersectionOf", operands),
            DataRange::UnionOf(ref operands) => ranges("DataUnionOf", operands),
            DataRange::ComplementOf(operand) => ranges("DataComplementOf", &[operand]),
            DataRange::OneOf(ref values) => call("DataOneOf", values.iter().copied().map(term)),
            DataRange::Restriction(name, ref facets) => {
                let facets = facets.iter().flat_map(|&(facet, value)| [facet, value].map(term));
                call("DatatypeRestriction", [entity(DATATYPE, name)].into_iter().chain(facets))
            }
        }
    }
}
