//! The families of values that lie on a line, so that a facet is an interval.

use super::calendar::count_moments;
use super::census::{Census, INFINITE};
use super::steps::{Cut, Interval};
use crate::model::Value;
use crate::model::value::{MomentKind, decimal_places, exact};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

/// Listing binary data longer than this would only waste memory.
const MAX_LISTED_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    Integers,
    /// The decimals that are no integers.
    Decimals,
    /// The rationals that are no decimals.
    Fractions,
    Irrationals,
    /// By [`Precision::rank`].
    Floats(Precision),
    /// At 0 and 1.
    Booleans,
    /// By length.
    HexBinary,
    Base64Binary,
    /// By when they begin. The flag is for those with a time zone.
    Moments(MomentKind, bool),
    /// All at 0.
    Xml,
    /// What is in no datatype that we know, at 0. OWL leaves room for that in `rdfs:Literal`.
    Others,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Precision {
    Single,
    Double,
}

impl Precision {
    /// The position of the sign bit, and the bits of infinity.
    fn layout(self) -> (u32, u64) {
        if self == Self::Single { (31, f32::INFINITY.to_bits().into()) } else { (63, f64::INFINITY.to_bits()) }
    }

    /// Floats in their own order are consecutive integers, with `-0` at -1 and NaN just above infinity.
    fn rank(self, bits: u64) -> i128 {
        let (sign, infinity) = self.layout();
        match bits & !(1 << sign) {
            magnitude if magnitude > infinity => self.greatest_rank() + 1,
            magnitude if bits >> sign == 1 => -1 - i128::from(magnitude),
            magnitude => magnitude.into(),
        }
    }

    /// That of infinity.
    pub fn greatest_rank(self) -> i128 {
        self.layout().1.into()
    }

    fn value(self, rank: i128) -> Value {
        let bits = if rank < 0 { (-1 - rank) as u64 | 1 << self.layout().0 } else { rank as u64 };
        if self == Self::Single {
            Value::float(f32::from_bits(bits as u32))
        } else {
            Value::double(f64::from_bits(bits))
        }
    }
}

impl Line {
    pub const NUMBERS: [Self; 4] = [Self::Integers, Self::Decimals, Self::Fractions, Self::Irrationals];

    pub fn all() -> impl Iterator<Item = Self> {
        let floats = [Precision::Single, Precision::Double].map(Self::Floats);
        let others = [Self::Booleans, Self::HexBinary, Self::Base64Binary, Self::Xml, Self::Others];
        let moments = MomentKind::ALL.into_iter().flat_map(|kind| [false, true].map(|it| Self::Moments(kind, it)));
        Self::NUMBERS.into_iter().chain(floats).chain(others).chain(moments)
    }

    /// The line of a value, and its place there.
    pub fn of(value: &Value) -> Option<(Self, BigRational)> {
        let (line, place): (_, BigInt) = match *value {
            Value::Number(ref number) => {
                let is_decimal = || decimal_places(number).is_some();
                let line = if number.is_integer() { 0 } else { 2 - usize::from(is_decimal()) };
                return Some((Self::NUMBERS[line], number.clone()));
            }
            Value::Moment(it) => return Some((Self::Moments(it.kind, it.offset.is_some()), exact(it.seconds))),
            Value::Float(bits) => (Self::Floats(Precision::Single), Precision::Single.rank(bits.into()).into()),
            Value::Double(bits) => (Self::Floats(Precision::Double), Precision::Double.rank(bits).into()),
            Value::Boolean(truth) => (Self::Booleans, truth.into()),
            Value::HexBinary(ref bytes) => (Self::HexBinary, bytes.len().into()),
            Value::Base64Binary(ref bytes) => (Self::Base64Binary, bytes.len().into()),
            Value::Xml(_) => (Self::Xml, BigInt::ZERO),
            Value::Text(..) | Value::Uri(_) | Value::Duration(_) | Value::Opaque(_) => return None,
        };
        Some((line, place.into()))
    }

    /// Adds the line's values in the interval.
    pub fn count(self, interval: &Interval, census: &mut Census) {
        let from_to = |first: i128, last: i128| {
            interval.within(Some(Cut::before(BigInt::from(first))), Some(Cut::after(BigInt::from(last))))
        };
        match self {
            Self::Integers => census.add_integers(interval, |number| Some(Value::integer(number))),
            Self::Decimals | Self::Fractions | Self::Irrationals => {
                match interval.point().cloned().map(Value::Number) {
                    Some(only) if Self::of(&only).is_some_and(|(line, _)| line == self) => census.add(1, [only]),
                    Some(_) => {}
                    None => census.add(INFINITE, std::iter::once_with(|| self.example_in(interval)).flatten()),
                }
            }
            Self::Floats(precision) => {
                if let Some(ranks) = from_to(-1 - precision.greatest_rank(), precision.greatest_rank() + 1) {
                    census.add_integers(&ranks, |rank| Some(precision.value(rank.to_i128()?)));
                }
            }
            Self::Booleans => {
                from_to(0, 1).iter().for_each(|it| census.add_integers(it, |bit| Some(Value::Boolean(bit.is_one()))));
            }
            Self::HexBinary => count_binary(interval, Value::HexBinary, census),
            Self::Base64Binary => count_binary(interval, Value::Base64Binary, census),
            Self::Moments(kind, is_zoned) => count_moments(kind, is_zoned, interval, census),
            Self::Xml => census.add(INFINITE, [Value::Xml(String::new())]),
            Self::Others => census.add(INFINITE, []),
        }
    }

    /// A decimal below the first integer of a stretch, or a number a little above that whose digits never end.
    fn example_in(self, interval: &Interval) -> Option<Value> {
        let [low, high] = interval.stretch();
        let room = high.min(low.floor() + BigInt::one()) - &low;
        let step = BigRational::new(1.into(), BigInt::one() << (room.recip().ceil().numer().bits() + 2));
        let decimal = ((low / &step).floor() + BigInt::one()) * &step;
        (self != Self::Irrationals)
            .then(|| Value::Number(if self == Self::Decimals { decimal } else { decimal + step / BigInt::from(3) }))
    }
}

fn count_binary(lengths: &Interval, value: fn(Vec<u8>) -> Value, census: &mut Census) {
    let Some(lengths) = lengths.within(Some(Cut::before(BigInt::ZERO)), None) else { return };
    let [least, end] = lengths.integers().map(|length| length.and_then(|it| it.to_usize()).unwrap_or(usize::MAX));
    if least == usize::MAX && lengths.high.is_none() {
        return census.add(INFINITE, []);
    }
    // Sixteen lengths are enough to saturate the count.
    for length in (least..end).take(17) {
        let count = 256_u128.saturating_pow(length.min(17) as u32);
        let bytes = move |number: u128| number.to_le_bytes().into_iter().chain(std::iter::repeat(0)).take(length);
        let listed = (0..count).take_while(|_| length <= MAX_LISTED_BYTES);
        census.add(count, listed.map(|number| value(bytes(number).collect())));
    }
}
