//! Leashes, directly: a distance would hide their faults.

use geodesic_poly::{Leashes, Position, Side};
use geoleash_shapes::{Large, Shape, Visibility, hard, small};

use crate::{assert_close, gap, least, length, line, prepare};

fn shapes(count: u64) -> impl Iterator<Item = Shape> {
    (0..count).map(small).chain((0..count / 10).map(hard)).chain(Large::ALL.map(|family| family.shape(40)))
}

fn random_place(rng: &mut fastrand::Rng, leashes: &Leashes, side: Side) -> Position {
    let fraction = [0.0, 0.5, 0.25, 1e-15, 1.0 - 1e-15, rng.f64(), rng.f64()][rng.usize(..7)];
    Position::new(rng.usize(..leashes.curve(side).edges()), fraction)
}

#[test]
fn between_all_vertices_they_match_the_visibility_graph() {
    let mut bent = 0;
    for shape in shapes(3000) {
        let (leashes, graph) = (prepare(&shape), Visibility::new(&shape.ring().0));
        for i in 0..shape.a.0.len() {
            let tree = leashes.polygon().shortest_path_tree_from_vertex(leashes.outline().ring_index(Side::A, i));
            for j in 0..shape.b.0.len() {
                let leash = leashes.leash(Position::vertex(i), Position::vertex(j));
                assert_close(leash.length(), graph.distance(shape.on_a(i, 0.0), shape.on_b(j, 0.0)), &shape);
                // The searches on edges rely on every touched vertex being there.
                let up = std::iter::successors(Some(leashes.outline().ring_index(Side::B, j)), |&v| tree.parent(v));
                let mut expected: Vec<_> = up.map(|v| leashes.outline().ring()[v]).chain([shape.a[i]]).collect();
                expected.reverse();
                assert_eq!(leash.to_line_string().0, expected, "{} {i} {j}", shape.name);
                bent += usize::from(leash.segments() > 2);
            }
        }
    }
    assert!(bent > 100_000);
}

#[test]
fn between_places_inside_edges_they_match_the_visibility_graph() {
    let mut rng = fastrand::Rng::with_seed(1);
    for shape in shapes(2400) {
        let (leashes, graph) = (prepare(&shape), Visibility::new(&shape.ring().0));
        for _ in 0..25 {
            let (a, b) = (random_place(&mut rng, &leashes, Side::A), random_place(&mut rng, &leashes, Side::B));
            let expected = graph.distance(shape.on_a(a.index(), a.fraction()), shape.on_b(b.index(), b.fraction()));
            let leash = leashes.leash(a, b);
            let points = leash.to_line_string().0;
            assert_eq!(leash.length(), leashes.length(a, b));
            assert_close(leash.length(), expected, &shape);
            assert_close(length(&points), expected, &shape);
            assert_eq!(points[0], leashes.curve(Side::A).point_at(a));
            assert_eq!(points[points.len() - 1], leashes.curve(Side::B).point_at(b));
            let k = rng.usize(..points.len() - 1);
            let halfway = leash.point_at(length(&points[..=k]) + gap(points[k], points[k + 1]) / 2.0);
            assert_close(expected + gap(halfway, (points[k] + points[k + 1]) / 2.0), expected, &shape);
        }
    }
}

#[test]
fn the_distance_to_an_edge_is_the_least_leash_to_it() {
    let mut rng = fastrand::Rng::with_seed(2);
    for shape in shapes(2400) {
        let leashes = prepare(&shape);
        for side in [Side::A, Side::B] {
            for round in 0..16 {
                let from = random_place(&mut rng, &leashes, side);
                let from = if round % 2 == 0 { Position::vertex(from.index()) } else { from };
                let edge = rng.usize(..leashes.curve(side.other()).edges());
                let to = |place| {
                    let (a, b) = side.order(from, place);
                    leashes.length(a, b)
                };
                let found = leashes.to_edge(side, from, edge);
                assert_close(found.distance, least(|fraction| to(Position::new(edge, fraction))), &shape);
                assert_close(found.distance, to(found.position), &shape);
            }
        }
    }
}

#[test]
fn nearest_points_match_a_scan_of_all_edges() {
    for shape in shapes(2000) {
        let leashes = prepare(&shape);
        for side in [Side::A, Side::B] {
            let (all, edges) = (leashes.nearest_to_vertices(side), 0..leashes.curve(side.other()).edges());
            assert!(all.is_sorted_by_key(|found| found.edge));
            for (i, found) in all.iter().enumerate() {
                let from = Position::vertex(i);
                let expected =
                    edges.clone().map(|edge| leashes.to_edge(side, from, edge).distance).fold(f64::MAX, f64::min);
                assert_close(found.distance, expected, &shape);
                assert_close(leashes.to_edge(side, from, found.edge).distance, expected, &shape);
                assert_close(leashes.nearest(side, from, edges.clone()).distance, expected, &shape);
                let rough = leashes.nearest_roughly(side, from, edges.clone(), 2.0 * expected).0.distance;
                assert_close(rough, rough.clamp(expected, expected * 4.0 / 3.0), &shape);
            }
        }
    }
}

/// Only a long search prunes by boxes.
#[test]
fn long_searches_for_nearest_points_match_a_scan_too() {
    let (mut rng, mut long) = (fastrand::Rng::with_seed(1), 0);
    let dense = (0..40).map(|seed| hard(seed).subdivided(16));
    let shapes = Large::ALL.into_iter().flat_map(|family| [257, 600].map(|n| family.shape(n))).chain(dense);
    let moved = |shape: &Shape| shape.map(|p| p + (1e7, -1e7).into());
    for shape in shapes.flat_map(|shape| [moved(&shape), shape]).filter(Shape::is_valid) {
        let leashes = prepare(&shape);
        for side in [Side::A, Side::B].repeat(20) {
            let (from, count) = (random_place(&mut rng, &leashes, side), leashes.curve(side.other()).edges());
            let edges = if rng.bool() { 0..count } else { rng.usize(..count / 2)..rng.usize(count / 2..=count) };
            let expected =
                edges.clone().map(|edge| leashes.to_edge(side, from, edge).distance).fold(f64::MAX, f64::min);
            let (found, probes) = leashes.nearest_roughly(side, from, edges.clone(), 0.0);
            assert!(edges.contains(&found.edge), "{}", shape.name);
            assert_close(found.distance, expected, &shape);
            long += usize::from(probes > 32);
        }
    }
    assert!(long > 1000, "{long}");
}

#[test]
fn on_large_shapes_they_match_shortest_path_trees() {
    for family in Large::ALL {
        let shape = family.shape(3000);
        let leashes = prepare(&shape);
        for i in (0..shape.a.0.len()).step_by(211) {
            let tree = leashes.polygon().shortest_path_tree_from_vertex(leashes.outline().ring_index(Side::A, i));
            for j in 0..shape.b.0.len() {
                let expected = tree.distance(leashes.outline().ring_index(Side::B, j));
                assert_close(leashes.length(Position::vertex(i), Position::vertex(j)), expected, &shape);
            }
        }
    }
}

#[test]
fn a_needle_needs_no_threshold() {
    let a = line(&[(3.0, 3.0), (3.000_000_000_001, 1.5), (3.0, 5.0)]);
    let shape = Shape::new("needle", a, line(&[(3.0, 1.0), (6.0, 4.0), (3.0, 0.0), (2.0, 0.0)]));
    let (leashes, graph) = (prepare(&shape), Visibility::new(&shape.ring().0));
    for edge in 0..2 {
        let expected = least(|fraction| graph.distance(shape.on_a(edge, fraction), shape.on_b(1, 0.0)));
        assert_close(leashes.to_edge(Side::B, Position::vertex(1), edge).distance, expected, &shape);
    }
}

#[test]
fn short_leashes_far_down_a_thin_channel_keep_their_precision() {
    // A staircase, so that every corner is on the spine and the leash is a difference of distances to its ends.
    let (step, width) = (1000.0 / 3.0, 1.0 / 1024.0);
    let corner = |k: u32| ((f64::from(k.div_ceil(2)) * step).round(), (f64::from(k / 2) * step).round());
    let a: Vec<_> = (0..20_000).map(corner).collect();
    let b: Vec<_> = a.iter().map(|&(x, y)| (x - width, y + width)).collect();
    let leashes = prepare(&Shape::new("stairs", line(&a), line(&b)));
    for k in 19_000..19_998 {
        let along = gap(a[k].into(), b[k + 1].into());
        assert!((leashes.length(Position::vertex(k), Position::vertex(k + 1)) - along).abs() < 1e-12);
        assert!((leashes.length(Position::vertex(k), Position::vertex(k)) - width * 2_f64.sqrt()).abs() < 1e-15);
    }
}

#[test]
fn points_inside_edges_stay_on_their_side_of_a_needle() {
    for shape in (0..400).map(|seed| geoleash_shapes::Small::Needles.shape(seed)) {
        let (leashes, graph) = (prepare(&shape), Visibility::new(&shape.ring().0));
        for (i, j) in (0..shape.a.0.len() - 1).flat_map(|i| (0..shape.b.0.len() - 1).map(move |j| (i, j))) {
            let [x, y] = [i + j, i + 2 * j + 1].map(|k| [1e-17, 1e-3, 0.3, 0.999, 1.0 - 1e-16][k % 5]);
            let expected = graph.distance(shape.on_a(i, x), shape.on_b(j, y));
            assert_close(leashes.length(Position::new(i, x), Position::new(j, y)), expected, &shape);
        }
    }
}
