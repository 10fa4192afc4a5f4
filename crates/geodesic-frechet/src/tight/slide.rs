//! Smooths the staircase: each leash slides forward on one curve and back on the other for as long as it shortens.
//!
//! That leaves the length travelled on both curves together as it is, so it lowers the mean. A leash comes to rest at
//! equal angles to the two curves, in the *valley* of the free-space diagram, or at a headland.

use geodesic_poly::plane::dot;
use rayon::prelude::*;

use super::samples::Sample;
use super::stairs::{Node, Stairs};

/// How many spans a leash may slide over. Farther than that, the staircase knows better.
const SPANS: usize = 6;

/// The stations on `a` and `b` of every node after sliding. Neither goes back by more than rounding.
pub(super) fn into_valleys(stairs: &Stairs) -> Vec<[f64; 2]> {
    let (mut stations, wishes): (Vec<_>, Vec<_>) = (stairs.nodes.par_iter().with_min_len(1024))
        .map(|node| (stairs.pair(node).map(|sample| sample.station), wish(stairs, node)))
        .unzip();
    let mut shifts = vec![0.0; stations.len()];
    for side in 0..2 {
        // The largest shifts, up to the wishes, with which no leash overtakes its neighbours.
        let other = 1 - side;
        for k in 1..stations.len() - 1 {
            shifts[k] = wishes[k][side].min(shifts[k - 1] + (stations[k][other] - stations[k - 1][other]));
        }
        for k in (1..stations.len() - 1).rev() {
            shifts[k] = shifts[k].min(shifts[k + 1] + (stations[k + 1][side] - stations[k][side])).max(0.0);
        }
        for (stations, shift) in stations.iter_mut().zip(&shifts) {
            stations[side] += shift;
            stations[other] -= shift;
        }
    }
    stations
}

/// How far a node would like to slide forward on `a`, and on `b`. At least one is 0.
fn wish(stairs: &Stairs, node: &Node) -> [f64; 2] {
    if node.bent {
        return [0.0; 2];
    }
    let [on_a, on_b] = [0, 1].map(|side| {
        let other = 1 - side;
        descend(&stairs.samples[side][node.index(side)..], &stairs.samples[other][..=node.index(other)])
    });
    if on_b.1 < on_a.1 * (1.0 - 1e-9) { [0.0, on_b.0] } else { [on_a.0, 0.0] }
}

/// Slides along the chords from the first sample `ahead` and the last one `behind`: how far, and the squared length.
fn descend(ahead: &[Sample], behind: &[Sample]) -> (f64, f64) {
    let (start, end) = (&ahead[0], &behind[behind.len() - 1]);
    let (mut ahead, mut behind) = (ahead, behind);
    let (mut gap, mut shift) = (start.point - end.point, 0.0);
    let velocity = |from: &Sample, to: &Sample| (to.point - from.point) * (to.station - from.station).recip();
    for _ in 0..SPANS {
        let ([p, q, ..], [.., r, s]) = (ahead, behind) else { break };
        let change = velocity(p, q) + velocity(r, s);
        let best = -dot(gap, change) / dot(change, change);
        let worthwhile = best > 0.0 && best * best > 1e-24 * dot(gap, gap);
        if !worthwhile {
            break;
        }
        let limits = (q.station - start.station, end.station - r.station);
        let room = limits.0.min(limits.1) - shift;
        gap = gap + change * best.min(room);
        shift += best.min(room);
        if best <= room {
            break;
        } else if limits.0 <= limits.1 {
            ahead = &ahead[1..];
        } else {
            behind = &behind[..behind.len() - 1];
        }
    }
    (shift, dot(gap, gap))
}
