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
    height: u32,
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
    pub fn search(&self, mut way: impl FnMut(&T) -> Option<usize>) -> (u32, Option<usize>) {
        let (mut last, mut at) = ((NONE, Some(0)), self.root);
        while at != NONE {
            last = (at, way(&self[at]));
            at = last.1.map_or(NONE, |side| self.node(at).children[side]);
        }
        last
    }

    /// All items, in order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let some = |handle: u32| (handle != NONE).then_some(handle);
        let first = self.search(|_| Some(0)).0;
        std::iter::successors(some(first), move |&at| some(self.neighbour(at, 1))).map(|at| &self[at])
    }

    /// Puts an item next to `beside`, which is `NONE` if the list is empty.
    pub fn insert(&mut self, beside: u32, side: usize, item: T) -> u32 {
        let node = Node { item, neighbours: [NONE; 2], children: [NONE; 2], parent: NONE, height: 1 };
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
        self.rebalance(parent);
        new
    }

    pub fn remove(&mut self, old: u32) {
        let Node { neighbours: [before, after], children: [left, right], parent, height, .. } = *self.node(old);
        self.connect(before, 1, after);
        self.free.push(old);
        if left == NONE || right == NONE {
            self.replace(old, left.min(right));
            return self.rebalance(parent);
        }
        // The next item has no left child, and takes the old one's place.
        let mut lowest = after;
        if after != right {
            lowest = self.node(after).parent;
            self.replace(after, self.node(after).children[1]);
            self.adopt(after, 1, right);
        }
        self.adopt(after, 0, left);
        self.replace(old, after);
        self.node_mut(after).height = height;
        self.rebalance(lowest);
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

    fn adopt(&mut self, parent: u32, side: usize, child: u32) {
        match self.nodes.get_mut(parent as usize) {
            Some(node) => node.children[side] = child,
            None => self.root = child,
        }
        if let Some(node) = self.nodes.get_mut(child as usize) {
            node.parent = parent;
        }
    }

    /// Hangs `new` where `old` hangs.
    fn replace(&mut self, old: u32, new: u32) {
        let parent = self.node(old).parent;
        let side = usize::from(parent != NONE && self.node(parent).children[1] == old);
        self.adopt(parent, side, new);
    }

    fn heights(&self, at: u32) -> [u32; 2] {
        self.node(at).children.map(|child| self.nodes.get(child as usize).map_or(0, |node| node.height))
    }

    fn measure(&mut self, at: u32) {
        let [left, right] = self.heights(at);
        self.node_mut(at).height = left.max(right) + 1;
    }

    /// Lifts the child on `side` above `at`, and returns it.
    fn rotate(&mut self, at: u32, side: usize) -> u32 {
        let child = self.node(at).children[side];
        self.replace(at, child);
        self.adopt(at, side, self.node(child).children[1 - side]);
        self.adopt(child, 1 - side, at);
        self.measure(at);
        self.measure(child);
        child
    }

    fn rebalance(&mut self, mut at: u32) {
        while at != NONE {
            let (before, [left, right]) = (self.node(at).height, self.heights(at));
            if left.abs_diff(right) > 1 {
                let side = usize::from(right > left);
                let child = self.node(at).children[side];
                let heights = self.heights(child);
                if heights[1 - side] > heights[side] {
                    self.rotate(child, 1 - side);
                }
                at = self.rotate(at, side);
            } else {
                self.node_mut(at).height = left.max(right) + 1;
            }
            if self.node(at).height == before {
                return;
            }
            at = self.node(at).parent;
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

    fn checked_height(status: &Status<u32>, at: u32, seen: &mut Vec<u32>) -> u32 {
        if at == NONE {
            return 0;
        }
        let left = checked_height(status, status.node(at).children[0], seen);
        seen.push(at);
        let right = checked_height(status, status.node(at).children[1], seen);
        assert!(left.abs_diff(right) <= 1);
        assert_eq!(status.node(at).height, left.max(right) + 1);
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
