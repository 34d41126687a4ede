//! Writing the extensions in standard OWL 2.

use crate::support::{Folder, assert_entails, lines, ontology};

#[test]
fn a_witnessed_universal_on_the_left_becomes_five_axioms_of_el() {
    let folder = ontology("SubClassOf(ObjectIntersectionOf(:A ObjectSomeAllValuesFrom(:r :C :D)) :B)");
    let expected = "SubClassOf(ObjectSomeValuesFrom(:r :C) helper:X1)
        SubClassOf(ObjectIntersectionOf(:A helper:X1) helper:Y1)
        SubClassOf(helper:Y1 ObjectSomeValuesFrom(helper:Z1 owl:Thing))
        SubObjectPropertyOf(helper:Z1 :r)
        SubClassOf(ObjectSomeValuesFrom(helper:Z1 :D) :B)";
    assert_eq!(folder.axioms("in.ofn --plain"), lines(expected));
    folder.run("convert in.ofn --plain -o out.ttl").exits(0);
    folder.run("lint out.ttl --require el").exits(0);
}

#[test]
fn one_on_the_right_is_some_and_only() {
    let axioms = ontology("EquivalentClasses(:B ObjectSomeAllValuesFrom(:r :C :D))").axioms("in.ofn --plain");
    assert!(
        axioms.contains("SubClassOf(:B ObjectIntersectionOf(ObjectSomeValuesFrom(:r :C) ObjectAllValuesFrom(:r :D)))")
    );
    assert!(axioms.contains("SubClassOf(ObjectSomeValuesFrom(helper:Z1 :D) :B)"));
}

#[test]
fn each_instance_gets_a_property_of_its_own() {
    let folder = ontology(
        "SubClassOf(ObjectSomeAllValuesFrom(:r owl:Thing ObjectVariable('z')) :B) ObjectPropertyAssertion(:s :a :b)",
    );
    let inclusions =
        folder.axioms("in.ofn --plain").into_iter().filter(|it| it.starts_with("SubObjectPropertyOf")).collect();
    assert_eq!(lines("SubObjectPropertyOf(helper:Z1 :r) \n SubObjectPropertyOf(helper:Z2 :r)"), inclusions);
}

#[test]
fn the_names_of_two_translations_do_not_meet() {
    let folder = ontology("ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b) Declaration(Class(:B))");
    folder.with("rules in.ofn -o first.ofn --rule", &["A(?x) ^ r(?x, ?y) -> s(?x, ?y)"]).exits(0);
    folder.with("rules in.ofn -o second.ofn --rule", &["B(?x) ^ r(?x, ?y) -> t(?x, ?y)"]).exits(0);
    assert_eq!(folder.select("first.ofn second.ofn", "SELECT ?p { :a ?p :b }"), [":r", ":s"]);
}

#[test]
fn grounding_names_the_blank_nodes() {
    let folder =
        ontology("SubClassOf(ObjectSomeValuesFrom(:r ObjectVariable('z')) :B) ObjectPropertyAssertion(:r :a _:x)");
    let expected = "SubClassOf(ObjectSomeValuesFrom(:r ObjectOneOf(:a)) :B)
        SubClassOf(ObjectSomeValuesFrom(:r ObjectOneOf(helper:node1)) :B)
        ObjectPropertyAssertion(:r :a helper:node1)";
    assert_eq!(folder.axioms("in.ofn --plain"), lines(expected));
}

#[test]
fn grounding_counts_first() {
    let variables: String = (0..30).map(|n| format!("ObjectSomeValuesFrom(:r ObjectVariable('v{n}')) ")).collect();
    let folder =
        ontology(&format!("SubClassOf(ObjectIntersectionOf({variables}) :B) ObjectPropertyAssertion(:r :a :b)"));
    folder.run("convert in.ofn --plain -o out.ofn").fails(3).says("1073741824").says("1000000").says("in.ofn:2:1");
    assert_eq!(folder.file_names(), ["in.ofn"]);
    Folder::new()
        .turtle("in.ttl", ":a :r :b . :A rdfs:subClassOf [ owl:variableId 'z' ] .")
        .run("convert in.ttl --plain --max-axioms 1")
        .fails(3);
}

#[test]
fn some_and_only_in_standard_owl_is_reasoned_with() {
    let premises = "SubClassOf(ObjectIntersectionOf(ObjectIntersectionOf(:P ObjectSomeValuesFrom(:r :C)) ObjectAllValuesFrom(:r :D)) :B)
        SubClassOf(:Closed ObjectAllValuesFrom(:r :D)) ClassAssertion(:Closed :a) ClassAssertion(:C :c) ClassAssertion(:D :c)
        ClassAssertion(:P :a) ClassAssertion(:P :open) ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :open :c)";
    assert_entails(
        premises,
        &["ClassAssertion(:B :a)"],
        &["ClassAssertion(:B :open)", "SubClassOf(ObjectIntersectionOf(:P :Closed) :B)"],
    );
    let unrelated = "SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:s :C) ObjectAllValuesFrom(:r :D)) :B)";
    assert_eq!(ontology(unrelated).run("materialize in.ofn").report["complete"], false);
}
