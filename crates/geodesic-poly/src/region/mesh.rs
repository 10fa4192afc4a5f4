//! Triangles that know their neighbours.

use std::ops::Range;

use geo_types::Coord;

use crate::plane::{bounds, cross, dot};

pub(super) const NONE: u32 = u32::MAX;

/// With six sides to a vertex, and a few feet, all indices then fit in 32 bits.
pub(super) const MAX_VERTICES: usize = 100_000_000;

/// The triangles of a [`Region`](super::Region).
///
/// Triangle `t` has the *sides* `3t`, `3t + 1` and `3t + 2`, counter-clockwise. A side is part of a ring, or it is a
/// chord and has a twin that runs the other way. Methods panic on a triangle or side that does not exist.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub(super) points: Vec<Coord>,
    pub(super) sides: Vec<Side>,
    /// A power of two that keeps the fourth powers of lengths in range.
    pub(super) scale: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub from: u32,
    pub twin: u32,
    /// Twice the number of the ring along it, plus 1 if it runs against that ring; `NONE` for a chord.
    pub shore: u32,
}

impl Side {
    pub fn chord(from: u32, twin: u32) -> Self {
        Self { from, twin, shore: NONE }
    }
}

impl Mesh {
    /// No triangles yet, and room for so many sides.
    pub(super) fn of_points(points: Vec<Coord>, sides: usize) -> Self {
        let (low, high) = bounds(points.iter().copied());
        let scale = 0.5_f64.powi((high.x - low.x).max(high.y - low.y).log2() as i32);
        Self { points, sides: Vec::with_capacity(sides), scale }
    }

    /// The vertices of the [rings](super::Region::rings) in their order, each once, and then those of
    /// [`refine`](Self::refine).
    #[inline]
    pub fn points(&self) -> &[Coord] {
        &self.points
    }

    /// The numbers of all triangles.
    #[inline]
    pub fn triangles(&self) -> Range<u32> {
        0..self.sides.len() as u32 / 3
    }

    /// The numbers of all sides.
    #[inline]
    pub fn sides(&self) -> Range<u32> {
        0..self.sides.len() as u32
    }

    /// The corners of a triangle, at which its three sides start.
    #[inline(always)]
    pub fn corners(&self, t: u32) -> [Coord; 3] {
        let [a, b, c] = self.sides.as_chunks().0[t as usize];
        [self.points[a.from as usize], self.points[b.from as usize], self.points[c.from as usize]]
    }

    /// The area of a triangle.
    #[inline(always)]
    pub fn area(&self, t: u32) -> f64 {
        let [p, q, r] = self.corners(t);
        0.5 * cross(q - p, r - p).abs()
    }

    /// The side that starts where this one ends, in the same triangle.
    #[inline]
    pub fn next(side: u32) -> u32 {
        if (side + 1).is_multiple_of(3) { side - 2 } else { side + 1 }
    }

    /// The side that ends where this one starts, in the same triangle.
    #[inline]
    pub fn previous(side: u32) -> u32 {
        if side.is_multiple_of(3) { side + 2 } else { side - 1 }
    }

    /// The index in [`points`](Self::points) at which a side starts.
    #[inline]
    pub fn vertex(&self, side: u32) -> u32 {
        self.side(side).from
    }

    /// The points at which a side starts and ends.
    #[inline]
    pub fn ends(&self, side: u32) -> [Coord; 2] {
        [self.start(side), self.start(Self::next(side))]
    }

    /// The same chord in the neighbouring triangle, or `None` on a ring.
    #[inline]
    pub fn twin(&self, side: u32) -> Option<u32> {
        Some(self.side(side).twin).filter(|&twin| twin != NONE)
    }

    /// The number of the [ring](super::Region::rings) that a side is part of, or `None` for a chord.
    #[inline]
    pub fn ring(&self, side: u32) -> Option<usize> {
        Some(self.side(side).shore).filter(|&shore| shore != NONE).map(|shore| shore as usize / 2)
    }

    #[inline(always)]
    pub(super) fn side(&self, side: u32) -> Side {
        self.sides[side as usize]
    }

    #[inline(always)]
    pub(super) fn start(&self, side: u32) -> Coord {
        self.points[self.side(side).from as usize]
    }

    /// The corner of its triangle that a side faces.
    #[inline(always)]
    pub(super) fn apex(&self, side: u32) -> Coord {
        self.start(Self::previous(side))
    }

    /// The sides that start where this one does, counter-clockwise from it. Triangles must surround that vertex.
    #[inline]
    pub(super) fn round(&self, first: u32) -> impl Iterator<Item = u32> {
        let onward = move |&side: &u32| Some(self.side(Self::previous(side)).twin).filter(|&next| next != first);
        std::iter::successors(Some(first), onward)
    }

    /// Writes a side, and tells its twin.
    #[inline(always)]
    pub(super) fn put(&mut self, slot: u32, side: Side) {
        self.sides[slot as usize] = side;
        if side.twin != NONE {
            self.sides[side.twin as usize].twin = slot;
        }
    }

    /// Adds a triangle. Twins among the sides that follow must name these in turn.
    #[inline(always)]
    pub(super) fn push(&mut self, sides: [Side; 3]) {
        let first = self.sides.len() as u32;
        self.sides.extend_from_slice(&sides);
        for (slot, side) in (first..).zip(&sides) {
            if side.twin < first {
                self.sides[side.twin as usize].twin = slot;
            }
        }
    }

    /// Swaps a chord for the other diagonal of its two triangles. Returns the four sides round them: first the two
    /// that face the corner which `side` faced.
    #[inline(always)]
    pub(super) fn flip(&mut self, side: u32) -> [u32; 4] {
        let twin = self.side(side).twin;
        let (before, twin_before) = (Self::previous(side), Self::previous(twin));
        let (own, other) = (self.side(before), self.side(twin_before));
        self.put(side, other);
        self.put(twin, own);
        self.sides[before as usize] = Side::chord(own.from, twin_before);
        self.sides[twin_before as usize] = Side::chord(other.from, before);
        [side, Self::next(twin), Self::next(side), twin]
    }

    /// Whether a side is a chord whose apex is strictly inside the circle round the triangle across it.
    #[inline(always)]
    fn wants_flip(&self, side: u32) -> bool {
        let Side { twin, shore, .. } = self.side(side);
        twin != NONE
            && shore == NONE
            && is_in_circle([self.start(twin), self.start(side), self.apex(twin)], self.apex(side), self.scale)
    }

    /// Flips the given sides, and those that follow from it, until they are Delaunay. Of the four round each flip,
    /// the first `FOLLOW` are looked at; two are enough if all the sides face one new vertex. `flipped` gets all four.
    #[inline(always)]
    pub(super) fn restore<const FOLLOW: usize>(&mut self, doubtful: &mut Vec<u32>, mut flipped: impl FnMut([u32; 4])) {
        while let Some(side) = doubtful.pop() {
            if self.wants_flip(side) {
                let round = self.flip(side);
                doubtful.extend_from_slice(&round[..FOLLOW]);
                flipped(round);
            }
        }
    }

    /// The wet triangles, with vertices and rings numbered by those of the `rings` that are there.
    pub(super) fn extract<'a>(&self, is_wet: &[bool], rings: impl Iterator<Item = Option<&'a [(u32, u32)]>>) -> Self {
        let (mut names, mut points) = (vec![NONE; self.points.len()], Vec::with_capacity(self.points.len()));
        let (mut shores, mut kept) = (Vec::new(), 0);
        for ring in rings {
            shores.push(2 * kept);
            kept += u32::from(ring.is_some());
            for &(v, _) in ring.unwrap_or_default() {
                if names[v as usize] == NONE {
                    names[v as usize] = points.len() as u32;
                    points.push(self.points[v as usize]);
                }
            }
        }
        let wet = self.triangles().filter(|&t| is_wet[t as usize]);
        let mut sides = self.sorted(wet, |v| names[v as usize]);
        sides
            .iter_mut()
            .filter(|side| side.shore != NONE)
            .for_each(|side| side.shore = shores[side.shore as usize / 2]);
        Self { points, sides, scale: self.scale }
    }

    /// The sides of some triangles with their vertices renamed, in an order that those names alone decide.
    pub(super) fn sorted(&self, triangles: impl Iterator<Item = u32>, name: impl Fn(u32) -> u32) -> Vec<Side> {
        // A counting sort by the least vertex. Few triangles share that, and the vertex after it orders them.
        let (mut firsts, mut ends) = (Vec::with_capacity(self.sides.len() / 3), vec![0_u32; self.points.len() + 1]);
        for t in triangles {
            let [a, b, c] = [name(self.vertex(3 * t)), name(self.vertex(3 * t + 1)), name(self.vertex(3 * t + 2))];
            let first = [a, b, c, 3 * t];
            let first = if b < first[0] { [b, c, a, 3 * t + 1] } else { first };
            let first = if c < first[0] { [c, a, b, 3 * t + 2] } else { first };
            ends[first[0] as usize + 1] += 1;
            firsts.push(first);
        }
        (1..ends.len()).for_each(|v| ends[v] += ends[v - 1]);
        let mut order = vec![[0; 4]; firsts.len()];
        for first in firsts {
            order[ends[first[0] as usize] as usize] = first;
            ends[first[0] as usize] += 1;
        }
        order.chunk_by_mut(|p, q| p[0] == q[0]).for_each(|fan| fan.sort_unstable_by_key(|first| first[1]));
        let (mut renamed, mut sides) = (vec![NONE; self.sides.len()], Vec::with_capacity(4 * order.len()));
        for [a, b, c, first] in order {
            let (second, third, new) = (Self::next(first), Self::previous(first), sides.len() as u32);
            (renamed[first as usize], renamed[second as usize], renamed[third as usize]) = (new, new + 1, new + 2);
            let named = |from: u32, side: u32| Side { from, ..self.side(side) };
            sides.extend_from_slice(&[named(a, first), named(b, second), named(c, third)]);
        }
        sides.iter_mut().for_each(|side| side.twin = renamed.get(side.twin as usize).copied().unwrap_or(NONE));
        sides
    }
}

/// Whether `d` is strictly inside the circle round a counter-clockwise triangle, exactly.
#[inline(always)]
fn is_in_circle([a, b, c]: [Coord; 3], d: Coord, scale: f64) -> bool {
    // The first stage of `robust::incircle`, here so that it is inlined, with a coarser bound on its terms.
    let (u, v, w) = ((a - d) * scale, (b - d) * scale, (c - d) * scale);
    let (uu, vv, ww) = (dot(u, u), dot(v, v), dot(w, w));
    let det = uu * cross(v, w) + vv * cross(w, u) + ww * cross(u, v);
    if det.abs() > 8.0 * f64::EPSILON * (uu * vv + vv * ww + ww * uu) {
        return det > 0.0;
    }
    // Most ties among pixels are rectangles, and the later stages are slow.
    let is_box = |a: Coord, b: Coord| a.x == c.x && c.y == b.y && b.x == d.x && d.y == a.y;
    let scaled = |p: Coord| robust::Coord { x: p.x * scale, y: p.y * scale };
    !is_box(a, b) && !is_box(b, a) && robust::incircle(scaled(a), scaled(b), scaled(c), scaled(d)) > 0.0
}
