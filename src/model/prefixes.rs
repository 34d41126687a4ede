//! Short names for IRIs.

use super::characters::{is_name_character, is_name_start};
use super::triple_term::{is_triple_term, map_leaves};
use super::vocabulary::{OWL, RDF, RDFS, XSD};
use std::collections::BTreeMap;

/// The prefixes that the sources declare. The first to claim a name keeps it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prefixes(BTreeMap<String, String>);

const STANDARD: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

impl Prefixes {
    pub fn declare(&mut self, name: &str, namespace: &str) {
        // XML allows names that Turtle and SPARQL do not.
        let is_portable = name.is_empty() || is_simple_name(name) && name.starts_with(char::is_alphabetic);
        if is_portable && !self.0.contains_key(name) {
            self.0.insert(name.to_owned(), namespace.to_owned());
        }
    }

    /// Names with their namespaces, the standard ones included.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let declared = self.0.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
        declared.chain(STANDARD.into_iter().filter(|(name, _)| !self.0.contains_key(*name)))
    }

    /// A term's N-Triples text, with its IRI or datatype as a prefixed name where one fits.
    pub fn shorten(&self, text: &str) -> String {
        if is_triple_term(text) {
            return map_leaves(text, |leaf| (!is_triple_term(leaf)).then(|| self.shorten(leaf))).into_owned();
        }
        let Some((start, iri)) = text.strip_suffix('>').and_then(|text| text.rsplit_once('<')) else {
            return text.to_owned();
        };
        let names = self.iter().filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
        match names.filter(|(_, local)| is_simple_name(local)).min_by_key(|(name, local)| (local.len(), name.len())) {
            Some((name, local)) => format!("{start}{name}:{local}"),
            None => text.to_owned(),
        }
    }
}

fn is_simple_name(name: &str) -> bool {
    let is_allowed = |c: char| is_name_character(c) && (c.is_alphanumeric() || c.is_ascii());
    name.starts_with(|c: char| is_name_start(c) || c.is_ascii_digit())
        && name.chars().all(is_allowed)
        && !name.ends_with('.')
}
