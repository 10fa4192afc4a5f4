//! Shapes whose Fréchet distance is well above their Hausdorff distance, so that the order of the walk decides it.
//!
//! A *gadget* is a wide channel that ends in two facing bays and then a throat. The tip of each bay is close to the
//! throat, but one walker has to enter a bay while the other is still in the channel. Each bank is a graph over x on its
//! own side of the axis, so the polygon is simple.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::Coord;

use crate::{Shape, between, polar, uniform, xy};

/// A valid shape of at most 80 vertices: up to three gadgets or one funnel, sheared and turned.
///
/// Most have a Fréchet distance more than 5% above their Hausdorff distance.
pub fn hard(seed: u64) -> Shape {
    let rng = &mut Rng::with_seed(seed);
    loop {
        let mut banks = if seed % 4 == 3 { funnels(rng, seed % 8 == 7) } else { few_gadgets(rng) };
        let (shear, axis) = (uniform(rng, -0.3, 0.3), polar(1.0, TAU * rng.f64()));
        let sides = if rng.bool() { [1.0, -1.0] } else { [-1.0, 1.0] };
        for (bank, side) in banks.iter_mut().zip(sides) {
            for p in bank {
                *p = axis * (p.x + shear * side * p.y) + xy(-axis.y, axis.x) * (side * p.y);
            }
        }
        let [a, b] = banks;
        let shape = Shape::new(format!("hard_{seed}"), a, b);
        if shape.is_valid() {
            return shape;
        }
    }
}

fn funnels(rng: &mut Rng, backwards: bool) -> [Vec<Coord>; 2] {
    [(); 2].map(|()| {
        let teeth = between(rng, 2, 18);
        let bank = funnel(rng, teeth);
        if backwards { bank.into_iter().rev().collect() } else { bank }
    })
}

fn few_gadgets(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let count = between(rng, 1, 3);
    let mut banks = gadgets(rng, count, 0.12, 9 / count);
    if rng.f64() < 0.6 {
        for bank in &mut banks {
            bank.insert(0, xy(-0.1, 0.0));
            bank.push(xy(count as f64 * LENGTH + 0.1, 0.0));
        }
    }
    banks
}

const LENGTH: f64 = 3.2;
const THROAT: f64 = 0.05;
const FORWARD: [(f64, f64); 4] = [(1.0, 1.0), (3.0, 1.0), (3.1, 2.0), (LENGTH, THROAT)];
const BACKWARD: [(f64, f64); 4] = [(0.1, 2.0), (0.2, 1.0), (2.2, 1.0), (LENGTH, THROAT)];

/// Two banks above the axis for a row of gadgets that face either way, each edge in up to `most_parts` rough parts.
pub(crate) fn gadgets(rng: &mut Rng, count: usize, jitter: f64, most_parts: usize) -> [Vec<Coord>; 2] {
    let row: Vec<_> = (0..count).map(|_| if rng.bool() { FORWARD } else { BACKWARD }).collect();
    let shaken = |rng: &mut Rng, p: Coord| xy(p.x, p.y * (1.0 + uniform(rng, -jitter, jitter)));
    [(); 2].map(|()| {
        let mut bank = vec![xy(0.0, THROAT)];
        for (k, corners) in row.iter().enumerate() {
            for &(x, y) in corners {
                let (from, to) = (bank[bank.len() - 1], shaken(rng, xy(k as f64 * LENGTH + x, y)));
                let parts = between(rng, 1, most_parts);
                for part in 1..parts {
                    let fraction = (part as f64 + uniform(rng, -0.4, 0.4)) / parts as f64;
                    bank.push(shaken(rng, from + (to - from) * fraction));
                }
                bank.push(to);
            }
        }
        bank
    })
}

/// A comb above the axis whose teeth grow as it closes in on one throat, so that each needs a leash of nearly 2.5.
pub(crate) fn funnel(rng: &mut Rng, teeth: usize) -> Vec<Coord> {
    let pitch = 0.1 / teeth as f64;
    let tooth = |k: usize| {
        let (x, gap) = (k as f64 * pitch, 1.0 - 0.5 * k as f64 / teeth as f64);
        [xy(x, gap), xy(x + pitch / 2.0, 2.5 - gap - 0.05 * rng.f64())]
    };
    (0..teeth).flat_map(tooth).chain([xy(0.1, 0.01)]).collect()
}
