//! The partition of the free-space diagram into slabs of near and of far points (`lem:constructing_partition`).

use std::ops::RangeInclusive;

use geodesic_poly::{Leashes, Position, Side};

use crate::Step;

/// Whether the points of `b` in a slab are nearest neighbours of points of `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SlabKind {
    /// All of them are.
    Near,
    /// None is, between the slab's bottom and top.
    Far,
}

/// A horizontal slab of the free-space diagram: all of `a` against a part of `b`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slab {
    /// Near or far.
    pub kind: SlabKind,
    /// The places on `a` whose nearest neighbours lie in a near slab. For a far slab it is the one place whose nearest
    /// neighbour jumps over it.
    pub a: RangeInclusive<Position>,
    /// The slab's part of `b`. A near slab may be one point.
    pub b: RangeInclusive<Position>,
}

impl Slab {
    pub(super) fn bottom(&self) -> Step {
        (*self.a.start(), *self.b.start())
    }

    pub(super) fn top(&self) -> Step {
        (*self.a.end(), *self.b.end())
    }
}

/// The slabs from bottom to top, near and far by turns. They do not depend on δ.
pub fn slabs(leashes: &Leashes) -> Vec<Slab> {
    Partition::new(leashes).slabs
}

pub(super) struct Partition {
    pub slabs: Vec<Slab>,
    /// The points of `a` with their nearest neighbours, from corner to corner. It is straight inside each cell, and
    /// goes straight up through each far slab.
    pub walk: Vec<Step>,
    /// The longest leash to a nearest neighbour.
    pub farthest: f64,
}

impl Partition {
    pub fn new(leashes: &Leashes) -> Self {
        let trace = leashes.voronoi_trace(Side::A);
        let farthest = trace.iter().map(|(_, nearest)| nearest.distance).fold(0.0, f64::max);
        // With the corners added, a part of `b` before the first or after the last near point is a far slab like any other.
        let mut walk = Vec::with_capacity(trace.len() + 2);
        walk.push(Step::default());
        walk.extend(trace.iter().map(|&(place, nearest)| (place, nearest.position)));
        walk.push((leashes.curve(Side::A).end(), leashes.curve(Side::B).end()));
        walk.dedup();

        let slab = |kind, from: Step, to: Step| Slab { kind, a: from.0..=to.0, b: from.1..=to.1 };
        let (mut slabs, mut since) = (Vec::new(), walk[0]);
        for step in walk.windows(2).filter(|step| step[0].0 == step[1].0) {
            if step[0] != walk[0] {
                slabs.push(slab(SlabKind::Near, since, step[0]));
            }
            slabs.push(slab(SlabKind::Far, step[0], step[1]));
            since = step[1];
        }
        if since != walk[walk.len() - 1] {
            slabs.push(slab(SlabKind::Near, since, walk[walk.len() - 1]));
        }
        Self { slabs, walk, farthest }
    }
}
