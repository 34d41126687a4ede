//! How terms and variables are spelt.

use crate::model::Prefixes;
use crate::model::triple_term::is_triple_term;
use crate::sparql::Text;
use rustc_hash::FxHashMap;
use spargebra::term::Variable;
use std::collections::BTreeSet;

pub(super) struct Names {
    prefixes: Prefixes,
    /// The query's own prefixes, and the others that have been used.
    declared: BTreeSet<String>,
    query: String,
    /// No variable of the query starts with this.
    stem: String,
    variable_count: usize,
    /// Our variables for the query's blank nodes, and for the nameless ones that its parser added.
    made_up: FxHashMap<String, String>,
}

impl Names {
    pub fn new(text: &Text<'_>) -> Self {
        let mut prefixes = Prefixes::default();
        let own = text.declared_prefixes();
        let others = text.prefixes.iter().filter(|(_, namespace)| own.iter().all(|it| it.1 != *namespace));
        own.iter().rev().copied().chain(others).for_each(|(name, iri)| prefixes.declare(name, iri));
        let mut stem = "_".to_owned();
        while ["?", "$"].iter().any(|sigil| text.text.contains(&format!("{sigil}{stem}"))) {
            stem.push('_');
        }
        let declared = own.into_iter().map(|(name, _)| name.to_owned()).collect();
        Self { prefixes, declared, query: text.text.to_owned(), stem, variable_count: 0, made_up: FxHashMap::default() }
    }

    pub fn declarations(&self) -> impl Iterator<Item = String> {
        let declared = self.prefixes.iter().filter(|(name, _)| self.declared.contains(*name));
        declared.map(|(name, namespace)| format!("PREFIX {name}: <{namespace}>"))
    }

    /// From a term's N-Triples text.
    pub fn term(&mut self, text: &str) -> String {
        let number = text.strip_suffix("\"^^<http://www.w3.org/2001/XMLSchema#integer>").and_then(|it| it.get(1..));
        if let Some(digits) = number.filter(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit())) {
            return digits.to_owned();
        }
        let short = self.prefixes.shorten(text);
        // SPARQL allows fewer characters in a name than Unicode calls alphanumeric.
        let name = short.rsplit('^').next().unwrap_or_default();
        if short == text || !name.is_ascii() || is_triple_term(text) {
            return text.to_owned();
        }
        self.declared.extend(name.split_once(':').map(|(prefix, _)| prefix.to_owned()));
        short
    }

    pub fn predicate(&mut self, text: &str) -> String {
        if text == "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>" { "a".to_owned() } else { self.term(text) }
    }

    pub fn fresh(&mut self) -> String {
        self.variable_count += 1;
        format!("?{}{}", self.stem, self.variable_count)
    }

    pub fn variable_for(&mut self, label: String) -> String {
        if !self.made_up.contains_key(&label) {
            let fresh = self.fresh();
            self.made_up.insert(label.clone(), fresh);
        }
        self.made_up[&label].clone()
    }

    pub fn variable(&mut self, variable: &Variable) -> String {
        if self.query.contains(variable.as_str()) {
            variable.to_string()
        } else {
            self.variable_for(variable.to_string())
        }
    }
}
