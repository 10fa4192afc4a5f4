//! Finding the edges that touch a segment or a triangle.

use std::ops::Range;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{left, orient, project};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject, SelectionFunction};

/// So many edges in a row share a box. Building the tree costs far more than searching it.
const RUN: usize = 8;

/// A chord only just misses what is within this part of its length from its middle, and less toward its ends.
const GRAZE: f64 = 1e-4;

type Run = GeomWithData<Rectangle<[f64; 2]>, Range<usize>>;

/// Edges, each with a label. One of no length stands for a point.
#[derive(Clone, Debug)]
pub(crate) struct Edges {
    edges: Vec<([Coord; 2], usize)>,
    runs: RTree<Run>,
}

impl Edges {
    pub fn new(edges: impl Iterator<Item = ([Coord; 2], usize)>) -> Self {
        let (edges, mut runs, mut next): (Vec<_>, _, _) = (edges.collect(), Vec::new(), 0);
        for run in edges.chunk_by(|p, q| p.0[1] == q.0[0]).flat_map(|line| line.chunks(RUN)) {
            let ends = run.iter().map(|edge| edge.0[1]).chain([run[0].0[0]]);
            runs.push(Run::new(Rectangle::from_aabb(bounds(ends)), next..next + run.len()));
            next += run.len();
        }
        Self { edges, runs: RTree::bulk_load(runs) }
    }

    /// The edges of closed rings, labelled with their ring's number.
    pub fn of_rings<'a>(rings: impl IntoIterator<Item = &'a LineString>) -> Self {
        let edges = |(number, ring): (usize, &'a LineString)| ring.lines().map(move |e| ([e.start, e.end], number));
        Self::new(rings.into_iter().enumerate().flat_map(edges))
    }

    /// Those that have a point in common with a segment or a convex, counter-clockwise polygon, exactly.
    pub fn touching<const N: usize>(&self, corners: [Coord; N]) -> impl Iterator<Item = ([Coord; 2], usize)> {
        let hull = Hull { corners, bounds: bounds(corners) };
        let near = self.runs.locate_with_selection_function(hull).flat_map(|run| &self.edges[run.data.clone()]);
        near.copied().filter(move |edge| hull.touches(edge.0))
    }

    /// The labels of those that touch a chord or only just miss it. On a grid, rounding would choose between the two.
    pub fn grazing(&self, [p, q]: [Coord; 2]) -> impl Iterator<Item = usize> {
        let (middle, aside) = ((p + q) / 2.0, left(q - p) * GRAZE);
        self.touching([p, middle - aside, q, middle + aside]).chain(self.touching([p, q])).map(|(_, label)| label)
    }

    /// False if none is in the box round some points.
    pub fn may_touch(&self, points: impl Iterator<Item = Coord>) -> bool {
        self.runs.locate_in_envelope_intersecting(bounds(points)).next().is_some()
    }

    pub fn touch<const N: usize>(&self, corners: [Coord; N]) -> bool {
        self.touching(corners).next().is_some()
    }

    pub fn nearest(&self, p: Coord) -> Option<([Coord; 2], usize)> {
        let mut best = (f64::INFINITY, None);
        for (run, squared) in self.runs.nearest_neighbor_iter_with_distance_2(p.into()) {
            if squared.sqrt() >= best.0 {
                break;
            }
            for &edge in &self.edges[run.data.clone()] {
                let distance = project(p, edge.0[0], edge.0[1]).distance;
                best = if distance < best.0 { (distance, Some(edge)) } else { best };
            }
        }
        best.1
    }
}

#[inline]
fn bounds(points: impl IntoIterator<Item = Coord>) -> AABB<[f64; 2]> {
    let wider = |[low, high]: [[f64; 2]; 2], p: Coord| {
        [[low[0].min(p.x), low[1].min(p.y)], [high[0].max(p.x), high[1].max(p.y)]]
    };
    let [low, high] = points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], wider);
    AABB::from_corners(low, high)
}

/// Boxes alone would not do: that of a long, slanting chord holds much of the shape.
#[derive(Clone, Copy)]
struct Hull<const N: usize> {
    corners: [Coord; N],
    bounds: AABB<[f64; 2]>,
}

impl<const N: usize> Hull<N> {
    fn sides(&self) -> impl Iterator<Item = [Coord; 2]> {
        (0..N).map(|k| [self.corners[k], self.corners[(k + 1) % N]])
    }

    #[inline]
    fn touches(&self, [u, v]: [Coord; 2]) -> bool {
        let is_all_right = |p: Coord, q: Coord, points: &[Coord]| points.iter().all(|&x| orient(p, q, x) < 0.0);
        self.bounds.intersects(&bounds([u, v]))
            && !self.sides().any(|[p, q]| is_all_right(p, q, &[u, v]))
            && (u == v || !(is_all_right(u, v, &self.corners) || is_all_right(v, u, &self.corners)))
    }
}

impl<const N: usize> SelectionFunction<Run> for Hull<N> {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (bounds.lower(), bounds.upper());
        let leftmost = |p: Coord, q: Coord| Coord {
            x: if q.y > p.y { low[0] } else { high[0] },
            y: if q.x > p.x { high[1] } else { low[1] },
        };
        self.bounds.intersects(bounds) && self.sides().all(|[p, q]| orient(p, q, leftmost(p, q)) >= 0.0)
    }

    fn should_unpack_leaf(&self, run: &Run) -> bool {
        self.should_unpack_parent(&run.envelope())
    }
}
