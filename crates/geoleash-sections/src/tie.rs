//! The one comparison for measures that can tie.
//!
//! On a grid, many lengths and angles are exactly at a limit or equal to each other. Rounding must not tell them apart.

/// Measures that differ by this part are equal, as those of mirror images are even after a projection.
const EQUAL: f64 = 1e-4;

/// Whether a measure is really greater than another.
pub(crate) fn exceeds(measure: f64, other: f64) -> bool {
    measure - other > EQUAL * measure.abs()
}

/// Compares the first two measures that are not equal.
pub(crate) fn exceeds_in_turn(pairs: impl IntoIterator<Item = [f64; 2]>) -> Option<bool> {
    pairs.into_iter().find(|&[p, q]| exceeds(p, q) || exceeds(q, p)).map(|[p, q]| p > q)
}
