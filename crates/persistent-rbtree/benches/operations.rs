//! Each operation on a random key, beside the persistent tree of `rpds`, and the standard library's map, which must be
//! cloned to keep a version.

use std::collections::BTreeMap;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use persistent_rbtree::{Summary, Tree};
use rpds::RedBlackTreeMapSync;

#[derive(Clone)]
struct Count(u32);

impl Summary<u32, u32> for Count {
    fn of(_: &u32, _: &u32) -> Self {
        Self(1)
    }

    fn combine(&self, later: &Self) -> Self {
        Self(self.0 + later.0)
    }
}

fn operations(c: &mut Criterion) {
    for n in [10_000, 1_000_000] {
        let entries = (0..n).map(|key| (2 * key, key));
        let tree: Tree<u32, u32, Count> = entries.clone().collect();
        let peer: RedBlackTreeMapSync<u32, u32> = entries.clone().collect();
        let map: BTreeMap<u32, u32> = entries.collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let mut key = || 2 * rng.u32(..n);

        let id = |name| BenchmarkId::new(name, n);
        let mut group = c.benchmark_group("tree");
        group.bench_function(id("insert"), |b| b.iter(|| tree.insert(key() + 1, 0)));
        group.bench_function(id("remove"), |b| b.iter(|| tree.remove(&key())));
        group.bench_function(id("get"), |b| b.iter(|| tree.get(&key())));
        group.bench_function(id("search"), |b| {
            b.iter(|| {
                let rank = key() / 2;
                tree.search(|count| count.0 > rank)
            })
        });
        group.bench_function(id("range"), |b| b.iter(|| tree.range(key()..).take(100).last()));
        group.bench_function(id("successor"), |b| b.iter(|| tree.successor(&key())));
        group.bench_function(id("rpds insert"), |b| b.iter(|| peer.insert(key() + 1, 0)));
        group.bench_function(id("rpds remove"), |b| b.iter(|| peer.remove(&key())));
        group.bench_function(id("rpds get"), |b| b.iter(|| peer.get(&key())));
        group.bench_function(id("rpds range"), |b| b.iter(|| peer.range(key()..).take(100).last()));
        group.bench_function(id("rpds successor"), |b| b.iter(|| peer.range(key() + 1..).next()));
        group.bench_function(id("BTreeMap get"), |b| b.iter(|| map.get(&key())));
        group.bench_function(id("BTreeMap clone and insert"), |b| b.iter(|| map.clone().insert(key() + 1, 0)));
    }
}

criterion_group!(benches, operations);
criterion_main!(benches);
