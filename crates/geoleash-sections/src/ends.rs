//! The two ends of a polygon, from the longest route inside it.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{cross, dot, norm, orient};
use geodesic_poly::{Error, Leashes, Outline, Polygon, Position, ShortestPathTree};

use crate::walk::SIDES;

/// The vertices of a straight side are within this part of its length of a line.
const STRAIGHT: f64 = 1e-3;
/// The least turn at each corner of a blunt end, and at both together, in degrees.
const CORNER: f64 = 30.0;
const BOTH_CORNERS: f64 = 135.0;
/// How much farther one corner of a blunt end may be from the other end, as a part of its length.
const SKEW: f64 = 0.8;

/// Cuts a ring into two curves, at the ends of the longest shortest path inside it. O(n log n) leashes.
///
/// Where that path ends at a corner of a straight side that lies across it, as where a river was clipped, the side
/// becomes a cap. The start is the end that comes first by x, then y, and curve `a` follows the ring's own order.
///
/// # Errors
/// If the ring is not simple.
pub fn cut_at_ends(ring: &LineString) -> Result<Leashes, Error> {
    let polygon = Polygon::new(ring)?;
    let vertices = polygon.vertices();
    let tips = longest_route(&polygon)?;
    let choices = [0, 1].map(|end| {
        let tree = polygon.shortest_path_tree_from_vertex(tips[1 - end]);
        let caps = [1, vertices.len() - 1].into_iter().filter_map(|step| blunt_end(vertices, tips[end], step, &tree));
        caps.chain([(1.0, [tips[end]; 2])]).collect::<Vec<_>>()
    });
    let mut cuts: Vec<_> = choices[0].iter().flat_map(|p| choices[1].iter().map(|q| (p.0 + q.0, [p.1, q.1]))).collect();
    cuts.sort_by(|p, q| p.0.total_cmp(&q.0));
    // Two caps must not meet, and straightening one must leave the ring simple. The last choice has no caps.
    let are_apart = |&(_, [p, q]): &(f64, [[usize; 2]; 2])| {
        let from_first = |v: usize| (v + vertices.len() - p[0]) % vertices.len();
        from_first(p[1]) < from_first(q[0]) && from_first(q[0]) <= from_first(q[1])
    };
    let tries = cuts.into_iter().filter(are_apart).map(|(_, ends)| cut(ring, vertices, ends));
    let mut last = None;
    for result in tries {
        match result {
            Ok(leashes) => return Ok(leashes),
            error => last = Some(error),
        }
    }
    last.expect("two different vertices are apart")
}

/// The two vertices that are farthest apart inside the polygon.
///
/// Some such pair has a vertex on each side of the path from any vertex to the one farthest from it. Leashes between
/// those two sides have the Monge property, so the farthest partner moves one way.
fn longest_route(polygon: &Polygon) -> Result<[usize; 2], Error> {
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
    Ok([on_ring(0, u), on_ring(1, v)])
}

/// The longest leash between the given vertices of `a` and of `b`.
fn farthest(leashes: &Leashes, rows: &[usize], columns: &[usize]) -> (f64, [usize; 2]) {
    let Some(&row) = rows.get(rows.len() / 2) else { return (f64::NEG_INFINITY, [0; 2]) };
    let length = |k: usize| (leashes.length(Position::vertex(row), Position::vertex(columns[k])), k);
    let (longest, k) = (1..columns.len()).map(length).fold(length(0), |p, q| if q.0 > p.0 { q } else { p });
    let before = || farthest(leashes, &rows[..rows.len() / 2], &columns[k..]);
    let after = || farthest(leashes, &rows[rows.len() / 2 + 1..], &columns[..=k]);
    let (before, after) = if rows.len() > 256 { rayon::join(before, after) } else { (before(), after()) };
    [before, after].into_iter().fold((longest, [row, columns[k]]), |p, q| if q.0 > p.0 { q } else { p })
}

/// The straight side from `tip`, going round by `step`, if it is a blunt end: its skew, and its counter-clockwise ends.
fn blunt_end(ring: &[Coord], tip: usize, step: usize, tree: &ShortestPathTree) -> Option<(f64, [usize; 2])> {
    let size = ring.len();
    let turn = |v: usize| {
        let (before, after) = (ring[v] - ring[(v + size - 1) % size], ring[(v + 1) % size] - ring[v]);
        cross(before, after).atan2(dot(before, after)).to_degrees()
    };
    let onward = (1..size).map(|k| (tip + k * step) % size);
    let corner = onward.clone().find(|&v| turn(v).abs() >= CORNER)?;
    let side = ring[corner] - ring[tip];
    let is_on_side = |v: usize| cross(side, ring[v] - ring[tip]).abs() <= STRAIGHT * dot(side, side);
    let skew = (tree.distance(tip) - tree.distance(corner)).abs() / norm(side);
    let is_blunt = turn(tip).min(turn(corner)) >= CORNER && turn(tip) + turn(corner) >= BOTH_CORNERS && skew <= SKEW;
    (is_blunt && onward.take_while(|&v| v != corner).all(is_on_side))
        .then_some((skew, if step == 1 { [tip, corner] } else { [corner, tip] }))
}

/// The two curves between two ends, each given by the first and the last of its counter-clockwise vertices.
fn cut(ring: &LineString, vertices: &[Coord], ends: [[usize; 2]; 2]) -> Result<Leashes, Error> {
    let mut ends = ends.map(|end| end.map(|v| vertices[v]));
    let [first, second] = ends.map(|[p, q]| (p + q).x_y());
    if second < first {
        ends.reverse();
    }
    let ring = &ring.0[..ring.0.len() - usize::from(ring.is_closed())];
    let chain = |from: Coord, to: Coord| -> LineString {
        let onward = ring.iter().cycle().skip_while(|&&p| p != from);
        onward.take_while(|&&p| p != to).chain([&to]).copied().collect()
    };
    // Both start at the same vertex, so the second one tells whether the ring was turned round.
    let is_counter_clockwise = ring.iter().find(|&&p| p != ring[0]) == Some(&vertices[1]);
    let (leaves, arrives) = if is_counter_clockwise { (1, 0) } else { (0, 1) };
    let (a, mut b) = (chain(ends[0][leaves], ends[1][arrives]), chain(ends[1][leaves], ends[0][arrives]));
    b.0.reverse();
    Leashes::new(Outline::new(&a, &b)?)
}
