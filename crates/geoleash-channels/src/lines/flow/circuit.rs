//! The currents in a network of resistors.
//!
//! Nodes are taken out one by one, the one with the fewest neighbours first, and the *star* of its resistors becomes a
//! mesh among those neighbours. No step subtracts, so conductances may differ by any factor. The way back finds the drop
//! along each arm of each star, and never a difference of potentials: behind a narrow passage, that would be all rounding.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Its two nodes, and its conductance, which is positive.
pub(super) type Resistor = ([usize; 2], f64);

/// The neighbours of a node, each with a conductance.
type Star = Vec<(usize, f64)>;

/// The drop of the potential along each resistor, if a current of 1 enters at `inlet` and leaves at the `outlets`,
/// which are at one potential. Every node must have a way to one of them.
pub(super) fn drops(nodes: usize, resistors: &[Resistor], inlet: usize, outlets: &[usize]) -> Vec<f64> {
    let (mut names, ground) = (Vec::from_iter(0..nodes), nodes);
    outlets.iter().for_each(|&outlet| names[outlet] = ground);
    let mut circuit = Circuit { stars: vec![Vec::new(); nodes + 1], places: vec![0; nodes + 1] };
    for &([p, q], conductance) in resistors {
        circuit.add(names[p], [(names[q], conductance)]);
        circuit.add(names[q], [(names[p], conductance)]);
    }
    let order = circuit.eliminate();
    let drops = circuit.drops(&order, names[inlet]);
    let along = |p: usize, q: usize| Some(drops[p][circuit.stars[p].iter().position(|arm| arm.0 == q)?]);
    let drop = |[p, q]: [usize; 2]| along(p, q).or_else(|| Some(-along(q, p)?)).unwrap_or(0.0);
    resistors.iter().map(|resistor| drop(resistor.0.map(|node| names[node]))).collect()
}

struct Circuit {
    /// The last node is the ground. It is never taken out, and keeps no star, which might be very large.
    stars: Vec<Star>,
    /// Where each node is in the star that was [opened](Self::open) last. What is left from others does no harm.
    places: Vec<usize>,
}

impl Circuit {
    fn open(&mut self, node: usize) {
        self.stars[node].iter().enumerate().for_each(|(place, arm)| self.places[arm.0] = place);
    }

    fn place(&self, node: usize, neighbour: usize) -> Option<usize> {
        Some(self.places[neighbour]).filter(|&place| self.stars[node].get(place).is_some_and(|arm| arm.0 == neighbour))
    }

    /// Gives a node arms to distinct nodes, beside those that it has.
    fn add(&mut self, node: usize, arms: impl IntoIterator<Item = (usize, f64)>) {
        if node + 1 == self.stars.len() {
            return;
        }
        self.open(node);
        for arm in arms.into_iter().filter(|arm| arm.0 != node) {
            match self.place(node, arm.0) {
                Some(place) => self.stars[node][place].1 += arm.1,
                None => self.stars[node].push(arm),
            }
        }
    }

    /// Takes out all nodes, and gives their order. Each keeps the star that it had at that time.
    fn eliminate(&mut self) -> Vec<usize> {
        let ground = self.stars.len() - 1;
        let mut open = BinaryHeap::from_iter((0..ground).map(|node| Reverse((self.stars[node].len(), node))));
        let (mut order, mut is_out) = (Vec::with_capacity(ground), vec![false; ground]);
        while let Some(Reverse((degree, node))) = open.pop() {
            if degree != self.stars[node].len() || std::mem::replace(&mut is_out[node], true) {
                continue;
            }
            let star = std::mem::take(&mut self.stars[node]);
            let total = total(&star);
            for &(neighbour, conductance) in star.iter().filter(|arm| arm.0 != ground) {
                let part = conductance / total;
                self.stars[neighbour].retain(|arm| arm.0 != node);
                self.add(neighbour, star.iter().map(|&(other, own)| (other, own * part)));
                open.push(Reverse((self.stars[neighbour].len(), neighbour)));
            }
            self.stars[node] = star;
            order.push(node);
        }
        order
    }

    /// The drop along each arm of each star.
    fn drops(&mut self, order: &[usize], inlet: usize) -> Vec<Vec<f64>> {
        let mut inflows = vec![0.0; self.stars.len()];
        inflows[inlet] = 1.0;
        for &node in order {
            let rise = inflows[node] / total(&self.stars[node]);
            self.stars[node].iter().for_each(|&(neighbour, conductance)| inflows[neighbour] += conductance * rise);
        }
        // A node's potential is the weighted mean of its neighbours', and more by its inflow. Of any two neighbours,
        // the one that was taken out first has the drop to the other.
        let mut drops = vec![Vec::new(); self.stars.len()];
        for &node in order.iter().rev() {
            self.open(node);
            let (star, total) = (&self.stars[node], total(&self.stars[node]));
            let mut own = vec![inflows[node]; star.len()];
            for (first, &(neighbour, conductance)) in star.iter().enumerate() {
                for (arm, drop) in self.stars[neighbour].iter().zip(&drops[neighbour]) {
                    if let Some(second) = self.place(node, arm.0) {
                        own[second] += conductance * drop;
                        own[first] -= star[second].1 * drop;
                    }
                }
            }
            drops[node] = own.into_iter().map(|sum| sum / total).collect();
        }
        drops
    }
}

fn total(star: &Star) -> f64 {
    star.iter().map(|arm| arm.1).sum()
}
