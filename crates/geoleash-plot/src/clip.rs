//! Cutting paths to a panel, so that a magnified view holds only what it shows.

use geo_types::Coord;
use geoleash::poly::plane::lerp;

use crate::figure::{Path, length};

/// How many pixels outside still count as inside, so that rounding does not drop a line along a side.
const SLACK: f64 = 0.01;

/// How far inside each side of the panel a point is.
fn depths(p: Coord, size: Coord) -> [f64; 4] {
    [p.x, p.y, size.x - p.x, size.y - p.y].map(|depth| depth + SLACK)
}

/// Whether a point is in the rectangle from the origin to `size`.
pub(crate) fn holds(p: Coord, size: Coord) -> bool {
    depths(p, size).iter().all(|&depth| depth >= 0.0)
}

/// The pieces of a line that are inside.
pub(crate) fn line(path: &[Coord], size: Coord) -> Vec<Path> {
    let (mut pieces, mut is_open) = (Vec::<Path>::new(), false);
    for edge in path.windows(2) {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (from, to) in depths(edge[0], size).into_iter().zip(depths(edge[1], size)) {
            match (from < 0.0, to < 0.0) {
                (true, true) => leave = -1.0,
                (true, false) => enter = enter.max(from / (from - to)),
                (false, true) => leave = leave.min(from / (from - to)),
                (false, false) => {}
            }
        }
        let at = |share: f64| lerp(edge[0], edge[1], share);
        match pieces.last_mut() {
            _ if enter > leave => {}
            Some(piece) if is_open => piece.push(at(leave)),
            _ => pieces.push(vec![at(enter), at(leave)]),
        }
        is_open = leave == 1.0;
    }
    pieces
}

/// The length of a line in the rectangle of this size from `corner` on.
pub(crate) fn length_in(path: &[Coord], corner: Coord, size: Coord) -> f64 {
    let path: Path = path.iter().map(|&p| p - corner).collect();
    line(&path, size).iter().map(|piece| length(piece)).sum()
}

/// A ring with the same inside there, which may run along the sides (Sutherland–Hodgman).
pub(crate) fn ring(ring: Path, size: Coord) -> Path {
    (0..4).fold(ring, |ring, side| {
        let mut kept = Vec::with_capacity(ring.len());
        for (&p, &q) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (from, to) = (depths(p, size)[side], depths(q, size)[side]);
            if from >= 0.0 {
                kept.push(p);
            }
            if (from >= 0.0) != (to >= 0.0) {
                kept.push(lerp(p, q, from / (from - to)));
            }
        }
        kept
    })
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// By the even-odd rule.
    pub fn encloses(rings: &[Path], p: Coord) -> bool {
        let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let is_crossed = |(u, v): &(&Coord, &Coord)| {
            (u.y > p.y) != (v.y > p.y) && p.x < u.x + (v.x - u.x) * (p.y - u.y) / (v.y - u.y)
        };
        edges.filter(is_crossed).count() % 2 == 1
    }

    #[test]
    fn what_is_inside_stays_and_nothing_else() {
        let (mut rng, size) = (fastrand::Rng::with_seed(2), Coord { x: 4.0, y: 3.0 });
        for _ in 0..200 {
            let path: Path = (0..8).map(|_| (f64::from(rng.i8(-3..8)), f64::from(rng.i8(-3..7))).into()).collect();
            let (pieces, cut) = (line(&path, size), [ring(path.clone(), size)]);
            let is_near = |p: &Coord| depths(*p, size).iter().all(|&depth| depth > -1e-9);
            assert!(pieces.iter().chain(&cut).flatten().all(is_near));

            let sampled = path.windows(2).map(|edge| {
                let at = |k: i32| edge[0] + (edge[1] - edge[0]) * ((f64::from(k) + 0.5) / 2000.0);
                length(edge) * (0..2000).filter(|&k| holds(at(k), size)).count() as f64 / 2000.0
            });
            assert!((sampled.sum::<f64>() - pieces.iter().map(|piece| length(piece)).sum::<f64>()).abs() < 0.05);
            for _ in 0..50 {
                let p = (rng.f64() * size.x, rng.f64() * size.y).into();
                assert_eq!(encloses(&cut, p), encloses(std::slice::from_ref(&path), p));
            }
        }
    }
}
