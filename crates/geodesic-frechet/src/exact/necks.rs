//! Necks: cells that some optimal matching passes through, all at once.

use geodesic_poly::{Nearest, Side};

use super::diagram::Cell;

/// Cells whose two edges are each other's nearest, in an order that never goes back.
///
/// `nearest` holds the nearest point to each vertex of `a` and of `b`. The distance of two edges is met at a vertex of
/// one, so those alone show it: no vertex of the two edges, and none that either edge could be nearest to, is nearer
/// to the other curve.
pub(super) fn find(nearest: [&[Nearest]; 2]) -> Vec<Cell> {
    // For each edge, a lower bound on its distance to the other curve.
    let clearance = [Side::A, Side::B].map(|side| {
        let (own, other) = side.order(nearest[0], nearest[1]);
        let least = |ends: &[Nearest]| {
            ends.iter().chain(&other[ends[0].edge..=ends[1].edge + 1]).map(|n| n.distance).fold(f64::INFINITY, f64::min)
        };
        own.windows(2).map(least).collect::<Vec<f64>>()
    });
    let mut necks: Vec<Cell> = Vec::new();
    for side in [Side::A, Side::B] {
        let (own, other) = side.order(&clearance[0], &clearance[1]);
        for (edge, (found, &room)) in nearest[side as usize].iter().zip(own).enumerate() {
            if found.distance <= room && found.distance <= other[found.edge] {
                necks.push(side.order(edge, found.edge).into());
            }
        }
    }
    // Two sorted runs, which a stable sort merges in linear time. Only ties put necks out of order.
    necks.sort();
    necks.dedup_by(|later, earlier| later[1] < earlier[1] || later == earlier);
    necks
}
