//! Nearest-neighbour fans on the slabs' borders: the entrance and exit intervals, and their transit points.

use std::ops::RangeInclusive;

use geodesic_poly::{Leashes, Position, Side};

use super::bounds::first_bound;
use super::partition::Slab;
use crate::Step;

/// Borders from which the two passes are worth a thread each.
const PARALLEL: usize = 256;

/// The entrance and exit intervals of [`slabs`](super::slabs) for a δ, as ranges on `a`: the `k`-th is the entrance of
/// slab `k`, and the next is its exit. Every matching within δ passes through all of them.
///
/// Each reaches from its first to its last *transit point*, a vertex or the point of an edge that is closest to the
/// slab's border. There are none if δ is below the Hausdorff distance or an end leash.
pub fn intervals(leashes: &Leashes, slabs: &[Slab], delta: f64) -> Option<Vec<RangeInclusive<Position>>> {
    let interval = |fan: &Fan| {
        let end = |vertex, edge| {
            let vertex = Position::vertex(vertex);
            if leashes.length(vertex, fan.apex) <= delta { vertex } else { fan.closest_on(leashes, edge) }
        };
        end(fan.first, fan.first)..=end(fan.last + 1, fan.last)
    };
    (delta >= first_bound(leashes)).then(|| fans(leashes, slabs, delta).iter().map(interval).collect())
}

/// A near point of `b`, the *apex*, and its *leaf*: the longest part of `a` within δ of it that holds the place whose
/// nearest neighbour it is. Every matching within δ takes the apex to its leaf (`lem:matching_to_fan`).
#[derive(Clone, Copy, Debug)]
pub(super) struct Fan {
    pub apex: Position,
    /// The edges on which the leaf starts and ends.
    pub first: usize,
    pub last: usize,
}

impl Fan {
    /// The transit point inside an edge, or at an end of it (`lem:critical_exit_DS`).
    pub fn closest_on(&self, leashes: &Leashes, edge: usize) -> Position {
        leashes.to_edge(Side::B, self.apex, edge).position
    }

    /// The leftmost exit worth taking for a path that has come as far as `entrance`.
    pub fn first_exit(&self, leashes: &Leashes, entrance: Position) -> Position {
        if entrance.index() > self.first { entrance } else { self.closest_on(leashes, self.first).max(entrance) }
    }

    /// The ends of a part of the leaf, and the transit points between them.
    pub fn transit_exits(&self, leashes: &Leashes, from: Position, to: Position) -> Vec<Position> {
        let inner = (from.index()..=to.index().min(self.last))
            .flat_map(|edge| [Position::vertex(edge), self.closest_on(leashes, edge)])
            .filter(|&exit| from < exit && exit < to);
        let mut exits: Vec<_> = [from].into_iter().chain(inner).chain([to]).collect();
        exits.dedup();
        exits
    }
}

/// The fans on the bottom of each slab and on the top of the last, for a δ that reaches every nearest neighbour.
///
/// Leaves move forward with their apexes (`lem:monotone_leaves`), so one pass each way finds all their ends.
pub(super) fn fans(leashes: &Leashes, slabs: &[Slab], delta: f64) -> Vec<Fan> {
    let a = leashes.curve(Side::A);
    let borders: Vec<Step> = slabs.iter().map(Slab::bottom).chain(slabs.last().map(Slab::top)).collect();
    // A vertex with leash to spare vouches for as much of the curve beyond it.
    let vouched = |vertex: usize, apex: Position, direction: f64| {
        let spare = delta - leashes.length(Position::vertex(vertex), apex);
        (spare >= 0.0).then(|| a.position_at(a.station(Position::vertex(vertex)) + direction * spare).index())
    };
    let firsts = || {
        let mut edge = a.edges() - 1;
        let first = |&(place, apex): &Step| {
            edge = edge.min(place.index().saturating_sub(usize::from(place.is_vertex())));
            while edge > 0
                && let Some(reach) = vouched(edge, apex, -1.0)
            {
                edge = reach.min(edge - 1);
            }
            edge
        };
        borders.iter().rev().map(first).collect::<Vec<_>>()
    };
    let lasts = || {
        let mut edge = 0;
        let last = |&(place, apex): &Step| {
            edge = edge.max(place.index());
            while edge + 1 < a.edges()
                && let Some(reach) = vouched(edge + 1, apex, 1.0)
            {
                edge = reach.max(edge + 1);
            }
            edge.min(a.edges() - 1)
        };
        borders.iter().map(last).collect::<Vec<_>>()
    };
    let (firsts, lasts) = if borders.len() < PARALLEL { (firsts(), lasts()) } else { rayon::join(firsts, lasts) };
    let ends = firsts.into_iter().rev().zip(lasts);
    borders.iter().zip(ends).map(|(&(_, apex), (first, last))| Fan { apex, first, last }).collect()
}
