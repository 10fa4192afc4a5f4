//! The longest route inside a polygon.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::orient;
use geodesic_poly::{Error, Leashes, Outline, Polygon, Position};

use crate::walk::SIDES;

/// Rows from which their two halves are worth two threads.
const PARALLEL: usize = 256;

/// The two vertices that are farthest apart inside the polygon.
///
/// Some such pair has a vertex on each side of the path from any vertex to the one farthest from it. Leashes between
/// those two sides have the Monge property, so the farthest partner moves one way.
pub(super) fn longest(polygon: &Polygon) -> Result<[Coord; 2], Error> {
    let (vertices, tree) = (polygon.vertices(), polygon.shortest_path_tree_from_vertex(0));
    let size = vertices.len();
    let far = (1..size).fold(1, |far, v| if tree.distance(v) > tree.distance(far) { v } else { far });
    let b: LineString = (far..=size).rev().map(|v| vertices[v % size]).collect();
    let leashes = Leashes::new(Outline::new(&vertices[..=far].to_vec().into(), &b)?)?;
    let on_ring = |side: usize, v: usize| if side == 0 { v } else { (size - v) % size };
    // No longest route ends at a reflex vertex.
    let [rows, columns] = [0, 1].map(|side| {
        let is_convex = |v: usize| orient(vertices[(v + size - 1) % size], vertices[v], vertices[(v + 1) % size]) > 0.0;
        let last = leashes.curve(SIDES[side]).edges();
        (0..=last).filter(|&v| v == 0 || v == last || is_convex(on_ring(side, v))).collect::<Vec<_>>()
    });
    let (_, [u, v]) = farthest(&leashes, &rows, &columns);
    Ok([vertices[on_ring(0, u)], vertices[on_ring(1, v)]])
}

/// The longest leash between the given vertices of `a` and of `b`.
fn farthest(leashes: &Leashes, rows: &[usize], columns: &[usize]) -> (f64, [usize; 2]) {
    let Some(&row) = rows.get(rows.len() / 2) else { return (f64::NEG_INFINITY, [0; 2]) };
    let length = |k: usize| (leashes.length(Position::vertex(row), Position::vertex(columns[k])), k);
    let (longest, k) = (1..columns.len()).map(length).fold(length(0), |p, q| if q.0 > p.0 { q } else { p });
    let before = || farthest(leashes, &rows[..rows.len() / 2], &columns[k..]);
    let after = || farthest(leashes, &rows[rows.len() / 2 + 1..], &columns[..=k]);
    let (before, after) = if rows.len() > PARALLEL { rayon::join(before, after) } else { (before(), after()) };
    [before, after].into_iter().fold((longest, [row, columns[k]]), |p, q| if q.0 > p.0 { q } else { p })
}
