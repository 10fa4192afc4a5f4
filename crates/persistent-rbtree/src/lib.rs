#![doc = include_str!("../README.md")]

mod iter;
mod node;
mod ordered;
#[cfg(test)]
mod tests;

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;

pub use iter::Iter;
use node::Link;
pub use ordered::Range;

/// An ordered map whose updates return a new version and leave the old one as it was.
///
/// Every subtree keeps a [`Summary`] `S` of its entries. Cloning a version takes O(1). An update clones the keys and
/// values of the O(log n) nodes that it copies, so put large ones behind an `Arc`.
pub struct Tree<K, V, S = ()> {
    root: Link<K, V, S>,
    len: usize,
}

/// What a subtree remembers about its entries, such as their number, sum or maximum.
pub trait Summary<K, V>: Clone {
    /// The summary of one entry.
    fn of(key: &K, value: &V) -> Self;

    /// The summary of these entries followed by `later` ones. It must be associative, but need not commute.
    fn combine(&self, later: &Self) -> Self;
}

impl<K, V> Summary<K, V> for () {
    fn of(_: &K, _: &V) {}
    fn combine(&self, _: &Self) {}
}

impl<K, V, S> Tree<K, V, S> {
    /// The empty tree.
    pub const fn new() -> Self {
        Self { root: None, len: 0 }
    }

    /// The number of entries. O(1).
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries. O(1).
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value of `key`. O(log n).
    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let mut node = self.root.as_deref()?;
        loop {
            node = match key.cmp(node.key.borrow()) {
                Ordering::Less => node.left.as_deref()?,
                Ordering::Equal => return Some(&node.value),
                Ordering::Greater => node.right.as_deref()?,
            };
        }
    }

    /// The entries in the order of their keys. O(log n) to start, then O(1) amortised an entry.
    pub fn iter(&self) -> Iter<'_, K, V, S> {
        Iter::new(&self.root, self.len)
    }

    /// The summary of all entries, or `None` if there are none. O(1).
    pub fn summary(&self) -> Option<&S> {
        self.root.as_ref().map(|root| &root.summary)
    }
}

impl<K, V, S: Summary<K, V>> Tree<K, V, S> {
    /// The first entry at which the summary of the entries so far, itself included, passes `test`. O(log n).
    ///
    /// Once a prefix passes, every longer one must; otherwise the answer is unspecified. With a maximum this finds the
    /// first value above a threshold, and with a count the entry of a given rank.
    pub fn search(&self, mut test: impl FnMut(&S) -> bool) -> Option<(&K, &V)> {
        let extend = |before: &Option<S>, more: &S| before.as_ref().map_or_else(|| more.clone(), |s| s.combine(more));
        let mut before = None;
        let mut node = self.root.as_deref()?;
        loop {
            if let Some(left) = &node.left {
                let through_left = extend(&before, &left.summary);
                if test(&through_left) {
                    node = left;
                    continue;
                }
                before = Some(through_left);
            }
            let through_node = extend(&before, &S::of(&node.key, &node.value));
            if test(&through_node) {
                return Some((&node.key, &node.value));
            }
            before = Some(through_node);
            node = node.right.as_deref()?;
        }
    }
}

impl<K: Ord + Clone, V: Clone, S: Summary<K, V>> Tree<K, V, S> {
    /// The version in which `key` has `value`, whether or not it had one before. O(log n) time and new nodes.
    #[must_use = "the tree is not changed; the new version is returned"]
    pub fn insert(&self, key: K, value: V) -> Self {
        let mut next = self.clone();
        next.insert_in_place(key, value);
        next
    }

    /// The version without `key`. O(log n) time and new nodes; none if the key is absent.
    #[must_use = "the tree is not changed; the new version is returned"]
    pub fn remove<Q: Ord + ?Sized>(&self, key: &Q) -> Self
    where
        K: Borrow<Q>,
    {
        let mut next = self.clone();
        if self.get(key).is_some() {
            node::remove(&mut next.root, key);
            node::blacken(&mut next.root);
            next.len -= 1;
        }
        next
    }

    fn insert_in_place(&mut self, key: K, value: V) {
        self.len += usize::from(node::insert(&mut self.root, key, value));
        node::blacken(&mut self.root);
    }
}

impl<K, V, S> Clone for Tree<K, V, S> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), len: self.len }
    }
}

impl<K, V, S> Default for Tree<K, V, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: PartialEq, V: PartialEq, S> PartialEq for Tree<K, V, S> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().eq(other)
    }
}

impl<K: Eq, V: Eq, S> Eq for Tree<K, V, S> {}

impl<K: fmt::Debug, V: fmt::Debug, S> fmt::Debug for Tree<K, V, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: Ord + Clone, V: Clone, S: Summary<K, V>> FromIterator<(K, V)> for Tree<K, V, S> {
    /// O(n log n), copying no node. Of two equal keys the later stays.
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut tree = Self::new();
        for (key, value) in entries {
            tree.insert_in_place(key, value);
        }
        tree
    }
}

impl<'a, K, V, S> IntoIterator for &'a Tree<K, V, S> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
