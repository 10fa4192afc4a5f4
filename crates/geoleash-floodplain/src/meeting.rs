//! The edges that a segment meets.

use geo_types::{Coord, Line};
use geodesic_poly::plane::{Segment, bounds, distance, index, line_of, meeting, nearest_on, orient};
use rstar::{AABB, Envelope, RTree, SelectionFunction};

pub(crate) fn index_of<'a>(lines: impl IntoIterator<Item = &'a Vec<Coord>>) -> RTree<Segment> {
    index(lines.into_iter().flat_map(|line| line.array_windows().map(|&[p, q]| Line::new(p, q))))
}

/// The point of some edges that is nearest to `p`, or `p` if there are none.
pub(crate) fn nearest(edges: &RTree<Segment>, p: Coord) -> Coord {
    edges.nearest_neighbor(p.into()).map_or(p, |edge| nearest_on(p, line_of(edge)).0)
}

/// Each edge that a segment meets, and where.
pub(crate) fn met(edges: &RTree<Segment>, ends: [Coord; 2]) -> impl Iterator<Item = (&Segment, Coord)> {
    edges.locate_with_selection_function(Along(ends)).filter_map(move |edge| {
        let Line { start, end } = line_of(edge);
        Some((edge, meeting(ends, [start, end])?.0))
    })
}

/// Whether a line meets no edge further than `noise` from two points.
pub(crate) fn meets_only_at(edges: &RTree<Segment>, line: &[Coord], points: [Coord; 2], noise: f64) -> bool {
    let mut places = line.array_windows().flat_map(|&ends| met(edges, ends));
    places.all(|(_, place)| points.iter().any(|&p| distance(p, place) <= noise))
}

/// Whether two lines have a point in common. It looks at all pairs of edges.
pub(crate) fn meet(a: &[Coord], b: &[Coord]) -> bool {
    a.array_windows().any(|&s| b.array_windows().any(|&t| meeting(s, t).is_some()))
}

/// The boxes that a segment passes. The box of a long, slanting one would hold far more.
struct Along([Coord; 2]);

impl SelectionFunction<Segment> for Along {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let ([p, q], (low, high)) = (self.0, bounds(self.0));
        let ([left, bottom], [right, top]) = (envelope.lower(), envelope.upper());
        let sides = || [(left, bottom), (left, top), (right, bottom), (right, top)].map(|c| orient(p, q, c.into()));
        envelope.intersects(&AABB::from_corners(low.into(), high.into()))
            && !(sides().iter().all(|&side| side > 0.0) || sides().iter().all(|&side| side < 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edges_that_are_met_are_those_of_a_look_at_all() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut point = || Coord { x: 1e7 + f64::from(rng.u8(..30)), y: f64::from(rng.u8(..30)) };
        for _ in 0..300 {
            let mut line = Vec::from_iter((0..100).map(|_| point()));
            line.dedup();
            let (edges, ends) = (index_of([&line]), [point(), point()]);
            let mut found = Vec::from_iter(met(&edges, ends).map(|(edge, _)| edge.data));
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter((0..line.len() - 1).filter(|&k| meet(&ends, &line[k..k + 2]))));
        }
    }
}
