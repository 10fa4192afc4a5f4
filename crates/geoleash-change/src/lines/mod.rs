//! Surveys prepared for searching. A place on a line is its *station*: the length along it.

mod contacts;
mod layer;
mod line;
mod smooth;
mod strips;

pub(crate) use contacts::{Budget, contacts};
pub(crate) use layer::{Layer, Part};
pub(crate) use line::{Line, Run};
pub(crate) use smooth::Detail;

use geo_types::Coord;
use geodesic_poly::plane::norm;

/// A place on each of two lines, and the straight segment between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    pub at: [f64; 2],
    pub points: [Coord; 2],
}

impl Link {
    /// The link between two points, which become one if they are within `slack` of each other.
    pub fn new(at: [f64; 2], [p, q]: [Coord; 2], slack: f64) -> Self {
        Self { at, points: [p, if norm(p - q) <= slack { p } else { q }] }
    }

    pub fn length(&self) -> f64 {
        norm(self.points[0] - self.points[1])
    }

    /// Whether the lines meet here.
    pub fn is_contact(&self) -> bool {
        self.points[0] == self.points[1]
    }

    /// The same link with the places in the other order, if `side` is 1.
    pub fn seen_from(mut self, side: usize) -> Self {
        self.at.swap(0, side);
        self.points.swap(0, side);
        self
    }
}
