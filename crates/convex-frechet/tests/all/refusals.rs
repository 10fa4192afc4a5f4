use convex_frechet::{ErrorKind, distance, solve};
use geo_types::{Coord, LineString};
use geodesic_poly::Outline;
use geoleash_shapes::{is_convex, is_simple, small};

use crate::{line, outline};

#[test]
fn a_reflex_vertex_is_named() {
    let error = solve(&outline(&[(0, 0), (8, 0)], &[(0, 0), (2, 3), (3, 1), (6, 2), (8, 0)])).unwrap_err();
    assert_eq!((error.kind(), error.place()), (ErrorKind::Reflex, Some((3.0, 1.0).into())));
    assert_eq!(
        error.map_place(|p| p * 0.5).to_string(),
        "the convex method needs a convex polygon, but this one has a reflex vertex at (1.5, 0.5)"
    );
}

#[test]
fn a_dent_of_one_unit_in_the_last_place_is_reflex() {
    let dent = Coord { x: 2.0, y: 2f64.next_down() };
    let b = LineString(vec![Coord::zero(), dent, (4.0, 4.0).into(), (4.0, 0.0).into()]);
    let error = distance(&Outline::new(&line(&[(0, 0), (4, 0)]), &b).unwrap()).unwrap_err();
    assert_eq!(error.place(), Some(dent));
}

#[test]
fn a_pentagram_is_refused() {
    let error = distance(&outline(&[(0, 9), (-5, -7), (8, 3)], &[(0, 9), (5, -7), (-8, 3), (8, 3)])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WindsTwice);
}

#[test]
fn a_cut_does_not_hide_a_reflex_neighbour() {
    let ring = line(&[(0, 0), (9, 0), (9, 7), (4, 3), (0, 7)]);
    let error = distance(&Outline::cut(&ring, (4.1, 3.1).into(), (3.9, 3.1).into()).unwrap()).unwrap_err();
    assert_eq!(error.place(), Some((4.0, 3.0).into()));
}

#[test]
fn a_dent_in_the_bigger_polygon_is_refused_though_the_curves_are_convex() {
    let ring = line(&[(0, 0), (9, 0), (9, 4), (0, 4), (5, 2)]);
    let outline = Outline::within(&ring, &line(&[(0, 0), (9, 0)]), &line(&[(0, 4), (9, 4)]), 0.0).unwrap();
    assert_eq!(distance(&outline).unwrap_err().place(), Some((5.0, 2.0).into()));
}

#[test]
fn a_simple_polygon_is_refused_only_at_a_vertex_that_turns_right() {
    for shape in (0..2000).map(small) {
        let outline = Outline::new(&shape.a, &shape.b).unwrap();
        let (ring, result) = (outline.ring(), distance(&outline));
        assert_eq!(result.is_ok(), is_convex(ring), "{}", shape.name);
        if let Err(error) = result {
            let i = ring.iter().position(|&p| Some(p) == error.place()).unwrap() + ring.len();
            let [p, q, r] = [i - 1, i, i + 1].map(|i| ring[i % ring.len()]).map(|p| robust::Coord { x: p.x, y: p.y });
            assert!(robust::orient2d(p, q, r) < 0.0, "{}", shape.name);
        }
    }
}

#[test]
fn scribbles_pass_only_if_simple_and_convex() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut kinds = Vec::new();
    for _ in 0..100_000 {
        let mut scribble = || line(&(0..rng.usize(2..5)).map(|_| (rng.i32(0..4), rng.i32(0..4))).collect::<Vec<_>>());
        let Ok(outline) = Outline::new(&scribble(), &scribble()) else { continue };
        let result = distance(&outline);
        assert_eq!(result.is_ok(), is_simple(outline.ring()) && is_convex(outline.ring()), "{:?}", outline.ring());
        kinds.push(result.err().map(|error| error.kind()));
    }
    for kind in [None, Some(ErrorKind::Reflex), Some(ErrorKind::Spike), Some(ErrorKind::WindsTwice)] {
        assert!(kinds.contains(&kind), "no case of {kind:?}");
    }
}
