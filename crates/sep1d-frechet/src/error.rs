//! What can be wrong with the input.

use crate::Position;

/// Input that cannot be used. `curve` is `'r'` or `'b'`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants' docs cover their fields")]
pub enum Error {
    /// A curve has no vertices.
    #[error("curve {curve} has no vertices")]
    Empty { curve: char },
    /// The `value` at a `vertex` is negative, infinite or NaN.
    #[error("vertex {vertex} of curve {curve} is {value}; a distance to the separator must be finite and not negative")]
    NotADistance { curve: char, vertex: usize, value: f64 },
    /// δ is NaN.
    #[error("delta is not a number")]
    NanDelta,
    /// A start or an end has a `place` beyond a curve's `last` vertex.
    #[error("a start or end is at {} on curve {curve}, whose last vertex is {last}", place.to_f64())]
    OffCurve { curve: char, place: Position, last: usize },
    /// A curve, a list of starts or ends, or a forest has 2³² − 1 entries or more.
    #[error("the propagation needs more than 32-bit indices")]
    TooLarge,
}

pub(crate) fn check_curves(r: &[f64], b: &[f64]) -> Result<(), Error> {
    for (curve, values) in [('r', r), ('b', b)] {
        if values.is_empty() {
            return Err(Error::Empty { curve });
        }
        if let Some(vertex) = values.iter().position(|value| !(0.0..f64::INFINITY).contains(value)) {
            return Err(Error::NotADistance { curve, vertex, value: values[vertex] });
        }
    }
    Ok(())
}
