//! Without declarations, the kinds of the properties must be told from their use, on every route.

use crate::compare::{TIME_LIMIT, load};
use crate::language::{DATA, Language, RULES};
use crate::queries::{copy, ontology, rows};
use oxowl::oxigraph::model::Quad;
use oxowl::oxigraph::store::Store;
use oxowl::{Mode, Reasoner, ReasoningStore};

/// The facts about individuals. A property that nothing uses may be of either kind, so the hierarchy is left out.
fn facts(store: &ReasoningStore) -> Vec<String> {
    let query = "PREFIX owl: <http://www.w3.org/2002/07/owl#> SELECT ?s ?p ?o { ?s a owl:NamedIndividual ; ?p ?o }";
    rows(store.query(query).unwrap())
}

fn check(language: &Language) {
    let (first, count) = (crate::setting("OXOWL_FIRST_SEED", 0), crate::setting("OXOWL_SEEDS", 100));
    let (reasoner, mut compared) = (Reasoner::new().with_timeout(TIME_LIMIT), 0);
    for seed in first..first + count {
        let axioms = ontology(language, seed);
        let (declared, context) = (load(&axioms), format!("seed {seed}\n{}", crate::ontology::turtle(&axioms)));
        let declares = |quad: &Quad| {
            ["#ObjectProperty>", "#DatatypeProperty>"].iter().any(|it| quad.object.to_string().ends_with(it))
        };
        let (bare, quads) =
            (Store::new().unwrap(), Vec::from_iter(declared.iter().map(Result::unwrap).filter(|it| !declares(it))));
        bare.extend(quads.clone()).unwrap();
        let Ok(declared) = reasoner.attach(declared, Mode::Materialized) else {
            assert!(reasoner.attach(bare, Mode::Materialized).is_err(), "a clash is lost: {context}");
            continue;
        };
        let (axioms, data): (Vec<Quad>, Vec<Quad>) = quads.into_iter().partition(|quad| !crate::updates::is_fact(quad));
        let updated = reasoner.attach(Store::new().unwrap(), Mode::Materialized).unwrap();
        updated.extend(axioms).unwrap();
        updated.extend(data).unwrap();
        let [materialized, lazy] =
            [Mode::Materialized, Mode::QueryTime].map(|mode| reasoner.attach(copy(&bare), mode).unwrap());
        for (route, store) in [("materialized", materialized), ("query time", lazy), ("updated", updated)] {
            assert_eq!(facts(&store), facts(&declared), "{route}: {context}");
        }
        compared += 1;
    }
    assert!(compared >= count / 3, "too few ontologies are consistent");
}

#[test]
fn data_values() {
    check(&DATA);
}

#[test]
fn rules() {
    check(&RULES);
}
