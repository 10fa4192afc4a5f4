//! The (1+ε) method against the full diagram.

use geodesic_frechet::approx::{self, Approximation};
use geodesic_frechet::{exact, hausdorff, quadratic};
use geodesic_poly::{Leashes, Position, Side};
use geoleash_shapes::{Large, Shape, hard, small};
use rayon::prelude::*;

const EPSILONS: [f64; 3] = [1.0, 0.1, 0.01];

use crate::{assert_walk, prepare};

/// The larger of the Hausdorff distance and the end leashes.
pub fn floor(leashes: &Leashes) -> f64 {
    let first = leashes.length(Position::vertex(0), Position::vertex(0));
    hausdorff(leashes).max(first).max(leashes.length(leashes.curve(Side::A).end(), leashes.curve(Side::B).end()))
}

/// Asserts every promise of `solve` and `decide`, given the true distance.
pub fn check(shape: &Shape, leashes: &Leashes, distance: f64, epsilon: f64) -> Approximation {
    let name = format!("{} at {epsilon}", shape.name);
    let noise = 1e-9 * distance + 16.0 * f64::EPSILON * shape.magnitude();
    let found = approx::solve(leashes, epsilon).unwrap();
    let Approximation { value, lower_bound, .. } = found;
    assert!(lower_bound <= distance + noise && distance - noise <= value, "{name}: {lower_bound} {distance} {value}");
    assert!(lower_bound <= value && value <= (1.0 + epsilon) * lower_bound, "{name}: {lower_bound} {value}");

    let totals = found.totals;
    assert!(totals.decisions >= 1 && totals.anchors >= totals.far_decisions.max(found.stats.anchors), "{name}");
    assert!(totals.decisions > 1 || totals.anchors == found.stats.anchors, "{name}");

    let steps = found.matching.steps();
    assert_walk(&name, leashes, &found.matching);
    assert!(steps.iter().all(|&(a, b)| leashes.length(a, b) <= value), "{name}");
    assert!(steps.contains(&found.bottleneck) && leashes.length(found.bottleneck.0, found.bottleneck.1) == value);

    assert_eq!(approx::decide(leashes, distance, epsilon), Ok(true), "{name}");
    assert_eq!(approx::decide(leashes, (distance - noise) / (1.0 + epsilon), epsilon), Ok(false), "{name}");
    found
}

#[test]
fn bounds_hold_on_all_small_families() {
    (0..3200).into_par_iter().map(small).for_each(|shape| {
        let leashes = prepare(&shape);
        let distance = quadratic::solve(&leashes).unwrap().0.value;
        for epsilon in EPSILONS {
            check(&shape, &leashes, distance, epsilon);
        }
    });
}

#[test]
fn hard_shapes_are_decided_by_anchors() {
    let outcome = |shape: Shape| {
        let leashes = prepare(&shape);
        let (distance, floor) = (quadratic::solve(&leashes).unwrap().0.value, floor(&leashes));
        let found = EPSILONS.map(|epsilon| check(&shape, &leashes, distance, epsilon));
        (distance > 1.05 * floor).then(|| {
            assert!(found.iter().all(|found| found.stats.far_slabs > 0 && found.stats.anchors > 0), "{}", shape.name);
            // Above the floor, only a far slab can refuse.
            assert!(found[2].lower_bound > floor, "{}", shape.name);
            assert_eq!(approx::decide(&leashes, 1.03 * floor, 0.01), Ok(false), "{}", shape.name);
        })
    };
    let count = (0..640).into_par_iter().map(hard).filter_map(outcome).count();
    assert!(count >= 500, "{count}");
}

#[test]
fn the_smallest_and_huge_epsilons_work() {
    for shape in (0..8).map(hard).chain((0..100).map(small)) {
        let leashes = prepare(&shape);
        let distance = quadratic::solve(&leashes).unwrap().0.value;
        for epsilon in [approx::MIN_EPSILON, 7.0, 1e300] {
            check(&shape, &leashes, distance, epsilon);
        }
    }
}

#[test]
fn bounds_hold_on_the_large_families() {
    for family in Large::ALL {
        for shape in [family.shape(150), family.shape(1500).swapped(), family.shape(3000)] {
            let leashes = prepare(&shape);
            check(&shape, &leashes, exact::distance(&leashes).value, 0.1);
        }
    }
}

#[test]
fn a_separator_may_run_along_the_other_curve() {
    let shape = Shape::new("cup", vec![(0., 0.), (8., 0.)], vec![(0., 0.), (-1., 5.), (9., 5.), (8., 0.)]);
    for epsilon in EPSILONS {
        let stats = check(&shape, &prepare(&shape), 26f64.sqrt(), epsilon).stats;
        assert!(stats.far_slabs == 1 && stats.anchors > 0, "{stats:?}");
    }
}

#[test]
fn a_bad_epsilon_is_refused_with_the_range() {
    let leashes = prepare(&small(0));
    for epsilon in [0.0, -0.1, 0.000_999, f64::NAN, f64::INFINITY] {
        assert!(approx::solve(&leashes, epsilon).unwrap_err().to_string().contains("from 0.001 up"));
        assert!(approx::decide(&leashes, 1.0, epsilon).is_err());
    }
}

#[test]
fn any_delta_can_be_decided() {
    let leashes = prepare(&hard(0));
    for (delta, answer) in [(0.0, false), (-1.0, false), (f64::NAN, false), (1e300, true), (f64::INFINITY, true)] {
        assert_eq!(approx::decide(&leashes, delta, 0.1), Ok(answer));
    }
}

#[test]
fn threads_do_not_change_the_answer() {
    let leashes = prepare(&Large::Bays.shape(6000));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| approx::solve(&leashes, 0.1).unwrap())
    });
    assert_eq!((one.value, one.bottleneck, one.stats), (three.value, three.bottleneck, three.stats));
    assert_eq!(one.matching, three.matching);
}
