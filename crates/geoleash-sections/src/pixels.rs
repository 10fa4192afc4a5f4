//! Ends that are drawn in square pixels.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, norm};

/// An end is drawn in pixels if so many corners of each bank are all square, which takes two steps...
const CORNERS: usize = 5;
/// ...to within this tangent, which is about 1°.
const SQUARE: f64 = 0.02;

/// The size of the pixels, if two banks start in them. A bank gives its vertices by their number, up to its last.
pub(crate) fn pixel(vertex: impl Fn(usize, usize) -> Coord, last: [usize; 2]) -> Option<f64> {
    let (mut shortest, mut is_stair) = (f64::INFINITY, false);
    for (bank, last) in last.into_iter().enumerate() {
        let turns = (1..last).filter_map(|k| {
            let [p, q, r] = [k - 1, k, k + 1].map(|k| vertex(bank, k));
            let (sin, cos) = (cross(q - p, r - q).abs(), dot(q - p, r - q));
            (sin > SQUARE * cos).then_some((cos.abs() <= SQUARE * sin).then_some(q))
        });
        let corners = turns.take(CORNERS).collect::<Option<Vec<Coord>>>()?;
        shortest = corners.windows(2).map(|side| norm(side[1] - side[0])).fold(shortest, f64::min);
        // The other bank may be one long run of pixels.
        is_stair |= corners.len() == CORNERS;
    }
    is_stair.then_some(shortest)
}
