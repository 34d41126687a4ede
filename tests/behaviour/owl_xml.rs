//! Reading OWL/XML.

use crate::support::{Folder, lines};

fn owl_xml(members: &str) -> Folder {
    let prolog = r#"<?xml version="1.0"?><!DOCTYPE Ontology [<!ENTITY xsd 'http://www.w3.org/2001/XMLSchema#'>]>"#;
    let root = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/"><Prefix name="" IRI="http://example.org/"/>"#;
    Folder::new().file("in.owl", format!("{prolog}{root}\n{members}\n</Ontology>"))
}

#[test]
fn entities_relative_names_and_koncludes_variables_are_read() {
    let folder = owl_xml(
        r#"<!-- RDF is not spoken here -->
           <SubClassOf><ObjectSomeValuesFrom><ObjectProperty IRI="r"/><IndividualVariable IRI="urn:v"/></ObjectSomeValuesFrom><Class abbreviatedIRI=":A"/></SubClassOf>
           <DataPropertyAssertion><DataProperty IRI="p"/><NamedIndividual IRI="a"/><Literal datatypeIRI="&xsd;int"><![CDATA[1]]></Literal></DataPropertyAssertion>"#,
    );
    let expected =
        "SubClassOf(ObjectSomeValuesFrom(:r ObjectVariable('urn:v')) :A) \n DataPropertyAssertion(:p :a '1'^^xsd:int)";
    assert_eq!(folder.axioms("in.owl"), lines(expected));
}

#[test]
fn an_error_has_its_place() {
    for (members, place, cause) in [
        ("<SubclassOf/>", "2:1", "SubClassOf"),
        (r#"<SubClassOf><Class IRI="A"/><Class/></SubClassOf>"#, "2:29", "IRI"),
        (r#"<SubClassOf><Class IRI="A"/><DataProperty IRI="p"/></SubClassOf>"#, "2:29", "a class"),
        ("<SubClassOf>", "3:1", "SubClassOf"),
    ] {
        owl_xml(members).run("check in.owl").fails(2).says(&format!("in.owl:{place}: ")).says(cause);
    }
}

#[test]
fn a_base_that_ends_in_a_hash_is_a_namespace_as_for_the_owl_api() {
    let text = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/o#">
        <Declaration><Class IRI="A"/></Declaration></Ontology>"#;
    let run = Folder::new().file("in.owx", text).run("convert in.owx --to nt");
    assert!(run.exits(0).stdout.contains("<http://example.org/o#A>"));
}
