//! Weighted means along a line, over a window whose size changes along it.
//!
//! The values diffuse like heat, in a few implicit steps. Each is one tridiagonal system, so the cost does not depend on
//! the window. All weights are positive, values that rise keep rising, and values on a straight line stay there.

use geo_types::Coord;

/// Steps of diffusion. After four, the weights are within a few percent of a Gaussian's.
const STEPS: usize = 4;

/// Samples in a standard deviation: so many that a line through them turns evenly, even when it is sampled anew.
const DENSITY: f64 = 10.0;

/// More samples than this are refused.
const MOST: usize = 1 << 22;

/// How fast the deviation may grow again beside a place where it had to shrink.
const SLOPE: f64 = 0.3;

/// A standard deviation that is linear between stations, which start at 0 and never go back.
pub(crate) struct Window {
    pub stations: Vec<f64>,
    pub deviations: Vec<f64>,
}

impl Window {
    pub fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1]
    }

    /// The same window, with stations that are evenly spaced in deviations. `None` if they would be too many.
    pub fn resampled(&self) -> Option<Self> {
        let (mut stations, mut deviations) = (Vec::new(), Vec::new());
        let (mut station, mut next) = (0.0_f64, 1);
        while stations.last().is_none_or(|&last| last < self.length()) {
            while next + 1 < self.stations.len() && self.stations[next] <= station {
                next += 1;
            }
            let ([from, to], [first, last]) =
                ([next - 1, next].map(|k| self.stations[k]), [next - 1, next].map(|k| self.deviations[k]));
            let deviation = if station < to { first + (last - first) * (station - from) / (to - from) } else { last };
            stations.push(station);
            deviations.push(deviation);
            station += deviation / DENSITY;
            if stations.len() > MOST {
                return None;
            }
        }
        // The last step went too far, and all share the excess.
        let overshot = stations[stations.len() - 1];
        stations.iter_mut().for_each(|station| *station = *station / overshot * self.length());
        Some(Self { stations, deviations })
    }

    /// Shrinks the deviation on the edges that lead to the given samples, and beside them as far as [`SLOPE`] needs.
    pub fn shrink(&mut self, edges: &[usize], factor: f64) {
        let size = self.stations.len();
        let mut limits = vec![f64::INFINITY; size];
        edges.iter().flat_map(|&k| [k - 1, k]).for_each(|k| limits[k] = factor * self.deviations[k]);
        for (from, to) in (1..size).map(|k| (k - 1, k)).chain((1..size).rev().map(|k| (k, k - 1))) {
            limits[to] = limits[to].min(limits[from] + SLOPE * (self.stations[to] - self.stations[from]).abs());
        }
        self.deviations.iter_mut().zip(limits).for_each(|(deviation, limit)| *deviation = deviation.min(limit));
    }

    /// The means of values at the stations, which must all differ. The first and the last stay as they are.
    pub fn blur(&self, mut values: Vec<Coord>) -> Vec<Coord> {
        // Row k is (1 + below + above)·x[k] − below·x[k − 1] − above·x[k + 1] = values[k], eliminated forward.
        let mut rows = vec![(0.0, 0.0, 1.0)];
        for (at, deviation) in self.stations.windows(3).zip(&self.deviations[1..]) {
            let weight = deviation / (at[2] - at[0]) / STEPS as f64;
            let (below, above) = (weight * (deviation / (at[1] - at[0])), weight * (deviation / (at[2] - at[1])));
            let pivot = 1.0 + below + above - below * rows[rows.len() - 1].1;
            rows.push((below, above / pivot, pivot));
        }
        for _ in 0..STEPS {
            (1..rows.len()).for_each(|k| values[k] = (values[k] + values[k - 1] * rows[k].0) / rows[k].2);
            (1..rows.len()).rev().for_each(|k| values[k] = values[k] + values[k + 1] * rows[k].1);
        }
        values
    }

    /// Like [`blur`](Self::blur) for a line whose last value is its first: the middle one of three laps.
    pub fn blur_closed(&self, values: &[Coord]) -> Vec<Coord> {
        let edges = values.len() - 1;
        let laps = || (0..=3 * edges).map(|k| (k / edges, k % edges));
        let thrice = Self {
            stations: laps().map(|(lap, k)| lap as f64 * self.length() + self.stations[k]).collect(),
            deviations: laps().map(|(_, k)| self.deviations[k]).collect(),
        };
        thrice.blur(laps().map(|(_, k)| values[k]).collect())[edges..=2 * edges].to_vec()
    }
}
