//! The paths that a search has found to vertices, and which of them are worth going on from.

use std::collections::HashSet;
use std::ops::Index;

use geo_types::Coord;

use crate::plane::{distance, key};

/// The parent and the vertex of a source.
pub(super) const NONE: u32 = u32::MAX;

/// A path counts as longer than another only by more than this share, which exceeds the rounding of a sum of 100,000
/// legs. A larger share would cost time, but no accuracy.
const TIE: f64 = 1e-10;

#[inline(always)]
pub(super) fn is_longer(length: f64, other: f64) -> bool {
    length > other * (1.0 + TIE)
}

/// The end of a path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub point: Coord,
    pub length: f64,
    pub parent: u32,
    pub vertex: u32,
}

impl Node {
    /// The length of this path and a straight leg more.
    #[inline(always)]
    pub fn length_to(&self, p: Coord) -> f64 {
        self.length + distance(self.point, p)
    }
}

/// How a path to a vertex compares with those before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrival {
    Best,
    /// As short as the best, but from a new direction. Rounding cannot tell which of them leads on, so both do.
    Tied,
    Useless,
}

pub(super) struct Tree {
    /// The sources come first, in their order.
    pub nodes: Vec<Node>,
    /// The best node at each vertex, or 0, which is a source. Empty if paths cannot compete.
    best: Vec<u32>,
    /// Nodes, each with a point from which a path has tied with it.
    ties: HashSet<(u32, [u64; 2])>,
}

impl Tree {
    /// Paths will compete for so many `vertices`.
    pub fn new(sources: impl Iterator<Item = Coord>, vertices: usize) -> Self {
        let nodes = sources.map(|point| Node { point, length: 0.0, parent: NONE, vertex: NONE }).collect();
        Self { nodes, best: vec![0; vertices], ties: HashSet::new() }
    }

    #[inline(always)]
    pub fn best(&self, vertex: u32) -> Option<u32> {
        self.best.get(vertex as usize).copied().filter(|&node| node != 0)
    }

    /// Whether a shorter path to a node's vertex has been found since.
    #[inline]
    pub fn is_beaten(&self, node: u32) -> bool {
        self.best(self[node].vertex).is_some_and(|best| is_longer(self[node].length, self[best].length))
    }

    /// Goes straight on from `parent` to a vertex, and returns the best node there.
    #[inline(always)]
    pub fn reach(&mut self, parent: u32, vertex: u32, point: Coord) -> (u32, Arrival) {
        let (from, length) = (self[parent].point, self[parent].length_to(point));
        if let Some(best) = self.best(vertex).filter(|&best| self[best].length <= length) {
            let is_tied = !is_longer(length, self[best].length)
                && self[self[best].parent].point != from
                && self.ties.insert((best, key(from)));
            return (best, if is_tied { Arrival::Tied } else { Arrival::Useless });
        }
        let node = self.nodes.len() as u32;
        self.nodes.push(Node { point, length, parent, vertex });
        if let Some(best) = self.best.get_mut(vertex as usize) {
            *best = node;
        }
        (node, Arrival::Best)
    }
}

impl Index<u32> for Tree {
    type Output = Node;

    #[inline(always)]
    fn index(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }
}
