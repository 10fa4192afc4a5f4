//! Leaving out the vertices that nobody could see.

use geo_types::Coord;
use geoleash::poly::plane::{cross, dot, norm, simplified};

use crate::figure::Path;

/// Some of the vertices, with both ends, such that the others are within 1.5 times `tolerance` of the result.
pub(crate) fn thin(path: &[Coord], tolerance: f64) -> Path {
    simplified(&fold(path, tolerance / 4.0), tolerance)
}

/// Keeps only the extremes of each run that stays within `reach` of the line of its first edge. Douglas–Peucker would
/// keep every tooth of a comb, however many fall on one pixel.
fn fold(path: &[Coord], reach: f64) -> Path {
    let mut kept = Vec::from_iter((!path.is_empty()).then_some(0));
    while let Some(&from) = kept.last().filter(|&&from| from + 1 < path.len()) {
        let edge = path[from + 1] - path[from];
        let along = |&i: &usize| dot(path[i] - path[from], edge);
        let aside = |&i: &usize| cross(path[i] - path[from], edge);
        let limit = reach * norm(edge);
        let run = from + 1..(from + 2..path.len()).find(|i| aside(i).abs() >= limit).unwrap_or(path.len());
        let by_along = |i: &usize, j: &usize| along(i).total_cmp(&along(j));
        let mut ends =
            [run.clone().min_by(by_along).filter(|i| along(i) < 0.0), run.clone().max_by(by_along), run.last()];
        ends.sort();
        kept.extend(ends.into_iter().flatten());
    }
    kept.dedup();
    kept.into_iter().map(|i| path[i]).collect()
}

#[cfg(test)]
mod tests {
    use geoleash::poly::plane::project;

    use super::*;

    #[test]
    fn every_vertex_stays_within_the_tolerance() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in [0, 1, 2, 3, 40, 513, 514, 2000] {
            // A walk on a lattice doubles back, repeats points and has straight runs.
            let mut at = Coord::zero();
            let step = |_| {
                at = at + (f64::from(rng.i8(-1..=1)), f64::from(rng.i8(-1..=1))).into();
                at
            };
            let path: Path = (0..size).map(step).collect();
            let kept = thin(&path, 2.5);
            assert_eq!((kept.first(), kept.last()), (path.first(), path.last()));
            assert!(kept.len() <= 2 + size / 5);
            let is_near = |&p: &Coord| kept.windows(2).any(|edge| project(p, edge[0], edge[1]).distance <= 3.75);
            assert!(size < 2 || path.iter().all(is_near));
        }
    }

    #[test]
    fn a_fine_comb_is_thinned_at_any_angle() {
        for (sin, cos) in [0.0, 0.7, 1.5].map(f64::sin_cos) {
            let turn = |x: f64, y: f64| Coord { x: x * cos - y * sin, y: x * sin + y * cos };
            let comb: Path = (0..10_000).map(|k| turn(f64::from(k) / 1000.0, f64::from(k % 2 * 300))).collect();
            let kept = thin(&comb, 1.0);
            assert!(kept.len() < 200, "{}", kept.len());
            assert!(comb.iter().all(|&p| kept.windows(2).any(|edge| project(p, edge[0], edge[1]).distance <= 1.5)));
        }
    }
}
