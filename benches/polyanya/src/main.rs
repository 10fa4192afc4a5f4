//! Times `polyanya` for `cargo xtask bench`, whose `child.rs` describes the input and the output.
//!
//! The first shape is a polygon's rings. The second is a line through sites, and a line whose x are geoleash's lengths
//! from each site to the next. The argument is `prepare`, or `triangles` or `merged` for those paths on that kind of mesh.

use std::hint::black_box;
use std::io::{Read, stdin};

use cpu_time::ThreadTime;
use glam::{DVec2, Vec2};
use polyanya::{Mesh, Triangulation};

/// By what share two lengths of one path may differ, since `polyanya` rounds the vertices to `f32`.
const TOLERANCE: f32 = 1e-3;

fn main() {
    let task = std::env::args().nth(1).expect("a task is given");
    let [rings, lines] = read();
    // Near the origin, `f32` loses the fewest digits.
    let local = |line: &Vec<DVec2>| Vec::from_iter(line.iter().map(|&p| (p - rings[0][0]).as_vec2()));
    let (rings, sites) = (Vec::from_iter(rings.iter().map(local)), local(&lines[0]));
    if task == "prepare" {
        repeat(1.0, 0, || prepare(&rings, false));
    }
    let mesh = prepare(&rings, task == "merged");
    let is_found = |&k: &usize| {
        let (wanted, path) = (lines[1][k].x as f32, mesh.path(sites[k], sites[k + 1]));
        let excess = path.map_or(f32::INFINITY, |path| path.length / wanted - 1.0);
        assert!(excess >= -TOLERANCE, "path {k} is shorter than geoleash's");
        excess <= TOLERANCE
    };
    // A search that fails is slow, so each such pair counts at the mean time of the others. The answer is their number.
    let (all, found) = (lines[1].len(), Vec::from_iter((0..lines[1].len()).filter(is_found)));
    let paths = || found.iter().filter_map(|&k| mesh.path(sites[k], sites[k + 1])).count();
    repeat(all as f64 / found.len() as f64, all - found.len(), paths)
}

fn repeat<T>(scale: f64, answer: usize, work: impl Fn() -> T) -> ! {
    println!("ready polyanya 0.18.0");
    loop {
        let start = ThreadTime::now();
        black_box(work());
        println!("{} {answer}", scale * start.elapsed().as_secs_f64());
    }
}

fn prepare(rings: &[Vec<Vec2>], is_merged: bool) -> Mesh {
    let mut triangulation = Triangulation::from_outer_edges(&rings[0][1..]);
    triangulation.add_obstacles(rings[1..].iter().map(|ring| ring[1..].to_vec()));
    let mut mesh = triangulation.as_navmesh();
    while is_merged && mesh.merge_polygons() {}
    mesh.bake();
    mesh
}

fn read() -> [Vec<Vec<DVec2>>; 2] {
    let mut bytes = Vec::new();
    stdin().read_to_end(&mut bytes).expect("the input can be read");
    let mut numbers = bytes.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes));
    let mut number = || numbers.next().expect("the input is whole");
    [(); 2].map(|()| {
        let curves = 0..number() as usize;
        curves.map(|_| (0..number() as usize).map(|_| DVec2::new(number(), number())).collect()).collect()
    })
}
