#![doc = include_str!("README.md")]

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use geodesic_frechet::exact;
use geodesic_poly::{Leashes, Outline, Polygon, Position, Side};
use geoleash_shapes::{Large, Shape};

const QUERIES: usize = 4096;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for family in [Large::Meander, Large::Lake, Large::Bend, Large::Rake] {
        let shape = family.shape(10_000);
        let bench = &mut Bench { criterion: &mut criterion, family };
        let leashes = prepare(&shape);
        preparation(bench, &shape, &leashes);
        queries(bench, &leashes);
        decision(bench, &leashes);
    }
    criterion.final_summary();
}

struct Bench<'a> {
    criterion: &'a mut Criterion,
    family: Large,
}

impl Bench<'_> {
    fn time<T>(&mut self, group: &str, elements: usize, mut work: impl FnMut() -> T) {
        let mut group = self.criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(elements as u64));
        group.bench_function(self.family.name(), |bencher| bencher.iter(&mut work));
    }

    fn time_each(&mut self, group: &str, pairs: &[(Position, Position)], query: impl Fn(Position, Position) -> f64) {
        self.time(group, pairs.len(), || black_box(pairs).iter().map(|&(a, b)| query(a, b)).sum::<f64>());
    }
}

fn prepare(shape: &Shape) -> Leashes {
    Outline::new(&shape.a, &shape.b).and_then(Leashes::new).expect("the families are valid")
}

fn preparation(bench: &mut Bench, shape: &Shape, leashes: &Leashes) {
    let (ring, vertices) = (shape.ring(), leashes.polygon().vertices().len());
    bench.time("triangulation", vertices, || Polygon::new(black_box(&ring)));
    bench.time("tree", vertices, || leashes.polygon().shortest_path_tree_from_vertex(black_box(0)));
    bench.time("prepare", vertices, || prepare(black_box(shape)));
}

fn queries(bench: &mut Bench, leashes: &Leashes) {
    let (n, m) = (leashes.curve(Side::A).edges(), leashes.curve(Side::B).edges());
    let mut rng = fastrand::Rng::with_seed(1);
    let random: Vec<_> =
        (0..QUERIES).map(|_| (Position::vertex(rng.usize(..n)), Position::vertex(rng.usize(..m)))).collect();
    // The cells of an optimal matching, in order, are the ones that a sweep asks about.
    let matching = exact::matching(leashes, &exact::distance(leashes));
    let corner = |place: Position, edges: usize| Position::vertex(place.index().min(edges - 1));
    let matched: Vec<_> = matching.steps().iter().map(|&(a, b)| (corner(a, n), corner(b, m))).collect();
    let inside: Vec<_> =
        matched.iter().map(|(a, b)| (Position::new(a.index(), 0.3), Position::new(b.index(), 0.6))).collect();

    for (group, pairs) in [("leash/random", &random), ("leash/matched", &matched), ("leash/inside_edges", &inside)] {
        bench.time_each(group, pairs, |a, b| leashes.length(a, b));
    }
    bench.time_each("wall", &matched, |a, b| leashes.to_edge(Side::A, a, b.index()).distance);
    bench.time_each("floor", &matched, |a, b| leashes.to_edge(Side::B, b, a.index()).distance);
    bench.time("nearest", n + 1, || leashes.nearest_to_vertices(black_box(Side::A)));
}

fn decision(bench: &mut Bench, leashes: &Leashes) {
    let (distance, vertices) = (exact::distance(leashes).value, leashes.polygon().vertices().len());
    for (group, factor) in [("decide/yes", 1.0 + 1e-9), ("decide/no", 1.0 - 1e-9)] {
        bench.time(group, vertices, || exact::decide(leashes, black_box(factor * distance)));
    }
}
