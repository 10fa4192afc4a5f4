//! What lies between two neighbouring links, and where each of its points goes.

use std::sync::Arc;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{area, cross, norm, ring_of};
use geodesic_poly::{Leashes, Outline, Position, Side};

use super::cut::Kind;
use super::matched::Matched;
use super::step::Step;
use super::stretch::{Stretch, is_clear};
use super::wedge::Wedge;
use crate::lines::{Line, Link, Run};
use crate::results::Flag;

/// A lens that goes all the way round a ring is opened by a slit of this many slacks, to make it a simple polygon.
const SLIT: f64 = 256.0;

pub(super) struct Span {
    /// The indices of its two parts.
    pub parts: [usize; 2],
    lines: [Arc<Line>; 2],
    /// 1 if the second line is walked forward like the first, and −1 if backward.
    sign: f64,
    pub ends: [Link; 2],
    /// The places at which a line from elsewhere enters it.
    pub crossed: Vec<Coord>,
    /// Those lines.
    pub intruders: Vec<Arc<Line>>,
    pub slack: f64,
    body: Body,
}

enum Body {
    Shared,
    Simple(Box<Matched>),
    /// No simple polygon, so its sides are paired by length.
    Tangled,
}

/// The ground that a span covers.
pub(crate) struct Ground {
    /// The index of the part that it is seen from, and of the other.
    pub parts: [usize; 2],
    pub sides: [LineString; 2],
    /// Its area, positive if it lies to the left of the part that it is seen from.
    pub left: f64,
    /// The sign in those terms of what a walk along the first side and back along the second goes round counter-clockwise.
    pub winding: f64,
    pub distance: Option<f64>,
    pub flag: Option<Flag>,
}

impl Span {
    pub fn new(parts: [usize; 2], stretch: &Stretch, ends: [Link; 2], kind: Kind) -> Self {
        let (lines, sign, slack) = (stretch.parts.map(|part| part.line.clone()), stretch.runs[1].sign, stretch.slack());
        let span =
            Self { parts, lines, sign, ends, crossed: Vec::new(), intruders: Vec::new(), slack, body: Body::Tangled };
        let body = match kind {
            Kind::Shared => Body::Shared,
            Kind::Lens => span.matched(stretch.parts.map(|part| part.grain)).map_or(Body::Tangled, Body::Simple),
            Kind::Knotted => Body::Tangled,
        };
        Self { body, ..span }
    }

    pub fn runs(&self) -> [Run<'_>; 2] {
        [Run { line: &self.lines[0], sign: 1.0 }, Run { line: &self.lines[1], sign: self.sign }]
    }

    /// Its tongues: for each the side that it is on, and its first and last stations on both runs.
    pub fn tongues(&self) -> Vec<(usize, [[f64; 2]; 2])> {
        let Body::Simple(matched) = &self.body else { return Vec::new() };
        let on_runs = |along: [f64; 2]| [0, 1].map(|side| self.ends[0].at[side] + along[side]);
        matched.loops().iter().filter(|one| !one.has_neck).map(|one| (one.side, one.ends.map(on_runs))).collect()
    }

    /// The curve on one side, from the first link to the given one.
    fn curve(&self, side: usize, end: &Link) -> LineString {
        let vertices = self.runs()[side].vertices(self.ends[0].at[side], end.at[side], self.slack);
        std::iter::once(self.ends[0].points[side]).chain(vertices).chain([end.points[side]]).collect()
    }

    fn is_lap(&self, side: usize) -> bool {
        let line = self.runs()[side].line;
        line.is_ring() && self.ends[1].at[side] - self.ends[0].at[side] >= line.length() - 2.0 * self.slack
    }

    fn matched(&self, grains: [f64; 2]) -> Option<Box<Matched>> {
        let mut end = self.ends[1];
        if self.is_lap(0) || self.is_lap(1) {
            let at = [0, 1].map(|side| (end.at[side] - SLIT * self.slack).max(self.ends[0].at[side]));
            end = Link { at, points: [0, 1].map(|side| self.runs()[side].point_at(at[side])) };
        }
        let leashes = Outline::new(&self.curve(0, &end), &self.curve(1, &end)).and_then(Leashes::new).ok()?;
        Some(Box::new(Matched::new(leashes, grains)))
    }

    /// The sign that turns "to the left of the first run" into "to the left of the line on `side`, seen from there".
    fn view(&self, side: usize) -> f64 {
        if side == 0 { 1.0 } else { -self.sign }
    }

    /// Where the point at a station of the run on `side` goes.
    pub fn follow(&self, side: usize, at: f64) -> Step {
        let (other, [from, to]) = (1 - side, self.ends);
        let along = (at - from.at[side]).clamp(0.0, to.at[side] - from.at[side]);
        let mut step = if let Body::Simple(matched) = &self.body {
            matched.follow(side, along, self.slack)
        } else {
            let share = if along > 0.0 { along / (to.at[side] - from.at[side]) } else { 0.0 };
            let at = [0, 1].map(|k| from.at[k] + share * (to.at[k] - from.at[k]));
            let [p, q] = [0, 1].map(|k| self.runs()[k].point_at(at[k]));
            let still = Step { station: at[other] - from.at[other], ends: [p; 2], ..Step::default() };
            let ahead = to.points[0] - from.points[0] + (to.points[1] - from.points[1]);
            match self.body {
                Body::Shared => still,
                _ => Step {
                    ends: [p, q],
                    left: norm(q - p).copysign(cross(ahead, q - p)),
                    flag: Some(Flag::Tangle),
                    ..still
                },
            }
        };
        if !self.crossed.is_empty() && self.is_crossed(step.leash()) {
            step.flag = Some(Flag::Tangle);
        }
        if side == 1 {
            step.ends.reverse();
            step.bends.reverse();
        }
        let run = self.runs()[other];
        let station = run.line.wrap(run.sign * (from.at[other] + step.station));
        Step { part: self.parts[other], station, sign: self.sign, left: step.left * self.view(side), ..step }
    }

    /// Whether a line from elsewhere cuts a leash, or enters the span so near to it that their paths may cross.
    fn is_crossed(&self, leash: Vec<Coord>) -> bool {
        let Some(leash) = Line::new(leash) else { return false };
        self.crossed.iter().any(|&place| leash.nearest(place, leash.length()).is_some())
            || !self.intruders.iter().all(|line| is_clear(&leash, line, self.slack))
    }

    /// The directions that the span takes up at a station of the run on `side`. Without a polygon, those of its line.
    pub fn wedges(&self, side: usize, at: f64) -> [Wedge; 2] {
        let Body::Simple(matched) = &self.body else {
            let run = self.runs()[side];
            let ways = [-1.0, 1.0].map(|sign| run.point_at(at + sign * SLIT * self.slack) - run.point_at(at));
            return ways.map(|way| Wedge::new(way, way, self.slack));
        };
        let (outline, along, side) = (matched.leashes.outline(), at - self.ends[0].at[side], [Side::A, Side::B][side]);
        let (curve, ring) = (outline.curve(side), outline.ring());
        let vertex = curve.position_at(along + 2.0 * self.slack).index();
        let corner = outline.ring_index(side, vertex);
        if along - curve.station(Position::vertex(vertex)) <= 2.0 * self.slack || vertex == curve.edges() {
            let [next, previous] = [1, ring.len() - 1].map(|step| ring[(corner + step) % ring.len()] - ring[corner]);
            return [Wedge::new(next, previous, self.slack); 2];
        }
        let edge = curve.points()[vertex + 1] - ring[corner];
        let ahead = if outline.right() == side { edge } else { -edge };
        [Wedge::new(ahead, -ahead, self.slack); 2]
    }

    /// None where the lines coincide.
    pub fn ground(&self, side: usize) -> Option<Ground> {
        let (distance, flag) = match &self.body {
            Body::Shared => return None,
            Body::Tangled => (None, Some(Flag::Tangle)),
            Body::Simple(matched) if !self.crossed.is_empty() => (Some(matched.distance.value), Some(Flag::Tangle)),
            Body::Simple(matched) => (Some(matched.distance.value), matched.has_cutoff().then_some(Flag::Cutoff)),
        };
        let mut sides = [0, 1].map(|side| self.curve(side, &self.ends[1]));
        let left = area(&ring_of(&sides[0].0, &sides[1].0)) * self.view(side);
        sides.swap(0, side);
        let winding = if side == 0 { 1.0 } else { self.sign };
        Some(Ground { parts: [self.parts[side], self.parts[1 - side]], sides, left, winding, distance, flag })
    }
}
