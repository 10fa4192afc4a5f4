//! Reading the path of a station off a series.

mod outliers;
mod rates;
mod stations;
mod trail;
mod transect;

use std::ops::Range;

use geo_types::LineString;
use geoleash_sections::Spacing;

use crate::error::Error;
use crate::options::{Options, Places};
use crate::results::{Flag, Path, Visit};
use crate::series::Series;
use outliers::Judge;
use rates::{Fitter, Sample};
use stations::{Station, Stations};
use trail::{Trail, trails};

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
            let probes = Vec::from_iter((0..PROBES).filter_map(|k| probes.get(series, k)));
            Judge::new(series, trails(series, &probes).into_iter().map(|trail| trail.visits).collect())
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

    /// The paths of some neighbouring stations.
    pub fn of(&self, series: &Series, indices: Range<usize>) -> Vec<Path> {
        let stations = Vec::from_iter(indices.filter_map(|index| self.stations.get(series, index)));
        let trails = trails(series, &stations).into_iter().zip(stations);
        trails.filter_map(|(trail, station)| self.path(series, station, trail)).collect()
    }

    fn path(&self, series: &Series, station: Station, Trail { mut visits, leash }: Trail) -> Option<Path> {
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
        let period = if series.is_series() { self.period } else { whole };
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
