//! `oxowl rules`, with the worked examples of chapter 2 of Carral's thesis.

use crate::support::{Folder, lines, ontology};
use std::collections::BTreeSet;

/// What `rules` says, and the ontology that it writes in description-logic notation.
fn translate(axioms: &str, flags: &str, rule: &str) -> (String, BTreeSet<String>) {
    let folder = ontology(axioms);
    let account = folder.with(&format!("rules in.ofn -o out.ofn {flags} --rule"), &[rule]).exits(0).stdout.clone();
    let [before, after] = ["in", "out"].map(|name| lines(&folder.run(&format!("convert {name}.ofn --to dl")).stdout));
    (account, &after - &before)
}

#[track_caller]
fn assert_becomes(axioms: &str, rule: &str, expected: &str, saying: &str) {
    let (account, written) = translate(axioms, "--steps", rule);
    assert_eq!(written, lines(expected));
    assert!(account.contains(saying), "{account}");
}

#[test]
fn trees_and_paths_are_plain_owl() {
    for (rule, expected) in [
        ("hasParent(?x, ?y) ^ hasBrother(?y, ?z) -> hasUncle(?x, ?z)", "hasParent ∘ hasBrother ⊑ hasUncle"),
        ("A(?x, ?y) ^ B(?y, ?z) -> Z(?x)", "∃A.∃B.⊤ ⊑ Z"),
        ("V(?x, ?y) ^ D(?y) -> S(?x, ?y)", "D ⊑ ∃helper:self1.Self \n V ∘ helper:self1 ⊑ S"),
        ("V(?x, ?y) ^ D(?x) -> S(?x, ?y)", "D ⊑ ∃helper:self1.Self \n helper:self1 ∘ V ⊑ S"),
        ("R(?x, ?y) -> S(?y, ?x)", "R⁻ ⊑ S"),
        (
            "V(?x, a) ^ V(?x, ?x) ^ C(b) -> S(?x), T(?x, b)",
            "∃V.{a} ⊓ ∃V.Self ⊓ ∃U.({b} ⊓ C) ⊑ S \n ∃V.{a} ⊓ ∃V.Self ⊓ ∃U.({b} ⊓ C) ⊑ ∃T.{b}",
        ),
        ("C(?x) -> R(?x, ?y) ^ D(?y)", "C ⊑ ∃R.D"),
        ("age(?x, ?a) ^ xsd:int(?a) ^ sameAs(?x, ?y) -> A(?y)", "∃age.xsd:int ⊑ A"),
    ] {
        assert_becomes("", rule, expected, "It now reaches unnamed individuals too");
    }
}

#[test]
fn the_thesis_writes_variables_without_question_marks() {
    for (rule, expected) in [
        ("TeacherOf(y, x) ∧ AuthorOf(x, z) → ReviewerOf(y, z)", "TeacherOf ∘ AuthorOf ⊑ ReviewerOf"),
        ("R_1(x1, x2) ∧ E(x2, a) → C(x1).", "∃R_1.∃E.{a} ⊑ C"),
        ("∀x, y(R(x, y) ∧ C(y) → D(x))", "∃R.C ⊑ D"),
        ("C(x) ∧ D(x) → ⊥", "C ⊓ D ⊑ ⊥"),
    ] {
        assert_eq!(translate("", "", rule).1, lines(expected));
    }
    Folder::new()
        .with("rules --rule", &["knows(p, q) → knows(q, p)"])
        .fails(2)
        .says("rule 1:1:7")
        .says("write ?p or :p");
    Folder::new().with("rules --rule", &["C(x) → D(x) ∨ E(x)"]).fails(2).says("∨");
}

#[test]
fn table_2_1() {
    let rule = "A(?x, ?y) ^ B(?y) ^ C(?z, ?y) ^ D(?y, ?z) ^ E(?x, a) ^ F(?x, ?z) ^ Y(a, b) -> Z(?x)";
    assert_becomes("", rule, "∃A.(B ⊓ ∃C⁻.{?z} ⊓ ∃D.{?z}) ⊓ ∃E.({a} ⊓ ∃Y.{b}) ⊓ ∃F.{?z} ⊑ Z", "role conjunction");
    let mut rest = translate("", "--steps", rule).0;
    for step in [
        "C⁻ ⊑ R′1",
        "R′1 ⊓ D ⊑ R′2",
        "B ⊑ ∃R′3.Self, A ∘ R′3 ⊑ R′4",
        "∃E.{a} ⊑ C′5",
        "C′5 ⊑ ∃R′6.Self, R′6 ∘ F ⊑ R′7",
        "R′4 ∘ R′2 ⊑ R′8",
        "R′8 ⊓ R′7 ⊑ R′9",
        "∃R′9.⊤ ⊑ C′10",
        "C′10 ⊓ ∃U.({a} ⊓ ∃Y.{b}) ⊑ Z",
    ] {
        rest = rest.split_once(step).unwrap_or_else(|| panic!("no {step} in {rest}")).1.to_owned();
    }
}

#[test]
fn a_second_root_can_block_the_reduction() {
    let body = "R1(?x, ?y) ^ R2(?x, ?w) ^ R3(?w, ?y) ^ R4(?y, ?z) ^ R5(?w, ?z)";
    assert!(translate("", "--steps", &format!("{body} -> C(?x)")).0.contains("terminal rule"));
    assert!(translate("", "--steps", &format!("{body} -> C(?x, ?z)")).0.contains("Stuck"));
}

#[test]
fn the_illegal_reviewer_needs_no_chain_and_so_stays_regular() {
    let rule = "TeacherOf(?y, ?x) ^ ReviewerOf(?y, ?z) ^ AuthorOf(?x, ?z) -> IllegalReviewerOf(?y, ?z)";
    let expected = "∃TeacherOf.∃AuthorOf.{?z} ⊓ ∃ReviewerOf.{?z} ⊑ ∃IllegalReviewerOf.{?z}";
    assert_becomes("SubObjectPropertyOf(:IllegalReviewerOf :ReviewerOf)", rule, expected, "TeacherOf ∘ AuthorOf ⊑ R′1");
}

const CLIQUE: &str = "R1(?x, ?y) ^ R2(?x, ?z) ^ R3(?x, ?w) ^ R4(?y, ?z) ^ R5(?y, ?w) ^ R6(?w, ?z) -> C(?x)";

#[test]
fn theorem_2_5_1_leaves_two_variables_free() {
    let expected = "∃R1.(∃R4.{?z} ⊓ ∃R5.({?w} ⊓ ∃R6.{?z})) ⊓ ∃R2.{?z} ⊓ ∃R3.{?w} ⊑ C";
    assert_becomes("", CLIQUE, expected, "only as ?x, ?y.");
    let rule = "R1(?x, ?y) ^ R2(?y, ?z) ^ R3(?w, ?z) ^ R4(?x, ?z) ^ R5(?y, ?w) ^ R6(?w, ?u) ^ R7(?y, ?u) -> H(?x, ?u)";
    assert!(translate("", "", rule).0.contains("nominal schemas for ?u, ?z, because"));
}

#[test]
fn theorem_2_5_2_grounds_all_but_three() {
    let (account, written) = translate("ObjectPropertyAssertion(:R1 :a :b)", "--ground", CLIQUE);
    assert!(account.contains("grounded in ?z") && written.len() == 2, "{account}");
    assert!(written.iter().all(|axiom| !axiom.contains("?z")));
    ontology("ObjectPropertyAssertion(:R1 :a :b)")
        .with("rules in.ofn --ground --max-axioms 1 --rule", &[CLIQUE])
        .fails(3);
}

#[test]
fn a_chain_that_would_break_the_global_restrictions_gives_way_to_a_schema() {
    let (rule, expected) = ("r(?x, ?y) ^ s(?y, ?z) -> t(?x, ?z)", "∃r.∃s.{?z} ⊑ ∃t.{?z}");
    assert_becomes("FunctionalObjectProperty(:t)", rule, expected, ":t must be simple");
    assert_becomes("SubObjectPropertyOf(:t :s)", rule, expected, ":s → :t → :s");
    assert_becomes("TransitiveObjectProperty(:r)", "r(?x, ?x) -> A(?x)", "{?x} ⊓ ∃r.{?x} ⊑ A", "not simple");
}

#[test]
fn a_rule_with_a_built_in_stays_a_rule() {
    let rule = "age(?x, ?a) ^ swrlb:greaterThan(?a, 17) -> Adult(?x)";
    assert!(Folder::new().with("rules --rule", &[rule]).skips("built-ins").stdout.contains("DLSafeRule"));
}

#[test]
fn standard_output_is_an_ontology() {
    let run = Folder::new().with("rules --steps --rule", &["A(?x) -> B(?x)"]);
    assert_eq!(Folder::new().file("out.ofn", &run.stdout).axioms("out.ofn"), lines("SubClassOf(:A :B)"));
    Folder::new().with("rules --rule", &["A(?x) B(?x)"]).fails(2).says("rule 1:1:7");
}

#[test]
fn an_edge_that_hangs_from_nothing_is_reduced() {
    let run = Folder::new().with("rules --steps --rule", &["A(?w) ^ r(?x, ?y) -> Z(?w)"]);
    assert!(run.exits(0).stdout.contains("Translate the terminal rule"));
}

#[test]
fn a_built_in_needs_no_prefix() {
    let run = Folder::new().with("rules --rule", &["age(?x, ?a) ^ greaterThan(?a, 17) -> Adult(?x)"]);
    assert!(run.exits(0).stdout.contains("BuiltInAtom(swrlb:greaterThan"));
}
