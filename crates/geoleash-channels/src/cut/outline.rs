//! The ends of a river whose route ends among islands.
//!
//! The most water leads on round such an island, but the river goes where it would without it: to the ends of its
//! outline. That is as wide as all arms and islands together, so the main channel may go on beyond them.

use std::cmp::Reverse;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{lerp, magnitude, norm, project, rounding};
use geodesic_poly::region::Region;
use geoleash_sections::{End, cut_near_ends};

use super::banks::runs_backward;
use super::main_route::{Tip, tip_at};
use super::{Cut, Ends, farthest, place};
use crate::channel::Banks;
use crate::rings;
use crate::water::{Water, coarse};

/// An end of the outline, to which the main route is to lead.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// The triangle there, and a free tip in it.
    pub tip: (u32, Tip),
    pub middle: Coord,
    is_cap: bool,
}

/// One for each free end, if any of these is at an island or next to a chord from one; and whether the end was
/// found first. Channels grow from that one, since which is the start changes when the shape is turned.
pub(super) fn aims(water: &Water, cut: &Cut, ends: Ends) -> Option<([Option<Aim>; 2], bool)> {
    let given = ends.given();
    let is_free = [given[0].is_none(), given[1].is_none() && !cut[0].is_outlet];
    let (found, river) = (cut[0].ends()?, cut.river.as_ref()?);
    if (0..2).all(|k| !is_free[k] || is_ashore(cut, found[k])) {
        return None;
    }
    let (ends, is_backward) = ends_of(river.polygon.exterior(), found, is_free)?;
    Some(([0, 1].map(|k| is_free[k].then(|| aim(water, ends[k]))), is_backward))
}

/// The cut along a route to the aims. The main channel ends at each, unless that is no cap and the channel goes on to a tip
/// ashore. A tip within the water's greatest width is only a corner of the same end.
pub(super) fn settled(water: &Water, mut cut: Cut, aims: [Option<Aim>; 2]) -> Cut {
    let (own, widest) = (cut[0].ends(), water.breadth(water.widest()));
    for (k, aim) in aims.into_iter().enumerate() {
        let goes_on = |aim: &Aim, own: End| coarse(norm(place(own) - aim.middle)) > widest && is_ashore(&cut, own);
        let Some(aim) = aim.filter(|aim| aim.is_cap || !own.is_some_and(|own| goes_on(aim, own[k]))) else { continue };
        for channel in [&mut cut.channels[0], &mut cut.whole].into_iter().chain(&mut cut.river) {
            if let Banks::Between(ends) = &mut channel.banks {
                ends[k] = End::Side(aim.middle);
            }
        }
    }
    cut
}

/// Whether a free end of the main channel is at a corner whose two edges are on the river's outline.
fn is_ashore(cut: &Cut, end: End) -> bool {
    let outline = cut.river.as_ref().unwrap_or(&cut[0]).polygon.exterior();
    // A mouth can end at a foot, which is no vertex of the outline.
    let blur = 4.0 * rounding(magnitude(&outline.0));
    let is_on_outline = |p: Coord| outline.lines().any(|edge| project(p, edge.start, edge.end).distance <= blur);
    let corner = rings::corners(rings::open(cut[0].polygon.exterior())).find(|corner| end == End::Near(corner[1]));
    corner.is_some_and(|corner| corner.into_iter().all(is_on_outline))
}

/// The two corners of each end of an outline. Those that were `found` stay, unless they are free.
fn ends_of(outline: &LineString, found: [End; 2], is_free: [bool; 2]) -> Option<([[Coord; 2]; 2], bool)> {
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
    let is_backward = is_free == [true; 2] && runs_backward(rough.map(place), water.breadth(water.widest()));
    rough.rotate_left(usize::from(is_backward));
    Some((cut_near_ends(outline, rough).ok()?.ends(), is_backward))
}

fn aim(water: &Water, [p, q]: [Coord; 2]) -> Aim {
    let foot = |side: u32| {
        let [u, v] = water.mesh.ends(side);
        project((p + q) / 2.0, u, v)
    };
    // Of two sides at a vertex, the one on the wider water is that of a mirror image too.
    let rank = |&side: &u32| {
        let (foot, breadth) = (foot(side), water.breadth(side / 3));
        (water.rounded(foot.distance).to_bits(), Reverse(breadth.to_bits()), foot.fraction.to_bits())
    };
    let shore = water.mesh.sides().filter(|&side| water.mesh.ring(side) == Some(0));
    let side = shore.min_by_key(rank).expect("there is an outline");
    let ([u, v], along) = (water.mesh.ends(side), foot(side).fraction);
    let (corner, middle) = if coarse(along) < 0.5 { (u, lerp(u, v, along)) } else { (v, lerp(v, u, 1.0 - along)) };
    Aim { tip: (side / 3, Tip::Free(corner)), middle, is_cap: p != q }
}
