//! Walks along two curves.

use crate::{Outline, Position, Side};

/// A place on `a` and a place on `b`.
type Step = (Position, Position);

/// A walk along two curves that never goes back on either.
///
/// Neighbouring steps lie on one edge of each curve, and the walk is linear between them.
#[derive(Clone, Debug, Default)]
pub struct Matching {
    steps: Vec<Step>,
    /// Each given pair that was behind the walk, and where it was moved to.
    mended: Vec<[Step; 2]>,
}

impl PartialEq for Matching {
    fn eq(&self, other: &Self) -> bool {
        self.steps == other.steps
    }
}

impl Matching {
    /// The walk through the given pairs of places on `a` and `b`.
    ///
    /// A place behind its predecessor, as rounding can leave it, is moved up to it, and repeated pairs are dropped.
    /// Where a pair is more than one edge ahead, the walk gets there linearly in index plus fraction, with a step at
    /// each vertex on the way.
    pub fn new(pairs: impl IntoIterator<Item = (Position, Position)>) -> Self {
        let pairs = pairs.into_iter();
        let mut steps: Vec<Step> = Vec::with_capacity(pairs.size_hint().0);
        let mut mended = Vec::new();
        for (a, b) in pairs {
            let Some(&from) = steps.last() else {
                steps.push((a, b));
                continue;
            };
            if is_next(from.0, a) & is_next(from.1, b) {
                steps.extend(((a, b) != from).then_some((a, b)));
                continue;
            }
            let to = (a.max(from.0), b.max(from.1));
            if to != (a, b) {
                mended.push([(a, b), to]);
            }
            let mut at = from;
            while at != to {
                at = next_step(from, at, to);
                steps.push(at);
            }
        }
        Self { steps, mended }
    }

    /// Steps that never go back or repeat. Only among vertices that differ by rounding may one be several edges ahead.
    pub(crate) fn of_steps(steps: Vec<Step>) -> Self {
        let are_next = steps.array_windows().all(|[p, q]| is_next(p.0, q.0) & is_next(p.1, q.1));
        if are_next { Self { steps, mended: Vec::new() } } else { Self::new(steps) }
    }

    /// The pairs of places on `a` and `b`, in order.
    pub fn steps(&self) -> &[(Position, Position)] {
        &self.steps
    }

    /// The longest way along a curve by which [`new`](Self::new) moved a place up. The steps cannot show a method's
    /// mistake of going back, so tests check that this is no more than rounding.
    pub fn longest_step_back(&self, outline: &Outline) -> f64 {
        let back = |[given, moved]: [Step; 2], side| {
            outline.curve(side).station(moved[side]) - outline.curve(side).station(given[side])
        };
        self.mended.iter().flat_map(|&pair| Side::BOTH.map(|side| back(pair, side))).fold(0.0, f64::max)
    }
}

/// Whether `to` is neither behind `from` nor past the end of its edge, as with nearly all steps that are given.
#[inline(always)]
fn is_next(from: Position, to: Position) -> bool {
    (to.index() == from.index()) & (to.fraction() >= from.fraction())
        | (to.index() == from.index() + 1) & to.is_vertex()
}

/// Where the straight walk from `from` to `to`, now at `at`, next meets a vertex of either curve, or ends.
fn next_step(from: Step, at: Step, to: Step) -> Step {
    let stop = (Position::vertex(at.0.index() + 1).min(to.0), Position::vertex(at.1.index() + 1).min(to.1));
    if stop == to {
        return to;
    }
    let span = |p: Position, q: Position| (q.index() - p.index()) as f64 + (q.fraction() - p.fraction());
    let time = |from, stop, to| if stop == to { f64::INFINITY } else { span(from, stop) / span(from, to) };
    let place = |from: Position, at: Position, stop, to, time: f64| {
        let fraction = from.fraction() + time * span(from, to) - (at.index() - from.index()) as f64;
        Position::new(at.index(), fraction).clamp(at, stop)
    };
    let (time_a, time_b) = (time(from.0, stop.0, to.0), time(from.1, stop.1, to.1));
    if time_a <= time_b {
        (stop.0, place(from.1, at.1, stop.1, to.1, time_a))
    } else {
        (place(from.0, at.0, stop.0, to.0, time_b), stop.1)
    }
}
