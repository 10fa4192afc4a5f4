//! The lengths and widths of made rivers.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use geo_types::Coord;
use geoleash_survey::questions::{Centerline, Places, Sections};
use geoleash_survey::{Along, Options, Shape, Spacing};
use rayon::prelude::*;
use serde_json::json;

use super::made::{Edges, River};
use super::{Answer, Score, is_within, write_failure};

const TEST: &str = "the length is within 3%, and nine in ten wet widths within 5%";

/// The kinds take turns by seed. A quick run has few of each, so its floors leave room for two or three failures.
const KINDS: [(Edges, &str, f64); 3] = [
    (Edges::Smooth, "made rivers with smooth banks", 0.98),
    (Edges::Mask, "the same as masks, 20 to 40 pixels wide", 0.97),
    (Edges::Stairs, "the same with the pixels' corners as vertices", 0.97),
];
const FLOOR: f64 = 0.99;

/// The longest tributary, in widths. The second can have more water than the trunk has beyond its mouth.
const TRIBUTARY: [f64; 2] = [12.0, 30.0];
const LONG_FLOOR: f64 = 0.985;

pub fn scores(seeds: Range<u64>, keep: Option<&Path>) -> Result<Vec<Score>> {
    let attempt = |seed: u64, longest: f64| {
        let edges = KINDS[seed as usize % KINDS.len()].0;
        let river = River::new(seed, edges, longest)?;
        let fault = fault(&river).unwrap_or_else(|error| Some(error.to_string()));
        if let (Some(fault), Some(folder)) = (&fault, keep) {
            let file = folder.join(format!("river_{seed}_{longest}.geojson"));
            write_failure(&file, &river.water, json!({"fault": fault}))?;
        }
        Ok((edges, fault.is_none()))
    };
    let each =
        |longest: f64| seeds.clone().into_par_iter().map(|seed| attempt(seed, longest)).collect::<Result<Vec<_>>>();
    let (outcomes, long) = (each(TRIBUTARY[0])?, each(TRIBUTARY[1])?);
    let of_kind = |(edges, name, floor): (Edges, &str, f64)| {
        Score::new(name, TEST, floor, outcomes.iter().filter(|own| own.0 == edges).map(|own| own.1))
    };
    let all = Score::new("all made rivers", TEST, FLOOR, outcomes.iter().map(|own| own.1));
    let long = Score::new("all, with tributaries up to 30 widths long", TEST, LONG_FLOOR, long.iter().map(|own| own.1));
    Ok(KINDS.into_iter().map(of_kind).chain([all, long]).collect())
}

/// What is wrong with the product's answers, if anything.
fn fault(river: &River) -> Result<Option<String>> {
    let (shape, options) = (Shape::Polygon(river.water.clone()), Options::default());
    let length = Answer::of(&Centerline::default(), &shape, &options)?.numbers("length")?[0];
    let sections = Answer::of(&Sections::new(Places::Along(Along::Centerline, Spacing::Auto)), &shape, &options)?;
    let centres = sections.numbers("cx")?.into_iter().zip(sections.numbers("cy")?).map(Coord::from);
    let widths = centres.zip(sections.numbers("wet_width")?);
    let (right, all) =
        (widths.filter(|&(p, wet)| is_within(0.05, wet, river.wet_width(p))).count(), sections.rows.len());
    let is_right = is_within(0.03, length, river.length()) && 10 * right >= 9 * all;
    Ok((!is_right).then(|| format!("length {length} for {}; {right} of {all} widths are right", river.length())))
}
