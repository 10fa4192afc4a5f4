//! Caps the leash: follows a guide wherever it is within the distance, and keeps as near to it as possible elsewhere.
//!
//! The walk goes from cell to cell of the free-space diagram. It rests on the lemma that going back is free: if the
//! walk has come as far as row Y, and no row from y to Y is nearer to the next column than y is, then it could have
//! waited in row y instead. So a wall may be crossed at its last free point, however far back that is, and the path
//! so far is pushed down to it. Floors work the same way.
//!
//! Where the guide's way out of a cell is closed, the nearest points mostly show another. They can lead in circles, so
//! if they are asked too often, a part of an optimal matching is made: it shows a way on to the end.

use std::cell::LazyCell;

use geodesic_poly::{Leashes, Matching, Position};

use super::SIDES;
use super::trace::Step;
use crate::Distance;
use crate::exact::Route;

/// How many cells the walk may go back, in all, for each step of the optimal matching that it has passed.
/// Beyond that it follows that matching and not the guide, which keeps the time linear.
const ALLOWANCE: usize = 4;

/// How many cells back a way out is looked for where the nearest points show none.
const LOOK_BACK: usize = 32;

/// How often the way from a free point to a closed one is halved to find the edge of the free space.
const HALVINGS: usize = 8;

/// Halving stops sooner once that edge is known to this part of the distance, as on a finely drawn bank.
const CLOSE: f64 = 1e-3;

type Place = [Position; 2];

/// A matching close to `guide` whose longest leash is the distance.
pub(super) fn follow(leashes: &Leashes, guide: &[Step], distance: &Distance) -> Matching {
    let diagram = Diagram { leashes, cap: distance.value, edges: SIDES.map(|side| leashes.curve(side).edges()) };
    let optimal = LazyCell::new(|| Route::new(leashes, distance));
    let end = diagram.edges.map(Position::vertex);
    let mut path = Vec::with_capacity(guide.len() + 64);
    let (mut at, mut next, mut gone_back) = (guide[0].at, 1, 0);
    // Leashes that may be spent on nearest points: fewer than an optimal matching takes.
    let mut budget = 1000 + guide.len() / 2;
    while at != end {
        path.push((at[0], at[1]));
        let step = guide[next];
        if step.free && precedes(guide[next - 1].at, at) && precedes(at, step.at) {
            (at, next) = (step.at, next + 1);
            continue;
        }

        // Off the guide, aim at its next step in this cell, or else at its first one past the cell.
        let cell = [0, 1].map(|side| at[side].index().min(diagram.edges[side] - 1));
        let start = cell.map(Position::vertex);
        let is_passed = |step: &Step| {
            precedes(step.at, at) || (!precedes(start, step.at) && diagram.way_out(cell, step.at).is_none())
        };
        next += gallop(guide.len() - next, |k| !is_passed(&guide[next + k]));
        let mut wanted = guide[next].at;
        if gone_back > guide.len() {
            let exit = optimal.first_beyond(cell);
            if gone_back > guide.len() + ALLOWANCE * (exit.0.index() + exit.1.index()) {
                wanted = exit.into();
            }
        }
        let target = [0, 1].map(|side| wanted[side].clamp(at[side], Position::vertex(cell[side] + 1)));
        if target == end || diagram.length(target) <= diagram.cap {
            at = target;
        } else if let Some(side) = diagram.way_out(cell, target) {
            at = diagram.cross(side, cell, target[1 - side]).unwrap_or_else(|_| {
                let hinted = (budget > 0).then(|| diagram.by_nearest(side, cell, target[side], &mut budget)).flatten();
                budget = hinted.map_or(0, |(_, cells)| budget.saturating_sub(cells));
                let (crossing, cells) =
                    hinted.unwrap_or_else(|| diagram.detour(cell, optimal.first_beyond(cell).into()));
                gone_back += cells;
                crossing
            });
            next -= gallop(next, |k| precedes(guide[next - 1 - k].at, at));
        } else {
            next += 1;
        }
    }
    path.push((end[0], end[1]));

    // Each time the walk went back, it pushed the path before it down.
    let mut least = (end[0], end[1]);
    for step in path.iter_mut().rev() {
        least = (least.0.min(step.0), least.1.min(step.1));
        *step = least;
    }
    Matching::new(path)
}

fn precedes(p: Place, q: Place) -> bool {
    p[0] <= q[0] && p[1] <= q[1]
}

/// The first number below `limit` from which on `holds` is true, or `limit`. Quick if that number is small.
fn gallop(limit: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, limit);
    while low < high {
        let probe = (2 * low).min(low.midpoint(high));
        (low, high) = if holds(probe) { (low, probe) } else { (probe + 1, high) };
    }
    low
}

struct Diagram<'a> {
    leashes: &'a Leashes,
    cap: f64,
    edges: [usize; 2],
}

impl Diagram<'_> {
    fn length(&self, at: Place) -> f64 {
        self.leashes.length(at[0], at[1])
    }

    /// A curve on which `at` is past the cell's edge, on a later one.
    fn way_out(&self, cell: [usize; 2], at: Place) -> Option<usize> {
        (0..2).find(|&side| at[side].index() > cell[side] && cell[side] + 1 < self.edges[side])
    }

    /// Leaves the cell along `side`, at the free point nearest to `wanted` on the other curve. If there is none, tells
    /// by how much the shortest leash there is too long.
    fn cross(&self, side: usize, cell: [usize; 2], wanted: Position) -> Result<Place, f64> {
        let (vertex, edge) = (Position::vertex(cell[side] + 1), cell[1 - side]);
        let nearest = self.leashes.to_edge(SIDES[side], vertex, edge);
        if nearest.distance > self.cap {
            return Err(nearest.distance - self.cap);
        }
        let place = |fraction| SIDES[side].order(vertex, Position::new(edge, fraction)).into();
        let (mut free, mut closed) = (nearest.position.fraction_of(edge), wanted.fraction_of(edge));
        let length = self.leashes.curve(SIDES[1 - side]).arc(Position::vertex(edge), Position::vertex(edge + 1));
        for _ in 0..HALVINGS {
            if (closed - free).abs() * length <= CLOSE * self.cap {
                break;
            }
            let middle = free.midpoint(closed);
            *(if self.length(place(middle)) <= self.cap { &mut free } else { &mut closed }) = middle;
        }
        Ok(place(free))
    }

    /// Leaves a cell that is closed along `side`: farther back, if that is where the next vertex has its nearest point,
    /// and else along the other curve, there or a little back. Also returns how many cells back that is.
    fn by_nearest(
        &self,
        side: usize,
        cell: [usize; 2],
        wanted: Position,
        budget: &mut usize,
    ) -> Option<(Place, usize)> {
        let (vertex, other) = (Position::vertex(cell[side] + 1), 1 - side);
        let (nearest, leashes) = self.leashes.nearest_roughly(SIDES[side], vertex, 0..self.edges[other], 0.0);
        *budget = budget.saturating_sub(leashes);
        if nearest.edge <= cell[other] {
            return self.cross_last(side, cell, nearest.edge);
        }
        let there = self.cross(other, cell, wanted).ok().map(|crossing| (crossing, 0));
        there.or_else(|| self.cross_last(other, cell, cell[side].saturating_sub(LOOK_BACK)))
    }

    /// Leaves along `side` at the last free point from edge `first` of the other curve up to the cell's.
    fn cross_last(&self, side: usize, cell: [usize; 2], first: usize) -> Option<(Place, usize)> {
        let (curve, mut earlier) = (self.leashes.curve(SIDES[1 - side]), cell);
        while earlier[1 - side] >= first {
            let edge = earlier[1 - side];
            let excess = match self.cross(side, earlier, Position::vertex(edge + 1)) {
                Ok(crossing) => return Some((crossing, cell[1 - side] - edge)),
                Err(excess) => excess,
            };
            // A leash shortens no faster than its end moves.
            let station = curve.station(Position::vertex(edge)) * (1.0 + 8.0 * f64::EPSILON);
            earlier[1 - side] = curve.position_at(station - 0.99 * excess).index().min(edge.checked_sub(1)?);
        }
        None
    }

    /// Crosses the same wall or floor as an optimal matching does at `exit`, at its last free point up to this cell.
    /// Also returns how many cells back that is.
    fn detour(&self, cell: [usize; 2], exit: Place) -> (Place, usize) {
        let side = self.way_out(cell, exit).expect("an optimal matching leaves every cell but the last");
        let other = 1 - side;
        let known = exit[other].index().min(cell[other]);
        // Only rounding can make the optimal matching's own crossing look closed.
        self.cross_last(side, cell, known).unwrap_or_else(|| {
            let vertex = Position::vertex(cell[side] + 1);
            let nearest = self.leashes.to_edge(SIDES[side], vertex, known);
            (SIDES[side].order(vertex, nearest.position).into(), cell[other] - known)
        })
    }
}
