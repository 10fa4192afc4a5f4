//! Finding points, through R-trees that are built on first use.

use geo_types::Coord;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line, Rectangle};

use super::Polygon;
use crate::plane::{Foot, foot, in_range, magnitude, orient, rounding};
use crate::{Error, ErrorKind, Position};

pub(super) type TriangleBoxes = RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>;
pub(super) type EdgeBoxes = RTree<GeomWithData<Line<[f64; 2]>, usize>>;

impl Polygon {
    /// Whether a point is inside or on the boundary, exactly.
    ///
    /// The first query that takes a point builds an R-tree, in O(n log n). After that it costs O(log n) plus the number
    /// of triangles whose boxes hold the point.
    pub fn contains(&self, p: Coord) -> bool {
        in_range(p) && self.triangle_holding(p).is_some()
    }

    /// The position of the boundary that is nearest to a point, in a straight line.
    ///
    /// # Errors
    /// If the point is not finite.
    pub fn snap(&self, p: Coord) -> Result<Position, Error> {
        Error::check_query(p)?;
        let (edge, _, fraction) = self.nearest_edge(p);
        Ok(self.position(edge, fraction))
    }

    /// The triangle that holds a point, or that it misses by rounding alone.
    pub(crate) fn locate(&self, p: Coord) -> Result<u32, Error> {
        Error::check_query(p)?;
        self.triangle_holding(p).map(Ok).unwrap_or_else(|| {
            let (edge, gap, _) = self.nearest_edge(p);
            let [from, to] = self.edge(edge);
            if gap <= rounding(magnitude(&[from, to])) {
                Ok(self.triangulation.on_edge(edge as u32))
            } else {
                Err(Error::new(ErrorKind::Outside, p))
            }
        })
    }

    fn triangle_holding(&self, p: Coord) -> Option<u32> {
        let corners = |t| self.triangulation.corners(t).map(|v| self.at(v));
        let boxes = self.triangle_boxes.get_or_init(|| {
            let boxed = |t| {
                GeomWithData::new(Rectangle::from_aabb(rstar::AABB::from_points(&corners(t).map(|p| [p.x, p.y]))), t)
            };
            RTree::bulk_load(self.triangulation.names().map(boxed).collect())
        });
        boxes.locate_all_at_point([p.x, p.y]).map(|found| found.data).find(|&t| {
            let [u, v, w] = corners(t);
            orient(u, v, p) >= 0.0 && orient(v, w, p) >= 0.0 && orient(w, u, p) >= 0.0
        })
    }

    /// The nearest edge, its distance, and the fraction of it where that is met.
    fn nearest_edge(&self, p: Coord) -> (usize, f64, f64) {
        let boxes = self.edge_boxes.get_or_init(|| {
            let boxed = |edge| {
                let [from, to] = self.edge(edge);
                GeomWithData::new(Line::new([from.x, from.y], [to.x, to.y]), edge)
            };
            RTree::bulk_load((0..self.ring.len()).map(boxed).collect())
        });
        let edge = boxes.nearest_neighbor_iter([p.x, p.y]).next().map_or(0, |found| found.data);
        let [from, to] = self.edge(edge);
        let Foot { distance: gap, fraction, .. } = foot(p - from, to - from);
        (edge, gap, fraction)
    }
}
