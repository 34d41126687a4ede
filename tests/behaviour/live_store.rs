//! `ReasoningStore`, and what it leaves in the Oxigraph store that it wraps.

use crate::store::{contents, inferred, insert, remove, store_with};
use crate::support::{quads, triples};
use oxigraph::model::{GraphName, NamedNode};
use oxigraph::sparql::CancellationToken;
use oxowl::{Error, Mode, Reasoner, ReasoningStore};

const SUBCLASS: &str = ":A rdfs:subClassOf :B . :x a :A .";

#[test]
fn every_write_reaches_the_wrapped_store_with_its_consequences() {
    let store = store_with(SUBCLASS);
    let live = ReasoningStore::new(store.clone(), Mode::Materialized).unwrap();
    live.insert(&quads(":y a :A .")[0]).unwrap();
    live.remove(&quads(":x a :A .")[0]).unwrap();
    assert_eq!(inferred(&store), triples(":y a :B ."));
    assert!(Reasoner::new().is_current(&store).unwrap());
}

#[test]
fn a_change_by_another_program_is_noticed_and_mended() {
    let changes: [fn(&oxigraph::store::Store); 3] = [
        |store| insert(store, ":x a :C ."),
        |store| remove(store, "<urn:oxowl:inferred> { :x a :B }"),
        |store| insert(store, "<urn:oxowl:inferred> { :x a :D }"),
    ];
    for change in changes {
        let store = store_with(SUBCLASS);
        oxowl::materialize(&store).unwrap();
        assert!(ReasoningStore::new(store.clone(), Mode::Materialized).unwrap().report().unwrap().warnings.is_empty());
        change(&store);
        assert!(!Reasoner::new().is_current(&store).unwrap());
        assert!(
            ReasoningStore::new(store.clone(), Mode::Materialized).unwrap().report().unwrap().warnings[0]
                .contains("had changed")
        );
        assert_eq!(inferred(&store), triples(":x a :B ."));
    }
}

#[test]
fn other_settings_make_a_store_stale() {
    let store = store_with(SUBCLASS);
    oxowl::materialize(&store).unwrap();
    let graph = GraphName::from(NamedNode::new_unchecked("http://example.org/g"));
    assert!(!Reasoner::new().with_graphs([graph]).is_current(&store).unwrap());
}

#[test]
fn a_newer_format_is_refused_unchanged() {
    let store = store_with(&format!("{SUBCLASS} <urn:oxowl:meta> {{ <urn:oxowl:meta> <urn:oxowl:formatVersion> 2 }}"));
    let before = contents(&store);
    assert!(
        matches!(ReasoningStore::new(store.clone(), Mode::Materialized), Err(Error::NewerFormat(version)) if version == "2")
    );
    assert_eq!(contents(&store), before);
}

#[test]
fn a_cancelled_write_changes_nothing() {
    let (store, token) = (store_with(SUBCLASS), CancellationToken::new());
    let live = ReasoningStore::new(store.clone(), Mode::Materialized).unwrap();
    let before = contents(&store);
    token.cancel();
    assert!(matches!(live.with_cancellation_token(token).extend(quads(":y a :A .")), Err(Error::Cancelled)));
    assert_eq!(contents(&store), before);
}

#[test]
fn a_consequence_that_looks_like_syntax_follows_updates() {
    let store = store_with(":r rdfs:range owl:Class . :a :r :b .");
    let live = ReasoningStore::new(store.clone(), Mode::Materialized).unwrap();
    live.insert(&quads(":a :r :c .")[0]).unwrap();
    assert_eq!(inferred(&store), triples(":b a owl:Class . :c a owl:Class ."));
}

#[test]
fn an_input_error_gives_its_parts() {
    let live = ReasoningStore::new(store_with(""), Mode::None).unwrap();
    let Err(Error::Input(error)) = live.update("CLEAR\n  GRAPH my:graph") else { panic!("expected bad input") };
    assert_eq!((error.source_name(), error.line(), error.column()), ("the update", Some(2), Some(9)));
    assert_eq!(error.cause(), "the prefix my: is not declared");
    let Err(Error::Input(error)) = live.update("ASK {}") else { panic!("expected bad input") };
    assert_eq!((error.line(), error.column()), (None, None));
}
