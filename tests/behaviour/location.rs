//! `--location`: a store on disk.

use crate::support::Folder;

#[cfg(not(feature = "rocksdb"))]
#[test]
fn without_rocksdb_the_flag_says_how_to_get_it() {
    let folder = Folder::new().turtle("in.ttl", ":a a :A .");
    folder.run("materialize in.ttl --location db").fails(2).says("--features rocksdb");
    folder.query("--location db", "ASK {}").fails(2).says("--features rocksdb");
    assert_eq!(folder.file_names(), ["in.ttl"]);
}

#[cfg(feature = "rocksdb")]
mod on_disk {
    use super::Folder;
    use crate::support::{Triples, triples, without_graphs};
    use oxigraph::model::Quad;
    use oxigraph::store::Store;
    use std::collections::HashSet;

    fn loaded() -> Folder {
        let input = ":A rdfs:subClassOf [ owl:onProperty :r ; owl:hasValue :o ] . :a a :A . [] a :C ; :p 01 .";
        let folder = Folder::new().turtle("in.ttl", input);
        folder.run("materialize in.ttl --location db").writes("").is_complete();
        folder
    }

    /// What stock Oxigraph sees.
    fn contents(folder: &Folder) -> HashSet<Quad> {
        Store::open_read_only(folder.path("db")).unwrap().iter().map(Result::unwrap).collect()
    }

    fn inferred(folder: &Folder) -> Triples {
        without_graphs(contents(folder).into_iter().filter(|quad| quad.graph_name == oxowl::INFERRED_GRAPH.into()))
    }

    #[test]
    fn later_files_meet_earlier_axioms() {
        let folder = loaded().turtle("more.ttl", ":b a :A .");
        assert_eq!(inferred(&folder), triples(":a :r :o ."));
        folder.run("materialize more.ttl --location db").exits(0);
        assert_eq!(inferred(&folder), triples(":a :r :o . :b :r :o ."));
    }

    #[test]
    fn running_again_changes_nothing_even_with_blank_nodes() {
        let folder = loaded();
        let before = contents(&folder);
        for arguments in ["materialize in.ttl --location db", "materialize --location db"] {
            folder.run(arguments).exits(0);
            assert_eq!(contents(&folder), before);
        }
    }

    #[test]
    fn consequences_follow_an_update() {
        let folder = loaded();
        let update =
            |text| folder.ask("update --location db --update", &format!("PREFIX : <http://example.org/> {text}"));
        update("INSERT DATA { :b a :A } ; DELETE DATA { :a a :A }").exits(0);
        assert_eq!(inferred(&folder), triples(":b :r :o ."));
        let before = contents(&folder);
        update("INSERT DATA { :c a :A , owl:Nothing }").fails(1);
        update("INSERT DATA { :c a }").fails(2).says("the update:1:");
        assert_eq!(contents(&folder), before);
    }

    #[test]
    fn query_reads_the_store() {
        let (folder, query) = (loaded(), "SELECT ?x { ?x <http://example.org/r> [] }");
        assert_eq!(folder.select("--location db", query), [":a"]);
        assert!(folder.select("--location db --reasoning none", query).is_empty());
    }

    #[test]
    fn bad_input_leaves_the_store_as_it_was() {
        let folder = loaded().turtle("broken.ttl", ":b a :A . oops").turtle("clash.ttl", ":a a owl:Nothing .");
        let before = contents(&folder);
        folder.run("materialize broken.ttl --location db").fails(2);
        folder.run("materialize clash.ttl --location db").fails(1);
        assert_eq!(contents(&folder), before);
    }

    #[test]
    fn bad_input_creates_no_store() {
        let folder = Folder::new().turtle("broken.ttl", "oops");
        folder.run("materialize broken.ttl --location db").fails(2);
        folder.query("--location db", "ASK {}").fails(2).says("no store");
        assert_eq!(folder.file_names(), ["broken.ttl"]);
    }
}
