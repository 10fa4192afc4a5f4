//! Each stage against a slow twin.

use geo_types::Coord;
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
        check(&name, &leashes, &axis, &feet::rungs(&axis, &axis.banks(leashes.outline())));
    }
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

#[test]
fn the_nearest_points_of_two_curves_are_pinned() {
    let mut checked = 0;
    each_shape(|name, leashes, axis, rungs| {
        let ([a, b], noise) =
            (SIDES.map(|side| leashes.curve(side)), 100.0 * axis.banks(leashes.outline())[0].rounding);
        let least = |own: &Curve, other: &Curve, step: usize| {
            own.points().iter().step_by(step).map(|&p| gap(p, other)).fold(f64::INFINITY, f64::min)
        };
        let (nearest, at_ends) =
            (least(a, b, 1).min(least(b, a, 1)), least(a, b, a.edges()).min(least(b, a, b.edges())));
        // The way from an end may lead over land.
        if nearest < 0.99 * at_ends && !axis.banks(leashes.outline())[0].caps.can_hide() {
            let pins = rungs.iter().filter(|rung| rung.is_pinned).map(|rung| ends(leashes, rung));
            let found = pins.map(|[p, q]| norm(q - p)).fold(f64::INFINITY, f64::min);
            assert!((found - nearest).abs() <= 1e-9 * nearest + noise, "{name}: {found} for {nearest}");
            checked += 1;
        }
    });
    assert!(checked > 50, "{checked}");
}

/// Two straight stretches of lead meet at a corner, and a single step of diffusion rounds it by a known exponential.
#[test]
fn a_corner_is_evened_out_as_the_equation_says() {
    let rung = |a: f64, b: f64| Rung { at: [a, b], station: a, radius: 1.0, is_pinned: b == 0.0 && a == 0.0 };
    let end = Rung { is_pinned: true, ..rung(200.0, 150.0) };
    let path = even::even_out(&[rung(0.0, 0.0), rung(100.0, 100.0), end]);
    // The slope of the lead goes from 0 to 1/3 at a travel of 200.
    let exact = |past: f64| (past.max(0.0) + 0.5 * even::PLAIN * (-past.abs() / even::PLAIN).exp()) / 3.0;
    assert!(path.len() > 8);
    for [a, b] in path {
        assert!((a - b - exact(a + b - 200.0)).abs() < 0.1 * exact(0.0), "{a}, {b}");
    }
}

#[test]
fn the_walk_keeps_its_pins_and_never_goes_back() {
    each_shape(|name, _, _, rungs| {
        let path = even::even_out(rungs);
        let noise = 1e-9 * (path[path.len() - 1][0] + path[path.len() - 1][1]);
        assert!(path.is_sorted_by(|p, q| p[0] <= q[0] + noise && p[1] <= q[1] + noise), "{name}");
        assert!(rungs.iter().all(|rung| !rung.is_pinned || path.contains(&rung.at)), "{name}");
    });
}
