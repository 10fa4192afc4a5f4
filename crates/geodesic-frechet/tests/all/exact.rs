//! The exact method against the quadratic one, the visibility graph, and itself on changed input.

use fastrand::Rng;
use geo_types::Coord;
use geodesic_frechet::{exact, hausdorff, quadratic};
use geodesic_poly::{Leashes, Position};
use geoleash_shapes::{Large, Shape, Small, Visibility, hard, small};

use crate::{assert_walk, prepare};

#[track_caller]
fn assert_close(shape: &Shape, found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-12 * expected, "{}: {found} for {expected}", shape.name);
}

/// Checks the bottleneck, the matching and the decisions against the distance, which it returns with δ_H.
fn check_certificates(shape: &Shape, leashes: &Leashes, leash: impl Fn(Position, Position) -> f64) -> (f64, f64) {
    let (found, name) = (exact::distance(leashes), &shape.name);
    let value = found.value;
    assert_close(shape, leash(found.bottleneck.0, found.bottleneck.1), value);

    let matching = exact::matching(leashes, &found);
    let steps = matching.steps();
    assert_walk(name, leashes, &matching);
    assert_close(shape, steps.iter().map(|&(a, b)| leash(a, b)).fold(0.0, f64::max), value);

    for delta in [0.0, 0.7 * value, value * (1.0 - 1e-7), value.next_down(), value, value * (1.0 + 1e-7), 1.3 * value] {
        assert_eq!(exact::decide(leashes, delta), value <= delta, "{name}: {delta} for {value}");
    }
    let least = hausdorff(leashes);
    assert!(least <= value * (1.0 + 1e-12) && value <= 2.0 * least * (1.0 + 1e-12), "{name}: {least} and {value}");
    (value, least)
}

/// Returns whether the distance is more than 5% above δ_H.
fn check_against_quadratic(shape: &Shape) -> bool {
    let leashes = prepare(shape);
    let (value, least) = check_certificates(shape, &leashes, |a, b| leashes.length(a, b));
    assert_close(shape, value, quadratic::solve(&leashes).unwrap().0.value);
    value > 1.05 * least
}

#[test]
fn small_shapes_have_the_distance_of_the_full_diagram() {
    let shapes = (0..6000).map(small).chain((0..1500).map(hard));
    let above_hausdorff = shapes.filter(check_against_quadratic).count();
    assert!(above_hausdorff >= 1000, "only {above_hausdorff} shapes needed the sweep");
}

#[test]
fn finer_shapes_have_the_distance_of_the_full_diagram() {
    let bigger = Small::ALL.into_iter().flat_map(|family| (0..8).map(move |seed| family.shape_up_to(seed, 150)));
    let subdivided = (0..60).map(|seed| hard(seed).subdivided(3));
    for shape in bigger.chain(subdivided).chain(Large::ALL.map(|family| family.shape(200))) {
        check_against_quadratic(&shape);
    }
}

#[test]
fn the_matching_and_the_bottleneck_hold_in_the_visibility_graph() {
    for shape in (10_000..10_800).map(small).chain((2000..2100).map(hard)) {
        let graph = Visibility::new(&shape.ring().0);
        check_certificates(&shape, &prepare(&shape), |a, b| {
            graph.distance(shape.on_a(a.index(), a.fraction()), shape.on_b(b.index(), b.fraction()))
        });
    }
}

#[test]
fn swapping_reversing_moving_turning_scaling_and_subdividing_change_nothing() {
    let measure = |shape: &Shape| {
        let leashes = prepare(shape);
        [exact::distance(&leashes).value, hausdorff(&leashes)]
    };
    let (mut rng, mut compared) = (Rng::with_seed(1), 0);
    for shape in (0..1200).map(small).chain((0..400).map(hard)) {
        let expected = measure(&shape);
        let (sin, cos) = (6.0 * rng.f64()).sin_cos();
        let changes = [
            (shape.swapped(), 1.0),
            (shape.reversed(), 1.0),
            (shape.map(|p| Coord { x: -p.x, y: p.y }), 1.0),
            (shape.map(|p| p + Coord { x: 1e7, y: -3e6 }), 1.0),
            (shape.map(|p| Coord { x: cos * p.x - sin * p.y, y: sin * p.x + cos * p.y }), 1.0),
            (shape.map(|p| p * 1e-40), 1e-40),
            (shape.map(|p| p * 3e40), 3e40),
            (shape.subdivided(rng.usize(2..5)), 1.0),
        ];
        // Rounding the new coordinates can break a needle.
        for (changed, scale) in changes.into_iter().filter(|(changed, _)| changed.is_valid()) {
            let rounding = 16.0 * f64::EPSILON * (changed.magnitude() / scale).max(shape.magnitude());
            for (found, expected) in measure(&changed).into_iter().zip(expected) {
                let error = (found / scale - expected).abs();
                assert!(error <= 1e-12 * expected + rounding, "{}: {found} for {expected}", changed.name);
            }
            compared += 1;
        }
    }
    assert!(compared > 12_000, "{compared}");
}

#[test]
fn swapping_the_curves_changes_no_bit_of_the_distance_or_its_bottleneck() {
    for shape in (0..1500).map(small).chain((0..300).map(hard)).chain(Large::ALL.map(|family| family.shape(3000))) {
        let [given, swapped] = [&shape, &shape.swapped()].map(|shape| exact::distance(&prepare(shape)));
        let (b, a) = swapped.bottleneck;
        assert_eq!((given.value, given.bottleneck), (swapped.value, (a, b)), "{}", shape.name);
    }
}

/// At this size every stage runs in parallel. The matching shows that the distance is enough; that no less would do
/// rests on the sweeps of the decision, and on the same answer from the other side and the other end.
#[test]
fn large_shapes_carry_their_certificates() {
    for shape in Large::ALL.map(|family| family.shape(5000)) {
        let leashes = prepare(&shape);
        let (value, _) = check_certificates(&shape, &leashes, |a, b| leashes.length(a, b));
        for changed in [shape.swapped(), shape.reversed()] {
            assert_close(&changed, exact::distance(&prepare(&changed)).value, value);
        }
    }
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let pools = [1, 2, 5].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for shape in Large::ALL.map(|family| family.shape(6000)) {
        let answers = pools.each_ref().map(|pool| {
            pool.install(|| {
                let leashes = prepare(&shape);
                let distance = exact::distance(&leashes);
                let triangles: Vec<_> = leashes.polygon().triangles().collect();
                (distance, exact::matching(&leashes, &distance), hausdorff(&leashes), triangles)
            })
        });
        assert!(answers[0] == answers[1] && answers[0] == answers[2], "{}", shape.name);
    }
}

#[test]
fn two_vertices_against_100_000_fit_a_small_stack() {
    let n = 100_000;
    let over = |height: fn(f64, f64) -> f64| -> Vec<(f64, f64)> {
        (0..=n).map(|i| (f64::from(i) / f64::from(n), f64::from(i % 2))).map(|(x, odd)| (x, height(x, odd))).collect()
    };
    // Each is a graph over the one edge, so the distance is its greatest height.
    let curves = [
        ("dome", over(|x, _| 1.0 + 4.0 * x * (1.0 - x))),
        ("sag", over(|x, _| 2.0 - 7.9 * x * (1.0 - x))),
        ("saw", over(|_, odd| 1.0 + odd)),
    ];
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(1 << 20).build().unwrap();
    for (name, curve) in curves {
        let shape = Shape::new(name, vec![(0.0, 0.0), (1.0, 0.0)], curve);
        for shape in [shape.swapped(), shape] {
            let (value, least) = pool.install(|| {
                let leashes = prepare(&shape);
                check_certificates(&shape, &leashes, |a, b| leashes.length(a, b))
            });
            assert_close(&shape, value, 2.0);
            assert_close(&shape, least, 2.0);
        }
    }
}

#[test]
fn odd_thresholds_are_decided() {
    let leashes = prepare(&hard(0));
    for delta in [f64::NAN, f64::NEG_INFINITY, -1.0, f64::MAX, f64::INFINITY] {
        assert_eq!(exact::decide(&leashes, delta), delta > 0.0);
    }
}
