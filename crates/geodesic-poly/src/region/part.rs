//! Letting the water pass where rings touch: the corners of land step back from the point, all but the widest.

use std::f64::consts::{FRAC_PI_2, TAU};

use geo_types::Coord;

use super::mesh::{Mesh, NONE, Side};
use super::{Error, ErrorKind};
use crate::plane::{cross, dot, left, norm, orient, rounding, unit};

/// A corner steps back until it is this part of its shorter edge from both edges...
const STEP: f64 = 1e-8;

/// ...or so many roundings, which leave room for points to be computed in the gap...
const ROUNDINGS: f64 = 32.0;

/// ...unless that is over this part of the edge, and would tell on the area. Then fewer roundings must do.
const MOST: (f64, f64) = (1e-6, 4.0);

/// The direction of the step, as a part of the corner's angle. On the bisector, the gap between two pixels would be on
/// one circle with their next corners, and rounding would choose the chords. This is the golden slope.
const SKEW: f64 = 0.3524;

/// Angles that differ by less than this are equal, and the order of the vertices decides.
const SAME_ANGLE: f64 = 1e-6;

/// The land at a vertex, counter-clockwise from one shore to the next.
struct Corner {
    /// The sides that start at the vertex, one for each triangle.
    spokes: Vec<u32>,
    angle: f64,
}

/// Parts the rings at each vertex of `touches`, given with a side that starts there. Slivers of water fill the gaps.
pub(super) fn part(mesh: &mut Mesh, is_wet: &mut Vec<bool>, touches: &[(u32, u32)]) -> Result<(), Error> {
    let mut doubtful = Vec::new();
    for &(v, mut side) in touches {
        // An earlier step leaves every side where it was, and only changes the start of some that are on land.
        debug_assert_eq!(mesh.vertex(side), v);
        while let Some(corner) = narrowest(mesh, is_wet, side) {
            let too_thin = || Error::new(ErrorKind::TooThin, mesh.start(side));
            let to = place(mesh, &corner).ok_or_else(too_thin)?;
            side = step_back(mesh, &corner.spokes, to);
            is_wet.extend([true; 2]);
            let around = |&spoke: &u32| [spoke, Mesh::next(spoke)];
            doubtful.extend(corner.spokes.iter().flat_map(around).chain(mesh.sides().rev().take(6)));
        }
    }
    mesh.restore::<4>(&mut doubtful, |_| ());
    Ok(())
}

/// The narrowest corner of land at the start of a side, if there is more than one.
fn narrowest(mesh: &Mesh, is_wet: &[bool], side: u32) -> Option<Corner> {
    let corner = |first: u32| {
        let within = mesh.round(first).skip(1).take_while(|&spoke| mesh.ring(spoke).is_none());
        let spokes: Vec<u32> = [first].into_iter().chain(within).collect();
        let ([p, a], b) = (mesh.ends(first), mesh.apex(spokes[spokes.len() - 1]));
        let [u, v] = [a, b].map(|q| unit(q - p));
        let angle = cross(u, v).abs().atan2(dot(u, v));
        Corner { spokes, angle: if orient(p, a, b) > 0.0 { angle } else { TAU - angle } }
    };
    let firsts = mesh.round(side).filter(|&spoke| mesh.ring(spoke).is_some() && !is_wet[spoke as usize / 3]);
    let corners: Vec<Corner> = firsts.map(corner).collect();
    let least = corners.iter().map(|corner| corner.angle).reduce(f64::min).filter(|_| corners.len() > 1)?;
    let narrow = corners.into_iter().filter(|corner| corner.angle < least + SAME_ANGLE);
    narrow.min_by_key(|corner| mesh.vertex(Mesh::next(corner.spokes[0])))
}

/// A point in a corner to which it can step without turning a triangle over.
fn place(mesh: &Mesh, Corner { spokes, angle }: &Corner) -> Option<Coord> {
    let ([p, a], b) = (mesh.ends(spokes[0]), mesh.apex(spokes[spokes.len() - 1]));
    let (shorter, blur) = (norm(a - p).min(norm(b - p)), rounding(norm(p)));
    let aside = (STEP * shorter).max((MOST.0 * shorter).clamp(MOST.1 * blur, ROUNDINGS * blur));
    let (sin, cos) = (SKEW * angle).sin_cos();
    let way = unit(a - p) * cos + left(unit(a - p)) * sin;
    let length = (aside / ((1.0 - SKEW) * angle).min(FRAC_PI_2).sin()).min(shorter / 3.0);
    let fits = |&to: &Coord| {
        let is_upright = |&spoke: &u32| orient(to, mesh.ends(spoke)[1], mesh.apex(spoke)) > 0.0;
        orient(p, a, to) > 0.0 && orient(p, to, b) > 0.0 && spokes.iter().all(is_upright)
    };
    let lengths = std::iter::successors(Some(length), |length| Some(0.5 * length));
    lengths.map(|length| p + way * length).take_while(|&to| to != p).find(fits)
}

/// Moves a corner's triangles to a new vertex. Returns a side that starts at the old one.
fn step_back(mesh: &mut Mesh, spokes: &[u32], to: Coord) -> u32 {
    let (out, back) = (spokes[0], Mesh::previous(spokes[spokes.len() - 1]));
    let (old, new, first) = (mesh.vertex(out), mesh.points.len() as u32, mesh.sides.len() as u32);
    mesh.points.push(to);
    spokes.iter().for_each(|&spoke| mesh.sides[spoke as usize].from = new);
    let [out_wet, back_wet] = [out, back].map(|side| mesh.side(side).twin);
    let [before, after] = [out_wet, back_wet].map(|side| mesh.side(side));
    [out_wet, back_wet].into_iter().for_each(|side| mesh.sides[side as usize].shore = NONE);
    mesh.push([Side::chord(old, out_wet), before, Side::chord(new, first + 3)]);
    mesh.push([Side::chord(old, first + 2), Side { from: new, ..after }, Side::chord(mesh.vertex(back), back_wet)]);
    first
}
