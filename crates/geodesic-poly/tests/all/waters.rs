//! Paths among islands against the visibility graph.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use geo_types::{Coord, Line, LineString, Polygon, coord, wkt};
use geodesic_poly::plane::{bounds, covers, is_on, lerp, magnitude, project, rounding};
use geodesic_poly::region::Region;
use geodesic_poly::{ErrorKind, Paths, Water};
use geoleash_shapes::{Large, Sightlines, lake, small, winding};
use rayon::prelude::*;

use crate::{gap, length};

fn rings(polygon: &Polygon) -> Vec<&LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors()).collect()
}

fn edges(polygon: &Polygon) -> Vec<Line> {
    rings(polygon).into_iter().flat_map(LineString::lines).collect()
}

fn is_wet(polygon: &Polygon, p: Coord) -> bool {
    edges(polygon).into_iter().any(|edge| is_on(p, edge))
        || rings(polygon).iter().filter(|ring| covers(&ring.0, p)).count() == 1
}

/// Vertices, middles of edges and of chords, and points anywhere near. Some are ashore.
fn points(polygon: &Polygon, rng: &mut Rng, count: usize) -> Vec<Coord> {
    let (edges, (low, high)) = (edges(polygon), bounds(polygon.exterior().coords().copied()));
    let point = |k: usize| {
        let [edge, other] = [(); 2].map(|()| edges[rng.u32(..edges.len() as u32) as usize]);
        let mut within = |low: f64, high: f64| low + (high - low) * (1.2 * rng.f64() - 0.1);
        match k % 4 {
            0 => edge.start,
            1 => lerp(edge.start, edge.end, 0.5),
            2 => lerp(edge.start, other.start, 0.5),
            _ => coord! { x: within(low.x, high.x), y: within(low.y, high.y) },
        }
    };
    (0..count).map(point).collect()
}

/// Every kind of query on the sites nearest to some points.
fn check(polygon: &Polygon, seed: u64, count: usize) {
    let (water, twin) = (Water::new(polygon).unwrap(), Sightlines::new(polygon));
    let points = points(polygon, &mut Rng::with_seed(seed), count);
    let sites: Vec<Coord> = points.iter().map(|&p| water.nearest_point(p).unwrap()).collect();
    for (&p, &site) in points.iter().zip(&sites) {
        assert_eq!(water.contains(p), is_wet(polygon, p), "seed {seed}: {p:?}");
        assert!(is_wet(polygon, site) && (site == p) == water.contains(p), "seed {seed}: {p:?}");
    }
    let wanted = twin.lengths(&sites);
    let check_path = |paths: &Paths, target: usize, ends: [Coord; 2], wanted: f64| {
        let line = paths.line(target).0;
        for found in [paths.lengths()[target], length(&line)] {
            assert!((found - wanted).abs() <= 1e-9 * wanted, "seed {seed}: {found} for {wanted} on {line:?}");
        }
        assert_eq!([line[0], line[line.len() - 1]], ends, "seed {seed}");
        assert!(line.windows(2).all(|leg| twin.sees(leg[0], leg[1])), "seed {seed}: {line:?} is on land");
        let named = paths.vertices(target).into_iter().map(|v| rings(polygon)[v.ring][v.index]);
        assert_eq!(Vec::from_iter(named), line[1..line.len() - 1], "seed {seed}");
    };
    for (from, &source) in sites.iter().enumerate() {
        let row = water.paths(&[source], &sites).unwrap();
        for (to, &target) in sites.iter().enumerate() {
            check_path(&row, to, [source, target], wanted[from][to]);
            check_path(&water.paths(&[source], &[target]).unwrap(), 0, [source, target], wanted[from][to]);
        }
    }
    for sources in [2, count / 2] {
        let all = water.paths(&sites[..sources], &sites).unwrap();
        for (to, &target) in sites.iter().enumerate() {
            let least = wanted[to][..sources].iter().copied().fold(f64::INFINITY, f64::min);
            let one = water.paths(&sites[..sources], &[target]).unwrap();
            check_path(&all, to, [sites[all.source(to)], target], least);
            check_path(&one, 0, [sites[one.source(0)], target], least);
        }
    }
}

#[test]
fn small_lakes_agree_with_the_visibility_graph() {
    (0..5000).into_par_iter().for_each(|seed| check(&lake(seed, 70), seed, 10));
}

#[test]
fn lakes_with_many_islands_agree_with_the_visibility_graph() {
    (0..60).into_par_iter().for_each(|seed| check(&lake(seed, 400), seed, 24));
}

#[test]
fn polygons_without_holes_agree_with_the_visibility_graph() {
    let shapes = (0..800).map(small).chain((0..100).map(winding)).chain(Large::ALL.map(|family| family.shape(100)));
    shapes.zip(0..).for_each(|(shape, seed)| check(&Polygon::new(shape.ring(), Vec::new()), seed, 8));
}

/// Each of two sources can seem the nearer at one tip, by rounding, and so must not stop the other's paths there.
#[test]
fn sources_that_tie_pass_teeth_whose_tips_are_almost_in_line() {
    let mut rng = Rng::with_seed(1);
    for case in 0..5000 {
        let (sin, cos) = (TAU * rng.f64()).sin_cos();
        let mut at = |(x, y): (f64, f64)| {
            let y = y + 1e-8 * rng.f64();
            coord! { x: x * cos - y * sin, y: x * sin + y * cos }
        };
        let teeth = |tips: [f64; 2], y: f64| tips.map(|x| [(x + 0.4 * y, y), (x, 0.0), (x - 0.4 * y, y)]).concat();
        let ring = [teeth([1.0, 3.0], -1.0), vec![(9.0, 0.0)], teeth([4.0, 2.0], 1.0), vec![(-9.0, 0.0)]].concat();
        let polygon = Polygon::new(ring.into_iter().map(&mut at).collect(), Vec::new());
        let sites = [(0.0, 0.0), (0.0, 0.0), (5.0, 0.0)].map(at);
        let wanted = &Sightlines::new(&polygon).lengths(&sites)[2];
        let (water, wanted) = (Water::new(&polygon).unwrap(), wanted[0].min(wanted[1]));
        let found = water.paths(&sites[..2], &sites[2..]).unwrap().lengths()[0];
        assert!((found - wanted).abs() <= 1e-9 * wanted, "case {case}: {found} for {wanted}");
    }
}

/// Between two squares of a grid, exponentially many paths tie but for rounding.
#[test]
fn paths_among_thousands_of_islands_are_as_long_both_ways() {
    for (side, axis) in [(0.5, (1.0, 0.0)), (0.9, (0.8, 0.6)), (0.05, (0.28, 0.96)), (0.999, (0.6, 0.8))] {
        let square = |x: f64, y: f64, side: f64| {
            let corners = [(x, y), (x + side, y), (x + side, y + side), (x, y + side)];
            LineString::from_iter(corners.map(|(x, y)| (axis.0 * x - axis.1 * y, axis.1 * x + axis.0 * y)))
        };
        let islands = (0..2500).map(|k| square(f64::from(k / 50), f64::from(k % 50), side));
        let polygon = Polygon::new(square(-1.0, -1.0, 52.0), islands.collect());
        let water = Water::new(&polygon).unwrap();
        let points = points(&polygon, &mut Rng::with_seed(1), 12);
        let sites: Vec<Coord> = points.iter().map(|&p| water.nearest_point(p).unwrap()).collect();
        sites.par_iter().for_each(|&source| {
            for (&there, &target) in water.paths(&[source], &sites).unwrap().lengths().iter().zip(&sites) {
                let back = water.distance(target, source).unwrap();
                assert!((there - back).abs() <= 1e-9 * back, "{there} and {back} among squares of {side}");
            }
        });
    }
}

#[test]
fn a_path_round_a_smooth_island_follows_its_shore() {
    const VERTICES: usize = 20_000;
    let circle = |radius: f64| {
        let angles = (0..VERTICES).map(|k| TAU * k as f64 / VERTICES as f64);
        LineString::from_iter(angles.map(|angle| (radius * angle.cos(), radius * angle.sin())))
    };
    let (island, water) = (circle(1.0), Water::new(&Polygon::new(circle(1.2), vec![circle(1.0)])).unwrap());
    let paths = water.paths(&island.0[..1], &island.0).unwrap();
    for (k, found) in paths.lengths().iter().enumerate() {
        let wanted = k.min(VERTICES - k) as f64 * 2.0 * (PI / VERTICES as f64).sin();
        assert!((found - wanted).abs() <= 1e-9 * wanted, "{found} for {wanted}");
    }
    assert_eq!(paths.line(9000).0, island.0[..=9000]);
}

#[test]
fn the_largest_and_the_smallest_coordinates_work() {
    for (seed, power) in (0..100).flat_map(|seed| [(seed, -240), (seed, 300)]) {
        // A power of two keeps the rings valid.
        let (polygon, scale) = (lake(seed, 70), 2_f64.powi(power));
        let mut rings = rings(&polygon).into_iter().map(|ring| ring.coords().map(|&p| p * scale).collect());
        check(&Polygon::new(rings.next().unwrap(), rings.collect()), seed, 6);
    }
}

#[test]
fn many_lakes_have_rings_that_touch() {
    let is_touching = |&seed: &u64| !Region::new(&lake(seed, 70)).unwrap().touches().is_empty();
    assert!((0..200).filter(is_touching).count() > 60);
}

#[test]
fn a_point_ashore_goes_to_the_nearest_edge() {
    // The last family has needles, which are too thin to hold a point.
    for seed in (0..1000).filter(|seed| seed % 4 != 3) {
        let polygon = lake(seed, 70);
        let (water, allowed) = (Water::new(&polygon).unwrap(), 2.0 * rounding(magnitude(&polygon.exterior().0)));
        for (k, p) in points(&polygon, &mut Rng::with_seed(seed), 20).into_iter().enumerate() {
            let gaps = edges(&polygon).into_iter().map(|edge| project(p, edge.start, edge.end).distance);
            let wanted = if is_wet(&polygon, p) { 0.0 } else { gaps.fold(f64::INFINITY, f64::min) };
            assert!((gap(p, water.nearest_point(p).unwrap()) - wanted).abs() <= allowed, "seed {seed}: {p:?}");
            // The middle of an edge is accepted however it was rounded.
            assert!(k % 4 != 1 || water.distance(p, p) == Ok(0.0), "seed {seed}: {p:?}");
        }
    }
}

#[test]
fn bad_queries_are_refused() {
    let water = Water::new(&wkt!(POLYGON((0. 0., 9. 0., 9. 9., 0. 9.), (3. 3., 6. 3., 6. 6., 3. 6.)))).unwrap();
    let [wet, dry, bad] = [1.0, 4.0, f64::NAN].map(|x| coord! { x: x, y: 4.0 });
    assert_eq!(water.distance(wet, dry).unwrap_err().to_string(), "the point is outside the polygon at (4, 4)");
    assert_eq!(water.shortest_path(bad, wet).unwrap_err().kind(), &ErrorKind::BadQuery);
    assert_eq!(water.nearest_point(bad).unwrap_err().kind(), &ErrorKind::BadQuery);
    assert_eq!(water.paths(&[], &[wet]).unwrap_err().kind(), &ErrorKind::NoSource);
    assert!(!water.contains(bad) && water.paths(&[wet], &[]).unwrap().lengths().is_empty());
}

#[test]
fn paths_by_example() {
    let cases = [
        (
            "through the point where an island touches the outline",
            wkt!(POLYGON((0. 0., 8. 0., 8. 9., 0. 9.), (4. 0., 6. 8., 2. 8.))),
            wkt!(LINESTRING(1. 4., 7. 4.)),
        ),
        (
            "between pixels that meet at corners",
            wkt!(POLYGON((0. 0., 5. 0., 5. 5., 0. 5.), (1. 1., 2. 1., 2. 2., 1. 2.), (2. 2., 3. 2., 3. 3., 2. 3.))),
            wkt!(LINESTRING(1. 2.5, 3. 1.)),
        ),
        (
            "along a shore with repeated and collinear vertices",
            wkt!(POLYGON((0. 0., 0. 9., 9. 9., 9. 0.), (2. 2., 2. 2., 4. 2., 7. 2., 7. 8., 2. 8.))),
            wkt!(LINESTRING(2. 3., 7. 4.)),
        ),
        (
            "out of the bay of an island",
            wkt!(POLYGON((0. 0., 9. 0., 9. 9., 0. 9.), (1. 1., 7. 1., 7. 7., 5. 7., 5. 3., 3. 3., 3. 8., 1. 8.))),
            wkt!(LINESTRING(4. 4., 4. 0.)),
        ),
    ];
    let blocks = cases.map(|(name, polygon, ends)| {
        let water = Water::new(&polygon).unwrap();
        let paths = water.paths(&ends.0[..1], &ends.0[1..]).unwrap();
        let line = Vec::from_iter(paths.line(0).coords().map(Coord::x_y));
        let vertices = Vec::from_iter(paths.vertices(0).iter().map(|v| (v.ring, v.index)));
        format!("{name}\n  length {:.6}\n  line {line:?}\n  vertices {vertices:?}", paths.lengths()[0])
    });
    insta::assert_snapshot!(blocks.join("\n"));
}
