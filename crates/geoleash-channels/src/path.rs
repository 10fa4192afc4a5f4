//! A line with its stations.

use std::borrow::Cow;
use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::plane::{lerp, norm};

/// At least one point, each with the length of the line up to it.
#[derive(Clone, Debug)]
pub(crate) struct Path<'a> {
    pub points: Cow<'a, [Coord]>,
    pub stations: Vec<f64>,
}

impl<'a> Path<'a> {
    pub fn new(points: impl Into<Cow<'a, [Coord]>>) -> Self {
        let points = points.into();
        let (mut stations, mut station) = (vec![0.0; points.len().max(1)], 0.0);
        for (slot, edge) in stations[1..].iter_mut().zip(points.windows(2)) {
            station += norm(edge[1] - edge[0]);
            *slot = station;
        }
        Self { stations, points }
    }

    pub fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1]
    }

    /// The point at a station, held to the line.
    pub fn at(&self, station: f64) -> Coord {
        self.among(0..self.stations.len(), station)
    }

    /// The same, if it is known that the vertices before a range are not beyond the station, and those after it are.
    #[inline]
    pub fn among(&self, range: Range<usize>, station: f64) -> Coord {
        let next = range.start + self.stations[range].partition_point(|&at| at <= station);
        if next == 0 || next == self.points.len() {
            return self.points[next.saturating_sub(1)];
        }
        let [from, to] = [self.stations[next - 1], self.stations[next]];
        lerp(self.points[next - 1], self.points[next], (station - from) / (to - from))
    }

    /// The vertices strictly between two stations.
    pub fn between(&self, from: f64, to: f64) -> &[Coord] {
        let first = self.stations.partition_point(|&at| at <= from);
        &self.points[first..self.stations.partition_point(|&at| at < to).max(first)]
    }
}
