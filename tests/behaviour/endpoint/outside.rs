//! What `LOAD` and `SERVICE` make of the responses of a mock server on loopback.

use super::Server;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;

const XML: &str = r#"<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="x"/></head><results>
<result><binding name="x"><uri>urn:a</uri></binding></result><result><binding name="x"><uri>urn:b</uri></binding></result>
</results></sparql>"#;
const JSON: &str = r#"{"head":{"vars":["x"]},"results":{"bindings":[{"x":{"type":"uri","value":"urn:a"}},{"x":{"type":"uri","value":"urn:b"}}]}}"#;
const TRIPLE: &str = "<urn:s> <urn:p> <urn:o> .\n";

/// With no length, so that the body ends where the connection does.
fn response(status: u16, header: &str, body: &str) -> String {
    format!("HTTP/1.1 {status} Mock\r\nConnection: close\r\n{header}\r\n\r\n{body}")
}

fn ok(media_type: &str, body: &str) -> String {
    response(200, &format!("Content-Type: {media_type}"), body)
}

/// An empty endpoint, and the URL of a mock that it may reach. `respond` gets a request's method and path.
fn start(respond: impl Fn(&str, &str) -> String + Send + 'static) -> (Server, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            let mut reader = BufReader::new(stream.unwrap());
            let head = Vec::from_iter((&mut reader).lines().map(Result::unwrap).take_while(|line| !line.is_empty()));
            let length =
                head.iter().find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
            reader.read_exact(&mut vec![0; length.unwrap_or(0)]).unwrap();
            let request = Vec::from_iter(head[0].split(' '));
            _ = reader.get_mut().write_all(respond(request[0], request[1]).as_bytes());
        }
    });
    (Server::new("", &format!("--allow-host {address}")), format!("http://{address}"))
}

#[test]
fn relative_iris_resolve_against_the_url_after_a_redirect() {
    let (server, url) = start(|_, path| match path {
        "/old/data.nt" => response(302, "Location: ../new/data", ""),
        _ => ok("text/turtle", "<s> <urn:p> <#o> ."),
    });
    server.update(&format!("LOAD <{url}/old/data.nt>")).is(204);
    assert_eq!(server.select("SELECT ?s ?o { ?s <urn:p> ?o }"), [format!("{url}/new/s,{url}/new/data#o")]);
}

#[test]
fn what_is_not_the_document_fails_and_loads_nothing() {
    let (server, url) = start(|_, path| match path {
        "/page" => ok("text/html; charset=utf-8", ""),
        "/disguised" => ok("text/turtle", "<!DOCTYPE html><html><body>Log in</body></html>"),
        "/short" => response(200, "Content-Length: 999", TRIPLE),
        "/chunk" => response(200, "Transfer-Encoding: chunked", &format!("{:x}\r\n{TRIPLE}\r\n", TRIPLE.len())),
        "/unclosed" => ok(
            "application/rdf+xml",
            r#"<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Bag r:about="urn:s"/>"#,
        ),
        "/nowhere" => response(302, "Content-Type: text/turtle", TRIPLE),
        "/document" => ok("text/turtle", TRIPLE),
        status => response(status[1..].parse().unwrap(), "Location: /document", TRIPLE),
    });
    for path in ["page", "disguised", "short", "chunk", "unclosed", "nowhere", "206", "300", "304", "404"] {
        server.update(&format!("LOAD <{url}/{path}>")).is(400).says(path);
        server.update(&format!("LOAD SILENT <{url}/{path}>")).is(204);
        server.query(&format!("SELECT * {{ SERVICE <{url}/{path}> {{ ?x ?y ?z }} }}")).is(400);
    }
    assert_eq!(server.select("SELECT ?s { ?s ?p ?o }"), [""; 0]);
}

#[test]
fn into_graph_takes_the_named_graphs_too() {
    let (server, url) = start(|_, _| ok("application/trig", "<urn:a> <urn:p> 1 . <urn:own> { <urn:b> <urn:p> 2 }"));
    let graphs = || server.select("SELECT ?g ?s { GRAPH ?g { ?s <urn:p> ?o } }");
    server.update(&format!("LOAD <{url}/data> INTO GRAPH <urn:g>")).is(204);
    assert_eq!(graphs(), ["urn:g,urn:a", "urn:g,urn:b"]);
    server.update(&format!("DROP ALL ; LOAD <{url}/data>")).is(204);
    assert_eq!(graphs(), ["urn:own,urn:b"]);
}

#[test]
fn results_that_break_off_fail_wherever_they_do() {
    for (media_type, results) in [("application/sparql-results+xml", XML), ("application/sparql-results+json", JSON)] {
        let (server, url) = start(move |_, path| ok(media_type, &results[..path[1..].parse().unwrap()]));
        let query =
            |silent, length| format!("SELECT ?x {{ SERVICE {silent} <{url}/{length}> {{ ?x ?y ?z }} }} LIMIT 2");
        assert_eq!(server.select(&query("", results.len())), ["urn:a", "urn:b"]);
        for length in 0..results.len() {
            assert_eq!(server.query(&query("", length)).status, 400, "{}", &results[..length]);
        }
        assert!(!server.query(&query("SILENT", results.len() - 30)).is(200).body.contains("urn:a"));
    }
}

#[test]
fn a_redirected_query_is_posted_again_unless_the_status_is_303() {
    let (server, url) = start(|method, path| match (method, path) {
        ("POST", "/first") => response(307, "Location: /second", ""),
        ("POST", "/second") => response(303, "Location: /results", ""),
        ("GET", "/results") => ok("application/sparql-results+json", JSON),
        _ => response(405, "Allow: none", ""),
    });
    assert_eq!(server.select(&format!("SELECT ?x {{ SERVICE <{url}/first> {{ ?x ?y ?z }} }}")), ["urn:a", "urn:b"]);
}
