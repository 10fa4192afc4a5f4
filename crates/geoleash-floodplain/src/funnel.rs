//! The shortest way through a row of gates.

use std::collections::VecDeque;

use geo_types::Coord;
use geodesic_poly::plane::orient;

/// The shortest line from `from` to `to` that passes each gate between its left and its right post, in linear time.
pub(crate) fn taut(from: Coord, gates: impl Iterator<Item = [Coord; 2]>, to: Coord) -> Vec<Coord> {
    let mut line = vec![from];
    // The shortest ways from the line's end to the last left and the last right post, without that end.
    let mut walls = [VecDeque::new(), VecDeque::new()];
    for (side, post) in gates.flat_map(|[left, right]| [(0, left), (1, right)]).chain([(0, to)]) {
        let outward = |p, q| if side == 0 { orient(p, q, post) } else { -orient(p, q, post) };
        while let Some(&last) = walls[side].back() {
            let before = walls[side].iter().nth_back(1).unwrap_or(&line[line.len() - 1]);
            if outward(*before, last) > 0.0 {
                break;
            }
            walls[side].pop_back();
        }
        if walls[side].is_empty() {
            while let Some(bend) = walls[1 - side].pop_front_if(|bend| outward(line[line.len() - 1], *bend) < 0.0) {
                line.push(bend);
            }
        }
        if post != line[line.len() - 1] {
            walls[side].push_back(post);
        }
    }
    line.extend(&walls[0]);
    line
}

#[cfg(test)]
mod tests {
    use geodesic_poly::plane::{distance, length};

    use super::*;

    /// The gates stand at x = 1, 2, ..., and the twin tries every way from post to post.
    #[test]
    fn it_is_as_short_as_the_best_of_all_ways() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let count = rng.usize(..9);
            let mut gate = |x: usize| {
                let (low, gap) = (f64::from(rng.i8(-4..4)), if x.is_multiple_of(count + 1) { 0 } else { rng.u8(..5) });
                [low + f64::from(gap), low].map(|y| Coord { x: x as f64, y })
            };
            let gates: Vec<_> = (0..count + 2).map(&mut gate).collect();
            let mut best = vec![[0.0; 2]];
            for k in 1..gates.len() {
                let way = |q: Coord, i: usize, side: usize| {
                    let p = gates[i][side];
                    let passes = |&[left, right]: &[Coord; 2]| orient(p, q, left) >= 0.0 && orient(p, q, right) <= 0.0;
                    if gates[i + 1..k].iter().all(passes) { best[i][side] + distance(p, q) } else { f64::INFINITY }
                };
                best.push(gates[k].map(|q| (0..2 * k).map(|j| way(q, j / 2, j % 2)).fold(f64::INFINITY, f64::min)));
            }
            let line = taut(gates[0][0], gates[1..=count].iter().copied(), gates[count + 1][0]);
            assert!((length(&line) - best[count + 1][0]).abs() < 1e-12, "{gates:?}: {line:?}");
        }
    }
}
