//! Tests that a literal neither passes nor fails, because a datatype is unknown.
//!
//! The engine takes the literal to fail them. That misses nothing if some interpretation makes it fail them all.

use super::value_witnesses::PLENTY;
use crate::compile::{DataPlan, Watch};
use crate::engine::TableId;
use crate::model::{Modality, TooLarge, Unknown, Value, ValueSet};
use oxigraph::model::{Literal, NamedNode};
use rustc_hash::FxHashMap;

/// Tests, each by the table that is watched and its position in that watch.
type Tests = Vec<(TableId, usize)>;

#[derive(Default)]
pub(super) struct OpenTests {
    /// The open tests of each opaque literal, over all the properties that have it.
    by_literal: FxHashMap<Literal, Tests>,
    /// Whether a literal of a datatype can fail them all.
    verdicts: FxHashMap<(NamedNode, Tests), bool>,
}

/// Whether [`OpenTests::can_fail`] has to be asked. An unknown set that all tests want a value to be in, or all want
/// it to be outside, can be taken to do the opposite.
pub(super) fn needs_a_look(value: &Value, watch: &Watch) -> bool {
    watch.tests.iter().any(|test| (test.is_contested || value.is_opaque()) && test.values.contains(value).is_none())
}

impl OpenTests {
    /// Whether the value can fail the open tests of this watch, and those of the watches that it has met before.
    pub fn can_fail(&mut self, value: &Value, table: TableId, plan: &DataPlan) -> bool {
        let tests = plan.watches[&table].tests.iter().enumerate();
        let open = Vec::from_iter(tests.filter(|(_, test)| test.values.contains(value).is_none()));
        let Value::Opaque(literal) = value else { return open.iter().all(|(_, test)| !test.is_contested) };
        let all = self.by_literal.entry(literal.clone()).or_default();
        all.extend(Vec::from_iter(open.iter().map(|&(position, _)| (table, position)).filter(|it| !all.contains(it))));
        let key = (literal.datatype().into_owned(), all.clone());
        *self.verdicts.entry(key).or_insert_with(|| count_failing(literal, all, plan).is_ok_and(|it| it >= PLENTY))
    }
}

/// How many values the opaque literal could have that fail the tests.
fn count_failing(literal: &Literal, tests: &Tests, plan: &DataPlan) -> Result<u128, TooLarge> {
    let assume = |unknown: &Unknown| (matches!(unknown, Unknown::Datatype(_)) && unknown.has(literal)).then_some(true);
    let mut failing = ValueSet::everything();
    for test in tests.iter().map(|(table, position)| &plan.watches[table].tests[*position]) {
        let modality = if test.is_contested { Modality::Possibly } else { Modality::Certainly };
        failing = failing.difference(&test.values.set(modality, &assume)?)?;
    }
    failing.count()
}
