//! Which steps of a walk have leashes within a limit.

use geodesic_poly::plane::rounding;
use geodesic_poly::{Leashes, Matching, Position, Side, gallop};
use rayon::prelude::*;

use crate::Step;

/// Steps that one thread takes at a time.
const CHUNK: usize = 2048;

/// A step of the path that the matching should follow.
#[derive(Clone, Copy)]
pub(super) struct Waypoint {
    pub at: Step,
    /// Whether its leash is known to be within the limit.
    pub free: bool,
}

/// The steps of the walk through pairs of stations, each checked against the limit. The ends count as free.
pub(super) fn guide(leashes: &Leashes, path: &[[f64; 2]], limit: f64) -> Vec<Waypoint> {
    let walk = Matching::through(leashes.outline(), path);
    let mut guide: Vec<Waypoint> = walk.steps().iter().map(|&at| Waypoint { at, free: true }).collect();
    let inner = 1..guide.len() - 1;
    let check = |(guide, steps): (&mut [Waypoint], &[Step])| {
        let mut from = 0;
        while let Some(k) = first_over(leashes, &steps[from..], limit) {
            (guide[from + k].free, from) = (false, from + k + 1);
        }
    };
    match (&mut guide[inner.clone()], &walk.steps()[inner]) {
        (guide, steps) if steps.len() <= CHUNK => check((guide, steps)),
        (guide, steps) => guide.par_chunks_mut(CHUNK).zip(steps.par_chunks(CHUNK)).for_each(check),
    }
    guide
}

/// The first of some steps whose leash is over the limit. A leash grows no faster than its ends move, so most are skipped.
pub(super) fn first_over(leashes: &Leashes, steps: &[Step], limit: f64) -> Option<usize> {
    let (a, b) = Side::each(|side| leashes.curve(side));
    let (travel, noise) = (|at: Step| a.station(at.0) + b.station(at.1), 8.0 * rounding(a.length() + b.length()));
    let mut k = 0;
    while let Some(&at) = steps.get(k) {
        let (room_at, here) = (|at: Step| limit - leashes.length(at.0, at.1), travel(at));
        // A leash between vertices is several times cheaper, and serves if they are close by.
        let vertices = Side::each(|side| Position::vertex(at[side].index()));
        let behind = here - travel(vertices);
        let roughly = (4.0 * behind < limit).then(|| room_at(vertices) - behind);
        let room = roughly.filter(|&room| room > behind + noise).unwrap_or_else(|| room_at(at));
        if room < 0.0 {
            return Some(k);
        }
        k += 1 + gallop(steps.len() - k - 1, |ahead| travel(steps[k + 1 + ahead]) >= here + room - noise);
    }
    None
}
