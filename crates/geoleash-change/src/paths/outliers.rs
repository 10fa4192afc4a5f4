//! Positions that belong to no shore, such as the edge of a cloud.

use crate::series::quantile;

/// With fewer positions, nothing tells a bad one from a turn.
const FEWEST: usize = 5;
/// The slope of the robust line is the median of those between at most this many positions.
const ANCHORS: usize = 24;
/// An outlier is this many standard deviations off. Normal noise is that once in two million.
const FAR: f64 = 5.0;
/// The standard deviation of normal noise over the median of its size.
const NORMAL: f64 = 1.4826;

/// How far some positions lie from a robust line through them.
pub(super) struct Residuals(Vec<f64>);

impl Residuals {
    /// Of times and positions, in order of time. None if there are too few.
    pub fn new(series: &[(f64, f64)]) -> Option<Self> {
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
    pub fn scatter(&self) -> f64 {
        let (count, mut sizes) = (self.0.len() as f64, Vec::from_iter(self.0.iter().map(|residual| residual.abs())));
        NORMAL * quantile(&mut sizes, 0.5) * count / (count - 2.0)
    }

    /// The indices of those that are far from the line and from both neighbours, given the `least` scatter to assume.
    ///
    /// The first and the last have one neighbour, and may be a real step.
    pub fn outliers(&self, least: f64) -> impl Iterator<Item = usize> {
        let (residuals, far) = (&self.0, FAR * self.scatter().max(least));
        (1..residuals.len() - 1).filter(move |&k| {
            let others = [0.0, residuals[k - 1], residuals[k + 1]];
            others.iter().all(|other| (residuals[k] - other) * residuals[k].signum() > far)
        })
    }
}
