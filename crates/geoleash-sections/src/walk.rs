//! A matching as a function of the length travelled on both curves together.

use geo_types::Coord;
use geodesic_poly::{Curve, Leash, Leashes, Matching, Position, Side};

/// The two curves, in the order in which every pair in this crate holds them.
pub(crate) const SIDES: [Side; 2] = [Side::A, Side::B];

/// A value for each curve, or for each end. Unlike `[0, 1].map`, it is always inlined.
#[inline(always)]
pub(crate) fn both<T>(mut value: impl FnMut(usize) -> T) -> [T; 2] {
    [value(0), value(1)]
}

/// A position on `a` and one on `b`.
pub(crate) type Step = (Position, Position);

#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    pub leashes: &'a Leashes,
    pub curves: [&'a Curve; 2],
    points: [&'a [Coord]; 2],
    pub steps: &'a [Step],
}

impl<'a> Walk<'a> {
    pub fn new(leashes: &'a Leashes, matching: &'a Matching) -> Self {
        let curves = SIDES.map(|side| leashes.curve(side));
        Self { leashes, curves, points: curves.map(Curve::points), steps: matching.steps() }
    }

    #[inline]
    pub fn travel(&self, (a, b): Step) -> f64 {
        self.curves[0].station(a) + self.curves[1].station(b)
    }

    pub fn total(&self) -> f64 {
        self.curves[0].length() + self.curves[1].length()
    }

    /// The first or the last step.
    pub fn end(&self, end: usize) -> Step {
        self.steps[end * (self.steps.len() - 1)]
    }

    #[inline]
    pub fn leash(&self, (a, b): Step) -> Leash<'a> {
        self.leashes.leash(a, b)
    }

    /// The vertex at or before a position, and the vector from there to the position.
    #[inline(always)]
    fn split(&self, side: usize, position: Position) -> (Coord, Coord) {
        let (points, index) = (self.points[side], position.index());
        (points[index], (points[(index + 1).min(points.len() - 1)] - points[index]) * position.fraction())
    }

    /// A step's points on `a` and on `b`.
    #[inline(always)]
    pub fn ends(&self, (a, b): Step) -> [Coord; 2] {
        let (from, to) = (self.split(0, a), self.split(1, b));
        [from.0 + from.1, to.0 + to.1]
    }

    /// The vector from a step's point on `a` to its point on `b`. Neither is rounded, so an offset costs no digits.
    #[inline(always)]
    pub fn across(&self, (a, b): Step) -> Coord {
        let (from, to) = (self.split(0, a), self.split(1, b));
        (to.0 - from.0) + (to.1 - from.1)
    }

    /// The index of the first step that is past `step`, or else of the last.
    pub fn next(&self, step: Step) -> usize {
        self.steps.partition_point(|&earlier| earlier <= step).clamp(1, self.steps.len() - 1)
    }

    /// The index of a step after `start` that fails a test which the step before it passes, as `start` does.
    pub fn first_not(&self, start: usize, passes: impl Fn(Step) -> bool) -> Option<usize> {
        let (mut low, mut high, mut stride) = (start, start + 1, 2);
        while passes(*self.steps.get(high)?) {
            (low, high, stride) = (high, (high + stride).min(self.steps.len() - 1).max(high + 1), 2 * stride);
        }
        Some(low + 1 + self.steps[low + 1..high].partition_point(|&step| passes(step)))
    }

    /// The index of a step up to `end` that fails a test which the step before it passes. `end` fails it.
    pub fn last_not(&self, end: usize, passes: impl Fn(Step) -> bool) -> Option<usize> {
        let (mut low, mut high, mut stride) = (end.checked_sub(1)?, end, 2);
        while !passes(self.steps[low]) {
            (low, high, stride) = (low.checked_sub(1)?.saturating_sub(stride - 1), low, 2 * stride);
        }
        Some(low + 1 + self.steps[low + 1..high].partition_point(|&step| passes(step)))
    }

    /// Where the walk is after a length. `next` becomes the step ahead, and the search starts from it.
    pub fn at(&self, travel: f64, next: &mut usize) -> Step {
        let is_behind = |step: &Step| self.travel(*step) <= travel;
        let (mut low, mut high, mut stride) = (next.saturating_sub(1), *next, 1);
        while low > 0 && !is_behind(&self.steps[low]) {
            (low, high, stride) = (low.saturating_sub(stride), low, 4 * stride);
        }
        while high + 1 < self.steps.len() && is_behind(&self.steps[high]) {
            (low, high, stride) = (high, (high + stride).min(self.steps.len() - 1), 4 * stride);
        }
        *next = low + 1 + self.steps[low + 1..high.max(low + 1)].partition_point(is_behind);
        let [from, to] = [*next - 1, *next].map(|k| self.travel(self.steps[k]));
        if travel < to { self.before(*next, (travel - from) / (to - from)) } else { self.steps[*next] }
    }

    /// The step `fraction` of the way to step `next` from the one before it.
    #[inline(always)]
    pub fn before(&self, next: usize, fraction: f64) -> Step {
        let between = |from: Position, to: Position| {
            let rest = to.fraction_of(from.index()) - from.fraction();
            Position::new(from.index(), from.fraction() + rest * fraction).clamp(from, to)
        };
        let (from, to) = (self.steps[next - 1], self.steps[next]);
        (between(from.0, to.0), between(from.1, to.1))
    }
}
