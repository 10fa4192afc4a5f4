//! The sweep line: a list with stable handles, searchable through an AVL tree.
//!
//! The standard library's maps need keys that can be compared at any time. These items are ordered only by where they
//! were put, and most events reach them by handle, in O(1), without a search.

use std::ops::{Index, IndexMut};

use super::NONE;

pub(super) struct Status<T> {
    nodes: Vec<Node<T>>,
    root: u32,
    free: Vec<u32>,
}

struct Node<T> {
    item: T,
    neighbours: [u32; 2],
    children: [u32; 2],
    parent: u32,
    /// Those of the children, kept here so that balancing stays on the path to the root.
    heights: [u8; 2],
}

impl<T> Status<T> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), root: NONE, free: Vec::new() }
    }

    /// The item before (`side` 0) or after (`side` 1) this one, or `NONE`.
    #[inline(always)]
    pub fn neighbour(&self, handle: u32, side: usize) -> u32 {
        self.node(handle).neighbours[side]
    }

    /// Descends by `way`, which gives the side to go on or `None` to stop. Returns the last item seen, or `NONE` if
    /// there are none, and the last answer.
    #[inline(always)]
    pub fn search(&mut self, mut way: impl FnMut(&mut T) -> Option<usize>) -> (u32, Option<usize>) {
        let (mut last, mut at) = ((NONE, Some(0)), self.root);
        while at != NONE {
            last = (at, way(&mut self[at]));
            at = last.1.map_or(NONE, |side| self.node(at).children[side]);
        }
        last
    }

    /// Like [`search`](Self::search), but along the list from `start`. It gives up after a few steps.
    #[inline(always)]
    pub fn search_near(
        &mut self,
        start: u32,
        mut way: impl FnMut(&mut T) -> Option<usize>,
    ) -> Option<(u32, Option<usize>)> {
        let (mut at, mut back) = (start, None);
        for _ in 0..3 {
            let Some(side) = way(&mut self[at]) else { return Some((at, None)) };
            if back == Some(side) || self.neighbour(at, side) == NONE {
                return Some((at, Some(side)));
            }
            (at, back) = (self.neighbour(at, side), Some(1 - side));
        }
        None
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// The first item, or `NONE`.
    pub fn first(&self) -> u32 {
        let some = |handle: u32| (handle != NONE).then_some(handle);
        std::iter::successors(some(self.root), |&at| some(self.node(at).children[0])).last().unwrap_or(NONE)
    }

    /// All items, in order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let some = |handle: u32| (handle != NONE).then_some(handle);
        std::iter::successors(some(self.first()), move |&at| some(self.neighbour(at, 1))).map(|at| &self[at])
    }

    /// Puts an item next to `beside`, which is `NONE` if the list is empty.
    pub fn insert(&mut self, beside: u32, side: usize, item: T) -> u32 {
        let node = Node { item, neighbours: [NONE; 2], children: [NONE; 2], parent: NONE, heights: [0; 2] };
        let new = self.free.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(new as usize) {
            Some(slot) => *slot = node,
            None => self.nodes.push(node),
        }
        if beside == NONE {
            self.root = new;
            return new;
        }
        let beyond = self.neighbour(beside, side);
        self.connect(beside, side, new);
        self.connect(new, side, beyond);
        // Of two neighbours, one has no child toward the other.
        let (parent, side) = if self.node(beside).children[side] == NONE { (beside, side) } else { (beyond, 1 - side) };
        self.adopt(parent, side, new);
        self.rebalance((parent, side), 1);
        new
    }

    pub fn remove(&mut self, old: u32) {
        let Node { neighbours: [before, after], children: [left, right], heights, .. } = *self.node(old);
        self.connect(before, 1, after);
        self.free.push(old);
        if left == NONE || right == NONE {
            let place = self.replace(old, left.min(right));
            return self.rebalance(place, heights[0].max(heights[1]));
        }
        // The next item has no left child, and takes the old one's place.
        let (mut lowest, height) = ((after, 1), self.node(after).heights[1]);
        if after != right {
            lowest = self.replace(after, self.node(after).children[1]);
            self.adopt(after, 1, right);
        }
        self.adopt(after, 0, left);
        self.replace(old, after);
        self.node_mut(after).heights = heights;
        self.rebalance(lowest, height);
    }

    #[inline(always)]
    fn node(&self, handle: u32) -> &Node<T> {
        &self.nodes[handle as usize]
    }

    #[inline(always)]
    fn node_mut(&mut self, handle: u32) -> &mut Node<T> {
        &mut self.nodes[handle as usize]
    }

    fn connect(&mut self, from: u32, side: usize, to: u32) {
        for (at, side, other) in [(from, side, to), (to, 1 - side, from)] {
            if let Some(node) = self.nodes.get_mut(at as usize) {
                node.neighbours[side] = other;
            }
        }
    }

    /// Leaves the height that `parent` has noted for that side.
    fn adopt(&mut self, parent: u32, side: usize, child: u32) {
        match self.nodes.get_mut(parent as usize) {
            Some(node) => node.children[side] = child,
            None => self.root = child,
        }
        if let Some(node) = self.nodes.get_mut(child as usize) {
            node.parent = parent;
        }
    }

    /// The parent of a node, and the side on which the node hangs.
    #[inline(always)]
    fn place(&self, at: u32) -> (u32, usize) {
        let parent = self.node(at).parent;
        (parent, usize::from(parent != NONE && self.node(parent).children[1] == at))
    }

    /// Hangs `new` where `old` hangs, and returns that place.
    fn replace(&mut self, old: u32, new: u32) -> (u32, usize) {
        let (parent, side) = self.place(old);
        self.adopt(parent, side, new);
        (parent, side)
    }

    #[inline(always)]
    fn height(&self, at: u32) -> u8 {
        let [left, right] = self.node(at).heights;
        left.max(right) + 1
    }

    /// Lifts the child on `side` above `at`, and returns it.
    fn rotate(&mut self, at: u32, side: usize) -> u32 {
        let child = self.node(at).children[side];
        self.replace(at, child);
        self.adopt(at, side, self.node(child).children[1 - side]);
        self.node_mut(at).heights[side] = self.node(child).heights[1 - side];
        self.adopt(child, 1 - side, at);
        self.node_mut(child).heights[1 - side] = self.height(at);
        child
    }

    /// Takes note of the new `height` of what hangs on `side` of `at`.
    fn rebalance(&mut self, (mut at, mut side): (u32, usize), mut height: u8) {
        while at != NONE {
            let before = self.height(at);
            // Both are written at once: reading a pair of which one half was just written would stall.
            let [left, right] = self.node(at).heights;
            let [left, right] = if side == 0 { [height, right] } else { [left, height] };
            self.node_mut(at).heights = [left, right];
            if left.abs_diff(right) > 1 {
                let side = usize::from(right > left);
                let child = self.node(at).children[side];
                let heights = self.node(child).heights;
                if heights[1 - side] > heights[side] {
                    self.rotate(child, 1 - side);
                }
                at = self.rotate(at, side);
            }
            height = self.height(at);
            if height == before {
                return;
            }
            (at, side) = self.place(at);
        }
    }
}

impl<T> Index<u32> for Status<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, handle: u32) -> &T {
        &self.node(handle).item
    }
}

impl<T> IndexMut<u32> for Status<T> {
    #[inline(always)]
    fn index_mut(&mut self, handle: u32) -> &mut T {
        &mut self.node_mut(handle).item
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn checked_height(status: &Status<u32>, at: u32, seen: &mut Vec<u32>) -> u8 {
        if at == NONE {
            return 0;
        }
        let left = checked_height(status, status.node(at).children[0], seen);
        seen.push(at);
        let right = checked_height(status, status.node(at).children[1], seen);
        assert!(left.abs_diff(right) <= 1);
        assert_eq!(status.node(at).heights, [left, right]);
        left.max(right) + 1
    }

    #[test]
    fn stays_ordered_and_balanced_like_a_vector() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut status, mut twin) = (Status::new(), Vec::<(u32, u32)>::new());
        for item in 0..6000 {
            let at = rng.usize(..twin.len().max(1));
            if twin.is_empty() {
                twin.push((status.insert(NONE, 0, item), item));
            } else if rng.f64() < if item % 2000 < 1000 { 0.7 } else { 0.3 } {
                let side = rng.usize(..2);
                twin.insert(at + side, (status.insert(twin[at].0, side, item), item));
            } else {
                status.remove(twin.remove(at).0);
            }
            let mut seen = Vec::new();
            checked_height(&status, status.root, &mut seen);
            assert!(seen.iter().eq(twin.iter().map(|entry| &entry.0)));
            assert!(status.iter().eq(twin.iter().map(|entry| &entry.1)));
        }
    }
}
