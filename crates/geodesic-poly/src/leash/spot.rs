//! Points inside edges, which have no exact coordinates.

use geo_types::Coord;

use crate::plane::{lerp, rounding, two_sum};

/// The point `fraction` of the way between two vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub from: Coord,
    pub to: Coord,
    pub fraction: f64,
}

impl Spot {
    #[inline(always)]
    pub fn at(p: Coord) -> Self {
        Self { from: p, to: p, fraction: 0.0 }
    }

    /// The coordinates, rounded.
    #[inline(always)]
    pub fn point(self) -> Coord {
        lerp(self.from, self.to, self.fraction)
    }

    /// The nearer vertex, and the vector from it.
    #[inline(always)]
    fn anchored(self) -> (Coord, Coord) {
        let (base, part) =
            if self.fraction <= 0.5 { (self.from, self.fraction) } else { (self.to, self.fraction - 1.0) };
        (base, (self.to - self.from) * part)
    }

    /// The vector from `p` to this point, which loses nothing to large coordinates.
    #[inline(always)]
    pub fn seen_from(self, p: Coord) -> Coord {
        let (base, offset) = self.anchored();
        (base - p) + offset
    }

    /// The vector from this point to another.
    #[inline(always)]
    pub fn vector_to(self, other: Self) -> Coord {
        let (base, offset) = self.anchored();
        other.seen_from(base) - offset
    }

    /// Positive if the way from here through `corner` to `target` turns left, negative if right. The sign is exact:
    /// in a needle, rounding a point can put it on the other side of a wall.
    #[inline(always)]
    pub fn turn(self, corner: Coord, target: Self) -> f64 {
        let size = |spot: Self| {
            let (base, offset) = spot.anchored();
            ((base.x - corner.x).abs() + offset.x.abs(), (base.y - corner.y).abs() + offset.y.abs())
        };
        let (u, v, u_size, v_size) = (self.seen_from(corner), target.seen_from(corner), size(self), size(target));
        let turn = v.x * u.y - v.y * u.x;
        let doubt = 2.0 * rounding(v_size.0 * u_size.1 + v_size.1 * u_size.0);
        if turn.abs() >= doubt { turn } else { self.turn_exactly(corner, target) }
    }

    #[cold]
    fn turn_exactly(self, corner: Coord, target: Self) -> f64 {
        let part = |spot: Self, axis: fn(Coord) -> f64| {
            let mut sum = Expansion::default();
            sum.add(axis(spot.from));
            sum.add(-axis(corner));
            sum.add_product(axis(spot.to), spot.fraction);
            sum.add_product(-axis(spot.from), spot.fraction);
            sum
        };
        let mut turn = Expansion::default();
        for (v, u) in [(part(target, |p| p.x), part(self, |p| p.y)), (part(target, |p| -p.y), part(self, |p| p.x))] {
            for &v in &v.0 {
                u.0.iter().for_each(|&u| turn.add_product(v, u));
            }
        }
        turn.0.last().copied().unwrap_or(0.0)
    }
}

/// An exact sum of non-zero numbers whose bits do not overlap, smallest first. The last has the sign of the whole.
#[derive(Default)]
struct Expansion(Vec<f64>);

impl Expansion {
    fn add(&mut self, mut carry: f64) {
        self.0.retain_mut(|term| {
            (carry, *term) = two_sum(carry, *term);
            *term != 0.0
        });
        if carry != 0.0 {
            self.0.push(carry);
        }
    }

    fn add_product(&mut self, a: f64, b: f64) {
        self.add(a.mul_add(b, -(a * b)));
        self.add(a * b);
    }
}
