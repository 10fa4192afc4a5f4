//! Finding points among triangles and edges, through R-trees that are built on first use.

use std::ops::Range;
use std::sync::OnceLock;

use geo_types::Coord;
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

use crate::plane::{Segment, orient};

/// Its owner must pass the same triangles and edges to every call.
#[derive(Clone, Debug, Default)]
pub(crate) struct Locator {
    triangles: OnceLock<RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>>,
    edges: OnceLock<RTree<Segment>>,
}

impl Locator {
    /// One of the counter-clockwise `triangles` that has the point inside or on a side.
    pub fn triangle(&self, p: Coord, triangles: Range<u32>, corners: impl Fn(u32) -> [Coord; 3]) -> Option<u32> {
        let boxed = |t| GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&corners(t).map(Into::into))), t);
        let boxes = self.triangles.get_or_init(|| RTree::bulk_load(triangles.map(boxed).collect()));
        boxes.locate_all_at_point(p.into()).map(|found| found.data).find(|&t| {
            let [u, v, w] = corners(t);
            orient(u, v, p) >= 0.0 && orient(v, w, p) >= 0.0 && orient(w, u, p) >= 0.0
        })
    }

    /// The nearest of the `edges`.
    pub fn edge(&self, p: Coord, edges: impl Iterator<Item = usize>, ends: impl Fn(usize) -> [Coord; 2]) -> usize {
        let boxed = |edge| {
            let [from, to] = ends(edge);
            Segment::new(Line::new(from.into(), to.into()), edge)
        };
        let boxes = self.edges.get_or_init(|| RTree::bulk_load(edges.map(boxed).collect()));
        boxes.nearest_neighbor_iter(p.into()).next().expect("a polygon has edges").data
    }
}
