//! Telling water from land, once the rings' edges are sides of the triangles.

use geo_types::{Coord, LineString};

use super::mesh::{Mesh, NONE};
use super::{Error, ErrorKind};

/// The triangles that are inside an odd number of rings.
pub(super) struct Water {
    is_wet: Vec<bool>,
    /// A wet side on the outline.
    outline: u32,
}

impl Water {
    pub fn holds(&self, t: u32) -> bool {
        self.is_wet[t as usize]
    }
}

/// Floods the mesh from outside.
///
/// # Errors
/// If rings cross at a vertex, or an island is not in the water.
pub(super) fn water(mesh: &Mesh, rings: usize) -> Result<Water, Error> {
    let outside = mesh.sides().find(|&side| mesh.twin(side).is_none()).expect("the mesh has a border") / 3;
    // The ring that was crossed last on the way to each triangle. On land that is the land's own.
    let (mut crossed, mut is_wet) = (vec![NONE; mesh.triangles().len()], vec![false; mesh.triangles().len()]);
    let (mut open, mut outline, mut misplaced) = (vec![outside], None, None);
    crossed[outside as usize] = 0;
    while let Some(t) = open.pop() {
        let (last, wet) = (crossed[t as usize], is_wet[t as usize]);
        for side in 3 * t..3 * t + 3 {
            let Some(twin) = mesh.twin(side) else { continue };
            let (beyond, ring) = (twin as usize / 3, mesh.ring(side));
            if let Some(ring) = ring.filter(|_| !wet) {
                outline.get_or_insert(twin);
                if ring != last as usize {
                    let ring = if ring == 0 { last as usize } else { ring };
                    misplaced.get_or_insert(Error::new(ErrorKind::Misplaced { ring }, mesh.start(side)));
                }
            }
            if crossed[beyond] == NONE {
                (crossed[beyond], is_wet[beyond]) = (ring.map_or(last, |ring| ring as u32), wet != ring.is_some());
                open.push(twin / 3);
            }
        }
    }
    let water = Water { is_wet, outline: outline.expect("a ring has edges") };
    crossing(mesh, &water, rings).or(misplaced).map_or(Ok(water), Err)
}

/// A vertex at which the water changes from one side of a ring to the other.
fn crossing(mesh: &Mesh, water: &Water, rings: usize) -> Option<Error> {
    let forward = || mesh.sides().filter(|&side| mesh.side(side).shore.is_multiple_of(2));
    let on_left = |side: u32| 1_u8 << u8::from(water.holds(side / 3));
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
    Some(Error::new(ErrorKind::Crossing { rings: [ring, other] }, mesh.points[v]))
}

/// The ring round each piece of land, the outline first, and the points that they pass more than once.
pub(super) fn trace(mesh: &Mesh, water: &Water) -> (Vec<LineString>, Vec<Coord>) {
    // Turning through the land keeps to one piece of it where several touch.
    let onward = |side: u32| {
        let turned = |&side: &u32| mesh.twin(Mesh::previous(side));
        std::iter::successors(mesh.twin(side), turned).find(|&side| water.holds(side / 3)).expect("water is beyond")
    };
    let (mut is_traced, mut visits) = (vec![false; mesh.sides.len()], vec![0_u32; mesh.points.len()]);
    let mut rings = Vec::new();
    let shores = mesh.sides().filter(|&side| mesh.ring(side).is_some() && water.holds(side / 3));
    for mut side in [water.outline].into_iter().chain(shores) {
        let mut ring = Vec::new();
        while !std::mem::replace(&mut is_traced[side as usize], true) {
            ring.push(mesh.vertex(side));
            visits[mesh.vertex(side) as usize] += 1;
            side = onward(side);
        }
        if let Some(first) = (0..ring.len()).min_by_key(|&k| ring[k]) {
            ring.rotate_left(first);
            rings.push(ring);
        }
    }
    rings[1..].sort_unstable();
    let closed = |ring: &Vec<u32>| ring.iter().chain(&ring[..1]).map(|&v| mesh.points[v as usize]).collect();
    let touches = mesh.points.iter().zip(visits).filter(|&(_, count)| count > 1).map(|(&p, _)| p);
    (rings.iter().map(closed).collect(), touches.collect())
}
