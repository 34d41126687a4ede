//! Why, and why not.

use crate::support::{Folder, Run, ontology};
use serde_json::Value;

const ICE_CREAM: &str = "SubClassOf(:IceCream ObjectSomeValuesFrom(:hasTopping :Fruit))
    ObjectPropertyDomain(:hasTopping :Pizza) DisjointClasses(:Pizza :IceCream) SubClassOf(:Pizza :Food)";
const VEGETARIAN: &str = "SubClassOf(ObjectSomeAllValuesFrom(:hasTopping :Vegetarian :Vegetarian) :VegetarianPizza)
    ClassAssertion(:Vegetarian :tomato) ClassAssertion(:Vegetarian :basil)
    ObjectPropertyAssertion(:hasTopping :marinara :tomato) ObjectPropertyAssertion(:hasTopping :marinara :basil)";

fn explain(axioms: &str, flags: &str, text: &str) -> Run {
    ontology(axioms).ask(&format!("explain in.ofn {flags}"), text)
}

#[track_caller]
fn assert_shows(run: &Run, lines: &[&str]) {
    let flat = run.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    lines.iter().for_each(|line| assert!(flat.contains(line), "{line:?} is not in:\n{}", run.stdout));
}

fn justifications(run: &Run) -> Vec<Vec<String>> {
    let json: Value = serde_json::from_str(&run.stdout).unwrap();
    let texts =
        |set: &Value| Vec::from_iter(set.as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap().to_owned()));
    let mut sets = Vec::from_iter(json["justifications"].as_array().unwrap().iter().map(texts));
    sets.iter_mut().for_each(|set| set.sort());
    sets.sort();
    sets
}

#[test]
fn an_unsatisfiable_class_reads_as_an_argument() {
    let run = explain(ICE_CREAM, "--axiom", "IceCream SubClassOf Nothing");
    assert_eq!(
        run.exits(0).stdout,
        "It follows: IceCream SubClassOf owl:Nothing

Suppose [this IceCream] Type IceCream. Then:
a contradiction
│  by Pizza DisjointWith IceCream
├─ [this IceCream] Type Pizza
│  │  by hasTopping Domain Pizza
│  └─ [this IceCream] hasTopping [some hasTopping of this IceCream]
│     │  by IceCream SubClassOf hasTopping some Fruit
│     └─ [this IceCream] Type IceCream  (supposed)
└─ [this IceCream] Type IceCream  (supposed)
"
    );
}

#[test]
fn a_step_has_labels_and_the_bindings_of_its_schemas() {
    let axioms = r#"SubClassOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:takes ObjectVariable("c"))
            ObjectSomeValuesFrom(:advisor ObjectSomeValuesFrom(:teaches ObjectVariable("c")))) :Taught)
        ObjectPropertyAssertion(:takes :ann :c1) ObjectPropertyAssertion(:takes :ann :c2) ObjectPropertyAssertion(:takes :cy :c1)
        ObjectPropertyAssertion(:advisor :ann :bo) ObjectPropertyAssertion(:advisor :cy :bo) ObjectPropertyAssertion(:teaches :bo :c2)
        AnnotationAssertion(rdfs:label :c2 "Logic 101"@en) AnnotationAssertion(rdfs:label :c2 "Logik"@de)"#;
    let run = explain(axioms, "--triple", ":ann a :Taught");
    assert_shows(run.exits(0), &["with c = 'Logic 101'", "bo teaches 'Logic 101' (asserted)"]);
    assert!(!run.stdout.contains("c1"));
    assert_shows(explain(axioms, "--triple", ":cy a :Taught").exits(1), &["holds: cy Type takes some", "for c = c1"]);
}

#[test]
fn a_rule_shows_its_variables_and_the_condition_that_fails() {
    let axioms = r#"DataPropertyAssertion(:age :ann "20"^^xsd:integer) DataPropertyAssertion(:age :bo "9"^^xsd:integer)
        DLSafeRule(Body(DataPropertyAtom(:age Variable(:x) Variable(:n))
            BuiltInAtom(<http://www.w3.org/2003/11/swrlb#greaterThan> Variable(:n) "17"^^xsd:integer))
            Head(ClassAtom(:Adult Variable(:x))))"#;
    assert_shows(explain(axioms, "--triple", ":ann a :Adult").exits(0), &["?x = ann", "?n = 20"]);
    assert_shows(
        explain(axioms, "--triple", ":bo a :Adult").exits(1),
        &["holds: bo age 9", "not so that greaterThan(9, 17)"],
    );
}

#[test]
fn an_open_list_gets_plain_words_and_an_axiom_that_closes_it() {
    let run = explain(VEGETARIAN, "--triple", ":marinara a :VegetarianPizza");
    let closure = "marinara Type hasTopping only {tomato, basil}";
    assert_shows(
        run.exits(1),
        &["(tomato, basil) are all Vegetarian, but nothing says that there are no others", closure],
    );
    let closed =
        format!("{VEGETARIAN} ClassAssertion(ObjectAllValuesFrom(:hasTopping ObjectOneOf(:tomato :basil)) :marinara)");
    explain(&closed, "--triple", ":marinara a :VegetarianPizza").exits(0);

    let with_ham = format!("{VEGETARIAN} ObjectPropertyAssertion(:hasTopping :marinara :ham)");
    let run = explain(&with_ham, "--triple", ":marinara a :VegetarianPizza");
    assert_shows(run.exits(1), &["nothing shows that ham Type Vegetarian"]);
    assert!(!run.stdout.contains("no others"));
}

#[test]
fn enough_values_that_may_be_one_get_advice() {
    let ask = |filler: &str, more: &str| {
        let axioms = format!(
            "SubClassOf(ObjectMinCardinality(2 :r {filler}) :B)
             ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c) {more}"
        );
        explain(&axioms, "--triple", ":a a :B")
    };
    assert_shows(ask("", "").exits(1), &["Enough values are listed (b, c)", "DifferentFrom"]);
    ask("", "DifferentIndividuals(:b :c)").exits(0);
    for (filler, more) in [("", "SameIndividual(:b :c)"), (":C", "ClassAssertion(:C :b)")] {
        assert!(!ask(filler, more).exits(1).stdout.contains("Enough values"), "{more}");
    }
}

#[test]
fn the_top_property_has_no_list_to_close() {
    for condition in [
        "ObjectAllValuesFrom(owl:topObjectProperty :C)",
        "ObjectComplementOf(ObjectSomeValuesFrom(owl:topObjectProperty :D))",
        "ObjectSomeValuesFrom(owl:topObjectProperty :D)",
    ] {
        let run = explain(&format!("SubClassOf({condition} :E) ClassAssertion(:C :a)"), "--triple", ":a a :E");
        assert_shows(run.exits(1), &["a Type E would follow by"]);
        assert!(!run.stdout.contains("would close it") && !run.stdout.contains("has no known"), "{}", run.stdout);
    }
}

#[test]
fn a_case_split_gets_a_justification() {
    let axioms = "SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D) SubClassOf(:D :E) ClassAssertion(:A :a)";
    let run = explain(axioms, "--json --triple", ":a a :D");
    assert_eq!(justifications(run.exits(0)), [["A SubClassOf B or C", "B SubClassOf D", "C SubClassOf D", "a Type A"]]);
}

#[test]
fn all_justifications_are_found_up_to_a_number() {
    let axioms =
        "SubClassOf(:A :B) SubClassOf(:B :D) SubClassOf(:A :C) SubClassOf(:C :D) SubClassOf(:B :C) SubClassOf(:D :E)";
    let all = justifications(&explain(axioms, "--all --json --axiom", "A SubClassOf D"));
    let expected: [&[&str]; 3] = [
        &["A SubClassOf B", "B SubClassOf C", "C SubClassOf D"],
        &["A SubClassOf B", "B SubClassOf D"],
        &["A SubClassOf C", "C SubClassOf D"],
    ];
    assert_eq!(all, expected);
    assert_eq!(justifications(explain(axioms, "--all=2 --json --axiom", "A SubClassOf D").says("ended at 2")).len(), 2);
}

#[test]
fn an_inconsistency_carries_its_justification() {
    let folder = ontology(&format!("{ICE_CREAM} ClassAssertion(:IceCream :sundae) ClassAssertion(:Pizza :lunch)"));
    let run = folder.run("materialize in.ofn");
    run.fails(1).says("sundae Type IceCream").says("hasTopping Domain Pizza");
    assert!(!run.stderr.contains("lunch") && !run.stderr.contains("Food"));
    assert_shows(folder.run("explain in.ofn --inconsistency").exits(0), &["[some hasTopping of sundae]"]);
    assert_shows(ontology(ICE_CREAM).run("explain in.ofn --inconsistency").exits(1), &["are consistent"]);
}

#[test]
fn a_reason_is_found_however_far_from_the_question_it_lies() {
    let path: String = (0..700).map(|n| format!(":n{n} :next :n{} . ", n + 1)).collect();
    let turtle = format!(
        "{path} :n700 a :End . [ owl:onProperty :next ; owl:someValuesFrom :End ] rdfs:subClassOf :End .
         :Far rdfs:subClassOf [ owl:onProperty :knows ; owl:hasValue :lone ] . :knows rdfs:range :Known . :x a :Far ."
    );
    let folder = Folder::new().turtle("in.ttl", &turtle);
    let run = folder.ask("explain in.ttl --triple", ":n0 a :End");
    assert_shows(run.exits(0), &["n700 Type End (asserted)", "(shown below)"]);
    assert!(run.stdout.lines().all(|line| line.chars().count() < 120));
    assert_shows(folder.ask("explain in.ttl --triple", ":lone a :Known").exits(0), &["x Type Far (asserted)"]);
}

#[test]
fn annotations_and_blank_nodes_are_taken_as_they_stand() {
    let turtle = r#":name rdfs:subPropertyOf rdfs:label . :a :name "A\u001b[2J" . _:one a :B . _:two a :C . :B rdfs:subClassOf :D ."#;
    let folder = Folder::new().turtle("in.ttl", turtle);
    let ask = |triple| folder.ask("explain in.ttl --triple", triple);
    assert!(!ask(r#":a rdfs:label "A\u001b[2J""#).exits(0).stdout.contains('\u{1b}'));
    ask(r#":a rdfs:label "B""#).exits(1);
    ask("_:one a :D").exits(0);
    ask("_:two a :D").exits(1);
}

#[test]
fn a_bad_question_is_pointed_at() {
    explain(ICE_CREAM, "--triple", ":a nope:b :c").fails(2).says("the triple:1:4");
    explain(ICE_CREAM, "--triple", ":New a owl:Class").fails(2).says("declaration");
    explain(ICE_CREAM, "--triple", ":a a :Piza").exits(1).says(":Piza, which the sources do not use");
    ontology(ICE_CREAM).run("explain in.ofn").fails(2);
}

#[test]
fn a_variable_in_the_question_ranges_over_all_individuals() {
    let folder = crate::support::ontology("ClassAssertion(:A :a) ClassAssertion(:A :b) ClassAssertion(:B :b)");
    folder.ask("explain in.ofn --axiom", "SubClassOf(ObjectVariable('y') :B)").exits(1);
    let run = folder.ask("explain in.ofn --justify --axiom", "SubClassOf(ObjectVariable('y') :A)");
    assert!(["a Type A", "b Type A"].iter().all(|it| run.exits(0).stdout.contains(it)), "{}", run.stdout);
}
