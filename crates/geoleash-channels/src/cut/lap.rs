//! Water that is a ring.

use std::cmp::Reverse;
use std::collections::HashSet;

use geo_types::Coord;
use geodesic_poly::plane::{cross, norm};
use geodesic_poly::region::Mesh;

use super::graph::Graph;
use super::main_route::Main;
use super::tree::Tree;
use crate::edges::Edges;
use crate::water::{NONE, Water, coarse};

/// Water is a ring if the best open route has at most this part of the ring's water off it.
const TAILS: f64 = 1.0 / 6.0;

/// A dead end with this part of the ring's width may be the river that feeds it.
const TRUNK: f64 = 0.75;

/// A chord of so many widths runs along the water, and not across it. That in a square corner has √2.
const SLANT: f64 = 1.5;

/// A chord under this part of a lap's mean one is where rings touched, and has no room for the slit.
const NECK: f64 = 1e-3;

/// A wide way round an island.
pub(super) struct Ring {
    chords: Vec<u32>,
    island: usize,
    /// That of a round island is its diameter.
    thickness: f64,
}

pub(super) fn round_largest(water: &Water, tree: &Tree) -> Option<Ring> {
    let (mesh, lands) = (&water.mesh, Some(water.lands()).filter(|&lands| lands > 1)?);
    // Each chord that is off the tree closes one cycle, and together they are a tree of the lands.
    let is_off = |&chord: &u32| !tree.has(water, chord) && !tree.has(water, water.back(chord));
    let mut closing: Vec<u32> = mesh.triangles().flat_map(|t| water.chords(t)).filter(is_off).collect();
    closing.sort_by_key(|&chord| water.land(chord));
    let (mut outward, mut open) = (vec![NONE; lands], vec![0]);
    while let Some(land) = open.pop() {
        let first = closing.partition_point(|&chord| water.land(chord) < land);
        for back in closing[first..].iter().take_while(|&&c| water.land(c) == land).map(|&c| water.back(c)) {
            if water.land(back) != 0 && outward[water.land(back)] == NONE {
                outward[water.land(back)] = back;
                open.push(water.land(back));
            }
        }
    }
    let mut sizes = vec![(0.0, 0.0); lands];
    for side in mesh.sides().filter(|&side| mesh.twin(side).is_none() && water.land(side) != 0) {
        let ([p, q], size) = (mesh.ends(side), &mut sizes[water.land(side)]);
        let origin = mesh.ends(outward[water.land(side)])[0];
        *size = (size.0 + 0.5 * cross(q - origin, p - origin), size.1 + norm(q - p));
    }
    let largest = (1..lands).max_by_key(|&land| coarse(sizes[land].0.abs()).to_bits())?;
    let step = |&chord: &u32| Some(outward[water.land(Mesh::next(chord))]).filter(|&next| next != NONE);
    let drag = |chord: u32| tree.node(chord / 3).drag + water.drag(chord) + tree.node(water.beyond(chord)).drag;
    let chord = std::iter::successors(Some(outward[largest]), step).min_by_key(|&chord| drag(chord).to_bits())?;
    let [there, back] = [chord / 3, water.beyond(chord)].map(|t| tree.route_to(t));
    let shared = there.iter().zip(&back).take_while(|(p, q)| p == q).count();
    let home = back[shared..].iter().rev().map(|&chord| water.back(chord));
    let chords = there[shared..].iter().copied().chain([chord]).chain(home).collect();
    Some(Ring { chords, island: largest, thickness: coarse(4.0 * sizes[largest].0 / sizes[largest].1) })
}

/// Whether the island is wider than the water round it is anywhere, little else is to the open route, and the water does
/// not flow in and out. It does if two dead ends are about as wide as the ring, and hold the square of its width.
pub(super) fn is_lap(graph: &Graph<'_>, route: &[u32], Ring { chords: ring, thickness, .. }: &Ring) -> bool {
    let (water, on_ring) = (graph.water, ring.iter().map(|chord| chord / 3).collect::<HashSet<u32>>());
    let sum = |value: &dyn Fn(u32) -> f64| ring.iter().map(|&chord| value(chord)).sum::<f64>();
    let area = sum(&|chord| water.area(chord / 3));
    let width = sum(&|chord| water.step(chord) * water.width(chord)) / sum(&|chord| water.step(chord));
    let is_end = |&exit: &u32| {
        let link = graph.link(exit);
        water.is_bridge(exit) && link.width > TRUNK * width && link.area > width * width
    };
    let passed = route.iter().map(|&chord| water.beyond(chord)).chain(route.first().map(|chord| chord / 3));
    let tails: f64 = passed.filter(|t| !on_ring.contains(t)).map(|t| water.area(t)).sum();
    tails <= TAILS * area
        && ring.iter().all(|&chord| water.width(chord) < *thickness)
        && on_ring.iter().flat_map(|&t| graph.exits(t)).filter(is_end).count() < 2
}

/// A ring, slit across the water at the chord nearest to `start`, or else at its shortest.
pub(super) fn slit(
    water: &Water,
    islets: &Edges,
    Ring { chords: mut ring, island, .. }: Ring,
    start: Option<Coord>,
) -> Main {
    let typical = ring.iter().map(|&chord| water.span(chord)).sum::<f64>() / ring.len() as f64;
    let rank = |&k: &usize| {
        let ends = water.mesh.ends(ring[k]);
        let miss = start.map_or(0.0, |start| norm(ends[0] - start).min(norm(ends[1] - start)));
        let span = water.span(ring[k]);
        let is_cramped = span < NECK * typical || water.is_blade(ring[k]) || water.is_blade(water.back(ring[k]));
        let is_slanted = span > SLANT * water.width(ring[k]);
        (is_cramped, islets.grazing(ends).next().is_some(), is_slanted, miss.to_bits(), span.to_bits(), Reverse(k))
    };
    let slit = (0..ring.len()).min_by_key(rank).expect("a ring has chords");
    ring.rotate_left(slit + 1);
    Main { first: ring[0] / 3, route: ring, tips: None, inner: island }
}
