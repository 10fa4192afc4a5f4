//! One survey of the coast, as it is matched with the baseline.

use geo_types::Coord;

use super::layers::OVERLAP;
use crate::error::Error;
use crate::lines::{Budget, Detail, Layer, Part, contacts};
use crate::pairing::{Join, Pairing, Step};

/// Lines of one date that never meet may be two banks, so they repeat each other only within this share of the spread.
const TWINS: f64 = 0.25;
/// The places at which a line is compared with the longer ones of its date.
const SPOTS: usize = 32;
/// The line as drawn is looked for within this many spreads of the smoothed one. Smoothing moves no point by 2.5.
const REACH: f64 = 4.0;

/// The lines of a layer, or those that repeat some of them.
pub(crate) struct Track {
    pub layer: usize,
    /// The indices of its parts in that layer.
    pub parts: Vec<usize>,
    /// Those parts, smoothed over the spread.
    pub smooth: Layer,
    /// For each of them, what smoothing took away, if anything.
    details: Vec<Option<Detail>>,
    /// From the baseline to `smooth`. None for the one of two surveys that is the baseline.
    pub pairing: Option<Pairing>,
}

impl Track {
    pub fn new(layers: &[Layer], layer: usize, parts: Vec<usize>, spread: f64) -> Result<Self, Error> {
        let smoothed = |&index: &usize| {
            let part = &layers[layer].parts[index];
            part.line
                .smoothed(spread)
                .map_or_else(|| Ok((part.clone(), None)), |(line, detail)| Ok((part.redrawn(line)?, Some(detail))))
        };
        let (smooth, details) = parts.iter().map(smoothed).collect::<Result<_, Error>>()?;
        Ok(Self { layer, parts, smooth: Layer::new(smooth), details, pairing: None })
    }

    pub fn pair(&mut self, baseline: &Layer) -> Result<(), Error> {
        self.pairing = Some(Pairing::new([baseline, &self.smooth])?);
        Ok(())
    }

    /// One of its parts as it was drawn.
    pub fn drawn<'a>(&self, layers: &'a [Layer], part: usize) -> &'a Part {
        &layers[self.layer].parts[self.parts[part]]
    }

    /// The stretches that have a partner, with their parts and in order: of the baseline on `side` 0, and its own on 1.
    pub fn covers(&self, side: usize) -> impl Iterator<Item = (usize, [f64; 2])> {
        let matched = self.pairing.iter().flat_map(move |pairing| pairing.covers(side));
        let whole = self.itself().map(|(index, part)| (index, [0.0, part.line.length()]));
        matched.map(|cover| (cover.part, cover.stations)).chain(whole)
    }

    /// The parts of the baseline and its own that run alongside.
    pub fn joins(&self) -> impl Iterator<Item = Join> {
        let whole =
            self.itself().map(|(index, part)| Join { parts: [index; 2], sign: 1.0, length: part.line.length() });
        self.pairing.iter().flat_map(Pairing::joins).chain(whole)
    }

    /// Its parts, if it is the baseline.
    fn itself(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.smooth.parts.iter().enumerate().filter(|_| self.pairing.is_none())
    }

    /// Where a station of the baseline goes on the smoothed lines. One that has no partner takes that of a station
    /// within `reach`.
    pub fn follow(&self, part: usize, station: f64, reach: f64) -> Option<Step> {
        let Some(pairing) = &self.pairing else {
            let ends = [self.smooth.parts[part].line.point_at(station); 2];
            return Some(Step { part, station, sign: 1.0, ends, bends: Vec::new(), left: 0.0, flag: None });
        };
        let near = || pairing.nearest_covered(0, part, station).filter(|near| (near - station).abs() < reach);
        pairing.follow(0, part, station).or_else(|| pairing.follow(0, part, near()?))
    }

    /// The point that a step reaches if it goes on to the line as drawn, and how far left of the baseline that is.
    ///
    /// It goes on square to the smoothed line. Leashes to a rough line itself would favour its near side.
    pub fn reach(&self, layers: &[Layer], step: &Step, spread: f64) -> (Coord, f64) {
        let Some(detail) = &self.details[step.part] else { return (step.ends[1], step.left) };
        let lines = [&*self.smooth.parts[step.part].line, &self.drawn(layers, step.part).line];
        let (point, further) = detail.restore(lines, step.station, step.ends[1], REACH * spread);
        (point, step.left + step.sign * further)
    }
}

/// Those of one layer, among tracks in the order of their layers.
pub(super) fn of_layer(tracks: &[Track], layer: usize) -> &[Track] {
    let [first, end] = [layer, layer + 1].map(|layer| tracks.partition_point(|track| track.layer < layer));
    &tracks[first..end]
}

/// The parts of a layer in groups, so that none repeats a longer one of its group, as two scenes of one day do.
pub(super) fn without_repeats(layer: &Layer, spread: f64) -> Vec<Vec<usize>> {
    let line = |part: usize| &layer.parts[part].line;
    let mut order = Vec::from_iter((0..layer.parts.len()).filter(|&part| !line(part).is_ring()));
    order.sort_by(|&i, &j| line(j).length().total_cmp(&line(i).length()));
    let mut group_of = vec![None; layer.parts.len()];
    for part in order {
        let repeats = |group: usize| {
            let beside = layer.parts[part].spots(SPOTS).filter_map(|station| {
                let found = layer.nearest_among(line(part).point_at(station), spread, |k| group_of[k] == Some(group));
                found.filter(|(other, nearest)| !line(*other).is_end(nearest.station))
            });
            let beside = Vec::from_iter(beside);
            let crosses = |other: usize| {
                let links = contacts([line(part), line(other)], line(part).slack, &mut Budget::new(line(part).edges()));
                links.is_ok_and(|links| links.iter().filter(|link| !line(part).is_end(link.at[0])).count() > 1)
            };
            let reach = if beside.first().is_some_and(|first| crosses(first.0)) { spread } else { TWINS * spread };
            beside.iter().filter(|(_, nearest)| nearest.distance < reach).count() as f64 > OVERLAP * SPOTS as f64
        };
        group_of[part] = (0..).find(|&group| !repeats(group));
    }
    let mut groups = vec![Vec::new(); group_of.iter().flatten().max().unwrap_or(&0) + 1];
    for (part, group) in group_of.into_iter().enumerate() {
        groups[group.unwrap_or(0)].push(part);
    }
    groups
}
