//! A pair of curves, and the changes that leave its distance alone.

use geo_types::{Coord, LineString};

use crate::{Place, is_simple};

/// Two curves that run the same way along the two sides of a simple polygon.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// The family and the seed or size, for messages.
    pub name: String,
    /// The first curve.
    pub a: LineString,
    /// The second curve.
    pub b: LineString,
}

impl Shape {
    /// A shape from its name and curves, unchecked.
    pub fn new(name: impl Into<String>, a: impl Into<LineString>, b: impl Into<LineString>) -> Self {
        Self { name: name.into(), a: a.into(), b: b.into() }
    }

    /// The closed ring: along `a`, then back along `b`. It may run either way round.
    pub fn ring(&self) -> LineString {
        let back = self.b.0.iter().rev().skip(usize::from(self.shares_end()));
        let mut ring: LineString = self.a.0.iter().chain(back).copied().collect();
        ring.close();
        ring
    }

    /// Whether the ring is simple, by [`is_simple`]: exact, and quadratic in time.
    pub fn is_valid(&self) -> bool {
        self.a.0.len() > 1 && self.b.0.len() > 1 && is_simple(&self.ring().0)
    }

    /// The place on [`ring`](Self::ring) that is `fraction` of the way from vertex `index` of `a` to the next.
    pub fn on_a(&self, index: usize, fraction: f64) -> Place {
        Place::between(index, if fraction > 0.0 { index + 1 } else { index }, fraction)
    }

    /// The place on [`ring`](Self::ring) that is `fraction` of the way from vertex `index` of `b` to the next.
    pub fn on_b(&self, index: usize, fraction: f64) -> Place {
        let first = self.a.0.len() + self.b.0.len() - 1 - usize::from(self.shares_end());
        let on_ring = |j: usize| if j == 0 && self.a.0[0] == self.b.0[0] { 0 } else { first - j };
        Place::between(on_ring(index), on_ring(if fraction > 0.0 { index + 1 } else { index }), fraction)
    }

    /// The shape with `a` and `b` exchanged.
    pub fn swapped(&self) -> Self {
        Self::new(format!("{} swapped", self.name), self.b.clone(), self.a.clone())
    }

    /// The shape walked from the other end.
    pub fn reversed(&self) -> Self {
        self.with_curves("reversed", |curve| curve.iter().rev().copied().collect())
    }

    /// The shape with `f` applied to every vertex. Rounding can break a needle: see [`is_valid`](Self::is_valid).
    pub fn map(&self, f: impl Fn(Coord) -> Coord) -> Self {
        self.with_curves("mapped", |curve| curve.iter().map(|&p| f(p)).collect())
    }

    /// The shape with every edge cut into `parts` equal ones. Rounding can break a needle here too.
    pub fn subdivided(&self, parts: usize) -> Self {
        self.with_curves("subdivided", |curve| {
            let cut = |p: Coord, q: Coord| (0..parts).map(move |k| p + (q - p) * (k as f64 / parts as f64));
            curve.windows(2).flat_map(|edge| cut(edge[0], edge[1])).chain(curve.last().copied()).collect()
        })
    }

    /// The largest absolute value of a coordinate, which sets the size of rounding errors.
    pub fn magnitude(&self) -> f64 {
        self.a.coords().chain(self.b.coords()).map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max)
    }

    fn shares_end(&self) -> bool {
        self.a.0.last() == self.b.0.last()
    }

    fn with_curves(&self, change: &str, f: impl Fn(&[Coord]) -> LineString) -> Self {
        Self::new(format!("{} {change}", self.name), f(&self.a.0), f(&self.b.0))
    }
}
