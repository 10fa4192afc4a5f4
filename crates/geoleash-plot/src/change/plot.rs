//! Pictures and a page of a change.

use geoleash::change::{Change, Flag, Path};

use super::quantity::{self, flag_name, signed, unflagged, value};
use super::{map, profile};
use crate::crowd::finest_stride;
use crate::draw::picture::Picture;
use crate::figure::{Axis, Figure};
use crate::options::Options;
use crate::page::{self, Jump, Page, Stop, Track, View, Word};
use crate::ramp::Ramp;
use crate::ruler::counted;
use crate::sheet;

const WORDS: [Word; 6] = [
    ("Path", "the way that one point of the line took from survey to survey."),
    ("Station", "the distance along the reference, which is one of the surveys."),
    ("Shift", "how far the point moved from its first date to its last, with a sign."),
    ("Rate, trend", "the shift a year. A trend is fitted through all the dates."),
    ("Cut-off", "a loop that one survey has and the next leaves out. It is a jump."),
    ("Tangle", "lines that cross out of order, so that the path is uncertain."),
];

/// A change to be drawn, in the colours of its trends if the surveys have dates, and else of its shifts.
///
/// Flagged paths are drawn in grey, and have no part in the colour scale, the profile or the means.
///
/// ```
/// use geoleash::Change;
/// use geoleash_plot::{ChangePlot, Options};
///
/// let change = Change::between(&vec![(0., 0.), (100., 0.)].into(), &vec![(0., -5.), (100., 15.)].into())?;
/// let (options, names) = (Options::default(), ["2008".to_owned(), "2018".to_owned()]);
/// let svg = ChangePlot::new(&change, &options).with_names(&names).picture().to_svg();
/// assert!(svg.contains("2008 to 2018") && svg.contains("Shift (input units)"));
/// # Ok::<(), geoleash::change::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ChangePlot<'a> {
    change: &'a Change,
    options: &'a Options,
    names: &'a [String],
    /// The words for negative and for positive.
    signs: [&'a str; 2],
}

impl<'a> ChangePlot<'a> {
    /// With the surveys called by their numbers.
    pub fn new(change: &'a Change, options: &'a Options) -> Self {
        Self { change, options, names: &[], signs: ["", ""] }
    }

    /// Calls the surveys by these names, in the order of [`Change::surveys`].
    #[must_use]
    pub fn with_names(self, names: &'a [String]) -> Self {
        Self { names, ..self }
    }

    /// Says in a word or two at each end of the colour scale what its sign means, such as "Seaward" and "Landward".
    #[must_use]
    pub fn with_signs(self, positive: &'a str, negative: &'a str) -> Self {
        Self { signs: [negative, positive], ..self }
    }

    /// The map, with the shift or the rate along the line under it.
    pub fn picture(&self) -> Picture {
        sheet::stack(&self.figure(), &profile::figure(self.change), &self.facts(), self.options)
    }

    /// The map alone, with a magnified part if the shifts are too small to see on the whole.
    pub fn map(&self) -> Picture {
        sheet::compose(&[self.figure()], &self.facts(), self.options)
    }

    /// A page that needs no other file, on which each path can be picked and read.
    pub fn to_html(&self) -> String {
        let (paths, axis) = (self.change.paths(), quantity::axis(self.change));
        let plain = (0..paths.len()).filter(|&index| paths[index].flag.is_none());
        let by_value = |&i: &usize, &j: &usize| value(&paths[i]).total_cmp(&value(&paths[j]));
        let extremes =
            [(plain.clone().max_by(by_value), "highest", "Highest"), (plain.min_by(by_value), "lowest", "Lowest")];
        let is_extreme = |index: usize| extremes.iter().any(|extreme| extreme.0 == Some(index));
        let stride = finest_stride(paths.len());
        let kept = Vec::from_iter((0..paths.len()).filter(|&index| index.is_multiple_of(stride) || is_extreme(index)));
        let jump = |(index, id, name): (Option<usize>, _, &str)| {
            let value = signed(value(&paths[index?]), axis.is_rate, self.options, Options::length);
            let name = format!("{name} {}", axis.name.to_lowercase());
            Some(Jump { id, name, value, track: 0, stop: kept.binary_search(&index?).ok()? })
        };
        let has_parts = paths.iter().any(|path| path.line != paths[0].line);
        let stops = Vec::from_iter(kept.iter().map(|&index| self.stop(&paths[index], axis, has_parts)));
        let page = Page {
            facts: self.facts(),
            map: self.figure(),
            profiles: vec![View {
                heading: format!("{} along the line", axis.name),
                figure: profile::figure(self.change),
            }],
            diagrams: Vec::new(),
            tracks: Vec::from_iter((!stops.is_empty()).then(|| Track::new("Paths", 0, stops))),
            jumps: extremes.into_iter().filter_map(jump).collect(),
            words: WORDS.into(),
        };
        page::html(&page, self.options)
    }

    fn stop(&self, path: &Path, axis: Axis, has_parts: bool) -> Stop {
        let options = self.options;
        let mut headline = format!("{} {}", axis.name, signed(value(path), axis.is_rate, options, Options::reading));
        if let Some(margin) = path.rates.and_then(|rates| rates.trend_ci) {
            headline += &format!(" (± {})", options.length(margin));
        }
        if let Some(flag) = path.flag {
            headline = format!("{}: {headline}", flag_name(flag));
        }
        let mut details = format!("at station {}", options.station(path.station));
        if has_parts {
            details += &format!(" of line {}", path.line);
        }
        if axis.is_rate {
            let [from, to] = [0, path.visits.len() - 1].map(|visit| self.name(path.visits[visit].survey));
            details += &format!("; {} from {from} to {to}", signed(path.shift, false, options, Options::reading));
        }
        let reading = (path.along, if path.flag.is_some() { 0.0 } else { value(path) }).into();
        Stop { line: path.geometry.0.clone(), reading, place: None, words: [headline, details] }
    }

    fn name(&self, survey: usize) -> String {
        self.names.get(survey).cloned().unwrap_or_else(|| format!("Survey {}", survey + 1))
    }

    fn figure(&self) -> Figure {
        let (sizes, axis) = (unflagged(self.change).map(|path| value(path).abs()), quantity::axis(self.change));
        let ramp = Ramp::new(sizes.collect(), |unit| axis.title(unit), self.signs.map(String::from), self.options);
        map::figure(self.change, ramp, |survey| self.name(survey))
    }

    fn facts(&self) -> Vec<String> {
        let (change, axis) = (self.change, quantity::axis(self.change));
        let order = quantity::in_time(change);
        let mut facts = vec![format!("{} to {}", self.name(order[0]), self.name(order[order.len() - 1]))];
        facts.extend((order.len() > 2).then(|| counted(order.len(), "survey")));
        let count = unflagged(change).count();
        if count > 0 {
            let mean = |of: fn(f64) -> f64| unflagged(change).map(|path| of(value(path))).sum::<f64>() / count as f64;
            let (name, size) = (axis.name.to_lowercase(), self.options.length(mean(f64::abs)));
            facts.push(format!(
                "Mean {name} {}",
                signed(mean(|value| value), axis.is_rate, self.options, Options::length)
            ));
            facts.push(format!("Mean absolute {name} {size}{}", if axis.is_rate { " a year" } else { "" }));
        }
        for (flag, words) in [(Flag::Cutoff, "in cut-offs"), (Flag::Tangle, "in tangles")] {
            let count = change.paths().iter().filter(|path| path.flag == Some(flag)).count();
            facts.extend((count > 0).then(|| format!("{} {words}", counted(count, "path"))));
        }
        facts
    }
}
