//! Compares oxowl with a slow, obvious reasoner on seeded random ontologies.
//!
//! `OXOWL_SEEDS` sets how many ontologies each language gets, and `OXOWL_FIRST_SEED` the seed of the first:
//!
//! ```sh
//! OXOWL_SEEDS=5000 OXOWL_FIRST_SEED=1000 cargo test --test differential everything -- --nocapture
//! ```

mod algebra;
mod cases;
mod chase;
mod compare;
mod data;
mod deny;
mod entail;
mod finite;
mod functional;
mod generate;
mod ground;
mod language;
mod ontology;
mod proofs;
mod queries;
mod question;
mod ranges;
mod reading;
mod rewriting;
mod set;
mod structure;
mod swrl;
mod tableau;
#[cfg(feature = "cli")]
mod translations;
mod undeclared;
mod updates;
mod values;

use compare::{Outcome, compare};
use entail::{Verdict, ask, evidently_follows};
use language::Language;
use ontology::{Axiom, turtle};
use updates::{Tally, Walk};

const DEFAULT_SEEDS: u64 = 500;
/// Each ontology is asked several questions, so there are fewer.
const DEFAULT_QUESTION_SEEDS: u64 = 200;
const DEFAULT_WALK_SEEDS: u64 = 60;
const DEFAULT_QUERY_SEEDS: u64 = 60;
const DEFAULT_PROOF_SEEDS: u64 = 40;
/// Most random claims do not follow. Of this many, a few that do and a few that do not are asked.
const CLAIMS_DRAWN: usize = 12;
const CLAIMS_ASKED_OF_EACH_KIND: usize = 3;
/// Shares mean little in a shorter run, such as the replay of one seed.
const SEEDS_FOR_SHARES: u64 = 200;
/// One fault fails many seeds, so only the first few are reduced.
const FAILURES_SHOWN: usize = 3;

#[test]
fn el_with_nominals() {
    check(&language::EL);
}

#[test]
fn ql() {
    check(&language::QL);
}

#[test]
fn rl() {
    check(&language::RL);
}

#[test]
fn horn_alchi_with_witnessed_universals() {
    check(&language::WITNESSED_UNIVERSALS);
}

#[test]
fn el_with_nominal_schemas() {
    check(&language::NOMINAL_SCHEMAS);
}

#[test]
fn horn_sroiq() {
    check(&language::HORN_SROIQ);
}

#[test]
fn horn_sroiq_with_many_merges() {
    check(&language::MERGING);
}

#[test]
fn everything() {
    check(&language::EVERYTHING);
}

#[test]
fn data_values() {
    check(&language::DATA);
}

#[test]
fn swrl_rules() {
    check(&language::RULES);
}

#[test]
fn questions_about_horn_sroiq() {
    check_questions(&language::HORN_SROIQ);
}

#[test]
fn questions_about_everything() {
    check_questions(&language::EVERYTHING);
}

#[test]
fn questions_about_data_values() {
    check_questions(&language::DATA);
}

#[test]
fn questions_about_swrl_rules() {
    check_questions(&language::RULES);
}

/// One test for each language.
macro_rules! for_every_language {
    ($module:ident, $check:ident) => {
        mod $module {
            for_every_language!($check: el EL, ql QL, rl RL, witnessed_universals WITNESSED_UNIVERSALS,
                nominal_schemas NOMINAL_SCHEMAS, horn_sroiq HORN_SROIQ, merging MERGING, everything EVERYTHING,
                data DATA, rules RULES);
        }
    };
    ($check:ident: $($name:ident $language:ident),*) => {$(
        #[test]
        fn $name() {
            crate::$check(&crate::language::$language);
        }
    )*};
}

for_every_language!(walks, check_walks);

fn check_walks(language: &Language) {
    let (first, count) = (setting("OXOWL_FIRST_SEED", 0), setting("OXOWL_SEEDS", DEFAULT_WALK_SEEDS));
    let (mut tally, mut failures) = (Tally::default(), Vec::new());
    for seed in first..first + count {
        let walk = Walk::new(language, seed);
        if let Err(fault) = walk.run(&mut tally) {
            if failures.len() < FAILURES_SHOWN {
                println!("seed {seed}: {}", walk.shrink(fault));
            }
            failures.push(seed);
        }
    }
    let Tally { refused, gains, losses } = tally;
    println!("{count} walks: {gains} steps gained consequences, {losses} lost some, {refused} were refused");
    assert!(failures.is_empty(), "updates and a fresh run disagree on seeds {failures:?}");
    assert!(count < DEFAULT_WALK_SEEDS || gains.min(losses) as u64 >= count, "too few steps change the consequences");
}

for_every_language!(explained, check_proofs);

fn check_proofs(language: &Language) {
    let (first, count) = (setting("OXOWL_FIRST_SEED", 0), setting("OXOWL_SEEDS", DEFAULT_PROOF_SEEDS));
    let (mut tally, mut failures) = (proofs::Tally::default(), Vec::new());
    for seed in first..first + count {
        let axioms = generate::ontology(language, seed);
        if let Err(fault) = proofs::check(&axioms, &mut tally) {
            if failures.len() < FAILURES_SHOWN {
                let (axioms, fault) = shrink(axioms, fault, |it| proofs::check(it, &mut Default::default()).err());
                println!("seed {seed}: {fault}\n{}\n", turtle(&axioms));
            }
            failures.push(seed);
        }
    }
    println!("{count} ontologies: {tally:?}");
    assert!(failures.is_empty(), "explanations are at fault on seeds {failures:?}");
    if count >= DEFAULT_PROOF_SEEDS {
        assert!(tally.justifications as u64 >= count, "too few justifications were tried");
        // Data values and rules can take a case split, or a proof by contradiction.
        let allowed = if language.data { tally.consequences / 20 } else { 0 };
        assert!(tally.without_proof <= allowed, "too many consequences have no proof");
        assert!(tally.unchecked_steps <= tally.steps / 4, "too many steps could not be checked");
    }
}

for_every_language!(query_time, check_query_time);

fn check_query_time(language: &Language) {
    check_queries(language, queries::compare);
}

for_every_language!(rewritten, check_rewriting);

fn check_rewriting(language: &Language) {
    check_queries(language, rewriting::compare);
}

/// `compare` says how many queries it compared.
fn check_queries(language: &Language, compare: fn(&[Axiom], u64) -> Result<usize, String>) {
    let (first, count) = (setting("OXOWL_FIRST_SEED", 0), setting("OXOWL_SEEDS", DEFAULT_QUERY_SEEDS));
    let (mut compared, mut failures) = (0, Vec::new());
    for seed in first..first + count {
        let axioms = queries::ontology(language, seed);
        match compare(&axioms, seed) {
            Ok(queries) => compared += queries as u64,
            Err(fault) => {
                if failures.len() < FAILURES_SHOWN {
                    let (axioms, fault) = shrink(axioms, fault, |axioms| compare(axioms, seed).err());
                    println!("seed {seed}: {fault}\n{}\n", turtle(&axioms));
                }
                failures.push(seed);
            }
        }
    }
    println!("{count} ontologies: {compared} queries were compared");
    assert!(failures.is_empty(), "the answers differ on seeds {failures:?}");
    assert!(count < DEFAULT_QUERY_SEEDS || compared >= count / 2, "too few queries were compared");
}

fn check(language: &Language) {
    let (first, count) = (setting("OXOWL_FIRST_SEED", 0), setting("OXOWL_SEEDS", DEFAULT_SEEDS));
    let mut outcomes = Vec::new();
    let mut failures = Vec::new();
    for seed in first..first + count {
        let axioms = generate::ontology(language, seed);
        match compare(language, &axioms) {
            Ok(outcome) => {
                if outcome == Outcome::Undecided {
                    println!("seed {seed} is undecided");
                }
                outcomes.push(outcome);
            }
            Err(fault) => {
                if failures.len() < FAILURES_SHOWN {
                    let (axioms, fault) = shrink(axioms, fault, |axioms| compare(language, axioms).err());
                    println!("seed {seed}: {fault}\n{}\n", turtle(&axioms));
                }
                failures.push(seed);
            }
        }
    }

    let [rich, inconsistent, incomplete, undecided] =
        [Outcome::Rich, Outcome::Inconsistent, Outcome::Incomplete, Outcome::Undecided]
            .map(|kind| outcomes.iter().filter(|&&outcome| outcome == kind).count() as u64);
    println!(
        "{count} ontologies: {rich} rich, {inconsistent} inconsistent, {incomplete} incomplete, {undecided} undecided"
    );
    assert!(failures.is_empty(), "oxowl and the reference disagree on seeds {failures:?}");
    if count >= SEEDS_FOR_SHARES {
        assert!(rich >= count / 4, "too few ontologies have consequences");
        assert!(inconsistent >= count / 50, "too few ontologies are inconsistent");
        assert!(incomplete <= count / 3, "too many reports are incomplete");
        assert!(undecided <= count / 100, "too many ontologies are undecided");
    }
}

fn check_questions(language: &Language) {
    let (first, count) = (setting("OXOWL_FIRST_SEED", 0), setting("OXOWL_SEEDS", DEFAULT_QUESTION_SEEDS));
    let mut verdicts = Vec::new();
    let mut failures = Vec::new();
    for seed in first..first + count {
        let axioms = generate::ontology(language, seed);
        let (entailed, others): (Vec<_>, Vec<_>) =
            generate::claims(language, seed).take(CLAIMS_DRAWN).partition(|claim| evidently_follows(&axioms, claim));
        for claim in [&entailed, &others].into_iter().flat_map(|kind| kind.iter().take(CLAIMS_ASKED_OF_EACH_KIND)) {
            match ask(&axioms, claim) {
                Ok(verdict) => verdicts.push(verdict),
                Err(fault) => {
                    if failures.len() < FAILURES_SHOWN {
                        let (axioms, fault) = shrink(axioms.clone(), fault, |axioms| ask(axioms, claim).err());
                        println!("seed {seed}: {fault}\n{}\n", turtle(&axioms));
                    }
                    failures.push(seed);
                }
            }
        }
    }

    let asked = verdicts.len();
    let [yes, no, undecided, unconfirmed] = [Verdict::Yes, Verdict::No, Verdict::Undecided, Verdict::Unconfirmed]
        .map(|kind| verdicts.iter().filter(|&&verdict| verdict == kind).count());
    println!("{asked} questions: {yes} yes, {no} no, {undecided} undecided, {unconfirmed} unconfirmed");
    assert!(failures.is_empty(), "oxowl and the reference disagree on seeds {failures:?}");
    if count >= SEEDS_FOR_SHARES {
        assert!(yes.min(no) >= asked / 5, "the answers are too one-sided");
        let one_in = if language.has_unnamed_values() { 5 } else { 50 };
        assert!(undecided <= asked / one_in, "too many questions are undecided");
        assert!(unconfirmed <= asked / 100, "too many answers are unconfirmed");
    }
}

/// Drops axioms until the disagreement needs every one that is left.
fn shrink(
    mut axioms: Vec<Axiom>,
    mut fault: String,
    find_fault: impl Fn(&[Axiom]) -> Option<String>,
) -> (Vec<Axiom>, String) {
    loop {
        let before = axioms.len();
        for index in (0..before).rev() {
            let dropped = axioms.remove(index);
            match find_fault(&axioms) {
                Some(remaining) => fault = remaining,
                None => axioms.insert(index, dropped),
            }
        }
        if axioms.len() == before {
            return (axioms, fault);
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}
