//! Bounded self-reference: `I` and `me`.

use crate::support::{Folder, lines};

/// Manchester frames, with `I` and `me` under those names.
pub fn with_me(frames: &str) -> Folder {
    let frames = frames.replace("I some", "self:I some").replace("I only", "self:I only").replace(" me", " self:me");
    let prefixes = "Prefix: : <http://example.org/> Prefix: self: <http://www8.cs.fau.de/yet-another-example.owl#>";
    Folder::new().file("in.omn", format!("{prefixes} Ontology:\n{frames}"))
}

#[test]
fn it_is_printed_as_in_the_thesis() {
    let run =
        with_me("Class: Celebrity EquivalentTo: I only (seenBy only (knows some me))").run("convert in.omn --to dl");
    assert_eq!(run.stdout, "Celebrity ≡ I.∀seenBy.∃knows.me\n");
}

#[test]
fn normalizing_pushes_negation_and_the_binder_inwards_and_says_roles_with_them() {
    let folder =
        with_me("Class: A SubClassOf: not (I some (B and me and r min 2 (not me))) ObjectProperty: r SubPropertyOf: s");
    let expected = "A ⊑ ¬B ⊔ I.≤1 r.¬me
        ⊤ ⊑ I.∀r.∃helper:inverse1.me
        ⊤ ⊑ I.∀s.∃helper:inverse1.me
        ⊤ ⊑ I.∀helper:inverse1.∃s.me";
    assert_eq!(lines(&folder.run("convert in.omn --normalize --to dl").stdout), lines(expected));
}

#[test]
fn the_reduction_leaves_plain_owl_that_says_nothing_of_the_old_roles() {
    let folder = with_me("Class: Sibling EquivalentTo: I some (inverse parentOf some (parentOf some (not me)))");
    let axioms = Vec::from_iter(folder.axioms("in.omn --plain")).concat();
    assert!(axioms.contains("ObjectMaxCardinality(1 helper:father1)") && axioms.contains(":Sibling"));
    assert!(!axioms.contains("self:") && !axioms.contains(":parentOf"), "{axioms}");
    folder.run("convert in.omn --plain -o out.ofn").exits(0);
    folder.run("lint out.ofn --require dl").exits(0);
}

#[test]
fn beside_assertions_only_self_restrictions_will_do() {
    let near = with_me("Class: A EquivalentTo: I some (r some (B and me)) Individual: a Types: A");
    let expected = "EquivalentClasses(:A ObjectIntersectionOf(ObjectHasSelf(:r) :B)) \n ClassAssertion(:A :a)";
    assert_eq!(near.axioms("in.omn --plain"), lines(expected));
    let far = with_me("Class: A EquivalentTo: I some (r some (s some me)) Individual: a Types: A");
    far.run("convert in.omn --plain").fails(3).says("assertions").says("EquivalentClasses(:A");
}

#[test]
fn a_me_that_is_unbound_or_too_far_is_refused_with_its_axiom() {
    for (class, cause) in [("r some me", "outside any"), ("I some (r some (r some (r some me)))", "more than two")] {
        let folder = with_me(&format!("Class: A SubClassOf: {class}"));
        for flag in ["--plain", "--normalize"] {
            folder
                .run(&format!("convert in.omn {flag}"))
                .fails(2)
                .says("in.omn:2:22")
                .says(cause)
                .says("SubClassOf(:A");
        }
        folder.run("materialize in.omn").skips(cause);
    }
    with_me("Class: A SubClassOf: I some (r some (r some (me and I some (r some (r some me)))))")
        .run("convert in.omn --plain")
        .exits(0);
}

#[test]
fn the_engine_uses_what_is_a_self_restriction() {
    let folder = with_me(
        "Class: A EquivalentTo: I some (r some me) Class: B SubClassOf: I only (r only (not me)) Individual: a Facts: r a Individual: b Types: A",
    );
    folder.run("materialize in.omn").writes(":a a :A . :b :r :b .").is_complete();
    folder.with("entails in.omn --axiom", &["A DisjointWith B"]).exits(0);
}

#[test]
fn a_key_or_a_rule_with_an_unbound_me_is_skipped() {
    let me = "<http://www8.cs.fau.de/yet-another-example.owl#me>";
    for axiom in [
        format!("HasKey({me} (:r) ())"),
        format!("DLSafeRule(Body(ClassAtom({me} Variable(:x))) Head(ClassAtom(:A Variable(:x))))"),
        format!("DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom({me} Variable(:x))))"),
    ] {
        let run = crate::support::ontology(&format!("{axiom} ClassAssertion(:A :a)")).run("materialize in.ofn");
        assert_eq!(run.exits(0).report["skipped"].as_array().unwrap().len(), 1, "{axiom}");
    }
}
