//! Random histories against `BTreeMap`. These are unit tests because colours and sharing are private.

use std::collections::{BTreeMap, HashSet};
use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeBounds;
use std::sync::Arc;

use fastrand::Rng;

use crate::node::{Link, is_red};
use crate::{Summary, Tree};

/// A count and a polynomial hash, which changes if entries are combined out of order.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Digest {
    count: u32,
    hash: u64,
}

impl Summary<u32, u32> for Digest {
    fn of(&key: &u32, &value: &u32) -> Self {
        Self { count: 1, hash: u64::from(key) << 32 | u64::from(value) }
    }

    fn combine(&self, later: &Self) -> Self {
        let hash = self.hash.wrapping_mul(31u64.wrapping_pow(later.count)).wrapping_add(later.hash);
        Self { count: self.count + later.count, hash }
    }
}

type Subject = Tree<u32, u32, Digest>;

/// Checks the colours and summaries of a subtree, and returns its black height.
fn black_height(link: &Link<u32, u32, Digest>) -> usize {
    let Some(node) = link else { return 0 };
    assert!(!(node.red && (is_red(&node.left) || is_red(&node.right))), "a red node has a red child");
    let height = black_height(&node.left);
    assert_eq!(height, black_height(&node.right), "black heights differ");
    let below = |link: &Link<_, _, Digest>| link.as_ref().map(|child| child.summary);
    let parts = [below(&node.left), Some(Digest::of(&node.key, &node.value)), below(&node.right)];
    assert_eq!(Some(node.summary), parts.into_iter().flatten().reduce(|a, b| a.combine(&b)));
    height + usize::from(!node.red)
}

fn check(tree: &Subject, twin: &BTreeMap<u32, u32>) {
    assert!(!is_red(&tree.root), "the root is red");
    black_height(&tree.root);
    assert_eq!((tree.len(), tree.iter().len()), (twin.len(), twin.len()));
    assert!(tree.iter().eq(twin), "{tree:?} is not {twin:?}");
    assert_eq!(tree.summary().copied(), twin.iter().map(|(k, v)| Digest::of(k, v)).reduce(|a, b| a.combine(&b)));
}

#[test]
fn every_version_stays_right_after_every_operation() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let keys = 4 << (seed % 6);
        let mut versions = vec![(Subject::new(), BTreeMap::new())];
        for step in 0..300 {
            let parent = if rng.u8(..40) == 0 { rng.usize(..versions.len()) } else { versions.len() - 1 };
            let (tree, mut twin) = versions[parent].clone();
            let (key, value) = (rng.u32(..keys), rng.u32(..));
            // The tree first grows, then shrinks.
            let tree = if rng.u32(..300) >= step {
                twin.insert(key, value);
                tree.insert(key, value)
            } else {
                twin.remove(&key);
                tree.remove(&key)
            };
            (0..keys).for_each(|key| assert_eq!(tree.get(&key), twin.get(&key)));
            for rank in 0..=twin.len() {
                assert_eq!(tree.search(|s| s.count as usize > rank), twin.iter().nth(rank));
            }
            versions.push((tree, twin));
            versions.iter().for_each(|(tree, twin)| check(tree, twin));
        }
    }
}

#[test]
fn large_trees_stay_balanced_while_emptied_in_any_order() {
    let ascending: Vec<u32> = (0..1500).collect();
    let descending = ascending.iter().rev().copied().collect();
    let mut shuffled = ascending.clone();
    Rng::with_seed(1).shuffle(&mut shuffled);
    let orders = [ascending, descending, shuffled];
    for fill in &orders {
        for empty in &orders {
            let mut tree: Subject = fill.iter().map(|&key| (key, !key)).collect();
            let mut twin: BTreeMap<_, _> = fill.iter().map(|&key| (key, !key)).collect();
            for key in empty {
                check(&tree, &twin);
                tree = tree.remove(key);
                twin.remove(key);
            }
            assert!(tree.is_empty());
        }
    }
}

#[test]
fn ranges_and_neighbours_equal_those_of_the_twin() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let twin: BTreeMap<u32, u32> = (0..seed).map(|_| (rng.u32(1..40), rng.u32(..))).collect();
        let tree: Subject = twin.clone().into_iter().collect();
        assert_eq!((tree.first(), tree.last()), (twin.first_key_value(), twin.last_key_value()));
        for key in 0..=40 {
            assert_eq!(tree.predecessor(&key), twin.range(..key).next_back());
            assert_eq!(tree.successor(&key), twin.range(key + 1..).next());
        }
        let bounds = || (0..=40).flat_map(|key| [Included(key), Excluded(key)]).chain([Unbounded]);
        for range in bounds().flat_map(|start| bounds().map(move |end| (start, end))) {
            // A filter, since the twin's own `range` panics on one that runs backwards.
            let mut expected = twin.iter().filter(|(key, _)| range.contains(*key));
            let mut found = tree.range(range);
            for _ in 0..twin.len() + 2 {
                match rng.bool() {
                    true => assert_eq!(found.next(), expected.next(), "{range:?}"),
                    false => assert_eq!(found.next_back(), expected.next_back(), "{range:?}"),
                }
            }
        }
    }
}

fn addresses(tree: &Subject) -> HashSet<usize> {
    let mut found = HashSet::new();
    let mut pending: Vec<_> = tree.root.iter().collect();
    while let Some(node) = pending.pop() {
        found.insert(Arc::as_ptr(node).addr());
        pending.extend(node.left.iter().chain(&node.right));
    }
    found
}

#[test]
fn an_update_shares_all_but_a_logarithmic_number_of_nodes() {
    let tree: Subject = (0..4096).map(|key| (2 * key, 0)).collect();
    let old = addresses(&tree);
    let copied = |next: Subject| addresses(&next).difference(&old).count();
    for key in (0..8192).step_by(62) {
        assert!((1..=36).contains(&copied(tree.insert(key + 1, 0))));
        assert!((1..=36).contains(&copied(tree.remove(&key))));
        assert_eq!(copied(tree.remove(&(key + 1))), 0);
    }
}

#[test]
fn keys_are_looked_up_by_their_borrowed_form() {
    let tree: Tree<String, u8> = [("b".to_owned(), 1), ("a".to_owned(), 2), ("b".to_owned(), 3)].into_iter().collect();
    assert_eq!(tree.get("b"), Some(&3));
    assert_eq!(tree.successor("a"), tree.range::<str, _>((Included("aa"), Unbounded)).next());
    assert_eq!(format!("{:?}", tree.remove("a")), r#"{"b": 3}"#);
    assert_eq!(tree.remove("a").insert("a".to_owned(), 2), tree);
    assert_ne!(tree.insert("a".to_owned(), 4), tree);
}
