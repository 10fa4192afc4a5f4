//! The lower bound first, and a cheap proof that it suffices.
//!
//! A vertex's distance to the other curve is a lower bound, and on most real shapes the largest of them is the answer.
//! To show that, a few *posts* are set, each a leash from a vertex to a near point. Between two posts the triangle
//! inequality bounds every leash; where that bound is too long, another post goes in the middle. A vertex that cannot
//! be given a short enough post raises the lower bound, or moves the posts in its way.

use geodesic_poly::{Nearest, Position, Side};
use rayon::prelude::*;

use super::diagram::{Cell, Diagram, gate, longer};
use crate::Distance;

/// Leashes a vertex after which skimming is no cheaper than the sweep by pieces.
const BUDGET: usize = 12;
/// How often posts may push each other out of the same place.
const MOST_PUSHES: u8 = 4;

pub(super) struct Skimmed {
    /// The given leash, or a longer one that every matching must at least equal.
    pub bound: Distance,
    /// Whether a matching within the bound was found. If not, there may still be one.
    pub suffices: bool,
}

#[derive(Clone, Copy)]
struct Post {
    leash: Distance,
    /// The cells before and after it.
    cells: [Cell; 2],
    side: Side,
    pushes: u8,
}

impl Post {
    fn new(side: Side, vertex: usize, nearest: Nearest) -> Self {
        let cells = [vertex - 1, vertex].map(|own| side.order(own, nearest.edge).into());
        Self { leash: gate(side, vertex, nearest), cells, side, pushes: 0 }
    }

    fn vertex(&self) -> usize {
        self.cells[1][self.side as usize]
    }

    /// Whether a staircase can go through this post and then `next`.
    fn precedes(&self, next: &Self) -> bool {
        self.cells[1][0] <= next.cells[0][0] && self.cells[1][1] <= next.cells[0][1]
    }
}

/// Raises `bound` and tries to show that it suffices. Gives up once it is over `ceiling`.
pub(super) fn skim(diagram: Diagram, mut bound: Distance, ceiling: f64) -> Skimmed {
    let ([start, end], last) = (diagram.ends(), diagram.last_cell());
    let fixed = |leash, cell| Post { leash, cells: [cell; 2], side: Side::A, pushes: 0 };
    let mut posts = vec![fixed(start, [0, 0]), fixed(end, last)];
    let (mut work, budget) = (0, BUDGET * (last[0] + last[1]) + 256);
    let (mut gaps, mut fresh, mut merged, mut too_long) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());

    while work <= budget && bound.value <= ceiling {
        let delta = bound.value;
        gaps.clear();
        gaps.extend((1..posts.len()).filter(|&k| !is_free(diagram, &posts[k - 1], &posts[k], delta)));
        if gaps.is_empty() {
            return Skimmed { bound, suffices: true };
        }
        let fill = |&k: &usize| middle_post(diagram, &posts[k - 1], &posts[k], delta);
        fresh.clear();
        if gaps.len() >= 32 {
            fresh.par_extend(gaps.par_iter().with_min_len(8).map(fill));
        } else {
            fresh.extend(gaps.iter().map(fill));
        }

        merged.clear();
        let mut copied = 0;
        for (&k, &(post, leashes)) in gaps.iter().zip(&fresh) {
            merged.extend_from_slice(&posts[copied..k]);
            merged.push(post);
            (copied, work) = (k, work + leashes);
        }
        merged.extend_from_slice(&posts[copied..]);
        std::mem::swap(&mut posts, &mut merged);
        work += posts.len() / 8;

        // The longest first: the bound that it sets may excuse the others.
        too_long.clear();
        too_long.extend(fresh.iter().map(|(post, _)| *post).filter(|post| post.leash.value > delta));
        too_long.sort_by(|p, q| q.leash.value.total_cmp(&p.leash.value));
        for post in &too_long {
            if post.leash.value <= bound.value {
                break;
            }
            let (side, vertex) = (post.side, post.vertex());
            let all = 0..last[side.other() as usize] + 1;
            let (nearest, leashes) = diagram.0.nearest_roughly(side, Position::vertex(vertex), all, 0.0);
            let moved = Post::new(side, vertex, nearest);
            bound = longer(bound, moved.leash);
            work += leashes;
            if post.leash.value > bound.value {
                work += posts.len() / 16;
                if work > budget || !push_in(&mut posts, moved) {
                    return Skimmed { bound, suffices: false };
                }
            }
        }
    }
    Skimmed { bound, suffices: false }
}

/// Whether there is certainly a staircase within `delta` between two posts that are within it.
#[inline]
fn is_free(diagram: Diagram, from: &Post, to: &Post, delta: f64) -> bool {
    let [a, b] = arcs(diagram, from, to);
    from.cells[1] == to.cells[0] || 0.5 * (from.leash.value + to.leash.value + a + b) * (1.0 + 1e-12) <= delta
}

#[inline]
fn arcs(diagram: Diagram, from: &Post, to: &Post) -> [f64; 2] {
    let (from, to) = (from.leash.bottleneck, to.leash.bottleneck);
    [diagram.0.curve(Side::A).arc(from.0, to.0), diagram.0.curve(Side::B).arc(from.1, to.1)]
}

/// A post between two, from the middle vertex of the longer stretch, and the number of leashes that it took.
fn middle_post(diagram: Diagram, from: &Post, to: &Post, delta: f64) -> (Post, usize) {
    let ([a, b], first, last) = (arcs(diagram, from, to), from.cells[1], to.cells[0]);
    let side = if first[1] == last[1] || (first[0] < last[0] && a >= b) { Side::A } else { Side::B };
    let (own, other) = (side as usize, side.other() as usize);
    let vertex = (first[own] + last[own]) / 2 + 1;
    let (nearest, leashes) =
        diagram.0.nearest_roughly(side, Position::vertex(vertex), first[other]..last[other] + 1, delta);
    (Post::new(side, vertex, nearest), leashes)
}

/// Puts a post in place of all that it is out of order with. False if that has happened too often here.
fn push_in(posts: &mut Vec<Post>, post: Post) -> bool {
    let in_the_way = posts.partition_point(|p| p.precedes(&post))..posts.partition_point(|p| !post.precedes(p));
    let pushes = 1 + posts[in_the_way.clone()].iter().map(|p| p.pushes).max().unwrap_or(0);
    posts.splice(in_the_way, [Post { pushes, ..post }]);
    pushes <= MOST_PUSHES
}
