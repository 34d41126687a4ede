//! Text from the data stays text.

use crate::support::{Folder, ontology, quads};
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;

#[test]
fn csv_is_the_w3c_format_unless_asked() {
    let folder = Folder::new().turtle("in.ttl", r#":a :p "=1+1" , "@x" , "-5" , -6 , " +cmd" , "a,\"b\"" ."#);
    let query = "SELECT ?v { :a :p ?v }";
    assert_eq!(folder.select("in.ttl", query), [" +cmd", r#""a,""b""""#, "-5", "-6", "=1+1", "@x"]);
    assert_eq!(
        folder.select("in.ttl --spreadsheet-safe", query),
        [r#""a,""b""""#, "' +cmd", "'=1+1", "'@x", "-5", "-6"]
    );
    assert!(folder.query("in.ttl --results-format csv", query).stdout.starts_with("v\r\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn control_characters_never_reach_a_terminal() {
    let evil = r"x\u001B]0;title\u0007\u009B2J";
    let input =
        format!(":A rdfs:label '{evil}' ; rdfs:subClassOf :B . :a a :A ; :p '{evil}' , '{evil}'^^xsd:integer .");
    let folder = Folder::new().turtle("in.ttl", &input).file("bad.ttl", "\u{1B}]0;title\u{7} .");
    let select = "query in.ttl --query \"SELECT * { ?s ?p ?o }\" --results-format";
    let commands = ["table", "csv", "tsv", "json"].map(|format| format!("{select} {format}"));
    let others = [
        "materialize in.ttl --with-input",
        "convert in.ttl --to omn",
        "convert in.ttl --to ofn",
        "explain in.ttl --triple \":a a :B\"",
    ];
    for command in commands.iter().map(String::as_str).chain(others) {
        // `script` lends it a terminal.
        let shown = folder.shell(&format!("TERM=dumb script -qec 'oxowl {command}' /dev/null")).exits(0).stdout.clone();
        assert!(shown.contains("title") && !shown.contains(['\u{1B}', '\u{7}', '\u{9B}']), "{command}: {shown:?}");
    }
    assert!(!folder.shell(&format!("oxowl {select} xml")).exits(2).stderr.contains(['\u{1B}', '\u{7}', '\u{9B}']));
    assert!(!folder.run("materialize bad.ttl").fails(2).stderr.contains('\u{1B}'));
}

#[test]
fn a_rewritten_query_escapes_its_terms() {
    let folder = ontology(
        r"SubClassOf(DataHasValue(:p 'a\' } UNION { ?x ?y ?z } # \\u0022 \\') :A)
          SubClassOf(<http://example.org/a/b.(c)?x=1#.> :A) SubClassOf(<http://example.org/-d.> :A)",
    );
    let rewritten = folder.ask("rewrite in.ofn --query", "SELECT ?x { ?x a :A }").exits(0).stdout.clone();
    let store = Store::new().unwrap();
    let data = r#":a :p "a\" } UNION { ?x ?y ?z } # \\u0022 \\" . :no :p "a" .
        :b a <http://example.org/a/b.(c)?x=1#.> . :c a <http://example.org/-d.> ."#;
    store.extend(quads(data)).unwrap();
    let query = SparqlEvaluator::new().parse_query(&rewritten).unwrap();
    let QueryResults::Solutions(rows) = query.on_store(&store).execute().unwrap() else { panic!("{rewritten}") };
    let mut found = Vec::from_iter(rows.map(|row| row.unwrap()["x"].to_string()));
    found.sort();
    assert_eq!(found, ["a", "b", "c"].map(|name| format!("<http://example.org/{name}>")), "{rewritten}");
}
