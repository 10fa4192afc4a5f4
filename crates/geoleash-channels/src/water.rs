//! Triangles as a graph, with the length and the width of each step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use geo_types::Coord;
use geodesic_poly::plane::{dot, higher, lower, norm, project};
use geodesic_poly::region::Mesh;

use crate::edges::Edges;

pub(crate) const NONE: u32 = u32::MAX;

/// Lengths and areas count as at least this part of those of a mean triangle. Less is found where rings touched, and is
/// mostly rounding.
const GRAIN: f64 = 1e-5;

/// A sliver has under this part of the square of its long side. A gap where rings touched is far narrower still.
const SLIVER: f64 = 1.3e-5;

/// Triangles that follow each other lie close together, and so many are passed over at once in a search.
const BLOCK: u32 = 32;

/// The refined triangles of a region whose rings do not touch. A *chord* is named by its side in the triangle that it
/// leads out of.
pub(crate) struct Water {
    pub mesh: Mesh,
    /// The number of the rings' own vertices. The feet come after them.
    given: u32,
    /// The ring of each vertex.
    land: Vec<u32>,
    /// For each chord, the length from the centre of its triangle to that of the next, and the width on the way. Any
    /// other side has 0 for both.
    steps: Vec<[f64; 2]>,
    /// For each side, whether it is a chord whose ends are on the same land.
    is_bridge: Vec<bool>,
    areas: Vec<f64>,
    /// The sides that open into the sea, in order.
    outlets: Vec<u32>,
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
    /// Takes a refined mesh, and the number of vertices that it had before.
    pub fn new(mesh: Mesh, given: usize) -> Self {
        Self::with_mouths(mesh, given, |_| false)
    }

    /// The same, where some edges open into the sea.
    pub fn with_mouths(mesh: Mesh, given: usize, is_mouth: impl Fn([Coord; 2]) -> bool) -> Self {
        let (mut land, sides) = (vec![NONE; mesh.points().len()], mesh.sides().len());
        let (mut outlets, mut areas) = (Vec::new(), vec![0.0; sides / 3]);
        let mut steps = vec![[0.0; 2]; sides];
        for (t, (area, steps)) in (0..).zip(areas.iter_mut().zip(steps.as_chunks_mut().0)) {
            let (mut is_chord, mut is_shore) = ([true; 3], [false; 3]);
            for (k, side) in (3 * t..3 * t + 3).enumerate() {
                let Some(ring) = mesh.ring(side) else { continue };
                land[mesh.vertex(side) as usize] = ring as u32;
                (is_chord[k], is_shore[k]) = (false, !is_mouth(mesh.ends(side)));
                if !is_shore[k] {
                    outlets.push(side);
                }
            }
            (*area, *steps) = (mesh.area(t), half_steps(mesh.corners(t), is_chord, is_shore));
        }
        let unit = coarse((areas.iter().sum::<f64>() / areas.len() as f64).sqrt()).log2().floor().exp2();
        areas.iter_mut().for_each(|area| *area = coarse(higher(*area, GRAIN * unit * unit)));
        let mut is_bridge = vec![false; sides];
        for side in mesh.sides() {
            if let Some(twin) = mesh.twin(side).filter(|&twin| twin < side) {
                let (own, other) = (steps[side as usize], steps[twin as usize]);
                let rounded = |length: f64| coarse(higher(length, GRAIN * unit));
                let step = [rounded(own[0] + other[0]), rounded(lower(own[1], other[1]))];
                let is_one_land = land[mesh.vertex(side) as usize] == land[mesh.vertex(twin) as usize];
                (steps[side as usize], is_bridge[side as usize]) = (step, is_one_land);
                (steps[twin as usize], is_bridge[twin as usize]) = (step, is_one_land);
            }
        }
        Self { mesh, given: given as u32, land, steps, is_bridge, areas, outlets, unit }
    }

    /// The rings' own vertices, ring after ring.
    pub fn vertices(&self) -> &[Coord] {
        &self.mesh.points()[..self.given as usize]
    }

    /// The number of rings.
    pub fn lands(&self) -> usize {
        self.land[self.given as usize - 1] as usize + 1
    }

    /// A closed ring, from the one at which a side starts, unless that is a foot.
    pub fn shore(&self, side: u32) -> Option<Vec<Coord>> {
        let (lands, start) = (&self.land[..self.given as usize], self.mesh.vertex(side) as usize);
        let own = *lands.get(start)?;
        let (first, end) = (lands.partition_point(|&land| land < own), lands.partition_point(|&land| land <= own));
        let points = self.vertices();
        Some([&points[start..end], &points[first..start], &points[start..=start]].concat())
    }

    pub fn outlets(&self) -> impl Iterator<Item = u32> {
        self.outlets.iter().copied()
    }

    /// The side of a triangle that opens into the sea.
    #[inline]
    pub fn outlet(&self, t: u32) -> Option<u32> {
        self.outlets.get(self.outlets.partition_point(|side| side / 3 < t)).copied().filter(|side| side / 3 == t)
    }

    /// The ring round some triangles, as its sides, from the vertex at which one of their sides starts.
    pub fn ring(&self, side: u32, is_inner: impl Fn(u32) -> bool) -> impl Iterator<Item = u32> {
        let outer = move |mut side: u32| {
            while is_inner(side) {
                side = Mesh::next(self.back(side));
            }
            side
        };
        let first = outer(side);
        std::iter::successors(Some(first), move |&side| Some(outer(Mesh::next(side))).filter(|&next| next != first))
    }

    pub fn centre(&self, t: u32) -> Coord {
        let (corners, is_chord) = (self.mesh.corners(t), |k: u32| self.mesh.twin(3 * t + k).is_some());
        corners[0] + offset(corners, [is_chord(0), is_chord(1), is_chord(2)])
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
    #[inline]
    pub fn chords(&self, t: u32) -> impl Iterator<Item = u32> {
        (3 * t..3 * t + 3).filter(|&side| self.mesh.twin(side).is_some())
    }

    /// The chords by which to go on after this one.
    #[inline]
    pub fn onward(&self, chord: u32) -> impl Iterator<Item = u32> {
        let entry = self.back(chord);
        [Mesh::next(entry), Mesh::previous(entry)].into_iter().filter(|&side| self.mesh.twin(side).is_some())
    }

    /// The same chord the other way.
    #[inline]
    pub fn back(&self, chord: u32) -> u32 {
        self.mesh.twin(chord).expect("a chord has a twin")
    }

    /// The triangle that a chord leads to.
    #[inline]
    pub fn beyond(&self, chord: u32) -> u32 {
        self.back(chord) / 3
    }

    /// The far corner of the triangle that a chord leads to.
    #[inline]
    pub fn tip(&self, chord: u32) -> Coord {
        self.opposite(self.back(chord))
    }

    /// The corner of its own triangle that a side faces.
    #[inline]
    pub fn opposite(&self, side: u32) -> Coord {
        self.mesh.ends(Mesh::previous(side))[0]
    }

    /// The ring at which a side starts.
    #[inline]
    pub fn land(&self, side: u32) -> usize {
        self.land[self.mesh.vertex(side) as usize] as usize
    }

    /// Whether a side starts at a vertex that only splits an edge.
    #[inline]
    pub fn is_foot(&self, side: u32) -> bool {
        self.mesh.vertex(side) >= self.given
    }

    /// Whether a chord is the only way to what lies beyond it. It is if both its ends are on the same land.
    #[inline]
    pub fn is_bridge(&self, chord: u32) -> bool {
        self.is_bridge[chord as usize]
    }

    #[inline]
    pub fn step(&self, chord: u32) -> f64 {
        self.steps[chord as usize][0]
    }

    #[inline]
    pub fn width(&self, chord: u32) -> f64 {
        self.steps[chord as usize][1]
    }

    /// What a step costs on the widest way: its length over the square of its width.
    #[inline]
    pub fn drag(&self, chord: u32) -> f64 {
        self.step(chord) / self.width(chord).powi(2)
    }

    #[inline]
    pub fn middle(&self, side: u32) -> Coord {
        let [p, q] = self.mesh.ends(side);
        (p + q) / 2.0
    }

    /// The length of a side.
    #[inline(always)]
    pub fn span(&self, side: u32) -> f64 {
        let [p, q] = self.mesh.ends(side);
        self.rounded(norm(q - p))
    }

    /// Whether a chord is a long side of a sliver that leads to where rings touched.
    pub fn is_blade(&self, chord: u32) -> bool {
        let (t, span) = (chord / 3, self.span(chord));
        self.mesh.area(t) < SLIVER * span * span && self.chords(t).any(|other| 2.0 * self.span(other) < span)
    }

    /// The longest side of a triangle.
    pub fn size(&self, t: u32) -> f64 {
        let [p, q, r] = self.mesh.corners(t);
        let squared = higher(higher(dot(q - p, q - p), dot(r - q, r - q)), dot(p - r, p - r));
        self.rounded(squared.sqrt())
    }

    /// The greatest width at a triangle.
    #[inline]
    pub fn breadth(&self, t: u32) -> f64 {
        higher(higher(self.width(3 * t), self.width(3 * t + 1)), self.width(3 * t + 2))
    }

    /// The triangle at the widest chord. That has two, whose order would differ in a mirror image.
    pub fn widest(&self) -> u32 {
        let size = |&t: &u32| (self.breadth(t).to_bits(), self.area(t).to_bits());
        self.mesh.triangles().max_by_key(size).expect("water has a triangle")
    }

    pub fn longest_side(&self, t: u32) -> u32 {
        (3 * t..3 * t + 3).max_by_key(|&side| self.span(side).to_bits()).expect("a triangle has sides")
    }

    /// A length as choices are made on it.
    #[inline]
    pub fn rounded(&self, length: f64) -> f64 {
        coarse(higher(length, GRAIN * self.unit))
    }

    /// Whether a length is too short to measure, as those are between rings that touched.
    pub fn is_passage(&self, length: f64) -> bool {
        length < GRAIN.sqrt() * self.unit
    }

    #[inline]
    pub fn area(&self, t: u32) -> f64 {
        self.areas[t as usize]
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
            for first in self.mesh.triangles().step_by(BLOCK as usize) {
                let block = first..self.mesh.triangles().end.min(first + BLOCK);
                if index.may_touch(block.clone().flat_map(|t| self.mesh.corners(t))) {
                    block.for_each(|t| index.touching(self.mesh.corners(t)).for_each(|(_, k)| found[k] = t));
                }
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

/// For each chord of a triangle, the way from the centre to its middle, and the width there.
#[inline(always)]
fn half_steps([p, q, r]: [Coord; 3], is_chord: [bool; 3], is_shore: [bool; 3]) -> [[f64; 2]; 3] {
    let centre = offset([p, q, r], is_chord);
    // Between two long edges a chord slants, and the water is only as wide as the way across to the edge.
    let across = match is_shore {
        [true, false, false] => project(r, p, q).distance,
        [false, true, false] => project(p, q, r).distance,
        [false, false, true] => project(q, r, p).distance,
        _ => f64::INFINITY,
    };
    let half = |k: usize, u: Coord, v: Coord| match is_chord[k] {
        true => [norm((u + v) / 2.0 - centre), lower(across, norm(v - u))],
        false => [0.0; 2],
    };
    [half(0, Coord::zero(), q - p), half(1, q - p, r - p), half(2, r - p, Coord::zero())]
}

/// From a triangle's first corner to its centre, the mean of its chords' middles. Each counts by its square, or a route
/// would swerve toward every notch of the bank.
#[inline(always)]
fn offset([p, q, r]: [Coord; 3], is_chord: [bool; 3]) -> Coord {
    let weight = |k: usize, side: Coord| if is_chord[k] { dot(side, side) } else { 0.0 };
    let (a, b, c) = (weight(0, q - p), weight(1, r - q), weight(2, p - r));
    let sum = higher(2.0 * (a + b + c), f64::MIN_POSITIVE);
    (q - p) * ((a + b) / sum) + (r - p) * ((b + c) / sum)
}
