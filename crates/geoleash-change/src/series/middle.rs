//! The survey in the middle of a series, and how far the others lie from it.

use geo_types::Coord;
use rayon::prelude::*;

use crate::lines::Layer;
use crate::quantile::quantile;

/// So many points stand for all surveys, and come from at most so many of them.
const SAMPLES: usize = 512;
const SAMPLED: usize = 25;
/// A layer's distances are capped at this quantile, so that a stray line elsewhere has no say.
const CAP: f64 = 0.9;
/// The spread is this quantile of the distances from the middle layer.
const USUAL: f64 = 0.75;

/// The indices of two layers or more from the middle one outward, with those that cross themselves last; and the spread.
pub(super) fn ranking(layers: &[Layer]) -> (Vec<usize>, f64) {
    let count = layers.len().min(SAMPLED);
    let sampled = (0..count).map(|k| k * (layers.len() - 1) / (count - 1));
    let samples = Vec::from_iter(sampled.flat_map(|k| spots(&layers[k], SAMPLES / count).map(move |p| (k, p))));
    let remoteness = |layer: &Layer| {
        let distances = samples.iter().filter_map(|&(_, p)| Some(layer.nearest(p, f64::INFINITY)?.1.distance));
        let mut distances = Vec::from_iter(distances);
        let cap = quantile(&mut distances, CAP);
        (layer.parts.iter().any(|part| !part.knots.is_empty()), distances.iter().map(|d| d.min(cap)).sum::<f64>())
    };
    let keys: Vec<_> = layers.par_iter().map(remoteness).collect();
    let mut order = Vec::from_iter(0..layers.len());
    order.sort_by(|&i, &j| keys[i].0.cmp(&keys[j].0).then(keys[i].1.total_cmp(&keys[j].1)));

    // A sample beyond an end or in a gap, or on a line that the middle lacks, says nothing about how far a line moves.
    let middle = &layers[order[0]];
    let across = |&(layer, p): &(usize, Coord)| {
        let (part, own) = layers[layer].nearest(p, f64::INFINITY).filter(|_| layer != order[0])?;
        Some(layers[layer].facing(part, own.station, middle)?.1.length())
    };
    let spread = quantile(&mut Vec::from_iter(samples.iter().filter_map(across)), USUAL);
    (order, spread)
}

/// Points at equal lengths along all parts.
fn spots(layer: &Layer, count: usize) -> impl Iterator<Item = Coord> {
    let (step, mut before) = (layer.length() / count as f64, 0.0);
    layer.parts.iter().flat_map(move |part| {
        let start = before;
        before += part.line.length();
        let [first, end] = [start, before].map(|along: f64| (along / step).round() as usize);
        (first..end).map(move |k| part.line.point_at((k as f64 + 0.5) * step - start))
    })
}
