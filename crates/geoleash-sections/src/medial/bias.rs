//! Choices that must not depend on how the shape was given.
//!
//! Which discs become vertices of the axis decides its stations, and on a ragged shape a small shift of a station gives
//! another width. So the tracing never prefers `a` or the start, but a curve and a direction that belong to the shape.

use geo_types::Coord;
use geodesic_poly::plane::dot;

use super::bank::Bank;

/// Just off the middle, so that rounding never has to break a tie in a symmetric shape.
const MIDDLE: f64 = 0.4937;

/// Curves whose lengths differ by this part are equally long, as mirror images are even after a projection.
const EQUAL: f64 = 1e-4;

/// Of two such curves, the one that lies farther in this direction is preferred. No grid is square to it.
const ASKEW: Coord = Coord { x: 0.9173, y: 0.3982 };

/// The longer curve, and the direction in which it has the water on its left.
#[derive(Clone, Copy)]
pub(super) struct Bias {
    side: usize,
    is_forward: bool,
}

impl Bias {
    pub fn of(banks: &[Bank<'_>; 2]) -> Self {
        let [a, b] = banks.each_ref().map(|bank| bank.curve);
        let side = usize::from(if (a.length() - b.length()).abs() > EQUAL * a.length().max(b.length()) {
            b.length() > a.length()
        } else {
            let [p, q] = [a, b].map(|curve| curve.point_at(curve.position_at(0.5 * curve.length())));
            dot(q - p, ASKEW) > 0.0
        });
        Self { side, is_forward: banks[side].inward > 0.0 }
    }

    /// The preferred side.
    pub fn side(self) -> usize {
        self.side
    }

    /// The part of the way from the start of a gap at which to split it.
    pub fn middle(self) -> f64 {
        if self.is_forward { MIDDLE } else { 1.0 - MIDDLE }
    }

    /// The start (0) and the end (1), the preferred one first.
    pub fn ends(self) -> [usize; 2] {
        if self.is_forward { [0, 1] } else { [1, 0] }
    }

    /// The end that is farther from a point, given its two distances, or the preferred end if they are nearly equal.
    pub fn farther(self, distances: [f64; 2]) -> usize {
        prefer(self.ends()[0], distances)
    }

    /// The side of the longer of two stretches, or the preferred side if they are nearly equal.
    pub fn longer(self, lengths: [f64; 2]) -> usize {
        prefer(self.side, lengths)
    }
}

fn prefer(favourite: usize, values: [f64; 2]) -> usize {
    if MIDDLE * values[1 - favourite] > 0.5 * values[favourite] { 1 - favourite } else { favourite }
}
