//! Building and querying, on uniformly random doubles and ranges.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rmq::RangeMin;

fn queries(c: &mut Criterion) {
    for n in [10_000, 1_000_000] {
        let mut rng = fastrand::Rng::with_seed(1);
        let values: Vec<f64> = (0..n).map(|_| rng.f64()).collect();
        let least = RangeMin::new(&values);
        let mut range = || {
            let (i, j) = (rng.usize(..n), rng.usize(..n));
            i.min(j)..=i.max(j)
        };
        // About ten values are this small, so the answers lie far into the ranges.
        let threshold = 10.0 / n as f64;

        let id = |name| BenchmarkId::new(name, n);
        let mut group = c.benchmark_group("rmq");
        group.bench_function(id("new"), |b| b.iter(|| RangeMin::new(black_box(&values))));
        group.bench_function(id("extreme"), |b| b.iter(|| least.extreme(range())));
        group.bench_function(id("extreme by scan"), |b| b.iter(|| values[range()].iter().copied().reduce(f64::min)));
        group.bench_function(id("first_within"), |b| b.iter(|| least.first_within(range(), &threshold)));
        group.bench_function(id("first_within by scan"), |b| {
            b.iter(|| values[range()].iter().position(|&value| value <= threshold))
        });
    }
}

criterion_group!(benches, queries);
criterion_main!(benches);
