//! Pictures and a page of a change.

use geoleash::change::Change;

use super::summary::Summary;
use super::words::{PATH_FLAGS, sign, size};
use super::{map, profile};
use crate::draw::picture::Picture;
use crate::figure::Figure;
use crate::options::Options;
use crate::ramp::Ramp;
use crate::ruler::counted;
use crate::{page, sheet};

/// A net mean below this share of the gross one is 0, since it would not show in that one's three digits.
const ROUNDING: f64 = 1e-3;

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
    pub(super) options: &'a Options,
    names: &'a [String],
    /// The words for negative and for positive.
    pub(super) signs: [&'a str; 2],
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

    /// Says in a word or two what each sign means, such as "Accretion" and "Erosion".
    #[must_use]
    pub fn with_signs(self, positive: &'a str, negative: &'a str) -> Self {
        Self { signs: [negative, positive], ..self }
    }

    /// The map, with the shift or the rate along the line under it.
    pub fn picture(&self) -> Picture {
        let summary = Summary::new(self.change);
        let profile = profile::figure(&summary, self.signs);
        sheet::stack(&self.figure(&summary), &profile, &self.facts(&summary), self.options)
    }

    /// The map alone, with a magnified part if the shifts are too small to see on the whole.
    pub fn map(&self) -> Picture {
        let summary = Summary::new(self.change);
        sheet::compose(&[self.figure(&summary)], &self.facts(&summary), self.options)
    }

    /// A page that needs no other file, on which a path can be picked, read and followed through time.
    pub fn to_html(&self) -> String {
        page::html(&self.page(&Summary::new(self.change)), self.options)
    }

    pub(super) fn name(&self, survey: usize) -> String {
        self.names.get(survey).cloned().unwrap_or_else(|| format!("Survey {}", survey + 1))
    }

    /// What the sign of a value means, to follow it.
    pub(super) fn meaning(&self, value: f64) -> String {
        let word = self.signs[usize::from(value > 0.0)];
        if value == 0.0 || word.is_empty() { String::new() } else { format!(" ({})", word.to_lowercase()) }
    }

    pub(super) fn figure(&self, summary: &Summary) -> Figure {
        let sizes = summary.unflagged().map(|path| path.value.abs()).collect();
        let ramp = Ramp::new(sizes, |unit| summary.axis.title(unit), self.signs.map(String::from), self.options);
        map::figure(summary, ramp, |survey| self.name(survey))
    }

    pub(super) fn facts(&self, summary: &Summary) -> Vec<String> {
        let (order, axis) = (summary.in_time(), summary.axis);
        let mut facts = vec![format!("{} to {}", self.name(order[0]), self.name(order[order.len() - 1]))];
        facts.extend((order.len() > 2).then(|| counted(order.len(), "survey")));
        let count = summary.unflagged().count();
        if count > 0 {
            let mean = |of: fn(f64) -> f64| summary.unflagged().map(|path| of(path.value)).sum::<f64>() / count as f64;
            let (name, net) = (axis.name.to_lowercase(), mean(|value| value));
            let net = if net.abs() < ROUNDING * mean(f64::abs) { 0.0 } else { net };
            let [net_size, gross] = [net, mean(f64::abs)].map(|value| size(value, axis.is_rate, self.options));
            facts.push(format!("Mean {name} {}{net_size}{}", sign(net), self.meaning(net)));
            facts.push(format!("Mean absolute {name} {gross}"));
        }
        for (flag, _, words) in PATH_FLAGS {
            let count = summary.paths.iter().filter(|path| path.flag == Some(flag)).count();
            facts.extend((count > 0).then(|| format!("{} {words}", counted(count, "path"))));
        }
        facts
    }
}
