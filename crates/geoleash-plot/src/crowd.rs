//! Lines side by side, of which a small map has room only for some.

use std::collections::BTreeMap;

use geo_types::Coord;
use geoleash::poly::plane::norm;

use crate::figure::{APART, Layer, Path};
use crate::ink::Ink;

/// No more lines than these are drawn at any scale, which bounds the size of a page.
const MOST: usize = 16_000;

/// Every second line is left out, then every second of the rest, and so on until those that remain have room.
#[derive(Clone, Copy)]
pub(crate) struct Crowd {
    /// The usual distance between neighbours.
    pub gap: f64,
    /// The scale below which none is drawn.
    pub least_scale: f64,
    /// One in so many is drawn however close they are, and one in so many at most. Both are powers of two.
    pub strides: [usize; 2],
}

impl Crowd {
    /// The scale from which the line with this index is drawn, which may be infinite.
    pub fn scale(&self, index: usize) -> f64 {
        let [coarsest, finest] = self.strides;
        match index {
            _ if !index.is_multiple_of(finest) => f64::INFINITY,
            _ if index.is_multiple_of(coarsest) => self.least_scale,
            _ => self.least_scale.max(APART / (self.gap * (1_usize << index.trailing_zeros()) as f64)),
        }
    }
}

/// The least stride that leaves few enough of `count` lines.
pub(crate) fn finest_stride(count: usize) -> usize {
    count.div_ceil(MOST).next_power_of_two()
}

/// The mean distance from the ends of a line to those of the next. No line is empty.
pub(crate) fn mean_gap(lines: &[&[Coord]]) -> f64 {
    let ends = |line: &[Coord]| [line[0], line[line.len() - 1]];
    let gap = |pair: &[&[Coord]]| {
        let [from, to] = [ends(pair[0]), ends(pair[1])];
        (norm(to[0] - from[0]) + norm(to[1] - from[1])) / 2.0
    };
    lines.windows(2).map(gap).sum::<f64>() / lines.len() as f64
}

/// A layer for each of the scales from which some lines are drawn.
pub(crate) fn layers<'a>(ink: Ink, key: &str, lines: impl IntoIterator<Item = (f64, &'a [Coord])>) -> Vec<Layer> {
    // The bits of numbers that are not negative are in the numbers' order.
    let (mut by_scale, mut omitted) = (BTreeMap::<u64, Vec<Path>>::new(), 0);
    for (scale, line) in lines {
        if scale.is_finite() {
            by_scale.entry(scale.to_bits()).or_default().push(line.to_vec());
        } else {
            omitted += 1;
        }
    }
    let layer = |(bits, paths)| Layer { from_scale: f64::from_bits(bits), ..Layer::new(ink, paths).keyed(key) };
    let mut layers: Vec<Layer> = by_scale.into_iter().map(layer).collect();
    if let Some(first) = layers.first_mut() {
        first.omitted = omitted;
    }
    layers
}
