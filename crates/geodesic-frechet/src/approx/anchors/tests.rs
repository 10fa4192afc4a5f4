//! The anchors alone, without the shortcuts that settle most slabs before them.
//!
//! All of `b` is one pocket here: nothing in the decision needs its points to be far.

use geodesic_poly::{Matching, Outline};
use geoleash_shapes::{Shape, hard, small};
use rayon::prelude::*;

use super::*;
use crate::quadratic;

struct Case {
    name: String,
    leashes: Leashes,
    distance: f64,
    noise: f64,
    end: Step,
}

impl Case {
    fn new(shape: Shape) -> Self {
        let leashes = Leashes::new(Outline::new(&shape.a, &shape.b).unwrap()).unwrap();
        let distance = quadratic::solve(&leashes).unwrap().0.value;
        let noise = 1e-7 * distance + 64.0 * f64::EPSILON * shape.magnitude();
        let end = (leashes.curve(Side::A).end(), leashes.curve(Side::B).end());
        Self { name: shape.name, leashes, distance, noise, end }
    }

    fn pocket(&self, lower: f64, upper: f64) -> Pocket<'_> {
        let start = Position::vertex(0);
        Pocket::new(&self.leashes, start, start..=self.end.1, Thresholds { lower, upper })
    }

    fn check(&self, route: Passage, limit: f64) {
        assert!(route.is_sorted_by(|p, q| p.0 <= q.0 && p.1 <= q.1), "{}", self.name);
        assert!(route.starts_with(&[Step::default()]) && route.ends_with(&[self.end]), "{}", self.name);
        for &(a, b) in Matching::new(route).steps() {
            assert!(self.leashes.length(a, b) <= limit + self.noise, "{}", self.name);
        }
    }
}

fn for_cases(test: impl Fn(&mut fastrand::Rng, &Case) + Sync) {
    let subdivided = (0..200).map(|seed| small(seed).subdivided(2)).filter(Shape::is_valid);
    let shapes: Vec<Shape> = (0..2400).map(small).chain((0..200).map(hard)).chain(subdivided).collect();
    let seeded = shapes.into_par_iter().enumerate();
    seeded.for_each(|(seed, shape)| test(&mut fastrand::Rng::with_seed(seed as u64), &Case::new(shape)));
}

#[test]
fn snapping_costs_at_most_twice_the_gap() {
    for_cases(|rng, case| {
        let (lower, exits) = (case.distance + case.noise, [case.end.0]);
        let pocket = case.pocket(lower, lower * [2.0, 1.3, 1.1, 1.02][rng.usize(..4)]);
        let all: Vec<usize> = (1..=pocket.count).collect();
        let mut some = rng.choose_multiple(1..=pocket.count, 1 + pocket.count / 8);
        some.sort_unstable();
        for (anchors, gaps) in [(&all, Gaps::Ignored), (&all, Gaps::AllowedFor), (&some, Gaps::AllowedFor)] {
            let legs = pocket.propagate(&exits, anchors, gaps, &mut 0);
            let legs = legs.unwrap_or_else(|_| panic!("{}: no route by the anchors {anchors:?}", case.name));
            let detour = (0..anchors.len()).map(|k| pocket.detour(anchors, k)).fold(0.0, f64::max);
            let route = legs.into_iter().flat_map(|leg| pocket.walk(leg).0).collect();
            case.check(route, pocket.thresholds.upper.max(lower + detour));
        }
    });
}

#[test]
fn anchors_added_on_demand_decide_between_the_thresholds() {
    for_cases(|rng, case| {
        let (factor, exits) = ([2.0, 1.1, 1.02][rng.usize(..3)], [case.end.0]);
        let (above, below) = (case.distance + case.noise, case.distance - case.noise);
        let route = case.pocket(above, above * factor).decide(&exits, &mut 0);
        case.check(route.unwrap_or_else(|| panic!("{}: no route", case.name)), above * factor);

        let (pocket, mut placed) = (case.pocket(below / factor, below), 0);
        assert!(pocket.decide(&exits, &mut placed).is_none(), "{}", case.name);
        assert!(placed <= 2 * pocket.count + 2, "{}: {placed} of {}", case.name, pocket.count);
    });
}

/// The paper counts the gap once. Here the last leash, which has no length, is snapped to an anchor 1 before it.
#[test]
fn a_snapped_leash_goes_out_and_back() {
    let case = Case::new(Shape::new("", vec![(0.0, 0.0), (8.0, 0.0)], vec![(0.0, 0.0), (4.0, 1.0), (8.0, 0.0)]));
    let anchor = case.leashes.separator(Side::B, Position::vertex(0)..=case.end.1);
    let anchor = anchor.anchor(7.0, Position::vertex(0)..=case.end.0, Position::vertex(0)..=case.end.1);
    assert_eq!(case.leashes.length(case.end.0, case.end.1), 0.0);
    assert!((snapped(&anchor, case.end) - 2.0).abs() < 1e-14);
}
