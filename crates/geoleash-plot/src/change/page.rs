//! What the page of a change holds.

use geoleash::change::{Path, Survey};

use super::plot::ChangePlot;
use super::profile;
use super::summary::{Brief, Summary};
use super::words::{flag_name, sign, size};
use crate::crowd::finest_stride;
use crate::figure::length;
use crate::page::{Course, Date, Jump, Page, Stop, Timeline, Track, View, Word};
use crate::ruler::{fixed, number};

/// A page holds about so many visits, at seven bytes each.
const MOST_VISITS: usize = 400_000;

const WORDS: [Word; 4] = [
    ("Station", "the distance along the baseline, which is one of the surveys, smoothed in a series."),
    ("Path", "the ground that the line has swept at one station."),
    ("Shift, position", "how far the line is from where it first was, at the last date or at any."),
    ("Cut-off", "a loop with a neck that one survey has and another leaves out. It is a jump."),
];
const RATE: Word = ("Rate", "the shift a year.");
const TREND: Word = ("Trend", "the slope of a line fitted through the positions. ± gives its 95% interval.");
const LAND: Word = ("Erosion, accretion", "the line moves toward the land (−), or away from it (+).");
const TANGLE: Word = ("Tangle", "lines that cross out of order, so that the position is uncertain.");
const SERIES: [Word; 2] = [
    ("Outlier", "a position far from the trend and from the dates beside it. It does not count."),
    ("Short record", "a path whose dates span under half of the whole period."),
];

impl ChangePlot<'_> {
    pub(super) fn page(&self, summary: &Summary) -> Page {
        let (paths, axis) = (&summary.paths, summary.axis);
        let visits: usize = paths.iter().map(|path| path.visits).sum();
        let stride = finest_stride(paths.len()).max(visits.div_ceil(MOST_VISITS));
        let mut jumps = self.jumps(summary);
        let mut kept =
            Vec::from_iter((0..paths.len()).step_by(stride).chain(jumps.iter().flat_map(|j| j.stops.clone())));
        kept.sort_unstable();
        kept.dedup();
        for stop in jumps.iter_mut().flat_map(|jump| &mut jump.stops) {
            *stop = kept.partition_point(|index| index < stop);
        }
        let has_parts = summary.has_parts();
        let read = |&index: &usize| {
            let path = summary.change.path(paths[index].index)?;
            let stop = self.stop(summary, &paths[index], &path, has_parts);
            Some((stop, Course { trend: path.rates.map(|rates| rates.trend), visits: path.visits }))
        };
        let (stops, courses): (Vec<_>, Vec<_>) = kept.iter().filter_map(read).unzip();

        let mut facts = self.facts(summary);
        facts.extend((stride > 1).then(|| format!("One path in {} can be picked", fixed(stride as f64, 0))));
        let has_timeline = !stops.is_empty() && (axis.is_rate || summary.change.surveys().len() > 2);
        let track = (!stops.is_empty()).then(|| Track { leads_map: true, ..Track::new("Paths", 0, stops) });
        Page {
            facts,
            map: self.figure(summary),
            profiles: vec![View {
                heading: format!("{} along the line", axis.name),
                figure: profile::figure(summary, self.signs),
            }],
            diagrams: Vec::new(),
            timeline: has_timeline.then(|| self.timeline(summary, courses)),
            tracks: Vec::from_iter(track),
            jumps,
            words: self.words(summary),
        }
    }

    /// Their stops are indices of the summary's paths.
    fn jumps(&self, summary: &Summary) -> Vec<Jump> {
        let (paths, axis) = (&summary.paths, summary.axis);
        let plain = (0..paths.len()).filter(|&index| paths[index].flag.is_none());
        let by_value = |&i: &usize, &j: &usize| paths[i].value.total_cmp(&paths[j].value);
        let extremes =
            [(plain.clone().max_by(by_value), "highest", "Highest"), (plain.min_by(by_value), "lowest", "Lowest")];
        let extreme = |(index, id, name): (Option<usize>, _, &str)| {
            let (name, value) = (format!("{name} {}", axis.name.to_lowercase()), paths[index?].value);
            let value = format!("{}{}", sign(value), size(value, axis.is_rate, self.options));
            Some(Jump { id, name, value, track: 0, stops: vec![index?] })
        };
        let mut jumps = Vec::from_iter(extremes.into_iter().filter_map(extreme));

        let inside = Vec::from_iter((0..paths.len()).filter(|&index| paths[index].has_cutoff));
        let runs = inside.chunk_by(|&i, &j| i + 1 == j && paths[i].stretch == paths[j].stretch);
        let by_length = |&i: &usize, &j: &usize| length(&paths[i].line).total_cmp(&length(&paths[j].line));
        let stops = Vec::from_iter(runs.filter_map(|run| run.iter().copied().max_by(by_length)));
        if !stops.is_empty() {
            let value = fixed(stops.len() as f64, 0);
            jumps.push(Jump { id: "cutoffs", name: "Cut-offs".into(), value, track: 0, stops });
        }
        jumps
    }

    fn stop(&self, summary: &Summary, brief: &Brief, path: &Path, has_parts: bool) -> Stop {
        let (options, axis, value) = (self.options, summary.axis, brief.value);
        let amount = match brief.margin {
            Some(margin) => format!("{} ± {}", number(value.abs() * options.scale, 4), options.unprefixed(margin, 3)),
            None => options.reading(value.abs()),
        };
        let headline = format!("{} {}{amount}{}", axis.name, sign(value), if axis.is_rate { " a year" } else { "" });
        let headline = match path.flag {
            Some(flag) => format!("{}: {headline}", flag_name(flag)),
            None => headline + &self.meaning(value),
        };
        let mut details = format!("at station {}", options.station(path.station));
        if has_parts {
            details += &format!(" of line {}", path.line);
        }
        if !summary.is_spaced() {
            details += &format!(" (index {})", path.index);
        }
        if let (true, Some(first), Some(last)) = (axis.is_rate, path.counted().next(), path.counted().next_back()) {
            let [from, to] = [first, last].map(|visit| self.name(visit.survey));
            details += &format!("; {}{} from {from} to {to}", sign(path.shift), options.reading(path.shift.abs()));
        }
        let reading = (path.along, if path.flag.is_some() { 0.0 } else { value }).into();
        Stop { line: brief.line.clone(), reading, place: None, words: [headline, details] }
    }

    fn timeline(&self, summary: &Summary, courses: Vec<Course>) -> Timeline {
        let date = |(index, survey): (usize, &Survey)| Date {
            name: self.name(index),
            time: survey.date().unwrap_or((index + 1) as f64),
            lines: survey.parts().iter().map(|part| part.0.clone()).collect(),
        };
        let dates = summary.change.surveys().iter().enumerate().map(date).collect();
        Timeline { dates, is_dated: summary.axis.is_rate, trend: summary.axis.name, flag_name, courses }
    }

    fn words(&self, summary: &Summary) -> Vec<Word> {
        let is_series = summary.change.is_series();
        let mut words = Vec::from(WORDS);
        words.push(TANGLE);
        words.extend(SERIES.into_iter().filter(|_| is_series));
        let rate = summary.axis.is_rate.then_some(if is_series { TREND } else { RATE });
        words.splice(3..3, rate.into_iter().chain((self.signs[0] == "Erosion").then_some(LAND)));
        words
    }
}
