//! The areas between polygons, which split, open, vanish and come.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo::{Area, Validation};
use geo_types::{Coord, LineString, Polygon};
use geoleash_change::{Change, Options, Spacing, Survey};

/// A star-shaped ring, whose vertices are on a `grid` if that is not 0.
fn star(rng: &mut Rng, centre: Coord, radius: f64, grid: f64) -> LineString {
    let count = rng.u32(8..30);
    let mut ring: LineString = (0..count)
        .map(|k| {
            let ((sin, cos), length) =
                ((TAU * f64::from(k) / f64::from(count)).sin_cos(), radius * (0.7 + 0.3 * rng.f64()));
            centre + [cos, sin].map(|v| if grid > 0.0 { (v * length / grid).round() * grid } else { v * length }).into()
        })
        .collect();
    if rng.bool() {
        ring.0.reverse();
    }
    ring.close();
    ring
}

#[test]
fn gained_less_lost_is_the_difference_of_the_areas() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let (origin, grid) = ([0.0, 5e6][rng.usize(..2)], [0.0, 2.0][rng.usize(..2)]);
        let mut lakes = || -> Vec<Polygon> {
            let lake = |k: i32| {
                let centre = Coord { x: origin + f64::from(250 * k + rng.i32(0..20)), y: origin };
                let holes = Vec::from_iter(rng.bool().then(|| star(&mut rng, centre, 50.0, grid)));
                (k == 0 || rng.bool()).then(|| Polygon::new(star(&mut rng, centre, 100.0, grid), holes))
            };
            (0..3).filter_map(lake).collect()
        };
        let dates = Vec::from_iter((0..2 + seed % 3).map(|_| lakes()));
        let surveys = (2000..).zip(&dates).map(|(year, lakes)| Survey::polygons(lakes.clone()).dated(year.into()));
        let change = Change::new(surveys.collect(), &Options::default().spacing(Spacing::Count(10))).unwrap();
        let area = |date: usize| dates[date].iter().map(Area::unsigned_area).sum::<f64>();
        for date in 1..dates.len() {
            let sum: f64 = change.lenses().iter().filter(|lens| lens.to == date).map(|lens| lens.area).sum();
            assert!((sum - (area(date) - area(date - 1))).abs() < 1e-9 * area(date), "seed {seed}");
        }
        for lens in change.lenses() {
            assert!(lens.polygon.is_valid(), "seed {seed}: {lens:?}");
            assert!((lens.polygon.signed_area() - lens.area.abs()).abs() < 1e-6, "seed {seed}");
        }
    }
}
