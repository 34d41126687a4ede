//! Past each limit comes a refusal that names it.

use crate::endpoint::Server;
use crate::support::{Folder, document, ontology, with_prefixes};
use std::io::Write;

fn nest(depth: usize, open: &str, middle: &str, close: &str) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

/// In each syntax, a file that says `:a a :r some (:r some … :B)`.
fn deep_expressions(depth: usize) -> [(&'static str, String); 6] {
    let (owl, rdf) = ("http://www.w3.org/2002/07/owl#", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
    let turtle = nest(depth, "[ owl:onProperty :r ; owl:someValuesFrom ", ":B", " ]");
    let functional = nest(depth, "ObjectSomeValuesFrom(:r ", ":B", ")");
    let manchester = nest(depth, "<x:r> some (", "<x:B>", ")");
    let open = "<ObjectSomeValuesFrom><ObjectProperty IRI='x:r'/>";
    let owl_xml = nest(depth, open, "<Class IRI='x:B'/>", "</ObjectSomeValuesFrom>");
    let open = "<Restriction><onProperty rdf:resource='x:r'/><someValuesFrom>";
    let rdf_xml = nest(depth, open, "<Class rdf:about='x:B'/>", "</someValuesFrom></Restriction>");
    let open = format!(r#"{{"{owl}onProperty": {{"@id": "x:r"}}, "{owl}someValuesFrom": ["#);
    let json = nest(depth, &open, r#"{"@id": "x:B"}"#, "]}");
    let namespaces = format!("xmlns='{owl}' xmlns:rdf='{rdf}'");
    [
        ("in.ttl", with_prefixes(&format!(":a a {turtle} ."))),
        ("in.ofn", document(&format!("ClassAssertion({functional} :a)"))),
        ("in.omn", format!("Ontology: Individual: <x:a> Types: {manchester}")),
        (
            "in.owx",
            format!(
                "<Ontology {namespaces}><ClassAssertion>{owl_xml}<NamedIndividual IRI='x:a'/></ClassAssertion></Ontology>"
            ),
        ),
        (
            "in.rdf",
            format!("<rdf:RDF {namespaces}><Thing rdf:about='x:a'><rdf:type>{rdf_xml}</rdf:type></Thing></rdf:RDF>"),
        ),
        ("in.jsonld", format!(r#"{{"@id": "x:a", "{rdf}type": {json}}}"#)),
    ]
}

#[test]
fn nesting_is_bounded_in_every_syntax() {
    for (name, text) in deep_expressions(20_000) {
        let folder = Folder::new().file(name, text);
        // RDF has no nesting of its own, so there only the axiom is lost.
        let code = if ["in.ttl", "in.rdf"].contains(&name) { 3 } else { 2 };
        folder.run(&format!("materialize {name} --strict")).fails(code).says("--max-depth");
    }
}

#[test]
fn nesting_may_be_raised() {
    for (name, text) in deep_expressions(500) {
        let folder = Folder::new().file(name, text);
        folder.run(&format!("materialize {name} --max-depth 2000")).writes("").is_complete();
        folder.run(&format!("convert {name} --max-depth 2000 --to omn")).exits(0);
    }
}

#[test]
fn deep_data_is_no_expression() {
    let folder = Folder::new().turtle("in.ttl", &format!(":a :r {} .", nest(20_000, "[ :r ", ":b", " ]")));
    for syntax in ["ttl", "rdf", "jsonld", "ofn"] {
        folder.run(&format!("convert in.ttl -o out.{syntax}")).exits(0);
        assert!(
            folder.run(&format!("materialize out.{syntax}")).is_complete().report["input_triples"].as_u64()
                > Some(20_000)
        );
    }
}

#[test]
fn nesting_is_bounded_in_sparql() {
    let filter = |depth| format!("ASK {{ FILTER {} }}", nest(depth, "(", "1", ")"));
    let folder = Folder::new().turtle("in.ttl", ":a a :A .").file("deep", filter(100_000)).file("fine", filter(300));
    let folder = folder.file("long", format!("ASK {{ FILTER (1 {}) }}", "+ 1 ".repeat(100_000)));
    folder.run("query in.ttl --query-file deep").fails(2).says("deep:1:").says("--max-depth");
    folder.run("query in.ttl --query-file long").fails(2).says("long:1:");
    folder.run("query in.ttl --query-file fine --max-depth 400").exits(0);
}

#[test]
fn entities_may_not_multiply() {
    let laughs = |levels: usize| {
        let entity = |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
        let entities: String = (0..levels).map(entity).collect();
        let xml = format!("<!DOCTYPE A [<!ENTITY e0 'ha'>{entities}]><A xmlns='x:'><p>&e{levels};</p></A>");
        Folder::new().file("in.rdf", xml)
    };
    laughs(30).run("materialize in.rdf").fails(3).says("in.rdf").says("--max-entity-mb");
    laughs(6).run("materialize in.rdf").exits(0);
    laughs(6).run("materialize in.rdf --max-entity-mb 1").fails(3);
}

#[test]
fn unpacked_size_is_bounded() {
    let folder = Folder::new().file("in.nt.zst", zstd::encode_all(&b"# comment\n".repeat(500_000)[..], 1).unwrap());
    folder.run("materialize in.nt.zst --max-unpacked-mb 2").fails(3).says("in.nt.zst").says("--max-unpacked-mb");
    folder.run("materialize in.nt.zst --max-unpacked-mb 5").exits(0);
}

/// Its closure has `length * (length - 1) / 2` more triples.
fn chain(length: usize) -> Folder {
    let links: String = (0..length).map(|n| format!(":n{n} :r :n{} .\n", n + 1)).collect();
    Folder::new().turtle("in.ttl", &format!(":r a owl:TransitiveProperty . {links}"))
}

#[test]
fn inferred_triples_are_bounded() {
    chain(100).run("materialize in.ttl --max-inferred 4950").exits(0);
    chain(100).run("materialize in.ttl --max-inferred 4949").fails(3).says("--max-inferred");
    chain(100_000).run("materialize in.ttl --max-inferred 100000").fails(3).says("--max-inferred");
}

#[test]
fn a_write_past_a_limit_changes_nothing() {
    let server = Server::new(":A rdfs:subClassOf :B , :C . :a a :A .", "--max-inferred 4");
    server.update("INSERT DATA { :b a :A . :c a :A }").is(422);
    server.update("INSERT DATA { :d a :A }").is(204);
    assert_eq!(server.select("SELECT ?x { ?x a :B }"), [":a", ":d"]);
}

#[test]
fn witnesses_are_bounded() {
    let axioms: String = (0..500).map(|n| format!("SubClassOf(:C{n} ObjectSomeValuesFrom(:r :C{}))", n + 1)).collect();
    let folder = ontology(&format!("{axioms} ClassAssertion(:C0 :a) SubClassOf(ObjectSomeValuesFrom(:r :C500) :D)"));
    folder.run("materialize in.ofn --max-witnesses 100").fails(3).says("--max-witnesses");
    folder.run("materialize in.ofn --max-witnesses 10000").exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_is_bounded_by_the_flag_and_by_the_system() {
    let members: String = (0..100_000).map(|n| format!(":n{n} :in :club .")).collect();
    let folder = Folder::new()
        .turtle("in.ttl", &format!(":knows owl:propertyChainAxiom ( :in [ owl:inverseOf :in ] ) . {members}"));
    let folder = folder.file("out.nt", "old");
    folder.run("materialize in.ttl -o out.nt --max-memory-mb 200").fails(3).says("--max-memory-mb");
    folder.shell("ulimit -v 1000000; oxowl materialize in.ttl -o out.nt --threads 2").fails(3).says("memory");
    assert_eq!((folder.file_names(), folder.read("out.nt")), (vec!["in.ttl".into(), "out.nt".into()], b"old".into()));
}

#[cfg(unix)]
#[test]
fn a_small_stack_is_no_limit() {
    for (name, text) in deep_expressions(90) {
        Folder::new().file(name, text).shell(&format!("ulimit -s 512; oxowl materialize {name} --strict")).exits(0);
    }
}

#[test]
fn requests_are_bounded_in_size() {
    let server = Server::new(":a a :A .", "--max-request-mb 1");
    let chunked = ["Content-Type: application/sparql-update", "Transfer-Encoding: chunked"];
    server.send("POST /update", &chunked, &"#".repeat((1 << 20) + 1)).is(413).says("over 1 MB: see --max-request-mb");
    server.update(&"#".repeat(1 << 20)).is(204);
}

#[test]
fn requests_are_bounded_in_number() {
    let server = Server::new(":a a :A .", "--max-requests 1");
    let mut slow = std::net::TcpStream::connect(server.url.strip_prefix("http://").unwrap()).unwrap();
    let head = "Host: localhost\r\nContent-Type: application/sparql-query\r\nContent-Length: 9\r\nExpect: 100-continue";
    write!(slow, "POST /query HTTP/1.1\r\n{head}\r\n\r\n").unwrap();
    // The server asks for the body once the request has its place.
    slow.peek(&mut [0]).unwrap();
    assert_eq!(server.get("/report").is(503).says("--max-requests").header("Retry-After"), "1");
    server.get("/health").is(200);
    drop(slow);
    assert!((0..1000).any(|_| server.get("/report").status == 200));
}

#[test]
fn a_comparison_does_not_pass_for_an_iri() {
    let deep = nest(300_000, "(", "1", ")");
    let sum = "1+".repeat(300_000) + "1";
    for (long, limit) in [(deep, "--max-depth"), (sum, "20000 terms")] {
        for form in [
            "ASK{FILTER(1<@&&2>1)}",
            "ASK{FILTER(?é<=@&&2>1)}",
            "ASK{?s ?p true.FILTERstr(1<@&&2>1)}",
            "ASK{FILTER <urn:f>(EXISTS{}<@&&2>1)}",
            "ASK{BIND((1)<@&&2>1 AS ?x)}",
            "ASK{{SELECT(1<@&&2>1 AS ?x){}}}",
            "SELECT*{}ORDER BY(1<@&&2>1)",
            "ASK{FILTER(1<'>'&&@&&'')}",
            "ASK{FILTER(1<2#>\n&&@)}",
            "ASK{#\rFILTER(@)}",
        ] {
            let folder = Folder::new().turtle("in.ttl", "").file("q", form.replace('@', &long));
            folder.run("query in.ttl --query-file q").fails(2).says(limit);
        }
    }
}

#[test]
fn no_spelling_hides_the_size_of_a_query() {
    for (query, cause) in [
        (format!("ASK{{FILTER({}true)}}", "!".repeat(300_000)), "20000 terms"),
        (format!("ASK{{FILTER(true{})}}", "-1".repeat(300_000)), "20000 terms"),
        (format!("ASK{{{}}}", "<".repeat(300_000)), "20000 terms"),
        (format!("ASK{{FILTER:f(1<{}&&2>1)}}", nest(300_000, "(", "1", ")")), "an IRI or a comparison"),
    ] {
        Folder::new().turtle("in.ttl", "").file("q", query).run("query in.ttl --query-file q").fails(2).says(cause);
    }
}

#[test]
fn an_iri_does_not_pass_for_a_comparison() {
    let iris: Vec<_> = (0..300).map(|n| format!("<urn:x:(({n}'s#(>")).collect();
    let (row, list) = (iris.join(" "), iris.join(","));
    for pattern in [
        format!("?s ?p ?o VALUES (?a ?b) {{ ({0} {0}) }} FILTER(?a IN ({list}))", iris[0]),
        format!("?s ?p ?o VALUES ?a {{ {row} }} FILTER(?a={}&&1<(2)&&2>1)", iris[0]),
        format!("?s ?p ?o FILTER(1<2) FILTER NOT EXISTS {{ ?s :filter ({0} {0}) }}", iris[0]),
        format!("?s ?p ?o {{ SELECT (COUNT(DISTINCT {}) AS ?n) {{}} }}", iris[0]),
    ] {
        let folder = Folder::new().turtle("in.ttl", ":a :p :b .");
        assert_eq!(folder.select("in.ttl", &format!("SELECT ?s {{ {pattern} }}")), [":a"]);
    }
    let server = Server::new("", "");
    server.update(&format!("INSERT DATA {{ :a :p ({row}) }}")).is(204);
    assert_eq!(server.select("SELECT (COUNT(*) AS ?n) { ?list rdf:first ?member }"), ["300"]);
}

#[test]
fn a_request_limit_under_a_megabyte_is_given_in_bytes() {
    Server::new(":a a :A .", "--max-request-mb 0").update("#").is(413).says("over 0 bytes");
}
