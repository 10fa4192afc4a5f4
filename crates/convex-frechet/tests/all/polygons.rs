//! Seeded rings that are exactly convex.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::Coord;
use geoleash_shapes::{is_convex, is_simple};

pub type Family = fn(&mut Rng) -> Vec<Coord>;

/// An open ring of `family`, in either orientation and from any vertex; one in five is far from the origin.
pub fn ring(rng: &mut Rng, family: Family) -> Vec<Coord> {
    let offset = if rng.u8(..5) == 0 { Coord { x: 1e7, y: -3e6 } } else { Coord::zero() };
    loop {
        let mut ring: Vec<Coord> = family(rng).into_iter().map(|p| p + offset).collect();
        if is_simple(&ring) && is_convex(&ring) {
            let first = rng.usize(..ring.len());
            ring.rotate_left(first);
            if rng.bool() {
                ring.reverse();
            }
            return ring;
        }
    }
}

fn ellipse(rng: &mut Rng, width: f64) -> Vec<Coord> {
    let (sin, cos) = (TAU * rng.f64()).sin_cos();
    let mut angles: Vec<f64> = (0..rng.usize(3..30)).map(|_| TAU * rng.f64()).collect();
    angles.sort_by(f64::total_cmp);
    let turned = |(x, y): (f64, f64)| Coord { x: x * cos - y * sin, y: x * sin + y * cos };
    angles.into_iter().map(|angle| turned((angle.cos(), width * angle.sin()))).collect()
}

pub fn random(rng: &mut Rng) -> Vec<Coord> {
    let width = 0.05 + rng.f64();
    ellipse(rng, width)
}

/// Down to 10⁻¹² as wide as long, and slanted.
pub fn thin(rng: &mut Rng) -> Vec<Coord> {
    let width = 10f64.powf(-12.0 * rng.f64());
    ellipse(rng, width)
}

/// With an even number of sides, opposite edges are parallel but for rounding.
pub fn regular(rng: &mut Rng) -> Vec<Coord> {
    let sides = rng.u32(3..25);
    (0..sides).map(|k| (TAU * f64::from(k) / f64::from(sides)).sin_cos().into()).collect()
}

pub fn rectangle(rng: &mut Rng) -> Vec<Coord> {
    let (width, height) = (rng.i32(1..9), rng.i32(1..9));
    walk(rng, &[((1, 0), width), ((0, 1), height), ((-1, 0), width), ((0, -1), height)])
}

/// Whole coordinates, with collinear vertices and parallel edges at many slopes.
pub fn lattice(rng: &mut Rng) -> Vec<Coord> {
    let mut sides: Vec<_> = (0..rng.usize(2..7)).map(|_| ((rng.i32(-3..=3), rng.i32(-3..=3)), rng.i32(1..4))).collect();
    if rng.bool() {
        sides.extend(sides.clone().into_iter().map(|((x, y), steps)| ((-x, -y), steps)));
    } else {
        sides.push((sides.iter().fold((0, 0), |sum, &((x, y), steps)| (sum.0 - x * steps, sum.1 - y * steps)), 1));
    }
    let angle = |(x, y): (i32, i32)| f64::from(y).atan2(f64::from(x));
    sides.sort_by(|p, q| angle(p.0).total_cmp(&angle(q.0)));
    walk(rng, &sides)
}

/// Takes each step its number of times, with a vertex at every corner and after some other steps.
fn walk(rng: &mut Rng, sides: &[((i32, i32), i32)]) -> Vec<Coord> {
    let (mut at, mut ring) = (Coord::zero(), Vec::new());
    for &((x, y), steps) in sides {
        for step in 0..steps {
            if step == 0 || rng.bool() {
                ring.push(at);
            }
            at = at + Coord { x: f64::from(x), y: f64::from(y) };
        }
    }
    ring
}
