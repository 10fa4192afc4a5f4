//! The mask of the Colville delta, against the network that RivGraph publishes for it.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;
use std::path::Path;

use anyhow::{Context, Result, bail};
use geo_types::{Coord, Line, LineString};
use geoleash::poly::plane::{distance, dot, index, key, length, lerp, line_of, nearest_on, norm, unit};
use geoleash_io::{Feature, Features, Selection};
use geoleash_survey::Value;
use geoleash_survey::questions::ChannelsAs;

use super::real::read;
use super::{Answer, Score};

/// Our links are compared at points this many metres apart: a pixel.
const STEP: f64 = 30.0;
/// Their links step from pixel to pixel, so a direction is taken over this many steps.
const CHORD: usize = 4;
/// How many metres from their shoreline a mouth may be. It is drawn loosely, and the widest mouths are as wide.
const OFFSHORE: f64 = 1500.0;
const FLOOR: f64 = 0.93;

/// One of their links, which runs downstream, and its width.
type Link = (LineString, f64);

pub fn scores(data: &Path) -> Result<Vec<Score>> {
    let (shapes, options) = read(&data.join("raw/Colville_mask.tif"), None)?;
    let shape = shapes.iter().max_by_key(|shape| shape.vertices()).context("there is no shape")?;
    let file = data.join("judged/colville_rivgraph.gpkg");
    let link = |feature: &Feature| match feature.attribute("width") {
        Some(&Value::Real(width)) => Ok((feature.lines[0].clone(), width)),
        _ => bail!("a link has no width"),
    };
    let theirs = layer(&file, "links")?.iter().map(link).collect::<Result<Vec<Link>>>()?;

    let main = Answer::of(&ChannelsAs::Lines, shape, &options)?.lines()?.swap_remove(0);
    let is_river = is_river(&main, &theirs, &layer(&file, "shoreline")?[0].lines[0])?;
    let ours = Answer::of(&ChannelsAs::Links, shape, &options)?.lines()?;
    let agreement = agreement(&ours, &theirs);
    let (shared, all) = (STEP * agreement.len() as f64, theirs.iter().map(|link| length(&link.0.0)).sum::<f64>());
    println!("the Colville: our links share {:.0} km with RivGraph's {:.0} km", shared / 1e3, all / 1e3);
    Ok(vec![
        Score::new(
            "the Colville delta's mask",
            "the main channel runs from RivGraph's inlet to its shoreline",
            1.0,
            [is_river],
        ),
        Score::new("points of its links that RivGraph has too", "they run the same way", FLOOR, agreement),
    ])
}

fn layer(file: &Path, name: &str) -> Result<Vec<Feature>> {
    let mut selection = Selection::default();
    selection.layers.push(name.to_owned());
    Ok(Features::read(&[file], &selection, None)?.inputs.swap_remove(0).1)
}

/// The inlet is the start of the widest link that no other feeds.
fn is_river(main: &LineString, theirs: &[Link], shore: &LineString) -> Result<bool> {
    let sources = theirs.iter().filter(|link| theirs.iter().all(|other| other.0.0.last() != link.0.0.first()));
    let (inlet, width) = sources.max_by(|s, t| s.1.total_cmp(&t.1)).context("there is no inlet")?;
    let (start, end) = (distance(main[0], inlet[0]), main[main.0.len() - 1]);
    let end = shore.lines().map(|edge| distance(nearest_on(end, edge).0, end)).fold(f64::INFINITY, f64::min);
    println!(
        "the Colville: the main channel starts {start:.0} m from the inlet, which is {width:.0} m wide, and ends {end:.0} m from the shoreline"
    );
    Ok(start <= *width && end <= OFFSHORE)
}

/// Whether we run their way, at each point that is within half the width of a link of theirs and within 45° of parallel.
fn agreement(ours: &[LineString], theirs: &[Link]) -> Vec<bool> {
    let mut chords = Vec::new();
    for (line, width) in theirs {
        let last = line.0.len() - 1;
        chords.extend((0..last).step_by(CHORD).map(|k| (Line::new(line[k], line[last.min(k + CHORD)]), *width)));
    }
    let name = |chord: Line| [chord.start, chord.end].map(key);
    let widths: HashMap<_, _> = chords.iter().map(|&(chord, width)| (name(chord), width)).collect();
    let chords = index(chords.iter().map(|own| own.0));
    let agrees = |p: Coord, ahead: Coord| {
        let chord = line_of(chords.nearest_neighbor(p.into())?);
        let (cos, is_near) =
            (dot(ahead, unit(chord.delta())), distance(nearest_on(p, chord).0, p) <= widths[&name(chord)] / 2.0);
        (is_near && cos.abs() >= FRAC_1_SQRT_2).then_some(cos > 0.0)
    };
    let (mut outcomes, mut next) = (Vec::new(), 0.0);
    for edge in ours.iter().flat_map(LineString::lines) {
        let span = norm(edge.delta());
        while next < span {
            outcomes.extend(agrees(lerp(edge.start, edge.end, next / span), edge.delta() / span));
            next += STEP;
        }
        next -= span;
    }
    outcomes
}
