//! All forms of the sweep against a check of all pairs of edges.

use super::*;
use crate::plane::{foot, meeting, precedes};

fn ends(ring: &[Coord], edge: usize) -> [Coord; 2] {
    [ring[edge], ring[(edge + 1) % ring.len()]]
}

fn clash(ring: &[Coord], e: usize, f: usize) -> bool {
    let ([p, q], [r, s]) = (ends(ring, e), ends(ring, f));
    let folds = |p, q, s| orient(p, q, s) == 0.0 && precedes(p, q) == precedes(s, q);
    match ((e + 1) % ring.len() == f, (f + 1) % ring.len() == e) {
        (true, _) => folds(p, q, s),
        (_, true) => folds(r, s, q),
        _ => e != f && meeting([p, q], [r, s]).is_some(),
    }
}

/// Returns whether the ring is simple.
fn check(mut ring: Vec<Coord>) -> bool {
    let n = ring.len();
    let simple = !(0..n).any(|e| (0..e).any(|f| clash(&ring, e, f)));
    let lowest = (0..n).reduce(|i, j| if precedes(ring[j], ring[i]) { j } else { i }).unwrap();
    if orient(ring[(lowest + n - 1) % n], ring[lowest], ring[(lowest + 1) % n]) < 0.0 {
        ring.reverse();
    }
    let builds = [Triangulation::build::<false>, Triangulation::build::<true>];
    for (build, from_both_ends) in builds.into_iter().flat_map(|build| [(build, false), (build, true)]) {
        match build(&ring, from_both_ends) {
            Ok(triangulation) => {
                assert!(simple, "accepted {ring:?}");
                check_tiling(&ring, &triangulation);
            }
            Err(Fault { edges: [e, f], place, .. }) => {
                assert!(clash(&ring, e, f), "edges {e} and {f} do not meet in {ring:?}");
                for [p, q] in [ends(&ring, e), ends(&ring, f)] {
                    assert!(foot(place - p, q - p).distance < 1e-9, "{place:?} in {ring:?}");
                }
            }
        }
    }
    simple
}

/// Counter-clockwise triangles whose sides cancel down to the ring tile it.
fn check_tiling(ring: &[Coord], triangulation: &Triangulation) {
    let n = ring.len() as u32;
    for t in triangulation.names() {
        let [u, v, w] = triangulation.corners(t);
        assert!(u < v && v < w && orient(ring[u as usize], ring[v as usize], ring[w as usize]) > 0.0, "{ring:?}");
        for [from, to, corner] in [[u, v, w], [v, w, u], [w, u, v]] {
            if (from + 1) % n == to {
                assert_eq!(triangulation.on_edge(from), t);
            } else {
                let other = triangulation.across(t, corner);
                let corners = triangulation.corners(other);
                assert!((0..3).any(|k| corners[k] == to && corners[(k + 1) % 3] == from));
                assert_eq!(triangulation.across(other, triangulation.third(other, from, to)), t);
                assert_eq!(triangulation.facing_away_from(t, other), corner);
            }
        }
    }
}

fn distinct(mut ring: Vec<Coord>) -> Option<Vec<Coord>> {
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    (ring.len() >= 3).then_some(ring)
}

#[test]
fn random_lattice_rings() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut counts = [0; 2];
    for _ in 0..150_000 {
        let size = rng.u8(3..8);
        let ring =
            (0..rng.usize(3..10)).map(|_| Coord { x: rng.u8(..size).into(), y: rng.u8(..size).into() }).collect();
        if let Some(ring) = distinct(ring) {
            counts[usize::from(check(ring))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20_000), "{counts:?}");
}

#[test]
fn shapes_with_one_vertex_moved() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut refused = 0;
    for seed in 0..4000 {
        let shape = geoleash_shapes::small(seed);
        let mut ring = distinct(shape.a.0.iter().chain(shape.b.0.iter().rev()).copied().collect()).unwrap();
        assert!(check(ring.clone()));
        let origin = ring[0];
        ring.iter_mut().for_each(|p| *p = *p - origin);
        let [i, j, k] = [(); 3].map(|()| rng.usize(..ring.len()));
        ring[i] = (ring[j] + ring[k]) / 2.0;
        refused += distinct(ring).map_or(0, |ring| usize::from(!check(ring)));
    }
    assert!(refused > 1000);
}

/// Spikes round a centre give many fronts in every direction, so that the search starts from a neighbour on the ring.
#[test]
fn stars_with_one_vertex_moved() {
    let mut rng = fastrand::Rng::with_seed(9);
    let mut counts = [0; 2];
    for _ in 0..1500 {
        let (size, grid) = (rng.u32(80..200), [300.0, 1e4][rng.usize(..2)]);
        let point = |k: u32| {
            let radius = grid * if k.is_multiple_of(2) { 0.2 + 0.2 * rng.f64() } else { 0.4 + rng.f64() };
            let (sin, cos) = (std::f64::consts::TAU * f64::from(k) / f64::from(size)).sin_cos();
            Coord { x: (radius * cos).round(), y: (radius * sin).round() }
        };
        let mut ring: Vec<Coord> = (0..size).map(point).collect();
        let moved = rng.usize(3..ring.len());
        match rng.u8(..3) {
            0 => ring[moved] = (ring[moved - 2] + ring[moved - 3]) / 2.0,
            1 => ring[moved] = (ring[moved] + ring[rng.usize(..ring.len())]) / 2.0,
            _ => {}
        }
        counts[usize::from(distinct(ring).is_some_and(check))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}
