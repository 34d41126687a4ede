//! SHACL is only data, and one line says so.

use crate::support::Folder;

#[test]
fn shapes_and_rules_are_pointed_out_once() {
    for (turtle, lines) in [
        (":S a sh:NodeShape ; sh:targetClass :A ; sh:property [ sh:path :p ; sh:minCount 1 ] .", 1),
        (":A sh:rule [ sh:subject sh:this ; sh:predicate :p ; sh:object :b ] .", 1),
        ("[] a sh:ValidationReport ; sh:conforms true .", 0),
    ] {
        let folder =
            Folder::new().turtle("in.ttl", &format!("PREFIX sh: <http://www.w3.org/ns/shacl#> {turtle} :a a :A ."));
        let at_query_time = folder.query("in.ttl --reasoning query-time", "ASK { :a a :A }");
        for run in [folder.run("materialize in.ttl"), folder.run("check in.ttl"), at_query_time] {
            assert_eq!(run.exits(0).stderr.matches("SHACL").count(), lines, "{turtle}");
        }
    }
}
