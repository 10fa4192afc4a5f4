//! The directions in which a span lies, seen from a point of its boundary.

use std::f64::consts::TAU;

use geo_types::Coord;
use geodesic_poly::plane::norm;

/// The directions from `start`, counter-clockwise through `width`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wedge {
    start: f64,
    width: f64,
    /// How far its edges can be turned by moving their ends within the slack.
    doubt: f64,
}

impl Wedge {
    pub fn new(from: Coord, to: Coord, slack: f64) -> Self {
        let [start, end] = [from, to].map(|way| way.y.atan2(way.x));
        Self { start, width: (end - start).rem_euclid(TAU), doubt: slack / norm(from).min(norm(to)) }
    }

    /// Whether one reaches into the other. Two that only share an edge do not, as where pixel outlines touch.
    pub fn overlaps(self, other: Self) -> bool {
        let (start, doubt) = ((other.start - self.start).rem_euclid(TAU), self.doubt + other.doubt);
        let reaches = |start: f64| start < self.width - doubt && start + other.width > doubt;
        reaches(start) || reaches(start - TAU)
    }
}
