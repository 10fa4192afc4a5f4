//! Making two curves and their ring.

use geo_types::{Coord, LineString};
use geodesic_poly::{Leashes, Outline, Polygon, Position};
use geoleash_shapes::{Small, Visibility, is_convex};

use crate::{assert_close, gap, line};

const SQUARE: [(f64, f64); 5] = [(0., 0.), (4., 0.), (4., 4.), (0., 4.), (0., 0.)];

#[test]
fn errors_name_the_curves_and_caps() {
    let refusal = |a: &[_], b: &[_]| Outline::new(&line(a), &line(b)).and_then(Leashes::new).unwrap_err().to_string();
    let straight = [(0., 0.), (4., 0.)];
    assert_eq!(refusal(&straight, &[]), "curve b is empty");
    assert_eq!(refusal(&[(1., 1.)], &straight), "curve a is a single point at (1, 1)");
    assert_eq!(refusal(&straight, &[(0., 1.), (f64::INFINITY, 1.)]), "vertex 1 of curve b is not finite");
    assert!(refusal(&straight, &straight).starts_with("the shape has no area"));
    assert_eq!(refusal(&straight, &[(0., 1.), (4., -1.)]), "curve a crosses curve b at (2, 0)");
    assert_eq!(refusal(&straight, &[(0., 1.), (2., 0.), (4., 1.)]), "curve a touches curve b at (2, 0)");
    let hooked = [(0., 2.), (1., 1.), (-1., 1.), (-1., 3.), (4., 3.)];
    assert_eq!(refusal(&straight, &hooked), "the cap between the curves' starts crosses curve b at (0, 1)");
    let hooked: Vec<_> = hooked.into_iter().rev().collect();
    assert_eq!(refusal(&[(4., 0.), (0., 0.)], &hooked), "the cap between the curves' ends crosses curve b at (0, 1)");
}

#[test]
fn repeats_are_dropped_and_remembered() {
    let a = line(&[(0., 0.), (0., 0.), (3., 0.), (3., 0.), (3., 0.), (3., 4.)]);
    let outline = Outline::new(&a, &line(&[(0., 1.), (0., 4.)])).unwrap();
    let curve = outline.a();
    assert_eq!((curve.edges(), curve.length(), curve.to_line_string()), (2, 7.0, a));
    assert_eq!(curve.to_input(Position::vertex(1)), [2, 4].map(Position::vertex));
    assert_eq!(curve.to_input(Position::new(1, 0.5)), [Position::new(4, 0.5); 2]);
    assert_eq!(
        [-1.0, 4.0, 9.0].map(|s| curve.position_at(s)),
        [Position::vertex(0), Position::new(1, 0.25), curve.end()]
    );
    assert_eq!(outline.reversed().a().to_input(Position::vertex(1)), [1, 3].map(Position::vertex));
}

#[test]
fn cuts_snap_to_the_ring_and_follow_its_order() {
    let cut = |start: (f64, f64), end: (f64, f64)| Outline::cut(&line(&SQUARE), start.into(), end.into());
    let outline = cut((1., -1.), (5., 5.)).unwrap();
    assert_eq!(outline.a().to_line_string(), line(&[(1., 0.), (4., 0.), (4., 4.)]));
    assert_eq!(outline.b().to_line_string(), line(&[(1., 0.), (0., 0.), (0., 4.), (4., 4.)]));
    assert_eq!([0, 1, 2].map(|v| outline.a().is_cut(v)), [true, false, false]);
    assert_eq!([0, 1, 2].map(|v| outline.reversed().a().is_cut(v)), [false, false, true]);
    let outline = cut((3., 0.), (1., 0.)).unwrap();
    assert_eq!((outline.a().edges(), outline.b().edges()), (5, 1));
    assert_eq!(
        cut((1., 1e-3), (1., -1.)).unwrap_err().to_string(),
        "the start and the end are the same point of the boundary at (1, 0)"
    );
}

#[test]
fn a_cut_inside_an_edge_makes_no_dent() {
    let mut rng = fastrand::Rng::with_seed(6);
    for shape in (0..1000).map(|seed| Small::Convex.shape(seed)) {
        let ring = shape.ring();
        let [start, end] = [0, 1].map(|edge| ring[edge] + (ring[edge + 1] - ring[edge]) * (0.1 + 0.8 * rng.f64()));
        let outline = Outline::cut(&ring, start, end).unwrap();
        assert!(is_convex(outline.ring()), "{}", shape.name);
        assert_close(gap(outline.a().points()[0], start), 0.0, &shape);
    }
}

#[test]
fn curves_within_a_polygon_use_all_of_it() {
    let mut rng = fastrand::Rng::with_seed(9);
    let families = [Small::Tangled, Small::Star, Small::Pixels, Small::Spiral, Small::Lattice];
    for shape in (0..300).flat_map(|seed| families.map(|family| family.shape(seed))) {
        let polygon = Polygon::new(&shape.ring()).unwrap();
        let (ring, graph) = (polygon.vertices(), Visibility::new(polygon.vertices()));
        // Four places in order round the ring, in quarters of an edge.
        let mut stops: Vec<usize> = rng.choose_multiple(0..4 * ring.len(), 4);
        stops.sort_unstable();
        let turn = rng.usize(..4 * ring.len());
        let stretch = |from: usize, to: usize| -> Vec<(usize, f64)> {
            let kept = (from + turn..=to + turn).filter(|&k| k % 4 == 0 || k == from + turn || k == to + turn);
            kept.map(|k| (k / 4 % ring.len(), (k % 4) as f64 / 4.0)).collect()
        };
        let mut places = [stretch(stops[0], stops[1]), stretch(stops[2], stops[3])];
        places[rng.usize(..2)].reverse();
        let [a, b] =
            places.each_ref().map(|places| places.iter().map(|&place| graph.point_at(place)).collect::<LineString>());
        let outline =
            Outline::within(&shape.ring(), &a, &b, 0.0).unwrap_or_else(|error| panic!("{}: {error}", shape.name));
        let (backward, forward) = (Leashes::new(outline.reversed()).unwrap(), Leashes::new(outline).unwrap());
        for (i, &from) in places[0].iter().enumerate() {
            for (j, &to) in places[1].iter().enumerate() {
                let (i_back, j_back) = (a.0.len() - 1 - i, b.0.len() - 1 - j);
                assert_close(
                    forward.length(Position::vertex(i), Position::vertex(j)),
                    graph.distance(from, to),
                    &shape,
                );
                assert_close(
                    backward.length(Position::vertex(i_back), Position::vertex(j_back)),
                    graph.distance(from, to),
                    &shape,
                );
            }
        }
    }
}

#[test]
fn curves_off_the_polygon_are_refused_with_the_place() {
    let within = |a: &[_], b: &[_]| Outline::within(&line(&SQUARE), &line(a), &line(b), 0.01);
    let (bottom, top) = ([(1., 0.), (3., 0.)], [(1., 4.), (3., 4.)]);
    assert_eq!(within(&[(1., 0.005), (2., -0.005), (4., 0.001), (4., 1.)], &top).unwrap().ring().len(), 9);
    let refusal = |a: &[_], b: &[_]| within(a, b).unwrap_err();
    let message = refusal(&bottom, &[(1., 4.), (2., 3.9), (3., 4.)]).to_string();
    assert_eq!(message, "curve b does not follow the polygon's boundary up to its vertex 1 at (2, 3.9)");
    assert_eq!(refusal(&[(1., 0.), (3., 0.), (4., 1.)], &top).place(), Some(Coord { x: 4., y: 1. }));
    assert_eq!(refusal(&[(1., 0.), (3., 0.), (2., 0.)], &top).place(), Some(Coord { x: 2., y: 0. }));
    assert!(refusal(&bottom, &[(3., 4.), (1., 4.)]).to_string().starts_with("the curves run in opposite directions"));
    assert_eq!(refusal(&bottom, &[(4., 1.), (4., 0.), (2., 0.)]).to_string(), "curve a touches curve b at (2, 0)");
}
