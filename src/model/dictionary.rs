//! Gives each term a number.

use super::term::{spell, text_hash, unescape};
use super::triple_term::{as_value, from_value, is_triple_term, map_leaves, parse_term};
use super::{Segment, TermId, TermSet, vocabulary};
use oxigraph::model::{BlankNode, Literal, NamedNode, Term, TermRef};
use rayon::prelude::*;
use std::sync::Arc;

/// Keeps each term as its canonical N-Triples text, so that reading and writing lines is copying.
#[derive(Clone)]
pub(crate) struct Dictionary {
    /// Shared with copies of the dictionary. Each is less than half as long as the one before it.
    frozen: Vec<Arc<Segment>>,
    open: Segment,
    /// The namespace of the names that are made up.
    pub helpers: Arc<str>,
}

impl Default for Dictionary {
    /// A dictionary of the built-in vocabulary, whose ids are constants.
    fn default() -> Self {
        let mut dictionary = Self::empty();
        for text in vocabulary::TERMS {
            dictionary.intern_text(text);
        }
        dictionary
    }
}

impl Dictionary {
    pub fn empty() -> Self {
        Self { frozen: Vec::new(), open: Segment::starting_at(0), helpers: vocabulary::HELPERS.into() }
    }

    /// Makes the dictionary cheap to copy.
    pub fn freeze(&mut self) {
        if self.open.len() > 0 {
            let open = Segment::starting_at(self.len());
            let mut last = Arc::new(std::mem::replace(&mut self.open, open));
            while let Some(mut previous) = self.frozen.pop_if(|previous| previous.len() <= 2 * last.len()) {
                Arc::make_mut(&mut previous).append(&last);
                last = previous;
            }
            self.frozen.push(last);
        }
    }

    #[inline]
    fn segment(&self, id: TermId) -> &Segment {
        if id.index() >= self.open.first {
            return &self.open;
        }
        self.frozen.iter().find(|segment| id.index() < segment.end()).map_or(&self.open, |segment| segment)
    }

    pub fn len(&self) -> usize {
        self.open.end()
    }

    /// The length of all terms together.
    pub fn bytes(&self) -> usize {
        self.frozen.iter().map(|segment| segment.bytes()).sum::<usize>() + self.open.bytes()
    }

    pub fn ids(&self) -> impl Iterator<Item = TermId> + use<> {
        (0..self.len() as u32).map(TermId)
    }

    #[inline]
    pub fn text(&self, id: TermId) -> &str {
        self.segment(id).text(id)
    }

    pub fn find_hashed(&self, text: &[u8], hash: u32) -> Option<TermId> {
        self.frozen.iter().find_map(|segment| segment.find(text, hash)).or_else(|| self.open.find(text, hash))
    }

    pub fn find_text(&self, text: &str) -> Option<TermId> {
        let triple_term = from_value(text);
        let text = triple_term.as_deref().unwrap_or(text);
        self.find_hashed(text.as_bytes(), text_hash(text.as_bytes()))
    }

    /// Adds a term that it does not have. `text` must be canonical N-Triples, and `hash` its [`text_hash`].
    pub fn push(&mut self, text: &str, hash: u32) -> TermId {
        self.open.push(text, hash)
    }

    pub fn intern_text(&mut self, text: &str) -> TermId {
        let triple_term = from_value(text);
        let text = triple_term.as_deref().unwrap_or(text);
        let hash = text_hash(text.as_bytes());
        self.find_hashed(text.as_bytes(), hash).unwrap_or_else(|| self.push(text, hash))
    }

    pub fn intern<'a>(&mut self, term: impl Into<TermRef<'a>>) -> TermId {
        let mut text = String::new();
        spell(term.into(), &mut text);
        self.intern_text(&text)
    }

    /// The IRIs that start with `namespace`.
    pub fn iris_in(&self, namespace: &str) -> Vec<TermId> {
        self.select(|id| self.iri(id).is_some_and(|iri| iri.starts_with(namespace)))
    }

    /// The terms that pass a test, which is run in parallel if there are many.
    pub fn select(&self, is_wanted: impl Fn(TermId) -> bool + Sync) -> Vec<TermId> {
        (0..self.len() as u32).into_par_iter().with_min_len(1 << 13).map(TermId).filter(|&id| is_wanted(id)).collect()
    }

    pub fn iri(&self, id: TermId) -> Option<&str> {
        self.is_iri(id).then(|| self.text(id))?.strip_prefix('<')?.strip_suffix('>')
    }

    /// What follows the last `#`, `/` or `:` of an IRI.
    pub fn local_name(&self, id: TermId) -> &str {
        let text = self.iri(id).unwrap_or(self.text(id));
        text.rsplit(['#', '/', ':']).next().unwrap_or(text)
    }

    /// An IRI in oxowl's namespace for helpers that the dictionary did not have, and that starts with `stem`.
    pub fn fresh_name(&mut self, stem: &str) -> TermId {
        let text = |number: usize| format!("<{}{stem}{number}>", self.helpers);
        // Numbers are given out in order, so the first gap is found by doubling and halving.
        let is_taken = |number| self.find_text(&text(number)).is_some();
        let mut free = (0..usize::BITS).map(|power| 1 << power).find(|&number| !is_taken(number)).unwrap_or(0);
        let mut taken = free / 2;
        while taken + 1 < free {
            let middle = taken.midpoint(free);
            *if is_taken(middle) { &mut taken } else { &mut free } = middle;
        }
        self.intern_text(&text(free))
    }

    pub fn is_iri(&self, id: TermId) -> bool {
        self.segment(id).initial(id) == b'<'
    }

    pub fn is_blank(&self, id: TermId) -> bool {
        self.segment(id).initial(id) == b'_'
    }

    /// Whether the term is a value: a literal, or a triple term. Neither can be a subject or an individual.
    pub fn is_literal(&self, id: TermId) -> bool {
        self.segment(id).initial(id) == b'"'
    }

    /// Whether the term is a triple term, or a text with a base direction.
    pub fn is_rdf_12(&self, id: TermId) -> bool {
        let text = self.text(id);
        self.is_literal(id) && (is_triple_term(text) || text.ends_with("--ltr") || text.ends_with("--rtl"))
    }

    /// The term with `rename` applied to it if it is a blank node, or to each blank node in it if it is a triple term.
    pub fn map_blank_nodes(&mut self, id: TermId, mut rename: impl FnMut(&mut Self, TermId) -> TermId) -> TermId {
        if self.is_blank(id) {
            return rename(self, id);
        } else if !self.is_literal(id) || !is_triple_term(self.text(id)) {
            return id;
        }
        let text = self.text(id).to_owned();
        let renamed = map_leaves(&text, |leaf| {
            let node = leaf.starts_with('_').then(|| self.intern_text(leaf))?;
            let renamed = rename(self, node);
            Some(self.text(renamed).to_owned())
        });
        self.intern_text(&renamed)
    }

    /// The literals, as a set that is quicker to ask than the text.
    pub fn literals(&self) -> TermSet {
        self.ids().filter(|&id| self.is_literal(id)).collect()
    }

    /// For a triple term, a literal of an unknown datatype. Interning that gives the triple term again.
    pub fn literal(&self, id: TermId) -> Option<Literal> {
        if self.is_rdf_12(id) {
            return if is_triple_term(self.text(id)) {
                Some(as_value(self.text(id)))
            } else {
                self.term(id).try_into().ok()
            };
        }
        self.literal_of_rdf_11(id)
    }

    fn literal_of_rdf_11(&self, id: TermId) -> Option<Literal> {
        let (escaped, suffix) = self.text(id).strip_prefix('"')?.rsplit_once('"')?;
        let value = unescape(escaped);
        Some(if let Some(language) = suffix.strip_prefix('@') {
            Literal::new_language_tagged_literal_unchecked(value, language)
        } else if let Some(datatype) = suffix.strip_prefix("^^<").and_then(|rest| rest.strip_suffix('>')) {
            Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype))
        } else {
            Literal::new_simple_literal(value)
        })
    }

    pub fn term(&self, id: TermId) -> Term {
        let text = self.text(id);
        if let Some(iri) = self.iri(id) {
            NamedNode::new_unchecked(iri).into()
        } else if let Some(label) = text.strip_prefix("_:") {
            BlankNode::new_unchecked(label).into()
        } else {
            let parsed = self.is_rdf_12(id).then(|| parse_term(text)).flatten();
            // A triple term parses unless it was built of invalid parts, and then it keeps its text.
            parsed.unwrap_or_else(|| self.literal_of_rdf_11(id).unwrap_or_else(|| as_value(text)).into())
        }
    }
}
