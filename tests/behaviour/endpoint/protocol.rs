use super::{PETS, Server, encoded};

const FORM: &str = "Content-Type: application/x-www-form-urlencoded";
const ANIMALS: &str = "SELECT ?x { ?x a :Animal }";

#[test]
fn a_query_comes_by_get_by_form_or_as_the_body() {
    let (server, query) = (Server::new(PETS, ""), encoded(ANIMALS));
    for route in ["/query", "/sparql"] {
        server.get(&format!("{route}?query={query}")).is(200).says("example.org/tom");
        server.send(&format!("POST {route}"), &[FORM], &format!("query={query}")).is(200).says("example.org/tom");
    }
    assert_eq!(server.animals(), [":tom"]);
}

#[test]
fn an_update_comes_by_post_only() {
    let (server, update) = (Server::new(PETS, ""), encoded("INSERT DATA { :kit a :Cat }"));
    server.get(&format!("/sparql?update={update}")).is(400);
    server.send("POST /query", &[FORM], &format!("update={update}")).is(400);
    assert_eq!(server.animals(), [":tom"]);
    server.send("POST /sparql", &[FORM], &format!("update={update}")).is(204);
    assert_eq!(server.animals(), [":kit", ":tom"]);
}

#[test]
fn the_accept_header_chooses_the_format() {
    let server = Server::new(PETS, "");
    let ask = |query: &str, accept: &str| {
        server.send(&format!("GET /query?query={}", encoded(query)), &[&format!("Accept: {accept}")], "")
    };
    for (query, accept, expected) in [
        (ANIMALS, "*/*", "application/sparql-results+json"),
        (ANIMALS, "text/csv;q=0.5, application/sparql-results+xml", "application/sparql-results+xml"),
        (ANIMALS, "text/*, text/csv;q=0", "text/tab-separated-values"),
        ("DESCRIBE :tom", "*/*", "application/n-triples"),
        ("DESCRIBE :tom", "text/html, text/turtle;q=0.1", "text/turtle"),
    ] {
        assert!(ask(query, accept).is(200).says("tom").header("content-type").starts_with(expected), "{accept}");
    }
    ask(ANIMALS, "image/png").is(406).says("text/csv");
}

#[test]
fn a_request_may_choose_how_to_reason() {
    let server = Server::new(PETS, "");
    assert!(server.select(&format!("# reasoning: none\n{ANIMALS}")).is_empty());
    assert!(!server.get(&format!("/query?reasoning=none&query={}", encoded(ANIMALS))).is(200).body.contains("tom"));
    server.get(&format!("/query?reasoning=some&query={}", encoded(ANIMALS))).is(400).says("materialized");
    let plain = Server::new(PETS, "--reasoning none");
    assert!(plain.animals().is_empty());
    assert_eq!(plain.select(&format!("# reasoning: materialized\n{ANIMALS}")), [":tom"]);
}

#[test]
fn the_dataset_parameters_outrank_from() {
    let server = Server::new(":g { :a :p 1 } :h { :b :p 1 }", "");
    let (query, graph) = (encoded("SELECT ?x FROM :g { ?x :p 1 }"), encoded("http://example.org/h"));
    let reply = server.get(&format!("/query?query={query}&default-graph-uri={graph}"));
    assert!(!reply.is(200).says("example.org/b").body.contains("example.org/a"));
}

#[test]
fn a_malformed_request_gets_its_place_and_the_server_goes_on() {
    let server = Server::new(PETS, "");
    server.query("SELECT *\n{ ?x ?y }").is(400).says("the query:2:");
    server.update("INSERT DATA { ?x }").is(400).says("the update:1:");
    server.query(&format!("ASK {}", "{".repeat(100_000))).is(400).says("nested");
    server.get("/query?query=%FF").is(400).says("UTF-8");
    server.send("POST /query", &["Content-Type: text/plain"], ANIMALS).is(415);
    server.get("/nowhere").is(404);
    assert_eq!(server.animals(), [":tom"]);
}

#[test]
fn a_long_result_is_streamed_whole() {
    let server = Server::new(&(0..200).map(|n| format!(":n{n} a :N . ")).collect::<String>(), "");
    let reply = server.query("SELECT * { ?x a :N . ?y a :N }");
    assert_eq!((reply.header("transfer-encoding"), reply.body.lines().count()), ("chunked", 40_001));
}

#[test]
fn the_service_description_names_the_regime() {
    Server::new(PETS, "").get("/sparql").is(200).says("entailment/OWL-Direct").says("SPARQL11Update");
    Server::new(PETS, "--reasoning none").get("/query").is(200).says("entailment/Simple");
}
