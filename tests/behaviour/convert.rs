//! Writing an ontology in another syntax.

use crate::support::{Folder, lines, ontology};

/// Every constructor, as it is written back.
const EVERYTHING: &str = r"
Import(<urn:elsewhere>)
Annotation(Annotation(:note 'on the comment') rdfs:comment 'a \' and a \\ and <&>'@en)
SubClassOf(Annotation(:note 'why') Annotation(rdfs:seeAlso :B) :A ObjectIntersectionOf(:B ObjectUnionOf(:C ObjectComplementOf(:D))))
SubClassOf(ObjectSomeAllValuesFrom(:r :A ObjectOneOf(:a :b)) ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectHasSelf(:s)))
SubClassOf(ObjectSomeValuesFrom(:r ObjectVariable('z')) ObjectMinCardinality(2 :s ObjectVariable('z')))
SubClassOf(:B ObjectIntersectionOf(ObjectMaxCardinality(1 :r) ObjectExactCardinality(0 :s :A) ObjectHasValue(:r :a)))
SubClassOf(:and ObjectComplementOf(ObjectSomeValuesFrom(:some :Class)))
SubClassOf(owl:Thing DataAllValuesFrom(:p DataUnionOf(:T DataComplementOf(DataOneOf('1'^^xsd:integer '01'^^xsd:int)))))
SubClassOf(:C DataSomeValuesFrom(:p DatatypeRestriction(xsd:integer xsd:minExclusive '-1'^^xsd:integer xsd:maxInclusive '9'^^xsd:integer)))
SubClassOf(:D ObjectUnionOf(DataHasValue(:p 'x') DataMinCardinality(1 :p) DataMaxCardinality(2 :q DataIntersectionOf(:T xsd:string))))
EquivalentClasses(:E DataExactCardinality(1 :q xsd:date))
EquivalentClasses(ObjectHasSelf(:r) :F)
DisjointClasses(:A :F)
DisjointClasses(Annotation(:note 'three') :B :C ObjectHasSelf(:s))
DisjointUnion(:G :B :C)
SubObjectPropertyOf(ObjectInverseOf(:r) :s)
SubObjectPropertyOf(Annotation(:note 'chain') ObjectPropertyChain(:r ObjectInverseOf(:s)) :t)
EquivalentObjectProperties(:t :u)
DisjointObjectProperties(:r :s :some)
InverseObjectProperties(:r :v)
ObjectPropertyDomain(:r :A)
ObjectPropertyRange(:r ObjectUnionOf(:A :B))
FunctionalObjectProperty(:r)
InverseFunctionalObjectProperty(:r)
ReflexiveObjectProperty(:u)
IrreflexiveObjectProperty(:s)
SymmetricObjectProperty(:t)
AsymmetricObjectProperty(:s)
TransitiveObjectProperty(:t)
SubDataPropertyOf(:p :q)
EquivalentDataProperties(:q :w)
DisjointDataProperties(:p :q :w)
DataPropertyDomain(:p :A)
DataPropertyRange(:p :T)
FunctionalDataProperty(:p)
DatatypeDefinition(:T DatatypeRestriction(xsd:string xsd:pattern 'a\\d'))
HasKey(:A (:r ObjectInverseOf(:s)) (:p))
SameIndividual(:a :c)
DifferentIndividuals(:a :b)
DifferentIndividuals(:a :b :d)
ClassAssertion(ObjectComplementOf(:A) :a)
ClassAssertion(Annotation(:note 'fact') :A _:x)
ObjectPropertyAssertion(:r :a _:x)
DataPropertyAssertion(:p :a '1.50'^^xsd:decimal)
NegativeObjectPropertyAssertion(Annotation(:note 'no') :r :b :a)
NegativeDataPropertyAssertion(:p :b 'x')
AnnotationAssertion(Annotation(:note 'source') rdfs:label :A 'an A'@en-gb)
AnnotationAssertion(:note :undeclared :A)
SubAnnotationPropertyOf(:note rdfs:comment)
AnnotationPropertyDomain(:note :A)
AnnotationPropertyRange(:note xsd:string)
DLSafeRule(Annotation(rdfs:label 'rule') Body(ClassAtom(ObjectHasSelf(:r) Variable(:x)) ObjectPropertyAtom(ObjectInverseOf(:r) Variable(:x) :a) DataPropertyAtom(:p Variable(:x) Variable(<urn:swrl:var#v>)) BuiltInAtom(swrlb:lessThan Variable(<urn:swrl:var#v>) '3'^^xsd:integer) DataRangeAtom(xsd:int Variable(<urn:swrl:var#v>)) DifferentIndividualsAtom(Variable(:x) :b)) Head(SameIndividualAtom(Variable(:x) :a)))";

#[test]
fn a_round_trip_through_any_syntax_loses_nothing() {
    let folder = ontology(&format!("<urn:name> <urn:version> {EVERYTHING}"));
    assert_eq!(folder.axioms("in.ofn"), lines(EVERYTHING));
    let direct = lines(&folder.run("convert in.ofn --to ofn").stdout);
    for extension in ["ofn", "omn", "owx", "ttl", "trig", "omn.gz"] {
        folder.run(&format!("convert in.ofn -o out.{extension}")).exits(0);
        assert_eq!(lines(&folder.run(&format!("convert out.{extension} --to ofn")).stdout), direct, "{extension}");
    }
}

#[test]
fn so_does_one_through_rdf_that_has_no_prefixes_or_labels_of_ours() {
    let folder = ontology(&format!("<urn:name> {EVERYTHING}"));
    for extension in ["nt", "nq", "rdf", "jsonld"] {
        folder.run(&format!("convert in.ofn -o out.{extension}")).exits(0);
        let written = folder.run(&format!("convert out.{extension} --to ofn"));
        assert_eq!(written.stdout.matches("Annotation(").count(), EVERYTHING.matches("Annotation(").count());
        assert_eq!(folder.axioms(&format!("out.{extension}")).len(), lines(EVERYTHING).len(), "{extension}");
    }
}

#[test]
fn line_ends_in_a_literal_stay() {
    let folder = Folder::new().turtle("in.ttl", r":a rdfs:label ' one\r\n\ttwo ' .");
    for extension in ["ofn", "omn", "owx"] {
        folder.run(&format!("convert in.ttl -o out.{extension}")).exits(0);
        assert!(
            folder.run(&format!("convert out.{extension} --to nt")).stdout.contains(r#"" one\r\n\ttwo ""#),
            "{extension}"
        );
    }
}

#[test]
fn turtle_is_nested() {
    let run = ontology("SubClassOf(:A ObjectUnionOf(:B :C))").run("convert in.ofn");
    let expected = ":A a owl:Class ;\n    rdfs:subClassOf [ a owl:Class ; owl:unionOf ( :B :C ) ] .";
    assert!(run.exits(0).stdout.contains(expected), "{}", run.stdout);
}

#[test]
fn blank_nodes_that_cannot_nest_keep_their_triples() {
    let deep = format!(":a :p {}:b{} .", "[ :p ".repeat(70), " ]".repeat(70));
    let folder =
        Folder::new().turtle("in.ttl", &format!("_:x :p _:y . _:y :p _:x . _:z rdf:first :a ; rdf:rest _:z . {deep}"));
    folder.run("convert in.ttl -o out.ttl").exits(0);
    let [before, after] = ["in", "out"].map(|name| {
        let triples = crate::support::parse(oxigraph::io::RdfFormat::Turtle, &folder.read(&format!("{name}.ttl")));
        let mut dataset: oxigraph::model::Dataset = triples.into_iter().collect();
        dataset.canonicalize(oxigraph::model::dataset::CanonicalizationAlgorithm::Unstable);
        dataset
    });
    assert_eq!(before, after);
}

#[test]
fn what_has_no_place_is_reported() {
    let folder = Folder::new().turtle("in.ttl", ":A rdfs:subClassOf [ owl:complementOf :B ; rdfs:label 'not B' ] .");
    folder.run("convert in.ttl --to omn").skips("not B");
    folder.run("convert in.ttl -o out.omn --strict").fails(3);
    assert_eq!(folder.file_names(), ["in.ttl"]);
}

#[test]
fn what_manchester_syntax_cannot_say_is_reported() {
    for (axiom, reason) in [
        ("SubClassOf(:A DataSomeValuesFrom(:p :q xsd:integer))", "several properties"),
        ("ClassAssertion(ObjectComplementOf(DataAllValuesFrom(:p :q xsd:integer)) :a)", "several properties"),
        ("DLSafeRule(Body(BuiltInAtom(:f Variable(:x))) Head())", "built-in"),
        ("DLSafeRule(Body(BuiltInAtom(:f)) Head())", "built-in"),
    ] {
        let folder = ontology(&format!("{axiom} SubClassOf(:A :B)"));
        folder.run("convert in.ofn -o out.omn").skips(reason);
        assert_eq!(folder.axioms("out.omn"), lines("SubClassOf(:A :B)"));
        folder.run("convert in.ofn --to omn --strict").fails(3);
    }
}

#[test]
fn imports_stay_imports_unless_they_are_merged() {
    let catalog =
        r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:b" uri="b.ttl"/></catalog>"#;
    let folder = Folder::new()
        .turtle("a.ttl", "<urn:a> a owl:Ontology ; owl:imports <urn:b> . :p rdfs:domain :A .")
        .turtle("b.ttl", "<urn:b> a owl:Ontology . :p a owl:DatatypeProperty . :A rdfs:subClassOf :B .")
        .file("catalog-v001.xml", catalog);
    assert_eq!(folder.axioms("a.ttl"), lines("Import(<urn:b>) \n DataPropertyDomain(:p :A)"));
    assert_eq!(folder.axioms("a.ttl --merge-imports"), lines("DataPropertyDomain(:p :A) \n SubClassOf(:A :B)"));
}

#[test]
fn description_logic_notation() {
    let axioms = "SubClassOf(ObjectIntersectionOf(:A ObjectSomeValuesFrom(ObjectInverseOf(:r) ObjectUnionOf(:B :C))) ObjectMaxCardinality(1 :r))
        SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyAssertion(:r :a :b) AnnotationAssertion(rdfs:label :A 'x')";
    assert_eq!(ontology(axioms).run("convert in.ofn --to dl").stdout, "A ⊓ ∃r⁻.(B ⊔ C) ⊑ ≤1 r.⊤\nr ∘ s ⊑ t\nr(a, b)\n");
}

#[test]
fn first_order_logic() {
    let folder = ontology(
        "SubClassOf(:A ObjectAllValuesFrom(:r ObjectVariable('z'))) ClassAssertion(:A :a) DataPropertyAssertion(:p :a 'x')",
    );
    let expected =
        "fof(axiom1, axiom, (! [Z1] : (known(Z1) => (! [X] : (':A'(X) => (! [Y1] : (':r'(X,Y1) => (Y1 = Z1)))))))).
        fof(axiom2, axiom, ':A'(':a')).
        fof(axiom3, axiom, known(':a')).";
    assert_eq!(lines(&folder.run("convert in.ofn --to fol").skips("data values").stdout), lines(expected));
}

#[test]
fn an_axiom_that_is_astronomical_when_written_out_is_refused() {
    let levels: String = (0..60).map(|n| format!("_:n{n} owl:unionOf ( _:n{0} _:n{0} ) . ", n + 1)).collect();
    let folder =
        Folder::new().turtle("in.ttl", &format!(":A rdfs:subClassOf _:n0 . {levels} _:n60 owl:complementOf :B ."));
    folder.run("convert in.ttl --to ofn").fails(2).says("in.ttl").says("parts");
}

#[test]
fn an_unknown_extension_needs_a_format() {
    ontology("").run("convert in.ofn -o out.txt").fails(2).says("--to");
}

#[test]
fn a_blank_node_that_is_both_a_class_and_a_property_leaves_readable_output() {
    let folder = Folder::new().turtle("in.ttl", "_:x rdfs:subClassOf :A ; rdfs:domain _:y .");
    folder.run("convert in.ttl -o out.ofn").exits(0);
    folder.run("check out.ofn").exits(0);
}

#[test]
fn a_datatype_without_a_name_can_be_defined_only_in_rdf() {
    let folder = Folder::new().turtle("in.ttl", "_:x owl:datatypeComplementOf xsd:integer ; owl:equivalentClass _:x .");
    folder.run("convert in.ttl -o out.ofn").fails(2).says("needs an IRI");
}
