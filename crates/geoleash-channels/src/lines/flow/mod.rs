//! Which way the water runs in each reach, and how much of it.
//!
//! The reaches are a [circuit] of resistors. The nodes are then ranked from the outlets up, and each reach runs to its
//! lower end, so there is no cycle whatever rounding has done to the weakest currents.

mod circuit;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geodesic_poly::plane::length;

use super::{Lines, Reach};
use circuit::Resistor;

/// A share under this counts as none. Rounding gives a few millionths of it to water that stands still.
const STILL: f64 = 1e-9;

/// Lengths and widths count as at least this part of the greatest, so that no conductance is 0 or infinite.
const LEAST: f64 = 1e-12;

/// The flow in a [`Reach`].
#[derive(Debug)]
struct Flow {
    /// Its part of all the flow, from 0 to 1.
    share: f64,
    /// Whether it runs against the reach's line.
    is_reversed: bool,
}

impl Lines {
    /// Each reach turned downstream, with its share of the flow from the inlet to the outlets. It conducts width² ÷ length.
    ///
    /// Water that carries none of it runs toward the rest. In a lap it goes round, the way of the main channel.
    ///
    /// # Panics
    /// Unless there is a width for each reach.
    pub fn downstream(&self, widths: &[f64]) -> Vec<(Reach, f64)> {
        assert_eq!(widths.len(), self.reaches.len(), "each reach has a width");
        let turned = |(mut reach, flow): (Reach, Flow)| {
            if flow.is_reversed {
                reach.line.0.reverse();
                reach.nodes.reverse();
                reach.own = reach.line.0.len() - reach.own.end..reach.line.0.len() - reach.own.start;
            }
            (reach, flow.share)
        };
        self.reaches.iter().cloned().zip(self.flow(widths)).map(turned).collect()
    }

    fn flow(&self, widths: &[f64]) -> Vec<Flow> {
        let lengths = Vec::from_iter(self.reaches.iter().map(|reach| length(&reach.line.0)));
        let unit = lengths.iter().chain(widths).copied().fold(f64::MIN_POSITIVE, f64::max);
        let part = |size: f64| (size / unit).max(LEAST);
        let resistor = |k: usize| (self.reaches[k].nodes, part(widths[k]).powi(2) / part(lengths[k]));
        let mut resistors = Vec::from_iter((0..widths.len()).map(resistor));
        if let Some(inlet) = self.inlet {
            return flows(self.nodes.len(), &resistors, inlet, &self.outlets);
        }
        let pump = pump(&self.reaches, &lengths);
        let ([outlet, inlet], _) = resistors.remove(pump);
        let mut flows = flows(self.nodes.len(), &resistors, inlet, &[outlet]);
        flows.insert(pump, Flow { share: 1.0, is_reversed: false });
        flows
    }
}

/// The reach of a lap that drives the water round: the longest of those that the fewest side channels pass by. One that
/// did would carry the water back.
fn pump(reaches: &[Reach], lengths: &[f64]) -> usize {
    let count = reaches.partition_point(|reach| reach.channel == 0);
    // A lap's nodes come first, in its order.
    let onward = lengths[..count].iter().scan(0.0, |station, length| {
        *station += length;
        Some(*station)
    });
    let stations = Vec::from_iter([0.0].into_iter().chain(onward));
    let mut steps = vec![0; count];
    for channel in reaches[count..].chunk_by(|p, q| p.channel == q.channel) {
        let (start, end) = (channel[0].nodes[0], channel[channel.len() - 1].nodes[1]);
        let (first, last) = (start.min(end), start.max(end));
        if last < count {
            let step = if 2.0 * (stations[last] - stations[first]) <= stations[count] { 1 } else { -1 };
            steps[first] += step;
            steps[last] -= step;
        }
    }
    (1..count).for_each(|k| steps[k] += steps[k - 1]);
    (0..count).min_by_key(|&k| (steps[k], Reverse(lengths[k].to_bits()))).expect("a lap has a reach")
}

fn flows(nodes: usize, resistors: &[Resistor], inlet: usize, outlets: &[usize]) -> Vec<Flow> {
    let drops = circuit::drops(nodes, resistors, inlet, outlets);
    let currents = resistors.iter().zip(&drops).map(|(resistor, drop)| resistor.1 * drop);
    // The trunk has all of the flow, and not all but a rounding.
    let plain = |current: f64| match current.abs() {
        share if share < STILL => 0.0,
        share if share > 1.0 - STILL => current.signum(),
        _ => current,
    };
    let currents = Vec::from_iter(currents.map(plain));
    let ranks = ranks(nodes, resistors, &currents, outlets);
    let flow =
        |(&([p, q], _), current): (&Resistor, f64)| Flow { share: current.abs(), is_reversed: ranks[p] < ranks[q] };
    resistors.iter().zip(currents).map(flow).collect()
}

/// The place of each node in an order in which every current runs to an earlier one. Nodes in still water follow by
/// the resistance between them and the flow.
fn ranks(nodes: usize, resistors: &[Resistor], currents: &[f64], outlets: &[usize]) -> Vec<usize> {
    // For each node, its neighbours with the current from there and the resistance, and how many it still flows to.
    let (mut arms, mut waiting) = (vec![Vec::new(); nodes], vec![0; nodes]);
    for (&([p, q], conductance), &current) in resistors.iter().zip(currents) {
        for (node, other, inflow) in [(q, p, current), (p, q, -current)] {
            arms[node].push((other, inflow, conductance.recip()));
            waiting[other] += usize::from(inflow > 0.0);
        }
    }
    // The bits of positive numbers are in their order. The second number is about the potential.
    let mut open = BinaryHeap::from_iter(outlets.iter().map(|&outlet| Reverse(([0; 2], outlet))));
    let (mut ranks, mut next) = (vec![usize::MAX; nodes], 0..);
    while let Some(Reverse((key, node))) = open.pop() {
        if ranks[node] != usize::MAX {
            continue;
        }
        ranks[node] = next.next().expect("numbers do not end");
        let [away, potential] = key.map(f64::from_bits);
        for &(other, inflow, resistance) in &arms[node] {
            waiting[other] -= usize::from(inflow > 0.0);
            if waiting[other] == 0 {
                let key =
                    if inflow > 0.0 { [0.0, potential + inflow * resistance] } else { [away + resistance, potential] };
                open.push(Reverse((key.map(f64::to_bits), other)));
            }
        }
    }
    ranks
}
