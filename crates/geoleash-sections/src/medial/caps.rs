//! The caps: the straight edges that close the polygon where the curves do not share an end.
//!
//! Distances to the curves are measured inside the polygon. A cap belongs to neither curve, so a disc may reach out
//! through it, and what the disc meets out there does not count. Such a place is *hidden*.

use geo_types::Coord;
use geodesic_poly::Outline;
use geodesic_poly::plane::{cross, dot, lerp, norm, orient, project};

use crate::walk::both;

/// A bank that leaves a cap at a thousandth of a radian is clear of it after this many times any distance.
const CLEAR: f64 = 1e3;

/// A vertex is clearly in front of a cap if it is that by this part of the cap's length.
const IN_FRONT: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(crate) struct Caps {
    /// The corners of the cap at the start and of the one at the end, each with the interior on its left.
    pub corners: [Option<[Coord; 2]>; 2],
    /// Those of the caps that can hide something: the curves come near their line, or go behind it.
    screens: [Option<[Coord; 2]>; 2],
    /// How far rounding can move a computed point.
    rounding: f64,
}

impl Caps {
    /// `are_screens` is what [`are_screens`](Self::are_screens) gives.
    pub fn new(outline: &Outline, rounding: f64, are_screens: [bool; 2]) -> Self {
        let [right, left] = [outline.right(), outline.right().other()].map(|side| outline.curve(side).points());
        let corners = [[left[0], right[0]], [right[right.len() - 1], left[left.len() - 1]]];
        let corners = corners.map(|[p, q]| (p != q).then_some([p, q]));
        Self { corners, screens: both(|end| corners[end].filter(|_| are_screens[end])), rounding }
    }

    /// For each end, whether it has a cap with a vertex of the ring behind its line, or nearly so.
    pub fn are_screens(outline: &Outline, rounding: f64) -> [bool; 2] {
        Self::new(outline, rounding, [false; 2]).corners.map(|cap| {
            cap.is_some_and(|[p, q]| {
                let least = CLEAR * rounding * norm(q - p) + IN_FRONT * dot(q - p, q - p);
                outline.ring().iter().any(|&x| cross(q - p, x - p) <= least && x != p && x != q)
            })
        })
    }

    /// Whether a cap can hide any part of the curves.
    #[inline]
    pub fn can_hide(&self) -> bool {
        self.screens != [None; 2]
    }

    /// Whether the curves share their start (0) or their end (1), which then has no cap.
    #[inline]
    pub fn is_shared(&self, end: usize) -> bool {
        self.corners[end].is_none()
    }

    /// False if no cap is within `distance` of `x`; true if one may be.
    #[inline(always)]
    pub fn may_be_near(&self, x: Coord, distance: f64) -> bool {
        self.corners.iter().flatten().any(|&cap| may_be_near(cap, x, distance))
    }

    /// The same for the caps that can hide something.
    #[inline(always)]
    pub fn may_hide_near(&self, x: Coord, distance: f64) -> bool {
        self.screens.iter().flatten().any(|&cap| may_be_near(cap, x, distance))
    }

    /// Whether the straight way from `x` to `target` leaves the polygon through a cap.
    ///
    /// `target` is a rounded point of `segment`, so it is outside only if an end of the segment is too, by more than
    /// `blur`.
    #[inline]
    pub fn hide(&self, x: Coord, target: Coord, segment: [Coord; 2], blur: f64) -> bool {
        self.corners.iter().flatten().any(|&[p, q]| {
            let is_outside = |end: Coord| orient(p, q, end) < -blur * norm(q - p);
            orient(p, q, target) < 0.0 && segment.into_iter().any(is_outside) && self.passes([p, q], x, target)
        })
    }

    /// The same for the point at a fraction of an edge of the input. Its side of a cap follows from those of the edge's
    /// ends, which are exact, so an edge that runs along a cap is on one side of it all the way.
    #[inline]
    pub fn hide_on_edge(&self, x: Coord, [from, to]: [Coord; 2], fraction: f64) -> bool {
        self.corners.iter().flatten().any(|&[p, q]| {
            orient(p, q, from) * (1.0 - fraction) + orient(p, q, to) * fraction < 0.0
                && self.passes([p, q], x, lerp(from, to, fraction))
        })
    }

    /// Whether the straight way between two computed points leaves through a cap by more than rounding.
    #[inline]
    pub fn are_crossed(&self, from: Coord, to: Coord) -> bool {
        self.hide(from, to, [to; 2], 2.0 * self.rounding)
    }

    /// Whether a point is within `blur` of a cap and well clear of its corners. Rounding then decides if it is hidden.
    pub fn run_past(&self, x: Coord, blur: f64) -> bool {
        let is_past =
            |&[p, q]: &[Coord; 2]| project(x, p, q).distance <= blur && norm(x - p).min(norm(x - q)) > CLEAR * blur;
        self.corners.iter().flatten().any(is_past)
    }

    /// Whether the way from `x` to a point behind a cap's line goes between its corners. `x` may be on the cap.
    #[inline]
    fn passes(&self, [p, q]: [Coord; 2], x: Coord, target: Coord) -> bool {
        let height = cross(q - p, x - p) / norm(q - p);
        if height.abs() <= self.rounding {
            dot(x - p, x - q) < 0.0
        } else {
            height > 0.0 && orient(x, target, p) < 0.0 && orient(x, target, q) > 0.0
        }
    }
}

#[inline(always)]
fn may_be_near([p, q]: [Coord; 2], x: Coord, distance: f64) -> bool {
    let reach = distance + (q.x - p.x).abs() + (q.y - p.y).abs();
    dot(x - p, x - p) <= reach * reach
}
