//! The triangles of a simple ring from those of the sweep, which needs none on the land. Flips make them Delaunay's.

use geo_types::Coord;

use super::mesh::{MAX_VERTICES, Mesh, NONE, Side};
use crate::plane::{orient, precedes};
use crate::triangulation::Triangulation;

/// A ring may need quadratically many flips. Up to this many vertices, real ones need few enough.
pub(super) const SHORT: usize = 256;

/// The triangles of a ring without repeats, if it touches itself nowhere, and is short or needs no flips. Its first vertex
/// stays the first.
pub(super) fn triangulate<const IS_DELAUNAY: bool>(ring: &[Coord]) -> Option<Mesh> {
    let count = Some(ring.len()).filter(|&count| count <= if IS_DELAUNAY { SHORT } else { MAX_VERTICES })?;
    let least = (1..count).fold(0, |least, k| if precedes(ring[k], ring[least]) { k } else { least });
    let mut points = ring.to_vec();
    if orient(ring[(least + count - 1) % count], ring[least], ring[(least + 1) % count]) < 0.0 {
        points[1..].reverse();
    }
    let swept = Triangulation::new(&points).ok()?;
    let mut mesh = Mesh::of_points(points, 3 * count);
    mesh.sides.resize(3 * (count - 2), Side::chord(NONE, NONE));
    // Each triangle adds one vertex to those before it. Until it does, its chord is a shore, which no flip passes.
    let (mut open, mut doubtful) = (Vec::with_capacity(count), Vec::with_capacity(count));
    open.push(swept.on_edge(count as u32 - 1));
    while let Some(t) = open.pop() {
        let ([low, _, high], first) = (swept.corners(t), 3 * (t - 1));
        for (side, from, to, facing) in [(first, low, t, high), (first + 1, t, high, low)] {
            let mut twin = NONE;
            if to - from > 1 {
                let next = swept.across(t, facing);
                open.push(next);
                twin = 3 * next - 1;
            }
            mesh.put(side, Side { from, twin, shore: 0 });
        }
        let twin = mesh.side(first + 2).twin;
        mesh.sides[first as usize + 2] = Side { from: high, twin, shore: if twin == NONE { 0 } else { NONE } };
        if twin != NONE {
            mesh.sides[twin as usize].shore = NONE;
            doubtful.extend(IS_DELAUNAY.then_some(first + 2));
            mesh.restore::<2>(&mut doubtful, |_| ());
        }
    }
    Some(mesh)
}
