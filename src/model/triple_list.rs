//! Triples in the order of their reading, which can be packed away while only the engine's copy is used.

use super::{TermId, Triple};
use rayon::prelude::*;
use std::ops::{Deref, DerefMut};
use std::sync::OnceLock;

const BLOCK: usize = 1 << 16;
/// Fewer triples are not worth the time.
const PACKED_FROM: usize = 1 << 21;

/// Behaves as a vector. The first look at a packed list unpacks it.
#[derive(Clone, Default)]
pub(crate) struct TripleList {
    plain: OnceLock<Vec<Triple>>,
    /// Each id as its distance from the one above it, seven bits to a byte.
    blocks: Vec<Vec<u8>>,
}

impl TripleList {
    pub fn pack(&mut self) {
        if let Some(triples) = self.plain.get().filter(|triples| triples.len() >= PACKED_FROM) {
            *self = Self { plain: OnceLock::new(), blocks: triples.par_chunks(BLOCK).map(pack_block).collect() };
        }
    }
}

impl Deref for TripleList {
    type Target = Vec<Triple>;

    fn deref(&self) -> &Vec<Triple> {
        self.plain.get_or_init(|| self.blocks.iter().flat_map(|block| unpack_block(block)).collect())
    }
}

impl DerefMut for TripleList {
    fn deref_mut(&mut self) -> &mut Vec<Triple> {
        _ = self.len();
        self.blocks.clear();
        self.plain.get_mut().expect("a look has unpacked it")
    }
}

fn pack_block(triples: &[Triple]) -> Vec<u8> {
    let (mut bytes, mut previous) = (Vec::with_capacity(5 * triples.len()), [0; 3]);
    for triple in triples {
        for (TermId(id), previous) in triple.terms().into_iter().zip(&mut previous) {
            let distance = id.wrapping_sub(std::mem::replace(previous, id)).cast_signed();
            // The sign goes to the lowest bit, so that a short step back is a small number too.
            let mut rest = ((distance << 1) ^ (distance >> 31)).cast_unsigned();
            while rest >= 0x80 {
                bytes.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            bytes.push(rest as u8);
        }
    }
    bytes.shrink_to_fit();
    bytes
}

fn unpack_block(bytes: &[u8]) -> impl Iterator<Item = Triple> {
    let numbers = bytes.split_inclusive(|&byte| byte < 0x80);
    let mut numbers = numbers.map(|bytes| bytes.iter().rfold(0, |number, &byte| number << 7 | u32::from(byte & 0x7F)));
    let mut ids = [0u32; 3];
    std::iter::from_fn(move || {
        for id in &mut ids {
            let number = numbers.next()?;
            *id = id.wrapping_add((number >> 1) ^ (number & 1).wrapping_neg());
        }
        Some(Triple::new(TermId(ids[0]), TermId(ids[1]), TermId(ids[2])))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packed_list_comes_back_whole_and_can_grow() {
        let mut random = fastrand::Rng::with_seed(0);
        let mut id = || TermId(random.u32(..) >> random.u32(..32));
        let mut triples: Vec<Triple> = (0..=PACKED_FROM).map(|_| Triple::new(id(), id(), id())).collect();
        let mut list = TripleList::default();
        list.extend(&triples);
        for _ in 0..2 {
            list.pack();
            assert!(list.plain.get().is_none());
            list.push(triples[1]);
            triples.push(triples[1]);
            assert!(*list == triples);
        }
    }
}
