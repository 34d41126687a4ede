//! Finds what JSON-LD drops, and saves the texts that it would drop for their language tags.

use crate::budget::{Budget, Interrupted};
use crate::syntax::flaws::{Flaws, is_language_tag};
use json_event_parser::{JsonEvent, SliceJsonParser, WriterJsonSerializer};
use oxigraph::model::{BlankNodeRef, GraphNameRef, NamedNodeRef, TermRef};
use oxjsonld::JsonLdParser;
use rustc_hash::FxHashSet;

const KEYWORDS: &str = "base container context direction graph id import included index json language list nest none \
    prefix propagate protected reverse set type value version vocab";
const UNDEFINED: &str = "no JSON-LD context makes an IRI of it";
const INVALID: &str = "it is no valid IRI or blank node, and JSON-LD drops the triples that have it";

/// Up to the first syntax error, which is for the parser of JSON-LD to report.
fn events(text: &[u8]) -> impl Iterator<Item = JsonEvent<'_>> {
    let mut parser = SliceJsonParser::new(text);
    std::iter::from_fn(move || parser.parse_next().ok().filter(|event| *event != JsonEvent::Eof))
}

/// Notes the losses, and returns the bad language tags. The parser must be lenient, and so keep what is invalid.
pub(super) fn find(
    text: &[u8],
    parser: JsonLdParser,
    flaws: &mut Flaws,
    budget: &Budget,
) -> Result<FxHashSet<String>, Interrupted> {
    let mut bad_tags = FxHashSet::default();
    for (count, quad) in parser.for_slice(text).map_while(Result::ok).enumerate() {
        if count % 4096 == 0 {
            budget.check()?;
        }
        if NamedNodeRef::new(quad.predicate.as_str()).is_err() {
            flaws.dropped(format!("the key {:?}", quad.predicate.as_str()), UNDEFINED);
            continue;
        }
        let graph = match quad.graph_name.as_ref() {
            GraphNameRef::NamedNode(name) => Some(name.into()),
            GraphNameRef::BlankNode(name) => Some(name.into()),
            GraphNameRef::DefaultGraph => None,
        };
        for term in [quad.subject.as_ref().into(), quad.object.as_ref()].into_iter().chain(graph) {
            let name = if let TermRef::Literal(literal) = term {
                bad_tags.extend(literal.language().filter(|tag| !is_language_tag(tag)).map(str::to_owned));
                literal.datatype().into()
            } else {
                term
            };
            if matches!(name, TermRef::NamedNode(iri) if NamedNodeRef::new(iri.as_str()).is_err())
                || matches!(name, TermRef::BlankNode(node) if BlankNodeRef::new(node.as_str()).is_err())
            {
                flaws.dropped(name.to_string(), INVALID);
            }
        }
    }
    find_ignored_keywords(text, flaws);
    Ok(bad_tags)
}

fn find_ignored_keywords(text: &[u8], flaws: &mut Flaws) {
    for event in events(text) {
        let JsonEvent::ObjectKey(key) = event else { continue };
        let Some(word) = key.strip_prefix('@') else { continue };
        if word == "direction" && !cfg!(feature = "rdf-12") {
            flaws.dropped(format!("the key {key:?}"), "a base direction needs a build with the feature rdf-12");
        } else if word.bytes().all(|byte| byte.is_ascii_alphabetic()) && !KEYWORDS.split(' ').any(|it| it == word) {
            flaws.dropped(format!("the key {key:?}"), "JSON-LD has no such keyword");
        }
    }
}

/// The document with these tags mended or taken out: after `@language` or an alias of it, and in language maps.
/// `None` if it is no JSON.
pub(super) fn mend_languages(text: &[u8], bad_tags: &FxHashSet<String>, flaws: &mut Flaws) -> Option<Vec<u8>> {
    let mut language_keys = FxHashSet::from_iter(["@language".into()]);
    let mut previous = JsonEvent::Eof;
    for event in events(text) {
        if let (JsonEvent::ObjectKey(alias), JsonEvent::String(value)) = (previous, &event)
            && value == "@language"
        {
            language_keys.insert(alias);
        }
        previous = event;
    }
    let (mut output, mut events) = (WriterJsonSerializer::new(Vec::new()), events(text).peekable());
    // For each open object, whether it is part of a context.
    let (mut in_context, mut is_after_context_key) = (Vec::new(), false);
    while let Some(mut event) = events.next() {
        match &event {
            JsonEvent::StartObject | JsonEvent::StartArray => {
                in_context.push(std::mem::take(&mut is_after_context_key) || in_context.last() == Some(&true));
            }
            JsonEvent::EndObject | JsonEvent::EndArray => (_, is_after_context_key) = (in_context.pop(), false),
            JsonEvent::ObjectKey(key) => {
                is_after_context_key = key == "@context";
                let is_bad = |next: &JsonEvent<'_>| matches!(next, JsonEvent::String(tag) if bad_tags.contains(&**tag));
                if let Some(JsonEvent::String(tag)) = events.next_if(|it| language_keys.contains(key) && is_bad(it)) {
                    let mended = flaws.mend_language(&tag).map(|tag| JsonEvent::String(tag.into_owned().into()));
                    // A context needs a null, or an outer language would apply. A value object must have none.
                    let Some(value) = mended.or((in_context.last() == Some(&true)).then_some(JsonEvent::Null)) else {
                        continue;
                    };
                    output.serialize_event(std::mem::replace(&mut event, value)).ok()?;
                } else if bad_tags.contains(&**key) && in_context.last() != Some(&true) {
                    event =
                        JsonEvent::ObjectKey(flaws.mend_language(key).unwrap_or("@none".into()).into_owned().into());
                }
            }
            _ => {}
        }
        output.serialize_event(event).ok()?;
    }
    output.finish().ok()
}
