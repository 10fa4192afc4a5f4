//! The slabs and their intervals against brute-force nearest points, and snapshots of a few.

use std::fmt::Write;
use std::ops::RangeInclusive;

use geodesic_frechet::approx::{self, SlabKind};
use geodesic_frechet::quadratic;
use geodesic_poly::{Leashes, Nearest, Position, Side};
use geoleash_shapes::{Shape, hard, small};

use crate::approx::floor;
use crate::prepare;

fn shapes() -> impl Iterator<Item = Shape> {
    (0..1600).map(small).chain((0..200).map(hard))
}

fn to_all_edges(leashes: &Leashes, from: Position) -> Vec<Nearest> {
    (0..leashes.curve(Side::B).edges()).map(|edge| leashes.to_edge(Side::A, from, edge)).collect()
}

fn least(nearest: &[Nearest]) -> f64 {
    nearest.iter().map(|nearest| nearest.distance).fold(f64::INFINITY, f64::min)
}

#[test]
fn near_slabs_hold_the_nearest_points_and_far_slabs_none() {
    let (mut rng, mut far) = (fastrand::Rng::with_seed(5), 0);
    for shape in shapes() {
        let (leashes, name) = (prepare(&shape), &shape.name);
        let (a, b, slabs) = (leashes.curve(Side::A), leashes.curve(Side::B), approx::slabs(&leashes));
        let noise = 1e-12 * floor(&leashes) + 64.0 * f64::EPSILON * shape.magnitude();
        let is_nearest = |x, y| leashes.length(x, y) <= least(&to_all_edges(&leashes, x)) + noise;

        let mut corner = Default::default();
        for (k, slab) in slabs.iter().enumerate() {
            let (bottom, top) = ((*slab.a.start(), *slab.b.start()), (*slab.a.end(), *slab.b.end()));
            assert!(bottom == corner && (k == 0 || slabs[k - 1].kind != slab.kind), "{name}");
            corner = top;
            if slab.kind == SlabKind::Far {
                assert!(bottom.0 == top.0 && bottom.1 < top.1, "{name}");
                far += 1;
                continue;
            }
            assert!(is_nearest(bottom.0, bottom.1) && is_nearest(top.0, top.1), "{name}");
            // Bisection finds the place whose nearest point is a given one, unless that is jumped over.
            let station = b.station(bottom.1) + rng.f64() * (b.station(top.1) - b.station(bottom.1));
            let (y, mut low, mut high) = (b.position_at(station), a.station(bottom.0), a.station(top.0));
            for _ in 0..50 {
                let all = to_all_edges(&leashes, a.position_at(low.midpoint(high)));
                let nearest = all.iter().min_by(|p, q| p.distance.total_cmp(&q.distance)).unwrap();
                *if nearest.position < y { &mut low } else { &mut high } = low.midpoint(high);
            }
            assert!(is_nearest(a.position_at(low), y) || is_nearest(a.position_at(high), y), "{name}: {y:?} is far");
        }
        assert_eq!(corner, (a.end(), b.end()), "{name}");

        for _ in 0..40 {
            let x = Position::new(rng.usize(..a.edges()), rng.f64());
            let slab = slabs.iter().find(|slab| slab.kind == SlabKind::Near && slab.a.contains(&x)).unwrap();
            let all = to_all_edges(&leashes, x);
            let inside = |nearest: &Nearest| leashes.length(x, nearest.position.clamp(*slab.b.start(), *slab.b.end()));
            assert!(all.iter().any(|nearest| inside(nearest) <= least(&all) + noise), "{name}: {x:?}");
        }
    }
    assert!(far > 2500, "{far}");
}

#[test]
fn intervals_are_the_leaves_and_an_optimal_matching_goes_through_them() {
    for shape in shapes() {
        let (leashes, name) = (prepare(&shape), &shape.name);
        let (slabs, (distance, matching)) = (approx::slabs(&leashes), quadratic::solve(&leashes).unwrap());
        assert_eq!(approx::intervals(&leashes, &slabs, 0.99 * floor(&leashes)), None);
        let delta = 1.000_001 * distance.value;
        let intervals = approx::intervals(&leashes, &slabs, delta).unwrap();
        let bottoms = slabs.iter().map(|slab| (*slab.a.start(), *slab.b.start()));
        let borders: Vec<_> = bottoms.chain(matching.steps().last().copied()).collect();
        assert_eq!(intervals.len(), borders.len());
        for (interval, (x, y)) in intervals.iter().zip(borders) {
            let is_free = |vertex: &usize| leashes.length(Position::vertex(*vertex), y) <= delta;
            let (edges, at_or_after) = (leashes.curve(Side::A).edges(), x.index() + usize::from(!x.is_vertex()));
            let transit = |edge| leashes.to_edge(Side::B, y, edge).position;
            let before = (0..at_or_after).rev().find(|vertex| !is_free(vertex));
            let after = (x.index() + 1..=edges).find(|vertex| !is_free(vertex));
            let first = before.map_or(Position::vertex(0), transit);
            assert_eq!(*interval, first..=after.map_or(Position::vertex(edges), |after| transit(after - 1)), "{name}");

            let (below, above) = matching.steps().split_at(matching.steps().partition_point(|step| step.1 < y));
            assert!(before.is_none_or(|vertex| Position::vertex(vertex) < above[0].0), "{name}");
            assert!(after.zip(below.last()).is_none_or(|(vertex, step)| step.0 < Position::vertex(vertex)), "{name}");
        }
    }
}

fn describe(a: &[(f64, f64)], b: &[(f64, f64)]) -> String {
    let leashes = prepare(&Shape::new("", a.to_vec(), b.to_vec()));
    let (slabs, found) = (approx::slabs(&leashes), approx::solve(&leashes, 0.1).unwrap());
    let intervals = approx::intervals(&leashes, &slabs, 1.001 * found.value).unwrap();
    let range =
        |range: &RangeInclusive<Position>| format!("{:.3}..{:.3}", range.start().to_f64(), range.end().to_f64());
    let mut text = format!("{:.3} <= distance <= {:.3}\n{:?}\n\n", found.lower_bound, found.value, found.stats);
    for (slab, exit) in slabs.iter().zip(&intervals[1..]) {
        let kind = format!("{:?}", slab.kind);
        writeln!(text, "{kind:4}  b {}  from a {}  exit {}", range(&slab.b), range(&slab.a), range(exit)).unwrap();
    }
    text.push_str("\n    a      b  leash\n");
    for &(a, b) in found.matching.steps() {
        writeln!(text, "{:.3}  {:.3}  {:.3}", a.to_f64(), b.to_f64(), leashes.length(a, b)).unwrap();
    }
    text
}

#[test]
fn a_bay() {
    let b = [(0.0, 1.0), (4.0, 1.0), (5.0, 3.0), (6.0, 1.0), (10.0, 1.0)];
    insta::assert_snapshot!(describe(&[(0.0, 0.0), (10.0, 0.0)], &b));
}

#[test]
fn a_square_with_three_nearest_points() {
    let b = [(-1.0, 0.0), (-1.0, 1.0), (1.0, 1.0), (1.0, 0.0)];
    insta::assert_snapshot!(describe(&[(-1.0, 0.0), (1.0, 0.0)], &b));
}

#[test]
fn staggered_ends() {
    insta::assert_snapshot!(describe(&[(2.0, 0.0), (4.0, 0.0)], &[(0.0, 1.0), (3.0, 1.0), (7.0, 1.0)]));
}

#[test]
fn two_facing_bays() {
    let a = [(0.0, 0.05), (1.0, 1.0), (3.0, 1.0), (3.1, 2.0), (3.2, 0.05)];
    let b = [(0.0, -0.05), (1.0, -0.9), (3.0, -0.95), (3.1, -1.9), (3.2, -0.05)];
    insta::assert_snapshot!(describe(&a, &b));
}
