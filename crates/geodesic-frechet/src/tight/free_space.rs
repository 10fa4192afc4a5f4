//! The ways out of one cell of the free-space diagram, for leashes within the distance.
//!
//! They rest on the lemma that going back is free: if a walk has come as far as row Y, and no row from y to Y is nearer
//! to the next column than y is, then it could have waited in row y instead. So a wall may be crossed at its last free
//! point, however far back that is. Floors work the same way.

use geodesic_poly::plane::rounding;
use geodesic_poly::{Leashes, Nearest, Position, Side};

use crate::Step;

/// How often the way from a free point to a closed one is halved to find the edge of the free space.
const HALVINGS: usize = 8;

/// Halving stops sooner once that edge is known to this part of the distance, as on a finely drawn bank.
const CLOSE: f64 = 1e-3;

/// The share of a leash's excess that a search skips along the curve. The rest is left for rounding.
const SKIP: f64 = 0.99;

/// An edge of `a` and an edge of `b`.
pub(super) type Cell = (usize, usize);

/// A free point at which a walk enters the next column or row.
pub(super) struct Exit {
    pub at: Step,
    /// The shortest leash of the same gate.
    pub shortest: Step,
    /// How many cells the walk must go back on the other curve to get there.
    pub cells_back: usize,
}

#[derive(Clone, Copy)]
pub(super) struct FreeSpace<'a> {
    pub leashes: &'a Leashes,
    pub distance: f64,
}

impl FreeSpace<'_> {
    pub fn contains(self, (a, b): Step) -> bool {
        self.leashes.length(a, b) <= self.distance
    }

    pub fn cell_of(self, at: Step) -> Cell {
        Side::each(|side| at[side].index().min(self.leashes.curve(side).edges() - 1))
    }

    /// A curve on which `at` is on a later edge than the cell's.
    pub fn side_beyond(self, cell: Cell, at: Step) -> Option<Side> {
        let there = self.cell_of(at);
        Side::BOTH.into_iter().find(|&side| there[side] > cell[side])
    }

    /// Leaves the cell along `side`, at the free point nearest to `wanted` on the other curve. If there is none, gives
    /// the shortest leash there.
    pub fn exit_near(self, side: Side, cell: Cell, wanted: Position) -> Result<Exit, Nearest> {
        let (vertex, edge) = (Position::vertex(cell[side] + 1), cell[side.other()]);
        let nearest = self.leashes.to_edge(side, vertex, edge);
        if nearest.distance > self.distance {
            return Err(nearest);
        }
        let step = |fraction| side.order(vertex, Position::new(edge, fraction));
        let (mut free, mut closed) = (nearest.position.fraction_of(edge), wanted.fraction_of(edge));
        let length = self.leashes.curve(side.other()).arc(Position::vertex(edge), Position::vertex(edge + 1));
        for _ in 0..HALVINGS {
            if (closed - free).abs() * length <= CLOSE * self.distance {
                break;
            }
            let middle = free.midpoint(closed);
            *(if self.contains(step(middle)) { &mut free } else { &mut closed }) = middle;
        }
        Ok(Exit { at: step(free), shortest: side.order(vertex, nearest.position), cells_back: 0 })
    }

    /// Leaves along `side` at the last free point from edge `first` of the other curve up to the cell's.
    pub fn last_exit(self, side: Side, cell: Cell, first: usize) -> Option<Exit> {
        let other = side.other();
        let (curve, mut edge) = (self.leashes.curve(other), cell[other]);
        while edge >= first {
            let excess = match self.exit_near(side, side.order(cell[side], edge), Position::vertex(edge + 1)) {
                Ok(exit) => return Some(Exit { cells_back: cell[other] - edge, ..exit }),
                Err(nearest) => nearest.distance - self.distance,
            };
            // A leash shortens no faster than its end moves.
            let station = curve.station(Position::vertex(edge));
            let hopeful = curve.position_at(station + 2.0 * rounding(station) - SKIP * excess);
            edge = hopeful.index().min(edge.checked_sub(1)?);
        }
        None
    }

    /// Enters the same column or row as an optimal matching does at `known`, at its last free point up to this cell.
    pub fn exit_like(self, cell: Cell, known: Step) -> Exit {
        let side = self.side_beyond(cell, known).expect("an optimal matching leaves every cell but the last");
        let edge = known[side.other()].index().min(cell[side.other()]);
        // Only rounding can make the optimal matching's own crossing look closed.
        self.last_exit(side, cell, edge).unwrap_or_else(|| {
            let vertex = Position::vertex(cell[side] + 1);
            let at = side.order(vertex, self.leashes.to_edge(side, vertex, edge).position);
            Exit { at, shortest: at, cells_back: cell[side.other()] - edge }
        })
    }
}
