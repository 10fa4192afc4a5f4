//! The ends of a river whose route ends among islands.
//!
//! The most water leads on round such an island, but the river ends where it would without it: at the farthest corners
//! of its outline.

use geo_types::{Coord, Polygon};
use geodesic_poly::plane::{magnitude, project, rounding};
use geodesic_poly::region::Region;
use geoleash_sections::{End, cut_near_ends};

use super::banks::runs_backward;
use super::main_route::{Tip, tip_at};
use super::{Cut, Ends, farthest, place};
use crate::rings;
use crate::water::Water;

/// Other ends, if a found one is at an island or next to a chord from one.
pub(super) fn ends(cut: &Cut, ends: Ends) -> Option<Ends> {
    let (given, found, outline) = (ends.given(), cut[0].ends()?, cut.river.as_ref()?.polygon.exterior());
    let is_free = [given[0].is_none(), given[1].is_none() && !cut[0].is_outlet];
    // A mouth can end at a foot, which is no vertex of the outline.
    let blur = 4.0 * rounding(magnitude(&outline.0));
    let is_on_outline = |p: Coord| outline.lines().any(|edge| project(p, edge.start, edge.end).distance <= blur);
    let is_ashore = |k: usize| {
        let mut corners = rings::corners(rings::open(cut[0].polygon.exterior()));
        let corner = corners.find(|corner| found[k] == End::Near(corner[1]));
        corner.is_some_and(|corner| corner.into_iter().all(is_on_outline))
    };
    if (0..2).all(|k| !is_free[k] || is_ashore(k)) {
        return None;
    }
    let mut mesh = Region::new(&Polygon::new(outline.clone(), Vec::new())).ok()?.mesh();
    let corners = mesh.points().len();
    mesh.refine(|_| false);
    let water = Water::new(mesh, corners);
    let apart = |tips: [Tip; 2]| farthest::apart(&water, tips, |_| true, |side| water.mesh.twin(side).is_some());
    let mut tips =
        [0, 1].map(|k| if is_free[k] { Tip::Free(outline[0]) } else { tip_at(&water, [place(found[k]); 2]).1 });
    if is_free == [true; 2] {
        // The search sets out from a place that a mirror image has too.
        tips[0] = apart([Tip::Cap(water.longest_side(water.widest())), tips[1]])[1];
    }
    let tips = apart(tips);
    let mut rough = [0, 1].map(|k| if let Tip::Free(p) = tips[k] { End::Near(p) } else { found[k] });
    if is_free == [true; 2] && runs_backward(rough.map(place), water.breadth(water.widest())) {
        rough.reverse();
    }
    let middles = cut_near_ends(outline, rough).ok()?.ends().map(|[p, q]| (p + q) / 2.0);
    Some(Ends::Open([0, 1].map(|k| if is_free[k] { Some(End::Side(middles[k])) } else { given[k] })))
}
