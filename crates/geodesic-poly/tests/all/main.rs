//! The public queries against slow, plain twins.

mod leashes;
mod outlines;
mod polygons;
mod positions;
mod separators;
mod voronoi;
mod waters;

use geo_types::{Coord, LineString};
use geodesic_poly::{Leashes, Outline};
use geoleash_shapes::Shape;

fn line(points: &[(f64, f64)]) -> LineString {
    points.iter().copied().collect()
}

fn prepare(shape: &Shape) -> Leashes {
    Outline::new(&shape.a, &shape.b).and_then(Leashes::new).unwrap_or_else(|error| panic!("{}: {error}", shape.name))
}

fn gap(p: Coord, q: Coord) -> f64 {
    (p.x - q.x).hypot(p.y - q.y)
}

fn length(path: &[Coord]) -> f64 {
    path.windows(2).map(|pair| gap(pair[0], pair[1])).sum()
}

/// Equal but for rounding, which grows with the coordinates.
#[track_caller]
fn assert_close(found: f64, expected: f64, shape: &Shape) {
    let allowed = 1e-12 * expected + 8.0 * f64::EPSILON * shape.magnitude();
    assert!((found - expected).abs() <= allowed, "{}: {found} for {expected}", shape.name);
}

/// The least value of a convex function on [0, 1].
fn least(f: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..100 {
        let third = (high - low) / 3.0;
        if f(low + third) < f(high - third) { high -= third } else { low += third }
    }
    f(low).min(f(0.0)).min(f(1.0))
}
