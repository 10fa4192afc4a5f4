//! A lower bound from a few vertices, and a cheap proof that it suffices.
//!
//! A few *posts* are set, each a leash from a vertex to a near point, in the order of a walk. Between two posts the
//! triangle inequality bounds every leash; where that bound is too long, another post goes in the middle. A vertex that
//! gets no short enough post there is *pinned*. The best walk that heeds only pinned vertices is a lower bound, and it
//! moves their posts. On most shapes the two bounds meet long before every vertex has been looked at.

mod fence;
mod pins;
mod post;

use geodesic_poly::Side;
use rayon::prelude::*;

use super::diagram::{Bounded, DOUBT, Diagram};
use crate::Distance;
use fence::{COPIES, Fence};
use pins::Pins;
use post::Post;

/// Leashes a vertex after which skimming is no cheaper than the sweep by pieces.
const BUDGET: usize = 12;
/// Leashes that even the smallest shape may take, since a few pins cost that many.
const LEAST_BUDGET: usize = 256;
/// The first √N pins may take half a leash a vertex, and this many more. Such costly pins are cheaper in the grid.
const LEAST_PINS: usize = 4096;
/// Posts that are pinned by falling length in each round. More would jump about the fence and seldom raise the bound.
const LONGEST: usize = 16;
/// Gaps that one thread fills at a time.
const RUN: usize = 16;
/// With this many gaps the bound is nearly final, so each is filled to the bottom at once, and its posts forgotten.
const MANY_GAPS: usize = 512;
/// A guessed post saves a search if it takes no more than this part of the room that its neighbours leave below the
/// bound. A longer one would cost more in further posts.
const GUESS_SLACK: f64 = 0.3;

/// The leashes that a skim may take: in all, and for its first few pins.
pub(super) struct Budget {
    pub all: usize,
    pub few: usize,
    pub first_pins: usize,
}

#[cfg(test)]
impl Budget {
    pub fn only(all: usize) -> Self {
        Self { all, few: 0, first_pins: 0 }
    }
}

/// Raises `bound` and tries to show that it suffices. Gives up once it is over `ceiling`.
pub(super) fn skim(diagram: Diagram, bound: Distance, ceiling: f64) -> Bounded {
    let last = diagram.last_cell();
    let size = last[0] + last[1];
    let budget = Budget { all: BUDGET * size + LEAST_BUDGET, few: size.isqrt(), first_pins: size / 2 + LEAST_PINS };
    skim_within(diagram, bound, ceiling, budget)
}

/// Also gives up once it has used about all of a budget.
pub(super) fn skim_within(diagram: Diagram, mut bound: Distance, ceiling: f64, budget: Budget) -> Bounded {
    let mut posts = Post::ends(diagram).to_vec();
    let (mut pins, mut work, mut pinned, mut on_pins) = (Pins::new(diagram), 0, 0, 0);
    loop {
        let delta = bound.value;
        for k in 1..posts.len() {
            posts[k].reached = posts[k].reached || posts[k - 1].is_free_up_to(&posts[k], delta);
        }
        let gaps: Vec<usize> = (1..posts.len()).filter(|&k| !posts[k].reached).collect();
        if gaps.is_empty() {
            // Of several leashes of that length, only one on a walk is a bottleneck.
            let longest = posts.iter().copied().fold(posts[0], Post::longer);
            let stops = Some(posts.iter().map(Post::after).collect());
            return Bounded { bound: Distance { value: delta, ..longest.leash(diagram) }, stops };
        }
        if work > budget.all {
            return Bounded { bound, stops: None };
        }
        work += fill_gaps(diagram, &mut posts, &gaps, delta) + posts.len() / COPIES;

        // The longest first: the bound that they set may excuse the others. Those go in their order along the fence.
        let mut too_long: Vec<Post> = posts.iter().filter(|post| post.length > delta).copied().collect();
        too_long.sort_by(|p, q| q.length.total_cmp(&p.length));
        too_long.get_mut(LONGEST..).unwrap_or_default().sort_by_key(|post| post.after);
        let mut fence = Fence::new(posts);
        for post in too_long {
            if post.length > bound.value {
                let for_pins = if pinned < budget.few { budget.first_pins - on_pins } else { usize::MAX };
                let allowed = budget.all.saturating_sub(work).min(for_pins);
                let spent = pins.pin(post, &mut fence, &mut bound, allowed);
                (work, pinned, on_pins) = (work + spent, pinned + 1, on_pins + spent);
                if spent > allowed || bound.value > ceiling {
                    return Bounded { bound, stops: None };
                }
            }
        }
        posts = fence.into_posts();
    }
}

/// Sets new posts before each of the posts `gaps`, and returns the number of leashes that it took.
fn fill_gaps(diagram: Diagram, posts: &mut Vec<Post>, gaps: &[usize], delta: f64) -> usize {
    let levels = if gaps.len() < MANY_GAPS { 1 } else { u32::MAX };
    let fill_run = |start: usize, gaps: &[usize]| {
        let mut filler = Filler { diagram, delta, posts: Vec::with_capacity(3 * gaps.len()), leashes: 0 };
        let mut copied = start;
        for &k in gaps {
            filler.posts.extend_from_slice(&posts[copied..k]);
            filler.fill(&posts[k - 1], &posts[k], levels);
            copied = k + 1;
        }
        filler
    };
    let run = |r: usize| {
        fill_run(if r == 0 { 0 } else { gaps[r * RUN - 1] + 1 }, &gaps[r * RUN..gaps.len().min((r + 1) * RUN)])
    };
    let count = gaps.len().div_ceil(RUN);
    let runs: Vec<Filler> = if gaps.len() > 4 * RUN {
        (0..count).into_par_iter().map(run).collect()
    } else {
        (0..count).map(run).collect()
    };
    let rest = &posts[gaps[gaps.len() - 1] + 1..];
    *posts = runs.iter().map(|run| &run.posts[..]).chain([rest]).collect::<Vec<_>>().concat();
    runs.iter().map(|run| run.leashes).sum()
}

struct Filler<'a> {
    diagram: Diagram<'a>,
    delta: f64,
    posts: Vec<Post>,
    leashes: usize,
}

impl Filler<'_> {
    /// Halves a gap up to `levels` times, and adds the new posts and `to`. Returns whether all of it is free.
    fn fill(&mut self, from: &Post, to: &Post, levels: u32) -> bool {
        let (mark, mut reached) = (self.posts.len(), from.is_free_up_to(to, self.delta));
        if !reached && levels > 0 {
            let middle = self.middle(from, to);
            if middle.length > self.delta {
                self.posts.push(middle);
            } else {
                let halves = [self.fill(from, &middle, levels - 1), self.fill(&middle, to, levels - 1)];
                if halves != [true; 2] {
                    return false;
                }
                // Only a post that may be the bottleneck is worth keeping.
                self.posts.pop();
                let longest = self.posts.drain(mark..).reduce(Post::longer);
                self.posts.extend(longest.filter(|post| post.length >= self.delta * (1.0 - DOUBT)));
                reached = true;
            }
        }
        self.posts.push(Post { reached, ..*to });
        reached
    }

    /// A post between two, from the middle vertex of the longer stretch.
    fn middle(&mut self, from: &Post, to: &Post) -> Post {
        let ([a, b], first, last) = (from.arcs_to(to), from.after(), to.before());
        let side = if first[1] == last[1] || (first[0] < last[0] && a >= b) { Side::A } else { Side::B };
        let (own, other) = (side as usize, side.other() as usize);
        let (vertex, edges) = ((first[own] + last[own]) / 2 + 1, first[other]..last[other] + 1);
        if edges.len() > 2 {
            self.leashes += 2;
            let (guess, usual) = (from.guess(to, self.diagram, side, vertex), from.length.min(to.length));
            // Room for less than half an edge saves no post.
            let half_edge = 0.5 * (a + b) / (last[0] - first[0] + last[1] - first[1]) as f64;
            let limit = (usual + GUESS_SLACK * (self.delta - usual) + half_edge).min(self.delta);
            if guess.length <= limit {
                return guess;
            }
        }
        let (nearest, leashes) = self.diagram.nearest(side, vertex, edges, self.delta);
        self.leashes += leashes;
        Post::new(self.diagram, side, vertex, nearest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::tests::with_quadratic;

    #[test]
    fn guessed_posts_leave_the_distance_exact() {
        let mut guessed = 0;
        with_quadratic(|diagram, expected, assert_found| {
            let ([start, end], last) = (Post::ends(diagram), diagram.last_cell());
            let mut filler = Filler { diagram, delta: expected, posts: Vec::new(), leashes: 0 };
            if last != [0, 0] {
                let post = filler.middle(&start, &end);
                assert!(start.precedes(&post) && post.precedes(&end));
                guessed += usize::from(filler.leashes == 2 && last[0].min(last[1]) > 1);
            }
            let skimmed = skim_within(diagram, diagram.longer_end(), f64::INFINITY, Budget::only(usize::MAX));
            assert!(skimmed.suffices());
            assert_found(skimmed.bound);
        });
        assert!(guessed > 100, "{guessed}");
    }
}
