//! Caps the leash: follows a guide wherever it is within the distance, and keeps as near to it as possible elsewhere.
//!
//! The walk goes from cell to cell of the free-space diagram. It rests on the lemma that going back is free: if the
//! walk has come as far as row Y, and no row from y to Y is nearer to the next column than y is, then it could have
//! waited in row y instead. So a wall may be crossed at its last free point, however far back that is, and the path
//! so far is pushed down to it. Floors work the same way.
//!
//! Where the guide's way out of a cell is closed, any optimal matching shows a way that leads on to the end.

use std::cell::LazyCell;

use geodesic_poly::{Leashes, Matching, Position};

use super::SIDES;
use super::trace::Step;
use crate::{Distance, exact};

/// How many cells the walk may go back, in all, for each step of the optimal matching that it has passed.
/// Beyond that it follows that matching and not the guide, which keeps the time linear.
const ALLOWANCE: usize = 4;

/// How often the way from a free point to a closed one is halved to find the edge of the free space.
const HALVINGS: usize = 8;

type Place = [Position; 2];

/// A matching close to `guide` whose longest leash is the distance.
pub(super) fn follow(leashes: &Leashes, guide: &[Step], distance: &Distance) -> Matching {
    let diagram = Diagram { leashes, cap: distance.value, edges: SIDES.map(|side| leashes.curve(side).edges()) };
    let optimal = LazyCell::new(|| exact::matching(leashes, distance));
    let end = diagram.edges.map(Position::vertex);
    let mut path = Vec::with_capacity(guide.len() + 64);
    let (mut at, mut next, mut gone_back) = (guide[0].at, 1, 0);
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
            let (passed, exit) = diagram.first_beyond(&optimal, cell);
            if gone_back > guide.len() + ALLOWANCE * passed {
                wanted = exit;
            }
        }
        let target = [0, 1].map(|side| wanted[side].clamp(at[side], Position::vertex(cell[side] + 1)));
        if target == end || diagram.length(target) <= diagram.cap {
            at = target;
        } else if let Some(side) = diagram.way_out(cell, target) {
            at = diagram.cross(side, cell, target[1 - side]).unwrap_or_else(|| {
                let (crossing, cells) = diagram.detour(cell, diagram.first_beyond(&optimal, cell).1);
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

    /// The first step of a matching that is past the cell on either curve, or else its last, with its index.
    fn first_beyond(&self, matching: &Matching, cell: [usize; 2]) -> (usize, Place) {
        let steps = matching.steps();
        let index = steps.partition_point(|&(a, b)| self.way_out(cell, [a, b]).is_none()).min(steps.len() - 1);
        (index, steps[index].into())
    }

    /// Leaves the cell along `side`, at the free point nearest to `wanted` on the other curve, if there is one.
    fn cross(&self, side: usize, cell: [usize; 2], wanted: Position) -> Option<Place> {
        let (vertex, edge) = (Position::vertex(cell[side] + 1), cell[1 - side]);
        let nearest = self.leashes.to_edge(SIDES[side], vertex, edge);
        if nearest.distance > self.cap {
            return None;
        }
        let place = |fraction| SIDES[side].order(vertex, Position::new(edge, fraction)).into();
        let (mut free, mut closed) = (nearest.position.fraction_of(edge), wanted.fraction_of(edge));
        for _ in 0..HALVINGS {
            let middle = free.midpoint(closed);
            *(if self.length(place(middle)) <= self.cap { &mut free } else { &mut closed }) = middle;
        }
        Some(place(free))
    }

    /// Crosses the same wall or floor as an optimal matching does at `exit`, at its last free point up to this cell.
    /// Also returns how many cells back that is.
    fn detour(&self, cell: [usize; 2], exit: Place) -> (Place, usize) {
        let side = self.way_out(cell, exit).expect("an optimal matching leaves every cell but the last");
        let other = 1 - side;
        let known = exit[other].index().min(cell[other]);
        let found = (known..=cell[other]).rev().find_map(|edge| {
            let mut earlier = cell;
            earlier[other] = edge;
            Some((self.cross(side, earlier, Position::vertex(edge + 1))?, cell[other] - edge))
        });
        // Only rounding can make the optimal matching's own crossing look closed.
        found.unwrap_or_else(|| {
            let vertex = Position::vertex(cell[side] + 1);
            let nearest = self.leashes.to_edge(SIDES[side], vertex, known);
            (SIDES[side].order(vertex, nearest.position).into(), cell[other] - known)
        })
    }
}
