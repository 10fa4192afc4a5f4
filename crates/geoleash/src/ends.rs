//! Pairs from one ring, which is cut at its two ends.

use geo_types::{Coord, LineString};
use geodesic_poly::{Leashes, Outline, Side};

use crate::{Error, Pair};

/// Where a pair starts and ends, as [`Pair::cut`] or [`Pair::cut_with_caps`] needs it to give that pair from its ring.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ends {
    /// The point that the curves share at their start, or the middle of the cap there.
    pub start: Coord,
    /// The same at their end.
    pub end: Coord,
    /// Whether either is a cap.
    pub caps: bool,
}

impl Pair {
    /// A polygon's ring, cut at the two ends that the longest route inside it leads to.
    ///
    /// A straight side across an end, as where a river was clipped, becomes a cap. A rough, rounded or chamfered end is
    /// cut in its middle, and a point at its tip. The start is the end that comes first by x, then y. Curve `a` follows
    /// the ring's own order.
    ///
    /// # Errors
    /// If the ring is not simple.
    pub fn from_ring(ring: &LineString) -> Result<Self, Error> {
        Ok(Self::of_ring(geoleash_sections::cut_at_ends(ring)?))
    }

    /// A polygon's ring, cut at the points of it nearest to `start` and `end`. Curve `a` follows the ring's own order.
    ///
    /// # Errors
    /// If the ring is not simple, or both cuts fall on the same point.
    pub fn cut(ring: &LineString, start: Coord, end: Coord) -> Result<Self, Error> {
        Ok(Self::of_ring(Leashes::new(Outline::cut(ring, start, end)?)?))
    }

    /// Like [`cut`](Self::cut), but a cut inside a straight, blunt side takes that side as a cap. One at a corner, or on
    /// a rough or rounded end, stays a point.
    ///
    /// # Errors
    /// As [`cut`](Self::cut).
    pub fn cut_with_caps(ring: &LineString, start: Coord, end: Coord) -> Result<Self, Error> {
        Ok(Self::of_ring(geoleash_sections::cut_with_caps(ring, start, end)?))
    }

    pub(crate) fn of_ring(leashes: Leashes) -> Self {
        let mut pair = Self::of(leashes, [false; 2]);
        pair.is_ring = true;
        pair
    }

    /// Its two ends. Those of a pair [`from_ring`](Self::from_ring) give that pair again.
    pub fn ends(&self) -> Ends {
        let [a, b] = [Side::A, Side::B].map(|side| self.leashes().curve(side).points());
        let (first, last) = ([a[0], b[0]], [a[a.len() - 1], b[b.len() - 1]]);
        let [start, end] = [first, last].map(|[p, q]| (p + q) * 0.5);
        Ends { start, end, caps: first[0] != first[1] || last[0] != last[1] }
    }
}
