//! A set of rows that grows at the end.

use super::Node;
use super::column_index::{ColumnIndex, Matches};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::ops::Range;

/// A list of no more rows than this is searched, which spares hashing them.
const SHORT_LIST: usize = 8;

#[inline]
fn mix(numbers: impl Iterator<Item = u32>) -> u64 {
    let mixed = numbers
        .fold(0u64, |state, number| (state.rotate_left(26) ^ u64::from(number)).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    mixed ^ (mixed >> 29)
}

/// Nodes that were read together are used together, so near rows get near slots.
#[inline]
pub(super) fn hash(nodes: &[Node]) -> u64 {
    /// `hashbrown` tells the slots of a group apart by these bits, and picks the group by the others.
    const TAG: u64 = 0x7F << 57;
    let offset: u32 = nodes.iter().map(|node| node.0 % 8).sum();
    let slot = mix(nodes.iter().map(|node| node.0 / 8)).wrapping_add(offset.into());
    mix(nodes.iter().map(|node| node.0)) & TAG | slot & !TAG
}

/// What the index for `column` files the row under. Past the last column, that is a digest of the row's key.
#[inline]
fn indexed(row: &[Node], column: usize) -> Node {
    row.get(column).copied().unwrap_or_else(|| Node(mix(row[..column - 1].iter().map(|node| node.0)) as u32))
}

/// Rows are numbered in the order of their arrival, which is how evaluation tells new from old.
#[derive(Default)]
pub(crate) struct Table {
    arity: usize,
    /// The leading columns, which equality rewrites. The others hold plain numbers.
    node_columns: usize,
    len: u32,
    cells: Vec<Node>,
    /// Finds a row. It may lack those that are in a short list of the first column's index.
    numbers: HashTable<u32>,
    /// One for each column, then one for all columns but the last together.
    indexes: Vec<Option<ColumnIndex>>,
    /// The rows below this have had their consequences drawn.
    pub(super) old: u32,
    /// The rows from `old` up to this are having theirs drawn now.
    pub(super) current: u32,
}

impl Table {
    pub(super) fn new(arity: usize, node_columns: usize) -> Self {
        Self { arity, node_columns, indexes: (0..=arity).map(|_| None).collect(), ..Self::default() }
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    /// How many rows have had their consequences drawn.
    pub fn settled_len(&self) -> u32 {
        self.old
    }

    pub(super) fn arity(&self) -> usize {
        self.arity
    }

    pub(super) fn node_columns(&self) -> usize {
        self.node_columns
    }

    #[inline]
    pub fn row(&self, number: u32) -> &[Node] {
        &self.cells[number as usize * self.arity..][..self.arity]
    }

    pub fn rows(&self, numbers: Range<u32>) -> impl Iterator<Item = &[Node]> {
        numbers.map(|number| self.row(number))
    }

    /// The rows that start as this one does, if the first column has an index.
    fn siblings(&self, row: &[Node]) -> Option<Matches<'_>> {
        Some(self.indexes.first()?.as_ref()?.matches(*row.first()?))
    }

    pub fn number_of(&self, row: &[Node]) -> Option<u32> {
        let is_row = |&number: &u32| self.row(number).iter().eq(row);
        match self.siblings(row) {
            Some(mut siblings) if siblings.total <= SHORT_LIST => siblings.find(is_row),
            _ => self.numbers.find(hash(row), is_row).copied(),
        }
    }

    pub fn contains(&self, row: &[Node]) -> bool {
        self.number_of(row).is_some()
    }

    pub(super) fn reserve(&mut self, rows: usize) {
        self.cells.reserve(rows * self.arity);
        let wanted = self.len as usize + rows;
        if self.indexes[0].is_none() && wanted > self.numbers.capacity() {
            // Growing by itself, it would hold both sizes at once and read the rows in no order.
            self.numbers = HashTable::new();
            self.numbers = HashTable::with_capacity(wanted.max(self.len as usize * 3 / 2));
            let hash_of = |&number: &u32| hash(&self.cells[number as usize * self.arity..][..self.arity]);
            (0..self.len).for_each(|number| _ = self.numbers.insert_unique(hash_of(&number), number, hash_of));
        }
    }

    /// Adds the `count` rows that `cells` holds one after another.
    pub(super) fn extend(&mut self, cells: &[Node], count: usize) {
        // With the arity as a constant, hashing, comparing and copying a row need no loop.
        match self.arity {
            2 => cells.as_chunks::<2>().0.iter().for_each(|row| self.insert(row)),
            3 => cells.as_chunks::<3>().0.iter().for_each(|row| self.insert(row)),
            arity => (0..count).for_each(|position| self.insert(&cells[position * arity..][..arity])),
        }
    }

    #[inline(always)]
    fn insert(&mut self, row: &[Node]) {
        let (number, cells) = (self.len, &self.cells);
        let row_at = |number: u32| &cells[number as usize * row.len()..][..row.len()];
        let first_index = self.indexes[0].as_ref().zip(row.first());
        match first_index.map(|(index, &first)| index.matches(first)).filter(|siblings| siblings.total <= SHORT_LIST) {
            Some(siblings) if siblings.clone().any(|other| row_at(other) == row) => return,
            Some(siblings) if siblings.total < SHORT_LIST => {}
            short_list => {
                // The list outgrows its search.
                for sibling in short_list.into_iter().flatten() {
                    let entry = self.numbers.entry(hash(row_at(sibling)), |&it| it == sibling, |&it| hash(row_at(it)));
                    entry.or_insert(sibling);
                }
                match self.numbers.entry(hash(row), |&other| row_at(other) == row, |&other| hash(row_at(other))) {
                    Entry::Occupied(_) => return,
                    Entry::Vacant(entry) => _ = entry.insert(number),
                }
            }
        }
        self.len += 1;
        self.cells.extend_from_slice(row);
        for (column, index) in self.indexes.iter_mut().enumerate() {
            if let Some(index) = index {
                index.push(indexed(row, column));
            }
        }
    }

    /// Frees all that finds rows. They can only be listed afterwards.
    pub(super) fn drop_indexes(&mut self) {
        (self.numbers, self.indexes) = Default::default();
    }

    pub(super) fn truncate(&mut self, len: u32) {
        (len..self.len()).rev().for_each(|number| self.swap_remove(number));
    }

    /// Indexes every column, in both directions.
    pub(super) fn prepare_removal(&mut self) {
        (0..self.node_columns).for_each(|column| self.ensure_index(column));
        self.indexes.iter_mut().flatten().for_each(ColumnIndex::prepare_removal);
    }

    /// Says whether the row was there. All rows must be old.
    pub(super) fn remove(&mut self, row: &[Node]) -> bool {
        self.number_of(row).map(|number| self.swap_remove(number)).is_some()
    }

    /// The last row takes the place of the removed one.
    fn swap_remove(&mut self, number: u32) {
        let (arity, last) = (self.arity, self.len() - 1);
        let [row, last_row] = [number, last].map(|number| &self.cells[number as usize * arity..][..arity]);
        if let Ok(entry) = self.numbers.find_entry(hash(row), |&other| other == number) {
            entry.remove();
        }
        if let Some(moved) = self.numbers.find_mut(hash(last_row), |&other| other == last) {
            *moved = number;
        }
        for (column, index) in self.indexes.iter_mut().enumerate() {
            if let Some(index) = index {
                index.swap_remove(number, indexed(row, column), indexed(last_row, column));
            }
        }
        self.cells.copy_within(last as usize * arity.., number as usize * arity);
        self.cells.truncate(last as usize * arity);
        self.len = last;
        self.old = self.old.min(last);
        self.current = self.old;
    }

    pub(super) fn ensure_index(&mut self, column: usize) {
        self.indexes[column].get_or_insert_with(|| {
            let mut index = ColumnIndex::default();
            self.cells.chunks_exact(self.arity).for_each(|row| index.push(indexed(row, column)));
            index
        });
    }

    fn index(&self, column: usize) -> &ColumnIndex {
        self.indexes[column].as_ref().expect("the triggers index every column that they look up")
    }

    pub(super) fn matches(&self, column: usize, node: Node) -> Matches<'_> {
        self.index(column).matches(node)
    }

    pub fn rows_with(&self, column: usize, node: Node) -> impl Iterator<Item = &[Node]> {
        self.matches(column, node).map(|number| self.row(number))
    }

    /// Whether a table of two columns, with a constraint on the last, has a row for `node`.
    pub fn has_key(&self, node: Node) -> bool {
        self.rows_with(2, indexed(&[node, node], 2)).any(|row| row[0] == node)
    }

    /// The rows before `number` that may differ in their last column only, newest first.
    pub(super) fn rows_like(&self, number: u32) -> impl Iterator<Item = &[Node]> {
        self.index(self.arity).older_than(number).map(|number| self.row(number))
    }
}
