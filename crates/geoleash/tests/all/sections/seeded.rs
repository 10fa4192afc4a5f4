//! Seeded shapes of every family.

use geo::{Coord, Distance, Euclidean, Intersects, Point, Polygon};
use geoleash::frechet::{exact, tight};
use geoleash::{Along, Pair, Section, Spacing};
use geoleash_shapes::{Large, Shape, Small, hard, small};
use rayon::prelude::*;

use super::judge::Judge;

fn pair(shape: &Shape) -> Pair {
    Pair::new(&shape.a, &shape.b).unwrap()
}

fn turn_and_move(shape: &Shape, angle: f64, offset: Coord) -> Shape {
    let (sin, cos) = angle.sin_cos();
    shape.map(|p| Coord { x: cos * p.x - sin * p.y, y: sin * p.x + cos * p.y } + offset)
}

#[track_caller]
fn assert_through(shape: &Shape, section: &Section, point: Coord) {
    let missed = Euclidean.distance(&Point(point), &section.line);
    assert!(missed < 1e-6, "{}: {section:?} misses {point:?} by {missed}", shape.name);
}

#[test]
fn small_polygons() {
    // Rare kinds: a cap along a spit, slivers beside an end, and lattices on which a search lands exactly on a tip.
    let rare = [1543, 2685, 2813, 2965, 4799, 5333, 6109, 6415, 7646, 9037];
    // Spikes of land at a shared end, and caps that run along one.
    let spikes = [7093, 11229, 12869, 14877, 20093, 24693, 37637];
    // A centerline along a cap, leashes behind a sliver, and caps along a spit that the centerline must go round.
    let hidden = [1925, 10669, 20301, 40629, 44677, 74165, 13837, 20981, 55805];
    // Needles of water that open into the shape.
    let mouths = [8173, 28589, 38037, 45509, 59653];
    // A cap that faces land, with water beyond that.
    let facing = [3800, 99080];
    let seeds = (0..1200).into_par_iter().chain(rare).chain(spikes).chain(hidden).chain(mouths).chain(facing);
    let shapes = seeds.map(small).chain((0..100).into_par_iter().map(hard));
    shapes.for_each(|shape| {
        let pair = pair(&shape);
        Judge::new(&shape.name, &pair).all(23);
        assert!(shape.name.starts_with("needles") || pair.doubtful_place() == Ok(None), "{}", shape.name);
    });
}

/// The slow way to the figures is through many sections, each found on its own.
#[test]
fn the_widths_of_the_centerline_are_those_of_its_sections() {
    // On a grid the centerline can run along leashes that overlap, and then the width there is not one number.
    let families = [Small::Tangled, Small::Star, Small::Convex, Small::Spiral];
    (0..240).into_par_iter().map(|seed| families[seed as usize % 4].shape(seed)).for_each(|shape| {
        let (pair, name) = (pair(&shape), &shape.name);
        let (found, sections) = (pair.centerline().unwrap(), pair.sections(Spacing::Count(20_001)).unwrap());
        let leash = |a: f64, b: f64| {
            let outline = pair.leashes().outline();
            pair.leashes().length(outline.a().position_at(a), outline.b().position_at(b))
        };
        let widths: Vec<f64> = sections.iter().map(|section| leash(section.station_a, section.station_b)).collect();
        assert!(sections.iter().zip(&widths).all(|(section, width)| (section.width - width).abs() < 1e-7), "{name}");
        let mean = (widths.iter().sum::<f64>() - widths[0].midpoint(widths[20_000])) / 20_000.;
        assert!((found.mean_width / mean - 1.).abs() < 0.005, "{name}: {} and not {mean}", found.mean_width);
        assert!(widths.iter().all(|&width| width <= found.max_width * (1. + 1e-5)), "{name}: {}", found.max_width);
    });
}

/// Slivers can mislead the centerline, but sections are leashes wherever it runs.
#[test]
fn sections_hold_among_slivers() {
    (0..2000).into_par_iter().map(|k| small(8 * k + 5)).for_each(|shape| {
        assert!(shape.name.starts_with("needles"));
        let pair = pair(&shape);
        Judge::new(&shape.name, &pair).sections(&pair.sections(Spacing::Count(23)).unwrap());
    });
}

/// Nearly all of them are right, and the check finds the others. It doubts under 2%, mostly where a cap lies on a bank.
#[test]
fn a_centerline_among_slivers_is_right_or_in_doubt() {
    let misled = [1074, 1811, 2676, 2832, 3081, 7322, 12891, 14009, 15708, 16114, 16469, 18287];
    let doubts = (0..1500).into_par_iter().chain(misled).map(|k| small(8 * k + 5)).filter(|shape| {
        let pair = pair(shape);
        let is_in_doubt = pair.doubtful_place().unwrap().is_some();
        if !is_in_doubt {
            Judge::new(&shape.name, &pair).centerline();
        }
        is_in_doubt
    });
    assert!(doubts.count() <= misled.len() + 1500 / 50);
}

/// A shape on a grid, turned, so that its right angles and straight sides are right and straight but for rounding.
fn turned(seed: u64) -> Shape {
    let family = [Small::Pixels, Small::Pixels, Small::Lattice, Small::OneEdge][seed as usize % 4];
    let offset = if seed.is_multiple_of(3) { Coord { x: 5e5, y: 4e6 } } else { Coord::zero() };
    turn_and_move(&family.shape_up_to(seed, 16), seed as f64, offset)
}

#[test]
fn turned_grids() {
    (0..1200).into_par_iter().map(turned).for_each(|shape| Judge::new(&shape.name, &pair(&shape)).all(23));
}

#[test]
fn a_section_goes_through_any_point_of_the_boundary() {
    (0..3000).into_par_iter().map(turned).for_each(|shape| {
        let ring = shape.ring();
        let points: Vec<_> = ring.lines().flat_map(|edge| [edge.start, (edge.start + edge.end) / 2.0]).collect();
        for (point, section) in points.iter().zip(pair(&shape).sections_at(&points).unwrap()) {
            assert_through(&shape, &section, *point);
        }
    });
}

#[test]
fn ends_that_are_nearly_flat_far_from_the_origin() {
    (0..600).into_par_iter().for_each(|seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let [first, last] =
            [-1.0, 1.0].map(|side| (side * (1.0 + 10f64.powf(-4.0 - 2.0 * rng.f64())), rng.f64() - 0.5));
        let [a, b] = [-1.0, 1.0].map(|y| vec![first, (-1.0, y), (1.0, y), last]);
        let square = Shape::new(format!("square {seed}"), a, b);
        let shape = turn_and_move(&square, seed as f64, Coord { x: 1e7, y: 1e7 });
        Judge::new(&shape.name, &pair(&shape)).centerline();
    });
}

#[test]
fn large_families() {
    Large::ALL.par_iter().map(|family| family.shape(120)).for_each(|shape| {
        let pair = pair(&shape);
        Judge::new(&shape.name, &pair).all(41);
        assert_eq!(pair.doubtful_place(), Ok(None), "{}", shape.name);
    });
}

#[test]
fn a_section_goes_through_any_point_inside_and_none_outside() {
    (0..400).into_par_iter().for_each(|seed| {
        let (shape, mut rng) = (small(seed), fastrand::Rng::with_seed(seed));
        let (pair, ring) = (pair(&shape), shape.ring());
        let mut vertex = || ring[rng.usize(..ring.0.len())];
        let mut points: Vec<_> = (0..20).map(|_| (vertex() + vertex() + vertex()) / 3.0).collect();
        points.extend((0..5).map(|_| vertex()));
        let polygon = Polygon::new(ring.clone(), Vec::new());
        let mut sections = Vec::new();
        for (point, section) in points.iter().zip(pair.sections_through(&points).unwrap()) {
            let Some(section) = section else {
                assert!(!polygon.intersects(point), "{}: no section through {point:?}", shape.name);
                continue;
            };
            assert_through(&shape, &section, *point);
            sections.push(section);
        }
        sections.sort_by(|p, q| (p.station_a, p.station_b).partial_cmp(&(q.station_a, q.station_b)).unwrap());
        let judge = Judge::new(&shape.name, &pair);
        judge.sections(&sections);
        judge.stations(&sections);
    });
}

#[test]
fn the_tight_matching_never_steps_back() {
    (0..400).into_par_iter().map(small).for_each(|shape| {
        let pair = pair(&shape);
        let matching = tight::matching(pair.leashes(), &exact::distance(pair.leashes()));
        assert!(matching.longest_step_back(pair.leashes().outline()) <= 1e-12 * shape.magnitude(), "{}", shape.name);
    });
}

#[test]
fn nothing_depends_on_the_number_of_threads() {
    for family in [Large::Meander, Large::Lake, Large::Bays, Large::HardNecks] {
        let shape = family.shape(3000);
        let [one, three] = [1, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let pair = Pair::from_ring(&shape.ring()).unwrap();
                let sections =
                    [Along::Centerline, Along::Banks].map(|along| pair.sections_along(along, Spacing::Count(300)));
                (pair.matching(), sections, pair.centerline(), pair.morph(4))
            })
        });
        assert!(one == three, "{}", shape.name);
    }
}
