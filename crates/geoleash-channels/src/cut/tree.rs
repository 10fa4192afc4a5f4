//! The widest way from one triangle to every other.

use std::ops::ControlFlow;

use geodesic_poly::plane::norm;

use super::steer::{RIGHT_ANGLE, steer};
use crate::water::{NONE, Water, coarse, route_to};

/// The part by which water counts where a way leads back toward the root, as a side channel does that leaves a river
/// just before its end.
const BACKWARD: f64 = 1.0 / 64.0;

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
    /// The water of this triangle, and of those before it.
    water: f64,
    before: f64,
    /// The most water that a route has from here on, and that route's length.
    pub ahead: f64,
    pub reach: f64,
    /// The part of that water which is behind a bridge.
    dead_end: f64,
}

impl Tree {
    pub fn new(water: &Water, root: u32) -> Self {
        // All ways on share a bridge. Starting anew there spares the heap, and keeps a neck from swamping the sums.
        let unless_bridge = |chord: u32, cost: f64| (!water.is_bridge(chord)).then_some(cost);
        let mut distances = vec![None; water.mesh.triangles().len()];
        distances[root as usize] = Some(0.0);
        let measure = |chord: u32, length: f64| {
            let distance = &mut distances[water.beyond(chord) as usize];
            let is_new = distance.is_none();
            distance.get_or_insert(length);
            ControlFlow::Continue(is_new)
        };
        water.spread(root, |chord| unless_bridge(chord, water.step(chord)), measure);

        let mut nodes = vec![Node { entry: NONE, ..Node::default() }; distances.len()];
        let mut order = Vec::with_capacity(nodes.len());
        order.push(root);
        let grow = |chord: u32, drag: f64| {
            let (from, t, step) = (nodes[chord as usize / 3], water.beyond(chord), water.step(chord));
            let is_new = t != root && nodes[t as usize].entry == NONE;
            if is_new {
                let [near, far] = [chord / 3, t].map(|t| distances[t as usize].unwrap_or_default());
                let is_onward = water.is_bridge(chord) || far > near;
                let own = water.area(t) * if is_onward { 1.0 } else { BACKWARD };
                let (station, before) = (from.station + step, from.before + from.water);
                nodes[t as usize] = Node { entry: chord, drag, station, water: own, before, ..Node::default() };
                order.push(t);
            }
            ControlFlow::Continue(is_new)
        };
        water.spread(root, |chord| unless_bridge(chord, water.drag(chord)), grow);

        for &t in order.iter().rev() {
            let node = &mut nodes[t as usize];
            if node.ahead == 0.0 && node.entry != NONE {
                node.reach = coarse(norm(water.tip(node.entry) - water.centre(t)));
            }
            node.ahead += node.water;
            if node.entry != NONE && water.is_bridge(node.entry) {
                node.dead_end = node.ahead;
            }
            let Node { entry, ahead, reach, dead_end, .. } = *node;
            if let Some(parent) = nodes.get_mut(entry as usize / 3).filter(|parent| ahead > parent.ahead) {
                (parent.ahead, parent.reach, parent.dead_end) = (ahead, reach + water.step(entry), dead_end);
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
            let (passed, most) = (self.node(t).before + self.node(t).water, self.node(t).ahead - self.node(t).water);
            let worth = |chord: u32| {
                let node = self.node(water.beyond(chord));
                let worth = node.before - passed + node.ahead;
                // Going straight on makes up for less water only toward a real end, and not halfway round an island.
                let dead_end = if water.is_bridge(chord) { worth } else { node.dead_end };
                let is_rival = worth + (RIGHT_ANGLE - 1.0) * dead_end >= most - 1e-9 * self.node(t).ahead;
                (node.entry == chord && is_rival).then_some(worth)
            };
            match steer(water, route, t, worth, |_| false) {
                Some(chord) => route.push(chord),
                None => return,
            }
        }
    }
}
