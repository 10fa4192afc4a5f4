//! The (1+ε) method through the facade.

use geo_types::LineString;
use geoleash::{Method, Pair, Position};

fn bay() -> Pair {
    let a = LineString::from(vec![(0.0, 0.0), (0.0, 0.0), (4.0, 0.0)]);
    let b = LineString::from(vec![(0.0, 1.0), (1.0, 1.0), (2.0, 3.0), (3.0, 1.0), (4.0, 1.0)]);
    Pair::new(&a, &b).unwrap()
}

#[test]
fn it_reports_bounds_and_a_matching_that_counts_repeats() {
    let (pair, method) = (bay(), Method::Approx { epsilon: 0.01 });
    let (found, matching) = pair.match_with(method).unwrap();
    assert_eq!(pair.measure(method).as_ref(), Ok(&found));
    let approx = found.approx.unwrap();
    assert!((3.0..=3.03).contains(&found.distance) && (approx.lower_bound - 3.0).abs() < 1e-12);
    assert_eq!((approx.epsilon, approx.stats.far_slabs), (0.01, 1));
    assert_eq!(matching.steps().last(), Some(&(Position::vertex(2), Position::vertex(4))));
    assert_eq!([3.0, 2.96].map(|delta| pair.decide_with(method, delta)), [Ok(true), Ok(false)]);
}

#[test]
fn an_epsilon_out_of_range_is_a_wrong_call() {
    let method = Method::Approx { epsilon: 0.0 };
    let error = bay().measure(method).unwrap_err();
    assert!(error.is_wrong_call() && bay().decide_with(method, 1.0).unwrap_err().is_wrong_call());
    assert_eq!(error.to_string(), "epsilon must be a finite number from 0.001 up, but it is 0.0");
}
