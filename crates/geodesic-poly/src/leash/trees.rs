//! The shortest-path trees from the two ends of the right curve, and the spine that they share.

use std::hint::select_unpredictable;
use std::iter::successors;
use std::sync::Arc;

use crate::plane::two_sum;
use crate::polygon::Growing;
use crate::triangulation::NONE;
use crate::{Polygon, parallel};

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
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
    /// Of both trees. An allocator keeps one large block for the next shape, where it would give two back to the system.
    nodes: Arc<Vec<Node>>,
    start: usize,
}

/// Tree 0 is rooted at the spine's start, tree 1 at its end.
pub(super) fn grow(polygon: &Polygon, end: u32) -> ([Tree; 2], Vec<u32>) {
    let size = polygon.ring.len();
    // Zeroed memory is not touched until each tree is written, on its own thread. The conversion is free.
    let mut nodes: Vec<Node> = (vec![(0.0, [0; 6]); 2 * size].into_iter())
        .map(|(high, [low, parent, jump, depth, join, top])| Node { high, low, parent, jump, depth, join, top })
        .collect();
    let (first, second) = nodes.split_at_mut(size);
    let (spine, _) = parallel::join(size, || grow_one(first, polygon, 0, end), || grow_one(second, polygon, end, 0));
    let nodes = Arc::new(nodes);
    ([0, size].map(|start| Tree { nodes: Arc::clone(&nodes), start }), spine)
}

/// Fills zeroed nodes, and returns the spine.
fn grow_one(nodes: &mut [Node], polygon: &Polygon, root: u32, far: u32) -> Vec<u32> {
    nodes[root as usize] = Node { parent: root, jump: root, ..Node::default() };
    let order = polygon.grow_from_vertex(root, nodes);
    let mut spine: Vec<u32> = successors(Some(far), |&v| (v != root).then(|| nodes[v as usize].parent)).collect();
    if root == 0 {
        spine.reverse();
    }
    for (join, &v) in (0..).zip(&spine) {
        (nodes[v as usize].join, nodes[v as usize].top) = (join, NONE);
    }
    for v in order {
        let Node { parent, join, top, .. } = nodes[v as usize];
        let above = &nodes[parent as usize];
        let off_spine = (above.join, select_unpredictable(above.top == NONE, v, above.top));
        (nodes[v as usize].join, nodes[v as usize].top) = select_unpredictable(top == NONE, (join, top), off_spine);
    }
    spine
}

impl Tree {
    #[inline(always)]
    pub fn node(&self, v: u32) -> &Node {
        &self.nodes[self.start + v as usize]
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

/// Until the spine is known, `join` and `top` are the links.
impl Growing for Node {
    #[inline(always)]
    fn link(&mut self, side: usize) -> &mut u32 {
        if side == 0 { &mut self.join } else { &mut self.top }
    }

    #[inline(always)]
    fn graft(nodes: &mut [Self], v: u32, parent: u32, length: f64) {
        let above = &nodes[parent as usize];
        let (sum, lost) = two_sum(above.high, length);
        let rest = above.low() + lost;
        let high = sum + rest;
        let low = ((rest - (high - sum)).to_bits() >> 32) as u32;
        let hop = &nodes[above.jump as usize];
        let is_even = above.depth - hop.depth == hop.depth - nodes[hop.jump as usize].depth;
        let (jump, depth) = (select_unpredictable(is_even, hop.jump, parent), above.depth + 1);
        let node = &mut nodes[v as usize];
        *node = Self { high, low, parent, jump, depth, ..*node };
    }
}

impl Node {
    #[inline(always)]
    fn low(&self) -> f64 {
        f64::from_bits(u64::from(self.low) << 32)
    }
}
