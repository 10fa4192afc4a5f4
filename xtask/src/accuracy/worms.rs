//! Rods and worms that touch each other, in an image with a label for each.

use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;
use geo_types::{Coord, Line};
use geoleash::poly::plane::{bounds, distance, left, length, nearest_on};
use geoleash_io::{Dataset, Selection};
use geoleash_survey::Options;
use geoleash_survey::questions::Centerline;
use rayon::prelude::*;

use super::made::between;
use super::{Answer, Score};

const TEST: &str = "the length and the median width are each within a pixel and 3%";
const FLOOR: f64 = 0.99;
/// The objects in one image.
const SIDE_BY_SIDE: usize = 4;
/// The edges of an object's middle line.
const STEPS: u32 = 40;

/// All that is within a radius of a line.
struct Worm {
    middle: Vec<Coord>,
    radius: f64,
}

pub fn score(seeds: Range<u64>, keep: Option<&Path>) -> Result<Score> {
    let judge = |seed: u64| {
        let (worms, folder) = (worms(&mut Rng::with_seed(seed)), tempfile::tempdir()?);
        let file = folder.path().join("labels.png");
        draw(&worms, &file)?;
        let outcomes = are_right(&worms, &file).with_context(|| format!("the worms of seed {seed}"))?;
        if let Some(keep) = keep.filter(|_| outcomes.contains(&false)) {
            std::fs::create_dir_all(keep)?;
            std::fs::copy(&file, keep.join(format!("worms_{seed}.png")))?;
        }
        Ok(outcomes)
    };
    let outcomes = seeds.into_par_iter().map(judge).collect::<Result<Vec<_>>>()?;
    Ok(Score::new("labelled rods and worms that touch", TEST, FLOOR, outcomes.concat()))
}

/// Each is 4 to 20 pixels wide and lies against the one before. Rods are 2 to 8 widths long, and worms 6 to 14.
fn worms(rng: &mut Rng) -> Vec<Worm> {
    let (width, is_rod) = (between(rng, 4.5, 18.0), rng.bool());
    let [heading, phase] = [(); 2].map(|()| TAU * rng.f64());
    // The bends are wide enough for the outermost neighbour.
    let (swing, wave) = (if is_rod { 0.0 } else { between(rng, 0.2, 0.7) }, width * between(rng, 14.0, 24.0));
    let (mut across, origin) = (-width * SIDE_BY_SIDE as f64 / 2.0, Coord { x: rng.f64(), y: rng.f64() });
    let worm = |_| {
        let radius = width * between(rng, 0.45, 0.55);
        let span = 2.0 * radius * if is_rod { between(rng, 1.0, 7.0) } else { between(rng, 5.0, 13.0) };
        // All pass station 0 of one wavy line, so each touches the next there.
        let (first, offset) = (-span * rng.f64(), across + radius);
        across += 2.0 * radius;
        let ahead = |station: f64| {
            let (y, x) = (heading + swing * (TAU * station / wave + phase).sin()).sin_cos();
            Coord { x, y }
        };
        let at = |station: f64| {
            let step = station / f64::from(STEPS);
            let point = (0..STEPS).fold(origin, |point, k| point + ahead(step * (f64::from(k) + 0.5)) * step);
            point + left(ahead(station)) * offset
        };
        Worm { middle: (0..=STEPS).map(|k| at(first + span * f64::from(k) / f64::from(STEPS))).collect(), radius }
    };
    (0..SIDE_BY_SIDE).map(worm).collect()
}

fn draw(worms: &[Worm], file: &Path) -> Result<()> {
    let (low, high) = bounds(worms.iter().flat_map(|worm| worm.middle.iter().copied()));
    let margin = worms.iter().map(|worm| worm.radius + 2.0).fold(0.0, f64::max);
    let corner = Coord { x: (low.x - margin).floor(), y: (low.y - margin).floor() };
    let [width, height] = [high.x - corner.x, high.y - corner.y].map(|side| (side + margin).ceil() as usize);
    let mut pixels = vec![0; width * height];
    for (label, Worm { middle, radius }) in (1..).zip(worms) {
        for &[p, q] in middle.array_windows() {
            let (edge, (low, high)) = (Line::new(p - corner, q - corner), bounds([p - corner, q - corner]));
            let near = |low: f64, high: f64| (low - radius) as usize..=(high + radius) as usize;
            for (x, y) in near(low.x, high.x).flat_map(|x| near(low.y, high.y).map(move |y| (x, y))) {
                let centre = Coord { x: x as f64 + 0.5, y: y as f64 + 0.5 };
                if distance(centre, nearest_on(centre, edge).0) < *radius {
                    pixels[y * width + x] = label;
                }
            }
        }
    }
    let encoder = png::Encoder::new(std::fs::File::create(file)?, width as u32, height as u32);
    Ok(encoder.write_header()?.write_image_data(&pixels)?)
}

fn are_right(worms: &[Worm], file: &Path) -> Result<Vec<bool>> {
    let (mut selection, mut answers) = (Selection::default(), Vec::from_iter(worms.iter().map(|_| Vec::new())));
    selection.labels = true;
    Dataset::open(file, None, selection)?.for_each(|item| {
        answers[item.feature].push(Answer::of(&Centerline::default(), &item.shape?, &Options::default()));
        Ok(())
    })?;
    let is_right = |(worm, answers): (&Worm, Vec<Result<Answer>>)| {
        let [Ok(answer)] = &answers[..] else { return Ok(false) };
        let is_near = |name, truth: f64| anyhow::Ok((answer.numbers(name)?[0] - truth).abs() <= 1.0 + 0.03 * truth);
        Ok(is_near("length", length(&worm.middle) + 2.0 * worm.radius)? && is_near("median_width", 2.0 * worm.radius)?)
    };
    worms.iter().zip(answers).map(is_right).collect()
}
