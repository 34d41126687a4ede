//! Random queries, rewritten with the ontology alone and run by plain Oxigraph, against the closure.

use crate::compare::{TIME_LIMIT, load};
use crate::ontology::Axiom;
use crate::queries::{copy, queries, rows};
use crate::updates::is_fact;
use oxowl::oxigraph::sparql::SparqlEvaluator;
use oxowl::{Error, Mode, Reasoner};

/// Returns how many queries were rewritten. The error describes the first that gives other answers.
pub fn compare(axioms: &[Axiom], seed: u64) -> Result<usize, String> {
    let (store, reasoner) = (load(axioms), Reasoner::new().with_timeout(TIME_LIMIT));
    let (asserted, ontology) = (copy(&store), copy(&store));
    for quad in asserted.iter().map(Result::unwrap).filter(is_fact) {
        if quad.predicate.as_str().ends_with("#sameAs") {
            return Ok(0);
        }
        ontology.remove(&quad).unwrap();
    }
    let Ok(materialized) = reasoner.attach(store.clone(), Mode::Materialized) else { return Ok(0) };
    let mut rewritten = 0;
    for query in queries(&store, seed, true) {
        let rewriting = match reasoner.rewrite(&ontology, &query) {
            Ok(rewriting) if rewriting.report.complete => rewriting.query,
            Ok(_) | Err(Error::NoRewriting { .. }) => continue,
            Err(error) => return Err(format!("{query}\n  {error}")),
        };
        let parsed = SparqlEvaluator::new().parse_query(&rewriting).map_err(|error| format!("{rewriting}{error}"))?;
        let found = rows(parsed.on_store(&asserted).execute().unwrap());
        let expected = rows(materialized.query(&query).unwrap());
        if found != expected {
            let only = |these: &[String], those: &[String]| {
                these.iter().filter(|row| !those.contains(row)).take(5).cloned().collect::<Vec<_>>()
            };
            let (missing, wrong) = (only(&expected, &found), only(&found, &expected));
            return Err(format!("{query}\n{rewriting}  missing: {missing:?}\n  wrong: {wrong:?}"));
        }
        rewritten += 1;
    }
    Ok(rewritten)
}
