//! A set of rows that grows at the end.

use super::Node;
use super::column_index::{ColumnIndex, Matches};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::ops::Range;

pub(super) fn hash(nodes: &[Node]) -> u64 {
    let mixed = nodes
        .iter()
        .fold(0u64, |state, node| (state.rotate_left(26) ^ u64::from(node.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    mixed ^ (mixed >> 29)
}

/// What the index for `column` files the row under. Past the last column, that is a digest of the row's key.
fn indexed(row: &[Node], column: usize) -> Node {
    row.get(column).copied().unwrap_or_else(|| Node(hash(&row[..column - 1]) as u32))
}

/// Rows are numbered in the order of their arrival, which is how evaluation tells new from old.
#[derive(Default)]
pub(crate) struct Table {
    arity: usize,
    /// The leading columns, which equality rewrites. The others hold plain numbers.
    node_columns: usize,
    cells: Vec<Node>,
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
        self.numbers.len() as u32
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

    pub fn row(&self, number: u32) -> &[Node] {
        &self.cells[number as usize * self.arity..][..self.arity]
    }

    pub fn rows(&self, numbers: Range<u32>) -> impl Iterator<Item = &[Node]> {
        numbers.map(|number| self.row(number))
    }

    pub fn number_of(&self, row: &[Node]) -> Option<u32> {
        self.numbers.find(hash(row), |&number| self.row(number).iter().eq(row)).copied()
    }

    pub fn contains(&self, row: &[Node]) -> bool {
        self.number_of(row).is_some()
    }

    pub(super) fn reserve(&mut self, rows: usize) {
        let arity = self.arity;
        self.numbers.reserve(rows, |&number| hash(&self.cells[number as usize * arity..][..arity]));
        self.cells.reserve(rows * arity);
    }

    /// Adds the `count` rows that `cells` holds one after another.
    pub(super) fn extend(&mut self, cells: &[Node], count: usize) {
        let arity = self.arity;
        let at = |number: u32| number as usize * arity..(number as usize + 1) * arity;
        for row in (0..count as u32).map(|position| &cells[at(position)]) {
            let number = self.len();
            let is_row = |&other: &u32| self.cells[at(other)].iter().eq(row);
            if let Entry::Vacant(slot) = self.numbers.entry(hash(row), is_row, |&n| hash(&self.cells[at(n)])) {
                slot.insert(number);
                self.cells.extend_from_slice(row);
                for (column, index) in self.indexes.iter_mut().enumerate() {
                    if let Some(index) = index {
                        index.push(indexed(row, column));
                    }
                }
            }
        }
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
