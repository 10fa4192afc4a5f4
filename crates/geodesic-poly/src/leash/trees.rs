//! The shortest-path trees from the two ends of the right curve, and the spine that they share.

use std::hint::select_unpredictable;

use crate::plane::{norm, two_sum};
use crate::triangulation::NONE;
use crate::{Polygon, parallel};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    /// The distance to the root is `high + low`: along a river it dwarfs the leashes that are its differences.
    high: f64,
    /// The upper half of a double's bits, which unlike an `f32` has the range of the coordinates.
    low: u32,
    pub parent: u32,
    /// An ancestor, spaced like skew-binary numbers, so that any ancestor is O(log n) hops away.
    jump: u32,
    pub depth: u32,
    /// The index on the spine at which the path to the root joins it.
    pub join: u32,
    /// The last vertex of that path before the spine; `NONE` on the spine.
    pub top: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
}

/// Tree 0 is rooted at the spine's start, tree 1 at its end.
pub(super) fn grow(polygon: &Polygon, end: u32) -> ([Tree; 2], Vec<u32>) {
    let (first, second) =
        parallel::join(polygon.ring.len(), || Tree::new(polygon, 0, end), || Tree::new(polygon, end, 0));
    let mut spine = Vec::with_capacity(second.node(0).depth as usize + 1);
    spine.extend(std::iter::successors(Some(0), |&v| (v != end).then(|| second.node(v).parent)));
    ([first, second], spine)
}

impl Tree {
    fn new(polygon: &Polygon, root: u32, far: u32) -> Self {
        let ring = &polygon.ring[..];
        let mut nodes = vec![Node { parent: root, jump: root, ..Node::default() }; ring.len()];
        polygon.grow_from_vertex(
            root,
            #[inline(always)]
            |v, parent| {
                let above = &nodes[parent as usize];
                let (sum, lost) = two_sum(above.high, norm(ring[v as usize] - ring[parent as usize]));
                let hop = &nodes[above.jump as usize];
                let is_even = above.depth - hop.depth == hop.depth - nodes[hop.jump as usize].depth;
                let jump = select_unpredictable(is_even, hop.jump, parent);
                let rest = above.low() + lost;
                let high = sum + rest;
                let low = ((rest - (high - sum)).to_bits() >> 32) as u32;
                nodes[v as usize] = Node { high, low, parent, jump, depth: above.depth + 1, join: NONE, top: v };
            },
        );

        let (mut v, edges) = (far, nodes[far as usize].depth);
        for k in 0..=edges {
            let node = &mut nodes[v as usize];
            (node.join, node.top, v) = (if root == 0 { edges - k } else { k }, NONE, node.parent);
        }
        // Away from the root along both sides, so that most parents come first.
        let size = ring.len() as u32;
        let (before, after) = if root == 0 { (0..far, far..size) } else { (root..size, 0..root) };
        before.for_each(|v| join_up(&mut nodes, v));
        after.rev().for_each(|v| join_up(&mut nodes, v));
        Self { nodes }
    }

    #[inline(always)]
    pub fn node(&self, v: u32) -> &Node {
        &self.nodes[v as usize]
    }

    /// The length of the path from `v` to its ancestor.
    #[inline(always)]
    pub fn length(&self, v: u32, ancestor: u32) -> f64 {
        let (v, ancestor) = (self.node(v), self.node(ancestor));
        (v.high - ancestor.high) + (v.low() - ancestor.low())
    }

    /// Goes up from `v` as long as `passes(vertex, node)`, which must hold up to some ancestor and fail from there on.
    #[inline(always)]
    pub fn climb(&self, mut v: u32, mut passes: impl FnMut(u32, &Node) -> bool) -> u32 {
        while passes(v, self.node(v)) {
            loop {
                let Node { parent, jump, .. } = *self.node(v);
                if jump == parent || !passes(jump, self.node(jump)) {
                    v = parent;
                    break;
                }
                v = jump;
            }
        }
        v
    }

    /// The vertex `steps` above `v`.
    #[inline(always)]
    pub fn ancestor(&self, v: u32, steps: u32) -> u32 {
        let depth = self.node(v).depth - steps;
        self.climb(v, |_, node| node.depth > depth)
    }
}

/// Tells `v`, and those of its ancestors that do not know yet, where their path joins the spine.
#[inline(always)]
fn join_up(nodes: &mut [Node], mut v: u32) {
    let (mut known, mut last) = (v, v);
    while nodes[known as usize].join == NONE {
        (known, last) = (nodes[known as usize].parent, known);
    }
    let Node { join, top, .. } = nodes[known as usize];
    let top = select_unpredictable(top == NONE, last, top);
    while v != known {
        let node = &mut nodes[v as usize];
        (node.join, node.top, v) = (join, top, node.parent);
    }
}

impl Node {
    #[inline(always)]
    fn low(&self) -> f64 {
        f64::from_bits(u64::from(self.low) << 32)
    }
}
