//! The two ends of a polygon.
//!
//! A route through the water leads to a corner or a bump of each. From there, the end is looked at on the scale of its
//! width to find its [middle]. If that is on a straight, [blunt] side, the side becomes a cap.

mod blunt;
mod cut;
mod heading;
mod middle;

use geo_types::{Coord, LineString};
use geodesic_poly::{Error, Leashes};

/// How one end of a ring is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// Somewhere on the end, as at one of its corners. A straight side across that end, as where a river was clipped,
    /// becomes a cap. A rough, rounded or chamfered end is cut in its middle, and a point at its tip.
    Near(Coord),
    /// At the nearest point of the ring.
    At(Coord),
    /// The same, unless that is inside a straight, blunt side, which then becomes a cap.
    Side(Coord),
    /// The edge between these two neighbouring vertices is a cap.
    Cap(Coord, Coord),
}

impl End {
    /// Its point, or the first corner of its cap.
    fn point(self) -> Coord {
        let (Self::Near(point) | Self::At(point) | Self::Side(point) | Self::Cap(point, _)) = self;
        point
    }
}

/// Cuts a ring at the given start and end. Curve `a` follows the ring's own order.
///
/// The ends are found on the outline alone, so the ring is triangulated only once they are known.
///
/// # Errors
/// If the ring is not simple, or the two ends leave nothing of a curve between them.
pub fn cut_near_ends(ring: &LineString, ends: [End; 2]) -> Result<Leashes, Error> {
    let cut = |ends: [End; 2]| cut::ring(ring, ends, Leashes::new);
    if !ends.iter().any(|end| matches!(end, End::Near(_))) {
        return cut(ends);
    }
    // Among slivers, a rounded cut can make the ring touch itself. The ends then stay where they were.
    cut(middle::of_ends(&cut::ring(ring, ends, Ok)?, ends)).or_else(|_| cut(ends))
}
