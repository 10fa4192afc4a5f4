//! The first extreme of a long range in constant time.
//!
//! The slice is cut into pages. A range over several pages is the end of one, some whole ones and the start of another.
//! The ends are answered by a bit for each value, and the whole pages by a sparse table.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::Order;

/// Values on a page: one for each bit of a word.
pub(crate) const PAGE: usize = u64::BITS as usize;

/// The methods take the values, and the extreme of each page of them.
#[derive(Clone, Debug)]
pub(crate) struct Records {
    pages: Vec<Page>,
    /// Row k has, for each run of 2ᵏ⁺¹ pages, the first that holds the run's extreme.
    runs: Vec<Vec<u32>>,
}

#[derive(Clone, Debug)]
struct Page {
    /// Marks the first value, and each that beats all before it.
    forwards: u64,
    /// Marks the last value, and each that no later one beats.
    backwards: u64,
}

impl Records {
    pub fn new<T: PartialOrd + Clone, O: Order>(values: &[T], extremes: &[T]) -> Self {
        let count = u32::try_from(extremes.len()).expect("a slice has fewer than 2³⁸ values");
        let pick = |(a, b): (u32, u32)| {
            select_unpredictable(replaces::<T, O>(&extremes[b as usize], &extremes[a as usize]), b, a)
        };
        let mut runs: Vec<Vec<u32>> = vec![(0..count).zip(1..count).map(pick).collect()];
        while let Some(halves) = runs.last().filter(|halves| halves.len() > 1 << runs.len()) {
            let later = &halves[1 << runs.len()..];
            runs.push(halves.iter().copied().zip(later.iter().copied()).map(pick).collect());
        }
        Self { pages: values.chunks(PAGE).map(Page::new::<T, O>).collect(), runs }
    }

    /// The first extreme of a range that is longer than a page. It is a gap only if all values are.
    #[inline]
    pub fn first_extreme<T, O>(&self, values: &[T], extremes: &[T], range: Range<usize>) -> (usize, T)
    where
        T: PartialOrd + Clone,
        O: Order,
    {
        let (start, last) = (range.start, range.end - 1);
        let (head, tail) = (start / PAGE, last / PAGE);
        let at = |index: usize| (index, values[index].clone());
        let mut best = at(start + (self.pages[head].backwards >> (start % PAGE)).trailing_zeros() as usize);
        if head + 1 < tail {
            for page in self.cover(head + 1..tail) {
                let index = page * PAGE + self.pages[page].forwards.ilog2() as usize;
                best = better::<T, O>(best, (index, extremes[page].clone()));
            }
        }
        let back = (self.pages[tail].forwards << (PAGE - 1 - last % PAGE)).leading_zeros();
        better::<T, O>(best, at(last - back as usize))
    }

    /// The best pages of two runs that together cover `pages`, which are not empty.
    #[inline]
    fn cover(&self, pages: Range<usize>) -> [usize; 2] {
        let Some(row) = (pages.len().ilog2() as usize).checked_sub(1) else { return [pages.start; 2] };
        [pages.start, pages.end - (2 << row)].map(|first| self.runs[row][first] as usize)
    }
}

impl Page {
    fn new<T: PartialOrd + Clone, O: Order>(values: &[T]) -> Self {
        let first = values.iter().position(|value| !is_gap(value)).unwrap_or(0);
        let last = values.iter().rposition(|value| !is_gap(value)).unwrap_or(0);
        let (mut extreme, mut behind) = (values[first].clone(), values[last].clone());
        let (mut forwards, mut backwards) = (0_u64, 0_u64);
        // Both ways in one loop, since each step waits for the one before it.
        for (early, late) in values.iter().zip(values.iter().rev()) {
            forwards = forwards << 1 | u64::from(O::beats(early, &extreme));
            backwards = backwards << 1 | u64::from(O::within(late, &behind));
            extreme = if O::beats(early, &extreme) { early.clone() } else { extreme };
            behind = if O::beats(late, &behind) { late.clone() } else { behind };
        }
        let forwards = forwards.reverse_bits() >> (PAGE - values.len());
        Self { forwards: forwards | 1 << first | 1, backwards: backwards | 1 << (values.len() - 1) }
    }
}

/// The first extreme of `values`, which are not empty. It is a gap only if all are.
#[inline]
pub(crate) fn scan<T: PartialOrd + Clone, O: Order>(values: &[T]) -> (usize, T) {
    let mut index = values.iter().position(|value| !is_gap(value)).unwrap_or(0);
    // Held by value, so that a number stays in a register.
    let mut best = values[index].clone();
    for (offset, value) in values.iter().enumerate().skip(1) {
        let beats = O::beats(value, &best);
        index = select_unpredictable(beats, offset, index);
        best = if beats { value.clone() } else { best };
    }
    (index, best)
}

#[inline]
fn better<T: PartialOrd, O: Order>(earlier: (usize, T), later: (usize, T)) -> (usize, T) {
    select_unpredictable(replaces::<T, O>(&later.1, &earlier.1), later, earlier)
}

#[inline]
fn replaces<T: PartialOrd, O: Order>(later: &T, earlier: &T) -> bool {
    O::beats(later, earlier) | is_gap(earlier)
}

#[inline]
pub(crate) fn is_gap<T: PartialOrd>(value: &T) -> bool {
    value.partial_cmp(value).is_none()
}
