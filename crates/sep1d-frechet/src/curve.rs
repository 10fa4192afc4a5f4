//! How far a greedy path moves along one curve.

use rmq::RangeMin;

use crate::{FreeSpace, Prefixes};

/// A curve, indexed so that every move takes O(log n).
pub(crate) struct Curve<'a> {
    pub values: &'a [f64],
    minima: RangeMin<'a, f64>,
    prefixes: Prefixes<'a>,
    pub delta: f64,
    /// An earlier answer of `last_minimum`.
    known: Valley,
}

/// The way from a vertex to the next prefix minimum.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub to: usize,
    pub peak: f64,
}

/// The subcurve `from..=last` and its last minimum.
#[derive(Clone, Copy, Default)]
struct Valley {
    from: usize,
    lowest: usize,
    last: usize,
}

impl<'a> Curve<'a> {
    pub fn new(values: &'a [f64], space: &FreeSpace) -> Self {
        let prefixes = Prefixes::new(values, space.prefix_index);
        Self { values, minima: RangeMin::new(values), prefixes, delta: space.delta, known: Valley::default() }
    }

    pub fn step(&self, from: usize) -> Option<Step> {
        let to = self.minima.first_within(from + 1.., &self.values[from])?;
        Some(Step { to, peak: self.prefixes.maxima.extreme(from..to)? })
    }

    /// Where a rise from `from` stops while the other curve waits at the value `across`: at the first vertex that lets
    /// the other curve get over `peak`, or failing that at the last prefix minimum within reach.
    pub fn rise(&mut self, from: usize, across: f64, peak: Option<f64>) -> usize {
        let delta = self.delta;
        let lets_over = |value: &f64| peak.is_some_and(|peak| peak + value <= delta);
        if lets_over(&self.values[from]) {
            return from;
        }
        let last = self.last_free(from, across);
        let lowest = self.last_minimum(from, last);
        if lets_over(&self.values[lowest]) {
            return self.minima.first_where(from..lowest, lets_over).unwrap_or(lowest);
        }
        lowest
    }

    /// How far this curve can go from the free vertex `from` while the other waits at the value `across`.
    #[inline]
    pub fn last_free(&self, from: usize, across: f64) -> usize {
        self.prefixes.first_blocked(from + 1, |value| value + across > self.delta) - 1
    }

    /// The last prefix minimum of the subcurve `from..=last`.
    ///
    /// Neighbouring paths mostly end in the same valley, so only the parts beyond the known one are searched.
    pub fn last_minimum(&mut self, from: usize, last: usize) -> usize {
        let known = self.known;
        if (from..=last).contains(&known.lowest) {
            let lowest = self.values[known.lowest];
            let lower_before =
                from < known.from && self.minima.first_where(from..known.from, |&v| v < lowest).is_some();
            let lower_after = known.last < last && self.minima.first_within(known.last + 1..=last, &lowest).is_some();
            if !lower_before && !lower_after {
                self.known = Valley { from: from.min(known.from), last: last.max(known.last), ..known };
                return known.lowest;
            }
        }
        self.known = Valley { from, lowest: self.minima.last_extreme(from..=last).unwrap_or(from), last };
        self.known.lowest
    }
}
