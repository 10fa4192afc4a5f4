//! Telling water from land, once the rings' edges are sides of the triangles.

use super::error::later_first;
use super::mesh::{Mesh, NONE};
use super::{Error, ErrorKind};
use crate::plane::{orient, precedes};

/// The rings round the pieces of land.
#[derive(Clone, Debug)]
pub(super) struct Shores {
    /// Their vertices, each with the wet side that starts there. The outline is first.
    pub rings: Vec<Vec<(u32, u32)>>,
    /// The vertices that are passed more than once, in their order, each with a wet side that starts there.
    pub touches: Vec<(u32, u32)>,
}

/// Whether each triangle is inside an odd number of rings, by a flood from outside.
///
/// # Errors
/// If rings cross at a vertex, or an island is not in the water.
pub(super) fn water(mesh: &Mesh, rings: usize) -> Result<Vec<bool>, Error> {
    let outside = mesh.sides().find(|&side| mesh.twin(side).is_none()).expect("the mesh has a border") / 3;
    // The ring that was crossed last on the way to each triangle. On land that is the land's own.
    let (mut crossed, mut is_wet) = (vec![NONE; mesh.triangles().len()], vec![false; mesh.triangles().len()]);
    let (mut open, mut misplaced) = (vec![outside], None);
    crossed[outside as usize] = 0;
    while let Some(t) = open.pop() {
        let (last, wet) = (crossed[t as usize], is_wet[t as usize]);
        for side in 3 * t..3 * t + 3 {
            let Some(twin) = mesh.twin(side) else { continue };
            let (beyond, ring) = (twin as usize / 3, mesh.ring(side));
            if let Some(ring) = ring.filter(|&ring| !wet && ring != last as usize) {
                let ring = if ring == 0 { last as usize } else { ring };
                misplaced.get_or_insert(Error::new(ErrorKind::Misplaced { ring }, mesh.start(side)));
            }
            if crossed[beyond] == NONE {
                (crossed[beyond], is_wet[beyond]) = (ring.map_or(last, |ring| ring as u32), wet != ring.is_some());
                open.push(twin / 3);
            }
        }
    }
    crossing(mesh, &is_wet, rings).or(misplaced).map_or(Ok(is_wet), Err)
}

/// A vertex at which the water changes from one side of a ring to the other.
fn crossing(mesh: &Mesh, is_wet: &[bool], rings: usize) -> Option<Error> {
    let forward = || mesh.sides().filter(|&side| mesh.side(side).shore.is_multiple_of(2));
    let on_left = |side: u32| 1_u8 << u8::from(is_wet[side as usize / 3]);
    let mut seen = vec![0; rings];
    forward().for_each(|side| seen[mesh.side(side).shore as usize / 2] |= on_left(side));
    let ring = seen.iter().position(|&both| both == 3)?;
    let mut seen = vec![0; mesh.points.len()];
    for side in forward().filter(|&side| mesh.ring(side) == Some(ring)) {
        [side, Mesh::next(side)].into_iter().for_each(|end| seen[mesh.vertex(end) as usize] |= on_left(side));
    }
    let v = seen.iter().position(|&both| both == 3)?;
    let there = mesh.sides().filter(|&side| mesh.vertex(side) as usize == v);
    let other = there.filter_map(|side| mesh.ring(side)).find(|&other| other != ring).unwrap_or(ring);
    Some(Error::new(ErrorKind::Crossing { rings: later_first(ring, other) }, mesh.points[v]))
}

/// Follows the ring round each piece of land, and gives its sides the number of that ring.
pub(super) fn trace(mesh: &mut Mesh, is_wet: &[bool]) -> Shores {
    let is_shore = |mesh: &Mesh, side: u32| is_wet[side as usize / 3] & mesh.ring(side).is_some();
    // A wet side from each vertex, with the vertex that it leads to.
    let (mut leaving, mut touches) = (vec![[NONE; 2]; mesh.points.len()], Vec::new());
    for side in mesh.sides().filter(|&side| is_shore(mesh, side)) {
        let v = mesh.vertex(side);
        let [earlier, _] = std::mem::replace(&mut leaving[v as usize], [side, mesh.vertex(Mesh::next(side))]);
        touches.extend((earlier != NONE).then_some((v, earlier)));
    }
    touches.sort_unstable();
    let starts: Vec<u32> = leaving.iter().map(|way| way[0]).chain(touches.iter().map(|touch| touch.1)).collect();
    touches.iter().for_each(|&(v, _)| leaving[v as usize][0] = NONE);
    // Turning through the land keeps to one piece of it where several touch.
    let onward = |[side, v]: [u32; 2]| match leaving[v as usize] {
        [NONE, _] => {
            let next = mesh.round(mesh.side(side).twin).find(|&side| is_wet[side as usize / 3]);
            next.map(|next| [next, mesh.vertex(Mesh::next(next))]).expect("water is beyond")
        }
        only => only,
    };
    let (mut is_traced, mut rings) = (vec![false; mesh.sides.len()], Vec::new());
    for side in starts.into_iter().filter(|&side| side != NONE) {
        if !is_traced[side as usize] {
            let (mut way, mut from, mut ring) = ([side, mesh.vertex(Mesh::next(side))], mesh.vertex(side), Vec::new());
            while !std::mem::replace(&mut is_traced[way[0] as usize], true) {
                ring.push((from, way[0]));
                (from, way) = (way[1], onward(way));
            }
            let first = (0..ring.len()).min_by_key(|&k| ring[k].0).expect("a ring has a side");
            ring.rotate_left(first);
            rings.push(ring);
        }
    }
    rings.sort_by_cached_key(|ring| (!is_outline(mesh, ring), ring[0].0, ring[1].0));
    for (number, side) in rings.iter().zip(0..).flat_map(|(ring, number)| ring.iter().map(move |way| (number, way.1))) {
        if mesh.side(side).shore / 2 != number {
            let twin = mesh.side(side).twin;
            [side, twin].into_iter().for_each(|side| mesh.sides[side as usize].shore = 2 * number);
        }
    }
    touches.dedup_by_key(|touch| touch.0);
    Shores { rings, touches }
}

/// At its first point by x and y, an island turns right and passes once. The outline turns left, or comes again.
fn is_outline(mesh: &Mesh, ring: &[(u32, u32)]) -> bool {
    let at = |k: usize| mesh.points[ring[k % ring.len()].0 as usize];
    let first = ring.iter().map(|way| mesh.points[way.0 as usize]).reduce(|p, q| if precedes(q, p) { q } else { p });
    let mut there = (0..ring.len()).filter(|&k| Some(mesh.points[ring[k].0 as usize]) == first);
    let turn = |k: usize| orient(at(k + ring.len() - 1), at(k), at(k + 1));
    there.next().is_some_and(|k| turn(k) > 0.0 || there.next().is_some())
}
