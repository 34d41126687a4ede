//! Data ranges as sets: how many values they have, which lie within others, and what an unknown datatype leaves open.

use crate::store::store_with;
use crate::support::{Folder, assert_allows, assert_entails, assert_infers, ontology, quads, reason};
use oxowl::{Error, Mode, Reasoner, ReasoningStore};

fn restricted(datatype: &str, facets: &str) -> String {
    format!("DatatypeRestriction({datatype} {facets})")
}

fn matching(pattern: &str) -> String {
    restricted("xsd:string", &format!("xsd:pattern '{pattern}'"))
}

fn between(datatype: &str, first: &str, last: &str) -> String {
    restricted(datatype, &format!("xsd:minInclusive '{first}'^^{datatype} xsd:maxInclusive '{last}'^^{datatype}"))
}

fn without(range: &str, other: &str) -> String {
    format!("DataIntersectionOf({range} DataComplementOf({other}))")
}

fn at_least(count: u64, property: &str, range: &str) -> String {
    format!("ClassAssertion(DataMinCardinality({count} {property} {range}) :a)")
}

#[track_caller]
fn assert_size(range: &str, size: u64) {
    assert_allows("", &[&at_least(size, ":p", range)], &[&at_least(size + 1, ":p", range)]);
}

#[test]
fn texts_and_bytes_are_counted() {
    assert_size(&matching("[ab][cd]"), 4);
    assert_size(&matching("[0-9]{9}|[0-4]{9}"), 1_000_000_000);
    assert_size(&restricted("xsd:string", "xsd:pattern 'a*b*' xsd:maxLength '1000'^^xsd:int"), 501_501);
    assert_size(&without(&restricted("xsd:Name", "xsd:length '1'^^xsd:int"), "xsd:NCName"), 1);
    assert_size(&restricted("xsd:language", "xsd:maxLength '2'^^xsd:int"), 52 + 52 * 52);
    let byte = restricted("xsd:hexBinary", "xsd:length '1'^^xsd:int");
    assert_size(&without(&byte, "DataOneOf('00'^^xsd:hexBinary '0000'^^xsd:hexBinary)"), 255);
    let tagged = |range: &str| restricted("rdf:PlainLiteral", &format!("rdf:langRange '{range}'"));
    assert_size(&without(&tagged("de-CH"), &tagged("de")), 0);
    assert_size(&without(&tagged("de-CH"), &tagged("*-ch")), 0);
}

#[test]
fn numbers_are_counted() {
    assert_size("xsd:int", 1 << 32);
    assert_size(&between("xsd:float", "0", "1.4e-45"), 3);
    assert_size(&without("xsd:double", &between("xsd:double", "-INF", "INF")), 1);
    assert_size(&without(&between("xsd:decimal", "1", "1"), "xsd:integer"), 0);
}

#[test]
fn times_are_counted_in_every_zone() {
    const ZONES: u64 = 2 * 14 * 60 + 1;
    assert_size(&between("xsd:dateTime", "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z"), ZONES);
    assert_size(&between("xsd:dateTime", "2020-01-01T00:00:00", "2020-01-01T00:00:00"), 1);
    assert_size("xsd:gMonthDay", 366 * (ZONES + 1));
    assert_size("xsd:gDay", 31 * (ZONES + 1));
    // With a zone, a year at either end may begin outside the range.
    assert_size(&between("xsd:gYear", "1999", "2002"), 4 + 2 * ZONES);
    assert_size(&between("xsd:gYearMonth", "-0001-11", "0000-02"), 4 + 2 * ZONES);
    assert_size(&between("xsd:date", "2020-02-28", "2020-02-28"), 1);
    assert_size(&between("xsd:yearMonthDuration", "-P1M", "P1Y"), 14);
}

#[test]
fn durations_are_ordered_only_where_every_month_agrees() {
    let at_most = |bound: &str| restricted("xsd:duration", &format!("xsd:maxInclusive '{bound}'^^xsd:duration"));
    let range = |values: &str| format!("DataPropertyRange(:p {values})");
    assert_entails(&range(&at_most("P1M")), &[&range(&at_most("P32D"))], &[&range(&at_most("P31D"))]);
}

#[test]
fn patterns_are_decided() {
    let range = |pattern: &str| format!("DataPropertyRange(:p {})", matching(pattern));
    assert_entails(&range("[0-9]{3}"), &[&range(r"\\d+"), &range(r"\\w{1,255}")], &[&range("[1-9][0-9]*")]);
    let some = |pattern: &str| format!("DataSomeValuesFrom(:p {})", matching(pattern));
    ontology(&format!(
        "ClassAssertion({} :a) SubClassOf({} :A) SubClassOf({} :B)",
        some("ab+"),
        some("a.*"),
        some("ab")
    ))
    .run("materialize in.ofn")
    .writes(":a a :A .")
    .is_complete();
}

#[test]
fn a_pattern_with_too_large_an_automaton_tests_literals_and_admits_the_rest() {
    let huge = matching("[ab]*a[ab]{40}");
    assert_allows("DataPropertyAssertion(:p :a 'b')", &[], &[&format!("DataPropertyRange(:p {huge})")]);
    ontology(&at_least(1, ":p", &huge)).run("check in.ofn").exits(3);
}

#[test]
fn no_language_is_made_up() {
    let some = |range: &str| {
        format!("DataSomeValuesFrom(:p {})", restricted("rdf:PlainLiteral", &format!("rdf:langRange '{range}'")))
    };
    ontology(&format!("ClassAssertion({} :a) SubClassOf({} :B)", some("*"), some("x")))
        .run("materialize in.ofn")
        .writes("")
        .is_complete();
}

#[test]
fn disjoint_properties_share_the_values_of_a_range() {
    let three = |count| [":p", ":q", ":r"].map(|property| at_least(count, property, "xsd:int")).concat();
    assert_allows("DisjointDataProperties(:p :q :r)", &[&three(1_431_655_765)], &[&three(1_431_655_766)]);
}

#[test]
fn values_with_none_to_spare_all_follow() {
    let values = Vec::from_iter((1..=20).map(|value| value.to_string())).join(" , ");
    ontology(&at_least(20, ":p", &between("xsd:integer", "1", "20")))
        .run("materialize in.ofn --complete")
        .writes(&format!(":a :p {values} ."))
        .is_complete();
}

#[test]
fn an_unknown_datatype_is_one_set_everywhere() {
    let some = |property: &str, range: &str| {
        at_least(1, property, &format!("DataIntersectionOf(DataOneOf('1'^^xsd:int) {range})"))
    };
    let premises = format!("Declaration(Datatype(:D)) {}", some(":p", ":D"));
    assert_allows(
        &premises,
        &[&some(":q", ":D")],
        &[&some(":q", "DataComplementOf(:D)"), &at_least(1, ":q", &without(":D", ":D"))],
    );
    let ranged = "Declaration(Datatype(:D)) DataPropertyRange(:p :D) DataPropertyAssertion(:p :a '1'^^xsd:int)
        DataPropertyAssertion(:q :b '1.0'^^xsd:decimal) DataPropertyAssertion(:q :c '2'^^xsd:int)
        SubClassOf(DataSomeValuesFrom(:q :D) :B)";
    ontology(ranged).run("materialize in.ofn").finds_or_is_incomplete(":b a :B .");
    assert_entails(ranged, &["ClassAssertion(:B :b)"], &["ClassAssertion(:B :c)"]);
}

#[test]
fn a_literal_of_an_unknown_datatype_is_some_value() {
    let premises = "DataPropertyAssertion(:p :a 'x'^^:D) SubClassOf(DataSomeValuesFrom(:p xsd:integer) :B)";
    ontology(premises).run("materialize in.ofn").writes("").is_complete();
    for more in ["SubClassOf(DataSomeValuesFrom(:p DataComplementOf(xsd:integer)) :B)", "DataPropertyRange(:p xsd:int)"]
    {
        ontology(&format!("{premises} {more}")).run("materialize in.ofn").finds_or_is_incomplete(":a a :B .");
        assert_entails(&format!("{premises} {more}"), &["ClassAssertion(:B :a)"], &[]);
    }
    let equal =
        "FunctionalDataProperty(:p) DataPropertyAssertion(:p :a 'x'^^:D) DataPropertyAssertion(:p :a '1'^^xsd:int)";
    assert_allows(
        equal,
        &["DataPropertyAssertion(:p :b 'x'^^:D)"],
        &["DataPropertyAssertion(:p :b 'x'^^:D) DataPropertyAssertion(:p :b '2'^^xsd:int)"],
    );
}

#[test]
fn an_unknown_datatype_with_its_own_literals_leaves_nothing_open() {
    assert_infers(
        ":D a rdfs:Datatype . :p a owl:FunctionalProperty ; rdfs:range :D . :a :p 'x'^^:D .
         [ owl:onProperty :p ; owl:someValuesFrom :D ] rdfs:subClassOf :A .",
        ":a a :A .",
    );
}

#[test]
fn a_data_property_is_below_another_that_has_each_of_its_values() {
    let both = ":q a owl:DatatypeProperty . :p rdfs:range xsd:boolean .
        [ owl:onProperty :p ; owl:hasValue true ] rdfs:subClassOf [ owl:onProperty :q ; owl:hasValue true ] .";
    assert_infers(both, "");
    let other =
        "[ owl:onProperty :p ; owl:hasValue false ] rdfs:subClassOf [ owl:onProperty :q ; owl:hasValue false ] .";
    assert_infers(&format!("{both} {other}"), ":p rdfs:subPropertyOf :q .");
    assert_infers(
        ":p a owl:FunctionalProperty ; rdfs:domain [ owl:oneOf ( :a ) ] . :a :p 1 ; :q 1 .",
        ":p rdfs:subPropertyOf :q .",
    );
    reason(":p a owl:DatatypeProperty ; rdfs:subPropertyOf :q , :r . :q owl:propertyDisjointWith :r .")
        .writes(":p rdfs:subPropertyOf owl:bottomDataProperty .");
}

#[test]
fn an_inverse_functional_property_identifies_by_literals_too() {
    let mailbox = ":mbox a owl:InverseFunctionalProperty . :a :mbox 'm' . :b :mbox 'm' . :c :mbox 'n' .";
    assert_infers(mailbox, ":a owl:sameAs :b . :b owl:sameAs :a .");
    let unnamed = format!(
        "{mailbox} :d a [ owl:onProperty :r ; owl:someValuesFrom [ owl:onProperty :mbox ; owl:hasValue 'n' ] ] ."
    );
    let folder = Folder::new().turtle("in.ttl", &unnamed);
    for flags in ["", "--complete"] {
        folder.run(&format!("materialize in.ttl {flags}")).finds_or_is_incomplete(":d :r :c .");
    }
}

#[test]
fn values_that_an_update_forces_are_not_missed_silently() {
    let axiom =
        ":B rdfs:subClassOf [ owl:onProperty :p ; owl:minQualifiedCardinality 2 ; owl:onDataRange xsd:boolean ] .";
    let store = ReasoningStore::new(store_with(axiom), Mode::Materialized).unwrap();
    assert!(store.report().unwrap().complete);
    store.extend(quads(":a a :B .")).unwrap();
    assert!(!store.report().unwrap().complete);
}

#[test]
fn an_equality_of_classes_that_takes_a_case_split_leaves_a_question_undecided() {
    let input = ":A a owl:Class , [ owl:oneOf ( :B :C ) ] ; owl:differentFrom :C . :B a owl:Class . :x a :A .";
    Folder::new()
        .turtle("in.ttl", input)
        .ask("entails in.ttl --same-as-terms --axiom", "ClassAssertion(:B :x)")
        .exits_or_is_undecided(0);
}

/// An `:A` that is `:Small` has the value 1 or 2, and either makes it a `:B`.
const EITHER_WAY: &str = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom xsd:integer ] .
    :Small rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom [ a rdfs:Datatype ; owl:oneOf ( 1 2 ) ] ] .
    [ owl:onProperty :p ; owl:hasValue 1 ] rdfs:subClassOf :B . [ owl:onProperty :p ; owl:hasValue 2 ] rdfs:subClassOf :B .";

#[test]
fn a_write_that_strict_refuses_is_refused_again() {
    let store = Reasoner::new().strict().attach(store_with(EITHER_WAY), Mode::Materialized).unwrap();
    for _ in 0..2 {
        assert!(matches!(store.extend(quads(":a a :A , :Small .")), Err(Error::Skipped(_))));
    }
    store.extend(quads(":a a :A .")).unwrap();
    assert!(store.report().unwrap().complete);
}

#[test]
fn a_case_split_over_values_is_made_or_refused_at_query_time() {
    let folder = Folder::new().turtle("in.ttl", &format!("{EITHER_WAY} :a a :A , :Small ."));
    assert_eq!(folder.select("in.ttl --reasoning query-time --complete", "SELECT ?x { ?x a :B }"), [":a"]);
    folder.query("in.ttl --reasoning query-time --strict", "ASK { :a a :B }").fails(3);
}

#[test]
fn a_prefix_does_not_hide_that_an_expression_takes_case_splits() {
    let input = "@prefix u: <urn:oxowl:expression:> . :Cat owl:disjointWith :Dog . :tom a :Cat . :rex a :Dog .";
    let query = "SELECT ?x { ?x a [ owl:complementOf [ owl:intersectionOf ( :Dog :Pup ) ] ] }";
    assert_eq!(Folder::new().turtle("in.ttl", input).select("in.ttl", query), [":tom"]);
}

#[test]
fn a_rule_sees_whichever_of_a_few_values_there_is() {
    let rule = "DLSafeRule(Body(DataPropertyAtom(:p Variable(:x) Variable(:v))) Head(ClassAtom(:U Variable(:x))))";
    for premise in [at_least(2, ":p", "xsd:boolean"), at_least(1, ":p", "DataOneOf('1'^^xsd:int '2'^^xsd:int)")] {
        assert_entails(&format!("{rule} {premise}"), &["ClassAssertion(:U :a)"], &["ClassAssertion(:V :a)"]);
    }
}

#[test]
fn a_literal_in_a_question_may_look_like_a_variable() {
    let axiom = r#"DataPropertyAssertion(:w :a "why (?)")"#;
    assert_entails(axiom, &[axiom], &[]);
}

#[test]
fn a_concluded_class_expression_is_split_into_cases() {
    let input = ":u rdfs:subPropertyOf owl:unionOf . :A :u ( :B :C ) . :x a :B .";
    Folder::new().turtle("in.ttl", input).run("check in.ttl").exits_or_is_undecided(0);
}

#[test]
fn a_key_that_an_unnamed_individual_holds_is_named_after_case_splits_too() {
    let input = ":id a owl:InverseFunctionalProperty . :b :id 1 .
        :a a [ owl:onProperty :r ; owl:someValuesFrom [ owl:onProperty :id ; owl:hasValue 1 ] ] .";
    Folder::new().turtle("in.ttl", input).run("materialize in.ttl --complete").says("only known ones are merged");
}

#[test]
fn many_patterns_that_may_match_anywhere_are_combined() {
    let any: String = ('a'..='x').map(|letter| matching(&format!(".*{letter}z{letter}.*")) + " ").collect();
    let three = restricted("xsd:string", "xsd:length '3'^^xsd:int");
    assert_size(&format!("DataIntersectionOf(DataUnionOf({any}) {three})"), 24);
}
