//! Which rings are outlines, and which are holes. Neither their order nor their direction can be trusted.

use geo_types::{Coord, Line};
use geoleash::poly::plane::orient;
use geoleash_crs::is_on_globe;
use geoleash_survey::limits::COORDINATE;
use geoleash_survey::planar::{area, bounds, diagonal, distance, ring_edges};

/// Ends that are nearer than this share of a line's size differ only by rounding, as sin(2π) does from 0.
const CLOSING: f64 = 1e-9;
/// A ring is tested by a point just inside it, this share of an edge's length away, since rings may touch.
const INSIDE: f64 = 1e-6;

/// Makes the last vertex the first one again, if they differ only by rounding.
pub(super) fn close_if_rounded(line: &mut [Coord]) {
    if let [first, second, .., before_last, last] = *line {
        let edge = distance(first, second).min(distance(before_last, last));
        let size = distance(first, line[line.len() / 2]).min(edge * line.len() as f64);
        let rounding = 4.0 * f64::EPSILON * first.x.abs().max(first.y.abs());
        // A line that is too large to be measured has no size to compare with.
        if distance(first, last) <= CLOSING * size + rounding && first != last && diagonal(line) < COORDINATE {
            line[line.len() - 1] = first;
        }
    }
}

type Bounds = (Coord, Coord);

fn holds((low, high): Bounds, inner: Bounds) -> bool {
    low.x <= inner.0.x && low.y <= inner.0.y && inner.1.x <= high.x && inner.1.y <= high.y
}

/// Whether the first ring may well be the outline of the others, as most formats ask.
pub(super) fn are_in_order(rings: &[Vec<Coord>]) -> bool {
    let [outer, holes @ ..] = rings else { return true };
    // A ring that steps over the antimeridian has no box to speak of.
    let steps_over =
        |edge: Line| edge.dx().abs() > 180.0 && is_on_globe(edge.start, 180.0) && is_on_globe(edge.end, 180.0);
    holes.is_empty()
        || holds(bounds(outer.iter().copied()), bounds(holes.iter().flatten().copied()))
        || ring_edges(outer).any(steps_over)
}

/// The rings as polygons, each an outline and its holes, in the order given. A ring in a hole is an outline again.
pub(super) fn nested(rings: Vec<Vec<Coord>>) -> Vec<Vec<Vec<Coord>>> {
    if rings.len() < 2 {
        return vec![rings];
    }
    let parents = parents(&rings);
    let is_hole = |i: usize| std::iter::successors(parents[i], |&i| parents[i]).count() % 2 == 1;
    let mut polygons: Vec<Vec<Vec<Coord>>> = rings.into_iter().map(|ring| vec![ring]).collect();
    for (hole, parent) in parents.iter().enumerate() {
        if let Some(outline) = parent.filter(|_| is_hole(hole)) {
            let ring = polygons[hole].remove(0);
            polygons[outline].push(ring);
        }
    }
    polygons.retain(|rings| !rings.is_empty());
    polygons
}

/// For each ring, the smallest of the larger ones that contain it.
///
/// Each ring is walked once. Its edges cross the rays that go east from the other rings' points, which are sorted by y.
fn parents(rings: &[Vec<Coord>]) -> Vec<Option<usize>> {
    let areas: Vec<f64> = rings.iter().map(|ring| area(ring)).collect();
    let boxes: Vec<Bounds> = rings.iter().map(|ring| bounds(ring.iter().copied())).collect();
    let inside = |i: usize| {
        let size = |edge: &Line| edge.dx().abs() + edge.dy().abs();
        let edge = ring_edges(&rings[i]).max_by(|e, f| size(e).total_cmp(&size(f)))?;
        let inward = Coord { x: -edge.dy(), y: edge.dx() } * INSIDE.copysign(areas[i]);
        Some(((edge.start + edge.end) / 2.0 + inward, i)).filter(|(p, _)| p.y.is_finite())
    };
    let mut points: Vec<(Coord, usize)> = (0..rings.len()).filter_map(inside).collect();
    points.sort_by(|p, q| p.0.y.total_cmp(&q.0.y));

    let (mut parents, mut crossed) = (vec![None::<usize>; rings.len()], Vec::new());
    for (outer, ring) in rings.iter().enumerate() {
        crossed.clear();
        for Line { start, end } in ring_edges(ring) {
            let (low, high) = if start.y < end.y { (start, end) } else { (end, start) };
            let level = points[points.partition_point(|(p, _)| p.y < low.y)..].iter().take_while(|(p, _)| p.y < high.y);
            let is_crossed = |&&(p, i): &&(Coord, usize)| holds(boxes[outer], boxes[i]) && orient(low, high, p) > 0.0;
            crossed.extend(level.filter(is_crossed).map(|&(_, i)| i));
        }
        crossed.sort_unstable();
        for inner in crossed.chunk_by(usize::eq).filter(|times| times.len() % 2 == 1).map(|times| times[0]) {
            let size = areas[outer].abs();
            if areas[inner].abs() < size && parents[inner].is_none_or(|other| size < areas[other].abs()) {
                parents[inner] = Some(outer);
            }
        }
    }
    parents
}
