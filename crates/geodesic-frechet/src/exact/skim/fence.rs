//! The posts in their order, as a gap buffer: an edit costs only its distance from the edit before.

use super::post::Post;

/// Posts that can be copied in the time of one leash.
pub(super) const COPIES: usize = 32;

pub(super) struct Fence {
    head: Vec<Post>,
    /// The other posts, last first.
    tail: Vec<Post>,
}

impl Fence {
    pub fn new(posts: Vec<Post>) -> Self {
        Self { head: posts, tail: Vec::new() }
    }

    pub fn into_posts(mut self) -> Vec<Post> {
        self.head.extend(self.tail.iter().rev());
        self.head
    }

    /// Moves to where `post` belongs, and returns the number of posts passed.
    pub fn seek(&mut self, post: &Post) -> usize {
        let before = self.head.len();
        let stay = self.head.partition_point(|p| p.precedes(post));
        self.tail.extend(self.head.drain(stay..).rev());
        let stay = self.tail.partition_point(|p| !p.precedes(post));
        self.head.extend(self.tail.drain(stay..).rev());
        before.abs_diff(self.head.len())
    }

    /// The posts from here on that do not come after `last`, in order.
    fn span(&self, last: &Post) -> impl ExactSizeIterator<Item = &Post> {
        self.tail[self.tail.partition_point(|p| last.precedes(p))..].iter().rev()
    }

    /// The posts that are out of order with one of `walk`, which starts here, and how many were looked at.
    pub fn in_the_way(&self, walk: &[Post]) -> (impl Iterator<Item = &Post>, usize) {
        let span = self.span(&walk[walk.len() - 1]);
        let count = span.len();
        (span.filter(|post| slot(walk, post).is_none()), count)
    }

    /// Sets the posts of `walk`, which starts here, in place of those in their way.
    pub fn insert(&mut self, walk: &[Post]) {
        let (mut set, mut follows_old) = (0, false);
        let count = self.span(&walk[walk.len() - 1]).len();
        for _ in 0..count {
            let post = self.tail.pop().expect("the span is part of the tail");
            let Some(slot) = slot(walk, &post) else {
                follows_old = false;
                continue;
            };
            self.head.extend_from_slice(&walk[set..slot]);
            self.head.push(Post { reached: post.reached && follows_old && slot == set, ..post });
            (set, follows_old) = (slot, true);
        }
        self.head.extend_from_slice(&walk[set..]);
        self.tail.last_mut().expect("the last leash comes after all posts").reached = false;
    }
}

/// The number of posts of `walk` before this one, if it is in order with all of them.
fn slot(walk: &[Post], post: &Post) -> Option<usize> {
    let slot = walk.partition_point(|p| p.precedes(post));
    walk.get(slot).is_none_or(|next| post.precedes(next)).then_some(slot)
}
