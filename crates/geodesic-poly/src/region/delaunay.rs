//! The Delaunay triangulation of points, by insertion in a biased random order (Amenta, Choi and Rote).

use geo_types::Coord;

use super::mesh::{Mesh, NONE, Side};
use super::scramble;
use crate::plane::{bounds, orient};

/// How far outside the points the first triangle lies, in their extents. The farther, the fewer of its chords are in
/// the way of the outline's edges.
const MARGIN: f64 = 64.0;

/// Each round of insertion has about 2 to this power as many points as the round before.
const ROUND_BITS: u32 = 3;

/// Triangulates the points and three more, far round them, which come last. Also gives, for each point, the first
/// of its equals, which the triangles use.
pub(super) fn triangulate(points: Vec<Coord>) -> (Mesh, Vec<u32>) {
    let (low, high) = bounds(points.iter().copied());
    let (count, extent) = (points.len() as u32, (high.x - low.x).max(high.y - low.y));
    let order = order(&points, low, extent);
    let mut mesh = Mesh::of_points(points, 6 * count as usize + 3);
    mesh.points.extend([(-1.0, -1.0), (4.0, -1.0), (-1.0, 4.0)].map(|way| low + Coord::from(way) * (MARGIN * extent)));
    mesh.sides.extend([0, 1, 2].map(|k| Side::chord(count + k, NONE)));
    let mut names: Vec<u32> = (0..count).collect();
    let (mut t, mut doubtful) = (0, Vec::new());
    for (_, v) in order {
        let p = mesh.points[v as usize];
        t = locate(&mesh, t, p);
        match (3 * t..3 * t + 3).find(|&side| mesh.start(side) == p) {
            Some(side) => names[v as usize] = mesh.vertex(side),
            None => {
                // If the point is on a side, one of the three has no area, and is flipped away at once.
                doubtful.extend_from_slice(&split(&mut mesh, t, v));
                mesh.restore::<2>(&mut doubtful, |_| ());
            }
        }
    }
    if names.iter().zip(0..).any(|(&name, v)| name != v) {
        let mut firsts: Vec<u32> = (0..count + 3).collect();
        names.iter().zip(0..).for_each(|(&name, v)| firsts[name as usize] = firsts[name as usize].min(v));
        let uses = mesh.sides.iter_mut().map(|side| &mut side.from).chain(&mut names);
        uses.for_each(|v| *v = firsts[*v as usize]);
    }
    (mesh, names)
}

/// Random rounds keep the flips few, and a Hilbert curve through each round keeps the walks short.
fn order(points: &[Coord], low: Coord, extent: f64) -> Vec<(u64, u32)> {
    const BITS: u32 = 29;
    // Few points need no fine curve: their walks are short even if many share a cell.
    let bits = BITS.min(2 * points.len().ilog2());
    let cell = |offset: f64| (offset / extent * f64::from((1 << bits) - 1)) as u32;
    let key = |v: usize| {
        let round = u64::from((64 - scramble(v).leading_zeros() / ROUND_BITS * ROUND_BITS).min(63));
        let (mut x, mut y, mut along) = (cell(points[v].x - low.x), cell(points[v].y - low.y), 0);
        for bit in (0..bits).rev() {
            let (right, up) = (x >> bit & 1, y >> bit & 1);
            along = along << 2 | u64::from((3 * right) ^ up);
            // In the lower quarters the curve is mirrored in a diagonal.
            let (mirror, swap) = ((right & !up).wrapping_neg(), (x ^ y) & (up ^ 1).wrapping_neg());
            (x, y) = (x ^ swap ^ mirror, y ^ swap ^ mirror);
        }
        (round << (2 * BITS) | along, v as u32)
    };
    let mut order: Vec<_> = (0..points.len()).map(key).collect();
    order.sort_unstable();
    order
}

/// Walks from triangle `t` to one that holds `p`. Among Delaunay triangles such a walk never comes back.
#[inline(always)]
fn locate(mesh: &Mesh, t: u32, p: Coord) -> u32 {
    let is_beyond = |&side: &u32| {
        let [from, to] = mesh.ends(side);
        orient(from, to, p) < 0.0
    };
    let Some(mut exit) = (3 * t..3 * t + 3).find(is_beyond) else { return t };
    loop {
        let entry = mesh.side(exit).twin;
        match [Mesh::next(entry), Mesh::previous(entry)].into_iter().find(is_beyond) {
            Some(side) => exit = side,
            None => return entry / 3,
        }
    }
}

/// Splits a triangle into three at vertex `v`, and returns the sides that face it.
#[inline(always)]
fn split(mesh: &mut Mesh, t: u32, v: u32) -> [u32; 3] {
    let (first, new) = (3 * t, mesh.sides.len() as u32);
    let [a, b, c] = [0, 1, 2].map(|k| mesh.side(first + k));
    mesh.sides[first as usize + 2].from = v;
    mesh.push([b, Side::chord(c.from, new + 5), Side::chord(v, first + 1)]);
    mesh.push([c, Side::chord(a.from, first + 2), Side::chord(v, new + 1)]);
    [first, new, new + 3]
}
