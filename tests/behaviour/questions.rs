//! `classify`, `check` and `entails`, and the library calls behind them.

use crate::support::{Folder, assert_entails, assert_exits, ontology, quads};
use oxigraph::model::{NamedNode, NamedNodeRef};
use oxigraph::store::Store;
use oxowl::{Answer, Reasoner};

const CLASSES: &str =
    ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :C ] ; rdfs:label 'Apfel'@de , 'apple'@en .
    :r rdfs:domain :B . :B rdfs:subClassOf :C . :Empty rdfs:subClassOf :A , [ owl:complementOf :C ] . :a a :A .";
/// Only a case split shows that `:a` is a `:D`.
const SPLIT: &str = "ClassAssertion(ObjectUnionOf(:B :C) :a) SubClassOf(:B ObjectSomeValuesFrom(:r :E))
    SubClassOf(:C ObjectSomeValuesFrom(:s :E)) ObjectPropertyDomain(:r :D) ObjectPropertyDomain(:s :D)";

fn classes() -> Folder {
    Folder::new().turtle("in.ttl", CLASSES)
}

#[test]
fn classify_writes_the_closure_or_the_direct_part() {
    let direct = ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :Empty rdfs:subClassOf owl:Nothing .";
    classes().run("classify in.ttl").writes(&format!("{direct} :A rdfs:subClassOf :C .")).is_complete();
    classes().run("classify in.ttl --direct").writes(direct);
}

#[test]
fn tree_has_labels_and_sets_unsatisfiable_classes_apart() {
    let tree = "owl:Thing\n└─ :C\n   └─ :B\n      └─ apple (:A)\nowl:Nothing\n└─ :Empty\n";
    assert_eq!(classes().run("classify in.ttl --tree").exits(0).stdout, tree);
}

#[test]
fn check_says_whether_there_is_a_model() {
    assert_eq!(classes().run("check in.ttl").exits(0).stdout, "consistent\n");
    let run = classes().turtle("more.ttl", ":b a :Empty .").run("check in.ttl more.ttl");
    assert_eq!(run.exits(1).says(":b").stdout, "inconsistent\n");
    assert_eq!(run.report["consistent"], false);
}

#[test]
fn check_takes_a_class_expression() {
    for (class, code) in [
        (":A", 0),
        (":Unheard", 0),
        (":Empty", 1),
        ("ObjectIntersectionOf(:A ObjectComplementOf(:B))", 1),
        ("nope:A", 2),
    ] {
        classes().ask("check in.ttl --satisfiable", class).exits(code);
    }
}

#[test]
fn incomplete_reasoning_never_gives_a_wrong_answer() {
    ontology(SPLIT).ask("entails in.ofn --axiom", "ClassAssertion(:D :a)").exits_or_is_undecided(0);
    ontology(SPLIT).ask("entails in.ofn --axiom", "SubClassOf(:B :D)").exits(0);
    let clash = format!("{SPLIT} ClassAssertion(ObjectComplementOf(:D) :a)");
    ontology(&clash).run("check in.ofn").exits_or_is_undecided(1);
}

#[test]
fn question_beyond_reach_is_undecided() {
    let folder = ontology(
        "DLSafeRule(Body(ClassAtom(:A Variable(:x)) BuiltInAtom(:magic 'a')) Head(ClassAtom(owl:Nothing Variable(:x)))) ClassAssertion(:A :a)",
    );
    assert!(folder.run("check in.ofn").exits(3).report["consistent"].is_null());
    assert_eq!(folder.ask("entails in.ofn --axiom", "ClassAssertion(:B :a)").exits(3).stdout, "undecided\n");
}

#[test]
fn inconsistent_premises_entail_everything() {
    assert_entails("ClassAssertion(owl:Nothing :a)", &["SubClassOf(:A :B)", "FunctionalDataProperty(:p)"], &[]);
}

/// Premises, an axiom that follows, and one that does not.
const ENTAILMENTS: &[[&str; 3]] = &[
    [
        "SubClassOf(:A :B) SubClassOf(:B :A) SubClassOf(:B :C)",
        "EquivalentClasses(:A :B)",
        "EquivalentClasses(:A :B :C)",
    ],
    ["SubClassOf(:A :B) DisjointClasses(:B :C)", "DisjointClasses(:A :C)", "DisjointClasses(:A :B :C)"],
    ["EquivalentClasses(:A :B) SubClassOf(:C owl:Nothing)", "DisjointUnion(:A :B :C)", "DisjointUnion(:C :A :B)"],
    [
        "InverseObjectProperties(:r :s) InverseObjectProperties(:s :t)",
        "EquivalentObjectProperties(:r :t)",
        "SubObjectPropertyOf(:r :s)",
    ],
    ["SymmetricObjectProperty(:r)", "InverseObjectProperties(:r :r)", "InverseObjectProperties(:r :s)"],
    [
        "InverseObjectProperties(:r :r) SubObjectPropertyOf(:s :r)",
        "SymmetricObjectProperty(:r)",
        "SymmetricObjectProperty(:s)",
    ],
    [
        "TransitiveObjectProperty(:r) SubObjectPropertyOf(:s :r)",
        "SubObjectPropertyOf(ObjectPropertyChain(:s :s :r) :r)",
        "TransitiveObjectProperty(:s)",
    ],
    [
        "SubObjectPropertyOf(ObjectPropertyChain(:r :r) :r)",
        "TransitiveObjectProperty(ObjectInverseOf(:r))",
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)",
    ],
    [
        "ObjectPropertyDomain(:r :A) InverseObjectProperties(:r :s)",
        "ObjectPropertyRange(:s :A)",
        "ObjectPropertyDomain(:s :A)",
    ],
    [
        "ObjectPropertyRange(:r :A) InverseObjectProperties(:r :s)",
        "ObjectPropertyDomain(:s :A)",
        "ObjectPropertyRange(:s :A)",
    ],
    [
        "FunctionalObjectProperty(:r) InverseObjectProperties(:r :s)",
        "InverseFunctionalObjectProperty(:s)",
        "FunctionalObjectProperty(:s)",
    ],
    [
        "FunctionalObjectProperty(:r) SubObjectPropertyOf(:s :r)",
        "FunctionalObjectProperty(:s)",
        "InverseFunctionalObjectProperty(:s)",
    ],
    [
        "ReflexiveObjectProperty(:r) SubObjectPropertyOf(:r :s)",
        "ReflexiveObjectProperty(:s)",
        "ReflexiveObjectProperty(:t)",
    ],
    ["AsymmetricObjectProperty(:r)", "IrreflexiveObjectProperty(:r)", "IrreflexiveObjectProperty(:s)"],
    [
        "AsymmetricObjectProperty(:r)",
        "DisjointObjectProperties(:r ObjectInverseOf(:r))",
        "DisjointObjectProperties(:r :s)",
    ],
    [
        "DisjointObjectProperties(:r ObjectInverseOf(:r)) IrreflexiveObjectProperty(:s)",
        "AsymmetricObjectProperty(:r)",
        "AsymmetricObjectProperty(:s)",
    ],
    [
        "SubDataPropertyOf(:p :q) SubDataPropertyOf(:q :u)",
        "SubDataPropertyOf(:p :u)",
        "EquivalentDataProperties(:p :u)",
    ],
    [
        "SubDataPropertyOf(:p :q) SubDataPropertyOf(:q :p)",
        "EquivalentDataProperties(:p :q)",
        "SubDataPropertyOf(:p :u)",
    ],
    [
        "DataPropertyRange(:p xsd:int) DataPropertyRange(:q xsd:string)",
        "DisjointDataProperties(:p :q)",
        "DisjointDataProperties(:p :u)",
    ],
    ["SubDataPropertyOf(:p :q) DataPropertyDomain(:q :A)", "DataPropertyDomain(:p :A)", "DataPropertyDomain(:p :B)"],
    ["DataPropertyRange(:p xsd:byte)", "DataPropertyRange(:p xsd:short)", "DataPropertyRange(:p xsd:unsignedByte)"],
    [
        "DataPropertyRange(:p DataOneOf('a')) DataPropertyRange(:q xsd:string)",
        "FunctionalDataProperty(:p)",
        "FunctionalDataProperty(:q)",
    ],
    [
        "DatatypeDefinition(:T DataIntersectionOf(xsd:byte xsd:int))",
        "DatatypeDefinition(:T xsd:byte)",
        "DatatypeDefinition(:T xsd:int)",
    ],
    ["HasKey(:A () (:p)) SubClassOf(:B :A)", "HasKey(:B (:r) (:p))", "HasKey(:A () (:q))"],
    ["ClassAssertion(ObjectOneOf(:b) :a)", "SameIndividual(:a :b)", "SameIndividual(:a :b :c)"],
    [
        "ClassAssertion(:A :a) ClassAssertion(ObjectComplementOf(:A) :b)",
        "DifferentIndividuals(:a :b)",
        "DifferentIndividuals(:a :b :c)",
    ],
    ["ClassAssertion(:A :a)", "ClassAssertion(ObjectUnionOf(:A :B) :a)", "ClassAssertion(ObjectComplementOf(:B) :a)"],
    [
        "ClassAssertion(ObjectHasValue(:r :b) :a)",
        "ObjectPropertyAssertion(:r :a :b)",
        "ObjectPropertyAssertion(:r :b :a)",
    ],
    [
        "IrreflexiveObjectProperty(:r)",
        "NegativeObjectPropertyAssertion(:r :a :a)",
        "NegativeObjectPropertyAssertion(:r :a :b)",
    ],
    [
        "DataPropertyAssertion(:p :a '1'^^xsd:int)",
        "DataPropertyAssertion(:p :a '1.0'^^xsd:decimal)",
        "DataPropertyAssertion(:p :a '1'^^xsd:float)",
    ],
    [
        "DataPropertyRange(:p xsd:int)",
        "NegativeDataPropertyAssertion(:p :a 'x')",
        "NegativeDataPropertyAssertion(:p :a '1'^^xsd:int)",
    ],
    [
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) ObjectPropertyRange(:r :C)",
        "SubClassOf(:A ObjectSomeAllValuesFrom(:r :B :C))",
        "SubClassOf(:A ObjectSomeAllValuesFrom(:r :C :B))",
    ],
    [
        "SubObjectPropertyOf(:r :s) Declaration(NamedIndividual(:a))",
        "SubClassOf(ObjectSomeValuesFrom(:r ObjectVariable('z')) ObjectSomeValuesFrom(:s ObjectVariable('z')))",
        "SubClassOf(ObjectSomeValuesFrom(:s ObjectVariable('z')) ObjectSomeValuesFrom(:r ObjectVariable('z')))",
    ],
    [
        "SubClassOf(:A :B) Declaration(NamedIndividual(:a))",
        "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))",
        "DLSafeRule(Body(ClassAtom(:B Variable(:x))) Head(ClassAtom(:A Variable(:x))))",
    ],
];

#[test]
fn every_kind_of_axiom_can_be_asked() {
    assert_exits(ENTAILMENTS.iter().flat_map(|[premises, yes, no]| {
        let folder = ontology(premises);
        [(yes, 0), (no, 1)]
            .map(|(axiom, code)| (format!("{premises} => {axiom}"), folder.ask("entails in.ofn --axiom", axiom), code))
    }));
}

#[track_caller]
fn assert_conclusions(premises: &str, flags: &str, conclusions: &[(&str, i32)]) {
    assert_exits(conclusions.iter().map(|&(conclusion, code)| {
        let folder = Folder::new().turtle("in.ttl", premises).turtle("goal.ttl", conclusion);
        (conclusion.to_owned(), folder.run(&format!("entails in.ttl --conclusion goal.ttl {flags}")), code)
    }));
}

#[test]
fn blank_node_in_a_conclusion_is_existential() {
    assert_conclusions(
        ":a a [ owl:onProperty :r ; owl:someValuesFrom :B ] ; :r _:x . _:x a :C .",
        "",
        &[
            (":a :r [ a :B ] .", 0),
            ("[] a :B .", 0),
            ("[] :r [ a :C ] .", 0),
            (":a :r _:x . _:x a :B .", 0),
            (":a :r [ a :B , :C ] .", 1),
            ("[] a :D .", 1),
        ],
    );
}

#[test]
fn blank_nodes_in_a_cycle_need_a_cycle() {
    let cycle = "_:x :r _:y . _:y :r _:x .";
    assert_conclusions(":a :r :b . :b :r :a .", "", &[(cycle, 0), ("_:x :r _:x .", 1)]);
    assert_conclusions(":a :r :b . :b :r :c .", "", &[(cycle, 1)]);
}

#[test]
fn blank_nodes_in_a_cycle_may_be_witnesses() {
    let premises = ":r a owl:SymmetricProperty . :a a [ owl:onProperty :r ; owl:someValuesFrom :B ] .";
    let folder = Folder::new().turtle("in.ttl", premises).turtle("goal.ttl", "_:x :r _:y . _:y :r _:x .");
    folder.run("entails in.ttl --conclusion goal.ttl").exits_or_is_undecided(0);
}

#[test]
fn annotations_and_declarations_need_no_proof() {
    assert_conclusions(
        ":a a :A .",
        "",
        &[
            (":o a owl:Ontology . :B a owl:Class ; rdfs:label 'b' . :n a owl:AnnotationProperty . :a :n 1 .", 0),
            (":B a owl:Class . :a a :B .", 1),
        ],
    );
}

#[test]
fn undeclared_property_of_a_class_or_an_ontology_is_an_annotation() {
    assert_conclusions(
        ":o a owl:Ontology ; :q :x . :A a owl:Class . :q a owl:ObjectProperty . :sub rdfs:subPropertyOf :q .
         :r owl:inverseOf :s . :f a owl:FunctionalProperty . :x a :A .",
        "",
        &[
            (":A :identifier 'A' ; :source :book . :q :note 1 . :o :creator :me .", 0),
            (":New a owl:Class ; :identifier 'N' .", 0),
            (":x :identifier 'x' .", 1),
            (":A :identifier 'A' . :identifier a owl:DatatypeProperty .", 1),
            (":o a owl:Ontology ; :q :x .", 0),
            (":o a owl:Ontology ; :q :nobody .", 1),
            (":o :sub :x .", 1),
            (":o :s :x .", 1),
            (":A :f 1 .", 1),
        ],
    );
}

#[test]
fn typed_fact_about_a_class_or_an_ontology_is_asked() {
    let folder =
        Folder::new().turtle("in.ttl", ":o a owl:Ontology ; :q :x . :q rdfs:subPropertyOf :r . :A a owl:Class .");
    for (question, code) in
        [("ObjectPropertyAssertion(:q :o :nobody)", 1), ("o q nobody", 1), ("o r x", 0), ("A q x", 1)]
    {
        folder.ask("entails in.ttl --axiom", question).exits(code);
        folder.ask("explain in.ttl --axiom", question).exits(code);
    }
}

#[test]
fn the_last_line_tells_of_missing_imports() {
    let folder = Folder::new()
        .turtle("in.ttl", ":o owl:imports :gone , :lost . :a a :A .")
        .turtle("plain.ttl", ":a a :A .")
        .turtle("union.ttl", ":A rdfs:subClassOf [ owl:unionOf ( :B :C ) ] .");
    for command in [
        "materialize in.ttl",
        "materialize in.ttl union.ttl",
        "check in.ttl",
        "classify in.ttl",
        "query in.ttl --reasoning query-time --query ASK{}",
        "entails plain.ttl --conclusion in.ttl",
    ] {
        let run = folder.run(command);
        assert!(run.exits(0).stderr.ends_with("2 imports are missing.\n"), "{command}: {}", run.stderr);
    }
    assert!(folder.run("materialize plain.ttl").stderr.ends_with("Consistent and complete.\n"));
}

#[test]
fn equivalence_asks_both_ways() {
    let (same, weaker) = (":B owl:equivalentClass :A .", ":A rdfs:subClassOf :B .");
    assert_conclusions(":A rdfs:subClassOf :B . :B rdfs:subClassOf :A .", "--equivalent", &[(same, 0), (weaker, 1)]);
    assert_conclusions(weaker, "--equivalent", &[(same, 1)]);
}

fn store(turtle: &str) -> Store {
    let store = Store::new().unwrap();
    store.extend(quads(turtle)).unwrap();
    store
}

fn name(local: &str) -> NamedNode {
    NamedNode::new(format!("http://example.org/{local}")).unwrap()
}

#[test]
fn library_answers_and_leaves_the_store_alone() -> Result<(), oxowl::Error> {
    let (reasoner, premises) = (Reasoner::new().with_prefix("", "http://example.org/"), store(CLASSES));
    let (clashing, weaker) = (store(":a a owl:Nothing ."), store("[] a :C ."));
    for (yes, no) in [
        (reasoner.is_consistent(&premises)?, reasoner.is_consistent(&clashing)?),
        (reasoner.is_satisfiable(&premises, ":A")?, reasoner.is_satisfiable(&premises, ":Empty")?),
        (reasoner.is_subclass_of(&premises, ":A", ":C")?, reasoner.is_subclass_of(&premises, ":C", ":A")?),
        (reasoner.is_instance_of(&premises, &name("a"), ":C")?, reasoner.is_instance_of(&premises, &name("b"), ":C")?),
        (
            reasoner.entails_axiom(&premises, "ObjectPropertyDomain(:r :C)")?,
            reasoner.entails_axiom(&premises, "ObjectPropertyRange(:r :C)")?,
        ),
        (reasoner.entails(&premises, &weaker)?, reasoner.entails(&weaker, &premises)?),
        (reasoner.is_equivalent(&premises, &store(CLASSES))?, reasoner.is_equivalent(&premises, &weaker)?),
    ] {
        assert_eq!((yes.answer, no.answer), (Answer::Yes, Answer::No), "{yes:?} {no:?}");
    }
    assert!(matches!(reasoner.entails_axiom(&premises, "SubClassOf(:A"), Err(oxowl::Error::Input(_))));
    assert_eq!(premises.len()?, quads(CLASSES).len());
    Ok(())
}

#[test]
fn library_classifies() {
    fn names<'a>(classes: impl Iterator<Item = NamedNodeRef<'a>>) -> Vec<&'a str> {
        let mut names: Vec<_> = classes.map(|class| class.as_str().trim_start_matches("http://example.org/")).collect();
        names.sort_unstable();
        names
    }
    let hierarchy = Reasoner::new().classify(&store(&format!("{CLASSES} :Twin owl:equivalentClass :A ."))).unwrap();
    assert!(hierarchy.report().complete);
    assert_eq!(names(hierarchy.classes()), ["A", "B", "C", "Empty", "Twin"]);
    assert_eq!(names(hierarchy.super_classes(&name("A"))), ["B", "C", "Twin"]);
    assert_eq!(names(hierarchy.direct_super_classes(&name("A"))), ["B"]);
    assert_eq!(names(hierarchy.equivalent_classes(&name("A"))), ["Twin"]);
    assert_eq!(names(hierarchy.unsatisfiable_classes()), ["Empty"]);
}

#[test]
fn a_data_property_read_backwards_is_undecided() {
    let premise = ":p a owl:DatatypeProperty , owl:FunctionalProperty ; rdfs:domain :A ; rdfs:subPropertyOf :q .
        :q a owl:DatatypeProperty . :note a owl:AnnotationProperty . :A a owl:Class ; rdfs:subClassOf :B .
        :K owl:hasKey ( :p ) . :a :p 1 . :b :p 1 . :a owl:differentFrom :b .";
    let conclusions = [
        (":p a owl:InverseFunctionalProperty .", 3),
        (":p a owl:SymmetricProperty .", 3),
        (":p a owl:AsymmetricProperty .", 3),
        (":p rdfs:range :A .", 3),
        (":p owl:inverseOf :p .", 3),
        (":p rdfs:subPropertyOf [ owl:inverseOf :q ] .", 3),
        (":K owl:hasKey ( [ owl:inverseOf :p ] ) .", 3),
        (":p rdfs:domain :B .", 0),
        (":p rdfs:range owl:Thing .", 0),
        (":p rdfs:range rdfs:Resource .", 0),
        (":note rdfs:range :A .", 0),
        (":q a owl:FunctionalProperty .", 1),
    ];
    let run =
        |text| Folder::new().turtle("a.ttl", premise).turtle("b.ttl", text).run("entails a.ttl --conclusion b.ttl");
    assert_exits(conclusions.map(|(text, code)| (text.to_owned(), run(text), code)));
}
