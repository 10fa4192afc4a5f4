//! Moving ends apart that would meet.

/// Moves values just so far that each exceeds the last by `slope` times the rise of `guide`, within `[low, high]`. Where
/// that range is too short, the slope is less.
pub(crate) fn spread(values: &mut [f64], guide: &[f64], slope: f64, [low, high]: [f64; 2]) {
    let (Some(first), Some(last)) = (guide.first(), guide.last()) else { return };
    let slope = slope.min((high - low) / (last - first));
    // Without its slope, the sequence need only not fall.
    let ramp: Vec<f64> = guide.iter().map(|at| slope * (at - first)).collect();
    let top = (high - ramp[ramp.len() - 1]).max(low);
    let level: Vec<f64> = values.iter().zip(&ramp).map(|(value, ramp)| value - ramp).collect();
    let mut least_after = level.clone();
    (1..level.len()).rev().for_each(|k| least_after[k - 1] = least_after[k - 1].min(least_after[k]));
    let mut most_before = f64::NEG_INFINITY;
    for (k, value) in values.iter_mut().enumerate() {
        most_before = most_before.max(level[k]);
        // A value at an end of the range stays there.
        let is_pinned = (k == 0 && *value <= low) || (k + 1 == level.len() && *value >= high);
        let moved = most_before.midpoint(least_after[k]).clamp(low, top);
        if moved != level[k] && !is_pinned {
            *value = moved + ramp[k];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_rise_within_their_range_and_only_crowded_ones_move() {
        let mut values = [0.0, 3.0, 5.0, 5.0, 5.0, 8.0, 10.0, 10.0];
        spread(&mut values, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], 0.5, [0.0, 10.0]);
        assert_eq!(values, [0.0, 3.0, 4.5, 5.0, 5.5, 8.0, 9.5, 10.0]);

        let mut values = [1.0; 3];
        spread(&mut values, &[0.0, 10.0, 20.0], 0.5, [0.0, 2.0]);
        assert_eq!(values, [0.0, 1.0, 2.0]);
    }
}
