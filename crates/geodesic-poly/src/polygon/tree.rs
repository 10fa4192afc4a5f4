//! Shortest-path trees.

use geo_types::Coord;

use super::Polygon;
use super::funnel::{Links, PARENT, spread};
use crate::Error;
use crate::plane::norm;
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
        let (points, root) = ([&self.ring[..], &[source]].concat(), self.ring.len() as u32);
        let (mut links, mut order) = (vec![[root; 3]; points.len()], vec![0; self.ring.len()]);
        let mut count = corners.len();
        order[..count].copy_from_slice(&corners);
        for corner in corners {
            let (left, right) = self.side_facing(t, corner);
            if self.next(right) != left {
                let (funnel, beyond) = ((&[left, root, right][..], root), self.triangulation.across(t, corner));
                count += spread(&self.triangulation, &points, &mut links, &mut order[count..], funnel, beyond);
            }
        }
        Ok(self.tree_of(&links, &order, root, source))
    }

    /// The shortest paths from a vertex to all others, in O(n log n).
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn shortest_path_tree_from_vertex(&self, source: usize) -> ShortestPathTree {
        let (point, mut links) = (self.ring[source], vec![[0; 3]; self.ring.len()]);
        let order = self.grow_from_vertex(source as u32, &mut links);
        self.tree_of(&links, &order, source as u32, point)
    }

    /// `root` is the number that the links give to `source`.
    fn tree_of(&self, links: &[[u32; 3]], order: &[u32], root: u32, source: Coord) -> ShortestPathTree {
        let (mut parents, mut distances) = (vec![NONE; self.ring.len()], vec![0.0; self.ring.len()]);
        for &v in order {
            (parents[v as usize], distances[v as usize]) = match links[v as usize][PARENT] {
                parent if parent == root => (NONE, norm(self.at(v) - source)),
                parent => (parent, distances[parent as usize] + norm(self.at(v) - self.at(parent))),
            };
        }
        ShortestPathTree { source, parents, distances }
    }

    /// Gives every other vertex its parent, and lists them, parents first.
    pub(crate) fn grow_from_vertex(&self, source: u32, links: &mut [impl Links]) -> Vec<u32> {
        let (next, mut order) = (self.next(source), vec![0; self.ring.len() - 1]);
        (*links[next as usize].link(PARENT), order[0]) = (source, next);
        let (funnel, triangle) = ((&[source, next][..], source), self.triangulation.on_edge(source));
        spread(&self.triangulation, &self.ring, links, &mut order[1..], funnel, triangle);
        order
    }
}
