//! The least entry of each row of a Monge matrix, in a linear number of entries: the algorithm SMAWK.

/// An entry of the matrix, and its column.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub value: f64,
    pub column: usize,
}

/// The first least entry of a row among some columns.
pub(super) fn least(columns: impl Iterator<Item = usize>, value: impl Fn(usize) -> f64) -> Entry {
    let entries = columns.map(|column| Entry { value: value(column), column });
    entries.reduce(|best, next| if next.value < best.value { next } else { best }).expect("there is a column")
}

/// A least entry of each of the `rows`. Their columns never go back, whatever rounding does to the values.
pub(super) fn minima(rows: &[usize], columns: &[usize], value: &impl Fn(usize, usize) -> f64) -> Vec<Entry> {
    if rows.is_empty() {
        return Vec::new();
    }
    // Entry k is in row k. Its column is no better than the one before it in any earlier row.
    let mut kept: Vec<Entry> = Vec::with_capacity(rows.len());
    for &column in columns {
        let mut beaten = None;
        while let Some(top) = kept.last() {
            let own = value(rows[kept.len() - 1], column);
            if own > top.value {
                break;
            }
            beaten = kept.pop().map(|_| own);
        }
        if let Some(&row) = rows.get(kept.len()) {
            kept.push(Entry { value: beaten.unwrap_or_else(|| value(row, column)), column });
        }
    }
    let columns: Vec<usize> = kept.iter().map(|entry| entry.column).collect();
    let odd_rows: Vec<usize> = rows.iter().copied().skip(1).step_by(2).collect();
    let (odd, mut found, mut first) = (minima(&odd_rows, &columns, value), Vec::with_capacity(rows.len()), 0);
    for (k, &row) in rows.iter().step_by(2).enumerate() {
        let last = odd.get(k).map_or(columns.len() - 1, |next| columns.partition_point(|&c| c < next.column));
        found.push(least(columns[first..=last].iter().copied(), |column| value(row, column)));
        found.extend(odd.get(k));
        first = last;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equals_a_scan_of_every_row() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            // Distances between sorted points of a line, plus a cost for each column. Whole numbers make ties.
            let mut sorted = || {
                let mut places: Vec<f64> = (0..rng.usize(1..40)).map(|_| f64::from(rng.u8(..30))).collect();
                places.sort_by(f64::total_cmp);
                places
            };
            let (ys, xs) = (sorted(), sorted());
            let costs: Vec<f64> = xs.iter().map(|_| f64::from(rng.u8(..6))).collect();
            let value = |row: usize, column: usize| (ys[row] - xs[column]).abs() + costs[column];
            let [rows, columns] = [&ys, &xs].map(|places| (0..places.len()).collect::<Vec<_>>());
            let found = minima(&rows, &columns, &value);
            assert!(found.len() == rows.len() && found.is_sorted_by_key(|entry| entry.column));
            for (row, entry) in found.iter().enumerate() {
                let expected = (0..xs.len()).map(|column| value(row, column)).fold(f64::INFINITY, f64::min);
                assert_eq!((entry.value, value(row, entry.column)), (expected, expected));
            }
        }
    }
}
