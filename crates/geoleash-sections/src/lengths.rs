//! The lengths of the leashes between two sections, measured only where they could matter.
//!
//! A leash changes by no more than its two ends travel. So two leashes bound all those between them.

use std::ops::Range;

use geodesic_poly::plane::norm;

use crate::walk::Walk;

/// The section at a station.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub station: f64,
    pub leash: Gauge,
    /// The index of the matching's step ahead of it.
    pub next: u32,
    /// Whether all leashes since the sample before are straight.
    pub follows_straight: bool,
}

/// A leash, by the length travelled to it on both curves.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    pub travel: f64,
    pub length: f64,
}

/// The leash at a step of the matching.
#[derive(Clone, Copy)]
pub(crate) struct Length {
    pub index: usize,
    pub value: f64,
    pub is_straight: bool,
}

pub(crate) struct Lengths<'a> {
    walk: Walk<'a>,
    /// For each step, the length of its leash, negative if that bends, or 0 until it is measured.
    known: Vec<f64>,
}

impl Gauge {
    /// The least and the greatest length that a leash between two others can have.
    #[inline]
    pub fn bounds(self, other: Self) -> [f64; 2] {
        let (sum, travel) = (self.length + other.length, (other.travel - self.travel).abs());
        [0.5 * (sum - travel), 0.5 * (sum + travel)]
    }
}

impl<'a> Lengths<'a> {
    pub fn new(walk: Walk<'a>) -> Self {
        Self { walk, known: vec![0.0; walk.steps.len()] }
    }

    /// Calls `outside` with each step between two samples whose leash is not within `band`, which it may widen.
    pub fn outside(
        &mut self,
        [p, q]: [&Sample; 2],
        mut band: [f64; 2],
        mut outside: impl FnMut(Length, &mut [f64; 2]),
    ) {
        let [first, last] = if p.next <= q.next { [p, q] } else { [q, p] };
        let steps = first.next as usize..last.next as usize;
        self.search(steps, [first.leash, last.leash], q.follows_straight, &mut band, &mut outside);
    }

    fn search(
        &mut self,
        steps: Range<usize>,
        [first, last]: [Gauge; 2],
        are_straight: bool,
        band: &mut [f64; 2],
        outside: &mut impl FnMut(Length, &mut [f64; 2]),
    ) {
        let [low, high] = first.bounds(last);
        if steps.is_empty() || (band[0] <= low && high <= band[1]) {
            return;
        }
        let index = steps.start.midpoint(steps.end);
        let length = self.measure(index, are_straight);
        if length.value < band[0] || band[1] < length.value {
            outside(length, band);
        }
        let middle = Gauge { travel: self.walk.travel(self.walk.steps[index]), length: length.value };
        let halves = [(steps.start..index, [first, middle]), (index + 1..steps.end, [middle, last])];
        // The longer first, since the longest is what is looked for most.
        let start = usize::from(last.length > first.length);
        for (steps, ends) in [start, 1 - start].map(|half| halves[half].clone()) {
            self.search(steps, ends, are_straight, band, outside);
        }
    }

    fn measure(&mut self, index: usize, is_straight: bool) -> Length {
        let step = self.walk.steps[index];
        if is_straight {
            return Length { index, value: norm(self.walk.across(step)), is_straight };
        }
        if self.known[index] == 0.0 {
            let leash = self.walk.leash(step);
            self.known[index] = if leash.segments() <= 1 { leash.length() } else { -leash.length() };
        }
        Length { index, value: self.known[index].abs(), is_straight: self.known[index] >= 0.0 }
    }
}
