//! Finding a disc between two others.
//!
//! The feet of the discs go forward on both curves, so only the stretches between the two discs' feet matter. A disc
//! that touches one stretch and holds nothing of it is shrunk, or grown, until it just touches the other. If its foot is
//! between the two known ones, it is on the axis.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{cross, dot, left, lerp, norm};

use super::bank::{Bank, Foot};
use super::bias::{MIDDLE, prefer};
use super::disc::{Disc, is_between};
use super::nearest::Touch;
use super::ways::Ways;
use crate::walk::{SIDES, both};

/// By what part of its radius a disc may touch a curve outside the gap.
const STRAY: f64 = 1e-3;

/// A new disc is at least this part of the step that was tried from both known ones.
const PROGRESS: f64 = 0.1;

/// The axis is mostly within this part of a gap's length of the straight line across it.
const ASIDE: f64 = 0.08;

/// A disc that is found from that far aside must make this many times the usual progress, or it saves nothing.
const BESIDE: f64 = 3.5;

/// In a gap of this many widths, the middle of the two centres is likely on land, so the search starts from a curve.
const LONG: f64 = 16.0;

/// A disc from the middle of a stretch is looked for up to this many times the size of the known ones.
const WIDER: f64 = 4.0;

/// Beside this many bends of both curves together, the axis is likely to have one corner at most.
const FEW: usize = 4;

/// A vertex within this part of the radius of the line through its neighbours is no bend, but the noise of a straight side.
const NOISE: f64 = 2e-5;

/// A way by the corner that is this many times the straight one is no guide to the axis.
const DETOUR: f64 = 4.0;

/// A corner is worth finding if its turn times the gap is this many tolerances. Otherwise halving ends as soon.
const SHARP: f64 = 8.0;

/// Discs this many tolerances before and after a corner are always close enough to each other...
const SHORT: f64 = 0.4;
/// ...but must be this many roundings from it.
const BLURRED: f64 = 1e3;

/// A curve that enters a disc by this part of its radius only touches it.
const GRAZE: f64 = 1e-12;

/// The part of the shape between two discs.
pub(super) struct Gap<'a> {
    leashes: Option<Ways<'a>>,
    banks: &'a [Bank<'a>; 2],
    /// The side that ties go to.
    favourite: usize,
    ends: [&'a Disc; 2],
    edges: [Range<usize>; 2],
    length: f64,
}

impl<'a> Gap<'a> {
    pub fn new(
        leashes: Option<Ways<'a>>,
        banks: &'a [Bank<'a>; 2],
        favourite: usize,
        p: &'a Disc,
        q: &'a Disc,
    ) -> Self {
        let edges = both(|side| banks[side].edges(p.feet[side].position, q.feet[side].position));
        Self { leashes, banks, favourite, ends: [p, q], edges, length: norm(q.centre - p.centre) }
    }

    /// A disc in the gap, at its corner or near its middle if possible. There is none only where rounding blurs the
    /// curves. `tolerance` is that of the line.
    pub fn split(&self, tolerance: f64) -> Option<Disc> {
        let [p, q] = self.ends;
        if let Some(disc) = self.at_corner(tolerance) {
            return Some(disc);
        }
        let middle = lerp(p.centre, q.centre, MIDDLE);
        let by_chord = || self.beside(middle).or_else(|| self.near(middle, self.length));
        if self.length < LONG * (p.radius + q.radius) {
            by_chord().or_else(|| self.by_bank())
        } else {
            self.by_bank().or_else(by_chord)
        }
        .or_else(|| self.by_tangent())
    }

    /// Whether a disc is far enough from both known ones, after a step of the given length.
    #[inline(always)]
    fn is_new(&self, disc: &Disc, step: f64) -> bool {
        let least = PROGRESS * step + self.banks[0].rounding;
        self.ends.iter().all(|end| dot(end.centre - disc.centre, end.centre - disc.centre) > least * least)
    }

    /// The disc just short of where the tangents of the two known ones meet, if the axis has one corner between them.
    ///
    /// Halving would close in on that corner with many discs that the line does not need. At the corner itself rounding
    /// would choose the feet, so it gets a disc on either side.
    fn at_corner(&self, tolerance: f64) -> Option<Disc> {
        if !self.has_few_bends() {
            return None;
        }
        let ([p, q], step) = (self.ends, self.ends[1].centre - self.ends[0].centre);
        let headings = [p.heading(self.banks), -q.heading(self.banks)];
        let turn = cross(headings[0], headings[1]);
        let legs = [cross(step, headings[1]) / turn, cross(step, headings[0]) / turn];
        let end = prefer(0, legs);
        let radius = self.ends[end].radius + legs[end] * dot(headings[end], self.ends[end].feet[0].normal);
        let short = SHORT * tolerance * radius;
        let is_corner = legs[0].min(legs[1]) > -0.5 * short
            && legs[0] + legs[1] < DETOUR * self.length
            && turn.abs() * self.length > SHARP * tolerance * radius
            && short > BLURRED * self.banks[0].rounding;
        is_corner.then(|| self.near(self.ends[end].centre + headings[end] * (legs[end] - short), short)).flatten()
    }

    /// Vertices along a straight side do not count, so that they change nothing.
    fn has_few_bends(&self) -> bool {
        let bends = |side: usize| {
            let Bank { curve, rounding, .. } = self.banks[side];
            let noise = rounding + NOISE * self.ends[0].radius.max(self.ends[1].radius);
            let points = &curve.points()[self.edges[side].start..=self.edges[side].end];
            let is_bend = move |&&[p, q, r]: &&[Coord; 3]| {
                cross(q - p, r - p).abs() > noise * ((r.x - p.x).abs() + (r.y - p.y).abs())
            };
            points.array_windows().filter(is_bend).take(FEW + 1).count()
        };
        self.edges[0].len() + self.edges[1].len() <= FEW + 2
            || FEW.checked_sub(bends(0)).is_some_and(|left| bends(1) <= left)
    }

    /// A disc opposite the middle of one stretch.
    #[inline(never)]
    fn by_bank(&self) -> Option<Disc> {
        let lengths = both(|side| self.stations(side)).map(|[first, last]| last - first);
        let longer = prefer(self.favourite, lengths);
        let is_new = |disc: &Disc| self.is_new(disc, self.length.min(disc.radius));
        let by_leash = || [longer, 1 - longer].into_iter().filter_map(|side| self.across_from(side)).find(is_new);
        [longer, 1 - longer].into_iter().filter_map(|side| self.touching_middle(side)).find(is_new).or_else(by_leash)
    }

    /// Close to a disc, the axis is close to its tangent.
    #[cold]
    fn by_tangent(&self) -> Option<Disc> {
        let headings = [self.ends[0].heading(self.banks), -self.ends[1].heading(self.banks)];
        let steps = std::iter::successors(Some(0.5 * self.length), |step| Some(0.5 * step));
        let from = |end: usize, step: f64| self.near(self.ends[end].centre + headings[end] * step, step);
        steps.take_while(|&step| step > self.banks[0].rounding).find_map(|step| (0..2).find_map(|end| from(end, step)))
    }

    fn stations(&self, side: usize) -> [f64; 2] {
        both(|end| self.banks[side].curve.station(self.ends[end].feet[side].position))
    }

    /// By length and not by count, so that extra vertices along an edge do not move it.
    fn middle_of(&self, side: usize) -> Position {
        let [first, last] = self.stations(side);
        self.banks[side].curve.position_at(first + MIDDLE * (last - first))
    }

    /// Like [`near`](Self::near), but from a little to one side, so that the farther curve is known without a search.
    fn beside(&self, x: Coord) -> Option<Disc> {
        let ([p, q], side) = (self.ends, self.favourite);
        let x = x + left(q.centre - p.centre) * (ASIDE * self.banks[side].inward);
        let touch = self.touch(side, x).filter(|touch| touch.is_inside && !touch.hides_nearer)?;
        self.grow(side, touch.foot, touch.distance).filter(|disc| self.is_new(disc, BESIDE * self.length))
    }

    /// The point of a stretch that is nearest to `x`.
    #[inline(always)]
    fn touch(&self, side: usize, x: Coord) -> Option<Touch> {
        let [p, q] = both(|end| x - self.ends[end].feet[side].point);
        self.banks[side].nearest(x, self.edges[side].clone(), dot(p, p).min(dot(q, q)).sqrt())
    }

    /// The disc on the way from a point to the farther curve, or else the one on the way from the nearer curve, if it
    /// is new after a step of the given length.
    fn near(&self, x: Coord, step: f64) -> Option<Disc> {
        let touches = both(|side| self.touch(side, x));
        let farther = usize::from(touches[1].map(|touch| touch.distance) > touches[0].map(|touch| touch.distance));
        [farther, 1 - farther].into_iter().find_map(|side| {
            let touch = touches[side].as_ref().filter(|touch| touch.is_inside)?;
            let limit = touch.distance + if side == farther { 0.0 } else { self.length };
            self.grow(side, touch.foot, limit).filter(|disc| {
                // A smaller disc holds nothing of its own curve, unless a cap hid that from `x`.
                self.is_new(disc, step) && ((side == farther && !touch.hides_nearer) || self.is_clear(side, disc))
            })
        })
    }

    /// The disc that touches the middle of a stretch. In a plain channel there is one, and it takes no leash to find.
    fn touching_middle(&self, side: usize) -> Option<Disc> {
        let (position, [p, q]) = (self.middle_of(side), self.ends);
        // Behind a cap, a disc could touch the curves without being in the shape.
        if position.is_vertex() || self.banks[0].caps.can_hide() {
            return None;
        }
        let limit = if p.radius.min(q.radius) > 0.0 { WIDER * p.radius.max(q.radius) } else { self.length };
        self.grow(side, self.banks[side].foot(position, Coord::zero()), limit).filter(|disc| self.is_clear(side, disc))
    }

    /// The disc on the shortest leash from the middle of one stretch to the other. Without leashes it is on the
    /// shortest straight line, unless that arrives over land.
    fn across_from(&self, side: usize) -> Option<Disc> {
        let (from, other) = (self.middle_of(side), 1 - side);
        let Some(leashes) = self.leashes else { return self.near(self.banks[side].curve.point_at(from), 0.0) };
        let (to, next) = leashes.shortest(side, from, self.edges[other].clone())?;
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
        let disc = (is_in_sight && self.banks[side].admits(&foot, radius) && self.banks[other].admits(&across, radius))
            .then(|| Disc { centre, radius, feet: SIDES[side].order(foot, across).into() })?;
        // From behind a cap, a disc can grow through the back of the other curve, which does not stop it.
        (!self.banks[0].caps.may_hide_near(centre, radius) || self.is_clear(other, &disc)).then_some(disc)
    }
}
