//! Says who clashed, and with what.

use super::facts::term;
use crate::compile::Symbols;
use crate::engine::{Concept, Engine, Node};
use crate::model::Dataset;
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, DIFFERENT_FROM};
use crate::report::Clash;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) const MAX_CLASHES: usize = 100;
/// How many of an individual's names are shown.
const MAX_NAMES: usize = 6;

/// The first [`MAX_CLASHES`] clashes, and how many there are. `print` gives the text of the axiom at a position.
pub(super) fn find(
    engine: &Engine,
    symbols: &Symbols,
    dataset: &Dataset,
    print: impl Fn(u32) -> String,
) -> (Vec<Clash>, u64) {
    let axioms: FxHashMap<Concept, u32> =
        symbols.clashes.iter().map(|(&position, &concept)| (concept, position)).collect();
    let names = |node: Node| engine.equality().members(node).filter_map(term).take(MAX_NAMES);
    let (mut clashes, mut count) = (Vec::new(), 0);
    let (mut pairs, mut counted_pairs) = (FxHashMap::default(), FxHashSet::default());
    for node in engine.clashed_nodes() {
        if !node.is_named() && count > 0 {
            break;
        }
        let violated = |below| engine.types(below).iter().find_map(|concept| Some((*concept, *axioms.get(concept)?)));
        let violation = engine.clashed_below(node).find_map(violated);
        let pair = violation.and_then(|(concept, _)| {
            pairs.entry(concept).or_insert_with(|| clashing_pairs(engine, symbols, concept)).get(&node).copied()
        });
        // Both ends of a pair may have clashed, and that is one clash.
        if pair.is_some_and(|pair| !counted_pairs.insert((violation, pair))) {
            continue;
        }
        count += 1;
        if clashes.len() < MAX_CLASHES {
            let mut ends = pair.map_or_else(|| vec![node], Vec::from);
            ends.dedup();
            let individuals = Vec::from_iter(ends.into_iter().flat_map(names));
            let axiom = violation.map_or_else(|| violated_fact(engine, symbols, dataset, node), |it| print(it.1));
            clashes.push(Clash::new(&individuals, axiom, dataset));
        }
    }
    (clashes, count)
}

/// For each node, the first pair with it that violates the axiom of this concept, if that is an axiom about pairs.
fn clashing_pairs(engine: &Engine, symbols: &Symbols, concept: Concept) -> FxHashMap<Node, [Node; 2]> {
    let tables = symbols.clashing_pairs.get(&concept).into_iter().map(|&table| engine.table(table));
    let mut pairs = FxHashMap::default();
    for row in tables.flat_map(|table| table.rows(0..table.len())) {
        let pair = [row[0], row[1]].map(|end| engine.equality().find(end));
        pair.into_iter().for_each(|end| _ = pairs.entry(end).or_insert(pair));
    }
    pairs
}

/// The triple behind a clash that no axiom is to blame for.
fn violated_fact(engine: &Engine, symbols: &Symbols, dataset: &Dataset, node: Node) -> String {
    let name = |node: Node| term(node).map_or_else(|| "[]".to_owned(), |name| dataset.short_name(name));
    let is_here = |end: &Node| engine.equality().find(*end) == node;
    let different = engine.table(symbols.properties[&DIFFERENT_FROM].individuals);
    if let Some(pair) = different.rows(0..different.len()).find(|pair| pair.iter().all(is_here)) {
        return format!("DifferentIndividuals({} {})", name(pair[0]), name(pair[1]));
    }
    for bottom in [BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY] {
        let tables = symbols.properties[&bottom];
        let mut rows = [tables.individuals, tables.literals]
            .into_iter()
            .map(|table| engine.table(table))
            .flat_map(|table| table.rows(0..table.len()));
        if rows.any(|row| is_here(&row[0])) {
            return format!("the emptiness of {}", dataset.short_name(bottom));
        }
    }
    "the emptiness of owl:Nothing".to_owned()
}
