//! From the numbers that an image stores to the value of each pixel, which is NaN if it is not known.

use geoleash_message::words::count;
use geoleash_message::{Error, Result, Setting, hint};

use super::mask::Header;
use super::metadata::{Band, Metadata};
use super::samples::{Number, Raster};

/// What the pixels of one band mean.
pub(super) struct Pixels {
    raster: Raster,
    /// From 0.
    pub band: usize,
    /// Grey is often saved as three equal colours, so equal bands need no choice.
    must_agree: bool,
    alpha: Option<usize>,
    /// For each band.
    no_data: Vec<Option<f64>>,
    /// Pixels that are not known, each with a number for every band.
    transparent: Vec<Vec<f64>>,
    /// The scale and the offset, unless they change nothing.
    scaling: Option<[f64; 2]>,
    names: Vec<(f64, String)>,
}

impl Pixels {
    /// `chosen` counts from 1.
    pub fn new(raster: Raster, metadata: &Metadata, chosen: Option<usize>) -> Result<Self> {
        let bands = raster.bands;
        if let Some(band) = chosen.filter(|band| !(1..=bands).contains(band)) {
            return Err(Error::wrong_call(format_args!(
                "there is no band {band}: the image has {}, from 1",
                count(bands, "band")
            )));
        }
        let (band, blank) = (chosen.map_or(0, |band| band - 1), Band::default());
        let of = |band: usize| metadata.bands.get(&band).unwrap_or(&blank);
        let transparent: Vec<_> = metadata.transparent.iter().filter(|it| it.len() == bands).cloned().collect();
        // GDAL also gives each part of a transparent colour as its band's no-data, but heeds only the whole colour.
        let has_colour = bands > 1 && !transparent.is_empty();
        let has_alpha = of(bands - 1).is_alpha.unwrap_or(raster.has_alpha);
        Ok(Self {
            raster,
            band,
            must_agree: chosen.is_none(),
            alpha: Some(bands - 1).filter(|&last| has_alpha && last != band),
            no_data: (0..bands).map(|band| of(band).no_data.or(metadata.no_data).filter(|_| !has_colour)).collect(),
            transparent,
            scaling: Some([of(band).scale.unwrap_or(1.0), of(band).offset.unwrap_or(0.0)])
                .filter(|&scaling| scaling != [1.0, 0.0]),
            names: metadata.names(band),
        })
    }

    pub fn header(&self, transform: Option<[f64; 6]>) -> Header {
        Header {
            width: self.raster.width,
            is_single: matches!(self.raster.number, Number::Float(..=32)) && self.scaling.is_none(),
            transform,
            names: self.names.iter().map(|(value, name)| (self.scaled(*value), name.clone())).collect(),
        }
    }

    pub fn is_scaled(&self) -> bool {
        self.scaling.is_some()
    }

    /// The value of a stored number.
    pub fn scaled(&self, stored: f64) -> f64 {
        self.scaling.map_or(stored, |[scale, offset]| stored * scale + offset)
    }

    /// What a block holds that the file leaves out.
    pub fn absent(&self) -> f64 {
        self.no_data[self.band].map_or(0.0, |_| f64::NAN)
    }

    /// Turns any run of pixels, with the bands of each together, into their values.
    ///
    /// `validity` has a zero for each pixel that is not known, and is empty if the image has no such mask.
    pub fn interpret(&self, samples: &mut Vec<f64>, validity: &[f64]) -> Result<()> {
        if self.raster.bands > 1 || !self.transparent.is_empty() {
            self.choose(samples, validity)?;
        }
        if let Some(no_data) = self.no_data[self.band] {
            forget(samples, self.raster.number, no_data);
        }
        for (value, &valid) in samples.iter_mut().zip(validity) {
            *value = if valid == 0.0 { f64::NAN } else { *value };
        }
        if self.is_scaled() {
            samples.iter_mut().for_each(|value| *value = self.scaled(*value));
        }
        Ok(())
    }

    /// Keeps one band, with NaN for what is wholly transparent.
    fn choose(&self, samples: &mut Vec<f64>, validity: &[f64]) -> Result<()> {
        let bands = self.raster.bands;
        let (colours, pixels) = (self.alpha.unwrap_or(bands), samples.len() / bands);
        // GDAL calls any fourth band of bytes alpha, such as infrared, but heeds it only if nothing else says what is known.
        let alpha = self.alpha.filter(|_| validity.is_empty() && self.no_data[self.band].is_none());
        for i in 0..pixels {
            let pixel = &samples[i * bands..][..bands];
            let value = pixel[self.band];
            let is_clear =
                alpha.is_some_and(|alpha| pixel[alpha] == 0.0) || self.transparent.iter().any(|other| other == pixel);
            let differs = self.must_agree && pixel[..colours].iter().any(|other| other.to_bits() != value.to_bits());
            if differs && !is_clear && validity.get(i) != Some(&0.0) && !self.is_no_data(&pixel[..colours]) {
                return Err(Error::input(format_args!("the image is no mask: its {bands} bands differ")).advise(
                    hint![
                        "choose one with ",
                        Setting::Band,
                        ", and say above which value a pixel is water with ",
                        Setting::Threshold
                    ],
                ));
            }
            samples[i] = if is_clear { f64::NAN } else { value };
        }
        samples.truncate(pixels);
        Ok(())
    }

    /// Whether a pixel has no data in any band.
    fn is_no_data(&self, pixel: &[f64]) -> bool {
        pixel.iter().zip(&self.no_data).all(|(&sample, no_data)| {
            let mut sample = [sample];
            no_data.inspect(|&no_data| forget(&mut sample, self.raster.number, no_data));
            sample[0].is_nan()
        })
    }
}

/// Puts NaN for the samples that are no-data.
///
/// A float's no-data is text that has often lost digits, as `-3.40282e+38`, so GDAL takes what is within two steps of a
/// single float of it. Near the greatest float the sum overflows and the reach is wider, for GDAL too.
fn forget(samples: &mut [f64], number: Number, no_data: f64) {
    fn each(samples: &mut [f64], is_no_data: impl Fn(f64) -> bool) {
        samples.iter_mut().for_each(|sample| *sample = if is_no_data(*sample) { f64::NAN } else { *sample });
    }
    macro_rules! near {
        ($type:ty) => {{
            let (exact, reach) = (no_data as $type, 2.0 * f32::EPSILON as $type);
            let finite = exact.clamp(<$type>::MIN, <$type>::MAX);
            each(samples, |sample| {
                let sample = sample as $type;
                sample == exact || (sample - finite).abs() < reach * (sample + finite).abs()
            })
        }};
    }
    match number {
        Number::Float(64) => near!(f64),
        Number::Float(_) => near!(f32),
        _ => each(samples, |sample| sample == no_data),
    }
}
