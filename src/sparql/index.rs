//! Quads sorted for lookup. A copy is cheap, and keeps what it had.

use super::rows::SortedRows;
use crate::model::{Graph, IdQuad, Pattern, TermId, Triple};
use rayon::prelude::*;
use std::ops::RangeInclusive;

const DEFAULT_GRAPH: u32 = u32::MAX;

/// Subject, predicate, object and graph are columns 0 to 3. Whichever of the first three a pattern binds, one of
/// the first three orders starts with just those, and has a triple's graphs side by side.
const ORDERS: [[usize; 4]; 4] = [[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3], [3, 0, 1, 2]];
const BY_GRAPH: usize = 3;
/// Fewer quads than this are not worth waking other threads for.
const MANY: usize = 4096;

fn graph_cell(graph: Graph) -> u32 {
    graph.map_or(DEFAULT_GRAPH, |name| name.0)
}

fn pack((triple, graph): IdQuad, order: usize) -> u128 {
    let cells = [triple.subject.0, triple.predicate.0, triple.object.0, graph_cell(graph)];
    ORDERS[order].iter().fold(0, |row, &column| row << 32 | u128::from(cells[column]))
}

fn unpack(row: u128, order: usize) -> IdQuad {
    let mut cells = [TermId(0); 4];
    (0..4).for_each(|place| cells[ORDERS[order][place]] = TermId((row >> (96 - 32 * place)) as u32));
    (Triple::new(cells[0], cells[1], cells[2]), (cells[3].0 != DEFAULT_GRAPH).then_some(cells[3]))
}

/// The rows of the order that start as the pattern does.
fn range(pattern: Pattern, graph: Option<Graph>, order: usize) -> RangeInclusive<u128> {
    let cell = |column: usize| pattern.get(column).map_or(graph.map(graph_cell), |term| term.map(|term| term.0));
    let (mut first, mut free) = (0, u128::MAX);
    for (place, cell) in ORDERS[order].into_iter().map_while(cell).enumerate() {
        first |= u128::from(cell) << (96 - 32 * place);
        free >>= 32;
    }
    first..=first | free
}

fn order_for(pattern: Pattern) -> usize {
    match pattern.map(|term| term.is_some()) {
        [false, true, _] => 1,
        [_, false, true] => 2,
        _ => 0,
    }
}

#[derive(Clone, Default)]
pub(crate) struct QuadIndex {
    sorted: [SortedRows; 4],
    /// The named graphs, empty ones too.
    graphs: SortedRows,
}

impl QuadIndex {
    pub fn new(quads: &[IdQuad]) -> Self {
        let mut index = Self::default();
        index.apply(quads, &[]);
        index
    }

    /// No quad may be in both lists.
    pub fn apply(&mut self, added: &[IdQuad], removed: &[IdQuad]) {
        let apply = |(order, rows): (usize, &mut SortedRows)| {
            let [added, removed] = [added, removed].map(|quads| {
                let mut rows: Vec<u128> = quads.iter().map(|&quad| pack(quad, order)).collect();
                rows.sort_unstable();
                rows.dedup();
                rows
            });
            rows.apply(&added, &removed);
        };
        if added.len() + removed.len() < MANY {
            self.sorted.iter_mut().enumerate().for_each(apply);
        } else {
            self.sorted.par_iter_mut().enumerate().for_each(apply);
        }
        self.add_graphs(added.chunk_by(|a, b| a.1 == b.1).filter_map(|quads| quads[0].1));
    }

    pub fn add_graphs(&mut self, names: impl Iterator<Item = TermId>) {
        let mut new: Vec<u128> = names.filter(|&name| !self.has_graph(name)).map(|name| name.0.into()).collect();
        new.sort_unstable();
        new.dedup();
        self.graphs.apply(&new, &[]);
    }

    /// Forgets the names of empty graphs.
    pub fn remove_graphs(&mut self, names: &[TermId]) {
        let mut old: Vec<u128> = names.iter().map(|name| name.0.into()).collect();
        old.sort_unstable();
        self.graphs.apply(&[], &old);
    }

    pub fn has_graph(&self, name: TermId) -> bool {
        self.graphs.contains(name.0.into())
    }

    pub fn graphs(&self) -> impl Iterator<Item = TermId> + use<> {
        self.graphs.range(0..=u128::MAX).map(|name| TermId(name as u32))
    }

    pub fn contains(&self, quad: IdQuad) -> bool {
        self.sorted[0].contains(pack(quad, 0))
    }

    /// The matches in all graphs, with those of one triple side by side.
    pub fn matches(&self, pattern: Pattern) -> impl Iterator<Item = IdQuad> + use<> {
        let order = order_for(pattern);
        self.sorted[order].range(range(pattern, None, order)).map(move |row| unpack(row, order))
    }

    /// With an open pattern, the triples come sorted.
    pub fn matches_in(&self, pattern: Pattern, graph: Graph) -> impl Iterator<Item = Triple> + use<> {
        let size = |&order: &usize| self.sorted[order].span(range(pattern, Some(graph), order)).len();
        let order = match pattern {
            [Some(_), Some(_), _] | [Some(_), None, None] | [None, None, None] => BY_GRAPH,
            _ => std::cmp::min_by_key(order_for(pattern), BY_GRAPH, size),
        };
        let quads = self.sorted[order].range(range(pattern, Some(graph), order)).map(move |row| unpack(row, order));
        quads.filter(move |(triple, found)| *found == graph && triple.matches(pattern)).map(|(triple, _)| triple)
    }

    /// The number of matches in all graphs.
    pub fn count(&self, pattern: Pattern) -> usize {
        self.sorted[order_for(pattern)].span(range(pattern, None, order_for(pattern))).len()
    }

    /// Up to `limit` of those, evenly spread.
    pub fn sample(&self, pattern: Pattern, limit: usize) -> Vec<Triple> {
        let (order, rows) = (order_for(pattern), &self.sorted[order_for(pattern)]);
        let span = rows.span(range(pattern, None, order));
        let step = span.len().div_ceil(limit).max(1);
        span.step_by(step).map(|position| unpack(rows.at(position), order).0).collect()
    }
}
