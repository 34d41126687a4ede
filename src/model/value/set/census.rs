//! Counts values, and lists the first few.

use super::steps::Interval;
use crate::model::Value;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// The count of an infinite set. Finite counts saturate at it, far beyond any cardinality that an axiom can have.
pub(crate) const INFINITE: u128 = u128::MAX;

pub(super) struct Census {
    pub count: u128,
    pub members: Vec<Value>,
    wanted: usize,
}

impl Census {
    pub fn listing(wanted: usize) -> Self {
        Self { count: 0, members: Vec::new(), wanted }
    }

    /// How many more members are to be listed.
    pub fn room(&self) -> usize {
        self.wanted - self.members.len()
    }

    /// Whether more values would change nothing.
    pub fn is_done(&self) -> bool {
        self.count == INFINITE && self.room() == 0
    }

    /// Adds `count` values. If they are finitely many, `members` should give all; else examples will do.
    pub fn add(&mut self, count: u128, members: impl IntoIterator<Item = Value>) {
        self.count = self.count.saturating_add(count);
        self.members.extend(members.into_iter().take(self.room()));
    }

    /// Adds a value for each integer in the interval.
    pub fn add_integers(&mut self, interval: &Interval, value: impl Fn(BigInt) -> Option<Value>) {
        self.add_range(interval.integers(), value);
    }

    /// The same from a first integer up to before another.
    pub fn add_range(&mut self, ends: [Option<BigInt>; 2], value: impl Fn(BigInt) -> Option<Value>) {
        let (count, first, step) = match ends {
            [Some(first), Some(end)] if (&end - &first).is_positive() => {
                ((end - &first).to_u128().unwrap_or(INFINITE), first, 1)
            }
            [Some(_), Some(_)] => return,
            [None, Some(end)] => (INFINITE, end - 1, -1),
            [first, None] => (INFINITE, first.unwrap_or_default(), 1),
        };
        self.add(count, (0..count).map_while(|place| value(&first + BigInt::from(place) * step)));
    }
}
