//! Shortest-path trees.

use geo_types::Coord;

use super::Polygon;
use super::funnel::{Growing, spread};
use crate::Error;
use crate::plane::norm;

/// The shortest paths from one source to every vertex of a [`Polygon`]. A vertex that a path touches is on it.
///
/// Methods panic on an index that is not a vertex.
#[derive(Clone, Debug)]
pub struct ShortestPathTree {
    source: Coord,
    /// The source's number: a vertex, or one more than the last.
    root: u32,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    distance: f64,
    parent: u32,
    links: [u32; 2],
}

impl Growing for Node {
    fn link(&mut self, side: usize) -> &mut u32 {
        &mut self.links[side]
    }

    fn graft(nodes: &mut [Self], v: u32, parent: u32, length: f64) {
        nodes[v as usize] = Self { distance: nodes[parent as usize].distance + length, parent, links: [0; 2] };
    }
}

impl ShortestPathTree {
    fn bare(source: Coord, root: u32, size: usize) -> Self {
        Self { source, root, nodes: vec![Node { distance: 0.0, parent: root, links: [0; 2] }; size] }
    }

    /// The point at which all paths start.
    pub fn source(&self) -> Coord {
        self.source
    }

    /// The length of the shortest path to a vertex.
    pub fn distance(&self, vertex: usize) -> f64 {
        self.nodes[vertex].distance
    }

    /// The vertex before this one on its path, or `None` if the path comes straight from the source.
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        (self.nodes[vertex].parent != self.root).then_some(self.nodes[vertex].parent as usize)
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
        let (mut tree, mut order) = (ShortestPathTree::bare(source, root, points.len()), vec![0; self.ring.len()]);
        for corner in corners {
            Node::graft(&mut tree.nodes, corner, root, norm(self.at(corner) - source));
        }
        for corner in corners {
            let (left, right) = self.side_facing(t, corner);
            if self.next(right) != left {
                let (funnel, beyond) = ((&[left, root, right][..], root), self.triangulation.across(t, corner));
                spread(&self.triangulation, &points, &mut tree.nodes, &mut order, funnel, beyond);
            }
        }
        tree.nodes.pop();
        Ok(tree)
    }

    /// The shortest paths from a vertex to all others, in O(n log n).
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn shortest_path_tree_from_vertex(&self, source: usize) -> ShortestPathTree {
        let mut tree = ShortestPathTree::bare(self.ring[source], source as u32, self.ring.len());
        self.grow_from_vertex(source as u32, &mut tree.nodes);
        tree
    }

    /// Grafts every other vertex onto the node of `source`, and lists them, parents first.
    pub(crate) fn grow_from_vertex(&self, source: u32, nodes: &mut [impl Growing]) -> Vec<u32> {
        let (next, mut order) = (self.next(source), vec![0; self.ring.len() - 1]);
        Growing::graft(nodes, next, source, norm(self.at(next) - self.at(source)));
        order[0] = next;
        let (funnel, triangle) = ((&[source, next][..], source), self.triangulation.on_edge(source));
        spread(&self.triangulation, &self.ring, nodes, &mut order[1..], funnel, triangle);
        order
    }
}
