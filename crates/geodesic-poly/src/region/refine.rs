//! Splitting long edges, so that chords run straight across the water.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use geo_types::Coord;

use super::mesh::{Mesh, NONE, Side};
use crate::plane::{cross, dot, lerp, lower, norm, orient, rounding};

/// An edge is split only this far from its ends, as a part of the way across the water: nearer, the chord to the end
/// is square enough. It is no simple fraction, so that no grid falls on it.
const ASIDE: f64 = 0.2617;

/// A vertex is near an end of an edge at these parts of its length. Nearer still, the two rings touched.
const NEAR_END: Range<f64> = 1e-5..0.2387;

/// The edge is then split this many times as far from that end.
const PAST: f64 = 1.37;

/// Four points are taken to be on one circle if the angles that face a chord miss 180° by less than this, in radians.
/// That is far above what turning a shape does to them.
const TIE: f64 = 1e-6;

/// Far from the origin they may miss it by so many roundings more, as they do where rings were parted, up to this angle.
const PARTED: (f64, f64) = (256.0, 1e-3);

impl Mesh {
    /// Splits the rings' edges at the feet of the vertices that face them, but for those edges whose two ends
    /// `is_whole` accepts. A foot may miss its edge by rounding.
    ///
    /// The chords then follow the discs that fit into the region, however long its edges are, with O(n) new vertices.
    /// Between chords that are equally good the vertices' order decides, so a turned region has the same triangles.
    pub fn refine(&mut self, is_whole: impl Fn([Coord; 2]) -> bool) {
        let given = self.points.len() as u32;
        // Most shapes get fewer feet than they have vertices.
        self.points.reserve(self.points.len());
        self.sides.reserve(self.sides.len());
        let list = || Vec::with_capacity(self.sides.len());
        // The triangles that have changed since they were last looked at.
        let (mut changed, mut doubtful, mut splits) = (list(), list(), Vec::with_capacity(self.points.len()));
        changed.extend(self.triangles());
        // A split past a vertex comes after all feet, or it could hide their vertices from an edge.
        let (mut waiting, mut is_late) = (Vec::new(), false);
        while !changed.is_empty() {
            self.settle_ties(&mut changed);
            for t in changed.drain(..) {
                let mut best: Option<(u32, Coord)> = None;
                for side in 3 * t..3 * t + 3 {
                    if self.twin(side).is_some() || self.vertex(Self::previous(side)) >= given {
                        continue;
                    }
                    match self.foot(side).filter(|_| !is_whole(self.ends(side))) {
                        Some((_, true)) if !is_late => waiting.push(t),
                        Some((foot, _)) if best.is_none_or(|(other, _)| self.goes_before(side, other)) => {
                            best = Some((side, foot));
                        }
                        _ => {}
                    }
                }
                if let Some((side, foot)) = best {
                    splits.push((self.vertex(side), self.vertex(Self::next(side)), side, foot));
                }
            }
            splits.sort_unstable_by_key(|&(from, to, ..)| u64::from(from) << 32 | u64::from(to));
            splits.dedup();
            for (_, _, side, foot) in splits.drain(..) {
                let facing = self.split_edge(side, foot);
                doubtful.extend_from_slice(&facing);
                changed.extend_from_slice(&[facing[0] / 3, facing[1] / 3]);
            }
            self.restore::<4>(&mut doubtful, |round| changed.extend_from_slice(&[round[0] / 3, round[1] / 3]));
            if changed.is_empty() {
                (changed, is_late) = (std::mem::take(&mut waiting), true);
            }
            changed.sort_unstable();
            changed.dedup();
        }
        self.sides = self.sorted(self.triangles(), |v| v);
    }

    /// Of two edges of a triangle the longer is split, which is the same one in a mirror image.
    fn goes_before(&self, side: u32, other: u32) -> bool {
        let length = |side: u32| norm(self.ends(side)[1] - self.ends(side)[0]);
        let excess = length(side) / length(other) - 1.0;
        excess > TIE || (excess > -TIE && self.vertex(side) < self.vertex(other))
    }

    /// Where an edge is to be split, and whether that is past the vertex that faces it.
    #[inline(always)]
    fn foot(&self, side: u32) -> Option<(Coord, bool)> {
        let ([p, q], apex) = (self.ends(side), self.apex(side));
        let (along, squared) = (dot(apex - p, q - p), dot(q - p, q - p));
        let is_beside = along.min(squared - along) <= ASIDE * cross(q - p, apex - p);
        let along = if is_beside { self.past_apex(side)? * squared } else { along };
        let foot = lerp(p, q, along / squared);
        let is_inside = along.min(squared - along) > NEAR_END.start * squared;
        (is_inside && orient(p, foot, apex) > 0.0 && orient(foot, q, apex) > 0.0).then_some((foot, is_beside))
    }

    /// The fraction at which a long edge is split if it faces a vertex near one of its ends. Otherwise the chords from a
    /// junction or the tip of an island there would run as far down the river as the edge does.
    #[inline(always)]
    fn past_apex(&self, side: u32) -> Option<f64> {
        let ([p, q], apex) = (self.ends(side), self.apex(side));
        // Most vertices are far from both ends, which shows without a root.
        if lower(dot(apex - p, apex - p), dot(apex - q, apex - q)) > NEAR_END.end * dot(q - p, q - p) {
            return None;
        }
        let [from_p, from_q] = [p, q].map(|end| norm(apex - end) / norm(q - p));
        let fraction = if from_p < from_q { PAST * from_p } else { 1.0 - PAST * from_q };
        NEAR_END.contains(&from_p.min(from_q)).then_some(fraction)
    }

    /// Returns the two sides that face the new vertex.
    fn split_edge(&mut self, side: u32, foot: Coord) -> [u32; 2] {
        let (v, new, after) = (self.points.len() as u32, self.sides.len() as u32, Self::next(side));
        self.points.push(foot);
        let moved = self.side(after);
        self.sides[after as usize] = Side::chord(v, NONE);
        self.push([Side { from: v, ..self.side(side) }, moved, Side::chord(self.vertex(Self::previous(side)), after)]);
        [Self::previous(side), new + 1]
    }

    /// Among points on one circle, makes all chords start at the first. No chord is flipped twice.
    fn settle_ties(&mut self, changed: &mut Vec<u32>) {
        let (mut ties, is_all) = (BinaryHeap::new(), changed.len() == self.triangles().len());
        for &t in changed.iter() {
            for side in 3 * t..3 * t + 3 {
                // Of a chord's two ways, only that from the earlier apex can be a tie.
                let Some(twin) = self.twin(side) else { continue };
                let is_own = self.vertex(Self::previous(side)) <= self.vertex(Self::previous(twin));
                if (is_own || !is_all)
                    && let Some(tie) = self.tie(if is_own { side } else { twin })
                {
                    ties.push(tie);
                }
            }
        }
        while let Some(tie) = ties.pop() {
            if self.tie(tie.0.1) == Some(tie) {
                let round = self.flip(tie.0.1);
                changed.extend([round[0] / 3, round[1] / 3]);
                let both_ways = round.into_iter().flat_map(|side| [Some(side), self.twin(side)]).flatten();
                ties.extend(both_ways.filter_map(|side| self.tie(side)));
            }
        }
    }

    /// A chord's apex and the chord, if the other diagonal is as good and the apex is the first of the four corners.
    #[inline(always)]
    fn tie(&self, side: u32) -> Option<Reverse<(u32, u32)>> {
        let (twin, first) = (self.twin(side)?, self.vertex(Self::previous(side)));
        if self.vertex(side).min(self.vertex(twin)).min(self.vertex(Self::previous(twin))) < first {
            return None;
        }
        let ([p, q], near, far) = (self.ends(side), self.apex(side), self.apex(twin));
        // Angles as complex numbers, whose product has their sum.
        let angle = |u: Coord, v: Coord| [dot(u * self.scale, v * self.scale), cross(u * self.scale, v * self.scale)];
        let ([a, b], [c, d]) = (angle(p - near, q - near), angle(q - far, p - far));
        let misses_by_less = |angle: f64| (a * d + b * c).abs() < angle * (b * d - a * c);
        let is_tie = misses_by_less(PARTED.1) && misses_by_less(TIE + PARTED.0 * rounding(norm(p)) / norm(q - p));
        // Nearly flat triangles are on one circle with almost anything, and must not be turned over.
        let is_convex = |u: Coord, v: Coord, w: Coord| cross(v - u, w - v) > TIE * norm(v - u) * norm(w - v);
        (is_tie && is_convex(near, p, far) && is_convex(far, q, near)).then_some(Reverse((first, side)))
    }
}
