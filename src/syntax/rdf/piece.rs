//! Part of a document, read on its own thread with terms of its own. Pieces are merged in file order, so terms get the
//! same ids whatever the number of threads.

use crate::model::triple_term::{is_triple_term, leaves_of};
use crate::model::{Graph, Segment, TermId, TermSet, Triple, text_hash};
use crate::syntax::flaws::Flaws;

pub(super) struct Piece {
    pub terms: Segment,
    pub hashes: Vec<u32>,
    /// The blank nodes that have no label, and so occur in no other piece.
    pub anonymous: TermSet,
    pub quads: Vec<(Triple, Graph)>,
    pub flaws: Flaws,
}

impl Piece {
    /// With room for what this much text usually holds.
    pub fn for_bytes(bytes: usize) -> Self {
        let count = bytes / 150;
        let (hashes, quads) = (Vec::with_capacity(count), Vec::with_capacity(count));
        Self {
            terms: Segment::with_capacity(count),
            hashes,
            anonymous: TermSet::default(),
            quads,
            flaws: Flaws::default(),
        }
    }

    /// Adds a term that it does not have.
    pub fn push(&mut self, text: &str, hash: u32) -> TermId {
        self.hashes.push(hash);
        self.terms.push(text, hash)
    }

    pub fn find(&self, text: &str) -> Option<TermId> {
        self.terms.find(text.as_bytes(), text_hash(text.as_bytes()))
    }

    /// The blank nodes in a triple term get ids before it does, so that merging can relabel them first.
    pub fn intern(&mut self, text: &str) -> TermId {
        if is_triple_term(text) {
            leaves_of(text).into_iter().filter(|leaf| leaf.starts_with('_')).for_each(|node| _ = self.intern(node));
        }
        let hash = text_hash(text.as_bytes());
        self.terms.find(text.as_bytes(), hash).unwrap_or_else(|| self.push(text, hash))
    }

    pub fn fresh_blank_node(&mut self) -> TermId {
        let node = self.push("_:", text_hash(&self.terms.len().to_le_bytes()));
        self.anonymous.insert(node);
        node
    }
}

/// Whether an IRI is of the commonest kind, which is valid without a closer look.
pub(super) fn is_ordinary_iri(iri: &str) -> bool {
    const OTHER: u32 = 2;
    /// An ordinary IRI weighs less than [`OTHER`]: it has plain characters, and one `#` at most.
    const WEIGHTS: [u8; 256] = {
        let (mut weights, mut byte) = ([OTHER as u8; 256], 0u8);
        while byte < 128 {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'/' | b'_' | b'~') {
                weights[byte as usize] = 0;
            }
            byte += 1;
        }
        weights[b'#' as usize] = 1;
        weights
    };
    let rest = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://")).filter(|rest| rest.len() < 1 << 16);
    rest.is_some_and(|rest| rest.bytes().map(|byte| u32::from(WEIGHTS[usize::from(byte)])).sum::<u32>() < OTHER)
}
