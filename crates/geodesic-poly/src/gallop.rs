//! A binary search that is quick when the answer is near.

/// The first of `0..count` that `stops`, or `count`, in time logarithmic in the answer. Once true, `stops` stays true.
#[inline(always)]
pub fn gallop(count: usize, mut stops: impl FnMut(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let probe = (2 * low).min(low + (high - low) / 2);
        if stops(probe) { high = probe } else { low = probe + 1 }
    }
    low
}
