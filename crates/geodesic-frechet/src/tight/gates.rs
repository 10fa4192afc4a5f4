//! Leads a path through gates that a matching within the distance must pass, such as the bottleneck.

use geodesic_poly::{Nearest, Position, Side};

use super::gauge::Gauge;
use super::node::{Measured, Node};
use super::refine::cheapest_path;
use crate::Step;

/// A path that misses a gate is made anew until both curves are this many times that miss away from it. So the leashes
/// of a round pond lean only near the one diameter that is the distance.
const ROOM: f64 = 1.5;

/// A gate on a fan of the path misses it by rounding, which is below this part of the length travelled.
const ON_PATH: f64 = 1e-13;

/// A stretch that is made anew is long from this many times the distance.
const FAR: f64 = 0.93;

/// Other bottlenecks are looked for as far as the gates are within this share of the distance.
const LEVEL: f64 = 0.05;

/// The bottleneck, or a gate as long that is nearer to the path. A regular polygon has many, all equally far along.
pub(super) fn bottleneck(gauge: &Gauge, path: &[Measured], given: Step) -> Node {
    let given = gauge.pin(given);
    let on_path = crossing(path, &given).1;
    let miss = |tie: &Node| (tie.at.0 - on_path.at.0).abs() + (tie.at.1 - on_path.at.1).abs();
    let excess = |gate: &Nearest| (gate.distance - gauge.distance).abs();
    let mut best = given;
    for (side, forward) in [(Side::A, true), (Side::A, false), (Side::B, true), (Side::B, false)] {
        let (own, other) = (gauge.curves[side], gauge.curves[side.other()]);
        let mut vertex = own.position_at(on_path.at[side]).index() + usize::from(forward);
        while let Some(at) = (vertex <= own.edges()).then(|| Position::vertex(vertex))
            && (own.station(at) - on_path.at[side]).abs() < miss(&best)
        {
            let across = other.position_at(on_path.travelled() - own.station(at)).index().min(other.edges() - 1);
            let gates = (across.saturating_sub(1)..other.edges().min(across + 2))
                .map(|edge| gauge.leashes.to_edge(side, at, edge));
            let Some(gate) = gates.min_by(|p, q| excess(p).total_cmp(&excess(q))) else { break };
            let tie = gauge.pin(side.order(at, gate.position));
            if excess(&gate) > LEVEL * gauge.distance {
                break;
            } else if excess(&gate) <= gauge.tie && miss(&tie) < miss(&best) {
                best = tie;
            }
            vertex = if forward { vertex + 1 } else { vertex.wrapping_sub(1) };
        }
    }
    best
}

/// The path with the given gates pinned. A gate that is not after the one before it is left out.
pub(super) fn through(gauge: &Gauge, path: &[Measured], gates: &[Node]) -> Vec<Measured> {
    let end = path.len() - 1;
    // The stretches that are made anew: each from a node of the path, through some gates, to another node.
    let mut stretches: Vec<(usize, Vec<Measured>, usize)> = Vec::new();
    let mut previous = path[0].node;
    for &gate in gates {
        if !(previous.precedes(&gate) && gate.precedes(&path[end].node)) {
            continue;
        }
        let (next, on_path) = crossing(path, &gate);
        let room = ROOM * (gate.at.0 - on_path.at.0).abs() - ON_PATH * gauge.total();
        let has_room = |from: &Node, to: &Node| {
            from.span_to(to) > 0.0 && from.at.0 + room <= to.at.0 && from.at.1 + room <= to.at.1
        };
        let first = path[..next].partition_point(|stop| has_room(&stop.node, &gate)).saturating_sub(1);
        let last = (next + path[next..].partition_point(|stop| !has_room(&gate, &stop.node))).min(end);
        let mut stretch = (first, Vec::new(), last);
        while let Some((first, mut stops, last)) = stretches.pop_if(|earlier| earlier.2 > stretch.0) {
            stops.append(&mut stretch.1);
            stretch = (first.min(stretch.0), stops, last.max(stretch.2));
        }
        stretch.1.push(gauge.measured(gate));
        stretches.push(stretch);
        previous = gate;
    }

    let (mut led, mut copied) = (Vec::with_capacity(path.len() + path.len() / 8), 0);
    for (first, mut stops, last) in stretches {
        led.extend_from_slice(&path[copied..=first]);
        led.pop();
        // Where the way to a gate is far, settling must not spread its lean over the rest of the path.
        let is_far = path[first].node.span_to(&path[last].node) > FAR * gauge.distance;
        let stop =
            |k: usize| Measured { node: Node { settled: path[k].node.settled || is_far, ..path[k].node }, ..path[k] };
        stops.insert(0, stop(first));
        stops.push(stop(last));
        led.append(&mut cheapest_path(gauge, &stops));
        copied = last + 1;
    }
    led.extend_from_slice(&path[copied..]);
    led
}

/// Where the path has travelled as far as a gate, and the index of its next node.
fn crossing(path: &[Measured], gate: &Node) -> (usize, Node) {
    let next = path.partition_point(|stop| stop.node.travelled() < gate.travelled()).clamp(1, path.len() - 1);
    (next, path[next - 1].node.toward(&path[next].node, gate.travelled()))
}
