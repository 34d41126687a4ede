//! The global restrictions on datatypes and on `owl:topDataProperty`.

use super::{Code, Finding};
use crate::model::vocabulary::{TOP_DATA_PROPERTY, TYPE};
use crate::model::{
    Axiom, Class, Content, DataRange, Dataset, Datatype, Document, Interner, Ontology, PropertyKind, RangeId, RuleAtom,
    TermId,
};
use oxigraph::model::vocab::rdf;
use rustc_hash::FxHashMap;

/// What an entry says about data, annotations aside.
#[derive(Default)]
pub(super) struct DataUse {
    pub properties: Vec<TermId>,
    pub ranges: Interner<RangeId>,
    pub literals: Vec<TermId>,
}

impl DataUse {
    pub fn of(content: &Content, ontology: &Ontology, dataset: &Dataset) -> Self {
        let mut found = Self::default();
        match *content {
            Content::Fact(it)
                if it.predicate != TYPE && ontology.kinds.of_fact(it, &dataset.terms) == PropertyKind::Data =>
            {
                found.properties.push(it.predicate);
                found.literals.push(it.object);
            }
            Content::Axiom(ref axiom) if ontology.kind_of(axiom) != PropertyKind::Annotation => {
                found.add(axiom, ontology)
            }
            _ => {}
        }
        found.literals.retain(|&term| dataset.terms.is_literal(term));
        found.close(ontology)
    }

    fn add(&mut self, axiom: &Axiom, ontology: &Ontology) {
        self.properties
            .extend(axiom.properties().into_iter().filter(|&it| ontology.kinds.is_data(it)).map(|it| it.name));
        match *axiom {
            Axiom::DataPropertyRange(_, range) | Axiom::DatatypeDefinition(_, range) => _ = self.ranges.insert(range),
            Axiom::NegativeAssertion(.., target) => self.literals.push(target),
            Axiom::Rule(ref body, ref head) => {
                let range =
                    |atom: &RuleAtom| if let RuleAtom::DataRange(range, _) = *atom { Some(range) } else { None };
                self.ranges.extend(body.iter().chain(head).filter_map(range))
            }
            _ => {}
        }
        for (class, _) in ontology.parts_of(axiom) {
            match *class {
                Class::DataSomeValuesFrom(ref names, range) | Class::DataAllValuesFrom(ref names, range) => {
                    self.properties.extend(names);
                    self.ranges.insert(range);
                }
                Class::DataCardinality(_, _, name, range) => {
                    self.properties.push(name);
                    self.ranges.insert(range);
                }
                Class::DataHasValue(name, value) => {
                    self.properties.push(name);
                    self.literals.push(value);
                }
                _ => {}
            }
        }
    }

    /// With the parts of its ranges.
    fn close(mut self, ontology: &Ontology) -> Self {
        let mut next = 0;
        while let Some(&range) = self.ranges.get_index(next) {
            match ontology.range(range) {
                DataRange::IntersectionOf(operands) | DataRange::UnionOf(operands) => self.ranges.extend(operands),
                DataRange::ComplementOf(operand) => _ = self.ranges.insert(*operand),
                DataRange::OneOf(values) => self.literals.extend(values),
                DataRange::Restriction(_, facets) => self.literals.extend(facets.iter().map(|facet| facet.1)),
                DataRange::Datatype(_) => {}
            }
            next += 1;
        }
        self
    }

    fn named_datatypes(&self, ontology: &Ontology) -> impl Iterator<Item = TermId> {
        self.ranges.iter().filter_map(|&range| match *ontology.range(range) {
            DataRange::Datatype(name) | DataRange::Restriction(name, _) => Some(name),
            _ => None,
        })
    }

    /// The IRIs of the datatypes in its ranges and of its literals. Text with a language has none.
    pub fn datatypes(&self, ontology: &Ontology, dataset: &Dataset) -> Interner<String> {
        let literals = self.literals.iter().filter_map(|&literal| dataset.terms.literal(literal));
        let of_literals =
            literals.filter(|it| it.datatype() != rdf::LANG_STRING).map(|it| it.datatype().as_str().to_owned());
        self.named_datatypes(ontology)
            .filter_map(|name| dataset.terms.iri(name))
            .map(str::to_owned)
            .chain(of_literals)
            .collect()
    }
}

pub(super) fn check(document: &Document, dataset: &Dataset) -> Vec<Finding> {
    let ontology = &document.ontology;
    let is_standard = |iri: &str| Datatype::from_iri(iri).is_some_and(Datatype::is_standard);
    let mut definitions: FxHashMap<TermId, Vec<RangeId>> = FxHashMap::default();
    for axiom in document.axioms() {
        if let Axiom::DatatypeDefinition(name, range) = *axiom {
            definitions.entry(name).or_default().push(range);
        }
    }
    let is_defined =
        |iri: &str| dataset.terms.find_text(&format!("<{iri}>")).is_some_and(|it| definitions.contains_key(&it));
    let (mut findings, mut reported) = (Vec::new(), Interner::default());
    for (position, entry) in document.entries.iter().enumerate() {
        let data = DataUse::of(&entry.content, ontology, dataset);
        let is_above = matches!(entry.axiom(), Some(Axiom::SubPropertyOf(sub, _)) if sub.name != TOP_DATA_PROPERTY);
        if data.properties.contains(&TOP_DATA_PROPERTY) && !is_above {
            findings.push(
                Code::TopDataProperty.at(position, "what follows from this would depend on which datatypes exist"),
            );
        }
        for iri in data.datatypes(ontology, dataset).into_iter().filter(|iri| !is_standard(iri) && !is_defined(iri)) {
            let message = format!(
                "{} is not among OWL 2's datatypes, and has no definition",
                dataset.prefixes.shorten(&format!("<{iri}>"))
            );
            findings.extend(reported.insert(iri).then(|| Code::UnknownDatatype.at(position, message)));
        }
        if let Some(&Axiom::DatatypeDefinition(name, range)) = entry.axiom() {
            let mut used: Interner<TermId> = data.named_datatypes(ontology).collect();
            let mut next = 0;
            while let Some(other) = used.get_index(next) {
                let inner = DataUse {
                    ranges: definitions.get(other).into_iter().flatten().copied().collect(),
                    ..DataUse::default()
                };
                used.extend(inner.close(ontology).named_datatypes(ontology));
                next += 1;
            }
            let fault = match () {
                () if dataset.terms.iri(name).is_some_and(is_standard) => "is built in",
                () if definitions[&name][0] != range => "is defined already",
                () if used.contains(&name) => "is defined by way of itself",
                () => continue,
            };
            findings.push(Code::DatatypeDefinition.at(position, format!("{} {fault}", dataset.short_name(name))));
        }
    }
    findings
}
