//! Choices that must not depend on how the shape was given.
//!
//! Which discs become vertices of the axis decides its stations, and on a ragged shape a small shift of a station gives
//! another width. So the tracing never prefers `a` or the given start. It has a curve and a direction that belong to the shape.

use geo_types::Coord;
use geodesic_poly::Curve;
use geodesic_poly::plane::{dot, norm};

use super::bank::Bank;
use crate::tie::exceeds_in_turn;

/// Just off the middle, so that rounding never has to break a tie in a symmetric shape.
pub(super) const MIDDLE: f64 = 0.4937;

/// The parts of the curves that are compared, until they differ. Those of a straight strip do so only near its ends.
const PARTS: [f64; 4] = [0.5, 0.25, 0.125, 0.0625];

/// Of two curves that are alike, the one that lies farther in this direction is preferred. No grid is square to it.
const ASKEW: Coord = Coord { x: 0.9173, y: 0.3982 };

/// The longer curve, and the direction in which the curves start straighter than they end.
///
/// Neither tells left from right, so a mirror image gets the same discs. Only a tie is broken by the hand of the shape.
#[derive(Clone, Copy)]
pub(super) struct Bias {
    pub side: usize,
    pub is_forward: bool,
}

impl Bias {
    pub fn of(banks: &[Bank<'_>; 2]) -> Self {
        let [a, b] = banks.each_ref().map(|bank| bank.curve);
        let at = |curve: &Curve, part: f64| curve.point_at(curve.position_at(part * curve.length()));
        // How straight a part of a curve is at its start and at its end.
        let chords =
            |curve, part: f64| [(0.0, part), (1.0 - part, 1.0)].map(|(p, q)| norm(at(curve, q) - at(curve, p)));
        let parts = PARTS.iter().map(|&part| [chords(a, part), chords(b, part)]);
        let by_side = parts.clone().map(|curves| curves.map(|[first, last]| first + last));
        let is_a = exceeds_in_turn([[a.length(), b.length()]].into_iter().chain(by_side));
        let side = usize::from(!is_a.unwrap_or_else(|| dot(at(b, 0.5) - at(a, 0.5), ASKEW) <= 0.0));
        let is_forward = exceeds_in_turn(parts.map(|[a, b]| [a[0] + b[0], a[1] + b[1]]));
        Self { side, is_forward: is_forward.unwrap_or(banks[side].inward > 0.0) }
    }
}

/// Which of two lengths is the longer, or the favourite if they are nearly equal.
pub(super) fn prefer(favourite: usize, values: [f64; 2]) -> usize {
    if MIDDLE * values[1 - favourite] > 0.5 * values[favourite] { 1 - favourite } else { favourite }
}
