//! Lists of points.

use std::borrow::Cow;

use geo_types::{Coord, LineString, coord};

use crate::vectors::{distance, dot, foot, norm, project};

/// Douglas–Peucker is quadratic on zigzags and spirals, so it gets runs of this many edges.
const RUN: usize = 512;

/// A point as a map's key. Both zeros give the same key.
pub fn key(p: Coord) -> [u64; 2] {
    [(p.x + 0.0).to_bits(), (p.y + 0.0).to_bits()]
}

/// The length of the line through some points.
pub fn length(line: &[Coord]) -> f64 {
    line.windows(2).map(|edge| distance(edge[0], edge[1])).sum()
}

/// The length along a line to its point that is nearest to `x`.
pub fn length_to(line: &[Coord], x: Coord) -> f64 {
    let (mut least, mut found, mut so_far) = (f64::INFINITY, 0.0, 0.0);
    for edge in line.windows(2) {
        let (foot, length) = (project(x, edge[0], edge[1]), norm(edge[1] - edge[0]));
        if foot.distance < least {
            (least, found) = (foot.distance, so_far + foot.fraction * length);
        }
        so_far += length;
    }
    found
}

/// Whether a line ends where it starts, with enough vertices for a ring.
pub fn is_closed(line: &[Coord]) -> bool {
    line.len() >= 4 && line.first() == line.last()
}

/// A line backward if it is to `turn`, and else as it is.
pub fn turned(line: &LineString, turn: bool) -> Cow<'_, LineString> {
    if turn { Cow::Owned(line.coords().rev().copied().collect()) } else { Cow::Borrowed(line) }
}

/// The lowest and the highest corner of the box round some points.
pub fn bounds(points: impl IntoIterator<Item = Coord>) -> (Coord, Coord) {
    let far = coord! { x: f64::INFINITY, y: f64::INFINITY };
    points.into_iter().fold((far, -far), |(low, high), p| {
        (coord! { x: low.x.min(p.x), y: low.y.min(p.y) }, coord! { x: high.x.max(p.x), y: high.y.max(p.y) })
    })
}

/// The diagonal of the box round some points.
pub fn diagonal(points: &[Coord]) -> f64 {
    let (low, high) = bounds(points.iter().copied());
    distance(low, high)
}

/// Some of a line's vertices, with both ends, such that the others are within `tolerance` of the result. It may cross
/// itself where the line does not.
pub fn simplified(line: &[Coord], tolerance: f64) -> Vec<Coord> {
    let mut kept = Vec::from_iter(line.first().copied());
    let (mut from, mut ahead) = (0, Vec::new());
    while from + 1 < line.len() {
        let to = ahead.pop().unwrap_or((from + RUN).min(line.len() - 1));
        let gaps = (from + 1..to).map(|i| (foot(line[i] - line[from], line[to] - line[from]).way, i));
        match gaps.map(|(gap, i)| (dot(gap, gap), i)).max_by(|p, q| p.0.total_cmp(&q.0)) {
            Some((gap, farthest)) if gap > tolerance * tolerance => ahead.extend([to, farthest]),
            _ => {
                kept.push(line[to]);
                from = to;
            }
        }
    }
    kept
}
