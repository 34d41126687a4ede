//! What takes the tableau.

use crate::store::{inferred, store_with};
use crate::support::{Folder, assert_allows, assert_entails, ontology, quads, triples};
use oxowl::{Error, Mode, Reasoner};

const PETS: &str = ":Pet rdfs:subClassOf [ owl:unionOf ( :Cat :Dog ) ] . :Cat owl:disjointWith :Barker . :rex a :Pet .";

#[test]
fn only_complete_materializing_splits_cases() {
    let folder = Folder::new().turtle("in.ttl", &format!("{PETS} :rex a :Barker ."));
    folder.run("materialize in.ttl").writes("").skips("a union on the right");
    folder.run("materialize in.ttl --complete").writes(":rex a :Dog .").is_complete();
}

#[test]
fn a_class_is_placed_by_what_holds_in_every_case() {
    let axioms = "SubClassOf(:A ObjectUnionOf(ObjectSomeValuesFrom(:r :B) ObjectSomeValuesFrom(:s :B)))
        ObjectPropertyDomain(:r :C) ObjectPropertyDomain(:s :C)";
    ontology(axioms).run("classify in.ofn").writes(":A rdfs:subClassOf :C .").is_complete();
}

#[test]
fn so_is_a_property() {
    let axioms =
        "SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t) SubClassOf(owl:Thing ObjectMaxCardinality(1 :t))
        ObjectPropertyDomain(:r ObjectUnionOf(ObjectSomeValuesFrom(:s :A) ObjectSomeValuesFrom(:s :B)))";
    assert_eq!(
        ontology(axioms).select("in.ofn --complete", "SELECT ?p { :r rdfs:subPropertyOf ?p }"),
        [":r", ":s", ":t"]
    );
}

#[test]
fn counting_makes_two_names_one() {
    let axioms = "ClassAssertion(ObjectMaxCardinality(2 :r) :x) DifferentIndividuals(:a :b) DifferentIndividuals(:a :c)
        ObjectPropertyAssertion(:r :x :a) ObjectPropertyAssertion(:r :x :b) ObjectPropertyAssertion(:r :x :c)";
    assert_entails(axioms, &["SameIndividual(:b :c)"], &["SameIndividual(:a :x)"]);
}

#[test]
fn a_large_number_takes_no_more_steps() {
    assert_allows(
        "ClassAssertion(ObjectMinCardinality(1000000000 :r ObjectUnionOf(:A :B)) :x)",
        &["ClassAssertion(ObjectAllValuesFrom(:r ObjectComplementOf(:A)) :x)"],
        &["ClassAssertion(ObjectMaxCardinality(999999999 :r) :x)"],
    );
}

#[test]
fn data_values_are_counted() {
    let at_least = |count| format!("ClassAssertion(DataMinCardinality({count} :flag) :x)");
    assert_allows(
        "DataPropertyRange(:flag xsd:boolean) SubClassOf(:A ObjectUnionOf(:B :C))",
        &[&at_least(2)],
        &[&at_least(3)],
    );
    let axioms = "ClassAssertion(DataSomeValuesFrom(:flag xsd:boolean) :x)
        SubClassOf(DataHasValue(:flag 'true'^^xsd:boolean) :A) SubClassOf(DataHasValue(:flag 'false'^^xsd:boolean) :A)";
    assert_entails(axioms, &["ClassAssertion(:A :x)"], &["DataPropertyAssertion(:flag :x 'true'^^xsd:boolean)"]);
}

#[test]
fn a_nominal_limits_how_many_can_point_at_it() {
    let axioms =
        "SubClassOf(owl:Thing ObjectHasValue(:r :o)) ClassAssertion(ObjectMaxCardinality(3 ObjectInverseOf(:r)) :o)";
    let successors = |count| format!("ClassAssertion(ObjectMinCardinality({count} :s) :o)");
    assert_allows(axioms, &[&successors(3)], &[&successors(4)]);
}

#[test]
fn a_large_connected_input_is_tested_where_it_matters() {
    let line: String = (0..300).map(|at| format!(":p{at} a :Pet ; :next :p{} . ", at + 1)).collect();
    let input = format!("{PETS} {line} :p7 a :Barker . :p250 a :Barker .");
    let run = Folder::new().turtle("in.ttl", &input).run("materialize in.ttl --complete");
    run.writes(":p7 a :Dog . :p250 a :Dog .").is_complete();
}

#[test]
fn a_search_obeys_its_limits() {
    let names: String = (0..13).map(|at| format!(":n{at} ")).collect();
    let pigeons = format!(
        "SubClassOf(owl:Thing ObjectOneOf({names})) ClassAssertion(ObjectMinCardinality(14 :r) :n0) DifferentIndividuals({names})"
    );
    ontology(&pigeons).run("check in.ofn --timeout-s 0.2").exits(3).says("time limit");
    let crowd = "ClassAssertion(ObjectMinCardinality(100000000 :r ObjectUnionOf(:A ObjectOneOf(:b))) :a)
        SubClassOf(:A ObjectMaxCardinality(2 :r)) SubClassOf(:A ObjectMinCardinality(2 :r)) ClassAssertion(ObjectComplementOf(ObjectOneOf(:b)) :a)";
    ontology(crowd).run("check in.ofn --search-memory-mb 1").exits(3).says("--search-memory-mb");
}

#[test]
fn updates_are_followed_through_cases() {
    let store = store_with(PETS);
    let live = Reasoner::new().complete().attach(store.clone(), Mode::Materialized).unwrap();
    live.insert(&quads(":rex a :Barker .")[0]).unwrap();
    assert_eq!(inferred(&store), triples(":rex a :Dog ."));
    assert!(matches!(live.extend(quads(":Dog owl:disjointWith :Barker .")), Err(Error::Inconsistent(_))));
    live.remove(&quads(":rex a :Barker .")[0]).unwrap();
    assert_eq!(inferred(&store), triples(""));
    assert!(Reasoner::new().complete().is_current(&store).unwrap() && !Reasoner::new().is_current(&store).unwrap());
}

#[test]
fn complete_queries_get_domains_ranges_and_disjoint_classes() {
    let input = format!("{PETS} :Kitten rdfs:subClassOf :Cat . :feeds rdfs:range :Kitten ; owl:inverseOf :fedBy .");
    let folder = Folder::new().turtle("in.ttl", &input);
    for flags in ["in.ttl --complete", "in.ttl --complete --reasoning query-time"] {
        assert_eq!(folder.select(flags, "SELECT ?c { :fedBy rdfs:domain ?c }"), [":Cat", ":Kitten", "owl:Thing"]);
        assert_eq!(folder.select(flags, "SELECT ?p { ?p rdfs:range :Cat }"), [":feeds"]);
        assert_eq!(
            folder.select(flags, "SELECT ?c { :Barker owl:disjointWith ?c }"),
            [":Cat", ":Kitten", "owl:Nothing"]
        );
    }
}

#[test]
fn self_reference_is_decided_in_a_tbox_and_reported_beside_assertions() {
    let axioms = "Prefix: : <http://example.org/> Prefix: s: <http://www8.cs.fau.de/yet-another-example.owl#>
        ObjectProperty: parent InverseOf: child
        Class: Sibling EquivalentTo: s:I some (parent some (child some (not s:me)))
        Class: OneOfTwo SubClassOf: parent some (child min 2)";
    let classify = |more: &str| Folder::new().file("in.omn", format!("{axioms} {more}")).run("classify in.omn");
    classify("").writes(":OneOfTwo rdfs:subClassOf :Sibling .").is_complete();
    classify("Individual: a Types: OneOfTwo").skips("decided only with no individuals");
}

#[test]
fn a_successor_gains_a_counted_role_from_a_merge_below_it() {
    let premises = "SubObjectPropertyOf(ObjectInverseOf(:r) :f) SubObjectPropertyOf(ObjectInverseOf(:c) :f) FunctionalObjectProperty(:f)
        ClassAssertion(ObjectMinCardinality(3 :r ObjectSomeValuesFrom(ObjectInverseOf(:c) owl:Thing)) :a)";
    let at_most = |count| format!("ClassAssertion(ObjectMaxCardinality({count} :c) :a)");
    crate::support::assert_allows(premises, &[&at_most(3)], &[&at_most(2)]);
}

#[test]
fn a_data_property_is_below_another_for_each_of_its_values() {
    for premises in [
        "SubClassOf(DataHasValue(:d 'true'^^xsd:boolean) DataHasValue(:e 'true'^^xsd:boolean))
         SubClassOf(DataHasValue(:d 'false'^^xsd:boolean) DataHasValue(:e 'false'^^xsd:boolean))",
        "SubClassOf(DataSomeValuesFrom(:d rdfs:Literal) DataMinCardinality(2 :e xsd:boolean))",
    ] {
        let premises = format!("DataPropertyRange(:d xsd:boolean) {premises}");
        crate::support::assert_entails(&premises, &["SubDataPropertyOf(:d :e)"], &["SubDataPropertyOf(:e :d)"]);
        ontology(&premises).run("materialize in.ofn --complete").writes(":d rdfs:subPropertyOf :e .");
    }
}

#[test]
fn a_rule_sees_a_value_that_must_be_one_of_the_literals() {
    ontology(
        "DLSafeRule(Body(DataPropertyAtom(:d Variable(:x) Variable(:v))) Head(ClassAtom(:B Variable(:x))))
         DataPropertyAssertion(:e :b 'x') DataPropertyAssertion(:e :b 'y') ClassAssertion(DataSomeValuesFrom(:d DataOneOf('x' 'y')) :a)",
    )
    .run("materialize in.ofn --complete")
    .writes(":a a :B .");
}

#[test]
fn many_forced_values_are_not_missed_silently() {
    let range = "DatatypeRestriction(xsd:integer xsd:minInclusive '1'^^xsd:integer xsd:maxInclusive '9'^^xsd:integer)";
    let folder = ontology(&format!("ClassAssertion(DataMinCardinality(9 :d {range}) :a)"));
    folder.run("materialize in.ofn --complete").finds_or_is_incomplete(":a :d 7 .");
    folder.run("check in.ofn").exits(0);
}

#[test]
fn a_range_is_found_through_a_path_or_a_variable() {
    let folder = ontology("ObjectPropertyRange(:r :A) SubObjectPropertyOf(:s :r)");
    for pattern in [":s rdfs:range+ :A", ":s rdfs:domain|rdfs:range :A", "VALUES ?p { rdfs:range } :s ?p :A"] {
        assert_eq!(folder.select("in.ofn --complete", &format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}")), ["1"]);
    }
}

#[test]
fn equality_by_cases_is_found_in_an_ontology_with_no_property() {
    let folder = Folder::new().turtle("in.ttl", ":a a [ owl:oneOf ( :b :c ) ] ; owl:differentFrom :c .");
    folder.run("materialize in.ttl --complete").writes(":a owl:sameAs :b . :b owl:sameAs :a ; owl:differentFrom :c .");
}
