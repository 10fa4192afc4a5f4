//! Seeded pairs of surveys of one line.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::{Coord, LineString};

pub struct Pair {
    pub name: String,
    pub lines: [LineString; 2],
    /// Whether neither line can meet itself, nor the other out of order.
    pub orderly: bool,
}

/// Two lines from left to right.
type Family = fn(&mut Rng) -> [Vec<Coord>; 2];

const FAMILIES: [(&str, Family, bool); 7] = [
    ("waves", waves, true),
    ("shared", shared, true),
    ("pixels", pixels, true),
    ("tangent", tangent, true),
    ("meanders", meanders, false),
    ("scribbles", scribbles, false),
    ("rings", rings, true),
];

/// A pair of each family in turn, often turned, scaled, far from the origin or drawn backward.
pub fn pair(seed: u64) -> Pair {
    let mut rng = Rng::with_seed(seed);
    let (name, family, orderly) = FAMILIES[seed as usize % FAMILIES.len()];
    let lines = family(&mut rng);
    let angle = if rng.bool() { 0.0 } else { rng.f64() * TAU };
    let scale = [1.0, 1.0, 30.0, 0.1][rng.usize(..4)];
    let offset = Coord::from([(0.0, 0.0), (3e5, -1.7e6), (5e7, 5e7)][rng.usize(..3)]);
    let lines = lines.map(|mut points| {
        if rng.bool() {
            points.reverse();
        }
        points.into_iter().map(|p| (heading(angle) * p.x + heading_left(angle) * p.y) * scale + offset).collect()
    });
    Pair { name: format!("{name} {seed}"), lines, orderly }
}

fn heading(angle: f64) -> Coord {
    Coord { x: angle.cos(), y: angle.sin() }
}

fn heading_left(angle: f64) -> Coord {
    Coord { x: -angle.sin(), y: angle.cos() }
}

/// A sum of three sine waves with a period of 1, of about the given height.
fn wave(rng: &mut Rng, height: f64) -> impl Fn(f64) -> f64 + use<> {
    let terms = [(); 3].map(|()| (f64::from(rng.u8(1..7)), rng.f64() * TAU, rng.f64() * height / 2.0));
    move |t| terms.iter().map(|(periods, phase, height)| height * (TAU * periods * t + phase).sin()).sum()
}

/// Two graphs with their own vertices and ends.
fn waves(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let base = wave(rng, 4.0);
    [(); 2].map(|()| {
        let (own, count, from, to) = (wave(rng, 2.0), rng.u32(8..60), rng.f64() * 0.2, 1.0 - rng.f64() * 0.2);
        let along = (0..=count).map(|k| from + (to - from) * f64::from(k) / f64::from(count));
        along.map(|t| Coord { x: 100.0 * t, y: base(t) + own(t) }).collect()
    })
}

/// Whole coordinates, with runs of shared vertices, and vertices of one line inside edges of the other.
fn shared(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let (mut lines, mut same, count) = ([Vec::new(), Vec::new()], true, rng.u32(6..50));
    for k in 0..=count {
        let (y, end) = (rng.i8(-1..=1), k == 0 || k == count);
        same ^= rng.u8(..3) == 0;
        for line in &mut lines {
            let y = if same || end { y } else { rng.i8(-2..=2) };
            if end || rng.u8(..5) > 0 {
                line.push(Coord { x: f64::from(4 * k), y: f64::from(y) });
            }
        }
    }
    lines
}

/// The upper outlines of two sets of columns of pixels, with a vertex at every pixel's corner or only at the turns.
fn pixels(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let (base, count, dense) = (wave(rng, 4.0), rng.i32(12..50), rng.bool());
    [(); 2].map(|()| {
        let (own, mut line, mut y) = (wave(rng, 1.5), vec![Coord::zero()], 0);
        for x in 1..=count {
            line.push(Coord { x: f64::from(x), y: f64::from(y) });
            let t = f64::from(x) / 50.0;
            let next = if x < count - 1 { (base(t) - base(0.0) + own(t) + rng.f64() - 0.5).round() as i32 } else { 0 };
            while y != next {
                y += (next - y).signum();
                if dense || y == next {
                    line.push(Coord { x: f64::from(x), y: f64::from(y) });
                }
            }
        }
        line
    })
}

/// One line, and the same with more vertices, which are moved by anything from a thousandth down to nothing.
fn tangent(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let [old, _] = waves(rng);
    let size = 10_f64.powf(-3.0 - 14.0 * rng.f64());
    let mut new = vec![old[0]];
    for edge in old.windows(2) {
        for t in [rng.f64() / 2.0, 0.5 + rng.f64() / 2.0, 1.0] {
            let nudge = Coord { x: rng.f64() - 0.5, y: rng.f64() - 0.5 } * size * 10_f64.powf(-2.0 * rng.f64());
            new.push(edge[0] + (edge[1] - edge[0]) * t + nudge);
        }
    }
    [old, new]
}

/// A river whose heading swings past a right angle, and the same after it has drifted.
fn meanders(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let (swing, bends, mut at) = (1.0 + rng.f64(), 1.0 + 3.0 * rng.f64(), Coord::zero());
    let step = |k: u32| {
        at = at + heading(swing * (TAU * bends * f64::from(k) / 80.0).sin());
        at
    };
    let old: Vec<Coord> = (0..80).map(step).collect();
    let (x, y) = (wave(rng, 1.5), wave(rng, 1.5));
    let new = old.iter().zip(0..).map(|(&p, k)| p + [&x, &y].map(|wave| wave(f64::from(k) / 160.0)).into()).collect();
    [old, new]
}

/// Lines so rough that they cross themselves, half of them on a grid where they also touch and double back.
fn scribbles(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let (count, rough, grid) = (rng.u32(20..50), 1.0 + 2.0 * rng.f64(), rng.bool());
    [(); 2].map(|()| {
        let mut jitter = |v: f64| Some(v + rough * (rng.f64() - 0.5)).map_or(v, |v| if grid { v.round() } else { v });
        let inner: Vec<Coord> = (1..count).map(|k| Coord { x: jitter(f64::from(k)), y: jitter(0.0) }).collect();
        [vec![Coord { x: -2.0, y: 0.0 }], inner, vec![Coord { x: f64::from(count + 2), y: 0.0 }]].concat()
    })
}

/// Two star-shaped rings that start anywhere. They cross, or one lies in the other.
fn rings(rng: &mut Rng) -> [Vec<Coord>; 2] {
    let base = wave(rng, 6.0);
    [(); 2].map(|()| {
        let (own, count, start, radius) = (wave(rng, 2.0), rng.u32(12..60), rng.f64(), 28.0 + 6.0 * rng.f64());
        let along = (0..count).chain([0]).map(|k| start + f64::from(k) / f64::from(count));
        along.map(|t| heading(TAU * t) * (radius + base(t) + own(t))).collect()
    })
}
