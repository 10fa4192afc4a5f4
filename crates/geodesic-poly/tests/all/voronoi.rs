//! The Voronoi trace against the nearest of all edges.

use geodesic_poly::{Leashes, Position, Side};
use geoleash_shapes::{Large, Shape, hard, small};

use crate::{line, prepare};

fn nearest_of_all(leashes: &Leashes, side: Side, from: Position) -> f64 {
    let edges = 0..leashes.curve(side.other()).edges();
    edges.map(|edge| leashes.to_edge(side, from, edge).distance).fold(f64::INFINITY, f64::min)
}

/// Returns the number of jumps.
fn check(shape: &Shape, side: Side, stride: usize) -> usize {
    let leashes = prepare(shape);
    let trace = leashes.voronoi_trace(side);
    let is_least = |distance: f64, from: Position| {
        let least = nearest_of_all(&leashes, side, from);
        let allowed = 1e-12 * least + 64.0 * f64::EPSILON * shape.magnitude();
        assert!((distance - least).abs() <= allowed, "{} {side} {from:?}: {distance} for {least}", shape.name);
    };
    let mut vertices: Vec<_> =
        trace.iter().filter(|(place, _)| place.is_vertex()).map(|entry| entry.0.index()).collect();
    vertices.dedup();
    assert!(vertices.into_iter().eq(0..=leashes.curve(side).edges()), "{}", shape.name);
    for &(place, nearest) in trace.iter().step_by(stride) {
        let (a, b) = side.order(place, nearest.position);
        is_least(nearest.distance, place);
        is_least(leashes.length(a, b), place);
        assert!((Position::vertex(nearest.edge)..=Position::vertex(nearest.edge + 1)).contains(&nearest.position));
    }
    let mut jumps = 0;
    for (k, pair) in trace.windows(2).enumerate() {
        let [(from, first), (to, last)] = [pair[0], pair[1]];
        assert!(from <= to && first.position <= last.position && first.edge <= last.edge, "{}", shape.name);
        assert_ne!(from == to, first.edge == last.edge, "{}", shape.name);
        jumps += usize::from(from == to && first.position < last.position);
        for share in [0.01, 0.5, 0.99].into_iter().filter(|_| from < to && k % stride == 0) {
            let span = to.fraction_of(from.index()) - from.fraction();
            let place = Position::new(from.index(), from.fraction() + share * span);
            is_least(leashes.to_edge(side, place, first.edge).distance, place);
        }
    }
    jumps
}

#[test]
fn every_place_gets_a_nearest_point() {
    let subdivided = (0..300).map(|seed| small(seed).subdivided(3)).filter(Shape::is_valid);
    let shapes = (0..3000).map(small).chain((0..300).map(hard)).chain(subdivided);
    let jumps: usize = shapes.map(|shape| check(&shape, Side::A, 1) + check(&shape, Side::B, 1)).sum();
    assert!(jumps > 10_000, "{jumps}");
}

#[test]
fn large_shapes_are_traced_across_parallel_chunks() {
    for family in Large::ALL {
        check(&family.shape(2500), Side::A, 101);
    }
}

#[test]
fn a_square_pocket_has_three_nearest_points_at_once() {
    let (a, b) = (line(&[(-1.0, 0.0), (1.0, 0.0)]), line(&[(-1.0, 0.0), (-1.0, 1.0), (1.0, 1.0), (1.0, 0.0)]));
    let trace = prepare(&Shape::new("pocket", a, b)).voronoi_trace(Side::A);
    let trace: Vec<_> = trace.iter().map(|(place, nearest)| (place.to_f64(), nearest.position.to_f64())).collect();
    assert_eq!(trace, [(0.0, 0.0), (0.5, 0.0), (0.5, 1.5), (0.5, 3.0), (1.0, 3.0)]);
}

#[test]
fn the_nearest_point_passes_flat_and_reflex_corners_without_a_jump() {
    let b = line(&[(0.0, 3.0), (1.0, 2.0), (2.0, 1.0), (3.3, 1.0), (5.0, 1.0), (7.0, 3.0)]);
    assert_eq!(check(&Shape::new("bump", line(&[(-4.0, 0.0), (11.0, 0.1)]), b), Side::A, 1), 0);
}
