//! One smooth ring round the river and its floodplain, which no bank touches.

use std::collections::VecDeque;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{area, covers, distance, left, lerp};
use geodesic_poly::region::{Mesh, Region};

use crate::error::Error;
use crate::flood::Flood;
use crate::overlay::{Rings, difference};

/// The shares of a chord between which a slit passes it.
pub(crate) const SLIT: [f64; 2] = [0.48, 0.52];

/// The outline of the one of some polygons that holds the river, with a vertex at least every `step`.
///
/// It goes in round each hole through a slit, so that wings inside a wide loop end there and not beyond its neck. A hole
/// that a slit could reach only through the `flood` is filled.
pub(crate) fn envelope(
    polygons: Vec<Rings>,
    river: &[Coord],
    flood: Option<&Flood>,
    step: f64,
) -> Result<Vec<Coord>, Error> {
    let round_river = |polygons: Vec<Rings>| {
        let holds = |rings: &Rings| covers(&rings[0], river[0]) && !rings[1..].iter().any(|it| covers(it, river[0]));
        let rings = polygons.into_iter().find(holds).ok_or(Error::NoRoom(Some(river[0])))?;
        Ok::<Rings, Error>(rings.iter().map(|ring| divided(ring, step)).collect())
    };
    let mut rings = round_river(polygons)?;
    if rings.len() > 1 {
        rings = round_river(difference(&rings, &slits(&rings, river, flood)?))?;
    }
    Ok(rings.swap_remove(0))
}

/// The triangles between some rings and the river.
pub(crate) fn land(rings: &[Vec<Coord>], river: &[Coord]) -> Result<Region, Error> {
    let holes = rings[1..].iter().map(Vec::as_slice).chain([river]).map(|ring| LineString(ring.to_vec()));
    Ok(Region::new(&Polygon::new(LineString(rings[0].clone()), holes.collect()))?)
}

/// Every side by which a search from the sides `from` first enters a triangle, and for each triangle that side.
/// It goes from one side of a triangle to another only if it `may`.
pub(crate) fn search(
    mesh: &Mesh,
    from: impl Iterator<Item = u32>,
    may: impl Fn([u32; 2]) -> bool,
) -> (Vec<u32>, Vec<Option<u32>>) {
    let (mut order, mut entries) = (Vec::new(), vec![None; mesh.triangles().len()]);
    let mut open = VecDeque::from_iter(from);
    while let Some(side) = open.pop_front() {
        if entries[side as usize / 3].is_none() {
            entries[side as usize / 3] = Some(side);
            order.push(side);
            let onward = [Mesh::next(side), Mesh::previous(side)].into_iter().filter(|&other| may([side, other]));
            open.extend(onward.filter_map(|side| mesh.twin(side)));
        }
    }
    (order, entries)
}

/// The sides by which that search entered the triangles on the way back from one.
pub(crate) fn way_back(mesh: &Mesh, entries: &[Option<u32>], triangle: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(entries[triangle as usize], |&side| entries[mesh.twin(side)? as usize / 3])
}

fn divided(ring: &[Coord], step: f64) -> Vec<Coord> {
    let parts = |&[p, q]: &[Coord; 2]| {
        let count = (distance(p, q) / step).ceil();
        (0..count as usize).map(move |k| lerp(p, q, k as f64 / count))
    };
    ring.array_windows().flat_map(parts).chain([ring[0]]).collect()
}

/// A thin polygon from each hole to the outside, midway between the banks that it passes.
fn slits(rings: &[Vec<Coord>], river: &[Coord], flood: Option<&Flood>) -> Result<Rings, Error> {
    let region = land(rings, river)?;
    let mesh = region.mesh();
    let middle = |side: u32| (mesh.ends(side)[0] + mesh.ends(side)[1]) / 2.0;
    let is_dry = |sides: [u32; 2]| flood.is_none_or(|flood| !flood.is_met_by(sides.map(middle)));
    let (order, entries) = search(&mesh, mesh.sides().filter(|&side| mesh.ring(side) == Some(0)), is_dry);
    let mut is_open: Vec<bool> = region.rings().iter().map(|ring| ring.0.contains(&river[0])).collect();
    is_open[0] = true;
    let mut slits = Vec::new();
    let onward = order.iter().flat_map(|&side| [[side, Mesh::next(side)], [side, Mesh::previous(side)]]);
    for [_, shore] in onward.filter(|&sides| mesh.twin(sides[1]).is_none() && is_dry(sides)) {
        if mesh.ring(shore).is_none_or(|ring| std::mem::replace(&mut is_open[ring], true)) {
            continue;
        }
        let posts = |side: u32, shares: [f64; 2]| {
            let [p, q] = mesh.ends(side);
            // It reaches a little beyond a ring, or rounding could leave a film there.
            let beyond = if mesh.twin(side).is_none() { left(p - q) * (SLIT[1] - SLIT[0]) } else { Coord::zero() };
            shares.map(|share| lerp(p, q, share) + beyond)
        };
        let mut gates = vec![posts(shore, [SLIT[1], SLIT[0]])];
        gates.extend(way_back(&mesh, &entries, shore / 3).map(|side| posts(side, SLIT)));
        let sides = gates.iter().map(|gate| gate[0]).chain(gates.iter().rev().map(|gate| gate[1]));
        let mut slit: Vec<Coord> = sides.chain([gates[0][0]]).collect();
        if area(&slit) < 0.0 {
            slit.reverse();
        }
        slits.push(slit);
    }
    Ok(slits)
}
