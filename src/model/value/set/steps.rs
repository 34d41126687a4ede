//! Step functions on the rational line. With truth values they are unions of intervals.

use super::{Algebra, Operation, TooLarge};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cmp::Ordering;

/// The place just before or just after a number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut {
    at: BigRational,
    is_after: bool,
}

impl Cut {
    pub fn before(at: impl Into<BigRational>) -> Self {
        Self { at: at.into(), is_after: false }
    }

    pub fn after(at: impl Into<BigRational>) -> Self {
        Self { at: at.into(), is_after: true }
    }

    /// The least integer beyond the cut.
    pub fn next_integer(&self) -> BigInt {
        if self.is_after { self.at.floor().to_integer() + 1 } else { self.at.ceil().to_integer() }
    }

    pub fn shifted(&self, by: i64) -> Self {
        Self { at: &self.at + BigInt::from(by), ..*self }
    }
}

/// What lies between two cuts. `None` is no bound.
#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub low: Option<Cut>,
    pub high: Option<Cut>,
}

impl Interval {
    /// The part between two cuts, unless that is empty.
    pub fn within(&self, low: Option<Cut>, high: Option<Cut>) -> Option<Self> {
        let (low, high) = (self.low.clone().max(low), self.high.clone().into_iter().chain(high).min());
        (high.is_none() || low < high).then_some(Self { low, high })
    }

    /// The number that it consists of, if it has only one.
    pub fn point(&self) -> Option<&BigRational> {
        self.low.as_ref().zip(self.high.as_ref()).filter(|(low, high)| low.at == high.at).map(|(low, _)| &low.at)
    }

    /// Two numbers with some of the interval and nothing else between them, if it is no point.
    pub fn stretch(&self) -> [BigRational; 2] {
        let [low, high] = [&self.low, &self.high].map(|cut| cut.as_ref().map(|cut| cut.at.clone()));
        let low = low.unwrap_or_else(|| high.clone().unwrap_or_default() - BigInt::from(1));
        let high = high.unwrap_or_else(|| &low + BigInt::from(1));
        [low, high]
    }

    /// Its least integer, and the least one beyond it.
    pub fn integers(&self) -> [Option<BigInt>; 2] {
        [&self.low, &self.high].map(|cut| cut.as_ref().map(Cut::next_integer))
    }
}

/// A value that changes at finitely many cuts.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Steps<V> {
    first: V,
    /// Sorted, each with the value beyond it.
    changes: Vec<(Cut, V)>,
}

impl<V: Algebra> Steps<V> {
    pub fn constant(first: V) -> Self {
        Self { first, changes: Vec::new() }
    }

    /// The same up to a cut that is beyond all others, and `value` from there on.
    pub fn then(mut self, cut: Cut, value: V) -> Self {
        if *self.changes.last().map_or(&self.first, |(_, last)| last) != value {
            self.changes.push((cut, value));
        }
        self
    }

    /// `value` between two cuts, and nothing elsewhere.
    pub fn between(low: Option<Cut>, high: Option<Cut>, value: V) -> Self {
        let Some(Interval { low, high }) = (Interval { low, high: None }).within(None, high) else {
            return Self::uniform(false);
        };
        let start = match low {
            Some(low) => Self::uniform(false).then(low, value),
            None => Self::constant(value),
        };
        high.into_iter().fold(start, |steps, high| steps.then(high, V::uniform(false)))
    }

    pub fn at(&self, number: &BigRational) -> &V {
        let is_passed = |(cut, _): &(Cut, V)| cut.at.cmp(number).then(cut.is_after.cmp(&true)) == Ordering::Less;
        self.changes[..self.changes.partition_point(is_passed)].last().map_or(&self.first, |(_, value)| value)
    }

    /// The intervals on which it is constant and not empty, in order.
    pub fn pieces(&self) -> impl Iterator<Item = (Interval, &V)> {
        let cuts = || self.changes.iter().map(|(cut, _)| Some(cut));
        let ends = [None].into_iter().chain(cuts()).zip(cuts().chain([None]));
        let values = [&self.first].into_iter().chain(self.changes.iter().map(|(_, value)| value));
        let pieces = ends.zip(values).filter(|(_, value)| **value != V::uniform(false));
        pieces.map(|((low, high), value)| (Interval { low: low.cloned(), high: high.cloned() }, value))
    }
}

impl Steps<bool> {
    /// The numbers on one side of a cut.
    pub fn beyond(cut: Cut, side: Ordering) -> Self {
        Self::constant(side == Ordering::Less).then(cut, side != Ordering::Less)
    }
}

impl<V: Algebra> Algebra for Steps<V> {
    fn uniform(is_full: bool) -> Self {
        Self::constant(V::uniform(is_full))
    }

    fn combine(&self, other: &Self, operation: Operation) -> Result<Self, TooLarge> {
        let (mut left, mut right) = (self.changes.iter().peekable(), other.changes.iter().peekable());
        let mut values = (&self.first, &other.first);
        let mut result = Self::constant(values.0.combine(values.1, operation)?);
        while let Some(cut) = [left.peek(), right.peek()].into_iter().flatten().map(|&(cut, _)| cut).min() {
            values.0 = left.next_if(|change| change.0 == *cut).map_or(values.0, |(_, value)| value);
            values.1 = right.next_if(|change| change.0 == *cut).map_or(values.1, |(_, value)| value);
            result = result.then(cut.clone(), values.0.combine(values.1, operation)?);
        }
        Ok(result)
    }
}
