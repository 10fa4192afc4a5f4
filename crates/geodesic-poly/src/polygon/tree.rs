//! Shortest-path trees: one funnel, split at each triangle.

use geo_types::Coord;

use super::Polygon;
use crate::Error;
use crate::gallop::gallop;
use crate::plane::{norm, orient};
use crate::triangulation::NONE;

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

/// A diagonal still to cross. The funnel is `left..=right` of one shared array, once `tip` is written at one end.
#[derive(Clone, Copy)]
struct Crossing {
    left: usize,
    apex: usize,
    right: usize,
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
    #[inline(always)]
    fn spread(
        &self,
        start: &[u32],
        apex: usize,
        triangle: u32,
        at: impl Fn(u32) -> Coord,
        mut visit: impl FnMut(u32, u32),
    ) {
        let size = self.ring.len();
        let mut funnel = vec![0_u32; 2 * size + start.len()];
        funnel[size..size + start.len()].copy_from_slice(start);
        // The smaller side of a fork goes first, which keeps these short.
        let (mut waiting, mut overwritten) = (Vec::<Crossing>::new(), Vec::<(usize, u32)>::new());
        let mut now = Crossing {
            left: size,
            apex: size + apex,
            right: size + start.len() - 1,
            tip: (size, start[0]),
            triangle,
            writes: 0,
        };
        loop {
            let Crossing { left, apex, right, tip, triangle, .. } = now;
            let old = std::mem::replace(&mut funnel[tip.0], tip.1);
            if !waiting.is_empty() {
                overwritten.push((tip.0, old));
            }
            let (l, r) = (funnel[left], funnel[right]);
            let w = self.triangulation.third(triangle, l, r);
            let span = |from: u32, to: u32| if to > from { to - from } else { to + size as u32 - from };
            let (on_left, on_right) = (span(w, l), span(r, w));

            let target = at(w);
            let is_left_of = |k: usize| {
                let turn = orient(at(funnel[k]), at(funnel[k + 1]), target);
                if k < apex { turn <= 0.0 } else { turn > 0.0 }
            };
            // A vertex mostly hangs near the end of the funnel that it is nearer to along the ring.
            let k = if on_left <= on_right {
                left + gallop(right - left, |steps| is_left_of(left + steps))
            } else {
                right - gallop(right - left, |steps| !is_left_of(right - 1 - steps))
            };
            visit(w, funnel[k]);

            let writes = overwritten.len();
            let to_left = || Crossing {
                left,
                apex: apex.min(k),
                right: k + 1,
                tip: (k + 1, w),
                triangle: self.triangulation.across(triangle, r),
                writes,
            };
            let to_right = || Crossing {
                left: k - 1,
                apex: apex.max(k),
                right,
                tip: (k - 1, w),
                triangle: self.triangulation.across(triangle, l),
                writes,
            };
            now = match (on_left > 1, on_right > 1) {
                (true, false) => to_left(),
                (false, true) => to_right(),
                (true, true) => {
                    let (first, second) =
                        if on_left <= on_right { (to_left(), to_right()) } else { (to_right(), to_left()) };
                    waiting.push(second);
                    first
                }
                (false, false) => {
                    let Some(next) = waiting.pop() else { return };
                    for (place, old) in overwritten.drain(next.writes..).rev() {
                        funnel[place] = old;
                    }
                    next
                }
            };
        }
    }
}
