//! From the bytes of a row to one value for each pixel.

use geoleash_message::words::count;
use geoleash_message::{Error, Result, Setting, bail, ensure, hint};

use super::georeference::Georeference;
use super::{Header, Rows};
use crate::limits::{IMAGE_BLOCK_BYTES, IMAGE_PIXELS, IMAGE_SIDE};
use crate::read::feature::Request;

/// No method packs better than this: a fax's empty line of 32,768 pixels takes one bit.
const PACKING: u64 = 1 << 15;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Number {
    Unsigned,
    Signed,
    Float,
}

/// What an image's header says of its pixels.
#[derive(Clone, Copy)]
pub(super) struct Raster {
    pub width: usize,
    pub height: usize,
    pub bands: usize,
    /// Whether the last band says what is transparent.
    pub has_alpha: bool,
    pub number: Number,
    pub bits: usize,
}

/// Refuses to decode so many bytes at once, or more than a file of this size can hold.
pub(super) fn check_block(bytes: usize, file_size: u64) -> Result<()> {
    ensure!(bytes as u64 / PACKING <= file_size, "the image is damaged: it cannot be as large as it says");
    if bytes > IMAGE_BLOCK_BYTES {
        let cause =
            format!("the image is stored in blocks of over {} MiB, which is the limit", IMAGE_BLOCK_BYTES >> 20);
        return Err(Error::input(cause).with_hint("save it in tiles, with gdal_translate -co TILED=YES"));
    }
    Ok(())
}

impl Raster {
    /// Appends so many samples, in this machine's byte order. Those under a byte start at its highest bit.
    pub fn unpack(&self, bytes: &[u8], count: usize, out: &mut Vec<f64>) -> Result<()> {
        macro_rules! of {
            ($type:ty) => {
                out.extend(bytes.as_chunks().0.iter().take(count).map(|&sample| <$type>::from_ne_bytes(sample) as f64))
            };
        }
        match (self.number, self.bits) {
            (Number::Unsigned, bits @ (1 | 2 | 4)) => {
                let sample = |at: usize| bytes[at / 8] << (at % 8) >> (8 - bits);
                out.extend((0..count.min(bytes.len() * 8 / bits)).map(|i| f64::from(sample(i * bits))));
            }
            (Number::Unsigned, 8) => of!(u8),
            (Number::Unsigned, 16) => of!(u16),
            (Number::Unsigned, 32) => of!(u32),
            (Number::Unsigned, 64) => of!(u64),
            (Number::Signed, 8) => of!(i8),
            (Number::Signed, 16) => of!(i16),
            (Number::Signed, 32) => of!(i32),
            (Number::Signed, 64) => of!(i64),
            (Number::Float, 32) => of!(f32),
            (Number::Float, 64) => of!(f64),
            (_, bits) => bail!("the image has samples of {bits} bits, which cannot be read"),
        }
        Ok(())
    }
}

/// Chooses the band, and hands the rows on.
pub(super) struct Pixels {
    pub rows: Rows,
    no_data: Option<f64>,
    raster: Raster,
    band: Option<usize>,
    row: Vec<f64>,
}

impl Pixels {
    pub fn new(raster: Raster, place: &Georeference, request: &Request) -> Result<Self> {
        let Raster { width, height, bands, .. } = raster;
        ensure!(
            width.saturating_mul(bands).max(height) <= IMAGE_SIDE && width as u64 * height as u64 <= IMAGE_PIXELS,
            "the image has {width} by {height} pixels in {}, and the limit is {IMAGE_PIXELS} pixels, with {IMAGE_SIDE} \
             values in a row or a column",
            count(bands, "band")
        );
        if let Some(band) = request.band.filter(|band| !(1..=bands).contains(band)) {
            return Err(Error::wrong_call(format_args!(
                "there is no band {band}: the image has {}, from 1",
                count(bands, "band")
            )));
        }
        let is_single = raster.number == Number::Float && raster.bits == 32;
        let header = Header { width, is_single, transform: place.transform, names: Vec::new() };
        Ok(Self {
            no_data: place.no_data.map(|value| header.stored(value)),
            rows: Rows::new(header, request),
            raster,
            band: request.band.map(|band| band - 1),
            row: Vec::new(),
        })
    }

    /// Adds a row that has the bands of each pixel together. What is wholly transparent is not known.
    pub fn row(&mut self, samples: &[f64]) -> Result<()> {
        let Raster { bands, has_alpha, .. } = self.raster;
        let no_data = self.no_data.unwrap_or(f64::NAN);
        let known = |value: f64| if value == no_data { f64::NAN } else { value };
        self.row.clear();
        if bands == 1 {
            self.row.extend(samples.iter().map(|&value| known(value)));
            return self.rows.add(&self.row);
        }
        for pixel in samples.chunks_exact(bands) {
            let value = pixel[self.band.unwrap_or(0)];
            let (colours, alpha) = pixel.split_at(bands - usize::from(has_alpha));
            let is_known = alpha != [0.0];
            // Grey is often saved as three equal colours.
            if is_known && self.band.is_none() && colours.iter().any(|other| other.to_bits() != value.to_bits()) {
                return Err(Error::input(format_args!("the image is no mask: its {bands} bands differ")).advise(
                    hint![
                        "choose one with ",
                        Setting::Band,
                        ", and say above which value a pixel is water with ",
                        Setting::Threshold
                    ],
                ));
            }
            self.row.push(if is_known { known(value) } else { f64::NAN });
        }
        self.rows.add(&self.row)
    }
}
