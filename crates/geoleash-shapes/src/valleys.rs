//! Meandering rivers in floodplains as a flood map has them.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::{Coord, LineString};

use crate::{between, is_simple, polar, uniform, xy};

/// The largest swing of a meander from the valley's direction, in radians. It gives a sinuosity of 3.
const SWING: f64 = 1.81;
/// Vertices of a bank in one meander.
const STEPS: usize = 60;

/// A river that is made from its centerline, so that its true sections are known.
#[derive(Clone, Debug)]
pub struct Valley {
    /// The left bank, looking downstream.
    pub left: LineString,
    /// The right bank. The true section at each vertex leads to the same vertex of the left one.
    pub right: LineString,
    /// The outline of the floodplain: ragged, with side valleys, longer or shorter than the river, and here and there
    /// across a bank.
    pub floodplain: LineString,
    /// For each vertex of a bank, the direction of the valley there.
    pub headings: Vec<Coord>,
    /// The mean width of the river.
    pub width: f64,
}

impl Valley {
    /// One of two to five meanders, in any direction. Some are far from the origin, and some have the steps of pixels.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        loop {
            let meanders = uniform(&mut rng, 2.0, 5.0);
            let valley = Self::meandering(&mut rng, meanders);
            let ring: Vec<Coord> = valley.left.coords().chain(valley.right.coords().rev()).copied().collect();
            if is_simple(&ring) {
                return valley;
            }
        }
    }

    /// One of about so many vertices on each bank, with a sinuosity of 2.
    pub fn long(vertices: usize) -> Self {
        Self::swinging(&mut Rng::with_seed(0), vertices as f64 / STEPS as f64, 1.5, 0.0)
    }

    fn meandering(rng: &mut Rng, meanders: f64) -> Self {
        let (swing, bend) = (SWING * rng.f64().sqrt(), uniform(rng, -1.5, 1.5));
        let mut valley = Self::swinging(rng, meanders, swing, bend);
        let (turn, far) = (polar(1.0, uniform(rng, 0.0, TAU)), if rng.bool() { xy(5e5, 6e6) } else { xy(0.0, 0.0) });
        let turned = |p: Coord| xy(p.x * turn.x - p.y * turn.y, p.x * turn.y + p.y * turn.x);
        for p in [&mut valley.left, &mut valley.right, &mut valley.floodplain].into_iter().flat_map(|line| &mut line.0)
        {
            *p = turned(*p) + far;
        }
        valley.headings.iter_mut().for_each(|p| *p = turned(*p));
        if rng.u8(..4) == 0 {
            let on_grid = |p: &Coord| xy((p.x / 10.0).round() * 10.0, (p.y / 10.0).round() * 10.0);
            let corners: Vec<Coord> = valley.floodplain.coords().map(on_grid).collect();
            valley.floodplain =
                corners.windows(2).flat_map(|p| [p[0], xy(p[1].x, p[0].y)]).chain([corners[0]]).collect();
        }
        valley
    }

    /// A sine-generated curve of meanders that are 1,000 long, in a valley that turns by `bend` in all.
    fn swinging(rng: &mut Rng, meanders: f64, swing: f64, bend: f64) -> Self {
        let (count, step) = ((meanders * STEPS as f64) as usize, 1000.0 / STEPS as f64);
        let (width, skew) = (uniform(rng, 15.0, 45.0), uniform(rng, -0.15, 0.15) * swing);
        let phases: [f64; 3] = std::array::from_fn(|_| uniform(rng, 0.0, TAU));
        let (mut at, mut centres, mut banks) = (xy(0.0, 0.0), Vec::new(), [Vec::new(), Vec::new()]);
        for k in 0..=count {
            let phase = phases[0] + TAU * k as f64 / STEPS as f64;
            let swing = swing * (0.95 + 0.05 * (phases[1] + 0.37 * phase).sin());
            let heading = bend * k as f64 / count as f64 + swing * phase.sin() + skew * (3.0 * phase).cos();
            let half = polar(width / 2.0 * (1.0 + 0.2 * (phases[2] + 1.7 * phase).sin()), heading + TAU / 4.0);
            banks[0].push(at + half);
            banks[1].push(at - half);
            centres.push(at);
            at = at + polar(step, heading);
        }
        // The valley's axis is the mean of each meander, carried on straight beyond the first and the last.
        let means: Vec<Coord> =
            centres.windows(STEPS).map(|all| all.iter().fold(xy(0.0, 0.0), |sum, &p| sum + p) / STEPS as f64).collect();
        let pace = (means[STEPS / 2] - means[0]) / (STEPS / 2) as f64;
        let pace = pace.x.hypot(pace.y);
        let axis = |k: f64| {
            let inner = (k - STEPS as f64 / 2.0).clamp(0.0, (means.len() - 1) as f64).floor();
            let heading = bend * (k / count as f64).clamp(0.0, 1.0);
            (means[inner as usize] + polar(pace, heading) * (k - STEPS as f64 / 2.0 - inner), heading)
        };
        let belt = (0..=count).map(|k| (centres[k] - axis(k as f64).0, polar(1.0, axis(k as f64).1)));
        let belt = belt.map(|(way, down)| (way.x * down.y - way.y * down.x).abs()).fold(0.0, f64::max) + width;
        let [from, to] = [0.0, count as f64].map(|end| end + uniform(rng, -0.6, 0.6) * STEPS as f64);
        let mut ring = Vec::new();
        for side in [-1.0, 1.0] {
            let (reach, phase) = (belt * uniform(rng, 0.9, 1.5) + uniform(rng, 0.0, 200.0), uniform(rng, 0.0, TAU));
            let (start, mut side_valley) = (ring.len(), 0);
            for k in (0..(to - from) as usize).map(|k| from + k as f64) {
                side_valley = if rng.usize(..2 * STEPS) == 0 { between(rng, 3, 8) } else { side_valley.max(1) - 1 };
                let ragged = 1.0 + 0.2 * (phase + k / 13.0).sin() + uniform(rng, -0.04, 0.04);
                let (centre, heading) = axis(k);
                ring.push(
                    centre
                        + polar(reach * ragged + if side_valley > 0 { 300.0 } else { 0.0 }, heading + side * TAU / 4.0),
                );
            }
            if side > 0.0 {
                ring[start..].reverse();
            }
        }
        ring.push(ring[0]);
        let headings = (0..=count).map(|k| polar(1.0, axis(k as f64).1)).collect();
        let [left, right] = banks.map(LineString);
        Self { left, right, floodplain: LineString(ring), headings, width }
    }
}
