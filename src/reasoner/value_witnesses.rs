//! What follows for a data value of which only some ranges are known.

use super::facts::node;
use crate::compile::{Claim, DataPlan, Test, Watch};
use crate::engine::{Atom, Batch, Engine, Node};
use crate::model::{Assumption, Dictionary, Interner, Modality, TooLarge, Unknown, ValueSet};

/// With this many values to choose from for each that is needed, no two need coincide.
pub(super) const PLENTY: u128 = 1 << 30;
/// Each unknown set in a witness's ranges doubles the cases.
const MAX_UNKNOWNS: usize = 8;

/// What may have been missed.
#[derive(Clone, Copy)]
pub(super) enum Gap {
    /// Every value passes some test, but no one test is passed by all.
    CaseSplit,
    /// There is no value to spare, so the few that are left may be consequences.
    ForcedValues,
    TooLarge,
}

/// A value witness, with all that the axioms say and ask of it.
pub(super) struct ValueWitness<'a> {
    node: Node,
    claims: Vec<&'a Claim>,
    watches: Vec<&'a Watch>,
}

/// One way for the witness to be in or out of the unknown sets in its claims.
struct Case<'a> {
    memberships: Vec<(&'a Unknown, bool)>,
    /// The values that it can then have.
    values: ValueSet,
}

impl Case<'_> {
    fn assume(&self, unknown: &Unknown) -> Option<bool> {
        self.memberships.iter().find(|(own, _)| *own == unknown).map(|&(_, is_member)| is_member)
    }

    fn passes(&self, test: &Test) -> Result<bool, TooLarge> {
        self.values.difference(&test.values.set(Modality::Certainly, &|it| self.assume(it))?)?.is_empty()
    }
}

impl<'a> ValueWitness<'a> {
    pub fn new(node: Node, engine: &Engine, plan: &'a DataPlan) -> Self {
        let types = engine.types(node);
        let claims = types.iter().filter_map(|concept| plan.claims.get(concept)).collect();
        let watches = plan.watches.values().filter(|watch| types.binary_search(&watch.marker).is_ok()).collect();
        Self { node, claims, watches }
    }

    /// The position of the axiom to name for a gap.
    pub fn origin(&self) -> Option<u32> {
        self.claims.iter().map(|claim| claim.origin).chain(self.watches.iter().map(|it| it.origin)).flatten().next()
    }

    fn values(&self, assume: Assumption<'_>) -> Result<ValueSet, TooLarge> {
        let sets = self.claims.iter().map(|claim| claim.values.set(Modality::Possibly, assume));
        ValueSet::intersection_of(sets)
    }

    /// No value outside these can be the witness.
    pub fn possible_values(&self) -> Result<ValueSet, TooLarge> {
        self.values(&|_| None)
    }

    fn cases(&self) -> Result<Vec<Case<'a>>, TooLarge> {
        let unknowns: Interner<&Unknown> =
            self.claims.iter().flat_map(|claim| claim.values.range.unknowns()).map(|(unknown, _)| unknown).collect();
        if unknowns.len() > MAX_UNKNOWNS {
            return Err(TooLarge);
        }
        let case = |choice: usize| {
            let memberships = unknowns.iter().enumerate().map(|(bit, &it)| (it, choice >> bit & 1 == 1)).collect();
            let case = Case { memberships, values: ValueSet::empty() };
            Ok(Case { values: self.values(&|unknown| case.assume(unknown))?, ..case })
        };
        (0..1 << unknowns.len()).map(case).collect()
    }

    /// Finds that the witness is impossible, or one literal, or passes some tests.
    ///
    /// The engine then takes it to fail every other test and to equal no other value. That is right if it
    /// has a value that does so. If it has none, reasoning has a gap.
    pub fn examine(&self, terms: &mut Dictionary, batch: &mut Batch) -> Result<Option<Gap>, TooLarge> {
        let cases = self.cases()?;
        let possible = cases.iter().try_fold(ValueSet::empty(), |any, case| any.union(&case.values))?;
        let needed = u128::from(self.claims.iter().map(|claim| claim.count).max().unwrap_or(1));
        if possible.count()? < needed {
            self.claims.iter().for_each(|claim| batch.push_type(self.node, claim.clash));
            return Ok(None);
        }
        let has_unknowns = cases.len() > 1;
        if let Some([only]) = possible.members(1)?.as_deref() {
            let is_literal = Atom::Same([self.node, node(terms.intern(&only.to_literal()))]);
            // That the literal is in an unknown set is true only if something has such a value.
            if has_unknowns {
                batch.push_if_inhabited(is_literal, self.node)
            } else {
                batch.push(&is_literal)
            }
            return Ok(has_unknowns.then_some(Gap::CaseSplit));
        }

        let mut open = Vec::new();
        for test in self.watches.iter().flat_map(|watch| &watch.tests).filter(|test| test.origin.is_some()) {
            match cases.iter().try_fold(true, |all, case| Ok(all && case.passes(test)?))? {
                true => batch.push_type(self.node, test.concept),
                false => open.push(test),
            }
        }
        let may_coincide = has_unknowns || self.watches.iter().any(|watch| watch.minds_coincidence);
        let free = self.count_free_values(&cases, &open)?;
        Ok(if free < needed * if may_coincide { PLENTY } else { 1 } {
            Some(Gap::CaseSplit)
        } else {
            (free == needed).then_some(Gap::ForcedValues)
        })
    }

    /// How many values, at least, fail all the `open` tests and are none of the constants that axioms look for.
    fn count_free_values(&self, cases: &[Case<'_>], open: &[&Test]) -> Result<u128, TooLarge> {
        let constants = self.watches.iter().flat_map(|watch| watch.constants.keys()).filter(|it| !it.is_opaque());
        let constants = ValueSet::listing(constants.cloned());
        // An opaque literal has one value, so it is of no help.
        let is_opaque = |&(unknown, is_member): &(&Unknown, bool)| is_member && matches!(unknown, Unknown::Literal(_));
        let has_unknowns = open.iter().any(|test| test.values.range.has_unknowns());
        let mut most = 0;
        for case in cases.iter().filter(|case| !case.memberships.iter().any(is_opaque)) {
            for is_in_others in [false].into_iter().chain(has_unknowns.then_some(true)) {
                let assume =
                    |it: &Unknown| case.assume(it).or(Some(is_in_others && matches!(it, Unknown::Datatype(_))));
                let mut passing = open.iter().map(|test| test.values.set(Modality::Possibly, &assume));
                let free = passing.try_fold(case.values.clone(), |free, set| free.difference(&set?))?;
                most = most.max(free.difference(&constants)?.count()?);
            }
        }
        Ok(most)
    }
}
