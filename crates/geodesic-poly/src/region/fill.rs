//! Turning islands into water, by taking their vertices out of the triangles.

use super::mesh::{Mesh, NONE, Side};
use crate::plane::orient;

/// Removes whole rings, given by their wet sides, which must touch no others. The triangles left over are not wet.
pub(super) fn fill(mesh: &mut Mesh, is_wet: &mut [bool], shores: impl Iterator<Item = u32>) {
    // Every triangle with a vertex that must go is among those that are open.
    let (mut is_doomed, mut open) = (vec![false; mesh.points.len()], Vec::new());
    for side in shores {
        is_doomed[mesh.vertex(side) as usize] = true;
        open.extend(mesh.round(side).map(|spoke| spoke / 3));
        [side, mesh.side(side).twin].into_iter().for_each(|side| mesh.sides[side as usize].shore = NONE);
    }
    open.iter().for_each(|&t| is_wet[t as usize] = true);
    let is_at_doomed = |mesh: &Mesh, side: u32| is_doomed.get(mesh.vertex(side) as usize) == Some(&true);
    let mut doubtful = Vec::new();
    while !open.is_empty() {
        open.sort_unstable();
        open.dedup();
        // Backward is about the reverse of the random order of insertion.
        for t in std::mem::take(&mut open).into_iter().rev() {
            while let Some(side) = (3 * t..3 * t + 3).find(|&side| is_at_doomed(mesh, side)) {
                remove(mesh, side, &mut doubtful).into_iter().for_each(|t| is_wet[t as usize] = false);
                mesh.restore::<4>(&mut doubtful, |round| open.extend([round[0] / 3, round[1] / 3]));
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
