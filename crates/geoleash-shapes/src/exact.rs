//! Exact predicates, also for points inside an edge, whose coordinates no double can hold.

use geo_types::Coord;

/// 1 if `p`, `q`, `r` turn left, -1 if right, 0 if they are collinear.
pub(crate) fn turn(p: Coord, q: Coord, r: Coord) -> i8 {
    let convert = |p: Coord| robust::Coord { x: p.x, y: p.y };
    sign(robust::orient2d(convert(p), convert(q), convert(r)))
}

fn sign(value: f64) -> i8 {
    i8::from(value > 0.0) - i8::from(value < 0.0)
}

/// The point `from + fraction * (to - from)`, unrounded.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub from: Coord,
    pub to: Coord,
    pub fraction: f64,
}

impl Point {
    pub fn at(vertex: Coord) -> Self {
        Self { from: vertex, to: vertex, fraction: 0.0 }
    }

    pub fn rounded(self) -> Coord {
        self.from + self.step()
    }

    /// Far from the origin this loses no digits, because it subtracts the vertices first.
    pub fn distance(self, other: Self) -> f64 {
        let d = self.minus(other);
        d.x.hypot(d.y)
    }

    /// As [`turn`].
    pub fn turn(self, q: Self, r: Self) -> i8 {
        if [self, q, r].iter().all(|p| p.fraction == 0.0) {
            return turn(self.from, q.from, r.from);
        }
        let (u, v) = (q.minus(self), r.minus(self));
        let size =
            |p: Self| [p.from - self.from, p.step(), self.step()].iter().map(|d| d.x.abs() + d.y.abs()).sum::<f64>();
        let estimate = u.x * v.y - u.y * v.x;
        if estimate.abs() > 32.0 * f64::EPSILON * size(q) * size(r) {
            return sign(estimate);
        }
        let ([ux, uy], [vx, vy]) = (q.minus_exactly(self), r.minus_exactly(self));
        Sum::new(ux.times(&vy).chain(uy.times(&vx).map(|term| -term))).sign()
    }

    /// Whether this point, collinear with `p` and `q`, lies strictly between them.
    pub fn is_between(self, p: Self, q: Self) -> bool {
        let (u, v) = (p.minus_exactly(self), q.minus_exactly(self));
        u.iter().zip(&v).any(|(u, v)| u.sign() * v.sign() < 0)
    }

    fn step(self) -> Coord {
        (self.to - self.from) * self.fraction
    }

    fn minus(self, other: Self) -> Coord {
        (self.from - other.from) + (self.step() - other.step())
    }

    fn minus_exactly(self, other: Self) -> [Sum; 2] {
        let axes: [fn(Coord) -> f64; 2] = [|p| p.x, |p| p.y];
        axes.map(|axis| {
            let terms =
                |p: Self| [[axis(p.from), 0.0], product(p.fraction, axis(p.to)), product(-p.fraction, axis(p.from))];
            Sum::new(terms(self).into_iter().flatten().chain(terms(other).into_iter().flatten().map(|term| -term)))
        })
    }
}

/// An exact sum, as doubles that do not overlap, smallest first (Shewchuk's expansions).
struct Sum(Vec<f64>);

impl Sum {
    fn new(terms: impl Iterator<Item = f64>) -> Self {
        let mut parts: Vec<f64> = Vec::new();
        for mut carry in terms {
            for part in &mut parts {
                let sum = carry + *part;
                let taken = sum - carry;
                *part = (carry - (sum - taken)) + (*part - taken);
                carry = sum;
            }
            parts.push(carry);
            parts.retain(|&part| part != 0.0);
        }
        Self(parts)
    }

    fn times(&self, other: &Self) -> impl Iterator<Item = f64> {
        self.0.iter().flat_map(|&u| other.0.iter().flat_map(move |&v| product(u, v)))
    }

    fn sign(&self) -> i8 {
        self.0.last().map_or(0, |&part| sign(part))
    }
}

/// A rounded product and what the rounding lost.
fn product(u: f64, v: f64) -> [f64; 2] {
    [u * v, u.mul_add(v, -(u * v))]
}
