//! Time a vertex as the curves grow, and the two structures for the prefix query side by side.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use fastrand::Rng;
use sep1d_frechet::{FreeSpace, PrefixIndex, Prefixes, distance, matching};

/// Vertices on both curves together.
const SIZES: [usize; 4] = [100, 10_000, 100_000, 1_000_000];

/// The distance from an anchor to a bank that passes it, with `roughness` as the share of noise.
fn bank(rng: &mut Rng, len: usize, roughness: f64) -> Vec<f64> {
    let phase = 6.0 * rng.f64();
    let at = |t: f64| (t - 0.5).hypot(0.3) + 0.05 * (40.0 * t + phase).sin();
    (0..len).map(|i| at(i as f64 / len as f64) + roughness * rng.f64()).collect()
}

/// A descending chain with a point in every row and column, like the geodesics through one anchor.
fn chain(rng: &mut Rng, len: usize, shift: impl Fn(usize) -> usize) -> Vec<(usize, usize)> {
    let (mut i, mut j) = (0, len - 1);
    let mut points = Vec::new();
    while i < len && j > 0 {
        points.push((shift(i), shift(j)));
        if rng.bool() { i += 1 } else { j -= 1 }
    }
    points
}

fn scaling(c: &mut Criterion) {
    for (name, roughness) in [("smooth", 0.0), ("rough", 0.2)] {
        let mut group = c.benchmark_group(name);
        group.sample_size(10);
        for size in SIZES {
            let (rng, len) = (&mut Rng::with_seed(1), size / 2);
            let (r, b) = (bank(rng, len, roughness), bank(rng, len, roughness));
            let starts = chain(rng, len, |k| k - k / 8);
            let ends = chain(rng, len, |k| k + (len - 1 - k) / 8);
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
    let values = bank(rng, 100_000, 0.2);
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
