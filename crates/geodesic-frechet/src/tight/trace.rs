//! From a path through stations to one with a step at every vertex, checked against the distance.

use geodesic_poly::plane::rounding;
use geodesic_poly::{Curve, Leashes, Position, Side};
use rayon::prelude::*;

use super::node::Node;
use crate::Step;

/// Turns of the path that one thread takes at a time.
const CHUNK: usize = 512;

/// A step of the path that the matching should follow.
#[derive(Clone, Copy)]
pub(super) struct Waypoint {
    pub at: Step,
    /// Whether its leash is known to be within the distance.
    pub free: bool,
}

/// The path through `nodes`, linear in length between them, with a step at every vertex of either curve.
pub(super) fn guide(leashes: &Leashes, nodes: Vec<Node>, distance: f64) -> Vec<Waypoint> {
    let curves = Side::BOTH.map(|side| leashes.curve(side));
    let rounding = 2.0 * rounding(curves[0].length() + curves[1].length());
    let turns = turns(&nodes, rounding);
    drop(nodes);
    let trace = |chunk: usize| {
        let turns = &turns[chunk * CHUNK..turns.len().min((chunk + 1) * CHUNK + 1)];
        let cursors = [0, 1].map(|side| Cursor::new(curves[side], turns[0][side], rounding));
        let steps = Vec::with_capacity(2 * turns.len());
        let mut tracer = Tracer { leashes, distance, cursors, free_until: f64::NEG_INFINITY, steps };
        turns.windows(2).for_each(|line| tracer.line(line[0], line[1]));
        tracer.steps.shrink_to_fit();
        tracer.steps
    };
    let chunks = match (turns.len() - 1).div_ceil(CHUNK) {
        1 => vec![trace(0)],
        count => (0..count).into_par_iter().map(trace).collect(),
    };
    let mut steps = Vec::with_capacity(2 + chunks.iter().map(Vec::len).sum::<usize>());
    steps.push(Waypoint { at: Step::default(), free: true });
    chunks.into_iter().for_each(|chunk| steps.extend(chunk));
    steps.push(Waypoint { at: curves.map(Curve::end).into(), free: true });
    steps
}

/// The path without the points at which it goes straight on, and never going back.
fn turns(nodes: &[Node], rounding: f64) -> Vec<[f64; 2]> {
    let mut turns = Vec::with_capacity(nodes.len());
    let mut last: [f64; 2] = nodes[0].at.into();
    turns.push(last);
    for pair in nodes[1..].windows(2) {
        let [here, next] = [pair[0].at, pair[1].at].map(|to| [to.0 - last[0], to.1 - last[1]]);
        if (here[0] * next[1] - here[1] * next[0]).abs() > rounding * (next[0] + next[1]).abs() {
            last = [pair[0].at.0.max(last[0]), pair[0].at.1.max(last[1])];
            turns.push(last);
        }
    }
    turns.push(nodes[nodes.len() - 1].at.into());
    turns
}

struct Tracer<'a> {
    leashes: &'a Leashes,
    distance: f64,
    cursors: [Cursor<'a>; 2],
    /// A leash grows no faster than its ends move, so all are short enough up to this sum of the two stations.
    free_until: f64,
    steps: Vec<Waypoint>,
}

impl Tracer<'_> {
    /// Adds the steps after `from`, up to and including `to`.
    fn line(&mut self, from: [f64; 2], to: [f64; 2]) {
        let change = [to[0] - from[0], to[1] - from[1]];
        let pace = change.map(f64::recip);
        loop {
            let [a, b] = [0, 1].map(|side| {
                let Cursor { next, rounding, .. } = self.cursors[side];
                if next < to[side] - rounding { (next - from[side]) * pace[side] } else { f64::INFINITY }
            });
            let (side, time) = if a <= b { (0, a) } else { (1, b) };
            if time == f64::INFINITY {
                return self.step(to);
            }
            let mut stations = [0, 1].map(|side| from[side] + time * change[side]);
            stations[side] = self.cursors[side].next;
            self.step(stations);
        }
    }

    fn step(&mut self, stations: [f64; 2]) {
        let at = [0, 1].map(|side| self.cursors[side].advance(stations[side]));
        let travelled = stations[0] + stations[1];
        let mut free = travelled < self.free_until;
        if !free {
            // A leash between vertices is several times cheaper, and serves if they are close by.
            let behind = travelled - self.cursors[0].start - self.cursors[1].start;
            let room_at = |at: [Position; 2]| self.distance - self.leashes.length(at[0], at[1]);
            let roughly =
                (4.0 * behind < self.distance).then(|| room_at(at.map(|p| Position::vertex(p.index()))) - behind);
            let room =
                roughly.filter(|&room| room > behind + 4.0 * self.cursors[0].rounding).unwrap_or_else(|| room_at(at));
            self.free_until = travelled + room - 4.0 * self.cursors[0].rounding;
            free = room >= 0.0;
        }
        self.steps.push(Waypoint { at: at.into(), free });
    }
}

/// Turns rising stations into positions. One within `rounding` of a vertex becomes that vertex.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    curve: &'a Curve,
    rounding: f64,
    vertex: usize,
    /// The stations of `vertex` and the one after it, which is infinite at the end of the curve.
    start: f64,
    next: f64,
}

impl<'a> Cursor<'a> {
    fn new(curve: &'a Curve, station: f64, rounding: f64) -> Self {
        let mut cursor = Self { curve, rounding, vertex: curve.position_at(station).index(), start: 0.0, next: 0.0 };
        (cursor.start, cursor.next) = (cursor.station(cursor.vertex), cursor.station(cursor.vertex + 1));
        cursor.advance(station);
        cursor
    }

    fn station(&self, vertex: usize) -> f64 {
        if vertex > self.curve.edges() { f64::INFINITY } else { self.curve.station(Position::vertex(vertex)) }
    }

    fn advance(&mut self, station: f64) -> Position {
        while self.next <= station + self.rounding {
            self.vertex += 1;
            (self.start, self.next) = (self.next, self.station(self.vertex + 1));
        }
        if station <= self.start + self.rounding {
            return Position::vertex(self.vertex);
        }
        Position::new(self.vertex, (station - self.start) / (self.next - self.start))
    }
}
