//! Building and querying on uniformly random values, beside `vers-vecs`, whose `FastRmq` also takes linear memory.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rmq::RangeMin;
use vers_vecs::FastRmq;

fn queries(c: &mut Criterion) {
    for n in [10_000, 1_000_000] {
        let mut rng = fastrand::Rng::with_seed(1);
        let values: Vec<u64> = (0..n).map(|_| rng.u64(..)).collect();
        let (least, peer) = (RangeMin::new(&values), FastRmq::from_vec(values.clone()));
        let mut range = |longest: usize| {
            let length = rng.usize(1..=longest);
            let first = rng.usize(..=n - length);
            (first, first + length - 1)
        };

        let id = |name: &str| BenchmarkId::new(name, n);
        let mut group = c.benchmark_group("rmq");
        group.bench_function(id("new"), |b| b.iter(|| RangeMin::new(black_box(&values))));
        group.bench_function(id("new and a long range"), |b| b.iter(|| RangeMin::new(black_box(&values)).extreme(..)));
        group.bench_function(id("new by vers-vecs"), |b| {
            b.iter_batched(|| values.clone(), FastRmq::from_vec, criterion::BatchSize::LargeInput)
        });
        for (lengths, longest) in [("up to 8", 8), ("up to 64", 64), ("up to 1000", 1000), ("any", n)] {
            group.bench_function(id(&format!("first_extreme, {lengths}")), |b| {
                b.iter(|| {
                    let (first, last) = range(longest);
                    least.first_extreme(first..=last)
                })
            });
            group.bench_function(id(&format!("first_extreme, {lengths}, by vers-vecs")), |b| {
                b.iter(|| {
                    let (first, last) = range(longest);
                    peer.range_min(first, last)
                })
            });
        }

        // About ten values are this small, so the answers lie far into the slice.
        let threshold = u64::MAX / n as u64 * 10;
        group.bench_function(id("first_within"), |b| b.iter(|| least.first_within(range(1).0.., &threshold)));
        group.bench_function(id("first_within by scan"), |b| {
            b.iter(|| values[range(1).0..].iter().position(|&value| value <= threshold))
        });
    }
}

criterion_group!(benches, queries);
criterion_main!(benches);
