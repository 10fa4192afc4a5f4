//! One leash, between any two places.

use geo_types::{Coord, LineString};

use super::Leashes;
use super::path::Trail;
use super::spot::Spot;
use crate::gallop::gallop;
use crate::plane::{lerp, norm, turns_left};
use crate::{Position, Side};

/// The shortest path inside the polygon from a place on `a` to a place on `b`. It has every vertex that it touches.
#[derive(Clone, Copy)]
pub struct Leash<'a> {
    leashes: &'a Leashes,
    /// The leash follows this up to stop `leaves`, and goes from there straight to `end`.
    trail: Trail,
    leaves: u32,
    end: Option<Spot>,
    length: f64,
}

impl Leashes {
    /// The length of the leash between a place on `a` and a place on `b`.
    #[inline]
    pub fn length(&self, a: Position, b: Position) -> f64 {
        if b.is_vertex() { self.trail_length(&self.trail_from(Side::A, a, b.index())) } else { self.leash(a, b).length }
    }

    /// The leash between a place on `a` and a place on `b`.
    pub fn leash(&self, a: Position, b: Position) -> Leash<'_> {
        if b.is_vertex() {
            let trail = self.trail_from(Side::A, a, b.index());
            return Leash { leashes: self, trail, leaves: trail.last, end: None, length: self.trail_length(&trail) };
        }
        let (i, j, end) = (a.index(), b.index(), self.spot_on(Side::B, b));
        let (trail, next) = if a.is_vertex() {
            (self.vertex_trail(Side::A, i, j), self.vertex_trail(Side::A, i, j + 1))
        } else {
            let start = self.spot_on(Side::A, a);
            let (before, after) = (self.vertex_trail(Side::B, j, i), self.vertex_trail(Side::B, j + 1, i + 1));
            if before.last == 1 && after.last == 1 && self.face_each_other(start, end) {
                let (trail, length) = (self.trail(Some(start), before.path.reversed()), norm(start.vector_to(end)));
                return Leash { leashes: self, trail, leaves: 0, end: Some(end), length };
            }
            (
                self.trail_from_spot([&before, &self.vertex_trail(Side::B, j, i + 1)], Side::A, start),
                self.trail_from_spot([&self.vertex_trail(Side::B, j + 1, i), &after], Side::A, start),
            )
        };
        let fork = self.fork_to_point([&trail, &next], Side::B, end);
        let bend = self.spot(fork.trail, fork.vertex);
        let length = self.length_to(fork.trail, fork.stop, fork.vertex) + norm(bend.vector_to(end));
        Leash { leashes: self, trail: *fork.trail, leaves: fork.stop, end: Some(end), length }
    }

    /// Whether the edges of a spot on `a` and a spot on `b` are opposite sides of a convex quadrilateral.
    #[inline(always)]
    fn face_each_other(&self, a: Spot, b: Spot) -> bool {
        let (right, left) = self.outline.right().order(a, b);
        let is_inside = |from, to, edge: Spot| turns_left(to, edge.from, from) && turns_left(to, edge.to, from);
        is_inside(right.from, right.to, left) && is_inside(left.to, left.from, right)
    }
}

impl Leash<'_> {
    /// Its length.
    #[inline]
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The number of its straight segments: 0 at an end that the curves share.
    #[inline]
    pub fn segments(&self) -> usize {
        self.leaves as usize + usize::from(self.end.is_some())
    }

    /// Its point number `k`, from 0 on `a` to [`segments`](Self::segments) on `b`; past that, the last. O(log n).
    #[inline]
    pub fn point(&self, k: usize) -> Coord {
        match self.end {
            Some(end) if k > self.leaves as usize => end.point(),
            _ => self
                .leashes
                .spot(&self.trail, self.leashes.stop(&self.trail, k.min(self.leaves as usize) as u32))
                .point(),
        }
    }

    /// Its length up to [point](Self::point) number `k`. O(log n).
    #[inline]
    pub fn length_to(&self, k: usize) -> f64 {
        if k > self.leaves as usize {
            return self.length;
        }
        self.leashes.length_to(&self.trail, k as u32, self.leashes.stop(&self.trail, k as u32))
    }

    /// The point at a distance along it from `a`, held to its ends. O(log² n).
    pub fn point_at(&self, distance: f64) -> Coord {
        let k = gallop(self.segments(), |k| self.length_to(k + 1) > distance);
        if k == self.segments() {
            return self.point(k);
        }
        let (before, after) = (self.length_to(k), self.length_to(k + 1));
        lerp(self.point(k), self.point(k + 1), ((distance - before) / (after - before)).max(0.0))
    }

    /// All its points, from `a` to `b`: at least two, so the same one twice if it has no length.
    pub fn to_line_string(&self) -> LineString {
        (0..=self.segments().max(1)).map(|k| self.point(k)).collect()
    }
}

impl std::fmt::Debug for Leash<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Leash").field(&self.to_line_string()).finish()
    }
}
