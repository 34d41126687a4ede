//! `owl:sameAs` between classes and between properties, on every route.

use crate::endpoint::Server;
use crate::support::{Folder, assert_infers, quads, reason, triples};
use oxigraph::model::Triple;
use oxigraph::store::Store;
use oxowl::{Answer, Reasoner};

const FLAG: &str = "--same-as-terms";
const TERMS: &str = ":A a owl:Class ; owl:sameAs :B . :B rdfs:subClassOf :C . :q owl:sameAs :p . :x a :A ; :p :y .";
/// That `:A` is `:B` follows from a functional property, and only the data shows `:A` to be a class.
const DERIVED: &str = ":kind a owl:FunctionalProperty . :k :kind :A , :B . :x a :A .";

fn folder(turtle: &str) -> Folder {
    Folder::new().turtle("in.ttl", turtle)
}

#[test]
fn without_the_flag_a_warning_names_it() {
    for mode in ["materialized", "query-time"] {
        let arguments = format!("in.ttl --reasoning {mode}");
        folder(TERMS).query(&arguments, "ASK { :y a :Other }").says(FLAG).says(":A owl:sameAs :B");
        assert_eq!(folder(TERMS).select(&arguments, "SELECT ?x { ?x a :B }"), [""; 0]);
    }
    assert!(!reason(":a a :A ; owl:sameAs :b .").exits(0).stderr.contains(FLAG));
}

#[test]
fn with_the_flag_they_are_equivalent() {
    let run = folder(":A a owl:Class ; owl:sameAs :B . :x a :A .").run("materialize in.ttl --same-as-terms");
    run.is_complete().writes(
        ":x a :B . :B owl:sameAs :A ; owl:equivalentClass :A ; rdfs:subClassOf :A .
         :A owl:equivalentClass :B ; rdfs:subClassOf :B .",
    );
    assert!(!run.stderr.contains(FLAG));
    assert_infers(":A a owl:Class ; owl:sameAs :B . :x a :A .", ":B owl:sameAs :A .");
}

#[test]
fn both_modes_use_asserted_and_inferred_equalities() {
    for mode in ["materialized", "query-time"] {
        let arguments = format!("in.ttl {FLAG} --reasoning {mode}");
        assert_eq!(folder(TERMS).select(&arguments, "SELECT ?x ?y { ?x a :C ; :q ?y }"), [":x,:y"]);
        for turtle in [DERIVED, ":A owl:sameAs [ owl:sameAs :B ] . :x a :A ."] {
            assert_eq!(folder(turtle).select(&arguments, "SELECT ?x { ?x a :B }"), [":x"], "{mode}: {turtle}");
        }
        let individuals = folder(":a owl:sameAs :b .");
        assert_eq!(individuals.select(&arguments, "SELECT ?c { :a owl:equivalentClass ?c FILTER(?c != :a) }"), [""; 0]);
    }
}

#[test]
fn questions_and_rewriting_heed_the_flag() {
    let folder = folder(TERMS);
    for command in ["entails", "explain"] {
        folder.ask(&format!("{command} in.ttl --axiom"), "x Type C").exits(1).says(FLAG);
        folder.ask(&format!("{command} in.ttl {FLAG} --axiom"), "x Type C").exits(0);
    }
    let query = "SELECT ?x { ?x a :C }";
    folder.ask("rewrite in.ttl --same-as-terms --query", query).fails(3).says(FLAG);
    let rewritten = folder.ask("rewrite in.ttl --same-as-terms --unique-names --query", query);
    assert_eq!(folder.select("in.ttl --reasoning none", &rewritten.exits(0).stdout), [":x"]);
    folder.run("materialize in.ttl --same-as-terms -o parts --cluster hosts --process 0").fails(2).says(FLAG);
}

#[test]
fn equality_by_cases_is_reported() {
    let turtle = ":x a :A . :A a [ owl:oneOf ( :B :C ) ] ; owl:differentFrom :C .";
    folder(turtle).run("materialize in.ttl --same-as-terms --complete").skips("only a case split");
}

#[test]
fn updates_bring_and_take_equivalences() {
    let server = Server::new(":x a :A . :a owl:sameAs :b . :A owl:sameAs :Old .", FLAG);
    let members = || server.select("SELECT ?x { ?x a :B }");
    for (update, expected) in [
        ("INSERT DATA { :A owl:sameAs :B }", &[":x"][..]),
        ("INSERT DATA { :y a :A }", &[":x", ":y"]),
        ("DELETE DATA { :x a :A }", &[":y"]),
        ("DELETE DATA { :A owl:sameAs :B }", &[]),
        ("INSERT DATA { :B owl:sameAs :New }", &[]),
        ("INSERT DATA { :z a :New }", &[":z"]),
    ] {
        server.update(update).is(204);
        assert_eq!(members(), expected, "{update}");
    }
}

#[test]
fn equality_does_not_outlive_its_cause_through_its_own_equivalence() {
    let turtle = ":B rdfs:subClassOf [ owl:onProperty :kind ; owl:hasValue :B ] . :kind a owl:FunctionalProperty .
        :x a :A ; :kind :A . :A owl:sameAs :B . :other owl:sameAs :another .";
    let server = Server::new(turtle, FLAG);
    assert_eq!(server.select("SELECT ?x { ?x a :B }"), [":x"]);
    server.update("DELETE DATA { :A owl:sameAs :B }").is(204);
    assert_eq!(server.select("SELECT ?x { ?x a :B }"), [""; 0]);
}

#[test]
fn the_warning_follows_updates() {
    let server = Server::new(":x a :A .", "");
    for (verb, is_warned) in [("INSERT", true), ("DELETE", false)] {
        server.update(&format!("{verb} DATA {{ :A owl:sameAs :B }}")).is(204);
        assert_eq!(server.get("/report").body.contains(FLAG), is_warned);
    }
}

#[test]
fn the_library_has_the_setting_and_a_store_remembers_it() -> Result<(), oxowl::Error> {
    let (plain, store) = (Reasoner::new().with_prefix("", "http://example.org/"), Store::new()?);
    let equating = plain.clone().same_as_terms();
    store.extend(quads(TERMS))?;
    for (writer, other, answer) in [(&equating, &plain, Answer::Yes), (&plain, &equating, Answer::No)] {
        writer.materialize(&store)?;
        assert!(writer.is_current(&store)? && !other.is_current(&store)?);
        assert_eq!(writer.entails_axiom(&store, "x Type C")?.answer, answer);
    }
    let new = equating.start_ingestion().push(quads(TERMS).into_iter().map(Triple::from))?;
    assert!(new.iter().any(|triple| triples(":x a :C .").contains(&triple.to_string())));
    Ok(())
}
