//! The tight matching: as short as the distance at its longest, and as short as it can be everywhere else.
//!
//! Most optimal matchings make poor cross-sections, since away from the bottleneck they may lean as far as the
//! distance allows. The tight one also keeps the *mean* leash low, weighted by the length travelled on both curves.
//! It meets smooth banks at equal angles and fans into bays.

mod band;
mod cap;
mod corners;
mod free_space;
mod refine;
mod samples;
mod slide;
mod stairs;
mod trace;

use geodesic_poly::{Leashes, Matching, Side};

use crate::{Distance, exact};
use corners::Corners;
use samples::Sampler;

/// A matching whose longest leash is `distance`, and whose mean leash is close to the least among those.
///
/// `distance` must be the exact distance of the same `leashes`. The bound on the longest leash is a guarantee. The
/// mean is minimised by a search from coarse to fine, which has none; on real shapes it is within 1% of a full search.
///
/// Time and memory are near-linear. The result does not depend on the number of threads.
pub fn matching(leashes: &Leashes, distance: &Distance) -> Matching {
    match Corners::of(leashes) {
        Some(corners) => corners.restore(leashes, &search(&corners.leashes, &exact::distance(&corners.leashes))),
        None => search(leashes, distance),
    }
}

fn search(leashes: &Leashes, distance: &Distance) -> Matching {
    let (a, b) = rayon::join(|| Sampler::new(leashes, Side::A), || Sampler::new(leashes, Side::B));
    let stairs = refine::shortest_stairs(leashes, &[a, b], distance);
    let stations = slide::into_valleys(&stairs);
    let guide = trace::guide(leashes, &stations, distance.value);
    cap::follow(leashes, &guide, distance)
}
