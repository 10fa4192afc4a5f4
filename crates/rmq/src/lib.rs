#![doc = include_str!("../README.md")]

mod records;

use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};
use std::sync::OnceLock;

use records::{PAGE, Records, is_gap, scan};

/// Children per node. Eight doubles fill a cache line.
const FAN_OUT: usize = 8;

/// Range minima of a slice. A value is *within* a threshold if it is at most the threshold.
pub type RangeMin<'a, T> = Rmq<'a, T, Min>;

/// Range maxima of a slice. A value is *within* a threshold if it is at least the threshold.
pub type RangeMax<'a, T> = Rmq<'a, T, Max>;

/// The extremes of a slice's ranges: see [`RangeMin`] and [`RangeMax`].
///
/// The values must be totally ordered, except that one which does not equal itself, such as NaN, is a gap: no query
/// returns it. A range is cut to the slice, and one that runs backwards is empty.
#[derive(Clone, Debug)]
pub struct Rmq<'a, T, O> {
    values: &'a [T],
    /// Each level holds the extremes of the blocks of the one below; the last is a single block.
    levels: Vec<Vec<T>>,
    /// Made by the first query that needs them, since searches and short ranges do not.
    records: OnceLock<Records>,
    order: PhantomData<O>,
}

impl<'a, T: PartialOrd + Clone, O: Order> Rmq<'a, T, O> {
    /// Indexes `values` in O(n) time, keeping clones of about a seventh of them.
    pub fn new(values: &'a [T]) -> Self {
        let mut levels: Vec<Vec<T>> = Vec::new();
        loop {
            let below = levels.last().map_or(values, Vec::as_slice);
            if below.len() <= FAN_OUT {
                return Self { values, levels, records: OnceLock::new(), order: PhantomData };
            }
            levels.push(below.chunks(FAN_OUT).map(|block| scan::<T, O>(block).1).collect());
        }
    }

    /// The slice that was indexed.
    pub fn values(&self) -> &'a [T] {
        self.values
    }

    /// The extreme value in `range`, or `None` if it has no values.
    ///
    /// O(1), except that the first range of over 64 values takes O(n) to complete the index.
    ///
    /// # Panics
    /// If the slice has about 2³⁸ values or more.
    #[inline]
    pub fn extreme(&self, range: impl RangeBounds<usize>) -> Option<T> {
        self.find(self.cut(range)).map(|(_, value)| value)
    }

    /// The first index in `range` that holds the range's extreme, in the time of [`extreme`](Self::extreme).
    #[inline]
    pub fn first_extreme(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        self.find(self.cut(range)).map(|(index, _)| index)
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

    /// The first extreme in `range`, with its index.
    #[inline]
    fn find(&self, range: Range<usize>) -> Option<(usize, T)> {
        let best = match range.len() {
            0 => return None,
            1..=PAGE => {
                let (offset, value) = scan::<T, O>(&self.values[range.clone()]);
                (range.start + offset, value)
            }
            _ => {
                const { assert!(PAGE == FAN_OUT * FAN_OUT, "a node two levels up is a page") };
                let extremes = self.level(2);
                let records = self.records.get_or_init(|| Records::new::<T, O>(self.values, extremes));
                records.first_extreme::<T, O>(self.values, extremes, range)
            }
        };
        (!is_gap(&best.1)).then_some(best)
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
