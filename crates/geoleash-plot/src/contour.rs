//! The outline of the free space.
//!
//! A leash grows by no more than its ends move, so one length rules out a whole cell of the diagram. Only the other
//! cells are split, and the work follows the outline's length and not the diagram's area.

use std::collections::{BTreeMap, HashMap};

use geo_types::Coord;
use geoleash::poly::plane::lerp;

use crate::figure::Path;

/// Cells are not split further once this many are in doubt.
const CELLS: usize = 60_000;

/// From a cell's middle to its sides, with a little more for rounding.
const HALF: f64 = 0.500_001;

type Node = (i32, i32);

/// Rings round the part of the rectangle from the origin to `size` where `value` is at most `level`, on a grid of up to
/// `finest` cells a side. `value` may change by |dx| + |dy| at most.
pub(crate) fn below(level: f64, value: impl Fn(Coord) -> f64, size: Coord, finest: f64) -> Vec<Path> {
    let (mut side, mut cells) = (1, vec![(0, 0)]);
    let place = |i: f64, j: f64, side: i32| Coord { x: size.x * i, y: size.y * j } / f64::from(side);
    while f64::from(side) < finest && cells.len() <= CELLS {
        side *= 2;
        let reach = (size.x + size.y) / f64::from(side) * HALF;
        let middle = |(i, j): Node| place(f64::from(i) + 0.5, f64::from(j) + 0.5, side);
        let quarters = cells.iter().flat_map(|&(i, j)| corners((2 * i, 2 * j)));
        cells = quarters.filter(|&cell| (value(middle(cell)) - level).abs() <= reach).collect();
    }
    // A border of cells that are blocked on the outside closes the rings.
    cells.extend((-1..side).flat_map(|k| [(k, -1), (side, k), (k + 1, side), (-1, k + 1)]));

    let point = |(i, j): Node| place(i.into(), j.into(), side);
    let mut known = HashMap::new();
    let mut excess = |node: Node| {
        let is_inside = (0..=side).contains(&node.0) && (0..=side).contains(&node.1);
        *known.entry(node).or_insert_with(|| if is_inside { value(point(node)) - level } else { f64::INFINITY })
    };
    // From each edge of the grid that the outline crosses, as its free and its blocked end, to the next such edge.
    let mut next = BTreeMap::new();
    for cell in cells {
        let corners = corners(cell);
        let is_free = corners.map(|node| excess(node) <= 0.0);
        for k in (0..4).filter(|&k| is_free[k] && !is_free[(k + 1) % 4]) {
            let free = (k + 2..).find(|&m| is_free[m % 4]).expect("corner k is free");
            next.insert((corners[k], corners[(k + 1) % 4]), (corners[free % 4], corners[(free - 1) % 4]));
        }
    }
    let mut rings = Vec::new();
    while let Some(mut edge) = next.keys().next().copied() {
        let mut ring = Vec::new();
        while let Some(following) = next.remove(&edge) {
            let (free, blocked) = (excess(edge.0), excess(edge.1));
            ring.push(lerp(point(edge.0), point(edge.1), free / (free - blocked)));
            edge = following;
        }
        ring.push(ring[0]);
        rings.push(ring);
    }
    rings
}

fn corners((i, j): Node) -> [Node; 4] {
    [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
}

#[cfg(test)]
mod tests {
    use geoleash::Pair;
    use geoleash::poly::Side;

    use super::*;
    use crate::clip::tests::encloses;

    #[test]
    fn the_rings_hold_the_free_points_and_no_others() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut counts = [0, 0];
        for seed in 0..24 {
            let shape = geoleash_shapes::small(seed);
            let pair = Pair::new(&shape.a, &shape.b).unwrap();
            let [a, b] = [Side::A, Side::B].map(|side| pair.leashes().curve(side));
            let value = |p: Coord| pair.leashes().length(a.position_at(p.x), b.position_at(p.y));
            let (size, level) = (Coord { x: a.length(), y: b.length() }, pair.distance() * (0.5 + rng.f64()));
            let rings = below(level, value, size, 256.0);
            for _ in 0..200 {
                let p = (rng.f64() * size.x, rng.f64() * size.y).into();
                if (value(p) - level).abs() > (size.x + size.y) / 256.0 {
                    assert_eq!(encloses(&rings, p), value(p) <= level, "seed {seed} at {p:?}");
                    counts[usize::from(value(p) <= level)] += 1;
                }
            }
        }
        assert!(counts[0] > 500 && counts[1] > 500, "{counts:?}");
    }
}
