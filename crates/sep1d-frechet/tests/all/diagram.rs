//! The slow twins, and the inputs that they are compared on.

use fastrand::Rng;

pub type Pair = (usize, usize);

/// For every pair of vertices, the least longest leash of a monotone walk to it from one of `starts`.
///
/// The leash is linear on each cell, so a walk through a cell is no better than one round its lower or upper corner.
pub fn bottlenecks(r: &[f64], b: &[f64], starts: &[Pair]) -> Vec<Vec<f64>> {
    let mut cost = vec![vec![f64::INFINITY; b.len()]; r.len()];
    starts.iter().for_each(|&(i, j)| cost[i][j] = 0.0);
    for i in 0..r.len() {
        for j in 0..b.len() {
            let before = [(1, 0), (0, 1), (1, 1)].into_iter().filter(|&(di, dj)| di <= i && dj <= j);
            cost[i][j] = before.map(|(di, dj)| cost[i - di][j - dj]).fold(cost[i][j], f64::min).max(r[i] + b[j]);
        }
    }
    cost
}

/// The longest leash on a path, which must be monotone and axis-parallel, and turn at every corner.
pub fn longest_leash(r: &[f64], b: &[f64], corners: &[Pair]) -> f64 {
    let mut longest = r[corners[0].0] + b[corners[0].1];
    for step in corners.windows(2) {
        let ((i0, j0), (i1, j1)) = (step[0], step[1]);
        assert!((i0 < i1 && j0 == j1) || (i0 == i1 && j0 < j1), "{corners:?}");
        longest = (i0..=i1).flat_map(|i| (j0..=j1).map(move |j| r[i] + b[j])).fold(longest, f64::max);
    }
    assert!(corners.windows(3).all(|turn| turn[0].0 < turn[2].0 && turn[0].1 < turn[2].1), "{corners:?}");
    longest
}

/// All curves of up to `longest` vertices over the whole numbers below `values`.
pub fn all_curves(longest: u32, values: usize) -> Vec<Vec<f64>> {
    let digits = |len: u32, code: usize| (0..len).map(|place| (code / values.pow(place) % values) as f64).collect();
    (1..=longest).flat_map(|len| (0..values.pow(len)).map(move |code| digits(len, code))).collect()
}

/// Noise, a random walk or a zigzag with a trend. With `ties` the values are small whole numbers.
pub fn random_curve(rng: &mut Rng, longest: usize, ties: bool) -> Vec<f64> {
    let (len, kind, slope) = (rng.usize(1..=longest), rng.u8(..3), rng.f64() * 2.0 - 1.0);
    let levels = f64::from(rng.u8(2..12));
    let mut walk = rng.f64();
    let mut value = |i: usize| match kind {
        0 => rng.f64(),
        1 => {
            walk = (walk + 0.3 * (rng.f64() - 0.5)).abs();
            walk
        }
        _ if i.is_multiple_of(2) => 0.3 + 0.25 * slope * i as f64 / len as f64 + 0.02 * rng.f64(),
        _ => 0.8 - 0.25 * slope * i as f64 / len as f64 + 0.02 * rng.f64(),
    };
    (0..len).map(|i| if ties { (value(i) * levels).floor() } else { value(i) }).collect()
}
