//! Reading Manchester syntax, in files and in questions.

use crate::support::{Folder, assert_exits, lines};

fn manchester(frames: &str) -> Folder {
    Folder::new().file("in.omn", format!("Prefix: : <http://example.org/> Ontology:\n{frames}"))
}

#[test]
fn spellings_that_we_do_not_write_are_read() {
    let folder = manchester(
        r#"Class: A # A comment.
             SubClassOf: B that r some C or not D and inverse r max 1, (inverse r) some Self, p some integer[<5, >=-2.5]
             EquivalentTo: r someall B (C or D), p value 1.5f
           Class: r some Variable "z"^^xsd:string SubClassOf: r only ObjectVariable("z")
           DataProperty: p
           Class: B HasKey: r p
           Individual: a Facts: not p true"#,
    );
    let expected = "SubClassOf(:A ObjectUnionOf(ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :C)) ObjectIntersectionOf(ObjectComplementOf(:D) ObjectMaxCardinality(1 ObjectInverseOf(:r)))))
        SubClassOf(:A ObjectHasSelf(ObjectInverseOf(:r)))
        SubClassOf(:A DataSomeValuesFrom(:p DatatypeRestriction(xsd:integer xsd:maxExclusive '5'^^xsd:integer xsd:minInclusive '-2.5'^^xsd:decimal)))
        EquivalentClasses(:A ObjectSomeAllValuesFrom(:r :B ObjectUnionOf(:C :D)))
        EquivalentClasses(:A DataHasValue(:p '1.5'^^xsd:float))
        SubClassOf(ObjectSomeValuesFrom(:r ObjectVariable('z')) ObjectAllValuesFrom(:r ObjectVariable('z')))
        HasKey(:B (:r) (:p))
        NegativeDataPropertyAssertion(:p :a 'true'^^xsd:boolean)";
    assert_eq!(folder.axioms("in.omn"), lines(expected));
}

#[test]
fn a_property_may_be_declared_in_another_file() {
    let folder = manchester("Class: A SubClassOf: age max 1").turtle("b.ttl", ":age a owl:DatatypeProperty .");
    assert_eq!(folder.axioms("in.omn b.ttl"), lines("SubClassOf(:A DataMaxCardinality(1 :age))"));
}

#[test]
fn an_error_points_into_its_line() {
    let run = manchester("Class: A\n    SubClassOf: r some and B").run("check in.omn");
    run.fails(2).says(
        "in.omn:3:24: expected a class expression, found and\n  | SubClassOf: r some and B\n  |                    ^",
    );
    for (frames, place, cause) in [
        ("Class: A SubClassOf: nope:B", "2:22", "nope"),
        ("Class: A SubclassOf: B", "2:10", "keyword"),
        ("Class: A SubClassOf: (B", "2:24", "expected )"),
        ("Class: A Annotations: rdfs:label \"x", "2:34", "never close"),
        ("Class: A Domain: B", "2:10", "Domain:"),
    ] {
        manchester(frames).run("check in.omn").fails(2).says(&format!("in.omn:{place}: ")).says(cause);
    }
    manchester(&format!("Class: A SubClassOf: {}", "(".repeat(100_000))).run("check in.omn").fails(2).says("deep");
}

const MENU: &str = ":Margherita rdfs:label 'margherita pizza' ; rdfs:subClassOf [ owl:onProperty :topping ; owl:someValuesFrom :Basil ] .
    :Basil rdfs:subClassOf <urn:plants:Herb> ; rdfs:label 'green' . :Mint rdfs:label 'green' ; owl:disjointWith :Basil .
    :topping rdfs:subPropertyOf :part . :part a owl:TransitiveProperty . :lunch a :Margherita ; :topping :leaf ; :price 9 .";

#[test]
fn a_question_may_be_typed_as_protege_shows_it() {
    let folder = Folder::new().turtle("in.ttl", MENU);
    let questions = [
        ("'margherita pizza' SubClassOf part some Herb", 0),
        ("Class: :Margherita SubClassOf: :topping only :Basil", 1),
        ("topping some Basil SubClassOf: part some Thing", 0),
        ("Herb DisjointWith Mint", 1),
        ("lunch Type price some xsd:integer[> 8]", 0),
        ("lunch part leaf", 0),
        ("leaf part lunch", 1),
        ("topping o topping SubPropertyOf part", 0),
        ("part SubPropertyOf topping", 1),
        ("Transitive: part", 0),
        ("Functional price", 1),
        ("lunch SameAs leaf", 1),
        ("'green' SubClassOf Herb", 2),
        ("'purple' SubClassOf Herb", 2),
        ("Basil Herb", 2),
    ];
    assert_exits(questions.map(|(text, code)| (text.to_owned(), folder.with("entails in.ttl --axiom", &[text]), code)));
    folder.with("check in.ttl --satisfiable", &["'margherita pizza' and topping only Mint"]).exits(1);
    folder.with("check in.ttl --satisfiable", &["Mint"]).exits(0);
}

#[test]
fn what_only_looks_like_a_question_is_refused() {
    let folder = Folder::new().turtle("in.ttl", MENU);
    for (text, cause) in [
        ("Basil ⊑ Herb", "1:7: ⊑ is no part of a name or a keyword; Manchester syntax writes SubClassOf"),
        ("Basil SubClassOf ∃part.Herb", "writes some"),
        ("Basil SubClassOf ¬Mint", "writes not"),
        (":Basil SubClassOf :Herb⊔:Mint", "writes or"),
        ("Basil subClassOf Herb", "writes SubClassOf"),
        ("Basil subClassOf: Herb", "writes SubClassOf"),
        ("Basil owl:subClassOf Herb", "writes SubClassOf"),
        ("lunch not Type Mint", "Type is no property"),
        ("lunch Type price some int", "int is no known datatype"),
        ("SubClassOf(:Basil owl:thing)", "the nearest real term is owl:Thing"),
        ("lunch a Margherita", "a is no property"),
        ("Basil Mint Herb", "Mint is no property"),
        ("Basil SubClassOf Herb AND Mint", "writes and"),
        ("Basil SubClassOf thing", "writes Thing"),
        ("Basil SubClassOf Herb.", "full stop"),
    ] {
        for command in ["entails", "explain"] {
            folder.with(&format!("{command} in.ttl --axiom"), &[text]).fails(2).says(cause);
        }
    }
    folder.with("check in.ttl --satisfiable", &["Basil⊓Mint"]).fails(2).says("writes and");
    folder.with("explain in.ttl --triple", &[":Basil rdfs:subclassOf :Mint"]).fails(2).says("rdfs:subClassOf");
    folder.with("check in.ttl --satisfiable", &["⊥"]).exits(1);
    folder.with("entails in.ttl --axiom", &["lunch :new leaf"]).exits(1).says("the question has :new");
    folder.with("entails in.ttl --axiom", &["Basil rdfs:subClassOf Herb"]).exits(0);
}

#[test]
fn a_rule_is_asked_in_either_notation_unless_its_variables_are_in_doubt() {
    let folder = Folder::new().turtle("in.ttl", &format!("{MENU} :w a :Mint ."));
    let questions = [
        ("topping(x, y) ∧ part(y, z) → part(x, z)", 0),
        ("part(x, y) → topping(x, y)", 1),
        ("Margherita(x) ∧ topping(x, leaf) → part(x, leaf)", 0),
        ("∀w, thing1(topping(w, thing1) → part(w, thing1))", 0),
        ("Mint(w) → Herb(w)", 2),
        ("topping(x, other) → part(x, other)", 2),
        ("topping(?x, y) -> part(?x, y)", 2),
    ];
    assert_exits(questions.map(|(text, code)| (text.to_owned(), folder.with("entails in.ttl --axiom", &[text]), code)));
}
