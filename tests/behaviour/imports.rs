//! Where imports are found, and what merging them gives.

use crate::support::Folder;

const MAIN: &str = ":main a owl:Ontology ; owl:imports :lib . :a a :A .";
const LIBRARY: &str = ":lib a owl:Ontology . :A rdfs:subClassOf :B .";
const DECOY: &str = ":lib a owl:Ontology . :A rdfs:subClassOf :Wrong .";

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

fn project(entries: &str) -> Folder {
    let folder = Folder::new().turtle("main.ttl", MAIN).file("catalog-v001.xml", catalog(entries));
    let folder = folder.turtle("right/lib", LIBRARY).turtle("wrong/lib", DECOY);
    let inner = catalog("<nextCatalog catalog='../catalog-v001.xml'/><uri name='http://example.org/lib' uri='lib'/>");
    folder.file("right/c.xml", &inner).file("wrong/c.xml", inner).file("empty.xml", catalog(""))
}

#[test]
fn every_kind_of_catalog_entry_is_followed_in_the_order_of_the_specification() {
    for entries in [
        "<nextCatalog catalog='empty.xml'/><nextCatalog catalog='right/c.xml'/><nextCatalog catalog='wrong/c.xml'/>",
        "<nextCatalog catalog='wrong/c.xml'/><delegateURI uriStartString='http://' catalog='right/c.xml'/>",
        "<delegateURI uriStartString='http:' catalog='wrong/c.xml'/><delegateURI uriStartString='http://e' catalog='right/c.xml'/>",
        "<uriSuffix uriSuffix='b' uri='wrong/lib'/><uriSuffix uriSuffix='/lib' uri='right/lib'/>",
        "<uriSuffix uriSuffix='/lib' uri='wrong/lib'/><rewriteURI uriStartString='http://example.org/' rewritePrefix='right/'/>",
        "<group xml:base='right/'><system systemId='http://example.org/lib' uri='lib'/></group>",
        "<rewriteSystem systemIdStartString='http://example.org/' rewritePrefix='right/'/>",
    ] {
        project(entries).run("materialize main.ttl").writes(":a a :B .").is_complete();
    }
}

#[test]
fn catalogs_that_loop_or_are_not_there_leave_the_import_missing() {
    let entries = "<nextCatalog catalog='./catalog-v001.xml'/><nextCatalog catalog='gone.xml'/>";
    project(entries).run("materialize main.ttl").writes("").says("gone.xml").says("was not found");
}

#[test]
fn an_import_is_found_beside_the_file_in_any_syntax() {
    let library = Folder::new().turtle("in.ttl", LIBRARY);
    let filler: String =
        (0..3000).map(|n| format!(":C{n} a owl:Class ; rdfs:label 'The class numbered {n}' .\n")).collect();
    let library = library.turtle("filler.ttl", &filler);
    for syntax in ["ttl", "nt", "rdf", "jsonld", "ofn", "omn", "owx"] {
        let text = library.run(&format!("convert in.ttl filler.ttl --to {syntax}")).exits(0).stdout.clone();
        let folder = Folder::new().turtle("main.ttl", MAIN).file(&format!("other.{syntax}"), text);
        let folder = folder.turtle("unrelated.ttl", ":x a owl:Ontology ; owl:imports :lib . :b a :A .");
        folder.file("broken.ttl", "Ontology <").run("materialize main.ttl").writes(":a a :B .").is_complete();
    }
}

#[test]
fn a_file_beside_is_also_known_by_its_version_and_its_own_name() {
    let versioned = LIBRARY.replace(":lib a", ":other owl:versionIRI :lib ; a");
    Folder::new().turtle("main.ttl", MAIN).turtle("v.ttl", &versioned).run("materialize main.ttl").writes(":a a :B .");
    let folder = Folder::new().turtle("main.ttl", &MAIN.replace(":lib", "<v.ttl>")).turtle("v.ttl", LIBRARY);
    folder.run("materialize main.ttl").writes(":a a :B .");
}

#[test]
fn among_several_files_only_the_name_decides() {
    let folder = Folder::new().turtle("main.ttl", MAIN).turtle("a.ttl", DECOY).turtle("b.ttl", DECOY);
    folder.run("materialize main.ttl").writes("").says("none was read: a.ttl, b.ttl");
    folder.turtle("lib.ttl", LIBRARY).run("materialize main.ttl").writes(":a a :B .").says("lib.ttl was read");
}

#[test]
fn merging_leaves_one_header_with_the_imports_that_are_missing() {
    let library = format!("{LIBRARY} :lib owl:versionIRI :v1 ; rdfs:label 'lib' ; owl:imports :main , :gone .");
    let folder = Folder::new().turtle("main.ttl", MAIN).turtle("lib.ttl", &library);
    for files in ["main.ttl", "main.ttl lib.ttl"] {
        let merged = folder.run(&format!("convert {files} --merge-imports --to nt"));
        merged.writes(":main a owl:Ontology ; owl:imports :gone . :a a :A . :A rdfs:subClassOf :B .");
    }
}
