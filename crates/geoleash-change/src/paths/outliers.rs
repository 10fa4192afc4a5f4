//! Positions that belong to no shore, such as the edge of a cloud.

use crate::quantile::quantile;
use crate::results::{Flag, Visit};
use crate::series::Series;

/// With fewer positions, nothing tells a bad one from a turn.
const FEWEST: usize = 5;
/// The slope of the robust line is the median of those between at most this many positions.
const ANCHORS: usize = 24;
/// An outlier is this many standard deviations off. Normal noise is that once in two million.
const FAR: f64 = 5.0;
/// The standard deviation of normal noise over the median of its size.
const NORMAL: f64 = 1.4826;
/// The scatter is at least this share of the spread, so that among exact lines not every small bump is an outlier.
const LEAST_SCATTER: f64 = 0.02;

/// What all stations together say about the surveys, where a few positions alone would mislead.
pub(super) struct Judge {
    /// The usual scatter of a station's positions about their line.
    scatter: f64,
    /// For each survey, whether it is an outlier or a tangle at most stations that can tell.
    is_bad: Vec<bool>,
}

impl Judge {
    /// From the visits of some stations.
    pub fn new(series: &Series, mut probes: Vec<Vec<Visit>>) -> Self {
        let scatters = probes.iter().filter_map(|visits| Some(Residuals::new(series, visits)?.scatter()));
        let rounding = series.baseline.parts.iter().map(|part| part.line.slack).fold(0.0, f64::max);
        let scatter = quantile(&mut Vec::from_iter(scatters), 0.5).max(LEAST_SCATTER * series.spread).max(rounding);
        let mut judge = Self { scatter, is_bad: vec![false; series.surveys.len()] };
        let mut votes = vec![0; series.surveys.len()];
        for visits in probes.iter_mut().filter(|visits| visits.len() >= FEWEST) {
            judge.flag(series, visits);
            for visit in &visits[1..visits.len() - 1] {
                votes[visit.survey] += if matches!(visit.flag, Some(Flag::Outlier | Flag::Tangle)) { 1 } else { -1 };
            }
        }
        judge.is_bad = votes.into_iter().map(|vote| vote > 0).collect();
        judge
    }

    /// Flags the visits that are far from a robust line and from both neighbours, and all those of bad surveys.
    ///
    /// The first and the last have one neighbour, and may be a real step.
    pub fn flag(&self, series: &Series, visits: &mut [Visit]) {
        for visit in visits.iter_mut().filter(|visit| self.is_bad[visit.survey]) {
            visit.flag.get_or_insert(Flag::Outlier);
        }
        let Some(residuals) = Residuals::new(series, visits) else { return };
        let far = FAR * residuals.scatter().max(self.scatter);
        let inner = visits.iter_mut().filter(|visit| visit.flag.is_none()).skip(1);
        for (visit, &[before, own, after]) in inner.zip(residuals.0.array_windows()) {
            if [0.0, before, after].iter().all(|other| (own - other) * own.signum() > far) {
                visit.flag = Some(Flag::Outlier);
            }
        }
    }
}

/// How far the visits without a flag lie from a robust line through them.
struct Residuals(Vec<f64>);

impl Residuals {
    /// None if there are too few.
    fn new(series: &Series, visits: &[Visit]) -> Option<Self> {
        let plain = visits.iter().filter(|visit| visit.flag.is_none());
        let series = Vec::from_iter(plain.map(|visit| (series.time(visit.survey), visit.offset)));
        if series.len() < FEWEST {
            return None;
        }
        let count = series.len().min(ANCHORS);
        let anchors = Vec::from_iter((0..count).map(|k| series[k * (series.len() - 1) / (count - 1)]));
        let pairs = (0..count).flat_map(|k| anchors[..k].iter().zip(std::iter::repeat(anchors[k])));
        let slopes = pairs.filter(|(a, b)| b.0 > a.0).map(|(a, b)| (b.1 - a.1) / (b.0 - a.0));
        let slope = quantile(&mut Vec::from_iter(slopes), 0.5);
        let mut residuals =
            Vec::from_iter(series.iter().map(|(time, position)| position - slope * (time - series[0].0)));
        let level = quantile(&mut residuals.clone(), 0.5);
        residuals.iter_mut().for_each(|residual| *residual -= level);
        Some(Self(residuals))
    }

    /// Their standard deviation, by a rule that outliers do not move. The line has taken up two of them.
    fn scatter(&self) -> f64 {
        let (count, mut sizes) = (self.0.len() as f64, Vec::from_iter(self.0.iter().map(|residual| residual.abs())));
        NORMAL * quantile(&mut sizes, 0.5) * count / (count - 2.0)
    }
}
