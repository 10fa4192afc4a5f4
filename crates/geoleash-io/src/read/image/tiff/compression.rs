//! From the bytes of a block in the file to those of its samples.

use std::io::Read;

use fax::Color;
use fax::decoder::{DecodeStatus, Group4Decoder, pels};
use flate2::bufread::ZlibDecoder;
use geoleash_message::{Error, Result, bail, ensure};
use ruzstd::decoding::StreamingDecoder;
use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

use crate::read::image::samples::Number;

/// A byte of LZW gives fewer bytes than its table has entries.
const LZW_PACKING: usize = 4096;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    None,
    Group4,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
}

impl Compression {
    pub fn new(code: usize) -> Result<Self> {
        let name = match code {
            1 => return Ok(Self::None),
            4 => return Ok(Self::Group4),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            34926 | 50000 => return Ok(Self::Zstd),
            2 => "CCITT RLE",
            3 => "CCITT Group 3",
            6 | 7 => "JPEG",
            33003 | 33005 | 34712 => "JPEG 2000",
            34887 => "LERC",
            34925 => "LZMA",
            50001 => "WebP",
            50002 | 52546 => "JPEG XL",
            _ => &format!("the method {code}"),
        };
        Err(Error::input(format_args!("the TIFF is compressed by {name}, which cannot be read"))
            .with_hint("convert it with gdal_translate -co COMPRESS=DEFLATE"))
    }

    /// Whether a [`Predictor`] counts.
    pub fn is_predicted(self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate | Self::Zstd)
    }

    /// The first `length` bytes of a block of this width in pixels, or `None` if it has fewer or is damaged.
    pub fn unpack(self, packed: Vec<u8>, width: usize, length: usize) -> Option<Vec<u8>> {
        let mut bytes = match self {
            Self::None => packed,
            Self::Group4 => group4(&packed, width, length)?,
            Self::Lzw => lzw(&packed, length)?,
            Self::Deflate => stream(ZlibDecoder::new(&packed[..]), length)?,
            Self::PackBits => pack_bits(&packed, length)?,
            Self::Zstd => stream(StreamingDecoder::new(&packed[..]).ok()?, length)?,
        };
        bytes.truncate(length);
        (bytes.len() == length).then_some(bytes)
    }
}

fn stream(decoder: impl Read, length: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    // One byte more reaches the end, where the checksum is tested.
    decoder.take(length as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
}

fn lzw(mut packed: &[u8], length: usize) -> Option<Vec<u8>> {
    // The first code shows the order of bits, which was the other before TIFF 5.
    let configuration = match packed {
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    let (mut bytes, mut filled) = (vec![0; length.min(packed.len() * LZW_PACKING)], 0);
    while filled < length {
        let step = decoder.decode_bytes(packed, &mut bytes[filled..]);
        (packed, filled) = (&packed[step.consumed_in..], filled + step.consumed_out);
        let goes_on = matches!(step.status, Ok(LzwStatus::Ok)) && filled < bytes.len();
        (goes_on || filled == length).then_some(())?;
    }
    Some(bytes)
}

/// It is too small a method for a library.
fn pack_bits(mut packed: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        match usize::from(*packed.split_off_first()?) {
            count @ ..128 => bytes.extend(packed.split_off(..=count)?),
            128 => {}
            count => bytes.resize(bytes.len() + 257 - count, *packed.split_off_first()?),
        }
    }
    Some(bytes)
}

fn group4(packed: &[u8], width: usize, length: usize) -> Option<Vec<u8>> {
    let mut decoder = Group4Decoder::new(packed.iter().copied().map(Ok::<u8, ()>), width as u32).ok()?;
    let mut bytes = Vec::new();
    while bytes.len() < length && decoder.advance().ok()? == DecodeStatus::Incomplete {
        let start = bytes.len();
        bytes.resize(start + width.div_ceil(8), 0);
        for (x, colour) in pels(decoder.transition(), width as u32).enumerate() {
            bytes[start + x / 8] |= u8::from(colour == Color::Black) << (7 - x % 8);
        }
    }
    Some(bytes)
}

/// What was done to a row to make it pack better.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Predictor {
    None,
    /// Each sample is the step from the pixel before, as a whole number.
    Samples,
    /// The highest bytes of all samples come first, then the next, and each is the step from the pixel before.
    Bytes,
}

impl Predictor {
    pub fn new(code: usize, number: Number) -> Result<Self> {
        let bits = number.bits();
        ensure!(
            code == 1 || [8, 16, 32, 64].contains(&bits),
            "the TIFF has a predictor, which {bits} bits cannot have"
        );
        Ok(match code {
            1 => Self::None,
            2 => Self::Samples,
            3 => Self::Bytes,
            _ => bail!("the TIFF has the predictor {code}, which cannot be read"),
        })
    }

    /// Restores a row with so many samples in a pixel, and puts the lowest byte of each first.
    pub fn undo(self, row: &mut [u8], number: Number, samples: usize, big_endian: bool) {
        macro_rules! add_up {
            ($type:ty) => {{
                let row = row.as_chunks_mut().0;
                for i in samples..row.len() {
                    let sum = <$type>::from_le_bytes(row[i]).wrapping_add(<$type>::from_le_bytes(row[i - samples]));
                    row[i] = sum.to_le_bytes();
                }
            }};
        }
        let size = number.bits() / 8;
        if self == Self::Bytes {
            add_up!(u8);
            let (sorted, count) = (row.to_vec(), row.len() / size);
            for (i, sample) in row.chunks_exact_mut(size).enumerate() {
                sample.iter_mut().rev().enumerate().for_each(|(k, byte)| *byte = sorted[k * count + i]);
            }
            return;
        }
        if big_endian && size > 1 && number.bits().is_multiple_of(8) {
            row.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        }
        match (self, size) {
            (Self::Samples, 1) => add_up!(u8),
            (Self::Samples, 2) => add_up!(u16),
            (Self::Samples, 4) => add_up!(u32),
            (Self::Samples, _) => add_up!(u64),
            _ => {}
        }
    }
}
