//! Separators against the visibility graph, and their anchors against leashes.

use geodesic_poly::{Anchor, Leashes, Position, Side};
use geoleash_shapes::{Large, Shape, Visibility, hard, small};

use crate::prepare;

/// Two places in order, at vertices and inside edges.
fn stretch(rng: &mut fastrand::Rng, leashes: &Leashes, side: Side) -> [Position; 2] {
    let edges = leashes.curve(side).edges();
    let mut ends = [(); 2].map(|()| Position::new(rng.usize(..edges), [0.0, 1.0, 0.5, rng.f64()][rng.usize(..4)]));
    ends.sort();
    ends
}

fn between(from: Position, to: Position, share: f64) -> Position {
    Position::new(from.index(), from.fraction() + share * (to.fraction_of(from.index()) - from.fraction()))
}

fn through(anchor: &Anchor, (a, b): (Position, Position)) -> f64 {
    anchor.distance(Side::A, a) + anchor.distance(Side::B, b)
}

#[test]
fn anchors_see_what_the_leashes_through_them_see() {
    let subdivided = (0..400).map(|seed| small(seed).subdivided(2)).filter(Shape::is_valid);
    let shapes = (0..4000).map(small).chain((0..200).map(hard)).chain(Large::ALL.map(|family| family.shape(40)));
    let (mut rng, mut rays) = (fastrand::Rng::with_seed(4), 0);
    for shape in shapes.chain(subdivided) {
        let (leashes, graph) = (prepare(&shape), Visibility::new(&shape.ring().0));
        let side = if rng.bool() { Side::A } else { Side::B };
        let ([from, to], [first, last]) =
            (stretch(&mut rng, &leashes, side), stretch(&mut rng, &leashes, side.other()));
        let on_ring =
            |p: Position| side.order(Shape::on_a as fn(&_, _, _) -> _, Shape::on_b).0(&shape, p.index(), p.fraction());
        let size = leashes.curve(Side::A).length() + leashes.curve(Side::B).length();
        let noise = 1e-12 * size + 32.0 * f64::EPSILON * shape.magnitude();
        let close = |found: f64, expected: f64| {
            assert!((found - expected).abs() <= noise, "{}: {found} for {expected}", shape.name);
        };

        let separator = leashes.separator(side, from..=to);
        close(separator.length(), graph.distance(on_ring(from), on_ring(to)));
        if from == to {
            continue;
        }
        let (a, b) = side.order(from..=to, first..=last);
        let spacing = separator.length() / 8.0;
        let alongs: Vec<f64> = (0..8).map(|k| (f64::from(k) + 0.4 + 0.2 * rng.f64()) * spacing).collect();
        let anchors: Vec<_> = alongs.iter().map(|&along| separator.anchor(along, a.clone(), b.clone())).collect();
        for (anchor, along) in anchors.iter().zip(alongs) {
            close(anchor.distance(side, from), along);
            close(anchor.distance(side, to), separator.length() - along);
            for side in [Side::A, Side::B] {
                for ends in anchor.turns(side).windows(2) {
                    let values =
                        [0.0, 0.01, 0.5, 0.99, 1.0].map(|s| anchor.distance(side, between(ends[0], ends[1], s)));
                    let rises = |sign: f64| values.is_sorted_by(|p, q| sign * (q - p) >= -noise);
                    assert!(rises(1.0) || rises(-1.0), "{}: {values:?}", shape.name);
                }
            }
            let pairs = anchor.leashes_through();
            assert!(pairs.is_sorted_by(|p, q| p.0 <= q.0 && p.1 >= q.1), "{}", shape.name);
            // Every path from the other curve goes on into the pocket.
            let sources: Vec<_> = pairs.iter().map(|&(a, b)| side.order(a, b).1).collect();
            assert!(anchor.turns(side.other()).iter().all(|turn| sources.contains(turn)), "{}", shape.name);
            pairs.iter().for_each(|&(a, b)| close(through(anchor, (a, b)), leashes.length(a, b)));
            rays += pairs.len();
        }
        for _ in 0..10 {
            let [a, b] = [Side::A, Side::B].map(|side| {
                let turns = anchors[0].turns(side);
                let k = rng.usize(..turns.len());
                between(turns[k], turns[(k + 1).min(turns.len() - 1)], rng.f64())
            });
            let best = anchors.iter().map(|anchor| through(anchor, (a, b))).fold(f64::INFINITY, f64::min);
            let detour = best - leashes.length(a, b);
            assert!(-noise <= detour && detour <= 1.2 * spacing + noise, "{}: a detour of {detour}", shape.name);
        }
    }
    assert!(rays > 200_000, "{rays}");
}
