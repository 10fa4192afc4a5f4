//! On which side of a leash a point lies, by rays: slower than by its disc, but no sliver misleads it.
//!
//! A ray is followed through the triangulation, so it finds the side of the boundary that faces the point. The place
//! where it ends is ahead of the leash or behind it, and the point is on that side too unless the ray crosses the leash.

use geo_types::Coord;
use geodesic_poly::plane::{norm, orient, project};
use geodesic_poly::{Leash, Leashes, Position};

use crate::walk::Step;

/// Rays that are tried. One that ends on the leash tells nothing.
const RAYS: u32 = 16;

/// The turn from each ray to the next, the golden angle, which spreads them and follows no grid.
const TURN: f64 = 2.399_963_229_728_653;

/// How far a point is ahead of a leash in a straight line, or behind it if negative.
pub(crate) fn ahead_by_rays(leashes: &Leashes, point: Coord, step: Step, leash: &Leash<'_>, rounding: f64) -> f64 {
    let (polygon, line) = (leashes.polygon(), leash.to_line_string());
    let gap = |x: Coord| line.lines().map(|l| norm(project(x, l.start, l.end).way)).fold(f64::INFINITY, f64::min);
    let straddles = |[p, q]: [Coord; 2], [r, s]: [Coord; 2]| (orient(p, q, r) > 0.0) != (orient(p, q, s) > 0.0);
    let is_ahead = (1..=RAYS).find_map(|ray| {
        let (y, x) = (TURN * f64::from(ray)).sin_cos();
        let end = polygon.shoot(point, Coord { x, y }).or_else(|_| polygon.snap(point)).ok()?;
        let ray = [point, polygon.point_at(end)];
        let crossings = line.lines().filter(|l| straddles(ray, [l.start, l.end]) && straddles([l.start, l.end], ray));
        (gap(ray[1]) > rounding).then(|| is_after(leashes, end, step) == crossings.count().is_multiple_of(2))
    });
    is_ahead.map_or(0.0, |is_ahead| if is_ahead { gap(point) } else { -gap(point) })
}

/// Whether a place on the ring is between a leash's ends on the side that the walk has yet to reach.
fn is_after(leashes: &Leashes, place: Position, (a, b): Step) -> bool {
    let (outline, right) = (leashes.outline(), leashes.outline().right());
    let (on_right, on_left) = right.order(a, b);
    // The ring starts with the right curve and comes back along the left one.
    let first_edge = outline.ring_index(right.other(), 1);
    on_right < place && place < Position::new(first_edge - on_left.index(), 1.0 - on_left.fraction())
}
