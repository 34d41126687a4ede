//! Random queries of up to four patterns, answered from the closure and at query time.

use crate::compare::{TIME_LIMIT, load, shorten};
use crate::generate;
use crate::language::Language;
use crate::ontology::Axiom;
use crate::updates::{is_fact, piece};
use oxowl::oxigraph::model::{Quad, Triple};
use oxowl::oxigraph::sparql::QueryResults;
use oxowl::oxigraph::store::Store;
use oxowl::{INFERRED_GRAPH, Mode, Reasoner, ReasoningStore};

const SINGLE_PATTERNS: usize = 40;
const JOINS: usize = 10;

/// An ontology, with the facts of others as far as it stays consistent.
pub fn ontology(language: &Language, seed: u64) -> Vec<Axiom> {
    let mut axioms = generate::ontology(language, seed);
    for donor in 1..=seed % 3 {
        let (facts, before) = (generate::ontology(language, seed ^ donor << 32), axioms.len());
        let declarations = load(&[]);
        let is_data = |axiom: &Axiom| piece(axiom).iter().all(|it| is_fact(it) || declarations.contains(it).unwrap());
        axioms.extend(facts.into_iter().filter(is_data));
        if oxowl::materialize(&load(&axioms)).is_err() {
            axioms.truncate(before);
        }
    }
    axioms
}

pub fn rows(results: QueryResults<'_>) -> Vec<String> {
    let QueryResults::Solutions(solutions) = results else { unreachable!() };
    let variables = solutions.variables().to_vec();
    let cell =
        |term: Option<&_>| term.map_or(String::new(), |term: &oxowl::oxigraph::model::Term| shorten(term.to_string()));
    let mut rows: Vec<String> = solutions
        .map(Result::unwrap)
        .map(|solution| variables.iter().map(|variable| cell(solution.get(variable))).collect::<Vec<_>>().join(" "))
        .collect();
    rows.sort();
    rows
}

/// Queries made from the closure's triples, so that most have answers. A term becomes the same variable throughout.
pub fn queries(store: &Store, seed: u64, open_predicates: bool) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let is_inferred = |quad: &Quad| quad.graph_name == INFERRED_GRAPH.into();
    let mut quads: Vec<Quad> = store.iter().map(Result::unwrap).filter(|it| is_inferred(it) || is_fact(it)).collect();
    quads.sort_by_key(ToString::to_string);
    let inferred: Vec<&Quad> = quads.iter().filter(|quad| is_inferred(quad)).collect();
    let mut query = |length: usize| {
        let (mut open, mut patterns) = (Vec::new(), String::new());
        for position in 0..length {
            let quad = if position == 0 { *random.choice(&inferred)? } else { random.choice(&quads)? };
            let Triple { subject, predicate, object } = quad.clone().into();
            for (place, term) in
                [subject.to_string(), predicate.to_string(), object.to_string()].into_iter().enumerate()
            {
                let odds = if place == 1 { u8::from(open_predicates) } else { 4 };
                if !open.contains(&term) && random.u8(..10) < odds {
                    open.push(term.clone());
                }
                patterns += &open.iter().position(|other| *other == term).map_or(term, |at| format!("?v{at}"));
                patterns.push(' ');
            }
            patterns += ". ";
        }
        Some(format!("SELECT * {{ {patterns}}}"))
    };
    let lengths = [1; SINGLE_PATTERNS].into_iter().chain((0..JOINS).map(|count| 2 + count % 3));
    let mut queries: Vec<String> = lengths.filter_map(&mut query).collect();
    queries.sort();
    queries.dedup();
    queries
}

/// With the same blank nodes.
pub fn copy(store: &Store) -> Store {
    let copy = Store::new().unwrap();
    copy.extend(store.iter().map(Result::unwrap)).unwrap();
    copy
}

/// Returns how many queries were compared. The error describes the first on which the modes disagree.
pub fn compare(axioms: &[Axiom], seed: u64) -> Result<usize, String> {
    let (store, reasoner) = (load(axioms), Reasoner::new().with_timeout(TIME_LIMIT));
    let asserted = copy(&store);
    let Ok(materialized) = reasoner.attach(store.clone(), Mode::Materialized) else { return Ok(0) };
    let lazy = reasoner.attach(asserted, Mode::QueryTime).unwrap();
    let queries = queries(&store, seed, true);
    for query in &queries {
        let [expected, found] = [&materialized, &lazy].map(|store: &ReasoningStore| rows(store.query(query).unwrap()));
        if found != expected {
            return Err(format!("{query}\n  materialized: {expected:?}\n  query time:   {found:?}"));
        }
    }
    Ok(queries.len())
}
