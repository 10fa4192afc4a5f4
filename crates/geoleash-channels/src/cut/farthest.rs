//! The free tips of the main channel, which are the corners of it that are farthest from each other.
//!
//! The most water says which channel is the main one, but not where it ends: between long edges a triangle can be as
//! long as the water, and the last of a route need not be near its end.

use geo_types::Coord;
use geodesic_poly::plane::{norm, orient};
use geodesic_poly::region::Mesh;

use super::main_route::Tip;
use crate::water::{Water, coarse};

/// Water is round if a corner's distances from both tips multiply to this part of the square of theirs. Along a strip
/// they come to a quarter, and on a circle to a half.
const ROUND: f64 = 1.0 / 3.0;

/// A vertex, and the length of the shortest path to it.
type Reached = (Coord, f64);

/// Moves the free tips of the triangles that a channel `holds`, whose inner chords are those that `is_open`.
pub(super) fn apart(
    water: &Water,
    mut tips: [Tip; 2],
    holds: impl Fn(u32) -> bool,
    is_open: impl Fn(u32) -> bool,
) -> [Tip; 2] {
    let from = |tip: Tip| {
        let (start, t) = match tip {
            Tip::Cap(side) => (water.middle(side), Some(side / 3)),
            Tip::Free(p) | Tip::Fixed(p) => {
                (p, water.mesh.triangles().find(|&t| holds(t) && water.mesh.corners(t).contains(&p)))
            }
        };
        // A channel can come back to its start round an island, at which there is no end.
        let mut lengths = vec![0.0; water.mesh.points().len()];
        let mut visit = |side: u32, (_, length): Reached| {
            if water.land(side) == 0 && !water.is_foot(side) {
                let known = &mut lengths[water.mesh.vertex(side) as usize];
                *known = coarse(length).max(*known);
            }
        };
        t.into_iter().for_each(|t| shortest_paths(water, &is_open, start, t, &mut visit));
        lengths
    };
    // Of equally far corners the tip stays, so that a mirror image has the same.
    let farthest = |lengths: &[f64], tip: Coord| {
        let corners = water.mesh.points().iter().copied().zip(lengths.iter().copied());
        corners.max_by_key(|&(p, length)| (length.to_bits(), p == tip)).filter(|far| far.1 > 0.0).unwrap_or((tip, 0.0))
    };
    let (mut lengths, mut span) = ([Vec::new(), Vec::new()], 0.0);
    for end in [1, 0, 1] {
        if let Tip::Free(tip) = tips[end] {
            lengths[end] = from(tips[1 - end]);
            let (corner, length) = farthest(&lengths[end], tip);
            (tips[end], span) = (Tip::Free(corner), length);
        }
    }
    // The short way across a round pond can lead from each tip to the other too, so the search sets out once more.
    let [Tip::Free(first), Tip::Free(_)] = tips else { return tips };
    let from_both: Vec<f64> = lengths[0].iter().zip(&lengths[1]).map(|(p, q)| p * q).collect();
    let (corner, product) = farthest(&from_both, first);
    if product < ROUND * span * span {
        return tips;
    }
    let opposite = farthest(&from(Tip::Free(corner)), first).0;
    let (corner, length) = farthest(&from(Tip::Free(opposite)), corner);
    if length > span { [corner, opposite].map(Tip::Free) } else { tips }
}

/// The shortest paths to the two ends of a chord, as places in one row of vertices: from the left end back to the `apex`
/// at which they part, and on to the right end.
#[derive(Clone, Copy)]
struct Funnel {
    left: usize,
    apex: usize,
    right: usize,
}

/// Finds the shortest paths from a point of triangle `t` through all chords that `is_open`, in O(n log n). `visit` gets
/// each corner, with a side that starts there.
fn shortest_paths(
    water: &Water,
    is_open: impl Fn(u32) -> bool,
    start: Coord,
    t: u32,
    mut visit: impl FnMut(u32, Reached),
) {
    let (mesh, middle) = (&water.mesh, water.mesh.triangles().len() + 1);
    let mut row: Vec<Reached> = vec![(start, 0.0); 2 * middle + 1];
    for side in 3 * t..3 * t + 3 {
        let [right, left] = mesh.ends(side).map(|p| (p, norm(p - start)));
        visit(side, right);
        row[middle - 1] = left;
        // Each step writes one vertex into the row, and goes on through a chord. One without a chord undoes another.
        let first = Funnel { left: middle - 1, apex: middle, right: middle + 1 };
        let mut steps = Vec::from_iter(is_open(side).then_some((first.right, right, Some((side, first)))));
        while let Some((place, vertex, onward)) = steps.pop() {
            let before = std::mem::replace(&mut row[place], vertex);
            let Some((chord, funnel)) = onward else { continue };
            steps.push((place, before, None));
            let (tip, entry) = (water.tip(chord), water.back(chord));
            let bend = last_bend(&row, funnel, tip);
            let reached = (tip, row[bend].1 + norm(tip - row[bend].0));
            visit(Mesh::previous(entry), reached);
            let ways = [
                (Mesh::previous(entry), bend + 1, Funnel { apex: funnel.apex.min(bend), right: bend + 1, ..funnel }),
                (Mesh::next(entry), bend - 1, Funnel { left: bend - 1, apex: funnel.apex.max(bend), ..funnel }),
            ];
            let open = ways.into_iter().filter(|&(chord, ..)| is_open(chord));
            steps.extend(open.map(|(chord, place, funnel)| (place, reached, Some((chord, funnel)))));
        }
    }
}

/// The place of the last vertex before a point beyond the funnel, on the shortest path to it.
fn last_bend(row: &[Reached], funnel: Funnel, point: Coord) -> usize {
    let (mut low, mut high) = (funnel.left, funnel.right);
    while low < high {
        let k = low.midpoint(high);
        let turn = orient(row[k].0, row[k + 1].0, point);
        // On the left, the edge from k + 1 to k leads outward, and on the right that from k to k + 1.
        let is_farther_right = if k < funnel.apex { turn >= 0.0 } else { turn < 0.0 };
        (low, high) = if is_farther_right { (k + 1, high) } else { (low, k) };
    }
    low
}

#[cfg(test)]
mod tests {
    use geodesic_poly::Polygon;
    use geodesic_poly::region::Region;

    use super::*;

    #[test]
    fn lengths_are_those_of_the_shortest_path_tree() {
        for shape in (0..1000).map(geoleash_shapes::small) {
            let polygon = Polygon::new(&shape.ring()).unwrap();
            let mesh = Region::new(&geo_types::Polygon::new(shape.ring(), Vec::new())).unwrap().mesh();
            let number = |p: Coord| polygon.vertices().iter().position(|&vertex| vertex == p).unwrap();
            let (given, start) = (mesh.points().len(), mesh.corners(0)[0]);
            let (water, tree) = (Water::new(mesh, given), polygon.shortest_path_tree_from_vertex(number(start)));
            let mut visited = 0;
            shortest_paths(
                &water,
                |side| water.mesh.twin(side).is_some(),
                start,
                0,
                |_, (p, length)| {
                    assert!((length - tree.distance(number(p))).abs() <= 1e-9 * length, "{}", shape.name);
                    visited += 1;
                },
            );
            assert_eq!(visited, water.mesh.triangles().len() + 2);
        }
    }
}
