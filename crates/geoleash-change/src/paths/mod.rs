//! Reading the path of a station off a series.

mod outliers;
mod rates;
mod stations;
mod transect;

use geo_types::{Coord, LineString};
use geoleash_sections::Spacing;
use rayon::prelude::*;

use crate::error::Error;
use crate::options::{Options, Places};
use crate::results::{Flag, Path, Visit};
use crate::series::Series;
use outliers::Judge;
use rates::{Fitter, Sample};
use stations::{Station, Stations};

/// A path needs this share of the whole period, and of its own visits.
const ENOUGH: f64 = 0.5;
/// Surveys are judged at so many stations, whatever the spacing.
const PROBES: usize = 32;

pub(crate) struct Paths {
    pub stations: Stations,
    fitter: Fitter,
    /// The time from the first survey to the last.
    period: f64,
    /// None if outliers are kept.
    judge: Option<Judge>,
}

impl Paths {
    pub fn new(series: &Series, options: &Options) -> Result<Self, Error> {
        let stations = |places| Stations::new(series, places, options.scale.unwrap_or(1.0), options.land.is_some());
        let probes = stations(Places::Spaced(Spacing::Count(PROBES)))?;
        let judge = (!options.keeps_outliers).then(|| {
            let probe = |k| Some(visits(series, &probes.get(series, k)?).0);
            Judge::new(series, (0..PROBES).into_par_iter().filter_map(probe).collect())
        });
        let times = || (0..series.surveys.len()).map(|survey| series.time(survey));
        let period = times().fold(f64::MIN, f64::max) - times().fold(f64::MAX, f64::min);
        Ok(Self {
            stations: stations(options.places.clone())?,
            fitter: Fitter::new(series.tracks.len()),
            period,
            judge,
        })
    }

    pub fn path(&self, series: &Series, station: Station) -> Option<Path> {
        let (mut visits, leash) = visits(series, &station);
        if let Some(judge) = &self.judge {
            judge.flag(series, &mut visits);
        }
        let flag = self.choose(series, &mut visits)?;
        // Lines of one instant have no order, so the ends of the path are their means.
        let mean = |survey: usize| {
            let own = visits.iter().filter(|visit| visit.counts && series.time(visit.survey) == series.time(survey));
            own.clone().map(|visit| visit.offset).sum::<f64>() / own.count() as f64
        };
        let ends = [visits.iter().find(|visit| visit.counts)?, visits.iter().rfind(|visit| visit.counts)?];
        let [first, last] = ends.map(|visit| mean(visit.survey));
        // Adding zero turns −0 into 0.
        visits.iter_mut().for_each(|visit| visit.position = visit.offset - first + 0.0);
        let counted = || visits.iter().filter(|visit| visit.counts);
        let sample = |visit: &Visit| {
            let survey = &series.surveys[visit.survey];
            Some(Sample { year: survey.date()?, position: visit.position, uncertainty: survey.uncertainty() })
        };
        let part = &series.baseline.parts[station.part];
        let origin = part.line.point_at(station.held);
        Some(Path {
            index: station.index,
            line: part.number,
            station: station.drawn,
            along: station.along,
            stretch: station.stretch,
            origin,
            geometry: LineString(leash.unwrap_or_else(|| counted().map(|visit| visit.point).collect())),
            shift: last - first + 0.0,
            flag,
            rates: counted()
                .map(sample)
                .collect::<Option<Vec<_>>>()
                .map(|samples| self.fitter.rates(&samples, last - first)),
            level: station.transect.map_or(0.0, |transect| transect.offset(origin)),
            visits,
        })
    }

    /// Chooses the visits that count, and gives the path's flag. None if they are not of two dates.
    fn choose(&self, series: &Series, visits: &mut [Visit]) -> Option<Option<Flag>> {
        let plain = || visits.iter().filter(|visit| visit.flag.is_none());
        let span = |first: Option<&Visit>, last: Option<&Visit>| {
            first.zip(last).map_or(0.0, |(first, last)| series.time(last.survey) - series.time(first.survey))
        };
        let (whole, left) = (span(visits.first(), visits.last()), span(plain().next(), plain().next_back()));
        // Two campaigns are as long as their own dates allow.
        let period = if series.tracks.len() > 2 { self.period } else { whole };
        let is_short = |span: f64| span < ENOUGH * period;
        let too_few = (plain().count() as f64) < ENOUGH * visits.len() as f64;
        let gravest = visits.iter().filter_map(|visit| visit.flag).max().filter(|&flag| flag > Flag::Outlier);
        let doubt = gravest.filter(|_| too_few || left == 0.0 || (is_short(left) && !is_short(whole)));
        for visit in visits {
            visit.counts = left == 0.0 || visit.flag.is_none_or(|flag| doubt.is_some() && flag > Flag::Outlier);
        }
        (whole > 0.0).then(|| doubt.or(is_short(left).then_some(Flag::Short)))
    }
}

/// Where each track is at a station, in order of time; and between two surveys their leash, from the earlier.
fn visits(series: &Series, station: &Station) -> (Vec<Visit>, Option<Vec<Coord>>) {
    let visit = |survey, point, offset, flag| Visit { survey, point, position: 0.0, offset, flag, counts: true };
    let (mut visits, mut leash) = (Vec::with_capacity(series.tracks.len()), None);
    for (index, track) in series.tracks.iter().enumerate() {
        if let Some(transect) = &station.transect {
            let crossing = transect.crossing(series, track);
            visits.extend(crossing.map(|(part, point, offset)| visit(part.survey, point, offset, None)));
        } else if let Some(mut step) = track.follow(station.part, station.held) {
            let (point, left) = track.reach(&series.layers, &step, series.spread);
            let survey = track.smooth.parts[step.part].survey;
            visits.push(visit(survey, point, left * series.sides.left[station.part] + 0.0, step.flag));
            if series.tracks.len() == 2 && track.pairing.is_some() && step.left != 0.0 {
                if index == 0 {
                    step.leash.reverse();
                }
                leash = Some(step.leash);
            }
        }
    }
    visits.sort_by(|a, b| series.time(a.survey).total_cmp(&series.time(b.survey)));
    (visits, leash)
}
