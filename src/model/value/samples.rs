//! Finitely many values that stand for all.
//!
//! The constants and bounds of some data ranges cut the value space into cells, within which those
//! ranges cannot tell values apart. Whether an intersection is empty, has one member or lies within
//! another range can then be read off one sample from each cell.

use super::moment::WIDEST_OFFSET;
use super::{Datatype, Moment, MomentKind, Value, ValueSet, decimal_places};
use crate::model::Interner;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use oxsdatatypes::{Decimal, TimezoneOffset};
use std::collections::BTreeSet;

const ENDLESS: u64 = u64::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub value: Value,
    /// It stands for a cell, which has none of the constants.
    pub is_stand_in: bool,
    /// The cell has the irrational numbers around `value`.
    pub(super) is_irrational: bool,
    /// The length of the cell's values, which may be too long to build.
    pub(super) length: Option<u64>,
    /// The cell has at least this many values, and at most that many.
    pub size: (u64, u64),
}

impl Sample {
    pub fn exactly(value: Value) -> Self {
        Self { value, is_stand_in: false, is_irrational: false, length: None, size: (1, 1) }
    }

    /// All values of the cell, if there are at most `limit` and they can be listed.
    pub fn members(&self, limit: u64) -> Option<Vec<Value>> {
        match &self.value {
            value if !self.is_stand_in => Some(vec![value.clone()]),
            Value::Number(first) if self.size.1 <= limit => {
                Some((0..self.size.1).map(|step| Value::Number(first + BigInt::from(step))).collect())
            }
            _ => None,
        }
    }

    fn cell(value: Value, least: u64, most: u64) -> Self {
        Self { is_stand_in: most > 1, size: (least, most), ..Self::exactly(value) }
    }
}

/// Each gap between sorted points, the two unbounded ones included.
fn gaps<T>(points: &BTreeSet<T>) -> impl Iterator<Item = (Option<&T>, Option<&T>)> {
    std::iter::once(None).chain(points.iter().map(Some)).zip(points.iter().map(Some).chain([None]))
}

/// One sample for each cell that the sets make.
pub(crate) fn samples<'a>(sets: impl IntoIterator<Item = &'a ValueSet>) -> Vec<Sample> {
    let (mut marks, mut lengths, mut languages) = (Vec::new(), BTreeSet::from([0]), BTreeSet::from(["", "x-any"]));
    for set in sets {
        set.for_each_leaf(&mut |leaf| match leaf {
            ValueSet::Datatype(Datatype::Integer(least, greatest)) => {
                marks.extend([least, greatest].into_iter().flatten().map(|&end| Value::integer(end)))
            }
            ValueSet::OneOf(values) => marks.extend(values.iter().cloned()),
            ValueSet::Beyond(bound, ..) => marks.push(bound.clone()),
            ValueSet::Length(least, greatest) => {
                lengths.extend([*least, *greatest].into_iter().filter(|&length| length < ENDLESS))
            }
            ValueSet::Language(range) if range != "*" => _ = languages.insert(range),
            _ => {}
        });
    }
    let mut samples = Vec::new();
    numbers(&marks, &mut samples);
    floats(&marks, &mut samples);
    MomentKind::ALL.into_iter().for_each(|kind| moments(kind, &marks, &mut samples));
    sequences(&lengths, &languages, &mut samples);
    let durations = ["P1M", "PT1S", "P1MT1S"].into_iter().filter_map(|text| text.parse().ok()).map(Value::Duration);
    samples.extend(durations.chain([Value::Xml(String::new())]).map(|value| Sample::cell(value, ENDLESS, ENDLESS)));

    marks.retain(|mark| !matches!(mark, Value::Number(_) | Value::Float(_) | Value::Double(_) | Value::Moment(_)));
    marks.extend([Value::Boolean(false), Value::Boolean(true), Value::Duration(Default::default())]);
    marks.extend([
        Value::text(""),
        Value::Uri(String::new()),
        Value::HexBinary(Vec::new()),
        Value::Base64Binary(Vec::new()),
    ]);
    samples.extend(marks.into_iter().collect::<Interner<_>>().into_iter().map(Sample::exactly));
    samples
}

fn numbers(marks: &[Value], samples: &mut Vec<Sample>) {
    let points: BTreeSet<BigRational> = marks
        .iter()
        .filter_map(|mark| if let Value::Number(number) = mark { Some(number.clone()) } else { None })
        .collect();
    let whole = |number: i32| BigRational::from(BigInt::from(number));
    for (low, high) in gaps(&points) {
        let is_bounded = low.is_some() && high.is_some();
        let low = low.cloned().unwrap_or_else(|| high.map_or(whole(0), |high| high - whole(2)));
        let high = high.cloned().unwrap_or_else(|| &low + whole(2));
        let first = low.floor() + whole(1);
        let integers = if is_bounded { (high.ceil() - &first).to_u64().unwrap_or(ENDLESS) } else { ENDLESS };
        if integers > 0 {
            samples.push(Sample::cell(Value::Number(first.clone()), integers, integers));
        }
        // A decimal below the first integer, and a number a little above that whose digits never end.
        let room = high.min(first) - &low;
        let step = BigRational::new(1.into(), BigInt::from(1) << (room.recip().ceil().numer().bits() + 2));
        let decimal = ((&low / &step).floor() + whole(1)) * &step;
        let fraction = &decimal + step / whole(3);
        debug_assert!(decimal_places(&fraction).is_none());
        let dense = |number: &BigRational| Sample::cell(Value::Number(number.clone()), ENDLESS, ENDLESS);
        samples.extend([dense(&decimal), dense(&fraction), Sample { is_irrational: true, ..dense(&fraction) }]);
    }
    samples.extend(points.into_iter().map(|point| Sample::exactly(Value::Number(point))));
}

/// Floats in their own order are consecutive integers: their ranks.
fn floats(marks: &[Value], samples: &mut Vec<Sample>) {
    let bits_of = |value: &Value| match *value {
        Value::Float(bits) if !f32::from_bits(bits).is_nan() => Some((31, u64::from(bits))),
        Value::Double(bits) if !f64::from_bits(bits).is_nan() => Some((63, bits)),
        _ => None,
    };
    for (sign, infinity) in [(31, u64::from(f32::INFINITY.to_bits())), (63, f64::INFINITY.to_bits())] {
        let rank = |bits: u64| if bits >> sign == 1 { -1 - i128::from(bits ^ 1 << sign) } else { i128::from(bits) };
        let value = |rank: i128| {
            let bits = if rank < 0 { (-1 - rank) as u64 | 1 << sign } else { rank as u64 };
            if sign == 31 { Value::Float(bits as u32) } else { Value::Double(bits) }
        };
        let marked = marks.iter().filter_map(bits_of).filter(|mark| mark.0 == sign).map(|mark| rank(mark.1));
        let points: BTreeSet<i128> = marked.chain([-1 - i128::from(infinity), -1, 0, i128::from(infinity)]).collect();
        for (low, high) in points.iter().zip(points.iter().skip(1)).filter(|(low, high)| **high - **low > 1) {
            let size = (high - low - 1) as u64;
            samples.push(Sample::cell(value(low + 1), size, size));
        }
        samples.extend(points.into_iter().map(value).map(Sample::exactly));
    }
    samples.extend([Value::float(f32::NAN), Value::double(f64::NAN)].map(Sample::exactly));
}

fn moments(kind: MomentKind, marks: &[Value], samples: &mut Vec<Sample>) {
    const DAY: i64 = 86_400;
    let marked: Interner<Moment> = marks
        .iter()
        .filter_map(|mark| if let Value::Moment(moment) = mark { Some(*moment) } else { None })
        .filter(|moment| moment.kind == kind)
        .collect();
    let points: BTreeSet<Decimal> = marked
        .iter()
        .flat_map(|moment| [-WIDEST_OFFSET, 0, WIDEST_OFFSET].map(|shift| moment.seconds.checked_add(shift)))
        .flatten()
        .collect();
    // Only a dateTime can lie anywhere. For the others a cell may be empty, unless it is wide or the only one.
    let period = match kind {
        MomentKind::Date => Some(DAY),
        MomentKind::YearMonth => Some(31 * DAY),
        MomentKind::Year => Some(366 * DAY),
        _ => None,
    };
    for offset in [None, Some(TimezoneOffset::UTC)] {
        let at = |seconds| Value::Moment(Moment { kind, seconds, offset });
        for (low, high) in gaps(&points) {
            let width = low.zip(high).and_then(|(low, high)| high.checked_sub(*low));
            let inside = match (low, high) {
                (Some(low), _) => {
                    low.checked_add(width.and_then(|width| width.checked_div(2)).unwrap_or_else(|| 1.into()))
                }
                (None, high) => high.copied().unwrap_or_default().checked_sub(1),
            };
            let least = match (period, width) {
                _ if kind == MomentKind::DateTime => ENDLESS,
                (Some(_), None) => ENDLESS,
                (Some(period), Some(width)) => u64::from(width > period.into()),
                (None, _) if points.is_empty() && kind == MomentKind::Time => ENDLESS,
                // Of the kinds that recur each year or month, gMonth has the fewest values.
                (None, _) if points.is_empty() => 12,
                (None, width) => u64::from(kind == MomentKind::Time && width.is_some()),
            };
            samples.extend(inside.map(|seconds| Sample::cell(at(seconds), least, ENDLESS)));
        }
        // An instant is one value without a zone, and one for each zone with it.
        for &seconds in &points {
            let zones = 2 * WIDEST_OFFSET as u64 / 60 + 1;
            let others = if offset.is_some() { zones } else { 1 }
                - marked
                    .iter()
                    .filter(|mark| mark.seconds == seconds && mark.offset.is_some() == offset.is_some())
                    .count() as u64;
            if others > 0 {
                samples.push(Sample {
                    is_stand_in: true,
                    ..Sample::cell(at(seconds), if kind == MomentKind::DateTime { others } else { 0 }, others)
                });
            }
        }
    }
    samples.extend(marked.into_iter().map(|moment| Sample::exactly(Value::Moment(moment))));
}

/// Texts, IRIs and binary data, by length.
fn sequences(lengths: &BTreeSet<u64>, languages: &BTreeSet<&str>, samples: &mut Vec<Sample>) {
    let between =
        gaps(lengths).filter_map(|(low, high)| Some((low? + 1, high.is_none())).filter(|(next, _)| high != Some(next)));
    for (length, is_open) in lengths.iter().map(|&length| (length, false)).chain(between) {
        let count = |alphabet: u64| if is_open { ENDLESS } else { alphabet.saturating_pow(length.min(64) as u32) };
        let mut push = |value, least, most| {
            samples.push(Sample { length: Some(length), is_stand_in: true, ..Sample::cell(value, least, most) })
        };
        for language in languages.iter().filter(|language| !language.is_empty()) {
            push(Value::Text("a".to_owned(), (*language).to_owned()), ENDLESS, ENDLESS);
        }
        if length > 0 {
            // One text for each string type that is not in the next.
            for (text, alphabet) in [("\t", 3), (" ", 1), ("!", 1000), ("1", 10), (":", 1), ("_", 1000), ("a", 26)] {
                push(Value::text(text), count(alphabet), ENDLESS);
            }
            push(Value::Uri("a".to_owned()), count(26), ENDLESS);
            let most = if lengths.contains(&length) { count(256) } else { ENDLESS };
            push(Value::HexBinary(vec![0]), count(256), most);
            push(Value::Base64Binary(vec![0]), count(256), most);
        }
    }
}
