//! What the pictures of a change keep of its paths. All their visits would be stations times dates.

use std::collections::BTreeMap;

use geo_types::Coord;
use geoleash::change::{Change, Flag, Path};

use crate::figure::{self, Axis};

pub(super) struct Summary<'a> {
    pub change: &'a Change,
    /// In order along the line.
    pub paths: Vec<Brief>,
    /// What their values are.
    pub axis: Axis,
}

/// A [`Path`] without its visits.
pub(super) struct Brief {
    pub index: usize,
    pub station: f64,
    pub along: f64,
    pub stretch: usize,
    pub origin: Coord,
    /// What a map shows of it.
    pub line: figure::Path,
    /// The trend, if the surveys have dates, and else the shift. Of two dates, the trend is the end-point rate.
    pub value: f64,
    /// Half the width of the trend's interval.
    pub margin: Option<f64>,
    pub flag: Option<Flag>,
    /// Whether any visit is in a cut-off, which need not flag the path of a series.
    pub has_cutoff: bool,
    pub visits: usize,
}

impl<'a> Summary<'a> {
    pub fn new(change: &'a Change) -> Self {
        let mut paths = Vec::from_iter(change.stream().map(|path| Brief::new(path, change.is_series())));
        // One part ends where the next begins, so `along` alone could shuffle their ends.
        let mut starts = BTreeMap::new();
        for path in &paths {
            let start = starts.entry(path.stretch).or_insert(path.along);
            *start = path.along.min(*start);
        }
        paths.sort_by(|p, q| {
            let by_stretch = starts[&p.stretch].total_cmp(&starts[&q.stretch]).then(p.stretch.cmp(&q.stretch));
            by_stretch.then(p.along.total_cmp(&q.along))
        });
        let is_rate = change.surveys()[0].date().is_some();
        let name = match (is_rate, change.is_series()) {
            (false, _) => "Shift",
            (true, false) => "Rate",
            (true, true) => "Trend",
        };
        Self { change, paths, axis: Axis { name, is_rate } }
    }

    /// The paths whose values are plain migrations.
    pub fn unflagged(&self) -> impl Iterator<Item = &Brief> + Clone {
        self.paths.iter().filter(|path| path.flag.is_none())
    }

    /// Whether the stations are evenly spaced. Between given ones, nothing is known.
    pub fn is_spaced(&self) -> bool {
        self.change.spacing().is_some()
    }

    /// Whether a station alone does not say where on the profile a path is.
    pub fn has_parts(&self) -> bool {
        self.paths.iter().any(|path| path.along != path.station)
    }

    /// The indices of the surveys, from the first date to the last.
    pub fn in_time(&self) -> Vec<usize> {
        let date = |index: usize| self.change.surveys()[index].date().unwrap_or_default();
        let mut order = Vec::from_iter(0..self.change.surveys().len());
        order.sort_by(|&i, &j| date(i).total_cmp(&date(j)));
        order
    }
}

impl Brief {
    fn new(path: Path, is_series: bool) -> Self {
        Self {
            index: path.index,
            station: path.station,
            along: path.along,
            stretch: path.stretch,
            origin: path.origin,
            value: path.rates.map_or(path.shift, |rates| rates.trend),
            margin: path.rates.and_then(|rates| rates.trend_ci),
            flag: path.flag,
            has_cutoff: path.visits.iter().any(|visit| visit.flag == Some(Flag::Cutoff)),
            visits: path.visits.len(),
            line: if is_series { sweep(&path) } else { path.geometry.0 },
        }
    }
}

/// The line from the least position through the median to the greatest. From date to date it would be a scribble.
fn sweep(path: &Path) -> figure::Path {
    let mut visits = Vec::from_iter(path.counted());
    visits.sort_by(|a, b| a.position.total_cmp(&b.position));
    [0, visits.len() / 2, visits.len() - 1].map(|rank| visits[rank].point).into()
}
