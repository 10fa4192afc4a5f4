//! The figures of a shoreline study, from positions and their dates.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::results::Rates;

/// The interval of a trend leaves out 2.5% on each side.
const QUANTILE: f64 = 0.975;

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub year: f64,
    pub position: f64,
    pub uncertainty: Option<f64>,
}

/// Fits lines to series of up to a given number of dates.
pub(super) struct Fitter {
    /// The quantile of Student's t for each number of dates.
    quantiles: Vec<Option<f64>>,
}

struct Fit {
    slope: f64,
    margin: Option<f64>,
    r2: Option<f64>,
}

impl Fitter {
    pub fn new(most: usize) -> Self {
        let quantile = |dates: usize| Some(StudentsT::new(0.0, 1.0, dates as f64 - 2.0).ok()?.inverse_cdf(QUANTILE));
        Self { quantiles: (0..=most).map(quantile).collect() }
    }

    /// The rates of positions in order of time, which span at least two dates and this `shift`.
    pub fn rates(&self, series: &[Sample], shift: f64) -> Rates {
        let (first, last, plain) = (series[0], series[series.len() - 1], self.fit(series, |_| 1.0));
        let weighted = first
            .uncertainty
            .map(|unit| self.fit(series, |sample| (unit / sample.uncertainty.unwrap_or(unit)).powi(2)));
        let extreme =
            |pick: fn(f64, f64) -> f64| series.iter().map(|sample| sample.position).fold(first.position, pick);
        Rates {
            rate: shift / (last.year - first.year),
            trend: plain.slope,
            trend_ci: plain.margin,
            r2: plain.r2,
            envelope: extreme(f64::max) - extreme(f64::min),
            weighted_trend: weighted.as_ref().map(|fit| fit.slope),
            weighted_ci: weighted.and_then(|fit| fit.margin),
        }
    }

    fn fit(&self, series: &[Sample], weight: impl Fn(&Sample) -> f64) -> Fit {
        let terms = || series.iter().map(|sample| (weight(sample), sample.year - series[0].year, sample.position));
        let [total, t, y] = terms().fold([0.0; 3], |sum, (w, t, y)| [sum[0] + w, sum[1] + w * t, sum[2] + w * y]);
        let centred = || terms().map(|term| (term.0, term.1 - t / total, term.2 - y / total));
        let [tt, ty, yy] =
            centred().fold([0.0; 3], |sum, (w, t, y)| [sum[0] + w * t * t, sum[1] + w * t * y, sum[2] + w * y * y]);
        let (slope, quantile) = (ty / tt, self.quantiles[series.len()]);
        let residual: f64 = centred().map(|(w, t, y)| w * (y - slope * t).powi(2)).sum();
        Fit {
            slope,
            margin: quantile.map(|quantile| quantile * (residual / (series.len() as f64 - 2.0) / tt).sqrt()),
            r2: (quantile.is_some() && yy > 0.0).then(|| (1.0 - residual / yy).max(0.0)),
        }
    }
}
