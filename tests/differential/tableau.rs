//! Compares the tableau with the engine on Horn input, and with a search for small models beyond it.

use crate::compare::{TIME_LIMIT, load, shorten};
use crate::finite::Models;
use crate::language::{self, Language};
use crate::ontology::*;
use crate::{FAILURES_SHOWN, generate, setting, shrink};
use oxowl::{Error, Reasoner};
use std::collections::BTreeSet;

const DEFAULT_SEEDS: u64 = 100;
const LARGEST_MODEL: usize = 7;

/// The triples of the store afterwards, or `None` if it is inconsistent; and whether they are said to be all.
fn materialize(axioms: &[Axiom], reasoner: Reasoner) -> Result<(Option<BTreeSet<String>>, bool), String> {
    let store = load(axioms);
    let is_complete = match reasoner.with_timeout(TIME_LIMIT).materialize(&store) {
        Ok(report) => report.complete,
        Err(Error::Inconsistent(_)) => return Ok((None, true)),
        Err(error) => return Err(format!("oxowl failed: {error}")),
    };
    let triples = store
        .iter()
        .map(Result::unwrap)
        .map(|it| [it.subject.to_string(), it.predicate.to_string(), it.object.to_string()].map(shorten));
    let is_ours =
        |term: &String| term.starts_with(['_', '<']) || (CLASSES..CLASSES + 3).any(|it| *term == class_name(it));
    Ok((
        Some(triples.filter(|triple| !triple.iter().any(is_ours)).map(|triple| triple.join(" ")).collect()),
        is_complete,
    ))
}

/// The same inclusions, each with a second alternative that only a case split shows to be empty.
fn disguise(axioms: &[Axiom], seed: u64) -> Vec<Axiom> {
    let [empty, first, second] = [0, 1, 2].map(|it| Box::new(Concept::Class(CLASSES + it)));
    let signed = |class: &Concept, is_negated: bool| {
        Box::new(if is_negated { Concept::Not(class.clone().into()) } else { class.clone() })
    };
    let cases = (0..4).map(|it| {
        Axiom::SubClass(*empty.clone(), Concept::Or(signed(&first, it & 1 > 0), signed(&second, it & 2 > 0)))
    });
    let weaken = |(position, axiom): (u64, &Axiom)| match axiom.clone() {
        Axiom::SubClass(sub, sup) if (seed >> (position % 2)).is_multiple_of(2) => {
            Axiom::SubClass(sub, Concept::Or(sup.into(), empty.clone()))
        }
        Axiom::SubClass(sub, sup) => Axiom::SubClass(sub, Concept::Or(empty.clone(), sup.into())),
        other => other,
    };
    (0..).zip(axioms).map(weaken).chain(cases).collect()
}

/// Says whether both sides were complete.
fn against_the_engine(axioms: &[Axiom], seed: u64) -> Result<bool, String> {
    let (engine, is_engine_complete) = materialize(axioms, Reasoner::new())?;
    let (tableau, is_complete) = materialize(&disguise(axioms, seed), Reasoner::new().complete())?;
    let (Some(engine), Some(tableau)) = (&engine, &tableau) else {
        let is_excused = if engine.is_some() { !is_engine_complete } else { !is_complete || tableau.is_none() };
        return if is_excused {
            Ok(engine == tableau)
        } else {
            Err(format!("the engine finds a model: {}", engine.is_some()))
        };
    };
    // An inclusion between names is asserted on one side only, and so is there even where it is trivial.
    let is_trivial = |it: &&String| {
        let [sub, predicate, sup] = it.splitn(3, ' ').collect::<Vec<_>>()[..] else { return false };
        predicate == "rdfs:subClassOf"
            && (sub == sup
                || sup == "owl:Thing"
                || sup != "owl:Nothing" && tableau.contains(&format!("{sub} {predicate} owl:Nothing")))
    };
    let missing = engine
        .difference(tableau)
        .filter(|it| is_complete && !is_trivial(it))
        .map(|it| format!("the tableau misses {it}"));
    let extra =
        tableau.difference(engine).filter(|_| is_engine_complete).map(|it| format!("only the tableau finds {it}"));
    missing.chain(extra).next().map_or(Ok(is_complete && is_engine_complete), Err)
}

/// Each triple that might follow, and the axiom that says it.
fn candidates() -> Vec<(String, Axiom)> {
    let pairs = |first, second| (0..first).flat_map(move |a| (0..second).map(move |b| (a, b)));
    let mut all = Vec::new();
    all.extend(pairs(INDIVIDUALS, CLASSES).map(|(a, class)| Axiom::Type(a, Concept::Class(class))));
    all.extend(pairs(INDIVIDUALS, INDIVIDUALS).filter(|(a, b)| a != b).map(|(a, b)| Axiom::Same(a, b)));
    all.extend(
        pairs(INDIVIDUALS, INDIVIDUALS)
            .flat_map(|(a, b)| (0..PROPERTIES).map(move |it| Axiom::Edge(a, Role::Named(it), b))),
    );
    all.extend((0..CLASSES).map(|class| Axiom::SubClass(Concept::Class(class), Concept::Nothing)));
    all.extend(
        pairs(CLASSES, CLASSES)
            .filter(|(a, b)| a != b)
            .map(|(a, b)| Axiom::SubClass(Concept::Class(a), Concept::Class(b))),
    );
    all.extend(
        pairs(PROPERTIES, PROPERTIES)
            .filter(|(a, b)| a != b)
            .map(|(a, b)| Axiom::SubProperty(Role::Named(a), Role::Named(b))),
    );
    all.into_iter().map(|axiom| (axiom.to_string().replace(" a ", " rdf:type "), axiom)).collect()
}

/// Says whether all that oxowl left out has a small model against it. With inverses and counting, some things have only infinite ones.
fn against_small_models(axioms: &[Axiom], _: u64) -> Result<bool, String> {
    let (found, is_complete) = materialize(axioms, Reasoner::new().complete())?;
    let is_empty = |found: &BTreeSet<String>, name: &str| {
        ["rdfs:subClassOf owl:Nothing", "rdfs:subPropertyOf owl:bottomObjectProperty"]
            .iter()
            .any(|it| found.contains(&format!("{name} {it}")))
    };
    let follows = |triple: &String| found.as_ref().is_none_or(|it| it.contains(triple) || is_empty(it, &triple[..2]));
    let mut open = candidates();
    for size in 1..=LARGEST_MODEL {
        if size > INDIVIDUALS && open.iter().all(|it| follows(&it.0)) {
            break;
        }
        let mut models = Models::new(axioms, size);
        let is_refuted = |it: &mut (String, Axiom)| (size <= INDIVIDUALS || !follows(&it.0)) && models.refute(&it.1);
        if let Some((triple, _)) = open.extract_if(.., is_refuted).find(|it| follows(&it.0)) {
            return Err(format!(
                "a model with {size} elements does not have {triple} (consistent: {})",
                found.is_some()
            ));
        }
    }
    if is_complete { Ok(open.iter().all(|it| follows(&it.0))) } else { Err("the report is not complete".to_owned()) }
}

/// At most one ontology in `one_in` may be left open.
fn check(language: &Language, compare: fn(&[Axiom], u64) -> Result<bool, String>, one_in: usize) {
    let (first, count) = (setting("OXOWL_FIRST_SEED", 0), setting("OXOWL_SEEDS", DEFAULT_SEEDS));
    let (mut open, mut failures) = (Vec::new(), Vec::new());
    for seed in first..first + count {
        let axioms = generate::ontology(language, seed);
        match compare(&axioms, seed) {
            Ok(true) => {}
            Ok(false) if count == 1 => {
                let is_open = |axioms: &[Axiom]| (compare(axioms, seed) == Ok(false)).then(String::new);
                println!("this is left open:\n{}", turtle(&shrink(axioms, String::new(), is_open).0))
            }
            Ok(false) => open.push(seed),
            Err(fault) if failures.len() < FAILURES_SHOWN && !fault.contains("time limit") => {
                let (axioms, fault) = shrink(axioms, fault, |axioms| compare(axioms, seed).err());
                failures.push(format!(
                    "seed {seed}: {fault}\n{}\n",
                    turtle(&axioms).lines().skip(PREFIXES.len() + 4).collect::<Vec<_>>().join("\n")
                ));
            }
            Err(fault) => failures.push(format!("seed {seed}: {fault}")),
        }
    }
    println!("{count} ontologies, {} left open: {open:?}", open.len());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(count < DEFAULT_SEEDS || open.len() <= count as usize / one_in, "too many ontologies are left open");
}

#[test]
fn horn_sroiq_with_both_extensions() {
    check(&language::EVERYTHING, against_the_engine, usize::MAX);
}

#[test]
fn many_merges() {
    check(&language::MERGING, against_the_engine, usize::MAX);
}

#[test]
fn data_values() {
    check(&language::DATA, against_the_engine, 2);
}

#[test]
fn swrl_rules() {
    check(&language::RULES, against_the_engine, 5);
}

#[test]
fn sroiq() {
    check(&language::SROIQ, against_small_models, 10);
}

#[test]
fn sroiq_with_both_extensions() {
    check(&Language { witnessed_universals: true, nominal_schemas: true, ..language::SROIQ }, against_small_models, 10);
}
