//! Consequences that are found when a query asks for them.

use crate::store::{contents, store_with};
use crate::support::{Folder, quads};
use oxigraph::sparql::QueryResults;
use oxowl::{Error, Mode, Reasoner, ReasoningStore};

const SCHOOL: &str = "
    :Student owl:equivalentClass [ owl:intersectionOf ( :Person [ owl:onProperty :takes ; owl:someValuesFrom :Course ] ) ] .
    :Graduate rdfs:subClassOf :Person , [ owl:onProperty :takes ; owl:someValuesFrom :Seminar ] .
    :Seminar rdfs:subClassOf :Course .
    :takes rdfs:domain :Person ; rdfs:range :Course .
    :memberOf rdfs:range :Group . :partOf a owl:TransitiveProperty .
    :memberOf owl:propertyChainAxiom ( :memberOf :partOf ) .
    :Insider owl:equivalentClass [ owl:onProperty :memberOf ; owl:someValuesFrom :Group ] .
    :mail a owl:InverseFunctionalProperty .
    :ann :takes :logic ; :memberOf :lab ; :mail :box . :anna :mail :box . :bob a :Graduate .
    :lab :partOf :faculty . :faculty :partOf :school .";

/// Asserts the rows in both modes.
#[track_caller]
fn assert_answers(trig: &str, flags: &str, query: &str, expected: &[&str]) {
    let folder = Folder::new().turtle("in.trig", trig);
    for mode in ["materialized", "query-time"] {
        assert_eq!(folder.select(&format!("in.trig --reasoning {mode} {flags}"), query), expected, "{mode}: {query}");
    }
}

fn count(store: &ReasoningStore, pattern: &str) -> usize {
    let results = store.query(&format!("PREFIX : <http://example.org/> SELECT * {{ {pattern} }}")).unwrap();
    let QueryResults::Solutions(solutions) = results else { unreachable!() };
    solutions.map(Result::unwrap).count()
}

#[test]
fn it_holds_in_every_part_of_a_query() {
    for (query, expected) in [
        ("SELECT ?x { ?x a :Student }", &[":ann", ":anna", ":bob"][..]),
        ("SELECT ?x ?c { ?x a :Student OPTIONAL { ?x :takes ?c } }", &[":ann,:logic", ":anna,:logic", ":bob,"]),
        ("SELECT ?x { ?x a :Student MINUS { ?x a :Insider } }", &[":bob"]),
        ("SELECT ?x { ?x a :Graduate FILTER EXISTS { ?x a :Student } }", &[":bob"]),
        ("SELECT ?n { { SELECT (COUNT(*) AS ?n) { :anna :memberOf ?g } } }", &["3"]),
        ("SELECT ?x { :school ^:memberOf/:takes ?x }", &[":logic", ":logic"]),
        ("SELECT ?p { :anna ?p :ann }", &["owl:sameAs"]),
        ("SELECT ?c { :bob a ?c . ?c rdfs:subClassOf :Student }", &[":Graduate", ":Student"]),
        ("SELECT ?x { ?x a owl:Thing FILTER (?x IN (:lab, :Person)) }", &[":lab"]),
    ] {
        assert_answers(SCHOOL, "", query, expected);
    }
}

#[test]
fn it_sees_the_same_dataset() {
    let input = ":A rdfs:subClassOf :B . :g { :x a :A . :y a :A , :B } :h { :x a :B . :z a :A }";
    let flags = "--graph default --graph http://example.org/g";
    assert_answers(input, flags, "SELECT ?x { ?x a :B }", &[":x", ":y"]);
    assert_answers(input, &format!("{flags} --union-default-graph"), "SELECT ?x { ?x a :B }", &[":x", ":y"]);
    assert_answers(input, flags, "SELECT ?g ?x { GRAPH ?g { ?x a :B } }", &[":g,:y", ":h,:x", "urn:oxowl:inferred,:x"]);
    assert_answers(input, flags, "SELECT ?x FROM :g { ?x a :B }", &[":y"]);
}

#[test]
fn conclusions_in_owls_own_vocabulary_count() {
    let input =
        ":kind rdfs:subPropertyOf rdf:type . :below rdfs:subPropertyOf rdfs:subClassOf . :x :kind :A . :A :below :B .";
    assert_answers(input, "", "SELECT ?c { :x a ?c }", &[":A", ":B"]);
}

#[test]
fn what_is_read_for_one_individual_stays_level_when_the_rest_grows() {
    let read = |others: usize| {
        let other =
            |n| format!(":s{n} a :Graduate ; :takes :logic ; :memberOf :lab , :team{n} . :team{n} :partOf :school . ");
        let folder =
            Folder::new().turtle("in.ttl", &format!("{SCHOOL} {}", (0..others).map(other).collect::<String>()));
        let run = folder.query("in.ttl --reasoning query-time", "SELECT ?c { :ann a ?c }");
        assert!(run.exits(0).stdout.contains("Insider"));
        run.report["input_triples"].as_u64().unwrap()
    };
    let (few, many) = (read(100), read(1000));
    assert!(few == many && many < 100, "{few} triples were read, then {many}");
}

#[test]
fn nothing_of_ours_is_written() {
    let store = store_with(SCHOOL);
    let (lazy, mut expected) = (ReasoningStore::new(store.clone(), Mode::QueryTime).unwrap(), contents(&store));
    lazy.update("PREFIX : <http://example.org/> INSERT { ?x :has :card } WHERE { ?x a :Student , :Graduate }").unwrap();
    expected.extend(quads(":bob :has :card ."));
    assert_eq!(contents(&store), expected);
    assert!(matches!(lazy.update("CLEAR GRAPH <urn:oxowl:inferred>"), Err(Error::OwnGraph(_))));
    lazy.update("DROP ALL").unwrap();
    assert!(store.is_empty().unwrap());
}

#[test]
fn a_stale_inferred_graph_is_ignored() {
    let store = store_with(":A rdfs:subClassOf :B . <urn:oxowl:inferred> { :x a :A , :B }");
    let lazy = ReasoningStore::new(store, Mode::QueryTime).unwrap();
    assert_eq!(count(&lazy, "{ ?x a :B } UNION { GRAPH ?g { ?x a ?c } }"), 0);
}

#[test]
fn a_query_keeps_the_state_that_it_started_with() {
    let lazy = ReasoningStore::new(store_with(":A rdfs:subClassOf :B . :x a :A ."), Mode::QueryTime).unwrap();
    let results = lazy.query("SELECT * { ?x a <http://example.org/B> }").unwrap();
    lazy.replace(quads(":x a :A ."), quads(":y a :A . :z a :A .")).unwrap();
    let QueryResults::Solutions(solutions) = results else { unreachable!() };
    assert_eq!(solutions.map(|it| it.unwrap()["x"].to_string()).collect::<Vec<_>>(), ["<http://example.org/x>"]);
    assert_eq!(count(&lazy, "?x a :B"), 2);
}

#[test]
fn chosen_graphs_bring_their_imports() {
    let store = store_with(":g { :o owl:imports :h . :x a :A } :h { :A rdfs:subClassOf :B } :i { :y a :A }");
    let graph = oxigraph::model::NamedNode::new_unchecked("http://example.org/g");
    assert_eq!(count(&Reasoner::new().with_graphs([graph]).attach(store, Mode::QueryTime).unwrap(), "?x a :B"), 1);
}

mod class_expressions {
    use super::*;

    const PIZZAS: &str = ":Vegan rdfs:subClassOf [ owl:onProperty :topping ; owl:someAllValuesFrom ( :Veg :Veg ) ] .
        :Kale rdfs:subClassOf :Veg . :a a :Vegan . :b :topping :kale . :kale a :Kale . :b :likes :kale .";

    #[test]
    fn they_are_reasoned_about_with_no_axiom_added() {
        let some = "[ a owl:Restriction ; owl:onProperty :topping ; owl:someValuesFrom :Veg ]";
        let variable = "owl:someValuesFrom [ a owl:ObjectVariable ; owl:variableId 'z' ]";
        for (pattern, expected) in [
            (format!("?x a {some}"), &[":a", ":b"][..]),
            ("?x a [ owl:onProperty :topping ; owl:someAllValuesFrom (:Veg :Veg) ]".to_owned(), &[":a"]),
            ("?x a [ owl:unionOf ( :Kale :Vegan ) ]".to_owned(), &[":a", ":kale"]),
            (
                format!(
                    "?x a [ owl:intersectionOf ( [ owl:onProperty :topping ; {variable} ] [ owl:onProperty :likes ; {variable} ] ) ]"
                ),
                &[":b"],
            ),
            (format!("?x rdfs:subClassOf {some}"), &[":Vegan", "owl:Nothing"]),
            (
                "[ owl:intersectionOf ( :Kale :Vegan ) ] rdfs:subClassOf ?x".to_owned(),
                &[":Kale", ":Veg", ":Vegan", "owl:Thing"],
            ),
            (format!(":a a {some} , ?x"), &[":Vegan"]),
        ] {
            assert_answers(PIZZAS, "", &format!("SELECT ?x {{ {pattern} }}"), expected);
        }
    }

    #[test]
    fn one_with_a_variable_matches_the_ontologys_triples() {
        let query = "SELECT ?x ?p { ?x rdfs:subClassOf [ owl:onProperty ?p ; owl:someAllValuesFrom [] ] }";
        assert_answers(PIZZAS, "", query, &[":Vegan,:topping"]);
    }

    #[test]
    fn one_that_needs_a_case_split_gets_it() {
        let input = ":Cat owl:disjointWith :Dog . :rex a :Dog . :tom a :Cat . :any a owl:Thing .";
        assert_answers(input, "", "SELECT ?x { ?x a [ owl:complementOf :Cat ] }", &[":rex"]);
    }

    #[test]
    fn one_that_cannot_be_reasoned_about_is_not_answered_silently() {
        let query = "PREFIX owl: <http://www.w3.org/2002/07/owl#>
            SELECT ?x { ?x a [ owl:onProperty owl:topDataProperty ; owl:hasValue 1 ] }";
        let run = Folder::new().turtle("in.ttl", PIZZAS).query("in.ttl", query);
        assert_eq!(run.exits(0).says("Skipped").report["complete"], false);
        let store = ReasoningStore::new(store_with(PIZZAS), Mode::Materialized).unwrap();
        assert!(matches!(store.query(query), Err(Error::Skipped(_))));
    }
}

#[test]
fn a_consequence_may_look_like_syntax() {
    assert_answers(":r rdfs:range owl:Class . :a :r :b .", "", "SELECT ?x { ?x a owl:Class }", &[":b"]);
}
