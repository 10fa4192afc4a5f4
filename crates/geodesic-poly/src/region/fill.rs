//! Turning islands into water, by taking their vertices out of the triangles.

use super::mesh::{Mesh, NONE, Side};
use crate::plane::orient;

/// Removes the rings that `is_filled` accepts, which must touch no others. The triangles left over are not wet.
pub(super) fn fill(mesh: &mut Mesh, is_wet: &mut [bool], is_filled: impl Fn(usize) -> bool) {
    let (mut is_doomed, mut left) = (vec![false; mesh.points.len()], 0);
    for side in mesh.sides() {
        if mesh.ring(side).is_some_and(&is_filled) {
            mesh.sides[side as usize].shore = NONE;
            left += usize::from(!std::mem::replace(&mut is_doomed[mesh.vertex(side) as usize], true));
        }
    }
    let is_at_doomed = |mesh: &Mesh, side: u32| is_doomed.get(mesh.vertex(side) as usize) == Some(&true);
    mesh.triangles().for_each(|t| is_wet[t as usize] |= is_at_doomed(mesh, 3 * t));
    let mut doubtful = Vec::new();
    // Backward is about the reverse of the random order of insertion. A flip may move a vertex behind the scan.
    while left > 0 {
        for side in mesh.sides().rev() {
            if is_at_doomed(mesh, side) {
                remove(mesh, side, &mut doubtful).into_iter().for_each(|t| is_wet[t as usize] = false);
                mesh.restore::<4>(&mut doubtful, |_| ());
                left -= 1;
            }
        }
    }
}

/// Flips the sides at a vertex away until three are left, and joins their triangles. Returns the two that are gone.
fn remove(mesh: &mut Mesh, mut spoke: u32, doubtful: &mut Vec<u32>) -> [u32; 2] {
    let onward = |mesh: &Mesh, spoke: u32| mesh.side(Mesh::previous(spoke)).twin;
    let (mut degree, mut stuck) = (mesh.round(spoke).count(), 0);
    while degree > 3 {
        let twin = mesh.side(spoke).twin;
        let ([centre, b], a, c) = (mesh.ends(spoke), mesh.apex(twin), mesh.apex(spoke));
        if orient(a, b, c) > 0.0 && orient(centre, a, c) >= 0.0 {
            mesh.flip(spoke);
            doubtful.extend([spoke, Mesh::next(spoke), Mesh::previous(spoke)]);
            degree -= 1;
            // Passing over a spoke makes balanced triangles and no fan, so that few flips follow.
            spoke = if stuck > 0 { Mesh::next(twin) } else { onward(mesh, mesh.side(twin).twin) };
            stuck -= usize::from(stuck > 0);
        } else {
            (spoke, stuck) = (onward(mesh, spoke), stuck + 1);
        }
    }
    let spokes = [spoke, onward(mesh, spoke), onward(mesh, onward(mesh, spoke))];
    let rim = spokes.map(|spoke| mesh.side(Mesh::next(spoke)));
    let [kept, gone @ ..] = spokes.map(|spoke| spoke / 3);
    gone.iter().for_each(|&t| mesh.sides[3 * t as usize..][..3].fill(Side::chord(NONE, NONE)));
    (3 * kept..).zip(rim).for_each(|(slot, side)| mesh.put(slot, side));
    doubtful.extend(3 * kept..3 * kept + 3);
    gone
}
