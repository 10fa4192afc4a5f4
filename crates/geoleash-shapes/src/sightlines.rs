//! Shortest paths among islands by brute force.

use geo_types::{Coord, Line, Polygon};

use crate::exact::turn;

/// The visibility graph of a valid polygon with holes. Every predicate is exact.
///
/// The shore belongs to the water, so a path may pass a point at which rings touch.
#[derive(Clone, Debug)]
pub struct Sightlines {
    edges: Vec<Line>,
}

impl Sightlines {
    /// The rings may run either way.
    pub fn new(polygon: &Polygon) -> Self {
        let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
        Self { edges: rings.flat_map(|ring| ring.lines()).collect() }
    }

    /// Whether the segment between two points of the water has water all along one of its hands. One that touches land on
    /// both hands must be cut at the vertices there.
    pub fn sees(&self, p: Coord, q: Coord) -> bool {
        p == q || self.is_wet_on_left(p, q) || self.is_wet_on_left(q, p)
    }

    /// The lengths of the shortest paths between all pairs of `sites`, which must be in the water, in O(n³).
    pub fn lengths(&self, sites: &[Coord]) -> Vec<Vec<f64>> {
        let points: Vec<Coord> = sites.iter().copied().chain(self.edges.iter().map(|edge| edge.start)).collect();
        let mut lengths = vec![vec![f64::INFINITY; points.len()]; points.len()];
        for (u, &p) in points.iter().enumerate() {
            for (v, &q) in points[..=u].iter().enumerate().filter(|&(_, &q)| self.sees(p, q)) {
                lengths[u][v] = (p.x - q.x).hypot(p.y - q.y);
                lengths[v][u] = lengths[u][v];
            }
        }
        for via in sites.len()..points.len() {
            let onward = lengths[via].clone();
            for row in &mut lengths {
                let head = row[via];
                row.iter_mut().zip(&onward).for_each(|(length, tail)| *length = length.min(head + tail));
            }
        }
        lengths[..sites.len()].iter().map(|row| row[..sites.len()].to_vec()).collect()
    }

    /// A line just left of the segment crosses no edge between the two points, and an odd number beyond them.
    fn is_wet_on_left(&self, p: Coord, q: Coord) -> bool {
        let mut is_wet = false;
        for &Line { start, end } in &self.edges {
            let (right, left) = match [start, end].map(|v| turn(p, q, v) > 0) {
                [false, true] => (start, end),
                [true, false] => (end, start),
                _ => continue,
            };
            if turn(right, left, q) >= 0 {
                is_wet = !is_wet;
            } else if turn(right, left, p) > 0 {
                return false;
            }
        }
        is_wet
    }
}
