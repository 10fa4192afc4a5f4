//! Where sections are placed.

use crate::{Error, MAX_SECTIONS};

/// Lengths that differ by this part are the same but for rounding, even after a change of unit.
const SAME: f64 = 1e-9;

/// How far apart sections are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Spacing {
    /// A round length: see [`Sweep::round_spacing`](crate::Sweep::round_spacing).
    #[default]
    Auto,
    /// At 0, this length, twice this length and so on.
    Every(f64),
    /// This many, evenly spread, with the first and the last at the two ends.
    Count(usize),
    /// Some of the stations of another spacing, which [`split`](Self::split) gives.
    #[non_exhaustive]
    Part {
        /// The length between them, unless they are counted.
        step: Option<f64>,
        /// How many the whole has.
        count: usize,
        /// The index of the first.
        from: usize,
        /// The index after the last.
        to: usize,
    },
}

/// What a [`Spacing`] is measured along.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Along {
    /// The centerline.
    #[default]
    Centerline,
    /// The two curves together: the mean of the lengths along each. That covers bays too.
    Banks,
}

impl Spacing {
    /// Stations that one thread takes in a row. Each part of a [split](Self::split) starts at a multiple of it.
    pub const BATCH: usize = 512;

    /// Checks what can be checked without a shape.
    ///
    /// # Errors
    /// If the length is not positive and finite, or the count is below 2 or above [`MAX_SECTIONS`].
    pub fn check(self) -> Result<(), Error> {
        match self {
            Self::Every(length) if !(length > 0.0 && length.is_finite()) => Err(Error::BadSpacing),
            Self::Count(count) if count < 2 => Err(Error::TooFew),
            Self::Count(count) if count > MAX_SECTIONS => Err(Error::TooManySections { count: count as f64 }),
            _ => Ok(()),
        }
    }

    /// The stations on a line of the given length. One that reaches the end, but for rounding, is exactly there.
    ///
    /// `round` gives the length that [`Auto`](Self::Auto) stands for.
    ///
    /// # Errors
    /// As [`check`](Self::check), or if there would be more than [`MAX_SECTIONS`].
    pub fn stations(self, length: f64, round: impl FnOnce() -> f64) -> Result<Vec<f64>, Error> {
        let (step, count) = self.resolved(length, round)?;
        let station =
            |k: usize| step.map_or(length * (k as f64 / (count - 1) as f64), |step| (k as f64 * step).min(length));
        Ok(if let Self::Part { from, to, .. } = self { from..to } else { 0..count }.map(station).collect())
    }

    /// The number of its [stations](Self::stations), and parts of about `size` that have them in turn.
    ///
    /// # Errors
    /// As [`stations`](Self::stations).
    pub fn split(self, length: f64, round: impl FnOnce() -> f64, size: usize) -> Result<(usize, Vec<Self>), Error> {
        let (step, count) = self.resolved(length, round)?;
        let all = if let Self::Part { from, to, .. } = self { from..to } else { 0..count };
        // Parts start where batches do, so that their sections are the same to the last digit.
        let size = size.max(1).next_multiple_of(Self::BATCH);
        let part = |from: usize| Self::Part { step, count, from, to: all.end.min(from + size) };
        Ok((all.len(), all.clone().step_by(size).map(part).collect()))
    }

    /// The length between stations, unless they are counted, and their number.
    fn resolved(self, length: f64, round: impl FnOnce() -> f64) -> Result<(Option<f64>, usize), Error> {
        self.check()?;
        let step = match self {
            Self::Auto => round(),
            Self::Every(step) => step,
            Self::Count(count) => return Ok((None, count)),
            Self::Part { step, count, .. } => return Ok((step, count)),
        };
        let count = (length / step * (1.0 + SAME)).floor() + 1.0;
        if count > MAX_SECTIONS as f64 {
            return Err(Error::TooManySections { count });
        }
        Ok((Some(step), count as usize))
    }
}

/// The largest of 1, 2 and 5 times a power of ten that is not above `length`, but for rounding.
///
/// ```
/// assert_eq!([0.3, 5.0, 199.0].map(geoleash_sections::round_down), [0.2, 5.0, 100.0]);
/// ```
pub fn round_down(length: f64) -> f64 {
    let length = length * (1.0 + SAME);
    let exponent = length.log10().floor() as i32;
    // Dividing by an exact power gives 0.2 where multiplying might give its neighbour.
    let scaled = |digit: f64| if exponent < 0 { digit / 10f64.powi(-exponent) } else { digit * 10f64.powi(exponent) };
    [5.0, 2.0].map(scaled).into_iter().find(|&round| round <= length).unwrap_or(scaled(1.0))
}
