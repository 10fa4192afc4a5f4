//! Heights along lines of the plane.

use std::sync::{Mutex, PoisonError};

use geo_types::Coord;
use geoleash::Spacing;
use geoleash_message::words::{Place, count};
use geoleash_message::{Error, Note, Result, hint};
use geoleash_plane::{distance, lerp};
use geoleash_types::Ground;

use crate::frame::Frame;
use crate::prepared::Prepared;

/// The most pixels along one edge. More would be a DEM or a length in the wrong unit.
const MOST_PIXELS: f64 = 1e6;
/// Heights that differ by no more are level: a centimetre, which no DEM is good to.
const LEVEL: f64 = 0.01;
/// Where a river is above this height, zeros near it are hardly the sea.
const INLAND: f64 = 10.0;
/// The sections from which the slope of a river is judged, and the heights on each.
const SAMPLES: [usize; 2] = [64, 16];

/// The ground under a line, at its vertices and at least every pixel.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The points, in the input's coordinates.
    pub points: Vec<Coord>,
    /// The length along the line to each, in the plane.
    pub lengths: Vec<f64>,
    /// The height of each, or NaN where there is none.
    pub heights: Vec<f64>,
}

/// A ground, and what it lacked under the sections so far.
#[derive(Debug)]
pub(in crate::questions) struct Heights {
    pub ground: Box<dyn Ground>,
    tally: Mutex<Tally>,
}

#[derive(Debug, Default)]
struct Tally {
    has_any: bool,
    has_zero: bool,
    is_inland: bool,
    /// The sections with a gap,
    gapped: usize,
    /// and the index and the first gap of the first.
    first: Option<(usize, [f64; 2])>,
}

impl Heights {
    pub fn new(ground: Box<dyn Ground>) -> Self {
        Self { ground, tally: Mutex::default() }
    }

    /// The profile of the section with this index.
    pub(super) fn under(&self, index: usize, line: &[Coord], frame: &Frame) -> Result<Profile> {
        let profile = Profile::new(line, frame, &*self.ground)?;
        let gap = profile.heights.iter().position(|z| z.is_nan()).map(|k| (index, profile.points[k].into()));
        let heights = &profile.heights;
        let (has_any, has_zero) = (heights.iter().any(|z| !z.is_nan()), heights.contains(&0.0));
        let is_inland = heights.iter().all(|&z| z > INLAND || z == 0.0) && heights.iter().any(|&z| z > 0.0);
        let mut tally = self.tally.lock().unwrap_or_else(PoisonError::into_inner);
        tally.has_any |= has_any;
        tally.has_zero |= has_zero;
        tally.is_inland |= is_inland;
        tally.gapped += usize::from(gap.is_some());
        tally.first = tally.first.into_iter().chain(gap).reduce(|p, q| if q < p { q } else { p });
        Ok(profile)
    }

    /// The warnings on heights that were missing. It is an error if all were.
    pub fn close(&self) -> Result<Vec<Note>> {
        let (tally, mut notes) = (self.tally.lock().unwrap_or_else(PoisonError::into_inner), self.ground.warnings());
        if tally.has_zero && tally.is_inland {
            let note =
                Note::warning("the DEM has heights of exactly 0 near high ground, and they were taken as they stand");
            notes.push(note.advise(hint!["if they are no-data, say so with gdal_edit.py -a_nodata 0"]));
        }
        let Some((index, place)) = tally.first.map(|(index, place)| (index, Coord::from(place))) else {
            return Ok(notes);
        };
        if !tally.has_any {
            return Err(Error::at("the DEM has no height under any section", place)
                .with_hint("check that it covers the river, and that both name their coordinate systems"));
        }
        let (sections, place) = (count(tally.gapped, "section"), Place(place));
        notes.push(Note::warning(format_args!(
            "the DEM lacks heights under {sections}; the first is section {index}, at {place}"
        )));
        Ok(notes)
    }
}

impl Profile {
    fn new(line: &[Coord], frame: &Frame, ground: &dyn Ground) -> Result<Self> {
        let (mut points, mut lengths) = (vec![frame.to_input(line[0])], vec![0.0]);
        for &[p, q] in line.array_windows() {
            let [from, to] = [p, q].map(|end| frame.to_input(end));
            let pixels = ground.pixel(from).zip(ground.pixel(to)).map_or(0.0, |(p, q)| distance(p, q));
            if pixels > MOST_PIXELS {
                return Err(Error::at("a section is over a million pixels of the DEM long", from));
            }
            let (steps, before) = (pixels.ceil().max(1.0) as usize, lengths[lengths.len() - 1]);
            let shares = (1..=steps).map(|k| k as f64 / steps as f64);
            points.extend(shares.clone().take(steps - 1).map(|share| frame.to_input(lerp(p, q, share))).chain([to]));
            lengths.extend(shares.map(|share| before + share * distance(p, q)));
        }
        Ok(Self { heights: ground.heights(&points)?, points, lengths })
    }
}

/// The least of some heights, or NaN if none is known.
pub(super) fn lowest(heights: &[f64]) -> f64 {
    heights.iter().copied().fold(f64::NAN, f64::min)
}

/// Whether the ground clearly rises from the start of a river to its end.
///
/// Each place is compared with every later one, since a bridge, a weir or a pool would mislead a fitted line. It rises if
/// twice as many of those are higher as are lower.
pub(crate) fn rises(shape: &Prepared, ground: &dyn Ground) -> Result<bool> {
    let (frame, [places, across]) = (shape.frame(), SAMPLES);
    let mut lows = Vec::new();
    for section in shape.pair().sections(Spacing::Count(places)).map_err(|error| frame.error(error))? {
        // A DEM may have no heights on the water, so the banks are looked at too.
        let (a, b) = (section.line[0], section.line[section.line.0.len() - 1]);
        let point = |k: usize| frame.to_input(lerp(a, b, 2.0 * k as f64 / across as f64 - 0.5));
        let low = lowest(&ground.heights(&Vec::from_iter((0..=across).map(point)))?);
        // A zero is the sea, or what a program has filled a gap with.
        lows.extend(Some(low).filter(|&low| low != 0.0));
    }
    let is_below = |low: f64, high: f64| high - low > LEVEL;
    let pairs = || lows.iter().enumerate().flat_map(|(k, &first)| lows[k..].iter().map(move |&later| (first, later)));
    Ok(pairs().filter(|&(p, q)| is_below(p, q)).count() > 2 * pairs().filter(|&(p, q)| is_below(q, p)).count())
}
