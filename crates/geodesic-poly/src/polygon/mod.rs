//! The checked polygon and its queries.

mod closest;
mod funnel;
mod locate;
mod path;
mod ray;
mod tree;

use std::sync::Arc;

use geo_types::{Coord, LineString};

use crate::curve::Checked;
use crate::locator::Locator;
use crate::plane::{lerp, orient};
use crate::triangulation::Triangulation;
use crate::{Error, ErrorKind, Part, Position};

pub use closest::Closest;
pub(crate) use funnel::Growing;
pub use tree::ShortestPathTree;

/// A simple polygon without holes, checked and triangulated.
///
/// The boundary belongs to it. A point that misses the boundary by rounding alone, as [`point_at`](Self::point_at)
/// may, counts as on it.
#[derive(Clone, Debug)]
pub struct Polygon {
    pub(crate) ring: Arc<Vec<Coord>>,
    pub(crate) triangulation: Triangulation,
    locator: Locator,
}

impl Polygon {
    /// Checks and triangulates a ring, in O(n log n) on every input.
    ///
    /// The ring may be closed or not, in either orientation, with repeated and collinear vertices.
    ///
    /// # Errors
    /// If the ring crosses or touches itself, has no area, or has a coordinate that is not finite.
    pub fn new(ring: &LineString) -> Result<Self, Error> {
        Self::triangulate(Arc::new(counter_clockwise(ring)?.0), |_| Part::Ring)
    }

    /// `part` names the stretch of boundary that each edge belongs to.
    pub(crate) fn triangulate(ring: Arc<Vec<Coord>>, part: impl Fn(usize) -> Part) -> Result<Self, Error> {
        let triangulation = Triangulation::new(&ring).map_err(|fault| {
            let mut parts = fault.edges.map(part);
            // A cap is named first, and `a` before `b`.
            parts.sort_by_key(|part| match *part {
                Part::Curve(side) => side.order(1, 2).0,
                _ => 0,
            });
            let parts = parts.into();
            Error::new(
                if fault.crossing { ErrorKind::Crossing { parts } } else { ErrorKind::Touching { parts } },
                fault.place,
            )
        })?;
        Ok(Self { ring, triangulation, locator: Locator::default() })
    }

    /// The vertices, counter-clockwise, without repeats and without a closing one. All indices count these.
    pub fn vertices(&self) -> &[Coord] {
        &self.ring
    }

    /// The n − 2 triangles, each counter-clockwise and with an area. They are not chosen for their shape.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [usize; 3]> {
        self.triangulation.names().map(|t| self.triangulation.corners(t).map(|v| v as usize))
    }

    /// The point at a position of the boundary, rounded. Indices wrap round.
    pub fn point_at(&self, position: Position) -> Coord {
        let [p, q] = self.edge(position.index() % self.ring.len());
        lerp(p, q, position.fraction())
    }

    #[inline(always)]
    pub(crate) fn at(&self, v: u32) -> Coord {
        self.ring[v as usize]
    }

    #[inline(always)]
    pub(crate) fn next(&self, v: u32) -> u32 {
        if v as usize + 1 == self.ring.len() { 0 } else { v + 1 }
    }

    fn edge(&self, edge: usize) -> [Coord; 2] {
        [self.ring[edge], self.at(self.next(edge as u32))]
    }

    /// The position on `edge`, with the end of the last edge counted as vertex 0.
    fn position(&self, edge: usize, fraction: f64) -> Position {
        let position = Position::new(edge, fraction);
        if position.index() == self.ring.len() { Position::vertex(0) } else { position }
    }

    /// The side of triangle `t` that faces `corner`, left and right as seen from it.
    fn side_facing(&self, t: u32, corner: u32) -> (u32, u32) {
        let corners = self.triangulation.corners(t);
        let k = usize::from(corner >= t) + usize::from(corner > t);
        (corners[(k + 2) % 3], corners[(k + 1) % 3])
    }
}

/// The distinct vertices of a ring, counter-clockwise from the same first one, and whether that reversed it.
pub(crate) fn counter_clockwise(ring: &LineString) -> Result<(Vec<Coord>, bool), Error> {
    let curve = Checked::new(&ring.0, Part::Ring)?;
    let mut ring = curve.points.into_owned();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let reversed = is_clockwise(ring.len(), curve.lowest, |i| ring[i])?;
    if reversed {
        ring[1..].reverse();
    }
    Ok((ring, reversed))
}

/// The orientation of a ring of `size` vertices, read at the lowest by x and y. It means nothing unless the ring is simple.
pub(crate) fn is_clockwise(size: usize, lowest: usize, at: impl Fn(usize) -> Coord) -> Result<bool, Error> {
    if (2..size).all(|i| orient(at(0), at(1), at(i)) == 0.0) {
        return Err(Error::new(ErrorKind::ZeroArea, at(0)));
    }
    Ok(orient(at((lowest + size - 1) % size), at(lowest), at((lowest + 1) % size)) < 0.0)
}
