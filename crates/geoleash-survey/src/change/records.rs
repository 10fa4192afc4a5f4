//! The user's features, as a front hands them over.

use geo_types::{Coord, LineString, Polygon};
use geoleash_mask::Footprint;
use geoleash_message::words::{Place, count, listed, quoted};
use geoleash_message::{Error, Note, Result, Setting, bail, hint};
use geoleash_types::attributes::{Properties, lookup};
use geoleash_types::limits::COORDINATE;

/// A file or an argument. Unless an attribute holds the dates, it is one survey.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// Its date as it is written. Without any dates there are two inputs: the old and the new.
    pub date: Option<String>,
    /// Its features.
    pub records: Vec<Record>,
}

/// A feature, in the input's coordinates.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Record {
    /// What messages call it.
    pub name: String,
    /// Its index in its input.
    pub index: usize,
    /// Its attributes.
    pub attributes: Properties,
    /// Its lines, open or closed.
    pub lines: Vec<LineString>,
    /// Its polygons.
    pub polygons: Vec<Polygon>,
    /// The ground that was seen, if they were traced from a mask.
    pub footprint: Option<Footprint>,
    /// Its points. In an input of nothing else, they are the vertices of a line.
    pub points: Vec<Coord>,
}

impl Input {
    /// An input with these features.
    pub fn new(name: impl Into<String>, date: Option<String>, records: Vec<Record>) -> Self {
        Self { name: name.into(), date, records }
    }

    /// Refuses an input in which no feature has the attribute, and lists those that there are.
    pub(super) fn require(&self, key: &str, is_date: bool) -> Result<()> {
        let has = |record: &Record| lookup(&record.attributes, key).is_some();
        let Some(first) = self.records.first().filter(|_| !self.records.iter().any(has)) else { return Ok(()) };
        let error = Error::input(format_args!("{}: there is no attribute {}", self.name, quoted(key)));
        Err(match first.attributes.is_empty() {
            true if is_date => error.advise(hint!["list a date for each file with ", Setting::Dates]),
            true => error,
            false => error.with_hint(format_args!("there are {}", listed(first.attributes.iter().map(|own| &own.0)))),
        })
    }

    /// Beside lines or polygons, points are labels or marks, and no survey.
    pub(super) fn drop_marks(&mut self) -> Option<Note> {
        let points: usize = self.records.iter().map(|record| record.points.len()).sum();
        if points == 0 || !self.records.iter().any(Record::has_length) {
            return None;
        }
        self.records.retain(|record| record.points.is_empty() || record.has_length());
        self.records.iter_mut().for_each(|record| record.points.clear());
        Some(Note::warning(format_args!("{}: ignored {}", self.name, count(points, "point"))))
    }
}

impl Record {
    /// A record without a geometry.
    pub fn new(name: impl Into<String>, index: usize, attributes: Properties) -> Self {
        Self { name: name.into(), index, attributes, ..Self::default() }
    }

    /// Its lines, and then its rings.
    pub(super) fn parts(&self) -> impl Iterator<Item = &LineString> {
        let rings =
            self.polygons.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
        self.lines.iter().chain(rings)
    }

    pub(super) fn has_length(&self) -> bool {
        self.parts().any(|part| part.0.iter().any(|p| *p != part.0[0]))
    }

    pub(super) fn check(&self) -> Result<()> {
        let mut points = self.parts().flatten().chain(&self.points);
        match points.find(|p| !(p.x.abs() < COORDINATE && p.y.abs() < COORDINATE)) {
            Some(&p) => bail!("{}: a coordinate is too large, or not a finite number: {}", self.name, Place(p)),
            None => Ok(()),
        }
    }

    /// An attribute as text, which is empty if it is missing.
    pub(super) fn text(&self, key: &str) -> String {
        lookup(&self.attributes, key).map(|value| value.to_string().trim().into()).unwrap_or_default()
    }
}
