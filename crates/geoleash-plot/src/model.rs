//! Sections that go on over a floodplain.

use geo_types::{Coord, LineString};

/// A section of a hydraulic model. Its line and its lengths are in the pair's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelSection {
    /// Its whole line, from left to right as one looks downstream.
    pub line: LineString,
    /// The lengths along that line to the left bank and to the right one.
    pub banks: [f64; 2],
    /// The ground, or nothing. Each x is a length along the line, in rising order. Each y is a height in the
    /// [unit that is shown](crate::Options::unit), or NaN if it is not known.
    pub ground: Vec<Coord>,
}
