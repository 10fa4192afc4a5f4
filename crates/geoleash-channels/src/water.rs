//! Triangles as a graph, with the length and the width of each step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use geo_types::Coord;
use geodesic_poly::plane::{dot, norm, project};
use geodesic_poly::region::Mesh;

use crate::edges::Edges;

pub(crate) const NONE: u32 = u32::MAX;

/// Lengths and areas count as at least this part of those of a mean triangle. Less is found where rings touched, and is
/// mostly rounding.
const GRAIN: f64 = 1e-5;

/// The refined triangles of a region whose rings do not touch. A *chord* is named by its side in the triangle that it
/// leads out of.
pub(crate) struct Water {
    pub mesh: Mesh,
    /// The number of the rings' own vertices. The feet come after them.
    given: u32,
    /// The ring of each vertex.
    land: Vec<u32>,
    /// For each chord, the length from the centre of its triangle to that of the next, and the width on the way.
    steps: Vec<[f64; 2]>,
    /// About the side of a mean triangle.
    unit: f64,
}

/// Rounds to five digits. Every choice is made on such numbers, so that what is equal stays so when a shape is turned.
pub(crate) fn coarse(value: f64) -> f64 {
    f64::from_bits((value.to_bits() + (1 << 35)) >> 36 << 36)
}

/// The chords that lead to a triangle, given the `entry` of each, which is `NONE` at the start.
pub(crate) fn route_to(t: u32, entry: impl Fn(u32) -> u32) -> Vec<u32> {
    let entry = |t: u32| Some(entry(t)).filter(|&chord| chord != NONE);
    let mut route: Vec<u32> = std::iter::successors(entry(t), |chord| entry(chord / 3)).collect();
    route.reverse();
    route
}

impl Water {
    /// Edges that `is_whole` accepts are not split.
    pub fn new(mut mesh: Mesh, is_whole: impl Fn([Coord; 2]) -> bool) -> Self {
        let given = mesh.points().len() as u32;
        mesh.refine(is_whole);
        let mut land = vec![NONE; mesh.points().len()];
        for (side, ring) in mesh.sides().filter_map(|side| Some((side, mesh.ring(side)?))) {
            land[mesh.vertex(side) as usize] = ring as u32;
        }
        let mean = mesh.triangles().map(|t| mesh.area(t)).sum::<f64>() / mesh.triangles().len() as f64;
        let mut water = Self { mesh, given, land, steps: Vec::new(), unit: coarse(mean.sqrt()).log2().floor().exp2() };
        let halves: Vec<[f64; 2]> = water.mesh.triangles().flat_map(|t| water.half_steps(t)).collect();
        let whole = |side: u32| {
            let [own, other] = [side, water.mesh.twin(side)?].map(|side| halves[side as usize]);
            Some([own[0] + other[0], own[1].min(other[1])].map(|length| coarse(length.max(GRAIN * water.unit))))
        };
        water.steps = water.mesh.sides().map(|side| whole(side).unwrap_or_default()).collect();
        water
    }

    /// For each side, the way from the triangle's centre to its middle, and the width there.
    fn half_steps(&self, t: u32) -> [[f64; 2]; 3] {
        let (corners, centre) = (self.mesh.corners(t), self.offset(t));
        let mut shores = (0..3).filter(|&k| self.mesh.twin(3 * t + k as u32).is_none());
        // Between two long edges a chord slants, and the water is only as wide as the way across to the edge.
        let across = match (shores.next(), shores.next()) {
            (Some(k), None) => project(corners[(k + 2) % 3], corners[k], corners[(k + 1) % 3]).distance,
            _ => f64::INFINITY,
        };
        [0, 1, 2].map(|k| {
            let [p, q] = [corners[k], corners[(k + 1) % 3]].map(|p| p - corners[0]);
            [norm((p + q) / 2.0 - centre), across.min(norm(q - p))]
        })
    }

    /// From a triangle's first corner to its centre, the mean of its chords' middles.
    fn offset(&self, t: u32) -> Coord {
        let origin = self.mesh.corners(t)[0];
        let ends = self.chords(t).flat_map(|chord| self.mesh.ends(chord));
        let (sum, count) = ends.fold((Coord::zero(), 0.0), |(sum, count), p| (sum + (p - origin), count + 1.0));
        sum / f64::max(count, 1.0)
    }

    pub fn centre(&self, t: u32) -> Coord {
        self.mesh.corners(t)[0] + self.offset(t)
    }

    /// The centre of the least disc round a triangle. At a junction, the middle lines of its three arms meet there.
    pub fn hub(&self, t: u32) -> Coord {
        let corners = self.mesh.corners(t);
        let size = self.size(t);
        let [a, b, c] = [0, 1, 2].map(|k| (corners[(k + 2) % 3] - corners[(k + 1) % 3]) / size).map(|v| dot(v, v));
        let weights = [a * (b + c - a), b * (c + a - b), c * (a + b - c)];
        let weights = if weights.iter().all(|&w| w > 0.0) { weights } else { [a, b, c].map(|_| 1.0) };
        let longest = [a, b, c].iter().position(|&side| 2.0 * side >= a + b + c);
        let weights = [0, 1, 2].map(|k| if longest == Some(k) { 0.0 } else { weights[k] });
        let [u, v] = [1, 2].map(|k| (corners[k] - corners[0]) * (weights[k] / weights.iter().sum::<f64>()));
        corners[0] + u + v
    }

    /// The chords that lead out of a triangle.
    pub fn chords(&self, t: u32) -> impl Iterator<Item = u32> {
        (3 * t..3 * t + 3).filter(|&side| self.mesh.twin(side).is_some())
    }

    /// The chords by which to go on after this one.
    pub fn onward(&self, chord: u32) -> impl Iterator<Item = u32> {
        let entry = self.back(chord);
        [Mesh::next(entry), Mesh::previous(entry)].into_iter().filter(|&side| self.mesh.twin(side).is_some())
    }

    /// The same chord the other way.
    pub fn back(&self, chord: u32) -> u32 {
        self.mesh.twin(chord).expect("a chord has a twin")
    }

    /// The triangle that a chord leads to.
    pub fn beyond(&self, chord: u32) -> u32 {
        self.back(chord) / 3
    }

    /// The far corner of the triangle that a chord leads to.
    pub fn tip(&self, chord: u32) -> Coord {
        self.mesh.ends(Mesh::previous(self.back(chord)))[0]
    }

    /// The ring at which a side starts.
    pub fn land(&self, side: u32) -> usize {
        self.land[self.mesh.vertex(side) as usize] as usize
    }

    /// Whether a side starts at a vertex that only splits an edge.
    pub fn is_foot(&self, side: u32) -> bool {
        self.mesh.vertex(side) >= self.given
    }

    /// Whether a chord is the only way to what lies beyond it. It is if both its ends are on the same land.
    pub fn is_bridge(&self, chord: u32) -> bool {
        self.land(chord) == self.land(Mesh::next(chord))
    }

    pub fn step(&self, chord: u32) -> f64 {
        self.steps[chord as usize][0]
    }

    pub fn width(&self, chord: u32) -> f64 {
        self.steps[chord as usize][1]
    }

    /// What a step costs on the widest way: its length over the square of its width.
    pub fn drag(&self, chord: u32) -> f64 {
        self.step(chord) / self.width(chord).powi(2)
    }

    pub fn middle(&self, side: u32) -> Coord {
        let [p, q] = self.mesh.ends(side);
        (p + q) / 2.0
    }

    /// The length of a side.
    pub fn span(&self, side: u32) -> f64 {
        let [p, q] = self.mesh.ends(side);
        coarse(norm(q - p).max(GRAIN * self.unit))
    }

    /// The longest side of a triangle.
    pub fn size(&self, t: u32) -> f64 {
        (3 * t..3 * t + 3).map(|side| self.span(side)).fold(0.0, f64::max)
    }

    /// The greatest width at a triangle.
    pub fn breadth(&self, t: u32) -> f64 {
        self.chords(t).map(|chord| self.width(chord)).fold(0.0, f64::max)
    }

    pub fn area(&self, t: u32) -> f64 {
        coarse(self.mesh.area(t).max(GRAIN * self.unit.powi(2)))
    }

    /// Dijkstra's search. `visit` gets each chord with the cost up to the triangle beyond, and says whether that is new.
    ///
    /// A chord without a `cost` is visited at once, and the count starts anew behind it.
    pub fn spread(
        &self,
        root: u32,
        cost: impl Fn(u32) -> Option<f64>,
        mut visit: impl FnMut(u32, f64) -> ControlFlow<(), bool>,
    ) {
        let (mut free, mut open) = (Vec::new(), BinaryHeap::new());
        let (mut t, mut entry, mut so_far) = (root, NONE, 0.0);
        loop {
            for chord in self.chords(t).filter(|&chord| chord != entry) {
                match cost(chord) {
                    // The bits of positive numbers are in their order.
                    Some(cost) => open.push(Reverse((f64::to_bits(so_far + cost), chord))),
                    None => free.push((0, chord)),
                }
            }
            loop {
                let Some((bits, chord)) = free.pop().or_else(|| Some(open.pop()?.0)) else { return };
                match visit(chord, f64::from_bits(bits)) {
                    ControlFlow::Break(()) => return,
                    ControlFlow::Continue(false) => {}
                    ControlFlow::Continue(true) => {
                        (t, entry, so_far) = (self.beyond(chord), self.back(chord), f64::from_bits(bits));
                        break;
                    }
                }
            }
        }
    }

    /// The triangle that holds each point, or else the one on the nearest edge.
    pub fn locate(&self, points: &[Coord]) -> Vec<u32> {
        let mut found = vec![NONE; points.len()];
        if !points.is_empty() {
            let index = Edges::new(points.iter().enumerate().map(|(k, &p)| ([p; 2], k)));
            for t in self.mesh.triangles() {
                index.touching(self.mesh.corners(t)).for_each(|(_, k)| found[k] = t);
            }
        }
        if found.contains(&NONE) {
            let shores = self.mesh.sides().filter(|&side| self.mesh.twin(side).is_none());
            let shores = Edges::new(shores.map(|side| (self.mesh.ends(side), side as usize / 3)));
            for (t, &p) in found.iter_mut().zip(points).filter(|(t, _)| **t == NONE) {
                *t = shores.nearest(p).expect("water has a shore").1 as u32;
            }
        }
        found
    }
}
