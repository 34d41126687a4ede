//! The dictionary, of which each process holds the terms that hash to it.

use super::{Peers, Stop};
use crate::model::{Dictionary, TermId, text_hash};

/// A term's position at its holder, times the number of processes, plus the holder's number.
pub(super) type Id = u64;

/// What starts the text of a node that has no name.
pub(super) const NAMELESS: char = '?';

pub(super) struct Terms {
    pub held: Dictionary,
    process: u64,
    count: u64,
}

impl Terms {
    pub fn new(peers: &Peers) -> Self {
        Self { held: Dictionary::empty(), process: peers.process() as u64, count: peers.count() as u64 }
    }

    pub fn holder(&self, id: Id) -> usize {
        (id % self.count) as usize
    }

    pub fn is_held(&self, id: Id) -> bool {
        id % self.count == self.process
    }

    /// Of a term that is held here.
    pub fn position(&self, id: Id) -> TermId {
        TermId((id / self.count) as u32)
    }

    pub fn id(&self, position: TermId) -> Id {
        u64::from(position.0) * self.count + self.process
    }

    pub fn identify(
        &mut self,
        texts: impl Iterator<Item = impl AsRef<str>>,
        peers: &mut Peers,
    ) -> Result<Vec<Id>, Stop> {
        let count = self.count;
        // Mixed again, or each holder's table would see only some of the hashes.
        let holder = |text: &str| (u64::from(text_hash(text.as_bytes()).wrapping_mul(0x9E37_79B1)) * count) >> 32;
        peers.ask(texts.map(|text| (holder(text.as_ref()) as usize, text.as_ref().to_owned())), |text: String| {
            let position = self.held.intern_text(&text);
            self.id(position)
        })
    }

    pub fn spell(&self, ids: impl Iterator<Item = Id>, peers: &mut Peers) -> Result<Vec<String>, Stop> {
        peers.ask(ids.map(|id| (self.holder(id), id)), |id| self.held.text(self.position(id)).to_owned())
    }
}
