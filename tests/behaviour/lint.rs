//! Profiles, the logic's name, and findings.

use crate::support::{Folder, ontology};
use serde_json::Value;

fn lint(axioms: &str, flags: &str) -> Value {
    serde_json::from_str(&ontology(axioms).run(&format!("lint in.ofn --json {flags}")).stdout).unwrap()
}

fn codes(axioms: &str) -> Vec<String> {
    lint(axioms, "")["findings"].as_array().unwrap().iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_profile_has_its_grammar() {
    for (axioms, expected) in [
        ("SubClassOf(:A :B)", "el ql rl horn dl"),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "el ql horn dl"),
        ("SubClassOf(ObjectSomeValuesFrom(:r :B) :A)", "el rl horn dl"),
        ("SubClassOf(ObjectSomeAllValuesFrom(:r :B :C) :A)", "el horn dl"),
        ("SubClassOf(:A ObjectSomeAllValuesFrom(:r :B :C))", "horn dl"),
        ("SubClassOf(owl:Thing :A)", "el ql horn dl"),
        ("InverseObjectProperties(:r :s)", "ql rl horn dl"),
        ("SubClassOf(:A ObjectMaxCardinality(1 :r))", "rl horn dl"),
        ("SubClassOf(:A ObjectUnionOf(:B :C))", "dl"),
        ("DataPropertyRange(:p xsd:double)", "rl horn dl"),
        ("ClassAssertion(:A _:x)", "rl horn dl"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyRange(:t :A)", "rl horn dl"),
        ("DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))", "horn"),
    ] {
        let profiles = lint(axioms, "")["profiles"].as_object().unwrap().clone();
        let found: Vec<String> = profiles.into_iter().filter(|it| it.1 == true).map(|it| it.0).collect();
        assert_eq!(found.join(" "), expected, "{axioms}");
    }
}

#[test]
fn the_logic_is_named() {
    let everything = "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) DataPropertyAssertion(:p :a 'x')
        SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:r) ObjectVariable('z')) ObjectMaxCardinality(1 :r ObjectVariable('z')))";
    for (axioms, logic) in [
        (everything, "SROIQV(D)"),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubObjectPropertyOf(:r :s)", "ELH"),
        ("SubClassOf(:A ObjectComplementOf(:B)) TransitiveObjectProperty(:s) FunctionalObjectProperty(:r)", "SF"),
    ] {
        assert_eq!(lint(axioms, "")["logic"], logic);
    }
}

#[test]
fn each_finding_has_a_code_and_its_near_miss_has_none() {
    let some = |variable: &str| format!("ObjectSomeValuesFrom(:r ObjectVariable('{variable}'))");
    for (code, faulty, fine) in [
        ("top-data-property", "SubDataPropertyOf(owl:topDataProperty :p)", "SubDataPropertyOf(:p owl:topDataProperty)"),
        ("unknown-datatype", "DataPropertyRange(:p :T)", "DataPropertyRange(:p :T) DatatypeDefinition(:T xsd:int)"),
        (
            "datatype-definition",
            "DatatypeDefinition(:T DataUnionOf(:T xsd:int))",
            "DatatypeDefinition(:T DataUnionOf(xsd:byte xsd:int))",
        ),
        (
            "non-simple-property",
            "TransitiveObjectProperty(:r) SubObjectPropertyOf(:r :s) FunctionalObjectProperty(:s)",
            "TransitiveObjectProperty(:r) SubObjectPropertyOf(:s :r) FunctionalObjectProperty(:s)",
        ),
        (
            "irregular-chains",
            "SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :r)",
            "SubObjectPropertyOf(ObjectPropertyChain(:s :s :r) :r)",
        ),
        ("anonymous-individual", "SameIndividual(:a _:x)", "ObjectPropertyAssertion(:r :a _:x)"),
        (
            "anonymous-individual",
            "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:y _:x)",
            "ObjectPropertyAssertion(:r _:x _:y)",
        ),
        (
            "illegal-punning",
            "Declaration(ObjectProperty(:p)) Declaration(DataProperty(:p))",
            "Declaration(Class(:p)) Declaration(DataProperty(:p))",
        ),
        (
            "lone-variable",
            &format!("SubClassOf({} :A)", some("z")),
            &format!("SubClassOf({0} ObjectComplementOf({0}))", some("z")),
        ),
        ("unbound-variable", &format!("SubClassOf(:A {})", some("z")), &format!("SubClassOf({0} {0})", some("z"))),
        (
            "some-and-only",
            "SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectAllValuesFrom(:r :B)) :C)",
            "SubClassOf(:C ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectAllValuesFrom(:r :B)))",
        ),
    ] {
        assert_eq!((codes(faulty), codes(fine)), (vec![code.to_owned()], vec![]), "{faulty}");
    }
}

#[test]
fn irregular_chains_show_their_cycle_and_may_be_undecidable() {
    let chains = "SubObjectPropertyOf(ObjectPropertyChain(:father :brother) :uncle) SubObjectPropertyOf(ObjectPropertyChain(:child :uncle) :brother)";
    assert!(lint(chains, "")["findings"][0]["message"].as_str().unwrap().ends_with(":brother → :uncle → :brother"));
    let more = "SubClassOf(:A ObjectSomeValuesFrom(ObjectInverseOf(:child) ObjectComplementOf(:A)))";
    assert!(!codes(chains).contains(&"undecidable".to_owned()));
    assert!(codes(&format!("{chains} {more}")).contains(&"undecidable".to_owned()));
}

#[test]
fn a_required_profile_decides_the_exit_code_and_lists_what_is_outside() {
    let folder = ontology("SubClassOf(:A :B)\n  SubClassOf(:A ObjectAllValuesFrom(:r :B))");
    assert!(!folder.run("lint in.ofn").exits(0).stdout.contains("not-el"));
    folder.run("lint in.ofn --require rl").exits(0);
    let expected = "in.ofn:3:3: error[not-el]: EL does not allow a universal on the right\n  SubClassOf(:A ObjectAllValuesFrom(:r :B))\n  Weaken";
    assert!(folder.run("lint in.ofn --require el").exits(1).stdout.starts_with(expected));
}

#[test]
fn a_malformed_axiom_is_in_no_profile() {
    let run =
        Folder::new().turtle("in.ttl", ":A rdfs:subClassOf [ owl:onProperty :r ] .").run("lint in.ttl --require horn");
    assert!(run.exits(1).stdout.starts_with("in.ttl: error[malformed]: "), "{}", run.stdout);
}
