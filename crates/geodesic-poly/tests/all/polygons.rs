//! The polygon's own queries.

use geo_types::{Coord, Line, LineString};
use geodesic_poly::{ErrorKind, Polygon, Position};
use geoleash_shapes::{Large, Shape, Small, Visibility, small};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::{assert_close, gap, least, length, line};

fn cross(u: Coord, v: Coord) -> f64 {
    u.x * v.y - u.y * v.x
}

/// Needles are left out where a test rounds points of the boundary, which can put them on a needle's other side.
fn blunt_shapes(count: u64) -> impl Iterator<Item = Shape> {
    let families = [Small::Tangled, Small::Star, Small::Convex, Small::Pixels, Small::Spiral, Small::Lattice];
    (0..count).flat_map(move |seed| families.map(|family| family.shape(seed)))
}

fn inner_point(rng: &mut fastrand::Rng, polygon: &Polygon) -> Coord {
    loop {
        let [u, v, w] =
            polygon.triangles().nth(rng.usize(..polygon.triangles().len())).unwrap().map(|v| polygon.vertices()[v]);
        let p = u + (v - u) * (f64::from(rng.u8(..3)) / 4.0) + (w - u) * (f64::from(rng.u8(..3)) / 4.0);
        if polygon.contains(p) {
            return p;
        }
    }
}

#[test]
fn triangles_cover_what_spade_finds_inside() {
    for shape in (0..500).map(small).chain(Large::ALL.map(|family| family.shape(1500))) {
        let polygon = Polygon::new(&shape.ring()).unwrap();
        let (ring, n) = (polygon.vertices(), polygon.vertices().len());
        // Spade reports crossings among our triangles' sides, and splits a side that passes through a vertex.
        let mut sides: Vec<[usize; 2]> = polygon.triangles().flat_map(|[u, v, w]| [[u, v], [v, w], [u, w]]).collect();
        sides.sort_unstable();
        sides.dedup();
        let points = ring.iter().map(|p| Point2::new(p.x, p.y)).collect();
        let theirs =
            ConstrainedDelaunayTriangulation::<_>::try_bulk_load_cdt(points, sides, |_| panic!("{}", shape.name))
                .unwrap();
        assert_eq!((theirs.num_vertices(), theirs.num_constraints()), (n, 2 * n - 3), "{}", shape.name);
        let mut inside: Vec<[usize; 3]> = theirs
            .inner_faces()
            .map(|face| face.vertices().map(|v| v.index()))
            .filter(|&[u, v, w]| usize::from(u < v) + usize::from(v < w) + usize::from(w < u) == 2)
            .collect();
        inside.iter_mut().for_each(|corners| corners.sort_unstable());
        inside.sort_unstable_by_key(|corners| corners[1]);
        assert!(polygon.triangles().eq(inside), "{}", shape.name);
    }
}

#[test]
fn paths_and_trees_between_vertices_match_the_visibility_graph() {
    for shape in (0..800).map(small) {
        let polygon = Polygon::new(&shape.ring()).unwrap();
        let (ring, graph) = (polygon.vertices(), Visibility::new(polygon.vertices()));
        for u in (0..ring.len()).step_by(3) {
            let tree = polygon.shortest_path_tree(ring[u]).unwrap();
            for v in 0..ring.len() {
                let mut path = polygon.shortest_path(ring[u], ring[v]).unwrap().0;
                assert_close(length(&path), graph.distance(u, v), &shape);
                assert_close(tree.distance(v), graph.distance(u, v), &shape);
                path.reverse();
                let up = std::iter::successors(Some(v), |&w| tree.parent(w)).map(|w| ring[w]).chain([ring[u]]);
                assert!(up.eq(path), "{} {u} {v}", shape.name);
            }
        }
    }
}

#[test]
fn paths_from_inner_and_boundary_points_are_shortest() {
    let mut rng = fastrand::Rng::with_seed(3);
    for shape in blunt_shapes(150) {
        let polygon = Polygon::new(&shape.ring()).unwrap();
        let (ring, graph) = (polygon.vertices(), Visibility::new(polygon.vertices()));
        for _ in 0..8 {
            let [from, to] = [(); 2].map(|()| (rng.usize(..ring.len()), f64::from(rng.u8(..4)) / 4.0));
            let [p, q] = [from, to].map(|(edge, fraction)| polygon.point_at(Position::new(edge, fraction)));
            assert_close(polygon.distance(p, q).unwrap(), graph.distance(from, to), &shape);
            assert_close(polygon.shortest_path_tree(p).unwrap().distance(to.0), graph.distance(from, to.0), &shape);
            assert_close(gap(polygon.point_at(polygon.snap(p).unwrap()), p), 0.0, &shape);

            let (p, q) = (inner_point(&mut rng, &polygon), inner_point(&mut rng, &polygon));
            let (path, tree) = (polygon.shortest_path(p, q).unwrap(), polygon.shortest_path_tree(p).unwrap());
            assert!(path.lines().all(
                |step| polygon.distance(step.start, step.end).unwrap() <= gap(step.start, step.end) * (1.0 + 1e-14)
            ));
            assert_close(polygon.distance(q, p).unwrap(), length(&path.0), &shape);
            (0..ring.len()).for_each(|v| assert_close(polygon.distance(p, ring[v]).unwrap(), tree.distance(v), &shape));
        }
    }
}

#[test]
fn closest_points_are_the_least_of_all_paths() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut segments = [0; 2];
    for shape in blunt_shapes(60) {
        let polygon = Polygon::new(&shape.ring()).unwrap();
        let (from, n) = (inner_point(&mut rng, &polygon), polygon.vertices().len());
        let to = |p| polygon.distance(from, p).unwrap();

        let (first, edges) = (rng.usize(..n), rng.usize(..n.min(8)));
        let (start, end) = (Position::new(first, 0.25), Position::new(first + edges, 0.75));
        let on_edge = |edge| {
            least(|t| {
                to(polygon.point_at(Position::new(
                    edge,
                    t.mul_add(end.fraction_of(edge), (1.0 - t) * start.fraction_of(edge)),
                )))
            })
        };
        let found = polygon.closest_on_chain(from, start, end).unwrap();
        assert_close(found.distance, (first..=first + edges).map(on_edge).fold(f64::MAX, f64::min), &shape);
        assert_close(found.distance, to(found.point), &shape);

        let segment = Line::new(inner_point(&mut rng, &polygon), inner_point(&mut rng, &polygon));
        match polygon.closest_on_segment(from, segment) {
            Ok(found) => {
                assert_close(found.distance, least(|t| to(segment.start + segment.delta() * t)), &shape);
                assert_close(found.distance, to(found.point), &shape);
                segments[0] += 1;
            }
            Err(error) => {
                assert_eq!(error.kind(), &ErrorKind::SegmentOutside);
                assert!(polygon.shortest_path(segment.start, segment.end).unwrap().0.len() > 2);
                segments[1] += 1;
            }
        }
    }
    assert!(segments.iter().all(|&count| count > 80), "{segments:?}");
}

#[test]
fn rays_stop_where_they_first_leave() {
    let mut rng = fastrand::Rng::with_seed(5);
    for shape in blunt_shapes(200).filter(|shape| shape.magnitude() < 1e3) {
        let polygon = Polygon::new(&shape.ring()).unwrap();
        let on_grid = polygon.vertices().iter().all(|p| p.x.fract() == 0.0 && p.y.fract() == 0.0);
        for _ in 0..20 {
            // On a grid the rays graze vertices and run along edges, and the twin's arithmetic is exact.
            let origin = inner_point(&mut rng, &polygon);
            let direction =
                Coord::from([(); 2].map(|()| if on_grid { f64::from(rng.i8(-2..=2)) } else { rng.f64() - 0.5 }));
            if direction == Coord::zero() {
                continue;
            }
            let mut times: Vec<f64> = (shape.ring().lines())
                .filter(|edge| cross(direction, edge.start - origin) * cross(direction, edge.end - origin) <= 0.0)
                .map(|edge| cross(edge.start - origin, edge.delta()) / cross(direction, edge.delta()))
                .filter(|&time| time > 1e-9 && time.is_finite())
                .chain([0.0, 1e6])
                .collect();
            times.sort_by(f64::total_cmp);
            times.dedup_by(|later, earlier| *later - *earlier < 1e-9);
            let leaves =
                |pair: &&[f64]| polygon.shortest_path_tree(origin + direction * pair[0].midpoint(pair[1])).is_err();
            let expected = origin + direction * times.windows(2).find(leaves).unwrap()[0];
            let found = polygon.point_at(polygon.shoot(origin, direction).unwrap());
            assert!(
                gap(found, expected) < 1e-8,
                "{}: {origin:?} {direction:?}: {found:?} for {expected:?}",
                shape.name
            );
        }
    }
}

#[test]
fn bad_rings_and_queries_name_the_cause_and_the_place() {
    let refusal = |points: &[(f64, f64)]| Polygon::new(&line(points)).unwrap_err().to_string();
    assert_eq!(refusal(&[]), "the ring is empty");
    assert_eq!(refusal(&[(1., 2.), (1., 2.)]), "the ring is a single point at (1, 2)");
    assert_eq!(refusal(&[(0., 0.), (1., f64::NAN), (0., 1.)]), "vertex 1 of the ring is not finite");
    assert!(refusal(&[(0., 0.), (1., 0.), (0., 1e200)]).starts_with("vertex 2 of the ring is out of range"));
    assert!(refusal(&[(0., 0.), (1., 1.), (3., 3.)]).starts_with("the shape has no area"));
    assert_eq!(refusal(&[(0., 0.), (4., 0.), (4., 4.), (2., 0.), (0., 4.)]), "the ring touches itself at (2, 0)");
    assert_eq!(
        refusal(&[(0., 0.), (2., 1.), (4., 0.), (4., 2.), (2., 1.), (0., 2.)]),
        "the ring touches itself at (2, 1)"
    );

    let polygon = Polygon::new(&line(&[(0., 0.), (0., 4.), (0., 4.), (2., 2.), (4., 0.), (0., 0.)])).unwrap();
    assert_eq!(LineString::from(polygon.vertices().to_vec()), line(&[(0., 0.), (4., 0.), (2., 2.), (0., 4.)]));
    let (inside, outside) = (Coord { x: 1., y: 1. }, Coord { x: 3., y: 3. });
    assert_eq!(
        polygon.distance(inside, outside).unwrap_err().to_string(),
        "the point is outside the polygon at (3, 3)"
    );
    assert_eq!(polygon.shoot(inside, Coord::zero()).unwrap_err().kind(), &ErrorKind::BadQuery);
    assert_eq!(polygon.snap(inside * f64::NAN).unwrap_err().kind(), &ErrorKind::BadQuery);
    assert_eq!(polygon.snap(outside).unwrap(), Position::vertex(2));
}
