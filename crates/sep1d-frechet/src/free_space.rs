//! Two checked curves and a leash length.

use crate::error::check_curves;
use crate::{Error, PrefixIndex};

/// The δ-free space of two separated curves: the pairs of places at most δ apart.
///
/// Vertices i and j are free if `r[i] + b[j] <= delta`, exactly as that expression rounds.
#[derive(Clone, Copy, Debug)]
pub struct FreeSpace<'a> {
    pub(crate) r: &'a [f64],
    pub(crate) b: &'a [f64],
    pub(crate) delta: f64,
    pub(crate) prefix_index: PrefixIndex,
}

impl<'a> FreeSpace<'a> {
    /// Checks the curves, given as distances to the separator, in O(n + m) time.
    ///
    /// # Errors
    /// If a curve is empty, a value is negative or not finite, or `delta` is NaN.
    pub fn new(r: &'a [f64], b: &'a [f64], delta: f64) -> Result<Self, Error> {
        check_curves(r, b)?;
        if delta.is_nan() {
            return Err(Error::NanDelta);
        }
        Ok(Self { r, b, delta, prefix_index: PrefixIndex::default() })
    }

    /// The same free space, propagating with another structure for the prefix query.
    #[must_use]
    pub fn with_prefix_index(self, prefix_index: PrefixIndex) -> Self {
        Self { prefix_index, ..self }
    }
}
