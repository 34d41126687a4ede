//! The library call, on a store in memory.

use crate::support::{Triples, quads, triples, without_graphs};
use oxigraph::model::{GraphName, NamedNode, Quad};
use oxigraph::store::Store;
use oxowl::{Error, INFERRED_GRAPH, META_GRAPH, OnInconsistent, Reasoner, SameAs, materialize};
use std::collections::HashSet;
use std::time::Duration;

const SUBCLASS: &str = ":A rdfs:subClassOf :B . :x a :A .";

pub fn store_with(trig: &str) -> Store {
    let store = Store::new().unwrap();
    insert(&store, trig);
    store
}

pub fn insert(store: &Store, trig: &str) {
    store.extend(quads(trig)).unwrap();
}

pub fn remove(store: &Store, trig: &str) {
    quads(trig).iter().for_each(|quad| store.remove(quad).unwrap());
}

pub fn contents(store: &Store) -> HashSet<Quad> {
    store.iter().map(Result::unwrap).collect()
}

pub fn inferred(store: &Store) -> Triples {
    without_graphs(store.quads_for_pattern(None, None, None, Some(INFERRED_GRAPH.into())).map(Result::unwrap))
}

#[track_caller]
fn assert_materializes(store: &Store, expected: &str) {
    materialize(store).unwrap();
    assert_eq!(inferred(store), triples(expected));
}

/// Expects an error, and that the store is as it was.
#[track_caller]
fn refusal(reasoner: Reasoner, store: &Store) -> Error {
    let before = contents(store);
    let error = reasoner.materialize(store).unwrap_err();
    assert_eq!(contents(store), before);
    error
}

#[test]
fn only_our_two_graphs_are_written() {
    let store = store_with(":g { :A rdfs:subClassOf :B } :x a :A .");
    let before = contents(&store);
    let report = materialize(&store).unwrap();
    assert_eq!((report.input_triples, report.inferred_triples), (2, 1));
    assert_eq!((report.consistent, report.complete), (Some(true), true));
    assert_eq!(inferred(&store), triples(":x a :B ."));
    let mut after = contents(&store);
    after.retain(|quad| quad.graph_name != INFERRED_GRAPH.into() && quad.graph_name != META_GRAPH.into());
    assert_eq!(after, before);
}

#[test]
fn second_run_changes_nothing() {
    let store = store_with(":A rdfs:subClassOf :B . _:x a :A .");
    materialize(&store).unwrap();
    assert_eq!(inferred(&store), triples("_:x a :B ."));
    let before = contents(&store);
    assert_eq!(materialize(&store).unwrap().input_triples, 2);
    assert_eq!(contents(&store), before);
}

#[test]
fn consequence_goes_with_its_premise() {
    let store = store_with(&format!("{SUBCLASS} :y a :A ."));
    assert_materializes(&store, ":x a :B . :y a :B .");
    remove(&store, ":x a :A .");
    assert_materializes(&store, ":y a :B .");
}

#[test]
fn consequences_do_not_keep_each_other_alive() {
    let store = store_with(":r a owl:SymmetricProperty . :a :r :b .");
    assert_materializes(&store, ":b :r :a .");
    remove(&store, ":a :r :b .");
    assert_materializes(&store, "");
}

#[test]
fn consequence_that_was_asserted_for_a_while_is_inferred_again() {
    let store = store_with(SUBCLASS);
    assert_materializes(&store, ":x a :B .");
    insert(&store, ":x a :B .");
    assert_materializes(&store, "");
    remove(&store, ":x a :B .");
    assert_materializes(&store, ":x a :B .");
}

#[test]
fn inconsistency_leaves_the_store_as_it_was() {
    let store = store_with(SUBCLASS);
    assert_materializes(&store, ":x a :B .");
    insert(&store, ":B owl:disjointWith :C . :x a :C . :y a :A .");
    let Error::Inconsistent(report) = refusal(Reasoner::new(), &store) else { panic!("expected a clash") };
    assert_eq!(report.clashes[0].individuals, ["<http://example.org/x>"]);
}

#[test]
fn continuing_past_a_clash_does_not_infer_everything() {
    let store = store_with(&format!("{SUBCLASS} :C owl:disjointWith :D . :y a :C , :D ."));
    let report = Reasoner::new().on_inconsistent(OnInconsistent::Continue).materialize(&store).unwrap();
    assert_eq!((report.consistent, report.clashes.len()), (Some(false), 1));
    assert_eq!(inferred(&store), triples(":x a :B ."));
}

#[test]
fn only_the_chosen_graphs_are_read() {
    let store = store_with(&format!("{SUBCLASS} :g {{ :y a :A }} :h {{ :z a :A }}"));
    let graphs = [GraphName::DefaultGraph, NamedNode::new("http://example.org/g").unwrap().into()];
    Reasoner::new().with_graphs(graphs).materialize(&store).unwrap();
    assert_eq!(inferred(&store), triples(":x a :B . :y a :B ."));
}

#[test]
fn representatives_get_the_facts_of_their_other_names() {
    let store = store_with(":c owl:sameAs :a , :b ; a :A .");
    Reasoner::new().with_same_as(SameAs::Representatives).materialize(&store).unwrap();
    assert_eq!(inferred(&store), triples(":a a :A ; owl:sameAs :b , :c . :b owl:sameAs :a ."));
}

#[test]
fn newer_format_is_refused() {
    let store = store_with(&format!("{SUBCLASS} {META_GRAPH} {{ {META_GRAPH} <urn:oxowl:formatVersion> 999 }}"));
    assert!(matches!(refusal(Reasoner::new(), &store), Error::NewerFormat(version) if version == "999"));
}

#[test]
fn timeout_leaves_the_store_as_it_was() {
    let reasoner = Reasoner::new().with_timeout(Duration::ZERO);
    assert!(matches!(refusal(reasoner, &store_with(SUBCLASS)), Error::TimedOut(_)));
}

#[test]
fn strict_refuses_to_skip() {
    let store = store_with(&format!("{SUBCLASS} :B rdfs:subClassOf [ owl:unionOf ( :C :D ) ] ."));
    assert!(matches!(refusal(Reasoner::new().strict(), &store), Error::Skipped(_)));
}

#[test]
fn oddly_spelt_literals_come_and_go_like_any_other() {
    let values = r#"'01'^^xsd:int , 1.50 , 1e1 , '1'^^xsd:boolean , 'x'^^xsd:integer , 'a'@EN-gb , '"\n\\\u0000'"#;
    let store = store_with(&format!(":p rdfs:subPropertyOf :q . :a :p {values} ."));
    let expected = without_graphs(contents(&store_with(&format!(":a :q {values} ."))));
    for _ in 0..2 {
        materialize(&store).unwrap();
        assert_eq!(inferred(&store), expected);
    }
    remove(&store, &format!(":a :p {values} ."));
    assert_materializes(&store, "");
}

#[test]
fn a_store_forgets_that_a_number_was_out_of_range() {
    let store = store_with(":a :p '300'^^xsd:byte .");
    assert_eq!(contents(&store), contents(&store_with(":a :p 300 .")));
    assert_eq!(materialize(&store).unwrap().consistent, Some(true));
}
