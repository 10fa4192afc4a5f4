//! The whole measurement.

use std::fmt;
use std::sync::OnceLock;

use geo_types::LineString;
use rayon::prelude::*;

use crate::areas;
use crate::error::Error;
use crate::options::Options;
use crate::paths::Paths;
use crate::results::{Lens, Mean, Path};
use crate::series::Series;
use crate::survey::Survey;

/// A stream holds about so many visits at a time: a few megabytes, and enough work for all cores.
const BATCH: usize = 1 << 16;
/// A thread takes so many stations at a time, and a batch has at least two such blocks for each.
const BLOCK: usize = 128;

/// How a line has moved between surveys: where its points went, and the ground that it crossed.
///
/// It holds the matchings, in memory that grows with the vertices. Paths are read off them when they are asked for.
pub struct Change {
    series: Series,
    reader: Paths,
    lenses: Vec<Lens>,
    unmeasured: Vec<f64>,
    paths: OnceLock<Vec<Path>>,
}

impl Change {
    /// The change from one line to another, with the default options.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn between(old: &LineString, new: &LineString) -> Result<Self, Error> {
        Self::new([old, new].map(|line| Survey::lines([line.clone()])).into(), &Options::default())
    }

    /// The change through two or more surveys, in order of their dates, or as given if none has a date.
    ///
    /// Two surveys are matched with each other, and more with one baseline. Surveys less than a year apart that cover
    /// different ground are one campaign, in which each line keeps its date. The time is near-linear in vertices,
    /// crossings, parts and dates.
    ///
    /// # Errors
    /// If an option or a survey is faulty, the surveys cross too often, or no two run alongside each other.
    pub fn new(surveys: Vec<Survey>, options: &Options) -> Result<Self, Error> {
        Self::with_progress(surveys, options, &|_| ())
    }

    /// Like [`new`](Self::new). After each survey that is matched, `progress` is told what share of the work that was.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_progress(
        surveys: Vec<Survey>,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        options.check()?;
        let share = if options.skips_lenses { 1.0 } else { 0.5 };
        let series = Series::new(surveys, options, &|part| progress(share * part))?;
        let reader = Paths::new(&series, options)?;
        let lenses =
            if options.skips_lenses { Vec::new() } else { areas::lenses(&series, &|part| progress(share * part))? };
        Ok(Self { unmeasured: series.unmeasured(), series, reader, lenses, paths: OnceLock::new() })
    }

    /// The surveys as they were given.
    pub fn surveys(&self) -> &[Survey] {
        &self.series.surveys
    }

    /// The index of the survey from which the baseline is made; of a campaign, its first.
    pub fn reference(&self) -> usize {
        self.series.reference
    }

    /// Whether the baseline was made for a series. Between two surveys it is the reference as drawn.
    pub fn is_series(&self) -> bool {
        self.series.is_series()
    }

    /// The parts of the baseline, in the direction of their stations.
    pub fn baseline(&self) -> impl Iterator<Item = LineString> {
        self.series.baseline.parts.iter().map(|part| LineString(part.line.as_drawn()))
    }

    /// The length between neighbouring stations, unless they were given.
    pub fn spacing(&self) -> Option<f64> {
        self.reader.stations.spacing()
    }

    /// The number of stations.
    pub fn stations(&self) -> usize {
        self.reader.stations.len()
    }

    /// The path of one station, if two dates have a line there.
    pub fn path(&self, station: usize) -> Option<Path> {
        self.reader.of(&self.series, station..station + 1).pop()
    }

    /// The paths in order of their stations, which go by [`Path::line`] and [`Path::station`] unless they were given.
    /// They are made on all cores, a few at a time, and are not kept.
    pub fn stream(&self) -> impl Iterator<Item = Path> {
        let (count, blocks) = (self.stations(), BATCH / BLOCK / self.series.tracks.len());
        let batch = BLOCK * blocks.max(2 * rayon::current_num_threads());
        (0..count).step_by(batch).flat_map(move |first| {
            let firsts = (first..count.min(first + batch)).into_par_iter().step_by(BLOCK);
            let paths = firsts.map(|first| self.reader.of(&self.series, first..count.min(first + BLOCK)));
            paths.collect::<Vec<_>>().into_iter().flatten()
        })
    }

    /// All paths of the [stream](Self::stream), kept from the first call on.
    pub fn paths(&self) -> &[Path] {
        // They are made outside the lock, where a rayon thread may take up other work.
        self.paths.get().unwrap_or_else(|| {
            let paths = self.stream().collect();
            self.paths.get_or_init(|| paths)
        })
    }

    /// The mean position of each survey over some paths, such as those of the [stream](Self::stream), in order of time.
    pub fn means(&self, paths: impl IntoIterator<Item = Path>) -> Vec<Mean> {
        let surveys = self.surveys();
        let mut sums = vec![(0.0, 0); surveys.len()];
        for path in paths {
            let plain = Vec::from_iter(path.visits.iter().filter(|visit| visit.flag.is_none()));
            for repeats in plain.chunk_by(|a, b| a.survey == b.survey) {
                let (sum, stations) = &mut sums[repeats[0].survey];
                *sum += repeats.iter().map(|visit| visit.offset - path.level).sum::<f64>() / repeats.len() as f64;
                *stations += 1;
            }
        }
        let mut order = Vec::from_iter(0..surveys.len());
        order.sort_by(|&i, &j| self.series.time(i).total_cmp(&self.series.time(j)));
        let mean = |survey: usize| (sums[survey].1 > 0).then(|| sums[survey].0 / sums[survey].1 as f64);
        let first = order.iter().find_map(|&survey| mean(survey)).unwrap_or_default();
        let row = |survey| Mean { survey, position: mean(survey).map(|mean| mean - first), stations: sums[survey].1 };
        order.into_iter().map(row).collect()
    }

    /// The lenses of consecutive dates, in order of time and then along the earlier survey.
    pub fn lenses(&self) -> &[Lens] {
        &self.lenses
    }

    /// For each survey, the length of line that found no partner.
    pub fn unmeasured(&self) -> &[f64] {
        &self.unmeasured
    }

    /// The latest survey at which the point on land was not on land, if there is one.
    pub fn land_was_sea(&self) -> Option<usize> {
        self.series.sides.was_sea
    }

    /// The number of lines that repeat a longer one of their date, and so are measured as surveys of their own.
    pub fn repeats(&self) -> usize {
        let repeats = self.series.tracks.windows(2).filter(|pair| pair[0].layer == pair[1].layer);
        repeats.map(|pair| pair[1].parts.len()).sum()
    }
}

impl fmt::Debug for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Change");
        fields.field("surveys", &self.surveys().len()).field("stations", &self.stations()).finish_non_exhaustive()
    }
}
