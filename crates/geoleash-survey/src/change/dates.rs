//! When a survey was made.

use std::fmt;

use jiff::civil::{Date as Day, DateTime, Time};
use jiff::tz::Offset;

const SECONDS_A_DAY: f64 = 86_400.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Date {
    /// A year, perhaps with a fraction.
    Year(f64),
    /// A day, with its time as it was written. Without a zone that counts as UTC.
    Time(DateTime, Option<Offset>),
}

impl Date {
    /// The year and the share of it that has passed, in UTC.
    pub fn years(self) -> f64 {
        match self {
            Self::Year(year) => year,
            Self::Time(time, zone) => {
                let time = time.saturating_sub(zone.map(|zone| zone.duration_since(Offset::UTC)).unwrap_or_default());
                let days = time.duration_since(time.first_of_year().start_of_day()).as_secs_f64() / SECONDS_A_DAY;
                f64::from(time.year()) + days / f64::from(time.days_in_year())
            }
        }
    }

    pub fn day(self) -> Option<Day> {
        if let Self::Time(time, _) = self { Some(time.date()) } else { None }
    }

    pub fn without_time(self) -> Self {
        self.day().map_or(self, |day| Self::Time(day.into(), None))
    }

    /// Whether it is the other date, or a whole day or year that holds it.
    pub fn holds(self, other: Self) -> bool {
        let year = other.day().map_or(other.years().floor(), |day| day.year().into());
        other.years() == self.years() || self == other.without_time() || self == Self::Year(year)
    }
}

/// As in ISO 8601. Midnight is how a day alone is stored, and is left out.
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Year(year) => year.fmt(f),
            Self::Time(time, _) if time.time() == Time::midnight() => time.date().fmt(f),
            Self::Time(time, None) => time.fmt(f),
            Self::Time(time, Some(zone)) if zone == Offset::UTC => write!(f, "{time}Z"),
            Self::Time(time, Some(zone)) => {
                let (sign, minutes) = (if zone.is_negative() { '-' } else { '+' }, zone.seconds().abs() / 60);
                write!(f, "{time}{sign}{:02}:{:02}", minutes / 60, minutes % 60)
            }
        }
    }
}
