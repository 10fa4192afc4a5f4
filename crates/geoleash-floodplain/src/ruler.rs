//! A line with the length along it to each vertex.

use geo_types::Coord;
use geodesic_poly::plane::{distance, lerp, magnitude, rounding};

/// The roundings by which two sums of the same edges may differ.
const SUMS: f64 = 1024.0;

/// Those by which a line may seem to meet an edge beside its foot, if it leaves at a glancing angle.
const GLANCING: f64 = 16.0;
/// The most steps in which a line is walked, however thin its river is.
const MOST_STEPS: f64 = 2e5;

#[derive(Clone, Debug)]
pub(crate) struct Ruler {
    pub points: Vec<Coord>,
    pub stations: Vec<f64>,
    /// Stations that are no further apart are one.
    pub noise: f64,
}

impl Ruler {
    pub fn new(mut points: Vec<Coord>) -> Self {
        points.dedup();
        let mut stations = vec![0.0];
        for &[p, q] in points.array_windows() {
            stations.push(stations[stations.len() - 1] + distance(p, q));
        }
        let noise = rounding(SUMS * stations[stations.len() - 1] + GLANCING * magnitude(&points));
        Self { points, stations, noise }
    }

    pub fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1]
    }

    /// The step that is wanted, or a longer one if the line would take too many of those.
    pub fn step(&self, wanted: f64) -> f64 {
        wanted.max(self.length() / MOST_STEPS)
    }

    /// The edge that holds a station. At a vertex it is the one that starts there, if any does.
    pub fn edge_at(&self, station: f64) -> usize {
        self.stations.partition_point(|&s| s <= station).clamp(1, self.points.len() - 1) - 1
    }

    /// The station, or that of a vertex from which only rounding parts it.
    pub fn snapped(&self, station: f64) -> f64 {
        let edge = self.edge_at(station);
        self.stations[edge..edge + 2].iter().copied().find(|s| (s - station).abs() <= self.noise).unwrap_or(station)
    }

    pub fn at(&self, station: f64) -> Coord {
        let edge = self.edge_at(station);
        let ([from, to], [p, q]) = ([0, 1].map(|k| self.stations[edge + k]), [0, 1].map(|k| self.points[edge + k]));
        if station >= to { q } else { lerp(p, q, (station - from) / (to - from)) }
    }

    /// The line between two stations.
    pub fn part(&self, from: f64, to: f64) -> Vec<Coord> {
        let [from, to] = [from, to].map(|station| self.snapped(station));
        let between = &self.points[self.edge_at(from) + 1..=self.edge_at(to).max(self.edge_at(from))];
        let mut part = [&[self.at(from)], between, &[self.at(to)]].concat();
        part.dedup();
        part
    }
}

/// The value at `x` of the function that is linear between some points, whose `xs` never fall.
pub(crate) fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    match xs.partition_point(|&at| at <= x) {
        0 => ys[0],
        k if k == xs.len() => ys[k - 1],
        k => ys[k - 1] + (ys[k] - ys[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1]),
    }
}
