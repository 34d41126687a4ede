//! `materialize --cluster`, with real processes on loopback.

#![cfg(feature = "cluster")]

use crate::support::{Folder, Run, document, lines, ontology};
use std::collections::BTreeSet;
use std::net::TcpListener;

fn write_hosts(folder: &Folder, count: usize) {
    let listeners = Vec::from_iter((0..count).map(|_| TcpListener::bind("127.0.0.1:0").unwrap()));
    let hosts: String = listeners.iter().map(|it| format!("{}\n", it.local_addr().unwrap())).collect();
    std::fs::write(folder.path("hosts"), hosts).unwrap();
}

fn command(sources: &str, process: usize) -> String {
    format!("materialize {sources} -o parts --cluster hosts --process {process}")
}

fn run(folder: &Folder, sources: &str, count: usize) -> Vec<Run> {
    write_hosts(folder, count);
    std::thread::scope(|scope| {
        let runs =
            Vec::from_iter((0..count).map(|process| scope.spawn(move || folder.run(&command(sources, process)))));
        runs.into_iter().map(|run| run.join().unwrap()).collect()
    })
}

fn parts(folder: &Folder) -> Vec<String> {
    let files = folder.path("parts").read_dir().into_iter().flatten();
    files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

fn without_labels(text: &str) -> BTreeSet<String> {
    let plain = |line: &String| {
        Vec::from_iter(line.split(' ').map(|it| if it.starts_with("_:") { "[]" } else { it })).join(" ")
    };
    lines(text).iter().map(plain).collect()
}

/// Returns the parts of the last run.
#[track_caller]
fn assert_agrees(folder: &Folder, sources: &str) -> Vec<String> {
    let (alone, mut last) = (folder.run(&format!("materialize {sources}")), Vec::new());
    assert_ne!(alone.exits(0).stdout, "");
    for count in [1, 3] {
        for one in run(folder, sources, count) {
            for field in ["consistent", "complete", "input_triples", "inferred_triples", "skipped_lines"] {
                assert_eq!(one.exits(0).report[field], alone.report[field], "{field}: {}", parts(folder).concat());
            }
        }
        last = parts(folder);
        assert_eq!(without_labels(&last.concat()), without_labels(&alone.stdout));
        assert_eq!(last.concat().lines().count(), alone.stdout.lines().count());
        std::fs::remove_dir_all(folder.path("parts")).unwrap();
    }
    last
}

#[track_caller]
fn assert_stops(folder: &Folder, sources: &str, code: i32, message: &str) {
    run(folder, sources, 3).iter().for_each(|one| _ = one.fails(code).says(message));
    assert_eq!(parts(folder), [""; 0]);
}

#[test]
fn every_syntax_is_shared_out_with_its_blank_nodes() {
    let members: String = (0..300).map(|n| format!(":n{n} :r _:m{n} . _:m{n} a :A . [] a :A ; :s :n{n} .\n")).collect();
    let axioms = "[ owl:onProperty :r ; owl:someValuesFrom :A ] rdfs:subClassOf :B . :s owl:inverseOf :t .";
    let folder = Folder::new().turtle("in.ttl", &format!("{axioms}\n{members}"));
    for name in ["all.nt", "all.nq", "all.nt.gz", "all.rdf", "all.jsonld", "all.ofn"] {
        folder.run(&format!("convert in.ttl -o {name}")).exits(0);
        let parts = assert_agrees(&folder, name);
        assert!(parts.iter().all(|part| part.lines().count() > 100), "{name}");
    }
    assert_agrees(&folder, "in.ttl all.nt --with-input");
}

#[test]
fn imports_are_followed() {
    let catalog = "<catalog><uri name='http://example.org/other' uri='other.ttl'/></catalog>";
    let other = ":other a owl:Ontology . :A rdfs:subClassOf [ owl:onProperty :r ; owl:hasValue :o ] . [] a :A .";
    let folder = Folder::new().turtle("in.ttl", ":this a owl:Ontology ; owl:imports :other . :a a :A .");
    assert_agrees(&folder.turtle("other.ttl", other).file("catalog-v001.xml", catalog), "in.ttl --with-input");
}

#[test]
fn witnesses_equality_and_values() {
    for axioms in [
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:C ObjectAllValuesFrom(:r :D))
         SubClassOf(ObjectSomeAllValuesFrom(:r :B :D) :E) ObjectPropertyRange(:s :C) ClassAssertion(:A :a) ObjectPropertyAssertion(:s :b :a)",
        "HasKey(:A () (:p)) ClassAssertion(:A :a) ClassAssertion(:A :b) DataPropertyAssertion(:p :a '1'^^xsd:integer)
         DataPropertyAssertion(:p :b '1'^^xsd:integer) FunctionalObjectProperty(:r) TransitiveObjectProperty(:t)
         ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :b :d) ObjectPropertyAssertion(:t :a :c) ObjectPropertyAssertion(:t :d :e)",
        "SubClassOf(DataSomeValuesFrom(:p DatatypeRestriction(xsd:integer xsd:minInclusive '18'^^xsd:integer)) :Adult)
         SubClassOf(:Adult DataHasValue(:p '20'^^xsd:integer)) DataPropertyAssertion(:p :a '020'^^xsd:int)
         DataPropertyAssertion(:p :b '5'^^xsd:integer) DataPropertyAssertion(:p :c '30'^^xsd:integer)",
        "FunctionalDataProperty(:p) SubDataPropertyOf(:q :p) SubClassOf(:A DataSomeValuesFrom(:q xsd:integer))
         SubClassOf(:B DataSomeValuesFrom(:p DatatypeRestriction(xsd:nonNegativeInteger xsd:maxInclusive '0'^^xsd:integer)))
         ClassAssertion(:A :a) DataPropertyAssertion(:p :a '7'^^xsd:integer) ClassAssertion(:B :b)",
        "DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:n)) BuiltInAtom(swrlb:lessThan Variable(:n) '5'^^xsd:integer)
                         BuiltInAtom(swrlb:add Variable(:m) Variable(:n) '1'^^xsd:integer))
                    Head(DataPropertyAtom(:p Variable(:x) Variable(:m))))
         DataPropertyAssertion(:p :a '0'^^xsd:integer)",
        "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:A :D) ClassAssertion(:A :a)",
    ] {
        assert_agrees(&ontology(axioms), "in.ofn");
    }
}

#[test]
fn the_data_has_its_say_in_the_hierarchies() {
    let folder = ontology(
        "SubClassOf(:A ObjectHasValue(:r :o)) SubClassOf(ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:s :B)) :C)
         ObjectPropertyDomain(:u :Never) SubClassOf(:Never ObjectHasValue(:u :o)) ObjectPropertyRange(:u ObjectAllValuesFrom(:s ObjectComplementOf(:B)))
         ObjectPropertyAssertion(:s :first :second) ObjectPropertyAssertion(:s :o :x) ClassAssertion(:B :other) ClassAssertion(:B :x)",
    );
    let written = assert_agrees(&folder, "in.ofn").concat();
    assert!(written.contains("#subClassOf> <http://example.org/C>") && written.contains("#bottomObjectProperty"));
}

#[test]
fn a_clash_ends_all_with_1() {
    let members: String = (0..50).map(|n| format!(":n{n} a :A ; :r :m{n} .")).collect();
    let folder = Folder::new()
        .turtle("in.ttl", &format!(":A owl:disjointWith :B . :s rdfs:range :B . {members} :x :s :y . :z :s :n40 ."));
    assert_stops(&folder, "in.ttl", 1, ":n40 violates DisjointClasses(");
}

#[test]
fn a_path_through_a_witness_is_refused_by_its_axiom() {
    let ontology = ":A rdfs:subClassOf [ owl:onProperty :q ; owl:someValuesFrom :B ] .
                    :q a owl:TransitiveProperty , owl:SymmetricProperty . :a a :A .";
    assert_stops(&Folder::new().turtle("in.ttl", ontology), "in.ttl", 3, "TransitiveObjectProperty(:q)");
}

#[test]
fn a_fault_in_one_share_ends_all_with_2() {
    let folder = Folder::new().file("in.nt", "<x:a> <x:b> <x:c> .\n".repeat(100) + "oops\n");
    assert_stops(&folder, "in.nt", 2, "in.nt:101:1");
}

#[test]
fn what_cannot_be_distributed_is_named() {
    let existential = "SubClassOf(:A ObjectSomeValuesFrom(:r :B))";
    let reaching = format!("{existential} SubClassOf(:B ObjectHasValue(:s :o)) ObjectPropertyRange(:s :C)");
    assert_stops(&ontology(&reaching), "in.ofn", 3, "ObjectHasValue(:s :o)");
    let folder = Folder::new().file("in.ofn", document(&format!("{existential} FunctionalObjectProperty(:r)")));
    assert_stops(&folder, "in.ofn", 3, "FunctionalObjectProperty(:r): it counts");
}

#[test]
fn parts_of_an_earlier_run_are_kept() {
    let folder = ontology("").file("parts/part-7.nt", "old");
    run(&folder, "in.ofn", 2).iter().for_each(|one| _ = one.fails(2).says("part-7.nt is from an earlier run"));
    assert_eq!(parts(&folder), ["old"]);
}

#[test]
fn processes_that_were_given_other_jobs_end_with_2() {
    let folder = Folder::new().file("a.nt", "<x:a> <x:b> <x:c> .\n").file("b.nt", "<x:a> <x:b> <x:d> .\n");
    for (other, what) in [("b.nt", "other files"), ("a.nt --with-input", "other flags")] {
        write_hosts(&folder, 2);
        std::thread::scope(|scope| {
            scope.spawn(|| _ = folder.run(&command(other, 1)).fails(2));
            folder.run(&command("a.nt", 0)).fails(2).says(what);
        });
    }
}

#[test]
fn bad_hosts_are_named() {
    ontology("").file("hosts", "# ours\nlocalhost\n").run(&command("in.ofn", 0)).fails(2).says("hosts:2:1");
    ontology("").file("hosts", "localhost:1\n").run(&command("in.ofn", 1)).fails(2).says("no process 1");
}

#[test]
fn a_peer_that_never_arrives_is_named() {
    let folder = ontology("");
    write_hosts(&folder, 2);
    for process in 0..2 {
        let run = folder.run(&command("in.ofn --peer-timeout-s 0.2", process));
        run.fails(3).says(&format!("from process {}", 1 - process));
    }
    assert_eq!(parts(&folder), [""; 0]);
}

#[test]
fn a_peer_that_dies_leaves_no_part() {
    let links: String = (0..100_000).map(|n| format!(":n{n} :r :n{} .\n", n + 1)).collect();
    let folder = Folder::new().turtle("in.ttl", &format!(":r a owl:TransitiveProperty . {links}"));
    write_hosts(&folder, 2);
    let mut victim = folder.start(&Vec::from_iter(command("in.ttl", 1).split(' ')));
    std::thread::scope(|scope| {
        let survivor = scope.spawn(|| folder.run(&command("in.ttl", 0)));
        // Each opens its draft once they have met.
        while folder.path("parts").read_dir().map_or(0, Iterator::count) < 2 && !survivor.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        victim.kill().and(victim.wait()).unwrap();
        survivor.join().unwrap().fails(3).says("process 1 at").says("has gone away");
    });
    assert!(
        folder.path("parts").read_dir().unwrap().all(|file| file
            .unwrap()
            .file_name()
            .to_string_lossy()
            .starts_with('.'))
    );
}

#[test]
fn warnings_do_not_depend_on_which_process_has_their_cause() {
    let members: String = (0..400).map(|n| format!(":x{n} a :A ; owl:sameAs :y{n} .\n")).collect();
    let turtle = format!(
        ":A owl:disjointWith :B . {members} :y9 a :B . :B owl:sameAs :C . :S a <http://www.w3.org/ns/shacl#NodeShape> ."
    );
    for one in run(&Folder::new().turtle("in.ttl", &turtle), "in.ttl", 2) {
        one.fails(1).says("may be more than it counts").says("--same-as-terms").says("SHACL");
    }
}

#[cfg(feature = "rdf-12")]
#[test]
fn triple_terms_keep_their_blank_nodes() {
    let claims: String =
        (0..40).map(|n| format!(":r{n} :doubts <<( _:n{n} :p {n} )>> . _:n{n} a :A . [] a :A ~ :s{n} .\n")).collect();
    let axioms =
        ":doubts rdfs:subPropertyOf :mentions . :A rdfs:subClassOf :B . rdf:reifies rdfs:subPropertyOf :mentions .";
    let parts = assert_agrees(&Folder::new().turtle("in.ttl", &format!("{axioms} {claims}")), "in.ttl").concat();
    let quoted = Vec::from_iter(parts.lines().filter_map(|line| line.split_once("<<( ")?.1.split(' ').next()));
    assert_eq!(quoted.len(), 80);
    assert!(quoted.iter().all(|node| parts.lines().any(|line| line.starts_with(&format!("{node} ")))), "{parts}");
}
