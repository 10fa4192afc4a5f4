//! One curve as an obstacle: the point of it that a disc touches first.
//!
//! All vertices of the polygon are on the two curves, so the nearest point of the two is always in plain sight. Straight
//! lines do, except that they must not leave through a cap.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::{Curve, Leashes, Position};

use super::boxes::{Ball, Boxes};
use crate::geometry::{SIDES, cross, dot, left, norm, orient, project, unit};

/// By how much, in radians, the normal at a vertex may lean over one of its edges.
const LEAN: f64 = 1e-4;

/// A point of a curve that a disc touches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub position: Position,
    pub point: Coord,
    /// The unit vector toward the disc's centre.
    pub normal: Coord,
}

/// The point of a curve that is nearest to a given one.
#[derive(Clone, Copy)]
pub(crate) struct Touch {
    pub foot: Foot,
    pub distance: f64,
    /// Whether the given point is on the polygon's side of the curve there.
    pub is_inside: bool,
    /// Whether a nearer point was passed over because it lies beyond a cap.
    pub is_shielded: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Bank<'a> {
    pub curve: &'a Curve,
    boxes: &'a Boxes,
    /// 1 if the interior is on the left, else −1.
    pub inward: f64,
    /// The ring's vertices before the curve's first and after its last.
    beyond: [Coord; 2],
    /// The straight edges between the curves' starts and between their ends, with the interior on their left.
    pub caps: [Option<[Coord; 2]>; 2],
    /// How far rounding can move a computed point.
    pub rounding: f64,
}

impl<'a> Bank<'a> {
    pub(super) fn both(leashes: &'a Leashes, boxes: &'a [Boxes; 2]) -> [Self; 2] {
        let right = leashes.outline().right();
        let [on_right, on_left] = [right, right.other()].map(|side| leashes.curve(side).points());
        let caps = [[on_left[0], on_right[0]], [on_right[on_right.len() - 1], on_left[on_left.len() - 1]]];
        let caps = caps.map(|cap| (cap[0] != cap[1]).then_some(cap));
        let rounding = 8.0 * f64::EPSILON * boxes[0].magnitude().max(boxes[1].magnitude());
        [0, 1].map(|side| {
            let (other, shared) = (leashes.curve(SIDES[1 - side]).points(), caps.map(|cap| usize::from(cap.is_none())));
            Self {
                curve: leashes.curve(SIDES[side]),
                boxes: &boxes[side],
                inward: if SIDES[side] == right { 1.0 } else { -1.0 },
                beyond: [other[shared[0]], other[other.len() - 1 - shared[1]]],
                caps,
                rounding,
            }
        })
    }

    /// The edges that hold the stretch between two places: at least one.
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

    /// The foot at a position, for a disc whose centre is in the given direction.
    #[inline]
    pub fn foot(&self, position: Position, direction: Coord) -> Foot {
        let is_free = position.is_vertex() && direction != Coord::zero();
        let normal = if is_free { unit(direction) } else { self.normal(position.index().min(self.curve.edges() - 1)) };
        Foot { position, point: self.curve.point_at(position), normal }
    }

    /// What rounding took from a foot's point. Between edges that are nearly in line, a disc's radius depends on it.
    #[inline]
    pub fn rest(&self, foot: &Foot) -> Coord {
        let (points, index) = (self.curve.points(), foot.position.index());
        match foot.position.fraction() {
            0.0 => Coord::zero(),
            fraction @ ..0.5 => (points[index] - foot.point) + (points[index + 1] - points[index]) * fraction,
            fraction => (points[index + 1] - foot.point) + (points[index] - points[index + 1]) * (1.0 - fraction),
        }
    }

    /// Whether the way from a place on the curve toward `x` starts into the polygon. `x` is a computed point, and may
    /// have been rounded off an edge or a cap.
    #[inline]
    fn faces(&self, position: Position, x: Coord) -> bool {
        let (index, points) = (position.index(), self.curve.points());
        let is_inside = |p: Coord, q: Coord| {
            cross(q - p, x - p) * self.inward >= -self.rounding * ((q.x - p.x).abs() + (q.y - p.y).abs())
        };
        if !position.is_vertex() {
            return is_inside(points[index], points[index + 1]);
        }
        let ([before, after], at) = (self.neighbours(index), points[index]);
        match (is_inside(before, at), is_inside(at, after)) {
            (first, second) if first == second => first,
            _ => orient(before, at, after) * self.inward <= 0.0,
        }
    }

    /// Whether a disc with this foot keeps out of the edges that meet there. At a cap's corner it may pass behind one.
    #[inline]
    pub fn admits(&self, foot: &Foot, radius: f64) -> bool {
        // Rounding can put a foot just inside an edge, from where it would overlook the next one.
        let vertex = foot.position.index() + usize::from(foot.position.fraction() > 0.5);
        let off = self.curve.points()[vertex] - foot.point;
        let is_corner = |end: usize| vertex == end * self.curve.edges() && self.caps[end].is_some();
        let enters = |neighbour: Coord| {
            let along = neighbour - foot.point;
            let lean = dot(along, foot.normal) - self.rounding;
            lean > 0.0 && lean / norm(along) > LEAN + 4.0 * self.rounding / radius
        };
        off.x.abs().max(off.y.abs()) > 2.0 * self.rounding
            || !self.neighbours(vertex).into_iter().any(enters)
            || is_corner(0)
            || is_corner(1)
    }

    /// Whether the straight way from `x` to `target`, a point of `segment`, leaves the polygon through a cap.
    ///
    /// Rounding may have moved `x` and `target` to either side of the cap, and the segment's ends by up to `blur`.
    #[inline]
    pub fn is_beyond_cap(&self, x: Coord, target: Coord, segment: [Coord; 2], blur: f64) -> bool {
        self.caps.iter().flatten().any(|&[p, q]| {
            let is_outside = |end: Coord| orient(p, q, end) < -blur * norm(q - p);
            orient(p, q, target) < 0.0 && segment.into_iter().any(is_outside) && {
                let height = cross(q - p, x - p) / norm(q - p);
                if height.abs() <= self.rounding {
                    dot(x - p, x - q) < 0.0
                } else {
                    height > 0.0 && orient(x, target, p) < 0.0 && orient(x, target, q) > 0.0
                }
            }
        })
    }

    /// The point of the given edges that is nearest to `x`, if one is within `limit`.
    pub fn nearest(&self, x: Coord, edges: Range<usize>, limit: f64) -> Option<Touch> {
        let (mut best, ball) = (None, Ball { centre: x, radius: limit + 2.0 * self.rounding });
        self.boxes.search(self.curve.points(), edges.clone(), ball, |edge, squared, ball| {
            (ball.radius, best) = (squared.sqrt(), Some(edge));
        });
        let (position, offset) = self.project(x, best?);
        let distance = norm(offset);
        if self.faces(position, x) && !self.is_hidden(x, distance, position) {
            return Some(Touch { foot: self.foot(position, offset), distance, is_inside: true, is_shielded: false });
        }
        self.nearest_in_sight(x, edges, ball)
    }

    /// The place on an edge that is nearest to `x`, and the vector from there to `x`.
    #[inline]
    fn project(&self, x: Coord, edge: usize) -> (Position, Coord) {
        let (fraction, offset) = project(x, self.curve.points()[edge], self.curve.points()[edge + 1]);
        (Position::new(edge, fraction), offset)
    }

    /// The same search with a look at each candidate, for when the nearest of all is hidden or faces away.
    #[cold]
    fn nearest_in_sight(&self, x: Coord, edges: Range<usize>, ball: Ball) -> Option<Touch> {
        let (mut best, mut shielded) = (None::<(Position, Coord, f64, bool)>, f64::INFINITY);
        self.boxes.search(self.curve.points(), edges, ball, |edge, _, ball| {
            let (mut position, mut offset) = self.project(x, edge);
            let mut distance = norm(offset);
            if self.is_hidden(x, distance, position) {
                shielded = shielded.min(distance);
                // A cap can hide all of the first or the last edge but the corner.
                let corners = [0, self.curve.edges()].into_iter().filter(|corner| (edge..edge + 2).contains(corner));
                let ways = corners.map(|corner| (Position::vertex(corner), x - self.curve.points()[corner]));
                let seen =
                    ways.filter(|&(corner, way)| norm(way) < ball.radius && !self.is_hidden(x, norm(way), corner));
                let Some(corner) = seen.min_by(|p, q| norm(p.1).total_cmp(&norm(q.1))) else { return };
                (position, offset, distance) = (corner.0, corner.1, norm(corner.1));
            }
            // Of the two sides of a sliver of land, which rounding cannot tell apart, the one that faces `x` wins.
            let is_inside = self.faces(position, x);
            let score = |distance: f64, is_inside: bool| distance + if is_inside { 0.0 } else { self.rounding };
            if best.is_none_or(|best| score(distance, is_inside) < score(best.2, best.3)) {
                best = Some((position, offset, distance, is_inside));
                ball.radius = score(distance, is_inside);
            }
        });
        best.map(|(position, offset, distance, is_inside)| Touch {
            foot: self.foot(position, offset),
            distance,
            is_inside,
            is_shielded: shielded < distance,
        })
    }

    /// Like [`nearest`](Self::nearest), at any distance. If caps hide all the edges, their start stands in as endlessly far.
    pub fn touch(&self, x: Coord, edges: Range<usize>) -> Touch {
        self.nearest(x, edges.clone(), f64::INFINITY).unwrap_or_else(|| Touch {
            foot: self.foot(Position::vertex(edges.start), Coord::zero()),
            distance: f64::INFINITY,
            is_inside: false,
            is_shielded: true,
        })
    }

    /// Grows a disc from `start` along its normal until it touches the given edges, up to a radius of `limit`.
    ///
    /// `start` may be on either curve, and `rest` is its [rest](Self::rest) there.
    pub fn grow(&self, start: &Foot, rest: Coord, edges: Range<usize>, limit: f64) -> Option<(f64, Foot)> {
        let is_in_sight = |radius: f64, position: Position| {
            let centre = start.point + start.normal * radius;
            (!position.is_vertex() || radius <= self.rounding || self.faces(position, centre))
                && !self.is_hidden(centre, radius, position)
        };
        let first = self.first_hit(start, rest, edges.clone(), limit, |_, _| true)?;
        let (radius, position) =
            if is_in_sight(first.0, first.1) { first } else { self.first_hit(start, rest, edges, limit, is_in_sight)? };
        Some((radius, self.foot(position, (start.point - self.curve.point_at(position)) + start.normal * radius)))
    }

    /// The least radius at which the disc touches a place that `counts`, and that place.
    #[inline(always)]
    fn first_hit(
        &self,
        start: &Foot,
        rest: Coord,
        edges: Range<usize>,
        limit: f64,
        counts: impl Fn(f64, Position) -> bool,
    ) -> Option<(f64, Position)> {
        let (points, mut best) = (self.curve.points(), None);
        let ball_of = |radius: f64| Ball { centre: start.point + start.normal * radius, radius };
        self.boxes.search(points, edges, ball_of(limit * (1.0 + 1e-9) + 2.0 * self.rounding), |edge, _, ball| {
            let [offset, from_end] = [edge, edge + 1].map(|vertex| (start.point - points[vertex]) + rest);
            let (along, normal) = (points[edge + 1] - points[edge], self.normal(edge));
            // From the nearer end, so that a start just beside the edge keeps its digits.
            let height = dot(normal, if dot(offset + from_end, along) < 0.0 { offset } else { from_end });
            let turn = normal - start.normal;
            let radius = 2.0 * height.max(0.0) / dot(turn, turn);
            let ahead = dot(offset + start.normal * radius, along);
            if height > -self.rounding && 0.0 < ahead && ahead < dot(along, along) && radius < ball.radius {
                let position = Position::new(edge, ahead / dot(along, along));
                if counts(radius, position) {
                    (*ball, best) = (ball_of(radius), Some((radius, position)));
                    return;
                }
            }
            for (vertex, way) in [(edge, -offset), (edge + 1, -from_end)] {
                let radius = 0.5 * dot(way, way) / dot(way, start.normal);
                if 0.0 < radius && radius < ball.radius && counts(radius, Position::vertex(vertex)) {
                    (*ball, best) = (ball_of(radius), Some((radius, Position::vertex(vertex))));
                }
            }
        });
        best
    }

    /// False if no cap is within `distance` of `x`; true if one may be.
    #[inline(always)]
    pub fn is_near_cap(&self, x: Coord, distance: f64) -> bool {
        self.caps.iter().flatten().any(|&[p, q]| {
            let reach = distance + (q.x - p.x).abs() + (q.y - p.y).abs();
            dot(x - p, x - p) <= reach * reach
        })
    }

    /// Whether a place on the curve, at the given distance from `x`, lies beyond a cap.
    #[inline(always)]
    pub fn is_hidden(&self, x: Coord, distance: f64, position: Position) -> bool {
        self.is_near_cap(x, distance) && {
            let ends = [0, usize::from(!position.is_vertex())].map(|k| self.curve.points()[position.index() + k]);
            self.is_beyond_cap(x, self.curve.point_at(position), ends, 0.0)
        }
    }
}
