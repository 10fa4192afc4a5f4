use fastrand::Rng;
use sep1d_frechet::{Error, FreeSpace, Position, PrefixIndex, Reach};

use crate::diagram::{Pair, all_curves, bottlenecks, longest_leash, random_curve};

/// Compares every end with the diagram, and checks its witness.
fn check(r: &[f64], b: &[f64], delta: f64, starts: &[Pair], ends: &[Pair], index: PrefixIndex) -> Reach {
    let reach = FreeSpace::new(r, b, delta).unwrap().with_prefix_index(index).propagate(starts, ends).unwrap();
    let cost = bottlenecks(r, b, starts);
    for (end, &(i, j)) in ends.iter().enumerate() {
        let case = || format!("r {r:?}, b {b:?}, delta {delta}, from {starts:?} to {:?}", (i, j));
        let witness = reach.witness(end);
        assert_eq!([reach.is_reached(end), witness.is_some()], [cost[i][j] <= delta; 2], "{}", case());
        assert_eq!(witness.as_ref().map(|path| path[0]), reach.source(end).map(|start| starts[start]), "{}", case());
        if let Some(path) = witness {
            assert_eq!(path.last(), Some(&(i, j)), "{}", case());
            assert!(longest_leash(r, b, &path) <= delta, "{}", case());
        }
    }
    reach
}

fn grid(n: usize, m: usize) -> Vec<Pair> {
    (0..n).flat_map(|i| (0..m).map(move |j| (i, j))).collect()
}

#[test]
fn all_small_cases_equal_the_diagram() {
    let curves = all_curves(4, 3);
    for (r, b) in grid(curves.len(), curves.len()).into_iter().map(|(r, b)| (&curves[r], &curves[b])) {
        let pairs = grid(r.len(), b.len());
        for delta in 0..=4 {
            for start in &pairs {
                check(r, b, f64::from(delta), &[*start], &pairs, PrefixIndex::Rmq);
            }
        }
    }
}

#[test]
fn random_cases_equal_the_diagram() {
    let (mut reached, mut cut_off) = (0, 0);
    for seed in 0..30_000 {
        let rng = &mut Rng::with_seed(seed);
        let (ties, longest) = (seed % 2 == 0, if seed % 101 == 0 { 400 } else { 30 });
        let (r, b) = (random_curve(rng, longest, ties), random_curve(rng, longest, ties));
        let mut pairs = |most| -> Vec<Pair> {
            (0..rng.usize(1..=most)).map(|_| (rng.usize(..r.len()), rng.usize(..b.len()))).collect()
        };
        let (starts, ends) = (pairs(longest / 3), pairs(2 * longest));
        // A leash of the diagram itself, so that some pair is free with nothing to spare.
        let delta = pairs(4).iter().map(|&(i, j)| r[i] + b[j]).fold(0.0, f64::max);
        let reach = check(&r, &b, delta, &starts, &ends, PrefixIndex::Rmq);
        check(&r, &b, delta, &starts, &ends, PrefixIndex::PersistentTree);

        let free = |&(i, j): &Pair| r[i] + b[j] <= delta;
        let in_sight = |end: &Pair| free(end) && starts.iter().any(|s| free(s) && s.0 <= end.0 && s.1 <= end.1);
        reached += reach.reached().count();
        cut_off += ends.iter().filter(|end| in_sight(end)).count() - reach.reached().count();
    }
    assert!(reached > 100_000 && cut_off > 10_000, "the cases are one-sided: {reached} reached, {cut_off} cut off");
}

#[test]
fn places_inside_edges_equal_the_diagram_of_finer_curves() {
    const PARTS: usize = 8;
    let finer = |curve: &[f64]| -> Vec<f64> {
        let edge =
            |e: &[f64]| -> [f64; PARTS] { std::array::from_fn(|k| e[0] + (e[1] - e[0]) * k as f64 / PARTS as f64) };
        curve.windows(2).flat_map(edge).chain(curve.last().copied()).collect()
    };
    let place = |k: usize| Position::new(k / PARTS, (k % PARTS) as f64 / PARTS as f64);
    let places = |pairs: &[Pair]| -> Vec<_> { pairs.iter().map(|&(i, j)| (place(i), place(j))).collect() };
    let vertex = |p: Position| p.index() * PARTS + (p.fraction() * PARTS as f64) as usize;
    for seed in 0..5000 {
        let rng = &mut Rng::with_seed(seed);
        let (r, b) = (random_curve(rng, 8, true), random_curve(rng, 8, true));
        let (fine_r, fine_b) = (finer(&r), finer(&b));
        let pairs: Vec<Pair> = (0..20).map(|_| (rng.usize(..fine_r.len()), rng.usize(..fine_b.len()))).collect();
        let (starts, ends) = (&pairs[..4], &pairs[3..]);
        let delta = fine_r[pairs[0].0] + fine_b[pairs[0].1] + f64::from(rng.u8(..3));

        let space = FreeSpace::new(&r, &b, delta).unwrap();
        let reach = space.propagate_inside_edges(&places(starts), &places(ends)).unwrap();
        let cost = bottlenecks(&fine_r, &fine_b, starts);
        assert!(reach.reached().eq((0..ends.len()).filter(|&end| cost[ends[end].0][ends[end].1] <= delta)), "{seed}");
        for end in reach.reached() {
            let path: Vec<Pair> = reach.witness(end).unwrap().iter().map(|&(x, y)| (vertex(x), vertex(y))).collect();
            assert_eq!((path[0], path[path.len() - 1]), (starts[reach.source(end).unwrap()], ends[end]), "{seed}");
            assert!(longest_leash(&fine_r, &fine_b, &path) <= delta, "{seed}");
        }
    }
}

fn reaches(r: &[f64], b: &[f64], delta: f64, start: Pair, end: Pair) -> bool {
    check(r, b, delta, &[start], &[end], PrefixIndex::Rmq).is_reached(0)
}

#[test]
fn a_tied_vertex_is_a_prefix_minimum() {
    assert!(reaches(&[1.0, 2.0, 1.0], &[1.0, 1.0], 3.0, (1, 0), (1, 1)));
}

#[test]
fn a_rise_stops_at_the_first_row_that_allows_a_run() {
    assert!(reaches(&[1.0, 4.0, 5.0, 2.0], &[8.0, 3.0, 7.0, 6.0], 11.0, (1, 1), (2, 3)));
}

#[test]
fn overlapping_and_zero_length_paths_meet() {
    assert!(reaches(&[2.0], &[3.0, 1.0], 5.0, (0, 0), (0, 1)));
    assert!(reaches(&[9.0, 1.0, 9.0], &[9.0, 1.0, 9.0], 2.0, (1, 1), (1, 1)));
}

#[test]
fn paths_that_climb_meet_by_their_extensions() {
    assert!(reaches(&[1.0, 3.0, 2.0], &[1.0, 3.0, 2.0], 5.0, (0, 0), (2, 2)));
}

#[test]
fn a_pair_is_free_as_its_sum_rounds() {
    // Here delta - r rounds to less than b.
    assert!(reaches(&[0.7], &[0.0, 0.1, 0.0], 0.7 + 0.1, (0, 0), (0, 2)));
}

/// Starts on a grid whose staircases never merge: the paper's linear bound fails, but the answers hold.
#[test]
fn repeating_staircases_give_forests_of_superlinear_size() {
    let edges = [4, 8, 16].map(|steps: usize| {
        let curve = |lift: usize| -> Vec<f64> {
            let peak = |k: usize| if k + 1 == steps { 4 * steps } else { 3 * steps + k + lift };
            (0..steps).flat_map(|k| [(steps - k) as f64, peak(k) as f64]).collect::<Vec<_>>().repeat(steps)
        };
        let (r, b) = (curve(0), curve(1));
        let starts: Vec<Pair> = grid(steps, steps).iter().map(|&(i, j)| (2 * steps * i, 2 * steps * j)).collect();
        let delta = 4.0 * steps as f64;
        check(&r, &b, delta, &starts, &grid(r.len(), b.len()), PrefixIndex::Rmq);
        check(&r, &b, delta, &starts, &[], PrefixIndex::Rmq).forest_edges()
    });
    // The curves grow fourfold each time.
    assert!(edges[1] > 6 * edges[0] && edges[2] > 7 * edges[1], "{edges:?}");
}

#[test]
fn bad_input_is_named() {
    assert_eq!(FreeSpace::new(&[1.0], &[1.0], f64::NAN).unwrap_err(), Error::NanDelta);
    let space = FreeSpace::new(&[1.0, 2.0], &[1.0], 3.0).unwrap();
    let error = space.propagate(&[(0, 0)], &[(0, 1)]).unwrap_err();
    assert_eq!(error.to_string(), "a start or end is at 1 on curve b, whose last vertex is 0");
    let error = space.propagate_inside_edges(&[(Position::new(1, 0.5), Position::vertex(0))], &[]).unwrap_err();
    assert_eq!(error.to_string(), "a start or end is at 1.5 on curve r, whose last vertex is 1");
    assert_eq!(space.propagate(&[], &[(0, 0)]).unwrap().reached().count(), 0);
    assert_eq!(space.propagate(&[(0, 0)], &[]).unwrap().witness(0), None);
}

#[test]
fn small_witnesses() {
    let r = [4.0, 12.0, 3.0, 13.0, 2.0, 14.0, 1.0];
    let b = [4.0, 13.0, 3.0, 14.0, 2.0, 15.0, 1.0];
    let starts = [(Position::new(0, 0.25), Position::vertex(0))];
    let ends = [(2, 0.5, 0, 0.25), (4, 0.0, 3, 0.5), (5, 0.75, 5, 0.75), (0, 0.5, 2, 0.0)]
        .map(|(i, s, j, t)| (Position::new(i, s), Position::new(j, t)));
    let reach = FreeSpace::new(&r, &b, 16.0).unwrap().propagate_inside_edges(&starts, &ends).unwrap();
    let number = |place: Position| place.index() as f64 + place.fraction();
    let show = |&(x, y): &(Position, Position)| format!("({}, {})", number(x), number(y));
    let lines = ends.iter().enumerate().map(|(end, place)| {
        let path = reach.witness(end).map(|path| path.iter().map(show).collect::<Vec<_>>().join(" "));
        format!("to {}: {}\n", show(place), path.as_deref().unwrap_or("not reached"))
    });
    insta::assert_snapshot!(lines.collect::<String>());
}
