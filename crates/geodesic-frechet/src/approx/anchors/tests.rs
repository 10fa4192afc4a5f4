//! The anchors alone, without the shortcuts and the coarse rounds that settle most slabs before them.

use geodesic_poly::{Matching, Outline};
use geoleash_shapes::{Shape, hard, small};

use super::*;
use crate::quadratic;

/// All of `b` is one pocket here: nothing in the decision needs its points to be far.
#[test]
fn snapping_costs_at_most_twice_the_spacing() {
    let subdivided = (0..200).map(|seed| small(seed).subdivided(2)).filter(Shape::is_valid);
    for (k, shape) in (0..2400).map(small).chain((0..200).map(hard)).chain(subdivided).enumerate() {
        let leashes = Leashes::new(Outline::new(&shape.a, &shape.b).unwrap()).unwrap();
        let distance = quadratic::solve(&leashes).unwrap().0.value;
        let noise = 1e-7 * distance + 64.0 * f64::EPSILON * shape.magnitude();
        let (start, end) = (Position::vertex(0), (leashes.curve(Side::A).end(), leashes.curve(Side::B).end()));
        let pocket = Pocket::new(&leashes, start, start..=end.1, Thresholds { lower: distance, upper: distance });

        let count = [1, 2, 5, 30, 120][k % 5];
        let limit = distance + 2.0 * pocket.spacing(count) + noise;
        let route = pocket.propagate(&[end.0], count, limit, &mut 0);
        let mut path = vec![(start, start)];
        route.unwrap_or_else(|| panic!("{}: no route by {count} anchors", shape.name)).extend(&leashes, &mut path);
        assert!(path.is_sorted_by(|p, q| p.0 <= q.0 && p.1 <= q.1) && path.ends_with(&[end]), "{}", shape.name);
        for &(a, b) in Matching::new(path).steps() {
            assert!(leashes.length(a, b) <= limit + noise, "{}", shape.name);
        }
        assert!(pocket.propagate(&[end.0], count, distance - noise, &mut 0).is_none(), "{}", shape.name);
    }
}
