//! Sections are square to the centerline, in round ponds too.

use std::f64::consts::TAU;

use geoleash::geo_types::{Coord, LineString};
use geoleash::{Pair, Spacing};
use geoleash_shapes::{Large, hard, small, winding};
use rayon::prelude::*;

/// The median angle, in degrees, by which the sections of a polygon miss being square to its centerline.
fn lean(ring: &LineString) -> f64 {
    let sections = Pair::from_ring(ring).unwrap().sections(Spacing::Count(101)).unwrap();
    let leans = sections[1..100].iter().map(|section| {
        let (way, (x, y)) =
            (section.line[section.line.0.len() - 1] - section.line[0], section.heading.to_radians().sin_cos());
        ((way.x * x + way.y * y) / way.x.hypot(way.y)).abs().asin().to_degrees()
    });
    let mut leans: Vec<f64> = leans.collect();
    leans.sort_by(f64::total_cmp);
    leans[49]
}

/// A regular polygon at any angle, far from the origin. Each radius is off by up to the part `noise`.
fn pond(corners: u32, noise: f64) -> LineString {
    let mut rng = fastrand::Rng::with_seed(corners.into());
    let turn = rng.f64();
    let corner = |k: u32| {
        let (y, x) = (TAU * (f64::from(k) / f64::from(corners) + turn)).sin_cos();
        Coord { x: 5e5, y: 5e6 } + Coord { x, y } * 50. * (1. + noise * (2. * rng.f64() - 1.))
    };
    (0..corners).map(corner).collect()
}

#[test]
fn regular_ponds_have_square_sections() {
    for corners in 3..=100 {
        // With an odd number, no corner is opposite another, and the centerline has a kink.
        let (found, allowed) =
            (lean(&pond(corners, 0.)), if corners % 2 == 0 { 0.01 } else { 45. / f64::from(corners) });
        assert!(found <= allowed, "{corners} corners: {found}°");
    }
}

#[test]
fn round_ponds_as_people_draw_them_have_nearly_square_sections() {
    for (corners, noise) in (12..=200).flat_map(|corners| [1e-6, 1e-3, 1e-2].map(|noise| (corners, noise))) {
        let found = lean(&pond(corners, noise));
        assert!(found <= 10., "{corners} corners, off by {noise}: {found}°");
    }
}

/// The extra length of a finely serrated half must not make the other bank lag, though the axis is one straight edge.
#[test]
fn a_bank_that_is_finely_rough_in_part_tilts_no_section() {
    let teeth = (0..=50_000).map(|k| (0.01 * f64::from(k), 10. + 0.01 * f64::from(k % 2)));
    let pair = Pair::new(&teeth.chain([(1000., 10.)]).collect(), &vec![(0., 0.), (1000., 0.)].into()).unwrap();
    for section in pair.sections(Spacing::Count(500)).unwrap() {
        assert!((section.line[0].x - section.line[1].x).abs() < 0.5, "{section:?}");
    }
}

#[test]
fn no_section_is_over_a_tenth_longer_than_the_distance() {
    let shapes = (0..3000).into_par_iter().flat_map_iter(|seed| [small(seed), winding(seed), hard(seed)]);
    let over = shapes.chain(Large::ALL.map(|family| family.shape(1000))).filter(|shape| {
        let pair = Pair::new(&shape.a, &shape.b).unwrap();
        let sections = pair.sections_along(geoleash::Along::Banks, Spacing::Count(300)).unwrap();
        let widest = sections.iter().map(|section| section.width).fold(pair.centerline().unwrap().max_width, f64::max);
        assert!(widest <= 1.1 * pair.distance(), "{}: {widest} for {}", shape.name, pair.distance());
        widest > 1.09 * pair.distance()
    });
    assert!(over.count() > 100, "too few shapes come to the limit");
}
