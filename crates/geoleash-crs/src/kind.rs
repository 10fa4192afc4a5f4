//! The kinds of coordinate system.

use geo_types::{Coord, coord};

use crate::local::Ellipsoid;

/// How lengths are measured in a system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// Longitude and latitude, in a unit of so many degrees.
    Geographic {
        ellipsoid: Ellipsoid,
        degrees: f64,
    },
    WebMercator,
    /// A plane, in a unit of so many metres.
    Projected {
        metres: f64,
    },
}

impl Kind {
    pub(crate) fn measures_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Geographic { degrees: a, .. }, Self::Geographic { degrees: b, .. })
            | (Self::Projected { metres: a }, Self::Projected { metres: b }) => (a / b - 1.0).abs() < 1e-9,
            _ => self == other,
        }
    }

    /// The point in degrees. A projected point is returned as it is.
    pub(crate) fn to_degrees(self, p: Coord) -> Coord {
        match self {
            Self::Geographic { degrees, .. } => p * degrees,
            Self::WebMercator => {
                let radians = p / Ellipsoid::WGS84.radius();
                coord! { x: radians.x.to_degrees(), y: radians.y.sinh().atan().to_degrees() }
            }
            Self::Projected { .. } => p,
        }
    }

    /// The inverse of [`Self::to_degrees`].
    pub(crate) fn to_own(self, p: Coord) -> Coord {
        match self {
            Self::Geographic { degrees, .. } => p / degrees,
            Self::WebMercator => {
                Coord { x: p.x.to_radians(), y: p.y.to_radians().tan().asinh() } * Ellipsoid::WGS84.radius()
            }
            Self::Projected { .. } => p,
        }
    }
}
