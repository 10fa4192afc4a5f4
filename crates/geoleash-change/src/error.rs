//! Why a change cannot be measured.

use geo_types::Coord;
use geoleash_sections::MAX_SECTIONS;

/// The most crossings that two surveys may have with each other, or a line with itself.
pub const MAX_CROSSINGS: usize = 1_000_000;

/// Surveys that cannot be compared, or options that make no sense. Surveys are counted from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum Error {
    /// There are fewer than two surveys, or all have the same date.
    #[error("a change needs surveys of at least two dates")]
    TooFewSurveys,
    /// `survey` has no line with two different points.
    #[error("survey {survey} has no line")]
    Empty { survey: usize },
    /// A coordinate of `survey` is not finite, or too large or too small for exact predicates.
    #[error("survey {survey} has a coordinate that is not 0 or between 1e-100 and 1e100 in size")]
    BadCoordinate { survey: usize },
    /// `survey` has no date while others have, or its date is not finite.
    #[error("survey {survey} has no date, or one that is not finite")]
    BadDate { survey: usize },
    /// `survey` has no uncertainty while others have, or its uncertainty is not a length above zero.
    #[error("survey {survey} has no uncertainty, or one that is not above zero")]
    BadUncertainty { survey: usize },
    /// The given station or transect of this `index` is not finite, or the transect has no length.
    #[error("station {index} is not finite, or its transect has no length")]
    BadStation { index: usize },
    /// The reference is not the index of a survey.
    #[error("the reference is not one of the surveys")]
    BadReference,
    /// The point on land is not finite, or lies on the baseline.
    #[error("the point on land must be finite, and off the shore")]
    BadLand,
    /// The spacing or the count is out of range.
    #[error(transparent)]
    Spacing(geoleash_sections::Error),
    /// The spacing would give `count` stations.
    #[error("that would be {count:.3e} stations, and the limit is {} million", MAX_SECTIONS / 1_000_000)]
    TooManyStations { count: f64 },
    /// Lines cross more than [`MAX_CROSSINGS`] times; `place` is one of the crossings.
    #[error("the lines cross more than a million times, as at ({}, {})", place.x, place.y)]
    TooManyCrossings { place: Coord },
    /// No line of another survey runs alongside those of the `reference`.
    #[error("no other survey runs alongside survey {reference}")]
    NothingInCommon { reference: usize },
}

impl Error {
    /// The point at which the input is at fault.
    pub fn place(&self) -> Option<Coord> {
        match *self {
            Self::TooManyCrossings { place } => Some(place),
            _ => None,
        }
    }
}
