//! Lines from points in their order.

use geo_types::{Coord, LineString};
use geoleash_crs::Crs;

/// This share of the steps between points are usual ones.
const USUAL: f64 = 0.9;
/// A step that is so many times the longest usual one jumps a gap, such as a cloud. A line there was never seen.
const JUMP: f64 = 5.0;

/// The lines through the points, which end at each gap.
pub(super) fn lines_through(points: &[Coord], crs: Option<&Crs>) -> Vec<LineString> {
    let in_degrees = crs.is_some_and(Crs::is_geographic);
    let step = |p: &Coord, q: &Coord| {
        let east = if in_degrees { p.y.to_radians().cos() } else { 1.0 };
        ((q.x - p.x) * east).hypot(q.y - p.y)
    };
    let mut steps = Vec::from_iter(points.windows(2).map(|pair| step(&pair[0], &pair[1])).filter(|&step| step > 0.0));
    steps.sort_by(f64::total_cmp);
    let usual = steps.get((USUAL * steps.len() as f64) as usize).copied().unwrap_or_default();
    points.chunk_by(|p, q| step(p, q) <= JUMP * usual).map(|run| LineString(run.into())).collect()
}
