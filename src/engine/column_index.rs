//! For each node, a list through the rows that have it in one column.

use super::Node;
use super::table::hash;
use hashbrown::HashTable;

const NONE: u32 = u32::MAX;

/// The lists run from the newest row to the oldest.
#[derive(Default)]
pub(super) struct ColumnIndex {
    buckets: HashTable<Bucket>,
    older: Vec<u32>,
    /// The same lists backwards, which only removal needs.
    newer: Option<Vec<u32>>,
}

struct Bucket {
    node: Node,
    newest: u32,
    count: u32,
}

/// The numbers of the rows that share a node in one column.
#[derive(Clone)]
pub(super) struct Matches<'a> {
    older: &'a [u32],
    next: u32,
    /// How many there are at most.
    pub total: usize,
}

impl Iterator for Matches<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        let number = self.next;
        self.next = *self.older.get(number as usize)?;
        Some(number)
    }
}

impl ColumnIndex {
    #[inline]
    pub fn push(&mut self, node: Node) {
        let number = self.older.len() as u32;
        let entry = self.buckets.entry(hash(&[node]), |b| b.node == node, |b| hash(&[b.node]));
        let bucket = entry.or_insert(Bucket { node, newest: NONE, count: 0 }).into_mut();
        let previous = std::mem::replace(&mut bucket.newest, number);
        bucket.count += 1;
        self.older.push(previous);
        if let Some(newer) = &mut self.newer {
            newer.push(NONE);
            newer.get_mut(previous as usize).into_iter().for_each(|link| *link = number);
        }
    }

    pub fn prepare_removal(&mut self) {
        self.newer.get_or_insert_with(|| {
            let mut newer = vec![NONE; self.older.len()];
            (0..)
                .zip(&self.older)
                .filter(|(_, older)| **older != NONE)
                .for_each(|(n, &older)| newer[older as usize] = n);
            newer
        });
    }

    /// Removes a row with `node`, and gives its number to the last row, which has `last_node`.
    /// Without [`Self::prepare_removal`], it must be the last row itself.
    pub fn swap_remove(&mut self, number: u32, node: Node, last_node: Node) {
        let (older, newer) = self.neighbours(number);
        self.connect(node, newer, older);
        if let Ok(mut bucket) = self.buckets.find_entry(hash(&[node]), |b| b.node == node) {
            bucket.get_mut().count -= 1;
            if bucket.get().count == 0 {
                bucket.remove();
            }
        }
        let last = self.older.len() as u32 - 1;
        if number != last {
            let (older, newer) = self.neighbours(last);
            self.connect(last_node, newer, number);
            self.connect(last_node, number, older);
        }
        self.older.pop();
        self.newer.as_mut().and_then(Vec::pop);
    }

    fn neighbours(&self, number: u32) -> (u32, u32) {
        (self.older[number as usize], self.newer.as_ref().map_or(NONE, |newer| newer[number as usize]))
    }

    fn connect(&mut self, node: Node, newer: u32, older: u32) {
        if newer != NONE {
            self.older[newer as usize] = older;
        } else if let Some(bucket) = self.buckets.find_mut(hash(&[node]), |b| b.node == node) {
            bucket.newest = older;
        }
        if let Some(link) = self.newer.as_mut().and_then(|links| links.get_mut(older as usize)) {
            *link = newer;
        }
    }

    #[inline]
    pub fn matches(&self, node: Node) -> Matches<'_> {
        let bucket = self.buckets.find(hash(&[node]), |bucket| bucket.node == node);
        let (next, total) = bucket.map_or((NONE, 0), |bucket| (bucket.newest, bucket.count as usize));
        Matches { older: &self.older, next, total }
    }

    /// The rest of the list that the row is in.
    pub fn older_than(&self, number: u32) -> Matches<'_> {
        Matches { older: &self.older, next: self.older[number as usize], total: self.older.len() }
    }
}
