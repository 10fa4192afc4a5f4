//! The lengths of the leashes at all steps of a matching, mostly without looking for a leash.
//!
//! Take a run of steps in which both ends always move ahead of the straight line between them. Those lines then sweep
//! the area between the first and the last of them once. So if these two are leashes, all the lines between them are.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, norm};
use rayon::prelude::*;

use crate::walk::{Step, Walk};

/// Steps that one thread takes at a time.
const BATCH: usize = 1024;

/// An end that moves at less than this angle to its line, in radians, may move along it, and the leashes then overlap.
const GRAZING: f64 = 1e-6;

/// The leash at one step.
#[derive(Clone, Copy)]
pub(crate) struct Length {
    pub value: f64,
    pub is_straight: bool,
    /// Whether all leashes since the step before are straight.
    pub follows_straight: bool,
}

/// `inward` is that of curve `a`.
pub(crate) fn of_steps(walk: &Walk<'_>, inward: f64) -> Vec<Length> {
    let batch = |steps: &[Step]| {
        let ends = |&(a, b): &Step| [walk.curves[0].point_at(a), walk.curves[1].point_at(b)];
        let moves_ahead = |from: &Step, to: &Step| {
            let ([p, q], [r, s]) = (ends(from), ends(to));
            let is_ahead = |way: Coord, line: Coord| cross(way, line) * inward > GRAZING * dot(way, line).abs();
            [r - p, s - q].iter().all(|&way| way == Coord::zero() || (is_ahead(way, q - p) && is_ahead(way, s - r)))
        };
        let mut lengths = Vec::with_capacity(steps.len());
        for run in steps.chunk_by(moves_ahead) {
            lengths.push(measure(walk, run[0]));
            if run.len() > 1 {
                extend(walk, run, measure(walk, run[run.len() - 1]), &mut lengths);
            }
        }
        lengths
    };
    if walk.steps.len() <= BATCH {
        batch(walk.steps)
    } else {
        walk.steps.par_chunks(BATCH).flat_map_iter(batch).collect()
    }
}

fn measure(walk: &Walk<'_>, step: Step) -> Length {
    let leash = walk.leash(step);
    Length { value: leash.length(), is_straight: leash.segments() <= 1, follows_straight: false }
}

/// Appends the lengths of a run but for its first, which is there already. It is halved until both its ends are straight.
fn extend(walk: &Walk<'_>, run: &[Step], last: Length, lengths: &mut Vec<Length>) {
    if last.is_straight && lengths[lengths.len() - 1].is_straight {
        let straight = |value: f64| Length { value, is_straight: true, follows_straight: true };
        lengths.extend(run[1..run.len() - 1].iter().map(|&step| straight(norm(walk.across(step)))));
        lengths.push(straight(last.value));
    } else if run.len() == 2 {
        lengths.push(last);
    } else {
        let middle = run.len() / 2;
        extend(walk, &run[..=middle], measure(walk, run[middle]), lengths);
        extend(walk, &run[middle..], last, lengths);
    }
}
