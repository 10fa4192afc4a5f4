//! The answer of a search.

use geo_types::{Coord, LineString};

use super::targets::Targets;
use super::tree::{NONE, Node};
use super::{Vertex, Water};

/// The shortest path to each target of [`Water::paths`], from its nearest source. Of equally short paths it has one, and
/// the same on every run.
///
/// The lengths are ready, and the rest is traced on demand. Methods panic on an index that is not a target.
#[derive(Clone, Debug)]
pub struct Paths<'a> {
    water: &'a Water,
    nodes: Vec<Node>,
    targets: Vec<Coord>,
    lengths: Vec<f64>,
    /// The last node on the way to each target.
    lasts: Vec<u32>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(water: &'a Water, nodes: Vec<Node>, targets: Targets) -> Self {
        Self { water, nodes, targets: targets.points, lengths: targets.lengths, lasts: targets.nodes }
    }

    /// The length of the path to each target.
    pub fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    /// The index of the source at which the path to a target starts.
    pub fn source(&self, target: usize) -> usize {
        self.back_from(target).last().expect("a path has a source")
    }

    /// The path from its source to a target, with every vertex that it touches. It has at least two points.
    pub fn line(&self, target: usize) -> LineString {
        let (source, between) = self.trace(target);
        [source].into_iter().chain(between.iter().map(|node| node.point)).chain([self.targets[target]]).collect()
    }

    /// The vertices between the two ends of that [line](Self::line).
    pub fn vertices(&self, target: usize) -> Vec<Vertex> {
        self.trace(target).1.iter().map(|node| self.water.vertex_at(node.point)).collect()
    }

    fn back_from(&self, target: usize) -> impl Iterator<Item = usize> {
        let parent =
            |&node: &usize| Some(self.nodes[node].parent).filter(|&parent| parent != NONE).map(|it| it as usize);
        std::iter::successors(Some(self.lasts[target] as usize), parent)
    }

    /// The source, and the nodes after it. A source or a target on a vertex is not repeated.
    fn trace(&self, target: usize) -> (Coord, Vec<&Node>) {
        let mut nodes: Vec<&Node> = self.back_from(target).map(|node| &self.nodes[node]).collect();
        let source = nodes.pop().expect("a path has a source").point;
        nodes.retain(|node| node.point != source && node.point != self.targets[target]);
        nodes.reverse();
        (source, nodes)
    }
}
