//! Faults that users of other reasoners have reported, each cut down to a few triples.
//! Those about deletes are in `store`, and the one about catalogs is in `reading`.

use crate::store::{inferred, store_with};
use crate::support::{Folder, assert_infers, ontology, quads, reason};
use oxowl::{Mode, Progress, Reasoner};
use std::sync::{Arc, Mutex};

#[test]
fn literal_is_never_a_subject() {
    reason(":p rdfs:range xsd:date . :a :p '2020-02-02'^^xsd:date .").writes("");
    reason(":p owl:inverseOf :q ; rdfs:range :C . :a :p 'text' .").writes("");
}

#[test]
fn no_value_is_copied_to_another_subject() {
    reason(":p rdfs:domain :A . :a :p '1'^^:T . :b :p '2'^^:T . :c :p false . :d :p 0 .")
        .writes(":a a :A . :b a :A . :c a :A . :d a :A .");
}

#[test]
fn two_spellings_of_one_value_satisfy_a_functional_property() {
    reason(":p a owl:FunctionalProperty . :a :p 1 , '01'^^xsd:int .").writes("");
}

#[test]
fn classes_with_the_same_data_value_definition_are_equivalent() {
    assert_infers(
        ":A owl:equivalentClass [ owl:intersectionOf ( :C [ owl:onProperty :p ; owl:hasValue 5 ] ) ] .
         :B owl:equivalentClass [ owl:intersectionOf ( :C [ owl:onProperty :p ; owl:hasValue 5 ] ) ] .
         :Six owl:equivalentClass [ owl:intersectionOf ( :C [ owl:onProperty :p ; owl:hasValue 6 ] ) ] .",
        ":A owl:equivalentClass :B ; rdfs:subClassOf :B , :C .
         :B owl:equivalentClass :A ; rdfs:subClassOf :A , :C . :Six rdfs:subClassOf :C .",
    );
}

#[test]
fn inverse_needs_no_declarations() {
    assert_infers(":q owl:inverseOf :p . :a :p :b .", ":b :q :a .");
}

#[test]
fn domain_needs_no_declarations() {
    assert_infers(":p rdfs:domain :C . :a :p :b .", ":a a :C .");
}

#[test]
fn property_of_two_kinds_is_a_warning() {
    reason(":p a owl:ObjectProperty , owl:DatatypeProperty ; rdfs:domain :C . :a :p :b . :c :p 1 .")
        .writes(":a a :C . :c a :C .")
        .says("warning: ")
        .says(":p");
}

#[test]
fn list_cells_may_be_iris() {
    assert_infers(
        ":t owl:propertyChainAxiom :one . :one rdf:first :r ; rdf:rest :two . :two rdf:first :s ; rdf:rest rdf:nil .
         :a :r :b . :b :s :c . :c :r :d .",
        ":a :t :c .",
    );
}

#[test]
fn broken_list_names_its_node_and_costs_one_axiom() {
    for rest in ["; rdf:rest :cell", ""] {
        let broken = format!("[ owl:intersectionOf :cell ] rdfs:subClassOf :C . :cell rdf:first :A {rest} .");
        reason(&format!("{broken} :A rdfs:subClassOf :B . :a a :A .")).writes(":a a :B .").skips(":cell").says(":cell");
    }
}

#[test]
fn two_axioms_share_one_restriction() {
    assert_infers(
        "_:r owl:onProperty :r ; owl:hasValue :o . :A rdfs:subClassOf _:r . :B rdfs:subClassOf _:r .
         :a a :A . :b a :B .",
        ":a :r :o . :b :r :o .",
    );
}

#[test]
fn blank_node_is_an_individual() {
    let folder = Folder::new().turtle("in.ttl", "_:b a :A ; :name 'b' . [] :name 'c' . :A rdfs:subClassOf :B .");
    assert_eq!(folder.select("in.ttl", "SELECT ?name { ?x a :B ; :name ?name }"), ["b"]);
}

#[test]
fn subproperty_of_type_gives_types_whichever_positions_are_bound() {
    let input = ":k rdfs:subPropertyOf rdf:type . :x :k :C . :C rdfs:subClassOf :D .";
    reason(input).writes(":x a :C , :D .");
    let folder = Folder::new().turtle("in.ttl", input);
    assert_eq!(folder.select("in.ttl", "SELECT ?x { ?x a :C }"), [":x"]);
    assert_eq!(folder.select("in.ttl", "SELECT ?p { :x ?p :C }"), [":k", "rdf:type"]);
    assert_eq!(folder.select("in.ttl", "SELECT * { :x ?p ?o }").len(), 3);
}

#[test]
fn cycle_of_subproperties_is_an_equivalence() {
    assert_infers(
        ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p .",
        ":p owl:equivalentProperty :q . :q owl:equivalentProperty :p .",
    );
}

#[test]
fn chain_into_an_empty_domain_makes_a_class_unsatisfiable() {
    assert_infers(
        ":r owl:propertyChainAxiom ( :t :u ) ; rdfs:domain owl:Nothing .
         :C rdfs:subClassOf [ owl:onProperty :t ; owl:someValuesFrom [ owl:onProperty :u ; owl:someValuesFrom :A ] ] .
         :D rdfs:subClassOf [ owl:onProperty :u ; owl:someValuesFrom [ owl:onProperty :t ; owl:someValuesFrom :A ] ] .",
        ":C rdfs:subClassOf owl:Nothing . :r rdfs:subPropertyOf owl:bottomObjectProperty .",
    );
}

fn long_line_of_same_as() -> Folder {
    let links: String = (0..100_000).map(|n| format!(":n{n} owl:sameAs :n{} .\n", n + 1)).collect();
    Folder::new().turtle("in.ttl", &format!("{links} :n100000 a :A . :other a :B ."))
}

#[test]
fn long_line_of_same_as_is_not_expanded() {
    let folder = long_line_of_same_as();
    folder.run("materialize in.ttl -o out.nt").fails(3).says("--same-as representatives");
    assert_eq!(folder.file_names(), ["in.ttl"]);
}

#[test]
fn long_line_of_same_as_is_written_with_representatives() {
    let run = long_line_of_same_as().run("materialize in.ttl --same-as representatives");
    // Each name is linked to the first and back. One link was asserted, and one type is new.
    assert_eq!(run.exits(0).stdout.lines().count(), 200_000);
    let types: Vec<_> = run.stdout.lines().filter(|line| line.contains("#type>")).collect();
    assert!(matches!(types[..], [only] if only.starts_with("<http://example.org/n0>")), "{types:?}");
}

#[test]
fn long_line_of_same_as_can_be_queried() {
    let query = "SELECT (COUNT(*) AS ?count) { :n7 owl:sameAs ?x . ?x a :A }";
    assert_eq!(long_line_of_same_as().select("in.ttl", query), ["100001"]);
}

#[test]
fn triple_in_two_graphs_is_counted_once_and_not_inferred() {
    let run = reason(":g { :x a :A , :B } :h { :x a :B . :A rdfs:subClassOf :B }");
    assert_eq!(run.writes("").report["input_triples"], 3);
}

#[test]
fn value_outside_a_datatype_range_is_a_clash() {
    assert_infers(":p rdfs:range xsd:date . :a :p '2020-02-02'^^xsd:date .", "");
    reason(":p rdfs:range xsd:date . :a :p '2020-02-02' .").fails(1).says(":a");
}

#[test]
fn two_values_of_a_functional_data_property_clash() {
    reason(":p a owl:FunctionalProperty . :a :p 1 , 2 .").fails(1).says(":a");
}

#[test]
fn unknown_built_in_is_named_in_the_report() {
    let rule = "DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:n)) BuiltInAtom(:magic Variable(:n)))
                           Head(ClassAtom(:A Variable(:x))))";
    ontology(&format!("{rule} DataPropertyAssertion(:p :a '1')")).run("materialize in.ofn").writes("").skips(":magic");
}

#[test]
fn rule_that_counts_for_ever_meets_a_limit() {
    ontology(
        "DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:n))
                         BuiltInAtom(swrlb:add Variable(:m) Variable(:n) '1'^^xsd:integer))
                    Head(DataPropertyAtom(:p Variable(:x) Variable(:m))))
         DataPropertyAssertion(:p :a '0'^^xsd:integer)",
    )
    .run("materialize in.ofn")
    .fails(3)
    .says("swrlb:add");
}

#[test]
fn one_changed_value_touches_only_what_depends_on_it() {
    let people: String = (0..38_000).map(|n| format!(":n{n} a :Person ; :age 30 .")).collect();
    let store = store_with(&format!("[ owl:onProperty :age ; owl:hasValue 30 ] rdfs:subClassOf :Thirty . {people}"));
    let steps = Arc::new(Mutex::new(Vec::new()));
    let watched = steps.clone();
    let reasoner = Reasoner::new().on_progress(move |step| watched.lock().unwrap().push(step));
    let live = reasoner.attach(store.clone(), Mode::Materialized).unwrap();
    let is_large = |step: &Progress| matches!(*step, Progress::Reading(4096..) | Progress::Writing(4096..));
    let facts = |steps: &[Progress]| {
        let counts =
            steps.iter().filter_map(|step| if let Progress::Reasoning(count) = *step { Some(count) } else { None });
        counts.clone().max().unwrap_or(0) - counts.min().unwrap_or(0)
    };
    let at_first = std::mem::take(&mut *steps.lock().unwrap());
    assert!(at_first.iter().any(is_large) && facts(&at_first) > 30_000, "{at_first:?}");

    live.replace(quads(":n7 :age 30 ."), quads(":n7 :age 31 .")).unwrap();
    let steps = steps.lock().unwrap();
    assert!(!steps.iter().any(is_large) && facts(&steps) < 10, "{steps:?}");
    assert_eq!(inferred(&store).len(), 37_999);
}
