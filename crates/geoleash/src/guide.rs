//! The sections of a river with islands. They run from bank to bank, and their stations count along the main channel.

use std::sync::{Arc, OnceLock};

use geo_types::Coord;
use geoleash_channels::{Channel, Stations};
use geoleash_sections::{Along, Centerline, Place, Section, Smoothing, Spacing, Sweep};
use rayon::prelude::*;

use crate::network::{WIDTH_SAMPLES, redraw, samples};
use crate::pair::keep;
use crate::sections::BATCH;
use crate::{Error, Pair};

/// The place of a jump is sought until it could move a mean by no more than this part of the mean width.
const JUMP: f64 = 5e-4;

/// The main channel of a river.
#[derive(Clone, Debug)]
pub(crate) struct Guide {
    water: Arc<Channel>,
    /// Its banks, unless they are the river's own.
    banks: Option<Arc<Pair>>,
    line: OnceLock<Result<Option<Line>, Error>>,
}

/// The centerline of the main channel, past its islets.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    stations: Stations,
    /// The channel's mean width, over which headings are taken.
    width: f64,
    samples: OnceLock<Result<Vec<Section>, Error>>,
}

impl Guide {
    pub fn new(water: Channel, banks: Option<Arc<Pair>>) -> Self {
        Self { water: Arc::new(water), banks, line: OnceLock::new() }
    }

    /// The guide of a pair to which the same is done.
    pub fn map(&self, change: impl FnOnce(&Pair) -> Result<Pair, Error>) -> Result<Self, Error> {
        let banks = self.banks.as_deref().map(change).transpose()?.map(Arc::new);
        Ok(Self { water: self.water.clone(), banks, line: OnceLock::new() })
    }

    pub fn with_smoothing(&self, smoothing: Smoothing) -> Result<Self, Error> {
        self.map(|banks| banks.clone().with_smoothing(smoothing))
    }

    pub fn banks(&self) -> Option<&Pair> {
        self.banks.as_deref()
    }

    /// `None` if the river's own axis is that line.
    pub fn line(&self, river: &Pair) -> Result<Option<&Line>, Error> {
        let find = || {
            let axis = self.banks().unwrap_or(river).sweep()?.axis();
            let (own, width) = (axis.to_line_string(), axis.mean_disc());
            if self.banks.is_none() && self.water.islets().wet(&own).dry_length == 0.0 {
                return Ok(None);
            }
            Ok(Some(Line { stations: Stations::new(self.water.past_islets(&own)?), width, samples: OnceLock::new() }))
        };
        keep(&self.line, find).as_ref().map(Option::as_ref).map_err(Clone::clone)
    }
}

impl Line {
    pub fn length(&self) -> f64 {
        self.stations.length()
    }

    pub fn sections(&self, sweep: &Sweep<'_>, along: Along, spacing: Spacing) -> Result<Vec<Section>, Error> {
        if along == Along::Banks {
            let own = sweep.sections(along, spacing)?.into_par_iter().with_min_len(BATCH);
            return Ok(own.map(|section| self.where_it_meets(section.centre, section)).collect());
        }
        let stations = spacing.stations(self.length(), || sweep.round_spacing(along, 1.0))?;
        let mut sections = self.sections_at(sweep, &stations, |station| self.place(station))?;
        sections.sort_by(|p, q| (p.station_a + p.station_b).total_cmp(&(q.station_a + q.station_b)));
        Ok(sections)
    }

    /// The sections from which means are taken, in the order of their stations. They have no heading.
    pub fn samples(&self, sweep: &Sweep<'_>) -> Result<&[Section], Error> {
        let find = || {
            let stations =
                Spacing::Count(samples(self.length() / self.width, WIDTH_SAMPLES)).stations(self.length(), || 0.0)?;
            self.sections_at(sweep, &stations, |station| bare(station, self.stations.at(station)))
        };
        keep(&self.samples, find).as_deref().map_err(Clone::clone)
    }

    fn sections_at(
        &self,
        sweep: &Sweep<'_>,
        stations: &[f64],
        place: impl Fn(f64) -> Place + Sync,
    ) -> Result<Vec<Section>, Error> {
        let (ends, length) = (sweep.sections(Along::Centerline, Spacing::Count(2))?, self.length());
        // A cap is straight, and may leave out a sliver of water at the line's very end.
        let section = |(found, &station): (Option<Section>, &f64)| {
            let inside = found.filter(|_| 0.0 < station && station < length);
            inside.unwrap_or_else(|| ends[usize::from(2.0 * station > length)].clone().at(place(station)))
        };
        let batches = stations.par_chunks(Spacing::BATCH);
        Ok(batches
            .flat_map_iter(|own| sweep.sections_on(own.iter().map(|&at| place(at))).zip(own).map(section))
            .collect())
    }

    /// The line, with the mean and the median of the river's widths along it.
    pub fn centerline(&self, sweep: &Sweep<'_>) -> Result<Centerline, Error> {
        let (mut centerline, samples) = (sweep.centerline(), self.samples(sweep)?);
        redraw(&mut centerline, self.stations.points().iter().copied().collect());
        centerline.mean_width = mean(sweep, samples, |section| section.width);
        let mut widths: Vec<f64> = samples.iter().map(|section| section.width).collect();
        centerline.max_width = widths.iter().copied().fold(centerline.max_width, f64::max);
        centerline.median_width = *widths.select_nth_unstable_by(samples.len() / 2, f64::total_cmp).1;
        centerline.min_width = centerline.min_width.map(|least| least.min(centerline.mean_width));
        Ok(centerline)
    }

    /// A section with its centre where it meets the line, or the nearest to a point of several such places.
    pub fn where_it_meets(&self, near: Coord, section: Section) -> Section {
        let station = self.stations.meeting(&section.line, near);
        section.at(self.place(station))
    }

    fn place(&self, station: f64) -> Place {
        let (heading, curvature) = self.stations.bend(station, self.width / 2.0);
        Place { station, centre: self.stations.at(station), heading, curvature }
    }
}

/// The mean of a value along the line through the centres of sections at even stations.
///
/// Where it jumps between two of them, as at the blunt end of an island, the place of the jump is sought.
pub(crate) fn mean(sweep: &Sweep<'_>, sections: &[Section], value: impl Fn(&Section) -> f64 + Send + Sync) -> f64 {
    let values: Vec<f64> = sections.par_iter().with_min_len(BATCH).map(&value).collect();
    let allowed = JUMP * sections.iter().map(|section| section.width).sum::<f64>();
    let between = |k: usize| {
        let mut ends = [k - 1, k].map(|k| (sections[k].centre, values[k]));
        let (mut sum, mut part) = (ends[0].1.midpoint(ends[1].1), 1.0);
        while part * (ends[1].1 - ends[0].1).abs() > allowed {
            let centre = (ends[0].0 + ends[1].0) / 2.0;
            let Some(Some(section)) = sweep.sections_on([bare(0.0, centre)]).next() else { break };
            let middle = value(&section);
            sum += 0.5 * part * (middle - ends[0].1.midpoint(ends[1].1));
            ends[usize::from((middle - ends[0].1).abs() > (middle - ends[1].1).abs())] = (centre, middle);
            part *= 0.5;
        }
        sum
    };
    (1..sections.len()).map(between).sum::<f64>() / (sections.len() - 1) as f64
}

/// A place of which no heading is asked.
fn bare(station: f64, centre: Coord) -> Place {
    Place { station, centre, heading: 0.0, curvature: 0.0 }
}
