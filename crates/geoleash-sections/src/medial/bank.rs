//! One curve as an obstacle to discs.
//!
//! The axis asks two things of a curve: which of its points is [nearest](super::nearest) to a given point, and which a
//! [growing](super::grow) disc touches first. The answer is a *foot*. Both are plain searches of bounding boxes, since
//! the nearest point of the two curves is always in sight, unless a [cap](super::caps) hides it. This file has what
//! they share: the curve's normals, and the tests that tell a true foot from one that rounding or a cap has made.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::plane::{Ball, Boxes, cross, dot, left, meeting, norm, orient, rounding, unit};
use geodesic_poly::{Curve, Outline, Position};

use super::caps::Caps;
use crate::walk::{SIDES, both};

/// By how much, in radians, the normal at a vertex may lean over one of its edges. The disc then cuts into that edge by
/// 10⁻⁸ of its radius.
const LEAN: f64 = 1e-4;

/// A point of a curve that a disc touches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub position: Position,
    pub point: Coord,
    /// The unit vector toward the disc's centre.
    pub normal: Coord,
}

#[derive(Clone, Copy)]
pub(crate) struct Bank<'a> {
    pub curve: &'a Curve,
    pub boxes: &'a Boxes,
    /// 1 if the interior is on the left, else −1.
    pub inward: f64,
    /// The ring's vertices before the curve's first and after its last.
    beyond: [Coord; 2],
    pub caps: Caps,
    /// How far rounding can move one computed point from another that should be the same.
    pub rounding: f64,
}

/// What the banks need that takes linear time to find.
#[derive(Clone, Debug)]
pub(super) struct Index {
    boxes: [Boxes; 2],
    are_screens: [bool; 2],
    /// That of [`Bank`].
    pub rounding: f64,
}

impl Index {
    pub fn new(outline: &Outline) -> Self {
        let boxes = both(|side| Boxes::new(outline.curve(SIDES[side]).points()));
        let rounding = 2.0 * rounding(boxes[0].magnitude().max(boxes[1].magnitude()));
        Self { boxes, are_screens: Caps::are_screens(outline, rounding), rounding }
    }
}

impl<'a> Bank<'a> {
    pub(super) fn both(outline: &'a Outline, &Index { ref boxes, are_screens, rounding }: &'a Index) -> [Self; 2] {
        let caps = Caps::new(outline, rounding, are_screens);
        let [skip_first, skip_last] = [0, 1].map(|end| usize::from(caps.is_shared(end)));
        both(|side| {
            let other = outline.curve(SIDES[side].other()).points();
            Self {
                curve: outline.curve(SIDES[side]),
                boxes: &boxes[side],
                inward: if SIDES[side] == outline.right() { 1.0 } else { -1.0 },
                beyond: [other[skip_first], other[other.len() - 1 - skip_last]],
                caps,
                rounding,
            }
        })
    }

    /// The edges that hold the stretch between two positions: at least one.
    #[inline]
    pub fn edges(&self, from: Position, to: Position) -> Range<usize> {
        let first = from.index().min(self.curve.edges() - 1);
        first..(to.index() + usize::from(!to.is_vertex())).max(first + 1)
    }

    /// The unit vector from an edge into the polygon.
    #[inline]
    pub fn normal(&self, edge: usize) -> Coord {
        let points = self.curve.points();
        left(unit(points[edge + 1] - points[edge])) * self.inward
    }

    /// The ring's vertices before and after one of this curve, in the curve's direction.
    #[inline]
    pub fn neighbours(&self, vertex: usize) -> [Coord; 2] {
        let points = self.curve.points();
        [
            vertex.checked_sub(1).map_or(self.beyond[0], |v| points[v]),
            *points.get(vertex + 1).unwrap_or(&self.beyond[1]),
        ]
    }

    /// The foot at a position, for a disc whose centre is in the given direction. Only a vertex leaves that free.
    #[inline(always)]
    pub fn foot(&self, position: Position, direction: Coord) -> Foot {
        let is_free = position.is_vertex() && direction != Coord::zero();
        let normal = if is_free { unit(direction) } else { self.normal(position.index().min(self.curve.edges() - 1)) };
        Foot { position, point: self.curve.point_at(position), normal }
    }

    /// Whether the way from a position toward `x` starts into the polygon. That tells the two sides of a sliver of land
    /// apart. `x` is a computed point, and may have been rounded off an edge or a cap.
    #[inline(always)]
    pub fn faces(&self, position: Position, x: Coord) -> bool {
        let (index, points) = (position.index(), self.curve.points());
        let edge_faces = |p: Coord, q: Coord| {
            cross(q - p, x - p) * self.inward >= -self.rounding * ((q.x - p.x).abs() + (q.y - p.y).abs())
        };
        if !position.is_vertex() {
            return edge_faces(points[index], points[index + 1]);
        }
        let ([before, after], at) = (self.neighbours(index), points[index]);
        match (edge_faces(before, at), edge_faces(at, after)) {
            (first, second) if first == second => first,
            // At a reflex vertex, one edge is enough.
            _ => orient(before, at, after) * self.inward <= 0.0,
        }
    }

    /// Whether a disc with this foot keeps out of the edges that meet there. At a cap's corner it may pass behind one.
    #[inline(always)]
    pub fn admits(&self, foot: &Foot, radius: f64) -> bool {
        // Rounding can put a foot just inside an edge, from where it would overlook the next one.
        let vertex = foot.position.index() + usize::from(foot.position.fraction() > 0.5);
        let off = self.curve.points()[vertex] - foot.point;
        let is_corner = |end: usize| vertex == end * self.curve.edges() && !self.caps.is_shared(end);
        let enters_disc = |neighbour: Coord| {
            let along = neighbour - foot.point;
            let lean = dot(along, foot.normal) - self.rounding;
            lean > 0.0 && lean / norm(along) > LEAN + 4.0 * self.rounding / radius
        };
        off.x.abs().max(off.y.abs()) > 2.0 * self.rounding
            || !self.neighbours(vertex).into_iter().any(enters_disc)
            || is_corner(0)
            || is_corner(1)
    }

    /// Whether a segment touches or crosses the curve, other than by starting at one of the curve's ends.
    pub fn meets(&self, [from, to]: [Coord; 2]) -> bool {
        let points = self.curve.points();
        let is_tip = |p: Coord| p == from && (p == points[0] || p == points[points.len() - 1]);
        self.has_edge_near([from, to], |edge| meeting([from, to], edge).is_some_and(|(place, _)| !is_tip(place)))
    }

    /// Whether one of the edges that could touch a segment passes a test.
    pub(super) fn has_edge_near(&self, [from, to]: [Coord; 2], test: impl Fn([Coord; 2]) -> bool) -> bool {
        let (points, mut found) = (self.curve.points(), false);
        let ball = Ball { centre: (from + to) * 0.5, radius: 0.5 * norm(to - from) + 2.0 * self.rounding };
        self.boxes.search(points, 0..self.curve.edges(), ball, |edge, _, ball| {
            if test([points[edge], points[edge + 1]]) {
                (found, ball.radius) = (true, 0.0);
            }
        });
        found
    }

    /// Whether the straight way between two points of the polygon stays in it.
    pub fn is_open_between(banks: &[Self; 2], from: Coord, to: Coord) -> bool {
        !banks[0].caps.are_crossed(from, to)
            && !banks[0].caps.are_crossed(to, from)
            && banks.iter().all(|bank| !bank.meets([from, to]))
    }

    /// Whether a position, at the given distance from `x`, lies beyond a cap.
    #[inline(always)]
    pub fn is_hidden(&self, x: Coord, distance: f64, position: Position) -> bool {
        self.caps.may_hide_near(x, distance) && {
            let ends = [0, usize::from(!position.is_vertex())].map(|k| self.curve.points()[position.index() + k]);
            self.caps.hide_on_edge(x, ends, position.fraction())
        }
    }
}
