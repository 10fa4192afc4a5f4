//! The tight matching belongs to the shape, and not to how it is given.

use std::f64::consts::PI;

use geo_types::{Coord, LineString};
use geodesic_frechet::{exact, tight};
use geodesic_poly::Side;
use geoleash_shapes::{Large, Shape, Small, hard, small};

use crate::prepare;

/// The stations on `a` and `b` at 101 even parts of the length travelled, as shares of that length.
fn walk(shape: &Shape) -> Vec<[f64; 2]> {
    let leashes = prepare(shape);
    let [a, b] = Side::BOTH.map(|side| leashes.curve(side));
    let (matching, total) = (tight::matching(&leashes, &exact::distance(&leashes)), a.length() + b.length());
    let path: Vec<_> = matching.steps().iter().map(|&(s, t)| [a.station(s) / total, b.station(t) / total]).collect();
    let at = |travelled: f64| {
        let next = path.partition_point(|p| p[0] + p[1] < travelled).clamp(1, path.len() - 1);
        let (p, q) = (path[next - 1], path[next]);
        let part = ((travelled - p[0] - p[1]) / (q[0] + q[1] - p[0] - p[1])).clamp(0.0, 1.0);
        [0, 1].map(|k| p[k] + part * (q[k] - p[k]))
    };
    (0..=100).map(|k| at(f64::from(k) / 100.0)).collect()
}

fn farthest(p: &[[f64; 2]], q: impl IntoIterator<Item = [f64; 2]>) -> f64 {
    p.iter().zip(q).map(|(p, q)| (p[0] - q[0]).abs()).fold(0.0, f64::max)
}

#[test]
fn reversing_and_swapping_change_nothing() {
    // Four ways round its middle are equally good.
    let tied = Shape::new(
        "tied",
        vec![(1., 0.), (1., -1.), (2., -1.), (2., 0.), (3., 0.), (3., 1.), (2., 1.), (2., 2.), (1., 2.)],
        vec![(1., 0.), (0., 0.), (0., 1.), (-1., 1.), (-1., 2.), (0., 2.), (1., 2.)],
    );
    for shape in (0..400).map(small).chain((0..40).map(hard)).chain(Large::ALL.map(|f| f.shape(300))).chain([tied]) {
        let given = walk(&shape);
        let reversed = walk(&shape.reversed()).into_iter().rev().map(|p| [0, 1].map(|k| given[100][k] - p[k]));
        let swapped = walk(&shape.swapped()).into_iter().map(|[a, b]| [b, a]);
        let moved = [farthest(&given, reversed), farthest(&given, swapped)];
        assert!(moved.iter().all(|&moved| moved < 1e-9), "{}: {moved:?}", shape.name);
    }
}

/// A slanting river with a vertex at every pixel, so that many of its necks tie. Its wide start is the only bottleneck.
fn pixel_river(seed: u64) -> Shape {
    let mut rng = fastrand::Rng::with_seed(seed);
    let slope = rng.f64();
    let [a, b] = [0.0, 14.0].map(|base| {
        let (phase, mut points) = (7.0 * rng.f64(), Vec::new());
        let height = |x: f64| base + slope * x + 2.0 * (0.11 * x + phase).sin();
        for x in 0..150 {
            let [from, to] = [x, x + 1].map(|x| height(f64::from(x)).round() as i32);
            points.push((x, from));
            points.extend((0..(to - from).abs()).map(|k| (x + 1, from + k * (to - from).signum())));
        }
        points.truncate(1 + points.partition_point(|point| point.0 < 149));
        points.insert(0, (-1, points[0].1 + base as i32));
        points.into_iter().map(|(x, y)| (f64::from(x), f64::from(y))).collect::<LineString>()
    });
    Shape::new(format!("pixel_river_{seed}"), a, b)
}

#[test]
fn jitter_changes_little() {
    let stars = (0..100).map(|seed| Small::Star.shape(seed));
    let rivers = (0..20).map(pixel_river);
    for shape in stars.chain(rivers).chain([Large::Meander, Large::Lake].map(|family| family.shape(500))) {
        let size = 1e-6 * exact::distance(&prepare(&shape)).value;
        // The same point moves the same way, so that shared ends stay shared.
        let jittered = shape.map(|p| {
            let mut rng = fastrand::Rng::with_seed(p.x.to_bits() ^ p.y.to_bits().rotate_left(29));
            p + Coord { x: rng.f64() - 0.5, y: rng.f64() - 0.5 } * size
        });
        let moved = farthest(&walk(&shape), walk(&jittered));
        assert!(moved < 1e-3, "{}: {moved}", shape.name);
    }
}

/// Every matching of a circle has the same mean. In a polygon, the longest leash must join the middles of two sides.
#[test]
fn a_round_pond_is_crossed_square() {
    for (edges, turn) in [(16, 0.0), (17, 0.3), (32, 2.0), (200, 4.0)] {
        let half = |side: f64| -> LineString {
            let angle = |k: i32| turn + if k == edges { PI } else { side * PI * f64::from(k) / f64::from(edges) };
            (0..=edges).map(|k| (10.0 * angle(k).cos(), 10.0 * angle(k).sin())).collect()
        };
        let edge = 0.5 / f64::from(edges);
        for [a, b] in walk(&Shape::new("pond", half(1.0), half(-1.0))) {
            assert!((a - b).abs() <= 1.01 * edge, "{edges} edges a side: {a} against {b}");
        }
    }
}
