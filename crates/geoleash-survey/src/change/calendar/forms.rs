//! Dates as people and programs write them.

use jiff::SignedDuration;
use jiff::civil::{Date as Day, DateTime, Time, date};
use jiff::fmt::strtime;
use jiff::tz::Offset;

use crate::change::dates::Date;

/// The forms that leave no doubt, once dashes stand between their fields.
const CLEAR: &[&str] = &["%Y-%m-%d", "%Y%m%d", "%d-%b-%Y", "%d-%B-%Y", "%b-%d-%Y", "%B-%d-%Y"];
/// The same for a month without a day, once its first day stands before it.
const MONTHS: &[&str] = &["%d-%Y-%m", "%d-%m-%Y", "%d-%b-%Y", "%d-%B-%Y", "%d-%Y-%b", "%d-%Y-%B"];
/// As the names of satellite scenes have them.
const STAMPS: &[&str] = &["%Y%m%dT%H%M%S", "%Y-%m-%d-%H-%M-%S"];
const CLOCKS: &[&str] = &["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%.f%p", "%I:%M%p"];
pub(super) const DAY_FIRST: &str = "%d-%m-%Y";
pub(super) const MONTH_FIRST: &str = "%m-%d-%Y";
/// A number below this is a year. Above it are days counted by a spreadsheet, and dates without separators.
pub(super) const LAST_YEAR: f64 = 1e4;
/// A year is at least this. In `98` or `1/2/03` nothing says which century is meant.
pub(super) const FIRST_YEAR: i16 = 1000;

/// How to read the dates that are not clear.
#[derive(Clone, Debug)]
pub(super) enum Form {
    /// One of [`DAY_FIRST`] and [`MONTH_FIRST`].
    Order(&'static str),
    /// The user's pattern for `strptime`.
    Pattern(String),
    Count(Count),
}

/// Numbers that count the time since some day.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub name: &'static str,
    /// If all numbers are below this, they count a longer unit, or are years.
    pub least: f64,
    origin: Day,
    milliseconds: f64,
    zone: Option<Offset>,
}

impl Count {
    pub const ALL: [Self; 3] = [
        Self { name: "epoch", least: 3e7, origin: date(1970, 1, 1), milliseconds: 1e3, zone: Some(Offset::UTC) },
        Self { name: "epoch-ms", least: 1e10, origin: date(1970, 1, 1), milliseconds: 1.0, zone: Some(Offset::UTC) },
        Self { name: "excel", least: 3e3, origin: date(1899, 12, 30), milliseconds: 86_400e3, zone: None },
    ];

    fn date(self, number: f64) -> Option<Date> {
        let since = SignedDuration::from_millis((number * self.milliseconds).round() as i64);
        let time = DateTime::from(self.origin).checked_add(since).ok().filter(|_| number.is_finite())?;
        Some(Date::Time(time, self.zone))
    }
}

impl Form {
    /// A year of two digits gets the last century that does not put it after `now`.
    pub fn parse(&self, text: &str, now: DateTime) -> Option<Date> {
        let text = text.trim();
        let number = text.parse::<f64>().ok();
        let year = || number.filter(|year| (f64::from(FIRST_YEAR)..LAST_YEAR).contains(year)).map(Date::Year);
        let stamp = || STAMPS.iter().find_map(|pattern| by_pattern(pattern, text, now));
        let clear = |order| year().or_else(|| written(text, order)).or_else(stamp);
        let date = match (self, number) {
            (Self::Count(count), Some(number)) => count.date(number),
            (Self::Count(_), None) => clear(None),
            (Self::Pattern(pattern), _) => by_pattern(pattern, text, now).or_else(|| clear(None)),
            (Self::Order(order), _) => clear(Some(order)),
        };
        date.filter(|date| date.day().is_none_or(|day| day.year() >= FIRST_YEAR))
    }
}

/// What the pattern leaves out is the first month, the first day and midnight.
fn by_pattern(pattern: &str, text: &str, now: DateTime) -> Option<Date> {
    let mut fields = strtime::parse(pattern, text).ok()?;
    if let Some(instant) = fields.timestamp() {
        return Some(Date::Time(Offset::UTC.to_datetime(instant), Some(Offset::UTC)));
    }
    if fields.day().is_none() && fields.to_date().is_err() && fields.day_of_year().is_none() {
        fields.set_day(Some(1)).and_then(|()| fields.set_month(fields.month().or(Some(1)))).ok()?;
    }
    let mut time = fields.to_datetime().ok()?;
    if ["%y", "%-y", "%D"].iter().any(|short| pattern.contains(short)) {
        let this = now.year() - now.year() % 100 + time.year() % 100;
        let mut times = [this, this - 100].into_iter().filter_map(|year| time.with().year(year).build().ok());
        time = times.find(|time| *time <= now)?;
    }
    (time.year() >= FIRST_YEAR).then_some(Date::Time(time, fields.offset()))
}

/// A day or a month with any separators, and perhaps a time of day. A column of floats adds `.0`.
fn written(text: &str, order: Option<&str>) -> Option<Date> {
    let before_time = text.split_once(':').and_then(|(before, _)| before.rsplit_once(['T', ' ']));
    let (day, (time, zone)) = match before_time {
        Some((day, _)) => (day, clock(&text[day.len() + 1..])?),
        None => (text.trim_end_matches('Z'), (Time::midnight(), None)),
    };
    let fields = day.strip_suffix(".0").unwrap_or(day).split(['-', '/', '.', ',', ' ', '_']);
    let plain = fields.filter(|field| !field.is_empty()).collect::<Vec<_>>().join("-");
    let read = |format: &str, text: &str| Day::strptime(format, text).ok().filter(|day| day.year() >= FIRST_YEAR);
    let fits = |format: &&str| *format != CLEAR[1] || plain.len() == "20180509".len();
    let day = CLEAR.iter().copied().chain(order).filter(fits).find_map(|format| read(format, &plain));
    let day = day.or_else(|| MONTHS.iter().find_map(|format| read(format, &format!("1-{plain}"))))?;
    Some(Date::Time(day.to_datetime(time), zone))
}

/// A time of day and its zone. The name of a zone other than UTC may mean several, and counts as none.
fn clock(text: &str) -> Option<(Time, Option<Offset>)> {
    let text = text.split('[').next()?.replace(' ', "").to_uppercase();
    let (time, zone) = CLOCKS
        .iter()
        .filter_map(|format| {
            let (fields, length) = strtime::BrokenDownTime::parse_prefix(format, &text).ok()?;
            Some((fields.to_time().ok()?, text.get(length..)?))
        })
        .min_by_key(|(_, zone)| zone.len())?;
    let offset = zone.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    if offset.is_empty() {
        return Some((time, ["Z", "UTC", "GMT"].contains(&zone).then_some(Offset::UTC)));
    }
    let padded = format!("{:0<5}", offset.replace(':', ""));
    Some((time, Some(strtime::parse("%z", padded).ok()?.offset()?)))
}
