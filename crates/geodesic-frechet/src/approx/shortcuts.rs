//! Far slabs that need no anchors, because they have no say in the answer. The paper has no such step.
//!
//! Every convex corner of a finely drawn bank is a far slab, and most bays are far smaller than the distance.

use geodesic_poly::{Leashes, Position, Side};

use super::bounds::Thresholds;
use super::fans::Fan;

/// A shortcut's leashes are never longer than the least possible distance by more than this share, whatever ε allows.
/// So a distance well above that is always the anchors' work.
pub(super) const SLACK: f64 = 1.0 / 32.0;

/// How many columns to try before leaving a slab to the anchors.
const TRIES: usize = 4;

/// Whether a slab's part of `b` is so short that going straight up to any exit stays within the upper threshold.
pub(super) fn is_shallow(
    leashes: &Leashes,
    [bottom, top]: [&Fan; 2],
    thresholds: Thresholds,
    first_bound: f64,
) -> bool {
    leashes.curve(Side::B).arc(bottom.apex, top.apex) <= (thresholds.upper - thresholds.lower).min(SLACK * first_bound)
}

/// A place between `from` and `to` that is within `limit` of all the slab's part of `b`, if one of a few tries is.
///
/// After `guess`, each try is the place nearest to where the last one did worst.
pub(super) fn column(
    leashes: &Leashes,
    [bottom, top]: [&Fan; 2],
    [from, to]: [Position; 2],
    guess: Position,
    limit: f64,
) -> Option<Position> {
    if from > to {
        return None;
    }
    let edges = from.index().min(top.last)..to.index().min(top.last) + 1;
    let mut tried = Vec::new();
    let mut column = guess.clamp(from, to);
    while tried.len() < TRIES && !tried.contains(&column) {
        let Some(worst) = farthest_beyond(leashes, column, [bottom.apex, top.apex], limit) else { return Some(column) };
        tried.push(column);
        column = leashes.nearest(Side::B, worst, edges.clone()).position.clamp(from, to);
    }
    None
}

/// The place between two rows that is farthest from `column`, if that is more than `limit`.
fn farthest_beyond(leashes: &Leashes, column: Position, [from, to]: [Position; 2], limit: f64) -> Option<Position> {
    let b = leashes.curve(Side::B);
    let (mut row, mut worst) = (from, (limit, None));
    loop {
        let length = leashes.length(column, row);
        if length > worst.0 {
            worst = (length, Some(row));
        }
        // What the leash has to spare vouches for as much of the curve; beyond that, only vertices can be farthest.
        let vouched = b.station(row) + (worst.0 - length);
        if row == to || vouched > b.station(to) {
            return worst.1;
        }
        row = Position::vertex(b.position_at(vouched).index().max(row.index()) + 1).min(to);
    }
}
