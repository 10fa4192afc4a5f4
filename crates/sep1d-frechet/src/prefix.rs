//! How far one curve can advance while the other waits.

use persistent_rbtree::{Summary, Tree};
use rmq::RangeMax;

/// The structure behind the prefix query. Both give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PrefixIndex {
    /// A static tree of range maxima: O(n) to build and to keep. The faster, to build and to query.
    #[default]
    Rmq,
    /// The paper's structure: a persistent red-black tree with a version for each suffix. O(n log n) to build and to
    /// keep.
    PersistentTree,
}

/// One curve, indexed for the longest subcurve from a given vertex that stays within a threshold.
///
/// ```
/// use sep1d_frechet::{PrefixIndex, Prefixes};
///
/// let prefixes = Prefixes::new(&[1.0, 4.0, 9.0, 1.0], PrefixIndex::PersistentTree);
/// assert_eq!(prefixes.last_within(0, 5.0), Some(1));
/// assert_eq!(prefixes.last_within(2, 5.0), None);
/// ```
#[derive(Clone, Debug)]
pub struct Prefixes<'a> {
    pub(crate) maxima: RangeMax<'a, f64>,
    /// If the paper's structure was chosen: version k holds the last k + 1 vertices.
    suffixes: Option<Vec<Tree<usize, f64, Peak>>>,
}

/// The largest value in a subtree. The paper keeps the least, which would let the search walk through a high vertex.
#[derive(Clone)]
struct Peak(f64);

impl Summary<usize, f64> for Peak {
    fn of(_: &usize, &value: &f64) -> Self {
        Self(value)
    }

    fn combine(&self, later: &Self) -> Self {
        Self(self.0.max(later.0))
    }
}

impl<'a> Prefixes<'a> {
    /// Indexes `values`. A NaN among them never ends a subcurve.
    pub fn new(values: &'a [f64], index: PrefixIndex) -> Self {
        let suffixes = (index == PrefixIndex::PersistentTree).then(|| {
            let versions = values.iter().enumerate().rev().scan(Tree::new(), |tree, (vertex, &value)| {
                *tree = tree.insert(vertex, value);
                Some(tree.clone())
            });
            versions.collect()
        });
        Self { maxima: RangeMax::new(values), suffixes }
    }

    /// The last vertex such that no value from vertex `from` to it exceeds `threshold`. O(log n).
    ///
    /// It is `None` if `from` itself exceeds the threshold, or is not a vertex.
    pub fn last_within(&self, from: usize, threshold: f64) -> Option<usize> {
        self.first_blocked(from, |value| value > threshold).checked_sub(1).filter(|&last| last >= from)
    }

    /// The first vertex from `from` on whose value is `blocked`, or the number of vertices.
    #[inline]
    pub(crate) fn first_blocked(&self, from: usize, blocked: impl Fn(f64) -> bool) -> usize {
        let len = self.maxima.values().len();
        let found = match &self.suffixes {
            None => self.maxima.first_where(from.., |&value| blocked(value)),
            Some(versions) => {
                let suffix = versions.iter().nth_back(from);
                suffix.and_then(|tree| tree.search(|peak| blocked(peak.0))).map(|(&vertex, _)| vertex)
            }
        };
        found.unwrap_or(len)
    }
}
