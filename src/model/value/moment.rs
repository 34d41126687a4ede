//! Dates and times of every XSD kind, on one time line.

use oxsdatatypes::{Date, DateTime, DayTimeDuration, Decimal, GDay, GMonth, GYear, GYearMonth, Time, TimezoneOffset};
use std::cmp::Ordering;
use std::fmt;
use std::sync::LazyLock;

/// A moment without a time zone may be this many seconds earlier or later than in UTC.
pub(super) const WIDEST_OFFSET: i64 = 14 * 3600;

static EPOCH: LazyLock<Option<DateTime>> = LazyLock::new(|| "1970-01-01T00:00:00Z".parse().ok());

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MomentKind {
    DateTime,
    Date,
    Time,
    Year,
    YearMonth,
    Month,
    MonthDay,
    Day,
}

impl MomentKind {
    pub const ALL: [Self; 8] =
        [Self::DateTime, Self::Date, Self::Time, Self::Year, Self::YearMonth, Self::Month, Self::MonthDay, Self::Day];

    pub fn name(self) -> &'static str {
        ["dateTime", "date", "time", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay"][self as usize]
    }
}

/// The same instant in two time zones is two values, as OWL 2 has it, though neither is before the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Moment {
    pub kind: MomentKind,
    /// When it begins, since 1970 in UTC. One without a zone is counted as if it were in UTC.
    pub seconds: Decimal,
    pub offset: Option<TimezoneOffset>,
}

impl Moment {
    pub fn parse(kind: MomentKind, text: &str) -> Option<Self> {
        let zone = |offset: Option<TimezoneOffset>| offset.map(|offset| offset.to_string()).unwrap_or_default();
        // What a kind leaves open is filled in from a leap year, as XSD does.
        let midnight = |year: i64, month: u8, day: u8, offset| {
            format!(
                "{}{:04}-{month:02}-{day:02}T00:00:00{}",
                if year < 0 { "-" } else { "" },
                year.unsigned_abs(),
                zone(offset)
            )
        };
        let full = match kind {
            MomentKind::DateTime => return Self::new(kind, text.parse().ok()?),
            MomentKind::Date => return Self::new(kind, text.parse::<Date>().ok()?.try_into().ok()?),
            MomentKind::Time => format!("1972-12-31T{}", text.parse::<Time>().ok()?),
            MomentKind::Year => text.parse().ok().map(|g: GYear| midnight(g.year(), 1, 1, g.timezone_offset()))?,
            MomentKind::YearMonth => {
                text.parse().ok().map(|g: GYearMonth| midnight(g.year(), g.month(), 1, g.timezone_offset()))?
            }
            MomentKind::Month => {
                text.parse().ok().map(|g: GMonth| midnight(1972, g.month(), 1, g.timezone_offset()))?
            }
            // Oxigraph's own type has no leap day.
            MomentKind::MonthDay => {
                return Self::parse(MomentKind::Date, &format!("1972-{}", text.strip_prefix("--")?))
                    .map(|date| Self { kind, ..date });
            }
            MomentKind::Day => text.parse().ok().map(|g: GDay| midnight(1972, 12, g.day(), g.timezone_offset()))?,
        };
        Self::new(kind, full.parse().ok()?)
    }

    /// `start` must be where a moment of this kind begins.
    pub fn new(kind: MomentKind, start: DateTime) -> Option<Self> {
        let offset = start.timezone_offset();
        let zoned = if offset.is_some() { start } else { start.adjust(Some(TimezoneOffset::UTC))? };
        Some(Self { kind, seconds: zoned.checked_sub((*EPOCH)?)?.as_seconds(), offset })
    }

    /// The same, in UTC if it has no zone.
    pub fn with_implicit_zone(self) -> Self {
        Self { offset: self.offset.or(Some(TimezoneOffset::UTC)), ..self }
    }

    pub fn start(&self) -> Option<DateTime> {
        (*EPOCH)?.checked_add_day_time_duration(DayTimeDuration::new(self.seconds))?.adjust(self.offset)
    }

    /// A moment with a zone and one without are ordered only if no zone could change the order.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        let is_certain = || {
            self.seconds
                .checked_sub(other.seconds)
                .and_then(Decimal::checked_abs)
                .is_none_or(|gap| gap > WIDEST_OFFSET.into())
        };
        (self.kind == other.kind && (self.offset.is_some() == other.offset.is_some() || is_certain()))
            .then(|| self.seconds.cmp(&other.seconds))
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((start, date)) = self.start().and_then(|start| Some((start, Date::try_from(start).ok()?))) else {
            return Ok(());
        };
        match self.kind {
            MomentKind::DateTime => start.fmt(f),
            MomentKind::Date => date.fmt(f),
            MomentKind::Time => Time::from(start).fmt(f),
            MomentKind::Year => GYear::try_from(date).map_or(Ok(()), |year| year.fmt(f)),
            MomentKind::YearMonth => GYearMonth::from(date).fmt(f),
            MomentKind::Month => GMonth::from(date).fmt(f),
            MomentKind::MonthDay => write!(f, "-{}", date.to_string().trim_start_matches("1972")),
            MomentKind::Day => write!(f, "--{}", date.to_string().trim_start_matches("1972-12")),
        }
    }
}
