//! Sets of data values that can be intersected, complemented and counted exactly.
//!
//! A set is a *region*, which datatypes and facets describe, with finitely many exceptions. A region has intervals for
//! numbers and times, and automata for texts.

mod calendar;
mod census;
mod language;
mod lines;
mod steps;
mod texts;

pub(crate) use census::INFINITE;
pub(super) use language::Language;

use super::moment::WIDEST_OFFSET;
use super::{Datatype, MomentKind, Value};
use crate::model::Interner;
use calendar::{Durations, count_durations, durations_beyond, parts_of};
use census::Census;
use lines::{Line, Precision};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cmp::Ordering;
use steps::{Cut, Steps};
use texts::{Texts, Words};

/// Working a set out would take too much, as with a pattern whose automaton has millions of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge;

/// Whether the result has a member, from whether each operand does.
type Operation = fn(bool, bool) -> bool;

/// A Boolean algebra of sets.
trait Algebra: Clone + PartialEq {
    /// The full set or the empty one.
    fn uniform(is_full: bool) -> Self;
    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, TooLarge>;
}

impl Algebra for bool {
    fn uniform(is_full: bool) -> Self {
        is_full
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, TooLarge> {
        Ok(operation(*self, *other))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ValueSet {
    /// In the order of [`Line::all`].
    lines: Vec<Steps<bool>>,
    durations: Durations,
    texts: Texts,
    /// The values that are in the set just if they are outside the region.
    exceptions: Interner<Value>,
}

impl ValueSet {
    fn uniform(is_full: bool) -> Self {
        let lines = Line::all().map(|_| Steps::uniform(is_full)).collect();
        Self {
            lines,
            durations: Steps::uniform(is_full),
            texts: Texts::uniform(is_full),
            exceptions: Interner::default(),
        }
    }

    pub fn empty() -> Self {
        Self::uniform(false)
    }

    pub fn everything() -> Self {
        Self::uniform(true)
    }

    /// None of them may be opaque.
    pub fn listing(values: impl IntoIterator<Item = Value>) -> Self {
        Self { exceptions: values.into_iter().collect(), ..Self::empty() }
    }

    fn on_lines(part: impl Fn(Line) -> Option<Steps<bool>>) -> Self {
        Self { lines: Line::all().map(|line| part(line).unwrap_or(Steps::uniform(false))).collect(), ..Self::empty() }
    }

    fn of_texts(texts: Texts) -> Self {
        Self { texts, ..Self::empty() }
    }

    /// The value space.
    pub(super) fn of_datatype(datatype: Datatype) -> Result<Self, TooLarge> {
        let whole = |lines: &[Line]| Self::on_lines(|line| Some(Steps::uniform(lines.contains(&line))));
        let durations = |durations| Self { durations, ..Self::empty() };
        let [before_zero, after_zero] = [Cut::before, Cut::after].map(|cut| Some(cut(BigInt::ZERO)));
        Ok(match datatype {
            Datatype::Any => Self::everything(),
            Datatype::Real => whole(&Line::NUMBERS),
            Datatype::Rational => whole(&Line::NUMBERS[..3]),
            Datatype::Decimal => whole(&Line::NUMBERS[..2]),
            Datatype::Integer(least, greatest) => {
                let (low, high) =
                    (least.map(BigInt::from).map(Cut::before), greatest.map(BigInt::from).map(Cut::after));
                Self::on_lines(|line| (line == Line::Integers).then(|| Steps::between(low.clone(), high.clone(), true)))
            }
            Datatype::Float => whole(&[Line::Floats(Precision::Single)]),
            Datatype::Double => whole(&[Line::Floats(Precision::Double)]),
            Datatype::Boolean => whole(&[Line::Booleans]),
            Datatype::HexBinary => whole(&[Line::HexBinary]),
            Datatype::Base64Binary => whole(&[Line::Base64Binary]),
            Datatype::Xml => whole(&[Line::Xml]),
            Datatype::Moment(kind) => whole(&[Line::Moments(kind, false), Line::Moments(kind, true)]),
            Datatype::DateTimeStamp => whole(&[Line::Moments(MomentKind::DateTime, true)]),
            Datatype::Duration => durations(Steps::uniform(true)),
            Datatype::YearMonthDuration => durations(Steps::constant(Steps::between(before_zero, after_zero, true))),
            Datatype::DayTimeDuration => durations(Steps::between(before_zero, after_zero, Steps::uniform(true))),
            Datatype::Tagged => Self::with_tags(&Language::Uniform(true))?,
            Datatype::Plain | Datatype::String(_) | Datatype::Uri => {
                let mut texts = Texts::uniform(datatype == Datatype::Plain);
                texts.uris = Words::uniform(datatype == Datatype::Uri);
                if let Datatype::String(kind) = datatype {
                    texts.strings = Words::constant(kind.pattern().language()?.clone());
                }
                Self::of_texts(texts)
            }
        })
    }

    /// The texts and IRIs that are words of the language.
    pub(super) fn matching(language: &Language) -> Self {
        Self::of_texts(Texts::of(Words::constant(language.clone())))
    }

    pub(super) fn with_tags(tags: &Language) -> Result<Self, TooLarge> {
        Texts::tagged(tags).map(Self::of_texts)
    }

    /// Texts, IRIs and binary data. A `greatest` of `u64::MAX` is no bound.
    pub(super) fn with_lengths(least: u64, greatest: u64) -> Self {
        let (low, high) =
            (Cut::before(BigInt::from(least)), (greatest < u64::MAX).then(|| Cut::after(BigInt::from(greatest))));
        let is_binary = |line| matches!(line, Line::HexBinary | Line::Base64Binary);
        let binary =
            Self::on_lines(|line| is_binary(line).then(|| Steps::between(Some(low.clone()), high.clone(), true)));
        Self { texts: Texts::of(Words::between(Some(low), high, Language::Uniform(true))), ..binary }
    }

    /// The values on one side of the bound, in the order of [`Value::order`].
    pub(super) fn beyond(bound: &Value, side: Ordering, is_inclusive: bool) -> Result<Self, TooLarge> {
        if let Value::Duration(bound) = *bound {
            return Ok(Self { durations: durations_beyond(bound, side, is_inclusive)?, ..Self::empty() });
        }
        let Some((own, place)) = Line::of(bound).filter(|_| bound.order(bound).is_some()) else {
            return Ok(Self::empty());
        };
        let is_below = side == Ordering::Less;
        // `first` and `last` are the places of the values that are equal to the bound.
        let cut = |[first, last]: [BigRational; 2], is_inclusive| match is_below == is_inclusive {
            true => Cut::after(last),
            false => Cut::before(first),
        };
        let whole = |number: i128| BigRational::from(BigInt::from(number));
        Ok(Self::on_lines(|line| match (own, line) {
            (Line::Floats(precision), _) if line == own => {
                let zeros = [whole(-1), whole(0)];
                let cut = Some(cut(
                    if zeros.contains(&place) { zeros } else { [place.clone(), place.clone()] },
                    is_inclusive,
                ));
                let before_nan = Some(Cut::after(whole(precision.greatest_rank())));
                Some(if is_below { Steps::between(None, cut, true) } else { Steps::between(cut, before_nan, true) })
            }
            (Line::Moments(kind, _), Line::Moments(other, _)) if line != own && kind == other => {
                let unsure = [-WIDEST_OFFSET, WIDEST_OFFSET].map(|shift| &place + whole(shift.into()));
                Some(Steps::beyond(cut(unsure, false), side))
            }
            _ if line == own || Line::NUMBERS.contains(&own) && Line::NUMBERS.contains(&line) => {
                Some(Steps::beyond(cut([place.clone(), place.clone()], is_inclusive), side))
            }
            _ => None,
        }))
    }

    fn region_contains(&self, value: &Value) -> bool {
        match (value, Line::of(value)) {
            (_, Some((own, place))) => Line::all().zip(&self.lines).any(|(line, part)| line == own && *part.at(&place)),
            (Value::Text(text, tag), _) => self.texts.has_text(text, tag),
            (Value::Uri(uri), _) => self.texts.has_uri(uri),
            (&Value::Duration(duration), _) => {
                let (months, seconds) = parts_of(duration);
                *self.durations.at(&BigInt::from(months).into()).at(&seconds)
            }
            _ => false,
        }
    }

    pub fn contains(&self, value: &Value) -> bool {
        self.region_contains(value) != self.exceptions.contains(value)
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, TooLarge> {
        let lines = self.lines.iter().zip(&other.lines).map(|(left, right)| left.combine(right, operation));
        let mut result = Self {
            lines: lines.collect::<Result<_, _>>()?,
            durations: self.durations.combine(&other.durations, operation)?,
            texts: self.texts.combine(&other.texts, operation)?,
            exceptions: Interner::default(),
        };
        let is_exception =
            |value: &&Value| operation(self.contains(value), other.contains(value)) != result.region_contains(value);
        result.exceptions = self.exceptions.iter().chain(&other.exceptions).filter(is_exception).cloned().collect();
        Ok(result)
    }

    pub fn intersection(&self, other: &Self) -> Result<Self, TooLarge> {
        self.combine(other, |left, right| left && right)
    }

    pub fn intersection_of(mut sets: impl Iterator<Item = Result<Self, TooLarge>>) -> Result<Self, TooLarge> {
        sets.try_fold(Self::everything(), |all, set| all.intersection(&set?))
    }

    pub fn union(&self, other: &Self) -> Result<Self, TooLarge> {
        self.combine(other, |left, right| left || right)
    }

    pub fn difference(&self, other: &Self) -> Result<Self, TooLarge> {
        self.combine(other, |left, right| left && !right)
    }

    pub fn complement(&self) -> Result<Self, TooLarge> {
        Self::everything().difference(self)
    }

    /// How many values it has, or [`INFINITE`].
    pub fn count(&self) -> Result<u128, TooLarge> {
        Ok(self.census(0)?.0)
    }

    pub fn is_empty(&self) -> Result<bool, TooLarge> {
        Ok(self.count()? == 0)
    }

    /// All its values, if there are at most `most` and each can be spelt.
    pub fn members(&self, most: usize) -> Result<Option<Vec<Value>>, TooLarge> {
        let count = self.count()?;
        let members = (count <= most as u128).then(|| self.examples(most)).transpose()?;
        Ok(members.filter(|members| members.len() as u128 == count))
    }

    /// Up to `most` of its values.
    pub fn examples(&self, most: usize) -> Result<Vec<Value>, TooLarge> {
        Ok(self.census(most)?.1)
    }

    fn census(&self, wanted: usize) -> Result<(u128, Vec<Value>), TooLarge> {
        let (removed, added): (Vec<&Value>, Vec<&Value>) =
            self.exceptions.iter().partition(|it| self.region_contains(it));
        let mut census = Census::listing(if wanted == 0 { 0 } else { wanted + removed.len() });
        census.add(added.len() as u128, added.into_iter().cloned());
        for (line, part) in Line::all().zip(&self.lines) {
            part.pieces().for_each(|(interval, _)| line.count(&interval, &mut census));
        }
        count_durations(&self.durations, &mut census);
        if !census.is_done() {
            self.texts.count(&mut census)?;
        }
        let count =
            if census.count == INFINITE { INFINITE } else { census.count.saturating_sub(removed.len() as u128) };
        Ok((count, census.members.into_iter().filter(|value| self.contains(value)).take(wanted).collect()))
    }
}
