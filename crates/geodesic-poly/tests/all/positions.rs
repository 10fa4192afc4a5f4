//! Positions and matchings.

use geodesic_poly::{Matching, Outline, Position};

#[test]
fn a_matching_gets_a_step_at_every_vertex() {
    let at = |a: f64, b: f64| (Position::new(a as usize, a.fract()), Position::new(b as usize, b.fract()));
    let matching = Matching::new([at(0., 0.), at(0., 0.), at(4., 1.), at(3.5, 2.5)]);
    assert_eq!(
        matching.steps(),
        [at(0., 0.), at(1., 0.25), at(2., 0.5), at(3., 0.75), at(4., 1.), at(4., 2.), at(4., 2.5)]
    );
}

#[test]
fn a_step_back_is_mended_and_measured() {
    let outline = Outline::new(&vec![(0., 0.), (8., 0.)].into(), &vec![(0., 1.), (4., 1.)].into()).unwrap();
    let walk = |b: [f64; 4]| Matching::new((0..4).map(|k| (Position::new(0, k as f64 / 3.), Position::new(0, b[k]))));
    let (forward, back) = (walk([0., 0.75, 0.75, 1.]), walk([0., 0.75, 0.25, 1.]));
    assert_eq!(forward, back);
    assert_eq!([forward, back].map(|matching| matching.longest_step_back(&outline)), [0., 2.]);
}

#[test]
fn any_pairs_give_steps_that_go_forward_within_one_cell() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let mut place = |k: usize| Position::new(k + rng.usize(..4), [0.0, 0.5, 1e-17, rng.f64()][rng.usize(..4)]);
        let pairs: Vec<_> = (0..6).map(|k| (place(2 * k), place(k))).collect();
        let matching = Matching::new(pairs.iter().copied());
        for pair in matching.steps().windows(2) {
            let near = |p: Position, q: Position| p <= q && q <= Position::vertex(p.index() + 1);
            assert!(pair[0] != pair[1] && near(pair[0].0, pair[1].0) && near(pair[0].1, pair[1].1));
        }
        let end = pairs.into_iter().reduce(|p, q| (p.0.max(q.0), p.1.max(q.1)));
        assert_eq!(matching.steps().last().copied(), end);
    }
}
