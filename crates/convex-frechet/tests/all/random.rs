use fastrand::Rng;
use geo_types::{Coord, LineString};
use geodesic_poly::{ErrorKind, Outline};

use crate::check;
use crate::polygons::{Family, lattice, random, rectangle, regular, ring, thin};

const FAMILIES: [Family; 5] = [random, regular, rectangle, lattice, thin];

fn for_rings(families: &[Family], test: impl Fn(&mut Rng, Vec<Coord>)) {
    for seed in 0..5000 {
        let rng = &mut Rng::with_seed(seed);
        let ring = ring(rng, families[seed as usize % families.len()]);
        test(rng, ring);
    }
}

/// Two curves along a ring, with `gaps` edges between their starts and their ends. One in four has a single edge.
fn curves(rng: &mut Rng, ring: &[Coord], gaps: [usize; 2]) -> [LineString; 2] {
    let edges = ring.len() - gaps[0] - gaps[1];
    let end = if rng.u8(..4) == 0 { 1 } else { rng.usize(1..edges) };
    let mut curves = [
        ring[..=end].iter().copied().collect(),
        (end + gaps[1]..=ring.len() - gaps[0]).rev().map(|i| ring[i % ring.len()]).collect(),
    ];
    rng.shuffle(&mut curves);
    curves
}

#[test]
fn shared_ends() {
    for_rings(&FAMILIES, |rng, ring| {
        let [a, b] = curves(rng, &ring, [0, 0]);
        check(&Outline::new(&a, &b).unwrap());
    });
}

#[test]
fn ends_apart() {
    for_rings(&FAMILIES, |rng, ring| {
        let gaps = [[0, 1], [1, 0], [1, 1]][rng.usize(..if ring.len() > 3 { 3 } else { 2 })];
        let [a, b] = curves(rng, &ring, gaps);
        check(&Outline::new(&a, &b).unwrap());
    });
}

#[test]
fn within_a_bigger_polygon() {
    for_rings(&FAMILIES, |rng, ring| {
        let start_gap = rng.usize(..ring.len() - 1);
        let gaps = [start_gap, rng.usize(..ring.len() - 1 - start_gap)];
        let [a, b] = curves(rng, &ring, gaps);
        check(&Outline::within(&LineString(ring), &a, &b, 0.0).unwrap());
    });
}

#[test]
fn cuts_inside_edges() {
    for_rings(&FAMILIES, |rng, ring| {
        let [start, end] = [(); 2].map(|()| {
            // Often the same edge twice, and often a hair from a vertex, where the piece's direction is mostly noise.
            let i = if rng.bool() { rng.usize(..2) } else { rng.usize(..ring.len()) };
            let hair = 10f64.powf(-15.0 * rng.f64());
            let fraction = [rng.f64(), 0.5, hair, 1.0 - hair][rng.usize(..4)];
            ring[i] + (ring[(i + 1) % ring.len()] - ring[i]) * fraction
        });
        match Outline::cut(&LineString(ring), start, end) {
            Ok(outline) => _ = check(&outline),
            Err(error) => assert_eq!(error.kind(), &ErrorKind::SameEnds),
        }
    });
}
