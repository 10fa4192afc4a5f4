//! Each stage against a slow twin.

use geo_types::{Coord, LineString};
use geodesic_frechet::exact;
use geodesic_poly::plane::{norm, project};
use geodesic_poly::{Curve, Leashes, Outline};
use geoleash_shapes::{Large, Shape, small};

use super::{Rung, even, feet};
use crate::MedialAxis;
use crate::walk::SIDES;

/// Needles are as thin as rounding, which then decides where their axis runs.
fn each_shape(mut check: impl FnMut(&str, &Leashes, &MedialAxis, &[Rung])) {
    let shapes = (0..1500).map(small).chain([Large::Meander, Large::Lake, Large::Bays].map(|family| family.shape(300)));
    for Shape { name, a, b, .. } in shapes.filter(|shape| !shape.name.starts_with("needles")) {
        let leashes = Leashes::new(Outline::new(&a, &b).unwrap()).unwrap();
        let axis = MedialAxis::new(&leashes).unwrap();
        check(&name, &leashes, &axis, &rungs(&leashes, &axis));
    }
}

fn rungs(leashes: &Leashes, axis: &MedialAxis) -> Vec<Rung> {
    let mut all = Vec::new();
    feet::between_pins(axis, &axis.banks(leashes.outline()), |rungs| all.extend(rungs));
    all
}

fn gap(p: Coord, curve: &Curve) -> f64 {
    curve.points().windows(2).map(|edge| project(p, edge[0], edge[1]).distance).fold(f64::INFINITY, f64::min)
}

fn ends(leashes: &Leashes, rung: &Rung) -> [Coord; 2] {
    let point = |curve: &Curve, station: f64| curve.point_at(curve.position_at(station));
    [0, 1].map(|side| point(leashes.curve(SIDES[side]), rung.at[side]))
}

#[test]
fn every_disc_has_a_rung_on_its_rim() {
    each_shape(|name, leashes, axis, rungs| {
        let noise = 1e-9 * leashes.curve(SIDES[0]).length() + 100.0 * axis.banks(leashes.outline())[0].rounding;
        for node in &axis.nodes {
            let is_on_rim = |p: Coord| (norm(p - node.centre) - node.radius).abs() <= 2e-3 * node.radius + noise;
            let has_rung = rungs.iter().any(|rung| ends(leashes, rung).into_iter().all(is_on_rim));
            assert!(has_rung, "{name}: {node:?}");
        }
    });
}

#[test]
fn the_widest_disc_is_within_the_distance() {
    each_shape(|name, leashes, axis, _| {
        let noise = 4.0 * axis.banks(leashes.outline())[0].rounding;
        assert!(axis.widest_disc() <= (1.0 + 1e-9) * exact::distance(leashes).value + noise, "{name}");
    });
}

/// Rough banks that are farthest apart at their ends. Half of them lie on a grid, and half far from the origin.
#[test]
fn the_nearest_points_of_two_banks_are_pinned() {
    for seed in 0..10_000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (snap, offset, rough) = (seed % 2 == 0, if seed % 4 < 2 { 0.0 } else { 1e7 }, 2.0 * rng.f64().powi(3));
        let mut bank = |sign: f64| -> LineString {
            let count = rng.u32(2..200);
            let point = |k: u32| {
                let y = if k.is_multiple_of(count) { 9.0 } else { 0.2 + (2.0 - rough) + rough * rng.f64() };
                let y = if snap { (8.0 * y).ceil() / 8.0 } else { y };
                Coord { x: offset + 30.0 * f64::from(k) / f64::from(count), y: offset + sign * y }
            };
            (0..=count).map(point).collect()
        };
        let leashes = Leashes::new(Outline::new(&bank(1.0), &bank(-1.0)).unwrap()).unwrap();
        let (axis, [a, b]) = (MedialAxis::new(&leashes).unwrap(), SIDES.map(|side| leashes.curve(side)));
        let gaps = a.points().iter().map(|&p| gap(p, b)).chain(b.points().iter().map(|&p| gap(p, a)));
        let pins = rungs(&leashes, &axis).into_iter().filter(|rung| rung.is_pinned);
        let found = pins.map(|rung| ends(&leashes, &rung)).map(|[p, q]| norm(q - p)).fold(f64::INFINITY, f64::min);
        let nearest = gaps.fold(f64::INFINITY, f64::min);
        assert!((found - nearest).abs() <= 1e-8 * nearest + 1e-15 * offset, "seed {seed}: {found} for {nearest}");
    }
}

/// Two straight stretches of lead meet at a corner, and a single step of diffusion rounds it by a known exponential.
#[test]
fn a_corner_is_evened_out_as_the_equation_says() {
    let rung = |a: f64, b: f64| Rung { at: [a, b], station: a, radius: 1.0, is_pinned: b == 0.0 && a == 0.0 };
    let end = Rung { is_pinned: true, ..rung(200.0, 150.0) };
    let mut walk = even::Walk::default();
    walk.extend(&[rung(0.0, 0.0), rung(100.0, 100.0), end]);
    let path = walk.path;
    // The slope of the lead goes from 0 to 1/3 at a travel of 200.
    let exact = |past: f64| (past.max(0.0) + 0.5 * even::PLAIN * (-past.abs() / even::PLAIN).exp()) / 3.0;
    assert!(path.len() > 8);
    for [a, b] in path {
        assert!((a - b - exact(a + b - 200.0)).abs() < 0.1 * exact(0.0), "{a}, {b}");
    }
}

#[test]
fn the_walk_keeps_its_pins_and_never_goes_back() {
    each_shape(|name, leashes, axis, rungs| {
        let path = axis.square_path(leashes);
        let noise = 1e-9 * (path[path.len() - 1][0] + path[path.len() - 1][1]);
        assert!(path.is_sorted_by(|p, q| p[0] <= q[0] + noise && p[1] <= q[1] + noise), "{name}");
        assert!(rungs[1..].iter().all(|rung| !rung.is_pinned || path.contains(&rung.at)), "{name}");
    });
}
