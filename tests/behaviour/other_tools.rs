//! Files as other tools write them.

use crate::support::{Folder, Run, document, lines};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

fn convert(name: &str, text: impl AsRef<[u8]>, flags: &str) -> Run {
    Folder::new().file(name, text).run(&format!("convert {name} --to nt {flags}"))
}

/// The body starts on line 2.
fn rdf_xml(body: &str) -> String {
    format!(
        "<rdf:RDF xmlns:rdf='{RDF}' xmlns='http://example.org/' xml:base='http://example.org/'>\n{body}\n</rdf:RDF>"
    )
}

fn about_a(properties: &str) -> String {
    rdf_xml(&format!("<rdf:Description rdf:about='a'>{properties}</rdf:Description>"))
}

fn owl_xml(members: &str) -> String {
    format!("<Ontology xmlns='http://www.w3.org/2002/07/owl#' xml:base='http://example.org/zoo'>{members}</Ontology>")
}

#[test]
fn owl_xml_names_are_appended_where_the_owl_api_has_cut_them_off() {
    for (name, iri, warns) in [
        ("/Cat", "http://example.org/zoo/Cat", false),
        ("-keepers#tom", "http://example.org/zoo-keepers#tom", false),
        ("_0001", "http://example.org/zoo_0001", false),
        ("#Cat", "http://example.org/zoo#Cat", false),
        ("", "http://example.org/zoo", false),
        ("//other.org/Cat", "http://other.org/Cat", true),
        ("Cat", "http://example.org/Cat", true),
    ] {
        let assertion = format!("<AnnotationProperty abbreviatedIRI='rdfs:seeAlso'/><IRI>{name}</IRI><IRI>urn:x</IRI>");
        let members = format!(
            "<Declaration><Class IRI='{name}'/></Declaration><AnnotationAssertion>{assertion}</AnnotationAssertion>"
        );
        let run = convert("in.owx", owl_xml(&members), "");
        run.writes(&format!("<{iri}> a owl:Class ; rdfs:seeAlso <urn:x> ."));
        assert_eq!(run.stderr.contains("the OWL API"), warns, "{name}");
    }
}

#[test]
fn an_inner_base_ends_with_its_element() {
    let members = "<SubClassOf xml:base='farm'><Class IRI='#A'/><Class xml:base='/barn' IRI='/B'/></SubClassOf>
                   <Declaration><Class IRI='#C'/></Declaration>";
    convert("in.owx", owl_xml(members), "--base http://unused.org/")
        .writes(r":farm\#A a owl:Class ; rdfs:subClassOf :barn\/B . :barn\/B a owl:Class . :zoo\#C a owl:Class .");
}

/// `:a rdfs:label "color"` with this tag, in each way that a syntax has of saying so.
fn labelled(tag: &str) -> Vec<(&'static str, String)> {
    let (a, label) = ("http://example.org/a", "http://www.w3.org/2000/01/rdf-schema#label");
    let element = format!("<label xmlns='http://www.w3.org/2000/01/rdf-schema#' xml:lang='{tag}'>color</label>");
    let json = |context: &str, value: &str| {
        format!(r#"{{"@context": {{{context}}}, "@id": "{a}", "l": {value}}}"#).replace("LABEL", label)
    };
    vec![
        ("in.nt", format!("<{a}> <{label}> \"color\"@{tag} .\n")),
        ("in.ttl", format!("PREFIX : <http://example.org/>\n# it's\n:a <{label}> '''color'''@{tag}.")),
        ("in.rdf", about_a(&element)),
        (
            "in.rdf",
            about_a(&element.replace(&format!("xml:lang='{tag}'"), ""))
                .replace("xml:base", &format!("xml:lang='{tag}' xml:base")),
        ),
        ("in.ofn", document(&format!("AnnotationAssertion(rdfs:label :a 'color'@{tag})"))),
        (
            "in.owx",
            owl_xml(&format!(
                "<AnnotationAssertion><AnnotationProperty IRI='{label}'/><IRI>{a}</IRI><Literal xml:lang='{tag}'>color</Literal></AnnotationAssertion>"
            )),
        ),
        ("in.jsonld", json(r#""l": "LABEL""#, &format!(r#"{{"@value": "color", "@language": "{tag}"}}"#))),
        ("in.jsonld", json(r#""l": "LABEL", "in": "@language""#, &format!(r#"{{"in": "{tag}", "@value": "color"}}"#))),
        (
            "in.jsonld",
            json(&format!(r#""@language": "de", "l": {{"@id": "LABEL", "@language": "{tag}"}}"#), r#""color""#),
        ),
        ("in.jsonld", json(r#""l": {"@id": "LABEL", "@container": "@language"}"#, &format!(r#"{{"{tag}": "color"}}"#))),
    ]
}

#[test]
fn a_bad_language_tag_is_mended_or_dropped_in_every_syntax() {
    for (name, text) in labelled("en_US") {
        let run = Folder::new().file(name, &text).run(&format!("materialize {name} --with-input --strict"));
        run.writes(":a rdfs:label 'color'@en-us .").says("is no language tag, and was read as").is_complete();
    }
    for (name, text) in labelled("portuguese") {
        let run = Folder::new().file(name, &text).run(&format!("materialize {name} --with-input"));
        run.writes(":a rdfs:label 'color' .").says("\"portuguese\" was dropped");
        assert_eq!(run.report["skipped"].as_array().unwrap().len(), 1, "{text}");
    }
    let frames = "Prefix: : <http://example.org/>\nOntology:\nClass: :a Annotations: rdfs:label \"color\"@en_US";
    convert("in.omn", frames, "").writes(":a a owl:Class ; rdfs:label 'color'@en-us .");
}

#[test]
fn what_only_looks_like_a_language_tag_stays() {
    let turtle = ":a :p '\"x\"@en_US' , \"\"\"\n'y'@en_US\"\"\" , <urn:it's@en_US> .";
    let run = Folder::new().turtle("in.ttl", turtle).run("convert in.ttl --to nt");
    assert_eq!(run.writes(turtle).stderr, "");
}

#[test]
fn a_datatype_that_implies_a_language_keeps_it() {
    for datatype in ["langString", "PlainLiteral"] {
        convert("in.rdf", about_a(&format!("<p rdf:datatype='{RDF}{datatype}' xml:lang='en'>x</p>")), "")
            .writes(":a :p 'x'@en .");
    }
    convert("in.rdf", about_a(&format!("<p rdf:datatype='{RDF}langString'>x</p>")), "")
        .writes(":a :p 'x' .")
        .says("has no language");
}

#[test]
fn rdf_xml_of_1999_needs_no_prefix_on_attributes() {
    let body = "<rdf:Description about='a' type='A'><p resource='b'/><p parseType='Literal'><i/></p></rdf:Description>";
    convert("in.rdf", rdf_xml(body), "")
        .writes(":a a :A ; :p :b , '<i xmlns=\"http://example.org/\"></i>'^^rdf:XMLLiteral .");
}

#[test]
fn a_type_alone_makes_a_propertys_value_a_node() {
    let folder = Folder::new().file("in.rdf", about_a("<p rdf:type='A'/>"));
    assert_eq!(folder.select("in.rdf", "SELECT ?c { <http://example.org/a> ?p [ a ?c ] }"), [":A"]);
}

const MISPLACED: [(&str, &str); 6] = [
    ("<B rdf:about='x'><p rdf:about='y'/></B>", "write rdf:resource"),
    ("<B rdf:resource='x'/>", "write rdf:about"),
    ("<B rdf:about='x'><p rdf:parseType='Resource' rdf:resource='y'/></B>", "beside rdf:parseType"),
    ("<B rdf:about='x' name='y'/>", "needs a prefix"),
    ("<B rdf:about='x'><p>text<B/></p></B>", "a text value"),
    ("<B rdf:about='old tom'/>", "is no IRI"),
];

#[test]
fn a_fault_in_rdf_xml_is_an_error_or_costs_only_its_own_element() {
    for (bad, cause) in MISPLACED {
        let text = rdf_xml(&format!("<A rdf:about='a'/>\n{bad}\n<A rdf:about='b'/>"));
        convert("in.rdf", &text, "").fails(2).says("in.rdf:3:").says(cause);
        let run = Folder::new().file("in.rdf", text).run("materialize in.rdf --with-input --lenient");
        assert_eq!(run.writes(":a a :A . :b a :A .").says(cause).report["skipped_lines"], 1);
    }
}

#[test]
fn a_bad_iri_costs_only_its_triples_each_time() {
    let text = about_a("<p rdf:resource='x y'/><q rdf:resource='x y'/><p rdf:resource='b'/>");
    convert("in.rdf", text, "--lenient").writes(":a :p :b .").says("2 in all");
}

#[test]
fn tags_that_do_not_match_are_never_skipped() {
    for bad in ["<A rdf:about='a'></p><p rdf:resource='b'/></A>", "<A rdf:about='a'><p></A>"] {
        convert("in.rdf", rdf_xml(&format!("{bad}<A rdf:about='b'/>")), "--lenient").fails(2).says("in.rdf:");
    }
}

#[test]
fn what_json_ld_drops_is_reported() {
    let text = r#"{"@context": {"p": "http://example.org/p", "meant": null}, "@id": "http://example.org/a", "@tpye": "urn:A",
        "p": [1, {"@id": "http://example.org/b c"}], "meant": 2, "nmae": {"@id": "urn:inner", "p": 3}}"#;
    let run = Folder::new().file("in.jsonld", text).run("materialize in.jsonld --with-input");
    run.writes(":a :p 1 .").says("\"nmae\" was dropped").says("\"@tpye\" was dropped").says("b c");
    assert_eq!(run.report["skipped"].as_array().unwrap().len(), 3);
    Folder::new().file("in.jsonld", text).run("materialize in.jsonld --strict").fails(3);
}

#[test]
fn comments_and_empty_graphs_do_not_hide_the_syntax() {
    let text = "Prefix # a\n(:=<http://example.org/>) Ontology # b\n( SubClassOf # c\n(:A :B))";
    assert_eq!(Folder::new().file("in.txt", text).axioms("in.txt"), lines("SubClassOf(:A :B)"));
    convert("in.txt", "{ } { <urn:a> <urn:p> <urn:b> }", "").writes("<urn:a> <urn:p> <urn:b> .");
}

#[test]
fn a_literal_may_be_larger_than_a_parsers_buffer() {
    let (value, query) = ("x".repeat(17 << 20), "SELECT (STRLEN(?o) AS ?n) { ?s ?p ?o }");
    for (name, text) in [
        ("in.ttl", format!("PREFIX : <urn:> :a :p '''{}''' .", value.replace("xxxxxxxx", "xxxxxxx\n"))),
        ("in.jsonld", format!(r#"{{"@id": "urn:a", "urn:p": "{value}"}}"#)),
    ] {
        assert_eq!(Folder::new().file(name, text).select(name, query), [value.len().to_string()]);
    }
}

#[test]
fn the_obo_format_is_named() {
    for text in ["format-version: 1.2\n", "! a comment\n[Term]\nid: X:1\n", "ontology: x\n\n[Typedef]\nid: p\n"] {
        convert("in.obo", text, "").fails(2).says("OBO");
    }
}
