//! Triangles that know their neighbours.

use std::ops::Range;

use geo_types::Coord;

use crate::plane::cross;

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
    /// The rings' vertices in their order, without repeats and closing ones, and then those of
    /// [`refine`](Self::refine). Of several at one point, the triangles use one.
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
    #[inline]
    pub fn corners(&self, t: u32) -> [Coord; 3] {
        [0, 1, 2].map(|k| self.start(3 * t + k))
    }

    /// The area of a triangle.
    #[inline]
    pub fn area(&self, t: u32) -> f64 {
        let [p, q, r] = self.corners(t);
        0.5 * cross(q - p, r - p).abs()
    }

    /// The side that starts where this one ends, in the same triangle.
    #[inline]
    pub fn next(side: u32) -> u32 {
        if side % 3 == 2 { side - 2 } else { side + 1 }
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

    /// The number of the polygon's ring that a side is part of, or `None` for a chord.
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
        self.sides.extend(sides);
        (0..3).filter(|&k| sides[k].twin < first).for_each(|k| self.put(first + k as u32, sides[k]));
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
        let scaled = |p: Coord| robust::Coord { x: p.x * self.scale, y: p.y * self.scale };
        twin != NONE
            && shore == NONE
            && robust::incircle(
                scaled(self.start(twin)),
                scaled(self.start(side)),
                scaled(self.apex(twin)),
                scaled(self.apex(side)),
            ) > 0.0
    }

    /// Flips the given sides, and those that follow from it, until they are Delaunay. Of the four round each flip,
    /// the first `FOLLOW` are looked at; two are enough if all the sides face one new vertex.
    #[inline(always)]
    pub(super) fn restore<const FOLLOW: usize>(&mut self, doubtful: &mut Vec<u32>) {
        while let Some(side) = doubtful.pop() {
            if self.wants_flip(side) {
                let round = self.flip(side);
                doubtful.extend_from_slice(&round[..FOLLOW]);
            }
        }
    }

    /// Drops all but some triangles. Those left are numbered by their vertices alone, and so lie in the rings' order.
    pub(super) fn keep(&mut self, is_kept: impl Fn(u32) -> bool) {
        let first_side = |t: u32| {
            let side = (3 * t..3 * t + 3).min_by_key(|&side| self.vertex(side)).expect("a triangle has sides");
            (u64::from(self.vertex(side)) << 32 | u64::from(self.vertex(Self::next(side))), side)
        };
        let mut firsts: Vec<(u64, u32)> = self.triangles().filter(|&t| is_kept(t)).map(first_side).collect();
        firsts.sort_unstable_by_key(|first| first.0);
        let old = || firsts.iter().flat_map(|&(_, side)| [side, Self::next(side), Self::previous(side)]);
        let mut renamed = vec![NONE; self.sides.len()];
        old().zip(0..).for_each(|(side, new)| renamed[side as usize] = new);
        let moved = |side: Side| Side { twin: renamed.get(side.twin as usize).copied().unwrap_or(NONE), ..side };
        self.sides = old().map(|side| moved(self.side(side))).collect();
    }
}
