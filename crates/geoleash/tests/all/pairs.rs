//! Making pairs, and what holds of any.

use geoleash::geo_types::LineString;
use geoleash::{Pair, Position};
use geoleash_shapes::{Large, small};
use rayon::prelude::*;

use crate::line;

#[test]
fn b_is_turned_round_only_if_it_must_be() {
    let a = line(&[(0., 0.), (9., 0.)]);
    for b in [line(&[(9., 2.), (0., 2.)]), line(&[(9., 0.), (4., 2.), (0., 0.)])] {
        let pair = Pair::new(&a, &b).unwrap();
        assert_eq!((pair.distance(), pair.a_reversed(), pair.b_reversed(), pair.b()[0].x), (2.0, false, true, 0.0));
        let back = pair.reversed().unwrap();
        assert_eq!((back.distance(), back.a_reversed(), back.b_reversed(), back.b()), (2.0, true, false, b));
    }
    // Either direction bounds a simple polygon.
    for b in [line(&[(4., 1.), (4., 5.)]), line(&[(4., 5.), (4., 1.)])] {
        assert!(!Pair::new(&a, &b).unwrap().b_reversed());
    }
    let square = line(&[(0., 0.), (9., 0.), (9., 2.), (0., 2.)]);
    assert!(Pair::within(&square, &a, &line(&[(8., 2.), (1., 2.)]), 0.0).unwrap().b_reversed());
}

#[test]
fn the_error_is_for_the_direction_that_was_meant() {
    let a = line(&[(0., 0.), (9., 0.)]);
    let mut b = line(&[(0., 2.), (7., 2.), (6., 3.), (6., 1.5), (9., 2.)]);
    for _ in 0..2 {
        assert_eq!(Pair::new(&a, &b).unwrap_err().to_string(), "curve b crosses itself at (6, 2)");
        b.0.reverse();
    }
}

#[test]
fn a_matching_counts_repeated_vertices() {
    let mut rng = fastrand::Rng::with_seed(1);
    for shape in (0..400).map(small) {
        let mut repeat =
            |curve: &LineString| curve.coords().flat_map(|&p| vec![p; rng.usize(1..4)]).collect::<LineString>();
        let (a, b) = (repeat(&shape.a), repeat(&shape.b));
        let pair = Pair::new(&a, &b).unwrap();
        assert_eq!((&pair.a(), &pair.b()), (&a, &b));
        assert_eq!(pair.distance(), Pair::new(&shape.a, &shape.b).unwrap().distance());
        let matching = pair.matching();
        let steps = matching.steps();
        assert_eq!(steps[0], (Position::vertex(0), Position::vertex(0)));
        assert_eq!(steps[steps.len() - 1], (Position::vertex(a.0.len() - 1), Position::vertex(b.0.len() - 1)));
        let mut longest = 0_f64;
        for &(s, t) in steps {
            let leash = pair.leash(s, t);
            let next = a[(s.index() + 1).min(a.0.len() - 1)];
            assert_eq!(leash[0], a[s.index()] + (next - a[s.index()]) * s.fraction());
            longest = longest.max(leash.lines().map(|step| step.dx().hypot(step.dy())).sum());
        }
        assert!(
            (longest - pair.distance()).abs() <= 1e-9 * longest + 4.0 * f64::EPSILON * shape.magnitude(),
            "{}",
            shape.name
        );
    }
}

#[test]
fn two_vertices_against_a_hundred_thousand_fit_a_small_stack() {
    let run = || {
        let a = line(&[(-1., 0.), (1., 0.)]);
        let angles = || (0..100_000).map(|k| (f64::from(k) + 0.5) * std::f64::consts::PI / 100_000.0);
        let dome: LineString = angles().map(|t| (-t.cos(), t.sin())).collect();
        let bowl: LineString = angles().map(|t| (-t.cos(), 2.0 - t.sin())).collect();
        let saw: LineString = (0..100_000).map(|k| (f64::from(k) / 50_000.0 - 1.0, 1.0 + f64::from(k % 2))).collect();
        for (b, expected) in [(dome, 1.0), (bowl, 2.0), (saw, 2.0)] {
            for pair in [Pair::new(&a, &b).unwrap(), Pair::new(&b, &a).unwrap()] {
                assert!((pair.distance() - expected).abs() < 1e-4 && (pair.hausdorff() - expected).abs() < 1e-4);
                assert!(pair.matching().steps().len() >= 100_000);
            }
        }
    };
    rayon::ThreadPoolBuilder::new().num_threads(2).stack_size(1 << 20).build().unwrap().install(run);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let pools = [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for shape in Large::ALL.map(|family| family.shape(5000)) {
        let [one, three] = pools.each_ref().map(|pool| {
            pool.install(|| {
                let pair = Pair::new(&shape.a, &shape.b).unwrap();
                // Asked from many jobs at once, as a user's parallel loop would.
                let distances: Vec<f64> = (0..4).into_par_iter().map(|_| pair.distance()).collect();
                (distances, pair.bottleneck(), pair.hausdorff(), pair.matching())
            })
        });
        assert!(one == three, "{}", shape.name);
    }
}
