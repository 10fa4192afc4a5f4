//! The centerline with its figures: length, sinuosity and widths.

use std::collections::BinaryHeap;

use geo_types::LineString;
use geodesic_poly::Side;
use geodesic_poly::plane::{norm, project};
use rayon::prelude::*;

use crate::Channel;
use crate::channel::in_order;
use crate::medial::Node;
use crate::walk::Step;

/// Sections along the whole centerline, at the least, from which the mean width is taken.
const SAMPLES: f64 = 48.0;

/// The way between two of them is halved while a jump from one width to the other could move the mean by this part.
const JUMP: f64 = 1e-3;

/// The part of the centerline below which no wider section is looked for between two.
const FINEST: f64 = 1e-8;

/// A leash that is longer by this part is really longer.
const LONGER: f64 = 1e-9;

/// Leashes that one thread takes at a time.
const BATCH: usize = 1024;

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
        let samples = self.refine(in_order(&stations, |next, station| self.sample(station, next)));
        let mean_width = area(&samples) / length;
        let (min_width, max_width) = (self.min_width(), self.max_width(samples));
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

    fn sample(&self, station: f64, next: &mut usize) -> Sample {
        let (step, leash) = self.leash_at(station, next);
        Sample { station, step, next: *next, width: leash.length() }
    }

    fn sample_between(&self, p: &Sample, q: &Sample) -> Sample {
        self.sample(p.station.midpoint(q.station), &mut p.next.min(q.next))
    }

    /// Adds samples where the width changes quickly.
    fn refine(&self, mut ahead: Vec<Sample>) -> Vec<Sample> {
        let allowed = JUMP * area(&ahead) + self.banks[0].rounding * self.walk.total();
        let mut samples: Vec<Sample> = Vec::with_capacity(ahead.len() + SAMPLES as usize);
        ahead.reverse();
        while let Some(next) = ahead.pop() {
            match samples.last() {
                Some(last) if (next.width - last.width).abs() * (next.station - last.station) > allowed => {
                    ahead.extend([next, self.sample_between(last, &next)]);
                }
                _ => samples.push(next),
            }
        }
        samples
    }

    /// A straight leash is the section where it meets the centerline, but a bent one may share that point with a
    /// shorter one. So the way between two samples is halved for as long as a longer leash lies between theirs.
    fn max_width(&self, mut samples: Vec<Sample>) -> f64 {
        let walk = &self.walk;
        let measure = |&step: &Step| {
            let leash = walk.leash(step);
            (leash.length(), leash.segments() == 1)
        };
        let leashes: Vec<(f64, bool)> = walk.steps.par_iter().with_min_len(BATCH).map(measure).collect();
        let straight = leashes.iter().filter(|leash| leash.1).map(|leash| leash.0);
        let mut widest = samples.iter().map(|sample| sample.width).chain(straight).fold(0.0, f64::max);
        if leashes.iter().all(|leash| leash.0 <= widest * (1.0 + LONGER)) {
            return widest;
        }
        // Pairs of samples by the longest leash between them, whose bits are in the same order as the numbers.
        let bounded = |samples: &[Sample], pair: [usize; 2]| {
            let [p, q] = pair.map(|k| samples[k].step);
            let between = &leashes[walk.next(p.min(q))..walk.next(p.max(q))];
            (between.iter().fold(0.0, |most, leash| leash.0.max(most)).to_bits(), pair)
        };
        let mut open: BinaryHeap<_> = (1..samples.len()).map(|k| bounded(&samples, [k - 1, k])).collect();
        while let Some((bound, [p, q])) = open.pop()
            && f64::from_bits(bound) > widest * (1.0 + LONGER)
        {
            if samples[q].station - samples[p].station > FINEST * self.axis.length() + self.banks[0].rounding {
                let middle = samples.len();
                samples.push(self.sample_between(&samples[p], &samples[q]));
                widest = widest.max(samples[middle].width);
                open.extend([[p, middle], [middle, q]].map(|pair| bounded(&samples, pair)));
            }
        }
        widest
    }

    fn min_width(&self) -> Option<f64> {
        let (walk, is_shared) = (&self.walk, [0, 1].map(|end| self.banks[0].caps.is_shared(end)));
        let ends = self.axis.body(is_shared)?.map(|node| self.sample(node.station, &mut 0));
        let (from, to) = (ends[0].step.min(ends[1].step), ends[0].step.max(ends[1].step));
        let gap = |(a, b): Step| walk.curves[0].point_at(a) - walk.curves[1].point_at(b);
        let mut least = ends[0].width.min(ends[1].width);
        for next in walk.next(from)..=walk.next(to) {
            // The straight distance is a lower bound, and a shortest leash is straight.
            let foot = project(Default::default(), gap(walk.steps[next - 1]), gap(walk.steps[next]));
            if norm(foot.way) < least {
                least = least.min(walk.leash(walk.before(next, foot.fraction).clamp(from, to)).length());
            }
        }
        Some(least)
    }
}

/// The integral of the width along the centerline.
fn area(samples: &[Sample]) -> f64 {
    samples.windows(2).map(|pair| pair[0].width.midpoint(pair[1].width) * (pair[1].station - pair[0].station)).sum()
}
