//! Literals by value, data ranges, and the axioms about data properties.

use crate::support::{Folder, assert_allows, assert_entails, assert_exits, assert_infers, ontology, reason};

/// Asserts which pairs of Turtle literals are one value: those that a functional property can have together.
#[track_caller]
fn assert_values(same: &[&str], different: &[&str]) {
    let pairs = same.iter().map(|pair| (pair, 0)).chain(different.iter().map(|pair| (pair, 1)));
    let run = |pair| reason(&format!(":p a owl:FunctionalProperty . :a :p {pair} ."));
    assert_exits(pairs.map(|(pair, code)| (pair.to_string(), run(pair), code)));
}

/// Asserts which Turtle literals are in a range, on the left of an axiom and on the right.
#[track_caller]
fn assert_range(range: &str, inside: &str, outside: &str) {
    let left =
        format!(":p a owl:DatatypeProperty . [ owl:onProperty :p ; owl:someValuesFrom {range} ] rdfs:subClassOf :A .");
    let members: String = inside.split(" , ").enumerate().map(|(n, value)| format!(":a{n} :p {value} . ")).collect();
    let expected: String = (0..inside.split(" , ").count()).map(|n| format!(":a{n} a :A . ")).collect();
    assert_infers(&format!("{left} {members} :b :p {outside} ."), &expected);
    let run = |values| reason(&format!(":p a owl:DatatypeProperty ; rdfs:range {range} . :a :p {values} ."));
    let values = outside.split(" , ").map(|value| (value, 1)).chain([(inside, 0)]);
    assert_exits(values.map(|(value, code)| (format!("{value} in {range}"), run(value), code)));
}

fn restricted(datatype: &str, facet: &str) -> String {
    format!("[ a rdfs:Datatype ; owl:onDatatype {datatype} ; owl:withRestrictions ( [ {facet} ] ) ]")
}

fn integers(from: i32, to: i32) -> String {
    format!("DatatypeRestriction(xsd:integer xsd:minInclusive '{from}'^^xsd:int xsd:maxInclusive '{to}'^^xsd:int)")
}

#[test]
fn exact_numbers_have_any_size() {
    let big = "9".repeat(60);
    assert_values(
        &[
            "1 , 1.0",
            "0 , -0.0",
            "'+01'^^xsd:byte , '2/2'^^owl:rational",
            "0.25 , '1/4'^^owl:rational",
            &format!("{big} , {big}.0"),
        ],
        &[&format!("{big}8 , {big}9"), &format!("0.{big}8 , 0.{big}9"), "0.33333333333333333333 , '1/3'^^owl:rational"],
    );
}

#[test]
fn floats_doubles_and_decimals_are_apart() {
    assert_values(
        &[
            "1e0 , '1.0'^^xsd:double",
            "'16777216'^^xsd:float , '16777217'^^xsd:float",
            "'NaN'^^xsd:float , 'NaN'^^xsd:float",
        ],
        &[
            "1 , 1e0",
            "1.0 , '1'^^xsd:float",
            "1e0 , '1'^^xsd:float",
            "0e0 , -0e0",
            "'NaN'^^xsd:float , 'NaN'^^xsd:double",
        ],
    );
}

#[test]
fn texts_booleans_and_bytes() {
    assert_values(
        &[
            "'a' , 'a'^^xsd:token",
            "'a'@en , 'a'@EN",
            "'a'@en , 'a@en'^^rdf:PlainLiteral",
            "'a' , 'a@'^^rdf:PlainLiteral",
            "true , '1'^^xsd:boolean",
            "'0a'^^xsd:hexBinary , '0A'^^xsd:hexBinary",
            "'YW Jj'^^xsd:base64Binary , 'YWJj'^^xsd:base64Binary",
        ],
        &[
            "'a' , 'A'",
            "'a' , 'a'@en",
            "'a'@en , 'a'@de",
            "true , 1",
            "'urn:a' , 'urn:a'^^xsd:anyURI",
            "'616263'^^xsd:hexBinary , 'YWJj'^^xsd:base64Binary",
            "'<a></a>'^^rdf:XMLLiteral , '<b></b>'^^rdf:XMLLiteral",
            "'a'^^rdf:XMLLiteral , 'a'",
        ],
    );
}

#[test]
fn moments_and_durations() {
    assert_values(
        &[
            "'2020-01-01T12:00:00Z'^^xsd:dateTime , '2020-01-01T12:00:00.0+00:00'^^xsd:dateTimeStamp",
            "'2020-01-01T24:00:00Z'^^xsd:dateTime , '2020-01-02T00:00:00Z'^^xsd:dateTime",
            "'2020-01-01Z'^^xsd:date , '2020-01-01+00:00'^^xsd:date",
            "'2020Z'^^xsd:gYear , '2020+00:00'^^xsd:gYear",
            "'P1Y'^^xsd:duration , 'P12M'^^xsd:yearMonthDuration",
            "'P1D'^^xsd:duration , 'PT24H'^^xsd:dayTimeDuration",
        ],
        // One instant in two time zones is equal but not identical: section 4.7 of the structural specification.
        &[
            "'2020-01-01T12:00:00Z'^^xsd:dateTime , '2020-01-01T13:00:00+01:00'^^xsd:dateTime",
            "'2020-01-01T12:00:00Z'^^xsd:dateTime , '2020-01-01T12:00:00'^^xsd:dateTime",
            "'2020-01-01'^^xsd:date , '2020-01-01T00:00:00'^^xsd:dateTime",
            "'2020'^^xsd:gYear , 2020",
            "'P1M'^^xsd:duration , 'P30D'^^xsd:duration",
        ],
    );
}

#[test]
fn datatypes_hold_values_however_they_are_spelt() {
    assert_range("xsd:byte", "127 , -128.0 , '4/2'^^owl:rational", "128 , 0.5 , 1e0 , '1'");
    assert_range("xsd:unsignedLong", "18446744073709551615", "18446744073709551616 , -1");
    assert_range("xsd:decimal", "1 , '1/8'^^owl:rational", "'1/3'^^owl:rational");
    assert_range("owl:real", "1 , '1/3'^^owl:rational", "1e0 , '1'^^xsd:float");
    assert_range("xsd:token", "'a b'", "' a' , 'a  b' , 'a'@en");
    assert_range("xsd:NCName", "'a-1'", "'a:b' , '1a'");
    assert_range("xsd:language", "'en-GB'", "'en_GB'");
    assert_range("rdf:PlainLiteral", "'a' , 'a'@en", "1 , 'a'^^xsd:anyURI");
    assert_range("xsd:dateTimeStamp", "'2020-01-01T00:00:00Z'^^xsd:dateTime", "'2020-01-01T00:00:00'^^xsd:dateTime");
}

#[test]
fn facets_of_order() {
    assert_range(&restricted("xsd:integer", "xsd:minInclusive 5"), "5 , 6.0", "4 , 5.5");
    assert_range(&restricted("xsd:decimal", "xsd:minExclusive 5"), "5.001", "5");
    assert_range(
        &restricted("owl:real", "xsd:maxExclusive '1/3'^^owl:rational"),
        "0.333",
        "0.334 , '2/6'^^owl:rational",
    );
    assert_range(
        &restricted("xsd:double", "xsd:maxInclusive -0e0"),
        "0e0 , '-INF'^^xsd:double",
        "1e-300 , 'NaN'^^xsd:double",
    );
    assert_range(
        &restricted("xsd:date", "xsd:maxExclusive '2020-01-02'^^xsd:date"),
        "'2020-01-01'^^xsd:date",
        "'2020-01-02'^^xsd:date",
    );
    assert_range(
        &restricted("xsd:dateTime", "xsd:minInclusive '2020-01-01T12:00:00Z'^^xsd:dateTime"),
        "'2020-01-01T07:00:00-05:00'^^xsd:dateTime , '2020-01-03T00:00:00'^^xsd:dateTime",
        "'2020-01-01T12:30:00+01:00'^^xsd:dateTime , '2020-01-01T13:00:00'^^xsd:dateTime",
    );
}

#[test]
fn facets_of_text_and_bytes() {
    assert_range(&restricted("xsd:string", "xsd:length 2"), "'ab' , 'é𝄞'", "'é' , 'abc'");
    assert_range(&restricted("xsd:hexBinary", "xsd:minLength 2"), "'0000'^^xsd:hexBinary", "'00'^^xsd:hexBinary");
    assert_range(&restricted("xsd:anyURI", "xsd:maxLength 3"), "'a:b'^^xsd:anyURI", "'a:bc'^^xsd:anyURI , 'a:b'");
    assert_range(&restricted("xsd:string", "xsd:pattern 'a|b+'"), "'a' , 'bb'", "'ab' , ''");
    assert_range(&restricted("xsd:string", "xsd:pattern '^[a-z-[aeiou]]$'"), "'^b$'", "'b' , '^a$'");
    assert_range(&restricted("rdf:PlainLiteral", "rdf:langRange 'en'"), "'a'@en , 'a'@en-GB", "'a' , 'a'@eng");
}

#[test]
fn a_facet_that_does_not_fit_its_datatype_is_skipped() {
    for (datatype, facet, value) in [
        ("xsd:integer", "xsd:maxLength 3", "12"),
        ("xsd:boolean", "xsd:minLength 1", "true"),
        ("xsd:gYear", "xsd:length 4", "'2020'^^xsd:gYear"),
        (":Unknown", "xsd:maxLength 3", "12"),
        ("xsd:integer", "rdf:langRange 'en'", "12"),
        ("xsd:string", "rdf:langRange 'en'", "'a'"),
    ] {
        reason(&format!(":p rdfs:range {} . :a :p {value} .", restricted(datatype, facet))).skips("does not fit");
    }
}

#[test]
fn a_length_fits_a_defined_datatype_of_texts() {
    assert_allows(
        "DatatypeDefinition(:Long DatatypeRestriction(xsd:string xsd:minLength '2'^^xsd:integer))
         DataPropertyRange(:p DatatypeRestriction(:Long xsd:maxLength '3'^^xsd:integer))",
        &["DataPropertyAssertion(:p :a 'abc')"],
        &["DataPropertyAssertion(:p :a 'abcd')"],
    );
}

#[test]
fn patterns_have_the_character_classes_of_xsd() {
    assert_range(&restricted("xsd:string", r"xsd:pattern '\\i\\c*'"), "'a‿b' , '€'", "'‿' , 'ª'");
    assert_range(&restricted("xsd:string", "xsd:pattern '[+--]'"), "'+' , ',' , '-'", "'.'");
    let greek = restricted("xsd:string", r"xsd:pattern '\\p{IsGreek}'");
    assert_range(&greek, r"'\u037E'", "'ἀ'");
    let unknown = restricted("xsd:string", r"xsd:pattern '\\p{IsElvish}'");
    reason(&format!(":p rdfs:range {unknown} . :a :p 'a' .")).skips("cannot be read");
}

#[test]
fn ranges_combine() {
    assert_range("[ a rdfs:Datatype ; owl:unionOf ( xsd:byte xsd:string ) ]", "1 , 'a'", "300 , true");
    assert_range("[ a rdfs:Datatype ; owl:intersectionOf ( xsd:byte xsd:positiveInteger ) ]", "1", "0 , 128");
    assert_range("[ a rdfs:Datatype ; owl:datatypeComplementOf xsd:integer ]", "0.5 , 'a' , 1e0", "1.0");
    assert_range("[ a rdfs:Datatype ; owl:oneOf ( 1 'a' ) ]", "1.0 , 'a'", "2 , 'a'@en");
}

#[test]
fn existential_over_an_empty_range_is_unsatisfiable() {
    let some = |range: &str| format!("ClassAssertion(DataSomeValuesFrom(:p {range}) :a)");
    let between = |datatype| {
        format!("DatatypeRestriction({datatype} xsd:minExclusive '1'^^xsd:int xsd:maxExclusive '2'^^xsd:int)")
    };
    assert_allows(
        "",
        &[&some(&between("xsd:decimal")), &some("DataIntersectionOf(owl:real DataComplementOf(owl:rational))")],
        &[
            &some(&between("xsd:integer")),
            &some("DataIntersectionOf(xsd:float xsd:double)"),
            &some("DataComplementOf(rdfs:Literal)"),
        ],
    );
}

#[test]
fn existential_over_one_value_gives_that_value() {
    ontology(&format!("ClassAssertion(DataSomeValuesFrom(:p {}) :a)", integers(5, 5)))
        .run("materialize in.ofn")
        .writes(":a :p 5 .")
        .is_complete();
}

#[test]
fn existential_lies_within_a_wider_range() {
    let below = |range: &str| format!("SubClassOf(:A DataSomeValuesFrom(:p {range}))");
    assert_entails(
        &below(&integers(1, 5)),
        &[&below(&integers(0, 5)), &below("xsd:byte")],
        &[&below(&integers(2, 9)), &below("xsd:string")],
    );
}

#[test]
fn case_split_over_values_is_never_missed_in_silence() {
    let (all, low, high) = (integers(1, 4), integers(1, 2), integers(3, 4));
    let folder = ontology(&format!(
        "ClassAssertion(DataSomeValuesFrom(:p {all}) :a)
         SubClassOf(DataSomeValuesFrom(:p {low}) :B) SubClassOf(DataSomeValuesFrom(:p {high}) :B)
         SubClassOf(DataSomeValuesFrom(:p {low}) :Low)"
    ));
    assert!(!folder.run("materialize in.ofn").finds_or_is_incomplete(":a a :B .").stdout.contains("Low"));
    folder.ask("entails in.ofn --axiom", "ClassAssertion(:B :a)").exits_or_is_undecided(0);
}

#[test]
fn functional_property_joins_its_existentials() {
    let some = |from, to| format!("ClassAssertion(DataSomeValuesFrom(:p {}) :a)", integers(from, to));
    let premises = format!("FunctionalDataProperty(:p) {}", some(1, 3));
    assert_allows(&premises, &[&some(2, 9)], &[&some(4, 9), "DataPropertyAssertion(:p :a '4'^^xsd:int)"]);
    assert_entails(&format!("{premises} {}", some(3, 9)), &[&some(3, 3)], &[&some(2, 2)]);
}

#[test]
fn disjoint_properties_share_no_value() {
    assert_allows(
        "DisjointDataProperties(:p :q) DataPropertyAssertion(:p :a '1'^^xsd:int)",
        &["DataPropertyAssertion(:q :a '1'^^xsd:float)", "DataPropertyAssertion(:q :b '1'^^xsd:int)"],
        &[
            "DataPropertyAssertion(:q :a '1.0'^^xsd:decimal)",
            &format!("ClassAssertion(DataSomeValuesFrom(:q {}) :a)", integers(1, 1)),
        ],
    );
}

#[test]
fn cardinalities_count_values() {
    assert_allows(
        "DataPropertyAssertion(:p :a '1'^^xsd:int) DataPropertyAssertion(:p :a '01'^^xsd:byte) DataPropertyAssertion(:p :a 'x')",
        &[
            "ClassAssertion(DataMaxCardinality(1 :p xsd:integer) :a)",
            "ClassAssertion(DataMinCardinality(2 :q xsd:boolean) :a)",
        ],
        &[
            "ClassAssertion(DataMaxCardinality(1 :p) :a)",
            "ClassAssertion(DataMaxCardinality(0 :p xsd:string) :a)",
            "ClassAssertion(DataMinCardinality(3 :q xsd:boolean) :a)",
            "FunctionalDataProperty(:q) ClassAssertion(DataMinCardinality(2 :q) :a)",
        ],
    );
}

#[test]
fn key_compares_by_value_and_needs_every_part() {
    assert_infers(
        ":A owl:hasKey ( :p :q ) . :a a :A ; :p 1 ; :q 'x' . :b a :A ; :p 1.0 ; :q 'x' . :c a :A ; :p 1e0 ; :q 'x' .
         :d a :A ; :p 1 .",
        ":a owl:sameAs :b . :b owl:sameAs :a .",
    );
}

#[test]
fn defined_datatype_stands_for_its_range() {
    let premises = format!(
        "DatatypeDefinition(:Digit {}) DatatypeDefinition(:Code DataUnionOf(:Digit xsd:string)) DataPropertyRange(:p :Code)",
        integers(0, 9)
    );
    assert_allows(
        &premises,
        &["DataPropertyAssertion(:p :a '9'^^xsd:int)"],
        &["DataPropertyAssertion(:p :a '10'^^xsd:int)"],
    );
}

#[test]
fn ill_typed_literal_is_reported_with_its_triple() {
    for (text, datatype) in [
        ("many", "integer"),
        ("300", "byte"),
        ("2021-02-29", "date"),
        ("abc", "hexBinary"),
        ("P1YT", "duration"),
        ("P0D", "yearMonthDuration"),
        ("--02-30", "gMonthDay"),
    ] {
        reason(&format!(":subject :property '{text}'^^xsd:{datatype} ."))
            .says(&format!(":subject :property \"{text}\""));
    }
}

#[test]
fn value_that_follows_by_exclusion_is_not_missed_silently() {
    reason(":a a [ owl:onProperty :p ; owl:minQualifiedCardinality 2 ; owl:onDataRange xsd:boolean ] .")
        .finds_or_is_incomplete(":a :p true , false .");
}

#[test]
fn one_value_is_written_in_one_spelling() {
    let axioms = ":n rdfs:subPropertyOf :m . :k rdfs:subPropertyOf :m .";
    for (data, expected) in [
        (":a :n 5.0 ; :k 5 , '05'^^xsd:int .", ":a :m '05'^^xsd:int ."),
        (":a :n 'x' ; :k 'x'^^xsd:token .", ":a :m 'x'^^xsd:token ."),
        (":a :n 5.0 ; :m 5 .", ""),
        (":a :m 5 ; owl:sameAs :b , :c . :b :m 5.0 .", ":c :m 5.0 . :b owl:sameAs :a , :c . :c owl:sameAs :a , :b ."),
    ] {
        assert_infers(&format!("{axioms} {data}"), expected);
        let folder = Folder::new().turtle("in.ttl", &format!("{axioms} {data}"));
        let count = "SELECT (COUNT(*) AS ?n) { :a :m ?value }";
        assert_eq!(folder.select("in.ttl --reasoning query-time", count), ["1"], "{data}");
    }
}
