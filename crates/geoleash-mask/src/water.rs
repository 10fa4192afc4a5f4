//! Which pixels are water.

use geoleash_message::words::rounded;
use geoleash_message::{Error, Note, Result, Setting, hint};

/// A mask may have so many values for water, as for seasonal and permanent. With more, it is a picture or a measurement.
const CLASSES: usize = 4;

pub(crate) struct Water {
    threshold: Option<f64>,
    no_data: Option<f64>,
    /// Without a threshold: the values of water so far, and whether there was any land.
    classes: Vec<f64>,
    has_land: bool,
}

impl Water {
    pub fn new(threshold: Option<f64>, no_data: Option<f64>) -> Self {
        Self { threshold, no_data, classes: Vec::new(), has_land: false }
    }

    /// The columns at which water starts and ends, in turn.
    pub fn shores(&mut self, pixels: &[f64]) -> Result<Vec<u32>> {
        if self.threshold.is_some_and(|threshold| !threshold.is_finite()) {
            return Err(Error::wrong_call("the threshold must be a finite number"));
        }
        let (mut shores, mut column) = (Vec::new(), 0);
        for run in pixels.chunk_by(|p, q| p.to_bits() == q.to_bits()) {
            if self.is_water(run[0])? == shores.len().is_multiple_of(2) {
                shores.push(column);
            }
            column += run.len() as u32;
        }
        shores.extend((shores.len() % 2 == 1).then_some(column));
        Ok(shores)
    }

    fn is_water(&mut self, value: f64) -> Result<bool> {
        let is_known = !value.is_nan() && Some(value) != self.no_data;
        if let Some(threshold) = self.threshold {
            return Ok(is_known && value > threshold);
        }
        let is_water = is_known && value != 0.0;
        self.has_land |= !is_water;
        if is_water && !self.classes.contains(&value) {
            self.classes.push(value);
        }
        if self.classes.len() > CLASSES {
            Err(no_mask(format!("values such as {}", self.listed())))
        } else {
            Ok(is_water)
        }
    }

    /// Refuses an image that tells land from water by something else than zero.
    pub fn check(&self) -> Result<()> {
        if self.has_land || self.classes.len() < 2 {
            return Ok(());
        }
        Err(no_mask(format!("the values {}, and no zero", self.listed())))
    }

    pub fn note(&self) -> Option<Note> {
        let note = Note::warning(format_args!("the values {} all count as water", self.listed()));
        (self.classes.len() > 1).then(|| note.advise(hint![Setting::Threshold, " takes only those above a value"]))
    }

    fn listed(&self) -> String {
        self.classes.iter().map(|&value| rounded(value, 6)).collect::<Vec<_>>().join(", ")
    }
}

fn no_mask(values: String) -> Error {
    Error::input(format_args!("the image is no mask: it has {values}"))
        .advise(hint!["say above which value a pixel is water with ", Setting::Threshold])
}
