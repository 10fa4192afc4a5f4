//! The quadratic method against known answers and the visibility graph.

use geo_types::LineString;
use geodesic_frechet::quadratic;
use geodesic_poly::{Leashes, Outline, Position};
use geoleash_shapes::{Large, Shape, Visibility, hard, small};

use crate::prepare;

fn distance(shape: &Shape) -> f64 {
    quadratic::solve(&prepare(shape)).unwrap().0.value
}

#[test]
fn a_needle_has_its_known_distance() {
    let a = vec![(3.0, 3.0), (3.000000000001, 1.5), (3.0, 5.0)];
    let shape = Shape::new("needle", a, vec![(3.0, 1.0), (6.0, 4.0), (3.0, 0.0), (2.0, 0.0)]);
    assert!((distance(&shape) - (2.0 + 18f64.sqrt())).abs() < 1e-11);
}

#[test]
fn the_matching_attains_the_distance_and_nothing_less_is_accepted() {
    for shape in (0..800).map(small).chain((0..100).map(hard)) {
        let (leashes, graph) = (prepare(&shape), Visibility::new(&shape.ring().0));
        let leash = |&(a, b): &(Position, Position)| {
            graph.distance(shape.on_a(a.index(), a.fraction()), shape.on_b(b.index(), b.fraction()))
        };
        let (found, matching) = quadratic::solve(&leashes).unwrap();
        let ends = [(0, 0), (shape.a.0.len() - 1, shape.b.0.len() - 1)]
            .map(|(i, j)| (Position::vertex(i), Position::vertex(j)));
        assert_eq!([matching.steps()[0], matching.steps()[matching.steps().len() - 1]], ends);
        assert!(matching.longest_step_back(leashes.outline()) < 1e-13, "{}", shape.name);
        let longest = matching.steps().iter().map(leash).fold(0.0, f64::max);
        for length in [longest, leash(&found.bottleneck), distance(&shape.swapped()), distance(&shape.reversed())] {
            assert!((length - found.value).abs() < 1e-13, "{}: {length} {}", shape.name, found.value);
        }
        assert_eq!(quadratic::decide(&leashes, found.value), Ok(true));
        assert_eq!(quadratic::decide(&leashes, found.value.next_down()), Ok(false));
    }
}

/// The discrete distance of dense samples is at least the continuous one, and at most a sample's spacing more.
#[test]
fn the_distance_is_that_of_dense_samples() {
    for shape in (0..8).map(small).chain((2..4).map(hard)) {
        let graph = Visibility::new(&shape.ring().0);
        let found = distance(&shape);
        let spacing = found / 20.0;
        let samples = |curve: &LineString| -> Vec<(usize, f64)> {
            let parts = curve.lines().map(|edge| (edge.dx().hypot(edge.dy()) / spacing).ceil() as usize);
            let cuts = parts.enumerate().flat_map(|(i, parts)| (0..parts).map(move |k| (i, k as f64 / parts as f64)));
            cuts.chain([(curve.0.len() - 1, 0.0)]).collect()
        };
        let (a, b) = (samples(&shape.a), samples(&shape.b));
        let mut row = vec![f64::INFINITY; b.len()];
        row[0] = 0.0;
        for &(i, s) in &a {
            let mut before = f64::INFINITY;
            for (best, &(j, t)) in row.iter_mut().zip(&b) {
                // Leashes well past the distance cannot lower the result, and the graph is slow.
                let (p, q) = (shape.on_a(i, s), shape.on_b(j, t));
                let (gap, least) = (graph.point_at(p) - graph.point_at(q), before.min(*best));
                let hopeless = least.max(gap.x.hypot(gap.y)) > 1.1 * found;
                *best = if hopeless { f64::INFINITY } else { least.max(graph.distance(p, q)) };
                before = *best;
            }
        }
        let sampled = row[b.len() - 1];
        assert!(found - 1e-13 <= sampled && sampled <= found + spacing, "{}: {found} {sampled}", shape.name);
    }
}

#[test]
fn leashes_may_use_the_polygon_beyond_the_curves() {
    // The curves are the tops of the two arms of a U, so every leash goes round its inner corners.
    let ring = vec![(0., 0.), (5., 0.), (5., 5.), (4., 5.), (4., 1.), (1., 1.), (1., 5.), (0., 5.)].into();
    let (a, b) = (vec![(0., 5.), (1., 5.)].into(), vec![(5., 5.), (4., 5.)].into());
    let leashes = Leashes::new(Outline::within(&ring, &a, &b, 1e-9).unwrap()).unwrap();
    assert!((quadratic::solve(&leashes).unwrap().0.value - (3.0 + 2.0 * 17f64.sqrt())).abs() < 1e-14);
}

#[test]
fn large_input_is_refused() {
    let leashes = prepare(&Large::Meander.shape(2501));
    assert_eq!(quadratic::solve(&leashes).unwrap_err().curve_vertices, 5002);
    assert!(quadratic::decide(&leashes, 1.0).unwrap_err().to_string().contains("too large"));
}
