//! What is known of the distance before any decision, and what a decision promises.

use geodesic_poly::{Leashes, Side};

use crate::Step;

/// A larger ε saves nothing, since the distance is at most twice the [`first_bound`].
pub(super) const MAX_EPSILON: f64 = 1.0;

/// The Hausdorff distance or an end leash, whichever is longer. The distance is between this and twice this
/// (`lem:close_to_hausdorff`).
pub(super) fn first_bound(leashes: &Leashes) -> f64 {
    let ends = [Step::default(), (leashes.curve(Side::A).end(), leashes.curve(Side::B).end())];
    ends.into_iter().map(|(a, b)| leashes.length(a, b)).fold(crate::hausdorff(leashes), f64::max)
}

/// A decision finds a path if there is one within `lower`, and the path it finds is within `upper`.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    pub lower: f64,
    pub upper: f64,
}
