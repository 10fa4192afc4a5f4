//! A curve that is a single point, as the inner bound of a lane round a corner is.
//!
//! The crates underneath need an edge on each curve. So the point stands for an edge along one of its caps, a few units
//! in the last place long. That changes no length by more than rounding does.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{magnitude, rounding, unit};

/// The length of that edge, in roundings: enough for its far end to be another point at any slope.
const LENGTH: f64 = 1.0;

/// The one point of a curve, if it has no other.
pub(crate) fn only_point(curve: &LineString) -> Option<Coord> {
    curve.0.first().copied().filter(|first| curve.0.iter().all(|p| p == first))
}

/// The edge that stands for a point, across from another curve. `None` if that starts and ends at the point.
pub(crate) fn stand_in(point: Coord, other: &LineString) -> Option<LineString> {
    let length = LENGTH * rounding(magnitude(&other.0).max(magnitude(&[point])));
    let toward = |end: &Coord| Some(point + unit(*end - point) * length).filter(|p| p.x.is_finite() && p.y.is_finite());
    let ends = other.0.last().and_then(toward).map(|next| [point, next]);
    ends.or_else(|| Some([toward(other.0.first()?)?, point])).map(|ends| LineString(ends.into()))
}
