//! The taut paths that cross a side of a triangle and have passed every island on the same hand.

use std::collections::VecDeque;

use geo_types::Coord;

use super::tree::Tree;
use crate::gallop;
use crate::plane::{dot, orient};

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// An end of a funnel. If it is *open*, it is the end of the side, and paths bend round it. If not, better paths serve
/// all that lies behind it, and the ray through it bounds the funnel.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub node: u32,
    pub is_open: bool,
}

#[derive(Default)]
pub(super) struct Funnel {
    /// The side that it crosses, in the triangle ahead.
    pub side: u32,
    /// From the left end over the apex to the right end.
    nodes: VecDeque<u32>,
    /// The index of the last node that all the paths share.
    apex: usize,
    is_open: [bool; 2],
}

impl Funnel {
    /// Makes this the funnel of the straight paths from `root`, which may be one of the ends.
    pub fn start(&mut self, root: u32, [left, right]: [End; 2]) {
        self.nodes.clear();
        self.nodes.extend((left.node != root).then_some(left.node));
        self.apex = self.nodes.len();
        self.nodes.push_back(root);
        self.nodes.extend((right.node != root).then_some(right.node));
        self.is_open = [left.is_open, right.is_open];
    }

    #[inline(always)]
    pub fn node(&self, index: usize) -> u32 {
        self.nodes[index]
    }

    #[inline(always)]
    pub fn apex(&self) -> u32 {
        self.nodes[self.apex]
    }

    /// The ends, if all the paths go straight on from the apex between them.
    #[inline(always)]
    pub fn as_beam(&self) -> Option<[u32; 2]> {
        (self.nodes.len() == 3 && self.is_open == [false; 2]).then(|| [self.nodes[0], self.nodes[2]])
    }

    /// Closes the ends that are of no more use. The apex must not be among them.
    pub fn close(&mut self, is_useless: impl Fn(u32) -> bool) {
        self.is_open[LEFT] &= !is_useless(self.nodes[0]);
        self.is_open[RIGHT] &= !is_useless(self.nodes[self.nodes.len() - 1]);
    }

    /// The index of the last node on the path to a point of the triangle ahead, or the hand on which that point lies
    /// outside the funnel. The search starts at the end on the `near` hand.
    #[inline(always)]
    pub fn tangent(&self, tree: &Tree, p: Coord, near: usize) -> Result<usize, usize> {
        let last = self.nodes.len() - 1;
        let index = match near {
            LEFT => gallop(
                last,
                #[inline(always)]
                |k| self.leaves_by(tree, p, k),
            ),
            _ => {
                last - gallop(
                    last,
                    #[inline(always)]
                    |k| !self.leaves_by(tree, p, last - 1 - k),
                )
            }
        };
        match index {
            0 if !self.is_open[LEFT] => Err(LEFT),
            _ if index == last && !self.is_open[RIGHT] => Err(RIGHT),
            _ => Ok(index),
        }
    }

    /// Whether the path to a point leaves the funnel at node `k` or left of it. A path has every node that it touches.
    #[inline(always)]
    fn leaves_by(&self, tree: &Tree, p: Coord, k: usize) -> bool {
        let (left, right) = (tree[self.nodes[k]].point, tree[self.nodes[k + 1]].point);
        let (turn, is_left_arm) = (orient(left, right, p), k < self.apex);
        // Among points on one line, the sign of a scalar product is exact.
        match turn == 0.0 {
            false => (turn < 0.0) == is_left_arm,
            true if is_left_arm => dot(p - left, left - right) >= 0.0,
            true => dot(p - right, right - left) < 0.0,
        }
    }

    /// Keeps the paths that pass `end` on one `hand`. The path to that leaves the funnel at `index`.
    #[inline(always)]
    pub fn keep(&mut self, hand: usize, index: usize, end: End) {
        if hand == LEFT {
            self.nodes.truncate(index + 1);
            self.nodes.push_back(end.node);
            self.apex = self.apex.min(index);
        } else {
            for _ in 0..index {
                self.nodes.pop_front();
            }
            self.nodes.push_front(end.node);
            self.apex = self.apex.max(index) - index + 1;
        }
        self.is_open[1 - hand] = end.is_open;
    }

    /// Keeps the paths on both hands, and returns the left and the right funnel. The shorter is copied into `spare`.
    pub fn split(mut self, index: usize, end: End, mut spare: Self) -> [Self; 2] {
        let hand = if 2 * index < self.nodes.len() { LEFT } else { RIGHT };
        let (first, last) = if hand == LEFT { (0, index) } else { (index, self.nodes.len() - 1) };
        spare.nodes.clear();
        spare.nodes.extend(self.nodes.range(first..=last));
        (spare.apex, spare.is_open) = (self.apex.clamp(first, last) - first, self.is_open);
        spare.keep(hand, index - first, end);
        self.keep(1 - hand, index, end);
        if hand == LEFT { [spare, self] } else { [self, spare] }
    }
}
