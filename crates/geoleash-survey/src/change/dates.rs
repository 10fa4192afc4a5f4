//! Dates as people write them.

use std::fmt;

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, Setting, hint};
use jiff::civil::Date as Day;

/// The forms that leave no doubt, once [`plain`] has put dashes between their fields.
const CLEAR: &[&str] = &["%Y-%m-%d", "%Y%m%d", "%d-%b-%Y", "%d-%B-%Y", "%b-%d-%Y", "%B-%d-%Y"];
const DAY_FIRST: &str = "%d-%m-%Y";
const MONTH_FIRST: &str = "%m-%d-%Y";
/// A number below this is a year. Above it are days counted by a spreadsheet, and dates without separators.
const LAST_YEAR: f64 = 1e4;
/// A day's year is at least this. In `1/2/03` nothing says which field is the year, or of what century.
const FIRST_YEAR: i16 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Date {
    /// A year, perhaps with a fraction.
    Year(f64),
    Day(Day),
}

impl Date {
    /// The year and the share of it that has passed.
    pub fn years(self) -> f64 {
        match self {
            Self::Year(year) => year,
            Self::Day(day) => f64::from(day.year()) + f64::from(day.day_of_year() - 1) / f64::from(day.days_in_year()),
        }
    }

    /// Whether it is the other date, or a whole year that holds it.
    pub fn holds(self, other: Self) -> bool {
        other.years() == self.years() || self == Self::Year(other.years().floor())
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Year(year) => year.fmt(f),
            Self::Day(day) => day.fmt(f),
        }
    }
}

/// How one input's dates are written.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Calendar {
    /// One of [`DAY_FIRST`] and [`MONTH_FIRST`], for the dates that are not clear.
    Order(&'static str),
    /// The user's pattern for `strptime`.
    Pattern(String),
}

impl Calendar {
    /// The calendar that the user names: `dmy`, `MM/DD/YYYY` or the like, or a pattern such as `%d/%m/%y`.
    pub fn named(format: &str) -> Result<Self> {
        let mut letters: Vec<char> = format.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        letters.dedup();
        match letters[..] {
            _ if format.contains('%') => Ok(Self::Pattern(format.into())),
            ['d', 'm', 'y'] => Ok(Self::Order(DAY_FIRST)),
            ['m', 'd', 'y'] | ['y', 'm', 'd'] => Ok(Self::Order(MONTH_FIRST)),
            _ => Err(Error::wrong_call(format_args!("{} is not a format of dates", quoted(format)))
                .with_hint("give dmy, mdy, or a pattern such as %d/%m/%y")),
        }
    }

    /// The order of day and month that fits all the dates. One that fits neither is left for [`Self::read`] to refuse.
    pub fn fitting<'a>(dates: impl Iterator<Item = &'a str> + Clone) -> Result<Self> {
        let orders = [DAY_FIRST, MONTH_FIRST].map(Self::Order);
        let readings = dates.map(|text| (text, orders.each_ref().map(|order| order.parse(text))));
        let only = |k: usize| readings.clone().find(|(_, dates)| dates[k].is_some() && dates[1 - k].is_none());
        match (only(0), only(1), readings.clone().find(|(_, dates)| dates[0] != dates[1])) {
            (Some((day, _)), Some((month, _)), _) => Err(Error::input(format_args!(
                "the date {} has its day first, but {} its month",
                quoted(day),
                quoted(month)
            ))),
            (None, None, Some((text, _))) => {
                let advice = hint!["give ", word("dmy"), " or ", word("mdy")];
                let cause = format!("nothing tells the day from the month in dates such as {}", quoted(text));
                Err(Error::input(cause).advise(advice))
            }
            (day, ..) => Ok(orders[usize::from(day.is_none())].clone()),
        }
    }

    pub fn read(&self, text: &str) -> Result<Date> {
        self.parse(text).ok_or_else(|| {
            let advice = hint!["write a year or 2018-05-09, or give a pattern such as ", word("%d/%m/%y")];
            Error::input(format_args!("{} is not a date", quoted(text))).advise(advice)
        })
    }

    fn parse(&self, text: &str) -> Option<Date> {
        let text = text.trim();
        let day = |format: &str, text: &str| Day::strptime(format, text).ok().filter(|day| day.year() >= FIRST_YEAR);
        let (own, order) = match self {
            Self::Pattern(pattern) => (day(pattern, text), None),
            Self::Order(order) => (None, Some(*order)),
        };
        let year = || text.parse().ok().filter(|year: &f64| year.abs() < LAST_YEAR).map(Date::Year);
        own.map(Date::Day).or_else(year).or_else(|| {
            let plain = plain(text);
            // A month without a day stands for its first.
            let month = || day(CLEAR[0], &format!("{plain}-1")).filter(|_| !text.contains('.'));
            let fits = |format: &&str| *format != CLEAR[1] || plain.len() == "20180509".len();
            let mut formats = CLEAR.iter().copied().chain(order).filter(fits);
            formats.find_map(|format| day(format, &plain)).or_else(month).map(Date::Day)
        })
    }
}

fn word(format: &str) -> geoleash_message::Piece {
    geoleash_message::Piece::Word(Setting::DateFormat, format.into())
}

/// The fields of a date with a dash between them, without the time of day. A column of floats adds `.0`.
fn plain(text: &str) -> String {
    let before_time = text.split_once(':').and_then(|(before, _)| before.rsplit_once(['T', ' ']));
    let date = before_time.map_or(text, |(date, _)| date).trim_end_matches('Z');
    let fields = date.strip_suffix(".0").unwrap_or(date).split(['-', '/', '.', ',', ' ', '_']);
    fields.filter(|field| !field.is_empty()).collect::<Vec<_>>().join("-")
}

#[cfg(test)]
mod tests {
    use super::Calendar;

    fn read(texts: &[&str]) -> Result<Vec<String>, String> {
        let calendar = Calendar::fitting(texts.iter().copied()).map_err(|error| error.to_string())?;
        texts.iter().map(|text| Ok(calendar.read(text).map_err(|error| error.to_string())?.to_string())).collect()
    }

    #[test]
    fn clear_forms_need_no_order() {
        let forms = "2018-05-09|2018/5/9|20180509|20180509.0|2018-05-09T23:30:00-05:00|2018/05/09 00:00:00+00|\
            9 May 2018|09-MAY-2018|May 9, 2018| 2018.05.09 |2018-05-09Z";
        for form in forms.split('|') {
            assert_eq!(read(&[form]).unwrap(), ["2018-05-09"], "{form}");
        }
        assert_eq!(read(&["1874", "2018.0", "2018.5", "2018-05"]).unwrap(), ["1874", "2018", "2018.5", "2018-05-01"]);
    }

    #[test]
    fn one_date_tells_the_order_of_all() {
        assert_eq!(read(&["01/02/2003", "13/02/2004"]).unwrap(), ["2003-02-01", "2004-02-13"]);
        assert_eq!(read(&["1/2/2003 12:00:00 AM", "2/13/2004"]).unwrap(), ["2003-01-02", "2004-02-13"]);
        assert_eq!(read(&["01.01.2003", "07.07.2004"]).unwrap(), ["2003-01-01", "2004-07-07"]);
    }

    #[test]
    fn doubtful_dates_are_refused() {
        assert!(read(&["01/02/2003", "03/04/2005"]).unwrap_err().contains("nothing tells the day from the month"));
        assert!(read(&["13/02/2003", "02/13/2005"]).unwrap_err().contains("has its day first"));
        for text in ["1/2/03", "43229", "201859", "2018-02-30", "NaN", "inf", "spring", "", "5/2018"] {
            assert!(read(&[text]).unwrap_err().contains("is not a date"), "{text}");
        }
    }

    #[test]
    fn a_named_format_settles_the_order() {
        let named = |format, text| Calendar::named(format).unwrap().read(text).unwrap().to_string();
        for format in ["dmy", "DD/MM/YYYY", "%d/%m/%Y"] {
            assert_eq!([named(format, "01/02/2003"), named(format, "2003-02-01")], ["2003-02-01"; 2]);
        }
        assert_eq!([named("mdy", "01/02/2003"), named("%m/%d/%y", "01/02/03")], ["2003-01-02"; 2]);
        assert!(Calendar::named("european").is_err());
    }

    #[test]
    fn years_count_leap_days() {
        let years = |text| Calendar::named("dmy").unwrap().read(text).unwrap().years();
        assert_eq!([years("2020-01-01"), years("2020-07-02"), years("2020")], [2020.0, 2020.5, 2020.0]);
    }
}
