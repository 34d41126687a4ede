//! A run of a dictionary's terms, with consecutive ids.

use super::TermId;
use super::triple_term::is_triple_term;
use hashbrown::HashTable;

/// Spreads a stored hash over the bits that the table uses.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone)]
pub(crate) struct Segment {
    /// The id of its first term.
    pub first: usize,
    text: String,
    starts: Vec<usize>,
    /// Each term's first byte, which tells its kind without a look at the text. A triple term has a literal's.
    initials: Vec<u8>,
    ids: HashTable<(TermId, u32)>,
}

impl Segment {
    pub fn starting_at(first: usize) -> Self {
        Self { first, text: String::new(), starts: vec![0], initials: Vec::new(), ids: HashTable::new() }
    }

    /// With room for about this many terms.
    pub fn with_capacity(terms: usize) -> Self {
        let mut segment = Self { ids: HashTable::with_capacity(terms), ..Self::starting_at(0) };
        segment.text.reserve(64 * terms);
        segment.starts.reserve(terms);
        segment
    }

    pub fn len(&self) -> usize {
        self.initials.len()
    }

    pub fn end(&self) -> usize {
        self.first + self.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    fn range(&self, id: TermId) -> std::ops::Range<usize> {
        let position = id.index() - self.first;
        self.starts[position]..self.starts[position + 1]
    }

    #[inline]
    pub fn text(&self, id: TermId) -> &str {
        &self.text[self.range(id)]
    }

    #[inline]
    pub fn initial(&self, id: TermId) -> u8 {
        self.initials[id.index() - self.first]
    }

    #[inline]
    pub fn find(&self, text: &[u8], hash: u32) -> Option<TermId> {
        let is_same = |&(id, other): &(TermId, u32)| other == hash && self.text.as_bytes()[self.range(id)] == *text;
        self.ids.find(widen(hash), is_same).map(|entry| entry.0)
    }

    /// Adds a term that it does not have.
    pub fn push(&mut self, text: &str, hash: u32) -> TermId {
        let id = TermId(self.end() as u32);
        self.ids.insert_unique(widen(hash), (id, hash), |entry| widen(entry.1));
        self.initials.push(if is_triple_term(text) { b'"' } else { text.bytes().next().unwrap_or_default() });
        self.text.push_str(text);
        self.starts.push(self.text.len());
        id
    }

    /// Takes in the segment that follows this one.
    pub fn append(&mut self, next: &Self) {
        let offset = self.text.len();
        self.text.push_str(&next.text);
        self.starts.extend(next.starts[1..].iter().map(|start| offset + start));
        self.initials.extend_from_slice(&next.initials);
        for &entry in &next.ids {
            self.ids.insert_unique(widen(entry.1), entry, |entry| widen(entry.1));
        }
    }
}
