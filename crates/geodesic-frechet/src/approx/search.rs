//! From decisions to the distance (`thm:ourmaintheorem`).

use geodesic_poly::{Leashes, Matching, Position};
use rayon::prelude::*;

use super::bounds::MAX_EPSILON;
use super::counts::{Stats, Totals};
use super::decider::Decider;
use crate::Step;

/// The distance to within a factor 1+ε, with a proof of each bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Approximation {
    /// The longest leash of `matching`: at least the distance, and at most 1+ε times `lower_bound`.
    pub value: f64,
    /// At most the distance: the Hausdorff distance, an end leash, or a δ that was refused.
    pub lower_bound: f64,
    /// The ends of that longest leash, on `a` and `b`.
    pub bottleneck: (Position, Position),
    /// A matching from the last accepted decision.
    pub matching: Matching,
    /// The work of that decision.
    pub stats: Stats,
    /// The work of the whole search.
    pub totals: Totals,
}

/// Narrows the gap between a refused δ and the longest leash of a matching until it is a factor 1+ε.
///
/// Decisions are not monotone in δ, but each answer is a true bound, so the bracket holds. The losses of the search and
/// of the decisions multiply, and each gets √(1+ε).
pub(super) fn minimise(leashes: &Leashes, epsilon: f64) -> Approximation {
    let goal = 1.0 + epsilon.min(MAX_EPSILON);
    let decider = Decider::new(leashes, epsilon);
    let (mut low, mut high) = (decider.first_bound, f64::INFINITY);
    let (mut best, mut totals) = (None, Totals::default());
    // Most real shapes are as far apart as the first bound says, and then this one decision is all.
    let (mut delta, mut loss) = (low, goal);
    loop {
        if let Some(accepted) = decider.decide(delta, loss - 1.0, &mut totals) {
            let matching = decider.matching(&accepted);
            let (value, bottleneck) = longest_leash(leashes, &matching);
            // The second only counts where the coordinates are too coarse for ε, and ends the search there too.
            high = value.min(delta * loss);
            best = Some(Approximation { value, lower_bound: low, bottleneck, matching, stats: accepted.stats, totals });
        } else {
            assert!(
                delta < 3.0 * decider.first_bound,
                "the distance is at most twice the first bound, but {delta} was refused"
            );
            low = delta;
        }
        if let Some(best) = best.take_if(|_| high <= goal * low) {
            return Approximation { lower_bound: low.min(best.value), totals, ..best };
        }
        loss = goal.sqrt();
        delta = if best.is_some() {
            // Either answer takes the same share off the gap, unless a refusal can close it from lower down.
            (low * (high / low / loss).sqrt()).min((high / goal).next_up().next_up())
        } else {
            low * (2.0 * decider.first_bound / low / loss).sqrt().max(loss)
        };
    }
}

/// The longest leash of a matching, and of equals the first. It is at a step, since distance is convex in each cell.
fn longest_leash(leashes: &Leashes, matching: &Matching) -> (f64, Step) {
    let longer = |p: (f64, Step), q: (f64, Step)| if q.0 > p.0 { q } else { p };
    let measured = matching.steps().par_iter().with_min_len(1024).map(|&(a, b)| (leashes.length(a, b), (a, b)));
    measured.reduce_with(longer).expect("a matching has steps")
}
