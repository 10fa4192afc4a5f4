//! Time a vertex as the polygon grows. Building the outline is not included.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use geodesic_poly::Outline;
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
        }
    }
}

criterion_group!(benches, calipers);
criterion_main!(benches);
