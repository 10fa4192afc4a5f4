//! Time a vertex as the polygon grows. Building the outline is not included.
//!
//! Beside it are the general exact method, and the discrete distance of `geo`, which is quadratic.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use geo::Euclidean;
use geo::line_measures::FrechetDistance;
use geodesic_poly::{Leashes, Outline};
use geoleash_shapes::Convex;

fn calipers(c: &mut Criterion) {
    for (name, family) in Convex::ALL {
        let mut group = c.benchmark_group(name);
        group.sample_size(10);
        for size in [10_000, 100_000, 1_000_000] {
            let (ring, [start, end]) = family.ring(size as usize);
            let outline = Outline::cut(&ring, start, end).unwrap();
            group.throughput(Throughput::Elements(size));
            group.bench_function(BenchmarkId::new("distance", size), |b| {
                b.iter(|| convex_frechet::distance(black_box(&outline)).unwrap())
            });
            group.bench_function(BenchmarkId::new("solve", size), |b| {
                b.iter(|| convex_frechet::solve(black_box(&outline)).unwrap())
            });
            group.bench_function(BenchmarkId::new("general", size), |b| {
                b.iter(|| geodesic_frechet::exact::distance(&Leashes::new(outline.clone()).unwrap()))
            });
            if size <= 10_000 {
                let [r, b] = [outline.a(), outline.b()].map(|curve| curve.to_line_string());
                group.bench_function(BenchmarkId::new("geo", size), |bench| {
                    bench.iter(|| Euclidean.frechet_distance(&r, &b))
                });
            }
        }
    }
}

criterion_group!(benches, calipers);
criterion_main!(benches);
