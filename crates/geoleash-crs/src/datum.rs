//! What ties a system's longitudes and latitudes to the earth.

use crate::catalog::{Listed, folded};
use crate::ellipsoid::Ellipsoid;

/// The parameters of `TOWGS84`: a translation in metres, a rotation in arcseconds and a scale in parts per million.
pub(crate) type Helmert = [f64; 7];

#[derive(Clone, Debug)]
pub(crate) struct Datum {
    pub name: String,
    pub ellipsoid: Ellipsoid,
    /// The catalogue's datum that the definition names.
    pub listed: Option<Listed>,
    /// The shift to WGS 84 that the definition gives.
    pub own: Option<Helmert>,
}

impl Datum {
    /// A name or a code that the rest of the definition contradicts is not believed.
    pub fn new(name: &str, ellipsoid: Ellipsoid, listed: Option<Listed>, own: Option<Helmert>) -> Self {
        let is_moved = own.is_some_and(|own| own != [0.0; 7]);
        let listed = listed.filter(|it| it.ellipsoid.is_like(ellipsoid) && !(is_moved && *it == Listed::wgs84()));
        Self { name: name.into(), ellipsoid, listed, own }
    }

    pub fn wgs84() -> Self {
        Self::new("WGS_1984", Ellipsoid::WGS84, Some(Listed::wgs84()), None)
    }

    /// Whether the definition gives no more than an ellipsoid.
    pub fn is_unstated(&self) -> bool {
        let name = folded(&self.name);
        self.own.is_none() && ["unknown", "notspecified"].iter().any(|start| name.starts_with(start))
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let shifts_differ = self.own.zip(other.own).is_some_and(|(a, b)| (0..7).any(|i| (a[i] - b[i]).abs() > 0.01));
        let is_one = match (self.listed, other.listed) {
            (Some(a), Some(b)) => a == b,
            _ if self.own.is_some() || other.own.is_some() => self.own.is_some() && other.own.is_some(),
            (None, None) if folded(&self.name) == folded(&other.name) => true,
            _ => self.is_unstated() && other.is_unstated(),
        };
        is_one && !shifts_differ && self.ellipsoid.is_like(other.ellipsoid)
    }
}
