//! Two curves, checked and prepared.

use std::sync::OnceLock;

use geo_types::{Coord, LineString};
use geodesic_frechet::{Certificate, Distance, Flaw, exact, tight};
use geodesic_poly::{ErrorKind, Leashes, Matching, Outline, Position, Side};
use geoleash_sections::{MedialAxis, Smoothing};

use crate::Error;
use crate::guide::Guide;
use crate::point::{only_point, stand_in};
use crate::view::Clipped;

/// Two curves that bound a simple polygon, checked and prepared in O(n log n). It keeps the answers that others need.
#[derive(Clone, Debug)]
pub struct Pair {
    leashes: Leashes,
    reversed: [bool; 2],
    distance: OnceLock<Distance>,
    matching: OnceLock<Matching>,
    /// The curve that is a single point, if one is.
    pub(crate) point: Option<(Side, Coord)>,
    /// Whether the curves were cut from one ring.
    pub(crate) is_ring: bool,
    /// The ends on `a` and `b` of the slit, if it is a lap.
    pub(crate) slit: Option<[Coord; 2]>,
    /// The main channel, if it is a river with islands.
    pub(crate) guide: Option<Guide>,
    pub(crate) clipped: Option<Clipped>,
    /// The matching whose leashes are the sections, and the centerline.
    pub(crate) square: OnceLock<Result<(Matching, MedialAxis), geoleash_sections::Error>>,
    pub(crate) smoothing: Smoothing,
    pub(crate) smooth: OnceLock<Result<(Matching, MedialAxis), geoleash_sections::Error>>,
}

impl Pair {
    /// Two curves along the two sides of a shape. They share an end, or a straight cap joins them there.
    ///
    /// If they bound a simple polygon only with `b` turned round, it is, and [`b_reversed`](Self::b_reversed) says so.
    /// One of the two may be a single point.
    ///
    /// # Errors
    /// If they bound one neither way; the error is for the direction with the shorter caps.
    pub fn new(a: &LineString, b: &LineString) -> Result<Self, Error> {
        for (side, own, other) in [(Side::A, a, b), (Side::B, b, a)] {
            if let Some(point) = only_point(own)
                && let Some(edge) = stand_in(point, other).filter(|_| only_point(other).is_none())
            {
                let (a, b) = side.order(&edge, other);
                return Ok(Self { point: Some((side, point)), ..Self::prepare(Outline::new(a, b)?, [false; 2])? });
            }
        }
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
        Self {
            leashes,
            reversed,
            distance: OnceLock::new(),
            matching: OnceLock::new(),
            point: None,
            is_ring: false,
            slit: None,
            guide: None,
            clipped: None,
            square: OnceLock::new(),
            smoothing: Smoothing::None,
            smooth: OnceLock::new(),
        }
    }

    /// The same pair, walked from the other end. It is prepared anew.
    ///
    /// # Errors
    /// None today: the ring stays the same.
    pub fn reversed(&self) -> Result<Self, Error> {
        let pair = Self::prepare(self.leashes.outline().reversed(), self.reversed.map(|reversed| !reversed))?;
        let guide = self.guide.as_ref().map(|guide| guide.map(Self::reversed)).transpose()?;
        let pair = Self { clipped: self.clipped.clone(), ..pair };
        Ok(Self { point: self.point, is_ring: self.is_ring, slit: self.slit, guide, smoothing: self.smoothing, ..pair })
    }

    /// The same pair with the names `a` and `b` exchanged.
    #[must_use]
    pub fn swapped(&self) -> Self {
        Self {
            point: self.point.map(|(side, point)| (side.other(), point)),
            is_ring: self.is_ring,
            slit: self.slit.map(|[a, b]| [b, a]),
            guide: self.guide.clone(),
            clipped: self.clipped.clone(),
            smoothing: self.smoothing,
            ..Self::of(self.leashes.swapped(), [self.reversed[1], self.reversed[0]])
        }
    }

    /// The first curve as it is walked, with its repeated vertices.
    pub fn a(&self) -> LineString {
        self.with_true_point(self.leashes.curve(Side::A).to_line_string(), Side::A)
    }

    /// The second curve as it is walked, with its repeated vertices.
    pub fn b(&self) -> LineString {
        self.with_true_point(self.leashes.curve(Side::B).to_line_string(), Side::B)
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

    /// The proof of the [distance](Self::distance), made and checked in near-linear time. Its gates count the vertices
    /// of [`leashes`](Self::leashes).
    ///
    /// # Errors
    /// If the check fails, which is a bug in geoleash.
    pub fn certify(&self) -> Result<Certificate, Flaw> {
        let certificate = exact::certificate(&self.leashes, self.distance());
        certificate.check(&self.leashes, self.distance()).map(|()| certificate)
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
        let mut line = self.leashes.leash(a, b).to_line_string();
        self.end_at_true_point(&mut line.0);
        line
    }

    /// A curve, or the single point twice if it only stands for that.
    fn with_true_point(&self, curve: LineString, side: Side) -> LineString {
        self.point.filter(|point| point.0 == side).map_or(curve, |(_, point)| vec![point; 2].into())
    }

    /// Moves the end of a line from `a` to `b` off the edge that stands for a single point, and onto that point.
    pub(crate) fn end_at_true_point(&self, line: &mut [Coord]) {
        if let Some((side, point)) = self.point {
            line[side.order(0, line.len() - 1).0] = point;
        }
    }

    pub(crate) fn exact(&self) -> &Distance {
        keep(&self.distance, || exact::distance(&self.leashes))
    }

    /// The matching in the positions of [`leashes`](Self::leashes).
    pub(crate) fn own_matching(&self) -> &Matching {
        keep(&self.matching, || tight::matching(&self.leashes, self.exact()))
    }

    pub(crate) fn points(&self, (a, b): (Position, Position)) -> [Coord; 2] {
        let mut ends = [self.leashes.curve(Side::A).point_at(a), self.leashes.curve(Side::B).point_at(b)];
        self.end_at_true_point(&mut ends);
        ends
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
