//! The river: the main channel with its arms.

use std::f64::consts::TAU;

use geo::{Area, Contains, Coord, Distance, Euclidean, InterpolateLine, Point, Polygon, Rect};
use geoleash::network::{End, Ends};
use geoleash::{Network, Smoothing, Spacing};
use rayon::prelude::*;

use crate::judge::cross;
use crate::shapes::{seeded, turned};

#[test]
fn sections_cross_the_main_line_at_their_stations_and_never_each_other() {
    let has_arms = |seed: u64| {
        let water = seeded(seed);
        let network = Network::new(&water).unwrap();
        let (river, whole) = (network.river_water().polygon(), network.whole_water().polygon());
        let (area, outline) = (water.unsigned_area(), Polygon::new(river.exterior().clone(), Vec::new()));
        let held = whole.interiors().iter().filter(|island| outline.contains(&island[0]));
        assert_eq!(held.count(), river.interiors().len(), "seed {seed}");
        assert!((whole.unsigned_area() - area).abs() < 1e-6 * area, "seed {seed}");
        assert!(network.whole(water.exterior()).unwrap().distance() > 0.0);

        let (pair, slack) = (network.river().unwrap(), 1e-6 * area.sqrt());
        let smoothing = if seed.is_multiple_of(4) { Smoothing::Width } else { Smoothing::None };
        let pair = (*pair).clone().with_smoothing(smoothing).unwrap();
        let (line, sections) = (pair.centerline().unwrap().line, pair.sections(Spacing::Count(12)).unwrap());
        let dry = network.whole_water().islets().wet(&line).dry_length;
        assert!(dry < slack, "seed {seed}: {dry}");
        for (k, section) in sections.iter().enumerate() {
            let centre = Euclidean.point_at_distance_from_start(&line, section.station).unwrap();
            assert!(Euclidean.distance(centre, Point(section.centre)) < slack, "seed {seed}");
            let is_end = section.station == 0.0 || Euclidean.distance(centre, Point(line[line.0.len() - 1])) < slack;
            assert!(is_end || Euclidean.distance(&centre, &section.line) < slack, "seed {seed}, section {k}");
            let mut others = sections[..k].iter().flat_map(|other| other.line.lines());
            assert!(!others.any(|s| section.line.lines().any(|t| cross(s, t, slack))), "seed {seed}");
        }
        river.unsigned_area() > 1.01 * network.channels()[0].area()
    };
    assert!((0..600).into_par_iter().filter(|&seed| has_arms(seed)).count() > 100);
}

/// Long edges make long triangles, and an island near an end leads the most water round it.
#[test]
fn a_straight_river_runs_down_its_middle_wherever_its_island_is() {
    (0..300).into_par_iter().for_each(|seed| {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (length, half) = (1500.0 + 8000.0 * rng.f64(), 20.0 + 300.0 * rng.f64());
        let margin = half + 40.0 + rng.f64().powi(3) * (length / 2.0 - half);
        let centre = Coord { x: if rng.bool() { margin } else { length - margin }, y: 20.0 * rng.f64() - 10.0 };
        let corner = Coord { x: half, y: 5.0 + 20.0 * rng.f64() };
        let island = match rng.bool() {
            true => Rect::new(centre - corner, centre + corner).to_polygon().exterior().clone(),
            false => (0..12)
                .map(|k| (TAU * f64::from(k) / 12.0).sin_cos())
                .map(|(y, x)| centre + Coord { x: x * corner.x, y: y * corner.y })
                .collect(),
        };
        let water = Polygon::new(Rect::new((0.0, -50.0), (length, 50.0)).to_polygon().exterior().clone(), vec![island]);
        let angle = if seed.is_multiple_of(2) { 0.0 } else { rng.f64() };
        let found = Network::new(&turned(&water, angle)).unwrap().river().unwrap().centerline().unwrap();
        assert!((found.length / length - 1.0).abs() < 0.06, "seed {seed}: {} for {length}", found.length);
        assert!((found.median_width - 100.0).abs() < 1e-6, "seed {seed}: {}", found.median_width);
        let is_clear = |p: &&Coord| angle == 0.0 && (p.x - centre.x).abs() > 4.0 * half + 200.0;
        assert!(found.line.coords().filter(is_clear).all(|p| p.y.abs() < 1.0), "seed {seed}: {:?}", found.line);
    });
}

#[test]
fn an_end_that_is_given_alone_is_kept() {
    (0..200).into_par_iter().for_each(|seed| {
        let water = seeded(seed);
        let given = water.exterior()[seed as usize % water.exterior().0.len()];
        let mut ends = [Some(End::At(given)), None];
        ends.rotate_left(seed as usize % 2);
        let found = Network::with_ends(&water, Ends::Open(ends)).unwrap().river().unwrap().ends();
        let kept = [found.start, found.end][seed as usize % 2];
        assert!(Euclidean.distance(kept, given) < 1e-6 * water.unsigned_area().sqrt(), "seed {seed}");
    });
}

#[test]
fn an_island_that_touches_the_bank_is_no_end() {
    for x in [60.0, 150.0, 200.0, 330.0] {
        let island = vec![(x, 0.0), (x + 50.0, 60.0), (x - 50.0, 60.0)].into();
        let pond = Polygon::new(Rect::new((0.0, 0.0), (400.0, 100.0)).to_polygon().exterior().clone(), vec![island]);
        let ends = Network::new(&pond).unwrap().river().unwrap().ends();
        assert_eq!([ends.start.x_y(), ends.end.x_y()], [(0.0, 50.0), (400.0, 50.0)], "{x}");
    }
}

/// Two arms meet, and leave by a tongue at the side. At the width of the outline, that is a mere corner.
#[test]
fn a_braided_river_ends_where_its_water_does() {
    let outline = [(0., 20.), (45., 12.), (65., 0.), (110., 0.), (85., 15.), (65., 60.), (65., 900.), (0., 900.)];
    let island = [(10., 35.), (50., 30.), (40., 90.), (40., 600.), (15., 600.)];
    for mirror in [1.0, -1.0] {
        let ring = |points: &[(f64, f64)]| points.iter().map(|&(x, y)| (mirror * x, y)).collect();
        let river = Network::new(&Polygon::new(ring(&outline), vec![ring(&island)])).unwrap().river().unwrap();
        let mut ends = [river.ends().start.x_y(), river.ends().end.x_y()];
        ends.sort_by(|p, q| p.1.total_cmp(&q.1));
        assert_eq!(ends, [(mirror * 87.5, 0.0), (mirror * 32.5, 900.0)]);
    }
}
