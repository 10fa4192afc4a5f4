//! Two curves, checked and prepared.

use std::sync::OnceLock;

use geo_types::{Coord, LineString};
use geodesic_frechet::{Distance, exact, tight};
use geodesic_poly::{ErrorKind, Leashes, Matching, Outline, Position, Side};
use geoleash_sections::MedialAxis;

use crate::Error;

/// Two curves that bound a simple polygon, checked and prepared in O(n log n). It keeps the answers that others need.
#[derive(Clone, Debug)]
pub struct Pair {
    leashes: Leashes,
    reversed: [bool; 2],
    distance: OnceLock<Distance>,
    matching: OnceLock<Matching>,
    pub(crate) axis: OnceLock<Result<MedialAxis, geoleash_sections::Error>>,
}

impl Pair {
    /// Two curves along the two sides of a shape. They share an end, or a straight cap joins them there.
    ///
    /// If they bound a simple polygon only with `b` turned round, it is, and [`b_reversed`](Self::b_reversed) says so.
    ///
    /// # Errors
    /// If they bound one neither way; the error is for the direction with the shorter caps.
    pub fn new(a: &LineString, b: &LineString) -> Result<Self, Error> {
        let given = match Self::prepare(Outline::new(a, b)?, [false; 2]) {
            Ok(pair) => return Ok(pair),
            Err(error) => error,
        };
        let turned = backward(b);
        let caps = |b: &LineString| {
            [a[0] - b[0], a[a.0.len() - 1] - b[b.0.len() - 1]].map(|v| v.x.hypot(v.y)).iter().sum::<f64>()
        };
        Self::prepare(Outline::new(a, &turned)?, [false, true])
            .map_err(|error| if caps(&turned) < caps(b) { error } else { given })
    }

    /// A polygon's ring, cut at the ends of the longest route inside it. Curve `a` follows the ring's own order.
    ///
    /// A blunt end, as where a river was clipped, becomes a cap. The start is the end that comes first by x, then y.
    ///
    /// # Errors
    /// If the ring is not simple.
    pub fn from_ring(ring: &LineString) -> Result<Self, Error> {
        Ok(Self::of(geoleash_sections::cut_at_ends(ring)?, [false; 2]))
    }

    /// A polygon's ring, cut at the points of it nearest to `start` and `end`. Curve `a` follows the ring's own order.
    ///
    /// # Errors
    /// If the ring is not simple, or both cuts fall on the same point.
    pub fn cut(ring: &LineString, start: Coord, end: Coord) -> Result<Self, Error> {
        Self::prepare(Outline::cut(ring, start, end)?, [false; 2])
    }

    /// Two disjoint curves within `tolerance` of the boundary of a bigger polygon, whose leashes may use all of it.
    ///
    /// If both go the same way round the polygon, `b` is turned round.
    ///
    /// # Errors
    /// If the ring is not simple, a curve does not follow it, or the curves overlap.
    pub fn within(ring: &LineString, a: &LineString, b: &LineString, tolerance: f64) -> Result<Self, Error> {
        match Outline::within(ring, a, b, tolerance) {
            Err(error) if *error.kind() == ErrorKind::OppositeDirections => {
                Self::prepare(Outline::within(ring, a, &backward(b), tolerance)?, [false, true])
            }
            outline => Self::prepare(outline?, [false; 2]),
        }
    }

    pub(crate) fn prepare(outline: Outline, reversed: [bool; 2]) -> Result<Self, Error> {
        Ok(Self::of(Leashes::new(outline)?, reversed))
    }

    pub(crate) fn of(leashes: Leashes, reversed: [bool; 2]) -> Self {
        Self { leashes, reversed, distance: OnceLock::new(), matching: OnceLock::new(), axis: OnceLock::new() }
    }

    /// The same pair, walked from the other end. It is prepared anew.
    ///
    /// # Errors
    /// None today: the ring stays the same.
    pub fn reversed(&self) -> Result<Self, Error> {
        Self::prepare(self.leashes.outline().reversed(), self.reversed.map(|reversed| !reversed))
    }

    /// The first curve as it is walked, with its repeated vertices.
    pub fn a(&self) -> LineString {
        self.leashes.curve(Side::A).to_line_string()
    }

    /// The second curve as it is walked, with its repeated vertices.
    pub fn b(&self) -> LineString {
        self.leashes.curve(Side::B).to_line_string()
    }

    /// Whether [`a`](Self::a) runs against the curve that was given.
    pub fn a_reversed(&self) -> bool {
        self.reversed[0]
    }

    /// Whether [`b`](Self::b) runs against the curve that was given.
    pub fn b_reversed(&self) -> bool {
        self.reversed[1]
    }

    /// The prepared curves, for the crates underneath. Their positions do not count repeated vertices.
    pub fn leashes(&self) -> &Leashes {
        &self.leashes
    }

    /// The geodesic Fréchet distance, exact but for rounding.
    pub fn distance(&self) -> f64 {
        self.exact().value
    }

    /// The ends on `a` and `b` of a longest leash of an optimal matching.
    pub fn bottleneck(&self) -> [Coord; 2] {
        self.points(self.exact().bottleneck)
    }

    /// Whether the [distance](Self::distance) is at most `delta`.
    pub fn decide(&self, delta: f64) -> bool {
        self.distance.get().map_or_else(|| exact::decide(&self.leashes, delta), |distance| distance.value <= delta)
    }

    /// The geodesic Hausdorff distance: how far a point of one curve can be from the other, inside the shape.
    pub fn hausdorff(&self) -> f64 {
        geodesic_frechet::hausdorff(&self.leashes)
    }

    /// The tight matching: its longest leash is the distance, and its other leashes are about as short as they can be.
    /// Its positions count the vertices of [`a`](Self::a) and [`b`](Self::b).
    pub fn matching(&self) -> Matching {
        self.count_repeats(self.own_matching())
    }

    /// The shortest path inside the shape between two positions of a [matching](Self::matching).
    pub fn leash(&self, a: Position, b: Position) -> LineString {
        let (a, b) = (self.leashes.curve(Side::A).from_input(a), self.leashes.curve(Side::B).from_input(b));
        self.leashes.leash(a, b).to_line_string()
    }

    pub(crate) fn exact(&self) -> &Distance {
        keep(&self.distance, || exact::distance(&self.leashes))
    }

    /// The matching in the positions of [`leashes`](Self::leashes).
    pub(crate) fn own_matching(&self) -> &Matching {
        keep(&self.matching, || tight::matching(&self.leashes, self.exact()))
    }

    pub(crate) fn points(&self, (a, b): (Position, Position)) -> [Coord; 2] {
        [self.leashes.curve(Side::A).point_at(a), self.leashes.curve(Side::B).point_at(b)]
    }

    /// A matching in the positions of the input.
    pub(crate) fn count_repeats(&self, matching: &Matching) -> Matching {
        let (a, b) = (self.leashes.curve(Side::A), self.leashes.curve(Side::B));
        Matching::new(matching.steps().iter().flat_map(|&(s, t)| a.to_input(s).into_iter().zip(b.to_input(t))))
    }
}

/// Computes a value once. `OnceLock::get_or_init` could deadlock here: while a rayon thread waits inside it, that
/// thread may take up another job that asks the same pair.
pub(crate) fn keep<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

fn backward(line: &LineString) -> LineString {
    line.coords().rev().copied().collect()
}
