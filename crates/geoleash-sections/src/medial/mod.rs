//! The part of the medial axis that separates the two curves, by divide and conquer.

mod bank;
mod caps;
mod disc;
mod grow;
mod nearest;
mod split;
mod tips;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{Boxes, lerp, norm};
use geodesic_poly::{Leashes, Position};

use crate::Error;
use crate::walk::SIDES;
pub(crate) use bank::Bank;
use disc::{Disc, is_straight};
pub(crate) use nearest::Touch;
use split::Gap;

/// Edges in a gap from which its two parts are worth two threads.
const PARALLEL: usize = 1024;

/// Splits within splits that may go to other threads: enough for 256 of them, and few for the stack.
const PARALLEL_DEPTH: u32 = 8;

/// Splits within splits after which only rounding can be keeping a gap open. Real shapes take about 30.
const DEEPEST: u32 = 400;

/// The line of points that are equally far from the two curves, from their starts to their ends.
///
/// Its vertices are on that line but for rounding. Between them, the distances to the two curves differ by at most
/// 0.5% of their sum.
#[derive(Clone, Debug)]
pub struct MedialAxis {
    pub(crate) nodes: Vec<Node>,
    boxes: [Boxes; 2],
}

/// A vertex of the axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub centre: Coord,
    /// The distance to either curve.
    pub radius: f64,
    pub station: f64,
    /// The vertex of each curve at or before its nearest point.
    feet: [u32; 2],
}

impl From<&Disc> for Node {
    fn from(disc: &Disc) -> Self {
        let feet = disc.feet.map(|foot| foot.position.index() as u32);
        Self { centre: disc.centre, radius: disc.radius, station: 0.0, feet }
    }
}

impl MedialAxis {
    /// Traces the axis, in parallel. The result does not depend on the number of threads.
    ///
    /// # Errors
    /// If the curves lie on a bigger polygon.
    pub fn new(leashes: &Leashes) -> Result<Self, Error> {
        if leashes.outline().is_within() {
            return Err(Error::Within);
        }
        let boxes = SIDES.map(|side| Boxes::new(leashes.curve(side).points()));
        let banks = Bank::both(leashes, &boxes);
        let ([first, last], is_open) = tips::outermost(&banks);
        let mut parts: Vec<Vec<Node>> = vec![first.iter().map(Node::from).collect()];
        if is_open {
            parts.append(&mut trace(leashes, &banks, [&first[first.len() - 1], &last[0]], 0));
        }
        parts.push(last.iter().map(Node::from).collect());
        let mut nodes = Vec::with_capacity(parts.iter().map(Vec::len).sum());
        parts.into_iter().for_each(|part| nodes.extend(part));
        for k in 1..nodes.len() {
            nodes[k].station = nodes[k - 1].station + norm(nodes[k].centre - nodes[k - 1].centre);
        }
        Ok(Self { nodes, boxes })
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.nodes[self.nodes.len() - 1].station
    }

    /// Its vertices, from the start to the end.
    pub fn to_line_string(&self) -> LineString {
        self.nodes.iter().map(|node| node.centre).collect()
    }

    pub(crate) fn banks<'a>(&'a self, leashes: &'a Leashes) -> [Bank<'a>; 2] {
        Bank::both(leashes, &self.boxes)
    }

    /// The point at a station, and the nearest point of each curve to it.
    pub(crate) fn at(&self, banks: &[Bank<'_>; 2], station: f64) -> (Coord, [Touch; 2]) {
        let next = self.nodes.partition_point(|node| node.station <= station).clamp(1, self.nodes.len() - 1);
        let (p, q) = (&self.nodes[next - 1], &self.nodes[next]);
        let x = match station < q.station {
            true => lerp(p.centre, q.centre, (station - p.station) / (q.station - p.station)),
            false => q.centre,
        };
        let touches = [0, 1].map(|side| {
            let (first, last) = (p.feet[side].min(q.feet[side]), p.feet[side].max(q.feet[side]));
            let last = Position::vertex(last as usize + 1).min(banks[side].curve.end());
            banks[side].touch(x, banks[side].edges(Position::vertex(first as usize), last))
        });
        (x, touches)
    }
}

/// Whether two discs are close only across a cap, as the two ends of a lap are, or the two sides of a spit.
fn is_land_between(leashes: &Leashes, banks: &[Bank<'_>; 2], p: &Disc, q: &Disc) -> bool {
    let is_near_cap = |disc: &Disc| banks[0].caps.may_be_near(disc.centre, disc.radius);
    // In open water a leash between their feet is no longer than this, with 1% to spare.
    let by_the_centres = 1.01 * (p.radius + norm(q.centre - p.centre) + q.radius) + 16.0 * banks[0].rounding;
    let is_far = |p: &Disc, q: &Disc| leashes.length(p.feet[0].position, q.feet[1].position) > by_the_centres;
    let leaves = |p: &Disc, q: &Disc| banks[0].caps.hide(p.centre, q.centre, [q.centre; 2], 2.0 * banks[0].rounding);
    // No split would mend a disc that has land between its own feet.
    let is_far_apart = || (is_far(p, q) || is_far(q, p)) && !is_far(p, p) && !is_far(q, q);
    (is_near_cap(p) || is_near_cap(q)) && (leaves(p, q) || leaves(q, p) || is_far_apart())
}

/// The nodes that are needed strictly between two discs, in parts.
fn trace(leashes: &Leashes, banks: &[Bank<'_>; 2], [first, last]: [&Disc; 2], depth: u32) -> Vec<Vec<Node>> {
    let split = |p: &Disc, q: &Disc, depth: u32| {
        let is_closed = is_straight(banks, p, q) && !is_land_between(leashes, banks, p, q);
        (depth < DEEPEST && !is_closed).then(|| Gap::new(leashes, banks, p, q).split()).flatten()
    };
    let edges = |side: usize| last.feet[side].position.index().saturating_sub(first.feet[side].position.index());
    if edges(0) + edges(1) >= PARALLEL && depth < PARALLEL_DEPTH {
        let Some(middle) = split(first, last, depth) else { return Vec::new() };
        let (mut parts, later) = rayon::join(
            || trace(leashes, banks, [first, &middle], depth + 1),
            || trace(leashes, banks, [&middle, last], depth + 1),
        );
        parts.extend([vec![Node::from(&middle)]].into_iter().chain(later));
        return parts;
    }
    let mut nodes = Vec::new();
    let (mut at, mut ahead) = (*first, vec![(*last, depth)]);
    while let Some((next, depth)) = ahead.last_mut() {
        *depth += 1;
        match (split(&at, next, *depth), *depth) {
            (Some(middle), depth) => ahead.push((middle, depth)),
            (None, _) => {
                at = *next;
                ahead.pop();
                nodes.extend((!ahead.is_empty()).then(|| Node::from(&at)));
            }
        }
    }
    vec![nodes]
}
