//! The widest way from one triangle to every other.

use std::ops::ControlFlow;

use geodesic_poly::plane::norm;

use super::steer::{RIGHT_ANGLE, steer};
use crate::water::{NONE, Water, coarse, route_to};

/// A way with this part of the most water is as good as the best.
const NEARLY: f64 = 0.9;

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
    /// The water of the triangles before this one.
    before: f64,
    /// The most water that a route has from here on, and that route's length.
    pub ahead: f64,
    pub reach: f64,
    /// The part of that water which is behind a bridge.
    dead_end: f64,
}

impl Tree {
    pub fn new(water: &Water, root: u32) -> Self {
        let mut nodes = vec![Node { entry: NONE, ..Node::default() }; water.mesh.triangles().len()];
        let mut order = Vec::with_capacity(nodes.len());
        order.push(root);
        let grow = |chord: u32, drag: f64| {
            let (from, t) = (nodes[chord as usize / 3], water.beyond(chord));
            let is_new = t != root && nodes[t as usize].entry == NONE;
            if is_new {
                let (station, before) = (from.station + water.step(chord), from.before + water.area(chord / 3));
                nodes[t as usize] = Node { entry: chord, drag, station, before, ..Node::default() };
                order.push(t);
            }
            ControlFlow::Continue(is_new)
        };
        // All ways on share a bridge. Starting anew there spares the heap, and keeps a neck from swamping the sums.
        water.spread(root, |chord| (!water.is_bridge(chord)).then(|| water.drag(chord)), grow);

        for &t in order.iter().rev() {
            let node = &mut nodes[t as usize];
            if node.ahead == 0.0 && node.entry != NONE {
                node.reach = coarse(norm(water.tip(node.entry) - water.centre(t)));
            }
            node.ahead += water.area(t);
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
            let mut ways = water.chords(t).filter(|&chord| self.has(water, chord));
            let (Some(first), second) = (ways.next(), ways.next()) else { return };
            if second.is_none() {
                route.push(first);
                continue;
            }
            let (passed, breadth) = (self.node(t).before + water.area(t), water.breadth(t));
            // The water of a way, and the part of that in a dead end. Round islands, a narrow way counts for much less:
            // it is a side channel, such as one that leaves a river just before its end.
            let measure = |chord: u32| {
                let node = self.node(water.beyond(chord));
                let all = node.before - passed + node.ahead;
                let dead_end = if water.is_bridge(chord) { all } else { node.dead_end };
                let width = all / (node.station - self.node(t).station + node.reach);
                (dead_end + (all - dead_end) * (width / breadth).min(1.0).powi(2), dead_end)
            };
            let most =
                [Some(first), second].into_iter().flatten().chain(ways).map(|c| measure(c).0).fold(0.0, f64::max);
            // Going straight on makes up for less water only toward a real end, and not halfway round an island.
            let worth = |chord: u32| {
                let (worth, dead_end) = self.has(water, chord).then(|| measure(chord))?;
                (worth + (RIGHT_ANGLE - 1.0) * dead_end >= NEARLY * most).then_some(worth)
            };
            match steer(water, route, t, worth, |_| false) {
                Some(chord) => route.push(chord),
                None => return,
            }
        }
    }
}
