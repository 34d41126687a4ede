//! Horn-SROIQ with nominal schemas, as two grammars: what can be tested, and what can be concluded.

use crate::model::{ClassId, Interner, Property, RangeId, ResolvedRange, TermId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    /// A property's values that are individuals.
    Object(Property),
    /// A property's values that are literals.
    Data(TermId),
    /// One value of the property of which nothing is assumed. See [`super::witnessed`].
    Arbitrary(Property),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ConditionId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ConsequenceId(u32);

impl ConditionId {
    pub const ALWAYS: Self = Self(0);
    pub const NEVER: Self = Self(1);
}

impl ConsequenceId {
    pub const TRIVIAL: Self = Self(0);
}

/// A data range or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SignedRange {
    pub range: RangeId,
    pub is_negated: bool,
}

/// What may stand on the left of an inclusion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    All(SmallVec<[ConditionId; 4]>),
    Any(SmallVec<[ConditionId; 4]>),
    Class(TermId),
    /// Is this individual, or has this literal's value.
    Individual(TermId),
    Variable(TermId),
    Range(SignedRange),
    Some(Relation, ConditionId),
    Loop(Relation),
}

/// What may stand on the right of an inclusion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Consequence {
    All(SmallVec<[ConsequenceId; 4]>),
    /// Not Horn: only what the alternatives have in common is used.
    Either(SmallVec<[ConsequenceId; 4]>),
    If(ConditionId, ConsequenceId),
    /// `⊥`, with the position of the axiom to blame.
    Clash(Option<u32>),
    Class(TermId),
    /// Is this individual, or this literal.
    Term(TermId),
    Variable(TermId),
    /// Is a value in the range, and one of this many different ones there.
    Range(SignedRange, u64, Option<u32>),
    Some(Relation, ConsequenceId),
    /// Two different values. In a Horn theory that is as strong as any larger number.
    Two(Relation, ConsequenceId, Option<u32>),
    Only(Relation, ConsequenceId),
    AtMostOne(Relation, ConditionId),
    Loop(Relation),
}

/// A variable for each of its occurrences.
type Occurrences = Vec<TermId>;

pub(crate) struct Horn {
    conditions: Interner<Condition>,
    consequences: Interner<Consequence>,
    condition_variables: Vec<Occurrences>,
    consequence_variables: Vec<Occurrences>,
    /// The inclusions, with the position of the axiom that each comes from.
    pub statements: Vec<(ConditionId, ConsequenceId, Option<u32>)>,
    /// The classes that keys and rules test for, by the position of the axiom.
    pub tested: FxHashMap<(u32, ClassId), ConditionId>,
    /// The classes that rules conclude, likewise.
    pub concluded: FxHashMap<(u32, ClassId), ConsequenceId>,
    pub ranges: FxHashMap<RangeId, Arc<ResolvedRange>>,
    /// The axioms that the statements do not cover in full, with the reason.
    pub weakened: Vec<(u32, &'static str)>,
}

impl Default for Horn {
    fn default() -> Self {
        Self {
            conditions: Interner::from_iter([Condition::All(SmallVec::new()), Condition::Any(SmallVec::new())]),
            consequences: Interner::from_iter([Consequence::All(SmallVec::new())]),
            condition_variables: vec![Vec::new(); 2],
            consequence_variables: vec![Vec::new()],
            statements: Vec::new(),
            tested: FxHashMap::default(),
            concluded: FxHashMap::default(),
            ranges: FxHashMap::default(),
            weakened: Vec::new(),
        }
    }
}

/// Sorts the operands and drops the neutral one. `Err` is the only one left.
fn operands<T: Copy + Ord>(parts: &mut SmallVec<[T; 4]>, neutral: T) -> Result<(), T> {
    parts.retain(|part| *part != neutral);
    parts.sort_unstable();
    parts.dedup();
    if let [only] = parts[..] { Err(only) } else { Ok(()) }
}

impl Horn {
    pub(super) fn with_capacity(axioms: usize) -> Self {
        let mut horn = Self::default();
        horn.conditions.reserve(axioms);
        horn.consequences.reserve(axioms);
        horn
    }

    pub fn condition(&self, id: ConditionId) -> &Condition {
        &self.conditions[id.0 as usize]
    }

    pub fn consequence(&self, id: ConsequenceId) -> &Consequence {
        &self.consequences[id.0 as usize]
    }

    pub fn consequences(&self) -> impl Iterator<Item = &Consequence> {
        self.consequences.iter()
    }

    pub fn condition_variables(&self, id: ConditionId) -> &[TermId] {
        &self.condition_variables[id.0 as usize]
    }

    pub fn consequence_variables(&self, id: ConsequenceId) -> &[TermId] {
        &self.consequence_variables[id.0 as usize]
    }

    /// Interns the condition in its simplest form.
    pub(super) fn when(&mut self, mut condition: Condition) -> ConditionId {
        let simpler = match &mut condition {
            Condition::All(parts) if parts.contains(&ConditionId::NEVER) => Err(ConditionId::NEVER),
            Condition::Any(parts) if parts.contains(&ConditionId::ALWAYS) => Err(ConditionId::ALWAYS),
            Condition::All(parts) => operands(parts, ConditionId::ALWAYS),
            Condition::Any(parts) => operands(parts, ConditionId::NEVER),
            Condition::Some(_, ConditionId::NEVER) => Err(ConditionId::NEVER),
            _ => Ok(()),
        };
        if let Err(id) = simpler {
            return id;
        }
        let (position, is_new) = self.conditions.insert_full(condition);
        if is_new {
            let variables = match &self.conditions[position] {
                Condition::All(parts) | Condition::Any(parts) => {
                    parts.iter().flat_map(|&part| self.condition_variables(part)).copied().collect()
                }
                Condition::Some(_, filler) => self.condition_variables(*filler).to_vec(),
                Condition::Variable(name) => vec![*name],
                _ => Vec::new(),
            };
            self.condition_variables.push(variables);
        }
        ConditionId(position as u32)
    }

    /// Interns the consequence in its simplest form.
    pub(super) fn then(&mut self, mut consequence: Consequence) -> ConsequenceId {
        // ∀R.¬C is ∃R.C ⊑ ⊥, which blames the individual that has the forbidden value.
        if let Consequence::Only(relation, filler) = consequence {
            let (condition, then) = if let Consequence::If(condition, then) = *self.consequence(filler) {
                (condition, then)
            } else {
                (ConditionId::ALWAYS, filler)
            };
            if matches!(self.consequence(then), Consequence::Clash(_)) {
                consequence = Consequence::If(self.when(Condition::Some(relation, condition)), then);
            }
        }
        let simpler = match &mut consequence {
            Consequence::All(parts) => operands(parts, ConsequenceId::TRIVIAL),
            Consequence::If(ConditionId::ALWAYS, then) => Err(*then),
            Consequence::If(ConditionId::NEVER, _)
            | Consequence::If(_, ConsequenceId::TRIVIAL)
            | Consequence::Only(_, ConsequenceId::TRIVIAL)
            | Consequence::AtMostOne(_, ConditionId::NEVER) => Err(ConsequenceId::TRIVIAL),
            _ => Ok(()),
        };
        if let Err(id) = simpler {
            return id;
        }
        let (position, is_new) = self.consequences.insert_full(consequence);
        if is_new {
            let variables = match &self.consequences[position] {
                Consequence::All(parts) | Consequence::Either(parts) => {
                    parts.iter().flat_map(|&part| self.consequence_variables(part)).copied().collect()
                }
                Consequence::If(condition, then) => {
                    [self.condition_variables(*condition), self.consequence_variables(*then)].concat()
                }
                Consequence::Some(_, filler) | Consequence::Two(_, filler, _) | Consequence::Only(_, filler) => {
                    self.consequence_variables(*filler).to_vec()
                }
                Consequence::AtMostOne(_, filler) => self.condition_variables(*filler).to_vec(),
                Consequence::Variable(name) => vec![*name],
                _ => Vec::new(),
            };
            self.consequence_variables.push(variables);
        }
        ConsequenceId(position as u32)
    }
}
