//! The longest route inside a polygon.

use geo_types::Coord;
use geodesic_poly::plane::orient;
use geodesic_poly::{Error, Leashes, Polygon, Position, Side};

use crate::walk::SIDES;

/// Rows from which their two halves are worth two threads.
const PARALLEL: usize = 256;

/// Routes that differ by this part are equally long but for rounding.
const MARGIN: f64 = 1e-9;

/// The ring cut by `cut` at the two vertices that are farthest apart inside the polygon, and those vertices.
///
/// Some such pair has a vertex on each side of the path from any vertex to the one farthest from it. Leashes between
/// those two sides have the Monge property, so the farthest partner moves one way. If the first vertex is itself the
/// farthest from another, that path is mostly the longest already, and the ring is cut only once.
pub(super) fn longest(
    polygon: &Polygon,
    cut: impl Fn([Coord; 2]) -> Result<Leashes, Error>,
) -> Result<([Coord; 2], Leashes), Error> {
    let vertices = polygon.vertices();
    let size = vertices.len();
    let best = |value: &dyn Fn(usize) -> f64| {
        (1..size).fold((value(0), 0), |best, v| if value(v) > best.0 { (value(v), v) } else { best })
    };
    let tree = polygon.shortest_path_tree_from_vertex(0);
    let (_, first) = best(&|v| tree.distance(v));
    let tree = polygon.shortest_path_tree_from_vertex(first);
    let (length, last) = best(&|v| tree.distance(v));
    let tips = [vertices[first], vertices[last]];
    let leashes = cut(tips)?;

    // A longer route is no longer than the way by a vertex near the middle of this one. That rules out most ends.
    let (_, middle) = best(&|v| -(tree.distance(v) - 0.5 * length).abs());
    let tree = polygon.shortest_path_tree_from_vertex(middle);
    let least = length * (1.0 - MARGIN) - best(&|v| tree.distance(v)).0;
    let is_convex = |v: usize| orient(vertices[(v + size - 1) % size], vertices[v], vertices[(v + 1) % size]) > 0.0;
    let start = if leashes.curve(Side::A).points()[0] == tips[0] { first } else { last };
    let [rows, columns] = SIDES.map(|side| {
        let on_ring = |v: usize| (start + leashes.outline().ring_index(side, v)) % size;
        let last = leashes.curve(side).edges();
        // No longest route ends at a reflex vertex.
        let can_end = |&v: &usize| v == 0 || v == last || (tree.distance(on_ring(v)) >= least && is_convex(on_ring(v)));
        (0..=last).filter(can_end).collect::<Vec<_>>()
    });
    match farthest(&leashes, &rows, &columns) {
        (longest, [u, v]) if longest > length * (1.0 + MARGIN) => {
            let tips = [leashes.curve(Side::A).points()[u], leashes.curve(Side::B).points()[v]];
            Ok((tips, cut(tips)?))
        }
        _ => Ok((tips, leashes)),
    }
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

#[cfg(test)]
mod tests {
    use super::super::cut::{self, Cut};
    use super::*;

    #[test]
    fn no_two_vertices_are_farther_apart() {
        for shape in (0..1500).map(geoleash_shapes::small) {
            let ring = shape.ring();
            let polygon = Polygon::new(&ring).unwrap();
            let ([p, q], _) = longest(&polygon, |tips| cut::ring(&ring, tips.map(Cut::Point))).unwrap();
            let vertices = polygon.vertices();
            let trees: Vec<_> = (0..vertices.len()).map(|v| polygon.shortest_path_tree_from_vertex(v)).collect();
            let all = trees.iter().flat_map(|tree| (0..vertices.len()).map(|v| tree.distance(v)));
            let [from, to] = [p, q].map(|tip| vertices.iter().position(|&vertex| vertex == tip).unwrap());
            assert!(all.fold(0.0, f64::max) <= trees[from].distance(to) * (1.0 + 3.0 * MARGIN), "{}", shape.name);
        }
    }
}
