//! Queries that are rewritten with the ontology alone, and run by plain Oxigraph on the data alone.

use crate::store::store_with;
use crate::support::{Folder, Run, ontology};
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxowl::{Error, Reasoner};

const SCHOOL: &str = "
    SubClassOf(ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:takes :Course)) :Student)
    SubClassOf(:Graduate ObjectIntersectionOf(:Person ObjectSomeValuesFrom(:takes :Seminar)))
    SubClassOf(:Seminar :Course) ObjectPropertyDomain(:takes :Person) ObjectPropertyRange(:takes :Course)
    InverseObjectProperties(:memberOf :member) TransitiveObjectProperty(:partOf)
    SubObjectPropertyOf(ObjectPropertyChain(:memberOf :partOf) :memberOf)";
const PEOPLE: &str = ":ann :takes :logic ; a :Student . :lab :member :ann . :bob a :Graduate . :cy a :Person .
    :lab :partOf :faculty . :faculty :partOf :school .";

fn rewrite(axioms: &str, query: &str) -> Run {
    ontology(axioms).ask("rewrite in.ofn --query", query)
}

/// The sorted rows, with local names and lexical forms only.
fn rows(rewriting: &Run, data: &str) -> Vec<String> {
    let query = SparqlEvaluator::new().parse_query(&rewriting.exits(0).stdout).unwrap();
    let QueryResults::Solutions(solutions) = query.on_store(&store_with(data)).execute().unwrap() else { panic!() };
    let cell = |term: &Option<oxigraph::model::Term>| match term {
        Some(oxigraph::model::Term::Literal(literal)) => literal.value().to_owned(),
        Some(term) => term.to_string().rsplit(['/', '#']).next().unwrap().replace('>', ""),
        None => "-".to_owned(),
    };
    let mut rows: Vec<_> =
        solutions.map(|it| Vec::from_iter(it.unwrap().values().iter().map(cell)).join(" ")).collect();
    rows.sort();
    rows
}

#[track_caller]
fn assert_finds(axioms: &str, data: &str, query: &str, expected: &[&str]) {
    let rewriting = rewrite(axioms, query);
    assert_eq!(rows(&rewriting, data), expected, "{}", rewriting.stdout);
}

#[test]
fn it_holds_in_every_part_of_a_query() {
    for (query, expected) in [
        ("SELECT ?x { ?x a :Student }", &["ann", "bob"][..]),
        ("SELECT ?x ?c { ?x a :Student OPTIONAL { ?x :takes ?c } }", &["ann logic", "bob -"]),
        ("SELECT ?x { ?x a :Person MINUS { ?x a :Student } }", &["cy"]),
        ("SELECT ?x { ?x a :Person FILTER NOT EXISTS { ?x :memberOf :school } }", &["bob", "cy"]),
        ("SELECT ?x (COUNT(*) AS ?n) { ?x :memberOf ?g } GROUP BY ?x HAVING (COUNT(?g) > 1)", &["ann 3"]),
        ("SELECT ?x { ?x a :Person } ORDER BY DESC(?x) LIMIT 1 OFFSET 1", &["bob"]),
        ("SELECT ?c { :school :member/:takes ?c }", &["logic"]),
        ("SELECT ?x { :ann :memberOf+ ?x }", &["faculty", "lab", "school"]),
        ("SELECT ?c { :bob a ?c }", &["Graduate", "Person", "Student"]),
        ("SELECT ?p { :school ?p :ann }", &["member"]),
        ("SELECT ?c { ?c rdfs:subClassOf :Student }", &["Graduate", "Nothing", "Student"]),
        ("SELECT ?x { ?x a [ owl:onProperty :takes ; owl:someValuesFrom :Seminar ] }", &["bob"]),
    ] {
        assert_finds(SCHOOL, PEOPLE, query, expected);
    }
}

#[test]
fn a_filter_keeps_its_scope() {
    assert_finds(SCHOOL, PEOPLE, "SELECT ?x { { ?x a :Graduate FILTER(!BOUND(?c)) } ?c a :Course }", &["bob"]);
}

#[test]
fn a_hierarchy_is_folded_and_the_users_prefixes_are_kept() {
    let axioms = "SubClassOf(:Cat :Pet) SubClassOf(:Kitten :Cat) SubObjectPropertyOf(:owns :keeps)";
    let run = rewrite(axioms, "PREFIX my: <http://example.org/> SELECT ?x { ?x a my:Pet . [] my:keeps ?x }");
    let text = &run.exits(0).stdout;
    assert!(text.starts_with("PREFIX my: <http://example.org/>\nSELECT"), "{text}");
    assert!(text.contains("VALUES") && text.contains('|') && !text.contains("UNION"), "{text}");
    assert_eq!(rows(&run, ":tom a :Kitten , :Cat . :ann :owns :tom ; :keeps :tom ."), ["tom"]);
}

#[test]
fn a_branch_that_another_contains_is_pruned() {
    let run = rewrite("SubClassOf(:A :C) SubClassOf(ObjectIntersectionOf(:A :B) :C)", "SELECT ?x { ?x a :C }");
    assert!(run.exits(0).stdout.contains(":A") && !run.stdout.contains(":B"), "{}", run.stdout);
}

#[test]
fn linear_recursion_becomes_a_path() {
    let data = ":a :parent :b . :b :parent :c . :c a :Royal . :c :parent :d .";
    let axioms = "SubClassOf(ObjectSomeValuesFrom(:parent :Royal) :Royal)";
    assert_finds(axioms, data, "SELECT ?x { ?x a :Royal }", &["a", "b", "c"]);
}

#[test]
fn both_extensions_are_rewritten() {
    let axioms = "SubClassOf(ObjectSomeAllValuesFrom(:topping :Veg :Veg) :VegPizza)
        SubClassOf(:Strict ObjectAllValuesFrom(:topping :Veg))
        SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:topping ObjectVariable('z'))
            ObjectSomeValuesFrom(:likes ObjectVariable('z'))) :Happy)";
    let data = ":a a :Strict ; :topping :kale ; :likes :ham . :b :topping :kale ; :likes :kale . :c a :Strict .";
    assert_finds(axioms, data, "SELECT ?x { ?x a :VegPizza }", &["a"]);
    assert_finds(axioms, data, "SELECT ?x { ?x a :Happy }", &["b"]);
}

#[test]
fn a_data_range_becomes_a_filter() {
    let axioms = "SubClassOf(DataSomeValuesFrom(:age DatatypeRestriction(xsd:integer xsd:minInclusive '18'^^xsd:integer)) :Adult)";
    let data = ":a :age 18 . :b :age 17 . :c :age 20.0 . :d :age 20.5 . :e :age 2e1 . :f :age 'old' .";
    assert_finds(axioms, data, "SELECT ?x { ?x a :Adult }", &["a", "c"]);
}

#[test]
fn other_recursion_is_refused_with_its_axioms() {
    let recursive =
        "SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:left :Full) ObjectSomeValuesFrom(:right :Full)) :Full)";
    let axioms = format!("{recursive} SubClassOf(:Leaf :Tree)");
    let run = rewrite(&axioms, "SELECT ?x { ?x a :Full }");
    assert!(!run.fails(3).says("recursive").says(recursive).stderr.contains(":Leaf"));
    assert_finds(&axioms, ":a a :Leaf .", "SELECT ?x { ?x a :Tree }", &["a"]);
}

#[test]
fn equality_is_refused_unless_names_are_unique() {
    let folder = ontology("FunctionalObjectProperty(:mother) ObjectPropertyRange(:mother :Woman)");
    let query = "SELECT ?x { ?x a :Woman }";
    folder.ask("rewrite in.ofn --query", query).fails(3).says(":mother").says("--unique-names");
    assert_eq!(rows(&folder.ask("rewrite in.ofn --unique-names --query", query), ":a :mother :b ."), ["b"]);
}

#[test]
fn a_hierarchy_that_the_data_can_change_is_refused() {
    let axioms = "SubClassOf(:A ObjectHasValue(:p :a)) SubClassOf(ObjectSomeValuesFrom(:p :B) :C)";
    rewrite(axioms, "ASK { :A rdfs:subClassOf :C }").fails(3).says("depend on the data");
    assert_finds(axioms, ":a a :B . :x a :A .", "SELECT ?x { ?x a :C }", &["x"]);
}

#[test]
fn an_ontology_beyond_the_engine_is_said_to_be() {
    rewrite("SubClassOf(:A ObjectUnionOf(:B :C))", "SELECT ?x { ?x a :B }").skips("ObjectUnionOf");
}

#[test]
fn a_malformed_query_is_bad_input() {
    Folder::new().turtle("in.ttl", "").ask("rewrite in.ttl --query", "SELECT ?x {").fails(2).says("the query:1:12");
}

#[test]
fn the_library_rewrites_and_refuses() {
    let (reasoner, store) = (Reasoner::new(), store_with(":Cat rdfs:subClassOf :Pet ."));
    let rewriting = reasoner.rewrite(&store, "ASK { ?x a <http://example.org/Pet> }").unwrap();
    assert!(rewriting.query.contains("Cat") && rewriting.report.complete);
    assert!(matches!(reasoner.rewrite(&store, "DESCRIBE <urn:x>"), Err(Error::NoRewriting { .. })));
}

#[test]
fn a_blank_node_adds_no_column() {
    let (axioms, data) = ("SubObjectPropertyOf(:p :q)", ":x :p :y , :z . :y :p :z .");
    // A row with no cells is the empty string.
    for (query, expected) in [
        ("SELECT * { :x :q [] }", &[""][..]),
        ("SELECT * { :z :q [] }", &[]),
        ("SELECT * { :x !:r :y }", &[""]),
        ("SELECT * { :x :q/:q|:r :z }", &[""]),
        ("SELECT * { { SELECT * { :x :q [] } } }", &[""]),
        ("SELECT * { :x :q [] } OFFSET 1", &[""]),
        ("SELECT DISTINCT * { :x :q [] } OFFSET 1", &[]),
        ("SELECT * { { :x :q :y } UNION { :x :q :z } }", &["", ""]),
        ("SELECT (COUNT(*) AS ?n) { SELECT * { :x :q [] } }", &["2"]),
        ("SELECT (COUNT(*) AS ?n) { SELECT DISTINCT * { :x :q [] } }", &["1"]),
    ] {
        assert_finds(axioms, data, query, expected);
    }
}

#[test]
fn a_variable_that_is_bound_to_thing_matches_only_without_rewriting() {
    let (data, query) = (":x a :A .", "SELECT ?c { VALUES ?c { owl:Thing } :x a ?c }");
    assert_finds("SubClassOf(:A :B)", data, query, &[]);
    assert_eq!(Folder::new().turtle("in.ttl", data).select("in.ttl", query).len(), 1);
}

#[test]
fn filters_compare_as_the_reasoner_does() {
    let select = "SELECT ?x { ?x a :B }";
    let some = |range: &str| format!("SubClassOf(DataSomeValuesFrom(:p {range}) :B)");
    assert_finds(&some("xsd:long"), ":a :p 1 . :b :p 0.5 .", select, &["a"]);
    assert_finds(&some("xsd:unsignedLong"), ":a :p 1 . :b :p -1 .", select, &["a"]);
    rewrite(&some("DatatypeRestriction(owl:real xsd:minInclusive '1/3'^^owl:rational)"), select).fails(3);
    let rule = |name: &str, constant: &str| {
        let body =
            format!("DataPropertyAtom(:p Variable(:x) Variable(:v)) BuiltInAtom(swrlb:{name} Variable(:v) {constant})");
        format!("DLSafeRule(Body({body}) Head(ClassAtom(:B Variable(:x))))")
    };
    assert_finds(&rule("contains", "'1'@en"), ":a :p '12' . :b :p '21'@de . :c :p 12 .", select, &["a", "b"]);
    assert_finds(&rule("notEqual", "'1'^^xsd:int"), ":a :p 'x' . :b :p 1.0 .", select, &["a"]);
    let times = ":a :p '2026-01-01T09:00:00'^^xsd:dateTime . :b :p '2026-01-01T11:00:00'^^xsd:dateTime .";
    assert_finds(&rule("lessThan", "'2026-01-01T10:00:00Z'^^xsd:dateTime"), times, select, &["a"]);
}
