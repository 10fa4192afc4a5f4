//! Queries by the order of the keys: the ends, the neighbours of a key, and ranges.

use std::borrow::Borrow;
use std::iter::{FusedIterator, successors};
use std::ops::{Bound, RangeBounds};

use crate::Tree;
use crate::node::{Node, Side};

impl<K, V, S> Tree<K, V, S> {
    /// The entry with the least key. O(log n).
    pub fn first(&self) -> Option<(&K, &V)> {
        self.towards(Side::Left, |_| true).last().map(Node::entry)
    }

    /// The entry with the greatest key. O(log n).
    pub fn last(&self) -> Option<(&K, &V)> {
        self.towards(Side::Right, |_| true).last().map(Node::entry)
    }

    /// The last entry before `key`, which need not be in the tree. O(log n).
    pub fn predecessor<Q: Ord + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.towards(Side::Right, |other| other.borrow() < key).last().map(Node::entry)
    }

    /// The first entry after `key`, which need not be in the tree. O(log n).
    pub fn successor<Q: Ord + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        self.towards(Side::Left, |other| other.borrow() > key).last().map(Node::entry)
    }

    /// The entries whose keys are in `range`, from either end. A range that runs backwards is empty.
    ///
    /// O(log n) to start, then O(1) amortised an entry.
    pub fn range<Q: Ord + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V, S>
    where
        K: Borrow<Q>,
    {
        let (from, until) = ((range.start_bound(), Bound::Unbounded), (Bound::Unbounded, range.end_bound()));
        let pending = |side, half: (Bound<&Q>, Bound<&Q>)| {
            // A red-black tree is at most twice as deep as a perfect one.
            let mut nodes = Vec::with_capacity(2 * (self.len + 1).ilog2() as usize);
            nodes.extend(self.towards(side, |key| half.contains(key.borrow())));
            nodes
        };
        let front = pending(Side::Left, from);
        match front.last().is_some_and(|first| range.contains(first.key.borrow())) {
            true => Range { pending: [front, pending(Side::Right, until)] },
            false => Range { pending: [Vec::new(), Vec::new()] },
        }
    }

    /// The nodes that pass `test` on the way to the farthest one on `side` that does.
    fn towards(&self, side: Side, test: impl Fn(&K) -> bool) -> impl Iterator<Item = &Node<K, V, S>> {
        let mut link = &self.root;
        std::iter::from_fn(move || {
            loop {
                let node = link.as_deref()?;
                let passes = test(&node.key);
                link = node.child(if passes { side } else { side.other() });
                if passes {
                    return Some(node);
                }
            }
        })
    }
}

/// The entries of a [`Tree`] in a range of keys, in their order.
pub struct Range<'a, K, V, S> {
    /// For the left and the right end, the nodes to come whose subtrees on that side are done or under way; the next is
    /// last. Both are empty once the ends have met.
    pending: [Vec<&'a Node<K, V, S>>; 2],
}

impl<'a, K, V, S> Range<'a, K, V, S> {
    #[inline]
    fn next_from(&mut self, side: Side) -> Option<(&'a K, &'a V)> {
        let end = *self.pending[side.other() as usize].last()?;
        let node = self.pending[side as usize].pop()?;
        if std::ptr::eq(node, end) {
            self.pending.iter_mut().for_each(Vec::clear);
        } else {
            let inward = node.child(side.other()).as_deref();
            self.pending[side as usize].extend(successors(inward, |node| node.child(side).as_deref()));
        }
        Some(node.entry())
    }
}

impl<'a, K, V, S> Iterator for Range<'a, K, V, S> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        self.next_from(Side::Left)
    }
}

impl<K, V, S> DoubleEndedIterator for Range<'_, K, V, S> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.next_from(Side::Right)
    }
}

impl<K, V, S> FusedIterator for Range<'_, K, V, S> {}
