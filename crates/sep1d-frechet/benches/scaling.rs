//! Time a vertex as the curves grow, and the two structures for the prefix query side by side.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use fastrand::Rng;
use geoleash_shapes::Separated;
use sep1d_frechet::{FreeSpace, PrefixIndex, Prefixes, distance, matching};

/// Vertices on both curves together.
const SIZES: [usize; 4] = [100, 10_000, 100_000, 1_000_000];

fn scaling(c: &mut Criterion) {
    for (name, roughness) in Separated::KINDS {
        let mut group = c.benchmark_group(name);
        group.sample_size(10);
        for size in SIZES {
            let Separated { r, b, starts, ends } = Separated::new(size, roughness);
            // At the Fréchet distance the free space is only just connected.
            let delta = distance(&r, &b).unwrap();
            let propagate = |index| FreeSpace::new(&r, &b, delta)?.with_prefix_index(index).propagate(&starts, &ends);

            let id = |name| BenchmarkId::new(name, size);
            group.throughput(Throughput::Elements(size as u64));
            group.bench_function(id("distance"), |bench| bench.iter(|| distance(black_box(&r), &b)));
            group.bench_function(id("matching"), |bench| bench.iter(|| matching(black_box(&r), &b)));
            group.bench_function(id("propagate"), |bench| bench.iter(|| propagate(PrefixIndex::Rmq)));
            if size <= 100_000 {
                let id = id("propagate on the persistent tree");
                group.bench_function(id, |bench| bench.iter(|| propagate(PrefixIndex::PersistentTree)));
            }
        }
    }
}

fn prefix_query(c: &mut Criterion) {
    let rng = &mut Rng::with_seed(1);
    let values = Separated::new(200_000, 0.2).r;
    let mut group = c.benchmark_group("prefix");
    group.sample_size(10);
    for index in [PrefixIndex::Rmq, PrefixIndex::PersistentTree] {
        let id = |name| BenchmarkId::new(name, format!("{index:?}"));
        group.bench_function(id("build"), |bench| bench.iter(|| Prefixes::new(black_box(&values), index)));
        let prefixes = Prefixes::new(&values, index);
        group.bench_function(id("query"), |bench| {
            bench.iter(|| {
                let from = rng.usize(..values.len());
                prefixes.last_within(from, values[from] + 0.3 * rng.f64())
            })
        });
    }
}

criterion_group!(benches, scaling, prefix_query);
criterion_main!(benches);
