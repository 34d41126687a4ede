//! Says who clashed, and with what.

use super::facts::term;
use crate::compile::Symbols;
use crate::engine::{Concept, Engine, Node};
use crate::model::Dataset;
use crate::model::vocabulary::{BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, DIFFERENT_FROM};
use crate::report::Clash;
use rustc_hash::FxHashMap;

pub(crate) const MAX_CLASHES: usize = 100;
/// How many of an individual's names are shown.
const MAX_NAMES: usize = 6;

/// `print` gives the text of the axiom at a position.
pub(super) fn find(engine: &Engine, symbols: &Symbols, dataset: &Dataset, print: impl Fn(u32) -> String) -> Vec<Clash> {
    let axioms: FxHashMap<Concept, u32> =
        symbols.clashes.iter().map(|(&position, &concept)| (concept, position)).collect();
    let names = |node: Node| engine.equality().members(node).filter_map(term).take(MAX_NAMES);
    let mut clashes: Vec<Clash> = Vec::new();
    for node in engine.clashed_nodes().take(MAX_CLASHES) {
        if !node.is_named() && !clashes.is_empty() {
            break;
        }
        let violated = |below| engine.types(below).iter().find_map(|concept| Some((*concept, *axioms.get(concept)?)));
        let mut individuals: Vec<_> = names(node).collect();
        let axiom = match engine.clashed_below(node).find_map(violated) {
            Some((concept, position)) => {
                let tables = symbols.clashing_pairs.get(&concept).into_iter().map(|&table| engine.table(table));
                if let Some(pair) =
                    tables.flat_map(|table| table.rows(0..table.len())).find(|pair| pair.contains(&node))
                {
                    individuals = pair.iter().flat_map(|&end| names(engine.equality().find(end))).collect();
                    individuals.dedup();
                }
                print(position)
            }
            None => violated_fact(engine, symbols, dataset, node),
        };
        let clash = Clash::new(&individuals, axiom, dataset);
        if !clashes.contains(&clash) {
            clashes.push(clash);
        }
    }
    clashes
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
