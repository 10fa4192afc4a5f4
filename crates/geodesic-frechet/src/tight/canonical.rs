//! One way to present a shape to the search, however it was given.
//!
//! A regular shape has several best matchings, and the cap walks from one end. So the search always gets the same
//! direction, the right bank as `a`, and no vertices along straight sides, and its matching is carried back.

use std::borrow::Cow;

use geo_types::{Coord, LineString};
use geodesic_poly::{Leashes, Matching, Outline, Side};

use super::corners::Corners;
use crate::{Distance, Step, exact};

pub(super) struct Canonical<'a> {
    pub leashes: Leashes,
    reversed: bool,
    /// The given curve that is `a` here.
    first: Side,
    /// The given curves in this order and direction, with all their vertices.
    points: (Cow<'a, [Coord]>, Cow<'a, [Coord]>),
    corners: Option<Corners>,
}

impl<'a> Canonical<'a> {
    /// `None` if the shape was given in that way, or lies within a bigger polygon.
    pub fn of(given: &'a Leashes) -> Option<Self> {
        if given.outline().is_within() {
            return None;
        }
        // The start is the end that comes first by x, then y, as where a polygon is cut at its ends.
        let curves = Side::each(|side| given.curve(side).points());
        let key = |p: Coord, q: Coord| (p.x + q.x, p.y + q.y, p.x.min(q.x), p.y.min(q.y));
        let reversed = key(curves.0[curves.0.len() - 1], curves.1[curves.1.len() - 1]) < key(curves.0[0], curves.1[0]);
        let first = if reversed { given.outline().right().other() } else { given.outline().right() };
        let walked =
            |side| if reversed { curves[side].iter().rev().copied().collect() } else { Cow::from(curves[side]) };
        let points = (walked(first), walked(first.other()));
        let prepare = |(a, b): (LineString, LineString)| Outline::new(&a, &b).and_then(Leashes::new).ok();

        // Rounding can make the ring touch itself without its other vertices.
        if let Some(corners) = Corners::of((&points.0, &points.1))
            && let Some(leashes) = prepare(Side::each(|side| corners.line(side, &points[side])))
        {
            return Some(Self { leashes, reversed, first, points, corners: Some(corners) });
        }
        let leashes = match (reversed, first) {
            (false, Side::A) => return None,
            (false, Side::B) => given.swapped(),
            (true, _) => prepare(Side::each(|side| points[side].to_vec().into()))?,
        };
        Some(Self { leashes, reversed, first, points, corners: None })
    }

    /// Its own distance. Of several bottlenecks, one that was found from the other end or among more vertices could differ.
    pub fn distance(&self, given: &Distance) -> Distance {
        match self.reversed || self.corners.is_some() {
            true => exact::distance(&self.leashes),
            false => Distance { bottleneck: self.first.order(given.bottleneck.0, given.bottleneck.1), ..*given },
        }
    }

    /// Its own stations for pairs of those on the given curves.
    pub fn path(&self, given: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let own = given.iter().map(|&[a, b]| self.first.order(a, b));
        let (a, b) = Side::each(|side| self.leashes.curve(side).length());
        if self.reversed { own.rev().map(|at| [a - at.0, b - at.1]).collect() } else { own.map(Into::into).collect() }
    }

    /// The same walk along the given curves.
    pub fn restore(&self, mut steps: Vec<Step>) -> Matching {
        if let Some(corners) = &self.corners {
            steps = corners.restore((&self.points.0, &self.points.1), Matching::new(steps).steps());
        }
        if self.reversed {
            steps.reverse();
            for step in &mut steps {
                *step = Side::each(|side| step[side].reversed(self.points[side].len() - 1));
            }
        }
        Matching::new(steps.into_iter().map(|(a, b)| self.first.order(a, b)))
    }
}
