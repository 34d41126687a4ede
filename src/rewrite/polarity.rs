//! Reads a class expression as a condition or as a consequence.
//!
//! Where it is neither, the condition gets stricter and the consequence weaker, which is sound, and
//! the loss is noted.

use super::shape::{Filler, Part, Shape, Signed, some_and_only};
use super::{Condition, ConditionId, Consequence, ConsequenceId, Horn, Relation, SignedRange};
use crate::model::vocabulary::{LITERAL, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY};
use crate::model::{ClassId, DataRange, Dictionary, Ontology, RangeId, ResolvedRange, TermId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const UNION: &str = "a union on the right";
pub(super) const TOP_PROPERTY: &str = "it restricts or counts the values of a top property";

/// How deep intersections within intersections are searched for a `some` and an `only` that belong together.
const MAX_NESTING: u32 = 4;

/// A reading, and what was lost in it.
type Reading<T> = (T, Option<&'static str>);

/// Reads the expressions of one axiom.
pub(super) struct Reader<'a> {
    pub ontology: &'a Ontology,
    pub terms: &'a Dictionary,
    /// The data range that defines each datatype.
    pub definitions: FxHashMap<TermId, RangeId>,
    pub horn: &'a mut Horn,
    pub origin: Option<u32>,
    pub loss: Option<&'static str>,
    pub has_variables: bool,
    pub conditions: FxHashMap<Signed, Reading<ConditionId>>,
    pub consequences: FxHashMap<Signed, Reading<ConsequenceId>>,
}

impl Reader<'_> {
    fn variable(&mut self, name: TermId) -> TermId {
        self.has_variables = true;
        name
    }

    pub fn lose<T>(&mut self, reason: &'static str, stand_in: T) -> T {
        self.loss.get_or_insert(reason);
        stand_in
    }

    /// Runs `read`, and keeps its loss out of the axiom's.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Reading<T> {
        let outer = self.loss.take();
        let result = read(self);
        (result, std::mem::replace(&mut self.loss, outer))
    }

    fn accept<T>(&mut self, (result, loss): Reading<T>) -> T {
        self.loss = self.loss.or(loss);
        result
    }

    pub fn condition(&mut self, signed: Signed) -> ConditionId {
        if signed.is_name(self.ontology) {
            return self.new_condition(signed);
        }
        let reading = self
            .conditions
            .get(&signed)
            .copied()
            .unwrap_or_else(|| self.attempt(|reader| reader.new_condition(signed)));
        self.conditions.insert(signed, reading);
        self.accept(reading)
    }

    fn new_condition(&mut self, signed: Signed) -> ConditionId {
        let condition = match signed.shape(self.ontology) {
            Shape::And(parts) => {
                Condition::All(parts.iter().map(|&part| self.conjunct(part, &parts, MAX_NESTING)).collect())
            }
            Shape::Or(parts) => Condition::Any(parts.iter().map(|&part| self.part_condition(part)).collect()),
            Shape::Named(name) => Condition::Class(name),
            Shape::OneOf(individuals) => {
                Condition::Any(individuals.iter().map(|&name| self.horn.when(Condition::Individual(name))).collect())
            }
            Shape::Variable(name) => Condition::Variable(self.variable(name)),
            Shape::Loop(property) => Condition::Loop(Relation::Object(property)),
            Shape::Witnessed(property, ..) if property.name == TOP_OBJECT_PROPERTY => {
                return self.lose(TOP_PROPERTY, ConditionId::NEVER);
            }
            Shape::Witnessed(property, some, only) => {
                let (some, only) = (self.condition(some.into()), self.condition(only.into()));
                return self.horn.witnessed_universal(property, some, only, self.origin);
            }
            Shape::Not(_) => return self.lose("a complement on the left", ConditionId::NEVER),
            Shape::Unusable(reason) => return self.lose(reason, ConditionId::NEVER),
        };
        self.horn.when(condition)
    }

    /// The restrictions that the parts are intersections of.
    fn restrictions(&self, parts: &[Part], depth: u32) -> SmallVec<[Part; 4]> {
        let open = |&part: &Part| match part {
            Part::Class(class) if depth > 0 && !class.is_name(self.ontology) => match class.shape(self.ontology) {
                Shape::And(inner) => self.restrictions(&inner, depth - 1),
                Shape::Witnessed(property, some, only) => some_and_only(property, some, only)[..1].into(),
                _ => SmallVec::new(),
            },
            Part::Class(_) => SmallVec::new(),
            _ => [part][..].into(),
        };
        parts.iter().flat_map(open).collect()
    }

    /// A universal is a witnessed one if another of the `parts` says that its property has a value.
    fn conjunct(&mut self, part: Part, parts: &[Part], depth: u32) -> ConditionId {
        let (condition, loss) = self.attempt(|reader| reader.part_condition(part));
        let inner = match part {
            Part::Class(class) if loss.is_some() && depth > 0 => match class.shape(self.ontology) {
                Shape::And(inner) => inner,
                _ => return self.accept((condition, loss)),
            },
            Part::AtMost(0, Relation::Object(property), Filler::Class(excluded))
                if loss.is_some() && property.name != TOP_OBJECT_PROPERTY =>
            {
                let is_witness =
                    |it: &Part| matches!(*it, Part::AtLeast(1, Relation::Object(other), _) if other == property);
                let Some(Part::AtLeast(.., some)) = self.restrictions(parts, MAX_NESTING).into_iter().find(is_witness)
                else {
                    return self.accept((condition, loss));
                };
                let (some, only) = (self.filler_condition(some), self.condition(!excluded));
                return self.horn.witnessed_universal(property, some, only, self.origin);
            }
            _ => return self.accept((condition, loss)),
        };
        let all = Condition::All(inner.iter().map(|&part| self.conjunct(part, parts, depth - 1)).collect());
        self.horn.when(all)
    }

    fn part_condition(&mut self, part: Part) -> ConditionId {
        match part {
            Part::Class(class) => self.condition(class),
            Part::AtLeast(_, Relation::Data(TOP_DATA_PROPERTY), _) => self.lose(TOP_PROPERTY, ConditionId::NEVER),
            Part::AtLeast(1, relation, filler) => {
                let filler = self.filler_condition(filler);
                self.horn.when(Condition::Some(relation, filler))
            }
            Part::AtLeast(..) => self.lose("a cardinality above one on the left", ConditionId::NEVER),
            Part::AtMost(_, _, filler)
                if self.attempt(|reader| reader.filler_condition(filler)) == (ConditionId::NEVER, None) =>
            {
                ConditionId::ALWAYS
            }
            Part::AtMost(0, ..) => self.lose("a universal on the left", ConditionId::NEVER),
            Part::AtMost(..) => self.lose("a maximum cardinality on the left", ConditionId::NEVER),
        }
    }

    fn filler_condition(&mut self, filler: Filler) -> ConditionId {
        match filler {
            Filler::Class(class) => self.condition(class),
            Filler::Term(term) => self.horn.when(Condition::Individual(term)),
            Filler::Range(range, is_negated) if self.is_any_literal(range) => {
                if is_negated {
                    ConditionId::NEVER
                } else {
                    ConditionId::ALWAYS
                }
            }
            Filler::Range(range, is_negated) if self.is_usable(range) => {
                self.horn.when(Condition::Range(self.signed(range, is_negated)))
            }
            Filler::Range(..) => ConditionId::NEVER,
        }
    }

    fn signed(&self, range: RangeId, is_negated: bool) -> SignedRange {
        match *self.ontology.range(range) {
            DataRange::ComplementOf(operand) => self.signed(operand, !is_negated),
            _ => SignedRange { range, is_negated },
        }
    }

    fn is_any_literal(&self, range: RangeId) -> bool {
        *self.ontology.range(range) == DataRange::Datatype(LITERAL)
    }

    /// Works out the range's values, or notes why it cannot be done.
    pub fn is_usable(&mut self, range: RangeId) -> bool {
        if let DataRange::ComplementOf(operand) = *self.ontology.range(range)
            && !self.is_usable(operand)
        {
            return false;
        }
        if !self.horn.ranges.contains_key(&range) {
            match ResolvedRange::of(range, self.ontology, &self.definitions, self.terms) {
                Ok(set) => _ = self.horn.ranges.insert(range, set.into()),
                Err(reason) => return self.lose(reason, false),
            }
        }
        true
    }

    /// Is one of `count` different values in the range.
    pub fn in_range(&mut self, range: RangeId, is_negated: bool, count: u64) -> ConsequenceId {
        if self.is_any_literal(range) && !is_negated && count == 1 || !self.is_usable(range) {
            return ConsequenceId::TRIVIAL;
        }
        self.horn.then(Consequence::Range(self.signed(range, is_negated), count, self.origin))
    }

    pub fn clash(&mut self) -> ConsequenceId {
        self.horn.then(Consequence::Clash(self.origin))
    }

    pub fn forbid(&mut self, condition: ConditionId) -> ConsequenceId {
        let clash = self.clash();
        self.horn.then(Consequence::If(condition, clash))
    }

    pub fn consequence(&mut self, signed: Signed) -> ConsequenceId {
        if signed.is_name(self.ontology) {
            return self.new_consequence(signed);
        }
        let reading = self
            .consequences
            .get(&signed)
            .copied()
            .unwrap_or_else(|| self.attempt(|reader| reader.new_consequence(signed)));
        self.consequences.insert(signed, reading);
        self.accept(reading)
    }

    fn new_consequence(&mut self, signed: Signed) -> ConsequenceId {
        let consequence = match signed.shape(self.ontology) {
            Shape::And(parts) => Consequence::All(parts.iter().map(|&part| self.part_consequence(part)).collect()),
            Shape::Witnessed(property, some, only) => Consequence::All(
                some_and_only(property, some, only).iter().map(|&part| self.part_consequence(part)).collect(),
            ),
            Shape::Or(parts) => return self.disjunction(&parts),
            Shape::Named(name) => Consequence::Class(name),
            Shape::OneOf([]) => Consequence::Clash(self.origin),
            Shape::OneOf([first, rest @ ..]) if rest.iter().all(|other| other == first) => Consequence::Term(*first),
            Shape::OneOf(_) => return self.lose("a choice of individuals on the right", ConsequenceId::TRIVIAL),
            Shape::Variable(name) => Consequence::Variable(self.variable(name)),
            Shape::Loop(property) => Consequence::Loop(Relation::Object(property)),
            Shape::Not(operand) => Consequence::If(self.condition(operand), self.clash()),
            Shape::Unusable(reason) => return self.lose(reason, ConsequenceId::TRIVIAL),
        };
        self.horn.then(consequence)
    }

    fn part_consequence(&mut self, part: Part) -> ConsequenceId {
        let consequence = match part {
            Part::Class(class) => return self.consequence(class),
            Part::AtLeast(1, relation, filler) => Consequence::Some(relation, self.filler_consequence(filler, 1)),
            Part::AtLeast(count, relation, filler) => {
                Consequence::Two(relation, self.filler_consequence(filler, count), self.origin)
            }
            Part::AtMost(_, Relation::Data(TOP_DATA_PROPERTY), _) => {
                return self.lose(TOP_PROPERTY, ConsequenceId::TRIVIAL);
            }
            Part::AtMost(0, relation, Filler::Class(filler)) => Consequence::Only(relation, self.consequence(!filler)),
            Part::AtMost(0, relation, Filler::Range(range, is_negated)) => {
                Consequence::Only(relation, self.in_range(range, !is_negated, 1))
            }
            Part::AtMost(0, ..) => Consequence::If(self.part_condition(!part), self.clash()),
            Part::AtMost(1, relation, filler) => {
                let filler = self.filler_condition(filler);
                return self.at_most_one(relation, filler);
            }
            Part::AtMost(..) => return self.lose("a maximum cardinality above one", ConsequenceId::TRIVIAL),
        };
        self.horn.then(consequence)
    }

    pub fn at_most_one(&mut self, relation: Relation, filler: ConditionId) -> ConsequenceId {
        match relation {
            Relation::Object(property) if property.name == TOP_OBJECT_PROPERTY => {
                self.lose(TOP_PROPERTY, ConsequenceId::TRIVIAL)
            }
            _ => self.horn.then(Consequence::AtMostOne(relation, filler)),
        }
    }

    fn filler_consequence(&mut self, filler: Filler, count: u64) -> ConsequenceId {
        match filler {
            Filler::Class(class) => self.consequence(class),
            Filler::Term(term) => self.horn.then(Consequence::Term(term)),
            Filler::Range(range, is_negated) => self.in_range(range, is_negated, count),
        }
    }

    pub fn inclusion(&mut self, sub: Signed, sup: Signed) -> (ConditionId, ConsequenceId) {
        match self.attempt(|reader| reader.condition(sub)) {
            (ConditionId::NEVER, None) => (ConditionId::NEVER, ConsequenceId::TRIVIAL),
            (condition, None) => (condition, self.consequence(sup)),
            _ => (ConditionId::ALWAYS, self.disjunction(&[Part::Class(!sub), Part::Class(sup)])),
        }
    }

    /// ¬C₁ ⊔ … ⊔ ¬Cₙ ⊔ D  is  C₁ ⊓ … ⊓ Cₙ ⊑ D.
    fn disjunction(&mut self, parts: &[Part]) -> ConsequenceId {
        let (mut conditions, mut remaining) = (SmallVec::new(), Vec::new());
        let mut open: Vec<Part> = parts.iter().rev().copied().collect();
        while let Some(part) = open.pop() {
            let reading = self.attempt(|reader| reader.part_condition(!part));
            match (reading, part) {
                ((condition, None), _) => conditions.push(condition),
                (_, Part::Class(class)) => match class.shape(self.ontology) {
                    Shape::Or(parts) => open.extend(parts.into_iter().rev()),
                    Shape::And(parts) if parts.len() == 1 => open.push(parts[0]),
                    _ => remaining.push((part, reading)),
                },
                _ => remaining.push((part, reading)),
            }
        }
        if remaining.len() > 1 {
            // What was written on the left stays there, in so far as it can be tested.
            for (_, reading) in remaining.extract_if(.., |(part, _)| part.is_from_the_left()).collect::<Vec<_>>() {
                conditions.push(self.accept(reading));
            }
        }
        let condition = self.horn.when(Condition::All(conditions));
        let then = match remaining[..] {
            _ if condition == ConditionId::NEVER => ConsequenceId::TRIVIAL,
            [] => self.clash(),
            [(part, _)] => self.part_consequence(part),
            _ => {
                self.lose(UNION, ());
                let alternatives: SmallVec<_> =
                    remaining.iter().map(|&(part, _)| self.part_consequence(part)).collect();
                let is_plain = |&alternative: &ConsequenceId| {
                    alternative != ConsequenceId::TRIVIAL && self.horn.consequence_variables(alternative).is_empty()
                };
                if alternatives.iter().all(is_plain) {
                    self.horn.then(Consequence::Either(alternatives))
                } else {
                    ConsequenceId::TRIVIAL
                }
            }
        };
        self.horn.then(Consequence::If(condition, then))
    }

    pub fn covering(&mut self, class: ClassId, alternatives: &[ClassId]) -> ConsequenceId {
        let alternatives = alternatives.iter().map(|&alternative| Part::Class(alternative.into()));
        self.disjunction(&std::iter::once(Part::Class(!Signed::from(class))).chain(alternatives).collect::<Vec<_>>())
    }
}
