//! Nodes and rebalancing.
//!
//! These are the usual red-black updates, made persistent by `Arc::make_mut`: a node that another version shares is
//! copied before it is changed. Recursion is as deep as the tree, at most 2 log₂(n + 1).

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::mem;
use std::sync::Arc;

use crate::Summary;

pub(crate) type Link<K, V, S> = Option<Arc<Node<K, V, S>>>;

#[derive(Clone)]
pub(crate) struct Node<K, V, S> {
    pub key: K,
    pub value: V,
    pub summary: S,
    pub red: bool,
    pub left: Link<K, V, S>,
    pub right: Link<K, V, S>,
}

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// Returns whether the key is new. The subtree's root may be left red with a red child.
pub(crate) fn insert<K: Ord + Clone, V: Clone, S: Summary<K, V>>(link: &mut Link<K, V, S>, key: K, value: V) -> bool {
    let Some(node) = link.as_mut().map(Arc::make_mut) else {
        let summary = S::of(&key, &value);
        *link = Some(Arc::new(Node { key, value, summary, red: true, left: None, right: None }));
        return true;
    };
    let side = match key.cmp(&node.key) {
        Ordering::Less => Side::Left,
        Ordering::Greater => Side::Right,
        Ordering::Equal => {
            (node.key, node.value) = (key, value);
            node.summarise();
            return false;
        }
    };
    let added = insert(node.child_mut(side), key, value);
    node.split_red_pair(side);
    node.summarise();
    added
}

/// Returns whether the subtree's black height fell.
pub(crate) fn remove<K, V, S, Q>(link: &mut Link<K, V, S>, key: &Q) -> bool
where
    K: Borrow<Q> + Clone,
    V: Clone,
    S: Summary<K, V>,
    Q: Ord + ?Sized,
{
    let Some(node) = link.as_mut().map(Arc::make_mut) else { return false };
    let (side, fell) = match key.cmp(node.key.borrow()) {
        Ordering::Less => (Side::Left, remove(&mut node.left, key)),
        Ordering::Greater => (Side::Right, remove(&mut node.right, key)),
        Ordering::Equal if node.left.is_none() || node.right.is_none() => return unlink(link).1,
        Ordering::Equal => {
            let (successor, fell) = remove_first(&mut node.right);
            (node.key, node.value) = successor;
            (Side::Right, fell)
        }
    };
    node.settle(side, fell)
}

/// Takes the first entry out of a subtree that has one, and says whether the black height fell.
fn remove_first<K: Clone, V: Clone, S: Summary<K, V>>(link: &mut Link<K, V, S>) -> ((K, V), bool) {
    let node = owned(link);
    if node.left.is_none() {
        return unlink(link);
    }
    let (entry, fell) = remove_first(&mut node.left);
    (entry, node.settle(Side::Left, fell))
}

/// Takes out a node with at most one child, and says whether the black height fell.
fn unlink<K: Clone, V: Clone, S: Clone>(link: &mut Link<K, V, S>) -> ((K, V), bool) {
    let node = Arc::unwrap_or_clone(link.take().expect("the caller has seen the node"));
    // An only child is red, and takes over its parent's black.
    *link = node.left.or(node.right);
    blacken(link);
    ((node.key, node.value), !node.red && link.is_none())
}

pub(crate) fn blacken<K: Clone, V: Clone, S: Clone>(link: &mut Link<K, V, S>) {
    if is_red(link) {
        owned(link).red = false;
    }
}

pub(crate) fn is_red<K, V, S>(link: &Link<K, V, S>) -> bool {
    link.as_ref().is_some_and(|node| node.red)
}

/// The node behind `link`, copied first if it is shared.
fn owned<K: Clone, V: Clone, S: Clone>(link: &mut Link<K, V, S>) -> &mut Node<K, V, S> {
    Arc::make_mut(link.as_mut().expect("the red-black invariants put a node here"))
}

impl<K, V, S> Node<K, V, S> {
    pub fn entry(&self) -> (&K, &V) {
        (&self.key, &self.value)
    }

    pub fn child(&self, side: Side) -> &Link<K, V, S> {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }
}

impl<K: Clone, V: Clone, S: Summary<K, V>> Node<K, V, S> {
    fn child_mut(&mut self, side: Side) -> &mut Link<K, V, S> {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }

    fn has_red_grandchild(&self, first: Side, second: Side) -> bool {
        self.child(first).as_ref().is_some_and(|child| is_red(child.child(second)))
    }

    fn summarise(&mut self) {
        let mut summary = S::of(&self.key, &self.value);
        if let Some(left) = &self.left {
            summary = left.summary.combine(&summary);
        }
        if let Some(right) = &self.right {
            summary = summary.combine(&right.summary);
        }
        self.summary = summary;
    }

    /// Rotates the child on `side` up to here. The two swap colours, and the caller summarises this node.
    fn lift(&mut self, side: Side) {
        let mut link = self.child_mut(side).take();
        let child = owned(&mut link);
        *self.child_mut(side) = child.child_mut(side.other()).take();
        mem::swap(&mut self.red, &mut child.red);
        mem::swap(self, child);
        child.summarise();
        *self.child_mut(side.other()) = link;
    }

    /// Lifts the red grandchild under the child on `side` or, if the outer one is red, that child. Both nodes below
    /// the new top become black.
    fn lift_middle(&mut self, side: Side) {
        if !self.has_red_grandchild(side, side) {
            owned(self.child_mut(side)).lift(side.other());
        }
        self.lift(side);
        blacken(&mut self.left);
        blacken(&mut self.right);
    }

    /// Mends a red child with a red child of its own, on `side`.
    fn split_red_pair(&mut self, side: Side) {
        if is_red(self.child(side)) && self.has_any_red_grandchild(side) {
            self.lift_middle(side);
            self.red = true;
        }
    }

    fn has_any_red_grandchild(&self, side: Side) -> bool {
        self.has_red_grandchild(side, Side::Left) || self.has_red_grandchild(side, Side::Right)
    }

    /// Mends this node after a removal on `side`, whose black height `fell` or not. Returns whether its own did.
    fn settle(&mut self, side: Side, fell: bool) -> bool {
        let sibling = side.other();
        let fell = if !fell {
            false
        } else if is_red(self.child(sibling)) {
            self.lift(sibling);
            // The lowered node is red now, so it absorbs the loss.
            owned(self.child_mut(side)).settle(side, true)
        } else if self.has_any_red_grandchild(sibling) {
            self.lift_middle(sibling);
            false
        } else {
            owned(self.child_mut(sibling)).red = true;
            !mem::replace(&mut self.red, false)
        };
        self.summarise();
        fell
    }
}
