//! The widest way from one triangle to every other.

use std::ops::ControlFlow;

use geodesic_poly::plane::norm;

use super::steer::steer;
use crate::water::{NONE, Water, coarse, route_to};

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
    /// The area of the triangles before this one.
    before: f64,
    /// The most area that a route has from here on, and that route's length.
    pub ahead: f64,
    pub reach: f64,
}

impl Tree {
    pub fn new(water: &Water, root: u32) -> Self {
        let mut nodes = vec![Node { entry: NONE, ..Node::default() }; water.mesh.triangles().len()];
        let mut order = Vec::with_capacity(nodes.len());
        order.push(root);
        water.spread(root, |chord, drag| {
            let (from, t) = (nodes[chord as usize / 3], water.beyond(chord));
            if t == root || nodes[t as usize].entry != NONE {
                return ControlFlow::Continue(None);
            }
            // All ways on share a bridge. Starting anew there keeps a narrow neck from swamping the sums.
            let drag = if water.is_bridge(chord) { 0.0 } else { drag };
            let (station, before) = (from.station + water.step(chord), from.before + water.area(chord / 3));
            nodes[t as usize] = Node { entry: chord, drag, station, before, ahead: 0.0, reach: 0.0 };
            order.push(t);
            ControlFlow::Continue(Some(drag))
        });
        for &t in order.iter().rev() {
            let node = &mut nodes[t as usize];
            if node.ahead == 0.0 && node.entry != NONE {
                let (centre, tip) = (water.centre(t), water.tip(node.entry));
                node.reach = coarse(norm(tip - centre));
            }
            node.ahead += water.area(t);
            let Node { entry, ahead, reach, .. } = *node;
            if let Some(parent) = nodes.get_mut(entry as usize / 3).filter(|parent| ahead > parent.ahead) {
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

    /// The chords from the root to a triangle.
    pub fn route_to(&self, t: u32) -> Vec<u32> {
        route_to(t, |t| self.node(t).entry)
    }

    /// Carries a route on to a leaf, toward the most water. An empty route starts at the root.
    pub fn descend(&self, water: &Water, route: &mut Vec<u32>) {
        loop {
            let t = route.last().map_or(self.root, |&chord| water.beyond(chord));
            let passed = self.node(t).before;
            let worth = |chord: u32| {
                let node = self.node(water.beyond(chord));
                (node.entry == chord).then(|| (node.before - passed) + node.ahead)
            };
            match steer(water, route, t, worth, |_| false) {
                Some(chord) => route.push(chord),
                None => return,
            }
        }
    }
}
