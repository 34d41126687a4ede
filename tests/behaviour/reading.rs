//! Syntaxes, XML, large files and imports.

use crate::support::{Folder, Run, quads, with_prefixes};
use flate2::{Compression, write::GzEncoder};
use oxigraph::io::{RdfFormat, RdfSerializer};
use std::io::Write;

const INPUT: &str = ":A rdfs:subClassOf [ owl:onProperty :r ; owl:allValuesFrom :B ] . :a a :A ; :r :b .";
const INFERRED: &str = ":b a :B .";

fn serialize(turtle: &str, extension: &str) -> Vec<u8> {
    let mut writer = RdfSerializer::from_format(RdfFormat::from_extension(extension).unwrap()).for_writer(Vec::new());
    quads(turtle).iter().for_each(|quad| writer.serialize_quad(quad).unwrap());
    writer.finish().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn read(name: &str, content: impl AsRef<[u8]>) -> Run {
    Folder::new().file(name, content).run(&format!("materialize {name}"))
}

#[test]
fn every_syntax_plain_gzipped_and_piped() {
    for extension in ["ttl", "nt", "nq", "trig", "rdf", "jsonld"] {
        let bytes = serialize(INPUT, extension);
        read(&format!("in.{extension}"), &bytes).writes(INFERRED);
        read(&format!("in.{extension}.gz"), gzip(&bytes)).writes(INFERRED);
        Folder::new().pipe("materialize -", gzip(&bytes)).writes(INFERRED);
        Folder::new().pipe(&format!("materialize - --format {extension}"), bytes).writes(INFERRED);
    }
}

#[test]
fn base_resolves_relative_iris() {
    let folder = Folder::new().turtle("in.ttl", "<A> rdfs:subClassOf <B> . <a> a <A> .");
    folder.run("materialize in.ttl --base http://example.org/").writes(":a a :B .");
}

/// RDF/XML in which `:A` is below `:B`.
fn xml(prolog: &str, body: &str) -> String {
    format!(
        r#"{prolog}
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/"
                 xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xml:base="http://example.org/">
          <rdf:Description rdf:about="A"><rdfs:subClassOf rdf:resource="B"/></rdf:Description>
          {body}
        </rdf:RDF>"#
    )
}

#[test]
fn xml_in_latin_1() {
    let text = xml(r#"<?xml version="1.0" encoding="ISO-8859-1"?>"#, r#"<A rdf:about="café"/>"#);
    let bytes: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    read("in.rdf", bytes).writes(":café a :B .");
}

#[test]
fn xml_in_utf_16() {
    let text = xml("\u{FEFF}<?xml version='1.0' encoding='UTF-16'?>", r#"<A rdf:about="café"/>"#);
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        read("in.rdf", text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()).writes(":café a :B .");
    }
}

#[test]
fn xml_with_single_quoted_entities() {
    let text = xml("<!DOCTYPE rdf:RDF [ <!ENTITY ex 'http://example.org/'> ]>", r#"<A rdf:about="&ex;a"/>"#);
    read("in.owl", text).writes(":a a :B .");
}

#[test]
fn xml_with_a_repeated_id() {
    read("in.owl", xml("", r#"<C rdf:ID="a"/> <A rdf:ID="a"/>"#)).writes("<http://example.org/#a> a :B .");
}

#[test]
fn truncated_xml_is_an_error() {
    let text = xml("", r#"<A rdf:about="a"/>"#);
    for cut in ["</rdf:RDF>", "about=\"a\""] {
        read("in.rdf", &text[..text.find(cut).unwrap()]).fails(2).says("in.rdf:");
    }
}

#[test]
fn blank_nodes_of_two_files_are_kept_apart() {
    for extension in ["ttl", "nt"] {
        let folder = Folder::new()
            .file(&format!("a.{extension}"), serialize("_:x a :A . :A owl:disjointWith :B .", extension))
            .file(&format!("b.{extension}"), serialize("_:x a :B .", extension));
        folder.run(&format!("materialize a.{extension} b.{extension}")).writes("").is_complete();
    }
}

const RESTRICTIONS: usize = 20;
const INDIVIDUALS: usize = 20_000;

/// Megabytes of N-Triples, with the triples of each restriction at the start, in the middle and at the end.
fn large_file() -> String {
    let each = |count, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let turtle = [
        each(RESTRICTIONS, |n| format!("_:r{n} owl:onProperty :r{n} .")),
        each(INDIVIDUALS, |n| format!(":a{n} :r{} :b{n} .", n % RESTRICTIONS)),
        each(RESTRICTIONS, |n| format!("_:r{n} owl:someValuesFrom :B .")),
        each(INDIVIDUALS, |n| format!(":b{n} a :{} .", if n % 2 == 0 { "B" } else { "Other" })),
        each(RESTRICTIONS, |n| format!("_:r{n} rdfs:subClassOf :C{n} .")),
    ];
    String::from_utf8(serialize(&turtle.concat(), "nt")).unwrap()
}

#[test]
fn large_file_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::new().file("in.nt", large_file());
    let expected: String = (0..INDIVIDUALS).step_by(2).map(|n| format!(":a{n} a :C{} .", n % RESTRICTIONS)).collect();
    let first = folder.run("materialize in.nt --threads 1");
    first.writes(&expected).is_complete();
    for threads in [2, 8] {
        let run = folder.run(&format!("materialize in.nt --threads {threads}"));
        assert!(run.stdout == first.stdout, "the output differs on {threads} threads");
    }
}

#[test]
fn late_syntax_error_has_its_place_and_leaves_no_output() {
    let good = large_file();
    let place = format!("in.nt:{}:17: ", good.lines().count() + 1);
    let folder = Folder::new().file("in.nt", format!("{good}<urn:a> <urn:b> oops .\n{good}"));
    for threads in [1, 8] {
        folder.run(&format!("materialize in.nt -o out.nt --threads {threads}")).fails(2).says(&place);
        assert_eq!(folder.file_names(), ["in.nt"]);
    }
}

#[test]
fn syntax_error_in_turtle_has_its_place() {
    read("in.ttl", with_prefixes(":a a :A .\n:b a nope:B .")).fails(2).says("in.ttl:2:6: ");
}

/// Megabytes of RDF/XML with one restriction spread over it, and markup that only looks like the end of an element.
fn large_xml(late: &str) -> String {
    let owl = r#"xmlns:owl="http://www.w3.org/2002/07/owl#""#;
    let shared = |part: &str| format!("<rdf:Description rdf:nodeID='shared' {owl}>{part}</rdf:Description>\n");
    let individual = |n: usize| {
        format!(
            "<!-- </A> <A rdf:about='ghost'> -->\n<Other rdf:about='a{n}' rdfs:label='1 > 0 />'><r rdf:resource='b{}'/>\n\
             <text><![CDATA[</text></Other> <A rdf:about='ghost'/> <!-- ]]></text></Other>\n",
            n % 2
        )
    };
    let body = [
        shared("<owl:onProperty rdf:resource='r'/>"),
        (0..INDIVIDUALS / 2).map(individual).collect(),
        shared("<owl:hasValue rdf:resource='b0'/>"),
        (INDIVIDUALS / 2..INDIVIDUALS).map(individual).collect(),
        shared("<rdfs:subClassOf rdf:resource='C'/>"),
    ];
    xml("", &(body.concat() + late))
}

#[test]
fn large_xml_shares_node_ids_and_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::new().file("in.rdf", large_xml(""));
    let expected: String = (0..INDIVIDUALS).step_by(2).map(|n| format!(":a{n} a :C .")).collect();
    let [one, eight] = [1, 8].map(|threads| folder.run(&format!("materialize in.rdf --threads {threads}")));
    one.writes(&expected).is_complete();
    assert!(one.stdout == eight.stdout, "the output differs on 8 threads");
}

#[test]
fn late_error_in_large_xml_has_its_line() {
    for fault in ["<nope:A rdf:about='late'/>", "<A rdf:about='late'></B>"] {
        let text = large_xml(fault);
        let line = text.lines().position(|line| line.contains(fault)).unwrap() + 1;
        let folder = Folder::new().file("in.rdf", text);
        for threads in [1, 8] {
            folder.run(&format!("materialize in.rdf --threads {threads}")).fails(2).says(&format!("in.rdf:{line}:"));
        }
    }
}

const IMPORTER: &str = ":main a owl:Ontology ; owl:imports :library . :a a :A .";
const LIBRARY: &str = ":library a owl:Ontology . :A rdfs:subClassOf :B .";

fn catalog(file: &str) -> String {
    format!(
        r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
             <uri name="http://example.org/library" uri="{file}"/>
           </catalog>"#
    )
}

#[test]
fn import_is_another_given_file() {
    let folder = Folder::new().turtle("main.ttl", IMPORTER).turtle("other.ttl", LIBRARY);
    folder.run("materialize main.ttl other.ttl").writes(":a a :B .").is_complete();
}

#[test]
fn import_is_a_named_graph() {
    let graphs = format!("{IMPORTER} :g {{ {LIBRARY} }} :unrelated {{ :A rdfs:subClassOf :C }}");
    Folder::new()
        .turtle("in.trig", &graphs)
        .run("materialize in.trig --graph default")
        .writes(":a a :B .")
        .is_complete();
}

#[test]
fn import_is_in_the_catalog_beside_the_file_and_may_import_back() {
    let folder = Folder::new()
        .turtle("project/main.ttl", IMPORTER)
        .file("project/catalog-v001.xml", catalog("imports/other.ttl"))
        .turtle("project/imports/other.ttl", &format!("{LIBRARY} :library owl:imports :main ."));
    folder.run("materialize project/main.ttl").writes(":a a :B .").is_complete();
}

#[test]
fn import_with_another_ontology_iri_is_read_with_a_warning() {
    let folder = Folder::new()
        .turtle("main.ttl", IMPORTER)
        .file("map.xml", catalog("other.ttl"))
        .turtle("other.ttl", &LIBRARY.replace(":library", ":renamed"));
    folder.run("materialize main.ttl --catalog map.xml").writes(":a a :B .").says("warning: ").says("another IRI");
}

#[test]
fn missing_import_is_reported_and_the_rest_is_complete() {
    let run =
        Folder::new().turtle("main.ttl", &IMPORTER.replace(":library", "<urn:missing>")).run("materialize main.ttl");
    run.writes("").says("warning: main.ttl: the import <urn:missing> was not found");
    assert_eq!(run.report["skipped"][0]["axiom"], "Import(<urn:missing>)");
    assert_eq!(run.report["complete"], true);
}

#[test]
fn long_blank_label_is_one_node_before_and_after_the_first_directive() {
    let node = "_:a1b2c3d4e5f60718293a4b5c6d7e8f90";
    let text = format!(
        "<http://example.org/a> <http://example.org/p> {node} .\nPREFIX : <http://example.org/>\n{node} a :B ."
    );
    Folder::new()
        .file("in.ttl", text)
        .ask("entails in.ttl --axiom", "ClassAssertion(ObjectSomeValuesFrom(:p :B) :a)")
        .exits(0);
}

#[test]
fn imported_file_is_read_whole_and_brings_no_other_graph_with_it() {
    let folder = Folder::new()
        .turtle("in.trig", ":g { :o owl:imports <http://example.org/lib#> . :a a :A } :secret a :A .")
        .turtle("lib.trig", ":lib a owl:Ontology . :inner { :A rdfs:subClassOf :B }")
        .file("catalog-v001.xml", "<catalog><uri name='http://example.org/lib' uri='lib.trig'/></catalog>");
    for files in ["in.trig", "in.trig lib.trig"] {
        folder.run(&format!("materialize {files} --graph http://example.org/g")).writes(":a a :B .");
    }
}

#[test]
fn xml_line_ends_and_empty_languages_do_not_reach_literals() {
    let xml = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://example.org/' xml:lang='en'>\
               <rdf:Description rdf:about='http://example.org/a'><p xml:lang=''>x\r\ny</p></rdf:Description></rdf:RDF>";
    Folder::new().file("in.rdf", xml).run("materialize in.rdf --with-input").writes(r":a :p 'x\ny' .");
}

#[test]
fn xml_output_can_be_read_back_or_is_refused() {
    let folder = Folder::new().turtle("in.ttl", "_:1 :p _:2 .").turtle("odd.ttl", ":a <http://example.org/1> :b .");
    folder.run("materialize in.ttl --with-input -o out.rdf").exits(0);
    folder.run("check out.rdf").exits(0);
    folder.run("materialize odd.ttl --with-input -o odd.rdf").fails(2).says("RDF/XML cannot hold");
}
