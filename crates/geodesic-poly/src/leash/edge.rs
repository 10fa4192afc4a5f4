//! Reaching the inside of an edge, through the funnel between the leashes to its two ends.

use geo_types::Coord;

use super::Leashes;
use super::path::Trail;
use super::spot::Spot;
use crate::gallop::gallop;
use crate::plane::{Foot, dot, foot};
use crate::{Position, Side};

/// The point of a curve, or of a part of it, with the shortest leash to a given place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The length of that leash.
    pub distance: f64,
    /// The edge that holds the point, at its end if need be.
    pub edge: usize,
    /// The point.
    pub position: Position,
}

/// The last stop that a path to the inside of an edge shares with one of the trails to its ends.
pub(crate) struct Fork<'a> {
    pub trail: &'a Trail,
    pub stop: u32,
    pub vertex: u32,
}

impl Leashes {
    /// The distance from a place on `side` to an edge of the other curve: a wall or a floor of the free-space diagram.
    #[inline]
    pub fn to_edge(&self, side: Side, from: Position, edge: usize) -> Nearest {
        let first = self.trail_from(side, from, edge);
        let along = self.edge_vector(side.other(), edge);
        if dot(self.last_step(&first), along) >= 0.0 {
            return Nearest { distance: self.trail_length(&first), edge, position: Position::vertex(edge) };
        }
        let second = self.trail_from(side, from, edge + 1);
        if dot(self.last_step(&second), along) <= 0.0 {
            return Nearest { distance: self.trail_length(&second), edge, position: Position::vertex(edge + 1) };
        }
        self.inside_edge([&first, &second], along, edge)
    }

    /// The shortest path from a place on `side` to a vertex of the other curve.
    #[inline(always)]
    pub(crate) fn trail_from(&self, side: Side, from: Position, vertex: usize) -> Trail {
        if from.is_vertex() {
            self.vertex_trail(side, from.index(), vertex)
        } else {
            self.trail_from_inside(side, from, vertex)
        }
    }

    #[inline(always)]
    pub(crate) fn vertex_trail(&self, side: Side, from: usize, to: usize) -> Trail {
        let (from, to) = (self.outline.ring_index(side, from) as u32, self.outline.ring_index(side.other(), to) as u32);
        self.trail(
            None,
            if side == self.outline.right() { self.bridge(from, to) } else { self.bridge(to, from).reversed() },
        )
    }

    fn trail_from_inside(&self, side: Side, from: Position, vertex: usize) -> Trail {
        let end = |k| self.vertex_trail(side.other(), vertex, from.index() + k);
        self.trail_from_spot([&end(0), &end(1)], side, self.spot_on(side, from))
    }

    /// The way from inside an edge on `side` to the vertex from which `ends` lead to the ends of that edge.
    pub(crate) fn trail_from_spot(&self, ends: [&Trail; 2], side: Side, spot: Spot) -> Trail {
        let fork = self.fork_to_point(ends, side, spot);
        self.trail(Some(spot), Self::path_to(fork.trail, fork.stop, fork.vertex).reversed())
    }

    #[inline(always)]
    pub(crate) fn edge_vector(&self, side: Side, edge: usize) -> Coord {
        let points = self.curve(side).points();
        points[edge + 1] - points[edge]
    }

    /// A place inside an edge.
    #[inline(always)]
    pub(crate) fn spot_on(&self, side: Side, place: Position) -> Spot {
        let points = self.curve(side).points();
        Spot { from: points[place.index()], to: points[place.index() + 1], fraction: place.fraction() }
    }

    /// The last segment of a trail, as a vector; zero if it has none.
    #[inline(always)]
    pub(crate) fn last_step(&self, trail: &Trail) -> Coord {
        let before = self.stop(trail, trail.last.saturating_sub(1));
        -self.spot(trail, before).seen_from(self.at(trail.path.0[1].from))
    }

    /// The nearest point of an edge when it is at neither end.
    pub(crate) fn inside_edge(&self, ends: [&Trail; 2], along: Coord, edge: usize) -> Nearest {
        let fork = self.fork(ends, |arm, p, q| dot(p.seen_from(q), along) * [-1.0, 1.0][arm] > 0.0);
        let offset = self.spot(fork.trail, fork.vertex).seen_from(self.at(ends[0].path.0[1].from));
        let Foot { distance: rest, fraction, .. } = foot(offset, along);
        let distance = self.length_to(fork.trail, fork.stop, fork.vertex) + rest;
        Nearest { distance, edge, position: Position::new(edge, fraction) }
    }

    /// The way to a point inside an edge of the curve on `side`.
    pub(crate) fn fork_to_point<'a>(&self, ends: [&'a Trail; 2], side: Side, target: Spot) -> Fork<'a> {
        // Facing the right curve from inside, its earlier vertex is on the right.
        let sign = if side == self.outline.right() { -1.0 } else { 1.0 };
        self.fork(ends, |arm, p, q| p.turn(q, target) * [sign, -sign][arm] >= 0.0)
    }

    /// Searches the funnel between two trails from one start. `uses(arm, p, q)` tells whether the wanted path uses the
    /// segment from `p` to `q`, which is on that arm alone.
    ///
    /// Both trails have every vertex that they touch, so their common part has the same numbers in both.
    #[inline(always)]
    fn fork<'a>(&self, ends: [&'a Trail; 2], uses: impl Fn(usize, Spot, Coord) -> bool) -> Fork<'a> {
        if ends[0].last == 1 && ends[1].last == 1 {
            return Fork { trail: ends[0], stop: 0, vertex: self.stop(ends[0], 0) };
        }
        let shared =
            |arm: usize, k: u32, v: u32| k == 0 || (k <= ends[1 - arm].last && self.stop(ends[1 - arm], k) == v);
        let used = |arm: usize, k: u32, v: u32| {
            k < ends[arm].last && uses(arm, self.spot(ends[arm], self.stop(ends[arm], k - 1)), self.at(v))
        };
        let back = gallop(ends[0].last as usize, |back| {
            let k = ends[0].last - back as u32;
            let v = self.stop(ends[0], k);
            shared(0, k, v) || used(0, k, v)
        });
        let stop = ends[0].last - back as u32;
        let vertex = self.stop(ends[0], stop);
        if ends[1].last <= stop + 1 || !shared(0, stop, vertex) {
            return Fork { trail: ends[0], stop, vertex };
        }
        let back = gallop((ends[1].last - stop) as usize, |back| {
            let k = ends[1].last - back as u32;
            used(1, k, self.stop(ends[1], k))
        });
        let stop = ends[1].last - back as u32;
        Fork { trail: ends[1], stop, vertex: self.stop(ends[1], stop) }
    }
}
