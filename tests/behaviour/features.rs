//! GeoSPARQL, and what a build does that lacks it or RDF 1.2.

use crate::support::Folder;

const PLACES: &str = "@prefix geo: <http://www.opengis.net/ont/geosparql#> . :at rdfs:subPropertyOf geo:asWKT .
    :inside :at 'POINT(1 1)'^^geo:wktLiteral . :outside :at 'POINT(3 3)'^^geo:wktLiteral .";
const WITHIN: &str = "SELECT ?x { ?x geo:asWKT ?w FILTER(<http://www.opengis.net/def/function/geosparql/sfWithin>(?w,
    'POLYGON((0 0, 0 2, 2 2, 2 0, 0 0))'^^geo:wktLiteral)) }";

#[cfg(feature = "geosparql")]
#[test]
fn geosparql_functions_see_consequences_by_every_route() {
    let deep = format!("{}POINT(1 1){}", "GEOMETRYCOLLECTION(".repeat(500_000), ")".repeat(500_000));
    let places = format!(
        "{PLACES} :broken :at 'POINT(1'^^geo:wktLiteral , 'LINESTRING(5 5)'^^geo:wktLiteral , '{deep}'^^geo:wktLiteral ."
    );
    for flags in ["", "--reasoning query-time"] {
        assert_eq!(Folder::new().turtle("in.ttl", &places).select(&format!("in.ttl {flags}"), WITHIN), [":inside"]);
        assert_eq!(crate::endpoint::Server::new(PLACES, flags).select(WITHIN), [":inside"]);
    }
}

#[cfg(not(feature = "geosparql"))]
#[test]
fn a_geosparql_function_names_its_feature() {
    Folder::new().turtle("in.ttl", PLACES).query("in.ttl", WITHIN).fails(2).says("the feature geosparql");
}

#[cfg(not(feature = "rdf-12"))]
#[test]
fn rdf_12_in_a_file_or_a_query_names_its_feature() {
    let xml = |property: &str| {
        format!(
            "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:' rdf:version='1.2'
               xmlns:its='http://www.w3.org/2005/11/its'><A>{property}</A></rdf:RDF>"
        )
    };
    for (name, text) in [
        ("in.nt", "<x:a> <x:p> <<( <x:a> <x:p> <x:b> )>> .".to_owned()),
        ("in.nq", "<x:a> <x:p> \"x\"@ar--rtl <x:g> .".to_owned()),
        ("in.ttl", "<x:a> <x:p> <x:b> {| <x:q> 1 |} .".to_owned()),
        ("in.ttl", "VERSION \"1.2\"".to_owned()),
        ("in.trig", "<x:g> { <x:a> <x:p> <x:b> ~ <x:r> }".to_owned()),
        ("in.rdf", xml("<p rdf:annotation='x:r'>x</p>")),
        ("in.rdf", xml("<p xml:lang='ar' its:dir='rtl'>x</p>")),
        ("in.rdf", xml("<p rdf:parseType='Triple'><A/></p>")),
    ] {
        Folder::new().file(name, text).run(&format!("materialize {name}")).fails(2).says("the feature rdf-12");
    }
    let folder = Folder::new().turtle("in.ttl", ":a :p :b .");
    for pattern in ["<< ?s ?p ?o >> :q ?v", "?s ?p <<( [] ?p ?o )>>", "?s ?p ?o {| :q ?v |}"] {
        folder.query("in.ttl", &format!("ASK {{ {pattern} }}")).fails(2).says("the feature rdf-12");
    }
}

/// Oxigraph has these terms with our feature, and also with `--features oxigraph/rdf-12` alone.
#[test]
fn whatever_term_oxigraph_has_comes_back_whole() {
    use oxigraph::io::{RdfFormat, RdfParser};
    use oxowl::{Mode, ReasoningStore};

    let objects = [r#""x"@ar"#, r#""x"@ar--rtl"#, r#"<<( _:b <x:p> <<( <x:a> <x:p> "\"x\" )>>"@en--ltr )>> )>>"#];
    let mut count = 0;
    for object in objects {
        let text =
            format!("<x:p> <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> <x:q> .\n<x:a> <x:p> {object} .");
        let Ok(quads) = RdfParser::from_format(RdfFormat::NTriples).for_slice(&text).collect::<Result<Vec<_>, _>>()
        else {
            continue;
        };
        for mode in [Mode::Materialized, Mode::QueryTime] {
            let stored = oxigraph::store::Store::new().unwrap();
            stored.extend(quads.clone()).unwrap();
            let store = ReasoningStore::new(stored, mode).unwrap();
            let oxigraph::sparql::QueryResults::Solutions(rows) = store.query("SELECT ?o { ?s <x:q> ?o }").unwrap()
            else {
                panic!("a SELECT gives solutions")
            };
            assert_eq!(Vec::from_iter(rows.map(|row| row.unwrap()["o"].clone())), [quads[1].object.clone()]);
        }
        count += 1;
    }
    assert!(count == 3 || count == 1 && !cfg!(feature = "rdf-12"), "{count}");
}
