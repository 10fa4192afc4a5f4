//! The kinds of coordinate system.

use geo_types::{Coord, coord};

use crate::ellipsoid::Ellipsoid;

/// How lengths are measured in a system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// Longitude and latitude, in a unit of so many degrees.
    Geographic { ellipsoid: Ellipsoid, degrees: f64 },
    /// A sphere's Mercator formulas on an ellipsoid's latitudes. The radius and the origin are in the system's unit.
    WebMercator { ellipsoid: Ellipsoid, radius: f64, origin: Coord },
    /// A plane, in a unit of so many metres.
    Projected { metres: f64 },
}

impl Kind {
    pub fn measures_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Geographic { degrees: a, .. }, Self::Geographic { degrees: b, .. })
            | (Self::WebMercator { radius: a, .. }, Self::WebMercator { radius: b, .. })
            | (Self::Projected { metres: a }, Self::Projected { metres: b }) => (a / b - 1.0).abs() < 1e-9,
            _ => false,
        }
    }

    /// The point in degrees from the system's own meridian. A projected point is returned as it is.
    pub fn to_degrees(self, p: Coord) -> Coord {
        match self {
            Self::Geographic { degrees, .. } => p * degrees,
            Self::WebMercator { radius, origin, .. } => {
                let radians = (p - origin) / radius;
                coord! { x: radians.x.to_degrees(), y: radians.y.sinh().atan().to_degrees() }
            }
            Self::Projected { .. } => p,
        }
    }

    /// The inverse of [`Self::to_degrees`].
    pub fn to_own(self, p: Coord) -> Coord {
        match self {
            Self::Geographic { degrees, .. } => p / degrees,
            Self::WebMercator { radius, origin, .. } => {
                origin + Coord { x: p.x.to_radians(), y: p.y.to_radians().tan().asinh() } * radius
            }
            Self::Projected { .. } => p,
        }
    }

    /// How much x grows once round the globe.
    pub fn turn(self) -> f64 {
        self.to_own(coord! { x: 360.0, y: 0.0 }).x - self.to_own(Coord::zero()).x
    }
}
