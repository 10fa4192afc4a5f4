//! A usual value, on which a few odd ones have no hold.

/// The value that this share of the values lies below, or 0 if there is none.
pub(crate) fn quantile(values: &mut [f64], share: f64) -> f64 {
    let rank = (values.len() as f64 * share) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f64::total_cmp).1 }
}
