//! A lower bound that is mostly the answer, without a bisection.
//!
//! A staircase must leave every rectangle of cells at its first corner, so the lowest gate out of such a rectangle is a
//! lower bound. Growing the rectangle through that gate finds the highest of these bounds. The same goes for the last
//! corner.

use super::diagram::{Cell, Diagram};

/// Gates for each row and column after which the search settles for the bound that it has. It mostly takes 2 or 3.
const BUDGET: usize = 6;
/// Rows and columns from which the two corners are worth a thread each.
const PARALLEL: usize = 2048;

/// Raises `low`, a lower bound for the staircases from `first` to `last`.
pub(super) fn raise(diagram: Diagram, first: Cell, last: Cell, low: f64) -> f64 {
    let size = [0, 1].map(|k| last[k] - first[k]);
    let gate = |side, own, other| if side == 0 { diagram.wall(own, other) } else { diagram.floor(other, own) }.value;
    let forward = || grow(size, low, |side, k, across| gate(side, first[side] + k + 1, first[1 - side] + across));
    let backward = || grow(size, low, |side, k, across| gate(side, last[side] - k, last[1 - side] - across));
    let (forward, backward) =
        if size[0] + size[1] < PARALLEL { (forward(), backward()) } else { rayon::join(forward, backward) };
    forward.max(backward)
}

/// The lowest gate found so far on one side of the rectangle.
#[derive(Clone, Copy)]
struct Exit {
    value: f64,
    /// Where along that side it is. By the Monge property, the gates before it are no lower on any later side.
    at: usize,
    /// The first gate that has not been tried.
    untried: usize,
}

/// `gate(side, k, across)` leads from column or row `k` to the next, in row or column `across`.
fn grow(size: Cell, mut low: f64, gate: impl Fn(usize, usize, usize) -> f64) -> f64 {
    let (mut reach, mut work) = ([0, 0], 0);
    let mut exits = [Exit { value: f64::INFINITY, at: 0, untried: 0 }; 2];
    while reach != size && work <= BUDGET * (size[0] + size[1]) {
        let before = reach;
        for (side, exit) in exits.iter_mut().enumerate() {
            while reach[side] < size[side] && (exit.value <= low || exit.untried <= reach[1 - side]) {
                if exit.value <= low {
                    reach[side] += 1;
                    *exit = Exit { value: f64::INFINITY, at: exit.at, untried: exit.at };
                    continue;
                }
                let value = gate(side, reach[side], exit.untried);
                if value <= exit.value {
                    (exit.value, exit.at) = (value, exit.untried);
                }
                exit.untried += 1;
                work += 1;
            }
        }
        if reach == before {
            low = exits[0].value.min(exits[1].value);
        }
    }
    low
}
