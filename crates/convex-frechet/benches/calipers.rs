//! Time a vertex as the polygon grows. Building the outline is not included.

use std::f64::consts::TAU;
use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use geo_types::{Coord, LineString};
use geodesic_poly::Outline;

/// A point of a closed curve, for a parameter in [0, 1).
type Boundary = fn(f64) -> Coord;

fn ellipse(t: f64) -> Coord {
    (3.0 * (TAU * t).cos(), (TAU * t).sin()).into()
}

/// Nearly all vertices are collinear, and nearly all edges have a parallel one.
fn rectangle(t: f64) -> Coord {
    let s = (4.0 * t).fract();
    [(3.0 * s, 0.0), (3.0, s), (3.0 - 3.0 * s, 1.0), (0.0, 1.0 - s)][(4.0 * t) as usize].into()
}

fn calipers(c: &mut Criterion) {
    for (name, boundary) in [("ellipse", ellipse as Boundary), ("rectangle", rectangle)] {
        let mut group = c.benchmark_group(name);
        group.sample_size(10);
        for size in [10_000, 100_000, 1_000_000] {
            let mut rng = fastrand::Rng::with_seed(1);
            let ring: LineString = (0..size).map(|k| boundary((k as f64 + 0.5 * rng.f64()) / size as f64)).collect();
            let outline = Outline::cut(&ring, boundary(0.1), boundary(0.55)).unwrap();
            group.throughput(Throughput::Elements(size));
            group.bench_function(BenchmarkId::new("distance", size), |b| {
                b.iter(|| convex_frechet::distance(black_box(&outline)).unwrap())
            });
            group.bench_function(BenchmarkId::new("solve", size), |b| {
                b.iter(|| convex_frechet::solve(black_box(&outline)).unwrap())
            });
        }
    }
}

criterion_group!(benches, calipers);
criterion_main!(benches);
