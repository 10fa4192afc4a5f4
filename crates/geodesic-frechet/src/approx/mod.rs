//! The (1+ε)-approximation of van der Horst, van Kreveld, Ophelders and Speckmann.
//!
//! The paper's R is `a` and its B is `b`. The free-space diagram is cut into horizontal [slabs]: rows whose
//! point of `b` is *near*, the nearest neighbour of some point of `a`, and rows of *far* points. A near slab is crossed
//! exactly, in logarithmic time. A far slab is a pocket behind a short separator; snapping its leashes to O(1/ε)
//! anchors on the separator turns it into as many problems on separated one-dimensional curves.
//!
//! This method shares only the leashes and the Hausdorff distance with [`exact`](crate::exact), so each checks the
//! other.
//!
//! ```
//! use geodesic_frechet::approx;
//! use geodesic_poly::{Leashes, Outline};
//!
//! let a = vec![(0.0, 0.0), (4.0, 0.0)].into();
//! let b = vec![(0.0, 1.0), (1.0, 1.0), (2.0, 3.0), (3.0, 1.0), (4.0, 1.0)].into();
//! let leashes = Leashes::new(Outline::new(&a, &b)?)?;
//!
//! let found = approx::solve(&leashes, 0.1)?;
//! assert!(found.lower_bound <= 3.0 && 3.0 <= found.value && found.value <= 1.1 * found.lower_bound);
//! assert!(approx::decide(&leashes, 3.0, 0.1)? && !approx::decide(&leashes, 2.7, 0.1)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anchors;
mod bounds;
mod counts;
mod decider;
mod fans;
mod far;
mod partition;
mod search;
mod shortcuts;
mod stops;

use geodesic_poly::Leashes;

pub use counts::{Stats, Totals};
pub use fans::intervals;
pub use partition::{Slab, SlabKind, slabs};
pub use search::Approximation;

/// The smallest ε. The time grows with 1/ε, and [`exact`](crate::exact) is faster long before this.
pub const MIN_EPSILON: f64 = 1e-3;

/// An ε that is not a finite number of at least [`MIN_EPSILON`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("epsilon must be a finite number from {MIN_EPSILON} up, but it is {epsilon:?}")]
#[non_exhaustive]
pub struct BadEpsilon {
    /// The value that was given.
    pub epsilon: f64,
}

/// Checks that ε is in the supported range.
///
/// # Errors
/// If it is below [`MIN_EPSILON`], infinite or NaN.
pub fn check_epsilon(epsilon: f64) -> Result<(), BadEpsilon> {
    if (MIN_EPSILON..f64::INFINITY).contains(&epsilon) { Ok(()) } else { Err(BadEpsilon { epsilon }) }
}

/// Approximates the geodesic Fréchet distance d: the value is in [d, (1+ε) d].
///
/// # Errors
/// As [`check_epsilon`].
pub fn solve(leashes: &Leashes, epsilon: f64) -> Result<Approximation, BadEpsilon> {
    check_epsilon(epsilon)?;
    Ok(search::minimise(leashes, epsilon))
}

/// True if the distance is at most `delta`, false if it is above (1+ε) `delta`, and either in between.
///
/// # Errors
/// As [`check_epsilon`].
pub fn decide(leashes: &Leashes, delta: f64, epsilon: f64) -> Result<bool, BadEpsilon> {
    check_epsilon(epsilon)?;
    Ok(decider::Decider::new(leashes, epsilon).decide(delta, epsilon, &mut Totals::default()).is_some())
}
