//! Map projections.

use geo_types::{Coord, coord};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

/// Longitude and latitude in degrees, on the projection's own datum.
pub(super) fn unproject(proj: &Proj, p: Coord) -> Option<Coord> {
    // A system without a datum makes `proj4rs` skip the shift.
    static BARE: std::sync::LazyLock<Option<Proj>> =
        std::sync::LazyLock::new(|| Proj::from_proj_string("+proj=longlat +a=6378137 +rf=298.257223563").ok());
    let (x, y) =
        transform_xy(proj, BARE.as_ref()?, p.x, p.y).ok().filter(|_| !proj.is_latlong() && !proj.is_geocent())?;
    Some(coord! { x: x.to_degrees(), y: y.to_degrees() })
}
