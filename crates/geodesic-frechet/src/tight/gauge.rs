//! Measures leashes by their stations.

use geo_types::Coord;
use geodesic_poly::plane::{magnitude, norm, rounding};
use geodesic_poly::{Curve, Leashes, Side};
use rayon::prelude::*;

use super::node::{Measured, Node};
use super::ruler::{Edge, Ruler};
use crate::Step;

/// How many times over the part of a leash beyond the limit is counted, so that the cap has little left to do.
pub(super) const PENALTY: f64 = 10.0;

/// A leash this many times as long as the straight line counts as bent.
const BENT: f64 = 1.01;

/// The least and the greatest share of the distance by which leashes may differ and still tie.
const TIES: [f64; 2] = [1e-14, 1e-10];

/// Nodes that one thread takes at a time.
pub(super) const CHUNK: usize = 128;

/// The edge of each curve that was looked at last.
pub(super) type Edges = (Edge, Edge);

pub(super) struct Gauge<'a> {
    pub leashes: &'a Leashes,
    pub curves: (&'a Curve, &'a Curve),
    pub rulers: (Ruler<'a>, Ruler<'a>),
    pub distance: f64,
    /// The length beyond which a leash is penalised: the distance, or a little more.
    pub limit: f64,
    /// See [`tie`].
    pub tie: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(leashes: &'a Leashes, distance: f64, limit: f64) -> Self {
        let curves = Side::each(|side| leashes.curve(side));
        let tie = tie(leashes, distance);
        Self { leashes, curves, rulers: Side::each(|side| Ruler::new(curves[side])), distance, limit, tie }
    }

    /// A node that must stay at the given places.
    pub fn pin(&self, step: Step) -> Node {
        Node { at: Side::each(|side| self.curves[side].station(step[side])), bent: true, pinned: true, settled: true }
    }

    pub fn measured(&self, node: Node) -> Measured {
        Measured { node, length: self.length(&node, &mut Edges::default()) }
    }

    /// The length of both curves together.
    pub fn total(&self) -> f64 {
        self.curves.0.length() + self.curves.1.length()
    }

    #[inline]
    pub fn step(&self, node: &Node) -> Step {
        Side::each(|side| self.rulers[side].position_at(node.at[side]))
    }

    #[inline]
    pub fn points(&self, step: Step) -> (Coord, Coord) {
        Side::each(|side| self.curves[side].point_at(step[side]))
    }

    /// The ends of a node's leash.
    #[inline(always)]
    pub fn ends(&self, node: &Node, last: &mut Edges) -> (Coord, Coord) {
        (self.rulers.0.point_at(node.at.0, &mut last.0), self.rulers.1.point_at(node.at.1, &mut last.1))
    }

    /// The length of a node's leash, taken to be straight unless the node is marked as bent.
    #[inline(always)]
    pub fn length(&self, node: &Node, last: &mut Edges) -> f64 {
        self.length_beyond(node, self.straight(node, last))
    }

    /// The same, where the straight line is known.
    #[inline(always)]
    pub fn length_beyond(&self, node: &Node, straight: f64) -> f64 {
        if node.bent { self.measure(self.step(node), straight).0 } else { straight }
    }

    /// The straight line between the ends of a node's leash.
    #[inline(always)]
    pub fn straight(&self, node: &Node, last: &mut Edges) -> f64 {
        let ends = self.ends(node, last);
        norm(ends.0 - ends.1)
    }

    /// What a leash counts for in the cost.
    #[inline]
    pub fn weight(&self, length: f64) -> f64 {
        length + PENALTY * if length > self.limit { length - self.limit } else { 0.0 }
    }

    /// The true length of a leash whose ends are `straight` apart, and whether it is bent.
    pub fn measure(&self, step: Step, straight: f64) -> (f64, bool) {
        let length = self.leashes.length(step.0, step.1);
        (length, length > BENT * straight)
    }
}

/// How far rounding can set a leash that is as long as the distance apart from it.
pub(super) fn tie(leashes: &Leashes, distance: f64) -> f64 {
    (0.5 * rounding(magnitude(&leashes.outline().ring()[..1])) + TIES[0] * distance).min(TIES[1] * distance)
}

/// The values for `0..count`, made in parallel if they are many.
pub(super) fn map<T: Send>(count: usize, value: impl Fn(usize, &mut Edges) -> T + Sync + Send) -> Vec<T> {
    if count < 2 * CHUNK {
        let mut last = Edges::default();
        return (0..count).map(|k| value(k, &mut last)).collect();
    }
    (0..count).into_par_iter().with_min_len(CHUNK).map_init(Edges::default, |last, k| value(k, last)).collect()
}
