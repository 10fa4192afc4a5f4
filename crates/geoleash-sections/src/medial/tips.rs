//! Where the axis starts and ends: on a cap, or at a vertex that the curves share.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{dot, lerp, norm, orient, unit};

use super::bank::{Bank, Foot};
use super::disc::Disc;
use crate::root::root;
use crate::walk::both;

/// A shared end counts as flat if its edges lean toward its bisector by less than this, in radians. A disc
/// behind it then cuts into them by 5·10⁻⁹ of its radius.
const FLAT: f64 = 1e-4;

/// A disc that misses a shared end by this part of its radius is well within tolerance of the wedge behind it.
const NEARLY: f64 = 1e-4;

/// Radii that differ by this part are equal.
const TIE: f64 = 1e-9;

/// A disc on a grid touches a curve in fewer places than this. One in a fine circle has no need of its last.
const MOST_TIES: usize = 12;

/// The axis meets a cap to within this part of its length.
const PRECISION: f64 = 1e-12;

/// The first discs and the last ones, in order, and whether the axis is still to be traced between the two lists.
///
/// All points behind a shared end that is not convex have it as their nearest on both curves. The axis crosses that
/// wedge in a straight line.
pub(super) fn outermost(banks: &[Bank<'_>; 2]) -> ([Vec<Disc>; 2], bool) {
    let is_shared = [0, 1].map(|end| banks[0].caps.is_shared(end));
    let mut discs = [0, 1].map(|end| vec![if is_shared[end] { tip(banks, end) } else { on_cap(banks, end) }]);
    let reaches_tip = |discs: &[Vec<Disc>; 2]| {
        (0..2).filter(|&end| is_shared[end]).any(|end| {
            let (tip, disc) = (&discs[end][0], &discs[1 - end][discs[1 - end].len() - 1]);
            is_wide(banks, end)
                && norm(disc.centre - tip.centre) <= disc.radius * (1.0 + NEARLY) + banks[0].rounding
                && !banks[0].caps.hide(disc.centre, tip.centre, [tip.centre; 2], 0.0)
        })
    };
    for end in 0..2 {
        if is_shared[end] && is_wide(banks, end) && !reaches_tip(&discs) {
            let next = behind_tip(banks, end, &discs[end][0]);
            discs[end].extend(next);
        }
    }
    let is_open = !reaches_tip(&discs);
    discs[1].reverse();
    (discs, is_open)
}

fn end_vertex(bank: &Bank<'_>, end: usize) -> usize {
    end * bank.curve.edges()
}

/// The disc of no size at a shared end.
fn tip(banks: &[Bank<'_>; 2], end: usize) -> Disc {
    let feet = banks.each_ref().map(|bank| bank.foot(Position::vertex(end_vertex(bank, end)), Coord::zero()));
    Disc { centre: feet[0].point, radius: 0.0, feet }
}

/// The unit vector from a shared end into the polygon that halves its angle, and the one along the first curve.
fn bisector(banks: &[Bank<'_>; 2], end: usize) -> (Coord, Coord) {
    let Disc { centre, feet, .. } = tip(banks, end);
    let [a, b] = banks.each_ref().map(|bank| unit(bank.neighbours(end_vertex(bank, end))[1 - end] - centre));
    let normals = feet[0].normal + feet[1].normal;
    if dot(a, b) <= 0.0 {
        return (unit(normals), a);
    }
    // The normals of a needle cancel, so only the exact turn tells whether it is water or land.
    let [before, after] = banks[0].neighbours(end_vertex(&banks[0], end));
    (unit(a + b) * (orient(before, centre, after) * banks[0].inward).signum(), a)
}

/// Whether a shared end is flat or reflex.
fn is_wide(banks: &[Bank<'_>; 2], end: usize) -> bool {
    let (bisector, edge) = bisector(banks, end);
    dot(bisector, edge) < FLAT
}

/// The largest disc on the bisector of a wide end that still touches it.
fn behind_tip(banks: &[Bank<'_>; 2], end: usize, tip: &Disc) -> Option<Disc> {
    let normal = bisector(banks, end).0;
    let feet = tip.feet.map(|foot| Foot { normal, ..foot });
    let limit = banks[0].curve.length() + banks[1].curve.length();
    let grow = |side: usize, edges: Range<usize>, limit: f64| {
        (!edges.is_empty()).then(|| banks[side].grow(&banks[side].seed(&feet[side]), edges, limit)).flatten()
    };
    let hits = both(|side| grow(side, 1 - end..banks[side].curve.edges() - end, limit));
    let radius = hits.iter().flatten().map(|hit| hit.0).reduce(f64::min)?;
    // On a grid it touches several places at once. The axis goes on from those that are farthest from the tip.
    let farthest = |side: usize| {
        let beyond = |(_, foot): &(f64, Foot)| {
            let Range { start, end: next } = banks[side].edges(foot.position, foot.position);
            let skip = usize::from(foot.position.is_vertex());
            grow(side, if end == 0 { next..banks[side].curve.edges() } else { 0..start.saturating_sub(skip) }, radius)
        };
        let first = hits[side].filter(|hit| hit.0 <= radius * (1.0 + TIE));
        std::iter::successors(first, beyond).take(MOST_TIES).last().map_or(feet[side], |hit| hit.1)
    };
    let centre = tip.centre + normal * radius;
    let is_inside = !banks[0].caps.hide(tip.centre, centre, [centre; 2], 0.0);
    is_inside.then(|| Disc { centre, radius, feet: both(farthest) })
}

/// The disc whose centre is on a cap.
fn on_cap(banks: &[Bank<'_>; 2], end: usize) -> Disc {
    let corners = banks.each_ref().map(|bank| Position::vertex(end_vertex(bank, end)));
    let [from, to] = [0, 1].map(|side| banks[side].curve.point_at(corners[side]));
    let length = norm(to - from);
    let touches = |x: Coord| {
        [0, 1].map(|side| {
            let (bank, way) = (&banks[side], x - [from, to][side]);
            // The corner wins a tie: on a lap, the curve's other end is as near but for rounding.
            let nearer = bank.nearest(x, 0..bank.curve.edges(), norm(way) - 4.0 * bank.rounding);
            nearer.map_or_else(|| (norm(way), bank.foot(corners[side], way)), |touch| (touch.distance, touch.foot))
        })
    };
    let fraction = root([0.0, 1.0], 0.5, -2.0 * length, PRECISION * length + banks[0].rounding, |fraction| {
        let [a, b] = touches(lerp(from, to, fraction));
        b.0 - a.0
    });
    let centre = lerp(from, to, fraction);
    let [a, b] = touches(centre);
    Disc { centre, radius: a.0.min(b.0), feet: [a.1, b.1] }
}
