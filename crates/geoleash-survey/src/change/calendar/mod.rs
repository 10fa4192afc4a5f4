//! How the dates of one call are written, and which of them cannot be those of a survey.

mod forms;
#[cfg(test)]
mod tests;

use geoleash_message::words::quoted;
use geoleash_message::{Error, Piece, Result, Setting, bail, ensure, hint};
use jiff::civil::{Date as Day, DateTime, date};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use super::dates::Date;
use forms::{Count, DAY_FIRST, FIRST_YEAR, Form, LAST_YEAR, MONTH_FIRST};

/// What spreadsheets and databases store where there is no date.
const PLACEHOLDERS: [Day; 2] = [date(1899, 12, 30), date(1899, 12, 31)];
/// One more, unless other dates too are years that were written as their first days.
const DOUBTFUL: Day = date(1900, 1, 1);
/// No clock is further ahead of UTC.
const EASTMOST: SignedDuration = SignedDuration::from_hours(14);

#[derive(Clone, Debug)]
pub(super) struct Calendar {
    form: Form,
    /// The latest time that is not in the future.
    now: DateTime,
    has_new_years: bool,
}

impl Calendar {
    /// The calendar that the user names, or else the one that fits all the dates.
    pub fn new(format: Option<&str>, dates: &[String]) -> Result<Self> {
        Self::at(Offset::UTC.to_datetime(Timestamp::now()).saturating_add(EASTMOST), format, dates)
    }

    fn at(now: DateTime, format: Option<&str>, dates: &[String]) -> Result<Self> {
        let form = format.map_or_else(|| fitting(dates, now), |format| named(format, dates))?;
        let mut days = dates.iter().filter_map(|text| form.parse(text, now)?.day());
        let has_new_years = days.any(|day| day.day_of_year() == 1 && day > DOUBTFUL);
        Ok(Self { form, now, has_new_years })
    }

    /// The date of a survey.
    pub fn read(&self, text: &str) -> Result<Date> {
        let (shown, number) = (quoted(text), text.trim().parse::<f64>().ok());
        ensure!(!text.trim().is_empty(), "the date is missing");
        ensure!(number != Some(0.0), "the date is missing: {shown} is only a placeholder");
        let date = self.form.parse(text, self.now).ok_or_else(|| self.not_a_date(text, number))?;
        match date.day() {
            Some(day) if PLACEHOLDERS.contains(&day) => bail!("the date is missing: {shown} is only a placeholder"),
            Some(DOUBTFUL) if !self.has_new_years => {
                let error = Error::input(format_args!("the date is missing: {shown} is taken for a placeholder"));
                Err(error.with_hint("if that year is meant, write 1900"))
            }
            _ if date.years() > Date::Time(self.now, None).years() => bail!("the date {shown} is in the future"),
            _ => Ok(date),
        }
    }

    /// A date by which a survey is chosen. A year is one even among numbers that count days.
    pub fn read_choice(&self, text: &str) -> Result<Date> {
        let year = text.trim().parse().ok().filter(|year| (f64::from(FIRST_YEAR)..LAST_YEAR).contains(year));
        year.map_or_else(|| self.read(text), |year| Ok(Date::Year(year))).map_err(|it| Error::wrong_call(it.cause()))
    }

    fn not_a_date(&self, text: &str, number: Option<f64>) -> Error {
        let error = Error::input(format_args!("{} is not a date", quoted(text)));
        error.advise(match number.filter(|number| number.is_finite()) {
            Some(number) if number.abs() < LAST_YEAR => hint!["write the year with its century"],
            Some(_) => {
                let [seconds, milliseconds, days] = Count::ALL.map(|count| word(count.name));
                hint![
                    "give ",
                    seconds,
                    " for seconds since 1970, ",
                    milliseconds,
                    " for milliseconds, or ",
                    days,
                    " for a spreadsheet's days"
                ]
            }
            None => hint!["write a year or 2018-05-09, or give a pattern such as ", word("%d/%m/%y")],
        })
    }
}

/// `dmy`, `MM/DD/YYYY` or the like, a word for numbers, or a pattern such as `%d/%m/%y`.
fn named(format: &str, dates: &[String]) -> Result<Form> {
    if let Some(count) = Count::ALL.into_iter().find(|count| count.name.eq_ignore_ascii_case(format)) {
        let numbers = || dates.iter().filter_map(|text| text.trim().parse::<f64>().ok());
        if let Some(first) = numbers().next().filter(|_| numbers().all(|number| number.abs() < count.least)) {
            bail!("dates such as {first} are too small for the format {}", count.name);
        }
        return Ok(Form::Count(count));
    }
    let mut letters: Vec<char> = format.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
    letters.dedup();
    match letters[..] {
        _ if format.contains('%') => Ok(Form::Pattern(format.into())),
        ['d', 'm', 'y'] => Ok(Form::Order(DAY_FIRST)),
        ['m', 'd', 'y'] | ['y', 'm', 'd'] | ['m', 'y'] | ['y', 'm'] => Ok(Form::Order(MONTH_FIRST)),
        _ => Err(Error::wrong_call(format_args!("{} is not a format of dates", quoted(format)))
            .with_hint("give dmy, mdy, epoch, epoch-ms, excel, or a pattern such as %d/%m/%y")),
    }
}

/// The order of day and month that fits all the dates. One that fits neither is left for [`Calendar::read`] to refuse.
fn fitting(dates: &[String], now: DateTime) -> Result<Form> {
    let orders = [DAY_FIRST, MONTH_FIRST].map(Form::Order);
    let readings = Vec::from_iter(dates.iter().map(|text| (text, orders.each_ref().map(|it| it.parse(text, now)))));
    let only = |k: usize| readings.iter().find(|(_, dates)| dates[k].is_some() && dates[1 - k].is_none());
    match (only(0), only(1), readings.iter().find(|(_, dates)| dates[0] != dates[1])) {
        (Some((day, _)), Some((month, _)), _) => {
            bail!("the date {} has its day first, but {} its month", quoted(day), quoted(month))
        }
        (None, None, Some((text, _))) => {
            let cause = format!("nothing tells the day from the month in dates such as {}", quoted(text));
            Err(Error::input(cause).advise(hint!["give ", word("dmy"), " or ", word("mdy")]))
        }
        (day, ..) => Ok(orders[usize::from(day.is_none())].clone()),
    }
}

fn word(format: &str) -> Piece {
    Piece::Word(Setting::DateFormat, format.into())
}
