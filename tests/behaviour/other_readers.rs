//! Our output as parsers read it that share no code with ours: Rio, roxmltree, serde_json and csv.

use crate::support::{Folder, Triples, triples};
use oxigraph::model::{BlankNode, Literal, NamedNode, Term};
use rio_api::model as rio;
use rio_api::parser::{QuadsParser, TriplesParser};
use rio_turtle::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser};
use serde_json::Value;

/// Names and texts that are awkward in some syntax. The blank node is the only one, and is compared as `_:b`.
const AWKWARD: &str = r#"
    @prefix xmlns: <http://example.org/reserved/> . @prefix ns: <http://example.org/ns/> . @prefix urn: <urn:x:> .
    @prefix xml: <http://www.w3.org/XML/1998/namespace> .
    :case a <http://example.org/id/12345> . :room a <http://example.org/m²> , <http://example.org/> .
    :odd a rdf:li . :tagged a xmlns:A ; xmlns:p ns:o ; ns:p <urn:y:z> ; <http://other.org/1a> "1"^^<urn:y:type> .
    <http://example.org/Paris,_Texas> :größe <http://example.org/a?b=1&c='2'> , <http://example.org/µ.x> , <http://example.org/ª> .
    :text :is "one\r\ntwo" , "\r" , " both ends\t" , "" , "]]> <&> \"q\" 'a' \\n , ;" , "ends in \"\n\"" , "\u0085\u2028😀" ,
        "chat"@fr-ca , "01"^^xsd:token , ""^^xsd:token , "<a>b</a>"^^rdf:XMLLiteral , _:b .
    _:b <http://example.org/caf%C3%A9s> :text ."#;

fn folder() -> Folder {
    Folder::new().turtle("in.ttl", &AWKWARD.replace("_:b", "_:1"))
}

fn expected() -> Triples {
    triples(AWKWARD)
}

fn term(kind: &str, value: &str, language: Option<&str>, datatype: Option<&str>) -> String {
    let term: Term = match (kind, language, datatype) {
        ("uri", ..) => NamedNode::new(value).unwrap().into(),
        ("bnode", ..) => BlankNode::new("b").unwrap().into(),
        (_, Some(language), _) => Literal::new_language_tagged_literal(value, language).unwrap().into(),
        (_, _, Some(datatype)) => Literal::new_typed_literal(value, NamedNode::new(datatype).unwrap()).into(),
        _ => Literal::from(value).into(),
    };
    term.to_string()
}

fn spell(subject: rio::Subject<'_>, predicate: rio::NamedNode<'_>, object: rio::Term<'_>) -> String {
    let spell = |it| match it {
        rio::Term::NamedNode(node) => term("uri", node.iri, None, None),
        rio::Term::Literal(rio::Literal::Simple { value }) => term("", value, None, None),
        rio::Term::Literal(rio::Literal::LanguageTaggedString { value, language }) => {
            term("", value, Some(language), None)
        }
        rio::Term::Literal(rio::Literal::Typed { value, datatype }) => term("", value, None, Some(datatype.iri)),
        _ => term("bnode", "", None, None),
    };
    [subject.into(), predicate.into(), object].map(spell).join(" ")
}

fn of_triples<P: TriplesParser>(mut parser: P) -> Triples {
    let mut found = Triples::new();
    let mut add = |it: rio::Triple<'_>| Ok::<_, P::Error>(_ = found.insert(spell(it.subject, it.predicate, it.object)));
    parser.parse_all(&mut add).unwrap();
    found
}

fn of_quads<P: QuadsParser>(mut parser: P) -> Triples {
    let mut found = Triples::new();
    let mut add = |it: rio::Quad<'_>| Ok::<_, P::Error>(_ = found.insert(spell(it.subject, it.predicate, it.object)));
    parser.parse_all(&mut add).unwrap();
    found
}

/// Node objects with full IRIs as keys and arrays as values, which is all that we write.
fn of_json_ld(text: &str) -> Triples {
    let document: Value = serde_json::from_str(text).unwrap();
    let resource = |id: &str| {
        assert!(document["@context"].get(id.split(':').next().unwrap()).is_none(), "the context changes {id}");
        term(if id.starts_with("_:") { "bnode" } else { "uri" }, id, None, None)
    };
    let mut found = Triples::new();
    for node in document.get("@graph").unwrap_or(&document).as_array().unwrap() {
        for (key, values) in node.as_object().unwrap().iter().filter(|(key, _)| *key != "@id") {
            for value in values.as_array().unwrap() {
                value["@type"].as_str().map(resource);
                let object = match value["@value"].as_str() {
                    Some(text) => term("", text, value["@language"].as_str(), value["@type"].as_str()),
                    None => resource(value["@id"].as_str().unwrap()),
                };
                found.insert([resource(node["@id"].as_str().unwrap()), resource(key), object].join(" "));
            }
        }
    }
    found
}

fn read(syntax: &str, text: &str) -> Triples {
    let bytes = text.as_bytes();
    match syntax {
        "nt" => of_triples(NTriplesParser::new(bytes)),
        "ttl" => of_triples(TurtleParser::new(bytes, None)),
        "nq" => of_quads(NQuadsParser::new(bytes)),
        "trig" => of_quads(TriGParser::new(bytes, None)),
        "jsonld" | "json" => of_json_ld(text),
        _ => {
            // Rio neither checks names nor normalizes line ends, and drops a text of nothing but white space.
            let document = roxmltree::Document::parse(text).unwrap();
            for expected in ["one\r\ntwo", "\r"] {
                assert!(document.descendants().any(|node| node.text() == Some(expected)), "{expected:?} is lost");
            }
            of_triples(rio_xml::RdfXmlParser::new(bytes, None))
        }
    }
}

#[test]
fn every_writer_of_rdf() {
    let folder = folder();
    for syntax in ["nt", "ttl", "nq", "trig", "rdf", "jsonld"] {
        for command in ["convert", "materialize --with-input"] {
            folder.run(&format!("{command} in.ttl -o out.{syntax}")).exits(0);
            let text = String::from_utf8(folder.read(&format!("out.{syntax}"))).unwrap();
            assert_eq!(read(syntax, &text), expected(), "{command}: {text}");
        }
    }
    for syntax in ["nt", "ttl", "xml", "json"] {
        let run =
            folder.query(&format!("in.ttl --reasoning none --results-format {syntax}"), "CONSTRUCT WHERE { ?s ?p ?o }");
        assert_eq!(read(syntax, &run.exits(0).stdout), expected(), "{}", run.stdout);
    }
}

fn results(format: &str) -> String {
    let run =
        folder().query(&format!("in.ttl --reasoning none --results-format {format}"), "SELECT ?s ?p ?o { ?s ?p ?o }");
    run.exits(0).stdout.clone()
}

const XML_LANG: (&str, &str) = ("http://www.w3.org/XML/1998/namespace", "lang");

#[test]
fn results_in_xml() {
    let text = results("xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let cell = |binding: roxmltree::Node<'_, '_>| {
        let it = binding.first_element_child().unwrap();
        term(it.tag_name().name(), it.text().unwrap_or(""), it.attribute(XML_LANG), it.attribute("datatype"))
    };
    let rows = document.descendants().filter(|node| node.has_tag_name("result"));
    assert_eq!(Triples::from_iter(rows.map(|row| Vec::from_iter(row.children().map(cell)).join(" "))), expected());
}

#[test]
fn results_in_json() {
    let document: Value = serde_json::from_str(&results("json")).unwrap();
    let cell = |it: &Value| {
        term(
            it["type"].as_str().unwrap(),
            it["value"].as_str().unwrap(),
            it["xml:lang"].as_str(),
            it["datatype"].as_str(),
        )
    };
    let rows = document["results"]["bindings"].as_array().unwrap().iter();
    assert_eq!(Triples::from_iter(rows.map(|row| ["s", "p", "o"].map(|name| cell(&row[name])).join(" "))), expected());
}

#[test]
fn results_in_tsv() {
    let statements: String = results("tsv").lines().skip(1).map(|row| format!("{row} .\n")).collect();
    assert_eq!(read("ttl", &statements), expected());
}

#[test]
fn results_in_csv() {
    let plain = |term: &str| match term.parse().unwrap() {
        Term::NamedNode(iri) => iri.into_string(),
        Term::Literal(literal) => literal.value().to_owned(),
        _ => "_:1".to_owned(),
    };
    let mut wanted = Vec::from_iter(expected().iter().map(|triple| Vec::from_iter(triple.splitn(3, ' ').map(plain))));
    let mut found: Vec<Vec<String>> =
        csv::Reader::from_reader(results("csv").as_bytes()).deserialize().collect::<Result<_, _>>().unwrap();
    wanted.sort();
    found.sort();
    assert_eq!(found, wanted);
}

#[test]
fn owl_xml_has_every_text_and_only_names_that_need_no_base() {
    let run = folder().run("convert in.ttl --to owx");
    let document = roxmltree::Document::parse(&run.exits(0).stdout).unwrap();
    let literals = document.descendants().filter(|node| node.has_tag_name("Literal"));
    let literals =
        literals.map(|it| term("", it.text().unwrap_or(""), it.attribute(XML_LANG), it.attribute("datatypeIRI")));
    let wanted = expected().into_iter().filter_map(|triple| Some(triple[triple.find('"')?..].to_owned()));
    assert_eq!(Triples::from_iter(literals), Triples::from_iter(wanted));
    let iris = Vec::from_iter(document.descendants().filter_map(|node| node.attribute("IRI")));
    assert!(iris.contains(&"http://example.org/a?b=1&c='2'") && iris.iter().all(|iri| NamedNode::new(*iri).is_ok()));
}

#[test]
fn what_xml_cannot_hold_is_refused_and_leaves_no_file() {
    for text in [r"\u001B[1m", r"\u0000", r"\uFFFF"] {
        let folder = Folder::new().turtle("in.ttl", &format!(":a :p '{text}' ."));
        for command in
            ["convert in.ttl -o out.rdf", "convert in.ttl -o out.owx", "materialize in.ttl --with-input -o out.rdf"]
        {
            folder.run(command).fails(2).says("XML cannot hold");
        }
        for query in ["SELECT * { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }"] {
            folder.query("in.ttl --results-format xml", query).exits(2).says("XML cannot hold");
        }
        assert_eq!(folder.file_names(), ["in.ttl"]);
    }
    for property in ["<http://example.org/m²>", "rdf:li", "rdf:bagID", "<http://www.w3.org/2000/xmlns/p>"] {
        let folder = Folder::new().turtle("in.ttl", &format!(":a {property} 1 ."));
        folder.run("convert in.ttl -o out.rdf").fails(2).says("RDF/XML cannot hold");
    }
}

#[test]
fn manchester_syntax_has_a_frame_for_each_name_that_the_owl_api_does_not_know() {
    let folder = crate::support::ontology(
        "SubObjectPropertyOf(:p owl:topObjectProperty) SubDataPropertyOf(:d owl:topDataProperty) DataPropertyAssertion(:d :a '1'^^:T)",
    );
    folder.run("convert in.ofn -o out.omn").exits(0);
    let text = String::from_utf8(folder.read("out.omn")).unwrap();
    assert!(
        text.contains("\nObjectProperty: owl:topObjectProperty\n")
            && text.contains("\nDataProperty: owl:topDataProperty\n")
    );
    assert!(text.contains("\nDatatype: T\n"), "{text}");
    assert_eq!(folder.run("convert out.omn --to ofn").stdout, folder.run("convert in.ofn --to ofn").stdout);
}
