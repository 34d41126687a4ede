//! SPARQL as its specification has it, with limits that never pass for answers.

use crate::support::{Folder, quads};
use oxigraph::sparql::{CancellationToken, QueryResults};
use oxigraph::store::Store;
use oxowl::{Error, Mode, ReasoningStore};

/// Asserts the rows, materialized and at query time.
#[track_caller]
fn assert_rows(trig: &str, query: &str, expected: &[&str]) {
    let folder = Folder::new().turtle("in.trig", trig);
    for mode in ["materialized", "query-time"] {
        assert_eq!(folder.select(&format!("in.trig --reasoning {mode}"), query), expected, "{mode}: {query}");
    }
}

#[test]
fn nothing_is_in_an_empty_list() {
    assert_rows(":a a :A .", "SELECT ?x { ?x a :A FILTER(?x NOT IN ()) FILTER(?unbound NOT IN ()) }", &[":a"]);
    assert_rows(":a a :A .", "SELECT ?x { ?x a :A FILTER(?x IN ()) }", &[]);
}

#[test]
fn a_path_of_length_zero_starts_at_any_term_that_is_spelt_out() {
    assert_rows(":a :p :b .", "SELECT ?x { :new :p* ?x }", &[":new"]);
    assert_rows(":a :p :b .", "SELECT ?x { ?x :p? 'text' }", &["text"]);
    assert_rows(":a :p :b .", "SELECT ?x { :a :p* ?x }", &[":a", ":b"]);
    assert_rows(":a :p :b .", "SELECT ?x { VALUES ?x { :new } ?x :p* ?y }", &[]);
}

#[test]
fn a_path_has_a_solution_for_each_way_outside_a_closure() {
    let data = ":p rdfs:subPropertyOf :q . :a :p :b .";
    assert_rows(data, "SELECT ?x { ?x :p|:q :b }", &[":a", ":a"]);
    assert_rows(data, "SELECT ?x { ?x (:p|:q)+ :b }", &[":a"]);
    assert_rows(data, "SELECT (COUNT(DISTINCT *) AS ?n) { ?x !:r :b }", &["1"]);
}

#[test]
fn a_subquery_runs_in_each_graph() {
    let data = ":g { :a :r 1 , 2 } :h { :b :r 3 } :k { :c :s 4 }";
    assert_rows(data, "SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :r ?o } } }", &[":g,2", ":h,1", ":k,0"]);
    assert_rows(data, "SELECT ?g ?o { GRAPH ?g { SELECT ?o { ?s :r ?o } ORDER BY ?o LIMIT 1 } }", &[":g,1", ":h,3"]);
    let grouped = "SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p } }";
    assert_rows(data, grouped, &[":g,2", ":h,1", ":k,1"]);
    assert_rows(data, "SELECT ?g ?x { GRAPH ?g { ?x :s* 4 } }", &[":g,4", ":h,4", ":k,4", ":k,:c"]);
}

#[test]
fn the_inferred_graph_exists_while_it_has_a_triple() {
    assert_rows(":g { :a :r :b }", "SELECT ?g { GRAPH ?g {} }", &[":g"]);
    assert_rows(":g { :a :r :b . :r rdfs:domain :A }", "SELECT ?g { GRAPH ?g {} }", &[":g", "urn:oxowl:inferred"]);
}

#[test]
fn an_empty_property_is_below_every_other_of_its_kind() {
    let data = ":p rdfs:range owl:Nothing . :q a owl:ObjectProperty . :d a owl:DatatypeProperty .";
    assert_rows(data, "SELECT ?x { :p rdfs:subPropertyOf ?x }", &[":p", ":q", "owl:bottomObjectProperty"]);
    assert_rows(data, "SELECT ?x { ?x rdfs:subPropertyOf :q }", &[":p", ":q"]);
}

#[test]
fn a_name_from_values_brings_its_trivial_answers_wherever_it_stands() {
    assert_rows(":a :p :b .", "SELECT ?y { ?x :p :b . ?x ?same ?y VALUES ?same { owl:sameAs } }", &[":a"]);
}

fn numbered_store() -> ReasoningStore {
    let store = Store::new().unwrap();
    store.extend(quads(&(0..3000).map(|n| format!(":n{n} :p {n} . ")).collect::<String>())).unwrap();
    ReasoningStore::new(store, Mode::Materialized).unwrap()
}

#[test]
fn a_limit_inside_an_operator_ends_the_results_with_its_error() {
    let store = numbered_store();
    for query in [
        "SELECT * { ?s ?p ?o } OFFSET 2999",
        "SELECT * { VALUES ?x { 1 } FILTER EXISTS { ?s ?p ?o FILTER(?o < 0) } }",
        "SELECT * { VALUES ?x { 1 } FILTER NOT EXISTS { ?s ?p ?o FILTER(?o < 0) } }",
        "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o } OFFSET 2999",
    ] {
        let token = CancellationToken::new();
        let results = store.with_cancellation_token(token.clone()).query(query).unwrap();
        token.cancel();
        let errors: Vec<Option<Error>> = match results {
            QueryResults::Solutions(solutions) => solutions.map(|it| it.err().map(Error::from)).collect(),
            QueryResults::Graph(triples) => triples.map(|it| it.err().map(Error::from)).collect(),
            QueryResults::Boolean(_) => unreachable!(),
        };
        assert!(matches!(errors[..], [Some(Error::Cancelled)]), "{query}: {errors:?}");
    }
}

#[test]
fn a_limit_inside_exists_fails_an_ask_and_an_update() {
    let store = numbered_store();
    let endless = "FILTER EXISTS { ?a ?p ?b . ?c ?p ?d . ?e ?p ?f FILTER(?b + ?d + ?f < 0) }";
    let stopped_soon = || {
        let token = CancellationToken::new();
        let limited = store.with_cancellation_token(token.clone());
        std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(50));
            token.cancel();
        });
        limited
    };
    assert!(matches!(stopped_soon().query(&format!("ASK {{ {endless} }}")), Err(Error::Cancelled)));
    let update = format!("INSERT {{ <urn:a> <urn:b> <urn:c> }} WHERE {{ {endless} }}");
    assert!(matches!(stopped_soon().update(&update), Err(Error::Cancelled)));
    assert!(matches!(store.query("ASK { <urn:a> ?p ?o }"), Ok(QueryResults::Boolean(false))));
}

#[test]
fn a_service_that_fails_inside_exists_is_no_match() {
    let store = numbered_store();
    let ask = |silent: &str| {
        store.query(&format!("ASK {{ FILTER EXISTS {{ SERVICE {silent} <urn:nowhere> {{ ?s ?p ?o }} }} }}"))
    };
    assert!(matches!(ask(""), Err(Error::Evaluation(_))));
    assert!(matches!(ask("SILENT"), Ok(QueryResults::Boolean(true))));
    let both = "ASK { SERVICE SILENT <urn:nowhere> {} FILTER EXISTS { SERVICE <urn:nowhere> { ?s ?p ?o } } }";
    assert!(matches!(store.query(both), Err(Error::Evaluation(_))));
}

#[test]
fn a_limit_ends_a_cross_product_of_few_triples() {
    let token = CancellationToken::new();
    let query = &format!(
        "SELECT * {{ {} }}",
        ["a", "b", "c"].map(|it| format!("{{ SELECT ?{it} {{ ?{it} ?p ?o }} LIMIT 50 }}")).concat()
    );
    let Ok(QueryResults::Solutions(mut solutions)) =
        numbered_store().with_cancellation_token(token.clone()).query(query)
    else {
        panic!("no solutions");
    };
    solutions.next().unwrap().unwrap();
    token.cancel();
    let rest: Vec<_> = solutions.collect();
    assert!(rest.len() <= 2000 && rest.last().unwrap().is_err(), "{} more", rest.len());
}
