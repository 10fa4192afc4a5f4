//! Which islands part the water, and which only lie in it.

use std::f64::consts::PI;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::region::{Error, Region};

use crate::rings;
use crate::water::{Water, coarse};

/// An island is an islet if half its shore is shorter than this many widths of the water round it.
const ISLET: f64 = 2.0;

/// Rings that do not touch, the outline first.
pub(super) struct Shores {
    rings: Vec<LineString>,
    is_islet: Vec<bool>,
    /// The triangles of all rings, until they are used.
    whole: Option<Water>,
}

impl Shores {
    /// With `is_lap`, the largest island is never an islet.
    pub fn new(region: Region, is_lap: bool, is_whole: impl Fn([Coord; 2]) -> bool) -> Self {
        let rings = region.rings().to_vec();
        let water = Water::new(region.into_mesh(), is_whole);
        // The mesh numbers the rings as they were given. None touches itself, so these are the same.
        let mut beside = vec![0.0; rings.len()];
        for t in water.mesh.triangles() {
            let lands = [0, 1, 2].map(|k| water.land(3 * t + k));
            (0..3).filter(|&k| !lands[..k].contains(&lands[k])).for_each(|k| beside[lands[k]] += water.mesh.area(t));
        }
        let is_short = |(ring, beside): (&LineString, f64)| {
            // The water is a band along a long shore, and a disc round a short one.
            let length = rings::length(ring);
            coarse(length / 2.0) < coarse(ISLET * (beside / length).min((beside / PI).sqrt()))
        };
        let mut is_islet: Vec<bool> = rings.iter().zip(beside).map(is_short).collect();
        is_islet[0] = false;
        let size = |&k: &usize| rings::area(&rings[k]).abs().to_bits();
        if let Some(largest) = (1..rings.len()).max_by_key(size).filter(|_| is_lap) {
            is_islet[largest] = false;
        }
        Self { whole: Some(water).filter(|_| !is_islet.contains(&true)), rings, is_islet }
    }

    /// The water with its islets filled in.
    pub fn water(&mut self, is_whole: impl Fn([Coord; 2]) -> bool) -> Result<Water, Error> {
        if let Some(water) = self.whole.take() {
            return Ok(water);
        }
        let polygon = Polygon::new(self.rings[0].clone(), self.those(false).skip(1).cloned().collect());
        Ok(Water::new(Region::new(&polygon)?.into_mesh(), is_whole))
    }

    pub fn islets(&self) -> impl Iterator<Item = &LineString> {
        self.those(true)
    }

    /// Makes islands of some of the [`islets`](Self::islets).
    pub fn promote(&mut self, islets: &[usize]) {
        let rings: Vec<usize> = (0..self.rings.len()).filter(|&k| self.is_islet[k]).collect();
        islets.iter().for_each(|&islet| self.is_islet[rings[islet]] = false);
    }

    fn those(&self, islets: bool) -> impl Iterator<Item = &LineString> {
        self.rings.iter().zip(&self.is_islet).filter(move |&(_, &is_islet)| is_islet == islets).map(|(ring, _)| ring)
    }
}
