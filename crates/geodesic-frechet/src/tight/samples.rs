//! Samples of one curve, chosen by its shape and not by where its vertices happen to lie.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, norm};
use geodesic_poly::{Curve, Leashes, Position, Side};

/// The turn, in radians, that makes a corner. It is above what rounding does to points along a straight line.
const LEAST_TURN: f64 = 1e-6;

/// Where a span is best split. Just off the middle, so that rounding never has to break a tie in a symmetric shape.
const MIDDLE: f64 = 0.4937;

/// A headland must protrude by this much more for each unit that it is off the middle, which keeps the splits even.
const OFF_CENTRE: f64 = 0.21;

/// The most corners that are looked at for one split. Later splits find the headlands between them.
const CANDIDATES: usize = 32;

/// A place on a curve, and the end of the *span* from the sample before it.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub position: Position,
    pub point: Coord,
    pub station: f64,
    /// How many corners lie before this place.
    corners_before: u32,
    is_corner: bool,
    /// Whether the span that ends here is short enough.
    pub settled: bool,
}

impl Sample {
    /// How many corners lie at or before this place.
    fn corners_passed(&self) -> u32 {
        self.corners_before + u32::from(self.is_corner)
    }

    /// How much longer the curve is from here to `to` than the chord.
    pub fn slack_to(&self, to: &Sample) -> f64 {
        if self.corners_passed() >= to.corners_before {
            return 0.0;
        }
        to.station - self.station - norm(to.point - self.point)
    }
}

/// A curve and its corners.
pub(super) struct Sampler<'a> {
    pub curve: &'a Curve,
    corners: Vec<u32>,
    /// 1 if the interior is on the left, else -1.
    inward: f64,
}

impl<'a> Sampler<'a> {
    pub fn new(leashes: &'a Leashes, side: Side) -> Self {
        let curve = leashes.curve(side);
        let mut corners = Vec::with_capacity(curve.edges());
        // Turns are measured from the edge after the last corner, so that many slight ones add up.
        let mut heading = curve.points()[1] - curve.points()[0];
        for (vertex, edge) in (0..).zip(curve.points().windows(2)).skip(1) {
            let edge = edge[1] - edge[0];
            if cross(heading, edge).abs() > LEAST_TURN * dot(heading, edge) {
                corners.push(vertex);
                heading = edge;
            }
        }
        Self { curve, corners, inward: if leashes.outline().right() == side { 1.0 } else { -1.0 } }
    }

    pub fn corners(&self) -> usize {
        self.corners.len()
    }

    /// The sample at any place.
    pub fn sample_at(&self, position: Position) -> Sample {
        let corner = |vertex: &u32| Position::vertex(*vertex as usize);
        let before = self.corners.partition_point(|vertex| corner(vertex) < position);
        self.sample(position, before as u32, self.corners.get(before).map(corner) == Some(position))
    }

    /// Appends samples to `samples` up to and including `to`, leaving no span longer than `longest`.
    pub fn subdivide(&self, samples: &mut Vec<Sample>, to: Sample, longest: f64, ahead: &mut Vec<Sample>) {
        ahead.push(to);
        while let (Some(from), Some(&to)) = (samples.last(), ahead.last()) {
            if to.settled || to.station - from.station <= longest {
                samples.extend(ahead.pop());
            } else {
                ahead.push(self.split(from, &to));
            }
        }
    }

    /// A sample between two others: if possible a headland near the middle, since that is where a matching waits.
    fn split(&self, from: &Sample, to: &Sample) -> Sample {
        let length = to.station - from.station;
        let middle = from.station + MIDDLE * length;
        let first = from.corners_passed();
        let corners = &self.corners[first as usize..to.corners_before as usize];
        if corners.is_empty() {
            return self.sample(self.curve.position_at(middle).clamp(from.position, to.position), first, false);
        }
        let station = |vertex: u32| self.curve.station(Position::vertex(vertex as usize));
        let start = corners.partition_point(|&vertex| station(vertex) < middle - length / 4.0);
        let end = start + corners[start..].partition_point(|&vertex| station(vertex) < middle + length / 4.0);
        let choices = if start < end { start..end } else { start.saturating_sub(1)..corners.len().min(end + 1) };

        let chord = (to.point - from.point) * (self.inward / length);
        let mut best = (f64::NEG_INFINITY, choices.start);
        for k in choices.clone().step_by(choices.len().div_ceil(CANDIDATES)) {
            let protrusion = cross(chord, self.curve.points()[corners[k] as usize] - from.point);
            let score = protrusion - OFF_CENTRE * (station(corners[k]) - middle).abs();
            if score > best.0 {
                best = (score, k);
            }
        }
        self.sample(Position::vertex(corners[best.1] as usize), first + best.1 as u32, true)
    }

    fn sample(&self, position: Position, corners_before: u32, is_corner: bool) -> Sample {
        let (point, station) = (self.curve.point_at(position), self.curve.station(position));
        Sample { position, point, station, corners_before, is_corner, settled: false }
    }
}
