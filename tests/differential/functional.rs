//! Claims in functional syntax.

use crate::data::{DataRange, Literal};
use crate::ontology::{Axiom, Concept, Role, class_name, data_property_name, individual_name, property_name};

fn call(name: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("{name}({})", arguments.into_iter().collect::<Vec<_>>().join(" "))
}

pub fn axiom(axiom: &Axiom) -> String {
    let (name, data) = (individual_name, data_property_name);
    match *axiom {
        Axiom::SubClass(ref c, ref d) => call("SubClassOf", [c, d].map(concept)),
        Axiom::DisjointClasses(ref c, ref d) => call("DisjointClasses", [c, d].map(concept)),
        Axiom::SubProperty(r, s) => call("SubObjectPropertyOf", [r, s].map(role)),
        Axiom::Chain(ref links, r) => {
            call("SubObjectPropertyOf", [call("ObjectPropertyChain", links.iter().copied().map(role)), role(r)])
        }
        Axiom::Inverses(r, s) => call("InverseObjectProperties", [r, s].map(role)),
        Axiom::DisjointProperties(r, s) => call("DisjointObjectProperties", [r, s].map(role)),
        Axiom::Domain(r, ref c) => call("ObjectPropertyDomain", [role(r), concept(c)]),
        Axiom::Range(r, ref c) => call("ObjectPropertyRange", [role(r), concept(c)]),
        Axiom::Is(r, characteristic) => call(&format!("{characteristic:?}ObjectProperty"), [role(r)]),
        Axiom::Type(a, ref c) => call("ClassAssertion", [concept(c), name(a)]),
        Axiom::Edge(a, r, b) => call("ObjectPropertyAssertion", [role(r), name(a), name(b)]),
        Axiom::NoEdge(a, r, b) => call("NegativeObjectPropertyAssertion", [role(r), name(a), name(b)]),
        Axiom::Same(a, b) => call("SameIndividual", [a, b].map(name)),
        Axiom::Different(a, b) => call("DifferentIndividuals", [a, b].map(name)),
        Axiom::DataDomain(p, ref c) => call("DataPropertyDomain", [data(p), concept(c)]),
        Axiom::DataRange(p, ref values) => call("DataPropertyRange", [data(p), range(values)]),
        Axiom::FunctionalData(p) => call("FunctionalDataProperty", [data(p)]),
        Axiom::Data(a, p, v) => call("DataPropertyAssertion", [data(p), name(a), v.to_string()]),
        Axiom::NoData(a, p, v) => call("NegativeDataPropertyAssertion", [data(p), name(a), v.to_string()]),
        Axiom::Key(..) | Axiom::SubData(..) | Axiom::DisjointData(..) | Axiom::Rule(_) => panic!("no claim: {axiom}"),
    }
}

fn role(role: Role) -> String {
    match role {
        Role::Inverse(property) => call("ObjectInverseOf", [property_name(property)]),
        _ => role.to_string(),
    }
}

fn concept(expression: &Concept) -> String {
    let data = data_property_name;
    match *expression {
        Concept::Thing | Concept::Nothing => expression.to_string(),
        Concept::Class(class) => class_name(class),
        Concept::Nominal(a) => call("ObjectOneOf", [individual_name(a)]),
        Concept::Variable(_) => panic!("claims have no variables"),
        Concept::Not(ref c) => call("ObjectComplementOf", [concept(c)]),
        Concept::And(ref c, ref d) => call("ObjectIntersectionOf", [concept(c), concept(d)]),
        Concept::Or(ref c, ref d) => call("ObjectUnionOf", [concept(c), concept(d)]),
        Concept::Exists(r, ref c) => call("ObjectSomeValuesFrom", [role(r), concept(c)]),
        Concept::Only(r, ref c) => call("ObjectAllValuesFrom", [role(r), concept(c)]),
        Concept::SomeAll(r, ref c, ref d) => call("ObjectSomeAllValuesFrom", [role(r), concept(c), concept(d)]),
        Concept::Value(r, a) => call("ObjectHasValue", [role(r), individual_name(a)]),
        Concept::HasSelf(r) => call("ObjectHasSelf", [role(r)]),
        Concept::AtMostOne(r, ref c) => call("ObjectMaxCardinality", ["1".into(), role(r), concept(c)]),
        Concept::AtLeastTwo(r, ref c) => call("ObjectMinCardinality", ["2".into(), role(r), concept(c)]),
        Concept::DataValue(p, v) => call("DataHasValue", [data(p), v.to_string()]),
        Concept::DataExists(p, ref values) => call("DataSomeValuesFrom", [data(p), range(values)]),
        Concept::DataOnly(p, ref values) => call("DataAllValuesFrom", [data(p), range(values)]),
        Concept::DataAtLeastTwo(p, ref values) => call("DataMinCardinality", ["2".into(), data(p), range(values)]),
    }
}

fn range(values: &DataRange) -> String {
    match values {
        DataRange::Integers(facets) if !facets.is_empty() => {
            let facets = facets.iter().map(|&(facet, limit)| format!("{} {}", facet.name(), Literal::plain(limit)));
            call("DatatypeRestriction", ["xsd:integer".into()].into_iter().chain(facets))
        }
        DataRange::Pattern(position) => {
            format!("DatatypeRestriction(xsd:string xsd:pattern {:?})", crate::data::PATTERNS[*position].0)
        }
        DataRange::OneOf(literals) => call("DataOneOf", literals.iter().map(Literal::to_string)),
        DataRange::Not(inner) => call("DataComplementOf", [range(inner)]),
        _ => values.to_string(),
    }
}
