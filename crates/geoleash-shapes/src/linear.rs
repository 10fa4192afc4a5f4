//! Input of any size for the algorithms on separated one-dimensional curves and on convex polygons.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::{Coord, LineString};

use crate::xy;

/// Two curves on a line, as distances to their separator, with starts and ends like those between two anchors.
#[derive(Clone, Debug)]
pub struct Separated {
    /// One curve.
    pub r: Vec<f64>,
    /// The other.
    pub b: Vec<f64>,
    /// A descending chain of pairs of vertices, with a point in nearly every row and column.
    pub starts: Vec<(usize, usize)>,
    /// Another, above and to the right of it.
    pub ends: Vec<(usize, usize)>,
}

impl Separated {
    /// The names of the benchmarks' curves, with their roughness.
    pub const KINDS: [(&str, f64); 2] = [("smooth", 0.0), ("rough", 0.2)];

    /// The distances from an anchor to two banks that pass it, with `size` vertices in all and noise of `roughness`.
    pub fn new(size: usize, roughness: f64) -> Self {
        let (rng, len) = (&mut Rng::with_seed(1), size / 2);
        let [r, b] = [(); 2].map(|()| {
            let phase = 6.0 * rng.f64();
            let at = |t: f64| (t - 0.5).hypot(0.3) + 0.05 * (40.0 * t + phase).sin();
            (0..len).map(|i| at(i as f64 / len as f64) + roughness * rng.f64()).collect()
        });
        Self { r, b, starts: chain(rng, len, |k| k - k / 8), ends: chain(rng, len, |k| k + (len - 1 - k) / 8) }
    }
}

fn chain(rng: &mut Rng, len: usize, shift: impl Fn(usize) -> usize) -> Vec<(usize, usize)> {
    let (mut i, mut j) = (0, len - 1);
    let mut points = Vec::new();
    while i < len && j > 0 {
        points.push((shift(i), shift(j)));
        if rng.bool() { i += 1 } else { j -= 1 }
    }
    points
}

/// A family of convex rings.
#[derive(Clone, Copy, Debug)]
pub enum Convex {
    /// Three times as long as wide.
    Ellipse,
    /// Nearly all vertices are collinear, and nearly all edges have a parallel one.
    Rectangle,
}

impl Convex {
    /// Every family, with its name.
    pub const ALL: [(&str, Self); 2] = [("ellipse", Self::Ellipse), ("rectangle", Self::Rectangle)];

    /// An open ring of `size` vertices, and two points at which to cut it.
    pub fn ring(self, size: usize) -> (LineString, [Coord; 2]) {
        let mut rng = Rng::with_seed(1);
        let ring = (0..size).map(|k| self.at((k as f64 + 0.5 * rng.f64()) / size as f64)).collect();
        (ring, [self.at(0.1), self.at(0.55)])
    }

    fn at(self, t: f64) -> Coord {
        let s = (4.0 * t).fract();
        match self {
            Self::Ellipse => xy(3.0 * (TAU * t).cos(), (TAU * t).sin()),
            Self::Rectangle => {
                [xy(3.0 * s, 0.0), xy(3.0, s), xy(3.0 - 3.0 * s, 1.0), xy(0.0, 1.0 - s)][(4.0 * t) as usize]
            }
        }
    }
}
