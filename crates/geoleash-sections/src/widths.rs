//! The centerline with its figures: length, sinuosity and widths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::LineString;
use geodesic_poly::Side;
use geodesic_poly::plane::{norm, project};

use crate::Channel;
use crate::channel::in_order;
use crate::lengths::{self, Length};
use crate::medial::Node;
use crate::walk::Step;

/// Sections along the whole centerline, at the least, from which the mean width is taken.
const SAMPLES: f64 = 48.0;

/// The way between two of them is halved while the leashes between them could move the mean by this part.
const JUMP: f64 = 5e-4;

/// The part of the centerline below which no wider section is looked for between two.
const FINEST: f64 = 1e-8;

/// A leash that is longer by this part is really longer.
const LONGER: f64 = 1e-9;

/// A side of the centerline, looking from its start to its end, with +y to the left of +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "their names say it")]
pub enum Hand {
    Left,
    Right,
}

impl Hand {
    /// `left` or `right`.
    pub fn name(self) -> &'static str {
        if self == Self::Left { "left" } else { "right" }
    }
}

/// The line midway between the two curves, and the widths of the sections along it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centerline {
    /// From the start to the end.
    pub line: LineString,
    /// Its length.
    pub length: f64,
    /// Its length over the straight distance between its ends; infinite for a lap, whose ends meet.
    pub sinuosity: f64,
    /// The mean width over its length.
    pub mean_width: f64,
    /// The least width, without the taper toward an end that the curves share. `None` if nothing else is left.
    pub min_width: Option<f64>,
    /// The greatest width. Leashes into a bay that no section follows do not count.
    pub max_width: f64,
    /// The side on which curve `a` lies.
    pub a_side: Hand,
}

/// The section at a station.
#[derive(Clone, Copy)]
struct Sample {
    station: f64,
    step: Step,
    /// The index of the matching's step ahead of it.
    next: usize,
    width: f64,
}

impl Channel<'_> {
    /// The centerline, with the widths of the sections through all its points.
    pub fn centerline(&self) -> Centerline {
        let (line, length) = (self.axis.to_line_string(), self.axis.length());
        let between = |pair: &[Node]| {
            let (from, span) = (pair[0].station, pair[1].station - pair[0].station);
            let parts = (SAMPLES * span / length).ceil();
            (0..parts as usize).map(move |k| from + span * (k as f64 / parts))
        };
        let stations: Vec<f64> = self.axis.nodes.windows(2).flat_map(between).chain([length]).collect();
        let lengths = lengths::of_steps(&self.walk, self.banks[0].inward);
        let samples = self.refine(&lengths, in_order(&stations, |next, station| self.sample(&lengths, station, next)));
        let mean_width = area(&samples) / length;
        let (min_width, max_width) = (self.min_width(), self.max_width(&lengths, samples));
        let span = norm(line[line.0.len() - 1] - line[0]);
        Centerline {
            sinuosity: if self.axis.is_lap() { f64::INFINITY } else { (length / span).max(1.0) },
            mean_width: mean_width.min(max_width),
            min_width: min_width.map(|least| least.min(max_width)),
            max_width,
            a_side: if self.walk.leashes.outline().right() == Side::A { Hand::Right } else { Hand::Left },
            length,
            line,
        }
    }

    fn sample(&self, lengths: &[Length], station: f64, next: &mut usize) -> Sample {
        if let Some(step) = self.straight_at(lengths, station, next) {
            return Sample { station, step, next: *next, width: norm(self.walk.across(step)) };
        }
        let (step, leash) = self.leash_at(station, next);
        Sample { station, step, next: self.walk.next(step), width: leash.length() }
    }

    fn sample_between(&self, lengths: &[Length], p: &Sample, q: &Sample) -> Sample {
        self.sample(lengths, p.station.midpoint(q.station), &mut p.next.min(q.next))
    }

    /// Adds samples where the width changes quickly.
    fn refine(&self, lengths: &[Length], mut ahead: Vec<Sample>) -> Vec<Sample> {
        let allowed = JUMP * area(&ahead) + self.banks[0].rounding * self.walk.total();
        let range = |p: &Sample, q: &Sample| {
            let between = lengths[p.next.min(q.next)..p.next.max(q.next)].iter().map(|leash| leash.value);
            let (low, high) =
                between.chain([q.width]).fold((p.width, p.width), |(low, high), w| (w.min(low), w.max(high)));
            high - low
        };
        let mut samples: Vec<Sample> = Vec::with_capacity(ahead.len() + SAMPLES as usize);
        ahead.reverse();
        while let Some(next) = ahead.pop() {
            match samples.last() {
                Some(last) if range(last, &next) * (next.station - last.station) > allowed => {
                    ahead.extend([next, self.sample_between(lengths, last, &next)]);
                }
                _ => samples.push(next),
            }
        }
        samples
    }

    /// A straight leash is the section where it meets the centerline, but a bent one may share that point with a
    /// shorter one. So the way between two samples is halved for as long as a longer leash lies between theirs.
    fn max_width(&self, lengths: &[Length], mut samples: Vec<Sample>) -> f64 {
        let walk = &self.walk;
        let straight = lengths.iter().filter(|leash| leash.is_straight).map(|leash| leash.value);
        let mut widest = samples.iter().map(|sample| sample.width).chain(straight).fold(0.0, f64::max);
        if lengths.iter().all(|leash| leash.value <= widest * (1.0 + LONGER)) {
            return widest;
        }
        // Pairs of samples by the longest leash between them, whose bits are in the same order as the numbers.
        let bounded = |samples: &[Sample], pair: [usize; 2]| {
            let [p, q] = pair.map(|k| samples[k].step);
            let between = &lengths[walk.next(p.min(q))..walk.next(p.max(q))];
            (between.iter().fold(0.0, |most, leash| leash.value.max(most)).to_bits(), pair)
        };
        let mut open: BinaryHeap<_> = (1..samples.len()).map(|k| bounded(&samples, [k - 1, k])).collect();
        while let Some((bound, [p, q])) = open.pop()
            && f64::from_bits(bound) > widest * (1.0 + LONGER)
        {
            if samples[q].station - samples[p].station > FINEST * self.axis.length() + self.banks[0].rounding {
                let middle = samples.len();
                samples.push(self.sample_between(lengths, &samples[p], &samples[q]));
                widest = widest.max(samples[middle].width);
                open.extend([[p, middle], [middle, q]].map(|pair| bounded(&samples, pair)));
            }
        }
        widest
    }

    fn min_width(&self) -> Option<f64> {
        let (walk, is_shared) = (&self.walk, [0, 1].map(|end| self.banks[0].caps.is_shared(end)));
        let ends = self.axis.body(is_shared)?.map(|node| self.leash_at(node.station, &mut 0));
        let (from, to) = (ends[0].0.min(ends[1].0), ends[0].0.max(ends[1].0));
        // The straight distance is a lower bound, and a shortest leash is straight, so the nearest are tried first.
        let nearest = |next: usize| {
            let foot = project(Default::default(), walk.across(walk.steps[next - 1]), walk.across(walk.steps[next]));
            Reverse((norm(foot.way).to_bits(), walk.before(next, foot.fraction).clamp(from, to)))
        };
        let mut open: BinaryHeap<_> = (walk.next(from)..=walk.next(to)).map(nearest).collect();
        let mut least = ends[0].1.length().min(ends[1].1.length());
        while let Some(Reverse((bound, step))) = open.pop()
            && f64::from_bits(bound) < least
        {
            least = least.min(walk.leash(step).length());
        }
        Some(least)
    }
}

/// The integral of the width along the centerline.
fn area(samples: &[Sample]) -> f64 {
    samples.windows(2).map(|pair| pair[0].width.midpoint(pair[1].width) * (pair[1].station - pair[0].station)).sum()
}
