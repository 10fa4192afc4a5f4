use fastrand::Rng;
use sep1d_frechet::{distance, matching};

use crate::diagram::{all_curves, bottlenecks, longest_leash, random_curve};

fn check(r: &[f64], b: &[f64]) {
    let last = (r.len() - 1, b.len() - 1);
    let expected = bottlenecks(r, b, &[(0, 0)])[last.0][last.1];
    let found = matching(r, b).unwrap();
    assert_eq!((distance(r, b).unwrap(), found.distance), (expected, expected), "{r:?} {b:?}");
    assert_eq!((found.corners[0], found.corners.last()), ((0, 0), Some(&last)), "{r:?} {b:?}");
    assert_eq!(longest_leash(r, b, &found.corners), expected, "{r:?} {b:?}");
}

#[test]
fn all_small_curves_equal_the_diagram() {
    let curves = all_curves(5, 4);
    for r in &curves {
        curves.iter().for_each(|b| check(r, b));
    }
}

#[test]
fn random_curves_equal_the_diagram() {
    for seed in 0..20_000 {
        let rng = &mut Rng::with_seed(seed);
        let ties = seed % 2 == 0;
        check(&random_curve(rng, 40, ties), &random_curve(rng, 40, ties));
    }
}

#[test]
fn the_part_between_tied_minima_is_paid_for() {
    assert_eq!(distance(&[1.0], &[1.0, 2.0, 1.0]), Ok(3.0));
}

#[test]
fn bad_values_are_named() {
    let message = |r: &[f64], b: &[f64]| distance(r, b).unwrap_err().to_string();
    assert_eq!(message(&[1.0], &[]), "curve b has no vertices");
    assert!(message(&[1.0, -2.0], &[1.0]).starts_with("vertex 1 of curve r is -2;"));
    assert!(message(&[1.0], &[f64::NAN]).starts_with("vertex 0 of curve b is NaN;"));
    assert!(message(&[f64::INFINITY], &[1.0]).starts_with("vertex 0 of curve r is inf;"));
}

#[test]
fn small_matchings() {
    let cases: [(&[f64], &[f64]); 4] = [
        (&[1.0], &[1.0, 2.0, 1.0]),
        (&[1.0, 2.0, 1.0], &[1.0, 3.0, 1.0]),
        (&[3.0, 5.0, 1.0, 6.0, 2.0], &[2.0, 4.0, 0.0, 3.0]),
        (&[4.0, 12.0, 3.0, 13.0, 2.0, 14.0, 1.0], &[4.0, 13.0, 3.0, 14.0, 2.0, 15.0, 1.0]),
    ];
    let lines = cases.map(|(r, b)| {
        let found = matching(r, b).unwrap();
        format!("r {r:?}\nb {b:?}\ndistance {} along {:?}\n", found.distance, found.corners)
    });
    insta::assert_snapshot!(lines.join("\n"));
}
