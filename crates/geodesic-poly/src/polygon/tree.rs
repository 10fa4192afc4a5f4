//! Shortest-path trees: one funnel, split at each triangle.

use geo_types::Coord;

use super::Polygon;
use crate::Error;
use crate::plane::{norm, orient};
use crate::triangulation::{Fork, NONE};

/// The shortest paths from one source to every vertex of a [`Polygon`]. A vertex that a path touches is on it.
///
/// Methods panic on an index that is not a vertex.
#[derive(Clone, Debug)]
pub struct ShortestPathTree {
    source: Coord,
    parents: Vec<u32>,
    distances: Vec<f64>,
}

impl ShortestPathTree {
    /// The point at which all paths start.
    pub fn source(&self) -> Coord {
        self.source
    }

    /// The length of the shortest path to a vertex.
    pub fn distance(&self, vertex: usize) -> f64 {
        self.distances[vertex]
    }

    /// The vertex before this one on its path, or `None` if the path comes straight from the source.
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        (self.parents[vertex] != NONE).then_some(self.parents[vertex] as usize)
    }
}

/// The paths to the two ends of a diagonal, as `left..=right` of one shared array. They part at `apex`.
#[derive(Clone, Copy)]
struct Funnel {
    left: usize,
    apex: usize,
    right: usize,
}

/// A diagonal still to cross. Its funnel is whole once `tip` is written, after all but the first `writes` are undone.
struct Crossing {
    funnel: Funnel,
    tip: (usize, u32),
    triangle: u32,
    writes: usize,
}

impl Polygon {
    /// The shortest paths from a point to all vertices, in O(n log n).
    ///
    /// # Errors
    /// If the point is outside.
    pub fn shortest_path_tree(&self, source: Coord) -> Result<ShortestPathTree, Error> {
        let t = self.locate(source)?;
        let corners = self.triangulation.corners(t);
        if let Some(&v) = corners.iter().find(|&&v| self.at(v) == source) {
            return Ok(self.shortest_path_tree_from_vertex(v as usize));
        }
        let mut tree = self.empty_tree(source);
        let at = |v| if v == NONE { source } else { self.at(v) };
        for corner in corners {
            self.graft(&mut tree, corner, NONE);
        }
        for corner in corners {
            let (left, right) = self.side_facing(t, corner);
            if self.next(right) != left {
                let beyond = self.triangulation.across(t, corner);
                self.spread(&[left, NONE, right], 1, beyond, at, |v, parent| self.graft(&mut tree, v, parent));
            }
        }
        Ok(tree)
    }

    /// The shortest paths from a vertex to all others, in O(n log n).
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn shortest_path_tree_from_vertex(&self, source: usize) -> ShortestPathTree {
        let mut tree = self.empty_tree(self.ring[source]);
        let source = source as u32;
        self.grow_from_vertex(source, |v, parent| {
            self.graft(&mut tree, v, if parent == source { NONE } else { parent })
        });
        tree
    }

    fn empty_tree(&self, source: Coord) -> ShortestPathTree {
        ShortestPathTree { source, parents: vec![NONE; self.ring.len()], distances: vec![0.0; self.ring.len()] }
    }

    fn graft(&self, tree: &mut ShortestPathTree, v: u32, parent: u32) {
        let (from, so_far) =
            if parent == NONE { (tree.source, 0.0) } else { (self.at(parent), tree.distances[parent as usize]) };
        tree.parents[v as usize] = parent;
        tree.distances[v as usize] = so_far + norm(self.at(v) - from);
    }

    /// Reports every other vertex with its parent, parents first.
    #[inline(always)]
    pub(crate) fn grow_from_vertex(&self, source: u32, mut visit: impl FnMut(u32, u32)) {
        let (next, ring) = (self.next(source), &self.ring[..]);
        visit(next, source);
        self.spread(&[source, next], 0, self.triangulation.on_edge(source), |v| ring[v as usize], visit);
    }

    /// Carries a funnel, given from left to right, into `triangle` and all triangles beyond it.
    ///
    /// Each triangle splits the funnel, which is searched from the side that has less of the ring behind it. The edges
    /// that the search passes go to that side, so none is passed more than log n times.
    #[inline(always)]
    fn spread(
        &self,
        start: &[u32],
        apex: usize,
        mut triangle: u32,
        at: impl Fn(u32) -> Coord,
        mut visit: impl FnMut(u32, u32),
    ) {
        let size = self.ring.len();
        let stops = &mut vec![0_u32; 2 * size + start.len()][..];
        stops[size..size + start.len()].copy_from_slice(start);
        // The smaller side of a fork goes first, which keeps these short.
        let (mut waiting, mut overwritten) = (Vec::<Crossing>::new(), Vec::<(usize, u32)>::new());
        let mut funnel = Funnel { left: size, apex: size + apex, right: size + start.len() - 1 };
        loop {
            let Funnel { left, apex, right } = funnel;
            let (l, r) = (stops[left], stops[right]);
            let Fork { corner, edges: [on_left, on_right], beyond } = self.triangulation.enter(triangle, l, r);
            let target = at(corner);
            let is_left = on_left <= on_right;
            let (k, parent) = if is_left {
                tangent::<true>(stops, [left, apex, right], l, target, &at)
            } else {
                tangent::<false>(stops, [right, apex, left], r, target, &at)
            };
            visit(corner, parent);

            let writes = overwritten.len();
            let part = |side: usize| Crossing {
                funnel: match side {
                    0 => Funnel { left, apex: apex.min(k), right: k + 1 },
                    _ => Funnel { left: k - 1, apex: apex.max(k), right },
                },
                tip: ([k + 1, k - 1][side], corner),
                triangle: beyond[side],
                writes,
            };
            let next = match (is_left, on_left > 1, on_right > 1) {
                (true, true, _) => {
                    waiting.push(part(1));
                    part(0)
                }
                (true, false, true) => part(1),
                (true, false, false) => {
                    let Some(next) = waiting.pop() else { return };
                    while overwritten.len() > next.writes
                        && let Some((place, old)) = overwritten.pop()
                    {
                        stops[place] = old;
                    }
                    next
                }
                (false, _, true) => {
                    waiting.push(part(0));
                    part(1)
                }
                (false, _, false) => part(0),
            };
            let old = std::mem::replace(&mut stops[next.tip.0], next.tip.1);
            if !waiting.is_empty() {
                overwritten.push((next.tip.0, old));
            }
            (funnel, triangle) = (next.funnel, next.triangle);
        }
    }
}

/// The place in a funnel, and the vertex, from which the path to `target` goes straight.
///
/// The search starts at `near`, which holds `vertex`, and goes up to the apex and down the other arm.
#[inline(always)]
fn tangent<const RIGHTWARD: bool>(
    stops: &[u32],
    [near, apex, far]: [usize; 3],
    mut vertex: u32,
    target: Coord,
    at: impl Fn(u32) -> Coord,
) -> (usize, u32) {
    let (mut k, mut here) = (near, at(vertex));
    for (end, is_climbing) in [(apex, true), (far, false)] {
        while k != end {
            let onward = if RIGHTWARD { k + 1 } else { k - 1 };
            let there = at(stops[onward]);
            let turn = if RIGHTWARD { orient(here, there, target) } else { orient(there, here, target) };
            if (turn > 0.0) != is_climbing {
                return (k, vertex);
            }
            (k, vertex, here) = (onward, stops[onward], there);
        }
    }
    (k, vertex)
}
