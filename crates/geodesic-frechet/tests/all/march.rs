//! The march, against the tight matching that it stands in for.

use std::f64::consts::{PI, TAU};

use geo_types::{Coord, LineString};
use geodesic_frechet::{exact, tight};
use geodesic_poly::plane::{left, norm};
use geodesic_poly::{Leashes, Matching, Side};
use geoleash_shapes::{Shape, hard, small};

use crate::prepare;
use crate::tight::{assert_optimal, mean};

/// Two curves along a wave, from a hairline to a pond apart. They share their ends or have caps, and are drawn with few
/// vertices or many, at the same places or at their own.
fn lens(seed: u64) -> Shape {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (width, bend, waves) = (10_f64.powf(2.0 - 7.0 * rng.f64().powi(2)), 8.0 * rng.f64(), 2.0 * rng.f64());
    let (caps, ripple, noise) = (f64::from(rng.u8(..3) / 2), f64::from(rng.u8(..3)) * 0.3, rng.f64().powi(6));
    let (offset, edges, is_even) = ([0.0, 4e6][rng.usize(..2)], rng.u32(2..120), rng.bool());
    let [a, b] = [-0.3, 0.7].map(|side| -> LineString {
        let edges = if is_even { edges } else { rng.u32(2..120) };
        let at = |k: u32| {
            let (is_end, jitter) = (k == 0 || k == edges, if is_even { 0.0 } else { 0.9 * (rng.f64() - 0.5) });
            let t = (f64::from(k) + if is_end { 0.0 } else { jitter }) / f64::from(edges);
            let bulge =
                if is_end { 0.0 } else { (PI * t).sin() * (1.0 + ripple * (19.0 * t).sin() + noise * rng.f64()) };
            let y = bend * (TAU * waves * t).sin() * if is_even { 1.0 } else { (width / 10.0).min(1.0) };
            (offset + 100.0 * t, offset + y + side * width * (caps + bulge))
        };
        (0..=edges).map(at).collect()
    });
    Shape::new(format!("lens {seed}"), a, b)
}

fn march(leashes: &Leashes) -> Option<Matching> {
    tight::march(leashes, &exact::distance(leashes))
}

#[test]
fn it_is_optimal_and_about_as_short_as_the_tight_matching() {
    let (mut marched, mut worst) = (0, (0.0, String::new()));
    for shape in (0..4000).map(lens).filter(Shape::is_valid).chain((0..4000).map(small)).chain((0..300).map(hard)) {
        let leashes = prepare(&shape);
        let Some(matching) = march(&leashes) else { continue };
        let distance = exact::distance(&leashes);
        assert_optimal(&shape, &leashes, &matching, distance.value);
        let ratio = mean(&leashes, &matching) / mean(&leashes, &tight::matching(&leashes, &distance));
        if ratio > worst.0 {
            worst = (ratio, shape.name);
        }
        marched += 1;
    }
    assert!(marched > 1000 && worst.0 <= 1.02, "{marched} marched, at worst {worst:?}");
}

#[test]
fn swapping_the_curves_swaps_its_steps() {
    for shape in (0..1000).map(lens).filter(Shape::is_valid) {
        let swapped = prepare(&shape.swapped());
        let back = march(&swapped).map(|matching| Matching::new(matching.steps().iter().map(|&(s, t)| (t, s))));
        assert!(march(&prepare(&shape)) == back, "{}", shape.name);
    }
}

#[test]
fn it_crosses_long_parallel_edges_squarely() {
    // The second curve is the first, moved by 1 to its left, with a mitred corner.
    let (turn, mitre) = (0.3_f64, 0.15_f64.tan());
    let ahead = Coord::from((turn.cos(), turn.sin()));
    let a = vec![Coord::from((-100.0, 0.0)), Coord::zero(), ahead * 100.0];
    let b = vec![Coord::from((-100.0, 1.0)), Coord::from((-mitre, 1.0)), ahead * 100.0 + left(ahead)];
    let leashes = prepare(&Shape::new("bend", a, b));
    let matching = march(&leashes).unwrap();
    let ends =
        matching.steps().iter().map(|&(s, t)| [leashes.curve(Side::A).point_at(s), leashes.curve(Side::B).point_at(t)]);
    let square: Vec<_> = ends.filter(|&[p, q]| (norm(q - p) - 1.0).abs() < 1e-12).map(|[p, _]| p.x).collect();
    assert!(square.iter().any(|x| (-1.0..0.0).contains(x)) && square.iter().any(|x| (0.0..1.0).contains(x)));
    assert!(mean(&leashes, &matching) < 1.0001);
}

#[test]
fn it_declines_a_fan() {
    let arc: LineString = (0..=60).map(|k| (PI * f64::from(k) / 60.0).sin_cos()).map(|(y, x)| (x, y)).collect();
    let hub = arc.coords().map(|&p| p * 0.1).collect::<LineString>();
    let band = arc.coords().map(|&p| p * 0.8).collect::<LineString>();
    assert!(march(&prepare(&Shape::new("hub", arc.clone(), hub))).is_none());
    assert!(march(&prepare(&Shape::new("band", arc, band))).is_some());
}

#[test]
fn it_declines_pixels() {
    let stairs =
        |gap: f64| (0..40).map(|k| (f64::from(3 * ((k + 1) / 2)), f64::from(k / 2) + gap)).collect::<LineString>();
    assert!(march(&prepare(&Shape::new("stairs", stairs(0.0), stairs(5.0)))).is_none());
}
