//! Inclusions between data properties that hold only because they do for each value that the lower one can have.

use super::Session;
use super::facts::{node, term};
use crate::compile::ArbitraryValue;
use crate::engine::{Atom, Batch, Concept, Node, Role, TableId};
use crate::error::Error;
use crate::model::vocabulary::BOTTOM_DATA_PROPERTY;
use crate::model::{INFINITE, Modality, TermId, TooLarge, Value, ValueSet};
use rustc_hash::FxHashMap;

/// How many values of a property are tried. One is nearly always enough to rule every inclusion out.
const MAX_TRIED: usize = 64;
const TOO_MANY_VALUES: &str = "what it says of a data property would take a case for each of that property's values";

impl Session<'_> {
    /// The properties, besides the `known` ones, that have each value of this one. If it can have none, the bottom one.
    pub(super) fn properties_of_every_value(
        &mut self,
        name: TermId,
        arbitrary: ArbitraryValue,
        known: &[TermId],
        names: &FxHashMap<TableId, TermId>,
    ) -> Result<Vec<TermId>, Error> {
        // Any property may have a value, so a doubt about an arbitrary one counts only if no actual one dispels it.
        let before = (std::mem::take(&mut self.values.doubts), std::mem::take(&mut self.values.output_doubts));
        let possible = self.suppose(|session| session.possible_values(arbitrary));
        let needs_cases = !std::mem::replace(&mut self.values.doubts, before.0).is_empty();
        self.values.output_doubts.clear();
        let tried = possible.map(|possible| self.values_to_try(name, &possible?, needs_cases));
        let found = tried.and_then(|tried| match tried {
            Ok(None) => Ok(Some(Vec::new())),
            Ok(Some((values, are_all))) => {
                let found = self.properties_of_each(name, &values, are_all, known, names);
                // Values that follow by exclusion could give another property all of these.
                if are_all {
                    self.values.heed_output_doubts();
                }
                found
            }
            Err(TooLarge) => Ok(None),
        });
        self.values.output_doubts = before.1;
        Ok(found?.unwrap_or_else(|| {
            let watches = &self.values.plan.watches;
            let own = watches.get(&self.symbols.properties[&name].literals).and_then(|watch| watch.origin);
            let origin = own.or_else(|| watches.values().find_map(|watch| watch.origin));
            self.values.doubts.extend(origin.map(|origin| (origin, TOO_MANY_VALUES)));
            Vec::new()
        }))
    }

    /// All that the arbitrary value can be.
    fn possible_values(&mut self, arbitrary: ArbitraryValue) -> Result<Result<ValueSet, TooLarge>, Error> {
        self.values.arbitrary_value = Some((arbitrary.marker, Ok(ValueSet::everything())));
        let subject = self.engine.new_constant();
        self.engine.insert(vec![Batch::of([Concept::ENDPOINT, arbitrary.trigger].map(|it| Atom::Is(it, subject)))]);
        self.saturate()?;
        let in_ranges = self.values.arbitrary_value.take().map_or(Err(TooLarge), |(_, values)| values);
        Ok(match self.values_in(arbitrary.table, subject).next() {
            _ if self.engine.is_refuted() => Ok(ValueSet::empty()),
            Some(only) if !only.is_opaque() => Ok(ValueSet::listing([only])),
            _ => in_ranges,
        })
    }

    /// Some of the possible values, and whether they are all. `None` if there is one that no axiom singles out.
    fn values_to_try(
        &self,
        name: TermId,
        possible: &ValueSet,
        needs_cases: bool,
    ) -> Result<Option<(Vec<Value>, bool)>, TooLarge> {
        if !needs_cases && possible.count()? == INFINITE {
            return Ok(None);
        } else if let Some(all) = possible.members(MAX_TRIED)? {
            return Ok(Some((all, true)));
        }
        let (mut values, watch) = (Vec::new(), self.values.plan.watches.get(&self.symbols.properties[&name].literals));
        for test in watch.into_iter().flat_map(|watch| &watch.tests).take(MAX_TRIED) {
            values.extend(possible.intersection(&test.values.set(Modality::Certainly, &|_| None)?)?.examples(1)?);
        }
        values.extend(possible.examples(MAX_TRIED)?);
        Ok(Some((values, false)))
    }

    /// `None` if values that were not tried could still decide.
    fn properties_of_each(
        &mut self,
        name: TermId,
        values: &[Value],
        are_all: bool,
        known: &[TermId],
        names: &FxHashMap<TableId, TermId>,
    ) -> Result<Option<Vec<TermId>>, Error> {
        let mut common: Option<Vec<TermId>> = None;
        for value in values {
            let literal = node(self.input.dataset.terms.intern(&value.to_literal()));
            self.engine.admit(self.input.dataset.terms.len());
            let holders = self.suppose(|session| {
                let (subject, role) =
                    (session.engine.new_constant(), Role::of(session.symbols.properties[&name].literals));
                let facts = [Atom::Is(Concept::ENDPOINT, subject), Atom::edge(role, subject, literal)];
                session.engine.insert(vec![Batch::of(facts)]);
                session
                    .saturate()
                    .map(|()| (!session.engine.is_refuted()).then(|| session.holders(subject, value, names)))
            })?;
            let Some(holders) = holders else { continue };
            let common = common.get_or_insert_with(|| holders.clone());
            common.retain(|property| holders.contains(property) && !known.contains(property));
            if common.is_empty() {
                return Ok(Some(Vec::new()));
            }
        }
        Ok(are_all.then(|| common.unwrap_or_else(|| vec![BOTTOM_DATA_PROPERTY])))
    }

    /// The properties for which the subject has the value.
    fn holders(&self, subject: Node, value: &Value, names: &FxHashMap<TableId, TermId>) -> Vec<TermId> {
        // If the subject has become a named one, its rows may be older than the supposition.
        let tables: Vec<TableId> = match self.engine.equality().find(subject) == subject {
            true => self.engine.changed_tables().collect(),
            false => names.keys().copied().collect(),
        };
        let has_value = |table: TableId| self.values_in(table, subject).any(|other| other == *value);
        tables.into_iter().filter_map(|table| names.get(&table).filter(|_| has_value(table))).copied().collect()
    }

    fn values_in(&self, id: TableId, subject: Node) -> impl Iterator<Item = Value> {
        let (table, own) = (self.engine.table(id), self.engine.equality().find(subject));
        let first = if own == subject { self.engine.rows_before_supposition(id) } else { 0 };
        let literals = table.rows(first..table.len()).filter(move |row| row[0] == own).filter_map(|row| term(row[1]));
        literals.filter_map(|literal| self.input.dataset.terms.literal(literal)).map(Value::of)
    }
}
