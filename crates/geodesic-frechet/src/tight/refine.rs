//! From coarse to fine: halve the spans of a path where the banks call for it, and improve it after each halving.
//!
//! Nodes lie at nineteenths, their halves and so on of the length travelled on both curves together, so they do not depend on
//! the vertices. How fine they get follows the local width: densely drawn banks cost few leashes, and straight ones get
//! few nodes. The limits here are not round numbers, so that a regular shape is never just at one.

use geodesic_poly::plane::{dot, magnitude, norm, rounding};
use rayon::prelude::*;

use super::band::{Band, SLACK, WIDEST};
use super::gauge::{CHUNK, Gauge, map};
use super::node::{Measured, Node};
use super::relax::relax;

/// The parts that are halved. With a power of two, all nodes in a circle of 32 or 64 edges would meet the banks alike,
/// and the path would lean to where its edges are nearest.
const PARTS: f64 = 19.0;

/// The first round looks at every way between two stops, so it has few spans: from this many to twice as many.
const FIRST_SPANS: f64 = 11.9;

/// Nor need its spans be shorter than this part of the distance.
const FIRST_SPAN: f64 = 0.29;

/// Nodes slide in steps of this part of the spacing. A span is then shared between the curves in quarters, fans included.
const SHIFT: f64 = 0.25;

/// How many shifts a node may slide each way, round by round, and the last for all later rounds. Early rounds are cheap
/// and decide the most, and the first reaches everywhere.
const RADII: [usize; 4] = [WIDEST, 3, 3, 2];

/// A curve is rough round a node if it may be off its chord by this part of the leash. Only there are spans halved.
const ROUGH: f64 = 0.053;

/// A straight leash is looked at again only where a curve may be off its chord by this part. Less could hardly bend it.
const HEADLAND: f64 = 0.123;

/// A span is short enough at the first part of its leash, or down to the second while the path has few spans.
const COARSEST: f64 = 1.17;
const FINEST: f64 = 0.29;
const FEW_SPANS: f64 = 199.0;

/// However thin the shape, its path gets no more spans than these, so time and memory stay linear.
const MOST_SPANS_AN_EDGE: f64 = 3.1;
const MOST_SPANS: f64 = 1e5;

/// Spans are halved no more often than this, as they could be for ever toward a point where the curves meet.
const MOST_ROUNDS: usize = 19;

/// No node is set nearer to a pin than this part of a span, where it could hardly move.
pub(super) const CLEARANCE: f64 = 0.137;

/// A cheap path through the given stops, from the first to the last.
pub(super) fn cheapest_path(gauge: &Gauge, stops: &[Measured]) -> Vec<Measured> {
    let mut path = Vec::with_capacity(64);
    path.push(stops[0]);
    let edges = (gauge.curves.0.edges() + gauge.curves.1.edges()) as f64;
    for ends in stops.windows(2) {
        let share = ends[0].node.span_to(&ends[1].node) / gauge.total();
        let allowed = (share * (MOST_SPANS_AN_EDGE * edges + MOST_SPANS)).max(FEW_SPANS);
        let longest = (ends[0].node.span_to(&ends[1].node) / FIRST_SPANS).max(FIRST_SPAN * gauge.distance);
        let coarsest = gauge.total() / PARTS;
        refine(gauge, ends, coarsest / (coarsest / longest).log2().ceil().max(0.0).exp2(), 0, allowed, &mut path);
    }
    path
}

/// Gives a run nodes at the multiples of `spacing`, and finer ones where needed, up to `allowed` in all. Appends all but
/// its first to `path`.
fn refine(gauge: &Gauge, run: &[Measured], spacing: f64, round: usize, allowed: f64, path: &mut Vec<Measured>) {
    let (ends, mut nodes) = ([run[0], run[run.len() - 1]], subdivide(run, spacing));
    let (radius, shift) = (RADII[round.min(RADII.len() - 1)], SHIFT * spacing);
    if round == 0 {
        align(&mut nodes, 0.5 * gauge.curves.0.length(), shift);
    }
    let improved = |mut nodes: Vec<Node>| {
        let valleys = Band::new(gauge, &nodes, ends.map(|end| end.length), radius, shift).improve(gauge, &mut nodes);
        relax(&mut nodes, &valleys);
        measure(gauge, &nodes, ends)
    };
    // The first round tries straight lines for leashes. None is longer, so they are right if those that it takes are.
    let hopeful = (round == 0).then(|| improved(nodes.iter().map(|&node| Node { bent: false, ..node }).collect()));
    let is_straight = |(run, _): &(Vec<Measured>, _)| !run[1..run.len() - 1].iter().any(|stop| stop.node.bent);
    let (run, rough) = hopeful.filter(is_straight).unwrap_or_else(|| improved(nodes));

    let mut parts: Vec<(usize, usize, bool)> = Vec::new();
    for k in 1..run.len() {
        match (parts.last_mut(), is_too_long(gauge, [&run[k - 1], &run[k]], rough[k - 1] || rough[k])) {
            (Some((_, last, was_open)), open) if *was_open == open => *last = k,
            (_, open) => parts.push((k - 1, k, open)),
        }
    }
    // The parts that are halved share what is left by their size.
    let halved: usize = parts.iter().filter(|part| part.2).map(|part| part.1 - part.0).sum();
    let growth = 1.0 + (allowed - run.len() as f64) / halved as f64;
    if growth < 2.0 || round == MOST_ROUNDS {
        return path.extend_from_slice(&run[1..]);
    }
    let finish = |&(first, last, open): &(usize, usize, bool), path: &mut Vec<Measured>| match open {
        true => refine(gauge, &run[first..=last], spacing / 2.0, round + 1, growth * (last - first) as f64, path),
        false => path.extend_from_slice(&run[first + 1..=last]),
    };
    if run.len() < CHUNK {
        return parts.iter().for_each(|part| finish(part, path));
    }
    let finished = parts.par_iter().fold(Vec::new, |mut path, part| {
        finish(part, &mut path);
        path
    });
    let finished: Vec<Vec<Measured>> = finished.collect();
    path.reserve(finished.iter().map(Vec::len).sum());
    finished.into_iter().for_each(|part| path.extend(part));
}

/// Whether a span must be halved. Between straight banks the best path is straight, unless it has to turn to reach a pin.
fn is_too_long(gauge: &Gauge, [from, to]: [&Measured; 2], rough: bool) -> bool {
    let (span, leash) = (from.node.span_to(&to.node), from.length.midpoint(to.length));
    match rough {
        true => span > (gauge.total() / FEW_SPANS).clamp(FINEST * leash, COARSEST * leash),
        false => span > COARSEST * leash && [from, to].iter().any(|end| end.node.pinned && end.length > 0.0),
    }
}

/// The same path with a node at each multiple of `spacing`.
fn subdivide(run: &[Measured], spacing: f64) -> Vec<Node> {
    let mut nodes = Vec::with_capacity(2 * run.len() + 2 * FIRST_SPANS as usize);
    nodes.push(run[0].node);
    for pair in run.windows(2) {
        let (from, to) = (pair[0].node, pair[1].node);
        let multiples = ((from.travelled() / spacing + CLEARANCE) as i64 + 1..).map(|k| k as f64 * spacing);
        nodes.extend(
            multiples.take_while(|at| at + CLEARANCE * spacing < to.travelled()).map(|at| from.toward(&to, at)),
        );
        nodes.push(to);
    }
    nodes
}

/// Slides the inner nodes to whole shifts from the station `origin` of `a`. Only so can shifts make an exact fan.
fn align(nodes: &mut [Node], origin: f64, shift: f64) {
    let [first, inner @ .., last] = nodes else { return };
    if first.moves_to(last).0.min(first.moves_to(last).1) < (1.0 - CLEARANCE) * shift {
        return;
    }
    for node in inner {
        let (place, (back, forth)) = ((node.at.0 - origin) / shift, node.room(first, last));
        let (low, high) = ((place - back / shift - SLACK).ceil(), (place + forth / shift + SLACK).floor());
        // A node with room for only one shift could not get out of the fan that this might put it into.
        if back + forth > (1.0 + CLEARANCE) * shift && low <= high {
            // Equally long curves put nodes at whole shifts, and simple ratios halfway between two.
            *node = node.slid(((place + 0.5 - CLEARANCE).floor().clamp(low, high) - place) * shift);
        }
    }
}

/// The leash of each node, and whether a curve is rough from the node before it to the node after it.
fn measure(gauge: &Gauge, nodes: &[Node], ends: [Measured; 2]) -> (Vec<Measured>, Vec<bool>) {
    let places = map(nodes.len(), |k, last| gauge.ends(&nodes[k], last));
    let measured = map(nodes.len(), |k, _| {
        if k == 0 || k + 1 == nodes.len() {
            return (ends[usize::from(k > 0)], false);
        }
        let (before, points, after) = (places[k - 1], places[k], places[k + 1]);
        // A curve is no farther from its chord than half the root of this.
        // Rounding alone makes an arc longer than its chord, and must not make a hairline shape rough from end to end.
        let noise = 2.0 * rounding(magnitude(&[points.0]) + gauge.total());
        let excess = |arc: f64, chord| (arc - noise).max(0.0).powi(2) - dot(chord, chord);
        let arcs = nodes[k - 1].moves_to(&nodes[k + 1]);
        let excess = excess(arcs.0, after.0 - before.0).max(excess(arcs.1, after.1 - before.1));
        let may_be_off = |length: f64| excess > (2.0 * length).powi(2);
        let straight = norm(points.0 - points.1);
        let is_in_doubt = nodes[k].bent || may_be_off(HEADLAND * straight);
        let (length, bent) =
            if is_in_doubt { gauge.measure(gauge.step(&nodes[k]), straight) } else { (straight, false) };
        (Measured { node: Node { bent, ..nodes[k] }, length }, may_be_off(ROUGH * length))
    });
    measured.into_iter().unzip()
}
