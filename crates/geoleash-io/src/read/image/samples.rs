//! From the bytes of an image to the numbers that it stores.

use geoleash_message::words::count;
use geoleash_message::{Error, Result, bail, ensure};
use half::f16;

use crate::limits::{IMAGE_BLOCK_BYTES, IMAGE_PIXELS, IMAGE_SIDE};

/// No method packs better than this: a fax's empty line of 32,768 pixels takes one bit.
const PACKING: u64 = 1 << 15;

/// A kind of number, with its bits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Number {
    Unsigned(usize),
    Signed(usize),
    Float(usize),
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
}

impl Raster {
    /// Refuses an image that is empty or past the limits.
    pub fn checked(self) -> Result<Self> {
        let Self { width, height, bands, .. } = self;
        ensure!(width.min(height).min(bands) > 0, "the image has no pixels");
        ensure!(
            width.saturating_mul(bands).max(height) <= IMAGE_SIDE && width as u64 * height as u64 <= IMAGE_PIXELS,
            "the image has {width} by {height} pixels in {}, and the limit is {IMAGE_PIXELS} pixels, with {IMAGE_SIDE} \
             values in a row or a column",
            count(bands, "band")
        );
        Ok(self)
    }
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

impl Number {
    pub fn bits(self) -> usize {
        let (Self::Unsigned(bits) | Self::Signed(bits) | Self::Float(bits)) = self;
        bits
    }

    /// Appends so many numbers, which have their lowest byte first. Those of other sizes than Rust's are a stream of
    /// bits, the highest first.
    pub fn unpack(self, bytes: &[u8], count: usize, out: &mut Vec<f64>) -> Result<()> {
        macro_rules! of {
            ($type:ty) => {
                out.extend(bytes.as_chunks().0.iter().take(count).map(|&sample| <$type>::from_le_bytes(sample) as f64))
            };
        }
        match self {
            Self::Unsigned(8) => of!(u8),
            Self::Unsigned(16) => of!(u16),
            Self::Unsigned(32) => of!(u32),
            Self::Unsigned(64) => of!(u64),
            Self::Signed(8) => of!(i8),
            Self::Signed(16) => of!(i16),
            Self::Signed(32) => of!(i32),
            Self::Signed(64) => of!(i64),
            Self::Float(16) => {
                out.extend(bytes.as_chunks().0.iter().take(count).map(|&sample| f16::from_le_bytes(sample).to_f64()));
            }
            Self::Float(32) => of!(f32),
            Self::Float(64) => of!(f64),
            // Masks of validity have one bit, and this is several times as fast as the general case.
            Self::Unsigned(1) => {
                let end = out.len() + count;
                let bits = |byte: u8| [7, 6, 5, 4, 3, 2, 1, 0].map(|shift| f64::from(byte >> shift & 1));
                bytes.iter().take(count.div_ceil(8)).for_each(|&byte| out.extend(bits(byte)));
                out.truncate(end);
            }
            Self::Unsigned(bits @ 2..32) => {
                let (mut bytes, mut window, mut held) = (bytes.iter(), 0_u64, 0);
                out.extend((0..count).map_while(|_| {
                    while held < bits {
                        (window, held) = (window << 8 | u64::from(*bytes.next()?), held + 8);
                    }
                    held -= bits;
                    Some(f64::from((window >> held) as u32 & ((1 << bits) - 1)))
                }));
            }
            _ => bail!("the image has samples of {} bits, which cannot be read", self.bits()),
        }
        Ok(())
    }
}
