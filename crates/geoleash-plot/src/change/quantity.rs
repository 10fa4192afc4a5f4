//! The number that the pictures of a change show for each path.

use geoleash::change::{Change, Flag, Path};

use crate::figure::Axis;
use crate::ink::Color;
use crate::options::Options;

/// Flagged paths have no place on the colour scale, and are told from it by dashes as well.
pub(super) const FLAGGED: Color = Color(0x4a4a4a);

/// The trend, if the surveys have dates, and else the shift. Of two dates, the trend is the end-point rate.
pub(super) fn value(path: &Path) -> f64 {
    path.rates.map_or(path.shift, |rates| rates.trend)
}

pub(super) fn axis(change: &Change) -> Axis {
    let is_rate = change.paths().iter().any(|path| path.rates.is_some());
    let is_series = change.paths().iter().any(|path| path.visits.len() > 2);
    Axis { name: [["Shift", "Shift"], ["Rate", "Trend"]][usize::from(is_rate)][usize::from(is_series)], is_rate }
}

/// The paths whose values are plain migrations.
pub(super) fn unflagged(change: &Change) -> impl Iterator<Item = &Path> + Clone {
    change.paths().iter().filter(|path| path.flag.is_none())
}

pub(super) fn flag_name(flag: Flag) -> &'static str {
    match flag {
        Flag::Cutoff => "Cut-off",
        Flag::Tangle => "Tangle",
        other => other.name(),
    }
}

/// A signed length in words, by one of the ways that `options` has to put a length.
pub(super) fn signed(value: f64, is_rate: bool, options: &Options, put: fn(&Options, f64) -> String) -> String {
    let sign = if value == 0.0 {
        ""
    } else if value < 0.0 {
        "−"
    } else {
        "+"
    };
    format!("{sign}{}{}", put(options, value.abs()), if is_rate { " a year" } else { "" })
}

/// The indices of the surveys, from the first date to the last.
pub(super) fn in_time(change: &Change) -> Vec<usize> {
    let date = |index: usize| change.surveys()[index].date().unwrap_or_default();
    let mut order = Vec::from_iter(0..change.surveys().len());
    order.sort_by(|&i, &j| date(i).total_cmp(&date(j)));
    order
}
