//! On which side of a leash a point lies.
//!
//! The disc from the point to its nearest boundary point is convex and empty. If the leash meets it, the side is plain
//! to see there. If not, the point is on the same side as that boundary point, whose position tells.

use std::f64::consts::TAU;

use geo_types::Coord;
use geodesic_poly::plane::{self, cross, dot, lerp, norm, orient, project};
use geodesic_poly::{Leash, Position};

use crate::medial::{Bank, Touch};
use crate::walk::{SIDES, Step};

/// On the axis, the farther curve is at most this many times as far as the nearer.
const AS_NEAR: f64 = 1.011;

/// The cosine of the least angle between two feet, 18°, at which one sliver cannot hide both.
const APART: f64 = 0.95;

/// The limits on how near a leash must come to pass through a point, as parts of its distance from the boundary.
const FINEST: f64 = 1e-10;
const COARSEST: f64 = 1e-3;

/// A leash that is this many tolerances from a point was not found by a sound search, which ends within 16 at an end.
const MISSED: f64 = 32.0;

/// A point of the polygon, with the boundary point that is nearest to it.
pub(crate) struct Target<'a> {
    banks: &'a [Bank<'a>; 2],
    pub point: Coord,
    side: usize,
    foot: Position,
    /// A point of the other curve that is about as near, in another direction.
    second_foot: Option<Position>,
    radius: f64,
    /// The length travelled on both curves to their nearest points: where to look first.
    pub guess: f64,
}

/// The point of a leash that is nearest to a target.
#[derive(Clone, Copy)]
struct Approach {
    distance: f64,
    segment: usize,
    ends: [Coord; 2],
    fraction: f64,
}

impl<'a> Target<'a> {
    pub fn new(banks: &'a [Bank<'a>; 2], point: Coord, touches: [Touch; 2]) -> Self {
        let side = usize::from(touches[1].distance < touches[0].distance);
        let (near, far) = (touches[side], touches[1 - side]);
        let is_second = far.distance <= AS_NEAR * near.distance && dot(near.foot.normal, far.foot.normal) < APART;
        let [a, b] = [0, 1].map(|side| banks[side].curve.station(touches[side].foot.position));
        let second_foot = is_second.then_some(far.foot.position);
        Self { banks, point, side, foot: near.foot.position, second_foot, radius: near.distance, guess: a + b }
    }

    /// The length of both curves together.
    fn total(&self) -> f64 {
        self.banks[0].curve.length() + self.banks[1].curve.length()
    }

    /// How near a leash must come to pass through the point.
    pub fn tolerance(&self) -> f64 {
        // On a very long, thin shape, the length travelled cannot name a leash more finely than this.
        let resolution = f64::EPSILON * self.total();
        resolution.clamp(FINEST * self.radius, COARSEST * self.radius) + self.banks[0].rounding
    }

    /// How far the point is ahead of the straight line through a leash's two ends, or behind it if negative.
    pub fn ahead_of_line(&self, (a, b): Step) -> f64 {
        let (p, q) = (self.banks[0].curve.point_at(a), self.banks[1].curve.point_at(b));
        cross(self.point - p, q - p) * self.banks[0].inward / norm(q - p)
    }

    /// How far the point is ahead of a leash, or behind it if negative; at most the distance to the boundary.
    pub fn ahead_of(&self, step: Step, leash: &Leash<'_>) -> f64 {
        let reach = self.radius + 4.0 * self.banks[0].rounding;
        let nearest = self.approach(leash, reach);
        let (own, other) = SIDES[self.side].order(step.0, step.1);
        let by_foot = self.foot > own;
        // A leash that only touches the disc may lie behind a sliver of land. It cannot mislead both feet.
        let feet_agree = self.second_foot.is_some_and(|foot| (foot > other) == by_foot);
        let is_ahead = match nearest {
            Some(approach) if !feet_agree || approach.distance < 2.0 * self.radius - reach => {
                self.is_ahead_at(step, leash, approach)
            }
            _ => by_foot,
        };
        nearest.map_or(reach, |approach| approach.distance) * if is_ahead { 1.0 } else { -1.0 }
    }

    /// Whether a leash passes the point by more than the search for it can explain.
    pub fn is_missed_by(&self, leash: &Leash<'_>) -> bool {
        self.approach(leash, MISSED * self.tolerance() + FINEST * self.total()).is_none()
    }

    fn approach(&self, leash: &Leash<'_>, reach: f64) -> Option<Approach> {
        let mut nearest = None;
        let ends = [0, leash.segments()].map(|k| (k, leash.point(k), if k == 0 { 0.0 } else { leash.length() }));
        self.search(leash, ends, reach, &mut nearest);
        nearest
    }

    /// Halves the part of a leash between two of its points, each with its number and its length from the start.
    fn search(&self, leash: &Leash<'_>, [p, q]: [(usize, Coord, f64); 2], reach: f64, nearest: &mut Option<Approach>) {
        let reach = nearest.map_or(reach, |approach| approach.distance);
        if q.0 == p.0 + 1 {
            let at = |fraction: f64| if fraction < 1.0 { lerp(p.1, q.1, fraction) } else { q.1 };
            // A leash that runs along a cap is in front of it, wherever its ends were rounded to.
            let blur = 0.5 * self.banks[0].rounding;
            let is_seen = |fraction: &f64| !self.banks[0].caps.hide(self.point, at(*fraction), [p.1, q.1], blur);
            let plane::Foot { fraction, way: offset, .. } = project(self.point, p.1, q.1);
            if norm(offset) >= reach {
                return;
            }
            // A cap can hide all of a segment but its end at the cap's corner.
            let corners = || [0.0, 1.0].into_iter().filter(is_seen).map(|end| (norm(self.point - at(end)), end));
            let seen = is_seen(&fraction).then_some((norm(offset), fraction));
            if let Some((distance, fraction)) = seen.or_else(|| corners().find(|corner| corner.0 < reach)) {
                *nearest = Some(Approach { distance, segment: p.0, ends: [p.1, q.1], fraction });
            }
        } else if q.0 > p.0 && norm(self.point - p.1) + norm(self.point - q.1) - (q.2 - p.2) < 2.01 * reach {
            // By the triangle inequality, with 1% for rounding, this part may come within reach.
            let k = p.0.midpoint(q.0);
            let middle = (k, leash.point(k), leash.length_to(k));
            self.search(leash, [p, middle], reach, nearest);
            self.search(leash, [middle, q], reach, nearest);
        }
    }

    fn is_ahead_at(&self, step: Step, leash: &Leash<'_>, Approach { segment, ends, fraction, .. }: Approach) -> bool {
        let is_ahead = |p: Coord, q: Coord, x: Coord| orient(p, q, x) * self.banks[0].inward < 0.0;
        let plainly = is_ahead(ends[0], ends[1], self.point);
        if 0.0 < fraction && fraction < 1.0 {
            return plainly;
        }
        let k = segment + fraction as usize;
        if 0 < k && k < leash.segments() {
            // Outside a sharp bend, the lines of its two segments can disagree.
            let [p, q, r] = [k - 1, k, k + 1].map(|k| leash.point(k));
            let agree = is_ahead(p, q, self.point) == is_ahead(q, r, self.point);
            return if agree { plainly } else { !is_ahead(p, q, r) };
        }
        let side = fraction as usize;
        let (bank, position, at) = (&self.banks[side], [step.0, step.1][side], ends[side]);
        if !position.is_vertex() {
            return plainly;
        }
        // Round a reflex vertex the leash may be over 180° from the point, so turn from the point until the land begins.
        let angle = |p: Coord| {
            let (u, v) = (self.point - at, p - at);
            (cross(u, v) * bank.inward).atan2(dot(u, v)).rem_euclid(TAU)
        };
        let [before, after] = bank.neighbours(position.index()).map(angle);
        if before <= after { angle(ends[1 - side]) < before.midpoint(after) } else { plainly }
    }
}
