//! Discs that touch both curves, and when a straight line between the centres of two is good enough.

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{cross, dot, left, unit};

use super::bank::{Bank, Foot};

/// By how much of the radius a point of the line may be nearer to one curve than to the other. Where the curves are
/// opposite, that is a point 0.25% of the width from the middle.
pub(super) const TOLERANCE: f64 = 0.0097;

/// An empty disc that touches both curves. Its centre is a point of the axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub centre: Coord,
    pub radius: f64,
    pub feet: [Foot; 2],
}

/// A vertex of the axis: what is kept of a disc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub centre: Coord,
    /// The distance to the nearer curve.
    pub radius: f64,
    pub station: f64,
    /// Where its nearest point of each curve is: 2k at vertex k, and 2k + 1 inside the edge from there.
    pub feet: [u32; 2],
}

impl From<&Disc> for Node {
    fn from(disc: &Disc) -> Self {
        let feet = disc.feet.map(|foot| 2 * foot.position.index() as u32 + u32::from(!foot.position.is_vertex()));
        Self { centre: disc.centre, radius: disc.radius, station: 0.0, feet }
    }
}

impl Node {
    /// A vertex that was not traced, and has no feet.
    pub(super) fn off_axis(centre: Coord, radius: f64) -> Self {
        Self { centre, radius, station: 0.0, feet: [0; 2] }
    }
}

impl Disc {
    /// The unit vector in which the axis goes on.
    pub fn heading(&self, banks: &[Bank<'_>; 2]) -> Coord {
        unit(left(self.feet[1].normal - self.feet[0].normal)) * banks[0].inward
    }
}

/// Whether a foot lies strictly between two others. At a reflex vertex their normals tell.
pub(super) fn is_between(bank: &Bank<'_>, first: &Foot, foot: &Foot, last: &Foot) -> bool {
    // Round an end of the curve, beside a cap, the normal can turn by more than 180° from that of the edge.
    let laps = |foot: &Foot| {
        let (edge, sign) = match foot.position.index() {
            0 => (0, -1),
            vertex if vertex == bank.curve.edges() => (vertex - 1, 1),
            _ => return 0,
        };
        let normal = bank.normal(edge);
        sign * i32::from(
            dot(normal, foot.normal) < 0.0 && cross(normal, foot.normal) * bank.inward * f64::from(sign) > 0.0,
        )
    };
    let precedes = |p: &Foot, q: &Foot| match p.position == q.position {
        true => p.position.is_vertex() && (laps(p), cross(p.normal, q.normal) * bank.inward) < (laps(q), 0.0),
        false => p.position < q.position,
    };
    precedes(first, foot) && precedes(foot, last)
}

/// Whether all of the straight line between two centres is certainly within a tolerance such as [`TOLERANCE`].
pub(super) fn is_straight(banks: &[Bank<'_>; 2], p: &Disc, q: &Disc, tolerance: f64) -> bool {
    let step = q.centre - p.centre;
    dot(step, step) <= (2.0 * banks[0].rounding).powi(2)
        || overlap_closely(p, q, tolerance)
        || is_between_flats(banks, p, q, tolerance)
}

/// The bound for short steps, whatever the curves do between the feet.
///
/// A curve is no nearer than the outline of the two discs, and no farther than its two feet. In squares, the difference
/// of those two distances is a tent over the line.
fn overlap_closely(p: &Disc, q: &Disc, tolerance: f64) -> bool {
    let step = q.centre - p.centre;
    let (length, from, to) = (dot(step, step), p.radius * p.radius, q.radius * q.radius);
    let narrowest = (0.5 + 0.5 * (from - to) / length).clamp(0.0, 1.0);
    let least = from + (to - from) * narrowest - narrowest * (1.0 - narrowest) * length;
    least > 0.0
        && (0..2).all(|side| {
            let (ahead, behind) = (q.centre - p.feet[side].point, p.centre - q.feet[side].point);
            // A foot can be inside the other disc if a cap lies between, and that is no closeness.
            let (rise, fall) = ((dot(ahead, ahead) - to).abs(), (dot(behind, behind) - from).abs());
            // Of a sum and a product of squares, the product could overflow.
            rise.min(fall) == 0.0 || rise * (fall / (rise + fall)) <= 2.0 * tolerance * least
        })
}

/// The bound for long steps: between its two feet, each curve stays in a thin strip.
fn is_between_flats(banks: &[Bank<'_>; 2], p: &Disc, q: &Disc, tolerance: f64) -> bool {
    let allowed = tolerance * p.radius.min(q.radius) + 4.0 * banks[0].rounding;
    let Some(a) = errors(banks, 0, [p, q], [allowed; 2]) else { return false };
    errors(banks, 1, [p, q], [allowed - a[1], allowed - a[0]]).is_some()
}

/// How much nearer and how much farther a curve can be than a radius that changes evenly, if that is `allowed`.
#[inline(always)]
fn errors(banks: &[Bank<'_>; 2], side: usize, [p, q]: [&Disc; 2], allowed: [f64; 2]) -> Option<[f64; 2]> {
    let (bank, first, last) = (&banks[side], &p.feet[side], &q.feet[side]);
    let (chord, normals) = (last.point - first.point, first.normal + last.normal);
    let inward = left(unit(chord)) * bank.inward;
    // The strip may have any direction. That of the feet is best, unless the normals turn more than the curve between.
    let tilt = |across: Coord| {
        (p.radius - dot(p.centre - first.point, across)).max(q.radius - dot(q.centre - first.point, across))
    };
    let between = unit(normals);
    // Beside a cap the end of the hook gets a vertex, so that a straight lane has a straight line.
    let is_at_end = first.position == Position::default() || last.position == bank.curve.end();
    let (across, tilt) = match (tilt(inward), tilt(between)) {
        (along, turned) if !is_at_end && along < turned + dot(chord, between).max(0.0) => (inward, along),
        (_, turned) => (between, turned),
    };
    let (mut nearer, mut farther) = (tilt + dot(chord, across).max(0.0), 0.0_f64);
    let edges = bank.edges(first.position, last.position);
    let vertices = &bank.curve.points()[edges.start + 1..edges.end];
    let mut is_within = |&vertex: &Coord| {
        let offset = vertex - first.point;
        (nearer, farther) = (nearer.max(tilt + dot(offset, across)), farther.max(-dot(offset, inward)));
        nearer <= allowed[0] && farther <= allowed[1]
    };
    // The middle one first: on a smooth curve it is the one to fail.
    let is_flat = vertices.get(vertices.len() / 2).is_none_or(&mut is_within) && vertices.iter().all(is_within);
    (is_flat && nearer <= allowed[0] && farther <= allowed[1]).then_some([nearer, farther])
}
