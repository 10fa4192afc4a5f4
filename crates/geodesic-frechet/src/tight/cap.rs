//! Caps the leash: follows a guide wherever it is within the distance, and keeps as near to it as possible elsewhere.
//!
//! The walk goes from cell to cell of the free-space diagram. Where the guide's way out of a cell is too long, it takes
//! the first of these that exists:
//!
//! 1. a free point of the same wall or floor;
//! 2. the way out that the nearest points show, which is cheap but can lead in circles;
//! 3. the way out that an optimal matching takes, which always leads to the end.
//!
//! The last two may lie behind the walk. That [is free](super::free_space): the path so far is pushed down to them.

use std::cell::OnceCell;

use geodesic_poly::{Leashes, Nearest, Position, Side, gallop};

use super::free_space::{Cell, Exit, FreeSpace};
use super::trace::Waypoint;
use crate::exact::Route;
use crate::{Distance, Step};

/// How many cells the walk may go back, in all, for each step of the optimal matching that it has passed.
/// Beyond that it follows that matching and not the guide, which keeps the time linear.
const ALLOWANCE: usize = 4;

/// Cells that it may go back on any shape. Time is no concern on a small one, where one more would change its sections.
const LEAST_ALLOWANCE: usize = 1000;

/// How many cells back a way out is looked for where the nearest points show none.
const LOOK_BACK: usize = 32;

/// Leashes that nearest points may take on any shape. A long one adds half a leash a waypoint, which is less than an
/// optimal matching would take.
const LEAST_BUDGET: usize = 1000;

/// A gate is only just closed if it is too long by this part of the distance.
const JUST: f64 = 1e-5;

/// A gate is far from the guide at this part of the distance. A nearer one is reached by a fan too small to matter.
const FAR: f64 = 0.023;

/// A path whose leashes are within the limit.
pub(super) struct Capped {
    pub path: Vec<Step>,
    /// The shortest leash of each gate through which the path went far round its guide.
    pub gates: Vec<Step>,
}

/// A path close to `guide` with no leash over `longest`, which exceeds the distance by rounding at least.
pub(super) fn follow(leashes: &Leashes, guide: &[Waypoint], distance: &Distance, longest: f64) -> Capped {
    let mut walk = Walk {
        space: FreeSpace { leashes, distance: longest },
        distance,
        guide,
        next: 1,
        optimal: OnceCell::new(),
        cells_back: 0,
        detours: Vec::new(),
        budget: LEAST_BUDGET + guide.len() / 2,
    };
    let mut path = Vec::with_capacity(guide.len() + guide.len() / 16);
    path.extend(std::iter::successors(Some(guide[0].at), |&at| (at != walk.end()).then(|| walk.step_from(at))));
    for k in (1..path.len()).rev() {
        path[k - 1] = Side::each(|side| path[k - 1][side].min(path[k][side]));
    }
    let kept = walk.detours.into_iter().filter(|(exit, _)| path.binary_search(exit).is_ok());
    Capped { gates: kept.map(|(_, gate)| gate).collect(), path }
}

struct Walk<'a> {
    space: FreeSpace<'a>,
    distance: &'a Distance,
    guide: &'a [Waypoint],
    /// The waypoint that the walk is heading for.
    next: usize,
    /// An optimal matching, which most shapes never need.
    optimal: OnceCell<Route<'a>>,
    /// How far the walk has gone back, in all.
    cells_back: usize,
    /// Each exit that was not where the guide left its cell, with the shortest leash of its gate.
    detours: Vec<(Step, Step)>,
    /// Leashes that may still be spent on nearest points.
    budget: usize,
}

impl Walk<'_> {
    fn end(&self) -> Step {
        self.guide[self.guide.len() - 1].at
    }

    /// The next free point: in the same cell or on its border, unless the walk must go back.
    fn step_from(&mut self, at: Step) -> Step {
        let Waypoint { at: ahead, free } = self.guide[self.next];
        // Stations cannot tell vertices apart that differ by rounding, so a waypoint may be several cells on.
        let is_next = precedes(at, ahead) && precedes(ahead, Side::each(|side| Position::vertex(at[side].index() + 1)));
        if free && is_next && precedes(self.guide[self.next - 1].at, at) {
            self.next += 1;
            return ahead;
        }
        let cell = self.space.cell_of(at);
        let wanted = self.aim(at, cell);
        let target = Side::each(|side| wanted[side].clamp(at[side], Position::vertex(cell[side] + 1)));
        if target == self.end() || self.space.contains(target) {
            return target;
        }
        let Some(side) = self.space.side_beyond(cell, target) else {
            // A waypoint inside the cell can be left out.
            self.next += 1;
            return at;
        };
        let exit = self.space.exit_near(side, cell, target[side.other()]).unwrap_or_else(|shortest| {
            let exit = self.exit_beside(side, cell, target[side], shortest);
            let exit = exit.or_else(|| self.exit_by_nearest(side, cell, target[side]));
            let exit = exit.unwrap_or_else(|| self.space.exit_like(cell, self.optimal_exit(cell)));
            let off = |side: Side| self.space.leashes.curve(side).arc(exit.shortest[side], target[side]);
            if off(Side::A).max(off(Side::B)) > FAR * self.distance.value {
                self.detours.push((exit.at, exit.shortest));
            }
            exit
        });
        self.cells_back += exit.cells_back;
        self.next -= gallop(self.next, |k| precedes(self.guide[self.next - 1 - k].at, exit.at));
        exit.at
    }

    /// Where to head from off the guide: its next waypoint in this cell, or else its first one past the cell.
    fn aim(&mut self, at: Step, cell: Cell) -> Step {
        let corner = Side::each(|side| Position::vertex(cell[side]));
        let is_passed =
            |step| precedes(step, at) || (!precedes(corner, step) && self.space.side_beyond(cell, step).is_none());
        self.next += gallop(self.guide.len() - self.next, |k| !is_passed(self.guide[self.next + k].at));
        let allowed = LEAST_ALLOWANCE + self.guide.len();
        if self.cells_back > allowed {
            let exit = self.optimal_exit(cell);
            if self.cells_back > allowed + ALLOWANCE * (exit.0.index() + exit.1.index()) {
                return exit;
            }
        }
        self.guide[self.next].at
    }

    /// Leaves along the other curve, if the way along `side` is only just closed and its `shortest` leash leads there.
    /// Between banks that are everywhere the distance apart, that is most steps.
    fn exit_beside(&self, side: Side, cell: Cell, wanted: Position, shortest: Nearest) -> Option<Exit> {
        let is_ahead = shortest.position.index() > shortest.edge && shortest.position < self.end()[side.other()];
        let is_close = shortest.distance <= (1.0 + JUST) * self.space.distance;
        if is_ahead && is_close && self.budget > 0 {
            self.space.exit_near(side.other(), cell, wanted).ok()
        } else {
            None
        }
    }

    /// Leaves a cell that is closed along `side`: farther back, if that is where the next vertex has its nearest point,
    /// and else along the other curve, near `wanted` or a little back. After one failure it is not tried again.
    fn exit_by_nearest(&mut self, side: Side, cell: Cell, wanted: Position) -> Option<Exit> {
        if self.budget == 0 {
            return None;
        }
        let (space, other) = (self.space, side.other());
        let (vertex, edges) = (Position::vertex(cell[side] + 1), 0..space.leashes.curve(other).edges());
        let (nearest, spent) = space.leashes.nearest_roughly(side, vertex, edges, 0.0);
        let exit = if nearest.edge <= cell[other] {
            space.last_exit(side, cell, nearest.edge)
        } else {
            let a_little_back = || space.last_exit(other, cell, cell[side].saturating_sub(LOOK_BACK));
            space.exit_near(other, cell, wanted).ok().or_else(a_little_back)
        };
        self.budget = exit.as_ref().map_or(0, |exit| self.budget.saturating_sub(spent + exit.cells_back));
        exit
    }

    /// Where an optimal matching first enters a later column or row than the cell's.
    fn optimal_exit(&self, cell: Cell) -> Step {
        self.optimal.get_or_init(|| Route::new(self.space.leashes, self.distance)).first_beyond(cell.into())
    }
}

fn precedes(p: Step, q: Step) -> bool {
    p.0 <= q.0 && p.1 <= q.1
}
