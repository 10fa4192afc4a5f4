//! The shortest-path trees from the two ends of the right curve, and the spine that they share.

use crate::geometry::{norm, two_sum};
use crate::triangulation::NONE;
use crate::{Polygon, parallel};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    /// The distance to the root is `high + low`: along a river it dwarfs the leashes that are its differences.
    high: f64,
    low: f32,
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
    let ((first, spine), (second, _)) =
        parallel::join(polygon.ring.len(), || Tree::new(polygon, 0, end), || Tree::new(polygon, end, 0));
    ([first, second], spine)
}

impl Tree {
    /// The tree, and the spine from vertex 0.
    fn new(polygon: &Polygon, root: u32, far: u32) -> (Self, Vec<u32>) {
        let ring = &polygon.ring[..];
        let mut nodes = vec![Node { parent: root, jump: root, ..Node::default() }; ring.len()];
        let mut order = Vec::with_capacity(ring.len());
        polygon.grow_from_vertex(root, |v, parent| {
            let above = nodes[parent as usize];
            let (high, lost) = two_sum(above.high, norm(ring[v as usize] - ring[parent as usize]));
            let hop = &nodes[above.jump as usize];
            let jump =
                if above.depth - hop.depth == hop.depth - nodes[hop.jump as usize].depth { hop.jump } else { parent };
            // Kept relative to `high`, since an `f32` lacks the range of the coordinates.
            let low = ((above.low() + lost) / high) as f32;
            nodes[v as usize] = Node { high, low, parent, jump, depth: above.depth + 1, join: 0, top: v };
            order.push(v);
        });

        let mut spine: Vec<u32> =
            std::iter::successors(Some(far), |&v| (v != root).then(|| nodes[v as usize].parent)).collect();
        if root == 0 {
            spine.reverse();
        }
        for (join, &v) in (0..).zip(&spine) {
            (nodes[v as usize].join, nodes[v as usize].top) = (join, NONE);
        }
        for v in order {
            if nodes[v as usize].top != NONE {
                let Node { join, top, .. } = nodes[nodes[v as usize].parent as usize];
                (nodes[v as usize].join, nodes[v as usize].top) = (join, if top == NONE { v } else { top });
            }
        }
        (Self { nodes }, spine)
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

impl Node {
    #[inline(always)]
    fn low(&self) -> f64 {
        f64::from(self.low) * self.high
    }
}
