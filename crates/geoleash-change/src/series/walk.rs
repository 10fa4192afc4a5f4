//! Following the stations through the layers, forward and backward from the reference.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Series;
use super::stations::Station;
use crate::error::Error;
use crate::pairing::Step;

/// The steps of one station away from the reference, each with the layer that it reaches.
pub(crate) type Trail = Vec<(usize, Step)>;

impl Series<'_> {
    /// The trail of each station through the given layers. Where a layer has no line, it goes on to the next that has.
    pub fn walk(&mut self, stations: &[Station], layers: impl Iterator<Item = usize>) -> Result<Vec<Trail>, Error> {
        let reference = self.reference;
        let place = |station: &Station, trail: &Trail| match trail.last() {
            Some((layer, step)) => (*layer, step.part, step.station),
            None => (reference, station.part, station.held),
        };
        let mut trails: Vec<Trail> = stations.iter().map(|_| Trail::new()).collect();
        for next in layers {
            let mut waiting = BTreeMap::<usize, Vec<(usize, f64)>>::new();
            for (layer, part, station) in stations.iter().zip(&trails).map(|(station, trail)| place(station, trail)) {
                waiting.entry(layer).or_default().push((part, station));
            }
            for (layer, places) in waiting {
                self.bridge(layer, next, &places)?;
            }
            trails.par_iter_mut().zip(stations).with_min_len(256).for_each(|(trail, station)| {
                let (layer, part, station) = place(station, trail);
                let step = self.pairing(layer, next).and_then(|(pairing, side)| pairing.follow(side, part, station));
                trail.extend(step.map(|step| (next, step)));
            });
        }
        Ok(trails)
    }
}
