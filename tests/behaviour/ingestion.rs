//! Batches in, and their new consequences out.

use crate::support::{Triples, quads, triples};
use oxowl::{Error, Ingestion, ReasoningStore};

fn push(job: &mut Ingestion, turtle: &str) -> Result<Triples, Error> {
    Ok(job.push(quads(turtle))?.iter().map(ToString::to_string).collect())
}

#[test]
fn the_librarys_types_can_be_shared_between_threads() {
    fn is_shared<T: Send + Sync>() {}
    let _ = (is_shared::<Ingestion>, is_shared::<ReasoningStore>, is_shared::<Error>);
}

#[test]
fn each_batch_gives_only_what_is_new() {
    let mut job = Ingestion::new();
    assert_eq!(push(&mut job, ":x a :A .").unwrap(), triples(""));
    assert_eq!(push(&mut job, ":A rdfs:subClassOf :B .").unwrap(), triples(":x a :B ."));
    assert_eq!(push(&mut job, ":x a :A , :B . :y a :A . :z a :A , :B .").unwrap(), triples(":y a :B ."));
}

#[test]
fn a_batch_that_clashes_is_left_out_whole() {
    let mut job = Ingestion::new();
    push(&mut job, ":A rdfs:subClassOf :B ; owl:disjointWith :C .").unwrap();
    assert!(matches!(push(&mut job, ":x a :A . :y a :A , :C ."), Err(Error::Inconsistent(_))));
    assert_eq!(push(&mut job, ":x a :A .").unwrap(), triples(":x a :B ."));
    assert_eq!(job.report().consistent, Some(true));
}

#[cfg(feature = "rio")]
#[test]
fn rio_documents_stream_and_keep_their_blank_nodes_apart() {
    let mut job = Ingestion::new();
    let mut stream = |turtle: &str| {
        let text = crate::support::with_prefixes(turtle);
        let batches = job.stream_rio(rio_turtle::TurtleParser::new(text.as_bytes(), None), 1);
        batches.map(|batch| batch.map(|found| found.len()).map_err(|error| error.to_string())).collect::<Vec<_>>()
    };
    let axiom = "[ owl:intersectionOf ( :A :B ) ] rdfs:subClassOf :C .";
    assert_eq!(stream(&format!("{axiom} _:n a :A . _:n a :B . _:m a :A ."))[..4], [Ok(0), Ok(0), Ok(1), Ok(0)]);
    let second = stream("_:m a :B .\noops");
    assert!(matches!(&second[..], [Ok(0), Err(error)] if error.contains("line 2")), "{second:?}");
}

#[cfg(feature = "sophia")]
#[test]
fn sophia_triples_go_in_and_come_out() {
    use sophia_api::graph::Graph;
    use sophia_api::ns::rdfs;
    use sophia_api::term::{BnodeId, IriRef, LanguageTag, SimpleTerm, Term};

    let [nick, name] = ["urn:x:nick", "urn:x:name"].map(|iri| IriRef::new_unchecked(iri).into_term::<SimpleTerm>());
    let someone: SimpleTerm = BnodeId::new_unchecked("someone").into_term();
    let text: SimpleTerm = ("Zoé" * LanguageTag::new_unchecked("fr")).into_term();
    let graph =
        vec![[nick.clone(), rdfs::subPropertyOf.into_term(), name.clone()], [someone.clone(), nick, text.clone()]];
    assert_eq!(Ingestion::new().push_sophia(graph.triples()).unwrap(), [[someone, name, text]]);
}
