//! How to measure.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::in_range;
use geoleash_sections::Spacing;

use crate::error::Error;

/// How to measure a [`Change`](crate::Change).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub(crate) places: Places,
    pub(crate) reference: Option<usize>,
    pub(crate) land: Option<Coord>,
    pub(crate) scale: Option<f64>,
    pub(crate) keeps_outliers: bool,
    pub(crate) skips_lenses: bool,
}

/// Where to measure.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Places {
    Spaced(Spacing),
    Points(Vec<Coord>),
    Transects(Vec<LineString>),
}

impl Default for Places {
    fn default() -> Self {
        Self::Spaced(Spacing::default())
    }
}

impl Options {
    /// Where the stations go. A length is counted from the start of each part of the baseline, and a count is spread
    /// over all of it that is measured. By default a round length gives 1,000 stations or more.
    pub fn spacing(self, spacing: Spacing) -> Self {
        Self { places: Places::Spaced(spacing), ..self }
    }

    /// Puts the stations at the measured places that are nearest to these points, in place of a spacing.
    pub fn at(self, points: Vec<Coord>) -> Self {
        Self { places: Places::Points(points), ..self }
    }

    /// Measures along these lines, in place of a spacing. A position is where a survey crosses one, and of several
    /// crossings the most positive. Without a point on land, positive is the way that a transect is drawn.
    pub fn transects(self, lines: Vec<LineString>) -> Self {
        Self { places: Places::Transects(lines), ..self }
    }

    /// The index of the survey from which the baseline is made. By default it is the older of two, and in a series the
    /// one that is nearest to the others, which also stands in for one that is only a scribble.
    pub fn reference(self, survey: usize) -> Self {
        Self { reference: Some(survey), ..self }
    }

    /// A point on land, so that a shift away from the land is positive. By default positive is outward for rings, and
    /// else to the left of the longest line of the earliest survey that is nearly as long as any.
    pub fn land(self, land: Coord) -> Self {
        Self { land: Some(land), ..self }
    }

    /// Makes the default spacing round in another unit, in which 1 here measures `scale`.
    pub fn scale(self, scale: f64) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// Whether outliers count like all other visits, and have no flag. By default they do not.
    pub fn keep_outliers(self, keep: bool) -> Self {
        Self { keeps_outliers: keep, ..self }
    }

    /// Whether to make the lenses, as by default. In a series they take a further matching for each date.
    pub fn lenses(self, make: bool) -> Self {
        Self { skips_lenses: !make, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.land.is_some_and(|land| !in_range(land)) {
            return Err(Error::BadLand);
        }
        let is_line = |line: &LineString| line.coords().all(|&p| in_range(p)) && line.coords().any(|p| *p != line[0]);
        let bad = match &self.places {
            Places::Spaced(spacing) => return spacing.check().map_err(Error::Spacing),
            Places::Points(points) => points.iter().position(|&p| !in_range(p)),
            Places::Transects(lines) => lines.iter().position(|line| !is_line(line)),
        };
        bad.map_or(Ok(()), |index| Err(Error::BadStation { index }))
    }
}
