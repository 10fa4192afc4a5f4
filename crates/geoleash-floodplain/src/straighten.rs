//! Leaving out the vertices that lines across a strip can do without.

use geo_types::{Coord, Line};
use geodesic_poly::plane::{Segment, cross, nearest_on};
use rstar::RTree;

use crate::meeting::{meet, meets_only_at};

/// Takes shortcuts that leave as much room beyond them as they cut off. Meetings with the `boundary` within `noise` of
/// a line's ends do not count.
pub(crate) fn straighten(lines: &mut [Vec<Coord>], boundary: &RTree<Segment>, noise: f64) {
    // A line that moves in toward a corner makes room for the next one out, and corners lie on either side.
    for k in (0..lines.len()).chain((0..lines.len()).rev()) {
        let line = &lines[k];
        if line.len() <= 2 {
            continue;
        }
        let is_free = |way: &[Coord]| {
            ![k.wrapping_sub(1), k + 1].iter().filter_map(|&k| lines.get(k)).any(|next| meet(way, next))
                && meets_only_at(boundary, way, [line[0], line[line.len() - 1]], noise)
        };
        let can_skip = |from: usize, to: usize| {
            let (p, q, skipped) = (line[from], line[to], &line[from + 1..to]);
            let aside = |v: &&Coord, w: &&Coord| cross(q - p, **v - p).total_cmp(&cross(q - p, **w - p));
            let mut extremes = [skipped.iter().min_by(aside), skipped.iter().max_by(aside)].into_iter().flatten();
            // A shortcut from end to end can be outside the strip, and yet cross nothing.
            let is_inside = || to - from + 1 < line.len() || is_free(&[skipped[0], (p + q) / 2.0]);
            is_free(&[p, q])
                && is_inside()
                && extremes.all(|&v| is_free(&[p, nearest_on(v, Line::new(p, q)).0 * 2.0 - v, q]))
        };
        let (mut kept, mut from) = (vec![line[0]], 0);
        while from + 1 < line.len() {
            let (mut good, mut bad, mut next) = (from + 1, line.len(), line.len() - 1);
            while good < next {
                (good, bad) = if can_skip(from, next) { (next, bad) } else { (good, next) };
                next = good.midpoint(bad);
            }
            kept.push(line[good]);
            from = good;
        }
        lines[k] = kept;
    }
}
