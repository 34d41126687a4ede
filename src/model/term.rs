//! RDF terms as numbers.

use super::segment::Segment;
use super::vocabulary;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{BlankNode, Literal, NamedNode, Term, TermRef};
use rustc_hash::{FxHashMap, FxHasher};
use std::fmt::Write;
use std::hash::Hasher;
use std::sync::Arc;

/// A term's position in its [`Dictionary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub u32);

impl TermId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) fn text_hash(text: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(text);
    (hasher.finish() >> 16) as u32
}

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

    fn segment(&self, id: TermId) -> &Segment {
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

    pub fn text(&self, id: TermId) -> &str {
        self.segment(id).text(id)
    }

    pub fn find_hashed(&self, text: &[u8], hash: u32) -> Option<TermId> {
        self.frozen.iter().find_map(|segment| segment.find(text, hash)).or_else(|| self.open.find(text, hash))
    }

    pub fn find_text(&self, text: &str) -> Option<TermId> {
        self.find_hashed(text.as_bytes(), text_hash(text.as_bytes()))
    }

    /// `text` must be canonical N-Triples, and `hash` its [`text_hash`].
    pub fn intern_hashed(&mut self, text: &str, hash: u32) -> TermId {
        let frozen = self.frozen.iter().find_map(|segment| segment.find(text.as_bytes(), hash));
        frozen.unwrap_or_else(|| self.open.intern(text, hash))
    }

    pub fn intern_text(&mut self, text: &str) -> TermId {
        self.intern_hashed(text, text_hash(text.as_bytes()))
    }

    pub fn intern<'a>(&mut self, term: impl Into<TermRef<'a>>) -> TermId {
        let mut text = String::new();
        spell(term.into(), &mut text);
        self.intern_text(&text)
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

    pub fn is_literal(&self, id: TermId) -> bool {
        self.segment(id).initial(id) == b'"'
    }

    /// The literals, as a set that is quicker to ask than the text.
    pub fn literals(&self) -> TermSet {
        self.ids().filter(|&id| self.is_literal(id)).collect()
    }

    pub fn literal(&self, id: TermId) -> Option<Literal> {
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
        match (self.iri(id), self.literal(id)) {
            (Some(iri), _) => NamedNode::new_unchecked(iri).into(),
            (_, Some(literal)) => literal.into(),
            _ => BlankNode::new_unchecked(&self.text(id)[2..]).into(),
        }
    }
}

/// Oxigraph keeps numbers, booleans and dates as values, and forgets how they were spelt.
pub(crate) fn canonical_term(term: Term) -> Term {
    spareval::ExpressionTerm::from(term).into()
}

/// The same, except that it would read `"300"^^xsd:byte` as an integer. We report that, and must not use its value.
pub(crate) fn stored_term(term: Term) -> Term {
    match term {
        Term::Literal(ref literal) if super::Value::is_ill_typed(literal) => term,
        _ => canonical_term(term),
    }
}

/// Replaces `text` by the term's canonical N-Triples, as `Display` would, only faster.
pub(crate) fn spell(term: TermRef<'_>, text: &mut String) {
    // 0xEF starts the two non-characters that are escaped.
    let is_plain = |value: &str| {
        value.bytes().fold(true, |is_plain, byte| is_plain & !matches!(byte, ..0x20 | b'"' | b'\\' | 0x7F | 0xEF))
    };
    text.clear();
    match term {
        TermRef::NamedNode(iri) => text.extend(["<", iri.as_str(), ">"]),
        TermRef::Literal(literal) if literal.datatype() == xsd::STRING && is_plain(literal.value()) => {
            text.extend(["\"", literal.value(), "\""])
        }
        _ => _ = write!(text, "{term}"),
    }
}

/// Undoes the escapes that canonical N-Triples has.
fn unescape(mut escaped: &str) -> String {
    let mut text = String::with_capacity(escaped.len());
    while let Some((plain, rest)) = escaped.split_once('\\') {
        text.push_str(plain);
        let mut characters = rest.chars();
        text.extend(match characters.next() {
            Some('b') => Some('\u{8}'),
            Some('t') => Some('\t'),
            Some('n') => Some('\n'),
            Some('f') => Some('\u{c}'),
            Some('r') => Some('\r'),
            Some('u') => characters
                .by_ref()
                .take(4)
                .try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))
                .and_then(char::from_u32),
            other => other,
        });
        escaped = characters.as_str();
    }
    text + escaped
}

/// A set of terms, one bit each.
#[derive(Clone, Default)]
pub(crate) struct TermSet(Vec<u64>);

impl TermSet {
    /// Says whether the term is new.
    pub fn insert(&mut self, id: TermId) -> bool {
        if self.0.len() <= id.index() / 64 {
            self.0.resize(id.index() / 64 + 1, 0);
        }
        let is_new = !self.contains(id);
        self.0[id.index() / 64] |= 1 << (id.0 % 64);
        is_new
    }

    pub fn remove(&mut self, id: TermId) {
        self.0.get_mut(id.index() / 64).into_iter().for_each(|word| *word &= !(1 << (id.0 % 64)));
    }

    pub fn union(mut self, mut other: Self) -> Self {
        if self.0.len() < other.0.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
        self
    }

    /// Adds whatever the links lead to from its members.
    pub fn spread(&mut self, links: &[(TermId, TermId)]) {
        let mut targets: FxHashMap<TermId, Vec<TermId>> = FxHashMap::default();
        links.iter().for_each(|&(from, to)| targets.entry(from).or_default().push(to));
        let mut open: Vec<TermId> = self.iter().collect();
        while let Some(term) = open.pop() {
            open.extend(targets.get(&term).into_iter().flatten().filter(|&&target| self.insert(target)));
        }
    }

    pub fn contains(&self, id: TermId) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.0 % 64) & 1 == 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = TermId> {
        let words = (0..).zip(&self.0).filter(|(_, word)| **word != 0);
        words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| TermId(at * 64 + bit))
        })
    }
}

impl Extend<TermId> for TermSet {
    fn extend<I: IntoIterator<Item = TermId>>(&mut self, ids: I) {
        ids.into_iter().for_each(|id| _ = self.insert(id));
    }
}

impl FromIterator<TermId> for TermSet {
    fn from_iter<I: IntoIterator<Item = TermId>>(ids: I) -> Self {
        let mut set = Self::default();
        set.extend(ids);
        set
    }
}
