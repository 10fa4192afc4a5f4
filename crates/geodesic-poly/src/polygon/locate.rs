//! Finding points in the polygon and on its boundary.

use geo_types::Coord;

use super::Polygon;
use crate::plane::{Foot, foot, in_range, magnitude, rounding};
use crate::{Error, ErrorKind, Position};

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
        self.locator.triangle(p, self.triangulation.names(), |t| self.triangulation.corners(t).map(|v| self.at(v)))
    }

    /// The nearest edge, its distance, and the fraction of it where that is met.
    fn nearest_edge(&self, p: Coord) -> (usize, f64, f64) {
        let edge = self.locator.edge(p, 0..self.ring.len(), |edge| self.edge(edge));
        let [from, to] = self.edge(edge);
        let Foot { distance: gap, fraction, .. } = foot(p - from, to - from);
        (edge, gap, fraction)
    }
}
