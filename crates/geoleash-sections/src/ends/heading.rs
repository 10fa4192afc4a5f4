//! The line on which the water runs into an end.
//!
//! The axis from a tip first climbs out of a corner or a bump, where its discs grow quickly. The *end disc* is where
//! that stops, and is as wide as the end. The axis beyond it is carried straight back to the outline, which it meets
//! in the middle of the end. Lengths here are in radii of the end disc.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, lerp, norm, unit};

use crate::medial::{MedialAxis, Node};
use crate::tie::{exceeds, exceeds_in_turn};

/// The direction of the axis is taken from this far beyond the end disc, which may still be a little off the middle...
const CLEAR: f64 = 0.25;
/// ...over this length, which evens out a rough bank but follows a bend...
const BASELINE: f64 = 1.5;
/// ...or at least over this one. A shape that leaves less is round, and has no direction.
const SHORTEST: f64 = 0.4;

/// The outline is met by a wedge whose flanks fall back at this slope. A line could slip into a pocket between pixels.
const WEDGE: f64 = 2.0;

pub(super) struct Heading {
    /// The two points of the axis that it goes through, the one nearer to the end first.
    pub through: [Coord; 2],
    pub radius: f64,
    outward: Coord,
}

impl Heading {
    /// That of the start (0) or the end (1), given both end discs, unless the shape is round.
    pub fn of(axis: &MedialAxis, discs: [&Node; 2], end: usize) -> Option<Self> {
        let (Node { radius, station, .. }, inward) = (*discs[end], [1.0, -1.0][end]);
        let baseline = (discs[1].station - discs[0].station - 2.0 * CLEAR * radius).min(BASELINE * radius);
        (!exceeds(SHORTEST * radius, baseline)).then(|| {
            let through = [0.0, baseline].map(|way| axis.point_at(station + inward * (CLEAR * radius + way)));
            Self { through, radius, outward: unit(through[0] - through[1]) }
        })
    }

    /// How far a point is toward the end.
    pub fn ahead(&self, point: Coord) -> f64 {
        dot(self.outward, point - self.through[0]) / self.radius
    }

    /// How far a point is to the left.
    pub fn aside(&self, point: Coord) -> f64 {
        cross(self.outward, point - self.through[0]) / self.radius
    }

    /// Where it meets a counter-clockwise ring, and the vertex at or before that. A sharp tip has no disc to start from.
    pub fn hit(&self, ring: &[Coord], tip: Coord) -> Option<(usize, Coord)> {
        if self.radius == 0.0 {
            return None;
        }
        let crossings = (0..ring.len()).filter_map(|k| {
            let (p, q) = (ring[k], *ring.get(k + 1).unwrap_or(&ring[0]));
            let [from, to] = [p, q].map(|vertex| self.aside(vertex));
            (from < 0.0 && to > 0.0).then(|| (k, lerp(p, q, from / (from - to))))
        });
        let in_front = crossings.chain(ring.iter().copied().enumerate()).filter(|hit| self.ahead(hit.1) > 0.0);
        let reach = |point: Coord| self.ahead(point) + WEDGE * self.aside(point).abs();
        in_front.reduce(|best, next| if is_less(reach, next.1, best.1, tip) { next } else { best })
    }
}

/// Whether a measure is less at one point than at another. A tie goes toward the tip, and not to the left or the right.
pub(super) fn is_less(measure: impl Fn(Coord) -> f64, p: Coord, q: Coord, tip: Coord) -> bool {
    exceeds_in_turn([[measure(q), measure(p)], [norm(q - tip), norm(p - tip)]]) == Some(true)
}
