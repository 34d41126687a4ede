//! A sorted set of numbers that is cheap to copy, and to change without touching its copies: a B-tree whose nodes
//! are shared.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The sizes that nodes are cut to when they have grown to twice as much. Tests want a deep tree.
const LEAF: usize = if cfg!(test) { 16 } else { 128 };
const BRANCH: usize = if cfg!(test) { 4 } else { 64 };

/// Only the root can be empty.
#[derive(Clone)]
pub(super) enum SortedRows {
    Leaf(Arc<[u128]>),
    Branch(Arc<Branch>),
}

pub(super) struct Branch {
    children: Vec<SortedRows>,
    /// Each child's last row, so that a search reads just one child.
    lasts: Vec<u128>,
    /// How many rows come before each child, and then how many there are.
    starts: Vec<usize>,
}

/// Where a row is, or the end of the last leaf.
struct Place<'a> {
    leaf: &'a Arc<[u128]>,
    offset: usize,
    /// How many rows come before it in the whole tree.
    position: usize,
}

impl Default for SortedRows {
    fn default() -> Self {
        Self::Leaf(Arc::default())
    }
}

fn cut<T>(items: &[T], size: usize) -> impl Iterator<Item = &[T]> {
    items.chunks(if items.len() < 2 * size { 2 * size } else { size })
}

fn take_up_to<'a>(rows: &mut &'a [u128], limit: u128) -> &'a [u128] {
    let taken;
    (taken, *rows) = rows.split_at(rows.partition_point(|&row| row <= limit));
    taken
}

impl SortedRows {
    fn above(children: &[Self]) -> Self {
        let (mut lasts, mut starts) = (Vec::with_capacity(children.len()), vec![0]);
        for (position, child) in children.iter().enumerate() {
            let (last, len) = match child {
                Self::Leaf(rows) => (rows[rows.len() - 1], rows.len()),
                Self::Branch(branch) => (branch.lasts[branch.lasts.len() - 1], branch.starts[branch.lasts.len()]),
            };
            lasts.push(last);
            starts.push(starts[position] + len);
        }
        Self::Branch(Arc::new(Branch { children: children.to_vec(), lasts, starts }))
    }

    /// Both lists must be sorted, and have no row in common.
    pub fn apply(&mut self, added: &[u128], removed: &[u128]) {
        if added.is_empty() && removed.is_empty() {
            return;
        }
        let mut level = self.revised(added, removed);
        while level.len() > 1 {
            level = cut(&level, BRANCH).map(Self::above).collect();
        }
        *self = level.pop().unwrap_or_default();
    }

    /// The trees of the same height that take this one's place.
    fn revised(&self, mut added: &[u128], mut removed: &[u128]) -> Vec<Self> {
        match self {
            Self::Leaf(old) if old.is_empty() => cut(added, LEAF).map(|rows| Self::Leaf(rows.into())).collect(),
            Self::Leaf(old) => {
                let mut rows = Vec::with_capacity(old.len() + added.len());
                rows.extend(old.iter().filter(|row| removed.binary_search(row).is_err()).chain(added));
                // The stable sort merges the two runs.
                rows.sort();
                rows.dedup();
                cut(&rows, LEAF).map(|rows| Self::Leaf(rows.into())).collect()
            }
            Self::Branch(branch) => {
                let mut children = Vec::with_capacity(branch.children.len());
                let limits = branch.lasts[..branch.lasts.len() - 1].iter().chain([&u128::MAX]);
                for (child, &limit) in branch.children.iter().zip(limits) {
                    match (take_up_to(&mut added, limit), take_up_to(&mut removed, limit)) {
                        ([], []) => children.push(child.clone()),
                        (arriving, leaving) => children.extend(child.revised(arriving, leaving)),
                    }
                }
                cut(&children, BRANCH).map(Self::above).collect()
            }
        }
    }

    /// Walks down to a leaf. `choose` is told how many rows come before the branch.
    fn descend(&self, choose: impl Fn(&Branch, usize) -> usize) -> (&Arc<[u128]>, usize) {
        let (mut tree, mut start) = (self, 0);
        loop {
            match tree {
                Self::Leaf(rows) => return (rows, start),
                Self::Branch(branch) => {
                    let child = choose(branch, start).min(branch.children.len() - 1);
                    (tree, start) = (&branch.children[child], start + branch.starts[child]);
                }
            }
        }
    }

    /// The first row that is not `is_before`.
    fn seek(&self, is_before: impl Fn(&u128) -> bool) -> Place<'_> {
        let (leaf, start) = self.descend(|branch, _| branch.lasts.partition_point(&is_before));
        let offset = leaf.partition_point(is_before);
        Place { leaf, offset, position: start + offset }
    }

    fn place_at(&self, position: usize) -> Place<'_> {
        let (leaf, start) =
            self.descend(|branch, start| branch.starts[1..].partition_point(|&end| start + end <= position));
        Place { leaf, offset: position - start, position }
    }

    pub fn range(&self, range: RangeInclusive<u128>) -> Cursor {
        let Place { leaf, offset, position } = self.seek(|row| row < range.start());
        Cursor { tree: self.clone(), leaf: leaf.clone(), offset, position, last: *range.end() }
    }

    /// The positions of the rows in the range.
    pub fn span(&self, range: RangeInclusive<u128>) -> Range<usize> {
        self.seek(|row| row < range.start()).position..self.seek(|row| row <= range.end()).position
    }

    pub fn at(&self, position: usize) -> u128 {
        let Place { leaf, offset, .. } = self.place_at(position);
        leaf[offset]
    }

    pub fn contains(&self, row: u128) -> bool {
        let Place { leaf, offset, .. } = self.seek(|&other| other < row);
        leaf.get(offset) == Some(&row)
    }
}

pub(super) struct Cursor {
    tree: SortedRows,
    leaf: Arc<[u128]>,
    offset: usize,
    position: usize,
    last: u128,
}

impl Iterator for Cursor {
    type Item = u128;

    fn next(&mut self) -> Option<u128> {
        if self.offset == self.leaf.len() {
            let Place { leaf, offset, .. } = self.tree.place_at(self.position);
            (self.leaf, self.offset) = (leaf.clone(), offset);
        }
        let row = *self.leaf.get(self.offset).filter(|&&row| row <= self.last)?;
        (self.offset, self.position) = (self.offset + 1, self.position + 1);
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
