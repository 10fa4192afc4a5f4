//! One Newton step on the cost of a whole path, which moves its nodes by any small amount.
//!
//! Between straight banks the square of a leash is a parabola in its shift, so the step finds the shortest exactly. In a
//! round pond no shift changes a leash, so the step makes the progress even, however many nodes there are.

use super::gauge::{Gauge, PENALTY, map};
use super::node::{Node, UNEVEN, effort};

/// How many of its shifts a node may move. Farther off, its parabola says nothing.
const TRUST: f64 = 2.0;

/// The effort is infinitely steep at a fan, so it is taken no steeper than where one curve has this share, squared.
const NEARLY_FAN: f64 = 0.1;

/// The last step reads the leashes this part of a span to either side, which evens out what is too small to follow.
const PROBE: f64 = 0.31;

/// The leashes near a node, as a parabola in its shift.
#[derive(Clone, Copy)]
pub(super) struct Valley {
    length: f64,
    slope: f64,
    curvature: f64,
    reach: f64,
}

impl Valley {
    /// For a node that stays where it is.
    fn fixed(length: f64) -> Self {
        Self { length, slope: 0.0, curvature: 0.0, reach: 0.0 }
    }

    /// Through three leashes that are `shift` apart. Number `own` of them is the node's.
    pub fn new(gauge: &Gauge, lengths: [f64; 3], own: usize, shift: f64) -> Self {
        let (length, offset) = (lengths[own], own as f64 - 1.0);
        let [p, q, r] = lengths;
        let (shortest, longest) = (p.min(q).min(r), p.max(q).max(r));
        if !(length > 0.0 && longest.is_finite() && shift > 0.0) {
            return Self::fixed(length);
        }
        // Squares are taken relative to the node's own, since a product of more lengths could overflow.
        let [p, q, r] = lengths.map(|other| (other / length) * (other / length));
        let bend = p - 2.0 * q + r;
        let slope = 0.5 * (r - p) + offset * bend;
        // The share of these leashes that is beyond the limit steepens the parabola as the penalty would.
        let too_long =
            if longest > gauge.limit { (longest - gauge.limit.max(shortest)) / (longest - shortest) } else { 0.0 };
        let scale = 0.5 * length / shift * (1.0 + PENALTY * too_long.min(1.0));
        // On a ridge or a slope the parabola has no lowest point within reach, so it is given one.
        let curvature = bend.max(slope.abs() / TRUST);
        Self { length, slope: scale * slope, curvature: scale * curvature / shift, reach: TRUST * shift }
    }
}

/// Lets the nodes between the pins of a finished path settle.
pub(super) fn settle(gauge: &Gauge, nodes: &mut [Node]) {
    let valleys = map(nodes.len(), |k, last| {
        let node = nodes[k];
        if node.settled {
            return Valley::fixed(gauge.straight(&node, last));
        }
        let shift = PROBE * nodes[k - 1].span_to(&node).min(node.span_to(&nodes[k + 1]));
        let mut lengths = [-shift, 0.0, shift];
        for length in &mut lengths {
            *length = gauge.length(&node.slid(*length), last);
        }
        Valley::new(gauge, lengths, 1, shift)
    });
    relax(nodes, &valleys);
}

/// Takes the step. The first and the last node stay, and the path goes back on neither curve afterwards.
pub(super) fn relax(nodes: &mut [Node], valleys: &[Valley]) {
    // The system is tridiagonal. Eliminating forward leaves each shift as `own + follows` times the next.
    let mut solved = vec![(0.0, 0.0); nodes.len()];
    let link =
        |k: usize| Link::new(nodes[k].moves_to(&nodes[k + 1]), valleys[k].length.midpoint(valleys[k + 1].length));
    let mut before = link(0);
    for k in 1..nodes.len() - 1 {
        let (after, valley) = (link(k), valleys[k]);
        let share = before.effort.midpoint(after.effort);
        let (own, follows) = solved[k - 1];
        let stiffness = share * valley.curvature + before.stiffness * (1.0 - follows) + after.stiffness;
        if valley.reach > 0.0 && stiffness > 0.0 {
            let force = after.pull - before.pull - share * valley.slope + before.stiffness * own;
            solved[k] = (force / stiffness, after.stiffness / stiffness);
        }
        before = after;
    }
    let mut shift = 0.0;
    for k in (1..nodes.len() - 1).rev() {
        shift = solved[k].0 + solved[k].1 * shift;
        nodes[k] = nodes[k].slid(shift.clamp(-valleys[k].reach, valleys[k].reach));
    }
    straighten(nodes);
}

/// The cost of the move between two nodes, and its first two derivatives as `a` takes more of it.
struct Link {
    effort: f64,
    pull: f64,
    stiffness: f64,
}

impl Link {
    fn new((da, db): (f64, f64), length: f64) -> Self {
        let span = da + db;
        let evenness = ((da * db).max(0.0).sqrt() / span).max(NEARLY_FAN);
        let scale = UNEVEN * length / (span * evenness);
        Self { effort: effort(da, db), pull: scale * (da - db), stiffness: 0.5 * scale / (evenness * evenness) }
    }
}

/// Slides nodes as little as will make the path go forward on both curves, between its pinned nodes.
///
/// It can be mended by sliding only forward on `a`, or only back. Either would favour a curve, so it takes their mean.
pub(super) fn straighten(nodes: &mut [Node]) {
    let mut first = 0;
    for last in 1..nodes.len() {
        if nodes[last].pinned || last + 1 == nodes.len() {
            straighten_between(&mut nodes[first..=last]);
            first = last;
        }
    }
}

fn straighten_between(nodes: &mut [Node]) {
    let goes_back = |pair: &[Node]| pair[1].at.0 < pair[0].at.0 || pair[1].at.1 < pair[0].at.1;
    if !nodes.windows(2).any(goes_back) {
        return;
    }
    let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
    let inner = 1..nodes.len() - 1;
    let raised = |node: Node, from: &Node, to: &Node| node.slid(-node.room(from, to).0.min(0.0));
    let lowered = |node: Node, from: &Node, to: &Node| node.slid(node.room(from, to).1.min(0.0));
    for node in &mut nodes[inner.clone()] {
        *node = lowered(raised(*node, &first, &last), &first, &last);
    }
    let (mut high, mut low) = (nodes.to_vec(), nodes.to_vec());
    for k in inner.clone() {
        high[k] = raised(high[k], &high[k - 1], &last);
        low[k] = lowered(low[k], &low[k - 1], &last);
    }
    for k in inner.rev() {
        high[k] = raised(high[k], &first, &high[k + 1]);
        low[k] = lowered(low[k], &first, &low[k + 1]);
        nodes[k].at = (high[k].at.0.midpoint(low[k].at.0), high[k].at.1.midpoint(low[k].at.1));
    }
}
