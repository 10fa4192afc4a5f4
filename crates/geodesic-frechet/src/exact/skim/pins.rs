//! The best walk that heeds only a few vertices.
//!
//! Those vertices cut the curves into chains, and the diagram into coarse cells. Every matching crosses a staircase of
//! them, so the best such staircase is a lower bound on the distance.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use geodesic_poly::Side;

use super::fence::{COPIES, Fence};
use super::post::Post;
use crate::Distance;
use crate::exact::diagram::{Cell, Diagram};

pub(super) struct Pins<'a> {
    diagram: Diagram<'a>,
    /// The shortest leash from a vertex to a chain. One more vertex changes few of these.
    known: HashMap<(Side, usize, Range<usize>), Post>,
    work: usize,
}

impl<'a> Pins<'a> {
    pub fn new(diagram: Diagram<'a>) -> Self {
        Self { diagram, known: HashMap::new(), work: 0 }
    }

    /// Raises `bound` to the length of `post`, or else pins its vertex and moves it, with the pinned posts in its way.
    /// Returns the work in leashes; if that is over `budget`, it may have done neither.
    pub fn pin(&mut self, post: Post, fence: &mut Fence, bound: &mut Distance, budget: usize) -> usize {
        self.work = 0;
        let (mut cuts, mut joining) = ([Vec::new(), Vec::new()], vec![post]);
        let vertex_of = |post: &Post| post.side.map(|side| (side as usize, post.after()[side as usize]));
        while self.work <= budget {
            for (side, vertex) in joining.drain(..).filter_map(|post| vertex_of(&post)) {
                if let Err(at) = cuts[side].binary_search(&vertex) {
                    cuts[side].insert(at, vertex);
                }
            }
            let Some(walk) = self.best_walk(&cuts, budget) else { break };
            for post in &walk {
                if post.length > bound.value {
                    *bound = post.leash(self.diagram);
                }
            }
            if post.length <= bound.value {
                break;
            }
            let passed = fence.seek(&walk[0]);
            let (in_the_way, seen) = fence.in_the_way(&walk);
            self.work += passed / COPIES + seen;
            let is_heeded = |(side, vertex): (usize, usize)| cuts[side].binary_search(&vertex).is_ok();
            joining.extend(in_the_way.filter(|p| p.pinned && !vertex_of(p).is_some_and(is_heeded)));
            if joining.is_empty() {
                fence.insert(&walk);
                break;
            }
        }
        self.work
    }

    /// A post for each of the vertices `cuts`, in order, such that the longest is as short as can be.
    ///
    /// The coarse cells are flooded through the lowest gate first, which keeps the other posts short too.
    fn best_walk(&mut self, cuts: &[Vec<usize>; 2], budget: usize) -> Option<Vec<Post>> {
        let goal = [cuts[0].len(), cuts[1].len()];
        let mut entered: HashMap<Cell, Post> = HashMap::new();
        let (mut gates, mut offered) = (BinaryHeap::new(), Vec::new());
        let mut cell = [0, 0];
        while cell != goal {
            for side in [Side::A, Side::B] {
                let (own, other, mut next) = (side as usize, side.other() as usize, cell);
                next[own] += 1;
                if cell[own] < goal[own] && !entered.contains_key(&next) {
                    let start = cell[other].checked_sub(1).map_or(0, |k| cuts[other][k]);
                    let end = cuts[other].get(cell[other]).map_or(self.diagram.last_cell()[other] + 1, |&end| end);
                    let post = self.shortest(side, cuts[own][cell[own]], start..end);
                    // Lengths are in the order of their bits. Of equal gates, the latest is the farthest on.
                    gates.push((Reverse(post.length.to_bits()), offered.len()));
                    offered.push((next, post));
                }
            }
            if self.work > budget {
                return None;
            }
            let (next, post) = std::iter::from_fn(|| gates.pop())
                .map(|(_, k)| offered[k])
                .find(|(at, _)| !entered.contains_key(at))?;
            entered.insert(next, post);
            cell = next;
        }

        let mut walk: Vec<Post> = Vec::new();
        while let Some(&(mut post)) = entered.get(&cell) {
            let side = post.side?;
            // Nearest points keep their order, but for rounding.
            if let Some(later) = walk.last().filter(|later| !post.precedes(later)) {
                let edge = later.before()[side.other() as usize];
                post = self.shortest(side, post.after()[side as usize], edge..edge + 1);
            }
            walk.push(post);
            cell[side as usize] -= 1;
        }
        walk.reverse();
        Some(walk)
    }

    fn shortest(&mut self, side: Side, vertex: usize, edges: Range<usize>) -> Post {
        self.work += 2;
        *self.known.entry((side, vertex, edges.clone())).or_insert_with(|| {
            let (nearest, leashes) = self.diagram.nearest(side, vertex, edges, 0.0);
            self.work += leashes;
            let mut post = Post::new(self.diagram, side, vertex, nearest);
            post.pinned = true;
            post
        })
    }
}
