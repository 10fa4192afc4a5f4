//! The channel through a gap between two islands, where two others meet along a chord with no triangle between.

use geo_types::Coord;
use geodesic_poly::plane::{magnitude, norm, project, rounding};

use crate::edges::Edges;
use crate::water::{Water, coarse};

/// How far the strip reaches into a triangle, as a part of its height: the first that no islet is in the way of. It is
/// only there to be a channel at all.
const DEPTHS: [f64; 3] = [0.03, 0.005, 0.001];

/// It reaches this far into a triangle that is lower than so many roundings, as one is where rings touched. It
/// never reaches farther than that part of the chord.
const LOW: (f64, f64) = (0.25, 1e4);

/// How far its banks lean in, for each step into the triangle. Strips along two sides of one triangle then stay apart.
const LEAN: f64 = 1.25;

/// A strip along the chord or its twin: that side, and the four corners counter-clockwise from its two ends. It is
/// clear of the islets if that can be.
pub(super) fn strip(water: &Water, islets: &Edges, chord: u32) -> (u32, [Coord; 4]) {
    let mut sides = [chord, water.back(chord)];
    sides.sort_by_key(|side| std::cmp::Reverse(coarse(water.mesh.area(side / 3)).to_bits()));
    let along = |side: u32, depth: f64| {
        let ([p, q], apex) = (water.mesh.ends(side), water.tip(water.back(side)));
        let is_low = project(apex, p, q).distance < LOW.1 * rounding(magnitude(&[p, q]));
        let (depth, tall) = (if is_low { LOW.0 } else { depth }, LOW.0 * norm(q - p) / norm(apex - p));
        let (depth, lean) = if tall < depth { (tall, LOW.0) } else { (depth, LEAN * depth) };
        let inner = |p: Coord, q: Coord| p + ((apex - p) * depth + (q - p) * lean);
        (side, [p, q, inner(q, p), inner(p, q)])
    };
    let mut strips = sides.into_iter().flat_map(|side| DEPTHS.map(|depth| along(side, depth)));
    strips.find(|&(_, corners)| !islets.touch(corners)).unwrap_or_else(|| along(sides[0], DEPTHS[2]))
}
