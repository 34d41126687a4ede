//! Dates, times and durations.

use super::text::text;
use super::{ANY_NUMBER, Kind};
use crate::model::Value;
use crate::model::value::{self, Moment, MomentKind, nearest_decimal};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use oxsdatatypes::{Date, DateTime, DayTimeDuration, Duration, Time, YearMonthDuration};
use std::ops::RangeInclusive;

fn exact(value: &Value) -> Option<BigRational> {
    if let Value::Number(number) = value {
        Some(number.clone())
    } else {
        BigRational::from_float(super::math::to_double(value)?)
    }
}

fn whole(value: &Value) -> Option<i64> {
    exact(value).filter(BigRational::is_integer)?.to_i64()
}

fn duration(value: &Value) -> Option<Duration> {
    if let Value::Duration(duration) = value { Some(*duration) } else { None }
}

fn months(value: &Value) -> Option<BigRational> {
    let duration = YearMonthDuration::try_from(duration(value)?).ok()?;
    Some((BigInt::from(duration.years()) * 12u8 + duration.months()).into())
}

fn seconds(value: &Value) -> Option<BigRational> {
    Some(value::exact(DayTimeDuration::try_from(duration(value)?).ok()?.as_seconds()))
}

fn of_months(months: BigRational) -> Option<Value> {
    let rounded = (months + BigRational::new(1.into(), 2.into())).floor();
    Some(Value::Duration(YearMonthDuration::new(rounded.to_i64()?).into()))
}

fn of_seconds(seconds: BigRational) -> Option<Value> {
    Some(Value::Duration(DayTimeDuration::new(nearest_decimal(seconds)?).into()))
}

fn weighted(values: &[Value], weights: &[u32]) -> Option<BigRational> {
    values.iter().zip(weights).map(|(value, &weight)| Some(exact(value)? * BigInt::from(weight))).sum()
}

fn divisor(value: &Value) -> Option<BigRational> {
    exact(value).filter(|number| !number.is_zero())
}

fn start(value: &Value, kind: MomentKind) -> Option<DateTime> {
    if let Value::Moment(moment) = value { (moment.kind == kind).then(|| moment.start())? } else { None }
}

/// The same in the implicit time zone, UTC, if it has none of its own.
fn zoned_start(value: &Value, kind: MomentKind) -> Option<DateTime> {
    if let Value::Moment(moment) = value { start(&Value::Moment(moment.with_implicit_zone()), kind) } else { None }
}

/// Builds a moment from `fields` numbers and perhaps a time zone.
fn build(kind: MomentKind, fields: usize, values: &[Value]) -> Option<Value> {
    let zone = values.get(fields).map_or(Some(""), text)?;
    let date = |v: &[Value]| {
        Some(format!(
            "{}{:04}-{:02}-{:02}",
            if whole(&v[0])? < 0 { "-" } else { "" },
            whole(&v[0])?.unsigned_abs(),
            whole(&v[1])?,
            whole(&v[2])?
        ))
    };
    let time = |v: &[Value]| {
        let second = nearest_decimal(exact(&v[2])?)?;
        Some(format!("{:02}:{:02}:{}{second}", whole(&v[0])?, whole(&v[1])?, if second < 10.into() { "0" } else { "" }))
    };
    let local = match kind {
        MomentKind::Date => date(values)?,
        MomentKind::Time => time(values)?,
        _ => format!("{}T{}", date(values)?, time(&values[3..])?),
    };
    Moment::parse(kind, &(local + zone)).map(Value::Moment)
}

/// A moment's `fields` of year, month, day, hour, minute and second, then its time zone or `""`.
fn split(kind: MomentKind, fields: std::ops::Range<usize>, value: &Value) -> Option<Vec<Value>> {
    let start = start(value, kind)?;
    let all = [start.year(), start.month().into(), start.day().into(), start.hour().into(), start.minute().into()]
        .map(Value::integer);
    let all = [&all[..], &[Value::Number(value::exact(start.second()))]].concat();
    Some(
        [&all[fields], &[Value::text(start.timezone_offset().map(|zone| zone.to_string()).unwrap_or_default())]]
            .concat(),
    )
}

fn split_day_time(value: &Value) -> Option<Vec<Value>> {
    let duration = DayTimeDuration::try_from(duration(value)?).ok()?;
    let whole = [duration.days(), duration.hours(), duration.minutes()].map(Value::integer);
    Some([&whole[..], &[Value::Number(value::exact(duration.seconds()))]].concat())
}

fn split_year_month(value: &Value) -> Option<Vec<Value>> {
    YearMonthDuration::try_from(duration(value)?)
        .ok()
        .map(|duration| [duration.years(), duration.months()].map(Value::integer).to_vec())
}

/// Moves a moment forwards or back by a duration that `unit` accepts.
fn shift(kind: MomentKind, unit: fn(&Value) -> Option<BigRational>, is_back: bool, values: &[Value]) -> Option<Value> {
    let by = unit(&values[1]).and(duration(&values[1]))?;
    let moved = start(&values[0], kind)?.checked_add_duration(if is_back { by.checked_neg()? } else { by })?;
    let text = match kind {
        MomentKind::Date => Date::try_from(moved).ok()?.to_string(),
        MomentKind::Time => Time::from(moved).to_string(),
        _ => moved.to_string(),
    };
    Moment::parse(kind, &text).map(Value::Moment)
}

fn difference(kind: MomentKind, values: &[Value]) -> Option<Value> {
    Some(Value::Duration(zoned_start(&values[0], kind)?.checked_sub(zoned_start(&values[1], kind)?)?.into()))
}

/// The whole months from the second moment to the first.
fn months_between(values: &[Value]) -> Option<Value> {
    let begin = zoned_start(&values[1], MomentKind::DateTime)?;
    let end = zoned_start(&values[0], MomentKind::DateTime)?.adjust(begin.timezone_offset())?;
    let estimate =
        end.year().checked_sub(begin.year())?.checked_mul(12)? + i64::from(end.month()) - i64::from(begin.month());
    let reached = begin.checked_add_year_month_duration(YearMonthDuration::new(estimate))?;
    let overshoot = i64::from(estimate > 0 && reached > end) - i64::from(estimate < 0 && reached < end);
    Some(Value::Duration(YearMonthDuration::new(estimate - overshoot).into()))
}

pub(super) fn lookup(name: &str) -> Option<(Kind, RangeInclusive<usize>)> {
    use Kind::{Composite, Function};
    use MomentKind::{Date, DateTime, Time};
    let function: fn(&[Value]) -> Option<Value> = match name {
        "yearMonthDuration" => {
            return Some((Composite(|v| of_months(weighted(v, &[12, 1])?), split_year_month), 3..=3));
        }
        "dayTimeDuration" => {
            return Some((Composite(|v| of_seconds(weighted(v, &[86_400, 3600, 60, 1])?), split_day_time), 5..=5));
        }
        "dateTime" => return Some((Composite(|v| build(DateTime, 6, v), |whole| split(DateTime, 0..6, whole)), 7..=8)),
        "date" => return Some((Composite(|v| build(Date, 3, v), |whole| split(Date, 0..3, whole)), 4..=5)),
        "time" => return Some((Composite(|v| build(Time, 3, v), |whole| split(Time, 3..6, whole)), 4..=5)),
        "addYearMonthDurations" => {
            return Some((Function(|v| of_months(v.iter().map(months).sum::<Option<_>>()?)), 2..=ANY_NUMBER));
        }
        "addDayTimeDurations" => {
            return Some((Function(|v| of_seconds(v.iter().map(seconds).sum::<Option<_>>()?)), 2..=ANY_NUMBER));
        }
        "subtractYearMonthDurations" => |v| of_months(months(&v[0])? - months(&v[1])?),
        "subtractDayTimeDurations" => |v| of_seconds(seconds(&v[0])? - seconds(&v[1])?),
        // The submission is not consistent about the plural, and neither are tools.
        "multiplyYearMonthDuration" | "multiplyYearMonthDurations" => |v| of_months(months(&v[0])? * exact(&v[1])?),
        "multiplyDayTimeDuration" | "multiplyDayTimeDurations" => |v| of_seconds(seconds(&v[0])? * exact(&v[1])?),
        "divideYearMonthDuration" | "divideYearMonthDurations" => |v| of_months(months(&v[0])? / divisor(&v[1])?),
        "divideDayTimeDuration" | "divideDayTimeDurations" => |v| of_seconds(seconds(&v[0])? / divisor(&v[1])?),
        "subtractDates" => |v| difference(Date, v),
        "subtractTimes" => |v| difference(Time, v),
        "subtractDateTimesYieldingDayTimeDuration" => |v| difference(DateTime, v),
        "subtractDateTimesYieldingYearMonthDuration" => months_between,
        "addYearMonthDurationToDateTime" => |v| shift(DateTime, months, false, v),
        "addDayTimeDurationToDateTime" => |v| shift(DateTime, seconds, false, v),
        "subtractYearMonthDurationFromDateTime" => |v| shift(DateTime, months, true, v),
        "subtractDayTimeDurationFromDateTime" => |v| shift(DateTime, seconds, true, v),
        "addYearMonthDurationToDate" => |v| shift(Date, months, false, v),
        "addDayTimeDurationToDate" => |v| shift(Date, seconds, false, v),
        "subtractYearMonthDurationFromDate" => |v| shift(Date, months, true, v),
        "subtractDayTimeDurationFromDate" => |v| shift(Date, seconds, true, v),
        "addDayTimeDurationToTime" => |v| shift(Time, seconds, false, v),
        "subtractDayTimeDurationFromTime" => |v| shift(Time, seconds, true, v),
        _ => return None,
    };
    Some((Function(function), 3..=3))
}
