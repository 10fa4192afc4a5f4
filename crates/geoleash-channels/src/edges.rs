//! Finding the edges that touch a segment or a triangle.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::orient;
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, Envelope, RTree, RTreeObject, SelectionFunction};

type Entry = GeomWithData<Line<[f64; 2]>, usize>;

/// Edges, each with a label. One of no length stands for a point.
#[derive(Clone, Debug)]
pub(crate) struct Edges(RTree<Entry>);

impl Edges {
    pub fn new(edges: impl Iterator<Item = ([Coord; 2], usize)>) -> Self {
        Self(RTree::bulk_load(edges.map(|([p, q], label)| Entry::new(Line::new(p.into(), q.into()), label)).collect()))
    }

    /// The edges of closed rings, labelled with their ring's number.
    pub fn of_rings<'a>(rings: impl IntoIterator<Item = &'a LineString>) -> Self {
        let edges = |(number, ring): (usize, &'a LineString)| ring.lines().map(move |e| ([e.start, e.end], number));
        Self::new(rings.into_iter().enumerate().flat_map(edges))
    }

    /// Those that have a point in common with a segment or a convex, counter-clockwise polygon, exactly.
    pub fn touching<const N: usize>(&self, corners: [Coord; N]) -> impl Iterator<Item = ([Coord; 2], usize)> {
        let hull = Hull { corners, bounds: AABB::from_points(&corners.map(<[f64; 2]>::from)) };
        self.0.locate_with_selection_function(hull).map(unpack)
    }

    pub fn touch<const N: usize>(&self, corners: [Coord; N]) -> bool {
        self.touching(corners).next().is_some()
    }

    pub fn nearest(&self, p: Coord) -> Option<([Coord; 2], usize)> {
        self.0.nearest_neighbor_iter(p.into()).next().map(unpack)
    }
}

fn unpack(entry: &Entry) -> ([Coord; 2], usize) {
    ([entry.geom().from.into(), entry.geom().to.into()], entry.data)
}

/// Boxes alone would not do: that of a long, slanting chord holds much of the shape.
struct Hull<const N: usize> {
    corners: [Coord; N],
    bounds: AABB<[f64; 2]>,
}

impl<const N: usize> Hull<N> {
    fn sides(&self) -> impl Iterator<Item = [Coord; 2]> {
        (0..N).map(|k| [self.corners[k], self.corners[(k + 1) % N]])
    }
}

impl<const N: usize> SelectionFunction<Entry> for Hull<N> {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (bounds.lower(), bounds.upper());
        let leftmost = |p: Coord, q: Coord| Coord {
            x: if q.y > p.y { low[0] } else { high[0] },
            y: if q.x > p.x { high[1] } else { low[1] },
        };
        self.bounds.intersects(bounds) && self.sides().all(|[p, q]| orient(p, q, leftmost(p, q)) >= 0.0)
    }

    fn should_unpack_leaf(&self, entry: &Entry) -> bool {
        let ([u, v], _) = unpack(entry);
        let is_all_right = |p: Coord, q: Coord, points: &[Coord]| points.iter().all(|&x| orient(p, q, x) < 0.0);
        self.bounds.intersects(&entry.envelope())
            && !self.sides().any(|[p, q]| is_all_right(p, q, &[u, v]))
            && (u == v || !(is_all_right(u, v, &self.corners) || is_all_right(v, u, &self.corners)))
    }
}
