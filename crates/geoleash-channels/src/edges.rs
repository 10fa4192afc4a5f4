//! Finding the edges that touch a segment or a triangle.

use std::ops::Range;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{higher, left, lower, orient, project};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, ParentNode, RTree, RTreeNode, RTreeObject};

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
        let mut found = Vec::new();
        self.for_touching(corners, |edge, label| found.push((edge, label)));
        found.into_iter()
    }

    /// Visits those that are [`touching`](Self::touching).
    #[inline]
    pub fn for_touching<const N: usize>(&self, corners: [Coord; N], mut visit: impl FnMut([Coord; 2], usize)) {
        let hull = Hull::new(corners);
        search(self.runs.root(), &|bounds| hull.reaches(bounds), &mut |run: &Run| {
            for &(edge, label) in &self.edges[run.data.clone()] {
                if hull.touches(edge) {
                    visit(edge, label);
                }
            }
        });
    }

    /// The labels of those that touch a chord or only just miss it. On a grid, rounding would choose between the two.
    pub fn grazing(&self, [p, q]: [Coord; 2]) -> impl Iterator<Item = usize> {
        let (middle, aside) = ((p + q) / 2.0, left(q - p) * GRAZE);
        self.touching([p, middle - aside, q, middle + aside]).chain(self.touching([p, q])).map(|(_, label)| label)
    }

    /// False if none is in the box round some points.
    pub fn may_touch(&self, points: impl Iterator<Item = Coord>) -> bool {
        !self.edges.is_empty() && self.runs.locate_in_envelope_intersecting(bounds(points)).next().is_some()
    }

    /// The labels of those that touch a line, most of which is far from all of them.
    pub fn along(&self, line: &[Coord]) -> impl Iterator<Item = usize> {
        let runs = (0..line.len()).step_by(RUN).map(|first| &line[first..line.len().min(first + RUN + 1)]);
        let near = runs.filter(|run| self.may_touch(run.iter().copied())).flat_map(|run| run.windows(2));
        near.flat_map(|ends| self.touching([ends[0], ends[1]])).map(|(_, label)| label)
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

/// Visits the leaves whose boxes are near. On a small tree, setting up one of its iterators costs more than all this.
pub(crate) fn search<T: RTreeObject>(
    node: &ParentNode<T>,
    is_near: &impl Fn(&T::Envelope) -> bool,
    visit: &mut impl FnMut(&T),
) {
    for child in node.children().iter().rev() {
        if is_near(&child.envelope()) {
            match child {
                RTreeNode::Leaf(leaf) => visit(leaf),
                RTreeNode::Parent(parent) => search(parent, is_near, visit),
            }
        }
    }
}

#[inline(always)]
fn bounds(points: impl IntoIterator<Item = Coord>) -> AABB<[f64; 2]> {
    let wider = |[low, high]: [[f64; 2]; 2], p: Coord| {
        [[lower(p.x, low[0]), lower(p.y, low[1])], [higher(p.x, high[0]), higher(p.y, high[1])]]
    };
    let [low, high] = points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], wider);
    AABB::from_corners(low, high)
}

/// Boxes alone would not do: that of a long, slanting chord holds much of the shape.
#[derive(Clone, Copy)]
pub(crate) struct Hull<const N: usize> {
    corners: [Coord; N],
    bounds: AABB<[f64; 2]>,
}

impl<const N: usize> Hull<N> {
    #[inline(always)]
    pub fn new(corners: [Coord; N]) -> Self {
        Self { corners, bounds: bounds(corners) }
    }

    fn sides(&self) -> impl Iterator<Item = [Coord; 2]> {
        (0..N).map(|k| [self.corners[k], self.corners[(k + 1) % N]])
    }

    #[inline(always)]
    fn touches(&self, [u, v]: [Coord; 2]) -> bool {
        let is_all_right = |p: Coord, q: Coord, points: &[Coord]| points.iter().all(|&x| orient(p, q, x) < 0.0);
        self.overlaps([lower(u.x, v.x), lower(u.y, v.y)], [higher(u.x, v.x), higher(u.y, v.y)])
            && !self.sides().any(|[p, q]| is_all_right(p, q, &[u, v]))
            && (u == v || !(is_all_right(u, v, &self.corners) || is_all_right(v, u, &self.corners)))
    }

    #[inline(always)]
    fn overlaps(&self, low: [f64; 2], high: [f64; 2]) -> bool {
        let (from, to) = (self.bounds.lower(), self.bounds.upper());
        (from[0] <= high[0]) & (from[1] <= high[1]) & (low[0] <= to[0]) & (low[1] <= to[1])
    }

    #[inline(always)]
    pub fn reaches(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (bounds.lower(), bounds.upper());
        let leftmost = |p: Coord, q: Coord| Coord {
            x: if q.y > p.y { low[0] } else { high[0] },
            y: if q.x > p.x { high[1] } else { low[1] },
        };
        self.overlaps(low, high) && self.sides().all(|[p, q]| orient(p, q, leftmost(p, q)) >= 0.0)
    }
}

#[cfg(test)]
mod tests {
    use geodesic_poly::plane::meeting;

    use super::*;

    #[test]
    fn a_line_touches_the_edges_that_it_meets() {
        for seed in 0..300 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let [shore, line] = [200, 30].map(|most| {
                let mut p = Coord::zero();
                let step = |_| {
                    p = p + Coord { x: [-1.0, 1.0, -2.0, 2.0][rng.usize(..4)], y: rng.i8(-2..3).into() };
                    p
                };
                Vec::from_iter((0..2 + seed % most).map(step))
            });
            let edges = |line: &[Coord]| Vec::from_iter(line.windows(2).map(|ends| [ends[0], ends[1]]));
            let mut found: Vec<usize> = Edges::new(edges(&shore).into_iter().zip(0..)).along(&line).collect();
            found.sort_unstable();
            let met = |(edge, k)| edges(&line).into_iter().filter_map(move |own| meeting(own, edge).map(|_| k));
            assert_eq!(found, Vec::from_iter(edges(&shore).into_iter().zip(0..).flat_map(met)), "seed {seed}");
        }
    }
}
