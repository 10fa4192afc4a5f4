//! Layers in order of time, and the way of a point through them.

mod layers;
mod rates;
mod route;
mod sides;
mod stations;
mod walk;

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::error::Error;
use crate::lines::Layer;
use crate::pairing::Pairing;
pub(crate) use layers::{layers, reference};
pub(crate) use rates::Fitter;
pub(crate) use sides::Sides;
pub(crate) use stations::{Station, stations};
pub(crate) use walk::Trail;

/// The stretches of one part that have a partner, in order and apart from each other.
type Covered = Vec<[f64; 2]>;

/// The pairings of consecutive layers, and those that bridge a gap in the layers between.
pub(crate) struct Series<'a> {
    pub layers: &'a [Layer],
    pub reference: usize,
    /// By the indices of the earlier layer and the later.
    pub pairings: BTreeMap<[usize; 2], Pairing<'a>>,
}

impl<'a> Series<'a> {
    /// Pairs consecutive layers, and then the reference with each layer that reaches more of it.
    pub fn new(layers: &'a [Layer], reference: usize) -> Result<Self, Error> {
        let pair = |later: usize| Ok(([later - 1, later], Pairing::new([&layers[later - 1], &layers[later]])?));
        let pairings: Vec<Result<_, Error>> = (1..layers.len()).into_par_iter().map(pair).collect();
        let mut series = Self { layers, reference, pairings: pairings.into_iter().collect::<Result<_, _>>()? };
        let mut others: Vec<usize> = (0..layers.len()).filter(|other| other.abs_diff(reference) > 1).collect();
        others.sort_by_key(|other| other.abs_diff(reference));
        let mut probes = series.uncovered_samples();
        for other in others {
            if series.bridge(reference, other, &probes)? {
                probes = series.uncovered_samples();
            }
        }
        Ok(series)
    }

    /// The pairing of two layers if it has been made, and the side of the first in it.
    fn pairing(&self, from: usize, to: usize) -> Option<(&Pairing<'a>, usize)> {
        Some((self.pairings.get(&[from.min(to), from.max(to)])?, usize::from(from > to)))
    }

    /// Pairs two layers if one of the `places` on the first faces the second, and says whether that is new. Most pairs
    /// of a long series are never needed, and asking first keeps its time linear in the dates.
    fn bridge(&mut self, from: usize, to: usize, places: &[(usize, f64)]) -> Result<bool, Error> {
        let (layers, key) = (self.layers, [from.min(to), from.max(to)]);
        let faces = |&(part, station): &(usize, f64)| layers[from].facing(part, station, &layers[to]).is_some();
        let new = !self.pairings.contains_key(&key) && places.iter().any(faces);
        if new {
            self.pairings.insert(key, Pairing::new(key.map(|layer| &layers[layer]))?);
        }
        Ok(new)
    }

    /// For each part of a layer, what has a partner in any pairing.
    pub fn covered(&self, layer: usize) -> Vec<Covered> {
        let parts = &self.layers[layer].parts;
        let mut covered = vec![Covered::new(); parts.len()];
        for (pairing, side) in (0..self.layers.len()).filter_map(|other| self.pairing(layer, other)) {
            for cover in pairing.covers(side) {
                covered[cover.part].push(cover.stations);
            }
        }
        for (stretches, part) in covered.iter_mut().zip(parts) {
            stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
            stretches.dedup_by(|next, last| {
                let joins = next[0] <= last[1] + part.line.slack;
                if joins {
                    last[1] = last[1].max(next[1]);
                }
                joins
            });
        }
        covered
    }

    fn uncovered_samples(&self) -> Vec<(usize, f64)> {
        let mut samples = Vec::new();
        let parts = self.layers[self.reference].parts.iter().enumerate();
        for ((index, part), covered) in parts.zip(self.covered(self.reference)) {
            let ends: Vec<f64> =
                [0.0].iter().chain(covered.as_flattened()).chain(&[part.line.length()]).copied().collect();
            for gap in ends.chunks(2).filter(|gap| gap[1] - gap[0] > part.line.slack) {
                samples.par_extend(part.samples([gap[0], gap[1]]).map(|station| (index, station)));
            }
        }
        samples
    }
}
