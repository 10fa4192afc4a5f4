//! What a definition says, in whatever form it came.

use geo_types::{Coord, coord};

use crate::datum::Datum;
use crate::grid::Grid;
use crate::kind::Kind;

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub kind: Kind,
    /// `None` for a site's own plane, which has no place on the earth.
    pub datum: Option<Datum>,
    /// The degrees east of Greenwich from which `map` counts longitudes.
    pub meridian: f64,
    pub map: Map,
    /// The EPSG code that the definition names, rightly or not.
    pub code: Option<u32>,
}

/// The way from coordinates to longitude and latitude.
#[derive(Clone, Debug)]
pub(crate) enum Map {
    /// [`Kind::to_degrees`].
    Plain,
    Grid(Box<Grid>),
    /// A projection, a parameter or an order of axes that we cannot follow.
    Unsupported,
}

impl From<Option<Grid>> for Map {
    fn from(grid: Option<Grid>) -> Self {
        grid.map_or(Self::Unsupported, |grid| Self::Grid(Box::new(grid)))
    }
}

impl Definition {
    pub fn is_supported(&self) -> bool {
        !matches!(self.map, Map::Unsupported)
    }

    /// Longitude from Greenwich and latitude, in degrees, on the system's own datum.
    pub fn to_globe(&self, p: Coord) -> Option<Coord> {
        let degrees = match &self.map {
            Map::Plain => self.kind.to_degrees(p),
            Map::Grid(grid) => grid.unproject(p)?,
            Map::Unsupported => return None,
        };
        // Published files overshoot the poles by rounding.
        (degrees.y.abs() <= 90.0 + 1e-6).then(|| east_by(degrees, self.meridian))
    }

    /// The inverse of [`Self::to_globe`].
    pub fn to_own(&self, degrees: Coord) -> Option<Coord> {
        let degrees = east_by(degrees, -self.meridian);
        match &self.map {
            Map::Plain => Some(self.kind.to_own(degrees)),
            Map::Grid(grid) => grid.project(degrees),
            Map::Unsupported => None,
        }
    }

    /// Whether both put the same coordinates at the same place.
    pub fn is_same(&self, other: &Self) -> bool {
        self.datum.as_ref().zip(other.datum.as_ref()).is_some_and(|(a, b)| a.is_same(b)) && self.maps_like(other)
    }

    /// Whether both give the same longitudes and latitudes. One projection can be written in many ways, so this is tried.
    pub fn maps_like(&self, other: &Self) -> bool {
        // About a centimetre.
        let near = |p: Coord, q: Coord| {
            let step = east_by(p - q, self.meridian - other.meridian);
            step.x.hypot(step.y) < 1e-7
        };
        let probes = [coord! { x: 30e3, y: 40e3 }, coord! { x: -70e3, y: -10e3 }, coord! { x: -90e3, y: -200e3 }];
        self.kind.measures_like(other.kind)
            && match (&self.map, &other.map) {
                (Map::Plain, Map::Plain) => {
                    near(self.kind.to_degrees(Coord::zero()), other.kind.to_degrees(Coord::zero()))
                }
                (Map::Grid(a), Map::Grid(b)) => probes.into_iter().all(|step| {
                    let p = a.origin() + step;
                    a.inverse(p).zip(b.inverse(p)).is_some_and(|(p, q)| near(p, q))
                }),
                _ => false,
            }
    }
}

/// A place moved east, with its longitude between -180 and 180.
fn east_by(p: Coord, degrees: f64) -> Coord {
    let x = p.x + degrees;
    coord! { x: if x.abs() > 180.0 { x - 360.0 * (x / 360.0).round() } else { x }, y: p.y }
}
