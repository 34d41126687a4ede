//! Any graph over OWL's vocabulary and a few names, well formed or not, through the mapping and every way to reason.

#![no_main]

use oxowl::oxigraph::io::RdfFormat;
use oxowl::oxigraph::model::Quad;
use oxowl::oxigraph::sparql::QueryResults;
use oxowl::oxigraph::store::Store;
use oxowl::{Error, INFERRED_GRAPH, Mode, Reasoner};
use std::collections::HashSet;
use std::time::Duration;

const PREFIXES: &str = "@prefix : <x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .
    @prefix swrlb: <http://www.w3.org/2003/11/swrlb#> . @prefix self: <http://www8.cs.fau.de/yet-another-example.owl#> .";
const NODES: &str = ":A :B :C :a :b :c :r :s :p _:0 _:1 _:2 _:3 _:4 _:5 owl:Thing";
const VALUES: &str = "0 1 2 true 'z' 1.5 owl:Nothing rdf:nil rdf:type owl:sameAs rdfs:subClassOf xsd:integer xsd:boolean
    rdfs:Literal self:I self:me owl:topObjectProperty owl:bottomObjectProperty owl:topDataProperty owl:Class rdfs:Datatype
    owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:FunctionalProperty owl:InverseFunctionalProperty
    owl:TransitiveProperty owl:SymmetricProperty owl:AsymmetricProperty owl:ReflexiveProperty owl:IrreflexiveProperty
    owl:AllDifferent owl:AllDisjointClasses owl:AllDisjointProperties owl:NegativePropertyAssertion owl:ObjectVariable
    swrl:Imp swrl:Variable swrl:ClassAtom swrl:IndividualPropertyAtom swrl:BuiltinAtom swrlb:add 99999999999";
const LINKS: &str = "a :r :s :p rdfs:subClassOf owl:equivalentClass owl:disjointWith rdfs:subPropertyOf owl:inverseOf
    rdfs:domain rdfs:range owl:sameAs owl:differentFrom owl:complementOf owl:propertyDisjointWith owl:equivalentProperty
    owl:onProperty owl:onClass owl:onDataRange owl:onDatatype owl:datatypeComplementOf xsd:minInclusive xsd:maxExclusive
    rdf:first rdf:rest owl:variableId owl:sourceIndividual owl:assertionProperty owl:targetIndividual owl:targetValue
    swrl:classPredicate swrl:propertyPredicate swrl:argument1 swrl:argument2 swrl:builtin";
const RESTRICTIONS: &str = "owl:someValuesFrom owl:allValuesFrom owl:hasValue owl:hasSelf owl:minCardinality
    owl:maxCardinality owl:cardinality owl:maxQualifiedCardinality owl:minQualifiedCardinality";
const LISTS: &str = "owl:intersectionOf owl:unionOf owl:oneOf owl:propertyChainAxiom owl:hasKey owl:members
    owl:disjointUnionOf owl:someAllValuesFrom owl:withRestrictions swrl:body swrl:head swrl:arguments";

fn pick(words: &str, byte: u8) -> &str {
    words.split_whitespace().nth(usize::from(byte) % words.split_whitespace().count()).unwrap_or_default()
}

fn statement(&[shape, subject, link, first, second]: &[u8; 5]) -> String {
    let term = |byte: u8| if byte < 128 { pick(NODES, byte) } else { pick(VALUES, byte) };
    let (subject, first, second) = (pick(NODES, subject), term(first), term(second));
    match shape % 5 {
        0 | 1 => format!("{subject} {} {first} .\n", pick(LINKS, link)),
        2 => format!("{subject} owl:onProperty {first} ; {} {second} .\n", pick(RESTRICTIONS, link)),
        3 => format!("{subject} {} ( {first} {second} ) .\n", pick(LISTS, link)),
        _ => format!("{subject} {} ( {first} ) .\n", pick(LISTS, link)),
    }
}

fn inferred(store: &Store) -> HashSet<Quad> {
    store.quads_for_pattern(None, None, None, Some(INFERRED_GRAPH.into())).flatten().collect()
}

fn reason(store: &Store, way: u8) -> Result<(), Error> {
    let reasoner = Reasoner::new().with_timeout(Duration::from_millis(500));
    match way % 6 {
        0 => _ = reasoner.complete().materialize(store)?,
        1 => _ = reasoner.classify(store)?,
        2 => _ = reasoner.rewrite(store, "SELECT * { ?x a <x:A> ; <x:r> ?y }")?,
        3 => {
            if let QueryResults::Solutions(rows) =
                reasoner.attach(store.clone(), Mode::QueryTime)?.query("SELECT * { <x:a> ?p ?o }")?
            {
                rows.for_each(drop);
            }
        }
        _ => {
            let live = reasoner.attach(store.clone(), Mode::Materialized)?;
            live.update("DELETE WHERE { <x:a> ?p ?o } ; INSERT DATA { <x:b> <x:r> <x:c> }")?;
            let followed = inferred(store);
            if reasoner.materialize(store)?.complete {
                assert_eq!(followed, inferred(store), "an update and a fresh run differ");
            }
        }
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&way, rest)) = bytes.split_first() else { return };
    let turtle: String = rest.as_chunks().0.iter().map(statement).collect();
    if std::env::var_os("OXOWL_SHOW").is_some() {
        println!("# way {}\n{PREFIXES}\n{turtle}", way % 6);
    }
    let (store, turtle) = (Store::new().expect("a store in memory"), PREFIXES.to_owned() + &turtle);
    store.load_from_slice(RdfFormat::Turtle, &turtle).expect("well-formed Turtle");
    oxowl::fuzzing::convert(turtle.as_bytes());
    _ = reason(&store, way);
});
