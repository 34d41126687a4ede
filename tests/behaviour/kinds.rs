//! What a term is has to be told from its use, whatever the order of the triples.

use crate::support::{Folder, assert_entails, assert_infers, reason};

#[track_caller]
fn assert_clashes_in_either_order(first: &str, second: &str) {
    reason(&format!("{first} {second}")).exits(1);
    reason(&format!("{second} {first}")).exits(1);
    reason(first).is_complete();
}

#[test]
fn undeclared_datatype_may_be_used_before_its_definition() {
    assert_clashes_in_either_order(
        ":p rdfs:range :Age . :a :p -1 .",
        ":Age owl:equivalentClass :Count . :Count owl:equivalentClass
            [ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 0 ] ) ] .",
    );
}

#[test]
fn cardinality_counts_the_literals_that_a_later_restriction_gives() {
    assert_clashes_in_either_order(
        ":a a [ owl:onProperty :p ; owl:maxCardinality 1 ] .",
        ":a a [ owl:onProperty :p ; owl:hasValue 1 ] , [ owl:onProperty :p ; owl:hasValue 2 ] .",
    );
}

#[test]
fn stray_literal_does_not_switch_off_a_cardinality() {
    reason(":a a [ owl:onProperty :p ; owl:maxCardinality 1 ] ; :p :b , :c . :z :p 'x' .")
        .writes(":b owl:sameAs :c . :c owl:sameAs :b .")
        .skips("has literals too");
}

#[test]
fn chain_that_ends_in_a_literal_is_reported() {
    reason(":q owl:propertyChainAxiom ( :p :name ) . :a :p :b . :b :name 'x' .").writes("").skips("has literals too");
}

#[test]
fn datatype_in_the_place_of_a_class_is_reported() {
    reason("[ owl:onProperty :p ; owl:someAllValuesFrom ( xsd:integer xsd:integer ) ] rdfs:subClassOf :A .")
        .skips("stands where a class should");
}

#[test]
fn functional_annotation_property_is_checked() {
    assert_clashes_in_either_order(":p a owl:AnnotationProperty , owl:FunctionalProperty . :a :p 1 .", ":a :p 2 .");
}

#[test]
fn conclusion_does_not_change_what_the_premise_means() {
    Folder::new()
        .turtle("in.ttl", ":p rdfs:range xsd:integer . :a :p 'x' .")
        .turtle("then.ttl", ":p a owl:AnnotationProperty . :a a :Z .")
        .run("entails in.ttl --conclusion then.ttl")
        .exits(0)
        .says("inconsistent");
}

#[test]
fn question_may_take_an_undeclared_property_for_a_data_property() {
    let folder =
        Folder::new().turtle("in.ttl", ":p a owl:FunctionalProperty ; rdfs:domain :A . :q rdfs:subPropertyOf :p .");
    folder.ask("entails in.ttl --axiom", "DataPropertyDomain(:q :A) FunctionalDataProperty(:q)").exits(0);
    folder.ask("entails in.ttl --axiom", "DataPropertyDomain(:q :B)").exits(1).says("the question has :B");
}

#[test]
fn unknown_datatype_is_still_itself() {
    assert_entails(
        "DataPropertyRange(:p :Shape) SubDataPropertyOf(:q :p)",
        &["DataPropertyRange(:q :Shape)", "SubDataPropertyOf(:p owl:topDataProperty)"],
        &["DataPropertyRange(:q :Colour)"],
    );
}

#[test]
fn data_property_with_one_possible_value_lies_below_whatever_has_it() {
    let premises = "DataPropertyRange(:p DataOneOf('1'^^xsd:int)) DataPropertyDomain(:p DataHasValue(:q '1'^^xsd:int))";
    assert_entails(premises, &["SubDataPropertyOf(:p :q)"], &["SubDataPropertyOf(:q :p)"]);
    assert_infers(
        ":p rdfs:range [ owl:oneOf ( 1 ) ] ; rdfs:domain [ owl:onProperty :q ; owl:hasValue 1 ] .
         :empty rdfs:range xsd:integer , xsd:string .",
        ":p rdfs:subPropertyOf :q . :empty rdfs:subPropertyOf owl:bottomDataProperty .",
    );
}

#[test]
fn restricting_the_top_data_property_is_reported() {
    reason("owl:topDataProperty rdfs:domain :A . :a a :B .").skips("top property");
}

#[test]
fn undeclared_property_takes_the_kind_of_those_that_it_is_related_to() {
    let check = |axioms: &str| {
        let turtle = format!("{axioms} :a a [ owl:onProperty :q ; owl:minCardinality 3 ] .");
        Folder::new().turtle("in.ttl", &turtle).run("check in.ttl")
    };
    check(":q rdfs:subPropertyOf :m . :m rdfs:subPropertyOf :p . :p rdfs:range xsd:boolean .").exits(1);
    check(":q rdfs:subPropertyOf :p . :p a owl:AnnotationProperty ; rdfs:range xsd:integer .").exits(0);
    check(":q rdfs:subPropertyOf :p . :a a [ owl:onProperty :p ; owl:allValuesFrom xsd:boolean ] .").exits(1);
    check(":q rdfs:subPropertyOf :p . :p rdfs:range xsd:integer .").exits(0);
    for (axioms, kind) in [
        (":q rdfs:subPropertyOf :p . :r rdfs:subPropertyOf :p . :b :r 1 .", "Data"),
        (":q owl:propertyDisjointWith :p . :p a owl:DatatypeProperty .", "Data"),
        ("[] a owl:AllDisjointProperties ; owl:members ( :q :r :p ) . :p rdfs:range xsd:int .", "Data"),
        (":q rdfs:subPropertyOf :p . :b :p 1 , :c .", "Object"),
        (":q rdfs:subPropertyOf :p ; rdfs:range :C . :b :p 1 .", "Object"),
        (":q rdfs:subPropertyOf rdfs:seeAlso . :b rdfs:seeAlso 'x' .", "Object"),
    ] {
        let folder =
            Folder::new().turtle("in.ttl", &format!("{axioms} :a a [ owl:onProperty :q ; owl:minCardinality 3 ] ."));
        let written = folder.axioms("in.ttl");
        assert!(written.contains(&format!("ClassAssertion({kind}MinCardinality(3 :q) :a)")), "{written:?}");
    }
}

#[test]
fn ontology_is_an_individual_where_an_object_property_is_said_of_it() {
    assert_infers(
        ":o a owl:Ontology ; :cites :x . [ owl:onProperty :cites ; owl:hasValue :x ] rdfs:subClassOf :Sequel .",
        ":o a :Sequel .",
    );
    let turtle = ":o a owl:Ontology ; :q :x . :q a owl:ObjectProperty . :x a [ owl:unionOf ( :B :C ) ] .";
    Folder::new().turtle("in.ttl", turtle).ask("entails in.ttl --axiom", "o Type (q some B) or (q some C)").exits(0);
}
