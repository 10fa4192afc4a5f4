//! Points and directions that can be compared exactly.

use geo_types::Coord;
use geodesic_poly::plane::rounding;

/// The point `at + slip`. The slip is zero except at a cut, where it leads from the rounded coordinates onto the edge.
///
/// In a thin polygon the leashes may be nearly parallel to that edge, and so magnify the gap without bound.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    at: Coord,
    slip: Coord,
}

impl Point {
    /// The foot of `at` on the line through `edge`, to about 100 bits.
    pub fn onto(at: Coord, edge: Arrow) -> Self {
        let height = edge.precise_cross(Arrow::new(edge.from, at));
        Self { at, slip: edge.turned_left().vector() * (-height / edge.squared_length()) }
    }
}

impl From<Coord> for Point {
    #[inline]
    fn from(at: Coord) -> Self {
        Self { at, slip: Coord::zero() }
    }
}

/// The vector `to - from + slip`, kept in parts since their sum would round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrow {
    from: Coord,
    to: Coord,
    slip: Coord,
}

impl Arrow {
    #[inline]
    pub fn new(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let (from, to) = (from.into(), to.into());
        Self { from: from.at, to: to.at, slip: to.slip - from.slip }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, slip: -self.slip }
    }

    /// A quarter turn counter-clockwise.
    #[inline]
    pub fn turned_left(self) -> Self {
        let turn = |p: Coord| Coord { x: -p.y, y: p.x };
        Self { from: turn(self.from), to: turn(self.to), slip: turn(self.slip) }
    }

    #[inline]
    pub fn squared_length(self) -> f64 {
        let Coord { x, y } = self.vector();
        x * x + y * y
    }

    /// Whether the arrow points right, or straight up. Of two opposite arrows exactly one does.
    #[inline]
    pub fn ascends(self) -> bool {
        self.vector().x_y() > (0.0, 0.0)
    }

    /// The cross product, positive if `other` points to the left. Without slips its sign is exact.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        let (u, v) = (self.vector(), other.vector());
        let (plus, minus) = (u.x * v.y, u.y * v.x);
        // Each product has been through at most five roundings, of half an epsilon each.
        let certain = (plus - minus).abs() >= rounding(plus.abs() + minus.abs());
        if certain { plus - minus } else { self.cross_closely(other) }
    }

    /// The dot product, with a sign as good as [`cross`](Self::cross)'s.
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.cross(other.turned_left())
    }

    /// The cross product in twice the precision, for when its size matters and the arrows may be nearly parallel.
    #[inline]
    pub fn precise_cross(self, other: Self) -> f64 {
        let ([u, u_rest], [v, v_rest]) = (self.split(), other.split());
        let plain = |p: Coord, q: Coord| p.x * q.y - p.y * q.x;
        let minus = u.y * v.x;
        let leading = u.x.mul_add(v.y, -minus) - u.y.mul_add(v.x, -minus);
        leading + (plain(u, v_rest) + plain(u_rest, v) + plain(u_rest, v_rest))
    }

    #[cold]
    fn cross_closely(self, other: Self) -> f64 {
        if self.slip != Coord::zero() || other.slip != Coord::zero() {
            return self.precise_cross(other);
        }
        // With the arrows on two levels one apart, their cross product is the volume that their ends span.
        let at = |p: Coord, z: f64| robust::Coord3D { x: p.x, y: p.y, z };
        robust::orient3d(at(self.to, 0.0), at(other.to, 1.0), at(other.from, 1.0), at(self.from, 0.0))
    }

    #[inline]
    fn vector(self) -> Coord {
        self.to - self.from + self.slip
    }

    /// The rounded difference of the ends, and the rest of the vector.
    #[inline]
    fn split(self) -> [Coord; 2] {
        let rounded = self.to - self.from;
        let from_part = self.to - rounded;
        [rounded, (self.to - (rounded + from_part)) + (from_part - self.from) + self.slip]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_of_nearly_parallel_arrows_equal_integer_arithmetic() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let [x, y, far] = [(); 3].map(|()| rng.i64(-1 << 51..1 << 51));
            let (dx, dy) = (rng.i64(-1..=1), rng.i64(-1..=1));
            let near = x + rng.i64(-2..=2);
            let y = if rng.bool() { y } else { near };
            let point = |x: i64, y: i64| Point::from(Coord { x: x as f64, y: y as f64 });
            let u = Arrow::new(point(0, far), point(x, far + y));
            let v = Arrow::new(point(far, 0), point(far + x + dx, y + dy));
            let exact = i128::from(x) * i128::from(dy) - i128::from(y) * i128::from(dx);
            assert_eq!(u.cross(v).partial_cmp(&0.0), Some(exact.cmp(&0)));
            assert!((u.precise_cross(v) - exact as f64).abs() <= 1.0);
        }
    }
}
