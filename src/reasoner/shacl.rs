//! Notices [SHACL](https://www.w3.org/TR/shacl/). Its shapes and rules look like axioms, and are only data here.

use crate::model::vocabulary::TYPE;
use crate::model::{Dictionary, Kinds, Pattern};

/// A shape or a rule has one of these classes or properties. A validation report has none.
const CLASSES: [&str; 4] = ["NodeShape", "PropertyShape", "TripleRule", "SPARQLRule"];
const PROPERTIES: [&str; 8] =
    ["targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf", "target", "property", "rule", "sparql"];

fn text(local_name: &str) -> String {
    format!("<http://www.w3.org/ns/shacl#{local_name}>")
}

/// The patterns of which one match is enough for the [`warning`].
pub(super) fn patterns(terms: &mut Dictionary) -> Vec<Pattern> {
    let classes = CLASSES.map(|name| [None, Some(TYPE), Some(terms.intern_text(&text(name)))]);
    let properties = PROPERTIES.map(|name| [None, Some(terms.intern_text(&text(name))), None]);
    [&classes[..], &properties].concat()
}

pub(super) fn warning(kinds: &Kinds, terms: &Dictionary) -> Option<String> {
    let find = |name: &&str| terms.find_text(&text(name));
    let has_shacl = CLASSES.iter().filter_map(find).any(|class| kinds.classes.contains(class))
        || PROPERTIES.iter().filter_map(find).any(|property| kinds.individual_valued.contains(property));
    has_shacl.then(|| "SHACL shapes and rules are not used: they are neither checked nor applied".to_owned())
}
