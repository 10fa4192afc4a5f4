//! Finding points in the water, and the water nearest to points ashore.

use geo_types::{Coord, Line};

use super::{Water, shores};
use crate::plane::{distance, in_range, left, magnitude, nearest_on, rounding, unit};
use crate::{Error, ErrorKind};

/// How far a computed point of the shore may step into the water, in roundings. It takes the first step that is enough.
const STEPS: [f64; 4] = [0.0, 0.125, 0.25, 1.0];

/// A point that is exactly in the water, and a triangle that holds it.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub point: Coord,
    pub triangle: u32,
}

impl Water {
    /// Whether a point is in the water or on its shore, exactly.
    ///
    /// The first query that takes a point builds an R-tree, in O(n log n). After that it costs O(log n) plus the number
    /// of triangles whose boxes hold the point.
    pub fn contains(&self, p: Coord) -> bool {
        self.site_at(p).is_some()
    }

    /// The point of the water that is nearest to `p` in a straight line, which is `p` itself unless that is ashore.
    ///
    /// The water always [contains](Self::contains) it: a point inside an edge is rounded toward the water. Where the
    /// water is thinner than the rounding of its coordinates, the nearer end of that edge is taken.
    ///
    /// # Errors
    /// If the point is not finite.
    pub fn nearest_point(&self, p: Coord) -> Result<Coord, Error> {
        Error::check_query(p)?;
        Ok(if self.contains(p) { p } else { self.nearest_site(p).0.point })
    }

    /// The site at a point, or at the water that it misses by rounding alone.
    pub(super) fn site(&self, p: Coord) -> Result<Site, Error> {
        Error::check_query(p)?;
        self.site_at(p).map(Ok).unwrap_or_else(|| {
            let (site, rounding) = self.nearest_site(p);
            // Both points are computed ones.
            if distance(p, site.point) <= 2.0 * rounding { Ok(site) } else { Err(Error::new(ErrorKind::Outside, p)) }
        })
    }

    fn site_at(&self, point: Coord) -> Option<Site> {
        let find = || self.locator.triangle(point, self.mesh.triangles(), |t| self.mesh.corners(t));
        in_range(point).then(find).flatten().map(|triangle| Site { point, triangle })
    }

    /// The site nearest to a point ashore, and the rounding there.
    fn nearest_site(&self, p: Coord) -> (Site, f64) {
        let ends = |side: usize| self.mesh.ends(side as u32);
        let side = self.locator.edge(p, shores(&self.mesh).map(|side| side as usize), ends);
        let [from, to] = ends(side);
        let (foot, fraction) = nearest_on(p, Line::new(from, to));
        let (inward, rounding) = (left(unit(to - from)), rounding(magnitude(&[from, to])));
        let end = Site { point: if fraction < 0.5 { from } else { to }, triangle: side as u32 / 3 };
        (STEPS.iter().find_map(|&step| self.site_at(foot + inward * (step * rounding))).unwrap_or(end), rounding)
    }
}
