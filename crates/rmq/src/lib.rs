#![doc = include_str!("../README.md")]

use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};

/// Children per node. Eight doubles fill a cache line.
const FAN_OUT: usize = 8;

/// Range minima of a slice. A value is *within* a threshold if it is at most the threshold.
pub type RangeMin<'a, T> = Rmq<'a, T, Min>;

/// Range maxima of a slice. A value is *within* a threshold if it is at least the threshold.
pub type RangeMax<'a, T> = Rmq<'a, T, Max>;

/// The extremes of a slice's ranges: see [`RangeMin`] and [`RangeMax`].
///
/// The values must be totally ordered, except that one which does not equal itself, such as NaN, is a gap: no query
/// returns it. A range is cut to the slice, and one that runs backwards is empty, so no query panics.
#[derive(Clone, Debug)]
pub struct Rmq<'a, T, O> {
    values: &'a [T],
    /// Each level holds the extremes of the blocks of the one below; the last is a single block.
    levels: Vec<Vec<T>>,
    order: PhantomData<O>,
}

impl<'a, T: PartialOrd + Clone, O: Order> Rmq<'a, T, O> {
    /// Indexes `values` in O(n) time, keeping clones of about a seventh of them.
    pub fn new(values: &'a [T]) -> Self {
        let mut levels: Vec<Vec<T>> = Vec::new();
        loop {
            let below = levels.last().map_or(values, Vec::as_slice);
            if below.len() <= FAN_OUT {
                return Self { values, levels, order: PhantomData };
            }
            let level = below.chunks(FAN_OUT).map(|block| Self::best(None, block).unwrap_or_else(|| block[0].clone()));
            levels.push(level.collect());
        }
    }

    /// The slice that was indexed.
    pub fn values(&self) -> &'a [T] {
        self.values
    }

    /// The extreme value in `range`, or `None` if it has no values. O(log n).
    pub fn extreme(&self, range: impl RangeBounds<usize>) -> Option<T> {
        let Range { mut start, mut end } = self.cut(range);
        let mut best = None;
        let mut height = 0;
        while end - start >= 2 * FAN_OUT {
            let level = self.level(height);
            let (first_block, end_block) = (start.div_ceil(FAN_OUT), end / FAN_OUT);
            best = Self::best(best, &level[start..first_block * FAN_OUT]);
            best = Self::best(best, &level[end_block * FAN_OUT..end]);
            (start, end, height) = (first_block, end_block, height + 1);
        }
        Self::best(best, &self.level(height)[start..end])
    }

    /// The first index in `range` that holds the range's extreme. O(log n).
    pub fn first_extreme(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let range = self.cut(range);
        self.first_within(range.clone(), &self.extreme(range)?)
    }

    /// The last index in `range` that holds the range's extreme. O(log n).
    pub fn last_extreme(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let range = self.cut(range);
        self.last_within(range.clone(), &self.extreme(range)?)
    }

    /// The first index in `range` whose value is within `threshold`. O(log n).
    pub fn first_within(&self, range: impl RangeBounds<usize>, threshold: &T) -> Option<usize> {
        self.first_where(range, |value| O::within(value, threshold))
    }

    /// The last index in `range` whose value is within `threshold`. O(log n).
    pub fn last_within(&self, range: impl RangeBounds<usize>, threshold: &T) -> Option<usize> {
        self.last_where(range, |value| O::within(value, threshold))
    }

    /// The first index in `range` whose value passes `test`. O(log d) tests, if the search covers d values.
    ///
    /// `test` must be monotone: if a value passes, so does every more extreme one, and gaps fail. Otherwise the answer
    /// is unspecified. Use this for a strict threshold, or where solving for the threshold would round.
    #[inline]
    pub fn first_where(&self, range: impl RangeBounds<usize>, test: impl Fn(&T) -> bool) -> Option<usize> {
        let range = self.cut(range);
        let (mut start, mut end, mut height) = (range.start, range.end, 0);
        let mut node = loop {
            let stop = (start / FAN_OUT + 1) * FAN_OUT;
            if let Some(offset) = self.level(height)[start..stop.min(end)].iter().position(&test) {
                break start + offset;
            }
            if stop >= end {
                return None;
            }
            (start, end, height) = (stop / FAN_OUT, end.div_ceil(FAN_OUT), height + 1);
        };
        for height in (0..height).rev() {
            node = node * FAN_OUT + self.block(height, node).iter().position(&test)?;
        }
        (node < range.end).then_some(node)
    }

    /// The last index in `range` whose value passes `test`: the mirror image of [`first_where`](Self::first_where).
    #[inline]
    pub fn last_where(&self, range: impl RangeBounds<usize>, test: impl Fn(&T) -> bool) -> Option<usize> {
        let range = self.cut(range);
        let (mut start, mut end, mut height) = (range.start, range.end, 0);
        let mut node = loop {
            let stop = (end.checked_sub(1)? / FAN_OUT * FAN_OUT).max(start);
            if let Some(offset) = self.level(height)[stop..end].iter().rposition(&test) {
                break stop + offset;
            }
            if stop == start {
                return None;
            }
            (start, end, height) = (start / FAN_OUT, stop / FAN_OUT, height + 1);
        };
        for height in (0..height).rev() {
            node = node * FAN_OUT + self.block(height, node).iter().rposition(&test)?;
        }
        (node >= range.start).then_some(node)
    }

    #[inline]
    fn level(&self, height: usize) -> &[T] {
        if height == 0 { self.values } else { &self.levels[height - 1] }
    }

    /// The children, at `height`, of a node one level up.
    #[inline]
    fn block(&self, height: usize, parent: usize) -> &[T] {
        let level = self.level(height);
        &level[parent * FAN_OUT..level.len().min((parent + 1) * FAN_OUT)]
    }

    #[inline]
    fn cut(&self, range: impl RangeBounds<usize>) -> Range<usize> {
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1).min(self.values.len()),
            Bound::Excluded(&end) => end.min(self.values.len()),
            Bound::Unbounded => self.values.len(),
        };
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        start.min(end)..end
    }

    /// The extreme of `so_far` and `values`, gaps aside. Held by value, so that a number stays in a register.
    #[inline]
    fn best(so_far: Option<T>, values: &[T]) -> Option<T> {
        let mut values = values.iter();
        let first = so_far.or_else(|| values.find(|value| O::within(*value, *value)).cloned())?;
        Some(values.fold(first, |best, value| if O::beats(value, &best) { value.clone() } else { best }))
    }
}

/// Which extreme an [`Rmq`] keeps: [`Min`] or [`Max`].
pub trait Order: sealed::Within {}

/// The order of a [`RangeMin`].
#[derive(Clone, Copy, Debug)]
pub enum Min {}

/// The order of a [`RangeMax`].
#[derive(Clone, Copy, Debug)]
pub enum Max {}

impl Order for Min {}
impl Order for Max {}

mod sealed {
    pub trait Within {
        /// Whether `value` is at least as extreme as `threshold`.
        fn within<T: PartialOrd>(value: &T, threshold: &T) -> bool;

        /// Whether `value` is more extreme than `other`.
        fn beats<T: PartialOrd>(value: &T, other: &T) -> bool;
    }

    impl Within for super::Min {
        fn within<T: PartialOrd>(value: &T, threshold: &T) -> bool {
            value <= threshold
        }

        fn beats<T: PartialOrd>(value: &T, other: &T) -> bool {
            value < other
        }
    }

    impl Within for super::Max {
        fn within<T: PartialOrd>(value: &T, threshold: &T) -> bool {
            value >= threshold
        }

        fn beats<T: PartialOrd>(value: &T, other: &T) -> bool {
            value > other
        }
    }
}
