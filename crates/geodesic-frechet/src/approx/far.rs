//! Slabs of far points: the search for an exit (`lem:matching_far_points`), and how far right it may go.

use geodesic_poly::{Leashes, Position, Side};

use super::anchors::{Passage, Pocket};
use super::bounds::Thresholds;
use super::counts::Totals;
use super::fans::Fan;

/// Fans in each half from which the halves are worth a thread each.
const PARALLEL: usize = 64;

/// Finds for each fan its *pivot*, the point of the leaf that is nearest to the apex.
///
/// A column that is the nearest in one row is, in all earlier rows, at least as near as the columns to its right; and in
/// all later rows, as those to its left. So if a slab can be left at all, it can be left at its top's pivot, and no
/// exit up to the pivot harms the way on. Pivots move forward with their fans, which lets each halve the search for
/// the others. `edges` holds them all.
pub(super) fn pivots(leashes: &Leashes, fans: &[Fan], edges: (usize, usize), found: &mut [Position]) {
    let half = fans.len() / 2;
    let (before, rest) = found.split_at_mut(half);
    let Some((pivot, after)) = rest.split_first_mut() else { return };
    let fan = fans[half];
    let nearest = leashes.nearest(Side::B, fan.apex, fan.first.max(edges.0)..fan.last.min(edges.1) + 1);
    *pivot = nearest.position;
    let mut earlier = || pivots(leashes, &fans[..half], (edges.0, nearest.edge), before);
    let mut later = || pivots(leashes, &fans[half + 1..], (nearest.edge, edges.1), after);
    if half < PARALLEL {
        (earlier(), later())
    } else {
        rayon::join(earlier, later)
    };
}

/// A way through a far slab within the upper threshold. There is one if there is one within the lower.
///
/// The search tries ever longer parts of `a`, so that its cost follows how far the exit is from the entrance. It starts
/// with a part as long as the slab, which costs that much anyway. Each try decides all its transit exits at once.
pub(super) fn cross(
    leashes: &Leashes,
    entrance: Position,
    [bottom, top]: [&Fan; 2],
    pivot: Position,
    thresholds: Thresholds,
    totals: &mut Totals,
) -> Option<Passage> {
    let pocket = Pocket::new(leashes, entrance, bottom.apex..=top.apex, thresholds);
    let first = top.first_exit(leashes, entrance);
    let (mut from, last) = (first, pivot.max(first));
    let mut span = 1 + top.apex.index() - bottom.apex.index() + first.index() - entrance.index();
    loop {
        let to = Position::vertex(first.index() + span).min(last);
        totals.far_decisions += 1;
        let route = pocket.decide(&top.transit_exits(leashes, from, to), &mut totals.anchors);
        if route.is_some() || to == last {
            return route;
        }
        (from, span) = (to, 2 * span);
    }
}
