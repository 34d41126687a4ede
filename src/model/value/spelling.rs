//! One value is written in one spelling.

use super::Value;
use crate::model::{Dictionary, TermId};
use rustc_hash::FxHashMap;

/// For the literals of one subject and property: which of them is written for each value.
#[derive(Default)]
pub(crate) struct Spellings(FxHashMap<TermId, TermId>);

impl Spellings {
    /// A spelling that is not the canonical one can only be the user's, so it goes first. Otherwise the text decides.
    pub fn of(literals: &[TermId], terms: &Dictionary) -> Self {
        if literals.len() < 2 || !literals.iter().any(|&literal| terms.text(literal).ends_with('>')) {
            return Self::default();
        }
        let mut by_value: FxHashMap<Value, Vec<TermId>> = FxHashMap::default();
        for (id, literal) in literals.iter().filter_map(|&id| Some((id, terms.literal(id)?))) {
            by_value.entry(Value::of(literal)).or_default().push(id);
        }
        let mut chosen = FxHashMap::default();
        for (value, alike) in by_value.into_iter().filter(|(_, alike)| alike.len() > 1) {
            let rank = |&&id: &&TermId| (terms.literal(id) == Some(value.to_literal()), terms.text(id));
            chosen.extend(alike.iter().filter_map(|&id| Some((id, *alike.iter().min_by_key(rank)?))));
        }
        Self(chosen)
    }

    /// The spelling that is written for the literal's value.
    pub fn chosen(&self, literal: TermId) -> TermId {
        self.0.get(&literal).copied().unwrap_or(literal)
    }

    /// Whether an inferred literal is written, for a subject that is `asserted` to have some.
    pub fn is_written(&self, literal: TermId, asserted: impl IntoIterator<Item = TermId>) -> bool {
        self.0
            .get(&literal)
            .is_none_or(|&chosen| chosen == literal && asserted.into_iter().all(|other| self.chosen(other) != chosen))
    }
}
