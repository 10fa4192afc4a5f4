//! From coarse to fine: halve the spans that are still too long, and search a band around the last staircase.
//!
//! How fine the samples get follows the local width, not the vertices. So densely drawn banks cost few leashes, and
//! long edges are subdivided where something happens.

use std::ops::Range;

use geodesic_poly::plane::{cross, norm};
use geodesic_poly::{Leashes, Position};
use rayon::prelude::*;

use super::band;
use super::samples::{Sample, Sampler};
use super::stairs::{Node, Stairs};
use crate::Distance;

// The ratios here are not round, so that a span of a regular shape is never just at a limit, where rounding would decide.

/// The first round compares all pairs of samples, so it has few spans: this many for each corner, up to a limit.
const FIRST_SPANS_A_CORNER: f64 = 1.3;
const FIRST_SPANS: f64 = 23.3;

/// A small shape can afford this many spans for each corner. Once that makes many, further corners buy few more.
const SPANS_A_CORNER: f64 = 7.3;
const MANY_SPANS: f64 = 500.0;
const CORNERS_A_SPAN: f64 = 32.0;

/// However thin the shape, it gets no more spans than these, so time and memory stay linear.
const MOST_SPANS_A_CORNER: f64 = 8.0;
const MOST_SPANS: f64 = 1e6;

/// The next round's limit is at most half of this times the longest open span, which skips rounds that split nothing.
const SKIP: f64 = 1.49;

/// A step is flat if the curves are so for this many of its spans before and after it, as far as sliding may go.
const AROUND: f64 = 0.7;

/// A span is short enough at this part of its leash, or less where the shape is small enough to afford that.
const COARSEST: f64 = 0.61;
const FINEST: f64 = 0.017;

/// Curves are flat where they are longer than their chords by at most this part of the width.
const FLAT: f64 = 3e-4;

/// How many samples the staircase can move in one round, at least.
const RADIUS: usize = 2;

/// Steps that one thread takes at a time. The ends of a chunk stay put for that round.
const CHUNK: usize = 128;

/// A staircase over both whole curves, with a mean leash close to the least.
///
/// It goes through the bottleneck. A coarse search might pass the other way round, where the leash is just too short.
pub(super) fn shortest_stairs(leashes: &Leashes, samplers: &[Sampler<'_>; 2], distance: &Distance) -> Stairs {
    let total = samplers[0].curve.length() + samplers[1].curve.length();
    let corners = (samplers[0].corners() + samplers[1].corners() + 4) as f64;
    let search = Search {
        leashes,
        samplers,
        distance: distance.value,
        affordable: total / (SPANS_A_CORNER * corners).min(MANY_SPANS + corners / CORNERS_A_SPAN),
        shortest: total / (MOST_SPANS_A_CORNER * corners + MOST_SPANS),
    };
    let (a, b) = distance.bottleneck;
    let stops = [[Position::vertex(0); 2], [a, b], samplers.each_ref().map(|sampler| sampler.curve.end())];
    let longest = total / (FIRST_SPANS_A_CORNER * corners).min(FIRST_SPANS);
    let part = |ends: &[[Position; 2]]| {
        let mut samples =
            [0, 1].map(|side| ends.iter().map(|end| samplers[side].sample_at(end[side])).collect::<Vec<_>>());
        samples.iter_mut().for_each(|samples| samples.dedup_by_key(|sample| sample.position));
        let last = samples.each_ref().map(|samples| samples.len() as u32 - 1);
        let mut corners = vec![[0, 0], [last[0], 0], last];
        corners.dedup();
        let node = |at: [u32; 2]| Node {
            bent: true,
            ..band::measure(leashes, [0, 1].map(|side| &samples[side][at[side] as usize]), at)
        };
        let stairs = Stairs { nodes: corners.into_iter().map(node).collect(), samples };
        // The first round has so few samples that its band holds them all.
        let mut first = search.subdivide(&stairs, 0..stairs.steps(), longest);
        let radius = first.samples[0].len().min(first.samples[1].len());
        band::improve(leashes, &mut first, radius, distance.value);
        search.refine(first, longest)
    };
    Stairs::join(stops.par_windows(2).filter(|ends| ends[0] != ends[1]).flat_map_iter(part).collect())
}

struct Search<'a> {
    leashes: &'a Leashes,
    samplers: &'a [Sampler<'a>; 2],
    distance: f64,
    /// Spans of this length all along both curves would still be few beside the corners.
    affordable: f64,
    /// No span is split below this length, which keeps the samples linear in the corners however thin the shape.
    shortest: f64,
}

impl Search<'_> {
    /// The finished parts of a staircase in which no unsettled span is longer than `longest`.
    fn refine(&self, mut stairs: Stairs, longest: f64) -> Vec<Stairs> {
        let unsettled = self.settle(&mut stairs);
        if unsettled == 0.0 {
            return vec![stairs];
        }
        let longest = longest.min(unsettled * SKIP) / 2.0;
        let runs: Vec<(Stairs, bool)> = (runs(&stairs).into_par_iter())
            .map(|(steps, open)| (if open { self.round(&stairs, steps, longest) } else { stairs.part(steps) }, open))
            .collect();
        drop(stairs);
        let parts: Vec<Vec<Stairs>> =
            runs.into_par_iter().map(|(run, open)| if open { self.refine(run, longest) } else { vec![run] }).collect();
        parts.into_iter().flatten().collect()
    }

    /// The given steps, subdivided and improved.
    fn round(&self, stairs: &Stairs, steps: Range<usize>, longest: f64) -> Stairs {
        // Early rounds are cheap and decide the most, so they look farther.
        let radius = if longest > 2.0 * self.affordable { 2 * RADIUS } else { RADIUS };
        let chunks = steps.len().div_ceil(CHUNK);
        let bound = |chunk: usize| steps.start + chunk * steps.len() / chunks;
        let improve = |chunk| {
            let mut finer = self.subdivide(stairs, bound(chunk)..bound(chunk + 1), longest);
            band::improve(self.leashes, &mut finer, radius, self.distance);
            finer
        };
        Stairs::join((0..chunks).into_par_iter().map(improve).collect())
    }

    /// The same path through more samples. Its nodes are marked as bent wherever a leash near them is.
    fn subdivide(&self, stairs: &Stairs, steps: Range<usize>, longest: f64) -> Stairs {
        let start = stairs.nodes[steps.start];
        let mut finer = Stairs { samples: stairs.pair(&start).map(|&sample| vec![sample]), nodes: Vec::new() };
        finer.samples.iter_mut().for_each(|samples| samples.reserve(3 * steps.len() / 2));
        finer.nodes.reserve(3 * steps.len());
        let mut node = Node { at: [0, 0], ..start };
        finer.nodes.push(node);
        let mut scratch = Vec::new();
        for step in steps {
            let side = stairs.nodes[step].side_to(&stairs.nodes[step + 1]);
            let to = *stairs.pair(&stairs.nodes[step + 1])[side];
            self.samplers[side].subdivide(&mut finer.samples[side], to, longest, &mut scratch);
            let near = &stairs.nodes[step.saturating_sub(1)..stairs.nodes.len().min(step + 3)];
            node.bent = near.iter().any(|node| node.bent);
            while node.index(side) + 1 < finer.samples[side].len() {
                node.at[side] += 1;
                finer.nodes.push(node);
            }
        }
        finer
    }

    /// Marks the spans that need no more samples, and returns the length of the longest other one, or 0.
    fn settle(&self, stairs: &mut Stairs) -> f64 {
        let mut longest = 0.0_f64;
        for step in 0..stairs.steps() {
            let (from, to) = (stairs.nodes[step], stairs.nodes[step + 1]);
            let side = from.side_to(&to);
            let end = stairs.pair(&to)[side];
            if end.settled {
                continue;
            }
            let span = end.station - stairs.pair(&from)[side].station;
            let leash = from.length.min(to.length);
            let enough = self.affordable.min(COARSEST * leash).max(FINEST * leash).max(self.shortest);
            if span <= enough || is_flat(stairs, &from, side, span) {
                stairs.samples[side][to.index(side)].settled = true;
            } else {
                longest = longest.max(span);
            }
        }
        longest
    }
}

/// Whether both curves are nearly straight all around the step from `node` along `side`.
///
/// The best path is straight there too, so sliding its two ends finds it, however long the step.
fn is_flat(stairs: &Stairs, node: &Node, side: usize, span: f64) -> bool {
    let (from, to) = (stairs.pair(node)[side], &stairs.samples[side][node.index(side) + 1]);
    let across = stairs.pair(node)[1 - side];
    let allowed = FLAT * cross(to.point - from.point, across.point - from.point).abs() / span;
    if from.slack_to(to) > allowed || node.bent {
        return false;
    }
    // A path must turn to reach ends that are apart, but runs straight into a shared one.
    let shared = [stairs.nodes[0], stairs.nodes[stairs.steps()]].map(|end| {
        let [a, b] = stairs.pair(&end);
        norm(a.point - b.point) == 0.0
    });
    [(side, AROUND, 1.0 + AROUND), (1 - side, 0.5 + AROUND, 0.5 + AROUND)].into_iter().all(|(side, back, forth)| {
        let (behind, ahead) = stairs.samples[side].split_at(node.index(side));
        let station = ahead[0].station;
        let first = reach(behind.iter().rev(), station, back * span, shared[0].then(|| &stairs.samples[side][0]));
        let last = reach(ahead.iter(), station, forth * span, ahead.last().filter(|_| shared[1]));
        first.zip(last).is_some_and(|(first, last)| first.slack_to(last) <= allowed)
    })
}

/// The first of a few samples that is `length` away from `station`, or `end` if they run out first.
fn reach<'a>(
    samples: impl ExactSizeIterator<Item = &'a Sample>,
    station: f64,
    length: f64,
    end: Option<&'a Sample>,
) -> Option<&'a Sample> {
    const FEW: usize = 8;
    let end = end.filter(|_| samples.len() <= FEW);
    samples.take(FEW).find(|sample| (sample.station - station).abs() >= length).or(end)
}

/// The steps in runs, each with whether it is open: near an unsettled span, on either curve.
fn runs(stairs: &Stairs) -> Vec<(Range<usize>, bool)> {
    let near = stairs.samples.each_ref().map(|samples| {
        let mut near = vec![false; samples.len()];
        for end in (1..samples.len()).filter(|&end| !samples[end].settled) {
            near[end.saturating_sub(RADIUS + 1)..samples.len().min(end + RADIUS + 1)].fill(true);
        }
        near
    });
    let mut runs: Vec<(Range<usize>, bool)> = Vec::new();
    for (step, nodes) in stairs.nodes.windows(2).enumerate() {
        let open = (0..2).any(|side| nodes.iter().all(|node| near[side][node.index(side)]));
        match runs.last_mut() {
            Some((steps, was_open)) if *was_open == open => steps.end += 1,
            _ => runs.push((step..step + 1, open)),
        }
    }
    runs
}
