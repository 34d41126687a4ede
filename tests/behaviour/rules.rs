//! SWRL rules, which bind known individuals only, and their built-ins.

use crate::support::{Run, assert_exits, assert_infers, ontology};

/// Writes `?x` out as `Variable(:x)`.
fn with_variables(text: &str) -> String {
    ["x", "y", "z"]
        .iter()
        .fold(text.to_owned(), |text, name| text.replace(&format!("?{name}"), &format!("Variable(:{name})")))
}

fn apply(body: &str, head: &str, axioms: &str) -> Run {
    ontology(&with_variables(&format!("DLSafeRule(Body({body}) Head({head})) {axioms}"))).run("materialize in.ofn")
}

#[test]
fn rule_as_protege_saves_it() {
    assert_infers(
        "<urn:swrl:var#x> a swrl:Variable . <urn:swrl:var#n> a swrl:Variable . :age a owl:DatatypeProperty .
         [ a swrl:Imp ; rdfs:label 'S1' ; <http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled> true ;
           swrl:body [ a swrl:AtomList ;
             rdf:first [ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate :age ;
                         swrl:argument1 <urn:swrl:var#x> ; swrl:argument2 <urn:swrl:var#n> ] ;
             rdf:rest [ a swrl:AtomList ; rdf:rest rdf:nil ;
               rdf:first [ a swrl:BuiltinAtom ; swrl:builtin swrlb:greaterThan ;
                           swrl:arguments [ a rdf:List ; rdf:first <urn:swrl:var#n> ; rdf:rest ( 17 ) ] ] ] ] ;
           swrl:head [ a swrl:AtomList ; rdf:rest rdf:nil ;
             rdf:first [ a swrl:ClassAtom ; swrl:classPredicate :Adult ; swrl:argument1 <urn:swrl:var#x> ] ] ] .
         :a :age 18 . :b :age 17 . :c :age 'old' .",
        ":a a :Adult .",
    );
}

const WITNESS: &str = "ClassAssertion(ObjectSomeValuesFrom(:r :B) :a) ObjectPropertyAssertion(:r :b :c)";

#[test]
fn variable_never_stands_for_a_witness() {
    apply("ObjectPropertyAtom(:r ?x ?y)", "ClassAtom(:A ?x)", WITNESS).writes(":b a :A .").is_complete();
}

#[test]
fn class_expression_in_the_body_sees_a_witness() {
    apply("ClassAtom(ObjectSomeValuesFrom(:r :B) ?x)", "ClassAtom(:A ?x)", WITNESS).writes(":a a :A .").is_complete();
}

#[test]
fn class_expression_in_the_head_feeds_the_axioms() {
    let axioms = "ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :c :d)";
    apply("ClassAtom(:A ?x)", "ClassAtom(ObjectAllValuesFrom(:r :B) ?x)", axioms).writes(":b a :B .").is_complete();
}

#[test]
fn same_individuals_in_the_head_and_the_body() {
    let facts = "ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:s :c :d)";
    apply("ObjectPropertyAtom(:r ?x ?y)", "SameIndividualAtom(?x ?y)", facts)
        .writes(":a owl:sameAs :b ; :r :a . :b owl:sameAs :a ; :r :a , :b .");
    apply("SameIndividualAtom(?x :a)", "ClassAtom(:A ?x)", facts).writes(":a a :A .");
}

#[test]
fn different_names_are_not_yet_different_individuals() {
    let facts = "ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :c :d) DifferentIndividuals(:b :a)";
    apply("ObjectPropertyAtom(:r ?x ?y) DifferentIndividualsAtom(?x ?y)", "ClassAtom(:A ?x)", facts)
        .writes(":a a :A .");
    apply("ObjectPropertyAtom(:r ?x ?y)", "DifferentIndividualsAtom(?x ?y)", &format!("{facts} SameIndividual(:c :d)"))
        .fails(1);
}

#[test]
fn difference_may_follow_from_disjoint_classes() {
    let facts = "ObjectPropertyAssertion(:r :a :b) ClassAssertion(:B :a) ClassAssertion(:C :b) DisjointClasses(:B :C)";
    apply("ObjectPropertyAtom(:r ?x ?y) DifferentIndividualsAtom(?x ?y)", "ClassAtom(:A ?x)", facts)
        .finds_or_is_incomplete(":a a :A .");
}

#[test]
fn data_range_atom_filters_values() {
    let facts = "DataPropertyAssertion(:p :a '1'^^xsd:int) DataPropertyAssertion(:p :b '300'^^xsd:int)";
    apply("DataPropertyAtom(:p ?x ?y) DataRangeAtom(xsd:byte ?y)", "ClassAtom(:A ?x)", facts).writes(":a a :A .");
}

#[test]
fn rule_that_doubles_a_string_meets_a_limit() {
    let body = "DataPropertyAtom(:p ?x ?y) BuiltInAtom(swrlb:stringConcat ?z ?y ?y)";
    apply(body, "DataPropertyAtom(:p ?x ?z)", "DataPropertyAssertion(:p :a 'x')").fails(3).says("stringConcat");
}

#[test]
fn rule_that_counts_to_a_bound_ends() {
    let body = "DataPropertyAtom(:p ?x ?y) BuiltInAtom(swrlb:add ?z ?y '1'^^xsd:int) BuiltInAtom(swrlb:lessThan ?y '3'^^xsd:int)";
    apply(body, "DataPropertyAtom(:p ?x ?z)", "DataPropertyAssertion(:p :a '0'^^xsd:int)")
        .writes(":a :p 1 , 2 , 3 .")
        .is_complete();
}

/// An atom from a name and its arguments. Bare numbers are decimals, `text^type` is typed, and `_` is a space.
fn built_in(call: &str) -> String {
    let argument = |word: &str| match word.split_once('^') {
        Some((text, datatype)) => format!("'{text}'^^xsd:{datatype}"),
        None if word.starts_with(['\'', '?']) => word.replace('_', " "),
        None => format!("'{word}'^^xsd:{}", if word.contains('.') { "decimal" } else { "integer" }),
    };
    let (name, arguments) = call.split_once(' ').unwrap();
    format!("BuiltInAtom(swrlb:{name} {})", arguments.split(' ').map(argument).collect::<Vec<_>>().join(" "))
}

/// Asserts which calls hold. Calls joined by `&` share their variables.
#[track_caller]
fn assert_built_ins(hold: &[&str], fail: &[&str]) {
    let run = |calls: &str| {
        let body: String = calls.split(" & ").map(built_in).collect();
        let rule = format!("ClassAssertion(:A :a) DLSafeRule(Body(ClassAtom(:A ?x) {body}) Head(ClassAtom(:B ?x)))");
        ontology(&with_variables(&rule)).ask("entails in.ofn --axiom", "ClassAssertion(:B :a)")
    };
    let calls = hold.iter().map(|call| (call, 0)).chain(fail.iter().map(|call| (call, 1)));
    assert_exits(calls.map(|(call, code)| (call.to_string(), run(call), code)));
}

#[test]
fn comparison_and_boolean_built_ins() {
    assert_built_ins(
        &[
            "equal 1 1.0",
            "equal 1 1^double",
            "notEqual 1 2",
            "lessThan 9 10",
            "lessThan '10' '9'",
            "lessThanOrEqual 1 1",
            "greaterThan P1Y^yearMonthDuration P11M^yearMonthDuration",
            "greaterThanOrEqual 2020-01-02^date 2020-01-01^date",
            "equal 2020-01-01T12:00:00Z^dateTime 2020-01-01T13:00:00+01:00^dateTime",
            "booleanNot true^boolean 0^boolean",
        ],
        &[
            "notEqual 1 1.0",
            "lessThan 1 1",
            "lessThan 1 '2'",
            "greaterThanOrEqual 1 2",
            "booleanNot true^boolean true^boolean",
        ],
    );
}

#[test]
fn not_a_number_equals_nothing() {
    assert_built_ins(
        &["notEqual NaN^double NaN^double"],
        &["equal NaN^double NaN^double", "lessThanOrEqual NaN^double NaN^double"],
    );
}

#[test]
fn math_built_ins() {
    assert_built_ins(
        &[
            "add 6 1 2 3",
            "add 0.3 0.1 0.2",
            "subtract -1 1 2",
            "multiply 18446744073709551616 4294967296 4294967296",
            "divide 3.5 7 2",
            "divide INF^double 1^double 0",
            "integerDivide -3 -7 2",
            "mod -1 -7 2",
            "pow 1024 2 10",
            "unaryPlus 1 1",
            "unaryMinus -1 1",
            "abs 2 -2",
            "ceiling -1 -1.5",
            "floor -2 -1.5",
            "round 3 2.5",
            "round -2 -2.5",
            "roundHalfToEven 2 2.5",
            "sin 0 0",
            "cos 1 0",
            "tan 0 0",
            "add ?y 1 2 & multiply 9 ?y ?y",
        ],
        &["add 4 1 2", "divide ?y 1 0", "mod ?y 1 0", "add ?y 1 'a'", "round -3 -2.5"],
    );
}

#[test]
fn string_built_ins() {
    assert_built_ins(
        &[
            "stringEqualIgnoreCase 'aB' 'Ab'",
            "stringConcat 'abc' 'a' 'b' 'c'",
            "substring 'ada' 'metadata' 4 3",
            "substring '12' '12345' 0 3",
            "substring '234' '12345' 1.5 2.6",
            "stringLength 2 'é𝄞'",
            "normalizeSpace 'a_b' '_a__b_'",
            "upperCase 'AÉ' 'aé'",
            "lowerCase 'a' 'A'",
            "translate 'AAA' '--aaa--' 'abc-' 'ABC'",
            "contains 'abc' 'b'",
            "containsIgnoreCase 'abc' 'B'",
            "startsWith 'abc' 'a'",
            "endsWith 'abc' 'c'",
            "substringBefore 't' 'tattoo' 'attoo'",
            "substringAfter 'too' 'tattoo' 'tat'",
            "substringAfter '' 'a' 'b'",
            "matches 'abracadabra' 'bra'",
            "replace 'abbraccaddabbra' 'abracadabra' 'a(.)' 'a$1$1'",
            "tokenize ?y 'a,b' ',' & equal ?y 'b'",
        ],
        &[
            "contains 'abc' 'B'",
            "startsWith 'abc' 'b'",
            "endsWith 'abc' 'b'",
            "matches 'abc' 'b$'",
            "tokenize 'c' 'a,b' ','",
        ],
    );
}

#[test]
fn date_and_duration_built_ins() {
    assert_built_ins(
        &[
            "yearMonthDuration P14M^yearMonthDuration 1 2",
            "dayTimeDuration P1DT2H3M4S^dayTimeDuration 1 2 3 4",
            "date 2020-02-29Z^date 2020 2 29 'Z'",
            "time 01:02:03Z^time 1 2 3 'Z'",
            "dateTime 2020-01-02T03:04:05Z^dateTime 2020 1 2 3 4 5 'Z'",
            "addYearMonthDurations P13M^yearMonthDuration P1Y^yearMonthDuration P1M^yearMonthDuration",
            "subtractDayTimeDurations PT23H^dayTimeDuration P1D^dayTimeDuration PT1H^dayTimeDuration",
            "multiplyYearMonthDuration P6Y9M^yearMonthDuration P2Y11M^yearMonthDuration 2.3",
            "divideDayTimeDuration PT12H^dayTimeDuration P1D^dayTimeDuration 2",
            "subtractDates P2D^dayTimeDuration 2020-03-01^date 2020-02-28^date",
            "subtractTimes PT1H^dayTimeDuration 12:00:00Z^time 12:00:00+01:00^time",
            "addYearMonthDurationToDate 2020-02-29^date 2020-01-31^date P1M^yearMonthDuration",
            "addDayTimeDurationToDateTime 2021-01-01T00:00:00Z^dateTime 2020-12-31T23:00:00Z^dateTime PT1H^dayTimeDuration",
            "subtractDayTimeDurationFromDate 2020-02-29^date 2020-03-01^date PT1H^dayTimeDuration",
            "addDayTimeDurationToTime 01:00:00^time 23:00:00^time PT2H^dayTimeDuration",
        ],
        &["date ?y 2021 2 29 'Z'", "subtractDates P1D^dayTimeDuration 2020-03-01^date 2020-02-28^date"],
    );
}

#[test]
fn uri_built_ins() {
    assert_built_ins(
        &[
            "resolveURI http://example.org/c^anyURI ../c^anyURI http://example.org/a/b^anyURI",
            "anyURI http://example.org:80/a?q#f^anyURI 'http' 'example.org' 80 '/a' 'q' 'f'",
        ],
        &["resolveURI http://example.org/c^anyURI c^anyURI http://example.org/a/b^anyURI"],
    );
}

#[test]
fn pattern_that_cannot_be_read_is_reported() {
    let rule = r"DataPropertyAssertion(:p :a 'aa')
        DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:v)) BuiltInAtom(swrlb:matches Variable(:v) '(a)\\1'))
                   Head(ClassAtom(:A Variable(:x))))";
    ontology(rule).run("materialize in.ofn").skips("pattern cannot be read");
}

#[test]
fn equal_and_not_equal_compare_individuals() {
    let edges = "ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c) ObjectPropertyAssertion(:r :d :d)";
    let two = "ObjectPropertyAtom(:r ?x ?y) ObjectPropertyAtom(:r ?x ?z) BuiltInAtom(swrlb:notEqual ?y ?z)";
    apply(two, "ClassAtom(:A ?x)", &format!("{edges} DifferentIndividuals(:b :c)")).writes(":a a :A .").is_complete();
    let looped = "ObjectPropertyAtom(:r ?x ?y) BuiltInAtom(swrlb:equal ?x ?y)";
    apply(looped, "ClassAtom(:A ?x)", edges).writes(":d a :A .").is_complete();
}

#[test]
fn a_rule_that_mixes_individuals_and_values_stays_reported_with_case_splits() {
    for atom in ["SameIndividualAtom(?y ?z)", "BuiltInAtom(swrlb:greaterThan ?x ?y)"] {
        let body = format!("DataPropertyAtom(:p ?x ?y) DataPropertyAtom(:p ?x ?z) {atom}");
        let rule = format!("DLSafeRule(Body({body}) Head(ClassAtom(:A ?x))) ClassAssertion(ObjectUnionOf(:B :C) :a)");
        ontology(&with_variables(&rule)).run("materialize in.ofn --complete").skips("individual");
    }
}

#[test]
fn a_built_in_on_an_unknown_datatype_is_reported() {
    let body = "DataPropertyAtom(:p ?x ?y) BuiltInAtom(swrlb:greaterThan ?y '1'^^xsd:int)";
    apply(body, "ClassAtom(:A ?x)", "DataPropertyAssertion(:p :a '2'^^:kilogram)").skips("unknown datatype");
}

#[test]
fn built_ins_follow_xpath_on_groups_empty_matches_and_zones() {
    assert_built_ins(
        &[
            "replace 'j' 'abcdefghij' '(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)' '$10'",
            "replace 'a0' 'a' '(a)' '$10'",
            "replace 'a$1c' 'a.c' '.' '$1' 'q'",
            "subtractDates P2D^duration 2026-01-03Z^date 2026-01-01^date",
            "equal 2026-01-01T01:00:00+01:00^dateTime 2026-01-01T00:00:00^dateTime",
            "lessThan 10:00:00^time 11:00:00Z^time",
        ],
        &["replace ?y 'abc' 'x*' '-'", "tokenize ?y 'abc' 'x?'"],
    );
}

#[test]
fn a_type_that_states_an_axiom_is_used_when_it_is_inferred() {
    let input = ":H rdfs:subClassOf owl:TransitiveProperty . :p a :H . :a :p :b . :b :p :c .";
    assert_infers(input, ":p a owl:TransitiveProperty . :a :p :c .");
    let folder = crate::support::Folder::new().turtle("in.ttl", input);
    assert_eq!(folder.select("in.ttl --reasoning query-time", "SELECT ?x { ?x :p :c }"), [":a", ":b"]);
}

#[test]
fn what_owl_vocabulary_would_say_of_unnamed_individuals_is_reported() {
    crate::support::reason(
        ":match rdfs:subPropertyOf owl:sameAs . :a a [ owl:onProperty :match ; owl:someValuesFrom :Y ] .",
    )
    .skips("unnamed individuals");
}
