//! The quick way to a section that bends.
//!
//! Most bends are round a bump beside one bank, and the centerline meets the long segment from there to the other bank.
//! That segment turns about its bend, the *pivot*, so it passes through a point at the root of a linear function.

use geo_types::Coord;
use geodesic_poly::Leash;
use geodesic_poly::plane::{cross, project};

use crate::medial::Bank;
use crate::straight::{Chord, is_ahead, is_on};
use crate::walk::{Walk, both};

/// Pivots that are tried in turn, each from the leash that the one before gave.
const TRIES: usize = 3;

/// The segment of a bent leash from its end on one side to the next bend.
#[derive(Clone, Copy)]
pub(crate) struct Arm {
    side: usize,
    end: Coord,
    pivot: Coord,
}

impl Arm {
    /// The arm that is nearer to a point, or `None` if the leash is straight.
    pub fn of(leash: &Leash<'_>, point: Coord) -> Option<Self> {
        let last = Some(leash.segments()).filter(|&last| last != 1)?;
        let arms = both(|side| {
            let [end, pivot] = if side == 0 { [0, 1] } else { [last, last.saturating_sub(1)] };
            Self { side, end: leash.point(end), pivot: leash.point(pivot) }
        });
        let [first, second] = both(|side| project(point, arms[side].end, arms[side].pivot).distance);
        Some(arms[usize::from(second < first)])
    }

    /// The leash through a point, if turning this arm finds it. `next` is the step ahead of the arm's own leash.
    ///
    /// The arm's end moves across it there, so no other leash passes through the point.
    pub fn turn_to<'a>(self, walk: &Walk<'a>, a: &Bank<'_>, point: Coord, next: usize) -> Option<(Chord, Leash<'a>)> {
        let (mut arm, mut next) = (self, next);
        for _ in 0..TRIES {
            let chord = arm.aim(walk, a, point, next)?;
            let leash = walk.leash(chord.step);
            let found = Self::of(&leash, point)?;
            if (found.side, found.pivot) == (arm.side, arm.pivot) {
                return is_on(point - found.end, found.pivot - found.end, a.rounding).then_some((chord, leash));
            }
            (arm, next) = (found, chord.next);
        }
        None
    }

    /// Where, near step `next`, the end of the arm is in line with its pivot and a point.
    fn aim(self, walk: &Walk<'_>, a: &Bank<'_>, point: Coord, next: usize) -> Option<Chord> {
        // From `a` toward `b`.
        let line = if self.side == 0 { self.pivot - point } else { point - self.pivot };
        let lag = |step| cross(point - walk.ends(step)[self.side], line) * a.inward;
        let is_behind = |step| lag(step) >= 0.0;
        let next = match is_behind(walk.steps[next]) {
            true => walk.first_not(next, is_behind)?,
            false => walk.last_not(next, is_behind)?,
        };
        let [from, to] = [walk.steps[next - 1], walk.steps[next]];
        let way = walk.ends(to)[self.side] - walk.ends(from)[self.side];
        is_ahead(a, way, line).then(|| Chord { step: walk.before(next, lag(from) / (lag(from) - lag(to))), next })
    }
}
