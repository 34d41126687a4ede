use super::{PETS, Server};
use std::sync::atomic::{AtomicBool, Ordering};

#[test]
fn a_delete_takes_its_consequences_along() {
    let server = Server::new(&format!("{PETS} :tom owl:sameAs :thomas ."), "");
    assert_eq!(server.animals(), [":thomas", ":tom"]);
    server.update("DELETE DATA { :tom owl:sameAs :thomas }").is(204);
    assert_eq!(server.animals(), [":tom"]);
    server.update("DELETE DATA { :Cat rdfs:subClassOf :Animal }").is(204);
    assert!(server.animals().is_empty());
}

#[test]
fn where_sees_consequences_and_delete_removes_assertions_only() {
    let server = Server::new(PETS, "");
    server.update("INSERT DATA { :kit a :Cat } ; INSERT { ?x :isFed true } WHERE { ?x a :Animal }").is(204);
    assert_eq!(server.select("SELECT ?x { ?x :isFed true }"), [":kit", ":tom"]);
    server.update("DELETE WHERE { ?x a :Animal } ; DELETE WHERE { GRAPH ?g { ?x a :Animal } }").is(204);
    assert_eq!(server.animals(), [":kit", ":tom"]);
}

#[test]
fn a_triple_moves_between_asserted_and_inferred() {
    let server = Server::new(PETS, "");
    let inferred = || server.select("SELECT ?x { GRAPH <urn:oxowl:inferred> { ?x a :Animal } }");
    server.update("INSERT DATA { :tom a :Animal }").is(204);
    assert!(inferred().is_empty());
    server.update("DELETE DATA { :tom a :Animal }").is(204);
    assert_eq!(inferred(), [":tom"]);
}

#[test]
fn a_request_happens_whole_or_not_at_all() {
    let server = Server::new(PETS, "");
    let then = |operation| server.update(&format!("INSERT DATA {{ :kit a :Cat }} ; {operation}"));
    then("INSERT DATA { :tom a :Dog }").is(409).says("tom").says("Disjoint");
    then("INSERT DATA { GRAPH <urn:oxowl:inferred> { :a :b :c } }").is(403).says("own graph");
    then("CLEAR GRAPH <urn:oxowl:meta>").is(403);
    then("DROP GRAPH :missing").is(400);
    assert_eq!(server.animals(), [":tom"]);
    then("INSERT DATA { :tom a :Dog } ; DELETE DATA { :tom a :Cat }").is(204);
    assert_eq!(server.animals(), [":kit"]);
}

#[test]
fn clear_all_and_drop_all_leave_nothing() {
    for operation in ["CLEAR ALL", "DROP ALL"] {
        let server = Server::new(&format!("{PETS} :g {{ :kit a :Cat }}"), "");
        server.update(operation).is(204);
        assert!(server.select("SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }").is_empty());
    }
}

#[test]
fn readers_never_see_a_fact_without_its_consequences() {
    let (server, is_done) = (Server::new(PETS, ""), AtomicBool::new(false));
    let query = "SELECT (SUM(IF(?c = :Cat, 1, -1)) AS ?excess) { ?x a ?c FILTER (?c IN (:Cat, :Animal)) }";
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    assert_eq!(server.select(query), ["0"]);
                }
            });
        }
        let cats = |round: usize| (0..20).map(|n| format!(":cat{round}-{n} a :Cat . ")).collect::<String>();
        let step = |round| format!("INSERT DATA {{ {} }} ; DELETE DATA {{ {} }}", cats(round + 1), cats(round));
        let statuses: Vec<u16> = (0..100).map(|round| server.update(&step(round)).status).collect();
        is_done.store(true, Ordering::Relaxed);
        assert_eq!(statuses, [204; 100]);
    });
    assert_eq!(server.animals().len(), 21);
}

#[test]
fn consequences_and_refusals_are_explained_in_either_mode() {
    for flags in ["", "--reasoning query-time"] {
        let server = Server::new(PETS, flags);
        server.get("/explain?triple=:tom+a+:Animal").is(200).says(r#""because": "by Cat SubClassOf Animal""#);
        server.get("/explain?triple=:tom+a+:Dog").is(200).says(r#""answer": "no""#);
        server.get("/explain?inconsistency").is(200).says(r#""answer": "no""#);
        server
            .send("POST /explain", &["Accept: text/plain"], "axiom=tom+Type+not+Dog&justify")
            .says("none can be left out");
        server.get("/explain").is(400);
        server.get("/explain?triple=:tom+a+:Animal&all=0").is(400).says("from 1 up");
        server.get("/explain?triple=:tom+a+:Animal&all=1").is(200);
        server.get("/explain?triple=:tom").is(400).says("the triple:1:");
    }
    let refusal = Server::new(PETS, "").update("INSERT DATA { :tom a :Puppy . :Puppy rdfs:subClassOf :Dog }");
    refusal.is(409).says("tom Type Cat").says("Puppy SubClassOf Dog");
    assert!(!refusal.body.contains("Animal"));
}

#[test]
fn an_insert_beside_a_transfer_sees_the_consequences() {
    let insert = "INSERT { GRAPH :h { ?s ?p ?o } } WHERE { ?s ?p ?o }";
    for update in [
        format!("ADD DEFAULT TO :g; {insert}"),
        format!("{insert}; COPY DEFAULT TO :g"),
        format!("ADD DEFAULT TO DEFAULT; ADD DEFAULT TO :g; {}", insert.replace('?', "$")),
        "ADD DEFAULT TO :g; INSERT { GRAPH :h { ?o ?p ?s } } WHERE { ?o ?p ?s }".to_owned(),
    ] {
        let server = Server::new(PETS, "");
        server.update(&update).is(204);
        assert_eq!(server.select("SELECT ?c { GRAPH :g { :tom a ?c } }"), [":Cat"], "{update}");
        assert_eq!(server.select("SELECT ?c { GRAPH :h { :tom a ?c } }"), [":Animal", ":Cat"], "{update}");
    }
}
