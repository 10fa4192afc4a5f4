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
mod fill;
mod mesh;
mod part;
mod refine;
mod shores;
mod simple;
mod slit;

use geo_types::{Coord, LineString, Polygon};

use crate::plane::{in_range, orient};
pub use error::{Error, ErrorKind};
pub use mesh::Mesh;
pub use slit::open_slit;

/// A polygon with holes, which are called islands, and its constrained Delaunay triangulation.
///
/// Rings may touch each other, and themselves, at points. They may not cross or share a stretch.
#[derive(Clone, Debug)]
pub struct Region {
    /// The triangles of the water, and if there is `land`, those of that and of the plane far round them.
    plane: Mesh,
    land: Option<Land>,
    rings: Vec<LineString>,
    touches: Vec<Coord>,
}

/// What tells the water from the other triangles.
#[derive(Clone, Debug)]
struct Land {
    is_wet: Vec<bool>,
    shores: shores::Shores,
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
        let outline = distinct(polygon.exterior(), 0)?;
        match polygon.interiors().is_empty().then(|| simple::triangulate::<true>(&outline)).flatten() {
            Some(plane) => {
                let rings = vec![plane.points.iter().chain(&plane.points[..1]).copied().collect()];
                Ok(Self { plane, land: None, rings, touches: Vec::new() })
            }
            None => Self::with_land(outline, polygon.interiors()),
        }
    }

    fn with_land(mut points: Vec<Coord>, islands: &[LineString]) -> Result<Self, Error> {
        let mut starts = vec![0, points.len()];
        for (ring, number) in islands.iter().zip(1..) {
            points.extend(distinct(ring, number)?);
            starts.push(points.len());
        }
        if points.len() > mesh::MAX_VERTICES {
            return Err(Error::new(ErrorKind::TooManyVertices, None));
        }
        let (mut mesh, names) = delaunay::triangulate(points);
        edges::insert(&mut mesh, starts.windows(2).map(|range| &names[range[0]..range[1]]))?;
        let is_wet = shores::water(&mesh, starts.len() - 1)?;
        Ok(Self::traced(mesh, is_wet))
    }

    fn traced(mut plane: Mesh, is_wet: Vec<bool>) -> Self {
        let shores = shores::trace(&mut plane, &is_wet);
        let at = |&(v, _): &(u32, u32)| plane.points[v as usize];
        let rings = shores.rings.iter().map(|ring| ring.iter().chain(&ring[..1]).map(at).collect()).collect();
        let touches = shores.touches.iter().map(at).collect();
        Self { plane, land: Some(Land { is_wet, shores }), rings, touches }
    }

    /// The same region with water passing wherever rings touched. All corners of land at such a point but the widest
    /// step back, by 10⁻⁸ of their edges or up to 128 units in the last place.
    ///
    /// # Errors
    /// If such a corner is too thin to hold another point.
    pub fn parted(mut self) -> Result<Self, Error> {
        let Some(mut land) = self.land.take_if(|_| !self.touches.is_empty()) else { return Ok(self) };
        part::part(&mut self.plane, &mut land.is_wet, &land.shores.touches)?;
        Ok(Self::traced(self.plane, land.is_wet))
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
        let is_wet = |&t: &u32| self.land.as_ref().is_none_or(|land| land.is_wet[t as usize]);
        self.plane.triangles().filter(is_wet).map(|t| self.plane.area(t)).sum()
    }

    /// The triangles of the water.
    pub fn mesh(&self) -> Mesh {
        let Some(Land { is_wet, shores }) = &self.land else { return self.plane.clone() };
        self.plane.extract(is_wet, shores.rings.iter().map(|ring| Some(&ring[..])))
    }

    /// The triangles of the water and of the islands that `is_filled` accepts, by their number among the
    /// [`rings`](Self::rings). The other rings are numbered anew. If the islands are small, this is far quicker than a
    /// new region.
    ///
    /// # Panics
    /// If rings [touch](Self::parted).
    pub fn mesh_without(&self, is_filled: impl Fn(usize) -> bool) -> Mesh {
        assert!(self.touches.is_empty(), "the rings must be parted first");
        let Some(Land { is_wet, shores }) = &self.land else { return self.mesh() };
        let is_filled = |ring: usize| ring > 0 && is_filled(ring);
        let kept = || shores.rings.iter().enumerate().map(|(k, ring)| (!is_filled(k)).then_some(&ring[..]));
        // Taking a vertex out costs about as much as putting one in.
        if 2 * kept().flatten().map(<[_]>::len).sum::<usize>() < self.plane.points.len() {
            let islands = (1..self.rings.len()).filter(|&k| !is_filled(k)).map(|k| self.rings[k].clone());
            let rest = Self::new(&Polygon::new(self.rings[0].clone(), islands.collect()));
            return rest.expect("some of the rings are as valid as all").mesh();
        }
        let (mut plane, mut is_wet) = (self.plane.clone(), is_wet.clone());
        let filled = shores.rings.iter().enumerate().filter(|&(k, _)| is_filled(k)).flat_map(|(_, ring)| ring);
        fill::fill(&mut plane, &mut is_wet, filled.map(|&(_, side)| side));
        plane.extract(&is_wet, kept())
    }
}

/// Checks and triangulates a polygon for a use that does not need Delaunay's triangles. A simple ring is then far quicker.
pub(crate) fn any_mesh(polygon: &Polygon) -> Result<Mesh, Error> {
    let outline = polygon.interiors().is_empty().then(|| distinct(polygon.exterior(), 0)).transpose()?;
    outline.and_then(|ring| simple::triangulate::<false>(&ring)).map_or_else(|| Ok(Region::new(polygon)?.mesh()), Ok)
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
