//! Triple terms, reifiers and base directions, in a build that has them.

#![cfg(feature = "rdf-12")]

use crate::endpoint::Server;
use crate::support::{Folder, assert_infers, parse, quads, reason, sorted_rows};
use oxigraph::io::RdfFormat;
use oxigraph::model::dataset::CanonicalizationAlgorithm;
use oxigraph::model::{Dataset, Quad};

const SOURCES: &str = "
    :A rdfs:subClassOf :B . :source rdfs:domain :Claim . :doubts rdfs:subPropertyOf :mentions .
    :x a :A {| :source :feed |} . :ann :doubts <<( :y a :A )>> , <<( _:z :says <<( _:z :age 01 )>> )>> . _:z :name 'z'@ar--rtl .
    :name rdfs:subPropertyOf rdfs:label .";

const QUESTIONS: [(&str, &[&str]); 8] = [
    ("SELECT ?x { ?x a :B }", &[":x"]),
    ("SELECT ?x ?from { ?x a :B . << ?x a :A >> :source ?from ; a :Claim }", &[":x,:feed"]),
    ("SELECT ?x { :ann :mentions <<( ?x a :A )>> }", &[":y"]),
    ("SELECT ?who { ?who :mentions <<( :y a :A )>> }", &[":ann"]),
    ("SELECT ?x { :ann :mentions <<( ?x a :B )>> }", &[]),
    ("SELECT ?x { ?x a :B FILTER EXISTS { :ann :mentions <<( ?x a :A )>> } }", &[]),
    ("SELECT ?l { :ann :mentions <<( _:b :says <<( _:b :age 1 )>> )>> . _:b rdfs:label ?l }", &["z"]),
    ("SELECT (LANGDIR(?l) AS ?d) { ?x rdfs:label ?l }", &["rtl"]),
];

fn canonical(quads: Vec<Quad>) -> Dataset {
    let mut dataset = Dataset::from_iter(quads);
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset
}

#[test]
fn a_triple_term_is_a_value_and_is_never_asserted() {
    assert_infers(
        ":A rdfs:subClassOf :B . :doubts rdfs:subPropertyOf :mentions ; rdfs:domain :Person ; owl:inverseOf :doubtedBy .
         :ann :doubts <<( :x a :A )>> , <<( :B rdfs:subClassOf :C )>> . :b a :B .",
        ":ann a :Person ; :mentions <<( :x a :A )>> , <<( :B rdfs:subClassOf :C )>> .",
    );
}

#[test]
fn equality_does_not_reach_into_a_triple_term() {
    assert_infers(
        ":x owl:sameAs :y . :r owl:sameAs :s . :r rdf:reifies <<( :x :p :x )>> .",
        ":y owl:sameAs :x . :s owl:sameAs :r ; rdf:reifies <<( :x :p :x )>> .",
    );
}

#[test]
fn an_axiom_that_names_such_a_term_gives_that_very_term() {
    for term in ["<<( :x :p \"a\\\"b\" )>>", "'a'@en--ltr"] {
        let input = format!(":A rdfs:subClassOf [ owl:onProperty :says ; owl:hasValue {term} ] . :a a :A .");
        reason(&input).writes(&format!(":a :says {term} ."));
        let input = format!(
            "[ owl:onProperty :says ; owl:hasValue {term} ] rdfs:subClassOf :A . :a :says {term} . :b :says 'a'@en ."
        );
        reason(&input).writes(":a a :A .");
    }
}

#[test]
fn every_mode_has_the_same_answers() {
    let folder = Folder::new().turtle("in.ttl", SOURCES);
    for (query, expected) in QUESTIONS {
        for flags in ["", "--reasoning query-time", "--complete"] {
            assert_eq!(folder.select(&format!("in.ttl {flags}"), query), expected, "{flags} {query}");
        }
        let rewritten = folder.with("rewrite in.ttl --query", &[query]).exits(0).stdout.clone();
        assert_eq!(folder.select("in.ttl --reasoning none", &rewritten), expected, "{rewritten}");
    }
}

#[test]
fn they_pass_through_the_rdf_syntaxes() {
    let input = format!("{SOURCES} [] :p [ :q 'a\\r'@en--ltr ~ ] . _:only :p <<( _:only :p _:inside )>> .");
    let folder = Folder::new().turtle("in.ttl", &input);
    for syntax in ["ttl", "trig", "nt", "nq", "rdf"] {
        folder.run(&format!("convert in.ttl -o out.{syntax}")).exits(0);
        let written = parse(RdfFormat::from_extension(syntax).unwrap(), &folder.read(&format!("out.{syntax}")));
        assert_eq!(canonical(written), canonical(quads(&input)), "{syntax}");
        let again = folder.run(&format!("convert out.{syntax} --to nt"));
        assert_eq!(
            canonical(parse(RdfFormat::NTriples, again.exits(0).stdout.as_bytes())),
            canonical(quads(&input)),
            "{syntax}"
        );
    }
    folder.run("convert in.ttl -o out.jsonld").fails(2).says("JSON-LD cannot hold <<(");
    let folder = Folder::new().turtle("in.ttl", ":a :p 'x'@ar--rtl .");
    folder.run("convert in.ttl -o out.jsonld").exits(0);
    folder.run("convert out.jsonld --to nt").writes(":a :p 'x'@ar--rtl .");
}

#[test]
fn blank_nodes_in_triple_terms_belong_to_their_file() {
    let folder = Folder::new().turtle("a.ttl", ":r :about <<( _:n :p 1 )>> . _:n :is 1 .");
    let folder = folder.turtle("b.ttl", ":r :about <<( _:n :p 2 )>> . _:n :is 2 .");
    for syntax in ["ttl", "nt", "rdf"] {
        for name in ["a", "b"] {
            folder.run(&format!("convert {name}.ttl -o {name}2.{syntax}")).exits(0);
        }
        let query = "PREFIX : <http://example.org/> SELECT ?a ?b { :r :about <<( ?n :p ?a )>> . ?n :is ?b }";
        assert_eq!(folder.select(&format!("a2.{syntax} b2.{syntax}"), query), ["1,1", "2,2"], "{syntax}");
    }
}

#[test]
fn the_owl_syntaxes_report_them_as_skipped() {
    let input = ":A rdfs:subClassOf :B {| :source :feed |} . :a :name 'x'@ar--rtl , 'y' .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ; rdfs:label 'z'@en--ltr .";
    let folder = Folder::new().turtle("in.ttl", input);
    for target in ["ofn", "omn", "owx", "dl", "ttl --plain"] {
        let run = folder.run(&format!("convert in.ttl --to {target}"));
        assert_eq!(
            run.exits(0).says("OWL 2 has no triple terms").report["skipped"].as_array().unwrap().len(),
            3,
            "{target}"
        );
        assert!(["reifies", "<<", "rtl", "ltr"].iter().all(|it| !run.stdout.contains(it)), "{}", run.stdout);
    }
    assert!(folder.axioms("in.ttl").contains("SubClassOf(:A :B)"));
}

#[test]
fn rdf_xml_hands_a_direction_down_and_says_what_it_ignores() {
    let document = |version: &str| {
        format!(
            "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://example.org/' {version}
               xmlns:its='http://www.w3.org/2005/11/its' its:dir='rtl' xml:lang='ar' xml:base='http://example.org/'>
             <rdf:Description rdf:about='a'><p>x</p><p xml:lang=''>y</p>
               <q rdf:parseType='Triple'><A rdf:about='b'/></q></rdf:Description></rdf:RDF>"
        )
    };
    let convert = |version| Folder::new().file("in.rdf", document(version)).run("convert in.rdf --to nt");
    convert("rdf:version='1.2'").writes(":a :p 'x'@ar--rtl , 'y' ; :q <<( :b a :A )>> .");
    convert("").writes(":a :p 'x'@ar , 'y' .").says("a triple term was dropped").says("its:dir was dropped");
}

#[test]
fn nesting_is_bounded() {
    let deep = format!("<x:a> <x:p> {}<x:o>{} .", "<<( <x:a> <x:p> ".repeat(100_000), " )>>".repeat(100_000));
    for name in ["in.nt", "in.ttl"] {
        Folder::new().file(name, &deep).run(&format!("materialize {name}")).fails(2).says("--max-depth");
    }
}

#[test]
fn results_hold_them_in_every_format() {
    let folder = Folder::new().turtle("in.ttl", ":a :p <<( :b :q 'x, \"y\"\\r' )>> .");
    let results = |format| {
        folder.query(&format!("in.ttl --results-format {format}"), "SELECT ?o { ?s ?p ?o }").exits(0).stdout.clone()
    };
    let rows: Vec<(String,)> = csv::Reader::from_reader(results("csv").as_bytes()).deserialize().flatten().collect();
    assert_eq!(rows, [(r#"<<( <http://example.org/b> <http://example.org/q> "x, \"y\"\r" )>>"#.to_owned(),)]);
    let xml = results("xml");
    assert!(roxmltree::Document::parse(&xml).unwrap().descendants().any(|it| it.text() == Some("x, \"y\"\r")));
    assert!(results("table").contains("<<( :b :q \"x, "));
}

#[test]
fn the_endpoint_follows_writes_in_both_modes() {
    for flags in ["", "--reasoning query-time"] {
        let server = Server::new(":doubts rdfs:subPropertyOf :mentions .", flags);
        let document = crate::support::with_prefixes(":ann :doubts <<( _:n :age 01 )>> . _:n :name 'n' .");
        for _ in 0..2 {
            server.send("POST /store?default", &["Content-Type: text/turtle"], &document).is(204);
        }
        let query = "SELECT ?name { :ann :mentions <<( ?n :age 1 )>> . ?n :name ?name }";
        assert_eq!(server.select(query), ["n", "n"]);
        server.update("INSERT DATA { :bob :doubts <<( :a :p :b )>> }").is(204);
        assert_eq!(server.select("SELECT ?x { ?x :mentions <<( :a :p :b )>> }"), [":bob"]);
        server.update("DELETE WHERE { ?x :doubts <<( ?s ?p ?o )>> }").is(204);
        assert_eq!(server.select("SELECT ?x { ?x :mentions ?t }"), sorted_rows(""));
    }
}

#[test]
fn a_conclusion_may_have_one_but_no_blank_node_in_it() {
    let folder = Folder::new().turtle("in.ttl", SOURCES);
    let entails = |folder: Folder, conclusion: &str, code| {
        let folder = folder.turtle("conclusion.ttl", conclusion);
        folder.run("entails in.ttl --conclusion conclusion.ttl").exits(code);
        folder
    };
    let folder = entails(folder, ":ann :mentions <<( :y a :A )>> .", 0);
    let folder = entails(folder, ":ann :mentions <<( :y a :B )>> .", 1);
    entails(folder, ":ann :mentions <<( _:someone a :A )>> .", 2);
}

#[test]
fn joins_on_the_parts_of_triple_terms_find_each_match() {
    let chain: String = (0..300).map(|n| format!(":x{n} a :A ; :p :x{} {{| :source {n} |}} .\n", n + 1)).collect();
    let folder = Folder::new().turtle("in.ttl", &chain);
    for (pattern, count) in [
        ("<< ?x :p ?y >> :source ?s . << ?y :p ?z >> :source ?t FILTER(?t = ?s + 1)", "299"),
        ("?x a :A OPTIONAL { << ?y :p ?x >> :source ?s } FILTER(!BOUND(?s))", "1"),
        ("?x a :A FILTER NOT EXISTS { << ?x :p ?y >> :source ?s . << ?y :p ?z >> :source ?t }", "1"),
    ] {
        assert_eq!(folder.select("in.ttl", &format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}")), [count], "{pattern}");
    }
}

#[test]
fn an_explanation_shows_the_term() {
    let folder = Folder::new().turtle("in.ttl", SOURCES);
    let run = folder.with("explain in.ttl --triple", &[":ann :mentions <<( :y a :A )>>"]);
    assert!(run.exits(0).stdout.contains("<<( :y rdf:type :A )>>"), "{}", run.stdout);
    folder.with("explain in.ttl --triple", &[":y a :B"]).exits(1);
}

#[cfg(feature = "rocksdb")]
#[test]
fn a_store_on_disk_keeps_them() {
    let folder = Folder::new().turtle("in.ttl", SOURCES);
    for _ in 0..2 {
        folder.run("materialize in.ttl --location db").exits(0);
    }
    for (query, expected) in QUESTIONS {
        for flags in ["", "--reasoning query-time"] {
            let query = format!("PREFIX : <http://example.org/> {query}");
            assert_eq!(folder.select(&format!("--location db {flags}"), &query), expected, "{flags} {query}");
        }
    }
}

#[cfg(feature = "sophia")]
#[test]
fn they_go_in_and_come_out_of_sophia() {
    use sophia_api::graph::Graph;
    use sophia_api::term::{BaseDirection, IriRef, LanguageTag, SimpleTerm, Term};

    let [p, q] = ["urn:p", "urn:q"].map(|iri| IriRef::new_unchecked(iri).into_term::<SimpleTerm>());
    let text =
        SimpleTerm::LiteralLanguage("x".into(), LanguageTag::new_unchecked("ar".into()), Some(BaseDirection::Rtl));
    let term = SimpleTerm::Triple([p.clone(), p.clone(), text].into());
    let below = sophia_api::ns::rdfs::subPropertyOf.into_term();
    let graph = vec![[p.clone(), below, q.clone()], [q.clone(), p, term.clone()]];
    assert_eq!(oxowl::Ingestion::new().push_sophia(graph.triples()).unwrap(), [[q.clone(), q, term]]);
}

#[test]
fn inserted_data_has_the_same_new_blank_node_inside_and_outside_a_triple_term() {
    let server = Server::new(":a :p :b .", "");
    for name in ["one", "two"] {
        server.update(&format!("INSERT DATA {{ _:n :name '{name}' {{| :source '{name}' |}} }}")).is(204);
    }
    assert_eq!(server.select("SELECT ?a ?b { ?n :name ?a . << ?n :name ?o >> :source ?b }"), ["one,one", "two,two"]);
}
