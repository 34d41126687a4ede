//! Files as people save them, in every syntax.

use crate::support::{Folder, Run, with_prefixes};
use std::io::Write;
use std::sync::LazyLock;

const SYNTAXES: [&str; 9] = ["ttl", "trig", "nt", "nq", "rdf", "jsonld", "ofn", "omn", "owx"];
const INPUT: &str = ":A rdfs:subClassOf :Café . :a a :A .";
const INFERRED: &str = ":a a :Café .";

/// Each extension, with the input in that syntax.
static DOCUMENTS: LazyLock<[(&str, String); 9]> = LazyLock::new(|| {
    let folder = Folder::new().turtle("in.ttl", INPUT);
    SYNTAXES.map(|syntax| (syntax, folder.run(&format!("convert in.ttl --to {syntax}")).exits(0).stdout.clone()))
});

fn read(name: &str, content: impl AsRef<[u8]>) -> Run {
    Folder::new().file(name, content).with("materialize", &[name])
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// The same text as editors save it.
fn spellings(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{FEFF}{text}");
    [
        text.replace('\n', "\r\n").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
    ]
}

fn packed(bytes: &[u8]) -> [(&'static str, Vec<u8>); 3] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(bytes).and(bzip2.write_all(bytes)).unwrap();
    [("gz", gzip.finish().unwrap()), ("bz2", bzip2.finish().unwrap()), ("zst", zstd::encode_all(bytes, 0).unwrap())]
}

#[test]
fn marks_encodings_and_line_ends_change_nothing() {
    for (syntax, text) in &*DOCUMENTS {
        for bytes in spellings(text) {
            read(&format!("in.{syntax}"), bytes).writes(INFERRED);
        }
    }
}

#[test]
fn nor_do_they_in_a_query() {
    for bytes in spellings("# Who?\nSELECT ?x {\n?x a :Café }\n") {
        let run = Folder::new().turtle("in.ttl", INPUT).file("q", bytes).run("query in.ttl --query-file q");
        assert!(run.exits(0).stdout.contains("example.org/a") || run.stdout.contains(":a"), "{}", run.stdout);
    }
}

#[test]
fn nor_in_a_catalog() {
    let catalog = "<catalog>\n<uri name='http://example.org/other' uri='café.ttl'/>\n</catalog>";
    for bytes in spellings(catalog) {
        let folder = Folder::new().turtle("in.ttl", "[] owl:imports :other .").turtle("café.ttl", INPUT);
        folder.file("catalog-v001.xml", bytes).run("materialize in.ttl").writes(INFERRED);
    }
}

#[test]
fn a_code_page_must_be_declared() {
    for (syntax, text) in &*DOCUMENTS {
        let latin = |text: &str| Vec::from_iter(text.chars().map(|c| c as u8));
        let body = text.split_once("?>").map_or(text.as_str(), |(_, body)| body);
        read(&format!("in.{syntax}"), latin(body)).fails(2).says(&format!("in.{syntax}:")).says("UTF-8");
        for encoding in ["ISO-8859-1", "windows-1252"].iter().filter(|_| ["rdf", "owx"].contains(syntax)) {
            read("in.owl", latin(&format!("<?xml version='1.0' encoding='{encoding}'?>{body}"))).writes(INFERRED);
        }
    }
}

#[test]
fn content_outranks_the_name() {
    for (syntax, text) in &*DOCUMENTS {
        let others = SYNTAXES.iter().chain(&["owl", "xml", "n3", "txt"]).map(|other| format!("in.{other}"));
        for name in others.chain(["in".to_owned(), format!("mes données [1]/ÉTÉ.{}", syntax.to_uppercase())]) {
            read(&name, text).writes(INFERRED);
        }
    }
}

#[test]
fn compression_is_told_by_content_and_must_be_whole() {
    for (syntax, text) in &*DOCUMENTS {
        for (packing, bytes) in packed(text.as_bytes()) {
            let name = format!("in.{syntax}.{packing}");
            read(&name, &bytes).writes(INFERRED);
            read("in.ttl", &bytes).writes(INFERRED);
            read(&name, &bytes[..bytes.len() - 12]).fails(2).says(&name);
        }
    }
}

#[test]
fn output_is_compressed_as_its_name_says() {
    let folder = Folder::new().turtle("in.ttl", INPUT);
    for (packing, bytes) in packed(b"") {
        folder.run(&format!("materialize in.ttl -o out.nt.{packing}")).exits(0);
        assert_eq!(folder.read(&format!("out.nt.{packing}"))[..2], bytes[..2]);
        folder.run(&format!("materialize out.nt.{packing} --with-input")).writes(INFERRED);
    }
}

#[test]
fn an_empty_file_is_a_warning() {
    for syntax in SYNTAXES {
        read(&format!("in.{syntax}"), "").writes("").is_complete().says("is empty");
    }
}

#[test]
fn relative_iris_resolve_against_the_file() {
    let run = read("my data/in.ttl", with_prefixes("<#A> rdfs:subClassOf <B> . <> a <#A> ."));
    let output = &run.exits(0).stdout;
    assert!(output.starts_with("<file:///") && output.ends_with("/my%20data/B> .\n"), "{output}");
    Folder::new().pipe("materialize -", "<a> <b> <c> .").fails(2).says("--base");
}

#[test]
fn a_folder_is_read_with_all_below_it() {
    let folder = Folder::new().turtle("data/a.ttl", ":A rdfs:subClassOf :B .").turtle("data/more/b.TTL", ":a a :A .");
    let folder = folder.file("data/README.md", "# Notes").file("data/.hidden.ttl", "oops").file("none/x.png", "");
    folder.run("materialize data").writes(":a a :B .").says("1 of its files");
    folder.run("materialize none").fails(2).says("this folder has no file");
    folder.run("materialize data -o data/a.ttl").fails(2).says("is an input");
}

#[test]
fn what_is_no_document_is_called_by_its_name() {
    let page = "<!DOCTYPE html>\n<html><head><title>404 Not Found</title></head></html>";
    for syntax in SYNTAXES {
        read(&format!("in.{syntax}"), page).fails(2).says("an HTML page titled \"404 Not Found\"");
    }
    read("in.ttl", "version https://git-lfs.github.com/spec/v1\n").fails(2).says("Git LFS");
    read("in.ttl", b"PK\x03\x04").fails(2).says("zip");
}

fn xml(entities: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE rdf:RDF [ {entities} ]>
         <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://example.org/'>{body}</rdf:RDF>"
    )
}

fn contents(xml: &str) -> Run {
    Folder::new().file("in.rdf", xml).file("secret", "secret").run("materialize in.rdf --with-input")
}

#[test]
fn entities_may_use_each_other_in_any_order() {
    let entities = "<!ENTITY a '&ex;a'> <!ENTITY ex \"&scheme;example.org/\"> <!ENTITY scheme 'http://'>";
    contents(&xml(entities, "<A rdf:about='&a;'/>")).writes(":a a :A .");
    contents(&xml("<!ENTITY a '&b;'> <!ENTITY b '&a;'>", "")).fails(2).says("defined by itself");
}

#[test]
fn external_entities_are_never_resolved() {
    let run = contents(&xml("<!ENTITY e SYSTEM 'secret'>", "<A rdf:about='http://example.org/a'><p>&e;</p></A>"));
    run.fails(2).says("in.rdf:2:");
}

#[test]
fn a_literal_may_be_in_pieces() {
    let body = "<A rdf:about='http://example.org/a'><p>1<![CDATA[<&>]]>2<!-- and -->3</p></A>";
    contents(&xml("", body)).writes(":a a :A ; :p '1<&>23' .");
    let body = "<A rdf:about='http://example.org/a'><p> <![CDATA[a]]> </p><q>b<?note?>c<!-- --> </q></A>";
    contents(&xml("", body)).writes(":a a :A ; :p ' a ' ; :q 'bc ' .");
}

#[test]
fn an_attribute_may_be_wrapped_and_a_base_may_be_relative() {
    let body =
        "<A xml:base='http://example.org/x/' rdf:about='../a' xmlns:e='http://example.org/' e:p='\"1\"\n\t2&#10;'>
                  <q xml:base='&up;' rdf:resource='b'/><r rdf:resource='../c'/></A>";
    contents(&xml("<!ENTITY up '..'>", body)).writes(r#":a a :A ; :p '"1"  2\n' ; :q :b ; :r :c ."#);
}

#[test]
fn an_xml_literal_is_canonical() {
    let cases = [
        ("Literal", "<b xmlns='x:h' z='&e;' a='1'>&e;<i/></b>", r#"<b xmlns="x:h" a="1" z="&amp;">&amp;<i></i></b>"#),
        ("Literal", "1<!--2--><b xmlns=''/>", "1<!--2--><b></b>"),
        ("Literal", "", ""),
        ("Other", "<b/>", r#"<b xmlns="http://example.org/"></b>"#),
    ];
    for (parse_type, content, expected) in cases {
        let body =
            format!("<A rdf:about='http://example.org/a'><p rdf:parseType='{parse_type}'>{content}</p><q>1</q></A>");
        contents(&xml("<!ENTITY e '&#38;#38;'>", &body))
            .writes(&format!(":a a :A ; :p '{expected}'^^rdf:XMLLiteral ; :q '1' ."));
    }
}

#[test]
fn what_a_document_type_would_change_is_refused() {
    let body = "<!--\n\n--><A rdf:about='http://example.org/a'><p>&m;</p></A>";
    contents(&xml("<!ENTITY m '<B/>'>", body)).fails(2).says("in.rdf:4:").says("holds markup");
    contents(&xml("<!ATTLIST p xml:lang CDATA 'en'>", "")).fails(2).says("default values");
}

#[test]
fn node_ids_that_end_in_a_dot_stay_apart() {
    let body = "<A rdf:nodeID='a.'/><B rdf:nodeID='a._'/>
                <rdf:Description rdf:about='http://example.org/A'>
                  <disjointWith xmlns='http://www.w3.org/2002/07/owl#' rdf:resource='http://example.org/B'/>
                </rdf:Description>";
    contents(&xml("", body)).exits(0);
    contents(&xml("", &body.replace("a._", "a."))).fails(1);
}

#[test]
fn bad_lines_are_skipped_only_on_request() {
    let good = &DOCUMENTS[2].1;
    let dump = [b"<a b> <c> <d> .\n", good.as_bytes(), b"<x:a> <x:b> \"\xE9\" .\n<x:a> <x:b> \"cut"].concat();
    for name in ["in.nt", "in.nq"] {
        let folder = Folder::new().file(name, &dump);
        folder.run(&format!("materialize {name}")).fails(2).says(&format!("{name}:1:"));
        let run = folder.run(&format!("materialize {name} --lenient"));
        assert_eq!(run.writes(INFERRED).says("3 in all").report["skipped_lines"], 3);
        folder.run(&format!("materialize {name} --lenient --strict")).fails(3);
    }
}

#[test]
fn lenient_turtle_goes_on_after_the_bad_statement() {
    let folder = Folder::new().turtle("in.ttl", &format!("\n:x unknown:p :y ;\n a :A .\n{INPUT}"));
    folder.run("materialize in.ttl").fails(2).says("in.ttl:2:");
    assert_eq!(folder.run("materialize in.ttl --lenient").writes(INFERRED).report["skipped_lines"], 1);
}

#[test]
fn what_a_bad_line_leaves_open_ends_with_it() {
    for bad in [":x :p \"Mr. # .", ":x :p <http://e/x#y .", ":x :p \"it is 5\" long\" .", ":x :p 'open ;\n a :A ."] {
        let good = ":a :p \"\"\"one \" and\ntwo < '\"\"\" , '<' , :it\\'s . # \"";
        let folder = Folder::new().turtle("in.ttl", &format!("\n{bad}\n{good}\n{INPUT}"));
        let run = folder.run("materialize in.ttl --lenient");
        assert_eq!(run.writes(INFERRED).report["skipped_lines"], 1, "{bad}");
        let all = folder.run("materialize in.ttl --lenient --with-input").stdout;
        assert_eq!(all.matches("<http://example.org/p>").count(), 3, "{all}");
    }
}

#[test]
fn nothing_is_skipped_that_would_change_what_follows() {
    for bad in ["@prefix : <http://e /> .", ":g { :x unknown:p :y . :x a :A }", ":x :p \"\"\"open ."] {
        let folder = Folder::new().turtle("in.ttl", &format!("\n{bad}\n{INPUT}\n"));
        folder.run("materialize in.ttl --lenient").fails(2).says("in.ttl:2:");
    }
}

#[test]
fn a_line_may_end_in_a_carriage_return_or_start_with_a_mark() {
    let folder = Folder::new().file("in.nt", "<x:a> <x:b> <x:c> .\roops\r\u{FEFF}<x:a> <x:b> <x:d> .\r");
    let report = folder.run("materialize in.nt --lenient").report;
    assert_eq!([&report["input_triples"], &report["skipped_lines"]], [2, 1]);
}

#[test]
fn what_cannot_be_read_is_called_by_its_name() {
    let chain: String = (0..20_000).map(|n| format!("\"t{n}\": \"t{}:x\", ", n + 1)).collect();
    for (text, message) in [
        (r#"{"@context": "http://example.org/context", "a": 1}"#.to_owned(), "nothing is fetched"),
        (format!(r#"{{"@context": {{ {chain} "end": "x:y" }} }}"#), "defines its terms by more than"),
        ("<?xml version='1.0'?><Error><Code>NoSuchKey</Code></Error>".to_owned(), "a server's error message"),
    ] {
        Folder::new().file("in.owl", text).run("materialize in.owl").fails(2).says(message);
    }
    let folder = Folder::new().turtle("in.ttl", INPUT).file("other.xml", "<other/>");
    folder.run("materialize in.ttl --catalog other.xml").fails(2).says("no XML catalog");
    folder.ask("query in.ttl --query", "ASK { <a> ?p ?o }").fails(2).says("is relative");
    let nested = format!("ASK {{ FILTER({}'a'{}) }}", "SUBSTR(".repeat(40), ", 1)".repeat(40));
    folder.ask("query in.ttl --query", &nested).fails(2).says("with BIND");
}
