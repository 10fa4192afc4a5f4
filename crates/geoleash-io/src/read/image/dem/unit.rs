//! The unit of a DEM's heights.

use std::str::FromStr;

use geoleash_crs::Crs;
use geoleash_message::words::{quoted, rounded};
use geoleash_message::{Error, Note, Result, Setting, hint};

/// The two feet differ by two parts in a million, and files often say the one for the other.
const SAME: f64 = 1e-5;

/// A unit of heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeightUnit {
    /// Metres.
    Metres,
    /// International feet.
    Feet,
    /// US survey feet.
    UsSurveyFeet,
}

impl HeightUnit {
    /// The metres in one.
    pub fn metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Feet => 0.3048,
            Self::UsSurveyFeet => 1200.0 / 3937.0,
        }
    }
}

/// From `m`, `ft` or `us-ft`, or a longer name.
impl FromStr for HeightUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let words = Vec::from_iter(lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()));
        let has = |names: &[&str]| words.iter().any(|word| names.contains(word));
        let is_foot = has(&["ft", "foot", "feet"]);
        if has(&["ftus", "usft", "usfeet"]) || (is_foot && has(&["us", "survey"])) {
            Ok(Self::UsSurveyFeet)
        } else if is_foot {
            Ok(Self::Feet)
        } else if has(&["m", "metre", "metres", "meter", "meters"]) {
            Ok(Self::Metres)
        } else {
            Err(Error::wrong_call(format_args!("{} is not a unit of heights", quoted(text)))
                .with_hint("give m, ft or us-ft"))
        }
    }
}

/// The metres in the unit that a band names.
pub(super) fn named(text: &str) -> Option<f64> {
    let parts = [("mm", "millimet", 1e-3), ("cm", "centimet", 1e-2), ("dm", "decimet", 0.1)];
    let lower = text.to_lowercase();
    let part = parts.into_iter().find(|(short, long, _)| lower == *short || lower.starts_with(long));
    part.map(|(.., metres)| metres).or_else(|| text.parse().ok().map(HeightUnit::metres))
}

/// The metres in a unit of the heights: the user's, the band's, the vertical system's, or else what the plane suggests.
pub(super) fn settle(
    given: Option<HeightUnit>,
    band: Option<&str>,
    vertical: Option<f64>,
    plane: Option<&Crs>,
    notes: &mut Vec<Note>,
) -> f64 {
    let advice = || hint!["name the unit with ", Setting::DemUnit];
    let own = band.and_then(named);
    let mut said = [given.map(HeightUnit::metres), own, vertical].into_iter().flatten();
    if let Some(first) = said.next() {
        if let Some(other) = said.find(|&other| !is_same(other, first)) {
            let (other, first) = (name(other), name(first));
            let note =
                Note::warning(format_args!("it says that its heights are in {other}, but they are read as {first}"));
            notes.push(match given {
                Some(_) => note,
                None => Note::assumption(format_args!("{note}, which its band says")).advise(advice()),
            });
        }
        return first;
    }
    let foot = plane.and_then(Crs::metres).filter(|&metres| is_same(metres, HeightUnit::Feet.metres()));
    let cause = match band {
        Some(text) => format!("its heights are in {}, which is no known unit", quoted(text)),
        None => "it does not name the unit of its heights".into(),
    };
    let taken = if foot.is_some() { "feet, like its coordinates" } else { "metres" };
    let level = if foot.is_some() || band.is_some() { Note::assumption } else { Note::choice };
    notes.push(level(format!("{cause}, so they are read as {taken}")).advise(advice()));
    foot.unwrap_or(1.0)
}

fn is_same(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < SAME
}

fn name(metres: f64) -> String {
    match metres {
        1.0 => "metres".into(),
        _ if is_same(metres, HeightUnit::Feet.metres()) => "feet".into(),
        _ => format!("units of {} m", rounded(metres, 6)),
    }
}
