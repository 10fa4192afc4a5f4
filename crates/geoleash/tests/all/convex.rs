//! `Method::Convex` through the facade.

use geoleash::geo_types::{Coord, LineString};
use geoleash::{Method, Pair, Position};
use geoleash_shapes::Small;

#[test]
fn convex_polygons_cut_inside_edges_agree_with_the_other_methods() {
    // Collinear vertices on slanted sides, which a cut that misses its edge would make reflex.
    let lattice =
        LineString::from(vec![(0., 0.), (3., 1.), (6., 2.), (9., 3.), (8., 6.), (7., 9.), (2., 7.), (1., 3.5)]);
    let mut cuts = 0;
    for seed in 0..600 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let ring = if seed % 2 == 0 { lattice.clone() } else { Small::Convex.shape(seed).ring() };
        let (first, step) = (rng.usize(..ring.0.len() - 1), rng.usize(..ring.0.len() - 1));
        let [start, end] = [first, (first + step) % (ring.0.len() - 1)].map(|i| {
            let fraction = 0.01 + 0.98 * rng.f64();
            ring[i] + (ring[i + 1] - ring[i]) * fraction
        });
        let forward = Pair::cut(&ring, start, end).unwrap();
        cuts += usize::from(forward.leashes().outline().a().is_cut(0));
        let rounding = 4.0 * f64::EPSILON * start.x.abs().max(start.y.abs());
        for pair in [forward.reversed().unwrap(), forward] {
            let convex = pair.measure(Method::Convex).unwrap();
            let Coord { x, y } = convex.bottleneck[0] - convex.bottleneck[1];
            for other in [pair.distance(), pair.measure(Method::Quadratic).unwrap().distance, x.hypot(y)] {
                assert!((convex.distance - other).abs() <= rounding.max(1e-9 * other), "seed {seed}");
            }
            assert_eq!(pair.match_with(Method::Convex).unwrap().0, convex);
            assert_eq!(pair.decide_with(Method::Convex, convex.distance), Ok(true));
            assert_eq!(pair.decide_with(Method::Convex, convex.distance.next_down()), Ok(false));
        }
    }
    assert_eq!(cuts, 600);
}

#[test]
fn the_matching_counts_repeated_vertices() {
    let a = LineString::from(vec![(0., 0.), (0., 0.), (8., 0.)]);
    let b = LineString::from(vec![(0., 0.), (2., 3.), (2., 3.), (8., 0.)]);
    let (_, matching) = Pair::new(&a, &b).unwrap().match_with(Method::Convex).unwrap();
    assert!(matching.steps().contains(&(Position::new(1, 0.25), Position::vertex(2))));
    assert_eq!(matching.steps().last(), Some(&(Position::vertex(2), Position::vertex(3))));
}

#[test]
fn a_reflex_vertex_is_refused_with_its_place() {
    let ring = LineString::from(vec![(0., 0.), (9., 0.), (9., 7.), (4., 3.), (0., 7.)]);
    let error = Pair::cut(&ring, ring[0], ring[2]).unwrap().measure(Method::Convex).unwrap_err();
    assert!(!error.is_wrong_call());
    assert_eq!(error.place(), Some(ring[3]));
    assert!(error.map_place(|p| p * 2.0).to_string().ends_with("reflex vertex at (8, 6)"));
}
