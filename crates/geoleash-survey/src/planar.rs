//! Small facts about points, segments and rings in the plane.

use std::borrow::Cow;

use geo_types::{Coord, Line, LineString};
use geoleash::poly::plane::{lerp, norm, orient, project};
pub use geoleash_crs::bounds;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// A point as a map's key. Both zeros give the same key.
pub fn key(p: Coord) -> [u64; 2] {
    [(p.x + 0.0).to_bits(), (p.y + 0.0).to_bits()]
}

pub fn distance(p: Coord, q: Coord) -> f64 {
    norm(p - q)
}

pub fn length(line: &[Coord]) -> f64 {
    line.windows(2).map(|edge| distance(edge[0], edge[1])).sum()
}

pub fn is_closed(line: &[Coord]) -> bool {
    line.len() >= 4 && line.first() == line.last()
}

/// The edges of a ring, whether or not it repeats its first vertex.
pub fn ring_edges(ring: &[Coord]) -> impl Iterator<Item = Line> + '_ {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&p, &q)| Line::new(p, q))
}

/// Positive for a counter-clockwise ring.
pub fn area(ring: &[Coord]) -> f64 {
    let Some(&origin) = ring.first() else { return 0.0 };
    ring_edges(ring).map(|edge| Line::new(edge.start - origin, edge.end - origin).determinant()).sum::<f64>() / 2.0
}

/// The ring that goes out along `a` and back along `b`.
pub fn ring_of(a: &[Coord], b: &[Coord]) -> Vec<Coord> {
    a.iter().chain(b.iter().rev()).copied().collect()
}

pub(crate) fn turned(line: &LineString, turn: bool) -> Cow<'_, LineString> {
    if turn { Cow::Owned(line.0.iter().rev().copied().collect()) } else { Cow::Borrowed(line) }
}

/// Whether turning `b` round makes the two caps shorter.
pub(crate) fn runs_against(a: &LineString, b: &LineString) -> bool {
    let ends = |line: &LineString| line.0.first().copied().zip(line.0.last().copied());
    ends(a)
        .zip(ends(b))
        .is_some_and(|((a0, a1), (b0, b1))| distance(a0, b1) + distance(a1, b0) < distance(a0, b0) + distance(a1, b1))
}

pub fn diagonal(points: &[Coord]) -> f64 {
    let (low, high) = bounds(points.iter().copied());
    distance(low, high)
}

/// Whether `p` lies on the segment, its ends included.
pub fn is_on(p: Coord, Line { start, end }: Line) -> bool {
    let between = |v: f64, a: f64, b: f64| a.min(b) <= v && v <= a.max(b);
    between(p.x, start.x, end.x) && between(p.y, start.y, end.y) && orient(start, end, p) == 0.0
}

/// Whether `p` lies inside the ring or on it.
pub fn covers(ring: &[Coord], p: Coord) -> bool {
    winding(ring, p) % 2 != 0 || ring_edges(ring).any(|edge| is_on(p, edge))
}

/// How often a ring goes round a point that is not on it, counter-clockwise.
pub fn winding(ring: &[Coord], p: Coord) -> i32 {
    let passes = ring_edges(ring).filter(|edge| (edge.start.y > p.y) != (edge.end.y > p.y));
    passes.map(|edge| i32::from(edge.end.y > p.y) + i32::from(orient(edge.start, edge.end, p) > 0.0) - 1).sum()
}

/// Whether one ring starts inside the other.
pub fn are_nested(a: &[Coord], b: &[Coord]) -> bool {
    b.first().is_some_and(|&p| covers(a, p)) || a.first().is_some_and(|&p| covers(b, p))
}

/// Where the insides of two segments cross in one point.
pub fn crossing(s: Line, t: Line) -> Option<Coord> {
    let apart = |u: f64, v: f64| (u < 0.0 && v > 0.0) || (u > 0.0 && v < 0.0);
    let (from, to) = (orient(t.start, t.end, s.start), orient(t.start, t.end, s.end));
    (apart(from, to) && apart(orient(s.start, s.end, t.start), orient(s.start, s.end, t.end)))
        .then(|| s.start + s.delta() * (from / (from - to)))
}

/// A place where two lines cross.
pub(crate) fn crossing_of(a: &[Coord], b: &[Coord]) -> Option<Coord> {
    let [a, b] = [a, b].map(|line| index(line.windows(2).map(|edge| Line::new(edge[0], edge[1]))));
    a.intersection_candidates_with_other_tree(&b).find_map(|(s, t)| crossing(line_of(s), line_of(t)))
}

/// The point of a segment nearest to `p`, and its fraction of the way along.
pub fn foot(p: Coord, edge: Line) -> (Coord, f64) {
    let fraction = project(p, edge.start, edge.end).fraction;
    (if fraction == 1.0 { edge.end } else { lerp(edge.start, edge.end, fraction) }, fraction)
}

/// An edge and its index, as an [`RTree`] holds it.
pub type Segment = GeomWithData<rstar::primitives::Line<[f64; 2]>, usize>;

/// A spatial index of those edges that have a length.
pub fn index(edges: impl Iterator<Item = Line>) -> RTree<Segment> {
    let segment =
        |(i, edge): (usize, Line)| Segment::new(rstar::primitives::Line::new(edge.start.into(), edge.end.into()), i);
    RTree::bulk_load(edges.enumerate().filter(|(_, edge)| edge.start != edge.end).map(segment).collect())
}

pub fn line_of(segment: &Segment) -> Line {
    Line::new(segment.geom().from, segment.geom().to)
}
