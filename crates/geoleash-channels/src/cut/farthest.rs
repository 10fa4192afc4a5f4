//! The free tips of the main channel, which are the corners of it that are farthest from each other.
//!
//! The most water says which channel is the main one, but not where it ends: between long edges a triangle can be as
//! long as the water, and the last of a route need not be near its end.

use geo_types::Coord;
use geodesic_poly::plane::{higher, norm, orient};
use geodesic_poly::region::Mesh;

use super::main_route::Tip;
use crate::water::{Water, coarse};

/// Water is round if a corner's distances from both tips multiply to this part of the square of theirs. Along a strip
/// they come to a quarter, and on a circle to a half.
const ROUND: f64 = 1.0 / 3.0;

/// The most searches that it takes.
const SEARCHES: usize = 5;

/// A vertex, and the length of the shortest path to it.
type Reached = (Coord, f64);

/// Moves the free tips of the triangles that a channel `holds`, whose inner chords are those that `is_open`.
pub(super) fn apart(
    water: &Water,
    mut tips: [Tip; 2],
    holds: impl Fn(u32) -> bool,
    is_open: impl Fn(u32) -> bool,
) -> [Tip; 2] {
    let mut paths = Paths::new(water);
    // The searches often come back to a corner, so the lengths from each are kept, one row after the other.
    let (count, mut starts) = (water.vertices().len(), Vec::with_capacity(SEARCHES));
    let mut rows = Vec::with_capacity(SEARCHES * count);
    let mut from = |rows: &mut Vec<f64>, tip: Tip| {
        let row = starts.iter().position(|&start| start == tip).unwrap_or_else(|| {
            let (start, t) = match tip {
                Tip::Cap(side) => (water.middle(side), Some(side / 3)),
                Tip::Free(p) | Tip::Fixed(p) => {
                    let is_at = |[u, v, w]: [Coord; 3]| u == p || v == p || w == p;
                    (p, water.mesh.triangles().find(|&t| is_at(water.mesh.corners(t)) && holds(t)))
                }
            };
            rows.resize(rows.len() + count, 0.0);
            // A channel can come back to its start round an island, at which there is no end.
            let lengths = &mut rows[starts.len() * count..];
            let visit = |side: u32, (_, length): Reached| {
                if let Some(known) = lengths.get_mut(water.mesh.vertex(side) as usize).filter(|_| water.land(side) == 0)
                {
                    *known = higher(coarse(length), *known);
                }
            };
            if let Some(t) = t {
                paths.search(&is_open, start, t, visit);
            }
            starts.push(tip);
            starts.len() - 1
        });
        row * count..(row + 1) * count
    };
    // Of equally far corners the tip stays, so that a mirror image has the same.
    let farthest = |lengths: &[f64], tip: Coord| {
        let most = lengths.iter().copied().fold(0.0, higher);
        let corners = water.vertices().iter().zip(lengths).filter(|&(_, &length)| length == most && most > 0.0);
        (corners.map(|(&p, _)| p).reduce(|best, p| if best == tip { best } else { p }).unwrap_or(tip), most)
    };
    let (mut lengths, mut span) = ([0..0, 0..0], 0.0);
    for end in [1, 0, 1] {
        if let Tip::Free(tip) = tips[end] {
            lengths[end] = from(&mut rows, tips[1 - end]);
            let (corner, length) = farthest(&rows[lengths[end].clone()], tip);
            (tips[end], span) = (Tip::Free(corner), length);
        }
    }
    // The short way across a round pond can lead from each tip to the other too, so the search sets out once more.
    let [Tip::Free(first), Tip::Free(_)] = tips else { return tips };
    let [to_first, to_second] = lengths.map(|row| &rows[row]);
    let from_both: Vec<f64> = to_first.iter().zip(to_second).map(|(p, q)| p * q).collect();
    let (corner, product) = farthest(&from_both, first);
    if product < ROUND * span * span {
        return tips;
    }
    let mut across = |start: Coord, tip: Coord| {
        let row = from(&mut rows, Tip::Free(start));
        farthest(&rows[row], tip)
    };
    let opposite = across(corner, first).0;
    let (corner, length) = across(opposite, corner);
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

/// A vertex to write into the row at a place, and a chord to go on through. One without a chord undoes another.
type Step = (usize, Reached, Option<(u32, Funnel)>);

/// The room for searches of shortest paths.
struct Paths<'a> {
    water: &'a Water,
    row: Vec<Reached>,
    steps: Vec<Step>,
}

impl<'a> Paths<'a> {
    fn new(water: &'a Water) -> Self {
        Self { water, row: vec![(Coord::zero(), 0.0); 2 * water.mesh.triangles().len() + 3], steps: Vec::new() }
    }

    /// Finds those from a point of triangle `t` through all chords that `is_open`, in O(n log n). `visit` gets each
    /// corner, with a side that starts there.
    fn search(&mut self, is_open: impl Fn(u32) -> bool, start: Coord, t: u32, mut visit: impl FnMut(u32, Reached)) {
        let (water, middle, row, steps) = (self.water, self.row.len() / 2, &mut self.row[..], &mut self.steps);
        for side in 3 * t..3 * t + 3 {
            let [right, left] = water.mesh.ends(side).map(|p| (p, norm(p - start)));
            visit(side, right);
            (row[middle - 1], row[middle]) = (left, (start, 0.0));
            let first = Funnel { left: middle - 1, apex: middle, right: middle + 1 };
            steps.push((first.right, right, is_open(side).then_some((side, first))));
            while let Some((mut place, mut vertex, onward)) = steps.pop() {
                let Some((mut chord, mut funnel)) = onward else {
                    row[place] = vertex;
                    continue;
                };
                loop {
                    if !steps.is_empty() {
                        steps.push((place, row[place], None));
                    }
                    row[place] = vertex;
                    let entry = water.back(chord);
                    let (to_left, to_right) = (Mesh::previous(entry), Mesh::next(entry));
                    let tip = water.mesh.points()[water.mesh.vertex(to_left) as usize];
                    let bend = last_bend(row, funnel, tip);
                    vertex = (tip, row[bend].1 + norm(tip - row[bend].0));
                    visit(to_left, vertex);
                    let left = Funnel { apex: funnel.apex.min(bend), right: bend + 1, ..funnel };
                    let right = Funnel { left: bend - 1, apex: funnel.apex.max(bend), ..funnel };
                    (place, chord, funnel) = match (is_open(to_left), is_open(to_right)) {
                        (false, false) => break,
                        (true, false) => (bend + 1, to_left, left),
                        (is_fork, true) => {
                            if is_fork {
                                steps.push((bend + 1, vertex, Some((to_left, left))));
                            }
                            (bend - 1, to_right, right)
                        }
                    };
                }
            }
        }
    }
}

/// The place of the last vertex before a point beyond the funnel, on the shortest path to it.
#[inline(always)]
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
            Paths::new(&water).search(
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
