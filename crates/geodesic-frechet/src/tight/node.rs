//! The points of a path through the free-space diagram, in stations, and what the path costs.

use geo_types::Coord;
use geodesic_poly::plane::{magnitude, norm, rounding};
use geodesic_poly::{Curve, Leashes, Side};
use rayon::prelude::*;

use crate::Step;

/// How much more a fan costs than even progress with the same leashes. It raises the mean leash of real
/// shapes by a few per cent at most.
pub(super) const UNEVEN: f64 = 0.15;

/// How many times over the part of a leash beyond the distance is counted, so that the cap has little left to do.
pub(super) const PENALTY: f64 = 10.0;

/// A leash this many times as long as the straight line counts as bent.
const BENT: f64 = 1.01;

/// The least and the greatest share of the distance by which leashes may differ and still tie.
const TIES: [f64; 2] = [1e-14, 1e-10];

/// Nodes that one thread takes at a time.
pub(super) const CHUNK: usize = 128;

/// A leash of the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The stations of its ends on `a` and `b`.
    pub at: (f64, f64),
    /// Whether straight lines are too short to stand in for the leashes around it.
    pub bent: bool,
    /// Whether the path must go through it as it is.
    pub pinned: bool,
}

impl Node {
    /// The length travelled on both curves together.
    pub fn travelled(&self) -> f64 {
        self.at.0 + self.at.1
    }

    /// The leash slid forward on `a` and as far back on `b`, which is the only way in which a node moves.
    pub fn slid(self, shift: f64) -> Self {
        Self { at: (self.at.0 + shift, self.at.1 - shift), ..self }
    }

    /// How far each curve moves on the way to `next`.
    pub fn moves_to(&self, next: &Self) -> (f64, f64) {
        (next.at.0 - self.at.0, next.at.1 - self.at.1)
    }

    /// The node on the straight way to `next` that has travelled so far. It is bent if either is.
    pub fn toward(&self, next: &Self, travelled: f64) -> Self {
        let ((da, db), part) = (self.moves_to(next), (travelled - self.travelled()) / self.span_to(next));
        Self { at: (self.at.0 + part * da, self.at.1 + part * db), bent: self.bent || next.bent, pinned: false }
    }

    /// Whether a path can go on to `next`, which is somewhere else.
    pub fn precedes(&self, next: &Self) -> bool {
        self.at.0 <= next.at.0 && self.at.1 <= next.at.1 && self.span_to(next) > 0.0
    }

    /// How far it can slide back and forward, and still lie between two other nodes.
    pub fn room(&self, from: &Self, to: &Self) -> (f64, f64) {
        let (behind, ahead) = (from.moves_to(self), self.moves_to(to));
        (behind.0.min(ahead.1), behind.1.min(ahead.0))
    }

    /// The length travelled on the way to `next`.
    pub fn span_to(&self, next: &Self) -> f64 {
        next.travelled() - self.travelled()
    }
}

/// A node with the length of its leash.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub node: Node,
    pub length: f64,
}

/// What a move costs for each unit of leash: its span, and more the less evenly the curves share it.
///
/// The addition is (√da − √db)², which is flat at even progress and ever steeper toward a fan.
#[inline]
pub(super) fn effort(da: f64, db: f64) -> f64 {
    (1.0 + UNEVEN) * (da + db) - 2.0 * UNEVEN * (da * db).max(0.0).sqrt()
}

/// Measures leashes by their stations.
#[derive(Clone, Copy)]
pub(super) struct Gauge<'a> {
    pub leashes: &'a Leashes,
    pub curves: (&'a Curve, &'a Curve),
    pub distance: f64,
    /// How far rounding can set a leash that is as long as the distance apart from it.
    pub tie: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(leashes: &'a Leashes, distance: f64) -> Self {
        let curves = Side::each(|side| leashes.curve(side));
        let tie = (0.5 * rounding(magnitude(&curves.0.points()[..1])) + TIES[0] * distance).min(TIES[1] * distance);
        Self { leashes, curves, distance, tie }
    }

    /// A node that must stay at the given places.
    pub fn pin(&self, step: Step) -> Node {
        Node { at: Side::each(|side| self.curves[side].station(step[side])), bent: true, pinned: true }
    }

    pub fn measured(&self, node: Node) -> Measured {
        Measured { node, length: self.length(&node) }
    }

    /// The length of both curves together.
    pub fn total(&self) -> f64 {
        self.curves.0.length() + self.curves.1.length()
    }

    #[inline]
    pub fn step(&self, node: &Node) -> Step {
        Side::each(|side| self.curves[side].position_at(node.at[side]))
    }

    #[inline]
    pub fn points(&self, step: Step) -> (Coord, Coord) {
        Side::each(|side| self.curves[side].point_at(step[side]))
    }

    /// The length of a node's leash, taken to be straight unless the node is marked as bent.
    #[inline]
    pub fn length(&self, node: &Node) -> f64 {
        self.length_below(node, f64::INFINITY)
    }

    /// The same, but a straight line that is longer than `hopeless` stands in for any leash.
    #[inline]
    pub fn length_below(&self, node: &Node, hopeless: f64) -> f64 {
        let step = self.step(node);
        let (a, b) = self.points(step);
        let straight = norm(a - b);
        if node.bent && straight <= hopeless { self.leashes.length(step.0, step.1) } else { straight }
    }

    /// What a leash counts for in the cost.
    #[inline]
    pub fn weight(&self, length: f64) -> f64 {
        length + PENALTY * (length - self.distance).max(0.0)
    }

    /// The true length of a leash whose ends are `straight` apart, and whether it is bent.
    pub fn measure(&self, step: Step, straight: f64) -> (f64, bool) {
        let length = self.leashes.length(step.0, step.1);
        (length, length > BENT * straight)
    }
}

/// The values for `0..count`, made in parallel if they are many.
pub(super) fn map<T: Send>(count: usize, value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    match count < 2 * CHUNK {
        true => (0..count).map(value).collect(),
        false => (0..count).into_par_iter().with_min_len(CHUNK).map(value).collect(),
    }
}
