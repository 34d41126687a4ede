//! The files in `mappings/` and `examples/` mean what their comments say.

use crate::support::{Folder, assert_infers, lines, reason};

const VOCABULARY: &str = include_str!("../../mappings/vocabulary.ttl");
const UNIVERSAL: &str = include_str!("../../mappings/witnessed-universal/example.ttl");
const UNIVERSAL_EXPECTED: &str = include_str!("../../mappings/witnessed-universal/expected.ttl");
const SCHEMA: &str = include_str!("../../mappings/nominal-schema/example.ttl");
const SCHEMA_EXPECTED: &str = include_str!("../../mappings/nominal-schema/expected.ttl");

#[test]
fn witnessed_universal() {
    assert_infers(UNIVERSAL, UNIVERSAL_EXPECTED);
}

#[test]
fn nominal_schema() {
    assert_infers(SCHEMA, SCHEMA_EXPECTED);
}

#[test]
fn each_construct_is_the_same_in_every_syntax() {
    let folder = Folder::new().turtle("prefixes.ttl", "");
    for construct in ["witnessed-universal", "nominal-schema", "self-reference"] {
        let read = |extension: &str| {
            let path = format!("{}/mappings/{construct}/example.{extension}", env!("CARGO_MANIFEST_DIR"));
            lines(&folder.with("convert --to dl prefixes.ttl", &[&path]).exits(0).stdout)
        };
        for extension in ["ofn", "omn", "owx", "rdf", "jsonld"] {
            assert_eq!(read(extension), read("ttl"), "{construct}, {extension}");
        }
    }
}

#[test]
fn self_reference() {
    let example = include_str!("../../mappings/self-reference/example.ttl");
    assert_infers(example, include_str!("../../mappings/self-reference/expected.ttl"));
}

#[test]
fn vocabulary_labels_and_explains_each_term() {
    let folder = Folder::new().file("in.ttl", VOCABULARY);
    let terms = folder.select("in.ttl --reasoning none", "SELECT ?term { ?term rdfs:label [] ; rdfs:comment [] }");
    assert_eq!(terms, ["owl:ObjectVariable", "owl:someAllValuesFrom", "owl:variableId"]);
}

#[test]
fn loading_the_vocabulary_changes_nothing() {
    reason(&[VOCABULARY, UNIVERSAL].concat()).writes(UNIVERSAL_EXPECTED).is_complete();
    reason(&[VOCABULARY, SCHEMA].concat()).writes(SCHEMA_EXPECTED).is_complete();
}

#[test]
fn only_the_pizza_with_a_closed_list_is_vegetarian() {
    let expected = ":marinara a :VegetarianPizza . :tomato a :Topping , :Vegetarian .";
    assert_infers(include_str!("../../examples/pizzas.ttl"), expected);
}

#[test]
fn only_the_colleague_who_reviews_has_a_conflict() {
    assert_infers(include_str!("../../examples/reviewers.ttl"), ":chen :hasConflictWith :paperOnTides .");
}
