//! The widest way from one triangle to every other, and what lies behind each chord of it.

use std::ops::ControlFlow;

use geodesic_poly::plane::norm;

use crate::water::{NONE, Water, coarse, route_to};

/// A dead end is a branch if it is this many mouths deep.
pub(super) const BRANCH: f64 = 2.0;

pub(super) struct Tree {
    pub root: u32,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// The chord that leads here, or `NONE` at the root.
    pub entry: u32,
    /// The drag since the last bridge.
    pub drag: f64,
    /// The length from the root.
    pub station: f64,
    /// The most water that a route has from here on, and that route's length.
    pub ahead: f64,
    reach: f64,
    /// The length of the longest dead end from here on that holds the square of its mouth. It is infinite if the water
    /// leads round an island, into the sea or to a given end.
    pub significance: f64,
}

impl Tree {
    /// The way to an `end` is significant.
    pub fn new(water: &Water, root: u32, end: Option<u32>) -> Self {
        let mut nodes = vec![Node { entry: NONE, ..Node::default() }; water.mesh.triangles().len()];
        let mut order = Vec::with_capacity(nodes.len());
        let grow = |chord: u32, drag: f64| {
            let t = water.beyond(chord);
            let is_new = t != root && nodes[t as usize].entry == NONE;
            if is_new {
                let station = nodes[chord as usize / 3].station + water.step(chord);
                nodes[t as usize] = Node { entry: chord, drag, station, ..Node::default() };
                order.push(t);
            }
            ControlFlow::Continue(is_new)
        };
        // All ways on share a bridge. Starting anew there spares the heap, and keeps a neck from swamping the sums.
        water.spread(root, |chord| (!water.is_bridge(chord)).then(|| water.drag(chord)), grow);

        for &t in order.iter().rev() {
            let node = &mut nodes[t as usize];
            if node.ahead == 0.0 {
                node.reach = coarse(norm(water.tip(node.entry) - water.centre(t)));
            }
            node.ahead += water.area(t);
            if !water.is_bridge(node.entry) || water.outlet(t).is_some() || end == Some(t) {
                node.significance = f64::INFINITY;
            } else if coarse(node.ahead) > water.span(node.entry).powi(2) {
                node.significance = node.significance.max(node.reach);
            }
            let Node { entry, ahead, reach, significance, .. } = *node;
            let parent = &mut nodes[entry as usize / 3];
            parent.significance = parent.significance.max(significance);
            if ahead > parent.ahead {
                (parent.ahead, parent.reach) = (ahead, reach + water.step(entry));
            }
        }
        Self { root, nodes }
    }

    pub fn node(&self, t: u32) -> &Node {
        &self.nodes[t as usize]
    }

    /// Whether a chord leads away from the root, along the tree.
    pub fn has(&self, water: &Water, chord: u32) -> bool {
        self.node(water.beyond(chord)).entry == chord
    }

    /// Whether a bridge leads to more than a bay.
    pub fn is_deep(&self, water: &Water, bridge: u32) -> bool {
        let mouth = water.breadth(bridge / 3).max(water.span(bridge));
        !self.has(water, bridge) || self.node(water.beyond(bridge)).reach >= BRANCH * mouth
    }

    /// The chords from the root to a triangle.
    pub fn route_to(&self, t: u32) -> Vec<u32> {
        route_to(t, |t| self.node(t).entry)
    }
}
