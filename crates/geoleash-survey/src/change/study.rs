//! All the surveys of one call, sorted into sites.

use std::collections::HashMap;

use geoleash_message::words::quoted;
use geoleash_message::{Error, Note, Result, Setting, ensure, hint};
use geoleash_types::Value;
use geoleash_types::attributes::{label, lookup};
use rayon::prelude::*;

use super::calendar::Calendar;
use super::dates::Date;
use super::options::{Options, Stations};
use super::records::{Input, Record};
use super::site::{Plane, Site};
use super::stations::{self, Given};
use super::surveys::gather;
use super::tables::{Attributes, Rows};
use crate::survey::guarded;

/// A user's surveys with their options: one series, or one for each site.
#[derive(Debug)]
pub struct Study {
    pub(super) options: Options,
    pub(super) rows: Rows,
    pub(super) is_dated: bool,
    pub(super) reference: Option<Date>,
    pub(super) given: Vec<Given>,
    pub(super) attributes: Attributes,
    sites: Vec<Site>,
    notes: Vec<Note>,
}

impl Study {
    /// Sorts the records, for rows of one kind. A fault in those of one site is left for [`Self::measure`] to report.
    pub fn new(inputs: Vec<Input>, options: Options, rows: Rows) -> Result<Self> {
        guarded(|| Self::sort(inputs, options, rows))
    }

    fn sort(mut inputs: Vec<Input>, options: Options, rows: Rows) -> Result<Self> {
        options.check()?;
        if rows == Rows::Areas && !matches!(options.stations, Stations::Spaced(_)) {
            return Err(Error::wrong_call("areas have no stations, so they take no points and no transects"));
        }
        let keys =
            [(options.date.as_deref(), true), (options.by.as_deref(), false), (options.uncertainty_key(), false)];
        for (key, is_date) in keys {
            key.map_or(Ok(()), |key| inputs.iter().try_for_each(|input| input.require(key, is_date)))?;
        }
        let notes = inputs.iter_mut().filter_map(Input::drop_marks).collect();
        let calendar = calendar(&inputs, &options)?;
        let choice = calendar.as_ref().zip(options.reference.as_deref());
        let reference = choice.map(|(calendar, text)| calendar.read_choice(text)).transpose()?;
        let given = stations::given(&options.stations)?;

        let groups = by_site(&mut inputs, options.by.as_deref());
        ensure!(!groups.is_empty(), "there is no line with a length, and no polygon");
        let site = |(value, records): (Value, Vec<(usize, Record)>)| {
            let (mut notes, key, first) = (Vec::new(), options.by.as_deref(), records[0].1.index);
            let plane = guarded(|| {
                ensure!(key.is_none() || value != Value::Null, "{}: its site is missing", records[0].1.name);
                Plane::new(gather(records, &inputs, calendar.as_ref(), &options, &mut notes)?, &options, &mut notes)
            });
            let name = key.map(|key| format!("{key} {}", quoted(&label(&value)))).unwrap_or_default();
            Site { name, value, first, plane, notes, land: None, stations: Vec::new() }
        };
        let mut sites: Vec<Site> = groups.into_par_iter().map(site).collect();
        stations::share_out(&mut sites, &given, &options);
        let attributes = Attributes::of(&sites, &given, options.by.as_deref());
        Ok(Self { options, rows, is_dated: calendar.is_some(), reference, given, attributes, sites, notes })
    }

    /// The sites in the order in which they first come. Without [`Options::by`] there is one.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// What was left out of the inputs.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What is left to say when the paths of every site have been read. It fails if no given station had one.
    pub fn close(&self) -> Result<Vec<Note>> {
        let mut notes = Vec::from_iter(stations::missed(&self.given, &self.options.stations)?);
        if self.sites.len() > 1 && self.options.land.is_empty() {
            let text = "each site has its own positive side";
            notes.push(Note::choice(text).advise(hint!["with ", Setting::Land, " it is away from the land"]));
        }
        Ok(notes)
    }
}

/// None for an old survey and a new one without dates.
fn calendar(inputs: &[Input], options: &Options) -> Result<Option<Calendar>> {
    let mut dates: Vec<String> = match &options.date {
        Some(key) => inputs.iter().flat_map(|input| &input.records).map(|record| record.text(key)).collect(),
        None => inputs.iter().filter_map(|input| input.date.clone()).collect(),
    };
    dates.dedup();
    let calendar = Calendar::new(options.date_format.as_deref(), &dates)?;
    let cause = match inputs.len() {
        _ if options.date.is_some() || !dates.is_empty() => return Ok(Some(calendar)),
        2 if options.reference.is_some() => "the reference is chosen by its date, and these surveys have none".into(),
        2 if options.uncertainty.is_some() => "an uncertainty weights the trend, which needs dates".into(),
        2 => return Ok(None),
        number => format!("without dates a change needs an old survey and a new one, not {number}"),
    };
    let advice = hint!["name the attribute with ", Setting::Date, ", or list the dates with ", Setting::Dates];
    Err(Error::wrong_call(cause).advise(advice))
}

/// Takes the records out of their inputs: for each value of the key, its records with the indices of their inputs.
fn by_site(inputs: &mut [Input], key: Option<&str>) -> Vec<(Value, Vec<(usize, Record)>)> {
    let (mut groups, mut index) = (Vec::new(), HashMap::new());
    for (input, own) in inputs.iter_mut().enumerate() {
        for record in std::mem::take(&mut own.records) {
            let value = key.and_then(|key| lookup(&record.attributes, key)).filter(|value| !label(value).is_empty());
            let at = *index.entry(value.map(label)).or_insert(groups.len());
            if at == groups.len() {
                groups.push((value.cloned().unwrap_or(Value::Null), Vec::new()));
            }
            groups[at].1.push((input, record));
        }
    }
    groups
}
