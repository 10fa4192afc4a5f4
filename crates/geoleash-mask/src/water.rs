//! Which pixels are water.

use geoleash_message::words::rounded;
use geoleash_message::{Error, Result, Setting, ensure, hint};

use crate::Options;
use crate::census::Census;

/// Up to here, a float holds every whole number.
const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pixel {
    NoData,
    Land,
    /// With its label, which is 0 if there are none.
    Water(i64),
}

pub(crate) struct Water {
    options: Options,
    /// Of the rows so far, unless a threshold or labels make any values right.
    census: Census,
}

impl Water {
    pub fn new(options: Options) -> Self {
        Self { options, census: Census::default() }
    }

    pub fn check_options(&self) -> Result<()> {
        let Options { threshold, water, labels, .. } = &self.options;
        if [threshold.is_some(), !water.is_empty(), *labels].into_iter().filter(|&is_given| is_given).count() > 1 {
            let hint = hint!["give only one of ", Setting::Water, ", ", Setting::Threshold, " and ", Setting::Labels];
            return Err(Error::wrong_call("there are several rules for what is water").advise(hint));
        }
        match threshold.iter().chain(water).all(|value| value.is_finite()) {
            true => Ok(()),
            false => Err(Error::wrong_call("the threshold and the values of water must be finite numbers")),
        }
    }

    /// Takes in so many pixels of one value.
    #[inline]
    pub fn add(&mut self, value: f64, pixels: usize) -> Result<Pixel> {
        let Options { threshold, water, labels, no_data, .. } = &self.options;
        if value.is_nan() || Some(value) == *no_data {
            return Ok(Pixel::NoData);
        }
        if *labels {
            let is_whole = value.fract() == 0.0 && value.abs() < WHOLE;
            ensure!(
                is_whole,
                "the image has the value {}, and a label is a whole number under 2^53",
                rounded(value, 6)
            );
            return Ok(if value == 0.0 { Pixel::Land } else { Pixel::Water(value as i64) });
        }
        let is_water = match threshold {
            Some(threshold) => value > *threshold,
            None => {
                self.census.add(value, pixels);
                if water.is_empty() { value != 0.0 } else { water.contains(&value) }
            }
        };
        Ok(if is_water { Pixel::Water(0) } else { Pixel::Land })
    }

    /// Whether the image has several values, and nothing says which are water. Then it is only counted, for the message.
    pub fn is_unclear(&self) -> bool {
        self.options.water.is_empty() && self.census.other_than_zero() > 1
    }

    /// Refuses an unclear image: once it is complete, or as soon as it has too many values to count.
    pub fn check(&self, is_complete: bool) -> Result<()> {
        if !self.is_unclear() || !(is_complete || self.census.is_full()) {
            return Ok(());
        }
        Err(Error::input(format_args!("the image is no mask: it has {}", self.census.listed(&self.options.names)))
            .advise(hint![
                "name the values of water with ",
                Setting::Water,
                ", or say above which value a pixel is water with ",
                Setting::Threshold,
                ", or make each value an object of its own with ",
                Setting::Labels
            ]))
    }

    /// Why there is no water.
    pub fn lack(&self) -> Error {
        let Options { threshold, water, names, .. } = &self.options;
        let wet = match threshold {
            Some(value) => format!("above {value}"),
            None if water.is_empty() => "other than zero and no-data".into(),
            None => {
                let wanted = Vec::from_iter(water.iter().map(f64::to_string)).join(" or ");
                format!("of {wanted}; apart from no-data it has {}", self.census.listed(names))
            }
        };
        Error::input(format_args!("the image has no water: there is no pixel {wet}"))
    }
}
