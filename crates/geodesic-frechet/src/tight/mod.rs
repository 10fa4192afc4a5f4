//! The tight matching: as short as the distance at its longest, and short and even everywhere else.
//!
//! Most optimal matchings pair the wrong points, since away from the bottleneck they may lean as far as the
//! distance allows. The tight one also keeps the *mean* leash low, weighted by the length travelled on both curves, and
//! prefers to move on both curves at once. It meets smooth banks at equal angles, goes through the narrow places on
//! its way, and fans only where that saves much.

mod band;
mod canonical;
mod cap;
mod corners;
mod free_space;
mod gates;
mod gauge;
mod march;
mod necks;
mod node;
mod refine;
mod relax;
mod ruler;
mod trace;

use geodesic_poly::{Leashes, Matching};

use crate::{Distance, Step};
use canonical::Canonical;
use gauge::Gauge;
pub use march::march;
use node::Node;

/// The first path may exceed the distance by this factor for free. Otherwise all leashes of a round pond would lean
/// for the sake of the few in its middle.
const LENIENT: f64 = 1.0071;

/// A leash at an end counts as the bottleneck within this share of the distance, which noise does not reach.
const AS_LONG: f64 = 1.3e-5;

/// A matching whose longest leash is `distance`, and whose mean leash is close to the least among those.
///
/// `distance` must be the exact distance of the same `leashes`. The bound on the longest leash is a guarantee. The
/// mean has none; on real shapes it is within 5% of the least.
///
/// Time and memory are near-linear. The result does not depend on the number of threads, nor, unless the curves lie
/// within a bigger polygon, on which of them is `a` or from which end they are walked.
pub fn matching(leashes: &Leashes, distance: &Distance) -> Matching {
    match Canonical::of(leashes) {
        Some(shape) => shape.restore(search(&shape.leashes, &shape.distance(distance))),
        None => Matching::new(search(leashes, distance)),
    }
}

/// The matching [through](Matching::through) pairs of stations, but for where a leash would be over `factor` times the
/// distance. There it keeps as near to them as it can. `factor` must exceed 1 by more than rounding.
///
/// `at_least` is a lower bound on the distance. `distance` gives the exact one, and is called only if that bound does
/// not settle the matter. Like [`matching`], the result does not depend on which curve is `a` or on their direction.
pub fn along(
    leashes: &Leashes,
    path: &[[f64; 2]],
    factor: f64,
    at_least: f64,
    distance: impl FnOnce() -> Distance,
) -> Matching {
    let walk = Matching::through(leashes.outline(), path);
    let Some(first) = trace::first_over(leashes, walk.steps(), factor * at_least) else { return walk };
    let distance = distance();
    let longest = factor * distance.value;
    if trace::first_over(leashes, &walk.steps()[first..], longest).is_none() {
        return walk;
    }
    drop(walk);
    let capped = |leashes: &Leashes, path: &[[f64; 2]], distance: &Distance| {
        cap::follow(leashes, &trace::guide(leashes, path, longest), distance, longest).path
    };
    match Canonical::of(leashes) {
        Some(shape) => shape.restore(capped(&shape.leashes, &shape.path(path), &shape.distance(&distance))),
        None => Matching::new(capped(leashes, path, &distance)),
    }
}

fn search(leashes: &Leashes, distance: &Distance) -> Vec<Step> {
    let mut gauge = Gauge::new(leashes, distance.value, LENIENT * distance.value);
    let ends =
        [Step::default(), (gauge.curves.0.end(), gauge.curves.1.end())].map(|end| gauge.measured(gauge.pin(end)));
    let cheapest = refine::cheapest_path(&gauge, &ends);
    gauge.limit = distance.value;
    let capped = |gates: &[Node]| {
        let mut nodes = necks::pin(&gauge, &gates::through(&gauge, &cheapest, gates));
        relax::settle(&gauge, &mut nodes);
        let longest = distance.value + gauge.tie;
        let path: Vec<[f64; 2]> = nodes.into_iter().map(|node| node.at.into()).collect();
        cap::follow(leashes, &trace::guide(leashes, &path, longest), distance, longest)
    };
    // Among pixels many leashes are as long as the distance. If one at an end is, rounding need not choose.
    let at_end = ends.iter().find(|end| end.length >= (1.0 - AS_LONG) * distance.value).map(|end| end.node);
    let bottleneck = at_end.unwrap_or_else(|| gates::bottleneck(&gauge, &cheapest, distance.bottleneck));
    let first = capped(&[bottleneck]);
    if first.gates.is_empty() {
        return first.path;
    }
    // The cap reaches a far gate by fans. A path that knows of the gate does better.
    let gates = first.gates.into_iter().map(|gate| gauge.pin(gate));
    let mut gates: Vec<Node> = gates.filter(|gate| gate.precedes(&bottleneck) || bottleneck.precedes(gate)).collect();
    gates.insert(gates.partition_point(|gate| gate.precedes(&bottleneck)), bottleneck);
    drop(first.path);
    capped(&gates).path
}
