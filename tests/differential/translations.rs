//! What the command line translates has the consequences that it had before.

use crate::ontology::turtle;
use crate::{generate, language, setting};
use assert_cmd::Command;
use std::collections::BTreeSet;

/// The exit code and the standard output.
fn oxowl(arguments: &[&str], input: &str) -> (i32, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_oxowl")).args(arguments).arg("-").write_stdin(input).output().unwrap();
    let code = output.status.code().unwrap();
    assert!(code < 2, "{arguments:?}: {}\n{input}", String::from_utf8_lossy(&output.stderr));
    (code, String::from_utf8(output.stdout).unwrap())
}

/// Those about the original names, or `None` if there is a clash.
fn consequences(ontology: &str) -> Option<BTreeSet<String>> {
    // The engine alone skips a chain through the top property.
    let complete = ontology.contains("owl:topObjectProperty").then_some("--complete");
    let (code, triples) = oxowl(&Vec::from_iter(["materialize", "--with-input"].into_iter().chain(complete)), ontology);
    let is_original =
        |line: &&str| !["_:", "urn:oxowl:", "swrl", "#Named", "#Class", "Property>"].iter().any(|it| line.contains(it));
    (code == 0).then(|| triples.lines().filter(is_original).map(str::to_owned).collect())
}

fn about_individuals(triples: Option<BTreeSet<String>>) -> Option<BTreeSet<String>> {
    let is_fact = |line: &String| ('a'..='d').any(|name| line.starts_with(&format!("<http://example.org/{name}>")));
    triples.map(|triples| triples.into_iter().filter(is_fact).filter(|line| !line.contains("#differentFrom")).collect())
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = setting("OXOWL_FIRST_SEED", 0);
    first..first + setting("OXOWL_SEEDS", count)
}

#[test]
fn every_syntax_and_plain_owl() {
    for seed in seeds(120) {
        let language =
            [&language::EVERYTHING, &language::DATA, &language::RULES, &language::NOMINAL_SCHEMAS][seed as usize % 4];
        let original = turtle(&generate::ontology(language, seed));
        let expected = about_individuals(consequences(&original));
        for flags in [&["--to", "omn"][..], &["--to", "owx"], &["--to", "ofn", "--plain"]] {
            let converted = oxowl(&[&["convert"], flags].concat(), &original).1;
            let [found, expected] = [about_individuals(consequences(&converted)), expected.clone()];
            assert!(original.contains("_:") || found == expected, "seed {seed}, {flags:?}:\n{original}\n{converted}");
        }
    }
}

/// A rule whose head has only variables of its body, and facts for it to work on.
fn rule_and_facts(random: &mut fastrand::Rng) -> String {
    let (variables, mut used) = (random.usize(1..6), Vec::new());
    let atom = |random: &mut fastrand::Rng, argument: &mut dyn FnMut(&mut fastrand::Rng) -> String| match random.u8(..4)
    {
        0 => format!("{}({})", random.char('A'..='C'), argument(random)),
        _ => format!("{}({}, {})", random.char('p'..='r'), argument(random), argument(random)),
    };
    let mut any = |random: &mut fastrand::Rng| {
        used.push(if random.u8(..8) == 0 {
            random.char('a'..='d').to_string()
        } else {
            format!("?v{}", random.usize(..variables))
        });
        used[used.len() - 1].clone()
    };
    let body: Vec<String> = (0..random.usize(1..7)).map(|_| atom(random, &mut any)).collect();
    let mut known = |random: &mut fastrand::Rng| random.choice(&used).unwrap().clone();
    let head = if random.u8(..8) == 0 {
        format!("SameAs({}, {})", known(random), known(random))
    } else {
        atom(random, &mut known)
    };
    let fact = |_| match (random.char('a'..='d'), random.u8(..3)) {
        (subject, 0) => format!("Individual: {subject} Types: {}\n", random.char('A'..='C')),
        (subject, _) => format!("Individual: {subject} Facts: {} {}\n", random.char('p'..='r'), random.char('a'..='d')),
    };
    format!(
        "Prefix: : <http://example.org/>\n{}Rule: {} -> {head}\n",
        (0..24).map(fact).collect::<String>(),
        body.join(", ")
    )
}

#[test]
fn a_rule_and_its_translation() {
    let mut fired = 0;
    for seed in seeds(150) {
        let original = rule_and_facts(&mut fastrand::Rng::with_seed(seed));
        let expected = about_individuals(consequences(&original));
        fired += usize::from(!oxowl(&["materialize"], &original).1.is_empty());
        for flags in [&["rules"][..], &["rules", "--ground"]] {
            let translated = oxowl(flags, &original).1;
            assert!(!translated.contains("DLSafeRule"));
            assert_eq!(oxowl(&["lint", "--require", "dl"], &translated).0, 0, "seed {seed}:\n{translated}");
            assert_eq!(
                about_individuals(consequences(&translated)),
                expected,
                "seed {seed}:\n{original}\n{translated}"
            );
        }
    }
    assert!(fired >= seeds(150).count() / 4, "only {fired} rules had a consequence");
}
