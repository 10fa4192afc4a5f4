//! Tracing the axis, by divide and conquer.
//!
//! Each of its points is the centre of an empty disc that touches both curves. From the discs at its two
//! [tips], each gap is [split](super::split) until a straight line across it is good enough.

use geodesic_poly::plane::norm;
use rayon::prelude::*;

use super::bank::Bank;
use super::disc::{Disc, Node, is_straight};
use super::split::Gap;
use super::tips;
use super::ways::Ways;

/// Edges in a gap from which its two parts are worth two threads.
const PARALLEL: usize = 1024;

/// Splits within splits that may go to other threads: enough for 256 of them, and few for the stack.
const PARALLEL_DEPTH: u32 = 8;

/// Splits within splits after which only rounding can be keeping a gap open. Real shapes take about 30, but the way
/// round a needle that touches the other bank closes in on its tip by a tenth at a time.
const DEEPEST: u32 = 4000;

/// Parts that are traced at a time. Holding all until the end would take twice the memory.
const WAVE: usize = 32;

/// Even a triangle has about so many nodes.
const FEW_NODES: usize = 16;

/// A gap between two discs, and the splits within splits that made it.
type Part = (Disc, Disc, u32);

pub(super) struct Tracer<'a> {
    /// A sketch does without them.
    leashes: Option<Ways<'a>>,
    banks: &'a [Bank<'a>; 2],
    /// The side that ties go to.
    favourite: usize,
    /// By how much of the radius a point of the line may be nearer to one curve than to the other.
    tolerance: f64,
}

impl<'a> Tracer<'a> {
    pub fn new(leashes: Option<Ways<'a>>, banks: &'a [Bank<'a>; 2], favourite: usize, tolerance: f64) -> Self {
        Self { leashes, banks, favourite, tolerance }
    }

    /// The vertices of the axis, without their stations.
    pub fn nodes(&self) -> Vec<Node> {
        let ([first, last], is_open) = tips::outermost(self.banks);
        let (start, end) = (first[first.len() - 1], last[0]);
        let mut nodes = Vec::with_capacity(first.len() + 2 * edges_between(&start, &end).min(PARALLEL) + FEW_NODES);
        nodes.extend(first.iter().map(Node::from));
        if !is_open {
            nodes.push(Node::from(&end));
        } else if edges_between(&start, &end) < PARALLEL {
            self.trace(&(start, end, 0), &mut nodes);
        } else {
            let traced = |part: &Part| {
                let mut nodes = Vec::with_capacity(edges_between(&part.0, &part.1).min(PARALLEL));
                self.trace(part, &mut nodes);
                nodes
            };
            for wave in self.parts((start, end, 0)).chunks(WAVE) {
                wave.par_iter().map(traced).collect::<Vec<_>>().into_iter().for_each(|part| nodes.extend(part));
            }
        }
        nodes.extend(last[1..].iter().map(Node::from));
        nodes
    }

    /// Splits a gap into those that are worth a thread each.
    fn parts(&self, whole @ (first, last, depth): Part) -> Vec<Part> {
        let is_large = edges_between(&first, &last) >= PARALLEL && depth < PARALLEL_DEPTH;
        let Some(middle) = is_large.then(|| self.split(&first, &last, depth)).flatten() else { return vec![whole] };
        let (mut parts, later) =
            rayon::join(|| self.parts((first, middle, depth + 1)), || self.parts((middle, last, depth + 1)));
        parts.extend(later);
        parts
    }

    /// Adds the nodes that are needed after the first disc, up to and including the last.
    fn trace(&self, &(mut at, last, depth): &Part, nodes: &mut Vec<Node>) {
        let mut ahead = Vec::with_capacity(8);
        ahead.push((last, depth));
        while let Some((next, depth)) = ahead.last_mut() {
            *depth += 1;
            match (self.split(&at, next, *depth), *depth) {
                (Some(middle), depth) => ahead.push((middle, depth)),
                (None, _) => {
                    at = *next;
                    ahead.pop();
                    nodes.push(Node::from(&at));
                }
            }
        }
    }

    /// A disc between two others, if one is needed.
    fn split(&self, p: &Disc, q: &Disc, depth: u32) -> Option<Disc> {
        let is_closed = is_straight(self.banks, p, q, self.tolerance) && !self.is_land_between(p, q);
        (depth < DEEPEST && !is_closed)
            .then(|| Gap::new(self.leashes, self.banks, self.favourite, p, q).split(self.tolerance))
            .flatten()
    }

    /// Whether two discs are close only across a cap, as the two ends of a lap are, or the two sides of a spit.
    fn is_land_between(&self, p: &Disc, q: &Disc) -> bool {
        let Bank { caps, rounding, .. } = &self.banks[0];
        if !caps.may_hide_near(p.centre, p.radius) && !caps.may_hide_near(q.centre, q.radius) {
            return false;
        }
        // In open water a leash between their feet is no longer than this, with 1% to spare.
        let by_the_centres = 1.01 * (p.radius + norm(q.centre - p.centre) + q.radius) + 16.0 * rounding;
        let is_far = |p: &Disc, q: &Disc| {
            self.leashes.is_some_and(|leashes| leashes.length(p.feet[0].position, q.feet[1].position) > by_the_centres)
        };
        // No split would mend a disc that has land between its own feet.
        let is_far_apart = || (is_far(p, q) || is_far(q, p)) && !is_far(p, p) && !is_far(q, q);
        caps.are_crossed(p.centre, q.centre) || caps.are_crossed(q.centre, p.centre) || is_far_apart()
    }
}

fn edges_between(first: &Disc, last: &Disc) -> usize {
    (0..2).map(|side| last.feet[side].position.index().saturating_sub(first.feet[side].position.index())).sum()
}
