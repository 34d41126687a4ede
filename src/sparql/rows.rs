//! A sorted set of numbers that is cheap to copy, and to change without touching its copies.

use std::ops::RangeInclusive;
use std::sync::Arc;

/// A leaf is cut into pieces of this size when it has grown to twice as much.
const LEAF: usize = 512;

#[derive(Clone, Default)]
pub(super) struct SortedRows(Arc<Leaves>);

#[derive(Default)]
struct Leaves {
    /// No leaf is empty.
    leaves: Vec<Arc<[u128]>>,
    /// Each leaf's last row, so that a search reads just one leaf.
    lasts: Vec<u128>,
    /// How many rows there are up to each leaf's end.
    ends: Vec<usize>,
}

impl Leaves {
    fn push(&mut self, leaf: Arc<[u128]>) {
        self.lasts.push(leaf[leaf.len() - 1]);
        self.ends.push(self.start_of(self.leaves.len()) + leaf.len());
        self.leaves.push(leaf);
    }

    fn push_rows(&mut self, rows: &[u128]) {
        rows.chunks(if rows.len() < 2 * LEAF { 2 * LEAF } else { LEAF }).for_each(|rows| self.push(rows.into()));
    }

    fn start_of(&self, leaf: usize) -> usize {
        leaf.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    /// The leaf and the offset of the first row that is not `is_before`.
    fn seek(&self, is_before: impl Fn(&u128) -> bool) -> (usize, usize) {
        let leaf = self.lasts.partition_point(&is_before);
        (leaf, self.leaves.get(leaf).map_or(0, |rows| rows.partition_point(is_before)))
    }
}

impl SortedRows {
    /// Both lists must be sorted, and have no row in common.
    pub fn apply(&mut self, mut added: &[u128], mut removed: &[u128]) {
        if added.is_empty() && removed.is_empty() {
            return;
        }
        let mut new = Leaves::default();
        for (position, (leaf, &last)) in self.0.leaves.iter().zip(&self.0.lasts).enumerate() {
            let limit = if position + 1 == self.0.leaves.len() { u128::MAX } else { last };
            if added.first().is_none_or(|&row| row > limit) && removed.first().is_none_or(|&row| row > limit) {
                new.push(leaf.clone());
                continue;
            }
            let (arriving, leaving);
            (arriving, added) = added.split_at(added.partition_point(|&row| row <= limit));
            (leaving, removed) = removed.split_at(removed.partition_point(|&row| row <= limit));
            let mut rows: Vec<u128> = leaf.iter().filter(|row| leaving.binary_search(row).is_err()).copied().collect();
            rows.extend_from_slice(arriving);
            // The stable sort merges the two runs.
            rows.sort();
            rows.dedup();
            new.push_rows(&rows);
        }
        new.push_rows(added);
        self.0 = Arc::new(new);
    }

    pub fn range(&self, range: RangeInclusive<u128>) -> Cursor {
        let (leaf, offset) = self.0.seek(|row| row < range.start());
        Cursor { rows: self.0.clone(), leaf, offset, last: *range.end() }
    }

    /// The positions of the rows in the range.
    pub fn span(&self, range: RangeInclusive<u128>) -> std::ops::Range<usize> {
        let position = |(leaf, offset)| self.0.start_of(leaf) + offset;
        position(self.0.seek(|row| row < range.start()))..position(self.0.seek(|row| row <= range.end()))
    }

    pub fn at(&self, position: usize) -> u128 {
        let leaf = self.0.ends.partition_point(|&end| end <= position);
        self.0.leaves[leaf][position - self.0.start_of(leaf)]
    }

    pub fn contains(&self, row: u128) -> bool {
        let (leaf, offset) = self.0.seek(|&other| other < row);
        self.0.leaves.get(leaf).is_some_and(|rows| rows[offset] == row)
    }
}

pub(super) struct Cursor {
    rows: Arc<Leaves>,
    leaf: usize,
    offset: usize,
    last: u128,
}

impl Iterator for Cursor {
    type Item = u128;

    fn next(&mut self) -> Option<u128> {
        let leaf = self.rows.leaves.get(self.leaf)?;
        let row = Some(leaf[self.offset]).filter(|&row| row <= self.last)?;
        (self.leaf, self.offset) =
            if self.offset + 1 == leaf.len() { (self.leaf + 1, 0) } else { (self.leaf, self.offset + 1) };
        Some(row)
    }
}

#[cfg(test)]
mod tests {
    use super::SortedRows;
    use std::collections::BTreeSet;

    #[test]
    fn agrees_with_a_tree_and_leaves_copies_alone() {
        let (mut random, mut rows, mut tree) = (fastrand::Rng::with_seed(1), SortedRows::default(), BTreeSet::new());
        for _ in 0..200 {
            let (start, width) = (random.u128(..20_000), random.u128(1..5000));
            let mut draw =
                |most| (0..random.usize(..most)).map(|_| start + random.u128(..width)).collect::<BTreeSet<_>>();
            let (added, removed) = (draw(1500), draw(6000));
            let (removed, copy, before) = (&removed - &added, rows.clone(), tree.clone());
            rows.apply(&Vec::from_iter(added.clone()), &Vec::from_iter(removed.clone()));
            tree = &(&tree - &removed) | &added;

            assert!(copy.range(0..=u128::MAX).eq(before));
            assert!(rows.range(0..=u128::MAX).eq(tree.clone()));
            let range = start..=start + width;
            assert!(rows.span(range.clone()).map(|position| rows.at(position)).eq(tree.range(range).copied()));
            assert_eq!(rows.contains(start), tree.contains(&start));
        }
    }
}
