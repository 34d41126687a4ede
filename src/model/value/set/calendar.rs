//! Counts moments in an interval of time, and orders durations.

use super::census::{Census, INFINITE};
use super::steps::{Cut, Interval, Steps};
use super::{Algebra, TooLarge};
use crate::model::Value;
use crate::model::value::moment::WIDEST_OFFSET;
use crate::model::value::{Moment, MomentKind, exact, nearest_decimal};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use oxsdatatypes::{Duration, TimezoneOffset};
use std::cmp::Ordering;

const DAY: i64 = 86_400;
/// The year in which XSD puts the kinds that have none, as months since 1970.
const REFERENCE_YEAR: i128 = 2 * 12;
/// A bound on durations costs an interval for each month up to it.
const MAX_MONTHS: i128 = 120_000;

/// The day on which a month begins. Both are counted from the start of 1970.
fn first_day(month: i128) -> i128 {
    // With years that start in March, the leap day is last.
    let (year, month) = (1970 + (month - 2).div_euclid(12), (month - 2).rem_euclid(12));
    365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5 - 719_468
}

/// The first month that begins on the day or later.
fn month_from(day: i128) -> i128 {
    // 400 years have 146,097 days, so the guess is at most a month out.
    let guess = (day * 4800).div_euclid(146_097) - 1;
    (guess..).find(|&month| first_day(month) >= day).unwrap_or(guess)
}

/// How the moments of a kind that lasts a day or more follow each other: every so many months, or every day.
/// Then the numbers of the first and of the one past the last, if the kind recurs.
fn periods(kind: MomentKind) -> (Option<i128>, Option<[i128; 2]>) {
    let next_year = REFERENCE_YEAR + 12;
    match kind {
        MomentKind::Year => (Some(12), None),
        MomentKind::YearMonth => (Some(1), None),
        MomentKind::Month => (Some(1), Some([REFERENCE_YEAR, next_year])),
        MomentKind::MonthDay => (None, Some([REFERENCE_YEAR, next_year].map(first_day))),
        MomentKind::Day => (None, Some([next_year - 1, next_year].map(first_day))),
        MomentKind::Date | MomentKind::DateTime | MomentKind::Time => (None, None),
    }
}

/// Adds the moments that begin in the interval. One instant is a different value in each time zone.
pub(super) fn count_moments(kind: MomentKind, is_zoned: bool, interval: &Interval, census: &mut Census) {
    let reach = if is_zoned { WIDEST_OFFSET } else { 0 };
    for shift in (-reach..=reach).step_by(60) {
        if census.is_done() {
            return;
        }
        let offset = is_zoned.then(|| TimezoneOffset::new((shift / 60) as i16).ok()).flatten();
        let at = |local: BigRational| {
            Some(Value::Moment(Moment { kind, seconds: nearest_decimal(local - BigInt::from(shift))?, offset }))
        };
        let [low, high] = [&interval.low, &interval.high].map(|cut| cut.as_ref().map(|cut| cut.shifted(shift)));
        let local = Interval { low, high };
        match kind {
            MomentKind::DateTime => count_dense(&local, at, census),
            MomentKind::Time => {
                let [start, end] = [1, 0].map(|back| (first_day(REFERENCE_YEAR + 12) - back) * i128::from(DAY));
                let day = local.within(Some(Cut::before(BigInt::from(start))), Some(Cut::before(BigInt::from(end))));
                day.iter().for_each(|day| count_dense(day, at, census));
            }
            _ => count_periods(kind, &local, at, census),
        }
    }
}

fn count_dense(interval: &Interval, at: impl Fn(BigRational) -> Option<Value>, census: &mut Census) {
    let middle = std::iter::once_with(|| at(interval.stretch().into_iter().sum::<BigRational>() / BigInt::from(2)));
    census.add(if interval.point().is_some() { 1 } else { INFINITE }, middle.flatten());
}

fn count_periods(kind: MomentKind, local: &Interval, at: impl Fn(BigRational) -> Option<Value>, census: &mut Census) {
    let ((months, recurring), round_up) = (periods(kind), |number: i128, unit: i128| -(-number).div_euclid(unit));
    let [first, end] = local.integers().map(|second| {
        let day = round_up(second?.to_i128()?, DAY.into());
        Some(months.map_or(day, |months| round_up(month_from(day), months)))
    });
    let (least, most) = recurring.map(|[least, most]| (least, most)).unzip();
    let ends = [first.max(least), end.into_iter().chain(most).min()];
    census.add_range(ends.map(|end| end.map(BigInt::from)), |number| {
        let number = number.to_i128()?;
        at(BigInt::from(months.map_or(number, |months| first_day(number * months)) * i128::from(DAY)).into())
    });
}

/// For each number of months, some numbers of seconds. In a duration the two never have opposite signs.
pub(super) type Durations = Steps<Steps<bool>>;

/// The months and the seconds.
pub(super) fn parts_of(duration: Duration) -> (i128, BigRational) {
    let whole = [(duration.days(), DAY), (duration.hours(), 3600), (duration.minutes(), 60)];
    let whole: i128 = whole.into_iter().map(|(count, unit)| i128::from(count) * i128::from(unit)).sum();
    (i128::from(duration.years()) * 12 + i128::from(duration.months()), exact(duration.seconds()) + BigInt::from(whole))
}

/// The durations on one side of the bound. XSD compares two by adding each to four dates, which must all agree.
pub(super) fn durations_beyond(bound: Duration, side: Ordering, is_inclusive: bool) -> Result<Durations, TooLarge> {
    const DATES: [(i128, i128); 4] = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)];
    let (months, seconds) = parts_of(bound);
    let reach = months + (&seconds / BigInt::from(28 * DAY)).to_i128().ok_or(TooLarge)?;
    if reach.abs() > MAX_MONTHS {
        return Err(TooLarge);
    }
    let (first, last) = (reach.min(0) - 2, reach.max(0) + 2);
    let mut durations = Durations::uniform(side == Ordering::Less);
    for own in first..=last {
        let leads = DATES.map(|(year, month)| {
            let start = (year - 1970) * 12 + month - 1;
            (first_day(start + months) - first_day(start + own)) * i128::from(DAY)
        });
        let lead = if side == Ordering::Less { leads.iter().min() } else { leads.iter().max() };
        let (limit, may_equal) = (&seconds + BigInt::from(*lead.unwrap_or(&0)), leads == [leads[0]; 4]);
        let is_after = (side == Ordering::Less) == (is_inclusive && may_equal);
        let cut = if is_after { Cut::after(limit) } else { Cut::before(limit) };
        durations = durations.then(Cut::before(BigInt::from(own)), Steps::beyond(cut, side));
    }
    Ok(durations.then(Cut::after(BigInt::from(last)), Steps::uniform(side == Ordering::Greater)))
}

pub(super) fn count_durations(durations: &Durations, census: &mut Census) {
    let zero = |make: fn(BigRational) -> Cut| Some(make(BigRational::zero()));
    // The negative months, none, and the positive ones, each with the seconds that can go with them.
    let signs = [
        ([None, zero(Cut::before)], [None, zero(Cut::after)]),
        ([zero(Cut::before), zero(Cut::after)], [None, None]),
        ([zero(Cut::after), None], [zero(Cut::before), None]),
    ];
    for (months, all_seconds) in durations.pieces() {
        for ([fewest, most], [least, greatest]) in signs.clone() {
            let Some(months) = months.within(fewest, most) else { continue };
            for seconds in all_seconds.pieces().filter_map(|(it, _)| it.within(least.clone(), greatest.clone())) {
                let middle = seconds.stretch().into_iter().sum::<BigRational>() / BigInt::from(2);
                let mut each = Census::listing(census.room());
                each.add_integers(&months, |months| {
                    Duration::new(months.to_i64()?, nearest_decimal(middle.clone())?).ok().map(Value::Duration)
                });
                census
                    .add(each.count.saturating_mul(if seconds.point().is_some() { 1 } else { INFINITE }), each.members);
            }
        }
    }
}
