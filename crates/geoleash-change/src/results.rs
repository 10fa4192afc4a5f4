//! What a change consists of.

use geo_types::{Coord, LineString, Polygon};

/// Why a shift is not a plain migration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flag {
    /// A path spans under half of the whole period.
    Short,
    /// A visit lies far from the path's course through time, and from the visits before and after it.
    Outlier,
    /// The lines cross themselves, or cross each other out of order, so it is uncertain where a point went.
    Tangle,
    /// One line makes a loop with a neck that the other leaves out, so the shift is a jump.
    Cutoff,
}

impl Flag {
    /// Its name in a table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Short => "short",
            Self::Outlier => "outlier",
            Self::Tangle => "tangle",
            Self::Cutoff => "cutoff",
        }
    }
}

/// The way that one station of the baseline takes through the dates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The index of its station, which is that of the point or the transect if those were given.
    pub index: usize,
    /// The part of the baseline that carries the station.
    pub line: usize,
    /// The length along that part.
    pub station: f64,
    /// The length along all measured parts, laid end to end as one would walk them: one axis for a profile.
    pub along: f64,
    /// A number that it shares with the paths from which nothing unmeasured parts it.
    pub stretch: usize,
    /// The station's point on the baseline.
    pub origin: Coord,
    /// The line through the points of the [counted](Self::counted) visits. Between two surveys it is their leash.
    pub geometry: LineString,
    /// The last counted position less the first. Several lines of one instant have their mean.
    pub shift: f64,
    /// The gravest flag of its visits, if too little is left without those; or that it is short.
    pub flag: Option<Flag>,
    /// Where it meets each survey that has a line there, in order of time. At least two dates count.
    pub visits: Vec<Visit>,
    /// How fast it moved, if the surveys have dates.
    pub rates: Option<Rates>,
    /// The [`Visit::offset`] of the baseline itself.
    pub(crate) level: f64,
}

impl Path {
    /// The visits that its figures are made of.
    pub fn counted(&self) -> impl DoubleEndedIterator<Item = &Visit> + Clone {
        self.visits.iter().filter(|visit| visit.counts)
    }
}

/// A point of a [`Path`] at one date.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// The index of the survey.
    pub survey: usize,
    /// The point on its line.
    pub point: Coord,
    /// The signed shift since the path's first counted date.
    pub position: f64,
    /// The signed length from the baseline, or from the end of a given transect that is on the negative side.
    pub offset: f64,
    /// What is in doubt about this visit.
    pub flag: Option<Flag>,
    /// Whether it is part of the path's figures. A flagged visit is only if the path has no figures without it.
    pub counts: bool,
}

/// Where the whole line was at one date.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mean {
    /// The index of the survey.
    pub survey: usize,
    /// The mean offset of its unflagged visits from the baseline, less that of the first date. None without any.
    pub position: Option<f64>,
    /// The number of stations with such a visit.
    pub stations: usize,
}

/// The figures of a shoreline study, for one [`Path`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The end-point rate: the shift over the years from the first date to the last.
    pub rate: f64,
    /// The slope of the least-squares line through the positions, a year.
    pub trend: f64,
    /// Half the width of the trend's 95% confidence interval. It needs three dates.
    pub trend_ci: Option<f64>,
    /// The share of the positions' variance that the trend explains. It needs three dates, and some movement.
    pub r2: Option<f64>,
    /// The greatest position less the least.
    pub envelope: f64,
    /// The trend with each position weighted by one over its survey's squared uncertainty, if surveys have those.
    pub weighted_trend: Option<f64>,
    /// Half the width of its 95% confidence interval. It needs three dates.
    pub weighted_ci: Option<f64>,
}

/// The ground between two consecutive surveys, from one crossing or end to the next. Between surveys of polygons it
/// is a piece of their difference.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lens {
    /// The index of the earlier survey.
    pub from: usize,
    /// The index of the later survey.
    pub to: usize,
    /// A valid polygon, with its outline counter-clockwise.
    pub polygon: Polygon,
    /// Its side on the earlier survey and that on the later, which run the same way. A piece of a difference of
    /// polygons has none, nor has a tangle that is no simple polygon.
    pub sides: Option<[LineString; 2]>,
    /// Its area, with the sign of its shifts.
    pub area: f64,
    /// The geodesic Fréchet distance across it, unless it is no simple polygon or the matching does not reach it.
    pub distance: Option<f64>,
    /// Whether it is a tangle, or else holds a cut-off.
    pub flag: Option<Flag>,
}
