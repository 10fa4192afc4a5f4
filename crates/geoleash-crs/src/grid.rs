//! A map projection, by `proj4rs`. It is given no datum, so it shifts none.

use std::sync::LazyLock;

use geo_types::{Coord, coord};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::ellipsoid::Ellipsoid;

/// The metres by which a point may miss itself on the way to the globe and back. Beyond that it is off the map, or so
/// far out that the projection's series fail.
const ROUND_TRIP: f64 = 2.0;

static GLOBE: LazyLock<Proj> =
    LazyLock::new(|| Proj::from_proj_string("+proj=longlat +ellps=WGS84").expect("the string is valid"));

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// The PROJ string, without the ellipsoid.
    pub terms: String,
    proj: Proj,
}

impl Grid {
    /// From the terms of a PROJ string that give the projection and its axes.
    pub fn new(terms: &str, ellipsoid: Ellipsoid, metres: f64) -> Option<Self> {
        let terms = format!("{terms} +to_meter={metres}");
        let figure = format!("+a={} +b={}", ellipsoid.radius, ellipsoid.polar_radius());
        let proj = Proj::from_proj_string(&format!("{terms} {figure}")).ok()?;
        (proj.has_inverse() && proj.has_forward()).then_some(Self { terms, proj })
    }

    /// The false origin.
    pub fn origin(&self) -> Coord {
        Coord { x: self.proj.false_easting(), y: self.proj.false_northing() } / self.proj.to_meter()
    }

    /// Longitude and latitude in degrees, if the point is on the map.
    pub fn unproject(&self, p: Coord) -> Option<Coord> {
        let degrees = self.inverse(p)?;
        let miss = self.forward(degrees)? - p;
        (miss.x.hypot(miss.y) * self.proj.to_meter() <= ROUND_TRIP).then_some(degrees)
    }

    /// The inverse of [`Self::unproject`].
    pub fn project(&self, degrees: Coord) -> Option<Coord> {
        let p = self.forward(degrees)?;
        (Ellipsoid::WGS84.chord(self.inverse(p)?, degrees) <= ROUND_TRIP).then_some(p)
    }

    /// The inverse formulas, on the map or off it.
    pub fn inverse(&self, p: Coord) -> Option<Coord> {
        let (x, y) = transform_xy(&self.proj, &GLOBE, p.x, p.y).ok()?;
        (x + y).is_finite().then(|| coord! { x: x.to_degrees(), y: y.to_degrees() })
    }

    fn forward(&self, degrees: Coord) -> Option<Coord> {
        let (x, y) = transform_xy(&GLOBE, &self.proj, degrees.x.to_radians(), degrees.y.to_radians()).ok()?;
        (x + y).is_finite().then_some(Coord { x, y })
    }
}
