//! The leash between two vertices: up one tree, over at most one bridge, and down a tree.
//!
//! A vertex off the spine, with its paths to the spine's two ends, bounds a pseudo-triangle: two convex arms from an
//! apex, and a convex stretch of the spine. The line of each arm edge meets that stretch once, so which side of it a
//! point of the stretch is on tells whether the path to that point uses the edge.

use geo_types::Coord;

use super::Leashes;
use super::path::{Chain, Path};
use super::trees::Node;
use crate::plane::{orient, turns_left};
use crate::triangulation::NONE;

/// The two arms from a vertex toward the spine, or a run of them.
#[derive(Clone, Copy)]
struct Funnel {
    /// The way from the vertex to where the arms part.
    stem: Chain,
    /// The last vertex of the arm in each tree.
    tips: [u32; 2],
    /// 1 on the spine's right, −1 on its left.
    sign: f64,
}

impl Leashes {
    /// The shortest path from vertex `u` of the ring's right side to vertex `v` of its left side.
    #[inline(never)]
    pub(crate) fn bridge(&self, u: u32, v: u32) -> Path {
        let (from, to) = (self.nodes(u), self.nodes(v));
        let (first, last) = (from[0].join.max(to[0].join), from[1].join.min(to[1].join));
        let is_inside = |w: [&Node; 2], around: [&Node; 2]| around[0].join < w[0].join && w[1].join < around[1].join;
        // Most leashes are straight: each vertex's first step to the spine's start is on the left of the line and that to
        // its end on the right, and so are the ends of the spine's edge that both see. A vertex on the spine needs no test.
        let line = [self.at(u), self.at(v)];
        let is_straight = if first < last {
            self.is_straight(line, [from, to], first)
        } else {
            let (off, on) = if from[0].join < to[0].join { (from, to) } else { (to, from) };
            is_inside(on, off) && self.passes(line, [off[0].parent, off[1].parent])
        };
        if is_straight {
            return Path([Chain::at(u), Chain::at(v)]);
        }
        self.bent_bridge(u, v, [from[0].join, from[1].join], [to[0].join, to[1].join])
    }

    /// Whether the line between two vertices, which both see the spine's edge `gate`, is inside the polygon.
    #[inline(always)]
    fn is_straight(&self, line: [Coord; 2], [from, to]: [[&Node; 2]; 2], gate: u32) -> bool {
        self.passes(line, [from[0].parent, from[1].parent])
            && self.passes(line, [to[0].parent, to[1].parent])
            && self.passes(line, [self.spine[gate as usize], self.spine[gate as usize + 1]])
    }

    #[inline(always)]
    fn nodes(&self, v: u32) -> [&Node; 2] {
        [self.trees[0].node(v), self.trees[1].node(v)]
    }

    /// Whether a line has the first vertex strictly on its left, and the second on its right.
    #[inline(always)]
    fn passes(&self, [p, q]: [Coord; 2], [left, right]: [u32; 2]) -> bool {
        turns_left(q, self.at(left), p) && turns_left(self.at(right), q, p)
    }

    /// The general case, given the indices on the spine at which each vertex joins it.
    #[inline(never)]
    fn bent_bridge(&self, u: u32, v: u32, [u_first, u_last]: [u32; 2], [v_first, v_last]: [u32; 2]) -> Path {
        let spine = |index: u32| self.spine[index as usize];
        let chain = |from, index, tree| Chain { from, to: spine(index), tree };
        if u_last <= v_first {
            return Path([chain(u, u_last, 1), chain(v, u_last, 0)]);
        }
        if v_last <= u_first {
            return Path([chain(u, u_first, 0), chain(v, u_first, 1)]);
        }
        if u_first == u_last {
            return Path([Chain::at(u), self.tangent(&self.funnel(v, -1.0), self.at(u))]);
        }
        if v_first == v_last {
            return Path([self.tangent(&self.funnel(u, 1.0), self.at(v)), Chain::at(v)]);
        }

        // The two see one edge of the spine in common, and the leash goes through it.
        let gate = u_first.max(v_first);
        let (right, left) = (self.funnel(u, 1.0), self.funnel(v, -1.0));
        let (p, q) = (right.stem.to, left.stem.to);
        if (p, q) != (u, v) && self.is_straight([self.at(p), self.at(q)], [self.nodes(p), self.nodes(q)], gate) {
            return Path([right.stem, left.stem]);
        }
        let (start, end) = (self.at(spine(gate)), self.at(spine(gate + 1)));
        let toward = |funnel: &Funnel, joins_there: bool, tree: usize, post| {
            if joins_there {
                Chain { from: funnel.stem.from, to: funnel.tips[tree], tree: tree as u32 }
            } else {
                self.tangent(funnel, post)
            }
        };
        let first = [toward(&right, u_first == gate, 0, start), toward(&left, v_first == gate, 0, start)];
        if orient(self.at(first[0].to), self.at(first[1].to), start) <= 0.0 {
            return Path(if v_first == gate { [first[0], chain(v, gate, 0)] } else { [chain(u, gate, 0), first[1]] });
        }
        let last = [toward(&right, u_last == gate + 1, 1, end), toward(&left, v_last == gate + 1, 1, end)];
        if orient(self.at(last[0].to), self.at(last[1].to), end) >= 0.0 {
            return Path(if v_last == gate + 1 {
                [last[0], chain(v, gate + 1, 1)]
            } else {
                [chain(u, gate + 1, 1), last[1]]
            });
        }

        // Between their tangents to the gate, the arms' lines hold on its far side too.
        let (right, left) = (right.narrowed(first[0], last[0]), left.narrowed(first[1], last[1]));
        let down = self.follow(&left, |p| self.at(self.tangent(&right, p).to));
        Path([self.tangent(&right, self.at(down.to)), down])
    }

    #[inline(always)]
    fn funnel(&self, v: u32, sign: f64) -> Funnel {
        let apex = self.trees[0].climb(v, |w, node| node.top != NONE && node.parent == self.trees[1].node(w).parent);
        Funnel {
            stem: Chain { from: v, to: apex, tree: 0 },
            tips: [self.trees[0].node(v).top, self.trees[1].node(v).top],
            sign,
        }
    }

    /// The part of the way to `target` that runs along the funnel.
    #[inline(always)]
    fn tangent(&self, funnel: &Funnel, target: Coord) -> Chain {
        self.follow(funnel, |_| target)
    }

    /// Follows an arm as long as the target is on or behind its edges. `target` is given the far end of the edge.
    #[inline(always)]
    fn follow(&self, funnel: &Funnel, target: impl Fn(Coord) -> Coord) -> Chain {
        let Funnel { stem, tips, sign } = *funnel;
        for (tree, sign) in [(0, sign), (1, -sign)] {
            if tips[tree] == stem.to {
                continue;
            }
            let last = self.trees[tree].node(tips[tree]).depth;
            let to = self.trees[tree].climb(
                stem.to,
                #[inline(always)]
                |w, node| {
                    node.depth > last && {
                        let next = self.at(node.parent);
                        orient(self.at(w), next, target(next)) * sign >= 0.0
                    }
                },
            );
            if to != stem.to {
                return Chain { from: stem.from, to, tree: tree as u32 };
            }
        }
        stem
    }
}

impl Funnel {
    /// The run of the arms between two tangents, in the spine's order.
    #[inline(always)]
    fn narrowed(&self, first: Chain, last: Chain) -> Self {
        let on_arm = |chain: Chain, tree| chain.tree == tree && chain.to != self.stem.to;
        let stem = if on_arm(first, 1) {
            first
        } else if on_arm(last, 0) {
            last
        } else {
            self.stem
        };
        Self { stem, tips: [first.to, last.to], sign: self.sign }
    }
}
