#![doc = include_str!("../README.md")]

mod exact;
mod hard;
mod lakes;
mod large;
mod linear;
mod shape;
mod sightlines;
mod simple;
mod small;
mod starred;
mod valleys;
mod visibility;
mod winding;

pub use hard::hard;
pub use lakes::lake;
pub use large::Large;
pub use linear::{Convex, Separated};
pub use shape::Shape;
pub use sightlines::Sightlines;
pub use simple::{is_convex, is_simple};
pub use small::{Small, small};
pub use starred::starred;
pub use valleys::Valley;
pub use visibility::{Place, Visibility};
pub use winding::winding;

use fastrand::Rng;
use geo_types::Coord;

fn xy(x: f64, y: f64) -> Coord {
    Coord { x, y }
}

fn polar(radius: f64, angle: f64) -> Coord {
    xy(radius * angle.cos(), radius * angle.sin())
}

fn uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// A whole number in `low..=high`, the same on 32 and 64 bits.
fn between(rng: &mut Rng, low: usize, high: usize) -> usize {
    rng.u32(low as u32..=high as u32) as usize
}
