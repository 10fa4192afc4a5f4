//! Finding a disc between two others.
//!
//! The feet of the discs go forward on both curves, so only the stretches between the two discs' feet matter. A disc
//! that touches one stretch and holds nothing of it is shrunk, or grown, until it just touches the other. If its foot is
//! between the two known ones, it is on the axis.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::Leashes;
use geodesic_poly::plane::{lerp, norm};

use super::bank::{Bank, Foot};
use super::bias::Bias;
use super::disc::{Disc, is_between};
use crate::walk::SIDES;

/// By what part of its radius a disc may touch a curve outside the gap.
const STRAY: f64 = 1e-3;

/// A new disc is at least this part of the step that was tried from both known ones.
const PROGRESS: f64 = 0.1;

/// In a gap of this many widths, the middle of the two centres is likely on land, so a leash is tried first.
const LONG: f64 = 16.0;

/// A curve that enters a disc by this part of its radius only touches it.
const GRAZE: f64 = 1e-12;

/// The part of the shape between two discs.
pub(super) struct Gap<'a> {
    leashes: &'a Leashes,
    banks: &'a [Bank<'a>; 2],
    bias: Bias,
    ends: [&'a Disc; 2],
    edges: [Range<usize>; 2],
    length: f64,
}

impl<'a> Gap<'a> {
    pub fn new(leashes: &'a Leashes, banks: &'a [Bank<'a>; 2], bias: Bias, p: &'a Disc, q: &'a Disc) -> Self {
        let edges = [0, 1].map(|side| banks[side].edges(p.feet[side].position, q.feet[side].position));
        Self { leashes, banks, bias, ends: [p, q], edges, length: norm(q.centre - p.centre) }
    }

    /// A disc in the gap, near its middle if possible. There is none only where rounding blurs the curves.
    pub fn split(&self) -> Option<Disc> {
        let [p, q] = self.ends;
        let is_new = |disc: &Disc, least: f64| {
            self.ends.iter().all(|end| norm(end.centre - disc.centre) > PROGRESS * least + self.banks[0].rounding)
        };
        let by_chord = || self.near(lerp(p.centre, q.centre, self.bias.middle())).find(|disc| is_new(disc, self.length));
        let by_leash = || {
            let longer = self.bias.longer([0, 1].map(|side| self.stations(side)).map(|[first, last]| last - first));
            let mut discs = [longer, 1 - longer].into_iter().filter_map(|side| self.across_from(side));
            discs.find(|disc| is_new(disc, self.length.min(disc.radius)))
        };
        // Close to a disc, the axis is close to its tangent.
        let by_tangent = || {
            let headings = [p.heading(self.banks), -q.heading(self.banks)];
            let steps = std::iter::successors(Some(0.5 * self.length), |step| Some(0.5 * step));
            let mut steps = steps.take_while(|&step| step > self.banks[0].rounding);
            let from = |end: usize, step: f64| self.near(self.ends[end].centre + headings[end] * step);
            steps.find_map(|step| self.bias.ends().into_iter().flat_map(|end| from(end, step)).find(|disc| is_new(disc, step)))
        };
        if self.length < LONG * (p.radius + q.radius) {
            by_chord().or_else(by_leash).or_else(by_tangent)
        } else {
            by_leash().or_else(by_chord).or_else(by_tangent)
        }
    }

    fn stations(&self, side: usize) -> [f64; 2] {
        self.ends.map(|disc| self.banks[side].curve.station(disc.feet[side].position))
    }

    /// The disc on the way from a point to the farther curve, and then the one on the way from the nearer curve.
    fn near(&self, x: Coord) -> impl Iterator<Item = Disc> {
        let touch = |side: usize| {
            let limit = self.ends.map(|disc| norm(x - disc.feet[side].point));
            self.banks[side].nearest(x, self.edges[side].clone(), limit[0].min(limit[1]))
        };
        let touches = [touch(0), touch(1)];
        let farther = usize::from(touches[1].map(|touch| touch.distance) > touches[0].map(|touch| touch.distance));
        [farther, 1 - farther].into_iter().filter_map(move |side| {
            let touch = touches[side].filter(|touch| touch.is_inside)?;
            let limit = touch.distance + if side == farther { 0.0 } else { self.length };
            self.grow(side, touch.foot, limit).filter(|disc| {
                // A smaller disc holds nothing of its own curve, unless a cap hid that from `x`.
                (side == farther && !touch.hides_nearer) || self.is_clear(side, disc)
            })
        })
    }

    /// The disc on the shortest leash from the middle of one stretch to the other.
    fn across_from(&self, side: usize) -> Option<Disc> {
        // By length and not by count, so that extra vertices along an edge change nothing.
        let ([first, last], other) = (self.stations(side), 1 - side);
        let from = self.banks[side].curve.position_at(first + self.bias.middle() * (last - first));
        let to = self.leashes.nearest(SIDES[side], from, self.edges[other].clone()).position;
        let (a, b) = SIDES[side].order(from, to);
        let leash = self.leashes.leash(a, b);
        let next = leash.point(if side == 0 { leash.segments().checked_sub(1)? } else { 1 });
        let way = next - self.banks[other].curve.point_at(to);
        self.grow(other, self.banks[other].foot(to, way), norm(way))
            .filter(|disc| (0..2).all(|side| self.is_clear(side, disc)))
    }

    /// Whether a disc holds nothing of a stretch.
    fn is_clear(&self, side: usize, disc: &Disc) -> bool {
        let clear = disc.radius * (1.0 - GRAZE) - 4.0 * self.banks[0].rounding;
        self.banks[side].nearest(disc.centre, self.edges[side].clone(), clear).is_none()
    }

    /// The disc with this foot on `side`, given that it meets the other curve first and within a radius of `limit`.
    fn grow(&self, side: usize, foot: Foot, limit: f64) -> Option<Disc> {
        let ([p, q], other) = (self.ends, 1 - side);
        if !is_between(&self.banks[side], &p.feet[side], &foot, &q.feet[side]) {
            return None;
        }
        let seed = self.banks[side].seed(&foot);
        let (radius, mut across) = self.banks[other].grow(&seed, self.edges[other].clone(), limit)?;
        let held = across.position.max(p.feet[other].position).min(q.feet[other].position);
        // Rounding moves a foot a little way out of the gap. From farther out, the search would run away.
        if held != across.position
            && norm(self.banks[other].curve.point_at(held) - across.point)
                > STRAY * radius + 4.0 * self.banks[0].rounding
        {
            return None;
        }
        across.position = held;
        let centre = foot.point + foot.normal * radius;
        let is_in_sight = !self.banks[side].is_hidden(centre, radius, foot.position);
        (is_in_sight && self.banks[side].admits(&foot, radius) && self.banks[other].admits(&across, radius))
            .then(|| Disc { centre, radius, feet: SIDES[side].order(foot, across).into() })
    }
}
