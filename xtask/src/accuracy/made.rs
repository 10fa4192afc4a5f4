//! Seeded rivers, drawn round a line of known length with a known width of water.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};
use fastrand::Rng;
use geo::{BooleanOps, BoundingRect, Intersects, unary_union};
use geo_types::{Coord, LineString, Polygon, Rect};
use geoleash::poly::plane::{distance, left, length};

/// Vertices of a bank to each width of its length.
const DENSITY: f64 = 8.0;
/// The widths of river that one arm, bay or tributary has to itself. As many are left plain at each end.
const REACH: f64 = 7.0;

/// How the shore is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Edges {
    Smooth,
    /// Traced from a mask by the product.
    Mask,
    /// Along the corners of pixels, as a GIS makes polygons of a mask.
    Stairs,
}

pub struct River {
    pub water: Polygon,
    /// Points along the middle of the main channel, each with the width of all the water across the river there.
    middle: Vec<(Coord, f64)>,
}

/// One step along the river. Lengths across it are in widths, and positive to the left.
#[derive(Clone, Copy)]
struct Step {
    point: Coord,
    left: Coord,
    /// The right and the left bank of the main channel, and how far other water reaches beyond each.
    banks: [f64; 2],
    beyond: [f64; 2],
    /// The land between the main channel and that water.
    island: f64,
}

impl Step {
    fn at(&self, across: f64) -> Coord {
        self.point + self.left * across
    }
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// A width of 3 to 1,000 metres, and a place in a UTM zone.
pub fn scale_and_origin(rng: &mut Rng) -> (f64, Coord) {
    (10f64.powf(between(rng, 0.5, 3.0)), Coord { x: 6e5 * rng.f64(), y: 6e6 * rng.f64() })
}

impl River {
    /// Its tributaries are from 4 to `longest` widths long.
    pub fn new(seed: u64, edges: Edges, longest: f64) -> Result<Self> {
        let rng = &mut Rng::with_seed(seed);
        let mut steps = meanders(rng);
        let (mut islands, mut mouths) = (Vec::new(), Vec::new());
        let reach = (REACH * DENSITY) as usize;
        for first in (reach..steps.len() - 2 * reach).step_by(reach) {
            let steps = &mut steps[first..first + reach];
            match rng.u8(..4) {
                0 => islands.push(add_arm(rng, steps)),
                1 => add_bay(rng, steps),
                2 => mouths.push(steps[reach / 2]),
                _ => {}
            }
        }
        let right = steps.iter().map(|step| step.at(step.banks[0] - step.beyond[0]));
        let left = steps.iter().rev().map(|step| step.at(step.banks[1] + step.beyond[1]));
        let mut water = Polygon::new(right.chain(left).collect(), islands);
        for mouth in mouths {
            water = with_tributary(rng, water, mouth, longest);
        }
        let pixel = 1.0 / between(rng, 20.0, 40.0);
        water = if edges == Edges::Smooth { water } else { in_pixels(&water, pixel, edges, false)? };

        let (width, origin) = scale_and_origin(rng);
        let wet = |step: &Step| step.banks[1] - step.banks[0] + step.beyond[0] + step.beyond[1] - step.island;
        let middle = |step: &Step| (origin + step.at(step.banks[0].midpoint(step.banks[1])) * width, wet(step) * width);
        let water = geo::MapCoords::map_coords(&water, |p| origin + p * width);
        Ok(Self { water, middle: steps.iter().map(middle).collect() })
    }

    pub fn length(&self) -> f64 {
        length(&self.middle.iter().map(|step| step.0).collect::<Vec<_>>())
    }

    /// The width of the water across the river, at the nearest point of its middle.
    pub fn wet_width(&self, p: Coord) -> f64 {
        self.middle.iter().min_by(|s, t| distance(s.0, p).total_cmp(&distance(t.0, p))).map_or(f64::NAN, |step| step.1)
    }
}

/// A river about 1 wide, whose heading swings like a sine. Its sinuosity is up to 1.8.
fn meanders(rng: &mut Rng) -> Vec<Step> {
    let [swing, bend, pool] = [(0.0, 1.4), (14.0, 28.0), (6.0, 20.0)].map(|(low, high)| between(rng, low, high));
    let [heading, phase, pool_phase] = [(); 3].map(|()| TAU * rng.f64());
    let mut point = Coord::zero();
    let step = |k: usize| {
        let station = k as f64 / DENSITY;
        let (y, x) = (heading + swing * (TAU * station / bend + phase).sin()).sin_cos();
        let (ahead, half) = (Coord { x, y }, 0.5 + 0.075 * (TAU * station / pool + pool_phase).sin());
        point = point + ahead / DENSITY;
        Step {
            point: point - ahead / (2.0 * DENSITY),
            left: left(ahead),
            banks: [-half, half],
            beyond: [0.0; 2],
            island: 0.0,
        }
    };
    (0..(between(rng, 4.0, 10.0) * REACH * DENSITY) as usize).map(step).collect()
}

/// Parts a fifth to two fifths of the water from the rest, on the outside of the bend, and gives the island between.
fn add_arm(rng: &mut Rng, steps: &mut [Step]) -> LineString {
    let (share, thickness) = (between(rng, 0.2, 0.4), between(rng, 0.2, 0.7));
    let turns_left = geoleash::poly::plane::cross(steps[0].left, steps[steps.len() - 1].left) > 0.0;
    let (side, outward) = if turns_left { (0, -1.0) } else { (1, 1.0) };
    let (last, mut shores) = (steps.len() - 1, [Vec::new(), Vec::new()]);
    for (k, step) in steps.iter_mut().enumerate() {
        let arm = share * (step.banks[1] - step.banks[0]);
        step.island = thickness * (PI * k as f64 / last as f64).sin().powi(2);
        step.banks[side] -= outward * arm;
        step.beyond[side] = arm + step.island;
        shores[0].push(step.at(step.banks[side]));
        shores[1].extend((0 < k && k < last).then(|| step.at(step.banks[side] + outward * step.island)));
    }
    shores[0].iter().chain(shores[1].iter().rev()).copied().collect()
}

/// A bay of up to half a width, which is part of the river.
fn add_bay(rng: &mut Rng, steps: &mut [Step]) {
    let (side, depth, span) = (rng.usize(..2), between(rng, 0.1, 0.5), (between(rng, 0.5, 2.0) * DENSITY) as usize);
    for (k, step) in steps[..=span].iter_mut().enumerate() {
        step.beyond[side] = depth * (PI * k as f64 / span as f64).sin();
    }
}

/// Adds a winding tributary of up to 0.6 widths, at 45° to 135°. It is drawn again if it meets other water.
fn with_tributary(rng: &mut Rng, water: Polygon, mouth: Step, longest: f64) -> Polygon {
    loop {
        let (half, reach) = (between(rng, 0.075, 0.3), between(rng, 4.0, longest));
        let [slant, swing] = [PI / 4.0, 0.4].map(|most| between(rng, -most, most));
        let heading = mouth.left.y.atan2(mouth.left.x) + slant + if rng.bool() { PI } else { 0.0 };
        let mut point = mouth.point;
        let step = |k: usize| {
            let (y, x) = (heading + swing * (k as f64 / DENSITY).sin()).sin_cos();
            point = point + Coord { x, y } / DENSITY;
            (point, left(Coord { x, y }))
        };
        let steps: Vec<(Coord, Coord)> = (0..(reach * DENSITY) as usize).map(step).collect();
        let band = |steps: &[(Coord, Coord)], half: f64| {
            let back = steps.iter().rev().map(|&(p, across)| p + across * half);
            Polygon::new(steps.iter().map(|&(p, across)| p - across * half).chain(back).collect(), Vec::new())
        };
        // From three widths on it is well clear of the river, and before that it shuts no land in.
        let joined = water.union(&band(&steps, half)).0.swap_remove(0);
        let is_clear = !water.intersects(&band(&steps[3 * DENSITY as usize..], half + 0.25));
        if is_clear && joined.interiors().len() == water.interiors().len() {
            return joined;
        }
    }
}

/// The largest body of the pixels whose centres are in the water. A cropped image has no dry margin.
pub fn in_pixels(water: &Polygon, pixel: f64, edges: Edges, is_cropped: bool) -> Result<Polygon> {
    let bounds = water.bounding_rect().context("there is no water")?;
    let (margin, spare) = if is_cropped { (0.0, 0) } else { (pixel, 3) };
    let corner = bounds.min() - Coord { x: margin, y: margin };
    let [columns, rows] = [bounds.width(), bounds.height()].map(|side| (side / pixel) as usize + spare);
    let shores: Vec<_> = [water.exterior()].into_iter().chain(water.interiors()).flat_map(LineString::lines).collect();
    let runs = |row: usize| {
        let y = corner.y + (row as f64 + 0.5) * pixel;
        let crossed = shores.iter().filter(|edge| (edge.start.y > y) != (edge.end.y > y));
        let column = |x: f64| columns.min(((x - corner.x) / pixel).round() as usize);
        let mut ends: Vec<usize> = crossed.map(|e| column(e.start.x + (y - e.start.y) * e.dx() / e.dy())).collect();
        ends.sort_unstable();
        ends.chunks(2).map(|run| run[0]..run[1]).filter(|run| !run.is_empty()).collect::<Vec<_>>()
    };
    let bodies = if edges == Edges::Mask {
        let mut options = geoleash_mask::Options::default();
        options.transform = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
        let mut tracer = geoleash_mask::Tracer::new(columns, options);
        for row in 0..rows {
            let mut values = vec![0.0; columns];
            runs(row).into_iter().for_each(|run| values[run].fill(1.0));
            tracer.row(&values)?;
        }
        tracer.finish()?
    } else {
        let run =
            |row: f64, run: std::ops::Range<usize>| Rect::new((run.start as f64, row), (run.end as f64, row + 1.0));
        let each = (0..rows).flat_map(|row| runs(row).into_iter().map(move |own| run(row as f64, own).to_polygon()));
        unary_union(&each.collect::<Vec<_>>()).0
    };
    let largest = bodies.iter().max_by_key(|body| body.exterior().0.len()).context("no pixel is wet")?;
    Ok(geo::MapCoords::map_coords(largest, |p| corner + p * pixel))
}
