//! What a user asks of a change.

use geo_types::Coord;
use geoleash::Spacing;
use geoleash_crs::Crs;
use geoleash_message::{Error, Result, Setting, hint};

use super::records::Record;

/// How to measure a [`Study`](super::Study).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The system of the coordinates. With one, lengths are metres.
    pub crs: Option<Crs>,
    /// The attribute that holds each record's date.
    pub date: Option<String>,
    /// How dates are written: `dmy`, `mdy`, `epoch`, `epoch-ms`, `excel`, or a pattern such as `%d/%m/%y`.
    pub date_format: Option<String>,
    /// The attribute whose values tell the sites apart.
    pub by: Option<String>,
    /// Where to measure.
    pub stations: Stations,
    /// The date, the day or the year of the survey from which the baseline is made.
    pub reference: Option<String>,
    /// Points on land, in the input's coordinates. Each site takes the nearest, and a shift away from it is positive.
    pub land: Vec<Coord>,
    /// By which trends are weighted.
    pub uncertainty: Option<Uncertainty>,
    /// Whether outliers count like all other positions.
    pub keep_outliers: bool,
}

/// Where to measure. Given stations are in the input's coordinates, and their attributes go into the rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Stations {
    /// At even steps along the baseline, which are in the reported unit.
    Spaced(Spacing),
    /// At the places that are nearest to the points of these records.
    At(Vec<Record>),
    /// Along the one line of each of these records.
    Transects(Vec<Record>),
}

impl Default for Stations {
    fn default() -> Self {
        Self::Spaced(Spacing::default())
    }
}

/// How far a survey's lines may be off, in the reported unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Uncertainty {
    /// The same for all.
    Length(f64),
    /// The value of this attribute.
    Attribute(String),
}

impl Options {
    /// Refuses what is wrong whatever the surveys are.
    pub fn check(&self) -> Result<()> {
        if let Stations::Spaced(spacing) = self.stations {
            spacing.check().map_err(Error::wrong_call)?;
        }
        if matches!(self.uncertainty, Some(Uncertainty::Length(length)) if !is_length(length)) {
            return Err(Error::wrong_call("the uncertainty must be finite and more than 0"));
        }
        if self.land.len() > 1 && self.by.is_none() {
            let advice = hint!["name the attribute that tells several sites apart with ", Setting::By];
            return Err(Error::wrong_call("one site takes one point on land").advise(advice));
        }
        Ok(())
    }

    pub(super) fn uncertainty_key(&self) -> Option<&str> {
        if let Some(Uncertainty::Attribute(key)) = &self.uncertainty { Some(key) } else { None }
    }
}

pub(super) fn is_length(length: f64) -> bool {
    length > 0.0 && length.is_finite()
}
