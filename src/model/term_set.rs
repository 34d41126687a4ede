//! A set of terms, one bit each.

use super::TermId;
use rustc_hash::FxHashMap;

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
