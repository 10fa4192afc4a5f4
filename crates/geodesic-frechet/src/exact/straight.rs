//! The distance of a small shape, from a table of straight distances.
//!
//! A straight line is never longer than a leash, and far cheaper. So the table starts as a lower bound on every gate, and
//! only those on its best staircase get their true values. Once that changes nothing, the staircase is the best there is.

use std::hint::select_unpredictable;

use geo_types::Coord;
use geodesic_poly::Side;
use geodesic_poly::plane::{cross, dot, higher, lower};

use super::diagram::{Cell, Diagram, longer};
use crate::Distance;

/// Gates of a staircase up to which the table, and the leashes of those gates, cost less than the skim.
const GATES: usize = 64;
/// Staircases after which the shape has shown that its leashes are far from straight.
const ROUNDS: usize = 8;
/// Keeps a straight distance below a straight leash, which is rounded differently.
const SHRINK: f64 = 1.0 - 16.0 * f64::EPSILON;

/// All values are squared, which saves the table its roots.
#[derive(Clone, Copy)]
struct Entry {
    /// The wall and the floor that lead into the cell.
    gates: [f64; 2],
    /// The highest gate of the best staircase to the cell.
    best: f64,
    is_true: [bool; 2],
}

/// The distance, unless the shape is too large or too winding.
pub(super) fn distance(diagram: Diagram) -> Option<Distance> {
    let last = diagram.last_cell();
    if last[0] + last[1] > GATES {
        return None;
    }
    let (mut table, columns, ends) = (straight_gates(diagram), last[0] + 1, diagram.longer_end());
    let gate = |[i, j]: Cell, side: usize| if side == 0 { diagram.wall(i, j) } else { diagram.floor(i, j) };
    let mut bound = climb(&mut table, columns).max(ends.value * ends.value);
    for _ in 0..ROUNDS {
        let (mut cell, mut highest) = (last, (0.0, None));
        while cell != [0, 0] {
            let at = cell[1] * columns + cell[0];
            // Any gate will do that keeps within the bound. The lower is the likelier to stay so.
            let offer = |side: usize, back: usize| match cell[side] > 0 && table[at - back].best <= bound {
                true => table[at].gates[side],
                false => f64::INFINITY,
            };
            let side = usize::from(offer(1, columns) < offer(0, 1));
            let entry = &mut table[at];
            if !std::mem::replace(&mut entry.is_true[side], true) {
                entry.gates[side] = gate(cell, side).value.powi(2);
            }
            if entry.gates[side] >= highest.0 {
                highest = (entry.gates[side], Some((cell, side)));
            }
            cell[side] -= 1;
        }
        if highest.0 > bound {
            bound = bound.max(climb(&mut table, columns));
        }
        if highest.0 <= bound {
            return Some(highest.1.map_or(ends, |(cell, side)| longer(ends, gate(cell, side))));
        }
    }
    None
}

/// The cells, row by row.
fn straight_gates(diagram: Diagram) -> Vec<Entry> {
    let [a, b] = Side::BOTH.map(|side| diagram.curve(side).points());
    let edges = |points: &[Coord]| points.windows(2).map(Edge::new).collect::<Vec<_>>();
    let (columns, mut table) = (edges(a), Vec::with_capacity((a.len() - 1) * (b.len() - 1)));
    for row in b.windows(2).map(Edge::new) {
        table.extend(columns.iter().map(|column| Entry {
            gates: [row.squared_distance(column.from), column.squared_distance(row.from)],
            best: 0.0,
            is_true: [false; 2],
        }));
    }
    table
}

/// Finds the best staircase to every cell, and returns the highest gate of that to the last.
fn climb(table: &mut [Entry], columns: usize) -> f64 {
    let (mut below, rest) = table.split_at_mut(columns);
    let mut best = 0.0;
    for entry in &mut below[1..] {
        best = higher(best, entry.gates[0]);
        entry.best = best;
    }
    for row in rest.chunks_exact_mut(columns) {
        best = f64::INFINITY;
        for (entry, under) in row.iter_mut().zip(below.iter()) {
            best = lower(higher(best, entry.gates[0]), higher(under.best, entry.gates[1]));
            entry.best = best;
        }
        below = row;
    }
    best
}

struct Edge {
    from: Coord,
    to: Coord,
    /// One over its length.
    scale: f64,
}

impl Edge {
    #[inline(always)]
    fn new(ends: &[Coord]) -> Self {
        Self { from: ends[0], to: ends[1], scale: dot(ends[1] - ends[0], ends[1] - ends[0]).sqrt().recip() }
    }

    #[inline(always)]
    fn squared_distance(&self, p: Coord) -> f64 {
        let (along, first, second) = (self.to - self.from, p - self.from, p - self.to);
        let is_beside = (dot(first, along) > 0.0) & (dot(second, along) < 0.0);
        let (across, ends) = (cross(along, first) * self.scale, [dot(first, first), dot(second, second)]);
        SHRINK * select_unpredictable(is_beside, across * across, lower(ends[0], ends[1]))
    }
}
