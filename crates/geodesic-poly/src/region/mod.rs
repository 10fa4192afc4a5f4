//! A polygon with holes, checked and triangulated.
//!
//! ```
//! use geo_types::wkt;
//! use geodesic_poly::region::Region;
//!
//! // The island touches the outline at a point, which is allowed.
//! let lake = Region::new(&wkt!(POLYGON((0. 0., 9. 0., 9. 9., 0. 9.), (4. 0., 6. 3., 2. 3.))))?;
//! assert_eq!((lake.area(), lake.touches()), (75.0, &[(4.0, 0.0).into()][..]));
//!
//! let error = Region::new(&wkt!(POLYGON((0. 0., 9. 0., 9. 9., 0. 9.), (4. -3., 4. 3., 2. 0.)))).unwrap_err();
//! assert_eq!(error.to_string(), "island 1 crosses the outline at (4, 0)");
//! # Ok::<(), geodesic_poly::region::Error>(())
//! ```

mod delaunay;
mod edges;
mod error;
mod mesh;
mod refine;
mod shores;

use geo_types::{Coord, LineString, Polygon};

use crate::plane::{in_range, orient};
pub use error::{Error, ErrorKind};
pub use mesh::Mesh;

/// A polygon with holes, which are called islands, and its constrained Delaunay triangulation.
///
/// Rings may touch each other, and themselves, at points. They may not cross or share a stretch.
#[derive(Clone, Debug)]
pub struct Region {
    mesh: Mesh,
    rings: Vec<LineString>,
    touches: Vec<Coord>,
}

impl Region {
    /// Checks and triangulates a polygon, with exact predicates. Points and edges are taken in a shuffled order, which
    /// keeps the time close to n log n on combs and spirals too.
    ///
    /// Its rings may run either way, and have repeated and collinear vertices.
    ///
    /// # Errors
    /// If rings cross or share a stretch, an island is not in the water, a ring has no area, or a coordinate is not
    /// finite.
    pub fn new(polygon: &Polygon) -> Result<Self, Error> {
        let (mut points, mut starts) = (Vec::new(), vec![0]);
        for (number, ring) in [polygon.exterior()].into_iter().chain(polygon.interiors()).enumerate() {
            points.extend(distinct(ring, number)?);
            starts.push(points.len());
        }
        if points.len() > mesh::MAX_VERTICES {
            return Err(Error::new(ErrorKind::TooManyVertices, None));
        }
        let (mut mesh, names) = delaunay::triangulate(points);
        edges::insert(&mut mesh, starts.windows(2).map(|range| &names[range[0]..range[1]]))?;
        let water = shores::water(&mesh, starts.len() - 1)?;
        let (rings, touches) = shores::trace(&mesh, &water);
        mesh.points.truncate(names.len());
        mesh.keep(|t| water.holds(t));
        Ok(Self { mesh, rings, touches })
    }

    /// The outline and then the islands, closed and with the water on their left. Where they touch they have a vertex.
    ///
    /// Each goes round one piece of land, so a ring that was given round two pieces which meet at a point is two.
    pub fn rings(&self) -> &[LineString] {
        &self.rings
    }

    /// The points at which rings touch.
    pub fn touches(&self) -> &[Coord] {
        &self.touches
    }

    /// The area, without the islands.
    pub fn area(&self) -> f64 {
        self.mesh.triangles().map(|t| self.mesh.area(t)).sum()
    }

    /// The triangles.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The triangles, to be [refined](Mesh::refine).
    pub fn into_mesh(self) -> Mesh {
        self.mesh
    }
}

/// A ring's vertices, without repeats and without the closing one.
fn distinct(line: &LineString, ring: usize) -> Result<Vec<Coord>, Error> {
    if let Some(index) = line.coords().position(|&p| !in_range(p)) {
        return Err(Error::new(ErrorKind::BadVertex { ring, index }, None));
    }
    let mut points = line.0.clone();
    points.dedup();
    if points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    if points.iter().skip(2).all(|&p| orient(points[0], points[1], p) == 0.0) {
        return Err(Error::new(ErrorKind::ZeroArea { ring }, points.first().copied()));
    }
    Ok(points)
}

/// A fixed shuffle: the finaliser of SplitMix64.
fn scramble(number: usize) -> u64 {
    let mut bits = (number as u64).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

#[cfg(test)]
mod tests;
