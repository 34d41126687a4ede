use super::{PETS, Server};
use crate::support::with_prefixes;

const TURTLE: &str = "Content-Type: text/turtle";
const GRAPH: &str = "/store?graph=http://example.org/g";

#[test]
fn consequences_follow_put_post_and_delete() {
    let server = Server::new(PETS, "");
    let send = |method, turtle| server.send(&format!("{method} {GRAPH}"), &[TURTLE], &with_prefixes(turtle));
    server.get(GRAPH).is(404);
    send("PUT", ":a a :Cat .").is(201);
    send("POST", ":b a :Cat .").is(204);
    assert_eq!(server.animals(), [":a", ":b", ":tom"]);
    send("PUT", ":c a :Cat .").is(204);
    assert_eq!(server.animals(), [":c", ":tom"]);
    send("DELETE", "").is(204);
    send("DELETE", "").is(404);
    assert_eq!(server.animals(), [":tom"]);
}

#[test]
fn graphs_come_as_they_are_stored() {
    let server = Server::new(PETS, "");
    assert_eq!(server.get("/store?default").is(200).body.lines().count(), 3);
    assert_eq!(server.get("/store").is(200).body.lines().count(), 3);
    let inferred = server.get("/store?graph=urn:oxowl:inferred");
    assert_eq!(inferred.is(200).says("example.org/Animal").body.lines().count(), 1);
}

#[test]
fn triples_posted_to_the_store_become_a_graph() {
    let server = Server::new(PETS, "");
    let reply = server.send("POST /store", &[TURTLE], &with_prefixes(":a a :Cat ."));
    server.get(reply.is(201).header("location").strip_prefix(&server.url).unwrap()).is(200).says("example.org/a");
}

#[test]
fn a_bad_document_changes_nothing() {
    let server = Server::new(PETS, "");
    server.send("PUT /store?default", &[TURTLE], &with_prefixes(":a a :Cat .\noops")).is(400).says("the body:2:");
    server.send("POST /store?default", &[TURTLE], &with_prefixes(":a a :Cat , :Dog .")).is(409);
    server.send("PUT /store?default", &["Content-Type: image/png"], "").is(415);
    server.send("PUT /store?graph=urn:oxowl:inferred", &[TURTLE], "").is(403);
    assert_eq!(server.animals(), [":tom"]);
}
