//! The staircase of least mean leash within a band around a given one.

use geodesic_poly::Leashes;
use geodesic_poly::plane::norm;

use super::samples::Sample;
use super::stairs::{Node, Stairs};

/// A leash this many times as long as the straight line counts as bent.
const BENT: f64 = 1.01;

/// A stretch of curve is smooth if its chord is shorter by at most this part.
const SMOOTH: f64 = 0.005;

/// How many times over the part of a leash beyond the distance is counted.
const PENALTY: f64 = 4.0;

/// Costs this close count as equal, so that rounding does not choose between mirror images.
const TIE: f64 = 1.0 - 1e-10;

/// Replaces the staircase by the best one that stays within `radius` samples of it, and measures its leashes.
///
/// Next to a node that is not `bent`, straight lines stand in for leashes. If that was wrong the result says so.
pub(super) fn improve(leashes: &Leashes, stairs: &mut Stairs, radius: usize, distance: f64) {
    let Stairs { samples: [a, b], nodes } = stairs;
    let width = 2 * radius + 1;
    let weight = |length: f64| length + PENALTY * (length - distance).max(0.0);

    // Row t holds the pairs (i, t - i), and slot `radius` of it is the present node. Slots 0 and `width + 1` of
    // `before` and `now` stay closed, so every slot has both its predecessors.
    let closed = Slot { cost: f64::INFINITY, weight: 0.0 };
    let (mut before, mut now) = (vec![closed; width + 2], vec![closed; width + 2]);
    let mut moved_a = vec![false; nodes.len() * width];
    before[radius + 1] = Slot { cost: 0.0, weight: weight(nodes[0].length) };
    for t in 1..nodes.len() {
        let centre = nodes[t].index(0);
        let shift = centre - nodes[t - 1].index(0);
        now.fill(closed);
        let first = centre.saturating_sub(radius).max(t.saturating_sub(b.len() - 1));
        for i in first..=(centre + radius).min(t).min(a.len() - 1) {
            let (j, slot) = (t - i, i + radius - centre);
            let length = match nodes[t].bent {
                true => leashes.length(a[i].position, b[j].position),
                false => norm(a[i].point - b[j].point),
            };
            let weight = weight(length);
            let via_a = before[slot + shift].then(span(a, i), weight);
            let via_b = before[slot + shift + 1].then(span(b, j), weight);
            let by_a = via_a < via_b * TIE;
            moved_a[t * width + slot] = by_a;
            now[slot + 1] = Slot { cost: if by_a { via_a } else { via_b }, weight };
        }
        std::mem::swap(&mut before, &mut now);
    }

    let mut i = a.len() - 1;
    for (t, node) in nodes.iter_mut().enumerate().rev() {
        let slot = i + radius - node.index(0);
        let (at, straight) = ([i as u32, (t - i) as u32], norm(a[i].point - b[t - i].point));
        *node = match !node.bent && is_smooth(a, i) && is_smooth(b, t - i) {
            true => Node { at, length: straight, bent: false },
            false => measure(leashes, [&a[i], &b[t - i]], at),
        };
        i -= usize::from(moved_a[t * width + slot]);
    }
}

/// Whether a curve is hardly longer than its chord around a sample, so that no headland can hide that.
fn is_smooth(samples: &[Sample], index: usize) -> bool {
    let (from, to) = (&samples[index.saturating_sub(1)], &samples[(index + 1).min(samples.len() - 1)]);
    from.slack_to(to) <= SMOOTH * (to.station - from.station)
}

/// The node for two samples with the given indices.
pub(super) fn measure(leashes: &Leashes, [a, b]: [&Sample; 2], at: [u32; 2]) -> Node {
    let length = leashes.length(a.position, b.position);
    Node { at, length, bent: length > BENT * norm(a.point - b.point) }
}

/// The least cost of reaching a pair of samples, and the weight of their leash.
#[derive(Clone, Copy)]
struct Slot {
    cost: f64,
    weight: f64,
}

impl Slot {
    /// The cost after one more step, by the trapezoid rule.
    fn then(self, span: f64, weight: f64) -> f64 {
        self.cost + span * (self.weight + weight)
    }
}

/// The length of the span that ends at a sample.
fn span(samples: &[Sample], end: usize) -> f64 {
    samples[end].station - samples[end.saturating_sub(1)].station
}
