//! The figures of a shoreline study, from positions and their dates.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::results::Rates;

/// The interval of a trend leaves out 2.5% on each side.
const QUANTILE: f64 = 0.975;

/// Fits lines to series of up to a given number of dates.
pub(crate) struct Fitter {
    /// The quantile of Student's t for each number of dates.
    quantiles: Vec<Option<f64>>,
}

impl Fitter {
    pub fn new(most: usize) -> Self {
        let quantile = |dates: usize| Some(StudentsT::new(0.0, 1.0, dates as f64 - 2.0).ok()?.inverse_cdf(QUANTILE));
        Self { quantiles: (0..=most).map(quantile).collect() }
    }

    /// The rates of at least two positions, each with its year, in order of time.
    pub fn rates(&self, series: &[(f64, f64)]) -> Rates {
        let (count, first, last) = (series.len() as f64, series[0], series[series.len() - 1]);
        let sum = |term: &dyn Fn(f64, f64) -> f64| series.iter().map(|&(t, y)| term(t - first.0, y)).sum::<f64>();
        let (mean_t, mean_y) = (sum(&|t, _| t) / count, sum(&|_, y| y) / count);
        let (spread_t, spread_y) = (sum(&|t, _| (t - mean_t).powi(2)), sum(&|_, y| (y - mean_y).powi(2)));
        let trend = sum(&|t, y| (t - mean_t) * (y - mean_y)) / spread_t;
        let residual = sum(&|t, y| (y - mean_y - trend * (t - mean_t)).powi(2));
        let quantile = self.quantiles[series.len()];
        let positions = || series.iter().map(|&(_, y)| y);
        Rates {
            rate: (last.1 - first.1) / (last.0 - first.0),
            trend,
            trend_ci: quantile.map(|t| t * (residual / (count - 2.0) / spread_t).sqrt()),
            r2: (quantile.is_some() && spread_y > 0.0).then(|| (1.0 - residual / spread_y).max(0.0)),
            envelope: positions().fold(first.1, f64::max) - positions().fold(first.1, f64::min),
        }
    }
}
