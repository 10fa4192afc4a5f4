//! The geometry of a hydraulic model. Points are in the input's coordinates, and lengths and heights in the reported unit.

use geo_types::LineString;

/// A stretch of one river.
#[derive(Clone, Debug, PartialEq)]
pub struct Reach {
    /// The name of its river.
    pub river: String,
    /// Its own name.
    pub name: String,
    /// The stream's line, from upstream to downstream.
    pub line: LineString,
}

/// A section of a [`Reach`], from left to right as one looks downstream.
#[derive(Clone, Debug, PartialEq)]
pub struct CrossSection {
    /// Its river station, which rises upstream.
    pub station: f64,
    /// Its line, with few vertices.
    pub cut_line: LineString,
    /// The lengths along that line to the left bank and to the right one.
    pub banks: [f64; 2],
    /// The lengths to the next section downstream: on the left, in the channel and on the right. NaN counts as 0.
    pub reach_lengths: [f64; 3],
    /// The x, y and height of points along the whole cut line, or none. A height that is not known is NaN.
    pub surface: Vec<[f64; 3]>,
}
