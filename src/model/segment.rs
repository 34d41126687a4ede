//! A run of a dictionary's terms, with consecutive ids.

use super::TermId;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// Spreads a stored hash over the bits that the table uses.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone)]
pub(super) struct Segment {
    /// The id of its first term.
    pub first: usize,
    text: String,
    starts: Vec<usize>,
    /// Each term's first byte, which tells its kind without a look at the text.
    initials: Vec<u8>,
    ids: HashTable<(TermId, u32)>,
}

impl Segment {
    pub fn starting_at(first: usize) -> Self {
        Self { first, text: String::new(), starts: vec![0], initials: Vec::new(), ids: HashTable::new() }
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
    pub fn text(&self, id: TermId) -> &str {
        let position = id.index() - self.first;
        &self.text[self.starts[position]..self.starts[position + 1]]
    }

    pub fn initial(&self, id: TermId) -> u8 {
        self.initials[id.index() - self.first]
    }

    pub fn find(&self, text: &[u8], hash: u32) -> Option<TermId> {
        let found = self.ids.find(widen(hash), |&(id, other)| other == hash && self.text(id).as_bytes() == text);
        found.map(|entry| entry.0)
    }

    pub fn intern(&mut self, text: &str, hash: u32) -> TermId {
        let next = TermId(self.end() as u32);
        let is_same = |&(id, other): &(TermId, u32)| {
            let position = id.index() - self.first;
            other == hash && self.text[self.starts[position]..self.starts[position + 1]] == *text
        };
        match self.ids.entry(widen(hash), is_same, |entry| widen(entry.1)) {
            Entry::Occupied(entry) => entry.get().0,
            Entry::Vacant(entry) => {
                entry.insert((next, hash));
                self.initials.push(text.bytes().next().unwrap_or_default());
                self.text.push_str(text);
                self.starts.push(self.text.len());
                next
            }
        }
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
