//! Every kind of contradiction.

use crate::support::reason;

/// `consistent` has no clash until `last_straw` is added. The message then names who broke which axiom.
#[track_caller]
fn assert_clash(consistent: &str, last_straw: &str, individuals: &[&str], axiom: &str) {
    reason(consistent).exits(0).is_complete();
    let run = reason(&format!("{consistent} {last_straw}"));
    run.fails(1).says(axiom);
    assert_eq!(run.report["consistent"], false);
    let named = run.report["clashes"][0]["individuals"].as_array().unwrap();
    for individual in individuals {
        assert!(named.contains(&(*individual).into()), "{individual} is not among {named:?}");
        run.says(individual);
    }
}

#[test]
fn disjoint_classes() {
    assert_clash(":A owl:disjointWith :B . :a a :A . :b a :B .", ":a a :B .", &[":a"], "DisjointClasses(:A :B)");
}

#[test]
fn all_disjoint_classes() {
    assert_clash(
        "[] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) . :a a :A .",
        ":a a :C .",
        &[":a"],
        "DisjointClasses(:A :B :C)",
    );
}

#[test]
fn complement() {
    assert_clash(
        ":A rdfs:subClassOf [ owl:complementOf :B ] . :a a :A .",
        ":a a :B .",
        &[":a"],
        "ObjectComplementOf(:B)",
    );
}

#[test]
fn member_of_nothing() {
    assert_clash(":A rdfs:subClassOf owl:Nothing .", ":a a :A .", &[":a"], "owl:Nothing");
}

#[test]
fn impossible_witness() {
    assert_clash(
        ":a a [ owl:onProperty :r ; owl:someValuesFrom :B ] . :B owl:disjointWith :C .",
        ":r rdfs:range :C .",
        &[":a"],
        "DisjointClasses(:B :C)",
    );
}

#[test]
fn same_and_different() {
    assert_clash(":a owl:differentFrom :b .", ":a owl:sameAs :b .", &[":a", ":b"], "DifferentIndividuals(:a :b)");
}

#[test]
fn functional_property_with_different_values() {
    assert_clash(
        ":r a owl:FunctionalProperty . :x :r :a , :c .",
        "[] a owl:AllDifferent ; owl:members ( :a :b :c ) .",
        &[":a", ":c"],
        "DifferentIndividuals(:a :b :c)",
    );
}

#[test]
fn irreflexive_property() {
    assert_clash(":r a owl:IrreflexiveProperty . :a :r :b .", ":a :r :a .", &[":a"], "IrreflexiveObjectProperty(:r)");
}

#[test]
fn asymmetric_property() {
    assert_clash(
        ":r a owl:AsymmetricProperty . :a :r :b .",
        ":b :r :a .",
        &[":a", ":b"],
        "AsymmetricObjectProperty(:r)",
    );
}

#[test]
fn disjoint_properties() {
    assert_clash(
        ":r owl:propertyDisjointWith :s . :a :r :b . :b :s :a .",
        ":a :s :b .",
        &[":a", ":b"],
        "DisjointObjectProperties(:r :s)",
    );
}

#[test]
fn all_disjoint_properties_on_the_way_to_a_witness() {
    assert_clash(
        "[] a owl:AllDisjointProperties ; owl:members ( :r :s :t ) . :p rdfs:subPropertyOf :r , :t .",
        ":a a [ owl:onProperty :p ; owl:someValuesFrom :B ] .",
        &[":a"],
        "DisjointObjectProperties(:r :s :t)",
    );
}

#[test]
fn negative_object_assertion() {
    assert_clash(
        "[] a owl:NegativePropertyAssertion ;
            owl:sourceIndividual :a ; owl:assertionProperty :r ; owl:targetIndividual :b . :a :r :c .",
        ":a :r :b .",
        &[":a"],
        "NegativeObjectPropertyAssertion(:r :a :b)",
    );
}

#[test]
fn negative_data_assertion() {
    assert_clash(
        "[] a owl:NegativePropertyAssertion ;
            owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 . :a :p 2 .",
        ":a :p 01 .",
        &[":a"],
        "NegativeDataPropertyAssertion(:p :a",
    );
}

#[test]
fn at_most_zero() {
    assert_clash(
        ":a a [ owl:onProperty :r ; owl:maxCardinality 0 ] . :b :r :a .",
        ":a :r :b .",
        &[":a"],
        "ObjectMaxCardinality(0 :r)",
    );
}

#[test]
fn at_least_two_and_at_most_one() {
    assert_clash(":a a [ owl:onProperty :r ; owl:minCardinality 2 ] .", ":r a owl:FunctionalProperty .", &[":a"], ":r");
}

#[test]
fn bottom_property() {
    assert_clash(":r rdfs:subPropertyOf owl:bottomObjectProperty .", ":a :r :b .", &[":a"], "owl:bottomObjectProperty");
}

#[test]
fn axioms_that_leave_room_for_no_individual() {
    assert_clash("owl:Thing rdfs:subClassOf :A , :B .", ":A owl:disjointWith :B .", &[], "DisjointClasses(:A :B)");
}

#[test]
fn clashes_are_counted_past_those_that_are_listed() {
    let members: String = (0..150).map(|n| format!(":x{n} a :A , :B . ")).collect();
    let pairs: String = (0..120).map(|n| format!(":a{n} :r :b{n} . :b{n} :r :a{n} . ")).collect();
    let run = reason(&format!(":A owl:disjointWith :B . {members}"));
    assert_eq!(run.fails(1).says("and 140 more").report["clash_count"], 150);
    assert_eq!(run.report["clashes"].as_array().unwrap().len(), 100);
    let server = crate::endpoint::Server::new(":A owl:disjointWith :B .", "");
    server.update(&format!("INSERT DATA {{ {members} }}")).is(409).says("and 50 more");
    assert_eq!(reason(&format!(":r a owl:AsymmetricProperty . {pairs}")).report["clash_count"], 120);
}
