//! A lens in the hands of the engine.

use std::sync::OnceLock;

use geodesic_frechet::{Distance, exact, tight};
use geodesic_poly::plane::norm;
use geodesic_poly::{Leashes, Side, gallop};

use super::loops::{self, Loop};
use super::step::Step;
use crate::results::Flag;

/// A lens with fewer vertices is matched only when a path enters it. Most slivers lie between two stations.
const SMALL: usize = 64;

pub(super) struct Matched {
    pub leashes: Leashes,
    pub distance: Distance,
    grains: [f64; 2],
    may_have_loop: bool,
    walk: OnceLock<Walk>,
}

struct Walk {
    /// The march, or the tight matching where that declines, as lengths along the lens's two sides.
    steps: Vec<[f64; 2]>,
    /// Whether it is the march, none of whose leashes bends.
    is_straight: bool,
    loops: Vec<Loop>,
}

impl Matched {
    pub fn new(leashes: Leashes, grains: [f64; 2]) -> Self {
        let may_have_loop =
            Side::BOTH.into_iter().any(|side| loops::is_possible(leashes.curve(side), grains[side as usize]));
        let matched =
            Self { distance: exact::distance(&leashes), leashes, grains, may_have_loop, walk: OnceLock::new() };
        if matched.leashes.outline().ring().len() >= SMALL || may_have_loop {
            matched.walk();
        }
        matched
    }

    pub fn loops(&self) -> &[Loop] {
        if self.may_have_loop { &self.walk().loops } else { &[] }
    }

    pub fn has_cutoff(&self) -> bool {
        self.loops().iter().any(|one| one.has_neck)
    }

    /// The matching is made outside the lock: a rayon thread that waits in there may take up a path through this lens.
    fn walk(&self) -> &Walk {
        self.walk.get().unwrap_or_else(|| {
            let marched = tight::march(&self.leashes, &self.distance);
            let is_straight = marched.is_some();
            let matching = marched.unwrap_or_else(|| tight::matching(&self.leashes, &self.distance));
            let (a, b) = Side::each(|side| self.leashes.curve(side));
            let steps: Vec<_> = matching.steps().iter().map(|&(s, t)| [a.station(s), b.station(t)]).collect();
            let chords =
                || matching.steps().iter().map(|&(s, t)| norm(a.point_at(s) - b.point_at(t))).collect::<Vec<_>>();
            let loops =
                if self.may_have_loop { loops::find([a, b], &steps, &chords(), self.grains) } else { Vec::new() };
            self.walk.get_or_init(|| Walk { steps, is_straight, loops })
        })
    }

    /// Where a length along one side goes. The step has the length along the other for its station, and is seen from
    /// the first side.
    pub fn follow(&self, side: usize, along: f64, slack: f64) -> Step {
        let Walk { steps, is_straight, loops } = self.walk();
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
        let (a, b) = Side::each(position);
        let (ends, bends, length) = if *is_straight {
            let ends = [self.leashes.curve(Side::A).point_at(a), self.leashes.curve(Side::B).point_at(b)];
            (ends, Vec::new(), norm(ends[1] - ends[0]))
        } else {
            let leash = self.leashes.leash(a, b);
            let bends = (1..leash.segments()).map(|k| leash.point(k)).collect();
            ([0, leash.segments()].map(|k| leash.point(k)), bends, leash.length())
        };
        let left = if self.leashes.outline().right() == Side::A { length } else { -length };
        let within = |one: &Loop| one.has_neck && (0..2).all(|k| (one.ends[0][k]..=one.ends[1][k]).contains(&at[k]));
        Step {
            station: at[other],
            ends,
            bends,
            left,
            flag: loops.iter().any(within).then_some(Flag::Cutoff),
            ..Step::default()
        }
    }
}
