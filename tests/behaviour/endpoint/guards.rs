use super::{PETS, Server};
use crate::support::Folder;
use oxigraph::store::Store;
use oxowl::server::Endpoint;
use oxowl::{Mode, ReasoningStore};

const INSERT: &str = "INSERT DATA { :kit a :Cat }";

#[test]
fn another_site_may_not_write() {
    let server = Server::new(PETS, "--cors --allow-origin https://app.example");
    server.update_with(&["Origin: https://other.example"], INSERT).is(403).says("--allow-origin");
    server.update_with(&["Origin: null"], INSERT).is(403);
    server.update_with(&["Host: other.example", "Origin: http://other.example"], INSERT).is(403);
    server.send("DELETE /store", &["Origin: https://other.example"], "").is(403);
    assert_eq!(server.animals(), [":tom"]);
    server.update_with(&[&format!("Origin: {}", server.url)], INSERT).is(204);
    server.update_with(&["Origin: https://app.example"], INSERT).is(204);
}

#[test]
fn other_sites_read_only_with_cors() {
    for (flags, allowed) in [("", ""), ("--cors", "*")] {
        let reply = Server::new(PETS, flags).send("GET /query", &["Origin: https://other.example"], "");
        assert_eq!(reply.header("access-control-allow-origin"), allowed);
    }
}

#[test]
fn a_token_guards_writes_only() {
    let server =
        Server::start(Folder::new().turtle("in.ttl", PETS).file("token", "s3cret\n"), "in.ttl --token-file token");
    server.update(INSERT).is(401);
    server.update_with(&["Authorization: Bearer s3cre"], INSERT).is(401);
    assert_eq!(server.animals(), [":tom"]);
    server.update_with(&["Authorization: Bearer s3cret"], INSERT).is(204);
}

#[test]
fn read_only_refuses_writes() {
    let server = Server::new(PETS, "--read-only");
    server.update(INSERT).is(403).says("read-only");
    server.send("DELETE /store", &[], "").is(403);
}

#[test]
fn load_reads_allowed_folders_only() {
    let folder =
        Folder::new().turtle("in.ttl", PETS).turtle("open/a.ttl", ":a a :Cat .").turtle("b.ttl", ":b a :Cat .");
    let server = Server::start(folder, "in.ttl --allow-dir open");
    let load = |name| server.update(&format!("LOAD <file://{}>", server.folder.path(name).display()));
    load("b.ttl").is(400).says("--allow-dir");
    load("open/../b.ttl").is(400);
    load("open/a.ttl").is(204);
    assert_eq!(server.animals(), [":a", ":tom"]);
}

#[test]
fn load_and_service_reach_allowed_hosts_only() {
    let other = Server::new(":far a :Cat .", "");
    let load = format!("LOAD <{}/store?default>", other.url);
    let query = format!("SELECT ?x {{ SERVICE <{}/query> {{ ?x a :Cat }} }}", other.url);
    let closed = Server::new(PETS, "");
    closed.update(&load).is(400).says("--allow-host");
    closed.query(&query).is(400).says("--allow-host");
    assert!(!other.get("/metrics").body.contains("route="));

    let open = Server::new(PETS, &format!("--allow-host {}", other.url.trim_start_matches("http://")));
    assert_eq!(open.select(&query), [":far"]);
    open.update(&load).is(204);
    assert_eq!(open.animals(), [":far", ":tom"]);
}

#[test]
fn what_could_never_match_cannot_be_allowed() {
    let endpoint = || Endpoint::new(ReasoningStore::new(Store::new().unwrap(), Mode::None).unwrap());
    for origin in ["", "*", "example.org", "example.org:8080", "https://*.example.org"] {
        assert_eq!(endpoint().allow_origin(origin).unwrap_err().source_name(), origin);
    }
    for host in ["", "*.example.org", "https://example.org", "example.org:", "example.org:x", "example.org?a", "a b"] {
        assert_eq!(endpoint().allow_host(host).unwrap_err().source_name(), host);
    }
    assert!(endpoint().allow_origin("https://example.org:8443/").is_ok());
    for host in ["example.org", "Example.org:80", "[::1]", "[::1]:8080"] {
        assert!(endpoint().allow_host(host).is_ok(), "{host}");
    }
}
