//! `Method::Quadratic`.

use geoleash::{Error, Method, Pair, Position};
use geoleash_shapes::Large;

use crate::line;

#[test]
fn it_answers_in_the_terms_of_the_input() {
    let bay = line(&[(0., 1.), (0., 1.), (4., 1.), (5., 3.), (6., 1.), (10., 1.)]);
    let pair = Pair::new(&line(&[(0., 0.), (10., 0.)]), &bay).unwrap();
    let (found, matching) = pair.match_with(Method::Quadratic).unwrap();
    assert_eq!((found.distance, found.bottleneck), (3.0, [(5., 0.).into(), (5., 3.).into()]));
    assert_eq!(matching.steps().last(), Some(&(Position::vertex(1), Position::vertex(5))));
    assert_eq!([2.999, 3.0].map(|delta| pair.decide_with(Method::Quadratic, delta)), [Ok(false), Ok(true)]);
}

#[test]
fn it_refuses_a_large_pair() {
    let shape = Large::Meander.shape(3000);
    let error = Pair::new(&shape.a, &shape.b).unwrap().measure(Method::Quadratic).unwrap_err();
    assert!(matches!(error, Error::TooLarge(_)) && !error.is_wrong_call());
}
