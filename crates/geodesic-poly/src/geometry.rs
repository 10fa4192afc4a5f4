//! Exact predicates and plain measurements of points and segments.

use geo_types::Coord;

/// Positive if `c` is left of the line from `a` to `b`, negative if right, zero if on it. The sign is exact.
#[inline(always)]
pub(crate) fn orient(a: Coord, b: Coord, c: Coord) -> f64 {
    // The first stage of `robust::orient2d`, here so that it is inlined.
    let (left, right) = ((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x));
    let det = left - right;
    if det.abs() >= 2.0 * f64::EPSILON * (left + right).abs() { det } else { orient_closely(a, b, c) }
}

#[cold]
#[inline(never)]
fn orient_closely(a: Coord, b: Coord, c: Coord) -> f64 {
    let [a, b, c] = [a, b, c].map(|p| robust::Coord { x: p.x, y: p.y });
    robust::orient2d(a, b, c)
}

/// Like [`orient`], for the line through `origin` in `direction`, without rounding a second point of it.
pub(crate) fn side_of_ray(origin: Coord, direction: Coord, p: Coord) -> f64 {
    let lift = |p: Coord, z: f64| robust::Coord3D { x: p.x, y: p.y, z };
    robust::orient3d(lift(origin, 1.0), lift(direction, 0.0), lift(p, 1.0), lift(Coord::zero(), 0.0))
}

/// The order of the sweep: by x, then by y.
#[inline(always)]
pub(crate) fn precedes(p: Coord, q: Coord) -> bool {
    (p.x < q.x) | ((p.x == q.x) & (p.y < q.y))
}

#[inline(always)]
pub(crate) fn dot(u: Coord, v: Coord) -> f64 {
    u.x * v.x + u.y * v.y
}

#[inline(always)]
pub(crate) fn cross(u: Coord, v: Coord) -> f64 {
    u.x * v.y - u.y * v.x
}

/// The length of a vector. The limits on coordinates keep the squares in range.
#[inline(always)]
pub(crate) fn norm(v: Coord) -> f64 {
    dot(v, v).sqrt()
}

#[inline(always)]
pub(crate) fn lerp(p: Coord, q: Coord, fraction: f64) -> Coord {
    p + (q - p) * fraction
}

/// The distance from the tip of `offset` to the segment from the origin to `edge`, and the fraction where it is met.
#[inline(always)]
pub(crate) fn project(offset: Coord, edge: Coord) -> (f64, f64) {
    let (along, squared) = (dot(offset, edge), dot(edge, edge));
    if along <= 0.0 {
        (norm(offset), 0.0)
    } else if along >= squared {
        (norm(offset - edge), 1.0)
    } else {
        (cross(edge, offset).abs() / squared.sqrt(), along / squared)
    }
}

/// How far rounding can put a computed point of the segment from `p` to `q` off it.
pub(crate) fn rounding(p: Coord, q: Coord) -> f64 {
    4.0 * f64::EPSILON * p.x.abs().max(p.y.abs()).max(q.x.abs()).max(q.y.abs())
}

/// Whether a point is within the limits that keep predicates exact and squares in range.
#[inline(always)]
pub(crate) fn in_range(p: Coord) -> bool {
    let fits = |v: f64| (v.abs() <= 1e100) & ((v.abs() >= 1e-100) | (v == 0.0));
    fits(p.x) & fits(p.y)
}

/// The sum of two numbers, and what rounding took from it.
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// Where two segments meet, and whether they pass through each other there.
pub(crate) fn meeting([p, q]: [Coord; 2], [r, s]: [Coord; 2]) -> Option<(Coord, bool)> {
    let sides = [orient(r, s, p), orient(r, s, q), orient(p, q, r), orient(p, q, s)];
    let opposite = |u: f64, v: f64| (u < 0.0 && v > 0.0) || (u > 0.0 && v < 0.0);
    if opposite(sides[0], sides[1]) && opposite(sides[2], sides[3]) {
        return Some((lerp(p, q, sides[0] / (sides[0] - sides[1])), true));
    }
    let between = |u, v, w| !(precedes(w, u) && precedes(w, v) || precedes(u, w) && precedes(v, w));
    let ends = [(r, s, p), (r, s, q), (p, q, r), (p, q, s)];
    ends.into_iter()
        .zip(sides)
        .find(|&((u, v, w), side)| side == 0.0 && between(u, v, w))
        .map(|(end, _)| (end.2, false))
}
