//! One part of a survey.

use geo_types::Coord;
use geodesic_poly::gallop;
use geodesic_poly::plane::{area, cross, lerp, magnitude, norm, precedes, project, rounding};

use super::strips::Strips;

/// Points this many roundings apart count as one. Moving a line's edge onto a rounded crossing then carries it over no
/// vertex of the other line, so every lens is a simple polygon in floating point too.
const SLACK: f64 = 64.0;

/// A line without repeated vertices. It is held in a direction that does not depend on how it was drawn: a ring
/// counter-clockwise, and an open line from the end that comes first by x, then y.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub points: Vec<Coord>,
    pub stations: Vec<f64>,
    pub(super) strips: Strips,
    /// Whether it was drawn the other way.
    pub reversed: bool,
    /// The distance below which two of its points count as one.
    pub slack: f64,
}

/// The point of a line that is nearest to a given one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nearest {
    pub station: f64,
    pub point: Coord,
    pub distance: f64,
}

impl Line {
    /// None if there are no two different points.
    pub fn new(mut points: Vec<Coord>) -> Option<Self> {
        points.dedup();
        let &[first, .., last] = points.as_slice() else { return None };
        let reversed = if first == last { area(&points) < 0.0 } else { precedes(last, first) };
        if reversed {
            points.reverse();
        }
        let mut length = 0.0;
        let ends = points.windows(2).map(|edge| {
            length += norm(edge[1] - edge[0]);
            length
        });
        let stations: Vec<f64> = std::iter::once(0.0).chain(ends).collect();
        // A station takes one rounding of the length, and is compared but never turned into a side of a line.
        let slack = (SLACK * rounding(magnitude(&points))).max(4.0 * rounding(length));
        Some(Self { strips: Strips::new(&points, &stations), points, stations, reversed, slack })
    }

    /// Its vertices in the order in which they were drawn.
    pub fn as_drawn(&self) -> Vec<Coord> {
        if self.reversed { self.points.iter().rev().copied().collect() } else { self.points.clone() }
    }

    pub fn edges(&self) -> usize {
        self.points.len() - 1
    }

    pub fn length(&self) -> f64 {
        self.stations[self.edges()]
    }

    pub fn is_ring(&self) -> bool {
        self.points[0] == self.points[self.edges()]
    }

    /// The station of the same place within the first lap of a ring, or the nearest station of an open line.
    pub fn wrap(&self, station: f64) -> f64 {
        if self.is_ring() { station.rem_euclid(self.length()) } else { station.clamp(0.0, self.length()) }
    }

    /// The station of the same place of a ring within the lap that starts at `from`, but for rounding.
    pub fn unroll(&self, station: f64, from: f64) -> f64 {
        let laps = if self.is_ring() { ((from - self.slack - station) / self.length()).ceil() } else { 0.0 };
        station + laps * self.length()
    }

    /// The stretches of the first lap that make up the one between two stations.
    pub fn pieces(&self, from: f64, to: f64) -> impl Iterator<Item = [f64; 2]> {
        let (start, length) = (self.wrap(from), self.length());
        let end = if start == from { to } else { start + (to - from) };
        let rest = (self.is_ring() && end > length).then(|| [0.0, (end - length).min(length)]);
        std::iter::once([start, end.min(length)]).chain(rest)
    }

    /// The station along the line as it was drawn for one as it is held, or the other way round.
    pub fn drawn(&self, station: f64) -> f64 {
        if self.reversed { self.length() - station } else { station }
    }

    /// Whether a station is an end of an open line.
    pub fn is_end(&self, station: f64) -> bool {
        !self.is_ring() && (station == 0.0 || station == self.length())
    }

    /// The direction at a station: that of the chord from `reach` before it to as far beyond.
    pub fn heading(&self, station: f64, reach: f64) -> Coord {
        // At a vertex, even the shortest chord has the mean direction of the two edges.
        let reach = reach.max(SLACK * self.slack);
        self.point_at(station + reach) - self.point_at(station - reach)
    }

    /// The edge that holds a station of the first lap.
    pub fn edge_at(&self, station: f64) -> usize {
        self.stations.partition_point(|&s| s <= station).clamp(1, self.edges()) - 1
    }

    pub fn station_on(&self, edge: usize, fraction: f64) -> f64 {
        let (from, to) = (self.stations[edge], self.stations[edge + 1]);
        if fraction >= 1.0 { to } else { from + (to - from) * fraction }
    }

    pub fn point_at(&self, station: f64) -> Coord {
        let station = self.wrap(station);
        self.point_on(self.edge_at(station), station)
    }

    fn point_on(&self, edge: usize, station: f64) -> Coord {
        let (from, to) = (self.stations[edge], self.stations[edge + 1]);
        if station >= to {
            return self.points[edge + 1];
        }
        lerp(self.points[edge], self.points[edge + 1], (station - from) / (to - from))
    }

    /// The point nearest to `p` between two stations of the first lap, if it is nearer than `reach`.
    pub fn nearest_between(&self, p: Coord, [from, to]: [f64; 2], mut reach: f64) -> Option<Nearest> {
        let whole = from == 0.0 && to == self.length();
        let edges = if whole { 0..self.edges() } else { self.edge_at(from)..self.edge_at(to) + 1 };
        let mut best = None;
        self.strips.search(p, &edges, &mut reach, &mut |edge, reach| {
            let foot = project(p, self.points[edge], self.points[edge + 1]);
            if foot.distance < *reach {
                let free = self.station_on(edge, foot.fraction);
                let station = free.clamp(from, to);
                let distance = if station == free { foot.distance } else { norm(p - self.point_on(edge, station)) };
                if distance < *reach {
                    (best, *reach) = (Some((edge, station)), distance);
                }
            }
        });
        best.map(|(edge, station)| Nearest { station, point: self.point_on(edge, station), distance: reach })
    }

    pub fn nearest(&self, p: Coord, reach: f64) -> Option<Nearest> {
        self.nearest_between(p, [0.0, self.length()], reach)
    }

    /// Positive if `p` is left of the line and negative if right, judged at the nearest point.
    ///
    /// Beyond an end it is judged by the chord of a piece as long as the distance, which a hook does not turn round.
    pub fn side_of(&self, p: Coord) -> f64 {
        let Some(Nearest { station, point, distance }) = self.nearest(p, f64::INFINITY) else { return 0.0 };
        cross(self.heading(station, if self.is_end(station) { distance } else { 0.0 }), p - point)
    }
}

/// A line walked forward or backward. Its stations are the line's times `sign`, so they always grow along the walk.
/// Those of a ring go on from lap to lap.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub line: &'a Line,
    pub sign: f64,
}

impl Run<'_> {
    pub fn point_at(self, at: f64) -> Coord {
        self.line.point_at(self.sign * at)
    }

    /// The line's own stations of the stretch between two of this run, the lower first.
    pub fn stretch(self, from: f64, to: f64) -> [f64; 2] {
        let (from, to) = (self.sign * from, self.sign * to);
        [from.min(to), from.max(to)]
    }

    /// This run's station for one of the line's own, within the lap that starts at `from`.
    pub fn station(self, own: f64, from: f64) -> f64 {
        self.line.unroll(self.sign * own, from)
    }

    /// The vertices between two stations, without those within `slack` of either.
    pub fn vertices(self, from: f64, to: f64, slack: f64) -> Vec<Coord> {
        let [low, high] = self.stretch(from, to);
        let mut vertices = Vec::new();
        if high - low > 2.0 * slack {
            for [from, to] in self.line.pieces(low + slack, high - slack) {
                let first = self.line.stations.partition_point(|&s| s <= from);
                let count = gallop(self.line.stations.len() - first, |k| self.line.stations[first + k] > to);
                vertices.extend_from_slice(&self.line.points[first..first + count]);
            }
        }
        if self.sign < 0.0 {
            vertices.reverse();
        }
        vertices
    }

    /// The station and the point nearest to `p` between two stations, which may come in either order.
    pub fn nearest_between(self, p: Coord, from: f64, to: f64) -> Option<(f64, Coord)> {
        let [low, high] = self.stretch(from, to);
        let found = self.line.pieces(low, high).filter_map(|piece| self.line.nearest_between(p, piece, f64::INFINITY));
        let nearest = found.min_by(|a, b| a.distance.total_cmp(&b.distance))?;
        Some((self.sign * self.line.unroll(nearest.station, low).clamp(low, high), nearest.point))
    }
}
