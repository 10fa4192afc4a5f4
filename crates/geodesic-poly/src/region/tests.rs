//! The check against one of all pairs of edges, and the triangles against `spade`.

use std::collections::BTreeSet;

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::*;
use crate::plane::{area, meeting, norm, project};

fn polygon(rings: &[Vec<Coord>]) -> Polygon {
    Polygon::new(rings[0].clone().into(), rings[1..].iter().cloned().map(LineString).collect())
}

fn edges(ring: &[Coord]) -> impl Iterator<Item = [Coord; 2]> {
    (0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]]).filter(|[p, q]| p != q)
}

fn winding(ring: &[Coord], x: Coord) -> i32 {
    let rises = |p: Coord, q: Coord| i32::from(p.y <= x.y && x.y < q.y && orient(p, q, x) > 0.0);
    edges(ring).map(|[p, q]| rises(p, q) - rises(q, p)).sum()
}

/// For small whole coordinates: no two edges cross or overlap, and the points just beside each stretch of each edge
/// are inside the rings that they should be.
fn is_valid(rings: &[Vec<Coord>]) -> bool {
    let all: Vec<[Coord; 2]> = rings.iter().flat_map(|ring| edges(ring)).collect();
    let clash = |[p, q]: [Coord; 2], [r, s]: [Coord; 2]| {
        let overlaps =
            orient(p, q, r) == 0.0 && orient(p, q, s) == 0.0 && project(r, p, q).fraction != project(s, p, q).fraction;
        // At a vertex, the windings round it decide.
        let is_vertex = |x: Coord| all.iter().any(|edge| norm(edge[0] - x) < 1e-9);
        overlaps || meeting([p, q], [r, s]).is_some_and(|(place, crosses)| crosses && !is_vertex(place))
    };
    let beside = |[p, q]: [Coord; 2]| {
        let along = (0..12).map(move |k| p + (q - p) * ((f64::from(k) + 0.437) / 12.0));
        along.flat_map(move |x| [1e-7, -1e-7].map(|way| x + Coord { x: p.y - q.y, y: q.x - p.x } * way))
    };
    let probes: Vec<Coord> = all.iter().flat_map(|&edge| beside(edge)).collect();
    let is_untangled = |ring: &Vec<Coord>| {
        let windings: BTreeSet<i32> = probes.iter().map(|&x| winding(ring, x)).collect();
        windings.len() == 2
    };
    let is_nested =
        |&x: &Coord| rings[1..].iter().map(|ring| winding(ring, x).abs()).sum::<i32>() <= winding(&rings[0], x).abs();
    !(0..all.len()).any(|e| (0..e).any(|f| clash(all[e], all[f])))
        && rings.iter().all(is_untangled)
        && probes.iter().all(is_nested)
}

/// Counter-clockwise triangles, whose chords cancel and which have the polygon's area.
fn check_tiling(mesh: &Mesh, wanted: f64, tolerance: f64) {
    for side in mesh.sides() {
        let [p, q] = mesh.ends(side);
        assert!(orient(p, q, mesh.apex(side)) > 0.0);
        assert_eq!(mesh.twin(side).is_none(), mesh.ring(side).is_some());
        assert!(mesh.twin(side).is_none_or(|twin| mesh.ends(twin) == [q, p] && mesh.twin(twin) == Some(side)));
    }
    let found: f64 = mesh.triangles().map(|t| mesh.area(t)).sum();
    assert!((found - wanted).abs() <= tolerance, "{found} for {wanted}");
}

fn check_delaunay(mesh: &Mesh) {
    for (side, twin) in mesh.sides().filter_map(|side| Some((side, mesh.twin(side)?))) {
        let corners = [mesh.start(side), mesh.start(twin), mesh.apex(side), mesh.apex(twin)];
        let [p, q, r, s] = corners.map(|p| robust::Coord { x: p.x, y: p.y });
        assert!(robust::incircle(p, q, r, s) <= 0.0);
    }
}

#[test]
fn filled_islands_leave_the_triangles_of_the_rest() {
    let mut rng = fastrand::Rng::with_seed(4);
    for case in 0..2000 {
        let (cells, jitter) = (rng.u8(1..7), [0.0, 0.4][case % 2]);
        let size = f64::from(4 * cells + 1);
        let mut rings = vec![[(0.0, 0.0), (size, 0.0), (size, size), (0.0, size)].map(Coord::from).to_vec()];
        for cell in 0..cells * cells {
            let low = Coord { x: f64::from(1 + cell % cells * 4), y: f64::from(1 + cell / cells * 4) };
            let hook = [(0., 0.), (1., 0.), (3., 0.), (3., 1.), (1., 1.), (1., 2.), (2., 2.), (2., 3.), (0., 3.)];
            let corners = &hook[..[4, 5, 9][rng.usize(..3)]];
            let ring: Vec<Coord> =
                corners.iter().map(|&p| low + Coord::from(p) * (1.0 - 0.1 * jitter * rng.f64())).collect();
            rings.push(ring);
        }
        let is_filled: Vec<bool> = (0..rings.len()).map(|k| k > 0 && rng.usize(..4) <= case % 3).collect();
        let mut found = Region::new(&polygon(&rings)).unwrap().mesh_without(|k| is_filled[k]);
        let rest: Vec<_> = rings.into_iter().zip(&is_filled).filter(|ring| !ring.1).map(|ring| ring.0).collect();
        let mut wanted = Region::new(&polygon(&rest)).unwrap().mesh();
        check_delaunay(&found);
        // Refining settles the ties.
        let [found, wanted] = [&mut found, &mut wanted].map(|mesh| {
            mesh.refine(|_| true);
            mesh.sides().map(|side| (mesh.ends(side), mesh.twin(side), mesh.ring(side))).collect::<Vec<_>>()
        });
        assert_eq!(found, wanted, "case {case}");
    }
}

#[test]
fn random_lattice_rings() {
    let mut rng = fastrand::Rng::with_seed(3);
    let (mut refused, mut touching) = (0, 0);
    for _ in 0..60_000 {
        let mut ring = |size: usize, low: u8, high: u8| -> Vec<Coord> {
            (0..size).map(|_| Coord { x: rng.u8(low..high).into(), y: rng.u8(low..high).into() }).collect()
        };
        let square = [(0.0, 0.0), (5.0, 0.0), (5.0, 5.0), (0.0, 5.0)].map(Coord::from).to_vec();
        let choices =
            [vec![ring(7, 0, 4)], vec![ring(4, 0, 7), ring(3, 1, 5)], vec![square, ring(3, 0, 6), ring(4, 1, 5)]];
        let rings = &choices[rng.usize(..3)];
        match Region::new(&polygon(rings)) {
            Ok(region) => {
                assert!(is_valid(rings), "accepted {rings:?}");
                let wanted = area(&rings[0]).abs() - rings[1..].iter().map(|ring| area(ring).abs()).sum::<f64>();
                check_tiling(&region.mesh(), wanted, 0.0);
                assert_eq!(region.rings().iter().map(|ring| area(&ring.0)).sum::<f64>(), wanted, "{rings:?}");
                assert!(region.rings().iter().enumerate().all(|(k, ring)| (area(&ring.0) > 0.0) == (k == 0)));
                touching += usize::from(!region.touches().is_empty());
                let parted = region.parted().unwrap();
                check_tiling(&parted.mesh(), wanted, 1e-5);
                let anew = Region::new(&Polygon::new(parted.rings()[0].clone(), parted.rings()[1..].to_vec())).unwrap();
                assert!(parted.touches().is_empty() && anew.touches().is_empty(), "{rings:?}");
                check_delaunay(&parted.mesh());
            }
            Err(error) => {
                assert!(!is_valid(rings), "{error}: {rings:?}");
                let place = error.place().unwrap();
                if let ErrorKind::Crossing { rings: named } | ErrorKind::Overlapping { rings: named } = error.kind() {
                    let is_on = |&ring: &usize| edges(&rings[ring]).any(|[p, q]| project(place, p, q).distance < 1e-9);
                    assert!(named.iter().all(is_on), "{error}: {rings:?}");
                }
                refused += 1;
            }
        }
    }
    assert!(refused > 10_000 && touching > 500, "{refused} and {touching}");
}

/// A seeded ring as an island in a triangle, and as an outline.
fn seeded(seed: u64) -> [Vec<Vec<Coord>>; 2] {
    let mut ring = geoleash_shapes::small(seed).ring().0;
    ring.dedup();
    ring.pop();
    let size = ring.iter().map(|&p| norm(p - ring[0])).fold(0.0, f64::max);
    let round = [(-3.0, -2.0), (3.1, -2.1), (0.2, 4.0)].map(|way| ring[0] + Coord::from(way) * size);
    [vec![round.to_vec(), ring.clone()], vec![ring]]
}

#[test]
fn chords_are_those_of_spade() {
    for rings in (0..600).flat_map(seeded) {
        let mesh = Region::new(&polygon(&rings)).unwrap().mesh();
        let mut twin = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
        let handles: Vec<_> = mesh.points().iter().map(|p| twin.insert(Point2::new(p.x, p.y)).unwrap()).collect();
        let ends = |side: u32| [side, Mesh::next(side)].map(|side| handles[mesh.vertex(side) as usize]);
        for [from, to] in mesh.sides().filter(|&side| mesh.twin(side).is_none()).map(ends) {
            twin.add_constraint(from, to);
        }
        assert_eq!(twin.num_constraints(), mesh.points().len());
        // Among points on one circle either may choose as it likes.
        let is_tied = |side: u32| {
            let [p, q] = mesh.ends(side);
            let [p, q, r, s] =
                [p, q, mesh.apex(side), mesh.apex(mesh.twin(side).unwrap())].map(|p| robust::Coord { x: p.x, y: p.y });
            robust::incircle(p, q, r, s) == 0.0
        };
        for side in mesh.sides() {
            let [from, to] = ends(side);
            assert!(twin.get_edge_from_neighbors(from, to).is_some() || is_tied(side), "{rings:?}");
        }
    }
}

#[test]
fn a_short_ring_gives_the_same_with_and_without_its_land() {
    let mut rng = fastrand::Rng::with_seed(5);
    let lattice = |k: usize| (0..3 + k % 6).map(|_| Coord { x: rng.u8(..5).into(), y: rng.u8(..5).into() }).collect();
    let rings = (0..30_000).map(lattice).chain((0..2000).map(|seed| geoleash_shapes::small(seed).ring()));
    let mut compared = 0;
    for (ring, points) in rings.filter_map(|ring: LineString| distinct(&ring, 0).ok().map(|points| (ring, points))) {
        let found = Region::new(&Polygon::new(ring, Vec::new())).ok().filter(|region| region.land.is_none());
        let wanted = Region::with_land(points.clone(), &[]).ok().filter(|region| region.touches.is_empty());
        assert_eq!(found.is_some(), wanted.is_some() && points.len() <= simple::SHORT, "{points:?}");
        let Some((found, wanted)) = found.zip(wanted) else { continue };
        let [found, wanted] = [found, wanted].map(|region| {
            let mut mesh = region.mesh();
            mesh.refine(|_| false);
            (region.rings, Vec::from_iter(mesh.sides().map(|side| (mesh.ends(side), mesh.twin(side), mesh.ring(side)))))
        });
        assert_eq!(found, wanted);
        compared += 1;
    }
    assert!(compared > 8000, "{compared}");
}

#[test]
fn refined_triangles_still_tile() {
    for rings in (0..600).flat_map(seeded) {
        let region = Region::new(&polygon(&rings)).unwrap();
        let (wanted, mut mesh) = (region.area(), region.mesh());
        let given = mesh.points().len();
        mesh.refine(|_| false);
        let length: f64 = rings.iter().flat_map(|ring| edges(ring)).map(|[p, q]| norm(q - p)).sum();
        check_tiling(
            &mesh,
            wanted,
            length * crate::plane::rounding(crate::plane::magnitude(&rings[0])) + 1e-12 * wanted,
        );
        assert!(mesh.points().len() <= 4 * given);
    }
}

#[test]
fn a_turned_grid_has_the_same_triangles() {
    let square = |x: f64, y: f64, size: f64| [(x, y), (x + size, y), (x + size, y + size), (x, y + size)];
    let islands = (0..16).map(|k| square(f64::from(1 + k % 4 * 3), f64::from(1 + k / 4 * 3), f64::from(1 + k % 3 / 2)));
    let rings: Vec<_> = [square(0.0, 0.0, 13.0)].into_iter().chain(islands).collect();
    let vertices = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let turned = |(x, y): (f64, f64)| Coord { x: 5e5 + x * cos - y * sin, y: x * sin + y * cos };
        let rings: Vec<_> = rings.iter().map(|ring| ring.map(turned).to_vec()).collect();
        let mut mesh = Region::new(&polygon(&rings)).unwrap().mesh();
        mesh.refine(|_| false);
        mesh.sides().map(|side| mesh.vertex(side)).collect::<Vec<_>>()
    };
    (1..40).for_each(|k| assert_eq!(vertices(f64::from(k) * 0.37), vertices(0.0)));
}

#[test]
fn faults_are_named() {
    use geo_types::wkt;
    let message = |polygon: Polygon| Region::new(&polygon).unwrap_err().to_string();
    assert_eq!(message(wkt!(POLYGON((0. 0., 2. 2., 2. 0., 0. 2.)))), "the outline crosses itself at (1, 1)");
    assert_eq!(message(wkt!(POLYGON((0. 0., 9. 0., 0. 9.), (1. 1., 2. 2., 3. 3.)))), "island 1 has no area at (1, 1)");
    assert!(
        message(wkt!(POLYGON((0. 0., 9. 0., 0. 9.), (1. 0., 2. 0., 1. 1.)))).starts_with("island 1 runs along the")
    );
    assert!(message(wkt!(POLYGON((0. 0., 9. 0., 0. 9.), (8. 8., 9. 8., 8. 9.)))).starts_with("island 1 is not in the"));
    assert!(
        message(Polygon::new(vec![(0.0, 0.0), (1.0, f64::NAN)].into(), vec![])).starts_with("vertex 1 of the outline")
    );
    assert_eq!(message(Polygon::new(LineString(vec![]), vec![])), "the outline has no area");
}
