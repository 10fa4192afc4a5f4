//! Which islands part the water, and which only lie in it.

use std::f64::consts::PI;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{area, length};
use geodesic_poly::region::{Mesh, Region};

use crate::water::{NONE, Water, coarse};

/// An island is an islet if half its shore is shorter than this many widths of the water round it.
const ISLET: f64 = 2.0;

/// A region whose rings do not touch.
pub(super) struct Shores {
    region: Region,
    is_islet: Vec<bool>,
    /// The refined triangles of all rings, until they are used.
    whole: Option<Mesh>,
}

impl Shores {
    /// Takes the refined triangles of all rings. With `is_lap`, the largest island is never an islet.
    pub fn new(region: Region, mesh: Mesh, is_lap: bool) -> Self {
        let rings = region.rings();
        if rings.len() == 1 {
            return Self { whole: Some(mesh), region, is_islet: vec![false] };
        }
        let (mut beside, land) = (vec![0.0; rings.len()], lands(&mesh));
        for t in mesh.triangles() {
            let [a, b, c] = [0, 1, 2].map(|k| land[mesh.vertex(3 * t + k) as usize] as usize);
            let area = mesh.area(t);
            beside[a] += area;
            beside[b] += if b == a { 0.0 } else { area };
            beside[c] += if c == a || c == b { 0.0 } else { area };
        }
        let is_short = |(ring, beside): (&LineString, f64)| {
            // The water is a band along a long shore, and a disc round a short one.
            let length = length(&ring.0);
            coarse(length / 2.0) < coarse(ISLET * (beside / length).min((beside / PI).sqrt()))
        };
        let mut is_islet: Vec<bool> = rings.iter().zip(beside).map(is_short).collect();
        is_islet[0] = false;
        let size = |&k: &usize| area(&rings[k].0).abs().to_bits();
        if let Some(largest) = (1..rings.len()).max_by_key(size).filter(|_| is_lap) {
            is_islet[largest] = false;
        }
        Self { whole: Some(mesh).filter(|_| !is_islet.contains(&true)), region, is_islet }
    }

    /// The water with its islets filled in.
    pub fn water(&mut self, is_whole: impl Fn([Coord; 2]) -> bool, is_mouth: impl Fn([Coord; 2]) -> bool) -> Water {
        let refined = self.whole.take().unwrap_or_else(|| {
            let mut mesh = self.region.mesh_without(|ring| self.is_islet[ring]);
            mesh.refine(is_whole);
            mesh
        });
        let islands = self.region.rings().iter().zip(&self.is_islet).filter(|(_, is_islet)| !**is_islet);
        Water::with_mouths(refined, islands.map(|(ring, _)| ring.0.len() - 1).sum(), is_mouth)
    }

    pub fn islets(&self) -> impl Iterator<Item = &LineString> {
        self.region.rings().iter().zip(&self.is_islet).filter(|(_, is_islet)| **is_islet).map(|(ring, _)| ring)
    }

    /// Makes islands of some of the [`islets`](Self::islets).
    pub fn promote(&mut self, islets: &[usize]) {
        let rings: Vec<usize> = (0..self.is_islet.len()).filter(|&k| self.is_islet[k]).collect();
        islets.iter().for_each(|&islet| self.is_islet[rings[islet]] = false);
    }
}

/// The ring of each vertex, if no rings touch.
fn lands(mesh: &Mesh) -> Vec<u32> {
    let mut land = vec![NONE; mesh.points().len()];
    for side in mesh.sides() {
        if let Some(ring) = mesh.ring(side) {
            land[mesh.vertex(side) as usize] = ring as u32;
        }
    }
    land
}
