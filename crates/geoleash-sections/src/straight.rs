//! The quick way to the section through a point: most are straight, and close to the one before.
//!
//! Between two steps of a matching both ends of the leash move linearly, so the straight line between them passes
//! through a point at a root of a quadratic. One leash then shows whether that line is inside the shape. If it is, no
//! other leash through the point is shorter, since leashes do not cross.

use geo_types::Coord;
use geodesic_poly::Leash;
use geodesic_poly::plane::{cross, foot, lerp, norm};

use crate::medial::{Bank, MedialAxis};
use crate::walk::{Step, Walk};

/// A line that misses the point by this part of its own length, or by rounding, passes through it.
const THROUGH: f64 = 1e-11;

/// The straight leash through a point, if it is found by going on from step `next`, which then becomes the step ahead.
pub(crate) fn straight_through<'a>(
    walk: &Walk<'a>,
    a: &Bank<'_>,
    point: Coord,
    next: &mut usize,
) -> Option<(Step, Leash<'a>)> {
    let (ahead, step) = line_through(walk, a, point, *next)?;
    let leash = walk.leash(step);
    (leash.segments() == 1).then(|| {
        *next = ahead;
        (step, leash)
    })
}

/// A step from `next` on whose straight line passes through a point, after the index of the matching's step ahead of it.
pub(crate) fn line_through(walk: &Walk<'_>, a: &Bank<'_>, point: Coord, next: usize) -> Option<(usize, Step)> {
    // The vectors from a leash's end on `a` to the point, and to its other end.
    let vectors = |(on_a, on_b): Step| {
        let start = walk.curves[0].point_at(on_a);
        (point - start, walk.curves[1].point_at(on_b) - start)
    };
    let is_passed = |step: &Step| {
        let (offset, across) = vectors(*step);
        cross(offset, across) * a.inward >= 0.0
    };
    let (mut low, mut high, mut stride) = (next.saturating_sub(1), next.max(1), 1);
    while is_passed(walk.steps.get(high)?) {
        (low, high, stride) = (high, (high + stride).min(walk.steps.len() - 1).max(high + 1), 2 * stride);
    }
    let ahead = low + 1 + walk.steps[low + 1..high].partition_point(is_passed);

    let [(offset, across), (last_offset, last_across)] = [ahead - 1, ahead].map(|k| vectors(walk.steps[k]));
    let (moved, turned) = (last_offset - offset, last_across - across);
    let [square, linear, constant] =
        [cross(moved, turned), cross(offset, turned) + cross(moved, across), cross(offset, across)]
            .map(|c| c * a.inward);
    // The root at which the line overtakes the point, in the form that keeps its digits. The scale keeps squares in range.
    let scale = square.abs().max(linear.abs()).max(constant.abs());
    let root = scale * ((linear / scale).powi(2) - 4.0 * (square / scale) * (constant / scale)).sqrt();
    let fraction = if linear <= 0.0 { 2.0 * constant / (root - linear) } else { -0.5 * (linear + root) / square };

    let step = walk.before(ahead, fraction);
    let (offset, across) = vectors(step);
    let foot = foot(offset, across);
    let is_between = 0.0 < foot.fraction && foot.fraction < 1.0;
    (is_between && foot.distance <= THROUGH * norm(across) + a.rounding).then_some((ahead, step))
}

/// A station at which a straight leash from `from` to `to` meets the centerline, if a bisection by its line finds one.
pub(crate) fn station_on(axis: &MedialAxis, a: &Bank<'_>, [from, to]: [Coord; 2]) -> Option<f64> {
    let ahead = |x: Coord| cross(x - from, to - from) * a.inward;
    let next = 1 + axis.nodes[1..axis.nodes.len() - 1].partition_point(|node| ahead(node.centre) < 0.0);
    let (p, q) = (&axis.nodes[next - 1], &axis.nodes[next]);
    let fraction = ahead(p.centre) / (ahead(p.centre) - ahead(q.centre));
    let along = foot(lerp(p.centre, q.centre, fraction) - from, to - from).fraction;
    ((0.0..=1.0).contains(&fraction) && 0.0 < along && along < 1.0)
        .then_some(p.station + (q.station - p.station) * fraction)
}
