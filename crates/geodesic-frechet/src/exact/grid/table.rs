//! All gates of a coarse diagram: the distances from a few vertices to the chains between the others.

use std::ops::Range;

use geodesic_poly::Side;
use rayon::prelude::*;

use super::minima::{Entry, least, minima};
use crate::exact::diagram::{Cell, Diagram};

/// A gate costs its share of the bound to this power, so that a staircase keeps clear of the bound where it can.
const STEEPNESS: i32 = 64;

pub(super) struct Table<'a> {
    diagram: Diagram<'a>,
    /// The vertices at which each curve is cut.
    cuts: [Vec<usize>; 2],
    /// For each chain of each curve, its nearest edge to each cut of the other curve.
    chains: [Vec<Vec<Entry>>; 2],
}

impl<'a> Table<'a> {
    pub fn new(diagram: Diagram<'a>, cuts: [Vec<usize>; 2]) -> Self {
        let mut table = Self { diagram, cuts, chains: Default::default() };
        for side in Side::BOTH {
            table.chains[side as usize] = table.measure(side, 0..table.cuts[side as usize].len() + 1);
        }
        table
    }

    fn edges(&self, side: Side, chain: usize) -> Range<usize> {
        let cuts = &self.cuts[side as usize];
        chain.checked_sub(1).map_or(0, |k| cuts[k])
            ..cuts.get(chain).copied().unwrap_or(self.diagram.curve(side).edges())
    }

    fn measure(&self, side: Side, chains: Range<usize>) -> Vec<Vec<Entry>> {
        let measure = |chain| {
            let edges: Vec<usize> = self.edges(side, chain).collect();
            let value = |vertex, edge| self.diagram.to_edge(side.other(), vertex, edge).distance;
            minima(&self.cuts[side.other() as usize], &edges, &value)
        };
        chains.into_par_iter().map(measure).collect()
    }

    pub fn is_cut(&self, side: Side, vertex: usize) -> bool {
        self.cuts[side as usize].binary_search(&vertex).is_ok()
    }

    /// Cuts at a new vertex. Its nearest edge of each chain lies between those of its neighbours.
    pub fn cut(&mut self, side: Side, vertex: usize) {
        let (own, other) = (side as usize, side.other() as usize);
        let at = self.cuts[own].partition_point(|&cut| cut < vertex);
        for chain in 0..self.chains[other].len() {
            let (edges, gates) = (self.edges(side.other(), chain), &mut self.chains[other][chain]);
            let first = at.checked_sub(1).map_or(edges.start, |k| gates[k].column);
            let last = gates.get(at).map_or(edges.end - 1, |gate| gate.column);
            gates.insert(at, least(first..=last, |edge| self.diagram.to_edge(side, vertex, edge).distance));
        }
        self.cuts[own].insert(at, vertex);
        let halves = self.measure(side, at..at + 2);
        self.chains[own].splice(at..=at, halves);
    }

    /// The gate into a coarse cell from the one before it on `side`, if there is one.
    fn gate_into(&self, cell: Cell, side: usize) -> Option<Entry> {
        Some(self.chains[1 - side][cell[1 - side]][cell[side].checked_sub(1)?])
    }

    /// For each coarse cell, row by row, the least cost of a staircase to it and the side of its last step.
    fn costs(&self, extend: impl Fn(f64, f64) -> f64) -> Vec<(f64, usize)> {
        let [columns, rows] = self.chains.each_ref().map(Vec::len);
        let mut costs = Vec::with_capacity(columns * rows);
        costs.push((0.0, 0));
        for cell in (0..rows).flat_map(|j| (0..columns).map(move |i| [i, j])).skip(1) {
            let [wall, floor] = [(0, 1), (1, columns)].map(|(side, back)| {
                self.gate_into(cell, side).map_or(f64::INFINITY, |gate| extend(costs[costs.len() - back].0, gate.value))
            });
            costs.push(if floor < wall { (floor, 1) } else { (wall, 0) });
        }
        costs
    }

    /// The highest gate of the best coarse staircase: a lower bound on the distance.
    pub fn bound(&self) -> f64 {
        self.costs(f64::max).last().expect("there is a cell").0
    }

    /// A coarse staircase within `delta`, which is at least the [bound](Self::bound). Each of its gates is given by the
    /// cell of the whole diagram that it leads into, and by the curve of its vertex.
    pub fn staircase(&self, delta: f64) -> Vec<(Cell, Side, f64)> {
        let cost = |gate: f64| if gate < delta { (gate / delta).powi(STEEPNESS) } else { 1.0 };
        let costs = self.costs(|sum, gate| if gate <= delta { sum + cost(gate) } else { f64::INFINITY });
        let (mut cell, mut gates) = (self.cuts.each_ref().map(Vec::len), Vec::new());
        while cell != [0, 0] {
            let own = costs[cell[1] * self.chains[0].len() + cell[0]].1;
            let (side, gate) = (Side::BOTH[own], self.gate_into(cell, own).expect("a staircase enters by a gate"));
            cell[own] -= 1;
            gates.push((side.order(self.cuts[own][cell[own]], gate.column).into(), side, gate.value));
        }
        gates.reverse();
        gates
    }
}
