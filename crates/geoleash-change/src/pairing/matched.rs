//! A lens in the hands of the engine.

use std::sync::OnceLock;

use geo_types::Coord;
use geodesic_frechet::{Distance, exact, tight};
use geodesic_poly::plane::norm;
use geodesic_poly::{Leashes, Side, gallop};

use super::loops::{self, Loop};

/// A lens with fewer vertices is matched only when a path enters it. Most slivers lie between two stations.
const SMALL: usize = 64;

pub(super) struct Matched {
    pub leashes: Leashes,
    pub distance: Distance,
    grains: [f64; 2],
    walk: OnceLock<Walk>,
}

struct Walk {
    /// The march, or the tight matching where that declines, as lengths along the lens's two sides.
    steps: Vec<[f64; 2]>,
    loops: Vec<Loop>,
}

impl Matched {
    pub fn new(leashes: Leashes, grains: [f64; 2]) -> Self {
        let matched = Self { distance: exact::distance(&leashes), leashes, grains, walk: OnceLock::new() };
        if matched.leashes.outline().ring().len() >= SMALL || matched.may_have_loop() {
            matched.walk();
        }
        matched
    }

    fn may_have_loop(&self) -> bool {
        Side::BOTH.into_iter().any(|side| loops::is_possible(self.leashes.curve(side), self.grains[side as usize]))
    }

    pub fn loops(&self) -> &[Loop] {
        if self.may_have_loop() { &self.walk().loops } else { &[] }
    }

    pub fn has_cutoff(&self) -> bool {
        self.loops().iter().any(|one| one.has_neck)
    }

    /// The matching is made outside the lock: a rayon thread that waits in there may take up a path through this lens.
    fn walk(&self) -> &Walk {
        self.walk.get().unwrap_or_else(|| {
            let marched = tight::march(&self.leashes, &self.distance);
            let matching = marched.unwrap_or_else(|| tight::matching(&self.leashes, &self.distance));
            let (a, b) = Side::each(|side| self.leashes.curve(side));
            let steps: Vec<_> = matching.steps().iter().map(|&(s, t)| [a.station(s), b.station(t)]).collect();
            let chords =
                || matching.steps().iter().map(|&(s, t)| norm(a.point_at(s) - b.point_at(t))).collect::<Vec<_>>();
            let loops =
                if self.may_have_loop() { loops::find([a, b], &steps, &chords(), self.grains) } else { Vec::new() };
            self.walk.get_or_init(|| Walk { steps, loops })
        })
    }

    /// For a length along one side: the length along the other, the leash from the first side to the second, its length
    /// to the left of the first, and whether it is in a cut-off.
    pub fn follow(&self, side: usize, along: f64, slack: f64) -> (f64, Vec<Coord>, f64, bool) {
        let Walk { steps, loops } = self.walk();
        let (other, last) = (1 - side, steps.len() - 1);
        let first = steps.partition_point(|step| step[side] < along - slack);
        let after = first + gallop(steps.len() - first, |k| steps[first + k][side] > along + slack);
        let mut at = if first == 0 {
            steps[0]
        } else if after > last {
            steps[last]
        } else if first < after {
            // The point is the hub of a fan, and goes to the middle of it.
            [0, 1].map(|k| steps[first][k].midpoint(steps[after - 1][k]))
        } else {
            let (from, to) = (steps[first - 1], steps[first]);
            let share = (along - from[side]) / (to[side] - from[side]);
            [0, 1].map(|k| from[k] + share * (to[k] - from[k]))
        };
        at[side] = along;
        let position = |side: Side| self.leashes.curve(side).position_at(at[side as usize]);
        let leash = self.leashes.leash(position(Side::A), position(Side::B));
        let left = if self.leashes.outline().right() == Side::A { leash.length() } else { -leash.length() };
        let within = |one: &Loop| one.has_neck && (0..2).all(|k| (one.ends[0][k]..=one.ends[1][k]).contains(&at[k]));
        (at[other], leash.to_line_string().0, left, loops.iter().any(within))
    }
}
