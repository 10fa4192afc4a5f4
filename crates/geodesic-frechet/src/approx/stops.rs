//! The points that a propagation has reached from chain to chain, with the ways to them.

use std::cmp::Reverse;

use crate::Step;

/// A part of a way whose leashes were all snapped to one anchor.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub from: Step,
    pub to: Step,
    pub anchor: usize,
}

/// A tree of reached points, rooted at the entrance.
pub(super) struct Stops {
    stops: Vec<Stop>,
    /// Those from which the way goes on: the paper's S*.
    front: Vec<usize>,
    /// How many were left when dead ends were last dropped.
    kept: usize,
}

#[derive(Clone, Copy)]
struct Stop {
    at: Step,
    previous: usize,
    anchor: usize,
}

impl Stops {
    pub fn new(entrance: Step) -> Self {
        Self { stops: vec![Stop { at: entrance, previous: 0, anchor: 0 }], front: vec![0], kept: 1 }
    }

    pub fn front(&self) -> Vec<Step> {
        self.front.iter().map(|&stop| self.stops[stop].at).collect()
    }

    /// Moves on to the points that were `reached`, each from an index in the front. Of the old front some may `stay`.
    pub fn advance(&mut self, reached: Vec<(Step, usize)>, anchor: usize, stay: impl Fn(Step) -> bool) {
        let Self { stops, front, .. } = self;
        let old = stops.len();
        stops.extend(reached.into_iter().map(|(at, start)| Stop { at, previous: front[start], anchor }));
        front.retain(|&stop| stay(stops[stop].at));
        front.extend(old..stops.len());
        front.sort_by_key(|&stop| (stops[stop].at.0, Reverse(stops[stop].at.1)));
        front.dedup_by_key(|stop| stops[*stop].at);
        if stops.len() > 4 * self.kept + 1024 {
            self.forget_dead_ends();
        }
    }

    /// The way from the entrance to a point that was reached from index `start` of the front.
    pub fn legs_to(&self, at: Step, start: usize, anchor: usize) -> Vec<Leg> {
        let last = Stop { at, previous: self.front[start], anchor };
        let back = std::iter::successors(Some(last), |stop| (stop.previous > 0).then(|| self.stops[stop.previous]));
        let leg = |stop: Stop| Leg { from: self.stops[stop.previous].at, to: stop.at, anchor: stop.anchor };
        let mut legs: Vec<Leg> = back.map(leg).collect();
        legs.reverse();
        legs
    }

    /// Drops the stops that lead to nothing in the front, so that memory does not grow with the number of anchors.
    fn forget_dead_ends(&mut self) {
        let Self { stops, front, kept } = self;
        let mut alive = vec![false; stops.len()];
        front.iter().for_each(|&stop| alive[stop] = true);
        for stop in (1..stops.len()).rev() {
            alive[stops[stop].previous] |= alive[stop];
        }
        let (mut moved_to, mut count) = (vec![0; stops.len()], 0);
        for stop in (0..stops.len()).filter(|&stop| alive[stop]) {
            moved_to[stop] = count;
            stops[count] = Stop { previous: moved_to[stops[stop].previous], ..stops[stop] };
            count += 1;
        }
        stops.truncate(count);
        front.iter_mut().for_each(|stop| *stop = moved_to[*stop]);
        *kept = count;
    }
}
