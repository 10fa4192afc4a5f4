//! In-order iteration.

use std::iter::FusedIterator;

use crate::node::{Link, Node};

/// The entries of a [`Tree`](crate::Tree), in the order of their keys.
pub struct Iter<'a, K, V, S> {
    /// The nodes still to come whose left subtrees are done or under way; the next is last.
    pending: Vec<&'a Node<K, V, S>>,
    remaining: usize,
}

impl<'a, K, V, S> Iter<'a, K, V, S> {
    pub(crate) fn new(root: &'a Link<K, V, S>, len: usize) -> Self {
        let mut iter = Self { pending: Vec::new(), remaining: len };
        iter.descend(root);
        iter
    }

    fn descend(&mut self, link: &'a Link<K, V, S>) {
        self.pending.extend(std::iter::successors(link.as_deref(), |node| node.left.as_deref()));
    }
}

impl<'a, K, V, S> Iterator for Iter<'a, K, V, S> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.pending.pop()?;
        self.descend(&node.right);
        self.remaining -= 1;
        Some((&node.key, &node.value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<K, V, S> ExactSizeIterator for Iter<'_, K, V, S> {}
impl<K, V, S> FusedIterator for Iter<'_, K, V, S> {}
