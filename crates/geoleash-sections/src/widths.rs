//! The centerline with its figures: length, sinuosity and widths.

use std::collections::BinaryHeap;

use geo_types::LineString;
use geodesic_poly::plane::{norm, project};
use rayon::prelude::*;

use crate::Channel;
use crate::channel::BATCH;
use crate::medial::Node;
use crate::walk::Step;

/// Sections along the whole centerline, at the least, from which the mean width is taken.
const SAMPLES: f64 = 1000.0;

/// The part of the centerline below which no wider section is looked for between two.
const FINEST: f64 = 1e-8;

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
}

#[derive(Clone, Copy)]
struct Sample {
    station: f64,
    step: Step,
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
        let samples: Vec<Sample> = stations.into_par_iter().with_min_len(BATCH).map(|at| self.sample(at)).collect();
        let area = |pair: &[Sample]| pair[0].width.midpoint(pair[1].width) * (pair[1].station - pair[0].station);
        let mean_width = samples.windows(2).map(area).sum::<f64>() / length;
        let max_width = self.max_width(samples);
        // A lap is opened by a few thousand units in the last place at most.
        let span = Some(norm(line[line.0.len() - 1] - line[0])).filter(|&span| span > 1e4 * self.banks[0].rounding);
        Centerline {
            sinuosity: span.map_or(f64::INFINITY, |span| (length / span).max(1.0)),
            mean_width: mean_width.min(max_width),
            min_width: self.min_width(),
            max_width,
            length,
            line,
        }
    }

    fn sample(&self, station: f64) -> Sample {
        let (step, leash) = self.leash_at(station, &mut 0);
        Sample { station, step, width: leash.length() }
    }

    /// Halves the way between two samples for as long as a longer leash lies between theirs.
    fn max_width(&self, mut samples: Vec<Sample>) -> f64 {
        let walk = &self.walk;
        let lengths: Vec<f64> =
            walk.steps.par_iter().with_min_len(16 * BATCH).map(|&s| walk.leash(s).length()).collect();
        let mut widest = samples.iter().map(|sample| sample.width).fold(0.0, f64::max);
        // Pairs of samples by the longest leash between them, whose bits are in the same order as the numbers.
        let bounded = |samples: &[Sample], pair: [usize; 2]| {
            let [p, q] = pair.map(|k| samples[k].step);
            (lengths[walk.next(p.min(q))..walk.next(p.max(q))].iter().fold(0.0, |most, l| l.max(most)).to_bits(), pair)
        };
        let mut open: BinaryHeap<_> = (1..samples.len()).map(|k| bounded(&samples, [k - 1, k])).collect();
        while let Some((bound, [p, q])) = open.pop()
            && f64::from_bits(bound) > widest * (1.0 + 1e-9)
        {
            let (from, to, middle) = (samples[p].station, samples[q].station, samples.len());
            if to - from > FINEST * self.axis.length() + self.banks[0].rounding {
                samples.push(self.sample(from.midpoint(to)));
                widest = widest.max(samples[middle].width);
                open.extend([[p, middle], [middle, q]].map(|pair| bounded(&samples, pair)));
            }
        }
        widest
    }

    fn min_width(&self) -> Option<f64> {
        let (walk, nodes, caps) = (&self.walk, &self.axis.nodes, self.banks[0].caps.corners);
        let first = if caps[0].is_some() { &nodes[0] } else { end_of_taper(nodes.iter()) };
        let last = if caps[1].is_some() { &nodes[nodes.len() - 1] } else { end_of_taper(nodes.iter().rev()) };
        // The axis has a vertex only every so often, so the widest place can be two of them.
        if caps.contains(&None) && last.station - first.station <= 0.25 * first.radius.max(last.radius) {
            return None;
        }
        let ends = [self.sample(first.station), self.sample(last.station)];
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

/// The first disc from a shared end that stays the largest for as long as it is wide. A rough taper is still a taper.
fn end_of_taper<'a>(mut nodes: impl Iterator<Item = &'a Node>) -> &'a Node {
    let mut largest = nodes.next().expect("an axis has two ends");
    for node in nodes {
        if node.radius > largest.radius * (1.0 + 1e-6) {
            largest = node;
        } else if (node.station - largest.station).abs() >= 2.0 * largest.radius {
            break;
        }
    }
    largest
}
