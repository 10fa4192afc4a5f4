//! Tracing the axis, by divide and conquer.
//!
//! Each of its points is the centre of an empty disc that touches both curves. From the discs at its two
//! [tips], each gap is [split](super::split) until a straight line across it is good enough.

use geodesic_poly::Leashes;
use geodesic_poly::plane::norm;

use super::bank::Bank;
use super::bias::Bias;
use super::disc::{Disc, Node, is_straight};
use super::split::Gap;
use super::tips;

/// Edges in a gap from which its two parts are worth two threads.
const PARALLEL: usize = 1024;

/// Splits within splits that may go to other threads: enough for 256 of them, and few for the stack.
const PARALLEL_DEPTH: u32 = 8;

/// Splits within splits after which only rounding can be keeping a gap open. Real shapes take about 30, but the way
/// round a needle that touches the other bank closes in on its tip by a tenth at a time.
const DEEPEST: u32 = 4000;

pub(super) struct Tracer<'a> {
    /// A sketch does without them.
    leashes: Option<&'a Leashes>,
    banks: &'a [Bank<'a>; 2],
    bias: Bias,
    /// By how much of the radius a point of the line may be nearer to one curve than to the other.
    tolerance: f64,
}

impl<'a> Tracer<'a> {
    pub fn new(leashes: Option<&'a Leashes>, banks: &'a [Bank<'a>; 2], tolerance: f64) -> Self {
        Self { leashes, banks, bias: Bias::of(banks), tolerance }
    }

    /// The vertices of the axis, without their stations.
    pub fn nodes(&self) -> Vec<Node> {
        let ([first, last], is_open) = tips::outermost(self.banks, self.bias);
        let parts = if is_open { self.between([&first[first.len() - 1], &last[0]], 0) } else { Vec::new() };
        // Two more for each cap, whose middle may be added.
        let mut nodes = Vec::with_capacity(first.len() + parts.iter().map(Vec::len).sum::<usize>() + last.len() + 4);
        nodes.extend(first.iter().map(Node::from));
        parts.into_iter().for_each(|part| nodes.extend(part));
        nodes.extend(last.iter().map(Node::from));
        nodes
    }

    /// The nodes that are needed strictly between two discs, in parts.
    fn between(&self, [first, last]: [&Disc; 2], depth: u32) -> Vec<Vec<Node>> {
        let edges = |side: usize| last.feet[side].position.index().saturating_sub(first.feet[side].position.index());
        if edges(0) + edges(1) >= PARALLEL && depth < PARALLEL_DEPTH {
            let Some(middle) = self.split(first, last, depth) else { return Vec::new() };
            let (mut parts, later) =
                rayon::join(|| self.between([first, &middle], depth + 1), || self.between([&middle, last], depth + 1));
            parts.extend([vec![Node::from(&middle)]].into_iter().chain(later));
            return parts;
        }
        let (mut nodes, mut ahead) = (Vec::with_capacity(2 * (edges(0) + edges(1))), Vec::with_capacity(16));
        let mut at = *first;
        ahead.push((*last, depth));
        while let Some((next, depth)) = ahead.last_mut() {
            *depth += 1;
            match (self.split(&at, next, *depth), *depth) {
                (Some(middle), depth) => ahead.push((middle, depth)),
                (None, _) => {
                    at = *next;
                    ahead.pop();
                    nodes.extend((!ahead.is_empty()).then(|| Node::from(&at)));
                }
            }
        }
        nodes.shrink_to_fit();
        vec![nodes]
    }

    /// A disc between two others, if one is needed.
    fn split(&self, p: &Disc, q: &Disc, depth: u32) -> Option<Disc> {
        let is_closed = is_straight(self.banks, p, q, self.tolerance) && !self.is_land_between(p, q);
        (depth < DEEPEST && !is_closed)
            .then(|| Gap::new(self.leashes, self.banks, self.bias, p, q).split(self.tolerance))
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
